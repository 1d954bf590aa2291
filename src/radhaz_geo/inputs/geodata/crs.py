"""Coordinate systems and datums, with the transformation checked: PROJ falls back to no shift without a word."""

import re
import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from pyproj.transformer import AreaOfInterest, TransformerGroup

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import position, quoted
from radhaz_geo.inputs.geodata.offline import proj_offline
from radhaz_geo.site.frame import Frame

_DATUMS = {"NAD83": "EPSG:4269", "NAD27": "EPSG:4267"}


@dataclass(frozen=True)
class Conversion:
    """From some coordinates to WGS84 longitude and latitude. `operation` names any change of datum."""

    steps: tuple[Transformer, ...] = ()
    operation: str | None = None
    accuracy_m: float = 0.0

    def forward(self, points: Floats) -> Floats:
        for step in self.steps:
            points = _apply(step, points, "FORWARD")
        return points

    def inverse(self, points: Floats) -> Floats:
        for step in reversed(self.steps):
            points = _apply(step, points, "INVERSE")
        return points

    def to_local(self, frame: Frame, points: Floats) -> Floats:
        return frame.to_local(self.forward(points))

    def from_local(self, frame: Frame, points_m: Floats) -> Floats:
        return self.inverse(frame.to_lon_lat(points_m))


@proj_offline()
def _apply(step: Transformer, points: Floats, direction: str) -> Floats:
    x, y = np.vstack([points, points[:1]]).T  # a list of one would be taken for a scalar
    return np.column_stack(step.transform(x, y, direction=direction))[: len(points)]


@lru_cache(maxsize=64)
@proj_offline()
def parse_crs(text: str) -> CRS:
    try:
        if "://" in text and not text.lstrip().startswith(("http://www.opengis.net/def/crs", "PROJCRS", "GEOGCRS")):
            raise ProjError(text)
        crs = CRS.from_user_input(text).to_2d()
    except ProjError:
        raise InputError(f'crs {quoted(text)} is not known. Give an EPSG code, such as crs = "EPSG:26918".') from None
    if not (crs.is_geographic or crs.is_projected):
        raise InputError(f'crs {quoted(crs.name)} is not tied to the earth. Give an EPSG code, such as "EPSG:26918".')
    return crs


def datum_conversion(datum: str, latitude_deg: float, longitude_deg: float) -> Conversion:
    if datum == "WGS84":
        return Conversion()
    # The answer is slow to find, and the same for a whole district.
    found = _datum_operation(datum, round(latitude_deg, 1), round(longitude_deg, 1))
    if found is None:
        raise InputError(
            f"no transformation from {datum} covers {position(latitude_deg, longitude_deg)}. Hawaii and Guam have "
            "datums of their own. Check the coordinates, or give them in WGS84."
        )
    return found


@lru_cache(maxsize=256)
@proj_offline()
def _datum_operation(datum: str, latitude_deg: float, longitude_deg: float) -> Conversion | None:
    here = AreaOfInterest(longitude_deg, latitude_deg, longitude_deg, latitude_deg)
    with warnings.catch_warnings(action="ignore"):  # about better grids that are not installed
        group = TransformerGroup(_DATUMS[datum], "EPSG:4326", True, here, allow_ballpark=False)

    def covers(step: Transformer) -> bool:
        return bool(
            step.area_of_use and step.accuracy >= 0 and within_area(step.area_of_use, latitude_deg, longitude_deg)
        )

    def preference(step: Transformer) -> tuple[bool, float]:
        # Areas are boxes, and Canada's and Mexico's take in much of the United States.
        name = step.area_of_use.name if step.area_of_use else ""
        return "United States" not in name and "USA" not in name, step.accuracy

    best = min(filter(covers, group.transformers), key=preference, default=None)
    if best is None:
        return None
    return _shifting(best, best)


def _shifting(step: Transformer, used: Transformer) -> Conversion:
    """With the change of datum in words. PROJ's releases mention the order of the axes in different ways."""
    parts = re.sub(r" \(with axis order[^)]*\)", "", used.description).split(" + ")
    name = " + ".join(part for part in parts if not part.startswith("axis order"))
    return Conversion((step,), f"{name}, stated to be accurate to {used.accuracy:g} m", used.accuracy)


@proj_offline()
def conversion(crs: CRS, frame: Frame) -> Conversion:
    """For a file's coordinates near a site."""
    datum_name = crs.datum.name if crs.datum else ""
    if crs.is_geographic and datum_name.startswith("World Geodetic System 1984"):
        return Conversion()
    try:
        if datum_name == "North American Datum 1927":
            shift = datum_conversion("NAD27", frame.latitude_deg, frame.longitude_deg)
            steps = (Transformer.from_crs(crs, _DATUMS["NAD27"], always_xy=True), *shift.steps)
            return Conversion(steps, shift.operation, shift.accuracy_m)
        step = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
        step.transform(frame.longitude_deg, frame.latitude_deg, direction="INVERSE")
    except ProjError:
        raise InputError(f"crs {quoted(crs.name)} can't be converted. Save the file in WGS84 (EPSG:4326).") from None
    try:
        used = step.get_last_used_operation()
    except ProjError:
        used = step
    # Datums on the GRS80 ellipsoid are within 2 m of WGS84; older ones may be hundreds off.
    is_modern = crs.ellipsoid is not None and abs(crs.ellipsoid.semi_major_metre - 6_378_137) < 1
    if "Ballpark" in used.description and not is_modern:
        raise InputError(
            f"no transformation from the datum of {quoted(crs.name)} covers the site. "
            "Check the crs, or save the file in WGS84 (EPSG:4326)."
        )
    if is_modern:
        return Conversion((step,))
    return _shifting(step, used)


def crs_hint(point: Floats, frame: Frame) -> str:
    """What to write, if coordinates that are far from the site would fit it in another reading."""
    zone = int((frame.longitude_deg + 180) // 6) % 60 + 1
    utm = f"EPSG:{(32600 if frame.latitude_deg >= 0 else 32700) + zone}"
    for code, name in (
        ("EPSG:4326", "longitude and latitude"),
        (utm, f"UTM zone {zone}"),
        ("EPSG:3857", "Web Mercator"),
    ):
        if np.hypot(*conversion(parse_crs(code), frame).to_local(frame, point[None])[0]) < 30_000:
            return f'The coordinates fit {name}: if that is right, add crs = "{code}".'
    return 'Ask the publisher for its EPSG code, and add it like crs = "EPSG:26918".'


def position_hint(lon_lat: Floats, frame: Frame) -> str | None:
    """The usual slip, if one would bring a distant longitude and latitude to the site."""
    lon, lat = lon_lat
    slips = {
        "Latitude and longitude look swapped: check their order here and in [site].": (lat, lon),
        "The longitude's sign looks wrong: west is negative, here and in [site].": (-lon, lat),
        "The latitude's sign looks wrong: south is negative, here and in [site].": (lon, -lat),
    }
    return next((hint for hint, at in slips.items() if np.hypot(*frame.to_local(np.array([at]))[0]) < 30_000), None)


def within_area(area: Any, latitude_deg: float, longitude_deg: float, border_deg: float = 0.0) -> bool:
    width_deg = (area.east - area.west) % 360 or 360
    is_between = (longitude_deg - area.west + border_deg) % 360 <= width_deg + 2 * border_deg
    return is_between and area.south - border_deg <= latitude_deg <= area.north + border_deg
