"""Contours of the terrain, for drawings."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.site.model import Site

_STEPS = 140
_MOST_LEVELS = 12
# Ground that varies by less than this is drawn level.
_LEVEL_M = 1.0


class Contour(NamedTuple):
    """One contour line of the terrain. `height` is its elevation above sea level, in words."""

    height: str
    shape: Geometry


class Relief(NamedTuple):
    """The contour lines of an area, with the interval between them in words."""

    interval: str
    contours: list[Contour]


def relief(site: Site, box_m: tuple[float, float, float, float]) -> Relief | None:
    """Return the contours within a box of west, south, east and north, or None if it is level or has no terrain."""
    raster, known = site.ground.raster, site.terrain_known
    area = known.intersection(shapely.box(*box_m)) if raster and known else None
    if raster is None or area is None or not area.area:
        return None
    from contourpy import contour_generator

    west, south, east, north = area.bounds
    x_m, y_m = np.meshgrid(np.linspace(west, east, _STEPS), np.linspace(south, north, _STEPS))
    unit_m, unit = phrases.scale_units()[0]
    heights = raster.height_m(x_m.ravel(), y_m.ravel()).reshape(x_m.shape) / unit_m
    if np.ptp(heights) * unit_m < _LEVEL_M:
        return None
    step = phrases.round_step(max(float(np.ptp(heights)), 3 / unit_m), _MOST_LEVELS)
    lines, contours = contour_generator(x_m, y_m, heights, line_type="Separate"), []
    # From just above the lowest ground, where a plain would give a ragged line.
    for level in step * np.arange(math.ceil(heights.min() / step + 0.05), math.floor(heights.max() / step) + 1):
        shape = shapely.MultiLineString([line for line in lines.lines(level) if len(line) > 2])
        shape = shapely.line_merge(shape.simplify((east - west) / 1500).intersection(area))
        if not shape.is_empty:
            contours.append(Contour(f"{level:,g} {unit}", shape))
    return Relief(f"{step:g} {unit}", contours) if contours else None
