"""Antennas from the rows of a spreadsheet."""

import math
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import Faults, InputError, located
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.files.sheets import Rows, read_sheets
from radhaz_geo.inputs.inventory.columns import COORDINATE_PARTS, Column
from radhaz_geo.inputs.inventory.layout import Layout, find_header, lay_out
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable, InventoryTable, key_of
from radhaz_geo.inputs.values import coordinates, quantities

_BLANKS = {"", "-", "--", "—", "–", "n/a", "na", "n/s", "null", "nan", "none", "unknown"}
_TEXT_KEYS = ("name", "site", "operator", "model", "mounted_on")
_PLACING_KEYS = ("latitude", "longitude", "east", "north", "satellite", "arc", "azimuth")
# A row that gives any key of a group takes no default for the others.
_ALTERNATIVES = (
    {"mount_height", "rim_height", "overall_height"},
    {"diameter", "width", "height", "shape"},
    {"azimuth", "elevation", "satellite", "arc", "min_elevation"},
    {"power", "eirp"},
    {"offset", "latitude", "longitude"},
)
_NEEDED = (
    (("diameter", "width"), "3.8m"),
    (("power", "eirp"), "100W"),
    (("frequency",), "14.25GHz"),
    (("efficiency", "gain"), "0.65"),
    (("satellite", "arc", "azimuth"), "101W"),
    (("mount_height", "rim_height", "overall_height"), "10ft"),
    (("latitude",), ""),
)
_METRES_PER_DEGREE = 111_200


@dataclass
class Row:
    """One antenna's keys as written, with what was found wrong on the way."""

    number: int
    file: str
    site: str | None = None
    values: dict[str, Any] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def place(self) -> str:
        return f"{self.file} row {self.number}".strip()

    def antenna(self, journal: Journal) -> AntennaTable:
        for fault in self.faults:
            journal.add(self.place, fault)
        for warning in self.warnings:
            journal.warn(self.place, warning)
        values = dict(self.values)
        overall = values.pop("overall_height", None)
        table = AntennaTable.read(values, self.place, journal)
        if overall is not None:
            with journal.at(f"{self.place}: overall height"):
                centre_m = quantities.HEIGHT(overall) - (table.diameter or table.height or 0) / 2
                if centre_m < 0:
                    raise InputError(f"{quoted(overall)} is less than half the dish. Check it, or give mount_height.")
                return table.model_copy(update={"mount_height": centre_m})
            return table.model_copy(update={"faulty": table.faulty | {"mount_height"}})
        return table


def read_inventory(table: InventoryTable, folder: Path, journal: Journal) -> list[Row]:
    if table.file is None:
        raise InputError('file is missing. Add it, such as file = "antennas.xlsx".')
    path = local_file(table.file, folder)
    faults = Faults()
    defaults = {key_of(key): value for key, value in (table.defaults or {}).items()}
    AntennaTable.read(defaults, "defaults", faults)
    faults.check()
    with located(path.name):
        return _rows(path, table, defaults, journal)


def check_columns(rows: list[Row], placed: bool) -> None:
    """Say once what no row has. A list of sites must also be `placed`: located, pointed and mounted."""
    given = {key for row in rows for key in row.values}
    needed = [(keys, example) for keys, example in _NEEDED[: None if placed else 4] if not given.intersection(keys)]
    if needed:
        examples = [(keys[0], example) for keys, example in needed if example]
        raise InputError(
            f"{rows[0].file} has no {phrases.listing([keys[0] for keys, _ in needed], 9, 'or')}. Name its column under "
            "columns (in batch, --column KEY=HEADER), or give one value for all rows under [inventory]"
            + (f" (in batch, {' '.join(f'--set {key}={example}' for key, example in examples)})." if examples else ".")
        )


def _sheet(path: Path, table: InventoryTable, journal: Journal) -> tuple[Rows, list[str], int]:
    sheets = read_sheets(path, journal)
    if table.sheet is not None and "" not in sheets:
        names = phrases.listing([quoted(name) for name in sheets], 12)
        sheets = {name: rows for name, rows in sheets.items() if name.strip().lower() == table.sheet.lower()}
        if not sheets:
            raise InputError(f"there is no sheet {quoted(table.sheet)} with data. Choose from {names}.")
    headed = {name: found for name, rows in sheets.items() if (found := find_header(rows, table.columns or {}))}
    if not headed:
        raise InputError(
            "no header row was found. Name the columns (such as Name, Latitude, Longitude, Diameter), "
            "or say under columns which is which."
        )
    if len(headed) > 1:
        names = phrases.listing([quoted(name) for name in headed], 12)
        raise InputError(f"sheets {names} each hold a list. Choose one with sheet (in batch, --sheet).")
    name, (headers, start) = next(iter(headed.items()))
    if len(sheets) > 1:
        journal.read_as(path.name, f"only sheet {quoted(name)} is read; the others have no header row.", "columns")
    return sheets[name], headers, start


def _rows(path: Path, table: InventoryTable, defaults: dict[str, Any], journal: Journal) -> list[Row]:
    cells, headers, start = _sheet(path, table, journal)
    layout = lay_out(headers, cells[start:], table.columns or {}, defaults)
    _describe(path.name, headers, layout, defaults, journal)
    numeric = [c.index for key, columns in layout.items() if key not in _TEXT_KEYS for c in columns]
    decimal_comma = _has_decimal_commas([row[i] for row in cells[start:] for i in numeric if i < len(row)])
    placing = [column.index for key in _PLACING_KEYS for column in layout.get(key, ())]
    rows, notes = [], []
    for number, line in enumerate(cells[start:], start + 1):
        if not any(line):
            continue
        if _is_note(line, cells[start - 1], placing):
            notes.append(f"{number} ({quoted(next(cell for cell in line if cell)[:40])})")
            continue
        row = Row(number, path.name)
        if any(line[len(headers) :]) or (len(line) <= max(numeric, default=0) and len(line) < len(headers)):
            row.faults.append(
                f"it has {len(line)} cells under {len(headers)} headers, so its values may be in the wrong columns. "
                "Check for a missing cell, or a separator inside a value."
            )
        line = line + [""] * (len(headers) - len(line))
        for index in numeric if decimal_comma else ():
            plain = re.sub(r"(?<=\d)\.(?=\d{3}(?!\d))", "", line[index])
            if plain != line[index]:
                row.warnings.append(
                    f"{quoted(line[index])} is read as {phrases.printable(plain)}, since the list has decimal commas."
                )
            line[index] = plain.replace(",", ".")
        _fill(row, line, layout, defaults)
        rows.append(row)
    if notes:
        journal.warn(path.name, f"taken for notes, not antennas: row {phrases.listing(notes, 20)}.")
    if decimal_comma:
        journal.read_as(path.name, "numbers are read with a decimal comma.")
    if not rows:
        raise InputError("there are no rows under the header. Add one for each antenna.")
    repeats = Counter(row.values.get("name") for row in rows)
    for row in rows:
        name = row.values.get("name")
        row.values["name"] = name if name and repeats[name] == 1 else f"{name or 'Antenna'} (row {row.number})"
    return rows


def _has_decimal_commas(cells: list[str]) -> bool:
    """Only where some number can be read no other way, and none has a decimal point."""

    def certain(mark: str) -> bool:
        return any(re.search(rf"\d{mark}(?:\d{{1,2}}|\d{{4,}})(?!\d)|(?<![\d.,])0{mark}\d", cell) for cell in cells)

    return certain(",") and not certain(r"\.")


def _is_note(line: list[str], header: list[str], placing: list[int]) -> bool:
    filled = [cell for cell in line if cell]
    if line == header or all(re.fullmatch(r"[-=_: ]+", cell) for cell in filled):
        return True
    # Whatever its name, a row with a position or a pointing is an antenna.
    cells = [line[index] for index in placing if index < len(line) and line[index] != filled[0]]
    if any(re.match(r"(?i)[NSEW]?\s*[-+−–]?\d", cell) for cell in cells):
        return False
    if re.fullmatch(r"(?i)(grand |sub)?totals?:?|sum", filled[0]):
        return True
    is_prose = re.match(r"(?i)[*†#]|\(\d\)|notes?\b|source\b|page \d|end\b", filled[0]) or len(filled[0].split()) >= 4
    return bool(is_prose) and (len(filled) == 1 or not any(re.match(r"[-+]?\d", cell) for cell in filled[1:]))


def _describe(file: str, headers: list[str], layout: Layout, defaults: dict[str, Any], journal: Journal) -> None:
    columns = sorted((column for group in layout.values() for column in group), key=lambda column: column.index)
    for column in columns:
        role = f" ({column.role})" if column.role not in ("", "vague") else ""
        unit = f", in {column.unit}" if column.unit and column.key not in ("latitude", "longitude") else ""
        journal.read_as(file, f"column {quoted(column.header)} is read as {column.key}{role}{unit}.", "columns")
        if column.role == "vague":
            journal.warn(
                file,
                f"column {quoted(column.header)} is taken for the height of the aperture centre. If it is the overall "
                f"height, the zones are too small: write overall_height = {quoted(column.header)} under columns.",
            )
        elif column.key == "overall_height":
            journal.warn(
                file,
                f"column {quoted(column.header)} is an overall height, so the aperture centre is taken half a "
                "diameter below it. Give mount_height if you know it.",
            )
        elif (
            column.key == "elevation" and not column.unit and not re.search("(?i)angle|point|look|^el$", column.header)
        ):
            journal.warn(file, f"column {quoted(column.header)} is taken for the pointing angle, not the ground's.")
    used = {column.index for column in columns}
    if unused := [quoted(header) for index, header in enumerate(headers) if header and index not in used]:
        journal.read_as(file, f"columns not used: {phrases.listing(unused, 40)}.", "columns")
    if defaults:
        given = ", ".join(f"{key} = {phrases.printable(str(value))}" for key, value in defaults.items())
        journal.read_as(file, f"rows that lack them take {given}.", "columns")


def _cell(line: list[str], column: Column) -> str:
    text = line[column.index]
    if text.lower() in _BLANKS and column.key != "name":
        return ""
    bare = re.fullmatch(r"[-+−–0-9.,\s]*(?:to[0-9.,\s]*)?[0-9]", text)
    takes_unit = column.key not in (*_TEXT_KEYS, "satellite", "arc") and column.role not in COORDINATE_PARTS
    if column.unit == "percent" and bare and column.key == "efficiency" and re.match(r"0?[.,]\d", text):
        return text  # a spreadsheet's percentage is stored as a fraction
    if column.unit == "percent" and bare and re.fullmatch(r"0?[.,]\d+|1", text):
        return text  # the larger, and so the safe, reading of a duty cycle
    if column.key in ("latitude", "longitude"):
        bare = re.fullmatch(r"[^A-Za-z]+", text)
    return f"{text} {column.unit}" if bare and column.unit and takes_unit else text


def _fill(row: Row, line: list[str], layout: Layout, defaults: dict[str, Any]) -> None:
    values = row.values
    for key, columns in layout.items():
        texts = [text for column in columns if (text := _cell(line, column))]
        if texts and key in ("latitude", "longitude"):
            values[key] = _coordinate(row, key, line, columns)
        elif texts:
            values[key] = texts if len(texts) > 1 else texts[0]
    row.site = values.pop("site", None)
    if "east" in values or "north" in values:
        values["offset"] = [values.pop("east", ""), values.pop("north", "")]
    if "latitude" in layout and not {"latitude", "longitude", "offset"} & (values.keys() | defaults.keys()):
        row.faults.append("latitude and longitude are empty. Fill them in.")
    if "datum" not in values:
        if stated := next((column.datum for column in layout.get("latitude", ()) if column.datum), None):
            values["datum"] = stated
        elif "datum" in layout and "datum" not in defaults:
            row.warnings.append(
                "no datum is stated, so the site's is assumed (WGS84 unless set). NAD27 is up to 135 m off."
            )
    if (
        "satellite" in values
        and {"azimuth", "elevation"} <= set(values)
        and re.search("[A-Za-z]{3}", values["satellite"])
    ):
        try:
            coordinates.slot_deg(values["satellite"])
        except InputError:
            row.warnings.append(f"satellite {quoted(values.pop('satellite'))} is no slot, so only the angles are used.")
    own = set(values)
    for key, value in defaults.items():
        rivals = next((group for group in _ALTERNATIVES if key in group), {key}) & own
        completes = key not in own and (
            rivals | {key} <= {"azimuth", "elevation"}
            or rivals | {key} <= {"width", "height", "shape"}
            or rivals | {key} == {"arc", "min_elevation"}
        )
        if not rivals or completes:
            values[key] = value
        elif key not in own and key in ("power", "eirp"):
            row.warnings.append(f"its own {rivals.pop()} is used, not the {key} given for all rows.")


def _coordinate(row: Row, key: str, line: list[str], columns: list[Column]) -> str:
    """One coordinate from its columns. Where a row has it twice, degrees, minutes and seconds win."""
    parts = {column.role: _cell(line, column) for column in columns if column.role}
    side = parts.get("hemisphere") or next((column.unit for column in columns if column.role and column.unit), "")
    spellings = [text for column in columns if not column.role and (text := _cell(line, column))]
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
    if apart_m > 20:
        row.warnings.append(
            f"its {key} columns disagree by {phrases.distance(apart_m)}: "
            f"{phrases.listing([quoted(text) for text in spellings])}. The first is used."
        )
    return spellings[0]
