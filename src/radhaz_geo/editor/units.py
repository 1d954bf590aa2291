"""The unit beside each field of a length. A bare number that is typed there takes it; one in a file is metres."""

import re
from typing import Any

from radhaz_geo.basics.phrases import Units

_BARE = re.compile(r"\s*[-+]?[\d.,]*\d\.?(\s*(to|-|–)\s*[\d.,]*\d)?\s*")
# Data sheets give these in metric units, whatever a site is measured in.
_OF_AN_ANTENNA = {"diameter": "m", "width": "m", "height": "m", "length": "m", "feed_distance": "m"}
_ON_THE_SITE = ("mount_height", "rim_height", "body_height", "height", "default_height", "offset", "offsets")


def site_unit(units: Units) -> str:
    return "ft" if units == "ft" else "m"


def unit_beside(kind: str, key: str, units: Units) -> str | None:
    if key == "feed_diameter":
        return "cm"
    if kind == "antenna" and key in _OF_AN_ANTENNA:
        return _OF_AN_ANTENNA[key]
    return site_unit(units) if key in _ON_THE_SITE else None


def with_unit(value: Any, unit: str) -> Any:
    if isinstance(value, list):
        return [with_unit(part, unit) for part in value]
    is_bare = not isinstance(value, bool | dict) and _BARE.fullmatch(str(value))
    return f"{str(value).strip()} {unit}" if is_bare else value


def as_before(value: Any, written: Any) -> Any:
    """Of a list that was shown with its units, the items that are unchanged keep their spelling."""
    if not (isinstance(value, list) and isinstance(written, list)):
        return value
    spellings = {repr(with_unit(old, "m")): old for old in written}
    return [spellings.get(repr(part), part) for part in value]
