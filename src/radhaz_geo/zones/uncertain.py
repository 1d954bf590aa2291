"""Surfaces and fields whose positions are not known exactly. The searches take them as they take any other.

docs/derivation.md explains why a search of these answers for every position at once.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Bools, Floats, Ints, runs
from radhaz_geo.rf.cuboids import Cuboids, FieldBounds
from radhaz_geo.zones.boxes import BoundedField
from radhaz_geo.zones.ground import Ground
from radhaz_geo.zones.surfaces import Surface, Surfaces

# Takes the centres and half widths of squares, and the lowest and highest ground in each. Returns how far that ground
# may fall and how far it may rise, each with one row for the least within the square and one for the greatest.
GroundError = Callable[[Floats, Floats, Floats, tuple[Floats, Floats]], tuple[Floats, Floats]]
# Takes antennas and their boxes. Returns how much lower and how much higher each box may be, against its antenna.
HeightUncertainty = Callable[[Ints, Cuboids], tuple[Floats, Floats]]

# A square's corner is this many half widths from its centre, rounded up.
TO_CORNER = 1.4143
_SLAB_M = 1.0
_MOST_SLABS = 32
_SMALL_BOX_M = 0.13


class PositionTolerance(NamedTuple):
    """How much lower, higher or to any side a surface may be, seen from antennas that are moved east and north."""

    below_m: float = 0.0
    above_m: float = 0.0
    aside_m: float = 0.0
    east_m: float = 0.0
    north_m: float = 0.0

    @property
    def in_plan_m(self) -> float:
        """The farthest that it moves anything in plan."""
        return self.aside_m + float(np.hypot(self.east_m, self.north_m))


class UncertainSurfaces(Surfaces):
    """Surfaces that are each stretched to fill all the space that their tolerance lets them reach.

    A point of a stretched surface is a point of the real one at some position within the tolerance. So for antennas
    that move together, the limit is reached on it if and only if it is reached at one of those positions.
    """

    def __init__(
        self,
        ground: Ground,
        surfaces: Sequence[Surface],
        tolerances: Sequence[PositionTolerance],
        ground_error: GroundError | None = None,
    ) -> None:
        super().__init__(ground, surfaces)
        columns = np.array(tolerances, dtype=float).reshape(-1, len(PositionTolerance._fields)).T
        self._below_m, self._above_m, self._aside_m, self._east_m, self._north_m = columns
        self._ground_error, self._drawn_regions = ground_error, self.regions
        self._is_moved_in_plan = bool(columns[2:].any())
        if self._is_moved_in_plan:
            # The searches start from these boxes. `touch` holds them to the real outlines.
            shift_m = np.column_stack([self._east_m, self._north_m] * 2)
            bounds_m = shapely.bounds(self._drawn_regions) - shift_m + self._aside_m[:, None] * [-1, -1, 1, 1]
            self.regions = shapely.box(*bounds_m.T)

    def heights_m(self, surface: Ints, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Floats, Floats]:
        """Return the (lowest, highest) floor and the (lowest, highest) ceiling of the stretched surfaces in squares."""
        drawn_x_m, drawn_y_m = x_m + self._east_m[surface], y_m + self._north_m[surface]
        aside_m = self._aside_m[surface]
        floor_m, ceiling_m = super().heights_m(surface, drawn_x_m, drawn_y_m, half_m + aside_m)
        ground_m = floor_m[0], floor_m[1].copy()
        if self._is_moved_in_plan:
            # The centre of a square takes on every height that lies within its tolerance to the side.
            centre_floor_m, centre_ceiling_m = super().heights_m(surface, drawn_x_m, drawn_y_m, aside_m)
            floor_m[1] = np.where(aside_m > 0, centre_floor_m[0], floor_m[1])
            ceiling_m[0] = np.where(aside_m > 0, centre_ceiling_m[1], ceiling_m[0])
        if self._ground_error:
            fall_m, rise_m = self._ground_error(x_m, y_m, half_m, ground_m)
            floor_m, ceiling_m = floor_m - fall_m[::-1], ceiling_m + rise_m
        return floor_m - self._below_m[surface], ceiling_m + self._above_m[surface]

    def touch(self, surface: Ints, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Bools, Bools]:
        """Return whether each square's centre is on its stretched surface, and whether any of the square may be."""
        if not self._is_moved_in_plan:
            return super().touch(surface, x_m, y_m, half_m)
        regions, aside_m = self._drawn_regions[surface], self._aside_m[surface]
        centres = shapely.points(x_m + self._east_m[surface], y_m + self._north_m[surface])
        touching = shapely.dwithin(regions, centres, aside_m + TO_CORNER * half_m)
        centred = touching.copy()
        centred[touching] = shapely.dwithin(regions[touching], centres[touching], aside_m[touching])
        return centred, touching


class UncertainHeightField:
    """The field of antennas that may each be higher or lower independently. At every point each counts at its worst.

    The sum of the worst cases is never under the worst of the sums, so this errs on the safe side.
    """

    def __init__(self, field: BoundedField, uncertainty: HeightUncertainty) -> None:
        self._field, self._uncertainty = field, uncertainty
        self.positions_m, self.groups, self.sharing = field.positions_m, field.groups, field.sharing

    def __len__(self) -> int:
        return len(self._field)

    def bounds(self, source: Ints, boxes: Cuboids) -> FieldBounds:
        """Return the field's bounds, with each upper bound taken over all the heights that its box may have."""
        bounds = self._field.bounds(source, boxes)
        below_m, above_m = self._uncertainty(source, boxes)
        uncertain = np.flatnonzero(below_m + above_m > 0)
        if not len(uncertain):
            return bounds
        boxes = boxes.take(uncertain)
        bottom_m, top_m = boxes.faces_m[0] - below_m[uncertain], boxes.faces_m[1] + above_m[uncertain]
        # A tall box has a poor bound, so each is cut into slabs.
        slab_m = np.maximum(2 * boxes.half_width_m, _SLAB_M)
        counts = np.ceil((top_m - bottom_m) / slab_m).clip(1, _MOST_SLABS).astype(int)
        box, slab = runs(counts)
        faces_m = bottom_m[box] + (slab + np.array([[0], [1]])) / counts[box] * (top_m - bottom_m)[box]
        slabs = Cuboids.upright(boxes.x_m[box], boxes.y_m[box], boxes.half_width_m[box], faces_m)
        in_slabs = self._field.bounds(source[uncertain][box], slabs._replace(room=boxes.room[box])).most
        bounds.most[uncertain] = np.maximum.reduceat(in_slabs, np.flatnonzero(slab == 0))
        # Each end of the uncertainty is a height that the box may really have, and so gives a lower bound too.
        least_below_m, least_above_m = self._uncertainty(source[uncertain], boxes._replace(half_width_m=0 * boxes.x_m))
        for shift_m in (shift_m for shift_m in (-least_below_m, least_above_m) if shift_m.any()):
            least = self._field.bounds(
                source[uncertain], boxes._replace(faces_m=boxes.faces_m + shift_m)
            ).least_on_faces
            bounds.least_on_faces[:, uncertain] = np.maximum(bounds.least_on_faces[:, uncertain], least)
        np.maximum(bounds.most_on_faces, bounds.least_on_faces, out=bounds.most_on_faces)
        # In a small box the upper bound stands for the value, which lets a search end.
        is_small = (boxes.half_width_m <= _SMALL_BOX_M / 2) & (boxes.faces_m[1] - boxes.faces_m[0] <= _SMALL_BOX_M)
        small = uncertain[is_small]
        bounds.least_on_faces[:, small] = bounds.most_on_faces[:, small] = bounds.most[small]
        return bounds


class ThirdPartiesHeld:
    """The field for a `move` of the station's antennas, in which the antennas of third parties stay in place.

    A point of such a surface stands for any real point within the move, so each of those counts at its worst there.
    """

    def __init__(self, field: BoundedField, is_own: Bools, move: PositionTolerance) -> None:
        self._field, self._is_own, self._move = field, is_own, move
        self.positions_m, self.groups, self.sharing = field.positions_m, field.groups, field.sharing

    def __len__(self) -> int:
        return len(self._field)

    def _worst(self, source: Ints, boxes: Cuboids) -> Floats:
        half_width_m = boxes.half_width_m + self._move.in_plan_m
        faces_m = boxes.faces_m + np.array([[-self._move.above_m], [self._move.below_m]])
        return self._field.bounds(source, boxes._replace(half_width_m=half_width_m, faces_m=faces_m)).most

    def bounds(self, source: Ints, boxes: Cuboids) -> FieldBounds:
        """Return the field's bounds, with each third party taken at its worst over the whole move."""
        bounds = self._field.bounds(source, boxes)
        held = np.flatnonzero(~self._is_own[source])
        source, boxes = source[held], boxes.take(held)
        bounds.most[held] = bounds.most_on_faces[:, held] = self._worst(source, boxes)
        # The worst around the centre of a face stands for its value, which lets a search end.
        for face, face_m in enumerate(boxes.faces_m):
            centres = boxes._replace(half_width_m=0 * face_m, faces_m=np.array([face_m, face_m]))
            bounds.least_on_faces[face, held] = np.minimum(self._worst(source, centres), bounds.most[held])
        return bounds
