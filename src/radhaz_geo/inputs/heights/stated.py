"""The heights above the ground that one field states, and what else its values could mean."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.heights.columns import TALLEST_M, Columns
from radhaz_geo.inputs.heights.fields import Choice, is_plain, unit_name
from radhaz_geo.inputs.heights.names import HeightField
from radhaz_geo.inputs.heights.sources import LOWEST_STOREY_M, Reason, estimate_high_m
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.site.ranges import TALLEST_BUILDING_M

# Fewer buildings than this say nothing of a file.
_SAMPLE = 5


@dataclass(frozen=True)
class Rows:
    """One table's outlines. `terrain_m` is the ground above sea level under each, where a terrain file gives it."""

    table: BuildingTable
    columns: Columns
    names: list[str]
    storeys: Floats
    terrain_m: Floats | None
    journal: Journal

    @property
    def file(self) -> str:
        return self.table.file or self.table.place

    def listing(self, among: Bools) -> str:
        return phrases.listing([quoted(self.names[index]) for index in np.flatnonzero(among).tolist()], 4)


class OtherMeaning(NamedTuple):
    """The heights that the outlines in `about` would have, if a field meant something else."""

    about: Bools
    low_m: Floats
    high_m: Floats
    reason: Reason


class Stated(NamedTuple):
    """`heights_m` is 0 for unknown."""

    field: HeightField
    heights_m: Floats
    is_unreadable: Bools
    other_meanings: list[OtherMeaning]


def read_field(rows: Rows, field: HeightField, choice: Choice, is_needed: Bools) -> Stated:
    """Elevations are read only where `is_needed`."""
    lengths = rows.columns.lengths(field.name, field.unit_m or 1.0)
    heights_m = np.where(lengths.metres > 0.1, lengths.metres, 0.0)
    if field.unit_m is None and (is_bare := lengths.is_bare & (heights_m > 0)).any():
        first = int(is_bare.argmax())
        value = rows.columns.values(field.name)[first]
        example = quoted(value if isinstance(value, str) else f"{value:g}")
        raise InputError(
            f'{rows.file}: the unit of field {quoted(field.name)} is not stated. Add height_unit = "m" or "ft". '
            f"For example, {quoted(rows.names[first])} has {example}."
        )
    if field.is_above_sea and not is_needed.any():
        return Stated(field, np.zeros_like(heights_m), np.zeros_like(is_needed), [])
    rows.journal.read_as(rows.file, f"heights come from field {quoted(field.name)}, in {unit_name(field.unit_m)}.")
    if field.is_above_sea:
        heights_m, others = _less_the_ground(rows, field, choice, np.where(is_needed, lengths.metres, np.nan))
    else:
        heights_m, others = _perhaps_above_sea(rows, field, choice, heights_m)
        others += _in_another_unit(rows, field, choice, heights_m)
    is_absurd = heights_m > TALLEST_M
    if is_absurd.any() and not rows.table.height and (rows.table.height_field or is_plain(field)):
        first = int(is_absurd.argmax())
        raise InputError(
            f"{rows.file}: {quoted(rows.names[first])} would be {phrases.length(heights_m[first])} tall. "
            "Check height_field and height_unit, and that the heights are above the ground and not the sea."
        )
    others = [other._replace(about=other.about & ~is_absurd) for other in others]
    return Stated(field, np.where(is_absurd, 0.0, heights_m), lengths.is_unreadable | is_absurd, others)


def ground_m(rows: Rows, grounds: list[HeightField], unit_m: float | None) -> Floats:
    """The lowest that the fields give, or NaN. Those that name no unit share that of the height."""
    lowest_m = np.full(len(rows.names), np.nan)
    for field in grounds:
        metres = rows.columns.lengths(field.name, field.unit_m or unit_m or 1.0).metres
        lowest_m = np.fmin(lowest_m, np.where(metres > -450, metres, np.nan))
    return lowest_m


def _less_the_ground(
    rows: Rows, field: HeightField, choice: Choice, tops_m: Floats
) -> tuple[Floats, list[OtherMeaning]]:
    """The heights from a field that is above sea level by its name."""
    grounds, name = [ground for ground in choice.grounds if ground.role == "ground"], quoted(field.name)
    heights_m = np.where(tops_m == 0, np.nan, tops_m) - ground_m(rows, grounds, field.unit_m)
    if (heights_m > 0).any():
        fields = phrases.listing([quoted(ground.name) for ground in grounds], last="or")
        rows.journal.read_as(
            rows.file, f"{name} is above sea level, so the ground elevation in {fields} is subtracted."
        )
    lacks_ground, others = np.isnan(heights_m) & (tops_m > 0), []
    if rows.terrain_m is not None:
        heights_m = np.where(lacks_ground, tops_m - rows.terrain_m, heights_m)
        reason = Reason(
            "estimated-height", "its elevation less that of the terrain, which may use another vertical datum"
        )
        others = [OtherMeaning(lacks_ground & (heights_m > 0.1), heights_m / 2, estimate_high_m(heights_m), reason)]
    elif rows.table.height_field:
        heights_m = np.where(lacks_ground, tops_m, heights_m)
        reason = Reason(
            "height-above-sea", "its elevation above sea level, with no ground elevation to subtract", "[terrain]"
        )
        others = [OtherMeaning(lacks_ground, np.full(len(tops_m), LOWEST_STOREY_M), heights_m, reason)]
    elif lacks_ground.any():
        text = f"{name} is above sea level, and gives no height without the ground's. Add [terrain]."
        rows.journal.read_as(rows.file, text)
    return np.where(heights_m > 0.1, heights_m, 0.0), others


def _perhaps_above_sea(
    rows: Rows, field: HeightField, choice: Choice, values_m: Floats
) -> tuple[Floats, list[OtherMeaning]]:
    """The heights from a field whose name doesn't say what it counts from.

    The ground is taken off only from a value that no building has. Other values stand, and where they could be
    elevations their range goes down to what would be left.
    """
    if field.words & {"agl", "rel", "relative"}:
        return values_m, []
    under_m = ground_m(rows, choice.grounds, field.unit_m)
    if rows.terrain_m is not None:
        under_m = np.where(np.isnan(under_m), rows.terrain_m, under_m)
    name, rest_m = quoted(field.name), values_m - under_m
    is_impossible = (values_m > TALLEST_BUILDING_M) & ~np.isnan(under_m)
    if is_impossible.any():
        text = (
            f"values of {name} that exceed any building's height are read as elevations, and the ground is subtracted."
        )
        rows.journal.read_as(rows.file, text)
    heights_m = np.where(is_impossible, np.where(rest_m > 0.1, rest_m, 0.0), values_m)
    may_be = (values_m > 0) & ~is_impossible & _look_like_elevations(values_m, under_m)
    if may_be.any():
        text = f"{name} is taken as above the ground, though it could be above sea level. Check it."
        rows.journal.warn(rows.file, text)
    reason = Reason("height-above-sea", "a value that may be above sea level", "another height_field")
    return heights_m, [
        OtherMeaning(may_be, np.fmax(rest_m, LOWEST_STOREY_M), heights_m, reason),
        OtherMeaning(is_impossible & (heights_m > 0), heights_m / 2, estimate_high_m(heights_m), reason),
    ]


def _look_like_elevations(values_m: Floats, under_m: Floats) -> bool:
    """Whether nearly every value is more than its ground's elevation or, with no ground given, all are very tall."""
    has = values_m > 0
    both = has & ~np.isnan(under_m)
    if not both.any():
        return bool(has.sum() > 1 and values_m[has].min() > (50 if has.sum() >= 2 * _SAMPLE else 300))
    rest_m, level_m = (values_m - under_m)[both], float(np.median(under_m[both]))
    return bool(level_m >= 15 and np.mean(rest_m > 0) >= 0.95 and np.median(rest_m) <= 2 * level_m)


def _in_another_unit(rows: Rows, field: HeightField, choice: Choice, heights_m: Floats) -> list[OtherMeaning]:
    has, name, unit_m = heights_m > 0, quoted(field.name), field.unit_m or 1.0
    with_storeys = has & (rows.storeys > 0)
    if field.name in choice.overruled:
        rows.journal.warn(rows.file, f"height_unit is used, but the name {name} says otherwise.")
        other_unit_m = choice.overruled[field.name]
    elif unit_m < 1 and has.sum() >= _SAMPLE and np.percentile(heights_m[has], 75) < 3.5:
        other_unit_m = 1.0
    elif with_storeys.sum() >= _SAMPLE and np.median(heights_m[with_storeys] / rows.storeys[with_storeys]) > 8:
        rows.journal.warn(rows.file, f"stories would be over 8 m high, so {name} may be in feet. Check height_unit.")
        other_unit_m = unit_m * phrases.FOOT_M
    else:
        return []
    other_m = np.minimum(heights_m * other_unit_m / unit_m, TALLEST_BUILDING_M)
    reason = Reason("conflicting-height", f"a value that may be in {unit_name(other_unit_m)}", "the right height_unit")
    return [OtherMeaning(has, other_m, other_m, reason)]
