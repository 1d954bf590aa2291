"""Lays fine tiles and coarse ones out on grids of their own, so that a long beam needs few cells."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.inputs.raster.opening import OpenRaster
from radhaz_geo.zones.ground import Raster

# Up to this, all tiles share the grid of the finest.
_ONE_GRID_CELLS = 1_000_000
_COARSER = 1.9

Bounds = tuple[float, float, float, float]


class Grid(NamedTuple):
    """Part of the first tile's grid, which the others fill. It holds within `bounds_m`, and the next one outside."""

    tiles: list[OpenRaster]
    first: Floats
    last: Floats
    bounds_m: Bounds = (-np.inf, -np.inf, np.inf, np.inf)

    @property
    def cells(self) -> int:
        return int(np.prod(self.last - self.first))


@dataclass(frozen=True, eq=False)
class Nested(Raster):
    """A coarse raster that gives way to `near` within `bounds_m`."""

    near: Raster
    bounds_m: Bounds

    def _within(self, x_m: Floats, y_m: Floats, margin_m: Floats | float) -> Bools:
        west, south, east, north = self.bounds_m
        return (np.minimum(x_m - west, east - x_m) >= margin_m) & (np.minimum(y_m - south, north - y_m) >= margin_m)

    def height_m(self, x_m: Floats, y_m: Floats) -> Floats:
        heights_m, near = np.empty(len(x_m)), self._within(x_m, y_m, 0.0)
        heights_m[near] = self.near.height_m(x_m[near], y_m[near])
        heights_m[~near] = super().height_m(x_m[~near], y_m[~near])
        return heights_m

    def range_m(self, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Floats, Floats]:
        half_m = np.broadcast_to(half_m, x_m.shape)
        low_m, high_m = np.full(len(x_m), np.inf), np.full(len(x_m), -np.inf)
        near, far = self._within(x_m, y_m, -half_m), ~self._within(x_m, y_m, half_m)
        for at, range_m in ((near, self.near.range_m), (far, super().range_m)):
            if at.any():
                least_m, most_m = range_m(x_m[at], y_m[at], half_m[at])
                low_m[at], high_m[at] = np.minimum(low_m[at], least_m), np.maximum(high_m[at], most_m)
        return low_m, high_m


def lay_out(tiles: list[OpenRaster], area_m: Geometry, inner: Geometry | None = None) -> list[Grid]:
    """From the finest outwards. Each holds all of the one before, whose box is `inner`."""
    whole = Grid(tiles, *_extent(tiles, area_m))
    coarse = [tile for tile in tiles if tile.cell_m > _COARSER * tiles[0].cell_m and tile.window(area_m)]
    fine = [tile for tile in tiles if tile.cell_m <= _COARSER * tiles[0].cell_m and tile.window(area_m)]
    if not coarse or not fine or whole.cells <= _ONE_GRID_CELLS:
        return [whole]
    spanned = shapely.multipoints(np.vstack([_corners_m(tile) for tile in fine])).envelope & area_m.envelope
    # The seam then lies in the coarse tiles, where both grids agree.
    box = shapely.union_all([spanned.buffer(2 * coarse[0].cell_m), inner]).envelope
    near = Grid(tiles, *_extent(tiles, box), box.bounds)
    return [near, *lay_out(coarse, area_m, box)] if 2 * near.cells < whole.cells else [whole]


def _corners_m(tile: OpenRaster) -> Floats:
    return tile.to_local(tile.size * np.array([[0, 0], [0, 1], [1, 0], [1, 1]]))


def _extent(tiles: list[OpenRaster], area_m: Geometry) -> tuple[Floats, Floats]:
    """The part of the first tile's grid, carried on past its edges, that is needed and that some tile covers."""
    main = tiles[0]
    first, last = main.span(area_m)
    corners = [np.zeros(2), main.size]
    for tile in tiles[1:]:
        if tile.window(area_m):
            corners += list(main.to_pixels(_corners_m(tile)))
    first = np.maximum(first, np.floor(np.min(corners, axis=0) + 0.01))
    return first, np.maximum(np.minimum(last, np.ceil(np.max(corners, axis=0) - 0.01)), first + 2)
