"""The OET-65 study against worked values and filed exhibits. docs/verification.md explains where filings differ."""

import pytest
from kit import ROOT, printed_json, table
from published import EXHIBITS

from radhaz_geo import load_site

KEYS = "near_field_extent_m far_field_start_m near_field far_field surface rim_to_ground feed public occupational"


WORKED = {
    "transportable": (68.45, 164.27, 5.344, 2.289, 8.842, 2.210, 0, 248.5, 73.2),
    "six-metre": (434.42, 1042.60, 1.441, 0.530, 2.217, 0.554, 687.6, 626.1, 0),
    "truck": (65.63, 157.50, 20.32, 8.638, 31.26, 7.816, 5461, 462.9, 207.0),
    "small-dish": (17.11, 41.07, 5.730, 2.464, 8.842, 2.210, 597.3, 64.5, 19.6),
    "southfield": (251.45, 603.48, 1.324, 0.999, 2.407, 0.602, 265.2, 332.9, 0),
}


def study(path):
    [antenna] = printed_json("study", path)["antennas"]
    return antenna | antenna["density_mw_cm2"] | antenna["on_axis_distance_m"]


@pytest.mark.parametrize("name", WORKED)
def test_five_studies(name):
    found = study(ROOT / "sites" / f"{name}.toml")
    assert [found[key] or 0 for key in KEYS.split()] == pytest.approx(WORKED[name], rel=1e-3)


@pytest.mark.parametrize(("number", "antenna", "printed"), EXHIBITS)
def test_filed_exhibits(tmp_path, number, antenna, printed):
    (tmp_path / "radio.toml").write_text(table("[[antenna]]", antenna))
    found = study(tmp_path / "radio.toml")
    assert {key: found[key] for key in printed} == pytest.approx(printed, rel=0.015), number


def test_southfield_gain_implies_97_percent():
    assert "implies an efficiency of 0.97" in load_site(ROOT / "sites/southfield.toml").warnings[0]
