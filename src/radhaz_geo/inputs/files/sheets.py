"""The cells of a CSV, XLSX, XLS or ODS file, as text."""

import csv
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files import number_formats
from radhaz_geo.inputs.files.archives import members
from radhaz_geo.inputs.files.formatting import STYLES, Cell, Formatting, read_formatting
from radhaz_geo.inputs.files.text import decode, read_bytes, too_large
from radhaz_geo.inputs.journal import Journal

Rows = list[list[str]]
_MOST_CELLS = 10_000_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass
class Sheet:
    """Row n of the file is at index n − 1. Where a number format adds to a cell, `stored` has the bare number."""

    rows: Rows
    formatting: Formatting = field(default_factory=Formatting)
    stored: dict[Cell, str] = field(default_factory=dict)

    def merged_down(self, first_row: int = 0) -> dict[Cell, Cell]:
        """For each cell under the first of a merged range, that first cell, which alone holds the value."""
        return {
            (row, left): (top, left)
            for top, left, bottom, _ in self.formatting.merges
            if first_row <= top < len(self.rows) and left < len(self.rows[top])
            for row in range(top + 1, min(bottom + 1, len(self.rows)))
        }


def read_sheets(path: Path, journal: Journal) -> dict[str, Sheet]:
    """The sheets that hold anything. That of a text file is named ""."""
    data = read_bytes(path, caps.TABLE_BYTES)
    return workbook_sheets(data) if is_workbook(data) else text_sheets(decode(data, path.name, journal))


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\3\4", _OLD_EXCEL))


def text_sheets(text: str) -> dict[str, Sheet]:
    if re.match(r"(?i)\s*<(?:\?xml|!doctype|html|table|workbook)", text):
        raise InputError("this is a web page or XML, not a table. Open it in Excel and save it as .xlsx or .csv.")
    rows = _separated(text)
    return {"": Sheet(rows)} if any(map(any, rows)) else {}


def _too_long() -> InputError:
    return InputError(
        f"the table is over the limit of {caps.INVENTORY_ROWS:,} rows, {caps.INVENTORY_COLUMNS:,} columns or "
        f"{_MOST_CELLS:,} cells. Split it, or delete stray cells."
    )


def _trimmed(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = " ".join(str(cell).replace("\u200b", "").replace("\ufeff", "").split())
    # Spreadsheets keep a cell as text with ="..." or a leading apostrophe.
    return text[2:-1] if re.fullmatch(r'=".*"', text) else re.sub(r"^'(?=[-+0-9])", "", text)


def workbook_sheets(data: bytes) -> dict[str, Sheet]:
    """calamine gives the values. What a sheet shows besides them is read here."""
    from python_calamine import CalamineError, CalamineWorkbook

    if data.startswith(_OLD_EXCEL):
        from radhaz_geo.inputs.files.old_excel import read_old_excel

        return _filled({name: _sheet(*own) for name, own in read_old_excel(data).items()})
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            listed = members(archive)
            if sum(member.file_size for member in listed) > caps.TEXT_GEODATA_BYTES:
                raise too_large("unpacked, the workbook", caps.TEXT_GEODATA_BYTES)
            parts = {member.filename: archive.read(member) for member in listed}
        parts = {name: _checked(part) if name.endswith(".xml") else part for name, part in parts.items()}
        formatting = read_formatting(parts)
        plain = io.BytesIO()
        with zipfile.ZipFile(plain, "w") as copy:
            for name, part in parts.items():
                # Without the styles, calamine leaves a number as it is, and makes no date of it.
                if not (formatting and name.lower() == STYLES):
                    copy.writestr(name, part)
        plain.seek(0)
        book = CalamineWorkbook.from_filelike(plain)
        sheets = {
            name: _sheet(book.get_sheet_by_name(name).to_python(skip_empty_area=False), formatting.get(name))
            for name in book.sheet_names
        }
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise InputError(f"the workbook can't be read ({error}). Save it again as .xlsx or .csv.") from None
    return _filled(sheets)


def _filled(sheets: dict[str, Sheet]) -> dict[str, Sheet]:
    return {name: sheet for name, sheet in sheets.items() if any(map(any, sheet.rows))}


def _sheet(values: Sequence[Sequence[object]], formatting: Formatting | None) -> Sheet:
    sheet = Sheet([list(map(_trimmed, row)) for row in values], formatting or Formatting(unread=True))
    for (row, column), code in sheet.formatting.formats.items():
        value = values[row][column] if row < len(values) and column < len(values[row]) else None
        if isinstance(value, timedelta):
            value, code = value / timedelta(days=1), "[h]:mm:ss"
        if isinstance(value, int | float) and not isinstance(value, bool):
            text = _trimmed(number_formats.shown(value, code))
            if text != sheet.rows[row][column] and not number_formats.is_clock_or_date(code):
                sheet.stored[row, column] = sheet.rows[row][column]
            sheet.rows[row][column] = text
    return sheet


def _checked(xml: bytes) -> bytes:
    """The reader fills the whole rectangle out to the farthest cell, and would take a failed formula for empty."""
    rows = columns = 0
    for cell in re.finditer(rb"""<(?:\w+:)?c\s[^>]*?r=["']([A-Z]+)([0-9]{1,9})["'][^>]*(?<!/)>""", xml):
        column = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(cell[1][:9])))
        rows, columns = max(rows, int(cell[2])), max(columns, column)
        if rows > caps.INVENTORY_ROWS or columns > caps.INVENTORY_COLUMNS or rows * columns > _MOST_CELLS:
            raise _too_long()
    uncalculated = rb'(<c r="\w+")(?![^>]*t="str")[^>]*><f(?: [^>]*/>|[ >][^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
    xml = re.sub(uncalculated, rb'\1 t="str"><v>a formula with no result</v></c>', xml)
    return re.sub(rb'(<c [^>]*)t="e"', rb'\1t="str"', xml)


def _separated(text: str) -> Rows:
    if text.count("\n") > caps.INVENTORY_ROWS:
        raise _too_long()
    declared = re.match(r'"?sep=(.)"?[,;]*\n', text, re.IGNORECASE)
    text = text[declared.end() - 1 :] if declared else text

    def split(part: str, separator: str) -> Rows:
        return list(csv.reader(io.StringIO(part), delimiter=separator, skipinitialspace=True))

    def fit(separator: str) -> tuple[bool, int]:
        """A separator splits the header too, which decimal commas don't."""
        rows = [list(map(_trimmed, row)) for row in split(text[:50_000], separator) if len(row) > 1]
        if not rows:
            return False, 0
        width, count = Counter(map(len, rows)).most_common(1)[0]
        worded = any(sum(bool(re.match(r"[^\W\d]", cell)) for cell in row) > max(1, width / 2) for row in rows[:40])
        return worded, count * (2 if separator != "," else 1) * (width + 2)

    try:
        separator = declared[1] if declared else max(",;\t|", key=fit)
        if text.count(separator) > _MOST_CELLS:
            raise _too_long()
        rows = split(text, separator)
    except csv.Error as error:
        raise InputError(f"the table can't be read ({error}). Check for a quote that is never closed.") from None
    # A quote that is never closed swallows the rows after it.
    width = Counter(len(row) for row in rows if len(row) > 1).most_common(1)
    for number, row in enumerate(rows, 1):
        for cell in row:
            if (
                width
                and "\n" in cell
                and any(line.count(separator) >= width[0][0] - 1 for line in cell.split("\n")[1:])
            ):
                raise InputError(f"row {number} opens a quote that runs on into the next rows. Close or remove it.")
    if max(map(len, rows), default=0) > caps.INVENTORY_COLUMNS:
        raise _too_long()
    return [list(map(_trimmed, row)) for row in rows]
