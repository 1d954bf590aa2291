"""Polygons around sets of grid cells. They are smoothed only outward, so that no area is lost."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Complexes, Floats, Ints, Shapes
from radhaz_geo.basics.shapes import repaired

# More than writing coordinates to 8 decimals of a degree can take away.
ROUNDING_MARGIN_M = 0.001


def outlines(
    job: Ints, west: Ints, south: Ints, size: Ints, unit_m: float, smoothing_m: Callable[[Floats, Floats], Floats]
) -> dict[int, Geometry]:
    """Return the union of each job's square cells, which are disjoint and are given in whole units.

    Smoothing may move an outline outward by `smoothing_m(x, y)`.
    """
    if not len(job):
        return {}
    job, x, y, ring = _rings(job, west, south, size)
    after, before = _neighbours(ring)
    # Moving every side outward also parts the corners at which two cells touch.
    east, north = np.sign(x[after] - x[before]), np.sign(y[after] - y[before])
    points_m: Floats = np.column_stack([x * unit_m + north * ROUNDING_MARGIN_M, y * unit_m - east * ROUNDING_MARGIN_M])
    owner = job[np.flatnonzero(np.diff(ring, prepend=-1))]
    exact = shapely.linearrings(points_m, indices=ring)
    points_m, ring = smooth_outward(points_m, ring, smoothing_m(*points_m.T))
    smooth = shapely.linearrings(points_m, indices=ring)
    is_shell = shapely.is_ccw(exact)
    # A ring that smoothing crossed or turned over could lose area, so it stays as it was.
    smooth = np.where(shapely.is_simple(smooth) & (shapely.is_ccw(smooth) == is_shell), smooth, exact)
    members = defaultdict(list)
    for index, group_number in enumerate(owner.tolist()):
        members[group_number].append(index)
    areas = shapely.polygons(smooth)
    # Among the finest cells, the sides of a notch cross as they move outward.
    is_crossed = ~shapely.is_simple(smooth)
    areas[is_crossed] = repaired(areas[is_crossed])
    result = {}
    for group_number, at in members.items():
        result[group_number] = (
            areas[at[0]] if len(at) == 1 else _nested(areas[at], shapely.polygons(exact[at]), is_shell[at])
        )
    return result


def _nested(areas: Shapes, exact: Shapes, is_shell: Bools) -> Geometry:
    """Return the area of some rings, with each hole cut from the smallest shell around it."""
    shells = np.flatnonzero(is_shell)
    shells = shells[np.argsort(shapely.area(exact[shells]), kind="stable")]
    for hole in np.flatnonzero(~is_shell):
        x, y = shapely.get_coordinates(exact[hole])[0]
        shell = shells[np.argmax(shapely.contains_xy(exact[shells], x, y))]
        areas[shell] = shapely.difference(areas[shell], areas[hole])
    return shapely.union_all(areas[shells])


def _rings(job: Ints, west: Ints, south: Ints, size: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Return the job, x, y and ring number of each corner of the union, in order, with the inside on the left."""
    job, x, y, weight = _corners(job, west, south, size)
    at = np.repeat(np.arange(len(job)), np.abs(weight))
    pinched = np.flatnonzero(at[1:] == at[:-1])
    job, x, y, weight = job[at], x[at], y[at], np.sign(weight[at])
    # Along each row, corners pair into sides; so they do along each column. Where two cells touch at a corner it
    # stands twice, and is paired so that the cells join.
    index = np.arange(len(x))
    by_column = np.argsort(job * (np.ptp(x) + 1) + x - x.min(), kind="stable")
    rank = np.empty_like(index)
    rank[by_column] = index
    swap = pinched[weight[pinched] > 0]
    rank[swap], rank[swap + 1] = rank[swap + 1], rank[swap]
    by_column[rank] = index
    following = np.where(weight > 0, index ^ 1, by_column[rank ^ 1]).tolist()
    path: list[int] = []
    lengths = []
    for start in range(len(following)):
        corner, walked = start, len(path)
        while following[corner] >= 0:
            path.append(corner)
            following[corner], corner = -1, following[corner]
        if len(path) > walked:
            lengths.append(len(path) - walked)
    at = np.array(path)
    return job[at], x[at], y[at], np.repeat(np.arange(len(lengths)), lengths)


def _corners(job: Ints, west: Ints, south: Ints, size: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Return the job, x, y and weight of each corner of the union, row by row.

    A cell's corners weigh 1 and −1 in turn. They cancel wherever the outline runs straight or is absent.
    """
    jobs = int(job.max()) + 1
    left, bottom = np.full(jobs, west.max()), np.full(jobs, south.max())
    width, height = np.zeros((2, jobs), np.int64)
    np.minimum.at(left, job, west)
    np.minimum.at(bottom, job, south)
    x, y = west - left[job], south - bottom[job]
    np.maximum.at(width, job, x + size + 1)
    np.maximum.at(height, job, y + size + 1)
    # Sorting one number is several times as fast as sorting by three, so the points of each job's box are numbered.
    # The last bit holds the sign.
    firsts = np.cumsum(width * height) - width * height
    lower = firsts[job] + y * width[job] + x
    upper = lower + size * width[job]
    signed = np.sort(np.concatenate([2 * lower + 1, 2 * (lower + size), 2 * (upper + size) + 1, 2 * upper]))
    starts = np.flatnonzero(np.diff(signed >> 1, prepend=-1))
    weight = np.add.reduceat(2 * (signed & 1) - 1, starts)
    number, weight = signed[starts[weight != 0]] >> 1, weight[weight != 0]
    job = np.searchsorted(firsts, number, "right") - 1
    y, x = np.divmod(number - firsts[job], width[job])
    return job, x + left[job], y + bottom[job], weight


def _neighbours(ring: Ints) -> tuple[Ints, Ints]:
    first = np.flatnonzero(np.diff(ring, prepend=-1))
    last = np.append(first[1:], len(ring)) - 1
    after, before = np.arange(1, len(ring) + 1), np.arange(-1, len(ring) - 1)
    after[last], before[first] = first, last
    return after, before


def smooth_outward(points_m: Floats, ring: Ints, allowed_m: Floats, bulge: bool = False) -> tuple[Floats, Ints]:
    """Return rings with fewer corners. Each has its inside on the left, and grows by at most `allowed_m`.

    Hollow corners are cut across. With `bulge`, a side between two outer corners also gives way to the point where its
    neighbours meet.
    """
    place, name = points_m[:, 0] + 1j * points_m[:, 1], np.arange(len(ring))
    gained_m = np.zeros(len(ring))  # by the side that starts at each corner
    idle = 0
    for turn in range(200):
        after, before = _neighbours(ring)
        bulging = bulge and turn % 2 == 1
        if bulging:
            apex, possible = meeting_points(place, after, before)
            total_m = np.maximum(gained_m, gained_m[after]) + offset_m(apex, place, place[after])[0]
            total_m = np.maximum(total_m, gained_m[before])
        else:
            depth_m, possible = offset_m(place, place[before], place[after])
            total_m = np.maximum(gained_m, gained_m[before]) + depth_m
        allowed = np.minimum(allowed_m, np.minimum(allowed_m[after], allowed_m[before]))
        drop = possible & (total_m <= allowed) & (np.bincount(ring)[ring] > 4)
        idle = 0 if drop.any() else idle + 1
        if idle > bulge:
            break
        # Never two neighbours at once: a scrambled rank picks between them.
        rank = np.where(drop, (name * 2654435761 + turn * 40503) % 1000003 * 2246822519 % 4294967291, -1)
        drop &= (rank > rank[after]) & (rank > rank[before])
        gained_m[before[drop]] = total_m[drop]
        if bulging:
            place[after[drop]], gained_m[after[drop]] = apex[drop], total_m[drop]
        at = np.flatnonzero(~drop)
        name, place, ring, allowed_m, gained_m = name[at], place[at], ring[at], allowed_m[at], gained_m[at]
    return np.column_stack([place.real, place.imag]), ring


def offset_m(point: Complexes, start: Complexes, end: Complexes) -> tuple[Floats, Bools]:
    """Return how far each point is from a segment, and whether it is on the left of that segment."""
    length_m = np.maximum(np.abs(end - start), 1e-12)
    offset = (point - start) * np.conj(end - start) / length_m
    return np.abs(offset - np.clip(offset.real, 0, length_m)), offset.imag > -1e-9


def meeting_points(place: Complexes, after: Ints, before: Ints) -> tuple[Complexes, Bools]:
    """Return where the neighbours of each side of an anticlockwise ring meet, and whether that is outside it."""
    side = place[after] - place
    incoming, outgoing = side[before], side[after]
    turn_in, turn_out, turn = (
        (np.conj(a) * b).imag for a, b in ((incoming, side), (side, outgoing), (incoming, outgoing))
    )
    outside = (turn_in > 0) & (turn_out > 0) & (turn > 1e-14)
    return place + incoming * (turn_out / np.where(outside, turn, 1)), outside
