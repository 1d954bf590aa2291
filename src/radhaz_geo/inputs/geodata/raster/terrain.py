"""Terrain from one raster or several tiles. Only the part under the beams is read."""

from contextlib import ExitStack, suppress
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import repaired
from radhaz_geo.inputs.files.paths import local_files
from radhaz_geo.inputs.geodata.crs import parse_crs
from radhaz_geo.inputs.geodata.raster.opening import Placed, gdal_offline, open_raster
from radhaz_geo.inputs.geodata.raster.voids import fill_voids
from radhaz_geo.inputs.geodata.surroundings import Surroundings, far_away
from radhaz_geo.inputs.sitefile.schema import TerrainTable
from radhaz_geo.inputs.values.quantities import length_unit_m
from radhaz_geo.zones.ground import Ground, Raster, cubic_terms

# Outside these, a value is an undeclared mark for no data.
_LOWEST_M, _HIGHEST_M = -450.0, 9000.0
_STRIP_CELLS = 2_000_000


class Terrain(NamedTuple):
    ground: Ground
    known: Geometry
    area: int


def read_terrain(table: TerrainTable, around: Surroundings, areas_m: list[Geometry]) -> Terrain:
    """Reads the first of `areas_m`, which get smaller, that fits the limit on cells, and says which."""
    if not table.file:
        raise InputError('file is missing. Add it, such as file = "dem.tif", or remove the table for flat ground.')
    paths = [path for written in table.file for path in local_files(written, around.folder)]
    with gdal_offline(), ExitStack() as stack:
        tiles = [stack.enter_context(open_raster(path, table.crs, around)) for path in paths]
        # The finest tile under the site sets the grid.
        tiles.sort(key=lambda tile: (tile.away_m, round(_cell_m(tile), 3)))
        main = tiles[0]
        if main.away_m > 0:
            raise InputError(f"{main.name}: {far_away(main.away_m, main.centre, main.way, around)}")
        for area, area_m in enumerate(areas_m):  # noqa: B007
            first, last = _extent(main, tiles, area_m)
            if np.prod(last - first) <= caps.TERRAIN_CELLS:
                break
        else:
            raise InputError(
                f"{main.name}: the ground under the beams takes {int(np.prod(last - first)):,} cells, over the limit "
                f"of {caps.TERRAIN_CELLS:,}. Use a coarser raster."
            )
        heights_m = np.full((last - first).astype(int)[::-1], np.nan, dtype=np.float32)
        for tile in tiles:
            _paste(tile, main, first, heights_m, _unit_m(tile, table, around))
        if np.isnan(heights_m).all():
            raise InputError(f"{main.name} has no heights near the site. Check the file, its crs and its unit.")
        # Zeros far below all other ground are an undeclared mark for no data.
        if (zeros := heights_m == 0).any() and 50 < np.nanmin(heights_m, where=~zeros, initial=np.inf) < np.inf:
            heights_m[zeros] = np.nan
            around.journal.warn(main.name, "cells of exactly 0, far below the others, are taken for voids.")
        gaps, filled = fill_voids(heights_m, _cell_m(main))
        if filled:
            around.journal.warn(
                main.name, f"{phrases.count(filled, 'cell')} in small voids filled from their neighbours."
            )
        whole = shapely.box(0, 0, *(last - first))
        known = shapely.segmentize(whole.difference(gaps), max(whole.length / 256, 1))
        known = repaired(shapely.transform(known, lambda pixels: main.to_local(pixels + first)))
        raster = Raster(heights_m, *_fit(main, first, last))
    ground = Ground(raster)
    level = f"the ground at the site is at {phrases.length(ground.origin_m)}"
    around.journal.read_as(main.name, f"cells of {phrases.figure(_cell_m(main), 2)} m; {level}.")
    return Terrain(ground, known, area)


def _cell_m(tile: Placed) -> float:
    corner = np.nan_to_num(np.clip(tile.to_pixels(np.zeros((1, 2))), 0, tile.size))
    origin, across, down = tile.to_local(corner + np.array([[0, 0], [1, 0], [0, 1]]))
    return float(np.sqrt(np.hypot(*(across - origin)) * np.hypot(*(down - origin))))


def _extent(main: Placed, tiles: list[Placed], area_m: Geometry) -> tuple[Floats, Floats]:
    """The part of the main tile's grid, carried on past its edges, that is needed and that some tile covers."""
    first, last = main.span(area_m)
    corners = [np.zeros(2), main.size]
    for tile in tiles[1:]:
        if tile.window(area_m):
            corners += list(main.to_pixels(tile.to_local(tile.size * np.array([[0, 0], [0, 1], [1, 0], [1, 1]]))))
    first = np.maximum(first, np.floor(np.min(corners, axis=0) + 0.01))
    return first, np.maximum(np.minimum(last, np.ceil(np.max(corners, axis=0) - 0.01)), first + 2)


def _unit_m(tile: Placed, table: TerrainTable, around: Surroundings) -> float:
    declared_m = 1.0 if tile.dataset.driver == "SRTMHGT" else None
    with suppress(InputError):
        declared_m = length_unit_m(tile.dataset.units[0] or "")
    if tile.dataset.count >= 3:
        raise InputError(f"{tile.name} has {tile.dataset.count} bands, like a picture. Give a raster of heights.")
    if table.unit and declared_m and abs(table.unit / declared_m - 1) > 1e-3:
        around.journal.warn(tile.name, f"unit is used, but the file says {tile.dataset.units[0] or 'metres'}.")
    if unit_m := table.unit or declared_m:
        return unit_m
    if "f" in parse_crs(tile.system).axis_info[0].unit_name.lower():
        raise InputError(f'{tile.name} is laid out in feet but states no unit of height. Add unit = "ft" or "m".')
    around.journal.warn("[terrain]", 'the unit of height is not stated, so metres are assumed. Add unit = "m" or "ft".')
    return 1.0


def _read_m(tile: Placed, first: Floats, last: Floats, unit_m: float) -> Floats:
    (left, top), (right, bottom) = first.astype(int).tolist(), last.astype(int).tolist()
    values = tile.dataset.read(1, window=((top, bottom), (left, right)), masked=True).astype(float).filled(np.nan)
    with np.errstate(over="ignore", invalid="ignore"):
        heights_m = (values * tile.dataset.scales[0] + tile.dataset.offsets[0]) * unit_m
    return np.where((heights_m > _LOWEST_M) & (heights_m < _HIGHEST_M) & (values > -998), heights_m, np.nan)


def _paste(tile: Placed, main: Placed, first: Floats, heights_m: Floats, unit_m: float) -> None:
    """Fill what is still empty from one tile, a strip at a time."""
    rows, columns = heights_m.shape
    probes = first + np.array([[0, 0], [columns, 0], [0, rows]])
    shift = np.zeros((3, 2)) if tile is main else tile.to_pixels(main.to_local(probes)) - probes
    aligned = np.abs(shift - np.round(shift[0])).max() < 0.01
    for top in range(0, rows, step := max(1, _STRIP_CELLS // columns)):
        strip = heights_m[top : top + step]
        origin = first + np.array([0, top])
        if aligned:
            origin += np.round(shift[0])
            start, end = np.maximum(origin, 0), np.minimum(origin + strip.shape[::-1], tile.size)
            if (end > start).all():
                (left, upper), (right, lower) = (start - origin).astype(int), (end - origin).astype(int)
                part = strip[upper:lower, left:right]
                np.copyto(part, _read_m(tile, start, end, unit_m), casting="same_kind", where=np.isnan(part))
            continue
        row, column = np.nonzero(np.isnan(strip))
        if not len(row):
            continue
        pixels = tile.to_pixels(main.to_local(origin + np.column_stack([column, row]) + 0.5))
        on = np.flatnonzero(((pixels >= 0) & (pixels <= tile.size)).all(axis=1))
        if len(on):
            start = np.clip(np.floor(pixels[on].min(axis=0)) - 1, 0, tile.size - 2)
            end = np.minimum(np.ceil(pixels[on].max(axis=0)) + 2, tile.size)
            if np.prod(end - start) > caps.TERRAIN_CELLS:
                raise InputError(f"{tile.name} is far finer than {main.name}. Give tiles of one resolution.")
            source = Raster(_read_m(tile, start, end, unit_m), np.zeros((2, 10)), 0)
            strip[row[on], column[on]] = source.bilinear((pixels[on] - 0.5 - start).T)[0]


def _fit(main: Placed, first: Floats, last: Floats) -> tuple[Floats, float]:
    """The polynomial from site metres to the grid's nodes, and the distance to which it is fitted."""
    extent_m = float(np.abs(main.to_local(np.array([first, last, [first[0], last[1]], [last[0], first[1]]]))).max())
    x_m, y_m = np.mgrid[-5:6, -5:6].reshape(2, -1) * extent_m / 5
    terms, nodes = cubic_terms(x_m, y_m).T, main.to_pixels(np.column_stack([x_m, y_m])) - first - 0.5
    scale = np.abs(terms).max(axis=0)
    if np.isfinite(nodes).all():
        to_grid = np.linalg.lstsq(terms / scale, nodes, rcond=None)[0].T / scale
        if np.abs(terms @ to_grid.T - nodes).max() * _cell_m(main) < max(0.02, extent_m * 1e-4):
            return to_grid, extent_m
    raise InputError(f"{main.name}: its grid is too distorted at this site. Save it in a local projection.")
