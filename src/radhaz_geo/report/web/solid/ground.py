"""The ground, as a grid that is finest at the antennas and the zones."""

from typing import Any

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.report.figures.framing import Box
from radhaz_geo.review.verdict.assessment import Assessment

_TERRAIN_LINES, _LEVEL_LINES = 96, 16


def _graded_m(low_m: float, high_m: float, spans_m: Floats, count: int) -> Floats:
    """Grid lines whose spacing grows with the distance from the nearest span."""
    fine_m = np.linspace(low_m, high_m, 1000)
    away_m = np.maximum(spans_m[:, :1] - fine_m, fine_m - spans_m[:, 1:]).clip(0).min(axis=0)
    crowding = np.cumsum(1 / (away_m + (high_m - low_m) / 40))
    return np.interp(np.linspace(crowding[0], crowding[-1], count), crowding, fine_m).round(2)


def ground(assessment: Assessment, box_m: Box) -> dict[str, Any]:
    """Rows run from south to north. `known` has a 1 for each node with terrain data, and is empty with none at all."""
    site = assessment.site
    spots = [spot.shape for zone in assessment.local_zones if zone.place.is_ground for spot in zone.spots]
    feet = [antenna.foot for antenna in site.antennas]
    spans_m, count = shapely.bounds([*feet, *spots]), _TERRAIN_LINES if site.ground.raster else _LEVEL_LINES
    east_m, north_m = (_graded_m(box_m[axis], box_m[axis + 2], spans_m[:, axis::2], count) for axis in (0, 1))
    x_m, y_m = (grid.ravel() for grid in np.meshgrid(east_m, north_m))
    heights_cm = np.rint(site.ground.heights_m(x_m, y_m) * 100).astype(np.int64)
    known = shapely.intersects_xy(site.terrain_known, x_m, y_m).tolist() if site.terrain_known else []
    return {
        "east_m": east_m.tolist(),
        "north_m": north_m.tolist(),
        "steps_cm": np.diff(heights_cm, prepend=0).tolist(),
        "known": "".join("01"[node] for node in known),
    }
