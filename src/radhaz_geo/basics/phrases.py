"""How numbers and names are put into words, the same in every output."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Literal

Units = Literal["m", "ft", "both"]
_units: ContextVar[Units] = ContextVar("units", default="both")
FOOT_M = 0.3048
_COMPASS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")


def figure(value: float, digits: int = 4) -> str:
    """A number to so many significant digits, without an exponent unless it is next to nothing."""
    if value == 0:
        return "0"
    if abs(value) < 1e-15:
        return f"{value:.{digits - 1}e}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def round_step(span: float, most: int) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that divides `span` into at most `most` steps."""
    decade = 10 ** math.floor(math.log10(span / most))
    return next(decade * factor for factor in (1, 2, 5, 10) if span / (decade * factor) <= most)


def rounded(value: float, decimals: int, toward: Callable[[float], int] = round) -> float:
    """Round with `math.floor` or `math.ceil` where one side is the safe one."""
    return toward(round(value * 10**decimals, 6)) / 10**decimals


@contextmanager
def in_units(units: Units) -> Iterator[None]:
    """Lengths and areas worded inside the block are in these units."""
    token = _units.set(units)
    try:
        yield
    finally:
        _units.reset(token)


def in_main_unit() -> AbstractContextManager[None]:
    """Inside the block, lengths are in one unit, even where the site shows both."""
    return in_units("ft" if _units.get() == "ft" else "m")


def scale_units() -> list[tuple[float, str]]:
    """The size in metres and the name of each unit that a drawing's scale shows, the main one first."""
    return [(unit_m, name) for unit_m, name in ((1.0, "m"), (FOOT_M, "ft")) if _units.get() in (name, "both")]


def either(metric: str, customary: str) -> str:
    return {"m": metric, "ft": customary, "both": f"{metric} ({customary})"}[_units.get()]


def length(metres: float, toward: Callable[[float], int] = round, decimals: int | None = None) -> str:
    """`1.1 m (3.6 ft)`."""
    if decimals is None:
        decimals = 2 if 0.005 < abs(metres) < 1 else 1 if abs(metres) < 1000 else 0
    feet = metres / FOOT_M
    feet_decimals = 1 if (abs(feet) < 100 and decimals) or decimals > 1 else 0
    return either(
        f"{rounded(metres, decimals, toward):,.{decimals}f} m",
        f"{rounded(feet, feet_decimals, toward):,.{feet_decimals}f} ft",
    )


def length_range(low_m: float, high_m: float) -> str:
    """`44 to 96 m (144 to 315 ft)`."""

    def in_unit(unit_m: float, name: str) -> str:
        low, high = (round(value, 1 if value < 100 else 0) for value in (low_m / unit_m, high_m / unit_m))
        return f"{low:,g} to {high:,g} {name}"

    return either(in_unit(1.0, "m"), in_unit(FOOT_M, "ft"))


def distance(metres: float) -> str:
    """A length that may run to thousands of kilometres."""
    return (
        length(metres)
        if metres < 2000
        else either(f"{figure(metres / 1000, 3)} km", f"{figure(metres / 1609.344, 3)} mi")
    )


def area(square_metres: float) -> str:
    shown = max(square_metres, 0.01)
    return either(f"{figure(shown, 3)} m²", f"{figure(shown / FOOT_M**2, 3)} ft²")


def excess(ratio: float, limit: str = "limit") -> str:
    """`132% of the limit` or, from twice the limit, `4.8 × the limit`. Always rounded up."""
    if ratio < 2:
        return f"{rounded(100 * ratio, 0, math.ceil):.0f}% of the {limit}"
    decimals = int(ratio <= 9.9)
    return f"{rounded(ratio, decimals, math.ceil):,.{decimals}f} × the {limit}"


def percent(ratio: float) -> str:
    return f"{100 * ratio:,.0f}%"


def decibels(ratio: float) -> str:
    """How far a ratio is from 1, rounded down."""
    size_db = abs(10 * math.log10(ratio))
    return "less than 0.01 dB" if size_db < 0.01 else f"{rounded(size_db, 2, math.floor):.2f} dB"


def degrees(angle_deg: float) -> str:
    return f"{round(angle_deg, 2) + 0.0:g}°"


def duration(seconds: float) -> str:
    return f"{int(seconds // 60)} min {int(seconds % 60):02d} s"


def frequency(hertz: float) -> str:
    return f"{hertz / 1e9:g} GHz" if hertz >= 1e9 else f"{hertz / 1e6:g} MHz"


def band(low_hz: float, high_hz: float) -> str:
    """`14 to 14.5 GHz`, or the one frequency where both edges are the same."""
    if low_hz == high_hz:
        return frequency(high_hz)
    if (low_hz >= 1e9) != (high_hz >= 1e9):
        return f"{frequency(low_hz)} to {frequency(high_hz)}"
    return f"{low_hz / (1e9 if high_hz >= 1e9 else 1e6):g} to {frequency(high_hz)}"


def bearing_deg(east_m: float, north_m: float) -> float:
    return math.degrees(math.atan2(east_m, north_m)) % 360


def compass(east_m: float, north_m: float) -> str:
    return _COMPASS[round(bearing_deg(east_m, north_m) / 45) % 8]


def slot(longitude_deg: float) -> str:
    return f"{round(abs(longitude_deg), 2):g}°{'W' if longitude_deg < 0 else 'E'}"


def dms(angle_deg: float, hemispheres: str, decimals: int = 2) -> str:
    """`42°27′59.29″ N`, given the letters for the positive and the negative side."""
    per_second = 10**decimals
    minutes, parts = divmod(round(abs(angle_deg) * (3600 * per_second)), 60 * per_second)
    seconds = f"{parts / per_second:0{decimals + 3}.{decimals}f}"
    return f"{minutes // 60}°{minutes % 60:02d}′{seconds}″ {hemispheres[angle_deg < 0]}"


def position(latitude_deg: float, longitude_deg: float) -> str:
    return f"{dms(latitude_deg, 'NS')}, {dms(longitude_deg, 'EW')}"


def listing(items: Sequence[str], most: int = 6, last: str = "and") -> str:
    """`a, b and c`, or `a, b and 5 more`."""
    shown = [*items[: most - 1], f"{len(items) - most + 1} more"] if len(items) > most else list(items)
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def antennas(names: Sequence[str], most: int = 100) -> str:
    """`antenna "A"`, or `antennas "A" and "B"`. An antenna with no name of its own is just `Antenna 1`."""
    if all(re.fullmatch("Antenna [0-9]+", name) for name in names):
        return numbered(names, most)
    return f"antenna{'s' if len(names) > 1 else ''} {numbered(names, most, quoted)}"


def numbered(names: Sequence[str], most: int = 6, shown: Callable[[str], str] = str, last: str = "and") -> str:
    """Like `listing`, but `GW 1 to GW 8` for names that count up."""
    ordered = sorted(names, key=lambda name: (len(name), name))
    first = re.fullmatch(r"(.*?)([0-9]{1,6})", ordered[0]) if len(names) > 2 else None
    if first and ordered == [f"{first[1]}{int(first[2]) + step}" for step in range(len(names))]:
        return f"{shown(ordered[0])} to {shown(ordered[-1])}"
    return listing(list(map(shown, names)), most, last)


def brief(name: str, most_words: int = 4) -> str:
    """A name inside a title."""
    words = name.split()
    return quoted(" ".join(words[:most_words]) + ("…" if len(words) > most_words else ""))


def sentence(text: str) -> str:
    """Capitalises our own opening words, and leaves a file's name as it is."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]+,? ", text) else text


def joined(*sentences: str | None) -> str:
    """Return some sentences as one paragraph, without those that are empty."""
    return " ".join(filter(None, sentences))


def count(number: int, noun: str) -> str:
    plural = f"{noun[:-1]}ies" if noun.endswith(("ty", "ry")) else f"{noun}s"
    return f"{number:,} {noun if number == 1 else plural}"


def printable(text: str) -> str:
    """Users' text on one line, without characters that would steer a terminal or break XML."""
    if text.isprintable():
        return text
    unsafe = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff"
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in unsafe else c for c in text)


def quoted(value: object) -> str:
    """A user's value inside a message."""
    text = printable(str(value))
    return f'"{text if len(text) <= 120 else text[:117] + "..."}"'
