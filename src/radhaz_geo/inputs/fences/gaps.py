"""Closes the gaps that a drawing leaves in a fence for its gates."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.shapes import as_array
from radhaz_geo.inputs.outlines.enclosures import CLOSING_GAP_M, LEAST_AREA_M2, ClosedArea, cells_between

WIDEST_GATE_M = 8.0
# Coordinates are rounded, so a gate that is drawn at the limit may measure a little more.
_REACH_M = WIDEST_GATE_M + 0.05
# A shorter line is a tick, a post or a cross.
_LEAST_RUN_M = 1.5
_AHEAD_RAD, _IN_LINE_RAD = math.radians(60), math.radians(10)
# An outline that is more open than this part of its length is no fence.
_MOST_OPEN = 1 / 3


def closed_at_gates(loose: dict[int, Geometry], enclosures: list[ClosedArea]) -> list[ClosedArea]:
    """The further enclosures that the `loose` lines make, once each gap that could be a gate is drawn across."""
    closed = [own.area for own in enclosures if own.area.area >= LEAST_AREA_M2]
    lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(list(loose.values())))))
    bridges = list(_bridges(lines[shapely.length(lines) >= _LEAST_RUN_M], closed)) if loose else []
    if not bridges:
        return []
    drawn = shapely.STRtree(as_array([*loose.values(), *shapely.boundary(closed)]))
    found = []
    for cell in (cell for cells in cells_between([*lines, *bridges], closed, False) for cell in cells):
        area, gaps = _with_gaps(cell, shapely.union_all(drawn.geometries[drawn.query(cell, "dwithin", CLOSING_GAP_M)]))
        edge = area.boundary.buffer(CLOSING_GAP_M)
        members = tuple(index for index, own in loose.items() if (own & edge).length > min(own.length / 2, 2.0))
        if members and gaps and sum(gap.length for gap in gaps) <= _MOST_OPEN * area.length:
            found.append(ClosedArea(area, members, (area,), tuple(gaps)))
    return found


def _bridges(runs: Geometry, closed: list[Geometry]) -> Iterator[Geometry]:
    """From each free end of a run: to the nearest other free end, and to the nearest line ahead of it."""
    tree, free = shapely.STRtree([*runs, *shapely.boundary(closed)]), []
    for run in runs:
        for end, before in ((run.coords[0], run.coords[1]), (run.coords[-1], run.coords[-2])):
            if len(tree.query(shapely.Point(end), "dwithin", CLOSING_GAP_M)) == 1 and not run.is_closed:
                free.append((complex(*end), cmath.phase(complex(*end) - complex(*before))))
    ends = np.array([end for end, _ in free])
    for end, heading in free:
        start, others = shapely.Point(end.real, end.imag), ends[ends != end]
        if len(others) and abs((nearest := others[abs(others - end).argmin()]) - end) <= _REACH_M:
            yield shapely.LineString([start, (nearest.real, nearest.imag)])
        fan = end + np.array([0.01, *[2 * _REACH_M] * 3]) * np.exp(
            1j * (heading + _AHEAD_RAD * np.array([0, -1, 0, 1]))
        )
        ahead = shapely.Polygon(np.column_stack([fan.real, fan.imag]))
        seen = shapely.union_all(shapely.intersection(tree.geometries[tree.query(ahead)], ahead))
        if start.dwithin(seen, _REACH_M):
            yield shapely.shortest_line(start, seen)


def _with_gaps(cell: Geometry, drawn: Geometry) -> tuple[Geometry, list[Geometry]]:
    """The cell less what open gate leaves add to it, and each gap from post to post."""
    cell = cell.simplify(0.02)
    undrawn = shapely.line_merge(cell.boundary - drawn.buffer(0.03))
    gaps = []
    for part in (part for part in shapely.get_parts(undrawn) if part.length > CLOSING_GAP_M):
        gap = _between_posts(cell, part) or shapely.shortest_line(*_posts(part, drawn))
        # What lies outside the line of the posts is outside the fence once the gate is shut.
        pieces = shapely.get_parts(cell - gap.buffer(0.001, cap_style="square"))
        if len(pieces) > 1:
            cell = max(pieces, key=shapely.area)
        gaps.append(gap)
    return cell, list(dict.fromkeys(gaps))


def _posts(undrawn: Geometry, drawn: Geometry) -> list[Geometry]:
    return [shapely.get_point(shapely.shortest_line(drawn, shapely.get_point(undrawn, end)), 0) for end in (0, -1)]


def _between_posts(cell: Geometry, undrawn: Geometry) -> Geometry | None:
    """The line between two corners on either side of a gap, if the fence runs on from both in that same line."""
    corners = np.array([complex(*corner) for corner in cell.exterior.coords[:-1]])
    sides = shapely.linestrings(list(pairwise(cell.exterior.coords)))
    side, count = int(shapely.distance(sides, undrawn.interpolate(0.5, normalized=True)).argmin()), len(corners)
    for back, on in product((0, 1), (1, 2)):
        before, first, last, after = corners[np.array([side - back - 1, side - back, side + on, side + on + 1]) % count]
        across = last - first
        if 0 < abs(across) <= _REACH_M and all(
            abs(cmath.phase(run / across)) < _IN_LINE_RAD for run in (first - before, after - last)
        ):
            return shapely.LineString([(first.real, first.imag), (last.real, last.imag)])
    return None
