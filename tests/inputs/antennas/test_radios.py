import math

import pytest
from kit import area_of, mapped, printed_json, write_site


def study(folder, **keys):
    found = printed_json("study", write_site(folder, [keys]))
    return found["antennas"][0] | found["antennas"][0]["density_mw_cm2"] | {"warnings": " ".join(found["warnings"])}


def test_power_keys(tmp_path):
    assert study(tmp_path, carriers=3, duty_cycle="50%", line_loss=3.0103)["power_w"] == pytest.approx(75)
    assert study(tmp_path, power=None, eirp="68.9 dBW")["power_w"] == pytest.approx(100)
    assert study(tmp_path, eirp=69.1)["warnings"] == ""
    for eirp, watts in ((71.9, 199.5), (60, 100)):
        found = study(tmp_path, eirp=eirp)
        assert found["power_w"] == pytest.approx(watts, rel=1e-3) and "disagrees" in found["warnings"]


def test_a_radome_lowers_the_beam_and_not_the_surface(tmp_path):
    found = study(tmp_path, radome_loss=3.0103)
    assert (found["near_field"], found["far_field"], found["surface"]) == pytest.approx(
        (2.672, 1.1445, 8.842), rel=1e-3
    )


@pytest.mark.parametrize(("shape", "area"), [("rectangle", 2), ("ellipse", math.pi / 2)])
def test_other_apertures(tmp_path, shape, area):
    found = study(tmp_path, diameter=None, width=1, height=2, shape=shape, gain=None, efficiency=0.5)
    assert (found["surface"], found["near_field_extent_m"]) == pytest.approx((40 / area, 47.533), rel=1e-4)


def test_the_worse_edge_of_a_band(tmp_path):
    assert (
        study(tmp_path, frequency="14-14.5 GHz")["frequency_mhz"] == 14000
    )  # a given gain implies a higher efficiency
    assert study(tmp_path, frequency="14-14.5 GHz", gain=None, efficiency=0.6)["frequency_mhz"] == 14500


def test_feed_distance_and_body_height_move_the_zone(tmp_path):
    def far_end(keys, site=None):
        return area_of(
            mapped(write_site(tmp_path, [keys], site=site)) / "zones.geojson", kind="zone", limit="public"
        ).bounds[3]

    assert far_end({"feed_distance": "30 ft"}) == pytest.approx(math.sqrt(9.144**2 - 0.7**2), abs=0.05)
    assert far_end({}, {"body_height": 2.7}) == pytest.approx(2.4 / math.sin(math.radians(20)), abs=0.05)
