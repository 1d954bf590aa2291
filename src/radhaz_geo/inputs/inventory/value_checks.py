"""Checks a header against the values under it, where the header alone could mislead."""

import re
from dataclasses import replace
from typing import Any

from radhaz_geo.basics.errors import Faults, InputError
from radhaz_geo.inputs.files.sheets import Rows
from radhaz_geo.inputs.inventory.cells import MEASURES, cell, is_unit_of, values_of
from radhaz_geo.inputs.inventory.columns import ANGLE_KEYS, ARC_KEYS, Column, Layout, recognise
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.values.quantities import unit_key
from radhaz_geo.rf.types.known import TYPES

NO_APERTURE = tuple(name for name, own in TYPES.items() if not own.has_aperture)
# A column of these is left unused in the rows whose type can't take it.
ONLY_FOR = {
    key: tuple(name for name, own in TYPES.items() if key not in own.unfit_keys)
    for key in ("length", "reflection", "max_scan")
}
_TYPES = {unit_key(name): name for name in TYPES} | {"offset": "offset-dish"}
_ANSWERS = dict.fromkeys(("yes", "y", "true", "x"), True) | dict.fromkeys(("no", "n", "false", "none"), False)
# What stands in for a key. A tentative column yields to any of its first group, and is needed without the second.
_RIVALS = {
    "diameter": ({"width"}, {"width", "diameter_minor", "diameter_major"}),
    "power": (set(), {"eirp", "erp"}),
    "eirp": ({"erp"}, {"power"}),
    "erp": ({"eirp"}, {"power"}),
    "gain": (set(), {"efficiency"}),
    "frequency": (set(), set[str]()),
} | {key: ({"arc", "satellite", "azimuth"}, set[str]()) for key in (*ARC_KEYS, *ANGLE_KEYS)}


def type_named(text: str) -> str | None:
    return _TYPES.get(unit_key(text))


def yes_or_no(text: str) -> bool | None:
    return _ANSWERS.get(text.lower())


def by_values(columns: list[Column], body: Rows) -> list[Column]:
    """A plain "Radome" may say whether there is one, and beside another EIRP a total one is that of all carriers."""
    eirps = [column for column in columns if column.key == "eirp"]
    totals = [column for column in eirps if re.search("(?i)total", column.header)]

    def settled(column: Column) -> Column:
        if column.key == "radome_loss" and not column.unit and "loss" not in column.header.lower():
            values = values_of(column.index, body)
            if values and all(yes_or_no(text) is not None for text in values):
                return replace(column, key="radome")
        return replace(column, key="total_eirp") if totals == [column] and len(eirps) > 1 else column

    return list(map(settled, columns))


def _reads(column: Column, text: str) -> bool:
    if column.key == "type":
        return type_named(text) is not None
    if column.key == "exclusive":
        return yes_or_no(text) is None  # "yes" is no label: it would join antennas that have nothing in common
    if column.key in ("site", "latitude", "longitude", "east", "north", "trans_mode"):
        return True
    faults = Faults()
    if column.key in ("total_eirp", "overall_height", "diameter_minor", "diameter_major", "length"):
        with faults.at():
            sizes = [MEASURES[column.key][0](part) for part in (text.split("/") if column.role == "both" else [text])]
            if column.key == "overall_height" and not sizes[0]:
                raise InputError("no height")
    else:
        AntennaTable.read({column.key: text}, "", faults)
    return not faults.found


def fitted(columns: list[Column], body: Rows, explicit: Layout, defaults: dict[str, Any]) -> list[Column]:
    """Without the tentative columns that something surer stands in for, or whose values can't be their key's."""
    sure = {c.key for c in columns if not c.is_tentative} | {key for key, group in explicit.items() if group}
    sure |= defaults.keys() - {"type", "quantity", "datum", *ONLY_FOR}
    kept: list[Column] = []
    for column in sorted(columns, key=lambda column: column.key in ONLY_FOR):
        if not column.is_tentative:
            kept.append(column)
            continue
        beaten_by, stand_ins = _RIVALS.get(column.key, (set(), None))
        twins = [c for c in kept if (c.key, c.role) == (column.key, column.role) and column.key != "name"]
        if twins or {column.key, *beaten_by} & sure:
            continue
        lines = body
        if column.key in ONLY_FOR:
            types = [*explicit.get("type", ()), *(c for c in kept if c.key == "type")]
            usual = str(defaults.get("type", ""))
            lines = [
                line
                for line in body
                if type_named((cell(line, types[0]) if types else "") or usual) in ONLY_FOR[column.key]
            ]
        texts = {text for line in lines if (text := cell(line, column))}
        is_needed = stand_ins is not None and not stand_ins & sure
        if texts and (is_needed or all(_reads(column, text) for text in texts)):
            kept.append(column)
    return kept


def with_unit_columns(layout: Layout, headers: list[str], body: Rows) -> Layout:
    """A column of units serves the one that its header names ("Power unit"), or else the one on its left."""
    used = {column.index: column for group in layout.values() for column in group}
    for index, header in enumerate(headers):
        subject, is_titled = re.subn(r"(?i)[\W_]*(?:units?|uom)(?: of measure)?(?![a-z])[\W_]*", " ", header)
        if index in used or (header and not is_titled) or not (units := set(values_of(index, body))):
            continue
        named = recognise(0, subject) if subject.strip() else None
        targets = layout.get(named.key, []) if named else [used[index - 1]] if index - 1 in used else []
        for target in targets:
            if all(is_unit_of(target.key, unit) and unit not in ("MW", "Mw") for unit in units):
                layout[target.key] = [replace(c, unit_index=index) if c == target else c for c in layout[target.key]]
    return layout
