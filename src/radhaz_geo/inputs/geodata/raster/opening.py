"""Opens terrain and imagery files, and places them."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import shapely
from affine import Affine
from rasterio.errors import RasterioError
from rasterio.windows import Window

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.companions import companions
from radhaz_geo.inputs.files.text import read_text
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.offline import OFFLINE_GDAL
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.site.frame import Frame

_DRIVERS = {
    b"II*\0": "GTiff",
    b"MM\0*": "GTiff",
    b"II+\0": "GTiff",
    b"MM\0+": "GTiff",
    b"\x89PNG": "PNG",
    b"\xff\xd8": "JPEG",
}
# Overview and mask files beside a raster can be VRTs that point anywhere, so GDAL is shown none.
_SETTINGS = OFFLINE_GDAL | {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO"}


def affine_map(transform: Affine, points: Floats) -> Floats:
    a, b, c, d, e, f = tuple(transform)[:6]
    with np.errstate(invalid="ignore"):
        return np.column_stack([a * points[:, 0] + b * points[:, 1] + c, d * points[:, 0] + e * points[:, 1] + f])


@dataclass(frozen=True)
class Placed:
    """An open raster. Pixels are counted from its upper left corner."""

    name: str
    dataset: Any
    transform: Affine
    system: str
    way: crs.Conversion
    frame: Frame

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
def gdal_offline() -> Iterator[None]:
    with rasterio.Env(GDAL_CACHEMAX=64_000_000, **_SETTINGS), warnings.catch_warnings(action="ignore"):
        try:
            yield
        except (RasterioError, OSError) as error:
            cause = error.__cause__ or error
            raise InputError(f"a raster can't be read ({cause}). Download or export it again.") from None


@contextmanager
def open_raster(path: Path, stated_crs: str | None, around: Surroundings) -> Iterator[Placed]:
    """Call it inside `gdal_offline`."""
    frame, beside = around.located("a raster"), {file.suffix.lower(): file for file in companions(path)}
    with path.open("rb") as stream:
        head = stream.read(4)
    driver = next((name for mark, name in _DRIVERS.items() if head.startswith(mark)), None)
    if path.name.lower().endswith((".hgt", ".hgt.zip")):
        driver = "SRTMHGT"
    if driver is None:
        raise InputError(
            f"{path.name} is not a GeoTIFF or an SRTM .hgt file. "
            "VRTs and archives are not opened: give the files themselves."
        )
    # Overviews are left shut too: a TIFF can name any path as its overview.
    with rasterio.open(path.absolute(), driver=driver, overview_level=-1) as dataset:
        transform, named = dataset.transform, stated_crs or (dataset.crs.to_wkt() if dataset.crs else None)
        if not named and ".prj" in beside:
            named = read_text(beside[".prj"], 1_000_000, around.journal)
        if transform.is_identity:
            transform = _world_file(
                next((file for suffix, file in beside.items() if suffix != ".prj"), None), path, around
            )
        if transform.is_degenerate or not np.isfinite(tuple(transform)).all():
            raise InputError(f"{path.name} has a broken georeference. Export it again as a GeoTIFF.")
        if not named:
            centre = affine_map(transform, np.array([[dataset.width / 2, dataset.height / 2]]))[0]
            raise InputError(f"{path.name} has no coordinate system (CRS). {crs.crs_hint(centre, frame)}")
        yield Placed(path.name, dataset, transform, named, around.conversion(named, path.name, bool(stated_crs)), frame)


def _world_file(file: Path | None, raster: Path, around: Surroundings) -> Affine:
    try:
        a, d, b, e, x, y = map(float, read_text(file, 10_000, around.journal).replace(",", ".").split() if file else ())
    except ValueError:
        raise InputError(f"{raster.name} is not georeferenced. Give a GeoTIFF, or a world file beside it.") from None
    return Affine(a, b, x - (a + b) / 2, d, e, y - (d + e) / 2)
