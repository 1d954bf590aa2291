"""The diffraction method against vector physical optics of whole reflectors, with the feed's own radiation."""

import math

import pytest
from kit import codes, message, printed_json, write_site
from verdict_kit import LOCKED, TOWER, assessed

UPRIGHT = {"azimuth": 0, "elevation": 0, "mount_height": 60}


def level(folder, keys, x, y, z):
    """x is across, y up and z along the beam."""
    path = write_site(folder, [UPRIGHT | keys], site={"method": "diffraction"})
    return printed_json("probe", path, f"--at={x},{z},{60 + y}")["density_mw_cm2"]


@pytest.mark.parametrize(
    ("type_", "diameter_m", "ghz", "watts", "dbi", "point_m", "reference"),
    [
        ("offset-dish", 1.2, 14.25, 125, 44.06, (0, 1.223, 0.26), 1.084),
        ("offset-dish", 1.2, 14.25, 125, 44.06, (0, 2.393, 0.182), 0.3627),
        ("offset-dish", 1.2, 14.25, 16, 44.06, (0, 49.899, -3.177), 1.402e-4),
        ("offset-dish", 1.2, 14.25, 16, 44.06, (0, 0, 5.71), 5.44),
        ("dish", 2.4, 6.175, 200, 42.59, (0, 2.416, -0.406), 0.2923),
        ("dish", 2.62, 6.175, 200, 42.80, (0, 0, 3.77), 27.18),
        ("dish", 2.4, 14.25, 200, 49.65, (0, 0, 2.57), 22.71),
        ("dish", 3.8, 6.175, 400, 46.10, (0, 2.381, 3.7), 0.2369),
        ("dish", 3.8, 6.175, 400, 47.11, (0, 0, 65.05), 16.88),
    ],
)
def test_it_is_not_under_the_reference_nor_6_db_over(tmp_path, type_, diameter_m, ghz, watts, dbi, point_m, reference):
    keys = {"type": type_, "diameter": diameter_m, "frequency": ghz, "power": watts, "gain": dbi}
    assert reference <= level(tmp_path, keys, *point_m) <= 4 * reference


@pytest.mark.parametrize("point_m", [(0, 0, 4), (0, 9, -3)])
def test_a_radome_lowers_both_terms(tmp_path, point_m):
    assert level(tmp_path, {"radome_loss": 3}, *point_m) == pytest.approx(level(tmp_path, {}, *point_m) / 10**0.3)


def test_the_peak_and_the_distances_follow_the_blockage(tmp_path):
    """P/A is 0.5 mW/cm², so 5 mW/cm² is reached until D/r is 1. An offset dish has only 6U."""
    keys = {"power": 5 * math.pi * 1.2**2, "gain": None, "efficiency": 0.6}
    dish, offset = (
        printed_json("study", write_site(tmp_path, [keys | {"type": own}]), "--method", "diffraction")["antennas"][0]
        for own in ("dish", "offset-dish")
    )
    assert (dish["on_axis_peak_mw_cm2"], dish["on_axis_distance_m"]["occupational"]) == pytest.approx((7.5, 2.4))
    assert (offset["on_axis_peak_mw_cm2"], offset["on_axis_distance_m"]["occupational"]) == pytest.approx((1.8, 0))


def test_the_bulletins_result_notices_the_blockage(tmp_path):
    """6U is 0.8 mW/cm², and 5P/A is 1.1."""
    site = [TOWER | {"height": 60}], [LOCKED]
    assert "the public limit would be exceeded" in message(assessed(tmp_path, [{"power": 10}], *site), "other-method")
    assert "other-method" not in codes(assessed(tmp_path, [{"power": 10, "type": "offset-dish"}], *site))
