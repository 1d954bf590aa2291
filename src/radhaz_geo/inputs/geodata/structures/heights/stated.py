"""The heights above the ground that one field states, and whether they are plausible as a whole."""

from dataclasses import dataclass
from dataclasses import field as member

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.geodata.structures.heights.columns import TALLEST_M, Columns
from radhaz_geo.inputs.geodata.structures.heights.doubts import (
    ESTIMATE_MARGIN_M,
    PERSON_MARGIN_M,
    UNKNOWN_MARGIN_M,
    Query,
)
from radhaz_geo.inputs.geodata.structures.heights.fields import Choice, is_plain, unit_name
from radhaz_geo.inputs.geodata.structures.heights.names import Field
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import BuildingTable

# Fewer buildings than this say nothing of a file.
_SAMPLE = 5


@dataclass
class Sheet:
    """One table's outlines. `terrain_m` is the ground above sea level under each, where a terrain file gives it.

    `taller_is_safe` marks those for which a roof drawn too high can hide nothing.
    """

    table: BuildingTable
    columns: Columns
    names: list[str]
    areas_m2: Floats
    storeys: Floats
    terrain_m: Floats | None
    taller_is_safe: Bools
    journal: Journal
    queries: list[Query] = member(default_factory=list)

    @property
    def file(self) -> str:
        return self.table.file or self.table.place

    def ask(self, query: Query) -> None:
        if query.about.any():
            self.queries.append(query)

    def listing(self, among: Bools) -> str:
        return phrases.listing([quoted(self.names[index]) for index in np.flatnonzero(among).tolist()], 4)


def read_field(sheet: Sheet, field: Field, choice: Choice, is_needed: Bools) -> tuple[Floats, Bools]:
    """The heights, with 0 for unknown, and where they can't be read. Elevations are read only where `is_needed`."""
    lengths = sheet.columns.lengths(field.name, field.unit_m or 1.0)
    heights_m = np.where(lengths.metres > 0.1, lengths.metres, 0.0)
    if field.unit_m is None and (is_bare := lengths.is_bare & (heights_m > 0)).any():
        first = int(is_bare.argmax())
        value = sheet.columns.values(field.name)[first]
        example = quoted(value if isinstance(value, str) else f"{value:g}")
        raise InputError(
            f'{sheet.file}: the unit of field {quoted(field.name)} is not stated. Add height_unit = "m" or "ft". '
            f"For example, {quoted(sheet.names[first])} has {example}."
        )
    if field.is_above_sea and not is_needed.any():
        return np.zeros_like(heights_m), np.zeros_like(is_needed)
    sheet.journal.read_as(sheet.file, f"heights come from field {quoted(field.name)}, in {unit_name(field.unit_m)}.")
    if field.is_above_sea:
        heights_m = _less_the_ground(sheet, field, choice, np.where(is_needed, lengths.metres, np.nan))
    else:
        heights_m = _unless_above_sea(sheet, field, choice, heights_m)
        _check_unit(sheet, field, choice, heights_m)
        _check_variety(sheet, field, heights_m)
    is_absurd = heights_m > TALLEST_M
    if is_absurd.any() and (sheet.table.height_field or is_plain(field)):
        first = int(is_absurd.argmax())
        raise InputError(
            f"{sheet.file}: {quoted(sheet.names[first])} would be {phrases.length(heights_m[first])} tall. "
            "Check height_field and height_unit, and that the heights are above the ground and not the sea."
        )
    return np.where(is_absurd, 0.0, heights_m), lengths.is_unreadable | is_absurd


def ground_m(sheet: Sheet, grounds: list[Field], unit_m: float | None) -> Floats:
    """The lowest that the fields give, or NaN. Those that name no unit share that of the height."""
    lowest_m = np.full(len(sheet.names), np.nan)
    for field in grounds:
        metres = sheet.columns.lengths(field.name, field.unit_m or unit_m or 1.0).metres
        lowest_m = np.fmin(lowest_m, np.where(metres > -450, metres, np.nan))
    return lowest_m


def _less_the_ground(sheet: Sheet, field: Field, choice: Choice, tops_m: Floats) -> Floats:
    """For a field that is above sea level by its name."""
    grounds = [ground for ground in choice.grounds if ground.role == "ground"]
    heights_m = np.where(tops_m == 0, np.nan, tops_m) - ground_m(sheet, grounds, field.unit_m)
    about = f"{quoted(field.name)} is above sea level"
    if (heights_m > 0).any():
        fields = phrases.listing([quoted(ground.name) for ground in grounds], last="or")
        sheet.journal.read_as(sheet.file, f"{about}, so the ground, {fields}, is taken off.")
    lacks_ground = np.isnan(heights_m) & (tops_m > 0)
    if sheet.terrain_m is not None:
        heights_m = np.where(lacks_ground, tops_m - sheet.terrain_m, heights_m)
        cause = f"that is {quoted(field.name)} less the terrain, and the two may have different sea levels"
        sheet.ask(Query("estimated-height", lacks_ground & (heights_m > 0.1), heights_m + ESTIMATE_MARGIN_M, cause))
    elif sheet.table.height_field:
        heights_m = np.where(lacks_ground, tops_m, heights_m)
        cause, remedy = f"{about}, and the ground is not given", "Add [terrain], name another height_field"
        sheet.ask(Query("height-above-sea", lacks_ground, heights_m + PERSON_MARGIN_M, cause, remedy))
    elif lacks_ground.any():
        sheet.journal.read_as(sheet.file, f"{about}, and gives no height without the ground's. Add [terrain].")
    return np.where(heights_m > 0.1, heights_m, 0.0)


def _unless_above_sea(sheet: Sheet, field: Field, choice: Choice, heights_m: Floats) -> Floats:
    """Where every building is taller than its ground is high, the heights are likely to be elevations."""
    has = heights_m > 0
    number = int(has.sum())
    if not number or field.words & {"agl", "rel", "relative"}:
        return heights_m
    under_m = ground_m(sheet, choice.grounds, field.unit_m)
    if sheet.terrain_m is not None:
        under_m = np.where(np.isnan(under_m), sheet.terrain_m, under_m)
    both, up_to_m = has & ~np.isnan(under_m), heights_m + PERSON_MARGIN_M
    name, remedy = quoted(field.name), "Name a height_field that is above the ground"
    if not both.any():
        if number > 1 and heights_m[has].min() > (50 if number >= 2 * _SAMPLE else 300):
            cause = f"every building is so tall that {name} may be above sea level"
            sheet.ask(Query("height-above-sea", has, up_to_m, cause, f"{remedy}, add [terrain]"))
        return heights_m
    rest_m, level_m = heights_m - under_m, float(np.median(under_m[both]))
    if level_m < 15 or np.mean(rest_m[both] > 0) < 0.95 or np.median(rest_m[both]) > 2 * level_m:
        return heights_m
    if both.sum() < _SAMPLE and level_m < 250:
        # A few towers on low ground look just the same.
        cause = f"{name} exceeds the ground's elevation, and may be above sea level"
        sheet.journal.read_as(sheet.file, f"{name} is taken as above the ground, though it could be above sea level.")
        sheet.ask(Query("height-above-sea", both & ~sheet.taller_is_safe, up_to_m, cause, remedy))
        return heights_m
    sheet.journal.read_as(sheet.file, f"{name} seems to be above sea level, so the ground is taken off.")
    cause = f"only on the guess that {name}, which follows the ground's elevation, is above sea level"
    sheet.ask(Query("height-above-sea", has, up_to_m, cause, remedy))
    return np.where(both & (rest_m > 0.1), rest_m, np.where(both, 0.0, heights_m))


def _check_unit(sheet: Sheet, field: Field, choice: Choice, heights_m: Floats) -> None:
    has, name, unit_m = heights_m > 0, quoted(field.name), field.unit_m or 1.0
    with_storeys = has & (sheet.storeys > 0)
    if field.name in choice.overruled:
        named_m = choice.overruled[field.name]
        cause = f"height_unit is used, though {name} is in {unit_name(named_m)} by its name"
        sheet.journal.warn(sheet.file, f"height_unit is used, but the name {name} says otherwise.")
        other_m, remedy = sheet.columns.heights_m(field.name, named_m), "Remove height_unit"
    elif unit_m < 1 and has.sum() >= _SAMPLE and np.percentile(heights_m[has], 75) < 3.5:
        cause = f"most buildings are so low that {name} may be in metres, not {unit_name(unit_m)}"
        other_m, remedy = sheet.columns.heights_m(field.name, 1.0), 'Set height_unit = "m"'
    elif with_storeys.sum() >= _SAMPLE and np.median(heights_m[with_storeys] / sheet.storeys[with_storeys]) > 8:
        cause = f"storeys would be over 8 m high, so {name} may be in feet"
        sheet.journal.warn(sheet.file, f"{cause}. Check height_unit.")
        other_m, remedy = heights_m * phrases.FOOT_M, 'Set height_unit = "ft"'
    else:
        return
    could_hide = (other_m > heights_m) | ((other_m < heights_m) & ~sheet.taller_is_safe)
    up_to_m = np.minimum(np.maximum(heights_m, other_m), TALLEST_M) + PERSON_MARGIN_M
    sheet.ask(Query("conflicting-height", has & could_hide, up_to_m, cause, remedy))


def _check_variety(sheet: Sheet, field: Field, heights_m: Floats) -> None:
    """Huts of one design are as tall as each other. Buildings of all sizes are not."""
    has = heights_m > 0
    if has.sum() >= 8 and np.ptp(heights_m[has]) == 0 and sheet.areas_m2[has].max() > 2 * sheet.areas_m2[has].min():
        cause = f"{quoted(field.name)} is the same for every building, like a placeholder"
        sheet.ask(
            Query("uncertain-height", has, heights_m + UNKNOWN_MARGIN_M, cause, "Give height if it is true of all")
        )
