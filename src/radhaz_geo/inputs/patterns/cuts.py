"""A pattern file's numbers as written, before it is known what they mean."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.values import quantities
from radhaz_geo.rf.envelope import Point

ANGLE = replace(quantities.ELEVATION, kind="an angle", low=-360, high=360)
_LEVEL = quantities.Quantity("a level", "", {"": float}, -400, 400, "-3.5")
# What a header can say that the numbers are. The first that matches counts.
_SCALES = (
    ("dBd", r"dbd|dipole"),
    ("dBi", r"dbi|isotrop"),
    ("down", r"down|below|atten|loss|suppress"),
    ("relative", r"(?:\brel|norm|peak).*db|db.*(?:\brel|norm|peak)|db[rc]\b"),
    ("", r"db"),
    ("field", r"field|volt|e ?/ ?e"),
    ("power", r"power"),
    ("linear", r"\blin|ratio|%|percent"),
    ("relative", r"\brel|norm"),
)


@dataclass
class Cut:
    """`scale` is what the file calls the numbers: a name from `_SCALES`, or "" for nothing."""

    scale: str = ""
    points: list[Point] = field(default_factory=list)
    is_cross_polar: bool = False
    is_vertical: bool = False


@dataclass
class Pattern:
    """`gain_dbi` and `tilt_deg` are those that the file states. `gaps` and `puzzles` become doubts."""

    cuts: list[Cut] = field(default_factory=list)
    gain_dbi: float | None = None
    tilt_deg: float = 0.0
    rows: int = 0
    used: int = 0
    left_out: Counter[str] = field(default_factory=Counter)
    gaps: list[str] = field(default_factory=list)
    puzzles: list[str] = field(default_factory=list)


def scale_named(text: str) -> str:
    text = text.lower().replace("_", " ")
    return next((scale for scale, words in _SCALES if re.search(words, text)), "")


def level(text: str) -> float:
    """Decibels if it can be, so that -3,512 has a decimal comma. A gain as a ratio runs to millions."""
    try:
        return _LEVEL(text)
    except InputError:
        return _LEVEL.within(-10_000, 1e9)(text)
