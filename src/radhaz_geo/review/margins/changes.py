"""Tries a change to all the antennas at once, on the site as it is drawn."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.review.exposure.feeds import open_feeds, presumed_field
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.spaces import Spaces, in_public
from radhaz_geo.rf.field import Field, Source
from radhaz_geo.site.model import Site
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import Sampler
from radhaz_geo.zones.loose import LooseSurfaces, Slack
from radhaz_geo.zones.surfaces import Surface

# Changes are tried in steps of the first, or of the second part of their size where that is more.
_LEAST_STEP, _STEP_PART = 0.05, 0.025
_PATIENCE = 3000
_ABOUT_M = 0.5


class Change(NamedTuple):
    """Antennas that are changed, and how far all else may be from where it is drawn, as seen from them."""

    sources: Sequence[Source]
    slack: Slack = Slack()


class Changes:
    """`sources` are the antennas as they are, with any feed of unknown size as it is presumed to be."""

    def __init__(self, site: Site) -> None:
        self.site, places = site, Places(site)
        self.sources = presumed_field(site, open_feeds(Survey(site), places)).sources
        self.spaces = Spaces(places, in_public)

    def first_reached_m(self, change: Change, surfaces: Sequence[Surface] | None = None) -> Floats | None:
        """A point at which the public limit is reached, in a public place or else on the `surfaces` given."""
        is_reached, points_m = self.reached(Field(change.sources), [change.slack], surfaces)
        return points_m[0] if is_reached[0] else None

    def reached(
        self, field: Field, slacks: Sequence[Slack], surfaces: Sequence[Surface] | None = None
    ) -> tuple[Bools, Floats]:
        """For each slack, whether the limit is reached, and where. A long knife's edge counts as reached."""
        if surfaces is None:
            below_m, above_m = max(own.below_m for own in slacks), max(own.above_m for own in slacks)
            aside_m = max(own.aside_m + math.hypot(own.east_m, own.north_m) for own in slacks)
            surfaces = [space.surface for space in self.spaces.as_drawn(field, below_m, above_m, aside_m)]
        if not surfaces:
            return np.zeros(len(slacks), bool), np.zeros((len(slacks), 3))
        jobs = [(surface, slack) for slack in slacks for surface in surfaces]
        loose = LooseSurfaces(self.site.ground, [surface for surface, _ in jobs], [slack for _, slack in jobs])
        group = np.repeat(np.arange(len(slacks)), len(surfaces))
        return search.reaches(Sampler(field, loose), 1.0, group, _PATIENCE)

    def building_at(self, point_m: Floats, within_m: float = 0.0) -> str | None:
        """The name of the tallest one there that the public may be in or on."""
        site, point = self.site, shapely.Point(point_m[:2])
        there = [
            site.buildings[index] for index in site.buildings.tree.query(point, "dwithin", within_m + 0.05).tolist()
        ]
        open_ = [building for building in there if "public" in (building.access, building.roof_access)]
        # A platform counts only for a point about its floor.
        reach_m = site.body_height_m + max(within_m, _ABOUT_M)
        open_ = [own for own in open_ if not own.is_platform or abs(point_m[2] - own.roof_m) <= reach_m]
        return max(open_, key=lambda building: building.roof_m).name if open_ else None


def first_unsafe(most: float, reached: Callable[[float, float], Floats | None]) -> tuple[float, Floats] | None:
    """The largest change up to which all are safe, and the point that is reached just past it. None if `most` is.

    `reached` tries every change between two sizes at once. It may err on the safe side, the less the closer they are.
    """
    sizes = [0.0]
    while sizes[-1] < most:
        sizes.append(min(round(sizes[-1] + max(_LEAST_STEP, _STEP_PART * sizes[-1]), 2), most))
    pending = [(0, len(sizes) - 1)] if most > 0 else []
    while pending:
        first, last = pending.pop()
        if (point_m := reached(sizes[first], sizes[last])) is None:
            continue
        if last - first == 1:
            return sizes[first], point_m
        middle = (first + last) // 2
        pending += [(middle, last), (first, middle)]
    return None
