"""Surfaces and fields whose places are not known exactly. The searches take them as they take any other."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Bools, Floats, Ints, runs
from radhaz_geo.rf.cuboids import Cuboids, FieldBounds
from radhaz_geo.zones.boxes import BoundedField
from radhaz_geo.zones.ground import Ground
from radhaz_geo.zones.surfaces import Surface, Surfaces

# From the centres and half widths of squares: the least and the most that the ground may be higher by in each.
Rise = Callable[[Floats, Floats, Floats], tuple[Floats, Floats]]
# From antennas and their boxes: how much lower, and how much higher, each box may be as seen from its antenna.
Travel = Callable[[Ints, Cuboids], tuple[Floats, Floats]]

_SLAB_M = 1.0
_MOST_SLABS = 32
_SMALL_BOX_M = 0.13


class Slack(NamedTuple):
    """How much lower, higher or to any side a surface may be, as seen from antennas that are moved east and north."""

    below_m: float = 0.0
    above_m: float = 0.0
    aside_m: float = 0.0
    east_m: float = 0.0
    north_m: float = 0.0
    follows_rise: bool = False


class LooseSurfaces(Surfaces):
    """Each surface takes in all the space that it could fill. That is exact for antennas which move together."""

    def __init__(
        self, ground: Ground, surfaces: Sequence[Surface], slacks: Sequence[Slack], rise: Rise | None = None
    ) -> None:
        super().__init__(ground, surfaces)
        columns = np.array(slacks, dtype=float).reshape(-1, len(Slack._fields)).T
        self._below_m, self._above_m, self._aside_m, self._east_m, self._north_m, self._follows_rise = columns
        self._rise, self._drawn = rise, self.regions
        self._is_moved = bool(columns[2:5].any())
        if self._is_moved:
            shift_m = np.column_stack([self._east_m, self._north_m] * 2)
            bounds_m = shapely.bounds(self._drawn) - shift_m + self._aside_m[:, None] * [-1, -1, 1, 1]
            self.regions = shapely.box(*bounds_m.T)

    def heights_m(self, surface: Ints, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Floats, Floats]:
        x_m, y_m, aside_m = x_m + self._east_m[surface], y_m + self._north_m[surface], self._aside_m[surface]
        floor_m, ceiling_m = super().heights_m(surface, x_m, y_m, half_m + aside_m)
        if self._is_moved:
            # The centre of a square has all the heights that lie within its slack to the side.
            centre_floor_m, centre_ceiling_m = super().heights_m(surface, x_m, y_m, aside_m)
            floor_m[1] = np.where(aside_m > 0, centre_floor_m[0], floor_m[1])
            ceiling_m[0] = np.where(aside_m > 0, centre_ceiling_m[1], ceiling_m[0])
        if self._rise:
            ceiling_m = ceiling_m + self._follows_rise[surface] * np.array(self._rise(x_m, y_m, half_m))
        return floor_m - self._below_m[surface], ceiling_m + self._above_m[surface]

    def touch(self, surface: Ints, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Bools, Bools]:
        if not self._is_moved:
            return super().touch(surface, x_m, y_m, half_m)
        regions, aside_m = self._drawn[surface], self._aside_m[surface]
        centres = shapely.points(x_m + self._east_m[surface], y_m + self._north_m[surface])
        touching = shapely.dwithin(regions, centres, aside_m + 1.4143 * half_m)
        centred = touching.copy()
        centred[touching] = shapely.dwithin(regions[touching], centres[touching], aside_m[touching])
        return centred, touching


class LooseField:
    """The field of antennas that may each be higher or lower on their own. At every point each counts at its worst.

    That errs on the safe side, since no antenna can be at its worst for all points at once.
    """

    def __init__(self, field: BoundedField, travel: Travel) -> None:
        self._field, self._travel = field, travel
        self.positions_m, self.groups = field.positions_m, field.groups

    def __len__(self) -> int:
        return len(self._field)

    def bounds(self, source: Ints, boxes: Cuboids) -> FieldBounds:
        found = self._field.bounds(source, boxes)
        below_m, above_m = self._travel(source, boxes)
        loose = np.flatnonzero(below_m + above_m > 0)
        if not len(loose):
            return found
        own = boxes.take(loose)
        bottom_m, top_m = own.faces_m[0] - below_m[loose], own.faces_m[1] + above_m[loose]
        # A tall box has a poor bound, so each is cut into slabs.
        counts = (
            np.ceil((top_m - bottom_m) / np.maximum(2 * own.half_width_m, _SLAB_M)).clip(1, _MOST_SLABS).astype(int)
        )
        box, slab = runs(counts)
        shares, starts = (slab + np.array([[0], [1]])) / counts[box], np.flatnonzero(slab == 0)
        faces_m = bottom_m[box] + shares * (top_m - bottom_m)[box]
        slabs = Cuboids.upright(own.x_m[box], own.y_m[box], own.half_width_m[box], faces_m)
        found.most[loose] = np.maximum.reduceat(self._field.bounds(source[loose][box], slabs).most, starts)
        # In a small box the upper bound stands for the value, which lets a search end.
        small = loose[(own.half_width_m <= _SMALL_BOX_M / 2) & (own.faces_m[1] - own.faces_m[0] <= _SMALL_BOX_M)]
        found.least_on_faces[:, small] = found.most_on_faces[:, small] = found.most[small]
        return found
