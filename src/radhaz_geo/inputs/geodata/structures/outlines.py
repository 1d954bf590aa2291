"""The outlines of a [[building]], typed in or from a file, in site metres."""

from collections.abc import Callable
from dataclasses import dataclass, field

import shapely
from shapely import Geometry

from radhaz_geo.basics.errors import located
from radhaz_geo.inputs.files.paths import local_dataset
from radhaz_geo.inputs.geodata.coverage import doubt_lacking
from radhaz_geo.inputs.geodata.structures.dropped import answer_for
from radhaz_geo.inputs.geodata.structures.enclosures import Enclosed, Enclosure, enclose, nothing_closed
from radhaz_geo.inputs.geodata.structures.names import field_named
from radhaz_geo.inputs.geodata.structures.placed import Placed, check_form, place, typed_area
from radhaz_geo.inputs.geodata.structures.rises import hand_on_heights
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.geodata.vector.features import Properties
from radhaz_geo.inputs.geodata.vector.osm.elements import is_structure
from radhaz_geo.inputs.sitefile.schema import BuildingTable

__all__ = ["Outlines", "field_named", "read_outlines"]


@dataclass
class Outlines:
    """`drawn_m` has, by index, how high those are drawn whose third dimension is not certainly their height."""

    areas: list[Geometry]
    names: list[str]
    properties: list[Properties]
    extent: Geometry | None = None
    is_osm: bool = False
    is_fetched: bool = False
    drawn_m: dict[int, float] = field(default_factory=dict)


def read_outlines(
    table: BuildingTable, around: Surroundings, is_wanted_in_osm: Callable[[Properties], bool]
) -> Outlines:
    if not check_form(table):
        return Outlines([], [], [])
    if table.file is None:
        return Outlines([typed_area(table, around)], [table.name or table.place.capitalize()], [{}])
    path, journal = local_dataset(table.file, around.folder), around.journal
    with located(path.name):
        placed = place(table, path, around, lambda tags: is_wanted_in_osm(tags) or is_structure(tags))
        if (stamp := placed.features.stamp) and not table.crs:
            placed.extent = around.note_fetched("buildings", path.name, stamp)
            doubt_lacking(path.name, stamp.lacking, around)
        enclosed = enclose(placed, journal, keep_slivers=True)
        if placed.features.is_osm:
            enclosed = _with_cut_buildings(enclosed, placed)
        elif placed.near and not enclosed.enclosures and not placed.lost:
            raise nothing_closed(placed, enclosed.loose)
        answer_for(table, placed, enclosed, around)
        placed.account(enclosed.used, journal)
        enclosures = enclosed.enclosures
        rows = [_properties(placed, enclosure.members) for enclosure in enclosures]
        drawn_m = hand_on_heights(table, placed, enclosures, rows, journal)
    names = [placed.names[enclosure.members[0]] for enclosure in enclosures]
    areas = [enclosure.area for enclosure in enclosures]
    return Outlines(areas, names, rows, placed.extent, placed.features.is_osm, stamp is not None, drawn_m)


def _with_cut_buildings(enclosed: Enclosed, placed: Placed) -> Enclosed:
    """An extract cuts buildings at its edge. What is left of one is taken with all that lies between its corners."""
    hulls = {index: shapely.convex_hull(lines) for index, lines in enclosed.loose.items()}
    cut = [Enclosure(hull, (index,)) for index, hull in hulls.items() if hull.area > 0]
    hulled = {enclosure.members for enclosure in cut}
    whole = [e for e in enclosed.enclosures if not (e.cells and e.members in hulled)]
    return Enclosed(whole + cut, enclosed.loose)


def _properties(placed: Placed, members: tuple[int, ...]) -> Properties:
    """Where the pieces of one outline differ in a number, such as the height, the largest."""
    row = dict(placed.features.properties[members[0]])
    for index in members[1:]:
        for key, value in placed.features.properties[index].items():
            if row.get(key) is None or _number(value) > _number(row[key]):
                row[key] = value
    return row


def _number(value: object) -> float:
    try:
        return max(0.0, float(str(value).split()[0]))
    except (ValueError, IndexError):
        return 0.0
