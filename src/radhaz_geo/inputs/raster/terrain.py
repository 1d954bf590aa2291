"""Terrain from one raster or several tiles. Of a large one, only the part under the beams is read."""

from contextlib import ExitStack
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import polygonal, repaired
from radhaz_geo.inputs.files.paths import local_files
from radhaz_geo.inputs.files.sidecar_files import companions
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.raster.bands import HeightBand, height_band, picture_doubt
from radhaz_geo.inputs.raster.nesting import Grid, Nested, lay_out
from radhaz_geo.inputs.raster.offline_gdal import gdal_offline
from radhaz_geo.inputs.raster.opening import OpenRaster, open_raster
from radhaz_geo.inputs.raster.voids import fill_voids, flats_behind_cliffs, outline, patches_of
from radhaz_geo.inputs.sitefile.schema import TerrainTable
from radhaz_geo.site.ranges import GAP_RISE_M, GroundRange
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.zones.ground import Ground, Raster, cubic_terms

_STRIP_CELLS, _FEW_CELLS = 2_000_000, 1_000_000
_TALLEST_TREE_M = 120.0
_SIDECARS = (".ovr", ".rrd", ".aux", ".xml", ".stx")


class Terrain(NamedTuple):
    """`area` says which was read. `bands` gave the heights, the main first.

    `raster` is the finest grid, with cells of `cell_m`. `void` marks its guessed cells, and `finely_known` the others.
    """

    ground: Ground
    known: Geometry
    area: int
    name: str
    bands: list[HeightBand]
    raster: Raster
    cell_m: float
    void: Bools
    finely_known: Geometry


class _Filled(NamedTuple):
    grid: Grid
    raster: Raster
    void: Bools
    known: Geometry
    bands: list[HeightBand]


def _tiles(paths: list[Path], table: TerrainTable, around: Surroundings, stack: ExitStack) -> list[OpenRaster]:
    """The finest tile under the site comes first, and sets the grid."""
    tiles = [stack.enter_context(open_raster(path, table.crs, around)) for path in paths]
    tiles.sort(key=lambda tile: (tile.away_m, round(tile.cell_m, 3)))
    if tiles[0].away_m > 0:
        raise tiles[0].far_away(around)
    return tiles


def _paths(table: TerrainTable, around: Surroundings) -> list[Path]:
    if not table.file:
        raise InputError('file is missing. Add it, such as file = "dem.tif", or remove the table for flat ground.')
    return list(dict.fromkeys(path for written in table.file for path in local_files(written, around.folder)))


def is_quick_to_read(table: TerrainTable, around: Surroundings, area_m: Geometry) -> bool:
    """Return whether an area has few cells. Only the headers of the files are read."""
    unheard = replace(around, journal=Journal(), ways={}, fetched={})
    with gdal_offline(), ExitStack() as stack:
        tiles = _tiles(_without_sidecars(_paths(table, around)), table, unheard, stack)
        return sum(grid.cells for grid in lay_out(tiles, area_m)) <= min(_FEW_CELLS, caps.TERRAIN_CELLS)


def read_terrain(table: TerrainTable, around: Surroundings, areas_m: list[Geometry]) -> Terrain:
    """Reads the first of `areas_m`, which get smaller, that fits the limit on cells, and says which."""
    journal, paths = around.journal, _paths(table, around)
    rasters = _without_sidecars(paths)
    with gdal_offline(), ExitStack() as stack:
        tiles = _tiles(rasters, table, around, stack)
        main = tiles[0]
        for area, area_m in enumerate(areas_m):  # noqa: B007
            grids = lay_out(tiles, area_m)
            if (cells := sum(grid.cells for grid in grids)) <= caps.TERRAIN_CELLS:
                break
        else:
            raise InputError(
                f"{main.name}: the ground under the beams takes {cells:,} cells, over the limit "
                f"of {caps.TERRAIN_CELLS:,}. Use a coarser raster."
            )
        bands = {id(tile): height_band(tile, table) for tile in tiles}
        layers = [_filled(grid, [bands[id(tile)] for tile in grid.tiles], journal) for grid in grids]
        if (finest := layers[0]) is None:
            raise InputError(f"{main.name} has no heights near the site. Check the file, its crs and its unit.")
        used = list({id(band): band for layer in layers if layer for band in layer.bands}.values())
        for band in used:
            journal.take_in(band.remarks)
        for tile in tiles:
            if tile.stamp:
                around.note_fetched("terrain", tile.name, tile.stamp)
        left_out = {"not needed under the beams": len(tiles) - len(used), "beside a tile": len(paths) - len(rasters)}
        journal.account("[terrain]", "file", len(paths), len(used), left_out)
        ground, known = _nested([layer for layer in layers if layer])
    sizes = dict.fromkeys(f"{phrases.figure(band.tile.cell_m, 2)} m" for band in used)
    sizes.pop(size := f"{phrases.figure(main.cell_m, 2)} m", None)
    farther = f", and farther out {phrases.listing(list(sizes))}" if sizes else ""
    level = f"the ground at the site is at {phrases.length(ground.origin_m)}"
    journal.state(f"The elevation data has cells of {size}{farther}. In it, {level}.")
    journal.read_as(main.name, f"cells of {size}{farther}; {level}.")
    return Terrain(ground, known, area, main.name, used, finest.raster, main.cell_m, finest.void, finest.known)


def _filled(grid: Grid, bands: list[HeightBand], journal: Journal) -> _Filled | None:
    """None if no tile has a height on the grid."""
    main, first, last = grid.tiles[0], grid.first, grid.last
    heights_m, cells = _mosaic(bands, first, last, journal)
    if not any(cells):
        return None
    void = np.isnan(heights_m)
    gaps, filled = fill_voids(heights_m, main.cell_m)
    if filled:
        journal.state("Small voids in the elevation data are filled from the cells around them.")
        journal.warn(main.name, f"{phrases.count(filled, 'cell')} in small voids filled from their neighbors.")
    known = _in_site_metres(shapely.box(0, 0, *(last - first)).difference(gaps), main, first)
    used = [band for band, count in zip(bands, cells, strict=True) if count]
    return _Filled(grid, Raster(heights_m, *_fit(main, first, last)), void, known, used)


def _nested(layers: list[_Filled]) -> tuple[Ground, Geometry]:
    raster, known = layers[0].raster, layers[0].known
    for near, far in pairwise(layers):
        raster = Nested(far.raster.heights_m, far.raster.to_grid, far.raster.extent_m, raster, near.grid.bounds_m)
        box = shapely.box(*near.grid.bounds_m)
        known = polygonal((known & box) | (far.known - box))
    return Ground(raster), known


def _without_sidecars(paths: list[Path]) -> list[Path]:
    """A pattern such as `tiles/*` takes them in too."""
    beside = {file for path in paths for file in companions(path)}
    return [path for path in paths if path not in beside and path.suffix.lower() not in _SIDECARS] or paths


def _in_site_metres(pixels: Geometry, main: OpenRaster, first: Floats) -> Geometry:
    pixels = shapely.segmentize(pixels, max(pixels.envelope.length / 256, 1))
    return repaired(shapely.transform(pixels, lambda points: main.to_local(points + first)))


def _mosaic(bands: list[HeightBand], first: Floats, last: Floats, journal: Journal) -> tuple[Floats, list[int]]:
    """The heights, NaN in voids, and how many each tile gave."""
    main = bands[0].tile
    heights_m = np.full((last - first).astype(int)[::-1], np.nan, dtype=np.float32)
    cells = [_paste(band, main, first, heights_m) for band in bands]
    if not any(cells):
        return heights_m, cells
    marks = {height_m: mark for band in bands for height_m, mark in band.usual_marks().items()}
    column, row = np.clip(main.to_pixels(np.zeros((1, 2)))[0] - first, 0, last - first - 1).astype(int).tolist()
    voids_m, odd_m = flats_behind_cliffs(heights_m, main.cell_m, list(marks), float(heights_m[row, column]))
    if 0 in voids_m and np.nanmax(heights_m) < _TALLEST_TREE_M and len(patches_of(heights_m > 0)) >= 3:
        journal.doubt(picture_doubt(main.name, "it is 0 except for scattered blocks, like a canopy height model"))
    elif voids_m:
        values = phrases.listing([f"{marks[height_m]:g}" for height_m in voids_m])
        journal.warn(main.name, f"cells of exactly {values}, behind a cliff, are taken for voids.")
        # Read again, so that one tile's collar gives way to the next tile's ground.
        heights_m[:] = np.nan
        cells = [_paste(replace(band, voids_m=tuple(voids_m)), main, first, heights_m) for band in bands]
    for height_m in odd_m:
        text = (
            f"a perfectly flat area at {phrases.length(height_m)} is bounded by a cliff, which suggests an unmarked "
            "void. It is treated as real ground."
        )
        advice = "If it is a void, set the raster's no-data value, or name other terrain in file."
        area = _in_site_metres(outline(heights_m == np.float32(height_m)), main, first)
        ground_range = GroundRange(by_m=GAP_RISE_M + float(np.nanmax(heights_m)) - height_m, area=area)
        journal.doubt(Doubt("terrain-void", main.name, text, advice, ranges=(ground_range,)))
    if (level_m := float(np.nanmin(heights_m))) in marks and level_m == np.nanmax(heights_m):
        text = (
            f"every cell near the site is exactly {marks[level_m]:g}, which suggests that the data does not "
            "cover the site."
        )
        advice = "Name other terrain in file, or remove [terrain] if the ground is level."
        journal.doubt(Doubt("terrain-void", main.name, text, advice))
    return heights_m, cells


def _paste(band: HeightBand, main: OpenRaster, first: Floats, heights_m: Floats) -> int:
    """Fill what is still empty from one tile, a strip at a time. Gives the number of cells filled."""
    tile, (rows, columns), empty = band.tile, heights_m.shape, np.count_nonzero(np.isnan(heights_m))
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
                np.copyto(part, band.read_m(start, end), casting="same_kind", where=np.isnan(part))
            continue
        row, column = np.nonzero(np.isnan(strip))
        if not len(row):
            continue
        pixels = tile.from_pixels_of(main, origin + np.column_stack([column, row]) + 0.5)
        on = np.flatnonzero(((pixels >= 0) & (pixels <= tile.size)).all(axis=1))
        if len(on):
            start = np.clip(np.floor(pixels[on].min(axis=0)) - 1, 0, tile.size - 2)
            end = np.minimum(np.ceil(pixels[on].max(axis=0)) + 2, tile.size)
            if np.prod(end - start) > caps.TERRAIN_CELLS:
                raise InputError(f"{tile.name} is far finer than {main.name}. Give tiles of one resolution.")
            source = Raster(band.read_m(start, end), np.zeros((2, 10)), 0)
            strip[row[on], column[on]] = source.bilinear((pixels[on] - 0.5 - start).T)[0]
    return int(empty - np.count_nonzero(np.isnan(heights_m)))


def _fit(main: OpenRaster, first: Floats, last: Floats) -> tuple[Floats, float]:
    """The polynomial from site metres to the grid's nodes, and the distance to which it is fitted."""
    extent_m = float(np.abs(main.to_local(np.array([first, last, [first[0], last[1]], [last[0], first[1]]]))).max())
    x_m, y_m = np.mgrid[-5:6, -5:6].reshape(2, -1) * extent_m / 5
    terms, nodes = cubic_terms(x_m, y_m).T, main.to_pixels(np.column_stack([x_m, y_m])) - first - 0.5
    scale = np.abs(terms).max(axis=0)
    if np.isfinite(nodes).all():
        to_grid = np.linalg.lstsq(terms / scale, nodes, rcond=None)[0].T / scale
        if np.abs(terms @ to_grid.T - nodes).max() * main.cell_m < max(0.02, extent_m * 1e-4):
            return to_grid, extent_m
    raise InputError(f"{main.name}: its grid is too distorted at this site. Save it in a local projection.")
