"""What is unsure about the heights of one table, and its wording as doubts."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.site.remarks import UNKNOWN_CLEARANCE_M, Doubt

Code = Literal["estimated-height", "uncertain-height", "conflicting-height", "height-above-sea", "missing-parts"]
_TITLES: dict[Code, str] = {
    "estimated-height": "Beam passes close over an estimated height",
    "uncertain-height": "Building's height may not be its top",
    "conflicting-height": "Building has two heights that disagree",
    "height-above-sea": "Building's height may be above sea level",
    "missing-parts": "Building's parts are missing from the files",
}
# How far over its height a doubt reaches: where the top is estimated, where it is one of two, and where it is unknown.
ESTIMATE_MARGIN_M = 10.0
PERSON_MARGIN_M = 3.0
UNKNOWN_MARGIN_M = UNKNOWN_CLEARANCE_M


class Query(NamedTuple):
    """One doubt of all the outlines in `about`. `remedy` is what would settle it, besides typing the building in."""

    code: Code
    about: Bools
    up_to_m: Floats
    cause: str
    remedy: str = ""


@lru_cache(maxsize=4096)
def _taken_as(decimetres: int) -> str:
    return f"is taken as {phrases.length(decimetres / 10)} tall" if decimetres else "has no height"


def as_doubts(
    query: Query, place: str, names: Sequence[str], areas: Sequence[Geometry | None], heights_m: Floats
) -> Iterator[Doubt]:
    """An outline whose area is None has been settled."""
    typing = "ype the building in over its outline, with its height."
    ending = f", but {query.cause}. " + (f"{query.remedy}, or t{typing}" if query.remedy else f"T{typing}")
    at, title = np.flatnonzero(query.about), _TITLES[query.code]
    decimetres = np.rint(heights_m[at] * 10).astype(int)
    for index, height, up_to_m in zip(at.tolist(), decimetres.tolist(), query.up_to_m[at].tolist(), strict=True):
        if areas[index] is not None:
            text = f"{phrases.quoted(names[index])} {_taken_as(height)}{ending}"
            yield Doubt(query.code, title, place, text, areas[index], up_to_m, (), names[index])
