"""Small helpers over shapely."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats, Shapes

# Shapes that were cut from one another are no farther apart than this.
TOUCHING_M = 0.005


def as_array(shapes: Sequence[Geometry | None] | Shapes) -> Shapes:
    return np.array(shapes, dtype=object).reshape(-1)


def polygonal(geometry: Geometry) -> Geometry:
    """Without the stray lines and points that clipping leaves."""
    if geometry.geom_type in ("Polygon", "MultiPolygon"):
        return geometry
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon(list(parts[shapely.get_type_id(parts) == shapely.GeometryType.POLYGON]))


def repaired(shape: Geometry) -> Geometry:
    """Keeps both halves of a bow-tie, and the area where a ring overlaps itself. The default method can fail."""
    return shapely.make_valid(shape, method="structure", keep_collapsed=False)


def farthest_from(shape: Geometry, other: Geometry) -> tuple[float, Geometry]:
    points = shapely.points(shapely.get_coordinates(shapely.segmentize(shape, max(shape.length / 2000, 0.05))))
    distances_m = shapely.distance(points, other)
    return float(distances_m.max()), points[distances_m.argmax()]


def one_ring(polygon: Geometry) -> Floats:
    """Its corners. Each hole is opened to the outside by a slit of 2 cm."""
    slits = shapely.shortest_line(list(polygon.interiors), polygon.exterior) if polygon.interiors else []
    slit = polygon - shapely.union_all(shapely.buffer(slits, 0.01, cap_style="square"))
    return shapely.get_coordinates(max(shapely.get_parts(slit), key=shapely.area).exterior)[:-1]
