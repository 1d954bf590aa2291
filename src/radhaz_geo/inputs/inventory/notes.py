"""Tells the rows of antennas from titles, totals and footnotes."""

import re

from radhaz_geo.inputs.inventory.cells import starts_with_number
from radhaz_geo.inputs.inventory.columns import TEXT_KEYS, Layout, recognise

_PLACING_KEYS = ("latitude", "longitude", "east", "north", "satellite", "arc", "azimuth")
_TOTAL = r"(?i)(grand |sub)?totals?:?|sum"
_MARKED = r"(?i)[*†#]|\(\d\)|notes?\b|source\b|page \d|end\b"


def _under(line: list[str], layout: Layout, keys: tuple[str, ...]) -> list[str]:
    return [line[column.index] for key in keys for column in layout.get(key, ()) if column.index < len(line)]


def _numeric_keys(layout: Layout) -> tuple[str, ...]:
    return tuple(key for key in layout if key not in TEXT_KEYS)


def is_repeat(line: list[str], header: list[str]) -> bool:
    """The header again, or a rule."""
    return line == header or all(re.fullmatch(r"[-=_: ]+", cell) for cell in line if cell)


def is_note(line: list[str], layout: Layout) -> bool:
    filled = [cell for cell in line if cell]
    # Whatever its name, a row with a position or a pointing is an antenna.
    cells = [cell for cell in _under(line, layout, _PLACING_KEYS) if cell != filled[0]]
    if any(re.match(r"(?i)[NSEW]?\s*[-+−–]?\d", cell) for cell in cells):
        return False
    if re.fullmatch(_TOTAL, filled[0]):
        return True
    is_prose = re.match(_MARKED, filled[0]) or len(filled[0].split()) >= 4
    return bool(is_prose) and (len(filled) == 1 or not any(re.match(r"[-+]?\d", cell) for cell in filled[1:]))


def is_like_antenna(line: list[str], layout: Layout) -> bool:
    """Whether it has numbers nearly wherever the list has."""
    keys = _numeric_keys(layout)
    numbers = sum(any(re.match(r"[NSEW]? ?[-+−–]?\d", cell) for cell in _under(line, layout, (key,))) for key in keys)
    return numbers >= max(2, 0.7 * len(keys))


def may_hide_antenna(note: list[str], layout: Layout) -> bool:
    filled = [cell for cell in note if cell]
    if re.fullmatch(_TOTAL, filled[0]):
        # Nobody adds up frequencies or gains.
        return any(map(starts_with_number, _under(note, layout, ("frequency", "gain"))))
    text = " ".join(filled)
    states_power = re.search(r"(?i)\d ?(?:k?w|watts?|dbw|dbm)\b", text) and re.search(
        r"(?i)dish|antenna|terminal|\d ?m\b", text
    )
    is_unsplit = len(re.findall(r"(?:^|[\s,;|])[-+]?\d+(?:\.\d+)?(?=$|[\s,;|])", filled[0])) >= 4
    is_header = sum(bool(recognise(index, cell)) for index, cell in enumerate(note)) > 1
    if states_power or is_unsplit or is_header:
        return True
    if re.match(_MARKED, filled[0]) or filled[0] not in _under(note, layout, ("name", "site")):
        return False
    # A long name, with something in the list's columns or with nothing that they must hold.
    has_cells = any(cell and cell != filled[0] for cell in _under(note, layout, tuple(layout)))
    return has_cells or not _numeric_keys(layout) or bool(re.search(r"(?i)\d ?(?:m|ft)\b|\bES-?\d", filled[0]))
