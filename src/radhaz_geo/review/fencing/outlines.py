"""Short outlines with few corners around a set of shapes."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.zones.outline import meeting_points, smooth_outward

Shape = Literal["polygon", "rectangle", "extend"]
MOST_CORNERS = 12
# Corners are set out to the centimetre, which can move a side inward by this much.
ROUNDING_M = 0.01
# A second enclosure needs a gate of its own, which is worth about this much fence.
GATE_M = 6.0
# A corner is dropped if that lengthens the fence by less than this part.
_CHEAP = 0.006


def grown(shape: Geometry, distance_m: float) -> Geometry:
    """Return a shape grown by at least a distance. A buffer's chords cut inside its arcs, so it is made larger."""
    return shape.buffer(distance_m / math.cos(math.pi / 32) * 1.001, quad_segs=16)


def outlines_around(targets: list[Geometry], margin_m: float, shape: Shape) -> list[Geometry]:
    """Return convex outlines around some targets. Neighbours share an outline if that is no longer."""
    hulls = [grown(target.convex_hull, margin_m + ROUNDING_M) for target in targets]
    while True:
        hulls = _merged(hulls, hulls)
        outlines = [shapely.oriented_envelope(hull) if shape == "rectangle" else few_corners(hull) for hull in hulls]
        if len(merged := _merged(hulls, outlines)) == len(hulls):
            return outlines
        hulls = merged


def _merged(hulls: list[Geometry], outlines: list[Geometry]) -> list[Geometry]:
    """Join the hulls whose outlines touch, or that one shorter fence can hold, until no more do."""
    hulls, outlines = list(hulls), list(outlines)
    while len(hulls) > 1:
        tree, gone = shapely.STRtree(outlines), set()
        for index in range(len(hulls)):
            for other in sorted(tree.query(outlines[index], "dwithin", outlines[index].length / 2 + GATE_M).tolist()):
                if index in gone or other in gone or other == index:
                    continue
                both = shapely.GeometryCollection([hulls[index], hulls[other]]).convex_hull
                if (
                    outlines[index].intersects(outlines[other])
                    or both.length <= hulls[index].length + hulls[other].length + GATE_M
                ):
                    hulls[index] = outlines[index] = both
                    gone.add(other)
        if not gone:
            break
        hulls, outlines = ([shape for i, shape in enumerate(shapes) if i not in gone] for shapes in (hulls, outlines))
    return hulls


def few_corners(hull: Geometry) -> Geometry:
    """Return a hull with corners removed while it has too many, or while that adds almost no length."""
    kept, *simpler = ever_simpler(hull)
    for outline in simpler:
        if len(kept.exterior.coords) - 1 <= MOST_CORNERS and outline.length - kept.length > _CHEAP * hull.length:
            break
        kept = outline
    return kept


def ever_simpler(hull: Geometry) -> Iterator[Geometry]:
    """Yield outlines around a hull, down to four corners. Each drops the side whose removal adds the least length."""
    points_m = shapely.get_coordinates(shapely.orient_polygons(hull))[:-1]
    allowed_m = np.full(len(points_m), hull.length / 5000)
    points_m, _ = smooth_outward(points_m, np.zeros(len(points_m), int), allowed_m, bulge=True)
    place = points_m[:, 0] + 1j * points_m[:, 1]
    while True:
        yield shapely.Polygon(np.column_stack([place.real, place.imag]))
        index = np.arange(len(place))
        after = np.roll(index, -1)
        apex, outside = meeting_points(place, after, np.roll(index, 1))
        if len(place) <= 4 or not outside.any():
            return
        added_m = np.where(outside, abs(apex - place) + abs(place[after] - apex) - abs(place[after] - place), np.inf)
        side = int(added_m.argmin())
        place[after[side]] = apex[side]
        place = np.delete(place, side)
