"""What a workbook shows besides its values: merged, hidden and struck-out cells, and number formats."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat

from radhaz_geo.basics import caps
from radhaz_geo.inputs.files.number_formats import BUILT_IN

Cell = tuple[int, int]
STYLES = "xl/styles.xml"
_TRUE = ("1", "true")
_AMONG_WORDS = re.compile(r"(\D*?)-?(\d[\d.,]*)(\D+)")
_Attributes = dict[str, str]


@dataclass
class Formatting:
    """Rows and columns count from 0. A merge is its top, left, bottom and right. `unread`: none of this is known."""

    merges: list[tuple[int, int, int, int]] = field(default_factory=list)
    formats: dict[Cell, str] = field(default_factory=dict)
    struck: set[Cell] = field(default_factory=set)
    stale: set[Cell] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    hidden: bool = False
    unread: bool = False


def read_formatting(parts: Mapping[str, bytes]) -> dict[str, Formatting]:
    """By sheet, from the files in the workbook's archive. Empty where they can't be read, as in an .xlsb."""
    parts = {name.lower().replace("\\", "/"): part for name, part in parts.items()}
    try:
        return _OpenDocument(parts["content.xml"]).sheets if "content.xml" in parts else _excel(parts)
    except (expat.ExpatError, LookupError, ValueError):
        return {}


def _walk(
    xml: bytes,
    start: Callable[[str, _Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Tags come without their prefixes. No tree is built, since a sheet can have millions of cells."""

    def refuse(*_: object) -> None:
        raise ValueError("no workbook declares entities")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = (lambda tag: end(tag.rpartition(":")[2])) if end else None
    parser.CharacterDataHandler = text
    parser.Parse(xml, True)


def _elements(xml: bytes) -> list[tuple[str, _Attributes]]:
    found: list[tuple[str, _Attributes]] = []
    _walk(xml, lambda tag, given: found.append((tag, {k.rpartition(":")[2]: v for k, v in given.items()})))
    return found


def _cell(reference: str) -> Cell:
    letters = reference.rstrip("0123456789")
    column = sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()[:4])))
    return int(reference[len(letters) :]) - 1, column - 1


def _styles(xml: bytes) -> list[tuple[str, bool]]:
    """For each style of cell, its number format and whether it is struck out."""
    codes, group = dict(BUILT_IN), ""
    struck: list[bool] = []
    styles = []
    for tag, given in _elements(xml):
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            group = tag
        elif (group, tag) == ("numFmts", "numFmt"):
            codes[int(given["numFmtId"])] = given["formatCode"]
        elif (group, tag) == ("fonts", "font"):
            struck.append(False)
        elif (group, tag) == ("fonts", "strike"):
            struck[-1] = given.get("val", "1") in _TRUE
        elif (group, tag) == ("cellXfs", "xf"):
            font = int(given.get("fontId", 0))
            styles.append((codes.get(int(given.get("numFmtId", 0)), ""), font < len(struck) and struck[font]))
    return styles


def _excel(parts: Mapping[str, bytes]) -> dict[str, Formatting]:
    book = _elements(parts["xl/workbook.xml"])
    targets = {given.get("Id"): given.get("Target", "") for _, given in _elements(parts["xl/_rels/workbook.xml.rels"])}
    styles = _styles(parts[STYLES]) if STYLES in parts else []
    # Programs that can't calculate store 0 for each formula, and ask Excel to do it on opening.
    calculation = next((given for tag, given in book if tag == "calcPr"), {})
    is_stale = calculation.get("calcMode") == "manual" or calculation.get("fullCalcOnLoad") in _TRUE
    sheets = {}
    for given in (given for tag, given in book if tag == "sheet"):
        target = "xl/" + targets[given["id"]].lower().removeprefix("/").removeprefix("xl/")
        sheets[given["name"]] = _worksheet(parts[target], styles, is_stale)
        sheets[given["name"]].hidden = given.get("state", "visible") != "visible"
    return sheets


def _worksheet(xml: bytes, styles: list[tuple[str, bool]], is_stale: bool) -> Formatting:
    formatting, row, column = Formatting(), -1, -1

    def start(tag: str, given: _Attributes) -> None:
        nonlocal row, column
        if tag == "c":
            row, column = _cell(given["r"]) if "r" in given else (row, column + 1)
            style = int(given.get("s", 0))
            code, is_struck = styles[style] if style < len(styles) else ("", False)
            if code:
                formatting.formats[row, column] = code
            if is_struck:
                formatting.struck.add((row, column))
        elif tag == "f" and is_stale:
            formatting.stale.add((row, column))
        elif tag == "row":
            row, column = int(given.get("r", row + 2)) - 1, -1
            if given.get("hidden") in _TRUE:
                formatting.hidden_rows.add(row)
        elif tag == "col" and given.get("hidden") in _TRUE:
            formatting.hidden_columns.update(
                range(max(int(given["min"]) - 1, 0), min(int(given["max"]), caps.INVENTORY_COLUMNS))
            )
        elif tag == "mergeCell" and ":" in given["ref"]:
            first, last = given["ref"].replace("$", "").split(":")
            formatting.merges.append((*_cell(first), *_cell(last)))

    _walk(xml, start)
    return formatting


class _OpenDocument:
    """An .ods stores each cell as it is shown, so the words around the number stand in for its format."""

    def __init__(self, xml: bytes) -> None:
        self.sheets: dict[str, Formatting] = {}
        self._formatting, self._style, self._shown = Formatting(), "", ""
        self._struck_styles: set[str] = set()
        self._cell: _Attributes = {}
        self._row = self._column = self._declared_columns = 0
        self._rows = 1
        _walk(xml, self._start, self._end, self._text)

    def _text(self, text: str) -> None:
        self._shown = (self._shown + text)[-200:]

    def _start(self, tag: str, given: _Attributes) -> None:
        is_hidden = given.get("table:visibility", "visible") != "visible"
        if tag == "style":
            self._style = given.get("style:name", "")
        elif given.get("style:text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)
        elif tag == "table":
            self._formatting = self.sheets[given["table:name"]] = Formatting()
            self._row = self._declared_columns = 0
        elif tag == "table-column":
            first = self._declared_columns
            self._declared_columns += int(given.get("table:number-columns-repeated", 1))
            if is_hidden:
                self._formatting.hidden_columns.update(
                    range(first, min(self._declared_columns, caps.INVENTORY_COLUMNS))
                )
        elif tag == "table-row":
            self._rows, self._column = int(given.get("table:number-rows-repeated", 1)), 0
            if is_hidden:
                self._formatting.hidden_rows.update(range(self._row, min(self._row + self._rows, caps.INVENTORY_ROWS)))
        elif tag in ("table-cell", "covered-table-cell"):
            self._cell, self._shown = given, ""

    def _end(self, tag: str) -> None:
        if tag == "table-row":
            self._row += self._rows
        elif tag == "annotation":
            self._shown = ""
        elif tag in ("table-cell", "covered-table-cell"):
            repeats = int(self._cell.get("table:number-columns-repeated", 1))
            if "office:value-type" in self._cell:
                if self._rows * repeats > caps.INVENTORY_ROWS:
                    raise ValueError("too many repeats")
                for index in range(self._rows * repeats):
                    self._mark(self._row + index // repeats, self._column + index % repeats)
            self._column += repeats

    def _mark(self, row: int, column: int) -> None:
        down, across = (int(self._cell.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            self._formatting.merges.append((row, column, row + down, column + across))
        if self._cell.get("table:style-name") in self._struck_styles:
            self._formatting.struck.add((row, column))
        if self._cell["office:value-type"] == "time":
            self._formatting.formats[row, column] = BUILT_IN[46]
        if self._cell["office:value-type"] == "float" and (parts := _AMONG_WORDS.fullmatch(self._shown.strip())):
            self._formatting.formats[row, column] = _format_of(parts[1], parts[2], parts[3], self._cell["office:value"])


def _format_of(before: str, digits: str, after: str, stored: str) -> str:
    """The number format that shows `stored` as those digits between those words. Each comma divides by 1,000."""
    value, commas = abs(float(stored)), ""
    # Either mark may be the decimal one, so 1,500 may be the value itself, and two marks are never a scaled one.
    is_whole = abs(float(re.sub(r"\D", "", digits)) - value) < 1
    if not is_whole and len(re.findall("[.,]", digits)) < 2 and (seen := float(digits.replace(",", "."))):
        commas = next(("," * count for count in (1, 2, 3) if 0.6 < value / 1000**count / seen < 1.5), "")
    return re.sub("(.)", r"\\\1", before) + f"0{commas}" + re.sub("(.)", r"\\\1", after)
