"""Colours, hatching and legend wording, shared by every output.

Each class differs in hatching or line as well as in colour, so that it reads in greyscale and for the colour-blind.
"""

from typing import NamedTuple

from radhaz_geo.rf.limits import OCCUPATIONAL, OCCUPATIONAL_X10, PUBLIC
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Fence


class Pen(NamedTuple):
    """Widths and dashes are in points on paper, and in pixels on screen."""

    stroke: str = "none"
    width: float = 0.0
    fill: str = "none"
    opacity: float = 1.0
    dash: str = ""
    hatch: str = ""


INK, MUTED, RED, BLUE, GREEN = "#1b1f24", "#5b6570", "#c4001a", "#0060a8", "#007a5a"
VERDICT_COLOURS = {
    "error": "#3d3d3d",
    "exceeds": RED,
    "unverified": "#7a3b9c",
    "controls-needed": "#9a5b00",
    "compliant": GREEN,
    "note": MUTED,
}
VERDICT_MARKS = {"error": "×", "exceeds": "!", "unverified": "?", "controls-needed": "C", "compliant": "✓"}
ZONES = {
    PUBLIC: Pen("#8a6d00", 0.7, "#ffe066", 0.6, hatch="hatch-public"),
    OCCUPATIONAL: Pen("#9c4400", 0.7, "#f58c28", 0.6, hatch="hatch-occupational"),
    OCCUPATIONAL_X10: Pen("#2a0a3a", 0.7, "#4b1666", 0.88),
}
AIRSPACE = {
    PUBLIC: Pen("#8a6d00", 0.8, "#ffe066", 0.14, "5 3"),
    OCCUPATIONAL: Pen("#9c4400", 0.8, "#f58c28", 0.10, "1.5 2"),
    OCCUPATIONAL_X10: Pen("#2a0a3a", 0.4),
}
VIOLATION = Pen(RED, 2.2, "#e8001f", 0.38)
NEEDS_CONTROL = Pen("#5e2800", 1.5)
UNVERIFIED = Pen("#7a3b9c", 1.4, "#b88fd0", 0.3, "4 2", "hatch-unverified")
DECIDING_HEIGHT = Pen("#7a3b9c", 1.6)
BUILDING = Pen("#59626b", 0.6, "#c9ced4", 0.75)
UNSURE_BUILDING = Pen("#59626b", 0.6, "#f2f3f5", 0.7, "2 1.5")
PLATFORM = Pen("#1f6f78", 1.0, "#a9dde2", 0.6)
UNSURE_PLATFORM = Pen("#1f6f78", 0.8, "#e4f5f7", 0.6, "2 1.5")
LATTICE = Pen("#3d4650", 1.0, "#8e99a4", 0.35, "1 1")
OTHER_SOURCE = Pen("#8c4a5e", 1.1, "#d9a3b3", 0.35, "3 1.5")
FENCE = Pen(INK, 1.5)
GATE = Pen("#7a3b9c", 3.5)
PROPOSED = Pen(BLUE, 1.6, dash="6 2.5")
BREACH = Pen(RED, 4.5)
SPARE = Pen("#9aa3ac", 3.0, dash="1.5 2.5")
CONTOUR = Pen("#a07850", 0.45)
AXIS = Pen(INK, 0.6, dash="8 2 1.5 2")
BARRED = Pen(GREEN, 0.9, "#7fd1b9", 0.16, "3 2")
GROUND = Pen("#5d4f3a", 0.9, "#e6dfd0")
HEAD_HEIGHT = Pen(GREEN, 0.7, dash="3 2")
SIGN_COLOURS = {PUBLIC: "#1565c0", OCCUPATIONAL: "#ffd600", OCCUPATIONAL_X10: "#ff7a00"}
# Dark where little may be built.
HEIGHT_RAMP = ("#08306b", "#08519c", "#2171b5", "#4292c6", "#6baed6", "#9ecae1", "#c6dbef", "#deebf7", "#f7fbff")

LEGEND = {
    "violation": "Public place above the limit",
    "control": "Above occupational: needs controls",
    "other-source": "Above a limit from other sources",
    "unverified": "Item to verify",
    "airspace-public": "Overhead: above public limit",
    "airspace-occupational": "Overhead: above occupational",
    "airspace-occupational-x10": "Overhead: above 10 × occupational",
    "barred": "No-transmit sector",
    "building": "Building",
    "unsure": "Height unknown or assumed",
    "platform": "Platform, bridge or stand",
    "unsure-platform": "Platform of unknown height",
    "lattice": "Open mast or ladder",
    "range": "Height to verify",
    "fence": "Existing fence",
    "gate": "Gap, assumed to be a locked gate",
    "proposed": "Proposed fence",
    "spare": "Fence that may be removed",
    "covered": "Above occupational: controlled",
    "terrain": "Terrain contours",
    "breach": "Breach of a fence",
    "axis": "Beam axis",
}
PENS = {
    "violation": VIOLATION,
    "control": NEEDS_CONTROL,
    "other-source": OTHER_SOURCE,
    "unverified": UNVERIFIED,
    **{f"airspace-{limit.name}": pen for limit, pen in AIRSPACE.items()},
    "barred": BARRED,
    "building": BUILDING,
    "unsure": UNSURE_BUILDING,
    "platform": PLATFORM,
    "unsure-platform": UNSURE_PLATFORM,
    "lattice": LATTICE,
    "range": UNVERIFIED,
    "fence": FENCE,
    "gate": GATE,
    "proposed": PROPOSED,
    "spare": SPARE,
    "covered": NEEDS_CONTROL,
    "terrain": CONTOUR,
    "breach": BREACH,
    "axis": AXIS,
}
LINES = ("fence", "gate", "proposed", "spare", "terrain", "breach", "axis")


def building_key(building: Building) -> str:
    """Its entry in `PENS` and `LEGEND`."""
    if building.is_lattice:
        return "lattice"
    if building.is_platform:
        return "unsure-platform" if building.lacks_height else "platform"
    return "unsure" if building.lacks_height else "building"


def fence_key(fence: Fence) -> str:
    return "proposed" if fence.is_proposed else "fence"


BUILDING_KEYS = ("building", "unsure", "platform", "unsure-platform", "lattice")

_HATCHES = {
    "hatch-public": '<path d="M-1 7L7-1M-1 1L1-1M5 7L7 5" stroke="#8a6d00" stroke-width=".45"/>',
    "hatch-occupational": '<path d="M-1 7L7-1M-1-1L7 7" stroke="#6e2f00" stroke-width=".6"/>',
    "hatch-unverified": '<circle cx="3" cy="3" r=".8" fill="#7a3b9c"/>',
}
HATCH_DEFS = "<defs>{}</defs>".format(
    "".join(
        f'<pattern id="{name}" width="6" height="6" patternUnits="userSpaceOnUse">{marks}</pattern>'
        for name, marks in _HATCHES.items()
    )
)
