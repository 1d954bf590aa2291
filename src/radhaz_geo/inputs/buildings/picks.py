"""A table that picks outlines from a file with `feature` takes their place in every table that reads that file."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import shapely
from shapely import Geometry

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import TOUCHING_M, as_array
from radhaz_geo.inputs.buildings.batches import Batch
from radhaz_geo.inputs.buildings.giving_way import compare_heights
from radhaz_geo.inputs.buildings.overlaps import Part, own_parts
from radhaz_geo.inputs.files.paths import local_dataset
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.site.buildings import OPENNESS, Building

_HEIGHT_KEYS = ("height", "height_field", "default_height")


def _picks_from(picking: BuildingTable, whole: BuildingTable, folder: Path) -> bool:
    if picking.feature and picking.file and whole.file and not whole.feature:
        with suppress(InputError):  # reading the table reports it
            return local_dataset(picking.file, folder).resolve() == local_dataset(whole.file, folder).resolve()
    return False


def with_inherited_heights(table: BuildingTable, tables: Sequence[BuildingTable], folder: Path) -> BuildingTable:
    """Return a table that picks outlines and says nothing of their height, reading it as the file's own table does."""
    wholes = [whole for whole in tables if type(whole) is type(table) and _picks_from(table, whole, folder)]
    if not wholes or table.given("height"):
        return table
    keys = [key for key in (*_HEIGHT_KEYS, "height_unit", "roof") if not table.given(key)]
    keys = [key for key in keys if key != "height" or not table.given(*_HEIGHT_KEYS)]
    return table.model_copy(update=min(({key: getattr(whole, key) for key in keys} for whole in wholes), key=repr))


def _same_outlines(areas: Sequence[Geometry], names: Sequence[str], picking: Batch) -> dict[int, int]:
    """Return, by the index of each area that a table has picked, its index in that table.

    The tables may name the features differently, so names count only among those with the very same outline.
    """
    tree = shapely.STRtree(as_array(areas))
    matches: dict[int, int] = {}
    for at, (area, name) in enumerate(zip(picking.areas, picking.outlines.names, strict=True)):
        near = tree.query(area)
        same = near[shapely.hausdorff_distance(tree.geometries[near], area) < TOUCHING_M].tolist()
        matches |= {index: at for index in same if len(same) == 1 or names[index].casefold() == name.casefold()}
    return matches


def mark_picked(batches: Sequence[Batch], around: Surroundings) -> None:
    """Note in each batch which of its outlines and decks another table has picked."""
    for whole in batches:
        for picking in (batch for batch in batches if _picks_from(batch.table, whole.table, around.folder)):
            if type(picking.table) is type(whole.table):
                for index, at in _same_outlines(whole.outlines.areas, whole.outlines.names, picking).items():
                    whole.picked.add(index)
                    compare_heights(whole, index, picking, at, True, around.journal)
            # A deck has a range of its own, which a table answers for only with a height, or by closing the deck.
            if picking.table.height or picking.table.access != "public":
                decks = whole.outlines.decks
                names = [deck.name for deck in decks]
                whole.picked_decks.update(_same_outlines([deck.area() for deck in decks], names, picking))


def with_access_of_picked_wholes(buildings: list[Building], batches: Sequence[Batch]) -> list[Building]:
    """Return the buildings, where the parts of one that was picked have the access that its table gives."""
    picking = [batch for batch in batches if batch.table.feature]
    own_tables = {batch.table.place for batch in picking}
    if not picking:
        return buildings
    parts = [Part(own.footprint, None, True) for own in buildings if own.is_part and own.table not in own_tables]
    tables: dict[int, BuildingTable] = {}
    for batch in sorted(picking, key=lambda own: (OPENNESS[own.table.roof_access], OPENNESS[own.table.access])):
        wholes = {index: None for index, is_part in enumerate(batch.is_part) if not is_part}
        tables |= {id(part.area): batch.table for own in own_parts(batch.areas, wholes, parts).values() for part in own}
    return [
        own._replace(access=table.access, roof_access=table.roof_access, attenuation_db=table.attenuation)
        if (table := tables.get(id(own.footprint))) and not (table.lattice or own.is_lattice)
        else own
        for own in buildings
    ]
