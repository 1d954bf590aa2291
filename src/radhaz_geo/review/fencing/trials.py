"""Tries variants of one antenna on the real site, to find its remedies."""

from collections.abc import Callable, Sequence

import numpy as np

from radhaz_geo.basics.arrays import Bools
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.scenario import Scenario
from radhaz_geo.review.ranges.spaces import Spaces
from radhaz_geo.rf.field import Source
from radhaz_geo.site.model import Antenna
from radhaz_geo.zones.uncertain import PositionTolerance

AT_ONCE = 12
# Enough to follow tens of metres of fence or wall that come within a centimetre or so of the zone.
_PATIENCE = 3000


class Trials:
    """Tries many variants of one of a site's `antennas` in one pass, with the others as they are."""

    def __init__(self, spaces: Spaces, antennas: Sequence[Antenna], index: int) -> None:
        self.site, self.antenna, self._spaces = spaces.site, antennas[index], spaces
        others = [other for other in range(len(antennas)) if other != index]
        self._others = [antennas[other].source for other in others]
        self._other_hosts, self._host = [self.site.hosts[other] for other in others], self.site.hosts[index]

    def _scenario(self, variants: Sequence[Source]) -> Scenario:
        hosts = self._other_hosts + [self._host] * len(variants)
        return Scenario(Survey(self.site), self._spaces, self.site.field_of([*self._others, *variants], hosts), hosts)

    def exceed(self, variants: Sequence[Source], covering: Source, lift_m: float = 0.0) -> Bools:
        """Return whether each variant could bring a public place over the limit. A long knife's edge counts as over.

        `covering`, raised by up to `lift_m`, is at least as strong everywhere as any variant.
        """
        spaces = self._scenario([covering]).all_spaces(PositionTolerance(below_m=lift_m))
        choices = np.hstack([np.ones((len(variants), len(self._others)), bool), np.eye(len(variants), dtype=bool)])
        return self._scenario(variants).reached_by_choices(spaces, choices, _PATIENCE)


def first_holding(count: int, holds: Callable[[list[int]], Bools]) -> int:
    """Return the first index from which a test holds, or `count` if it holds for none."""
    low, high = 0, count
    while low < high:
        tried = sorted(set(np.linspace(low, high - 1, AT_ONCE).astype(int).tolist()))
        results = holds(tried)
        at = int(results.argmax()) if results.any() else len(tried)
        low, high = tried[at - 1] + 1 if at else low, tried[at] if at < len(tried) else high
    return high
