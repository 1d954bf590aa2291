"""Tries a change to all the station's antennas at once, with the surroundings anywhere within their ranges."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from radhaz_geo.review.exposure.feeds import open_feeds, presumed_field
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.data_edges import past_the_data
from radhaz_geo.review.ranges.scenario import UNMOVED, Reached, Scenario, widest
from radhaz_geo.review.ranges.spaces import Space, Spaces, in_public
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.rf.field import Source
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.zones.uncertain import PositionTolerance

# Changes are tried in steps of the first, or of the second part of their size where that is more.
_LEAST_STEP, _STEP_PART = 0.05, 0.025
_PATIENCE = 3000


class Change(NamedTuple):
    """Changed antennas, and how far everything else may be from its drawn position relative to them."""

    sources: Sequence[Source]
    move: PositionTolerance = UNMOVED


class Changes:
    """Tries changes to a site's antennas. `sources` are the unchanged ones, with unknown feeds at their smallest."""

    def __init__(self, site: Site, uncertainty: Uncertainty) -> None:
        self.site, places = site, Places(site)
        self.sources = presumed_field(site, open_feeds(Survey(site), places)).sources
        self.spaces = Spaces(places, in_public, uncertainty)

    def scenario(self, sources: Sequence[Source], move: PositionTolerance = UNMOVED) -> Scenario:
        """Return the scenario for some changed antennas, which may also be moved."""
        field = self.site.field_of(sources, within_m=max(move.in_plan_m, move.above_m))
        return Scenario(Survey(self.site), self.spaces, field, moved_m=move.in_plan_m)

    def with_each_own(self, change: Callable[[Antenna, Source], Source]) -> list[Source]:
        """Return the sources, with a change made to each of the station's own."""
        pairs = zip(self.site.antennas, self.sources, strict=True)
        return [source if antenna.is_third_party else change(antenna, source) for antenna, source in pairs]

    def first_reached(self, change: Change) -> Reached | None:
        """Return a point at which a change could bring a public place over the limit, if there is one."""
        return self.reached(change.sources, [change.move])[0]

    def reached(self, sources: Sequence[Source], moves: Sequence[PositionTolerance]) -> list[Reached | None]:
        """Return for each move a point at which a public place could exceed the limit, if there is one.

        A move that stays on the very edge of the limit over a long distance counts as exceeding it.
        """
        scenario = self.scenario(sources, widest(moves))
        return scenario.reached_by_moves(scenario.all_spaces(widest(moves)), moves, _PATIENCE)

    def leaves_the_data(self, change: Change) -> bool:
        """Return whether a change could carry a beam past the terrain, or past the area that was fetched."""
        outside = list(map(Space, past_the_data(self.site)))
        scenario = self.scenario(change.sources, change.move)
        return scenario.reached_by_moves(outside, [change.move], _PATIENCE)[0] is not None


def first_unsafe(most: float, reached: Callable[[float, float], Reached | None]) -> tuple[float, Reached] | None:
    """Return the largest safe change and the point that is exposed just beyond it, or None if `most` is safe.

    `reached` tries every change between two sizes at once. It may err on the safe side, the less the closer they are.
    """
    sizes = [0.0]
    while sizes[-1] < most:
        sizes.append(min(round(sizes[-1] + max(_LEAST_STEP, _STEP_PART * sizes[-1]), 2), most))
    pending = [(0, len(sizes) - 1)] if most > 0 else []
    while pending:
        first, last = pending.pop()
        if (place := reached(sizes[first], sizes[last])) is None:
            continue
        if last - first == 1:
            return sizes[first], place
        middle = (first + last) // 2
        pending += [(middle, last), (first, middle)]
    return None
