"""Turns a field into polygons by subdividing with bounds.

A cell is dropped only where the field's upper bound is under the threshold, so no zone is missed, however thin.
A cell is kept whole where a lower bound proves it inside. The others are split until they are fine enough to keep.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.zones.boxes import BATCH, UNIT_M, Bounds, Boxes, Sampler
from radhaz_geo.zones.outline import outlines

# A quarter of the 0.10 m allowance: the cell's diagonal and the smoothing both have to fit in it.
_LEAF_M = 4 * UNIT_M
_LEAF_HEIGHT_M = 0.015
_ALLOWANCE_GROWS_FROM_M = 100.0
# Finer cells than this are not worth testing against the surface's outline.
_TRIM_M = 0.8
_FEW_ANTENNAS = 3
FINEST = 0.25


class _Leaves(NamedTuple):
    job: Ints
    x_m: Floats
    y_m: Floats
    size_m: Floats
    level: Ints


def trace(sampler: Sampler, thresholds: Floats, coarseness: float = 1.0) -> list[dict[int, Geometry]]:
    """Return, for each of the rising `thresholds`, the area of each job in which that threshold is reached.

    The caller clips each area to its region.

    A `coarseness` above 1 multiplies the allowance, for overviews at one threshold. Areas are still never small.
    `FINEST` is for a few square metres, whose area the usual cells would overstate by several percent.
    """
    finished: list[_Leaves] = []
    pending = [sampler.roots().hastened()]
    while pending:
        boxes = pending.pop()
        cells, cell = np.unique(boxes.cell, return_inverse=True)
        boxes = replace(boxes, cell=cell)
        if len(boxes) > BATCH and len(cells) > 1:
            # Jobs stay whole where they can, since `_surrounded` sees no neighbours in another batch.
            key = boxes.job if np.ptp(boxes.job) else cell
            is_later = 2 * key > key.min() + key.max()
            pending += [boxes.take(is_later), boxes.take(~is_later)]
        elif len(boxes):
            leaves, undecided = _settle(sampler, boxes, len(cells), thresholds, coarseness)
            finished.append(leaves)
            if coarseness > 1:
                leaves, undecided = _surrounded(sampler, undecided, coarseness)
                finished.append(leaves)
            pending.append(_trimmed(sampler, undecided.quartered().hastened(), _TRIM_M * coarseness))
    if not finished:
        return [{} for _ in thresholds]
    job, x_m, y_m, size_m, level = map(np.concatenate, zip(*finished, strict=True))
    unit_m = UNIT_M * min(coarseness, 1)
    size = np.rint(size_m / unit_m).astype(np.int64)
    west, south = (np.rint((centre_m - size_m / 2) / unit_m).astype(np.int64) for centre_m in (x_m, y_m))

    def smoothing_m(x_m: Floats, y_m: Floats) -> Floats:
        # An overview has steps as large as the cells that it keeps whole.
        return _LEAF_M * (1.2 * coarseness**2 if coarseness <= 1 else 10 * coarseness) * _growth(sampler, x_m, y_m)

    return [
        outlines(job[at], west[at], south[at], size[at], unit_m, smoothing_m)
        for at in (level > k for k in range(len(thresholds)))
    ]


def _surrounded(sampler: Sampler, boxes: Boxes, coarseness: float) -> tuple[_Leaves, Boxes]:
    """Return the small cells of an overview whose eight neighbours are undecided too, and the other boxes.

    Under a sweep, proving a tall column inside takes cells as small as the dish, over square kilometres.
    """
    _, first, cell = np.unique(boxes.cell, return_index=True, return_inverse=True)
    cells = boxes.take(first)
    column, row = (np.floor(centre_m / cells.size_m).astype(np.int64) for centre_m in (cells.x_m, cells.y_m))
    key = (cells.job * 2**24 + column) * 2**24 + row
    keep = cells.size_m <= 16 * _LEAF_M * coarseness * _growth(sampler, cells.x_m, cells.y_m)
    around = np.array([across * 2**24 + up for across in (-1, 0, 1) for up in (-1, 0, 1)])
    keep[keep] = np.isin(key[keep, None] + around, key).all(axis=1)
    leaves = _Leaves(cells.job[keep], cells.x_m[keep], cells.y_m[keep], cells.size_m[keep], np.ones(keep.sum(), int))
    return leaves, boxes.take(~keep[cell])


def _trimmed(sampler: Sampler, boxes: Boxes, least_m: float) -> Boxes:
    large = np.flatnonzero(boxes.size_m >= least_m)
    if not len(large):
        return boxes
    keep = np.ones(len(boxes), bool)
    keep[large] = sampler.touch(boxes.take(large))[1]
    return boxes.take(keep)


def _away_m(sampler: Sampler, x_m: Floats, y_m: Floats) -> Floats:
    """Return the distance in plan from the box around all the antennas."""
    low_m, high_m = sampler.field.positions_m.min(axis=0), sampler.field.positions_m.max(axis=0)
    east_m, north_m = x_m - x_m.clip(low_m[0], high_m[0]), y_m - y_m.clip(low_m[1], high_m[1])
    return np.sqrt(east_m * east_m + north_m * north_m)


def _growth(sampler: Sampler, x_m: Floats, y_m: Floats) -> Floats:
    """Return the factor by which the allowance has grown at these points."""
    return np.maximum(1, _away_m(sampler, x_m, y_m) / _ALLOWANCE_GROWS_FROM_M)


def _leaf_m(sampler: Sampler, range_m: Floats, coarseness: float) -> Floats | float:
    """Return how wide a cell may be left undecided, before the allowance grows with distance."""
    if coarseness <= 1 and len(sampler.field) <= _FEW_ANTENNAS:
        # A small station's zones are a few square metres, and finer cells keep their area within 2%.
        return np.clip(range_m / 400, UNIT_M, _LEAF_M)
    return _LEAF_M


def _is_fine(boxes: Boxes, bounds: Bounds, leaf_m: Floats | float, scale: Floats) -> Bools:
    level_enough = (bounds.slack_m.max(axis=0) <= _LEAF_HEIGHT_M * scale) | (boxes.size_m <= UNIT_M * scale * 1.001)
    return (boxes.size_m <= leaf_m * scale * 1.001) & level_enough


def _settle(sampler: Sampler, boxes: Boxes, count: int, thresholds: Floats, coarseness: float) -> tuple[_Leaves, Boxes]:
    """Split the boxes in height as far as that helps. Return the finished cells, and the boxes of the others."""
    proven, seen, possible = np.zeros((3, count), int)
    proven[boxes.cell] = boxes.level
    sample = np.empty(count, int)
    sample[boxes.cell] = np.arange(len(boxes))
    coarse = np.zeros(count, bool)
    cells, kept, kept_levels, kept_fine = boxes, [], [], []
    scale = coarseness * _growth(sampler, boxes.x_m[sample], boxes.y_m[sample])
    # All four quarters of a cell touch its centre. So if they are leaves, and the centre is inside, all would be kept.
    leaf_m = _leaf_m(sampler, _away_m(sampler, boxes.x_m[sample], boxes.y_m[sample]), coarseness)
    # An overview's smoothing hides cells twice as wide again.
    centre_decides = boxes.size_m[sample] <= (4 if coarseness > 1 else 2) * 1.001 * leaf_m * scale
    while len(boxes):
        boxes, bounds = sampler.bound(boxes, thresholds, centre_decides[boxes.cell])
        level = np.searchsorted(thresholds, bounds.most, "right")
        np.maximum.at(proven, boxes.cell, np.searchsorted(thresholds, bounds.least_on_faces.max(axis=0), "right"))
        np.maximum.at(seen, boxes.cell, np.searchsorted(thresholds, bounds.most_on_a_face, "right"))
        alive, height_m = level > proven[boxes.cell], boxes.top_m - boxes.bottom_m
        # Split a slab whose bound no face confirms. Split tall ones too, so that a face comes near the beam's axis.
        helps = (level > seen[boxes.cell]) | (height_m * height_m > 200 * boxes.size_m)
        split = alive & helps & (height_m > boxes.size_m / 2) & (not sampler.exhausted)
        done = np.flatnonzero(alive & ~split)
        kept.append(boxes.take(done))
        kept_levels.append(level[done])
        kept_fine.append(_is_fine(boxes, bounds, _leaf_m(sampler, bounds.range_m, coarseness), scale[boxes.cell])[done])
        boxes = boxes.take(split).halved().hastened_in_height()
    boxes, level, fine = Boxes.join(kept), np.concatenate(kept_levels), np.concatenate(kept_fine)
    alive = level > proven[boxes.cell]
    np.maximum.at(possible, boxes.cell, level)
    if not sampler.exhausted:
        coarse[boxes.cell[alive & ~fine]] = True
    level = np.maximum(proven, possible)
    finished = np.flatnonzero(~coarse & (level > 0))
    at = sample[finished]
    leaves = _Leaves(cells.job[at], cells.x_m[at], cells.y_m[at], cells.size_m[at], level[finished])
    return leaves, replace(boxes, level=proven[boxes.cell]).take(alive & coarse[boxes.cell])
