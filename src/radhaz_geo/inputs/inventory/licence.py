"""What a licence gives in its own way: two diameters, total EIRP, gains at frequencies, and rows that only receive."""

import math
import re
from contextlib import suppress

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import figure
from radhaz_geo.inputs.inventory.cells import cell
from radhaz_geo.inputs.inventory.columns import Layout
from radhaz_geo.inputs.inventory.row import Row
from radhaz_geo.inputs.values import quantities

_SAME_SIZE = 1.15


def only_receives(line: list[str], layout: Layout) -> bool:
    """Return whether a row is marked as one that only receives. A row that gives a power is not believed."""
    modes = [cell(line, column) for column in layout.get("trans_mode", ())]
    powers = [cell(line, column) for key in ("eirp", "total_eirp", "erp", "power") for column in layout.get(key, ())]
    is_marked = any(re.fullmatch(r"(?i)r|rx|r/?o|receive(?:[ -]only)?", mode) for mode in modes)
    return is_marked and not any(re.search("[1-9]", power) for power in powers)


def settle_size(row: Row, layout: Layout) -> None:
    """Two different diameters make an ellipse, with the major one level. Equal ones, or zeros, mean round."""
    values, sizes_m = row.values, []
    for key in ("diameter_minor", "diameter_major"):
        parts = values.pop(key).split("/") if key in values else []
        try:
            sizes_m += [
                quantities.LENGTH(f"{part} {layout[key][0].unit}" if part.strip()[-1:].isdigit() else part)
                for part in parts
            ]
        except InputError as error:
            row.faults.append(f"{key}: {error}")
    sizes_m = sorted(size_m for size_m in sizes_m if size_m > 0)
    if not sizes_m or "width" in values:
        return
    minor_m, major_m, plain_m = sizes_m[0], sizes_m[-1], 0.0
    try:
        plain_m = quantities.LENGTH(values.get("diameter", 0))
    except InputError:
        return  # the row's own fault says why
    if plain_m and not minor_m / _SAME_SIZE <= plain_m <= major_m * _SAME_SIZE:
        row.doubt(
            "columns-disagree",
            f"the diameter of {figure(plain_m)} m is used, but the minor and major diameters are {figure(minor_m)} and "
            f"{figure(major_m)} m.",
            'Correct one of them, or write diameter_minor = "" and diameter_major = "" under columns.',
        )
    elif minor_m < major_m:
        values.pop("diameter", None)
        values |= {"width": major_m, "height": minor_m, "shape": "ellipse"}
    elif not plain_m:
        values["diameter"] = major_m


def settle_eirp(row: Row) -> None:
    """Alone, the key `eirp` is one carrier's. Beside a power it is held against that of all carriers."""
    values = row.values
    if "total_eirp" not in values:
        return
    try:
        total_w = quantities.EIRP(values.pop("total_eirp"))
    except InputError as error:
        row.faults.append(f"total_eirp: {error}")
        return
    if total_w == 1:
        return  # 0 dBW is a licence's way of leaving it out
    # Any other fault is reported under its own key.
    with suppress(InputError):
        carriers = quantities.COUNT(values.get("carriers", 1))
        each_w = quantities.EIRP(values["eirp"]) if "eirp" in values else 0
        each_w = quantities.EIRP(values.pop("erp")) * 1.64 if "erp" in values else each_w
        total_w = max(total_w, each_w * carriers)
        values["eirp"] = f"{10 * math.log10(total_w if 'power' in values else total_w / carriers):.6f} dBW"


def settle_gain(row: Row) -> None:
    """With no band, the highest frequency that a gain is stated at gives it."""
    values = row.values
    with suppress(InputError):
        if "frequency" not in values and (stated := quantities.gains_at(values.get("gain", ""))):
            values["frequency"] = f"{max(hz for _, hz in stated) / 1e6:.9g} MHz"
            row.warnings.append(f"it has no frequency, so that of its gain is used: {values['frequency']}.")
