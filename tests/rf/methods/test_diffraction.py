import pytest
from kit import ROOT, printed_json, write_site
from rf_kit import PANEL, density

from radhaz_geo import load_site


@pytest.mark.parametrize(
    ("range_m", "angle_deg", "expected"),
    [
        *[
            (1, 0, 5461),
            (2, 120, 2.698),
            (5, 180, 7.816 * (2.35 / 12.35) ** 2),
            (30, 0, 5 * 7.816 * (1 + 2.35 / 30)),
            (30, 2.5, 9.077),
            (30, 4, 0.3048),
            (30, 6, 0.1712),
        ],
        *[
            (100, 0, 21.59),
            (100, 1, 1.602),
            (100, 2, 0.09791),
            (150, 1, 0.3337),
            (300, 0.8, 0.1224),
            (300, 10, 1.502e-4),
        ],
    ],
)
def test_field_of_the_truck(range_m, angle_deg, expected):
    site = load_site(ROOT / "sites/truck.toml").by_method("diffraction")
    assert density(site, range_m, angle_deg) == pytest.approx(expected, rel=1e-3)


def test_distances_of_the_truck_beside_the_bulletins_table():
    found = printed_json("study", ROOT / "sites/truck.toml", "--method", "diffraction")
    [antenna] = found["antennas"]
    assert antenna["on_axis_distance_m"] == pytest.approx({"public": 464.7, "occupational": 207.8}, abs=0.05)
    assert (found["method"], antenna["density_mw_cm2"]["near_field"]) == (
        "diffraction",
        pytest.approx(20.32, abs=0.005),
    )


@pytest.mark.parametrize(
    ("range_m", "angle_deg", "expected"),
    [(1, 0, 37.33), (1, 30, 0.7015), (5, 5, 8.408), (10, 0, 2.277), (10, 5, 0.8234), (1, 180, 0.1344), (15.09, 0, 1)],
)
def test_field_of_a_steered_panel(tmp_path, range_m, angle_deg, expected):
    site = load_site(write_site(tmp_path, [PANEL], site={"method": "diffraction"}))
    assert density(site, range_m, angle_deg) == pytest.approx(expected, rel=1e-3)
