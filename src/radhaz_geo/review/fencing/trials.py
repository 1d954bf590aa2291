"""Tries variants of one antenna on the real site."""

from collections.abc import Callable, Sequence

import numpy as np

from radhaz_geo.basics.arrays import Bools
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.rf.field import Field, Source
from radhaz_geo.site.model import Antenna
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import Sampler
from radhaz_geo.zones.repeats import WithoutRepeats
from radhaz_geo.zones.surfaces import Surfaces

AT_ONCE = 12
# Enough to follow tens of metres of fence or wall that come within a centimetre or so of the zone.
_PATIENCE = 3000


class Trials:
    """Tries many variants of one antenna in one pass, with the other antennas as they are."""

    def __init__(self, places: Places, antenna: Antenna) -> None:
        self._places = places
        self._others = [other.source for other in places.site.antennas if other is not antenna]

    def exceed(self, variants: Sequence[Source], covering: Source, lift_m: float = 0.0) -> Bools:
        """`covering`, raised by up to `lift_m`, is at least as strong everywhere as any variant.

        A variant that stays on a knife's edge for a long way counts as exceeding.
        """
        reached = self._places.reached(Field([*self._others, covering]), 1.0, lift_m)
        public = [place.surface for place in reached if place.access == "public"]
        if not public:
            return np.zeros(len(variants), bool)
        variant, surface = np.divmod(np.arange(len(variants) * len(public)), len(public))
        antennas = np.hstack(
            [np.ones((len(variant), len(self._others)), bool), np.eye(len(variants), dtype=bool)[variant]]
        )
        field, surfaces = Field([*self._others, *variants]), Surfaces(self._places.site.ground, public)
        sampler = Sampler(WithoutRepeats(field) if self._others else field, surfaces, surface, antennas)
        return search.reaches(sampler, 1.0, variant, _PATIENCE)[0]


def first_holding(count: int, holds: Callable[[list[int]], Bools]) -> int:
    """The first index from which a test holds, or `count`."""
    low, high = 0, count
    while low < high:
        tried = sorted(set(np.linspace(low, high - 1, AT_ONCE).astype(int).tolist()))
        results = holds(tried)
        at = int(results.argmax()) if results.any() else len(tried)
        low, high = tried[at - 1] + 1 if at else low, tried[at] if at < len(tried) else high
    return high
