"""Makes valid areas of whatever was drawn, in site metres: polygons, closed paths, walked loops and loose pieces."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Shapes
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import as_array, polygonal, repaired
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.outlines.site_features import SiteFeatures

# Lines this close were meant to meet, and nobody gets between them. A gate is wider.
CLOSING_GAP_M = 0.3
# Two fixes of one spot by a handheld GPS can differ by this much.
WALKED_GAP_M = 10.0
# Anything smaller is a post, a symbol or a crossing of lines.
LEAST_AREA_M2 = 1.0
_OVERLAP_M = 0.002


class ClosedArea(NamedTuple):
    """`members` are the features that it is made of, and `cells` the parts that their lines divide it into.

    `gaps` are the lines that were drawn across its gates.
    """

    area: Geometry
    members: tuple[int, ...]
    cells: tuple[Geometry, ...] = ()
    gaps: tuple[Geometry, ...] = ()


class Enclosed(NamedTuple):
    """`loose` has the lines of each feature that don't close by themselves, whether or not they help to enclose."""

    enclosures: list[ClosedArea]
    loose: dict[int, Geometry]

    @property
    def used(self) -> set[int]:
        return {index for enclosure in self.enclosures for index in enclosure.members}


def enclose(placed: SiteFeatures, journal: Journal, keep_slivers: bool) -> Enclosed:
    """Slivers lie between doubled lines. With them an area runs to the outer line, and without them to the inner."""
    areas = _filled(placed.shapes[placed.near])
    is_plain = np.isin(shapely.get_type_id(areas), (3, 6)) & shapely.is_valid(areas) & ~shapely.is_empty(areas)
    enclosures, loose, repairs = [], {}, 0
    for index, area, is_done in zip(placed.near, areas, is_plain.tolist(), strict=True):
        is_walked = placed.features.detail(index).is_walked
        if is_walked or not is_done:
            polygons, lines = _parts(placed.shapes[index], is_walked)
            if not is_walked and not all(polygon.is_valid for polygon in polygons):
                repairs += 1
            area = shapely.union_all([repaired(polygon) for polygon in polygons])
            if lines:
                loose[index] = shapely.MultiLineString(lines)
        if is_done or area.area > 0:
            enclosures.append(ClosedArea(area, (index,)))
    if repairs:
        journal.read_as(placed.file, f"{phrases.count(repairs, 'invalid outline')} repaired, keeping all the area.")
    joined = _walked_in_parts(loose, placed)
    joined += joined_against(without_members(loose, joined), [], keep_slivers)
    # What is left may close against a finished outline, as an annex does.
    joined += joined_against(without_members(loose, joined), [e.area for e in enclosures + joined], keep_slivers)
    if joined:
        pieces = phrases.count(len({index for enclosure in joined for index in enclosure.members}), "open path")
        journal.read_as(placed.file, f"{pieces} joined into {phrases.count(len(joined), 'outline')}.")
    return Enclosed(enclosures + joined, loose)


def without_members(loose: dict[int, Geometry], enclosures: list[ClosedArea]) -> dict[int, Geometry]:
    """Return the lines that are part of none of the enclosures."""
    used = {index for enclosure in enclosures for index in enclosure.members}
    return {index: lines for index, lines in loose.items() if index not in used}


def _filled(shapes: Shapes) -> Shapes:
    """Most paths are simple rings, which can be filled all at once."""
    areas = shapes.copy()
    if len(rings := np.flatnonzero(shapely.is_ring(shapes))):
        points, ring = shapely.get_coordinates(shapes[rings], return_index=True)
        areas[rings] = shapely.polygons(shapely.linearrings(points, indices=ring))
    return areas


def _parts(shape: Geometry, is_walked: bool) -> tuple[list[Geometry], list[Geometry]]:
    parts = [shape]
    while any(part.geom_type.startswith(("Multi", "Geometry")) for part in parts):
        parts = shapely.get_parts(parts).tolist()
    polygons = [part for part in parts if part.geom_type == "Polygon"]
    lines = [part for part in parts if part.geom_type in ("LineString", "LinearRing") and part.length > 0]
    if is_walked and (loop := _loop(lines)):
        return [*polygons, loop], []
    merged = shapely.line_merge(shapely.MultiLineString([line.coords for line in lines if not line.is_closed]))
    loose = []
    for line in (*(line for line in lines if line.is_closed), *shapely.get_parts(merged)):
        if len(line.coords) > 3 and math.dist(line.coords[0], line.coords[-1]) <= CLOSING_GAP_M:
            polygons.append(shapely.Polygon(line.coords))
        else:
            loose.append(line)
    return polygons, loose


def _loop(runs: list[Geometry]) -> Geometry | None:
    """The area within a walk, if each run starts about where the one before it ended, and the first where the last."""
    points = [shapely.get_coordinates(run) for run in runs]
    most_m = min(WALKED_GAP_M, 0.1 * sum(run.length for run in runs))
    if sum(map(len, points)) < 4 or any(
        math.dist(points[i - 1][-1], run[0]) > most_m for i, run in enumerate(points[1:], 1)
    ):
        return None
    track = np.vstack(points)
    # The walker may go on past the start: close the loop where the second half comes nearest to it.
    along_m = np.concatenate([[0], np.hypot(*np.diff(track, axis=0).T).cumsum()])
    gaps_m = np.where(along_m >= along_m[-1] / 2, np.hypot(*(track - track[0]).T), np.inf)
    if gaps_m.min() > most_m or gaps_m.argmin() < 2:
        return None
    # Standing still draws tangles beside the loop.
    loops = shapely.get_parts(polygonal(repaired(shapely.Polygon(track[: gaps_m.argmin() + 1]))))
    return max(loops, key=lambda loop: loop.area, default=None)


def _walked_in_parts(loose: dict[int, Geometry], placed: SiteFeatures) -> list[ClosedArea]:
    """One walk may be saved as several tracks."""
    walked = [index for index in loose if placed.features.detail(index).is_walked]
    loop = _loop(shapely.get_parts([loose[index] for index in walked]).tolist()) if len(walked) > 1 else None
    return [ClosedArea(loop, tuple(walked))] if loop else []


def _grown(shape: Geometry | Shapes, by_m: float) -> Geometry:
    return shapely.buffer(shape, by_m, cap_style="square", join_style="mitre")


def cells_between(lines: Sequence[Geometry], closed: list[Geometry], keep_slivers: bool) -> Iterator[list[Geometry]]:
    """For each set of lines that meet, the areas that they shut in, alone or against a `closed` outline.

    Lines drawn with a pen as wide as the gap leave holes, which are grown back out to the lines and a little past.
    """
    half_m, finished = CLOSING_GAP_M / 2, shapely.union_all(closed)
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(lines))))
    ink = shapely.union_all(_grown(np.concatenate([merged, shapely.boundary(as_array(closed))]), half_m))
    for blot in shapely.get_parts(ink):
        holes = [
            hole for hole in map(shapely.Polygon, blot.interiors) if not finished.intersects(hole.point_on_surface())
        ]
        holes = [hole for hole in holes if keep_slivers or not hole.buffer(-CLOSING_GAP_M).is_empty]
        yield [_grown(hole, half_m + _OVERLAP_M) for hole in holes]


def joined_against(loose: dict[int, Geometry], closed: list[Geometry], keep_slivers: bool) -> list[ClosedArea]:
    """Return the areas that loose lines shut in, by themselves or against the `closed` outlines."""
    if not loose:
        return []
    indices, tree, found = list(loose), shapely.STRtree(list(loose.values())), []
    touched = as_array(closed)[np.unique(tree.query(as_array(closed), "dwithin", CLOSING_GAP_M)[0])].tolist()
    for cells in cells_between(tree.geometries, touched, keep_slivers):
        # Against a finished outline the overlap stays, or rounding would leave a hairline of open ground.
        whole = _grown(shapely.union_all(cells), 0 if touched else -_OVERLAP_M)
        for area in (area for area in shapely.get_parts(whole) if area.area >= LEAST_AREA_M2):
            own = tuple(cell for cell in cells if area.intersects(cell.point_on_surface()))
            edge = shapely.union_all(shapely.buffer(shapely.boundary(as_array(own)), CLOSING_GAP_M))
            beside = sorted(tree.query(edge, "intersects").tolist())
            along_m = shapely.length(shapely.intersection(tree.geometries[beside], edge))
            # An annex ends at the outline. A road that only cuts across it runs on.
            most_m = np.inf if touched else 4 * CLOSING_GAP_M
            least_m = np.minimum(0.8 * shapely.length(tree.geometries[beside]), most_m)
            if members := tuple(indices[at] for at, is_side in zip(beside, along_m >= least_m, strict=True) if is_side):
                found.append(ClosedArea(area, members, own))
    return found


def open_path(placed: SiteFeatures, loose: dict[int, Geometry]) -> str:
    """Says where the longest of the lines fails to close."""
    lines, owner = shapely.get_parts(list(loose.values()), return_index=True)
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    of_line = np.tile(np.arange(len(lines)), 2)
    end, line = shapely.STRtree(lines).query(ends, "dwithin", CLOSING_GAP_M)
    free = np.setdiff1d(np.arange(len(ends)), end[of_line[end] != line])
    free = free if len(free) > 1 else np.arange(len(ends))
    first = free[shapely.length(lines[of_line[free]]).argmax()]
    gap_m = shapely.distance(ends[free[free != first]], ends[first]).min()
    name = placed.names[list(loose)[owner[of_line[first]]]]
    return f"the path {phrases.quoted(name)} is open: its ends are {phrases.length(gap_m)} apart."


def nothing_closed(placed: SiteFeatures, loose: dict[int, Geometry]) -> InputError:
    if loose:
        remedy = "Close it, or pick what you need with feature or layer."
        return InputError(f"{open_path(placed, loose)} {remedy}")
    return InputError("it holds no closed outline near the site. Draw a polygon or a closed path.")
