"""The zone engine against a plain numpy grid, for one dish on flat ground."""

import json
import time
from pathlib import Path

import numpy as np
from scenes import SITE, dish

from radhaz_geo import load_site
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey, find_zones

STEP_M = 0.05
PART_CELLS = 250_000


def compare() -> None:
    """The grid has a point every 5 cm over the square that the beam can reach, at 5 heights. A part is timed."""
    Path("grid.toml").write_text(SITE + dish("ES-1", 2.4, 100, "azimuth = 200\nelevation = 20"))
    site = load_site("grid.toml")
    start = time.perf_counter()
    find_zones(Survey(site), Places(site).reached(site.field, 1.0))
    engine_s = time.perf_counter() - start

    side = int(2 * site.field.reach_m(1.0) / STEP_M)
    x_m, start = (np.arange(side) - side / 2) * STEP_M, time.perf_counter()
    rows = PART_CELLS // side
    for y_m in x_m[side // 2 :][:rows]:
        for z_m in np.linspace(0, site.body_height_m, 5):
            site.field.values(np.zeros(side, int), np.column_stack([x_m, np.full(side, y_m), np.full(side, z_m)]))
    print(json.dumps({"engine_s": engine_s, "grid_s": (time.perf_counter() - start) * side / rows}))
