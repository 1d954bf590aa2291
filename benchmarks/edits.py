"""What an editor waits for: the assessment, the airspace and the side views of a site that is already in memory."""

import json
import statistics
import time
from dataclasses import replace
from pathlib import Path

from scenes import FENCE, SITE, city, dish

from radhaz_geo import load_site
from radhaz_geo.cli.startup import start_lean
from radhaz_geo.review.verdict.assessment import assess_site
from radhaz_geo.site.model import Antenna, Site

STEPS = 9


def _seconds(site: Site, antenna: Antenna) -> float:
    start = time.perf_counter()
    assessment = assess_site(replace(site, antennas=(antenna,)))
    assert assessment.airspace and assessment.side_views
    return time.perf_counter() - start


def time_edits() -> None:
    """The beam strikes several buildings. No step repeats another."""
    start_lean()
    buildings = f'[[building]]\nfile = "{city(Path("around.gpkg"), 13_000, 85).name}"\n'
    Path("edit.toml").write_text(SITE + dish("ES-1", 3.8, 400, "azimuth = 200\nelevation = 10") + FENCE + buildings)
    site = load_site("edit.toml")
    [antenna] = site.antennas
    radios = [replace(antenna.transmitter.radio, power_w=400 - step) for step in range(STEPS)]
    changes = {
        "a change of power": [replace(antenna, transmitter=replace(antenna.transmitter, radio=r)) for r in radios],
        "a move": [replace(antenna, east_m=step / 4) for step in range(STEPS)],
    }
    print(json.dumps({name: statistics.median(_seconds(site, a) for a in steps) for name, steps in changes.items()}))
