"""How far a coarse change of datum may move the dishes against what is around them."""

from pathlib import PureWindowsPath

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.surroundings import DOUBTFUL_ACCURACY_M, Surroundings
from radhaz_geo.inputs.sitefile.schema import ShapeTable
from radhaz_geo.inputs.sitefile.tables import SiteFile
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import GroundRange, MovedBuildings, Range, Unfenced
from radhaz_geo.site.remarks import Doubt

# For a shift that states no accuracy.
_UNSTATED_M = 20.0
# Ground that a shift would move up or down by less than this stays as good as the terrain is.
_LEAST_RISE_M = 0.5
_SAMPLES_ACROSS = 41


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
    ranges: list[Range] = []
    errors_m = {"buildings": 0.0, "fences": 0.0, "terrain": 0.0}
    for building_table in (*tables.buildings, *tables.platforms):
        if error_m := _apart_m(dishes, ways_of(building_table)):
            ranges.append(MovedBuildings(building_table.place, error_m))
            errors_m["buildings"] = max(errors_m["buildings"], error_m)
    for table in tables.fences:
        if error_m := _apart_m(dishes, ways_of(table)):
            # Only the strip inside a fence may really lie outside it.
            fenced = [fence.enclosure for fence in site.fences if fence.table == table.place]
            ranges += [Unfenced(area - area.buffer(-error_m), table.place) for area in fenced]
            errors_m["fences"] = max(errors_m["fences"], error_m)
    error_m = _apart_m(dishes, _terrain_ways(tables, around)) if site.terrain_known else 0.0
    if error_m and (rise_m := _rise_m(site, error_m)) >= _LEAST_RISE_M:
        ranges.append(GroundRange(by_m=rise_m))
        errors_m["terrain"] = error_m
    if ranges:
        what = phrases.listing([name for name, apart_m in errors_m.items() if apart_m])
        text = (
            f"the antennas and the {what} are in different datums, so their relative position may be in error by "
            f"{phrases.length(max(errors_m.values()), decimals=0)}."
        )
        advice = "Give latitude, longitude and the files in NAD83 or WGS84, and set datum to match."
        around.journal.doubt(Doubt("datum-shift", "", text, advice, ", ".join(sorted(datums)), ranges=tuple(ranges)))


def _terrain_ways(tables: SiteFile, around: Surroundings) -> list[crs.Conversion]:
    patterns = [PureWindowsPath(written.strip()).name for written in tables.terrain.file] if tables.terrain else []
    return [
        way for file, way in around.ways.items() if any(PureWindowsPath(file).match(p) or file == p for p in patterns)
    ]


def _rise_m(site: Site, error_m: float) -> float:
    """A dish that stands lower or higher than we think moves all else against its beam."""
    # The ground's own bounds are looser, and depend on how much terrain was read, so it is sampled.
    steps_m = np.linspace(-error_m, error_m, _SAMPLES_ACROSS)
    east_m, north_m = (grid_m.ravel() for grid_m in np.meshgrid(steps_m, steps_m))
    rise_m = 0.0
    for antenna in site.antennas:
        around_m = site.ground.heights_m(antenna.east_m + east_m, antenna.north_m + north_m)
        rise_m = max(rise_m, float(np.abs(around_m - site.ground.height_m(antenna.east_m, antenna.north_m)).max()))
    return rise_m
