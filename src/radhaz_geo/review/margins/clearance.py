"""The distance that a structure of each height must keep, where the surroundings were not all examined."""

import math
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.open_air import farthest_m, open_air
from radhaz_geo.review.verdict.assessment import Assessment

_HEIGHTS = {"m": (3, 5, 10, 15, 20, 30, 50, 100, 200), "ft": (10, 20, 30, 50, 75, 100, 150, 300, 600)}


class Clearance(NamedTuple):
    """A distance from the nearest antenna beyond which a structure up to `height_m` is within the public limit."""

    height_m: float
    distance_m: float


def clearances(assessment: Assessment) -> list[Clearance]:
    """Return the clearances, which hold over all ranges. There are none if nothing was left out or is exposed."""
    site = assessment.site
    runs_out = any(finding.code == "beyond-building-data" for finding in assessment.findings)
    if not (site.not_given or site.building_data_extent is None or runs_out):
        return []
    unit_m, unit = phrases.scale_units()[0]
    top_m = site.field.reach_m(1.0) + float(site.field.positions_m[:, 2].max())
    heights_m = [height * unit_m for height in _HEIGHTS[unit]]
    tops_m = [*(height_m + site.body_height_m for height_m in heights_m), max(top_m, heights_m[-1]) + 10]
    scenario = open_air(Survey(site), assessment.uncertainty)
    *distances_m, longest_m = (max(distance_m, 0.0) for distance_m in farthest_m(scenario, tops_m))
    if not longest_m:
        return []
    rows = [Clearance(*row) for row in zip(heights_m, distances_m, strict=True) if row[1] < 0.97 * longest_m]
    # Of the heights that are clear everywhere, the tallest says it all.
    clear = [row for row in rows if not row.distance_m]
    return [*clear[-1:], *(row for row in rows if row.distance_m), Clearance(math.inf, longest_m)]
