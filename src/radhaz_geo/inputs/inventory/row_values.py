"""From a row's cells, and the defaults, to an antenna's keys."""

import re
from typing import Any

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.inventory import licence, positions
from radhaz_geo.inputs.inventory.cells import cell
from radhaz_geo.inputs.inventory.columns import Layout
from radhaz_geo.inputs.inventory.filed_pointing import settle_pointing
from radhaz_geo.inputs.inventory.row import Row
from radhaz_geo.inputs.inventory.value_checks import NO_APERTURE, ONLY_FOR, type_named, yes_or_no
from radhaz_geo.inputs.values import coordinates
from radhaz_geo.rf.types.known import TYPES

# A row that gives any key of a group takes no default for the others.
_ALTERNATIVES = (
    {"mount_height", "rim_height", "overall_height"},
    {"diameter", "width", "height", "shape"},
    {"azimuth", "elevation", "satellite", "arc", "min_elevation"},
    {"power", "eirp", "erp"},
    {"offset", "offsets", "latitude", "longitude"},
)


def fill(row: Row, line: list[str], layout: Layout, defaults: dict[str, Any], has_nad27: bool) -> None:
    values = row.values
    for key, columns in layout.items():
        texts = [text for column in columns if (text := cell(line, column))]
        if texts and key in ("latitude", "longitude"):
            values[key] = positions.coordinate(row, key, line, columns)
        elif texts:
            values[key] = texts if len(texts) > 1 else texts[0]
    row.site = values.pop("site", None)
    if "east" in values or "north" in values:
        values["offset"] = [values.pop("east", ""), values.pop("north", "")]
    placings = {"latitude", "longitude", "offset", "offsets"}
    if "latitude" in layout and not placings & (values.keys() | defaults.keys()):
        row.faults.append("latitude and longitude are empty. Fill them in.")
    if "datum" not in values:
        if stated := next((column.datum for column in layout.get("latitude", ()) if column.datum), None):
            values["datum"] = stated
        elif "datum" in layout and "datum" not in defaults:
            positions.check_datum(row, layout, has_nad27)
    if (
        "satellite" in values
        and {"azimuth", "elevation"} <= set(values)
        and re.search("[A-Za-z]{3}", values["satellite"])
    ):
        try:
            coordinates.slot_deg(values["satellite"])
        except InputError:
            row.warnings.append(f"satellite {quoted(values.pop('satellite'))} is no slot, so only the angles are used.")
    values.pop("trans_mode", None)
    settle_pointing(row)
    licence.settle_size(row, layout)
    unfit = _settle_type(row, layout, defaults)
    _take_defaults(row, {key: value for key, value in defaults.items() if key not in unfit})
    licence.settle_eirp(row)
    licence.settle_gain(row)
    heights = [
        c.header
        for key in ("mount_height", "overall_height")
        for c in layout.get(key, ())
        if cell(line, c) and not c.is_named
    ]
    if "mounted_on" in values and heights and re.search("(?i)agl|above ground", heights[0]):
        row.doubt(
            "column-unclear",
            f"column {quoted(heights[0])} is a height above the ground, but it is counted from the roof that the "
            "antenna is mounted on.",
            "Give the height above the roof, and name its column as mount_height under columns.",
        )


def _settle_type(row: Row, layout: Layout, defaults: dict[str, Any]) -> set[str]:
    """Drops what the row's type has no use for, unless the user asked for it. Gives the defaults that don't fit it."""
    values = row.values

    def unfit_for(kind: str) -> set[str]:
        if kind not in TYPES:
            return set()
        unfit = TYPES[kind].unfit_keys.keys() - {"rim_height", *ONLY_FOR}
        return unfit if TYPES[kind].has_aperture else unfit | {"radome"}

    if "radome" in values and (answer := yes_or_no(values["radome"])) is not None:
        values["radome"] = answer
    if "type" in values:
        kind = values["type"] = type_named(values["type"]) or values["type"]
        clashes = sorted((unfit_for(kind) - {"radome"}) & values.keys())
        if kind in NO_APERTURE and "gain" not in values.keys() | defaults.keys() and "diameter" in defaults:
            clashes.append("diameter")
        if clashes and not layout["type"][0].is_named:
            del values["type"]
            row.doubt(
                "columns-disagree",
                f"the type is {quoted(kind)}, but the row gives the dimensions of a dish, so it is read as a dish.",
                f"Empty its {clashes[0]} and give its gain, or correct its type.",
            )
    kind = values.get("type") or type_named(str(defaults.get("type", ""))) or "dish"
    others = {key for key, kinds in ONLY_FOR.items() if kind not in kinds}
    for key in others & values.keys():
        if not layout[key][0].is_named:
            del values[key]
    if kind in NO_APERTURE and values.get("radome") is False:
        del values["radome"]
    return unfit_for(kind) | others


def _take_defaults(row: Row, defaults: dict[str, Any]) -> None:
    values = row.values
    own = set(values)
    for key, value in defaults.items():
        rivals = next((group for group in _ALTERNATIVES if key in group), {key}) & own
        completes = key not in own and (
            rivals | {key} <= {"azimuth", "elevation"}
            or rivals | {key} <= {"width", "height", "shape"}
            or rivals | {key} == {"arc", "min_elevation"}
        )
        if not rivals or completes:
            values[key] = value
        elif key not in own and key in ("power", "eirp", "erp"):
            row.warnings.append(f"its own {rivals.pop()} is used, not the {key} given for all rows.")
