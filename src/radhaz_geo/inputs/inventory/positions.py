"""A row's latitude, longitude and datum."""

import math
import re
from contextlib import suppress

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.files.sheets import Rows
from radhaz_geo.inputs.inventory.cells import cell
from radhaz_geo.inputs.inventory.columns import Column, Layout
from radhaz_geo.inputs.inventory.row import Row
from radhaz_geo.inputs.values import coordinates
from radhaz_geo.inputs.values.numerals import tidy

_METRES_PER_DEGREE = 111_200
_SAME_PLACE_M = 20


def _step_deg(text: str) -> float:
    """What its last digit is worth."""
    parts = re.findall(r"[0-9]+(?:[.,]([0-9]+))?", tidy(text))
    return 10.0 ** -len(parts[-1]) / 60 ** (len(parts) - 1)


def _spelling(line: list[str], column: Column) -> str:
    """Under a header that says DMS, a signed 400001.0 can only be those run together."""
    text = cell(line, column)
    packed = re.fullmatch(r"([-+]?)([0-9]{4,7}(?:\.[0-9]+)?)", text)
    if not packed or not re.search("(?i)dms|ddmm", column.header) or not (packed[1] or column.key == "latitude"):
        return text
    digits = packed[2].partition(".")[0]
    padding = "0" * (6 - len(digits)) if re.search("(?i)dms|ddmmss", column.header) else ""
    return f"{padding}{packed[2]} {('NS' if column.key == 'latitude' else 'EW')[packed[1] == '-']}"


def packed_example(column: Column, lines: Rows) -> str:
    """Digits that are run together are easily misread, so the list of columns shows how one was split."""
    texts = (_spelling(line, column) for line in lines)
    text = next((text for text in texts if re.search(r"(?<![\d.,])\d{4}", text)), "")
    with suppress(InputError):
        if column.key == "latitude":
            return f", so that {quoted(text)} is {phrases.dms(coordinates.latitude_deg(text), 'NS')}"
        return f", so that {quoted(text)} is {phrases.dms(coordinates.longitude_deg(text), 'EW')}"
    return ""


def check_datum(row: Row, layout: Layout, has_nad27: bool) -> None:
    """For a row that leaves the datum column empty. Only an old list is likely to hide a shift that matters."""
    row.warnings.append("no datum is stated, so the site's is assumed (WGS84 unless set). NAD27 is up to 135 m off.")
    if has_nad27 and "latitude" in row.values and not layout["datum"][0].is_named:
        row.doubt(
            "datum-unknown",
            "the row states no datum, and other rows are in NAD27, which differs from WGS84 by up to 135 m.",
            'Fill in the datum, or give one for all such rows with datum = "NAD83" under [inventory].',
        )


def coordinate(row: Row, key: str, line: list[str], columns: list[Column]) -> str:
    """One coordinate from its columns. Where a row has it twice, degrees, minutes and seconds win."""
    parts = {column.role: cell(line, column) for column in columns if column.role}
    side = parts.get("hemisphere") or next((column.unit for column in columns if column.role and column.unit), "")
    spellings = [text for column in columns if not column.role and (text := _spelling(line, column))]
    if parts.get("degrees"):
        numbers = [parts["degrees"], parts.get("minutes") or "0", parts.get("seconds") or ""]
        spellings.insert(0, " ".join([*numbers, side]).strip())
    elif side:
        spellings = [text if re.search("[A-Za-z]", text) else f"{text} {side}" for text in spellings]
    spellings.sort(key=lambda text: len(re.findall(r"[0-9.,]+", text)) < 2)
    read = coordinates.latitude_deg if key == "latitude" else coordinates.longitude_deg
    try:
        angles_deg = [read(text) for text in spellings]
    except InputError as error:
        if len(spellings) > 1:
            row.warnings.append(f"its {key} columns could not be compared: {error}")
        return spellings[0]
    if not spellings:
        return ""
    shrink = 1.0
    if key == "longitude" and "latitude" in row.values:
        with suppress(InputError):
            shrink = math.cos(math.radians(coordinates.latitude_deg(row.values["latitude"])))
    apart_m = (max(angles_deg) - min(angles_deg)) * _METRES_PER_DEGREE * shrink
    if apart_m > _SAME_PLACE_M:
        row.warnings.append(
            f"its {key} columns disagree by {phrases.distance(apart_m)}: "
            f"{phrases.listing([quoted(text) for text in spellings])}. The first is used."
        )
    # A rounded copy of the position is no second opinion.
    if apart_m > _SAME_PLACE_M + max(map(_step_deg, spellings)) * _METRES_PER_DEGREE * shrink:
        row.doubt(
            "columns-disagree",
            f"the row gives two {key}s that are {phrases.distance(apart_m)} apart, which is more than rounding "
            f"explains. {quoted(spellings[0])} is used.",
            f"Correct the other one, or name the right column as {key} under columns.",
        )
    return spellings[0]
