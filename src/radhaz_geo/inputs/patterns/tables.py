"""A pattern as a plain table: a column of angles, and one or more of levels."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest

from radhaz_geo.basics.errors import Faults, InputError
from radhaz_geo.basics.phrases import listing, quoted
from radhaz_geo.inputs.files.sheets import Rows, Sheet
from radhaz_geo.inputs.patterns.cuts import ANGLE, Cut, Pattern, level, scale_named
from radhaz_geo.inputs.patterns.unread import refuse_grids
from radhaz_geo.inputs.values.numerals import NUMBER, tidy
from radhaz_geo.inputs.values.quantities import DBD_DB

_PLAIN = r"[-+−–]?(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?°?"
_ANGLE = r"angle|deg|θ|theta|off.?axis|°|\brad(?:ians?)?\b"
_PLANE = r"\b(?:az|azimuth|el|elev|elevation|phi|φ)\b"
_LEVEL = (
    r"gain|db|pol|level|ampl|mag|field|volt|power|\brel|norm|plane|cut|[gm]hz|loss|atten|down|linear|ratio|%"
    r"|^(?:[ehv]{1,2}|co|cross|horizontal|vertical|[0-9.,]+)$"
)
_OTHER = r"phase|^freq[^b]*$|xpd|xpi|discrim|isolat|axial|^(?:#|no\.?|n|row|index|point|item)$|note|remark|comment"
_CROSS = r"cross|\bx.?pol|\bxp\b|\bcx|^(?:hv|vh)\b"
_CUT_TITLE = rf"{_LEVEL}|{_PLANE}|freq|peak|max|date|model|^(?:el)?[hv]{{2}}\b|horiz|vertic|^[#!%*]"
_NOTHING = ("", "-", "--", "n/a", "na", "nan", "-inf")


def split_on_spaces(text: str) -> Rows | None:
    """The cells, where spaces line the columns up. None where a separator does."""
    lines = text.split("\n")
    numeric = [line for line in lines if re.match(rf"\s*{_PLAIN}", line)]
    spaced = [line for line in numeric if re.fullmatch(rf"\s*{_PLAIN}(?:\s+(?:{_PLAIN}|dB\w?|deg))+\s*", line)]
    if len(spaced) <= len(numeric) / 2 or (
        len({line.count("\t") for line in spaced}) == 1 and "\t" in spaced[0].strip()
    ):
        return None
    cell = re.compile(r"\S+(?: (?:dB\w?|deg)\b)?")
    rows = [cell.findall(line) for line in lines]
    width = Counter(len(cell.findall(line)) for line in spaced).most_common(1)[0][0]
    for index, line in enumerate(lines):
        if rows[index] and not re.match(_PLAIN, rows[index][0]):
            bare = line.strip().lstrip("#!%; ")
            ways = (re.split(r"\s{2,}|\t", bare), re.findall(r"\S+(?:\s*[(\[][^)\]]*[)\]])?", bare))
            is_header = re.search(f"(?i){_ANGLE}|{_PLANE}|db", bare) and not re.search(r"[:=]", bare)
            rows[index] = next((way for way in ways if is_header and len(way) == width), [line.strip()])
    return rows


def _has(words: str, text: str) -> bool:
    return bool(re.search(words, text.lower().replace("_", " ")))


def _is_number(cell: str) -> bool:
    return bool(re.match(NUMBER, tidy(cell[:100])))


@dataclass
class _Block:
    """The rows under one header. `angles` has, for each column of levels, its one or two columns of angles."""

    headers: list[str] = field(default_factory=list)
    angles: dict[int, list[int]] = field(default_factory=dict)
    unknown: list[int] = field(default_factory=list)


def _block(headers: list[str]) -> _Block | None:
    named = [i for i, header in enumerate(headers) if header and not _has(_OTHER, header)]
    plain = [i for i in named if not _has(r"gain|db|pol|plane|cut", headers[i]) or _has("^angle", headers[i])]
    angles = [i for i in plain if _has(_ANGLE, headers[i]) and not _is_number(headers[i])]
    angles = angles or [i for i in plain if _has(_PLANE, headers[i])][:1]
    # Beside another angle, φ only names the cut.
    around = [i for i in plain if _has(r"phi|φ", headers[i]) and not _has("[0-9]", headers[i]) and angles != [i]]
    angles = [i for i in angles if i not in around]
    rest = [i for i in named if i not in angles and i not in around]
    levels = [i for i in rest if _has(f"{_LEVEL}|{_PLANE}|°|deg", headers[i])] or rest
    if not angles or not levels:
        return None
    block = _Block(headers, unknown=[i for i in rest if i not in levels])
    for index in levels:
        own = max((i for i in angles if i < index), default=angles[0])
        is_grid = own - 1 in angles and all(_has(_PLANE, headers[i]) for i in (own - 1, own))
        block.angles[index] = [own - 1, own] if is_grid else [own]
    return block


class _TableReader:
    def __init__(self, pattern: Pattern) -> None:
        self.pattern, self.block, self.title = pattern, _Block(), ""
        self.open: dict[int, tuple[Cut, set[float]]] = {}
        self.heading: list[str] = []
        self.has_data = False

    def take(self, row: list[str]) -> None:
        filled = [cell for cell in row if cell]
        at_angles = [row[i] for own in self.block.angles.values() for i in own if i < len(row)]
        is_header = not _is_number(filled[0]) and _has(f"{_ANGLE}|{_PLANE}", filled[0]) and _block(row)
        if not is_header and any(map(_is_number, at_angles or filled[:1])):
            if self.has_data or self.block.angles or sum(map(_is_number, filled)) > 1:
                return self._data(row)
        elif self.has_data and not is_header and any(map(_is_number, filled[1:])) and not _has(_CUT_TITLE, filled[0]):
            raise InputError(f"{quoted(filled[0])} is not an angle. Give the angle in degrees, and the level.")
        self.pattern.left_out["of headings and notes"] += 1
        self.open = {}
        # A row of units may stand under the header.
        joined = [" ".join(pair).strip() for pair in zip_longest(self.heading, row, fillvalue="")]
        is_units = self.heading and all(re.fullmatch(r"(?i)\W*(?:deg\w*|rad\w*|db\w?|°|%)\W*", cell) for cell in filled)
        if len(filled) > 1 and (block := _block(joined if is_units else row)):
            self.block = block
        elif scale_named(text := re.sub(r"(?i)[0-9] ?db\w?", "", " ".join(filled))) and not self.has_data:
            self.title += f" {text}"
        self.heading = row
        return None

    def _data(self, row: list[str]) -> None:
        self.has_data, self.heading, block = True, [], self.block
        row = row + [""] * (len(block.headers) - len(row))
        if not block.angles:
            row = [cell for cell in row if cell]
        angles = block.angles or {index: [0] for index in range(1, len(row))}
        found = [index for index in angles if row[index].lower() not in _NOTHING]
        if not found:
            raise InputError("it does not hold two values. Give the angle and the gain.")
        for index in found:
            header = block.headers[index] if block.headers else ""
            cell = re.fullmatch(rf"(?i)({NUMBER})\s*(db[a-z ]*|%)?", tidy(row[index]))
            point = self._angle_deg(row, angles[index]), level(cell[1] if cell else row[index])
            scale = scale_named(cell[2] or "") if cell else ""
            if scale == "dBd" and not scale_named(header):
                point, scale = (point[0], point[1] + DBD_DB), "dBi"
            self._add(index, point, scale or scale_named(header) or scale_named(self.title), header)
        for index in block.unknown:
            puzzle = f"column {quoted(block.headers[index])} is not used, and could be another cut"
            if _is_number(row[index]) and puzzle not in self.pattern.puzzles:
                self.pattern.puzzles.append(puzzle)
        self.pattern.used += 1

    def _angle_deg(self, row: list[str], columns: list[int]) -> float:
        angles_deg = [ANGLE(row[index]) for index in columns]
        if self.block.headers and _has(r"\brad(?:ians?)?\b", self.block.headers[columns[0]]):
            angles_deg = [math.degrees(angle) for angle in angles_deg]
        if len(angles_deg) == 1:
            return angles_deg[0]
        return math.degrees(math.acos(math.prod(math.cos(math.radians(angle)) for angle in angles_deg)))

    def _add(self, index: int, point: tuple[float, float], scale: str, header: str) -> None:
        cut, seen = self.open.get(index, (None, set()))
        # An angle that comes round again starts the next cut.
        if cut is None or (point[0] in seen and point[0] != cut.points[-1][0]):
            cut, seen = self.open[index] = Cut(scale, is_cross_polar=_has(_CROSS, header)), set()
            self.pattern.cuts.append(cut)
        cut.scale = cut.scale or scale
        cut.points.append(point)
        seen.add(point[0])


def _read_sheet(sheet: Sheet) -> tuple[Pattern, Faults]:
    pattern, faults = Pattern(rows=sum(map(any, sheet.rows))), Faults()
    reader, rows = _TableReader(pattern), [list(row) for row in sheet.rows]
    for (row, column), stored in sheet.stored.items():
        if not re.fullmatch(rf"(?i){NUMBER} (?:db[a-z ]*|%)", rows[row][column]):
            rows[row][column] = stored
    for (row, column), (top, _) in sheet.merged_down().items():
        if _is_number(rows[top][column]):
            rows[row][column] = rows[top][column]
    for number, cells in enumerate(rows, 1):
        if any(sheet.rows[number - 1]):
            with faults.at(f"row {number}"):
                reader.take(cells)
    return pattern, faults


def read_tables(sheets: dict[str, Sheet]) -> Pattern:
    """Every sheet may hold cuts. A fault in the first of them stops the job; a later sheet may be something else."""
    whole = Pattern()
    for name, sheet in sheets.items():
        refuse_grids(sheet.rows)
        part, faults = _read_sheet(sheet)
        whole.rows += part.rows
        if (not whole.cuts and part.used > 1) or len(sheets) == 1:
            if len(faults.found) > 5:
                more = listing([fault.partition(":")[0].removeprefix("row ") for fault in faults.found[1:]])
                raise InputError(f"{faults.found[0]} Rows {more} can't be read either.")
            faults.check()
        elif faults.found or part.used < 2:
            whole.left_out["on sheets with no pattern"] += part.rows
            if part.used > 1:
                whole.puzzles.append(f"sheet {quoted(name)} can't be read, and could hold another cut")
            continue
        whole.cuts += part.cuts
        whole.used += part.used
        whole.left_out += part.left_out
        whole.puzzles += part.puzzles
    return whole
