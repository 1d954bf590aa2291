"""Decides which column of an inventory gives which key."""

import difflib
import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from radhaz_geo.basics.errors import Faults, InputError
from radhaz_geo.basics.phrases import listing, quoted
from radhaz_geo.inputs.files.sheets import Rows
from radhaz_geo.inputs.inventory import value_checks
from radhaz_geo.inputs.inventory.cells import values_of
from radhaz_geo.inputs.inventory.columns import (
    COORDINATE_PARTS,
    Column,
    Layout,
    header_unit,
    known_keys,
    recognise,
)
from radhaz_geo.inputs.inventory.header import same_header
from radhaz_geo.inputs.sitefile.key_values import key_of, unknown_key


def lay_out(headers: list[str], body: Rows, explicit: Layout, defaults: dict[str, Any]) -> Layout:
    """`explicit` is what the user chose. `body` has the antennas' rows and may have notes."""
    taken = {column.index for columns in explicit.values() for column in columns}
    found: Layout = defaultdict(list)
    columns = [column for index, header in enumerate(headers) if (column := recognise(index, header))]
    columns = value_checks.by_values([column for column in columns if column.index not in taken], body)
    columns = [column for column in columns if column.key not in explicit]
    for column in value_checks.fitted(columns, body, explicit, defaults):
        found[column.key].append(column)
    if "width" in found and "height" not in found:
        # Beside a width, a plain "Height" is the aperture's.
        plain = [c for c in found["mount_height"] if c.role == "vague" and not re.search("(?i)agl|above", c.header)]
        found["height"] = [replace(column, key="height", role="") for column in plain]
        found["mount_height"] = [column for column in found["mount_height"] if column not in plain]
    # A height that says what it measures beats one that doesn't.
    exact = {"mount_height", "rim_height"} & (set(defaults) | {key for key, columns in explicit.items() if columns})
    if exact or found["rim_height"] or any(not column.role for column in found["mount_height"]):
        found["overall_height"] = []
    if exact or found["rim_height"] or found["overall_height"] or explicit.get("overall_height"):
        found["mount_height"] = [column for column in found["mount_height"] if not column.role]
    layout = {key: _rivals_settled(key, columns, body) for key, columns in found.items() if columns}
    if "elevation" in layout and _is_ground_elevation(layout, explicit, defaults, body):
        del layout["elevation"]
    return value_checks.with_unit_columns(
        {key: group for key, group in (layout | explicit).items() if group}, headers, body
    )


def _is_ground_elevation(layout: Layout, explicit: Layout, defaults: dict[str, Any], body: Rows) -> bool:
    """A plain "Elevation" is an angle only beside an azimuth. Beside a satellite it is taken for the ground's."""
    column = layout["elevation"][0]
    if column.unit or re.search("(?i)angle|point|look|^el$", column.header):
        return False
    if not ("azimuth" in layout or explicit.get("azimuth")):
        if "azimuth" not in defaults or "elevation" in defaults:
            return True
    else:
        numbers = [
            float(m[0].replace(",", ""))
            for v in values_of(column.index, body)
            if (m := re.match(r"\d(?:\d|,\d{3}\b)*", v))
        ]
        if sum(number > 90 for number in numbers) <= len(numbers) / 3:
            return False
    raise InputError(
        f"column {quoted(column.header)} could be the pointing elevation or the ground's. Under columns, write "
        f'elevation = {quoted(column.header)} to use it as the angle, or elevation = "" to leave it out.'
    )


def _rivals_settled(key: str, columns: list[Column], body: Rows) -> list[Column]:
    if key in ("latitude", "longitude"):
        roles = [column.role for column in columns]
        if "minutes" not in roles:
            # Without minutes, "Latitude (deg)" is the whole latitude.
            columns = [replace(column, role="") if column.role == "degrees" else column for column in columns]
        elif "degrees" not in roles and roles.count("") == 1:
            columns = [replace(column, role=column.role or "degrees") for column in columns]
        return columns
    if key == "frequency" and any(column.role for column in columns):
        return [column for column in columns if column.role] if len({c.role for c in columns} - {""}) == 2 else columns
    if key == "name":
        # "Name" may be the licensee's, so take the column that tells the rows apart best.
        return [max(columns, key=lambda column: (len(set(values_of(column.index, body))), -column.rank))]
    best = [column for column in columns if column.rank == min(column.rank for column in columns)]
    transmit = [column for column in best if re.search(r"(?i)\btx\b|transmit|uplink", column.header)]
    best = transmit if len(transmit) == 1 else best
    if len(best) > 1 and key not in ("site", "operator", "model"):
        raise InputError(
            f"columns {listing([quoted(column.header) for column in best])} could each be the {key}. "
            f"Choose one under columns, such as {key} = {quoted(best[0].header)}."
        )
    return best[:1]


def chosen_columns(headers: list[str], chosen: dict[str, Any]) -> Layout:
    """`chosen` is the user's `columns`: for a key, its header, several headers, or "" for none."""
    faults = Faults()
    layout: Layout = {}
    for written, names in chosen.items():
        key = key_of(written)
        if key not in known_keys() and key_of(str(names)) in known_keys():
            key, names = key_of(str(names)), written  # written the other way round
        if key not in known_keys():
            faults.add("columns", unknown_key(written, known_keys()))
            continue
        names = [str(name) for name in (names if isinstance(names, list) else [names]) if name]
        is_coordinate = key in ("latitude", "longitude")
        if len(names) > (4 if is_coordinate else 2 if key == "frequency" else 1):
            faults.add("columns", f"{key} can't come from {len(names)} columns. Name one.")
            continue
        layout[key] = []
        for order, name in enumerate(names):
            index = next((i for i, header in enumerate(headers) if same_header(header, name)), None)
            if index is None:
                nearest = difflib.get_close_matches(name, headers, 1, 0)[0]
                faults.add("columns", f"there is no column {quoted(name)}. The nearest is {quoted(nearest)}.")
            elif is_coordinate:
                usual = recognise(index, headers[index])
                role = COORDINATE_PARTS[order] if len(names) > 1 else ""
                base = usual if usual and usual.key == key else Column(index, headers[index], key)
                layout[key].append(replace(base, role=role, is_named=True))
            else:
                layout[key].append(Column(index, headers[index], key, "", header_unit(headers[index]), is_named=True))
    faults.check()
    return layout
