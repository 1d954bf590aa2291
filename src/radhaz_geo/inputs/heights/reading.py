"""The best height of each outline of a table, and its range, out of all that the table and its fields say."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Bools, Floats, Ints, Shapes
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.heights import origins, roofs, sources
from radhaz_geo.inputs.heights.columns import Columns
from radhaz_geo.inputs.heights.fields import Choice, choose_fields
from radhaz_geo.inputs.heights.names import HeightField, counts_storeys
from radhaz_geo.inputs.heights.ranges import Ranges
from radhaz_geo.inputs.heights.sources import LOWEST_STOREY_M, STOREY_M, HeightSource, Reason
from radhaz_geo.inputs.heights.stated import OtherMeaning, Rows, Stated, ground_m, read_field
from radhaz_geo.inputs.heights.unread import widen_for_unread_fields
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.site.buildings import OPENNESS
from radhaz_geo.site.ranges import TALLEST_BUILDING_M

# Of two heights as close as this, the taller is drawn without a word.
_AGREEING_M = 1.0

HeightFrom = Literal["stated", "storeys", "default", "unknown"]
_HEIGHT_FROM: tuple[HeightFrom, ...] = ("stated", "storeys", "default", "unknown")


class Heights(NamedTuple):
    """`eaves_m` is how low the roof may come, under the top. It is infinite where nothing says that it is pitched."""

    ranges: Ranges
    height_from: list[HeightFrom]
    storeys: Floats
    eaves_m: Floats


def read_heights(
    table: BuildingTable,
    areas: Shapes,
    names: list[str],
    columns: Columns,
    terrain_m: Floats | None,
    is_host: Bools,
    journal: Journal,
) -> Heights:
    """`terrain_m` is the ground above sea level under each outline, if it is known. A host may carry a dish."""
    storeys = columns.counts(list(filter(counts_storeys, columns.names)))
    rows = Rows(table, columns, names, storeys, terrain_m, journal)
    if table.height:
        rows = replace(rows, journal=Journal())  # the fields are only compared with it
    choice = choose_fields(table, columns) if table.file and len(areas) else Choice([], [], [], {})
    fields = _read_fields(rows, choice)
    lowest_m, tallest_m = _lowest_and_tallest_m(fields, len(areas))
    rows = replace(rows, storeys=_own_storeys(rows, areas, tallest_m))
    by_storeys = sources.storeys(_with_skipped_storeys(rows), roofs.rise_m(table, columns))
    said = [*_sources_of(rows, fields, choice, tallest_m), by_storeys]
    if table.height:
        said.insert(0, sources.typed(*table.height, len(areas)))
        best_m, kinds = said[0].best_m, np.zeros(len(areas), int)
    else:
        best_m, kinds = _best_m(rows, fields, lowest_m, tallest_m, by_storeys.best_m, is_host)
        _say_sources(rows, np.bincount(kinds, minlength=4).tolist())
    ranges = Ranges(best_m, said)
    _without_a_source(table, ranges)
    _widen_for_other_meanings(rows, fields, choice, ranges)
    if not table.height:
        widen_for_unread_fields(columns, choice, table.height_unit, ranges)
        _leave_open_where_implausible(rows, fields, areas, ranges)
    eaves_m = roofs.eaves_m(table, columns, areas, best_m, rows.storeys, _tallest_m(fields, _is_eave, len(areas)))
    # The low of a height from storeys is its eave already.
    eaves_m = np.where(kinds == 0, eaves_m, np.inf)
    return Heights(ranges, [_HEIGHT_FROM[kind] for kind in kinds.tolist()], rows.storeys, eaves_m)


def _is_eave(field: HeightField) -> bool:
    return bool(field.words & {"eave", "eaves", "wall"})


def _tallest_m(fields: list[Stated], is_wanted: Callable[[HeightField], bool], number: int) -> Floats:
    return np.max([np.zeros(number), *(own.heights_m for own in fields if is_wanted(own.field))], axis=0)


def _reading_order(field: HeightField) -> tuple[bool, ...]:
    """A roof's height may count from the eave, so eaves are read first. Fields that only fill in are read last."""
    return field.role == "vague", field.is_above_sea, field.role != "partial", "roof" in field.words


def _read_fields(rows: Rows, choice: Choice) -> list[Stated]:
    found: list[Stated] = []
    foot_m = roofs.tagged_m(rows.table, rows.columns, "min_height", "building:min_height")
    # In other files min_height is the lowest point of the roof, or the ground.
    has_raised_parts = bool(rows.columns.spelled("building:part", "building_id", "building", "has_parts"))
    for field in sorted(choice.used, key=_reading_order):
        if origins.is_usa_structures(field.name, rows.columns):
            field = field._replace(role="estimate")
        top_m = _tallest_m(found, lambda own: own.role == "top", len(rows.names))
        stated = read_field(rows, field, choice, top_m == 0)
        heights_m = stated.heights_m
        if "roof" in field.words and field.role == "top" and not field.is_above_sea:
            # A roof that is lower than its eave was measured from there.
            eave_m = _tallest_m(found, _is_eave, len(rows.names))
            heights_m = np.where((heights_m > 0) & (heights_m < eave_m), heights_m + eave_m, heights_m)
        if "roof" in field.words:
            # Beside a taller top, a roof's height is that of the roof alone, and no second opinion.
            heights_m = np.where(heights_m < top_m, 0.0, heights_m)
        if has_raised_parts:
            # A part that would end below its own min_height was measured from there.
            is_raised = (heights_m > 0) & (heights_m < foot_m)
            reason = Reason("conflicting-height", "a base height that is above its top")
            stated.other_meanings.append(OtherMeaning(is_raised, heights_m, heights_m, reason))
            heights_m = np.where(is_raised, heights_m + foot_m, heights_m)
        found.append(stated._replace(heights_m=heights_m))
    return found


def _lowest_and_tallest_m(fields: list[Stated], number: int) -> tuple[Floats, Floats]:
    """The lowest top, and the tallest height of any kind. A vague field counts only where no other has a value."""
    tallest_m = _tallest_m(fields, lambda field: field.role != "vague", number)
    tallest_m = np.where(tallest_m > 0, tallest_m, _tallest_m(fields, lambda field: True, number))
    lowest_m = tallest_m
    for own in (own for own in fields if own.field.role == "top"):
        lowest_m = np.where(own.heights_m > 0, np.minimum(lowest_m, own.heights_m), lowest_m)
    return lowest_m, tallest_m


def _own_storeys(rows: Rows, areas: Shapes, stated_m: Floats) -> Floats:
    """0 for a podium's outline that counts the storeys of the tower on it."""
    storeys, is_part = rows.storeys.copy(), rows.columns.parts()
    needed_m = storeys * LOWEST_STOREY_M
    wholes, parts = np.flatnonzero((stated_m > 0) & (stated_m < needed_m) & ~is_part), np.flatnonzero(is_part)
    if len(wholes) and len(parts):
        part, whole = shapely.STRtree(areas[wholes]).query(shapely.point_on_surface(areas[parts]), "within")
        storeys[wholes[whole[stated_m[parts[part]] >= needed_m[wholes[whole]]]]] = 0
    return storeys


def _with_skipped_storeys(rows: Rows) -> Floats:
    """OpenStreetMap counts the storeys under a raised part, and Overture may not."""
    columns = rows.columns
    skipped = columns.counts(columns.spelled("building:min_level", "min_floor"))
    is_uncounted = (rows.storeys <= skipped) | bool(columns.spelled("min_floor"))
    return np.where(is_uncounted & (rows.storeys > 0), rows.storeys + skipped, rows.storeys)


def _sources_of(rows: Rows, fields: list[Stated], choice: Choice, tallest_m: Floats) -> list[HeightSource]:
    found = []
    for field, heights_m, *_ in fields:
        name, is_asked = f"the field {quoted(field.name)}", bool(rows.table.height_field)
        if origins.is_usa_structures(field.name, rows.columns):
            found.append(sources.usa_structures(heights_m))
        elif field.role == "top":
            is_estimate = origins.estimates(rows.columns)
            found.append(sources.measured(np.where(is_estimate, 0.0, heights_m), name))
            reason = Reason("estimated-height", "a height that is not known to be measured")
            found.append(sources.estimated(np.where(is_estimate, heights_m, 0.0), reason))
        elif field.role == "estimate":
            found.append(sources.estimated(heights_m, Reason("estimated-height", f"the estimate in {name}")))
        else:
            code = "estimated-height" if field.role == "partial" and is_asked else "uncertain-height"
            reason = Reason(code, f"{name}, which is not the height of its top", "a height_field for the top")
            is_used = (field.role != "vague") | (heights_m == tallest_m)
            found.append(sources.estimated(np.where(is_used, heights_m, 0.0), reason))
        if is_asked and field.role != "top":
            text = f"height_field is {quoted(field.name)}, which by its name is not the measured top."
            rows.journal.read_as(rows.file, text)
    for field in filter(_is_plain_top, choice.rivals):
        heights_m = np.minimum(rows.columns.heights_m(field.name, field.unit_m or 1.0), TALLEST_BUILDING_M)
        found.append(sources.measured(heights_m, f"the field {quoted(field.name)}"))
    return found


def _is_plain_top(field: HeightField) -> bool:
    return field.role == "top" and field.unit_m is not None and not field.is_above_sea


def _best_m(
    rows: Rows, fields: list[Stated], lowest_m: Floats, tallest_m: Floats, by_storeys_m: Floats, is_host: Bools
) -> tuple[Floats, Ints]:
    """The heights to draw, and for each its index in `_HEIGHT_FROM`.

    Of two heights the taller is drawn, since the real roof then lies inside the building and is checked as its
    interior. The lower is drawn where the interior is checked less strictly, or where the taller would lift a dish.
    """
    table = rows.table
    inside_is_checked = not table.attenuation and OPENNESS[table.access] >= OPENNESS[table.roof_access]

    def one_of(low_m: Floats, high_m: Floats, cause: str) -> Floats:
        differ = high_m > low_m + _AGREEING_M
        keeps_lower = differ & (is_host | (not inside_is_checked))
        if (taken := differ & ~keeps_lower).any():
            rows.journal.read_as(rows.file, f"{cause}, so the taller height is drawn, for {rows.listing(taken)}.")
        return np.where(keeps_lower, low_m, high_m)

    stated_m = one_of(lowest_m, tallest_m, "the fields disagree")
    is_cramped = (stated_m > 0) & (rows.storeys > 1) & (stated_m < rows.storeys * LOWEST_STOREY_M)
    best_m = one_of(stated_m, np.where(is_cramped, by_storeys_m, stated_m), "the height is too low for the stories")
    others_m = _tallest_m(fields, lambda field: not origins.is_usa_structures(field.name, rows.columns), len(best_m))
    is_counted = (best_m > stated_m) | ((others_m == 0) & (by_storeys_m > stated_m))
    kinds = np.select([is_counted, stated_m > 0], [1, 0], 2 if table.default_height else 3)
    return np.choose(kinds, [stated_m, by_storeys_m, table.default_height or 0.0, 0.0]), kinds


def _without_a_source(table: BuildingTable, ranges: Ranges) -> None:
    lacking = ~ranges.has_source
    ranges.low_m = np.where(lacking, min(LOWEST_STOREY_M, table.default_height or np.inf), ranges.low_m)
    if table.default_height:
        ranges.note(lacking, Reason("uncertain-height", "the default height"))
    else:
        ranges.leave_open(
            lacking, Reason("unknown-height", "its size and the heights of its neighbors", "default_height")
        )


def _widen_for_other_meanings(rows: Rows, fields: list[Stated], choice: Choice, ranges: Ranges) -> None:
    for stated in fields:
        for about, low_m, high_m, reason in stated.other_meanings:
            if rows.table.height:  # it answers for a field that it may agree with
                lowest_m, highest_m = np.minimum(low_m, stated.heights_m), np.maximum(high_m, stated.heights_m)
                about = about & ((ranges.best_m < lowest_m) | (ranges.best_m > highest_m))
            ranges.widen(about, low_m, high_m, reason)
    # Fields that were not taken may tell of a taller building.
    rivals = [(own.field, own.heights_m) for own in fields if own.field.role == "vague"]
    grounds = [ground for ground in choice.grounds if ground.role == "ground"]
    for field in (field for field in choice.rivals if not _is_plain_top(field)):
        values_m = rows.columns.heights_m(field.name, field.unit_m or 1.0)
        rivals.append((field, values_m - ground_m(rows, grounds, field.unit_m) if field.is_above_sea else values_m))
    for field, values_m in rivals:
        is_taller, key = values_m > ranges.best_m + _AGREEING_M, "height_field"
        if field.unit_m is None:
            is_taller &= np.abs(values_m * phrases.FOOT_M - ranges.best_m) > _AGREEING_M  # the same height, in feet
            key = "height_field and height_unit"
        reason = Reason("conflicting-height", f"the field {quoted(field.name)}", key)
        ranges.widen(is_taller, ranges.low_m, np.fmin(values_m, TALLEST_BUILDING_M), reason)


def _leave_open_where_implausible(rows: Rows, fields: list[Stated], areas: Shapes, ranges: Ranges) -> None:
    """A value that says nothing of the top leaves a building as tall as one of unknown height may be."""

    def leave_open(about: Bools, words: str) -> None:
        ranges.leave_open(about, Reason("uncertain-height", words))
        ranges.low_m = np.where(about, np.minimum(ranges.low_m, LOWEST_STOREY_M), ranges.low_m)

    best_m, areas_m2 = ranges.best_m, shapely.area(areas)
    has_top = _tallest_m(fields, lambda field: field.role in ("top", "estimate", "partial"), len(areas)) > 0
    is_stated = _tallest_m(fields, lambda field: True, len(areas)) > 0
    leave_open(is_stated & ~has_top & (rows.storeys == 0), "its size")
    is_flat = is_stated & (best_m < 2) & (areas_m2 > 50) & ~rows.columns.parts()
    leave_open(is_flat, "its size, which is too large for so low a building")
    is_unreadable = np.any([np.zeros(len(areas), bool), *(own.is_unreadable for own in fields)], axis=0)
    leave_open(is_unreadable & (best_m > 0), "its size, because its recorded height cannot be read")
    if (is_lost := is_unreadable & (best_m == 0)).any():
        rows.journal.warn(rows.file, f"heights that can't be read count as unknown: {rows.listing(is_lost)}.")
    for own in fields:
        # Huts of one design are as tall as each other. Buildings of all sizes are not.
        has = own.heights_m > 0
        if has.sum() >= 8 and np.ptp(own.heights_m[has]) == 0 and areas_m2[has].max() > 2 * areas_m2[has].min():
            leave_open(has, "its size, because every building has the same recorded height")


def _say_sources(rows: Rows, numbers: list[int]) -> None:
    _, counted, assumed, unknown = (phrases.count(number, "building") for number in numbers)
    if numbers[1]:
        rows.journal.read_as(rows.file, f"for {counted} the height is drawn as stories × {STOREY_M:g} m.")
    if numbers[2]:
        height = phrases.length(rows.table.default_height or 0)
        rows.journal.read_as(rows.file, f"default_height, {height}, is assumed for {assumed}.")
    if numbers[3]:
        rows.journal.read_as(rows.file, f"the height of {unknown} is unknown.")
