import math
import re

import pytest
from kit import ROOT, box, codes, message
from verdict_kit import COMPOUND, LOCKED, TOWER, assessed

from radhaz_geo import assess, load_site


@pytest.mark.parametrize(
    ("fences", "verdict"), [([], "exceeds"), ([COMPOUND], "controls-needed"), ([LOCKED], "compliant")]
)
def test_access_decides(tmp_path, fences, verdict):
    result = assessed(tmp_path, fences=fences)
    assert result.verdict == verdict
    assert result.zones.violation.any() == (verdict != "compliant")
    assert result.zones.crs == "EPSG:4326"


def test_southfield_breaches_its_fence():
    result = assess(load_site(ROOT / "sites/southfield.toml"))
    assert codes(result) == ["public-ground", "gain-efficiency-mismatch", "close-to-limit"]
    assert re.search(
        r"0.83 m \S+ ft. beyond the south side.*also crosses it on the west.*133% of", result.findings[0].message
    )
    assert "for 603.5 m" in message(result, "close-to-limit")


@pytest.mark.parametrize(("north", "verdict"), [(5.10, "compliant"), (5.08, "exceeds")])
def test_the_verdict_is_sharper_than_the_outline(tmp_path, north, verdict):
    """The zone ends at 5.094 m."""
    assert assessed(tmp_path, fences=[LOCKED | {"offsets": box(-6, -6, 6, north)}]).verdict == verdict


def test_a_tower_in_the_beam(tmp_path):
    result = assessed(tmp_path, buildings=[TOWER | {"height": 60}], fences=[LOCKED])
    assert result.verdict == "exceeds"
    inside = result.zones.query("surface == 'interior' and limit == 'public'").iloc[0]
    half = 2.4 / math.cos(math.radians(20))
    assert 0 <= 2.7 + 50 * math.tan(math.radians(20)) - half - inside.from_height_m <= 0.12
    assert 0 <= inside.to_height_m - (2.7 + 60 * math.tan(math.radians(20)) + half) <= 0.12
    assert inside.peak_percent == pytest.approx(534.4, rel=0.01)
    assert re.search(
        r'interior of "Tower".* about floors 5 to 10.* 50.0 m .* north', message(result, "public-interior")
    )
    assert 'obstructed by "Tower"' in message(result, "obstructed-by-building")


def test_a_sweeps_finding_names_the_pointing(tmp_path):
    sweep = {"azimuth": [300, 60], "elevation": [15, 90]}
    result = assessed(
        tmp_path,
        [sweep],
        [{"name": "Tower", "offsets": box(35, 35, 38, 38), "height": 40}],
        [LOCKED | {"offsets": box(-9, -9, 9, 9)}],
    )
    assert 41 < float(re.search(r"points at azimuth ([\d.]+)°", message(result, "public-interior"))[1]) < 49
