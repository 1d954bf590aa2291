"""A position as people paste it: a pair, a link to a map, or a `geo:` address."""

import re
from contextlib import suppress
from urllib.parse import parse_qs, unquote, urlsplit

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.values import coordinates

_NUMBER = r"[-+]?\d+(?:\.\d+)?"
_PIN = re.compile(rf"!3d({_NUMBER})!4d({_NUMBER})")
_PARAMETERS = ("coordinate", "q", "query")
_REMEDY = "Right-click the antenna on that map, copy the two numbers, and paste those."


def pasted_position(text: str) -> tuple[str, str]:
    """The latitude and the longitude, as they are written."""
    link = re.search(r"(?i)\b(?:https?://|geo:|(?:www\.|maps\.)(?:google|apple|app)\.)\S+", text)
    return _in_link(link[0]) if link else _pair(text)


def _pair(text: str) -> tuple[str, str]:
    text = text.strip().strip("()[]")
    found, fault = {}, None
    for gap in re.finditer(r"\s*[;/]\s*|\s*,\s*|\s+", text):
        first, second = text[: gap.start()], text[gap.end() :]
        for latitude, longitude in ((first, second), (second, first))[: 2 if _has_east_or_west(first) else 1]:
            try:
                found[coordinates.latitude_deg(latitude), coordinates.longitude_deg(longitude)] = (latitude, longitude)
            except InputError as error:
                fault = fault or (error if text.count(",") == 1 and "," in gap[0] else None)
    # "N 40 W 100" and "40 N 100 W" can be cut on either side of a letter, but each half has its own.
    even = [pair for pair in found.values() if _has_letter(pair[0]) == _has_letter(pair[1])]
    if len(pairs := even or list(found.values())) > 1:
        pairs = [pair for pair in pairs if re.search(rf"{re.escape(pair[0])}(, |\s*;)", text)]
    if len(pairs) != 1:
        raise fault or InputError(
            f"{quoted(text)} is not clearly one position. Write it like 38.80978, -77.05347 or "
            "38 48 35.2 N, 77 03 12.5 W, or paste a link to a pin on a map."
        )
    coordinates.refuse_swapped(*pairs[0])
    return pairs[0]


def _has_letter(text: str) -> bool:
    return bool(re.search(r"[NSEWnsew]", text))


def _has_east_or_west(text: str) -> bool:
    return bool(re.search(r"(?i)(?<![a-z])(e|w|east|west)(?![a-z])", text))


def _in_link(link: str) -> tuple[str, str]:
    if pins := _PIN.findall(unquote(link)):
        # An earlier search stays in the link, before the place that is marked now.
        return _pair(", ".join(pins[-1]))
    try:
        parts = urlsplit(link)
    except ValueError:
        raise InputError(f"this link is damaged. {_REMEDY}") from None
    query = parse_qs(parts.query)
    # At Apple, `ll` is the pin. At Google it is the center of the view, and at Yandex the longitude comes first.
    is_apple = re.match(r"(?i)(https?://)?maps\.apple(\.com)?[/?]", link)
    names = (*_PARAMETERS, "ll") if is_apple else _PARAMETERS
    written = [query[name][0].removeprefix("loc:").partition("(")[0] for name in names if name in query]
    written += [unquote(own).replace("+", " ") for own in re.findall(r"/(?:place|search)/([^/]+)", parts.path)]
    # With a search, the pair of a geo: address is only a place to search near.
    is_geo_pair = parts.scheme == "geo" and "q" not in query
    if is_geo_pair and not re.fullmatch(r"0(\.0+)?,0(\.0+)?", pair := parts.path.partition(";")[0]):
        written.append(", ".join(pair.split(",")[:2]))
    for text in written:
        with suppress(InputError):
            return _pair(text)
    if "/@" in parts.path or "ll" in query:
        raise InputError(f"this link has no pin, and the middle of its view can be far from the antenna. {_REMEDY}")
    raise InputError(f"this link holds no position, as short links and addresses don't. Open it. {_REMEDY}")
