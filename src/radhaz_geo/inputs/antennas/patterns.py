"""A maker's sidelobe envelope, from a table of angle and gain."""

import re
from dataclasses import replace
from pathlib import Path

from radhaz_geo.basics.errors import Faults, InputError, located
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.files.sheets import read_sheets
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.values import quantities
from radhaz_geo.inputs.values.numerals import NUMBER, tidy
from radhaz_geo.rf.envelope import Envelope, from_pattern

_HEADERS = ("angle|deg|θ|theta", "gain|db")
_ANGLE = replace(quantities.ELEVATION, kind="an angle", low=-360, high=360)
_GAIN = quantities.GAIN.within(-100, 100)


def read_pattern(written: str, folder: Path, antenna: str, gain_dbi: float, journal: Journal) -> Envelope:
    with located("sidelobes"):
        path = local_file(written, folder)
        with located(path.name):
            return from_pattern(f"the maker's table in {path.name}", _points(path, journal))


def _points(path: Path, journal: Journal) -> list[tuple[float, float]]:
    faults, points, columns = Faults(), [], None
    for number, row in enumerate(next(iter(read_sheets(path, journal).values()), []), 1):
        filled = [index for index, cell in enumerate(row) if cell]
        if not any(re.match(NUMBER, tidy(row[index][:100])) for index in filled):
            angles, gains = ([i for i in filled if re.search(f"(?i){words}", row[i])] for words in _HEADERS)
            columns = [*angles, *gains] if len(angles) == len(gains) == 1 and angles != gains else columns
            continue
        with faults.at(f"row {number}"):
            cells = [row[index] if index < len(row) else "" for index in columns or filled]
            if len(cells) != 2:
                raise InputError("it does not hold two values. Give the angle and the gain in dBi.")
            points.append((_ANGLE(cells[0]), _GAIN(cells[1])))
    faults.check()
    if len({abs(angle) for angle, _ in points}) < 2:
        raise InputError("it has fewer than two angles. Give rows of angle and gain in dBi.")
    if max(gain for _, gain in points) <= 0 and min(abs(angle) for angle, _ in points) < 5:
        raise InputError("it looks relative to the main beam. Add the antenna's gain to each row, to give dBi.")
    return points
