"""Finds roofs and trees in a terrain raster, whatever it is called.

Steep ground is not enough: a cliff falls one way and a ridge two, but a roof or a tree falls on every side.
"""

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.inputs.raster.terrain import Terrain
from radhaz_geo.inputs.raster.voids import patches_of
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Site
from radhaz_geo.zones.ground import Raster, cubic_terms

_AROUND_M = 250.0
_AT_DISH_M = 40.0
_WIDEST_M = 150.0
_LEAST_WALL_M = 2.5
# Steeper than loose earth will stand.
_WALL_SLOPE = 0.8
_PEAK_SHARE = 0.025
_RAISED_SHARE = 0.04
_MOST_BUILDINGS = 300


def cells_at(raster: Raster, points_m: Floats) -> tuple[Floats, Floats]:
    """The row and column of each point, or of the edge nearest to it."""
    nodes = raster.to_grid @ cubic_terms(*np.clip(points_m, -raster.extent_m, raster.extent_m).T)
    # A point midway between two cells must go the same way, whichever part of the file was read.
    column, row = np.clip(np.floor(nodes + 0.501), 0, np.array(raster.heights_m.shape)[::-1, None] - 1).astype(int)
    return row, column


def patch(terrain: Terrain, raster: Raster, foot_m: Floats, half_m: float) -> tuple[Floats, float, tuple[int, int]]:
    """The heights around a point, NaN in voids and at least 1.5 m apart; their spacing; and the point's cell."""
    stride = int(np.ceil(1.5 / terrain.cell_m))
    steps = int(np.ceil(half_m / terrain.cell_m / stride))
    row, column = (int(index[0]) for index in cells_at(raster, foot_m[None]))
    up, left = min(steps, row // stride), min(steps, column // stride)
    window = np.s_[
        row - up * stride : row + steps * stride + 1 : stride,
        column - left * stride : column + steps * stride + 1 : stride,
    ]
    return np.where(terrain.void[window], np.nan, raster.heights_m[window]), stride * terrain.cell_m, (up, left)


def raised_things(terrain: Terrain, raster: Raster, foot_m: Floats) -> str | None:
    """In words, what stands in the terrain around a dish."""
    heights_m, step_m, (row, column) = patch(terrain, raster, foot_m, _AROUND_M)
    near = max(1, round(_AT_DISH_M / step_m))
    beside = np.s_[max(row - near, 0) : row + near + 1, max(column - near, 0) : column + near + 1]
    for lag in {max(1, round(run_m / step_m)) for run_m in (4, 10)}:
        raised = np.ones(heights_m.shape, bool)
        for turns in range(4):
            raised &= np.rot90(_above_a_wall(np.rot90(heights_m, turns), lag, step_m), -turns)
        if raised[row, column]:
            return "a dish stands on a block with walls on every side"
        # Pieces a few metres apart are one thing. Real bare-earth models have a rock or a missed roof here and there.
        things = shapely.get_parts(shapely.union_all(shapely.buffer(patches_of(raised), 5 / step_m)))
        close = shapely.dwithin(things, shapely.Point(column, row), 2 * _AT_DISH_M / step_m)
        if len(things) >= 4 or close.sum() >= 2 or raised.mean() > _RAISED_SHARE:
            return "blocks with walls on every side stand in it near the site"
    for lag in {max(1, round(run_m / step_m)) for run_m in (3, 6, 12)}:
        peaks = _peaks(heights_m, lag, step_m)[beside]
        if peaks.sum() >= 3 and peaks.mean() > _PEAK_SHARE:
            return "it is as rough as tree tops around a dish"
    return None


def is_like_shading(terrain: Terrain, raster: Raster, foot_m: Floats) -> bool:
    """Heights differ ever more with distance. Shades, slopes and aspects differ nearly as much from cell to cell."""
    values, step_m, _ = patch(terrain, raster, foot_m, max(_AROUND_M, 30 * terrain.cell_m))
    if min(values.shape) < 20 or step_m > 35 or np.nanmin(values, initial=0) < -1 or np.nanmax(values, initial=0) > 360:
        return False
    near, far = (np.nansum(np.abs(values[lag:] - values[:-lag])) / values[lag:].size for lag in (1, 8))
    return bool(near > max(0.5, step_m / 15) and far < 3 * near)


def _above_a_wall(heights_m: Floats, lag: int, step_m: float) -> Bools:
    """Cells from which, going along the row, a wall soon drops to gentle ground that is well below them."""
    columns = heights_m.shape[1]
    padded = np.pad(heights_m, ((0, 0), (0, 2 * lag + 1)), constant_values=np.nan)
    foot_m, beyond_m = padded[:, lag : lag + columns + 1], padded[:, 2 * lag :]
    drop_m = padded[:, : columns + 1] - foot_m
    wall = (drop_m >= max(_LEAST_WALL_M, _WALL_SLOPE * lag * step_m)) & (foot_m - beyond_m < drop_m / 3)
    at = np.arange(columns + 1)
    next_wall = np.minimum.accumulate(np.where(wall, at, columns)[:, ::-1], axis=1)[:, ::-1][:, :-1]
    is_near = (next_wall - at[:-1]) * step_m <= _WIDEST_M
    return is_near & (heights_m - np.take_along_axis(foot_m, next_wall, axis=1) >= _LEAST_WALL_M)


def _peaks(heights_m: Floats, lag: int, step_m: float) -> Bools:
    """Cells well above the four that lie `lag` cells off."""
    padded = np.pad(heights_m, lag, constant_values=np.nan)
    inner, before, after = np.s_[lag:-lag], np.s_[: -2 * lag], np.s_[2 * lag :]
    around_m = np.max([padded[inner, before], padded[inner, after], padded[before, inner], padded[after, inner]], 0)
    return heights_m - around_m > max(1.0, 0.25 * lag * step_m)


def standing_roofs(terrain: Terrain, raster: Raster, site: Site) -> tuple[list[Building], int]:
    """Of the nearest buildings, those whose walls show in the terrain, and the number that could show."""
    large = np.flatnonzero(site.is_solid & (shapely.area(site.footprints) >= terrain.cell_m**2))
    bounds_m, band_m = site.buildings.bounds_m[large], max(terrain.cell_m, 2.5)
    away_m = np.hypot(*np.clip(0, bounds_m[:, :2], bounds_m[:, 2:]).T)
    nearest = large[np.argsort(away_m, kind="stable")[:_MOST_BUILDINGS]]
    rings = shapely.get_exterior_ring(shapely.buffer(shapely.convex_hull(site.footprints[nearest]), band_m))
    outside = shapely.line_interpolate_point(rings[:, None], np.arange(12) / 12, normalized=True)
    is_known = shapely.intersects(terrain.finely_known, outside[:, ::3]).all(axis=1)
    nearest, outside = nearest[is_known], outside[is_known]
    cores = shapely.buffer(footprints := site.footprints[nearest], -band_m)
    lines = shapely.shortest_line(
        np.where(shapely.is_empty(cores), shapely.point_on_surface(footprints), cores)[:, None], outside
    )
    cells = cells_at(raster, shapely.get_coordinates(lines))
    ends_m = np.where(terrain.void[cells], np.nan, raster.heights_m[cells]).reshape(-1, 12, 2)
    rise_m = ends_m[..., 0] - ends_m[..., 1]
    is_checked = np.isfinite(rise_m).sum(axis=1) >= 8
    is_lower = rise_m > np.maximum(_LEAST_WALL_M, 0.3 * shapely.length(lines))
    # On a slope or a terrace, at most half of the ground around is lower. A ridge goes on level at both ends.
    is_level = ~is_lower & np.isfinite(rise_m)
    stands = (is_lower.sum(axis=1) >= 9) & ~(is_level[:, :6] & is_level[:, 6:]).any(axis=1)
    return [site.buildings[index] for index in nearest[stands].tolist()], int(is_checked.sum())
