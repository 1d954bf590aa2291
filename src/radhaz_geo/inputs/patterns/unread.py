"""Names the formats of pattern that are not read. As a table of angles and levels, each would be misread."""

import re

from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.sheets import Rows

_CUTS = "Export its cuts as a table of the angle from the beam's axis and the gain in dBi."
_REAL, _WHOLE = r"[ \t]*[-+]?[0-9]*\.[0-9]*(?:[eE][-+]?[0-9]+)?[ \t]+", r"[ \t]*-?[0-9]+"
# A GRASP cut opens with its first angle, its step, its count and its constant angle, and then three codes.
_FORMATS = {
    "a GRASP cut file": rf"\A[^\n]*\n{_REAL}{_REAL}{_WHOLE}[ \t]+{_REAL}-?[1-9][ \t]+[12][ \t]+[23][ \t]*\n",
    "a GRASP grid file": r"(?m)^\+\+\+\+",
    "an NEC or 4NEC2 file": r"(?im)NUMERICAL ELECTROMAGNETICS|4NEC2|- - RADIATION PATTERNS|^GW[ \t,]+[0-9]",
    "a theta-phi grid from CST or FEKO": r"(?m)^Theta \[deg\.\] +Phi|^##File Type: Far Field|^// CST Farfield",
}
# Azimuth, elevation and the two diagonals.
_MOST_CUTS = 4
_ON_AXIS_DEG = 20.0


def refuse_other_formats(text: str) -> None:
    for name, pattern in _FORMATS.items():
        if re.search(pattern, text[:200_000]):
            raise InputError(f"it is {name}, which is not read. {_CUTS}")


def refuse_grids(rows: Rows) -> None:
    """A few cuts in θ through the axis are a table. More are a grid, whose θ need not count from the beam."""
    numbers = [list(map(_number, row)) for row in rows]
    data = [[value or 0.0 for value in row] for row in numbers if len(row) > 2 and None not in row[:3]]
    heads = [row for row, own in zip(rows, numbers, strict=True) if len(row) > 2 and own[0] is None]
    theta, phi = _column(heads, "theta|θ"), _column(heads, "phi|φ")
    if data and theta is not None and phi is not None and max(theta, phi) < 2:
        highest = max(row[2] for row in data)
        peak_deg = min(abs((row[theta] + 180) % 360 - 180) for row in data if row[2] == highest)
        is_grid = len({row[phi] % 180 for row in data}) > _MOST_CUTS or peak_deg > _ON_AXIS_DEG
    else:
        firsts, seconds = ({row[index] for row in data} for index in (0, 1))
        is_full = len({(row[0], row[1]) for row in data}) == len(firsts) * len(seconds)
        is_grid = not heads and is_full and min(len(firsts), len(seconds)) > 1
    if is_grid:
        raise InputError(f"it is a theta-phi grid, as NEC, CST and FEKO write, which is not read. {_CUTS}")


def _number(cell: str) -> float | None:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return None


def _column(heads: Rows, name: str) -> int | None:
    """Of a header that is only that angle, with or without its unit."""
    pattern = rf"(?i)\W*(?:{name})\W*(?:deg\w*|rad\w*)?\W*"
    return next((index for row in heads for index, cell in enumerate(row) if re.fullmatch(pattern, cell)), None)
