"""What a file says of an outline: that it is a fence, that it is yet to be built, or that it keeps nobody out."""

import re
from collections.abc import Iterable

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.heights.columns import Columns
from radhaz_geo.inputs.heights.names import classify
from radhaz_geo.inputs.vector.features import Features, Properties
from radhaz_geo.inputs.vector.osm import tags

# Just under 4 ft. Anyone steps over less.
_LOWEST_M = 1.2
# Each is sought in names, layers and other texts. The single letters are statuses in the US National CAD Standard.
_FENCE = re.compile(r"fenc|fnc|\bwall|enclos|compound|barrier|chain ?link")
_PROPOSED = re.compile(
    r"\b(propos\w*|prop|plann?ed|future|futr|neww|to be built|new (fenc|wall)\w*)\b|fenc\w* (new|n|f)$"
)
_GONE = re.compile(
    r"\b(remov\w*|demo|demoli\w*|tbr|razed|former|old|abandon\w*|disused|ruin\w*|unfenced|(no|not an?) fence)\b"
    r"|fenc\w* d$"
)
# These name something else than the outline's own state.
_NOT_ITS_STATE = re.compile(r"(?i)description|source|operator|owner|addr|note|wiki|website")


def _texts(row: Properties) -> list[str]:
    """In plain words. A field that says yes, as in `disused=yes`, stands for its own name."""
    texts = [
        key if value == "yes" else value
        for key, value in row.items()
        if isinstance(value, str) and not _NOT_ITS_STATE.match(key)
    ]
    return [" ".join(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))).lower() for text in texts]


def described(features: Features, index: int) -> Properties:
    return features.properties[index] | {"folders": features.detail(index).folders}


def says_fence(row: Properties) -> bool:
    return tags.is_barrier(row) or any(map(_FENCE.search, _texts(row)))


def says_proposed(rows: Iterable[Properties]) -> bool:
    return any(_PROPOSED.search(text) for row in rows for text in _texts(row))


def weakness(features: Features, index: int) -> str:
    """Why it may not keep anyone out, as in "is hidden", or "" if nothing says so."""
    row, detail = described(features, index), features.detail(index)
    if detail.is_hidden:
        return "is hidden, or on a layer that is off or frozen"
    if gone := next(filter(None, map(_GONE.search, _texts(row))), None):
        return f"is marked {phrases.quoted(gone[0])}"
    if tags.is_open_to_all(row):
        return "is marked as open to anyone"
    height_m = _height_m(row) or (detail.rise and (detail.rise.top - detail.rise.bottom) * features.z_unit_m)
    return f"is only {phrases.length(height_m)} high" if height_m and height_m < _LOWEST_M else ""


def _height_m(row: Properties) -> float:
    """0 where no field gives one."""
    columns = Columns([row])
    fields = [field for field in map(classify, columns.names) if field.role in ("top", "vague")]
    return max((float(columns.heights_m(field.name, field.unit_m or 1.0)[0]) for field in fields), default=0.0)
