"""Building heights from a file's fields."""

import math
import re
from typing import Any, Literal

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.geodata.structures.outlines import Outlines, field_named
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.inputs.values.numerals import NUMBER, readings, tidy
from radhaz_geo.inputs.values.quantities import LENGTH, length_unit_m

# On the tall side, since a building drawn too low can duck under a beam.
STOREY_M = 4.0
_TALLEST_M = 1000.0
# OpenStreetMap, Overture and Microsoft all define these as metres.
_METRE_FIELDS = ("height", "building:height", "est_height")
_STOREY_FIELDS = ("building:levels", "num_floors", "levels", "floors", "numfloors", "stories", "storeys", "num_story")
_HEIGHT_LIKE = re.compile(r"height|hgt|hoehe|hauteur|(^|_)ht($|_)", re.IGNORECASE)
_NOT_THE_TOP = re.compile(r"min|base|ground|source|^roof[:_]height$|amsl|msl", re.IGNORECASE)
_UNIT_IN_NAME = re.compile(r"(?:[ _(\[]|height|hgt)(m|meters|metres|ft|feet)[)\]]?$", re.IGNORECASE)

Height = tuple[float | None, Literal["stated", "storeys", "default", "unknown"]]


def read_heights(table: BuildingTable, outlines: Outlines, journal: Journal) -> list[Height]:
    """A height for each outline. Null, 0 and negative values mean unknown."""
    if table.height:
        return [(table.height, "stated")] * len(outlines.areas)
    file = table.file or table.place
    filled = dict.fromkeys(field for row in outlines.properties for field, value in row.items() if value is not None)
    fields = _height_fields(table, outlines, list(filled), journal) if outlines.areas and table.file else {}
    storey_fields = [field for field in filled if field.lower() in _STOREY_FIELDS]
    heights: list[Height] = []
    unreadable = []
    for name, row in zip(outlines.names, outlines.properties, strict=True):
        stated_m = storeys = 0.0
        for field, unit_m in fields.items():
            try:
                stated_m = max(stated_m, _length_m(row.get(field), unit_m))
            except _NoUnit:
                raise InputError(
                    f'{file}: the unit of field {quoted(field)} is not stated. Add height_unit = "m" or "ft". '
                    f"For example, {quoted(name)} has "
                    f"{quoted(row[field] if isinstance(row[field], str) else f'{row[field]:g}')}."
                ) from None
            except InputError:
                unreadable.append(f"{quoted(name)} ({quoted(row[field])})")
        if stated_m > _TALLEST_M:
            raise InputError(
                f"{file}: {quoted(name)} would be {phrases.length(stated_m)} tall. Check height_field and height_unit."
            )
        if not stated_m:
            storeys = max((_storeys(row.get(field)) for field in storey_fields), default=0)
        if stated_m:
            heights.append((stated_m, "stated"))
        elif storeys:
            heights.append(((storeys + _storeys(row.get("roof:levels"))) * STOREY_M, "storeys"))
        else:
            heights.append((table.default_height, "default" if table.default_height else "unknown"))
    if unreadable:
        journal.warn(file, f"heights that can't be read count as unknown: {phrases.listing(unreadable, 4)}.")
    sources = [source for _, source in heights]
    if number := sources.count("storeys"):
        journal.read_as(file, f"for {phrases.count(number, 'building')} the height is storeys × {STOREY_M:g} m.")
    if number := sources.count("default"):
        height = phrases.length(table.default_height or 0)
        journal.read_as(file, f"default_height, {height}, is assumed for {phrases.count(number, 'building')}.")
    if number := sources.count("unknown"):
        journal.read_as(file, f"the height of {phrases.count(number, 'building')} is unknown.")
    return heights


class _NoUnit(Exception):
    pass


def _height_fields(
    table: BuildingTable, outlines: Outlines, filled: list[str], journal: Journal
) -> dict[str, float | None]:
    """The fields to read, each with the unit of its bare numbers if that is settled."""

    def fixed_unit_m(field: str) -> float | None:
        if in_name := _UNIT_IN_NAME.search(field):
            return length_unit_m(in_name[1])
        return 1.0 if field in _METRE_FIELDS else None

    if table.height_field:
        chosen = [field_named(table.height_field, outlines.properties, f"{table.file}: height_field")]
    else:
        alike = [] if outlines.is_osm else [f for f in filled if _HEIGHT_LIKE.search(f) and not _NOT_THE_TOP.search(f)]
        chosen = [field for field in filled if field.lower() in _METRE_FIELDS] or list(filter(fixed_unit_m, alike))
        if not chosen and alike:
            raise InputError(
                f"{table.file}: {phrases.listing([quoted(field) for field in alike], last='or')} may hold the heights. "
                f'Say which and in what unit, such as height_field = {quoted(alike[-1])} and height_unit = "ft" or "m".'
            )
    units_m = {field: table.height_unit or fixed_unit_m(field) for field in chosen}
    for field, unit_m in units_m.items():
        if (
            table.height_unit
            and _UNIT_IN_NAME.search(field)
            and not math.isclose(fixed_unit_m(field) or 0, table.height_unit, rel_tol=1e-3)
        ):
            journal.warn(table.file or "", f"height_unit is used, but the name {quoted(field)} says otherwise.")
        unit = {1.0: "metres", phrases.FOOT_M: "feet", None: "the units written"}.get(
            unit_m
        ) or f"units of {unit_m:g} m"
        journal.read_as(table.file or "", f"heights come from field {quoted(field)}, in {unit}.")
    return units_m


def _length_m(value: Any, unit_m: float | None) -> float:
    """0 for unknown. Of several values, as in `237;16`, the tallest."""
    if (
        value is None
        or value != value
        or (isinstance(value, str) and value.strip().lower() in ("", "null", "nan", "n/a"))
    ):
        return 0.0
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e30:
        if value > 0 and unit_m is None:
            raise _NoUnit
        return max(value * (unit_m or 0), 0.0)
    tallest_m = 0.0
    for text in tidy(value).split(";"):
        numbers = readings(text.strip()) if re.fullmatch(NUMBER, text.strip()) else None
        lengths_m = [_length_m(number, unit_m) for number in numbers] if numbers else [LENGTH(text)]
        tallest_m = max(tallest_m, next((m for m in lengths_m if m <= _TALLEST_M), lengths_m[0]))
    return tallest_m


def _storeys(value: Any) -> float:
    numbers = re.findall(r"(?<![0-9.,])-?[0-9]{1,3}(?:[.,][0-9]+)?(?![0-9])", re.sub(r"(?<=[0-9])-", " ", str(value)))
    return max([0.0, *(count for count in (float(n.replace(",", ".")) for n in numbers) if count <= 250)])
