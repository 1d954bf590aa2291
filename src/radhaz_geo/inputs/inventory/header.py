"""Finds an inventory's header, which may take two rows and have merged cells."""

import re
from typing import Any

from radhaz_geo.inputs.files.sheets import Sheet
from radhaz_geo.inputs.inventory.columns import is_subheader, recognise

RECEIVE = re.compile(r"(?i)\b(?:rx|receive|receiving|downlink)\b")
_SEARCH_ROWS = 50


def same_header(a: str, b: str) -> bool:
    return " ".join(a.lower().split()) == " ".join(b.lower().split())


def _named(chosen: dict[str, Any]) -> list[str]:
    return [str(name) for names in chosen.values() for name in (names if isinstance(names, list) else [names]) if name]


def _joined(group: str, cell: str) -> str:
    """A header under a group's title: "Feed" over "Diameter" changes its meaning, but "Radio" over "Power" doesn't."""
    both, alone = recognise(0, f"{group} {cell}"), recognise(0, cell)
    if alone is None or is_subheader(cell) or RECEIVE.search(group):
        return f"{group} {cell}".strip()
    return f"{group} {cell}".strip() if both and (both.key, both.unit) != (alone.key, alone.unit) else cell


def find_header(sheet: Sheet, chosen: dict[str, Any]) -> tuple[list[str], int] | None:
    """The headers, and the index of the first row under them."""
    names, rows = _named(chosen), [list(row) for row in sheet.rows[: _SEARCH_ROWS + 1]]
    merges = [m for m in sheet.formatting.merges if m[0] < len(rows) and m[1] < len(rows[m[0]])]
    for top, left, bottom, _ in merges:
        for row in rows[top + 1 : bottom + 1]:
            row[left] = rows[top][left]

    def score(row: list[str]) -> float:
        columns = [column for index, cell in enumerate(row) if (column := recognise(index, cell))]
        keys = {column.key for column in columns if not column.is_tentative}
        others = {column.key for column in columns} - keys
        # A lookup sheet of types and quantities is no second list.
        weight = 1 if sum(bool(re.match(r"[A-Z][0-9]", column.header)) for column in columns) > 1 else 0.01
        return len(keys) + weight * len(others) + sum(any(same_header(cell, name) for cell in row) for name in names)

    scores = [score(row) for row in rows[:_SEARCH_ROWS]]
    if max(scores) < 2:
        return None
    at = scores.index(max(scores))
    headers = rows[at]
    for top, left, bottom, right in merges:
        if bottom == at - 1 and 0 < right - left < sum(map(bool, headers)) - 1:
            for index, cell in enumerate(headers[left : right + 1], left):
                if cell and not any(same_header(cell, name) for name in names):
                    headers[index] = _joined(rows[top][left], cell)
    below = [cell.strip("-–") for cell in (sheet.rows[at + 1] if at + 1 < len(rows) else [])]
    is_deep = any(top <= at < bottom and headers[left] for top, left, bottom, _ in merges)
    if not any(below) or not (is_deep or all(is_subheader(cell) for cell in below if cell)):
        return headers, at + 1
    headers += [""] * (len(below) - len(headers))
    above = ""
    for index, cell in enumerate(below):
        above = headers[index] or above  # a merged cell holds its text in its first column
        headers[index] = _joined(above, cell) if cell else headers[index]
    return headers, at + 2
