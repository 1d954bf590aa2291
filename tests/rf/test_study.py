"""The OET-65 study against worked values and filed exhibits. docs/verification.md explains where filings differ."""

import math

import pytest
from kit import ROOT, printed_json, table, write_site
from published import EXHIBITS

from radhaz_geo import load_site
from radhaz_geo.rf.limits import public_limit_mw_cm2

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


def density(site, range_m, angle_deg):
    """At an angle above the beam."""
    azimuth, elevation = map(math.radians, site.antennas[0].pointing.fixed)
    tilt = elevation + math.radians(angle_deg)
    x, y, z = site.antennas[0].source.position_m
    level = range_m * math.cos(tilt)
    return site.field.values_at(
        (x + level * math.sin(azimuth), y + level * math.cos(azimuth), z + range_m * math.sin(tilt))
    )[0]


@pytest.mark.parametrize("name", WORKED)
def test_five_studies(name):
    found = study(ROOT / "sites" / f"{name}.toml")
    assert [found[key] or 0 for key in KEYS.split()] == pytest.approx(WORKED[name], rel=1e-3)


@pytest.mark.parametrize(("number", "antenna", "printed"), EXHIBITS)
def test_filed_exhibits(tmp_path, number, antenna, printed):
    (tmp_path / "radio.toml").write_text(table("[[antenna]]", antenna))
    found = study(tmp_path / "radio.toml")
    assert {key: found[key] for key in printed} == pytest.approx(printed, rel=0.015), number


@pytest.mark.parametrize(
    ("range_m", "angle_deg", "expected"),
    [
        *[(1, 0, 5461), (2, 120, 7.816), (5, 180, 0.04489), (30, 4, 20.32), (30, 6, 0.1141), (100, 0, 13.34)],
        *[(100, 2, 0.07558), (150, 1, 0.190), (300, 0.8, 2.381), (300, 1, 0.04751), (300, 10, 1.502e-4)],
    ],
)
def test_field_of_the_truck(range_m, angle_deg, expected):
    assert density(load_site(ROOT / "sites/truck.toml"), range_m, angle_deg) == pytest.approx(expected, rel=1e-3)


def test_right_values_where_the_studies_misread_a_gain():
    small, transportable, six = (
        load_site(ROOT / f"sites/{n}.toml") for n in ("small-dish", "transportable", "six-metre")
    )
    assert density(small, 41.08, 40) == pytest.approx(1.85e-5, rel=0.005)  # printed 0.39
    assert density(transportable, 164.28, 60) == pytest.approx(
        100 * 0.1 / (4 * math.pi * 164.28**2) / 10
    )  # printed 0.229
    assert six.antennas[0].transmitter.radio.far_density_mw_cm2(4.9, -10) == pytest.approx(0.0054, abs=5e-5)
    assert density(six, 4.9, -100) == pytest.approx(0.554, rel=1e-3)  # the rim term is higher


def test_southfield_gain_implies_97_percent():
    assert "implies an efficiency of 0.97" in load_site(ROOT / "sites/southfield.toml").warnings[0]


@pytest.mark.parametrize(("mhz", "limit"), [(30, 0.2), (300, 0.2), (900, 0.6), (1500, 1), (100_000, 1)])
def test_limits(mhz, limit):
    assert public_limit_mw_cm2(mhz * 1e6) == pytest.approx(limit)


def test_the_axis_is_held_up_to_the_far_field(tmp_path):
    site = load_site(ROOT / "sites/southfield.toml")
    assert density(site, 500, 0) == pytest.approx(0.999, rel=1e-3)  # equation 17 alone gives 0.666


def test_shares_of_different_limits_add(tmp_path):
    low = {"frequency": "900 MHz", "gain": None, "efficiency": 0.6, "elevation": 0}
    found = printed_json("probe", write_site(tmp_path, [low, low | {"frequency": 14}]), "--at", "0,3,2.7")
    near_field = 4 * 0.6 * 100 / (math.pi * 1.2**2) / 10
    assert found["density_mw_cm2"] == pytest.approx(2 * near_field)
    assert found["percent_of_limit"]["public"] == pytest.approx(100 * near_field * (1 / 0.6 + 1))
    assert found["percent_of_limit"]["occupational"] == pytest.approx(100 * near_field * (1 / 3 + 1 / 5))
