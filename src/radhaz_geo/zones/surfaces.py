"""The spaces in which the field is examined. Each is an area in plan, with a range of heights over it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Floats, Ints, Shapes
from radhaz_geo.rf.cuboids import OPEN_AIR
from radhaz_geo.zones.ground import Ground

_ROUNDING_M = 1e-9


class Surface(NamedTuple):
    """The space over a `region`, from `floor_m` to `ceiling_m` in the site's frame.

    Without a floor they start at the ground. Without a ceiling, or where the ground is above it, they end `clearance_m`
    above the ground. `gain` scales the field, for attenuation or to hold it against another limit.

    An interior has its building as its `room`. `shielding` is the part of its gain that is due to its walls, which
    doesn't lower the ambient level.
    """

    region: Geometry
    floor_m: float | None = None
    ceiling_m: float | None = None
    clearance_m: float = 0.0
    gain: float = 1.0
    shielding: float = 1.0
    room: int = OPEN_AIR


class Surfaces:
    """Many surfaces, held as arrays so that they can be searched together."""

    def __init__(self, ground: Ground, surfaces: Sequence[Surface]) -> None:
        self.ground = ground
        self.regions: Shapes = np.array([surface.region for surface in surfaces], dtype=object)
        numbers = np.array([surface[1:] for surface in surfaces], dtype=float).reshape(-1, len(Surface._fields) - 1)
        self._floor_m, self._ceiling_m, self._clearance_m, self.gain, shielding, room = numbers.T
        self.ambient_gain: Floats = self.gain / shielding
        self.room: Ints = room.astype(int)
        shapely.prepare(self.regions)

    def __len__(self) -> int:
        return len(self.regions)

    def heights_m(self, surface: Ints, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Floats, Floats]:
        """Return the (lowest, highest) floor and the (lowest, highest) ceiling within each square."""
        ground_m = np.array(self.ground.range_m(x_m, y_m, half_m))
        floor_m, ceiling_m = self._floor_m[surface], self._ceiling_m[surface]
        on_ground = np.isnan(floor_m)
        follows = on_ground & ~(ceiling_m >= ground_m)
        top_m = np.where(follows, ground_m + self._clearance_m[surface], ceiling_m)
        return np.where(on_ground, ground_m, floor_m), top_m

    def extents_m(self) -> tuple[Floats, Floats, Floats]:
        """Return each surface's bounds in plan, its lowest floor and its highest ceiling."""
        bounds_m = shapely.bounds(self.regions).reshape(-1, 4)
        (x_m, y_m), size_m = (bounds_m[:, :2] + bounds_m[:, 2:]).T / 2, bounds_m[:, 2:] - bounds_m[:, :2]
        floor_m, ceiling_m = self.heights_m(np.arange(len(self)), x_m, y_m, size_m.max(axis=1) / 2)
        return bounds_m, floor_m[0], ceiling_m[1]

    def touch(self, surface: Ints, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Bools, Bools]:
        """Return whether the centre of each square is in its region, and whether any part of the square may be."""
        regions = self.regions[surface]
        centred = shapely.intersects_xy(regions, x_m, y_m)
        touching, rest = centred.copy(), np.flatnonzero(~centred)
        x_m, y_m, half_m = x_m[rest], y_m[rest], half_m[rest] + _ROUNDING_M
        squares = shapely.box(x_m - half_m, y_m - half_m, x_m + half_m, y_m + half_m)
        touching[rest] = shapely.intersects(regions[rest], squares)
        return centred, touching
