"""The text of one cell, with the unit that its column gives it."""

import re

from radhaz_geo.inputs.files.sheets import Rows
from radhaz_geo.inputs.inventory.columns import COORDINATE_PARTS, TEXT_KEYS, Column
from radhaz_geo.inputs.values import quantities

_BLANKS = {"", "-", "--", "—", "–", "n/a", "na", "n/s", "null", "nan", "none", "unknown"}
_BARE = re.compile(r"[-+−–－\d.,．，\s]*(?:to[\d.,\s]*)?\d")
_APERTURE = ("diameter", "width", "height", "diameter_minor", "diameter_major", "feed_diameter", "feed_distance")
_LENGTHS = (*_APERTURE, "mount_height", "rim_height", "overall_height", "east", "north", "length")
# For each key that takes a unit: what reads it, and what a bare number is.
MEASURES: dict[str, tuple[quantities.Quantity, str]] = (
    dict.fromkeys(_LENGTHS, (quantities.LENGTH, "m"))
    | dict.fromkeys(("eirp", "total_eirp", "erp"), (quantities.EIRP, "dBW"))
    | dict.fromkeys(("line_loss", "radome_loss"), (quantities.LOSS, "dB"))
    | dict.fromkeys(("azimuth", "elevation", "min_elevation", "max_scan"), (quantities.AZIMUTH, "degrees"))
    | {"power": (quantities.POWER, "W"), "gain": (quantities.GAIN, "dBi")}
    | {"frequency": (quantities.FREQUENCY, "GHz up to 100 and MHz above")}
)


def is_unit_of(key: str, text: str) -> bool:
    return key in MEASURES and bool(unit := quantities.unit_key(text)) and unit in MEASURES[key][0].units


def values_of(index: int, body: Rows) -> list[str]:
    return [row[index] for row in body if index < len(row) and row[index].lower() not in _BLANKS]


def is_bare(text: str) -> bool:
    """Whether it is a number, or a range, with no unit."""
    return bool(_BARE.fullmatch(text))


def starts_with_number(text: str) -> bool:
    return bool(re.match(r"[-+−–]?\.?\d", text))


def cell(line: list[str], column: Column) -> str:
    text = line[column.index] if column.index < len(line) else ""
    if text.lower() in _BLANKS and column.key != "name" and (column.key, text.lower()) != ("radome", "none"):
        return ""
    if column.key == "datum" and text.lower() in ("unspecified", "not specified", "unk"):
        return ""
    if column.key == "quantity" and text == "0":
        return ""  # a licence's way of leaving it out
    bare, unit = is_bare(text), column.unit
    if column.unit_index is not None:
        unit = next(iter(values_of(column.unit_index, [line])), unit)
    takes_unit = column.key not in (*TEXT_KEYS, "satellite", "arc") and column.role not in COORDINATE_PARTS
    if unit == "percent" and bare and column.key == "efficiency" and re.match(r"0?[.,]\d", text):
        return text  # a spreadsheet's percentage is stored as a fraction
    if unit == "percent" and bare and re.fullmatch(r"0?[.,]\d+|1", text):
        return text  # the larger, and so the safe, reading of a duty cycle
    if column.key in ("latitude", "longitude"):
        bare = bool(re.fullmatch(r"[^A-Za-z]+", text))
    return f"{text} {unit}" if bare and unit and takes_unit else text


def has_decimal_commas(cells: list[str]) -> bool:
    """Only where some number can be read no other way, and none has a decimal point."""

    def certain(mark: str) -> bool:
        return any(re.search(rf"\d{mark}(?:\d{{1,2}}|\d{{4,}})(?!\d)|(?<![\d.,])0{mark}\d", cell) for cell in cells)

    return certain(",") and not certain(r"\.")
