"""Shared by the tests of the fence review."""

import json

from kit import box, mapped

FENCE = {"name": "Compound", "offsets": box(-4, -4, 4, 4)}


TOWER = {"name": "Tower", "offsets": box(-10, 50, 10, 60), "height": 30}


NO_ANGLES = {"azimuth": None, "elevation": None}


SITES = {
    "fixed": ([{}], [], [FENCE]),
    "tower": ([{"line_loss": 1, "carriers": 2}], [TOWER], [FENCE]),
    "lip": ([{"mount_height": None, "rim_height": 1.6}], [], [FENCE]),
    "arc": ([NO_ANGLES | {"arc": ["170W", "60W"]}], [], [FENCE]),
    "gateway": ([{"azimuth": [0, 360], "elevation": [10, 90]}], [TOWER], [FENCE]),
}


def review(path, *flags):
    out = mapped(path, *flags, command="fence")
    return out, json.loads((out / "fence.json").read_text())
