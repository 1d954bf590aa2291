"""The outlines of a [[building]] or a [[platform]], typed in or from a file, in site metres."""

from dataclasses import dataclass, field

import shapely
from shapely import Geometry

from radhaz_geo.basics.errors import located
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.inputs.buildings.decks import Deck, deck_of
from radhaz_geo.inputs.buildings.dropped import answer_for
from radhaz_geo.inputs.buildings.shape_heights import hand_on_heights
from radhaz_geo.inputs.files.paths import local_dataset
from radhaz_geo.inputs.geodata.coverage import note_what_it_lacks
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.outlines.enclosures import ClosedArea, Enclosed, enclose, nothing_closed
from radhaz_geo.inputs.outlines.site_features import SiteFeatures, check_form, place, typed_area
from radhaz_geo.inputs.sitefile.schema import BuildingTable, PlatformTable
from radhaz_geo.inputs.vector.features import Properties
from radhaz_geo.inputs.vector.osm.tags import is_above_ground, is_built, is_deck


@dataclass
class Outlines:
    """`drawn_m` has, by index, how high those are drawn whose third dimension is not certainly their height.

    `decks` are the bridges and stands that a building file holds besides.
    """

    areas: list[Geometry]
    names: list[str]
    properties: list[Properties]
    extent: Geometry | None = None
    is_osm: bool = False
    is_fetched: bool = False
    drawn_m: dict[int, float] = field(default_factory=dict)
    decks: list[Deck] = field(default_factory=list)


def _is_wanted(tags: Properties) -> bool:
    return (is_built(tags) or is_deck(tags)) and is_above_ground(tags)


def read_outlines(table: BuildingTable, around: Surroundings) -> Outlines:
    if not check_form(table):
        return Outlines([], [], [])
    if table.file is None:
        if not table.name:
            around.journal.made_up_names.add(table.place.capitalize())
        return Outlines([typed_area(table, around)], [table.name or table.place.capitalize()], [{}])
    path, journal = local_dataset(table.file, around.folder), around.journal
    with located(path.name):
        placed = place(table, path, around, is_deck if isinstance(table, PlatformTable) else _is_wanted)
        if (stamp := placed.features.stamp) and not table.crs:
            placed.extent = around.note_fetched("buildings", path.name, stamp)
            note_what_it_lacks(path.name, stamp, around)
        decks = _take_decks(table, placed)
        enclosed = enclose(placed, journal, keep_slivers=True)
        if placed.features.is_osm:
            enclosed = _with_cut_buildings(enclosed, placed)
        elif placed.near and not enclosed.enclosures and not (placed.lost or decks or stamp):
            raise nothing_closed(placed, enclosed.loose)
        answer_for(table, placed, enclosed, around, bool(decks))
        placed.account(enclosed.used | decks.keys(), journal)
        enclosures = enclosed.enclosures
        rows = [_properties(placed, enclosure.members) for enclosure in enclosures]
        drawn_m = hand_on_heights(table, placed, enclosures, rows, journal)
    names = [placed.names[enclosure.members[0]] for enclosure in enclosures]
    areas = [enclosure.area for enclosure in enclosures]
    is_osm = placed.features.is_osm
    outlines = Outlines(areas, names, rows, placed.extent, is_osm, stamp is not None, drawn_m, list(decks.values()))
    _name_parts(outlines)
    return outlines


def _take_decks(table: BuildingTable, placed: SiteFeatures) -> dict[int, Deck]:
    """By index, out of `placed.near`. An outline that is picked by name stays a building, as its table says."""
    rows, decks = placed.features.properties, {}
    for index in (index for index in placed.near if is_deck(rows[index])):
        deck = deck_of(placed.names[index], placed.shapes[index], rows[index])
        if isinstance(table, PlatformTable):
            placed.shapes[index] = deck.area() or deck.shape
        elif deck.shape.length and not (placed.is_picked and deck.shape.area):
            decks[index] = deck
    placed.near = [index for index in placed.near if index not in decks]
    return decks


def _name_parts(outlines: Outlines) -> None:
    """An OpenStreetMap part without a name takes that of the building it is in."""
    tags = outlines.properties
    parts = [index for index, row in enumerate(tags) if "building:part" in row and "name" not in row]
    wholes = [index for index, row in enumerate(tags) if "building" in row and ("name" in row or "addr:street" in row)]
    if outlines.is_osm and parts and wholes:
        areas = as_array(outlines.areas)
        for part, whole in shapely.STRtree(areas[wholes]).query(shapely.point_on_surface(areas[parts]), "within").T:
            outlines.names[parts[part]] = outlines.names[wholes[whole]]


def _with_cut_buildings(enclosed: Enclosed, placed: SiteFeatures) -> Enclosed:
    """An extract cuts buildings at its edge. What is left of one is taken with all that lies between its corners."""
    hulls = {index: shapely.convex_hull(lines) for index, lines in enclosed.loose.items()}
    cut = [ClosedArea(hull, (index,)) for index, hull in hulls.items() if hull.area > 0]
    hulled = {enclosure.members for enclosure in cut}
    whole = [e for e in enclosed.enclosures if not (e.cells and e.members in hulled)]
    return Enclosed(whole + cut, enclosed.loose)


def _properties(placed: SiteFeatures, members: tuple[int, ...]) -> Properties:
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
