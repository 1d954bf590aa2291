"""Doubts a coarse change of datum where it moves the dishes against what is around them."""

from pathlib import PureWindowsPath

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.geodata import crs, leeway
from radhaz_geo.inputs.geodata.surroundings import DOUBTFUL_ACCURACY_M, Surroundings
from radhaz_geo.inputs.sitefile.schema import ShapeTable
from radhaz_geo.inputs.sitefile.tables import SiteFile
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.zones.surfaces import Surface

# For a shift that states no accuracy.
_UNSTATED_M = 20.0
# Ground that a shift would move up or down by less than this stays as good as the terrain is.
_LEAST_RISE_M = 0.5


def _error_m(way: crs.Conversion) -> float:
    accuracy_m = _UNSTATED_M if way.accuracy_m < 0 else way.accuracy_m
    return max(way.mix_up_m, accuracy_m if accuracy_m >= DOUBTFUL_ACCURACY_M else 0.0)


def _apart_m(dishes: list[crs.Conversion], others: list[crs.Conversion]) -> float:
    """Things that are shifted alike move together, however wrongly."""
    errors_m = [_error_m(a) + _error_m(b) for a in dishes for b in others if a.operation != b.operation]
    return max(errors_m, default=0.0)


def doubt_datums(site: Site, tables: SiteFile, around: Surroundings) -> None:
    if (frame := site.frame) is None or not site.antennas:
        return

    def way_of(datum: str) -> crs.Conversion:
        return crs.datum_conversion(datum, frame.latitude_deg, frame.longitude_deg)

    def ways_of(table: ShapeTable) -> list[crs.Conversion]:
        if table.file is None:
            return [around.datum if table.coordinates else way_of(site.datum)]
        name = PureWindowsPath(table.file.strip()).name.casefold()
        return [way for file, way in around.ways.items() if file.casefold() == name] or [crs.Conversion()]

    datums = {
        site.datum if table.latitude is None else table.datum or tables.site.datum or "WGS84"
        for table in tables.antennas
    }
    dishes = [way_of(datum) for datum in sorted(datums)]
    places: dict[str, list[Surface]] = {}
    errors_m = []
    if error_m := _apart_m(dishes, [way for table in tables.buildings for way in ways_of(table)]):
        places["buildings"] = leeway.buildings_if_moved(site, error_m)
        errors_m.append(error_m)
    if error_m := _apart_m(dishes, [way for table in tables.fences for way in ways_of(table)]):
        places["fences"] = _inside_fences(site, error_m)
        errors_m.append(error_m)
    if site.terrain_known and (error_m := _apart_m(dishes, _terrain_ways(tables, around))):
        places["terrain"] = _on_slopes(site, error_m)
        errors_m.append(error_m)
    if what := [name for name, found in places.items() if found]:
        text = (
            f"the dishes and the {phrases.listing(what)} are in different datums, and may be "
            f"{phrases.length(max(errors_m), decimals=0)} out against each other, which could put people in a beam. "
            "Give latitude, longitude and the files in NAD83 or WGS84, and set datum."
        )
        doubt = Doubt("datum-shift", "A change of datum is too coarse here", "[site]", text)
        leeway.doubt_where([place for found in places.values() for place in found], doubt, around.journal)


def _terrain_ways(tables: SiteFile, around: Surroundings) -> list[crs.Conversion]:
    patterns = [PureWindowsPath(written.strip()).name for written in tables.terrain.file] if tables.terrain else []
    return [
        way for file, way in around.ways.items() if any(PureWindowsPath(file).match(p) or file == p for p in patterns)
    ]


def _inside_fences(site: Site, error_m: float) -> list[Surface]:
    """The strips that may really lie outside."""
    roofs_m = {building.name: building.height_m or 0.0 for building in site.buildings}
    strips = [
        Surface(
            fence.enclosure.difference(fence.enclosure.buffer(-error_m)),
            clearance_m=site.body_height_m + roofs_m.get(fence.mounted_on or "", 0.0),
        )
        for fence in site.fences
    ]
    return leeway.reached(site, strips)


def _on_slopes(site: Site, error_m: float) -> list[Surface]:
    """A dish that stands lower than we think lifts all else against its beam."""
    x_m, y_m = np.array([(antenna.east_m, antenna.north_m) for antenna in site.antennas]).T
    low_m, high_m = site.ground.range_m(x_m, y_m, np.full(len(x_m), error_m))
    if (lift_m := float((high_m - low_m).max()) / 2) < _LEAST_RISE_M:
        return []
    roofs = leeway.roofs_if_higher(site, np.full(len(site.buildings), lift_m))
    return roofs + leeway.ground_if_higher(site, site.terrain_known, lift_m)
