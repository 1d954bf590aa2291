"""Antennas from the rows of a spreadsheet."""

import re
from collections import Counter
from pathlib import Path
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import Faults, InputError, located
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.files.sheets import Sheet, read_sheets
from radhaz_geo.inputs.inventory import licence, notes, remarks
from radhaz_geo.inputs.inventory.body import Body
from radhaz_geo.inputs.inventory.cells import has_decimal_commas, values_of
from radhaz_geo.inputs.inventory.columns import TEXT_KEYS, Layout
from radhaz_geo.inputs.inventory.header import find_header
from radhaz_geo.inputs.inventory.layout import chosen_columns, lay_out
from radhaz_geo.inputs.inventory.row import Row
from radhaz_geo.inputs.inventory.row_values import fill
from radhaz_geo.inputs.inventory.value_checks import NO_APERTURE, type_named
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.key_values import key_of
from radhaz_geo.inputs.sitefile.schema import AntennaTable, InventoryTable
from radhaz_geo.site.remarks import Doubt

__all__ = ["Row", "check_columns", "read_inventory"]

_NEEDED = (
    (("diameter", "width"), "3.8m"),
    (("power", "eirp", "erp"), "100W"),
    (("frequency",), "14.25GHz"),
    (("satellite", "arc", "azimuth"), "101W"),
    (("mount_height", "rim_height", "overall_height"), "10ft"),
    (("latitude",), ""),
)


def read_inventory(table: InventoryTable, folder: Path, journal: Journal) -> list[Row]:
    if table.file is None:
        raise InputError('file is missing. Add it, such as file = "antennas.xlsx".')
    path = local_file(table.file, folder)
    faults = Faults()
    defaults = {key_of(key): value for key, value in (table.defaults or {}).items()}
    AntennaTable.read(defaults, "defaults", faults)
    faults.check()
    with located(path.name):
        known = len(journal.doubts)
        rows = _rows(path, table, defaults, journal)
        _refuse_shared_faults(rows)
    for row in rows:
        row.doubts += journal.doubts[known:]
    return rows


def check_columns(rows: list[Row], placed: bool) -> None:
    """Say once what no row has. A list of sites must also be `placed`: located, pointed and mounted."""
    given = {key for row in rows for key in row.values}
    if all(type_named(str(row.values.get("type", ""))) in NO_APERTURE for row in rows):
        given |= {"diameter", "satellite"}
    needed = [(keys, example) for keys, example in _NEEDED[: None if placed else 3] if not given.intersection(keys)]
    if placed and "azimuth" in given and not given & {"elevation", "satellite", "arc"}:
        needed.append((("elevation",), "30"))
    if needed:
        examples = [(keys[0], example) for keys, example in needed if example]
        raise InputError(
            f"{rows[0].file} has no {phrases.listing([keys[0] for keys, _ in needed], 9, 'or')}. Name its column under "
            "columns (in batch, --column KEY=HEADER), or give one value for all rows under [inventory]"
            + (f" (in batch, {' '.join(f'--set {key}={example}' for key, example in examples)})." if examples else ".")
        )


def _refuse_shared_faults(rows: list[Row]) -> None:
    """A fault that every row has is the column's, and is said once."""
    shared: dict[str, str] | None = None
    for row in rows if len(rows) > 1 else ():
        journal = Journal()
        row.antenna(journal)
        faults = [fault.removeprefix(f"{row.place}: ") for fault in journal.found]
        kinds = {re.sub(r'"[^"]*"|[0-9.]+', "", fault): fault for fault in faults}
        shared = kinds if shared is None else {kind: fault for kind, fault in shared.items() if kind in kinds}
        if not shared:
            return
    if shared:
        others = f"row {rows[1].number}" if len(rows) == 2 else f"all {len(rows):,} rows"
        raise InputError(*(f"row {rows[0].number}: {fault} The same goes for {others}." for fault in shared.values()))


def _sheet(path: Path, table: InventoryTable, journal: Journal) -> tuple[Sheet, list[str], int, dict[str, Sheet]]:
    """The list, its headers, its first row, and the other sheets that were not ruled out."""
    sheets = read_sheets(path, journal)
    if table.sheet is not None and "" not in sheets:
        names = phrases.listing([quoted(name) for name in sheets], 12)
        sheets = {name: sheet for name, sheet in sheets.items() if name.strip().lower() == table.sheet.lower()}
        if not sheets:
            raise InputError(f"there is no sheet {quoted(table.sheet)} with data. Choose from {names}.")
    headed = {name: found for name, sheet in sheets.items() if (found := find_header(sheet, table.columns or {}))}
    if not headed:
        raise InputError(
            "no header row was found. Name the columns (such as Name, Latitude, Longitude, Diameter), "
            "or say under columns which is which."
        )
    if len(headed) > 1:
        names = phrases.listing(
            [quoted(name) + (" (hidden)" if sheets[name].formatting.hidden else "") for name in headed], 12
        )
        raise InputError(f"sheets {names} each hold a list. Choose one with sheet (in batch, --sheet).")
    name, (headers, start) = next(iter(headed.items()))
    if len(sheets) > 1:
        journal.read_as(path.name, f"only sheet {quoted(name)} is read; the others have no header row.", "columns")
    if sheets[name].formatting.hidden:
        journal.warn(path.name, f"the list is on the hidden sheet {quoted(name)}. Check that it is up to date.")
    return sheets.pop(name), headers, start, sheets


def _rows(path: Path, table: InventoryTable, defaults: dict[str, Any], journal: Journal) -> list[Row]:
    sheet, headers, start, other_sheets = _sheet(path, table, journal)
    body, explicit = Body(sheet, start), chosen_columns(headers, table.columns or {})
    repeats = [at for at in body.lines if notes.is_repeat(sheet.rows[at], sheet.rows[start - 1])]
    body.drop(repeats)
    first = lay_out(headers, list(body.lines.values()), explicit, defaults)
    receiving = body.drop([at for at, line in body.lines.items() if licence.only_receives(line, first)])
    if receiving and not body.lines:
        raise InputError("every row is marked as one that only receives. Add the antennas that transmit.")
    noted = body.drop(
        [at for at in body.lines if notes.is_note(sheet.rows[at], first) and notes.is_note(body.lines[at], first)]
    )
    # Footnotes must not decide what a column holds.
    layout = lay_out(headers, list(body.lines.values()), explicit, defaults) if noted or receiving else first
    continued = body.drop(body.continuations(layout))
    if not body.lines:
        raise InputError("there are no rows under the header. Add one for each antenna.")
    rows = {at: Row(at + 1, path.name) for at in body.lines}
    body.settle(rows, layout)
    above = {at: line for at, line in enumerate(sheet.rows[: start - 1]) if any(line)}
    remarks.describe(path.name, headers, layout, body, defaults, journal)
    remarks.doubt_units(path.name, layout, body, rows, [*above.values(), *noted.values()], journal)
    _fill_all(rows, body, len(headers), layout, defaults, journal)
    defaulted = [key for key, value in defaults.items() if any(row.values.get(key) is value for row in rows.values())]
    remarks.doubt_columns(path.name, headers, layout, body, {*explicit}, defaulted, journal)
    _report_left_out(path.name, above, noted, other_sheets, layout, journal)
    left_out = {
        "taken for notes": len(noted),
        "marked as only receiving": len(receiving),
        "repeating the header": len(repeats),
        "merged with the row above": len(continued),
    }
    journal.account(path.name, "row", sum(map(any, sheet.rows[start:])), len(rows), left_out)
    names = Counter(row.values.get("name") for row in rows.values())
    for row in rows.values():
        name = row.values.get("name")
        row.values["name"] = name if name and names[name] == 1 else f"{name or 'Antenna'} (row {row.number})"
    return list(rows.values())


def _fill_all(
    rows: dict[int, Row], body: Body, width: int, layout: Layout, defaults: dict[str, Any], journal: Journal
) -> None:
    lines = list(body.lines.values())
    numeric = [c.index for key, columns in layout.items() if key not in TEXT_KEYS for c in columns]
    decimal_comma = has_decimal_commas([text for index in numeric for text in values_of(index, lines)])
    has_nad27 = any("27" in text for column in layout.get("datum", ()) for text in values_of(column.index, lines))
    for at, row in rows.items():
        line = body.lines[at]
        if any(line[width:]) or (len(line) <= max(numeric, default=0) and len(line) < width):
            row.faults.append(
                f"it has {len(line)} cells under {width} headers, so its values may be in the wrong columns. "
                "Check for a missing cell, or a separator inside a value."
            )
        line = line + [""] * (width - len(line))
        for index in numeric if decimal_comma else ():
            plain = re.sub(r"(?<=\d)\.(?=\d{3}(?!\d))", "", line[index])
            if plain != line[index]:
                row.warnings.append(
                    f"{quoted(line[index])} is read as {phrases.printable(plain)}, since the list has decimal commas."
                )
            line[index] = plain.replace(",", ".")
        fill(row, line, layout, defaults, has_nad27)
    if decimal_comma:
        journal.read_as(row.file, "numbers are read with a decimal comma.")


def _report_left_out(
    file: str,
    above: dict[int, list[str]],
    noted: dict[int, list[str]],
    other_sheets: dict[str, Sheet],
    layout: Layout,
    journal: Journal,
) -> None:
    def named(lines: dict[int, list[str]]) -> str:
        firsts = {at: next(cell for cell in line if cell) for at, line in lines.items()}
        return phrases.listing([f"{at + 1} ({quoted(text[:40])})" for at, text in firsts.items()], 20)

    if noted:
        journal.warn(file, f"taken for notes, not antennas: row {named(noted)}.")
    suspects = {at: line for at, line in above.items() if notes.is_like_antenna(line, layout)}
    suspects |= {at: line for at, line in noted.items() if notes.may_hide_antenna(line, layout)}
    if suspects:
        text = f"row {named(suspects)} was left out, but it may describe an antenna."
        advice = "Move it under the header with its values in their columns, or delete it."
        journal.doubt(Doubt("row-left-out", file, text, advice))
    for name, sheet in other_sheets.items():
        if any(notes.is_like_antenna(line, layout) for line in sheet.rows):
            text = f"sheet {quoted(name)} has no header row and was left out, but its rows look like antennas."
            advice = "Move them to the list, or select the list's sheet with sheet (in batch, --sheet)."
            journal.doubt(Doubt("row-left-out", file, text, advice, name))
