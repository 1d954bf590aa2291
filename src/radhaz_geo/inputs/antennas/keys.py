"""Which radio keys each type of antenna needs, and which it can't take."""

from collections.abc import Iterator

from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.rf.types.known import TYPES
from radhaz_geo.rf.types.with_aperture import WithAperture

_SIDES = ("width", "height", "shape")


def key_faults(table: AntennaTable) -> Iterator[str]:
    own_type = TYPES[table.type]
    unfit = own_type.unfit_keys
    for key in table.given(*unfit):
        yield f'{key} does not fit: an antenna of type "{table.type}" {unfit[key]}.'
    needed = [(("frequency",), 'frequency = "14.25 GHz"'), (("power", "eirp", "erp"), 'power = "100 W", or eirp')]
    if issubclass(own_type, WithAperture):
        yield from _size_faults(table, own_type)
        needed.insert(0, (("diameter", *_SIDES), 'diameter = "4.6 m"'))
    elif not table.given("eirp", "erp") or (table.given("sidelobes") and not table.given("power")):
        # An EIRP gives the level, and with the power also the gain.
        needed.append((("gain",), 'gain = "12 dBi"'))
    for keys, example in needed:
        if not table.given(*keys):
            yield f"{keys[0]} is missing. Add it, such as {example}."


def _size_faults(table: AntennaTable, own_type: type[WithAperture]) -> Iterator[str]:
    sides = table.given(*_SIDES)
    missing = [key for key in _SIDES[: 2 if own_type.default_shape else 3] if key not in sides]
    if table.given("diameter") and sides:
        yield (
            f"diameter and {sides[0]} are both given. Give diameter alone, or width, height and shape. "
            "The height above the ground is mount_height."
        )
    elif sides and missing:
        yield f'{missing[0]} is missing. Give width, height and shape ("ellipse" or "rectangle").'
