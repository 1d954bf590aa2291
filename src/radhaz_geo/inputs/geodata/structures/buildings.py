"""Buildings."""

from collections.abc import Sequence

import numpy as np
import shapely

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.inputs.geodata.structures.heights import read_heights
from radhaz_geo.inputs.geodata.structures.outlines import Outlines, read_outlines
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.geodata.vector.features import Properties
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.site.model import Building
from radhaz_geo.zones.ground import Ground


def _is_building(tags: Properties) -> bool:
    is_tagged = any(tags.get(key, "no") != "no" for key in ("building", "building:part"))
    return is_tagged and tags.get("location") != "underground"


def read_buildings(
    tables: Sequence[BuildingTable], around: Surroundings, ground: Ground
) -> tuple[tuple[Building, ...], shapely.Geometry | None]:
    """The buildings, those typed in first, and the area that their files span."""
    buildings: list[Building] = []
    extents, overrides = [], []
    for table in sorted(tables, key=lambda table: table.file is not None):
        with around.journal.at(table.place):
            if table.height and (rival := table.given("default_height", "height_field")):
                raise InputError(
                    f"height and {rival[0]} are both given. height would apply to every outline: keep one."
                )
            if not table.given("file") and (stray := table.given("height_field", "height_unit")):
                raise InputError(f'{stray[0]} goes with file. Write the unit in the height, such as height = "28 ft".')
            outlines = read_outlines(table, around, _is_building)
            _name_parts(outlines)
            heights = read_heights(table, outlines, around.journal)
            bases_m = ground.heights_m(
                *shapely.get_coordinates(shapely.centroid(np.array(outlines.areas, dtype=object))).T
            )
            extents += [outlines.extent] if outlines.extent else []
            rows = zip(outlines.names, outlines.areas, heights, bases_m.tolist(), outlines.properties, strict=True)
            for name, area, (height_m, source), base_m, tags in rows:
                if tags.get("is_underground") is True:
                    continue
                if height_m and (table.file is None or "building:part" in tags or "building_id" in tags):
                    overrides.append(area)
                buildings.append(
                    Building(name, area, height_m, source, base_m, table.access, table.roof_access, table.attenuation)
                )
            if table.attenuation:
                around.journal.read_as(table.place, f"interiors are {table.attenuation:g} dB lower, as stated.")
    return _without_answered(buildings, overrides), shapely.union_all(extents) if extents else None


def _name_parts(outlines: Outlines) -> None:
    """An OpenStreetMap part without a name takes that of the building it is in."""
    tags = outlines.properties
    parts = [index for index, row in enumerate(tags) if "building:part" in row and "name" not in row]
    wholes = [index for index, row in enumerate(tags) if "building" in row and ("name" in row or "addr:street" in row)]
    if outlines.is_osm and parts and wholes:
        areas = np.array(outlines.areas, dtype=object)
        for part, whole in shapely.STRtree(areas[wholes]).query(shapely.point_on_surface(areas[parts]), "within").T:
            outlines.names[parts[part]] = outlines.names[wholes[whole]]


def _without_answered(buildings: list[Building], overrides: list[shapely.Geometry]) -> tuple[Building, ...]:
    """An outline of unknown height gives way to its own parts, and to a building typed in over it."""
    tree, result = shapely.STRtree(overrides), []
    for building in buildings:
        if overrides and building.height_m is None and len(over := tree.query(building.footprint, "intersects")):
            rest = polygonal(building.footprint.difference(shapely.union_all(tree.geometries[over])))
            # What is left of a traced outline is a sliver, which then counts as ground.
            if rest.area < 0.1 * building.footprint.area and rest.buffer(-0.5).is_empty:
                continue
            building = building._replace(footprint=rest)
        result.append(building)
    return tuple(result)
