"""A maker's sidelobe envelope, from a table of angle and gain."""

import re
from pathlib import Path

from radhaz_geo.errors import Faults, InputError
from radhaz_geo.inputs import quantities
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.numerals import NUMBER, tidy
from radhaz_geo.inputs.paths import local_file
from radhaz_geo.inputs.tables import read_sheets
from radhaz_geo.rf.envelope import Envelope, from_pattern

_ANGLE = quantities.AZIMUTH.within(-360, 360)
_GAIN = quantities.GAIN.within(-100, 100)


def read_pattern(written: str, folder: Path, journal: Journal) -> Envelope:
    faults, points, columns = Faults(), [], (0, 1)
    with faults.at("sidelobes"):
        path = local_file(written, folder)
        rows = next(iter(read_sheets(path, journal).values()), [])
        for number, row in enumerate(rows, 1):
            cells = [cell for cell in row if cell]
            if not any(re.match(NUMBER, tidy(cell[:100])) for cell in cells[:2]):
                if len(cells) > 1 and re.search("(?i)gain|db", cells[0]) and re.search("(?i)angle|deg|θ", cells[1]):
                    columns = (1, 0)
                continue
            with faults.at(f"sidelobes: {path.name} row {number}"):
                if len(cells) != 2:
                    raise InputError(f"there are {len(cells)} values. Give two: the angle and the gain in dBi.")
                points.append((_ANGLE(cells[columns[0]]), _GAIN(cells[columns[1]])))
        if len({abs(angle) for angle, _ in points}) < 2:
            raise InputError(f"{path.name} has fewer than two angles. Give rows of angle and gain in dBi.")
        if max(gain for _, gain in points) <= 0 and min(abs(angle) for angle, _ in points) < 5:
            raise InputError(f"{path.name} looks relative to the main beam. Add the antenna's gain, to give dBi.")
    faults.check()
    return from_pattern(f"the maker's table in {path.name}", points)
