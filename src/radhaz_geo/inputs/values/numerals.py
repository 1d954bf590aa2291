"""Numbers as people type them."""

import math
import re

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted

_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\t\r\n", " ")
    | dict.fromkeys("′’‘´`ʹʼ", "'")
    | dict.fromkeys("″”“„ʺ", '"')
    | dict.fromkeys("º˚⁰∘", "°")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff")
    | {"．": ".", "，": ",", "％": "%"}
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
)
_LONGEST = 200
NUMBER = r"[-+]?\s?(?:[0-9](?:[0-9.,]| (?=[0-9]{3}(?![0-9])))*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"


def tidy(value: object) -> str:
    """A number or a text, with typographic characters made plain."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{quoted(value)} is not a number. Write one value, such as 12.5.")
    if (isinstance(value, float) and not math.isfinite(value)) or (isinstance(value, int) and abs(value) > 10**30):
        raise InputError("the value is not a finite number. Write the real figure.")
    text = f"{value:.15f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)
    if len(text) > _LONGEST:
        raise InputError(f"{quoted(text)} is too long to be a value. Write one number, with its unit.")
    return " ".join(text.translate(_LOOKALIKES).replace("''", '"').split())


def readings(text: str) -> list[float]:
    """What a match of NUMBER can mean. `1,200` has two readings, the thousands first; `1,2,3` has none."""
    digits, _, exponent = text.lower().partition("e")
    sign, digits = "-" if digits.startswith("-") else "", digits.lstrip("+- ")
    plain = []
    for group, point in ((",", "."), (" ", "."), (" ", ","), (".", ",")):
        grouped = re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:\{group}[0-9]{{3}})+(?:\{point}[0-9]*)?", digits)
        # A single point is always a decimal point.
        if grouped and (group != "." or "," in digits or digits.count(".") > 1):
            plain.append(digits.replace(group, "").replace(point, "."))
    if re.fullmatch(r"[0-9]+\.?[0-9]*|[0-9]*[.,][0-9]+", digits):
        plain.append(digits.replace(",", "."))
    values = (float(f"{sign}{number}e{exponent or 0}") for number in plain)
    return list(dict.fromkeys(value for value in values if math.isfinite(value)))
