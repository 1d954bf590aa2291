"""The two formats that makers publish: NSMA WG16.99.050 (also TIA/EIA-804-B, .adf) and MSI Planet (.msi, .pln)."""

import re

from radhaz_geo.basics.errors import Faults, InputError
from radhaz_geo.inputs.patterns.cuts import ANGLE, Cut, Pattern, level
from radhaz_geo.inputs.values.quantities import DBD_DB

_NUMBER = r"[-+]?[0-9]*[.,]?[0-9]+"
_NSMA_SCALES = {"DBI": "dBi", "DBD": "dBd", "DBR": "relative", "LIN": "linear"}
_MSI_CUT = r"(?im)^[ \t]*(HORIZONTAL|VERTICAL)(?:[ \t]+([0-9]{1,6}))?[ \t]*$"


def is_nsma(text: str) -> bool:
    return bool(re.search(r'(?im)^[ \t"]*(?:PATCUT|GUNITS):', text))


def is_msi(text: str) -> bool:
    cuts = re.findall(_MSI_CUT, text)
    return any(count for _, count in cuts) or bool(cuts and re.search(r"(?im)^(?:NAME|GAIN)[ \t]", text))


def _first_number(text: str) -> float | None:
    found = re.search(_NUMBER, text)
    return level(found[0]) if found else None


def _lines(text: str, pattern: Pattern) -> list[tuple[int, str]]:
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;")]
    pattern.rows = len(lines)
    return lines


def _add_point(pattern: Pattern, cells: list[str]) -> None:
    if len(cells) < 2:
        raise InputError("it does not hold an angle and a level. Get the file from its maker again.")
    pattern.cuts[-1].points.append((ANGLE(cells[0]), level(cells[1])))
    pattern.used += 1


def _check_counts(pattern: Pattern, promised: dict[int, float]) -> None:
    for index, count in promised.items():
        if (found := len(pattern.cuts[index].points)) < count:
            pattern.gaps.append(f"cut {index + 1} has {found} of its {count:g} points")


def read_nsma(text: str) -> Pattern:
    """`GUNITS:,DBI/DBR` gives the unit of the gains, then that of the points. A point's third number is its phase."""
    pattern, faults, units, cuts_promised = Pattern(), Faults(), [""], 0.0
    promised: dict[int, float] = {}
    gains: list[float] = []
    for number, line in _lines(text.replace('"', ""), pattern):
        tagged = re.match(r"([A-Za-z][A-Za-z0-9]{4,6}):[,;\s]*(.*)", line)
        with faults.at(f"row {number}"):
            if not tagged and pattern.cuts and not line.startswith(("!", "#")):
                _add_point(pattern, re.split(r"\s*;\s*" if ";" in line else r"\s*,\s*|\s+", line.strip(",; \t")))
                continue
            pattern.left_out["of the header"] += 1
            tag, value = (tagged[1].upper(), tagged[2].upper().strip(",; \t")) if tagged else ("", "")
            if tag == "GUNITS":
                units = re.split(r"\s*/\s*", value)
            elif tag == "MDGAIN" and (gain := _first_number(value)) is not None:
                gains.append(gain)
            elif tag == "ELTILT":
                pattern.tilt_deg = abs(_first_number(value.partition(",")[0]) or 0)
            elif tag == "NUMCUT":
                cuts_promised += _first_number(value) or 0
            elif tag == "PATCUT":
                pattern.cuts.append(Cut(_NSMA_SCALES.get(units[-1], ""), is_vertical=value in ("V", "EL")))
            elif tag == "POLARI" and pattern.cuts:
                pattern.cuts[-1].is_cross_polar = len(set(re.split(r"\s*/\s*", value))) > 1
            elif tag == "NUPOIN" and pattern.cuts:
                promised[len(pattern.cuts) - 1] = _first_number(value) or 0
    faults.check()
    if gains and units[0] != "LIN":
        pattern.gain_dbi = max(gains) + DBD_DB if units[0] == "DBD" else max(gains)
    if len(pattern.cuts) < cuts_promised:
        pattern.gaps.append(f"only {len(pattern.cuts)} of the {cuts_promised:g} cuts are present")
    _check_counts(pattern, promised)
    return pattern


def read_msi(text: str) -> Pattern:
    """The points are dB below the peak. The gain is in dBd unless it says dBi."""
    pattern, faults = Pattern(), Faults()
    promised: dict[int, float] = {}
    for number, line in _lines(text, pattern):
        with faults.at(f"row {number}"):
            if pattern.cuts and not re.match(r"[A-Za-z_]{3}|[#!]", line):
                _add_point(pattern, line.split())
                continue
            pattern.left_out["of the header"] += 1
            if cut := re.match(_MSI_CUT, line):
                promised[len(pattern.cuts)] = int(cut[2] or 0)
                pattern.cuts.append(Cut("down", is_vertical=cut[1].upper() == "VERTICAL"))
            elif re.match(r"(?i)GAIN\b", line) and (gain := _first_number(line)) is not None:
                pattern.gain_dbi = gain if "dbi" in line.lower() else gain + DBD_DB
            elif re.match(r"(?i)(?:ELECTRICAL_)?TILT\b", line):
                pattern.tilt_deg = abs(_first_number(line) or 0)
    faults.check()
    if len({cut.is_vertical for cut in pattern.cuts}) < 2:
        pattern.gaps.append(f"there is no {'horizontal' if pattern.cuts[0].is_vertical else 'vertical'} cut")
    _check_counts(pattern, promised)
    return pattern
