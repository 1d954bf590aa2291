"""Coordinate systems and datums, with the transformation checked: PROJ falls back to no shift without a word."""

import re
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from pyproj import CRS, Transformer, aoi
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import ProjError
from pyproj.transformer import AreaOfInterest, TransformerGroup

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import listing, position, quoted
from radhaz_geo.inputs.geodata.offline import proj_offline
from radhaz_geo.site.frame import Frame

_DATUMS = {"NAD83": "EPSG:4269", "NAD27": "EPSG:4267", "Puerto Rico": "EPSG:4139"}
# West, south, east, north.
_ANTILLES = (-68.0, 17.6, -64.2, 18.8)
_ISLANDS = {
    "Puerto Rico": _ANTILLES,
    "Old Hawaiian": (-179.0, 18.5, -154.0, 29.0),
    "Guam 1963": (144.0, 13.0, 146.5, 21.0),
    "American Samoa 1962": (-171.5, -15.0, -168.0, -10.5),
}
_NAD83 = re.compile(r"(?i)NAD[ _]?(19)?83|North.American.(Datum.)?(of.)?1983")
_NULL_NAD83 = "NAD83 to WGS 84 (1)"
# How far NAD27 proper and the Puerto Rico datum put one pair of numbers apart.
_ANTILLES_MIX_UP_M = 300.0
_NEAR_M = 30_000


@dataclass(frozen=True)
class Conversion:
    """From some coordinates to WGS84 longitude and latitude. `operation` names any change of datum.

    `mix_up_m` is how far off it is if the datum's name was meant another way.
    """

    steps: tuple[Transformer, ...] = ()
    operation: str | None = None
    accuracy_m: float = 0.0
    mix_up_m: float = 0.0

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
    island = next(
        (name for name, (w, s, e, n) in _ISLANDS.items() if w <= longitude_deg <= e and s <= latitude_deg <= n), None
    )
    # The answer is slow to find, and the same for a whole district.
    district = round(latitude_deg, 1), round(longitude_deg, 1)
    # NAD27 never reached these islands, but their own datum goes by its name on maps and licences.
    if datum == "NAD27" and island == "Puerto Rico" and (found := _datum_operation(island, 18.2, -66.5)):
        meant = f'{found.operation} ("NAD27" here is taken for the Puerto Rico datum)'
        return replace(found, operation=meant, mix_up_m=_ANTILLES_MIX_UP_M)
    found = None if island else _datum_operation(datum, *district)
    if datum == "NAD83" and (island or found):
        # EPSG shifts some places and versions by a metre or two and not others, which would part one point in two.
        is_null = found and _NULL_NAD83 in (found.operation or "")
        return found if found and is_null else Conversion((), "NAD83 to WGS 84 with no shift, good to about 4 m", 4.0)
    if found is None:
        cause = f"Old positions there are in the {island} datum, hundreds of meters off. " if island else ""
        raise InputError(
            f"no transformation from {datum} covers {position(latitude_deg, longitude_deg)}. {cause}"
            "Check the coordinates, or give them in NAD83 or WGS84."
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
        if _NAD83.search(datum_name):
            plain = (crs.source_crs if crs.is_bound else None) or crs
            return Conversion((Transformer.from_crs(plain, plain.geodetic_crs, always_xy=True),))
        if datum_name == "North American Datum 1927":
            shift = datum_conversion("NAD27", frame.latitude_deg, frame.longitude_deg)
            steps = (Transformer.from_crs(crs, _DATUMS["NAD27"], always_xy=True), *shift.steps)
            return replace(shift, steps=steps)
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
        if np.hypot(*conversion(parse_crs(code), frame).to_local(frame, point[None])[0]) < _NEAR_M:
            return f'The coordinates fit {name}: if that is right, add crs = "{code}".'
    if fitting := _fitting_grids(point, frame):
        names = listing([f"{name} ({code})" for name, code in fitting[:4]], last="or")
        choice = "if that is right, add" if len(fitting) == 1 else "ask its maker which, and add it like"
        return f'The coordinates fit {names}: {choice} crs = "{fitting[0][1]}".'
    return 'Ask the publisher for its EPSG code, and add it like crs = "EPSG:26918".'


@proj_offline()
def _fitting_grids(point: Floats, frame: Frame) -> list[tuple[str, str]]:
    """The names and codes of State Plane zones and national grids that put a point near the site, nearest first."""
    lon, lat = frame.longitude_deg, frame.latitude_deg
    listed = query_crs_info("EPSG", PJType.PROJECTED_CRS, aoi.AreaOfInterest(lon, lat, lon, lat))
    fitting: dict[str, tuple[float, str, str]] = {}
    # A zone is listed again for each version of NAD83, and the plain one stands for them all.
    for info in sorted(listed, key=lambda info: not info.name.startswith("NAD83 /")):
        zone = re.sub(r"^NAD83\S*", "NAD83", info.name)
        if zone in fitting:
            continue
        with suppress(ProjError):
            grid = CRS.from_epsg(info.code)
            site = Transformer.from_crs(grid.geodetic_crs, grid, always_xy=True).transform(lon, lat)
            away_m = float(np.hypot(*(point - site))) * grid.axis_info[0].unit_conversion_factor
            fitting[zone] = (away_m, info.name, f"EPSG:{info.code}")
    return [(name, code) for _, name, code in sorted(row for row in fitting.values() if row[0] < _NEAR_M)]


def position_hint(lon_lat: Floats, frame: Frame) -> str | None:
    """The usual slip, if one would bring a distant longitude and latitude to the site."""
    lon, lat = lon_lat
    slips = {
        "Latitude and longitude look swapped: check their order here and in [site].": (lat, lon),
        "The longitude's sign looks wrong: west is negative, here and in [site].": (-lon, lat),
        "The latitude's sign looks wrong: south is negative, here and in [site].": (lon, -lat),
    }
    return next((hint for hint, at in slips.items() if np.hypot(*frame.to_local(np.array([at]))[0]) < _NEAR_M), None)


def within_area(area: Any, latitude_deg: float, longitude_deg: float, border_deg: float = 0.0) -> bool:
    width_deg = (area.east - area.west) % 360 or 360
    is_between = (longitude_deg - area.west + border_deg) % 360 <= width_deg + 2 * border_deg
    return is_between and area.south - border_deg <= latitude_deg <= area.north + border_deg
