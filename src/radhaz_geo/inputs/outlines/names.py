"""The names of a file's features."""

import re
from pathlib import Path
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.sitefile.schema import ShapeTable
from radhaz_geo.inputs.vector.features import Features, field_named

_NAME_FIELDS = ("name", "building_name", "bldg_name", "names", "address", "title")
_FETCHED_NAME = re.compile(r"(Building|Bridge) [0-9A-F]{6}")


def _label(value: Any) -> str:
    value = value.get("primary") if isinstance(value, dict) else value
    if value is None or value != value:
        return ""
    return phrases.printable(str(int(value) if isinstance(value, float) and value.is_integer() else value)).strip()[
        :200
    ]


def names_of(features: Features, table: ShapeTable, path: Path, made_up: set[str]) -> list[str]:
    """Those that neither the file nor the table gives are also put in `made_up`."""
    known = {field for row in features.properties for field in row}
    fields = [field for usual in _NAME_FIELDS for field in sorted(known) if field.lower() == usual]
    if table.name_field and features.properties:
        fields = [field_named(table.name_field, features.properties, "name_field")]
    stem = table.name or ("OSM" if features.is_osm else phrases.printable(path.name.partition(".")[0]))
    names: list[str] = []
    is_alone = len(features.shapes) - sum(bool(detail.unread) for detail in features.details.values()) == 1
    is_alone &= not (features.is_osm and features.left_out.total())
    for row, number in zip(features.properties, features.numbers or range(1, len(features.shapes) + 1), strict=True):
        name = next(filter(None, (_label(row.get(field)) for field in fields)), "") if fields else ""
        if not name and "addr:street" in row:
            name = _label(f"{row.get('addr:housenumber', '')} {row['addr:street']}")
        names.append(name or (stem if is_alone and not features.detail(len(names)).unread else f"{stem} {number}"))
        if (not name and names[-1] != table.name) or (features.stamp and _FETCHED_NAME.fullmatch(name)):
            made_up.add(names[-1])
    return names
