"""Quantities with their units. Site files, inventories and flags all come through here."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import FOOT_M, figure, quoted
from radhaz_geo.inputs.values.numerals import NUMBER, readings, tidy
from radhaz_geo.rf.limits import HIGHEST_HZ, LOWEST_HZ

# A half-wave dipole's gain, from which dBd and ERP count.
DBD_DB = 2.15
_Convert = Callable[[float], float]


def _units(table: Mapping[str, float | _Convert]) -> dict[str, _Convert]:
    def converter(rule: float | _Convert) -> _Convert:
        return rule if callable(rule) else lambda number: number * rule

    return {name.strip("_"): converter(rule) for names, rule in table.items() for name in names.split()}


def _decibels(reference_w: float) -> _Convert:
    return lambda number: reference_w * 10 ** (min(number, 999) / 10)


LENGTH_UNITS = _units(
    {
        "_ m meter meters metre metres": 1,
        "cm centimeter centimeters centimetre centimetres": 0.01,
        "mm millimeter millimeters millimetre millimetres": 0.001,
        "km kilometer kilometers kilometre kilometres": 1000,
        "ft foot feet '": FOOT_M,
        "usft ftus ussurveyfoot ussurveyfeet": 1200 / 3937,
        'in inch inches "': FOOT_M / 12,
    }
)
_POWER_UNITS = _units(
    {
        "_ w watt watts": 1,
        "mw milliwatt milliwatts": 0.001,
        "kw kilowatt kilowatts": 1000,
        "dbw": _decibels(1),
        "dbm dbmw": _decibels(0.001),
    }
)
_FEET_AND_INCHES = re.compile(
    r"""(-?)([0-9]+) ?(?:'|ft\.?|feet|foot)[ ,-]*([0-9]+(?:\.[0-9]+)?)"""
    r"""(?:[ -]([0-9]+)/([1-9][0-9]*))? ?(?:"|in\.?|inch|inches)?""",
    re.IGNORECASE,
)


_DECIMAL = r"[0-9]+(?:[.,][0-9]+)?"
_GAIN_AT = re.compile(
    rf"(?:(?:[tr]x|transmit|receive):? ?)?(?P<gain>{_DECIMAL} ?(?:db[a-z]{{0,2}})?) ?(?:@|at|\((?:@|at)?) ?"
    rf"(?P<frequency>{_DECIMAL}(?:\.[0-9]+)?(?: ?- ?{_DECIMAL})? ?(?:[kmg]hz)?)\)?"
    r"(?: ?\((?:[tr]x|transmit|receive)\))?(?:[ ,;/&]|and)*",
    re.IGNORECASE,
)


def unit_key(text: str) -> str:
    return re.sub(r"[ .()\[\]_-]", "", text).lower()


@dataclass(frozen=True)
class Quantity:
    """Reads one kind of value into `unit`, between `low` and `high`. A bare number takes the unit named ""."""

    kind: str
    unit: str
    units: Mapping[str, _Convert]
    low: float
    high: float
    example: str

    def within(self, low: float, high: float) -> "Quantity":
        return replace(self, low=low, high=high)

    def __call__(self, value: object) -> float:
        text = tidy(value)
        feet = _FEET_AND_INCHES.fullmatch(text) if self.units is LENGTH_UNITS else None
        if feet and float(feet[3]) < 12:
            inches = float(feet[3]) + float(feet[4] or 0) / float(feet[5] or 1)
            return self._choose(text, [(-1 if feet[1] else 1) * (float(feet[2]) + inches / 12) * FOOT_M], "ft")
        match = re.fullmatch(rf"({NUMBER})(.*)", text)
        numbers = readings(match[1]) if match else []
        if not match or not numbers:
            raise InputError(f"{quoted(text)} is not {self.kind}. Write it like {self.example}.")
        unit = "-" if "-" in match[2] else unit_key(match[2])  # as in 3.5-, a minus sign written last
        if self.units.get("dbw"):
            _refuse_false_power(text, match[2].replace(" ", ""))
        if unit not in self.units:
            cause = f"{quoted(match[2].strip())} is not a unit of {self.kind}" if unit else "the unit is missing"
            raise InputError(f"in {quoted(text)}, {cause}. Write it like {self.example}.")
        return self._choose(text, [self.units[unit](number) for number in numbers], unit)

    def _choose(self, text: str, values: list[float], unit: str) -> float:
        possible = [value for value in values if self.low <= value <= self.high]
        if not possible:
            raise InputError(
                f"{quoted(text)} is outside the range from {figure(self.low)} to {figure(self.high)}"
                f"{self.unit}. Check the number, its sign and its unit."
            )
        # Those who write feet write thousands with a comma. For a power, that reading is also the safe one.
        certain = unit in ("ft", "feet", "'") or "dbw" in self.units
        if max(possible) - min(possible) > 1e-9 * abs(possible[0]) and not certain:
            raise InputError(
                f"{quoted(text)} could be {possible[0]:g} or {possible[1]:g}{self.unit}. "
                "Write it without the comma, or with a decimal point."
            )
        return possible[0]


def _refuse_false_power(text: str, unit: str) -> None:
    if unit in ("MW", "Mw"):
        raise InputError(f"{quoted(text)} could be milliwatts or megawatts. Write mW, or give it in W.")
    if unit.lower() == "db":
        raise InputError(f"{quoted(text)} is a ratio, not a power. Write dBW or dBm.")
    if "/" in unit or "hz" in unit.lower():
        raise InputError(f"{quoted(text)} is a density, not a power. Give the total over the whole bandwidth.")


class _Gain(Quantity):
    """Also `49.5 dBi @ 28 GHz`. Of several, the highest: a station transmits above the band that it receives."""

    def __call__(self, value: object) -> float:
        stated = gains_at(value)
        return max(gain_dbi for gain_dbi, _ in stated) if stated else super().__call__(value)


LENGTH = Quantity("a length", " m", LENGTH_UNITS, -200_000, 200_000, '"4.6 m" or "15 ft" (m, cm, mm, km, ft, in)')
HEIGHT = LENGTH.within(0, 1000)
POWER = Quantity("a power", " W", _POWER_UNITS, 1e-6, 1e6, '"100 W" (mW, W, kW, dBW, dBm)')
EIRP = Quantity("an EIRP", " W", _POWER_UNITS | {"": _decibels(1)}, 1e-3, 1e14, '"74.4 dBW"')
LOSS = Quantity("a loss", " dB", _units({"_ db": 1}), 0, 60, '"0.6 dB"')
GAIN = _Gain("a gain", " dBi", _units({"_ db dbi dbic": 1, "dbd": lambda n: n + DBD_DB}), 0, 100, '"54.4 dBi"')
_DEGREES = _units({"_ ° o d deg degree degrees °t °true degt degtrue t true": 1})
AZIMUTH = Quantity("an azimuth from true north", "°", _DEGREES, -180, 360, "210.6")
ELEVATION = Quantity("an elevation angle", "°", _DEGREES, 0, 90, "40")
# A bare 65 can only be a percentage, but 1.3 is more likely a slip.
_FRACTIONS = _units({"_": lambda n: n / 100 if n >= 10 else n, "% percent": 0.01})
FRACTION = Quantity("a fraction", "", _FRACTIONS, 1e-4, 1, '0.6 or "60%"')
PERCENTAGE = Quantity("a percentage", "%", _units({"_ % percent": 1}), 0, 10_000, '"20%"')
COUNT = Quantity("a count", "", _units({"_": 1}), 1, 1000, "2")
_HERTZ = _units({"_": lambda n: n * (1e9 if n <= 100 else 1e6), "hz": 1, "khz": 1e3, "mhz": 1e6, "ghz": 1e9})
_MEGAHERTZ = {name: (lambda n, to_hz=to_hz: to_hz(n) / 1e6) for name, to_hz in _HERTZ.items()}
FREQUENCY = Quantity(
    "a frequency",
    " MHz",
    _MEGAHERTZ,
    LOWEST_HZ / 1e6,
    HIGHEST_HZ / 1e6,
    '"14.25 GHz", or "S", "C", "X", "Ku", "DBS", "Ka" or "V"',
)
_UPLINKS_HZ = {
    "S": (2.025e9, 2.11e9),
    "C": (5.85e9, 6.725e9),
    "X": (7.9e9, 8.4e9),
    "Ku": (13.75e9, 14.5e9),
    "DBS": (17.3e9, 18.4e9),
    "Ka": (27.5e9, 31e9),
    "V": (47.2e9, 51.4e9),
    "Q/V": (47.2e9, 51.4e9),
}


def length_unit_m(value: object) -> float:
    """The size of a unit of length, by name."""
    key = unit_key(tidy(value))
    if not key or key not in LENGTH_UNITS:
        raise InputError(f'{quoted(value)} is not a unit of length. Write "m" or "ft".')
    return LENGTH_UNITS[key](1)


def ends(value: object) -> list[object]:
    """One value, or the two ends of a range: a list, `5 to 90` or `14.0-14.5 GHz`. A last unit serves both."""
    if isinstance(value, list | tuple):
        if len(value) not in (1, 2):
            raise InputError(f"a range has two ends, not {len(value)}. Write it like [10, 90].")
        return list(value)
    text = tidy(value)
    match = re.fullmatch(rf"({NUMBER})([^0-9]*?) ?(?:-|to|\.\.) ?({NUMBER})([^0-9]*)", text, re.IGNORECASE)
    if not match or re.fullmatch(rf"{NUMBER}[^0-9]*", text):
        return [text]
    return [match[1] + (match[2].strip() or match[4]), match[3] + match[4]]


def band_named(value: object) -> str | None:
    """`Ku` for `KU-band`."""
    if not isinstance(value, str):
        return None
    return next((name for name in _UPLINKS_HZ if unit_key(tidy(value)).removesuffix("band") == name.lower()), None)


def frequencies_hz(value: object) -> tuple[float, ...]:
    """One frequency, or the edges of a band."""
    if band := band_named(value):
        return _UPLINKS_HZ[band]
    edges = []
    for end in ends(value):
        text = tidy(end)
        if re.fullmatch(NUMBER, text) and any(100 < number < 300 for number in readings(text)):
            raise InputError(f"{quoted(text)} could be MHz or GHz. Write the unit.")
        edges.append(round(FREQUENCY(text) * 1e6, 3))
    return tuple(sorted(set(edges)))


def gains_at(value: object) -> list[tuple[float, float]]:
    """The dBi and hertz of each `49.5 dBi @ 28 GHz` in a text. Of a band, its upper edge. Empty for any other text."""
    text = tidy(value)
    if _GAIN_AT.sub("", text):
        return []
    return [(GAIN(found["gain"]), frequencies_hz(found["frequency"])[-1]) for found in _GAIN_AT.finditer(text)]
