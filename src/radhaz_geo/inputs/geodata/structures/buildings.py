"""Buildings."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Bools, Floats, Shapes
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import as_array, polygonal
from radhaz_geo.inputs.geodata.memory import remembered
from radhaz_geo.inputs.geodata.structures import dropped
from radhaz_geo.inputs.geodata.structures.heights.columns import Columns
from radhaz_geo.inputs.geodata.structures.heights.doubts import PERSON_MARGIN_M, UNKNOWN_MARGIN_M, Query, as_doubts
from radhaz_geo.inputs.geodata.structures.heights.reading import AGREEING_M, Heights, read_heights
from radhaz_geo.inputs.geodata.structures.outlines import Outlines, read_outlines
from radhaz_geo.inputs.geodata.structures.overlaps import Part, own_parts, typed_over, uncovered
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.geodata.vector.features import Properties
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.site.model import Building
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.zones.ground import Ground

# Outlines that were rounded to the same line overlap by less than twice this.
_SLIVER_M = 0.005


class _Batch(NamedTuple):
    """What one [[building]] holds."""

    table: BuildingTable
    outlines: Outlines
    areas: Shapes
    bases_m: Floats
    heights: Heights
    is_part: Bools
    has_parts: Bools
    is_underground: Bools


class _Typed(NamedTuple):
    area: shapely.Geometry
    height_m: float
    overrides: bool


def _is_building(tags: Properties) -> bool:
    is_tagged = any(tags.get(key, "no") != "no" for key in ("building", "building:part"))
    return is_tagged and tags.get("location") != "underground"


def read_buildings(
    tables: Sequence[BuildingTable], around: Surroundings, ground: Ground, hosts: Collection[str] = ()
) -> tuple[tuple[Building, ...], shapely.Geometry | None]:
    """The buildings, those typed in first, and the area that their files span. Dishes stand on those in `hosts`."""
    batches: list[_Batch] = []
    for table in sorted(tables, key=lambda table: table.file is not None):
        with around.journal.at(table.place):
            batches.append(_read(table, around, ground, {host.casefold() for host in hosts}))
    typed = [
        _Typed(area, height_m, batch.table.overrides)
        for batch in batches
        if not batch.table.file
        for area, height_m in zip(batch.areas, batch.heights.metres.tolist(), strict=True)
        if height_m > 0
    ]
    parts = [
        Part(batch.areas[i], _id(batch.outlines.properties[i].get("building_id")), bool(batch.heights.metres[i]))
        for batch in batches
        for i in np.flatnonzero(batch.is_part & ~batch.is_underground).tolist()
    ]
    buildings = [building for batch in batches for building in _settled(batch, typed, parts, around.journal)]
    dropped.settle(around.journal, [own.area for own in typed], [building.footprint for building in buildings])
    extents = [batch.outlines.extent for batch in batches if batch.outlines.extent]
    return tuple(buildings), shapely.union_all(extents) if extents else None


def _id(value: Any) -> str | None:
    return value if isinstance(value, str) and value else None


def _outlines(table: BuildingTable, around: Surroundings) -> Outlines:
    outlines = read_outlines(table, around, _is_building)
    _name_parts(outlines)
    return outlines


def _read(table: BuildingTable, around: Surroundings, ground: Ground, hosts: set[str]) -> _Batch:
    if table.height and (rival := table.given("default_height", "height_field")):
        raise InputError(f"height and {rival[0]} are both given. height would apply to every outline: keep one.")
    if not table.given("file") and (stray := table.given("height_field", "height_unit")):
        raise InputError(f'{stray[0]} goes with file. Write the unit in the height, such as height = "28 ft".')
    if table.overrides and (table.file or not table.given("height")):
        raise InputError("overrides goes with an outline and a height that are typed in. Give both, or remove it.")
    outlines = remembered(around, ("outlines", table.place), table, lambda own: _outlines(table, own))
    areas, columns = as_array(outlines.areas), Columns(outlines.properties)
    centres_m = shapely.get_coordinates(shapely.centroid(areas)).T
    terrain_m = ground.raster.height_m(*centres_m) if ground.raster else None
    is_host = shapely.intersects_xy(areas, 0, 0)
    if hosts:
        is_host |= np.array([name.casefold() in hosts for name in outlines.names], bool)
    heights = read_heights(table, outlines, columns, terrain_m, is_host, around.journal)
    if table.attenuation:
        around.journal.read_as(table.place, f"interiors are {table.attenuation:g} dB lower, as stated.")
    flags = columns.parts(), columns.flag("has_parts"), columns.flag("is_underground", "is_undergr")
    return _Batch(table, outlines, areas, ground.heights_m(*centres_m), heights, *flags)


def _settled(batch: _Batch, typed: list[_Typed], parts: list[Part], journal: Journal) -> list[Building]:
    """The batch's buildings and doubts, less what parts and typed-in buildings answer for."""
    table, heights, names = batch.table, batch.heights, batch.outlines.names
    is_unknown, place = heights.metres == 0, table.file or table.place
    # A part never gives way to a part: a tower of unknown height may stand on a podium.
    wholes = np.flatnonzero((is_unknown | batch.has_parts) & ~batch.is_part).tolist()
    owned = own_parts(batch.areas, {i: _id(batch.outlines.properties[i].get("id")) for i in wholes}, parts)
    queries = _queries(batch, list(owned))
    # The user didn't choose what was fetched, and must be able to correct it.
    ruling = [own for own in typed if table.file and (own.overrides or batch.outlines.is_fetched)]
    _doubt_typed_lower(batch, ruling, journal)
    gives_way = is_unknown | heights.may_be_tall
    ruled = typed_over(batch.areas, ~gives_way, [own.area for own in ruling])
    gives_way[list(ruled)] = True
    over = typed_over(
        batch.areas, np.any([gives_way, *(query.about for query in queries)], axis=0), [own.area for own in typed]
    )
    over |= ruled
    footprints, doubted = batch.areas.tolist(), batch.areas.tolist()
    for index in over.keys() | owned.keys():
        covers = [part.area for part in owned.get(index, ()) if part.has_height and is_unknown[index]]
        if covers := covers + over.get(index, []):
            doubted[index] = uncovered(batch.areas[index], covers)
            footprints[index] = doubted[index] if gives_way[index] else footprints[index]
    for query in queries:
        for doubt in as_doubts(query, place, names, doubted, heights.metres):
            journal.doubt(doubt)
    rows = zip(names, footprints, heights.metres.tolist(), heights.sources, batch.bases_m.tolist(), strict=True)
    buildings = [
        Building(name, area, height_m or None, source, base_m, table.access, table.roof_access, table.attenuation)
        for (name, area, height_m, source, base_m), is_under in zip(rows, batch.is_underground.tolist(), strict=True)
        if area is not None and not is_under
    ]
    if len(buildings) < len(names):
        answered = int((shapely.is_missing(as_array(footprints)) & ~batch.is_underground).sum())
        left_out = {"underground": int(batch.is_underground.sum()), "replaced by parts or typed-in buildings": answered}
        journal.account(place, "outline", len(names), len(buildings), left_out)
    return buildings


def _doubt_typed_lower(batch: _Batch, typed: list[_Typed], journal: Journal) -> None:
    """Where a typed-in building takes the place of one that was measured to be taller."""
    if not typed:
        return
    heights, names = batch.heights, batch.outlines.names
    is_measured = np.isin(heights.sources, ["stated"]) & ~batch.is_underground
    for query in heights.queries:
        is_measured &= ~(query.about & (query.code == "estimated-height"))
    for area, height_m, _ in typed:
        is_taller = is_measured & (heights.metres > height_m + AGREEING_M)
        for index in np.flatnonzero(is_taller & shapely.intersects(area, batch.areas)).tolist():
            text = (
                f"{phrases.quoted(names[index])} is {phrases.length(heights.metres[index])} tall, but gives way to a "
                f"typed-in building of {phrases.length(height_m)}. Correct that one's height or outline, or use accept."
            )
            title, place = "Typed-in building is lower than the file's", batch.table.file or ""
            if not (shared := polygonal(area & batch.areas[index])).buffer(-_SLIVER_M).is_empty:
                up_to_m = float(heights.metres[index]) + PERSON_MARGIN_M
                journal.doubt(Doubt("conflicting-height", title, place, text, shared, up_to_m, (), names[index]))


def _queries(batch: _Batch, with_parts: list[int]) -> list[Query]:
    heights_m, is_under = batch.heights.metres, batch.is_underground
    queries = [query._replace(about=query.about & ~is_under) for query in batch.heights.queries]
    if batch.table.height or not (batch.has_parts.any() or is_under.any()):
        return queries
    is_from_file = np.isin(batch.heights.sources, ("stated", "storeys"))
    lacks_parts = batch.has_parts & ~is_under & (heights_m > 0)
    lacks_parts[with_parts] = False
    cause = "it has parts (has_parts), which may be taller, and no file holds them"
    remedy = "Add Overture's building_part file as another [[building]]"
    buried = "it is also marked is_underground, and so is left out"
    return [
        *queries,
        Query("missing-parts", lacks_parts, heights_m + UNKNOWN_MARGIN_M, cause, remedy),
        Query("conflicting-height", is_under & is_from_file, heights_m + PERSON_MARGIN_M, buried),
    ]


def _name_parts(outlines: Outlines) -> None:
    """An OpenStreetMap part without a name takes that of the building it is in."""
    tags = outlines.properties
    parts = [index for index, row in enumerate(tags) if "building:part" in row and "name" not in row]
    wholes = [index for index, row in enumerate(tags) if "building" in row and ("name" in row or "addr:street" in row)]
    if outlines.is_osm and parts and wholes:
        areas = as_array(outlines.areas)
        for part, whole in shapely.STRtree(areas[wholes]).query(shapely.point_on_surface(areas[parts]), "within").T:
            outlines.names[parts[part]] = outlines.names[wholes[whole]]
