"""Opens terrain and imagery files, and places them."""

import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely
from affine import Affine
from rasterio.errors import RasterioError
from rasterio.windows import Window

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.inputs.files.sidecar_files import raster_sidecars
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.stamp import Stamp, fetched_elsewhere, read_stamp
from radhaz_geo.inputs.geodata.surroundings import DOUBTFUL_ACCURACY_M, Surroundings, far_away
from radhaz_geo.inputs.raster.formats import driver_of, unread
from radhaz_geo.inputs.raster.offline_gdal import open_dataset
from radhaz_geo.inputs.raster.sidecars import Sidecars, read_sidecars, world_file
from radhaz_geo.inputs.raster.staging import staged, unpacked
from radhaz_geo.site.frame import Frame


def affine_map(transform: Affine, points: Floats) -> Floats:
    a, b, c, d, e, f = tuple(transform)[:6]
    with np.errstate(invalid="ignore"):
        return np.column_stack([a * points[:, 0] + b * points[:, 1] + c, d * points[:, 0] + e * points[:, 1] + f])


@dataclass(frozen=True)
class OpenRaster:
    """An open raster. Pixels are counted from its upper left corner.

    `names` are the file's and that inside its archive. `mask` is a .msk file, open.
    """

    name: str
    dataset: Any
    transform: Affine
    system: str
    way: crs.Conversion
    frame: Frame
    notes: Sidecars
    names: tuple[str, ...]
    mask: Any = None

    @property
    def is_linked(self) -> bool:
        """A TIFF can name any path as its overview, which GDAL opens when asked for a mask or a smaller picture."""
        return any(key.upper() == "OVERVIEW_FILE" for key in self.dataset.tags(ns="OVERVIEWS"))

    @cached_property
    def stamp(self) -> Stamp | None:
        return read_stamp(self.dataset.tags())

    def far_away(self, around: Surroundings) -> InputError:
        error = fetched_elsewhere(self.away_m) if self.stamp else far_away(self.away_m, self.centre, self.way, around)
        return InputError(f"{self.name}: {error}")

    @cached_property
    def cell_m(self) -> float:
        corner = np.nan_to_num(np.clip(self.to_pixels(np.zeros((1, 2))), 0, self.size))
        origin, across, down = self.to_local(corner + np.array([[0, 0], [1, 0], [0, 1]]))
        return float(np.sqrt(np.hypot(*(across - origin)) * np.hypot(*(down - origin))))

    @property
    def size(self) -> Floats:
        return np.array([self.dataset.width, self.dataset.height], dtype=float)

    @property
    def centre(self) -> Floats:
        return affine_map(self.transform, self.size[None] / 2)[0]

    def to_pixels(self, points_m: Floats) -> Floats:
        points = self.way.from_local(self.frame, points_m)
        if crs.parse_crs(self.system).is_geographic:
            # A raster may count longitude from 0 to 360, or lie across the 180° meridian.
            turns = np.round((self.centre[0] - points[:, 0]) / 360)
            points[:, 0] += 360 * np.median(turns)
        return affine_map(~self.transform, points)

    def from_pixels_of(self, other: "OpenRaster", pixels: Floats) -> Floats:
        if other.system == self.system and not crs.parse_crs(self.system).is_geographic:
            return affine_map(~self.transform, affine_map(other.transform, pixels))
        return self.to_pixels(other.to_local(pixels))

    def to_local(self, pixels: Floats) -> Floats:
        return np.nan_to_num(self.way.to_local(self.frame, affine_map(self.transform, pixels)), nan=2e7, posinf=2e7)

    @property
    def away_m(self) -> float:
        """How far the raster's edge is from the site; 0 if it covers it."""
        site = self.to_pixels(np.zeros((1, 2)))
        nearest = np.clip(site, 0, self.size) if np.isfinite(site).all() else self.size[None] / 2
        return 0.0 if (nearest == site).all() else float(np.hypot(*self.to_local(nearest)[0]))

    def span(self, area_m: shapely.Geometry) -> tuple[Floats, Floats]:
        """The first and the last pixel corner around an area, with a border. They may lie off the raster."""
        pixels = self.to_pixels(shapely.get_coordinates(shapely.segmentize(area_m, area_m.length / 64)))
        pixels = np.nan_to_num(pixels, nan=-1e9, posinf=-1e9, neginf=-1e9)
        return np.floor(pixels.min(axis=0)) - 2, np.ceil(pixels.max(axis=0)) + 2

    def window(self, area_m: shapely.Geometry) -> Window | None:
        first, last = (np.clip(corner, 0, self.size).astype(int).tolist() for corner in self.span(area_m))
        if last[0] <= first[0] or last[1] <= first[1]:
            return None
        return Window(first[0], first[1], last[0] - first[0], last[1] - first[1])


@contextmanager
def open_raster(path: Path, stated_crs: str | None, around: Surroundings) -> Iterator[OpenRaster]:
    """Call it inside `gdal_offline`. The raster's own georeference comes before that of its sidecars."""
    frame, journal, name = around.located("a raster"), around.journal, path.name
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True)))
        path = unpacked(path, scratch, journal)
        beside = raster_sidecars(path)
        if (driver := driver_of(path, beside.get("header"))) is None:
            raise unread(path)
        source, notes = staged(path, driver, beside, scratch, journal), read_sidecars(beside, journal)
        try:
            dataset = stack.enter_context(open_dataset(source, driver, source != path))
        except RasterioError as error:
            cause = str(error).replace(str(source.absolute()), path.name).rstrip(".")
            raise InputError(f"{name} can't be read ({cause}). Download or export it again.") from None
        transform = _transform(dataset, notes, beside, name, around)
        own = [dataset.crs.to_wkt()] if dataset.crs else []
        # GDAL drops the vertical part of a .prj.
        notes.systems = [*notes.systems, *own] if driver in ("AAIGrid", "EHdr") else [*own, *notes.systems]
        if not (named := stated_crs or next(iter(notes.systems), None)):
            centre = affine_map(transform, np.array([[dataset.width / 2, dataset.height / 2]]))[0]
            raise InputError(f"{name} has no coordinate system (CRS). {crs.crs_hint(centre, frame)}")
        with located(name):
            way = around.conversion(named, name, bool(stated_crs))
        mask = _mask(beside["mask"], dataset, notes, stack) if "mask" in beside else None
        raster = OpenRaster(name, dataset, transform, named, way, frame, notes, (name, path.name), mask)
        if not stated_crs:
            _compare_systems(raster)
        yield raster


def _transform(dataset: Any, notes: Sidecars, beside: dict[str, Path], name: str, around: Surroundings) -> Affine:
    # For a header with no position, GDAL makes one up.
    is_made_up = dataset.driver == "EHdr" and (dataset.transform.a, dataset.transform.c) == (1, 0)
    found = {} if dataset.transform.is_identity or is_made_up else {name: dataset.transform}
    if notes.transform:
        found[beside["aux"].name] = notes.transform
    if "world" in beside:
        with suppress(InputError) if found else nullcontext():
            found[beside["world"].name] = world_file(beside["world"], around.journal)
    if not found:
        raise InputError(f"{name} is not georeferenced. Give a GeoTIFF, or a world file beside it.")
    transform = next(iter(found.values()))
    if transform.is_degenerate or not np.isfinite(tuple(transform)).all():
        raise InputError(f"{name} has a broken georeference. Export it again as a GeoTIFF.")
    corners = np.array([[0, 0], [dataset.width, 0], [0, dataset.height]])
    for file, other in found.items():
        # Programs differ by half a cell in what they take for a raster's corner.
        if (cells := np.abs(affine_map(~transform @ other, corners) - corners).max()) > 0.75:
            notes.disagreements.append(f"{file} puts it {cells:,.0f} cells from where it is taken to be")
    return transform


def _compare_systems(raster: OpenRaster) -> None:
    for system in raster.notes.systems[1:]:
        with suppress(InputError):
            way = crs.conversion(other := crs.parse_crs(system), raster.frame)
            own_m, other_m = (each.to_local(raster.frame, raster.centre[None])[0] for each in (raster.way, way))
            if not math.dist(own_m, other_m) <= max(raster.cell_m, DOUBTFUL_ACCURACY_M):
                raster.notes.disagreements.append(f"it is also said to be in {other.name}, which puts it elsewhere")


def _mask(file: Path, dataset: Any, notes: Sidecars, stack: ExitStack) -> Any:
    with suppress(RasterioError):
        if (mask := stack.enter_context(open_dataset(file, "GTiff"))).shape == dataset.shape:
            return mask
    notes.broken.append(file.name)
    return None
