"""Extremes of the field over surfaces, by branch and bound. Each answer errs on the safe side."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.zones.boxes import BATCH, Bounds, Boxes, Sampler

# Within this of a region's edge (growing past 100 m, like the zones' allowance) a point counts as inside it.
_FINEST_M = 0.002
_PEAK_TOLERANCE = 1.008
_DIVE = 64
_FLATTER = 4
_NARROW_M = 0.03
# The mean width under which a surface is thin.
_THIN_M = 0.1

# From boxes and their bounds: the best score that each may hold, and the score that each face (2 × n) proves.
_Score = Callable[[Boxes, Bounds], tuple[Floats, Floats]]


class Extreme(NamedTuple):
    """For each group of jobs, a value that nothing in it exceeds (−inf if it is empty), and a point close to it."""

    value: Floats
    point_m: Floats


def peak(sampler: Sampler, thresholds: Floats, group: Ints | None = None) -> Extreme:
    """Return the highest share on each job's surface, or in each group, if that reaches the first threshold.

    The value may be slightly high, but is on the correct side of every threshold.
    """

    def good_enough(best: Floats) -> Floats:
        next_threshold = np.append(thresholds, np.inf)[np.searchsorted(thresholds, best, "right")]
        return np.maximum(np.minimum(best * _PEAK_TOLERANCE, next_threshold), thresholds[0])

    highest = _maximise(
        sampler, thresholds, lambda _, bounds: (bounds.most, bounds.least_on_faces), good_enough, group, by_value=True
    )
    return Extreme(np.where(highest.value >= thresholds[0], highest.value, -np.inf), highest.point_m)


def reaches(
    sampler: Sampler, share: float, group: Ints | None = None, patience: float = math.inf
) -> tuple[Bools, Floats]:
    """Return whether `share` is reached on each job's surface, or in each group, and a point at which it is.

    A group that is still open after splitting `patience` boxes under 3 cm wide is on a knife's edge, and counts as
    reaching it.
    """
    highest = _maximise(
        sampler,
        np.array([share]),
        lambda _, bounds: (bounds.most, bounds.least_on_faces),
        lambda best: np.where(best >= share, np.inf, share),
        group,
        patience=patience,
    )
    return highest.value >= share, highest.point_m


def end_height(
    sampler: Sampler, share: float, upward: bool, datum_m: Floats, relative: float, group: Ints | None = None
) -> Extreme:
    """Return the top or the bottom of the space in which `share` is reached, as a height above `datum_m`.

    It is within 0.05 m, or the `relative` part of that height. Where the share is nowhere reached it is NaN. With
    `group`, there is one answer for each group of jobs.
    """
    sign = 1 if upward else -1

    def score(boxes: Boxes, bounds: Bounds) -> tuple[Floats, Floats]:
        faces_m = sign * (np.array([boxes.bottom_m, boxes.top_m]) - datum_m[boxes.job])
        proven = np.where(bounds.least_on_faces >= share, faces_m - bounds.slack_m, -np.inf)
        return np.where(bounds.most >= share, faces_m.max(axis=0), -np.inf), proven

    def good_enough(best: Floats) -> Floats:
        known = np.isfinite(best)
        return np.where(known, best + np.maximum(0.05, relative * np.abs(np.where(known, best, 0))), -1e30)

    extreme = _maximise(sampler, np.array([share]), score, good_enough, group, heights_matter=True)
    return Extreme(np.where(np.isfinite(extreme.value), sign * extreme.value, np.nan), extreme.point_m)


def farthest_m(sampler: Sampler, share: float) -> Floats:
    """Return for each job how far in plan from the station's nearest antenna `share` is reached, to 2%, or −inf."""
    field = sampler.field
    east_m, north_m = field.positions_m[field.sharing.is_own if field.sharing else slice(None), :2].T[:, :, None]

    def score(boxes: Boxes, bounds: Bounds) -> tuple[Floats, Floats]:
        away_m = np.hypot(boxes.x_m - east_m, boxes.y_m - north_m).min(axis=0)
        possible = np.where(bounds.most >= share, away_m + boxes.size_m * 0.7072, -np.inf)
        return possible, np.where(bounds.least_on_faces >= share, away_m, -np.inf)

    return _maximise(sampler, np.array([share]), score, lambda best: np.maximum(1.02 * best + 0.1, -1e30)).value


def _maximise(
    sampler: Sampler,
    thresholds: Floats,
    score: _Score,
    good_enough: Callable[[Floats], Floats],
    group: Ints | None = None,
    by_value: bool = False,
    heights_matter: bool = False,
    patience: float = math.inf,
) -> Extreme:
    """Return the highest score, by splitting every box that may score `good_enough(best proven)` or more."""
    group = np.arange(len(sampler)) if group is None else group
    count = int(group.max(initial=-1)) + 1
    best, unsettled, ceiling = np.full((3, count), -np.inf)
    best_m, unsettled_m = np.zeros((2, count, 3))
    narrow = np.zeros(count, int)
    regions = sampler.surfaces.regions
    is_thin = (2 * shapely.area(regions) < _THIN_M * shapely.length(regions))[sampler.surface]
    pending = [sampler.roots()]
    while pending:
        boxes = pending.pop().hastened()
        if len(boxes) > BATCH:
            pending += [boxes.take(half) for half in np.array_split(np.arange(len(boxes)), 2)]
            continue
        if not len(boxes):
            continue
        # One point is proof enough of an extreme. A box's centre may never fall on a thin surface, so there a box
        # whose centre misses it is bounded over its whole face, and need only touch it.
        at_centre = ~is_thin[boxes.job]
        if not at_centre.all():
            at_centre[~at_centre] = sampler.touch(boxes.take(~at_centre))[0]
        boxes, bounds = sampler.bound(boxes, thresholds, at_centre, by_value)
        possible, proven = score(boxes, bounds)
        box_groups = group[boxes.job]
        # Asking the outline is dear, so only boxes that can change the answer do.
        at = np.flatnonzero((possible > best[box_groups]) & (possible >= good_enough(np.array(-np.inf))))
        boxes, possible, proven, box_groups = boxes.take(at), possible[at], proven[:, at], box_groups[at]
        bounds = Bounds(*(column.take(at, axis=-1) for column in bounds))
        centred, touching = sampler.touch(boxes)
        is_proof = np.where(at_centre[at], centred, touching)
        points_m = np.column_stack(
            [boxes.x_m, boxes.y_m, np.where(proven[1] >= proven[0], boxes.top_m, boxes.bottom_m)]
        )
        _keep_highest(best, best_m, box_groups, np.where(is_proof, proven.max(axis=0), -np.inf), points_m)

        finest_m = _FINEST_M * (bounds.range_m / 100).clip(1, 1000)
        height_m = boxes.top_m - boxes.bottom_m
        wanted = good_enough(np.maximum(best, unsettled))[box_groups]
        open_ = touching & (possible >= wanted)
        # Where a face already holds the bound, thinner slabs would tell nothing new.
        hidden = heights_matter | (bounds.most > bounds.most_on_a_face * 1.001)
        face_is_open = score(boxes, bounds._replace(most=bounds.most_on_a_face))[0] >= wanted
        can_narrow = (boxes.size_m > finest_m) | ((height_m > finest_m) & (hidden | ~face_is_open))
        narrow += np.bincount(box_groups[open_ & (boxes.size_m < _NARROW_M)], minlength=count)
        split = open_ & can_narrow & (narrow <= patience)[box_groups] & (not sampler.exhausted)
        _keep_highest(unsettled, unsettled_m, box_groups, np.where(open_ & ~split, possible, -np.inf), points_m)
        np.maximum.at(ceiling, box_groups[touching & ~split], possible[touching & ~split])

        # Where a height is sought, flat boxes find it with fewer cuts in plan.
        weighed_m = height_m * (_FLATTER if heights_matter else 1)
        in_height = (weighed_m > boxes.size_m / 2) & (hidden | (height_m**2 > 64 * boxes.size_m))
        in_height |= boxes.size_m <= finest_m
        in_plan = ~in_height | ((weighed_m < 2 * boxes.size_m) & (boxes.size_m > finest_m))
        boxes = replace(boxes, cell=0 * boxes.cell)
        turns = [split]
        if count == 1 and split.sum() > 6 * _DIVE:
            # The most promising go first, since what they prove rules out most of the others.
            first = np.zeros(len(boxes), bool)
            first[np.argsort(np.where(split, possible, -np.inf), kind="stable")[-_DIVE:]] = True
            turns = [split & ~first, first]
        for turn in turns:
            tall = Boxes.join([boxes.take(turn & in_height & in_plan).halved(), boxes.take(turn & ~in_height)])
            pending.append(Boxes.join([tall.quartered(), boxes.take(turn & ~in_plan).halved()]))
    return Extreme(np.maximum(best, ceiling), np.where((unsettled > best)[:, None], unsettled_m, best_m))


def _keep_highest(best: Floats, best_m: Floats, groups: Ints, values: Floats, points_m: Floats) -> None:
    better = np.flatnonzero(values > best[groups])
    np.maximum.at(best, groups[better], values[better])
    winners = better[values[better] == best[groups[better]]]
    best_m[groups[winners]] = points_m[winners]
