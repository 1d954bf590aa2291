"""Bands and satellites by name, and antennas whose gain is not given."""

import math

import pytest
from exhibit_kit import exhibit
from kit import mapped, printed_json, read_features, refusal, run, write_site

from radhaz_geo import load_site

AT_A_SATELLITE = {"azimuth": None, "elevation": None}


def study(folder, **keys):
    return printed_json("study", write_site(folder, [{"gain": None} | keys]))["antennas"][0]


@pytest.mark.parametrize(
    ("band", "top_mhz"), [("C", 6725), ("x-band", 8400), ("Ku", 14500), ("KU Band", 14500), ("Ka", 31000)]
)
def test_a_band_is_its_uplink_range(tmp_path, band, top_mhz):
    assert study(tmp_path, frequency=band, efficiency=0.6)["frequency_mhz"] == top_mhz


@pytest.mark.parametrize(
    "written",
    [
        *("Galaxy 19 (97W)", "Galaxy 19 at 97.0° W.L.", "Galaxy 19 @97 West", "Galaxy 19, 97 W", "Galaxy 19 97W"),
        *("Galaxy 19 [-97]", "97°W (Galaxy 19)", "Galaxy 19 - 97 deg W"),
    ],
)
def test_a_satellite_by_name_and_slot(tmp_path, written):
    found = study(tmp_path, satellite=written, **AT_A_SATELLITE)
    assert found["pointing"] == "Galaxy 19 at " + study(tmp_path, satellite="97W", **AT_A_SATELLITE)["pointing"]


@pytest.mark.parametrize(
    "name", ["Galaxy 19", "Astra 2E", "Intelsat 35e", "SES-3", "G-19", "Eutelsat 117 West B", "Galaxy 19 (97)", "ALSAT"]
)
def test_a_name_alone_is_never_read_as_a_slot(tmp_path, name):
    assert "has no orbital slot" in refusal(write_site(tmp_path, [AT_A_SATELLITE | {"satellite": name}]))


@pytest.mark.parametrize(
    ("keys", "gain_dbi"),
    [
        ({"eirp": 69}, 49),
        ({"eirp": 68, "line_loss": 1}, 49),
        ({"eirp": 69, "carriers": 2}, 49),
        ({"eirp": 72, "carriers": 2}, 48.99),
        ({"eirp": 69, "duty_cycle": 0.5}, 49),
        ({"eirp": 32, "type": "yagi", "diameter": None, "frequency": 437}, 12),
    ],
)
def test_the_gain_is_the_eirp_less_the_power(tmp_path, keys, gain_dbi):
    found = study(tmp_path, **keys)
    assert (found["gain_dbi"], found["gain_from"]) == (pytest.approx(gain_dbi, abs=0.01), "eirp")


def test_an_eirp_that_the_dish_cannot_give(tmp_path):
    assert "the EIRP less the power, 55.0 dBi, is more" in refusal(write_site(tmp_path, [{"gain": None, "eirp": 75}]))


def test_a_what_if_power_keeps_that_gain(tmp_path):
    path = write_site(tmp_path, [{"gain": None, "eirp": 69}])
    [found] = printed_json("map", path, "--out", tmp_path, "--power", "10W")["antennas"]
    assert (found["gain_dbi"], found["power_w"]) == pytest.approx((49, 10))


def test_an_assumed_efficiency_is_in_every_output(tmp_path):
    path = write_site(tmp_path, [{"gain": None}])
    assert study(tmp_path)["density_mw_cm2"]["near_field"] == pytest.approx(4 * 0.8 * 10 / (math.pi * 1.2**2))
    out = mapped(path, "--also", "kmz")
    texts = [run("map", path, "--out", out).stdout, run("study", path).stdout, exhibit(path)[1]]
    texts += [(out / name).read_text(encoding="utf-8") for name in ("map.html", "summary.json")]
    assert all("aperture efficiency of 0.8 is assumed" in " ".join(text.split()) for text in texts)
    assert read_features(out / "zones.geojson", kind="antenna")[0][1]["gain_from"] == "assumed"


@pytest.mark.parametrize("efficiency", [0.56, 0.78])
@pytest.mark.parametrize("given", [{}, {"power": None, "eirp": 69}])
def test_an_assumed_efficiency_understates_no_region_of_a_real_dish(tmp_path, given, efficiency):
    assumed, real = (study(tmp_path, **given, efficiency=own)["density_mw_cm2"] for own in (None, efficiency))
    assert all(assumed[region] >= level * (1 - 1e-6) for region, level in real.items() if level)


def test_a_band_with_no_gain_raises_no_doubt(tmp_path):
    assert load_site(write_site(tmp_path, [{"gain": None, "frequency": "C"}])).doubts == ()
