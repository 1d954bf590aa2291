"""The rows under the header as a reader of the sheet sees them: merged, formatted, hidden and struck out."""

import math
import re

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.files.formatting import Cell
from radhaz_geo.inputs.files.sheets import Sheet
from radhaz_geo.inputs.inventory.cells import MEASURES, is_bare, is_unit_of
from radhaz_geo.inputs.inventory.columns import TEXT_KEYS, Column, Layout
from radhaz_geo.inputs.inventory.row import Row
from radhaz_geo.inputs.values import coordinates

_SIZES = {"diameter_minor", "diameter_major", "width", "height"}
_PLACES = {
    "latitude": coordinates.latitude_deg,
    "longitude": coordinates.longitude_deg,
    "satellite": coordinates.slot_deg,
}


class Body:
    """`lines` has the rows that hold anything, by index, with the cells that are merged down filled in."""

    def __init__(self, sheet: Sheet, start: int) -> None:
        self.sheet, self._sources = sheet, sheet.merged_down(start)
        self.lines = {at: list(line) for at, line in enumerate(sheet.rows[start:], start) if any(line)}
        self.struck_rows: list[int] = []
        for (at, index), (top, _) in self._sources.items():
            if at in self.lines:
                self.lines[at][index] = sheet.rows[top][index]

    def drop(self, indices: list[int]) -> dict[int, list[str]]:
        return {at: self.lines.pop(at) for at in indices}

    def continuations(self, layout: Layout) -> list[int]:
        """Rows whose every value is merged with the row above: one antenna with two lines of remarks."""
        used = [column.index for group in layout.values() for column in group]
        merged = {at for at, index in self._sources if index in used and at in self.lines}
        numeric = [column.index for key, group in layout.items() if key not in TEXT_KEYS for column in group]
        return [
            at
            for at in sorted(merged)
            if not any(self.sheet.rows[at][index] for index in used)
            # Something of its own that starts with a digit, such as a serial number, makes it another antenna.
            and not any(text[:1].isdigit() for text in self.sheet.rows[at])
            and any((at, index) in self._sources for index in numeric)
        ]

    def settle(self, rows: dict[int, Row], layout: Layout) -> None:
        """Leave in each used cell what its key can read."""
        columns = {column.index: column for group in layout.values() for column in group}
        self._merge_across(rows, columns)
        formatting = self.sheet.formatting
        if not (self.sheet.stored or formatting.struck or formatting.stale):
            return
        for at, row in rows.items():
            line = self.lines[at]
            cells = {index: self._sources.get((at, index), (at, index)) for index in columns if line[index]}
            own = [place for place in cells.values() if place[0] == at]
            is_struck = bool(own) and all(place in formatting.struck for place in own)
            if is_struck:
                self.struck_rows.append(at)
            for index, place in cells.items():
                if place in self.sheet.stored:
                    line[index] = _formatted(row, columns[index], line[index], self.sheet.stored[place])
                if columns[index].key not in TEXT_KEYS:
                    self._check_fresh(row, columns[index], place, is_struck)

    def _check_fresh(self, row: Row, column: Column, place: Cell, is_struck: bool) -> None:
        name = quoted(column.header)
        if place in self.sheet.formatting.struck and not is_struck:
            text = f"the value in column {name} is struck out, but it was used."
            row.doubt("stale-value", text, "Enter the current value.")
        elif place in self.sheet.formatting.stale:
            row.doubt(
                "stale-value",
                f"the value in column {name} comes from a formula, and the workbook is not calculated automatically.",
                "In Excel, set Formulas, Calculation Options to Automatic, and save the workbook.",
            )

    def _merge_across(self, rows: dict[int, Row], columns: dict[int, Column]) -> None:
        """One number may serve both edges of a band or both sides of an aperture, but never a power and a loss."""
        for top, left, bottom, right in self.sheet.formatting.merges:
            covered = [column for index, column in columns.items() if left < index <= right] if top in rows else []
            for column in covered:
                text, first = self.lines[top][left], columns.get(left)
                is_alike = first and (first.key == column.key == "frequency" or {first.key, column.key} <= _SIZES)
                if (
                    column.key in TEXT_KEYS
                    or not text[:1].isdigit()
                    or (first and first.key == column.key != "frequency")
                ):
                    continue
                for at in (at for at in range(top, min(bottom + 1, len(self.sheet.rows))) if at in rows):
                    if is_alike:
                        self.lines[at][column.index] = text
                        self._sources[at, column.index] = top, left
                    else:
                        rows[at].doubt(
                            "column-unclear",
                            f"{quoted(text)} is merged across column {quoted(column.header)}, which is read as empty.",
                            "Unmerge the cells, and give each its own value.",
                        )


def _same_amount(key: str, one: str, other: str) -> bool:
    try:
        return math.isclose(MEASURES[key][0](one), MEASURES[key][0](other), rel_tol=1e-6)
    except InputError:
        return False


def _is_readable(key: str, text: str) -> bool:
    try:
        (_PLACES[key] if key in _PLACES else MEASURES[key][0])(text)
    except InputError:
        return False
    return True


def _formatted(row: Row, column: Column, shown: str, stored: str) -> str:
    """A number whose format adds to it. What the sheet shows counts, if that can be read."""
    key = column.key
    if key in _PLACES:
        return shown if not column.role and _is_readable(key, shown) else stored
    if key in ("duty_cycle", "efficiency"):
        return shown if shown.endswith("%") and 1 < abs(float(stored)) <= 100 else stored
    if key not in MEASURES:
        return stored
    number = re.search(r"-?[0-9.]+(?:e[-+][0-9]+)?", shown)
    words = re.findall(r"[^\s()\[\]]+", shown.replace(number[0], " ", 1)) if number else []
    unit = next((word for word in words if is_unit_of(key, word)), "")
    as_headed = f"{stored} {column.unit}".strip()
    if _is_readable(key, shown) and not is_bare(shown):
        text = shown
    elif number and unit and "/" not in shown and _is_readable(key, f"{number[0]} {unit}"):
        text = f"{number[0]} {unit}"
    else:
        text = stored
    is_decoration = (
        not unit and number and number[0] == stored and not re.search(r"(?i)db|hz|\b(?:[km]?w|m|ft|yd)\b|°", shown)
    )
    if not is_decoration and (text == stored or (column.unit and not _same_amount(key, text, as_headed))):
        row.doubt(
            "unit-unclear",
            f"column {quoted(column.header)} holds {stored} but shows {quoted(shown)}, and it is read as "
            f"{quoted(as_headed if text == stored else text)}.",
            "Make the header and the number format agree.",
        )
    return text
