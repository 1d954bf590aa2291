import math

import pytest
from kit import ROOT, write_site
from rf_kit import PANEL, density

from radhaz_geo import load_site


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


def test_the_axis_is_held_up_to_the_far_field(tmp_path):
    site = load_site(ROOT / "sites/southfield.toml")
    assert density(site, 500, 0) == pytest.approx(0.999, rel=1e-3)  # equation 17 alone gives 0.666


def test_a_panel_has_a_face_and_an_edge_wave(tmp_path):
    site = load_site(write_site(tmp_path, [PANEL]))
    assert density(site, 0.33, 180) == pytest.approx(4 * 8 / 0.18 / 0.5 / 10)
    assert density(site, 1, 0) == pytest.approx(4 * 0.7 * 8 / 0.18 / 0.5 / 10)
    assert density(site, 10, 5) == pytest.approx(0.8234, rel=1e-3)


def test_an_offset_feed_reaches_farther_and_a_radome_encloses_it(tmp_path):
    def level(range_m, **keys):
        return density(load_site(write_site(tmp_path, [{"feed_diameter": 0.2} | keys])), range_m, -40)

    at_feed, in_beam = 4 * 100 / (math.pi * 0.01) / 10, 5.344
    levels = [level(1.1), level(2.3), level(2.3, type="offset-dish"), level(1.1, radome=True)]
    assert levels == pytest.approx([at_feed, in_beam, at_feed, in_beam], rel=1e-3)
