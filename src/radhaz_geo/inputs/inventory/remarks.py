"""Says how an inventory's columns were read, and doubts those that could hide exposure."""

import re
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.files.sheets import Rows
from radhaz_geo.inputs.inventory.body import Body
from radhaz_geo.inputs.inventory.cells import MEASURES, cell, is_bare, is_unit_of, values_of
from radhaz_geo.inputs.inventory.columns import Column, Layout
from radhaz_geo.inputs.inventory.positions import packed_example
from radhaz_geo.inputs.inventory.row import Row
from radhaz_geo.inputs.inventory.unread import doubt_of_unread
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.values.quantities import unit_key
from radhaz_geo.site.remarks import Doubt

_OTHER_UNITS = re.compile(r"(?i)\b(?:in|units?:?) (feet|ft|inches|cm|mm|dbw|dbm|kw|kilowatts|watts|dbd)\b")


def _columns(layout: Layout) -> list[Column]:
    return sorted((column for group in layout.values() for column in group), key=lambda column: column.index)


def _unit_words(column: Column, headers: list[str], lines: Rows) -> str:
    if column.key in ("latitude", "longitude"):
        return packed_example(column, lines)
    if column.unit_index is not None:
        return f", in the unit of column {quoted(headers[column.unit_index] or column.unit_index + 1)}"
    if column.unit or column.key not in MEASURES or MEASURES[column.key][1] == "degrees":
        return f", in {column.unit}" if column.unit else ""
    bare = [is_bare(text.replace("/", " ")) for text in values_of(column.index, lines)]
    if not any(bare):
        return ", in the unit that each cell shows" if bare else ""
    return f", ASSUMED to be in {MEASURES[column.key][1]}" + (" where a cell shows no unit" if not all(bare) else "")


def describe(
    file: str, headers: list[str], layout: Layout, body: Body, defaults: dict[str, Any], journal: Journal
) -> None:
    lines, formatting = list(body.lines.values()), body.sheet.formatting
    for column in _columns(layout):
        role = f" ({column.role})" if column.role not in ("", "vague", "both") else ""
        key = "diameter_minor and diameter_major" if column.role == "both" else column.key
        name = f"{'hidden ' if column.index in formatting.hidden_columns else ''}column {quoted(column.header)}"
        journal.read_as(file, f"{name} is read as {key}{role}{_unit_words(column, headers, lines)}.", "columns")
        if column.key == "overall_height":
            journal.state(
                "The list of antennas gives overall heights. Each centerline is taken to be half the antenna's size "
                "lower."
            )
            journal.warn(
                file,
                f"column {quoted(column.header)} is an overall height, so the centerline is taken half a "
                "diameter below it. Give mount_height if you know it.",
            )
    if unused := [quoted(headers[index]) for index in _unused(headers, layout) if headers[index]]:
        journal.read_as(file, f"columns not used: {phrases.listing(unused, 40)}.", "columns")
    for how, indices in (
        ("hidden", sorted(formatting.hidden_rows & body.lines.keys())),
        ("struck out", body.struck_rows),
    ):
        if indices:
            numbers = phrases.listing([str(at + 1) for at in indices], 20)
            journal.warn(file, f"{how}, but still counted: row {numbers}. Delete the antennas that are gone.")
    if defaults:
        given = ", ".join(f"{key} = {phrases.printable(str(value))}" for key, value in defaults.items())
        journal.read_as(file, f"rows that lack them take {given}.", "columns")


def _unused(headers: list[str], layout: Layout) -> list[int]:
    used = {index for column in _columns(layout) for index in (column.index, column.unit_index)}
    return [index for index in range(len(headers)) if index not in used]


def doubt_columns(
    file: str,
    headers: list[str],
    layout: Layout,
    body: Body,
    named: set[str],
    defaulted: list[str],
    journal: Journal,
) -> None:
    """`named` has the keys under `columns`, and `defaulted` those for which some row took a default."""
    lines = list(body.lines.values())
    for column in (column for column in _columns(layout) if not column.is_named):
        name = quoted(column.header)
        if column.role == "vague":
            text = (
                f"column {name} is read as the centerline height. If it is the overall height, the zones are too small."
            )
            advice = f"Under columns, write mount_height = {name} or overall_height = {name}."
            journal.doubt(Doubt("column-unclear", file, text, advice, column.header))
        elif (
            column.key == "elevation" and not column.unit and not re.search("(?i)angle|point|look|^el$", column.header)
        ):
            text = f"column {name} is read as the elevation angle, not as the elevation of the ground."
            if _is_surely_angle(column, headers, layout, lines):
                journal.warn(file, text)
            else:
                remedy = f'Under columns, write elevation = {name}, or elevation = "" and give the angle.'
                journal.doubt(Doubt("column-unclear", file, text, remedy, column.header))
    for index in _unused(headers, layout):
        header, values = headers[index] or f"column {index + 1}", values_of(index, lines)
        if doubt := doubt_of_unread(file, header, values, layout, named, defaulted):
            journal.doubt(doubt)


def _is_surely_angle(column: Column, headers: list[str], layout: Layout, lines: Rows) -> bool:
    """Straight after the azimuth, shown in degrees, or beside another column for the ground."""
    has_ground = any(re.search(r"(?i)(?:site|ground) elev|amsl|altitude", header) for header in headers)
    in_degrees = all(re.search("°|deg", text) for text in values_of(column.index, lines))
    return has_ground or in_degrees or any(other.index == column.index - 1 for other in layout.get("azimuth", ()))


def doubt_units(file: str, layout: Layout, body: Body, rows: dict[int, Row], notes: Rows, journal: Journal) -> None:
    """A bare number is in doubt where the cells around it, or the list's own notes, have another unit."""
    noted = [unit for line in notes for unit in _OTHER_UNITS.findall(" ".join(line))]
    for column in (column for column in _columns(layout) if column.key in MEASURES and not column.unit):
        assumed = MEASURES[column.key][1]
        texts = {at: text for at, line in body.lines.items() if (text := cell(line, column))}
        bare = [at for at, text in texts.items() if is_bare(text)]

        def differing(units: list[str], key: str = column.key) -> list[str]:
            table = MEASURES[key][0].units
            return [unit for unit in units if is_unit_of(key, unit) and table[unit_key(unit)](7) != table[""](7)]

        if not bare or column.key == "frequency":  # a frequency's size tells its unit
            continue
        start, remedy = f"column {quoted(column.header)}", "Write the unit in the header, or in every cell."
        if others := differing(sorted({re.sub(r"^[-+\d.,\s]*", "", text) for text in texts.values()})):
            for at in bare:
                rows[at].doubt(
                    "unit-unclear",
                    f"{start} has no unit here, so {assumed} is assumed, but other rows are in {others[0]}.",
                    remedy,
                )
        elif others := differing(noted):
            text = f"{start} is assumed to be in {assumed}, but a note in the list mentions {others[0]}."
            journal.doubt(Doubt("unit-unclear", file, text, remedy, column.header))
    if body.sheet.formatting.unread:
        text = "the number formats and merged cells cannot be read, and they may hold units or values."
        journal.doubt(Doubt("unit-unclear", file, text, "Save the list as .xlsx."))
