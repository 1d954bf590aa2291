"""Reads a key's name, and its value as it is written, into metres, watts, hertz, dB and degrees."""

import datetime
import difflib
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import listing, printable, quoted
from radhaz_geo.inputs.values import coordinates
from radhaz_geo.inputs.values import quantities as q
from radhaz_geo.rf.limits import CONTROLS
from radhaz_geo.rf.types.known import TYPES
from radhaz_geo.site.remarks import Acceptance

Pair = tuple[float, float]


def key_of(written: str) -> str:
    return re.sub(r"[\s-]+", "_", written.strip().lower())


def unknown_key(written: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(key_of(written)[:60], known, 1, 0)[0]
    return f"unknown key {quoted(written)}. The nearest known one is {quoted(nearest)}."


def _text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | datetime.date) or not str(value).strip():
        raise InputError(f"{quoted(value)} is not a text. Write one, in quotes.")
    if len(str(value)) > 2000:
        raise InputError("the text is longer than the limit of 2,000 characters. Shorten it.")
    return printable(str(value)).strip()


def read_optional_text(value: object) -> str | None:
    return None if isinstance(value, str) and not value.strip() else _text(value)


def read_texts(value: object) -> tuple[str, ...]:
    return tuple(map(_text, value if isinstance(value, list) else [value]))


def read_paragraphs(value: object) -> tuple[str, ...]:
    """A list of them, or one text with empty lines between them."""
    texts = value if isinstance(value, list) else re.split(r"\n\s*\n", value) if isinstance(value, str) else [value]
    if len(texts) > caps.PARAGRAPHS:
        raise InputError(f"{len(texts):,} paragraphs are over the limit of {caps.PARAGRAPHS}. Shorten it.")
    return tuple(" ".join(text.split()) for text in map(read_optional_text, texts) if text)


def read_photographs(value: object) -> tuple[tuple[str, str], ...]:
    """The file and the caption of each. A text such as `yard.jpg: From the gate` stands for a table."""
    example = 'Write it like [{ file = "yard.jpg", caption = "From the gate" }].'
    found = []
    for written in value if isinstance(value, list) else [value]:
        if isinstance(written, str):
            written = dict(zip(("file", "caption"), written.split(": ", 1), strict=False))
        keys = {key_of(key): own for key, own in written.items()} if isinstance(written, dict) else {}
        if "file" not in keys or keys.keys() - {"file", "caption"}:
            raise InputError(f"{quoted(written)} is not a photograph. {example}")
        found.append((_text(keys["file"]), read_optional_text(keys.get("caption", "")) or ""))
    if len(found) > caps.PHOTOGRAPHS:
        raise InputError(f"{len(found):,} are over the limit of {caps.PHOTOGRAPHS}. Leave some out.")
    return tuple(found)


def choice(*names: str) -> Callable[[object], str]:
    def choose(value: object) -> str:
        for name in names:
            if q.unit_key(name) == q.unit_key(_text(value)):
                return name
        raise InputError(f"{quoted(value)} is not known. Write {listing([quoted(n) for n in names], last='or')}.")

    return choose


def read_datum(value: object) -> str:
    short = {"83": "NAD83", "27": "NAD27", "84": "WGS84", "nad1983": "NAD83", "nad1927": "NAD27", "wgs1984": "WGS84"}
    return short.get(q.unit_key(_text(value))) or choice("WGS84", "NAD83", "NAD27")(value)


def _pair(first: Callable[[object], float], second: Callable[[object], float], form: str) -> Callable[[object], Pair]:
    def read(value: object) -> Pair:
        if not isinstance(value, list) or len(value) != 2:
            raise InputError(f"{quoted(value)} is not a pair. Write {form}.")
        return first(value[0]), second(value[1])

    return read


def read_ring(corner: Callable[[object], Pair]) -> Callable[[object], tuple[Pair, ...]]:
    def read(value: object) -> tuple[Pair, ...]:
        if not isinstance(value, list) or not 3 <= len(value) <= caps.SHAPE_VERTICES:
            raise InputError(
                f"a shape needs from 3 to {caps.SHAPE_VERTICES:,} corners. Write it like [[0, 0], [9, 0], [9, 9]]."
            )
        return tuple(map(corner, value))

    return read


def read_two_places(value: object) -> tuple[Pair, Pair]:
    if not isinstance(value, list) or len(value) != 2:
        raise InputError("give the sheet's lower left and lower right corners, each as [longitude, latitude].")
    return LON_LAT(value[0]), LON_LAT(value[1])


def read_range(read: Callable[[object], float]) -> Callable[[object], tuple[float, ...]]:
    return lambda value: tuple(map(read, q.ends(value)))


def read_arc(value: object) -> Pair:
    if isinstance(value, str):
        value = re.split(r"(?i) to |(?<=[ewl.]) ?[-–] ?", value)
    return _pair(coordinates.slot_deg, coordinates.slot_deg, '["139W", "72W"]')(value)


def read_whole(value: object, most: float = q.COUNT.high) -> int:
    if (number := q.COUNT.within(1, most)(value)) % 1:
        raise InputError(f"{quoted(value)} is not a whole number. Write how many there are.")
    return int(number)


def read_yes_or_no(value: object, hint: str = "") -> bool:
    answers = dict.fromkeys(("true", "yes", "y", "x", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
    if (answer := answers.get(str(value).strip().lower())) is None:
        raise InputError(f"{quoted(value)} is neither true nor false. Write one{hint}.")
    return answer


def read_ambient(value: object) -> float:
    """Return a share of the public limit. A bare 0.5 could be half of the limit or 0.5% of it, so it is refused."""
    if str(value).strip() in ("0", "0.0"):
        return 0.0
    if not re.search("%|％|percent", str(value), re.IGNORECASE):
        raise InputError(f'{quoted(value)} is not a percentage. Write the share of the public limit, such as "20%".')
    return q.PERCENTAGE(value) / 100


def read_antenna_type(value: object) -> str:
    return choice(*TYPES)("offset-dish" if q.unit_key(_text(value)) == "offset" else value)


def read_positions(value: object) -> tuple[Pair, ...]:
    """A list of pairs or, as in a spreadsheet's cell, a text like `0, 0; 5, 0`."""
    if isinstance(value, str):
        pairs = re.split(r"[\])]\s*[,;]?\s*[\[(]|;", value.strip("[]() ;"))
        value = [pair.split(",") if "," in pair else pair.split() for pair in pairs]
    if not isinstance(value, list) or not 1 <= len(value) <= caps.ANTENNAS:
        raise InputError(f"give from 1 to the limit of {caps.ANTENNAS:,} positions, like [[0, 0], [5, 0]].")
    return tuple(map(OFFSET, value))


def read_erp_as_eirp_w(value: object) -> float:
    return replace(q.EIRP, kind="an ERP", example='"500 W"')(value) * 10 ** (q.DBD_DB / 10)


def read_table(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f'{quoted(value)} is not a table. Write it like {{ diameter = "..." }}.')
    return value


def read_units(value: object) -> str:
    spellings = dict.fromkeys(("feet", "foot"), "ft") | dict.fromkeys(("metres", "meters", "metric"), "m")
    return spellings.get(q.unit_key(_text(value))) or choice("m", "ft", "both")(value)


def read_controls(value: object) -> tuple[str, ...]:
    listed = value.split(",") if isinstance(value, str) else value if isinstance(value, list) else [value]
    return tuple(dict.fromkeys(map(choice(*CONTROLS), listed)))


def accept_key(written: str) -> tuple[str, str | None]:
    """The code and the subject in a key of `accept`, such as `unknown-height: Shed`."""
    code, colon, subject = printable(written).partition(":")
    return key_of(code).replace("_", "-"), subject.strip() if colon else None


def read_acceptances(value: object) -> tuple[Acceptance, ...]:
    example = 'Write it like { "unknown-height: Shed" = "One story, seen on 2026-05-02." }.'
    if not isinstance(value, dict):
        raise InputError(f"{quoted(value)} gives no reason. {example}")
    found = {}
    for written, reason in value.items():
        if not isinstance(reason, str) or not re.search(r"\w", reason):
            raise InputError(f"{quoted(written)} has no reason in words, which the exhibit prints. {example}")
        found[accept_key(written)] = Acceptance(*accept_key(written), _text(reason), written)
    return tuple(found.values())


def building_heights_m(value: object) -> Pair:
    """The lowest and the highest that a building may be: one height, or a range such as `50-85 ft`."""
    if isinstance(value, str):
        with suppress(InputError):  # 12'-6" is one height
            return BUILDING_HEIGHT(value), BUILDING_HEIGHT(value)
    heights_m = [BUILDING_HEIGHT(end) for end in q.ends(value)]
    if heights_m[0] > heights_m[-1]:
        raise InputError(
            f'{quoted(value)} runs from high to low. Write a range like "50-85 ft", or 12 ft 6 in for one height.'
        )
    return heights_m[0], heights_m[-1]


BUILDING_HEIGHT = q.HEIGHT.within(0.01, 1000)
OFFSET = _pair(q.LENGTH, q.LENGTH, "[east, north]")
LON_LAT = _pair(coordinates.longitude_deg, coordinates.latitude_deg, "[longitude, latitude]")
