"""Boxes that subdivide the space over surfaces, and bounds on the summed field in them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np
import shapely

from radhaz_geo.basics import caps
from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.basics.cancelling import checkpoint
from radhaz_geo.rf.cuboids import Cuboids, FieldBounds
from radhaz_geo.rf.sharing import Sharing, answerable, level_answered_for
from radhaz_geo.zones.surfaces import Surfaces

# Cells are this times a power of two wide, on one grid, so that their outlines meet exactly.
UNIT_M = 0.00625
# Larger batches are worked through in parts, which bounds memory.
BATCH = 24_000
_PAIRS = 400_000
_FEW_PAIRS = 400
_SMALL_M = 0.05


class BoundedField(Protocol):
    """All that the engine needs of a field: the positions of its antennas, and bounds on each one in boxes."""

    positions_m: Floats
    groups: Ints | None  # of those with one number, only the largest counts
    sharing: Sharing | None

    def __len__(self) -> int: ...

    def bounds(self, source: Ints, boxes: Cuboids) -> FieldBounds:
        """Return bounds on the level of each given antenna in the box at the same index."""


@dataclass(frozen=True)
class Boxes:
    """The boxes of a search. Each is a range of heights over one square cell of one job's surface.

    Antennas whose share hardly varies within a box are not evaluated again in its parts: `rest_low` and `rest_high`
    carry their sum, and `active` marks the others.
    """

    job: Ints
    cell: Ints
    x_m: Floats
    y_m: Floats
    size_m: Floats
    bottom_m: Floats
    top_m: Floats
    level: Ints
    rest_low: Floats
    rest_high: Floats
    active: Bools

    def __len__(self) -> int:
        return len(self.job)

    def take(self, index: Ints | Bools) -> "Boxes":
        """Return the boxes that some indices or a mask select."""
        index = np.flatnonzero(index) if index.dtype == bool else index
        return Boxes(*(column.take(index, axis=0) for column in vars(self).values()))

    @staticmethod
    def join(parts: Sequence["Boxes"]) -> "Boxes":
        """Return several batches of boxes as one."""
        if len(parts) == 1:
            return parts[0]
        return Boxes(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    def quartered(self) -> "Boxes":
        """Return each box cut into four in plan."""
        parts = self.take(np.repeat(np.arange(len(self)), 4))
        quarter, step_m = np.tile(np.arange(4), len(self)), parts.size_m / 4
        return replace(
            parts,
            cell=parts.cell * 4 + quarter,
            x_m=parts.x_m + step_m * (2 * (quarter & 1) - 1),
            y_m=parts.y_m + step_m * ((quarter & 2) - 1),
            size_m=parts.size_m / 2,
        )

    def hastened(self) -> "Boxes":
        """Return the boxes quartered in advance while they are few. A pass takes as long for a few as for hundreds."""
        boxes = self
        while boxes._are_few and boxes.size_m.min() > _SMALL_M:
            boxes = boxes.quartered()
        return boxes

    def hastened_in_height(self) -> "Boxes":
        """Return the boxes with the tall ones halved in advance, for the same reason as in `hastened`."""
        boxes = self
        while boxes._are_few and (is_tall := boxes.top_m - boxes.bottom_m > boxes.size_m).any():
            boxes = Boxes.join([boxes.take(~is_tall), boxes.take(is_tall).halved()])
        return boxes

    @property
    def _are_few(self) -> bool:
        return 0 < max(int(np.count_nonzero(self.active)), len(self)) <= _FEW_PAIRS

    def halved(self) -> "Boxes":
        """Return each box cut into a lower and an upper half."""
        parts = self.take(np.repeat(np.arange(len(self)), 2))
        parts.top_m[::2] = parts.bottom_m[1::2] = (self.bottom_m + self.top_m) / 2
        return parts


class Bounds(NamedTuple):
    """Bounds on the summed share of the limit in each box."""

    most: Floats
    most_on_a_face: Floats
    least_on_faces: Floats  # bottom, top: reached above every point of the cell, or above its centre if so asked
    slack_m: Floats  # bottom, top: how far the face may be from heights that are examined
    range_m: Floats


class Sampler:
    """Bounds the summed field for a search. A *job* is one surface under one choice of antennas, by default all.

    If there are other sources, it bounds the value that rf/sharing.py defines. That value shows which limits the
    station is responsible for exceeding, but is not a true level. With a `limit_level`, it is the true level wherever
    the station is responsible for exceeding that limit.
    """

    def __init__(
        self,
        field: BoundedField,
        surfaces: Surfaces,
        surface: Ints | None = None,
        antennas: Bools | None = None,
        limit_level: float | None = None,
    ) -> None:
        self.field, self.surfaces = field, surfaces
        self._sharing, self._limit_level = field.sharing, limit_level
        self.surface = np.arange(len(surfaces)) if surface is None else surface
        self._antennas = antennas
        # Where each job has one antenna, that antenna.
        self._source: Ints | None = 0 * self.surface if len(field) == 1 else None
        self._work_left = caps.ENGINE_WORK + caps.ENGINE_WORK_PER_ANTENNA * len(field)

    def __len__(self) -> int:
        return len(self.surface)

    @property
    def exhausted(self) -> bool:
        """Whether the search has used up its allowance of work."""
        return self._work_left < 0

    def _all_of(self, job: Ints) -> Bools:
        return np.ones((len(job), len(self.field)), bool) if self._antennas is None else self._antennas[job]

    def roots(self) -> Boxes:
        """Return one box around the surface of each job, from which a search starts."""
        job = np.flatnonzero(~shapely.is_empty(self.surfaces.regions)[self.surface])
        corners = shapely.bounds(self.surfaces.regions)[self.surface[job]] / UNIT_M
        low = np.floor(corners[:, :2])
        size = 2 ** np.ceil(np.log2(np.maximum((corners[:, 2:] - low).max(axis=1, initial=0), 2)))
        x_m, y_m = (low + size[:, None] / 2).T * UNIT_M
        zero, far = np.zeros(len(job)), np.full(len(job), np.inf)
        return Boxes(job, job, x_m, y_m, size * UNIT_M, -far, far, 0 * job, zero, zero, self._all_of(job))

    def touch(self, boxes: Boxes) -> tuple[Bools, Bools]:
        """Return whether the centre of each box is on its surface, and whether any part of the box may be."""
        return self.surfaces.touch(self.surface[boxes.job], boxes.x_m, boxes.y_m, boxes.size_m / 2)

    def bound(self, boxes: Boxes, thresholds: Floats, at_centre: Bools, by_value: bool = False) -> tuple[Boxes, Bounds]:
        """Return the boxes trimmed to the heights of their surfaces, and the bounds on the field in them.

        The bounds close in far enough to tell `thresholds` apart, or with `by_value` on the value itself. Where
        `at_centre`, the lower bounds are of the faces' centres alone, which makes them nearly exact.
        """
        checkpoint()
        surface, half_m = self.surface[boxes.job], boxes.size_m / 2
        floor_m, ceiling_m = self.surfaces.heights_m(surface, boxes.x_m, boxes.y_m, half_m)
        faces_m = np.array([np.maximum(boxes.bottom_m, floor_m[0]), np.minimum(boxes.top_m, ceiling_m[1])])
        real = faces_m[0] <= faces_m[1]
        faces_m[1] = np.maximum(faces_m[0], faces_m[1])
        slack_m = np.maximum(np.maximum(floor_m[1] - faces_m, faces_m - ceiling_m[0]), 0)
        shapes = Cuboids(boxes.x_m, boxes.y_m, half_m, faces_m, slack_m, at_centre, self.surfaces.room[surface])
        gain = self.surfaces.gain[surface] * real
        ambient = self._sharing.ambient * self.surfaces.ambient_gain[surface] * real if self._sharing else 0.0
        boxes = replace(boxes, bottom_m=faces_m[0], top_m=faces_m[1])
        if self._source is not None:
            self._work_left -= len(boxes)
            total = self.field.bounds(self._source[boxes.job], shapes)
            total.scale(gain)
        else:
            boxes, total = self._summed(boxes, shapes, gain, ambient, thresholds, by_value)
        if self._sharing and len(boxes):
            total = self._answered_for(self._all_of(boxes.job) & self._sharing.is_own, shapes, gain, ambient, total)
        return boxes, Bounds(total.most, total.most_on_faces.max(axis=0), total.least_on_faces, slack_m, total.range_m)

    def _answered_for(
        self, is_own: Bools, shapes: Cuboids, gain: Floats, ambient: Floats | float, total: FieldBounds
    ) -> FieldBounds:
        """Return the bounds on what the station answers for. `is_own` marks its antennas, with a row for each box."""
        own_sum, own_largest = self._of_the_station(is_own, shapes, gain) if len(self.field) > 1 else (total, total)

        def answered(summed: Floats, of_the_station: Floats, largest: Floats) -> Floats:
            if self._limit_level is None:
                return answerable(summed + ambient, of_the_station, largest)
            return level_answered_for(summed + ambient, of_the_station, largest, self._limit_level)

        return FieldBounds._make([*map(answered, total[:-1], own_sum[:-1], own_largest[:-1]), total.range_m])

    def _of_the_station(self, is_own: Bools, shapes: Cuboids, gain: Floats) -> tuple[FieldBounds, FieldBounds]:
        """Return the bounds on the sum of the station's antennas in each box, and on the largest of them."""
        box: Ints
        box, source = np.nonzero(is_own)
        per_antenna = self.field.bounds(source, shapes.take(box))
        per_antenna.scale(gain[box])
        if self.field.groups is not None:
            per_antenna, box, _ = self._by_group(per_antenna, box, self.field.groups[source])
        zero, starts = np.zeros(len(is_own)), np.flatnonzero(np.diff(box, prepend=-1))
        return per_antenna.summed(box, zero, zero), per_antenna.largest(np.arange(len(box)), starts)

    def _by_group(self, per_antenna: FieldBounds, box: Ints, group: Ints) -> tuple[FieldBounds, Ints, Ints]:
        """Return one term for each exclusive group in each box, the box of each term, and the term of each antenna."""
        keys = box * len(self.field) + group
        order = np.argsort(keys, kind="stable")
        is_first = np.diff(keys[order], prepend=-1) != 0
        term = np.empty(len(box), int)
        term[order] = np.cumsum(is_first) - 1
        return per_antenna.largest(order, np.flatnonzero(is_first)), box[order[is_first]], term

    def _summed(
        self, boxes: Boxes, shapes: Cuboids, gain: Floats, ambient: Floats | float, thresholds: Floats, by_value: bool
    ) -> tuple[Boxes, FieldBounds]:
        doubt = boxes.rest_high - boxes.rest_low
        boxes = replace(
            boxes, active=boxes.active.copy(), rest_low=boxes.rest_low.copy(), rest_high=boxes.rest_high.copy()
        )
        total = self._add_up(boxes, np.arange(len(boxes)), shapes, gain)
        most, least = total.most + ambient, total.least_on_faces.max(axis=0) + ambient
        level, least_level, sure_level = np.searchsorted(thresholds, [most, least, most - doubt], "right")
        # Where the carried sum has become what blurs the answer, evaluate every antenna afresh.
        unclear = (level != least_level) | (by_value & (level > 0) & (doubt > 0.002 * most))
        is_small = boxes.size_m <= 8 * UNIT_M * np.maximum(1, total.range_m / 100)
        stale = np.flatnonzero((unclear & (doubt > 0.4 * (most - least))) | (is_small & (level != sure_level)))
        if len(stale):
            boxes.active[stale], boxes.rest_low[stale], boxes.rest_high[stale] = self._all_of(boxes.job[stale]), 0, 0
            total.put(stale, self._add_up(boxes, stale, shapes, gain))
        total.scale(gain > 0)
        return boxes, total

    def _add_up(self, boxes: Boxes, which: Ints, shapes: Cuboids, gain: Floats) -> FieldBounds:
        """Sum the bounds of the active antennas, and move the steadiest of them into the boxes' rest."""
        totals = []
        step = max(1, len(which) * _PAIRS // max(int(np.count_nonzero(boxes.active)), 1))
        for start in range(0, len(which), step):
            part = which[start : start + step]
            box, source = np.divmod(np.flatnonzero(boxes.active[part]), len(self.field))
            self._work_left -= len(box)
            per_antenna = self.field.bounds(source, shapes.take(part[box]))
            per_antenna.scale(gain[part[box]])
            pair_box = box
            term: Ints = np.arange(len(box))
            if self.field.groups is not None and len(box):
                # An exclusive group is one term of the sum, and is carried whole or not at all.
                per_antenna, box, term = self._by_group(per_antenna, box, self.field.groups[source])
            rest_low, rest_high = boxes.rest_low[part], boxes.rest_high[part]
            totals.append(total := per_antenna.summed(box, rest_low, rest_high))
            allowed = 0.08 * np.minimum(total.most - total.least_on_faces.max(axis=0), 1) - (rest_high - rest_low)
            allowed_each = allowed / np.maximum(np.bincount(box, minlength=len(part)), 1)
            is_steady = per_antenna.most - per_antenna.least < allowed_each[box]
            steady, resting = np.flatnonzero(is_steady), np.flatnonzero(is_steady[term])
            boxes.active[part[pair_box[resting]], source[resting]] = False
            boxes.rest_low[part] += np.bincount(box[steady], per_antenna.least[steady], len(part))
            boxes.rest_high[part] += np.bincount(box[steady], per_antenna.most[steady], len(part))
        return FieldBounds.joined(totals)


class EachAlone(Sampler):
    """A sampler in which each job is one surface under the single antenna that `source` names for it."""

    def __init__(self, field: BoundedField, surfaces: Surfaces, surface: Ints, source: Ints) -> None:
        super().__init__(field, surfaces, surface)
        self._source, self._sharing = source, None

    def _all_of(self, job: Ints) -> Bools:
        return np.ones((len(job), 1), bool)
