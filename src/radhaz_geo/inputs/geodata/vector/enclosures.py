"""Makes valid areas of whatever was drawn."""

import math

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Shapes
from radhaz_geo.basics.shapes import repaired

# A path whose ends are this close was meant to be closed.
CLOSING_GAP_M = 0.1


def enclose(shapes: Shapes) -> tuple[Shapes, dict[int, float], int]:
    """Each shape's area (None without one), the gap of each that has an open path, and how many needed repair."""
    areas, gaps_m, repairs = shapes.copy(), {}, 0
    # Most paths are simple rings, which can be filled all at once.
    rings = np.flatnonzero(shapely.is_ring(shapes))
    if len(rings):
        points, ring = shapely.get_coordinates(shapes[rings], return_index=True)
        areas[rings] = shapely.polygons(shapely.linearrings(points, indices=ring))
    is_plain = np.isin(shapely.get_type_id(areas), (3, 6)) & shapely.is_valid(areas) & ~shapely.is_empty(areas)
    for index in np.flatnonzero(~is_plain).tolist():
        parts = shapely.get_parts(shapely.get_parts(shapes[index]))
        polygons = [part for part in parts if part.geom_type == "Polygon"]
        lines = [part for part in parts if part.geom_type in ("LineString", "LinearRing") and part.length > 0]
        loose = shapely.line_merge(shapely.MultiLineString([line.coords for line in lines if not line.is_closed]))
        for line in (*(line for line in lines if line.is_closed), *shapely.get_parts(loose)):
            gap_m = math.dist(line.coords[0], line.coords[-1])
            if gap_m > CLOSING_GAP_M:
                gaps_m[index] = gap_m
            elif len(line.coords) > 3:
                polygons.append(shapely.Polygon(line.coords))
        repairs += not all(polygon.is_valid for polygon in polygons)
        area = shapely.union_all([repaired(polygon) for polygon in polygons])
        areas[index] = area if area.area > 0 else None
    return areas, gaps_m, repairs
