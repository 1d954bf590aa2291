"""What a file says of where its heights came from: a measurement, or a model."""

import json
from typing import Any

import numpy as np

from radhaz_geo.basics.arrays import Bools
from radhaz_geo.inputs.heights.columns import Columns

# The fields of a fetched file.
OVERTURE_FIELD, USA_STRUCTURES_FIELD, ORIGIN_FIELD = "height_agl_m", "structure_height_agl_m", "height_source"
_MODELLERS = ("microsoft", "google")


def is_usa_structures(name: str, columns: Columns) -> bool:
    """In a fetched file, or in one that was downloaded by hand."""
    return name == USA_STRUCTURES_FIELD or (name.lower() == "height" and bool(columns.spelled("build_id")))


def overture_origin(sources: Any) -> str:
    """The names of whoever gave the height, from Overture's `sources`. It is empty if they don't say."""
    if isinstance(sources, str):
        try:
            sources = json.loads(sources)
        except (ValueError, RecursionError):
            return ""  # cut short, as in a Shapefile
    entries = [own for own in sources if isinstance(own, dict)] if isinstance(sources, list | np.ndarray) else []
    # The height has an entry of its own only where its origin differs from that of the whole feature.
    of_height = [own for own in entries if own.get("property") in ("/properties/height", "properties/height")]
    of_whole = [own for own in entries if not own.get("property")]
    names = (own.get(key) for own in of_height or of_whole for key in ("dataset", "provider"))
    return ", ".join(dict.fromkeys(name for name in names if isinstance(name, str) and name))


def is_measured(origin: str) -> bool:
    return bool(origin) and not any(name in origin.lower() for name in _MODELLERS)


def estimates(columns: Columns) -> Bools:
    """The outlines whose height the file puts down to a model, or that are Overture's and of unknown origin."""
    flags = [name for name in columns.spelled("height_est") if columns.is_flag(name)]  # as a Shapefile cuts it short
    is_estimate = columns.flag("height_estimated", *map(str.lower, flags))
    if columns.spelled("height"):
        for name in columns.spelled("confidence"):
            is_estimate |= np.array([value is not None and value == value for value in columns.values(name)], bool)
    if "height_estimated" not in columns.declared and _is_overture(columns):
        fields = columns.spelled("sources") or ["sources"]
        is_estimate |= np.array([not is_measured(overture_origin(own)) for own in columns.values(fields[0])], bool)
    if USA_STRUCTURES_FIELD in columns.declared and ORIGIN_FIELD not in columns.declared:
        # Version 0.2.0 cleared the flag where USA Structures was as tall, which lost the origin.
        is_estimate |= columns.heights_m(USA_STRUCTURES_FIELD, 1.0) >= columns.heights_m(OVERTURE_FIELD, 1.0)
    return is_estimate


def _is_overture(columns: Columns) -> bool:
    if columns.spelled("has_parts"):
        return True
    texts = (str(value) for name in columns.spelled("sources") for value in columns.values(name))
    return any(word in text for text in texts for word in ("property", "dataset", "provider"))
