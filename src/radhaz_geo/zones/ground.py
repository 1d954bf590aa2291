"""The height of the ground in the site's frame. It is 0 at the origin, and allows for the earth's curvature."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from radhaz_geo.basics.arrays import Floats, Ints

EFFECTIVE_EARTH_RADIUS_M = 4 / 3 * 6_371_000.0
_Number = TypeVar("_Number", float, Floats)


def fall_m(x_m: _Number, y_m: _Number) -> _Number:
    """Return how far the curvature of the earth takes level ground below the plane of the frame."""
    return (x_m * x_m + y_m * y_m) / (2 * EFFECTIVE_EARTH_RADIUS_M)


def cubic_terms(x_m: Floats, y_m: Floats) -> Floats:
    """Return the terms of the polynomial that converts site metres to the columns and rows of a raster."""
    x, y = x_m / 1000, y_m / 1000
    xx, yy = x * x, y * y
    return np.array([np.ones_like(x), x, y, xx, x * y, yy, xx * x, xx * y, x * yy, yy * y])


def _halved(grid: Floats, pick: np.ufunc) -> Floats:
    for _ in range(2):
        pairs = grid[::2].copy()
        pick(pairs[: len(grid) // 2], grid[1::2], out=pairs[: len(grid) // 2])
        grid = pairs.T
    return grid


@dataclass(frozen=True, eq=False)
class Raster:
    """Terrain heights on the file's own grid, without voids. Resampling them would move the surface.

    `to_grid` (2 × 10) multiplies `cubic_terms` into a column and a row, which are whole numbers at the centres of
    cells. Beyond the edge of the grid, the ground continues level.
    """

    heights_m: Floats
    to_grid: Floats
    extent_m: float

    @cached_property
    def _pyramid(self) -> list[tuple[Floats, Floats]]:
        levels = [(self.heights_m, self.heights_m)]
        while max(levels[-1][0].shape) > 1:
            levels.append((_halved(levels[-1][0], np.minimum), _halved(levels[-1][1], np.maximum)))
        return levels

    @cached_property
    def _cells_per_m(self) -> Floats:
        """The most that a square of half width 1 m spans in columns and rows from its centre."""
        x, y = np.mgrid[-1:2, -1:2].reshape(2, -1) * self.extent_m
        here = self._grid(x, y)
        return 1.002 * (np.abs(self._grid(x + 1, y) - here) + np.abs(self._grid(x, y + 1) - here)).max(axis=1)

    def _grid(self, x_m: Floats, y_m: Floats) -> Floats:
        # The fit holds only within the extent, which takes in all that was read.
        terms = cubic_terms(np.clip(x_m, -self.extent_m, self.extent_m), np.clip(y_m, -self.extent_m, self.extent_m))
        return np.einsum("ij,jk->ik", self.to_grid, terms)

    def _clip(self, grid: Floats) -> Floats:
        rows, columns = self.heights_m.shape
        return np.clip(grid, 0, np.array([[columns - 1], [rows - 1]]))

    def bilinear(self, grid: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the interpolated height, and the steepest change per column and per row within its cell."""
        rows, columns = self.heights_m.shape
        column, row = self._clip(grid)
        c, r = np.minimum(column.astype(int), columns - 2), np.minimum(row.astype(int), rows - 2)
        flat, at = self.heights_m.ravel(), r * columns + c
        z00, z01, z10, z11 = (flat.take(at + step).astype(float) for step in (0, 1, columns, columns + 1))
        first, second = z00 + (z01 - z00) * (column - c), z10 + (z11 - z10) * (column - c)
        per_column = np.maximum(np.abs(z01 - z00), np.abs(z11 - z10))
        return first + (second - first) * (row - r), per_column, np.maximum(np.abs(z10 - z00), np.abs(z11 - z01))

    def _node_range(self, first: Ints, last: Ints) -> tuple[Floats, Floats]:
        """Return the lowest and the highest node in blocks of the grid, from the pyramid of coarser grids."""
        level = np.maximum(np.ceil(np.log2(np.maximum((last - first).max(axis=0), 1))).astype(int) - 1, 0)
        low, high = np.empty((2, len(level)))
        for k in np.unique(level):
            at = np.flatnonzero(level == k)
            a, b = first[:, at] >> k, last[:, at] >> k
            columns, rows = np.array([a, (a + b) // 2, b]).transpose(1, 0, 2)
            lows, highs = self._pyramid[k]
            low[at] = lows[rows[:, None], columns].min(axis=(0, 1))
            high[at] = highs[rows[:, None], columns].max(axis=(0, 1))
        return low, high

    def height_m(self, x_m: Floats, y_m: Floats) -> Floats:
        """Return the file's height at points in site metres."""
        return self.bilinear(self._grid(x_m, y_m))[0]

    def range_m(self, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Floats, Floats]:
        """Return a lower and an upper bound on the file's height in each square."""
        grid, span = self._grid(x_m, y_m), self._cells_per_m[:, None] * half_m
        height_m, per_column, per_row = self.bilinear(grid)
        change_m = per_column * span[0] + per_row * span[1]
        low_m, high_m = height_m - change_m, height_m + change_m
        first, last = np.floor(self._clip(grid - span)).astype(int), np.ceil(self._clip(grid + span)).astype(int)
        wide = np.flatnonzero((last - first).max(axis=0) > 1)
        if len(wide):
            least_m, most_m = self._node_range(first[:, wide], last[:, wide])
            change_m = (most_m - least_m) * span[:, wide].sum(axis=0)
            low_m[wide] = np.maximum(least_m, height_m[wide] - change_m)
            high_m[wide] = np.minimum(most_m, height_m[wide] + change_m)
        return low_m, high_m


@dataclass(frozen=True, eq=False)
class Ground:
    """The ground of a site. Without a raster it is level, apart from the curvature of the earth."""

    raster: Raster | None = None

    @cached_property
    def origin_m(self) -> float:
        """The height that the terrain file gives at the origin of the site."""
        return float(self.raster.height_m(np.zeros(1), np.zeros(1))[0]) if self.raster else 0.0

    def heights_m(self, x_m: Floats, y_m: Floats) -> Floats:
        """Return the height of the ground at many points."""
        return (self.raster.height_m(x_m, y_m) - self.origin_m if self.raster else 0.0) - fall_m(x_m, y_m)

    def height_m(self, x_m: float, y_m: float) -> float:
        """Return the height of the ground at one point."""
        return float(self.heights_m(np.array([x_m], dtype=float), np.array([y_m], dtype=float))[0])

    def range_m(self, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Floats, Floats]:
        """Return a lower and an upper bound on the height of the ground in each square."""
        x, y = np.abs(x_m), np.abs(y_m)
        low_m = -(np.square(x + half_m) + np.square(y + half_m)) / (2 * EFFECTIVE_EARTH_RADIUS_M)
        nearest_squared = np.square(np.maximum(x - half_m, 0)) + np.square(np.maximum(y - half_m, 0))
        high_m = -nearest_squared / (2 * EFFECTIVE_EARTH_RADIUS_M)
        if self.raster is None:
            return low_m, high_m
        least_m, most_m = self.raster.range_m(x_m, y_m, half_m)
        return low_m + least_m - self.origin_m, high_m + most_m - self.origin_m
