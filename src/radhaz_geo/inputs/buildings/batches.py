"""Reads one [[building]]: its outlines, and the heights that it gives them."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Bools, Floats, Shapes
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.inputs.buildings.outlines import Outlines, read_outlines
from radhaz_geo.inputs.geodata.memory import remembered
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.heights.columns import Columns
from radhaz_geo.inputs.heights.ranges import Ranges
from radhaz_geo.inputs.heights.reading import Heights, read_heights
from radhaz_geo.inputs.heights.sources import Reason, estimate_high_m
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.zones.ground import Ground

_OPEN_SIDED = ("roof", "carport", "canopy", "bridge", "parking", "multi-storey")


class Batch(NamedTuple):
    """What one [[building]] holds. `terrain_m` is the ground under each centre, above sea level.

    `picked` and `picked_decks` have the indices of the outlines and the decks that another table takes the place of.
    """

    table: BuildingTable
    outlines: Outlines
    areas: Shapes
    bases_m: Floats
    terrain_m: Floats | None
    heights: Heights
    is_part: Bools
    has_parts: Bools
    is_underground: Bools
    is_open_sided: Bools
    picked: set[int]
    picked_decks: set[int]

    @property
    def ranges(self) -> Ranges:
        return self.heights.ranges

    @property
    def place(self) -> str:
        return self.table.file or self.table.place

    def only(self, index: int) -> Bools:
        return np.arange(len(self.areas)) == index


def outlines_of(table: BuildingTable, around: Surroundings) -> Outlines:
    return remembered(around, ("outlines", table.place), table, lambda own: read_outlines(table, own))


def read_batch(table: BuildingTable, around: Surroundings, ground: Ground, hosts: Collection[str]) -> Batch:
    """Dishes stand on the buildings in `hosts`, which are casefolded names."""
    if table.height and (rival := table.given("default_height", "height_field")):
        raise InputError(f"height and {rival[0]} are both given. height would apply to every outline: keep one.")
    if not table.given("file") and (stray := table.given("height_field", "height_unit")):
        raise InputError(f'{stray[0]} goes with file. Write the unit in the height, such as height = "28 ft".')
    if table.overrides and (table.file or not table.given("height")):
        raise InputError("overrides goes with an outline and a height that are typed in. Give both, or remove it.")
    if table.lattice and table.attenuation:
        raise InputError("lattice and attenuation are both given, but a lattice has no walls to shield. Remove one.")
    outlines = outlines_of(table, around)
    areas, columns = as_array(outlines.areas), Columns(outlines.properties, outlines.is_osm)
    centres_m = shapely.get_coordinates(shapely.centroid(areas)).T
    terrain_m = ground.raster.height_m(*centres_m) if ground.raster else None
    is_host = shapely.intersects_xy(areas, 0, 0)
    if hosts:
        is_host |= np.array([name.casefold() in hosts for name in outlines.names], bool)
    heights = read_heights(table, areas, outlines.names, columns, terrain_m, is_host, around.journal)
    if table.attenuation:
        around.journal.state(
            f"Where the applicant states an attenuation of {table.attenuation:g} dB, interiors are that much lower."
        )
        around.journal.read_as(table.place, f"interiors are {table.attenuation:g} dB lower, as stated.")
    flags = columns.parts(), columns.flag("has_parts"), columns.flag("is_underground", "is_undergr")
    bases_m = ground.heights_m(*centres_m)
    return Batch(table, outlines, areas, bases_m, terrain_m, heights, *flags, _open_sided(columns), set(), set())


def _open_sided(columns: Columns) -> Bools:
    """Return which outlines are said to be canopies or car parks, or to start above the ground."""
    is_open = columns.counts(columns.spelled("building:min_level", "min_floor")) > 0
    for name in columns.spelled("min_height"):
        is_open |= columns.heights_m(name, 1.0) > 0
    for name in columns.spelled("building", "building:part", "class", "parking"):
        is_open |= np.array([value in _OPEN_SIDED for value in columns.values(name)], bool)
    return is_open


def widen_to_drawn_heights(batch: Batch) -> None:
    """For a shape that is drawn higher than its range, though its third dimension is not certainly its height."""
    drawn_m = np.zeros(len(batch.areas))
    drawn_m[list(batch.outlines.drawn_m)] = list(batch.outlines.drawn_m.values())
    ranges, reason = batch.ranges, Reason("drawn-higher", "the height at which it is drawn")
    ranges.widen(drawn_m > ranges.high_m, ranges.low_m, estimate_high_m(drawn_m), reason)
