"""One height for each building, out of all that its fields say."""

from typing import Literal, NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Bools, Floats, Shapes
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.inputs.geodata.structures.heights.columns import TALLEST_M, Columns
from radhaz_geo.inputs.geodata.structures.heights.doubts import (
    ESTIMATE_MARGIN_M,
    PERSON_MARGIN_M,
    UNKNOWN_MARGIN_M,
    Query,
)
from radhaz_geo.inputs.geodata.structures.heights.fields import Choice, choose_fields
from radhaz_geo.inputs.geodata.structures.heights.names import Field, counts_storeys
from radhaz_geo.inputs.geodata.structures.heights.stated import Sheet, ground_m, read_field
from radhaz_geo.inputs.geodata.structures.outlines import Outlines
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import BuildingTable

# On the tall side, since a building drawn too low can duck under a beam.
STOREY_M = 4.0
# No storey is lower, so a height that would need it contradicts their number.
_LOWEST_STOREY_M = 2.2
# Heights as close as this are one height.
AGREEING_M = 1.0
_OPENNESS = {"none": 0, "controlled": 1, "public": 2}

Source = Literal["stated", "storeys", "default", "unknown"]
_SOURCES: tuple[Source, ...] = ("stated", "storeys", "default", "unknown")


class Heights(NamedTuple):
    """`metres` is 0 for unknown. `may_be_tall` marks those that were put too high for safety's sake."""

    metres: Floats
    sources: list[Source]
    may_be_tall: Bools
    queries: list[Query]


class _Stated(NamedTuple):
    """The lowest top and the tallest height that the fields give, and where none can be read."""

    low_m: Floats
    high_m: Floats
    is_unreadable: Bools
    by_field: list[tuple[Field, Floats]]


def read_heights(
    table: BuildingTable,
    outlines: Outlines,
    columns: Columns,
    terrain_m: Floats | None,
    is_host: Bools,
    journal: Journal,
) -> Heights:
    """`terrain_m` is the ground above sea level under each outline, if it is known. A host may carry a dish."""
    number = len(outlines.areas)
    if table.height or not number:
        return Heights(np.full(number, table.height or 0.0), ["stated"] * number, np.zeros(number, bool), [])
    areas = as_array(outlines.areas)
    storeys = columns.counts(list(filter(counts_storeys, columns.names)))
    # A roof drawn too high leaves the real one inside the building, which must then be checked as strictly.
    # It would also lift a dish that stands on it.
    inside_is_checked = not table.attenuation and _OPENNESS[table.access] >= _OPENNESS[table.roof_access]
    taller_is_safe = inside_is_checked & ~is_host
    sheet = Sheet(table, columns, outlines.names, shapely.area(areas), storeys, terrain_m, taller_is_safe, journal)
    choice = choose_fields(table, columns, outlines.is_osm) if table.file else Choice([], [], [], {})
    stated = _stated(sheet, choice)
    stated_m = _one_of_two(sheet, stated.low_m, stated.high_m, "the fields disagree", "Name the right height_field")
    stated_m = _over_its_foot(sheet, stated_m)
    by_storeys_m = _by_storeys_m(sheet)
    taller_m = np.where(_cramped(sheet, areas, stated_m), by_storeys_m, stated_m)
    heights_m = _one_of_two(sheet, stated_m, taller_m, "the stated height is too low for the storeys")
    is_counted = (heights_m > stated_m) | ((stated_m == 0) & (storeys > 0))
    kinds = np.select([is_counted, stated_m > 0], [1, 0], 2 if table.default_height else 3)
    heights_m = np.choose(kinds, [stated_m, by_storeys_m, table.default_height or 0.0, 0.0])
    _query_fields(sheet, choice, stated, heights_m, kinds == 0)
    _query_rivals(sheet, choice, stated, heights_m)
    if not inside_is_checked:
        cause = f"that is {STOREY_M:g} m a storey, and a lower roof would not have the interior's attenuation or access"
        sheet.ask(Query("uncertain-height", is_counted, heights_m + PERSON_MARGIN_M, cause))
    _say_sources(sheet, np.bincount(kinds, minlength=4).tolist())
    may_be_tall = (heights_m > stated.low_m) & (stated.low_m > 0) | (is_counted & (not inside_is_checked))
    for query in sheet.queries:
        may_be_tall |= query.about & (query.code in ("height-above-sea", "conflicting-height"))
    return Heights(heights_m, [_SOURCES[kind] for kind in kinds.tolist()], may_be_tall, sheet.queries)


def _turn(field: Field) -> tuple[bool, ...]:
    """Eaves come before the roofs on them. What only fills in for other fields comes last."""
    return field.role == "vague", field.is_above_sea, field.role != "partial", "roof" in field.words


def _stated(sheet: Sheet, choice: Choice) -> _Stated:
    low_m, high_m, eave_m = np.zeros((3, len(sheet.names)))
    is_unreadable, by_field = np.zeros(len(low_m), bool), []
    for field in sorted(choice.used, key=_turn):
        heights_m, unreadable = read_field(sheet, field, choice, low_m == 0)
        if field.words & {"eave", "eaves", "wall"}:
            eave_m = np.maximum(eave_m, heights_m)
        elif "roof" in field.words and field.role == "top" and not field.is_above_sea:
            # A roof that is lower than its eave was measured from there.
            heights_m = np.where((heights_m > 0) & (heights_m < eave_m), heights_m + eave_m, heights_m)
        by_field.append((field, heights_m))
        is_unreadable |= unreadable
        if field.role == "top":
            # Beside a taller top, a roof's height is that of the roof alone, and no second opinion.
            is_lower = (heights_m < low_m) & ("roof" not in field.words)
            low_m = np.where((heights_m > 0) & (is_lower | (low_m == 0)), heights_m, low_m)
        high_m = np.where((field.role == "vague") & (high_m > 0), high_m, np.maximum(high_m, heights_m))
    return _Stated(np.where(low_m > 0, low_m, high_m), high_m, is_unreadable, by_field)


def _one_of_two(sheet: Sheet, low_m: Floats, high_m: Floats, cause: str, remedy: str = "") -> Floats:
    """The taller where that is safe. Elsewhere the lower, with a doubt that reaches over the taller."""
    differ = high_m > low_m + AGREEING_M
    if (taken := differ & sheet.taller_is_safe).any():
        sheet.journal.read_as(sheet.file, f"{cause}, so the taller height is taken, for {sheet.listing(taken)}.")
    is_open = differ & ~sheet.taller_is_safe
    sheet.ask(Query("conflicting-height", is_open, high_m + PERSON_MARGIN_M, cause, remedy))
    return np.where(is_open, low_m, high_m)


def _tagged_m(sheet: Sheet, *names: str) -> Floats:
    unit_m = sheet.table.height_unit or 1.0
    found = [sheet.columns.heights_m(name, unit_m) for name in sheet.columns.spelled(*names)]
    tallest_m: Floats = np.max([np.zeros(len(sheet.names)), *found], axis=0)
    return np.where(tallest_m < TALLEST_M, tallest_m, 0.0)


def _over_its_foot(sheet: Sheet, heights_m: Floats) -> Floats:
    """A part that would end below its own min_height was measured from there."""
    foot_m = _tagged_m(sheet, "min_height", "building:min_height")
    # In other files min_height is the lowest point of the roof, or the ground.
    is_part = bool(sheet.columns.spelled("building:part", "building_id", "building", "has_parts"))
    over_m = np.where(is_part & (heights_m > 0) & (heights_m < foot_m), heights_m + foot_m, heights_m)
    return _one_of_two(sheet, heights_m, over_m, "the height is less than min_height")


def _cramped(sheet: Sheet, areas: Shapes, stated_m: Floats) -> Bools:
    """Where the height has no room for the storeys. A podium's outline may count those of the tower on it."""
    needed_m, is_part = sheet.storeys * _LOWEST_STOREY_M, sheet.columns.parts()
    is_cramped: Bools = (stated_m > 0) & (sheet.storeys > 1) & (stated_m < needed_m)
    wholes, parts = np.flatnonzero(is_cramped & ~is_part), np.flatnonzero(is_part)
    if len(wholes) and len(parts):
        part, whole = shapely.STRtree(areas[wholes]).query(shapely.point_on_surface(areas[parts]), "within")
        is_cramped[wholes[whole[stated_m[parts[part]] >= needed_m[wholes[whole]]]]] = False
    return is_cramped


def _by_storeys_m(sheet: Sheet) -> Floats:
    columns = sheet.columns
    skipped = columns.counts(columns.spelled("building:min_level", "min_floor"))
    # OpenStreetMap counts the storeys under a raised part, and Overture may not.
    is_uncounted = (sheet.storeys <= skipped) | bool(columns.spelled("min_floor"))
    roof_m = columns.counts(columns.spelled("roof:levels")) * STOREY_M
    roof_m = np.maximum(roof_m, _tagged_m(sheet, "roof:height", "roof_height"))
    return (sheet.storeys + skipped * is_uncounted) * STOREY_M + roof_m


def _query_fields(sheet: Sheet, choice: Choice, stated: _Stated, heights_m: Floats, is_stated: Bools) -> None:
    """Of the heights that rest on anything but a measured top."""
    is_open, is_asked = is_stated.copy(), bool(sheet.table.height_field)
    near_m, far_m = heights_m + ESTIMATE_MARGIN_M, heights_m + UNKNOWN_MARGIN_M
    for field in choice.rivals if is_asked else ():
        is_open &= sheet.columns.heights_m(field.name, field.unit_m or 1.0) == 0  # the top is known, as a rival
    order = ("top", "estimate", "partial", "vague", "other", "ground")
    for field, values_m in sorted(stated.by_field, key=lambda pair: order.index(pair[0].role)):
        about, name, remedy = is_open & (values_m > 0), quoted(field.name), "Name the top with height_field"
        is_open &= ~about
        if field.role == "top":
            cause = "a model estimated that, as a mean that can be low"
            sheet.ask(Query("estimated-height", about & sheet.columns.modelled(), near_m, cause))
        elif field.role == "estimate":
            sheet.ask(Query("estimated-height", about, near_m, f"{name} is an estimate, and can be low"))
        elif field.role == "partial" and is_asked:
            sheet.ask(Query("estimated-height", about, near_m, f"{name} is a mean or an eave, under the top", remedy))
        else:
            sheet.ask(Query("uncertain-height", about, far_m, f"{name} is not known to be its top", remedy))
        if is_asked and field.role != "top":
            sheet.journal.read_as(sheet.file, f"height_field is {name}, which by its name is not the measured top.")
    is_flat = is_stated & (heights_m < 2) & (sheet.areas_m2 > 50) & ~sheet.columns.parts()
    sheet.ask(Query("uncertain-height", is_flat, far_m, "nobody could stand in so low a building"))
    # Those left without a height are found as such.
    sheet.ask(Query("uncertain-height", stated.is_unreadable & (heights_m > 0), far_m, "a height of it can't be read"))
    if (is_lost := stated.is_unreadable & (heights_m == 0)).any():
        sheet.journal.warn(sheet.file, f"heights that can't be read count as unknown: {sheet.listing(is_lost)}.")


def _query_rivals(sheet: Sheet, choice: Choice, stated: _Stated, heights_m: Floats) -> None:
    """Of the fields that were not taken, but may tell of a taller building."""
    rivals = [(field, values_m) for field, values_m in stated.by_field if field.role == "vague"]
    grounds = [ground for ground in choice.grounds if ground.role == "ground"]
    for field in choice.rivals:
        values_m = sheet.columns.heights_m(field.name, field.unit_m or 1.0)
        rivals.append((field, values_m - ground_m(sheet, grounds, field.unit_m) if field.is_above_sea else values_m))
    for field, values_m in rivals:
        is_taller = values_m > np.where(heights_m > 0, heights_m + AGREEING_M, UNKNOWN_MARGIN_M)
        if field.unit_m is None:
            is_taller &= np.abs(values_m * phrases.FOOT_M - heights_m) > AGREEING_M  # the same height, in feet
        cause = f"{quoted(field.name)} may make it taller"
        remedy = "Name the top with height_field" + " and height_unit" * (field.unit_m is None)
        up_to_m = np.minimum(values_m, TALLEST_M) + PERSON_MARGIN_M
        sheet.ask(Query("conflicting-height", is_taller, up_to_m, cause, remedy))


def _say_sources(sheet: Sheet, numbers: list[int]) -> None:
    _, counted, assumed, unknown = (phrases.count(number, "building") for number in numbers)
    if numbers[1]:
        sheet.journal.read_as(sheet.file, f"for {counted} the height is storeys × {STOREY_M:g} m.")
    if numbers[2]:
        height = phrases.length(sheet.table.default_height or 0)
        sheet.journal.read_as(sheet.file, f"default_height, {height}, is assumed for {assumed}.")
    if numbers[3]:
        sheet.journal.read_as(sheet.file, f"the height of {unknown} is unknown.")
