"""Which radio keys each type of antenna needs, and which it can't take."""

from collections.abc import Iterator

from radhaz_geo.inputs.sitefile.schema import AntennaTable

_SIDES = ("width", "height", "shape")
_NO_APERTURE = "has no aperture. Give its gain, and its length if you know it"
_NO_FEED = "has no feed or reflector. Remove it"
_ELEMENT_ONLY = 'has an aperture, and this key is for one without. Remove it, or give a type such as "yagi"'
_NOT_FOR_A_DISH = dict.fromkeys(("length", "reflection"), _ELEMENT_ONLY) | {
    "max_scan": 'is not steered electronically. Give its pointings as ranges, or type = "panel"'
}
_NOT_FOR_A_PANEL = dict.fromkeys(("length", "reflection"), _ELEMENT_ONLY) | dict.fromkeys(
    ("feed_diameter", "feed_distance"), _NO_FEED
)
_NOT_FOR_AN_ELEMENT = (
    dict.fromkeys(("diameter", *_SIDES, "efficiency"), _NO_APERTURE)
    | dict.fromkeys(("feed_diameter", "feed_distance"), _NO_FEED)
    | {
        "max_scan": "is not steered electronically. Remove it",
        "rim_height": "has no rim. Give mount_height, that of its centre",
    }
)


def key_faults(table: AntennaTable) -> Iterator[str]:
    unfit = (
        _NOT_FOR_A_PANEL if table.type == "panel" else _NOT_FOR_A_DISH if table.has_aperture else _NOT_FOR_AN_ELEMENT
    )
    for key in table.given(*unfit):
        yield f'{key} does not fit: an antenna of type "{table.type}" {unfit[key]}.'
    needed = [(("frequency",), 'frequency = "14.25 GHz"'), (("power", "eirp", "erp"), 'power = "100 W", or eirp')]
    if table.has_aperture:
        yield from _size_faults(table)
        needed.insert(0, (("diameter", *_SIDES), 'diameter = "4.6 m"'))
        needed.append((("gain", "efficiency"), 'gain = "54.4 dBi", or efficiency = 0.6'))
    elif table.given("power", "sidelobes") or not table.given("eirp", "erp"):
        # An EIRP alone says all that matters.
        needed.append((("gain",), 'gain = "12 dBi"'))
    for keys, example in needed:
        if not table.given(*keys):
            yield f"{keys[0]} is missing. Add it, such as {example}."


def _size_faults(table: AntennaTable) -> Iterator[str]:
    sides = table.given(*_SIDES)
    # A panel's width and height are a rectangle's, unless it says otherwise.
    missing = [key for key in _SIDES[: 2 if table.type == "panel" else 3] if key not in sides]
    if table.given("diameter") and sides:
        yield (
            f"diameter and {sides[0]} are both given. Give diameter alone, or width, height and shape. "
            "The height above the ground is mount_height."
        )
    elif sides and missing:
        yield f'{missing[0]} is missing. Give width, height and shape ("ellipse" or "rectangle").'
