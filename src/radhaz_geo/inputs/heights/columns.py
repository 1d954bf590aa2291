"""The fields of a building file, each read for all the outlines at once."""

import re
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.values.numerals import NUMBER, readings, tidy
from radhaz_geo.inputs.values.quantities import LENGTH
from radhaz_geo.inputs.vector.features import Properties

TALLEST_M = 1000.0
# What databases write for "no value". As centimetres some are real heights, so only the absurd ones count.
_NO_VALUE = (999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 32767, 65535)
_BLANK = ("", "null", "none", "nan", "n/a", "na", "unknown", "-")
_YES = (True, "true", "True", "TRUE", "t", "T", "yes", "Yes", "YES", "y", "Y", "1")
_NO = (False, "false", "False", "FALSE", "f", "F", "no", "No", "NO", "n", "N", "0")
_STOREY_COUNT = re.compile(r"(?<![0-9.,])-?[0-9]{1,3}(?:[.,][0-9]+)?(?![0-9])")


class Lengths(NamedTuple):
    """`metres` is NaN where there is none. `is_bare` marks the numbers that have no unit of their own."""

    metres: Floats
    is_bare: Bools
    is_unreadable: Bools


class Columns:
    """`names` has the fields that hold a value, with those one level down as `tags.height`."""

    def __init__(self, rows: list[Properties], is_osm: bool = False) -> None:
        self.rows, self.is_osm = rows, is_osm
        self.names: list[str] = []
        self._nested: dict[str, tuple[str, str]] = {}
        self.declared = dict.fromkeys(chain.from_iterable(rows))
        for name in self.declared:
            first = next((row[name] for row in rows if row.get(name) is not None), None)
            if first is not None:
                self.names.append(name)
            if isinstance(first, dict) and name != "names":
                inner = chain.from_iterable(value for value in self.values(name) if isinstance(value, dict))
                self._nested |= {f"{name}.{key}": (name, key) for key in dict.fromkeys(inner)}
        self.names += self._nested

    def values(self, name: str) -> list[Any]:
        if name in self._nested:
            outer, key = self._nested[name]
            return [value.get(key) if isinstance(value, dict) else None for value in self.values(outer)]
        return [row.get(name) for row in self.rows]

    def spelled(self, *names: str) -> list[str]:
        """The fields of these names, in any letter case and at any level."""
        return [name for name in self.names if name.rpartition(".")[2].lower() in names]

    def flag(self, *names: str) -> Bools:
        """Formats without booleans write them as numbers or text."""
        is_set = np.zeros(len(self.rows), bool)
        for name in self.spelled(*names):
            is_set |= np.array([bool(value) and value in _YES for value in self.values(name)], bool)
        return is_set

    def is_flag(self, name: str) -> bool:
        return all(value is None or value != value or value in _YES or value in _NO for value in self.values(name))

    def lengths(self, name: str, unit_m: float) -> Lengths:
        values = self.values(name)
        if set(map(type, values)) <= {float, type(None)}:
            metres = np.array(values, dtype=float) * unit_m
            is_bare, is_unreadable = ~np.isnan(metres), np.zeros(len(values), bool)
        else:
            keys = [value if type(value) in (str, float, int, type(None)) else repr(value) for value in values]
            known = {key: _length(key, unit_m) for key in set(keys)}
            metres, bare, unreadable = np.array([known[key] for key in keys], dtype=float).reshape(-1, 3).T
            is_bare, is_unreadable = bare > 0, unreadable > 0
        is_void = (np.abs(metres) > 1e9) | (
            (np.abs(metres) > 300) & np.isin(np.abs(metres / unit_m).round(2), _NO_VALUE)
        )
        return Lengths(np.where(is_void, np.nan, metres), is_bare & ~is_void, is_unreadable)

    def heights_m(self, name: str, unit_m: float) -> Floats:
        """0 for unknown, which some files write as 0.01."""
        metres = self.lengths(name, unit_m).metres
        return np.where(metres > 0.1, metres, 0.0)

    def counts(self, names: list[str]) -> Floats:
        """Of storeys: the most that any of the fields gives, or 0."""
        most = np.zeros(len(self.rows))
        for name in names:
            texts = list(map(str, self.values(name)))
            known = {text: _storeys(text) for text in set(texts)}
            most = np.maximum(most, [known[text] for text in texts])
        return most

    def parts(self) -> Bools:
        """The outlines that are parts of a building, in OpenStreetMap's way or Overture's."""
        is_part = np.zeros(len(self.rows), bool)
        for name in self.spelled("building:part", "building_id"):
            is_part |= np.array([value not in (None, "", "no") and value == value for value in self.values(name)], bool)
        return is_part


def _length(value: str | float | None, unit_m: float) -> tuple[float, bool, bool]:
    """One row of `Lengths`. Of several values, as in `237;16`, the tallest."""
    if value is None or (isinstance(value, str) and value.strip().lower() in _BLANK):
        return np.nan, False, False
    if not isinstance(value, str):
        return (value * unit_m if abs(value) < 1e30 else np.nan), True, False
    found = []
    try:
        for text in map(str.strip, tidy(value).split(";")):
            numbers = readings(text) if re.fullmatch(NUMBER, text) else []
            lengths_m = [number * unit_m for number in numbers] or [LENGTH(text)]
            found.append((next((m for m in lengths_m if m <= TALLEST_M), lengths_m[0]), bool(numbers)))
    except InputError:
        return np.nan, False, True
    return max(found)[0], any(is_bare for _, is_bare in found), False


def _storeys(text: str) -> float:
    numbers = _STOREY_COUNT.findall(re.sub(r"(?<=[0-9])-", " ", text))
    return max([0.0, *(count for count in (float(n.replace(",", ".")) for n in numbers) if count <= 250)])
