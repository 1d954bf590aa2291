"""Between a site file's values and the texts of a form. A changed number keeps the unit that it was written in."""

import math
import re
import tomllib
from contextlib import suppress
from typing import Any

from radhaz_geo.basics.phrases import FOOT_M, dms

_RANGES = ("azimuth", "elevation", "arc", "frequency", "height")
_PAIRS = ("offsets", "coordinates", "corners")
_LINES = ("measures", "file", "layer", "feature", "no_transmit", "introduction", "qualifications", "photographs")
_WORDS = re.compile(
    r"name|operator|model|exclusive|mounted_on|applicant|call_sign|file_number|exhibit|prepared_by|contact|date|credit|sheet|logo|.*_field"
)
_NUMBER = re.compile(r"\s*([-+]?\d+(?:\.\d+)?)( ?[A-Za-z]*)\s*")
_IN_FEET = re.compile(r"(?i)f(oo|ee)?t|['′’]")


def as_text(key: str, value: Any) -> str:
    if key == "photographs" and isinstance(value, list):
        value = [": ".join(map(str, own.values())) if isinstance(own, dict) else own for own in map(_file_first, value)]
    if key in ("introduction", "qualifications") and isinstance(value, str):
        value = [" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", value)]
    if not isinstance(value, list):
        return str(value).lower() if isinstance(value, bool) else str(value)
    parts = [as_text("", part) for part in value]
    if key in _PAIRS or key in _LINES:
        return "\n".join(parts)
    return (" to " if key in _RANGES else "; " if any("," in part for part in parts) else ", ").join(parts)


def _file_first(photograph: Any) -> Any:
    return (
        dict(sorted(photograph.items(), key=lambda item: item[0] != "file"))
        if isinstance(photograph, dict)
        else photograph
    )


def as_value(key: str, text: str) -> Any:
    """What can't be understood stays a text, for the reader to find fault with."""
    text = text.strip()
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if key in _LINES:
        return lines if len(lines) > 1 or key in ("measures", "no_transmit") else text
    if _WORDS.fullmatch(key):
        return text
    if key == "controls":
        return [part.strip() for part in text.split(",")]
    if not isinstance(value := _literal(text), str) or value != text:
        return value
    if key in _PAIRS:
        pairs = re.split(r";", text) if len(lines) == 1 else lines
        return [_pair(pair) for pair in pairs]
    return _pair(text) if key == "offset" else text


def _pair(text: str) -> list[Any]:
    text = text.strip("[](), ")
    parts = next((text.split(mark) for mark in (";", "\t", ", ", ",") if mark in text), text.split())
    return [_literal(part.strip()) for part in parts]


def _is_plain(value: Any) -> bool:
    if isinstance(value, list):
        return all(map(_is_plain, value))
    return math.isfinite(value) if isinstance(value, float) else isinstance(value, str | int)


def _literal(text: str) -> Any:
    """A number, a list or a text in quotes, as TOML would read it."""
    if "#" not in text and "\\" not in text:
        with suppress(ValueError, RecursionError):
            if len(parsed := tomllib.loads(f"v = {text}")) == 1 and _is_plain(parsed["v"]):
                return parsed["v"]
    return text


def number_and_unit(value: Any) -> tuple[float, str] | None:
    """Of a value written as one number, such as `13 ft`. The unit has its space, if it had one."""
    found = None if isinstance(value, bool | list) else _NUMBER.fullmatch(str(value))
    return (float(found[1]), found[2].rstrip()) if found else None


def is_in_feet(value: Any) -> bool:
    return any(map(is_in_feet, value)) if isinstance(value, list) else bool(_IN_FEET.search(str(value)))


def lengths(metres: tuple[float, ...], in_feet: bool, is_exact: bool = False) -> list[Any]:
    """To the centimetre or the tenth of a foot, which is finer than anyone points. If exact, ten times finer."""
    if in_feet:
        return [f"{round(length_m / FOOT_M, 1 + is_exact) + 0.0:.10g} ft" for length_m in metres]
    return [round(length_m, 2 + is_exact) + 0.0 for length_m in metres]


def coordinate(angle_deg: float, hemispheres: str, like: Any) -> Any:
    """In degrees, minutes and seconds if `like` is."""
    if len(re.findall(r"\d+(?:[.,]\d+)?", str(like))) < 2:
        return round(angle_deg, 8)
    return dms(angle_deg, hemispheres, 4)
