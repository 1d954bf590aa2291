"""Checks whether each fence of the site file contains the area above the public limit."""

import math
from typing import NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import TOUCHING_M, farthest_from
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.model import Fence


class FenceCheck(NamedTuple):
    """The result of checking one fence.

    `clearance_m` is negative if the zone extends beyond the fence, and None if there is no zone to clear.
    """

    fence: Fence
    adequate: bool
    clearance_m: float | None
    breaches: list[Geometry]
    message: str

    @property
    def heading(self) -> str:
        """The sentence that says whether the fence is adequate."""
        noun = "Proposed fence" if self.fence.is_proposed else "Fence"
        return f"{noun} {phrases.quoted(self.fence.name)} is {'adequate' if self.adequate else 'not adequate'}."

    @property
    def in_words(self) -> str:
        """The whole result in words."""
        return f"{self.heading} {self.message}"


def check_fences(assessment: Assessment) -> list[FenceCheck]:
    """Return the result for each fence of a site."""
    return [_check(assessment, fence) for fence in assessment.site.fences]


def _check(assessment: Assessment, fence: Fence) -> FenceCheck:
    site = assessment.site
    if fence.mounted_on and not fence.roofs:
        message = (
            f"It is not counted, because more than one structure under it is named {phrases.quoted(fence.mounted_on)}."
        )
        return FenceCheck(fence, False, None, [], message)
    zones = [zone for zone in assessment.local_zones if zone.limit == PUBLIC and zone.place.lies_under(fence)]
    if not zones:
        return FenceCheck(fence, True, None, [], "The public limit is not exceeded on the surface that it stands on.")
    fenced = shapely.union_all([other.enclosure for other in site.fences if other.shares_a_surface_with(fence)])
    inside = {i for i, a in enumerate(site.antennas) if shapely.intersects_xy(fence.enclosure, a.east_m, a.north_m)}
    open_spots = [spot for zone in zones if zone.violation for spot in zone.spots]
    crossing = [spot.shape for spot in open_spots if spot.shape.dwithin(fence.enclosure, TOUCHING_M)]
    if crossing:
        outside = shapely.union_all(crossing)
        lines = shapely.line_merge(fence.enclosure.boundary.intersection(outside.buffer(TOUCHING_M)))
        breaches = [line for line in shapely.get_parts(lines) if line.length > 0]
        depth_m = phrases.rounded(farthest_from(outside, fenced)[0], 2, math.ceil)
        message = (
            "The area above the public limit crosses "
            f"{phrases.length(sum(line.length for line in breaches))} of the fence in "
            f"{phrases.count(len(breaches), 'place')}, and extends up to {phrases.length(depth_m, math.ceil)} beyond "
            "it."
        )
        return FenceCheck(fence, False, -depth_m, breaches, message)
    # A beam can pass over the fence and come down beyond it.
    if beyond := [spot.shape for spot in open_spots if inside.intersection(spot.antennas)]:
        outside = shapely.union_all(beyond)
        depth_m = phrases.rounded(farthest_from(outside, fence.enclosure)[0], 2, math.ceil)
        message = (
            "The beam passes over the fence, and exceeds the public limit from "
            f"{phrases.length(outside.distance(fence.enclosure), math.floor)} to "
            f"{phrases.length(depth_m, math.ceil)} beyond it."
        )
        return FenceCheck(fence, False, -depth_m, [], message)
    # Where the fence stands inside another, the outer one is what keeps the public out.
    facing = fence.enclosure.boundary.intersection(fenced.boundary.buffer(TOUCHING_M))
    line = fenced.boundary if facing.is_empty else facing
    clearance_m = phrases.rounded(min(zone.shape.distance(line) for zone in zones), 2, math.floor)
    outer = "outer " if facing.is_empty else ""
    return FenceCheck(
        fence,
        True,
        clearance_m,
        [],
        f"The area above the public limit stays {phrases.length(clearance_m, math.floor)} inside the {outer}fence.",
    )
