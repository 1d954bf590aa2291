"""Which fields of a file give the heights, and in what unit."""

import math
import re
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.heights.columns import Columns
from radhaz_geo.inputs.heights.names import METRE_FIELDS, HeightField, classify
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.inputs.vector.features import field_named

_BEST_FIRST = ("top", "estimate", "partial", "vague")
# Only a file whose plainly named heights all lack a unit is sent back with a question. Any other opens, with doubts.
_WORTH_ASKING = re.compile(r"(?!.*(min|base|ground|source|msl|\.)).*(height|hgt|hoehe|hauteur|(^|_)ht($|_))", re.I)
_OF_THE_ROOF_ALONE = ("roof:height", "roof_height")


class Choice(NamedTuple):
    """`used` give the heights. `rivals` are not read as heights, but might show one to be too low.

    `overruled` has the units that names state, where height_unit says otherwise.
    """

    used: list[HeightField]
    rivals: list[HeightField]
    grounds: list[HeightField]
    overruled: dict[str, float]


def is_plain(field: HeightField) -> bool:
    return field.name.lower() in METRE_FIELDS


def choose_fields(table: BuildingTable, columns: Columns) -> Choice:
    fields = _candidates(columns)
    grounds = [field for field in fields if field.role in ("ground", "level")]
    heights = [field for field in fields if field.role in _BEST_FIRST]
    if table.height_field:
        known = [dict.fromkeys([*columns.declared, *columns.names])]
        name = field_named(table.height_field, known, f"{table.file}: height_field")
        asked = next((field for field in fields if field.name == name), None) or classify(name)
        if asked.role in ("vague", "level", "unrelated"):
            asked = asked._replace(role="top", is_above_sea=asked.is_above_sea and asked.role == "vague")
        used, overruled = _with_units([asked], table)
        tops = [field for field in heights if field.role == "top" and not field.is_above_sea and asked.role != "top"]
        rivals = [field._replace(unit_m=field.unit_m or used[0].unit_m) for field in tops]
        return Choice(used, rivals, [field for field in grounds if field.name != name], overruled)
    heights = [field for field in heights if field.role == "top" or not field.is_above_sea]
    settled, overruled = _with_units([f for f in heights if f.unit_m or f.role == "top" or is_plain(f)], table)
    # Beside a plain height, max_height is in the same unit.
    plain_m = next((field.unit_m for field in settled if field.name == "height"), None)
    settled = [f._replace(unit_m=f.unit_m or plain_m) if f.words & {"max", "maximum"} else f for f in settled]
    by_name = {field.name: field for field in settled}
    heights = [by_name.get(field.name, field) for field in heights]
    # Beside a typed height the fields are only compared, so no unit is asked for.
    used = [field for field in heights if field.unit_m or (is_plain(field) and not table.height)]
    if not used and not table.height and not any(field.unit_m for field in fields if _WORTH_ASKING.match(field.name)):
        _ask(table, [field for field in heights if _WORTH_ASKING.match(field.name)])
    return Choice(used, [f for f in heights if f not in used and f.role != "vague"], grounds, overruled)


def _candidates(columns: Columns) -> list[HeightField]:
    is_tagged = columns.is_osm or bool(columns.spelled("building", "building:part"))
    is_metric = columns.is_osm or bool(columns.spelled("has_parts"))
    fields = []
    for name in columns.names:
        last = name.rpartition(".")[2].lower()
        # In OpenStreetMap, maxheight is the headroom for vehicles.
        is_stray = last in _OF_THE_ROOF_ALONE or (is_tagged and last.startswith("maxheight"))
        if is_stray or (columns.is_osm and last not in METRE_FIELDS):
            continue
        field = classify(name)
        if field.role == "unrelated" or (field.role == "estimate" and columns.is_flag(name)):
            continue
        fields.append(field._replace(unit_m=1.0) if is_metric and name in METRE_FIELDS else field)
    return fields


def _with_units(fields: list[HeightField], table: BuildingTable) -> tuple[list[HeightField], dict[str, float]]:
    """height_unit is for the fields that state none. It overrules a name only if it can be meant for no other."""
    given_m = table.height_unit
    if given_m and not any(math.isclose(field.unit_m or given_m, given_m, rel_tol=1e-3) for field in fields):
        return [field._replace(unit_m=given_m) for field in fields], {f.name: f.unit_m or given_m for f in fields}

    def unit_m(field: HeightField) -> float | None:
        return field.unit_m or given_m or (1.0 if field.name.rpartition(".")[2] in METRE_FIELDS else None)

    return [field._replace(unit_m=unit_m(field)) for field in fields], {}


def _ask(table: BuildingTable, fields: list[HeightField]) -> None:
    if fields:
        best = min(fields, key=lambda field: (field.is_above_sea, _BEST_FIRST.index(field.role)))
        names = phrases.listing([quoted(field.name) for field in fields], last="or")
        raise InputError(
            f"{table.file}: {names} may hold the heights. "
            f'Say which and in what unit, such as height_field = {quoted(best.name)} and height_unit = "ft" or "m".'
        )


def unit_name(unit_m: float | None) -> str:
    names = {1.0: "meters", phrases.FOOT_M: "feet", 0.1: "decimeters", 0.01: "centimeters", 0.001: "millimeters"}
    return "the units written" if unit_m is None else names.get(unit_m, f"units of {unit_m:g} m")
