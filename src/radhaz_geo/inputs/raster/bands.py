"""Turns a tile's stored numbers into heights: which band, in what unit, and which cells are empty."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyproj import CRS
from pyproj.exceptions import ProjError
from rasterio.enums import ColorInterp, MaskFlags

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.geodata.crs import parse_crs
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.raster.labels import is_bare_earth, labels
from radhaz_geo.inputs.raster.opening import OpenRaster
from radhaz_geo.inputs.raster.sidecars import broken_doubt
from radhaz_geo.inputs.sitefile.schema import TerrainTable
from radhaz_geo.inputs.values.quantities import length_unit_m
from radhaz_geo.site.remarks import Doubt

# Outside these, a value is an undeclared mark for no data.
_LOWEST_M, _HIGHEST_M = -450.0, 9000.0
# These can be heights too, and are voids only behind a cliff.
_USUAL_MARKS = (0, -1, -9, -88, -99, -99.9, -99.99, -100, -128, -255, -999, -9999, -32767, 255, 999, 9999)
_NO_UNIT = ("", "no", "none", "unknown", "unspecified", "undefined")
_UNIT_TAGS = ("units", "unit", "unittype", "zunits", "z_units", "vertical_units", "elevation_units")
BARE_EARTH = "Name a bare-earth model (DTM) in file."


@dataclass(frozen=True)
class HeightBand:
    """`remarks` count only if the tile is used. `voids_m` are heights found to be marks.

    `surface_cause` says in words why it is taken for a surface model, if it is.
    """

    tile: OpenRaster
    index: int
    alpha: int | None
    scale: float
    offset: float
    unit_m: float
    unit_is_guessed: bool
    is_srtm: bool
    is_bare_earth: bool
    surface_cause: str | None
    remarks: Journal
    voids_m: tuple[float, ...] = ()

    def _in_metres(self, values: Floats) -> Floats:
        with np.errstate(over="ignore", invalid="ignore"):
            return (values * self.scale + self.offset) * self.unit_m

    def usual_marks(self) -> dict[float, float]:
        """By the height that each would be read as."""
        heights_m = self._in_metres(np.array(_USUAL_MARKS, np.float32).astype(float)).astype(np.float32)
        return dict(zip(heights_m.tolist(), _USUAL_MARKS, strict=True))

    def read_m(self, first: Floats, last: Floats) -> Floats:
        (left, top), (right, bottom) = first.astype(int).tolist(), last.astype(int).tolist()
        tile, window = self.tile, ((top, bottom), (left, right))
        stored = tile.dataset.read(self.index, window=window)
        values = stored.astype(float)
        heights_m = self._in_metres(values)
        good = (heights_m > _LOWEST_M) & (heights_m < _HIGHEST_M)
        if (self.scale, self.offset) == (1, 0):
            good &= values > -998
        if stored.dtype.kind in "iu" and stored.itemsize > 1:
            ends = np.iinfo(stored.dtype)
            good &= (stored != ends.max) & (stored != (ends.min or ends.max))
        for nodata in {tile.dataset.nodatavals[self.index - 1], tile.notes.bands[self.index].nodata} - {None}:
            good &= ~np.isclose(values, nodata, rtol=2e-7, atol=0)
        if not tile.is_linked and MaskFlags.per_dataset in tile.dataset.mask_flag_enums[self.index - 1]:
            good &= tile.dataset.read_masks(self.index, window=window) > 0
        for source, band in ((tile.dataset, self.alpha), (tile.mask, 1)):
            if source is not None and band:
                good &= source.read(band, window=window) > 0
        if self.voids_m:
            good &= ~np.isin(heights_m.astype(np.float32), self.voids_m)
        return np.where(good, heights_m, np.nan)


def height_band(tile: OpenRaster, table: TerrainTable) -> HeightBand:
    dataset, remarks = tile.dataset, Journal()
    index, alpha = _pick(tile, remarks)
    notes, said = tile.notes.bands[index], labels(tile, index)
    scale = dataset.scales[index - 1] if notes.scale is None else notes.scale
    offset = dataset.offsets[index - 1] if notes.offset is None else notes.offset
    if (scale, offset) != (1, 0):
        remarks.read_as(tile.name, f"heights are the stored values × {scale:g} + {offset:g}, as the file says.")
    declared = _declared_units(tile, index)
    unit_m, is_guessed = _unit_m(tile, table, declared, said, remarks)
    for name in tile.notes.broken:
        remarks.doubt(broken_doubt(name))
    disagreements, own = list(tile.notes.disagreements), (dataset.scales[index - 1], dataset.offsets[index - 1])
    if own not in ((1, 0), (scale, offset)):
        disagreements.append(f"its own heights are the stored values × {own[0]:g} + {own[1]:g}")
    if disagreements:
        text = f"the raster disagrees with the files beside it: {'; '.join(disagreements)}."
        remarks.doubt(Doubt("sidecar-disagrees", tile.name, text, "Delete or correct the file that is out of date."))
    is_global, is_float = _is_global_grid(tile), "float" in dataset.dtypes[index - 1]
    is_global &= not is_bare_earth(" ".join(tile.names)) and "usgs" not in said and not table.bare_earth
    is_srtm, cause = is_global or dataset.driver == "SRTMHGT" or "srtm" in said, None
    if picture := _like_a_picture(tile, index, said, bool(declared) or scale != 1):
        remarks.doubt(picture_doubt(tile.name, picture))
    elif "surface" in said:
        cause = f"it is labeled {quoted(said['surface'])}"
    elif is_global and is_float and "srtm" not in said and dataset.res[1] < 1.5 / 3600:
        cause, is_srtm = "it has the grid of the Copernicus DEM", False
    is_3dep = "usgs" in said or any(source.name == "USGS 3DEP" for source in (tile.stamp.sources if tile.stamp else ()))
    is_bare = (table.bare_earth or is_3dep) and not cause and not is_srtm
    return HeightBand(tile, index, alpha, scale, offset, unit_m, is_guessed, is_srtm, is_bare, cause, remarks)


def picture_doubt(name: str, cause: str) -> Doubt:
    return Doubt("not-terrain", name, f"{cause}, so it may not hold ground heights.", BARE_EARTH)


def _pick(tile: OpenRaster, remarks: Journal) -> tuple[int, int | None]:
    """The band of heights, and any that marks voids."""
    dataset = tile.dataset
    if dataset.count >= 3:
        raise InputError(
            f"{tile.name} has {dataset.count} bands, like a picture, a shaded relief or terrain-RGB tiles. "
            "Give a raster with one band of heights."
        )
    alpha = 2 if dataset.count == 2 and dataset.colorinterp[1] == ColorInterp.alpha else None
    bands = [index for index in dataset.indexes if index != alpha]
    bare = [index for index in bands if is_bare_earth(dataset.descriptions[index - 1] or "")]
    if len(bands) > 1 and len(bare) != 1:
        text = "the raster has two bands, and the first is assumed to hold the ground heights."
        remarks.doubt(Doubt("not-terrain", tile.name, text, "Save the right band alone, and name it in file."))
    remarks.account(tile.name, "band", dataset.count, 1 + bool(alpha), {"not taken for the ground": len(bands) - 1})
    return (bare or bands)[0], alpha


def _like_a_picture(tile: OpenRaster, index: int, said: dict[str, str], is_calibrated: bool) -> str | None:
    if word := said.get("picture") or said.get("canopy"):
        return f"it is labeled {quoted(word)}"
    if tile.dataset.colorinterp[index - 1] == ColorInterp.palette:
        return "it has a palette of colors"
    if not is_calibrated and (tile.dataset.dtypes[index - 1] == "uint8" or tile.dataset.driver in ("PNG", "JPEG")):
        return "it holds shades of gray, as a picture does"
    return None


def _is_global_grid(tile: OpenRaster) -> bool:
    """The world's surface models have WGS84 cells centred on whole seconds. The USGS's have their edges there."""
    rows_s, centre_s = abs(tile.transform.e) * 3600, (tile.transform.f + tile.transform.e / 2) * 3600
    is_spaced = any(math.isclose(rows_s, seconds, rel_tol=1e-4) for seconds in (1, 3))
    return not tile.way.steps and is_spaced and abs(centre_s - round(centre_s)) < 0.01


def _declared_units(tile: OpenRaster, index: int) -> list[str]:
    """Every unit of height that the file or its sidecars name, the most binding first."""
    dataset = tile.dataset
    tags: dict[str, Any] = dataset.tags() | dataset.tags(index)
    names = [tile.notes.bands[index].unit, dataset.units[index - 1] or "", tile.notes.unit]
    for system in dict.fromkeys([*tile.notes.systems, tile.system]):
        with suppress(ProjError, InputError):
            parse_crs(system)  # refuses a link
            names += [axis.unit_name for axis in CRS.from_user_input(system).axis_info if axis.direction == "up"]
    names += [value for key, value in tags.items() if key.lower() in _UNIT_TAGS]
    return [name for name in names if name.strip().lower() not in _NO_UNIT]


def _size_m(name: str) -> float | None:
    spellings = {"foot_us": "usft", "us_feet": "usft", "international foot": "ft", "dm": "", "decimeters": ""}
    if (known := spellings.get(name.strip().lower(), name)) == "":
        return 0.1
    with suppress(InputError):
        return length_unit_m(known)
    return None


def _unit_m(
    tile: OpenRaster, table: TerrainTable, declared: list[str], said: dict[str, str], remarks: Journal
) -> tuple[float, bool]:
    """And whether it is a guess."""

    def doubt(text: str, advice: str = 'Add unit = "m" or "ft".') -> None:
        remarks.doubt(Doubt("terrain-unit", tile.name, text, advice))

    sizes_m = {name: size_m for name in declared if (size_m := _size_m(name))}
    unit_m = table.unit or next(iter(sizes_m.values()), None)
    if unit_m:
        rivals = [name for name, size_m in sizes_m.items() if abs(unit_m / size_m - 1) > 1e-3]
        if rivals and not table.unit:
            doubt(
                f"the file states two units, {quoted(next(iter(sizes_m)))} and {quoted(rivals[0])}. The first is used."
            )
        elif rivals and len(rivals) == len(sizes_m):
            text = f"the unit that you entered is used, but the file states {quoted(rivals[0])}."
            doubt(text, "Remove unit, unless the file is wrong.")
        return unit_m, False
    if "f" in parse_crs(tile.system).axis_info[0].unit_name.lower():
        raise InputError(f'{tile.name} is laid out in feet but states no unit of height. Add unit = "ft" or "m".')
    if declared or "feet" in said:
        word = declared[0] if declared else said["feet"]
        doubt(f"the heights are assumed to be in meters, but the file is labeled {quoted(word)}.")
    elif "usgs" in said or "srtm" in said:
        remarks.read_as(tile.name, "heights are in meters, as in all of its publisher's files.")
    else:
        remarks.state("The elevation data does not give its unit, and is taken to be in meters.")
        remarks.warn("[terrain]", 'the unit of height is not stated, so meters are assumed. Add unit = "m" or "ft".')
        return 1.0, True
    return 1.0, False
