"""The unit beside each field. A bare length that is typed there takes that unit, and one in a file is metres."""

import math
import re
from typing import Any, NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import Units
from radhaz_geo.editing.spelling import is_in_feet
from radhaz_geo.inputs.values import quantities

_BARE = re.compile(r"\s*[-+]?[\d.,]*\d\.?(\s*(to|-|–)\s*[\d.,]*\d)?\s*")
# Data sheets give these in metric units, whatever a site is measured in.
_OF_AN_ANTENNA = {"diameter": "m", "width": "m", "height": "m", "length": "m", "feed_distance": "m"}
_ON_THE_SITE = ("mount_height", "rim_height", "body_height", "height", "default_height", "offset", "offsets")
_LENGTHS = ("m", "ft", "cm", "in")
# The first is the unit of a bare number in a site file.
_OTHERS = {
    "power": ("W", "kW", "dBW", "dBm"),
    "eirp": ("dBW", "W", "kW"),
    "erp": ("dBW", "W", "kW"),
    "gain": ("dBi", "dBd"),
    **dict.fromkeys(("line_loss", "radome_loss", "attenuation"), ("dB",)),
    **dict.fromkeys(("azimuth", "elevation", "min_elevation", "max_scan"), ("°",)),
}


class FieldUnits(NamedTuple):
    """The units that a field offers, and the one that it shows while it is empty."""

    choices: tuple[str, ...]
    usual: str


def site_unit(units: Units) -> str:
    return "ft" if units == "ft" else "m"


def unit_beside(kind: str, key: str, units: Units) -> str | None:
    """Return the unit that a bare length takes in a field, or None if the field is no length."""
    if key == "feed_diameter":
        return "cm"
    if kind == "antenna" and key in _OF_AN_ANTENNA:
        return _OF_AN_ANTENNA[key]
    return site_unit(units) if key in _ON_THE_SITE else None


def field_units(kind: str, key: str, units: Units) -> FieldUnits | None:
    if usual := unit_beside(kind, key, units):
        # Each number of a pair or a list has its own unit.
        if key in ("offset", "offsets"):
            return FieldUnits((usual,), usual)
        is_of_an_antenna = kind == "antenna" and key in (*_OF_AN_ANTENNA, "feed_diameter")
        return FieldUnits(_LENGTHS if is_of_an_antenna else _LENGTHS[:2], usual)
    return FieldUnits(_OTHERS[key], _OTHERS[key][0]) if key in _OTHERS else None


def with_unit(value: Any, unit: str) -> Any:
    if isinstance(value, list):
        return [with_unit(part, unit) for part in value]
    is_bare = not isinstance(value, bool | dict) and _BARE.fullmatch(str(value))
    return f"{str(value).strip()}{'' if unit == '°' else ' '}{unit}" if is_bare else value


def with_its_unit(kind: str, key: str, written: Any) -> Any:
    """Return a site file's value with the unit that it is read in, if it has none."""
    if unit_beside(kind, key, "m"):
        return with_unit(written, "m")
    return with_unit(written, _OTHERS[key][0]) if key in _OTHERS else written


def in_the_other_unit(kind: str, key: str, text: str) -> str:
    """Return a length in feet if it is metric and the reverse, or a power in dBW or watts. Raises InputError."""
    if unit_beside(kind, key, "m"):
        is_customary = is_in_feet(text) or re.search(r'in|"', text)
        with phrases.in_units("m" if is_customary else "ft"):
            return phrases.length(quantities.LENGTH(text))
    if key == "power":
        watts = quantities.POWER(text)
        return f"{phrases.figure(watts, 3)} W" if "db" in text.lower() else f"{10 * math.log10(watts):.1f} dBW"
    return ""


def as_before(value: Any, written: Any) -> Any:
    """Of a list that was shown with its units, the items that are unchanged keep their spelling."""
    if not (isinstance(value, list) and isinstance(written, list)):
        return value
    spellings = {repr(with_unit(old, "m")): old for old in written}
    return [spellings.get(repr(part), part) for part in value]
