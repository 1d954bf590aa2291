"""Finds the shortest addition to an existing fence that encloses some more ground."""

from itertools import combinations, combinations_with_replacement

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.review.fencing.outlines import GATE_M, ever_simpler

# A side this close to a fence or a wall runs along it.
ALONG_M = 0.002
# Fewer corners are worth this much more fence.
_FOR_FEWER_CORNERS = 1.15
_SAMPLES = 10


def filled(shape: Geometry) -> Geometry:
    """Return a shape without its holes, since ground that a fence surrounds is inside that fence."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))))


class Barrier:
    """What already keeps people out: the fenced ground, and the buildings at which a run of fence may end."""

    def __init__(self, fenced: Geometry, walls: Geometry) -> None:
        self.fenced, self._walls = fenced, walls
        self._free = shapely.union_all([fenced, walls]).buffer(ALONG_M, join_style="mitre")

    def new_m(self, hull: Geometry) -> float:
        """Return the length of new fence that encloses both a hull and the fenced ground."""
        rings = shapely.get_exterior_ring(shapely.get_parts(self.fenced | hull))
        return float(shapely.length(shapely.difference(rings, self._free)).sum())

    def extension(self, hull: Geometry) -> Geometry | None:
        """Return a convex outline around a hull that joins the fence, or None if a separate enclosure is shorter."""
        if hull.distance(self.fenced) > hull.length / 4 + GATE_M:
            return None
        tied = self._tied(hull)
        if not hull.intersects(self.fenced) and self.new_m(tied) > hull.length + GATE_M:
            return None
        lengths_m = {outline: self.new_m(outline) for outline in ever_simpler(tied)}
        most_m = _FOR_FEWER_CORNERS * min(lengths_m.values())
        return [outline for outline, length_m in lengths_m.items() if length_m <= most_m][-1]

    def _tied(self, hull: Geometry) -> Geometry:
        """Return the hull extended to the two points on the fence or a wall that need the least new fence."""
        points_m, reach_m = shapely.get_coordinates(hull), hull.distance(self.fenced) + hull.length / 2
        # A little inside, so that the runs cross the fence and leave no gap.
        inside = (self.fenced | self._walls).buffer(-5 * ALONG_M, join_style="mitre")
        edge = shapely.intersection(inside.boundary, hull.buffer(reach_m))
        if edge.is_empty:
            return hull

        def taut(anchors_m: Floats) -> Geometry:
            return shapely.multipoints(np.vstack([points_m, anchors_m])).convex_hull

        def cost_m(anchors_m: Floats) -> float:
            outline = taut(anchors_m)
            return self.new_m(outline) if outline.intersects(self.fenced) else np.inf

        def nearest(to_m: Floats) -> Floats:
            return shapely.get_coordinates(shapely.shortest_line(edge, shapely.points(to_m)))[::2]

        # The runs often meet the fence squarely, or close a notch at its corners.
        corners_m = np.unique(shapely.get_coordinates(edge.simplify(0.2)), axis=0)
        corners_m = corners_m[np.argsort(shapely.distance(shapely.points(corners_m), hull), kind="stable")[:_SAMPLES]]
        around = shapely.line_interpolate_point(hull.exterior, np.arange(_SAMPLES) / _SAMPLES, normalized=True)
        tried_m = np.unique(np.vstack([nearest(shapely.get_coordinates(around)), corners_m]).round(2), axis=0)
        best_m = min(map(np.array, combinations_with_replacement(tried_m, 2)), key=cost_m)
        for step_m in hull.length / 8 * 0.5 ** np.arange(5):
            for end in (0, 1):
                moves_m = nearest(best_m[end] + step_m * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]]))
                best_m = min((np.array([move_m, best_m[1 - end]])[:: 1 - 2 * end] for move_m in moves_m), key=cost_m)
        return taut(best_m)


def extensions(barrier: Barrier, hulls: list[Geometry]) -> tuple[list[Geometry], list[Geometry]]:
    """Return the outlines that join the fence, and the hulls that are better enclosed separately.

    Neighbouring hulls share one outline if that is shorter.
    """
    outlines = [(hull, barrier.extension(hull)) for hull in hulls]
    tied = [(hull, outline) for hull, outline in outlines if outline is not None]
    while True:
        for first, second in combinations(tied, 2):
            both, apart_m = (first[0] | second[0]).convex_hull, barrier.new_m(first[1] | second[1])
            if barrier.new_m(both) < apart_m and (one := barrier.extension(both)) and barrier.new_m(one) < apart_m:
                tied = [pair for pair in tied if pair is not first and pair is not second] + [(both, one)]
                break
        else:
            return [outline for _, outline in tied], [hull for hull, outline in outlines if outline is None]
