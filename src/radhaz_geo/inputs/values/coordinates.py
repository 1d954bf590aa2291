"""Latitudes, longitudes and orbital slots as filings spell them."""

import re

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import printable, quoted
from radhaz_geo.inputs.values.numerals import tidy
from radhaz_geo.rf.geostationary import wrap_deg

_PART = r"[0-9]+(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"""(?P<before>[nsew])?[ .]*(?P<sign>[-+])?\ ?
    (?P<degrees>{_PART}|\.[0-9]+)
    (?:(?:\ ?[°:*-],?\ ?|\ )(?P<minutes>{_PART})
        (?:(?:\ ?[':-],?\ ?|\ )(?P<seconds>{_PART})\ ?["']?|\ ?'?)
    |\ ?[°*]?)
    (?:[ ,-]*(?P<after>[nsew]))?[ .,]*""",
    re.VERBOSE,
)
_WORDS = [
    (r"(?<![a-z])([nsew])\.? ?l\.?(?![a-z])", r"\1"),
    (r"(?<![a-z])(?:latitude|longitude|lat|long|lon)(?![a-z])[.:]?", ""),
    (r"(?<![a-z])(?:(n)orth|(s)outh|(e)ast|(w)est)(?![a-z])", r"\1\2\3\4"),
    (r"(?<=[0-9]) ?(?:degrees?|deg\.?|d|o)(?=[^a-z]|$|[nsew]$)", "°"),
    (r"(?<=[0-9]) ?(?:minutes?|min\.?|m)(?![a-z])", "'"),
    (r"(?<=[0-9]) ?(?:seconds?|sec\.?)(?![a-z])", '"'),
    (r"[(\[]([nsew])[)\]]", r" \1"),
    (r"(?<=[0-9°'\"]) ?[-/;] ?(?=[0-9])", " "),
    (r"(?<=[°'\"]) ?: ?", " "),
    # 40.00.01.5 and 40,00,01.5
    (r"(?<![0-9.,])([0-9]{1,3})([.,]) ?([0-9]{2})\2 ?([0-9]{2}(?:[.,][0-9]+)?)(?![0-9.,])", r"\1 \3 \4"),
    # The hemisphere in place of the degree sign: 40N00'01" and 40N0001.
    (r"^([0-9]{1,3})([nsew])([0-9]{2})([0-9]{2}(?:\.[0-9]+)?)$", r"\2 \1 \3 \4"),
    (r"^([0-9]{1,3})°? ?([nsew]) ?(?=[0-9]{2}(?![0-9]))", r"\2 \1 "),
]
# Any word but those of an angle.
_SATELLITE_NAME = re.compile(
    r"(?i)(?<![^\W\d_])(?!(?:west|east|north|south|[we]l|lon|long|longitude|deg|degrees?|min|minutes?|sec|seconds?"
    r"|d[ew]|o[ew])(?![^\W\d_]))[^\W\d_]{2,}|^[a-df-vx-z]-?[0-9]"
)
_SLOT = rf"(?P<slot>{_PART} ?(?:°|deg\w*\.?)? ?(?:west|east|[we]\.?(?: ?l\.?)?)|[-+]{_PART} ?°?)"
_NAME_AND_SLOT = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<name>.+?) ?[(\[] ?(?:at |@ ?)?{_SLOT} ?[)\]]",
        rf"(?P<name>.+?)(?: at | ?[@,;:/] ?| - ){_SLOT}",
        rf"(?P<name>.*[0-9][a-z]{{0,2}}) (?![-+]){_SLOT}",
        rf"{_SLOT} ?[(\[](?P<name>.+)[)\]]",
    )
]


def _unpacked(number: str, is_latitude: bool, written: str) -> list[float]:
    """DDMMSS.s, or DDMM.m as GPS receivers give it. The count of digits tells them apart, but for five."""
    whole, _, decimals = number.replace(",", ".").partition(".")
    with_seconds = [float(whole[:-4] or 0), float(whole[-4:-2]), float(f"{whole[-2:]}.{decimals}")]
    with_minutes = [float(whole[:-2]), float(f"{whole[-2:]}.{decimals}")]
    if len(whole) != 5:
        return with_seconds if len(whole) > 5 else with_minutes
    if whole[0] == "0":
        return with_minutes
    if is_latitude or with_minutes[0] > 180:
        return with_seconds
    if with_seconds[1] >= 60 or len(decimals) > 2:
        return with_minutes
    raise InputError(
        f"{quoted(written)} could be {whole[:3]}°{whole[3:]}′ or {whole[0]}°{whole[1:3]}′{whole[3:]}″. "
        "Put spaces between its parts."
    )


def _angle(value: object, kind: str, letters: str, example: str) -> tuple[float, bool, bool]:
    """Signed degrees, whether a sign or hemisphere was written, and whether minutes were."""
    written = tidy(value)
    if re.fullmatch(r"[-+]?[0-9]\.[0-9]+[eE][-+][0-9]{1,2}", written):  # a spreadsheet's scientific format
        written = tidy(float(written))
    # After 27m, a small s means seconds. So does a capital one where a hemisphere is also given.
    text = re.sub(r"([0-9] ?m[ -]*[0-9.,]+ ?)s(?![a-z]{2})", r'\1"', written)
    if re.search(r"[0-9] ?M[ -]*[0-9.,]+S", text):
        if len(re.findall(r"[NSEW]", text)) < 2:
            raise InputError(f"in {quoted(written)}, S could be seconds or south. Write it like {example}.")
        text = re.sub(r"(M[ -]*[0-9.,]+)S", r'\1"', text)
    text = text.lower().replace("_", " ")
    for pattern, plain in _WORDS:
        text = re.sub(pattern, plain, text)
    match = _ANGLE.fullmatch(" ".join(text.split()))
    if not match or (match["before"] and match["after"]):
        raise InputError(f"{quoted(written)} is not {kind}. Write it like {example}.")
    parts = [float(match[name].replace(",", ".")) for name in ("degrees", "minutes", "seconds") if match[name]]
    letter = match["before"] or match["after"]
    digits = len(re.split("[.,]", match["degrees"])[0])
    if len(parts) == 1 and 4 <= digits <= 7 and "slot" not in kind:
        if letter and (digits > 4 or letters == "ns" or parts[0] > 360):
            parts = _unpacked(match["degrees"], letters == "ns", written)
        elif parts[0] > 360:
            raise InputError(
                f"{quoted(written)} is beyond 360°. If it is degrees, minutes and seconds run together, add "
                f"{' or '.join(letters.upper())}. If it is on a map grid, convert it. Write it like {example}."
            )
    if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        raise InputError(
            f"in {quoted(written)}, minutes and seconds must be under 60, and only the last part may have decimals. "
            f"Write it like {example}."
        )
    if letter and letter not in letters:
        raise InputError(
            f"{quoted(written)} has the hemisphere {letter.upper()}, so it is not {kind}. "
            "Check whether latitude and longitude are swapped."
        )
    if letter and match["sign"] and (match["sign"] == "-") != (letter == letters[1]):
        raise InputError(f"in {quoted(written)}, the sign and the hemisphere disagree. Keep only one of them.")
    size_deg = sum(part / 60**place for place, part in enumerate(parts))
    negative = match["sign"] == "-" or letter == letters[1]
    return -size_deg if negative else size_deg, bool(letter or match["sign"]), len(parts) > 1


def latitude_deg(value: object) -> float:
    angle_deg, _, _ = _angle(value, "a latitude", "ns", '42.46647 or "42 27 59.29 N"')
    if abs(angle_deg) > 90:
        raise InputError(f"{quoted(value)} is beyond 90°. Check whether latitude and longitude are swapped.")
    return angle_deg


def longitude_deg(value: object) -> float:
    angle_deg, has_side, has_minutes = _angle(value, "a longitude", "ew", '-83.23499 or "83 14 05.95 W"')
    if abs(angle_deg) > 360:
        raise InputError(f"{quoted(value)} is beyond 360°. Write it like -83.23499.")
    if has_minutes and not has_side:
        raise InputError(f"{quoted(value)} has neither a sign nor a hemisphere. Add W (the Americas) or E.")
    return angle_deg if abs(angle_deg) <= 180 else wrap_deg(angle_deg)


def name_and_slot(value: object) -> tuple[str, str]:
    """Of `Galaxy 19 (97W)`. Names such as Astra 2E and Intelsat 35e hold no slot, so it must be set apart."""
    text = tidy(value)
    if not _SATELLITE_NAME.search(text):
        return "", text
    for pattern in _NAME_AND_SLOT:
        if found := pattern.fullmatch(text):
            return printable(found["name"].strip(" ,-:"))[:100], found["slot"]
    raise InputError(
        f"{quoted(text)} has no orbital slot, and satellites are sometimes moved. Look up its current longitude, and "
        "add it in parentheses after the name, in degrees followed by W or E."
    )


def slot_deg(value: object) -> float:
    """A geostationary slot, in degrees east."""
    angle_deg, _, _ = _angle(name_and_slot(value)[1], "an orbital slot", "ew", '"101W" or -101')
    if abs(angle_deg) > 360:
        raise InputError(f'{quoted(value)} is beyond 360°. Write it like "101W".')
    return angle_deg if abs(angle_deg) <= 180 else wrap_deg(angle_deg)


def refuse_swapped(latitude: object, longitude: object) -> None:
    """Eastern North America, swapped, is still a valid position: in Antarctica."""
    north_deg, east_deg = latitude_deg(latitude), longitude_deg(longitude)
    if north_deg < -60 and 10 < east_deg < 72 and "s" not in str(latitude).lower():
        raise InputError(
            f"latitude {north_deg:g} and longitude {east_deg:g} lie in Antarctica, so they look swapped. "
            "Swap them or, if they are right, write the latitude with an S."
        )
