"""A band's field, held against the point oracle at 200 frequencies of the band."""

import numpy as np
import oracle
import pytest
from kit import NO_ANGLES, box, printed_json, write_site
from laws import truth
from laws.scene import Scene
from laws.writing import write
from verdict_kit import assessed

from radhaz_geo import load_site
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC

LEVEL = {"name": "ES-1", "offset": [0, 0], "azimuth": 0, "elevation": 0, "mount_height": 0}
DISH = {"diameter": 2.4, "frequency": "C", "feed_diameter": 0.2}
WAYS = {
    "one efficiency": {"power": 400, "efficiency": 0.7},
    "one gain": {"power": 400, "gain": 41.9},
    "a gain that the low edge can't give": {"power": 400, "gain": 43.9},
    "both": {"power": 400, "gain": 41.9, "efficiency": 0.6},
    "an EIRP": {"eirp": 6e6},
}


def ratios(folder, antenna, limit=PUBLIC, **site):
    """The product's share over the oracle's greatest, at points in and beside the beam."""
    scene, random = (
        Scene({"latitude": 40.0, "longitude": -100.0} | site, [antenna := LEVEL | antenna]),
        np.random.default_rng(0),
    )
    north_m = 10 ** random.uniform(-0.5, 3, 4000)
    aside_m = np.maximum(2.4, north_m / 25) * 10 ** random.uniform(-1, 0.7, 4000)
    points = np.column_stack([aside_m, north_m, 0 * north_m])
    frequencies = np.linspace(*truth.edges_mhz(antenna), 200)
    radios = [truth.radio_at(scene, antenna, mhz, oracle.unit([0], [0]), limit != PUBLIC) for mhz in frequencies]
    expected = np.max([radio.share(points) for radio in radios if radio], axis=0)
    field = load_site(write(scene, folder)).field_for(limit)
    return field.values(np.zeros(len(points), int), points) / limit.level / expected


@pytest.mark.parametrize("method", ["oet65", "diffraction"])
@pytest.mark.parametrize("way", WAYS)
def test_a_round_dish_is_at_its_worst_frequency_at_each_point(tmp_path, method, way):
    found = ratios(tmp_path, DISH | WAYS[way], method=method)
    is_exact = (method, way) != ("diffraction", "both")
    assert found.min() >= 1 - 1e-9 and found.max() <= (1.003 if is_exact else 1.15)


@pytest.mark.parametrize("method", ["oet65", "diffraction"])
@pytest.mark.parametrize("way", ["one efficiency", "one gain"])
def test_an_aperture_of_another_shape_errs_on_the_safe_side(tmp_path, method, way):
    ellipse = {"width": 2.4, "height": 2.0, "shape": "ellipse", "frequency": "C"}
    found = ratios(tmp_path, ellipse | WAYS[way], method=method)
    assert found.min() >= 1 - 1e-9 and found.max() <= 1.15 and np.median(found) <= 1.001


@pytest.mark.parametrize("limit", [PUBLIC, OCCUPATIONAL], ids=lambda limit: limit.name)
def test_a_limit_that_changes_within_the_band(tmp_path, limit):
    found = ratios(tmp_path, DISH | WAYS["one efficiency"], limit, limits="safety-code-6")
    assert found.min() >= 1 - 1e-3 and found.max() <= 1.02


def test_a_limit_that_is_lowest_inside_the_band(tmp_path):
    """Canada's is 1.63 W/m² at 30 MHz and 1.57 W/m² at 400 MHz, but 1.291 W/m² from 48 to 300 MHz."""
    omni = {"type": "omni", "frequency": (30, 400), "power": 50, "gain": 2, "length": 1}
    found = ratios(tmp_path, omni, limits="safety-code-6")
    assert found.min() >= 1 - 1e-3 and np.median(found) == pytest.approx(1, abs=1e-3)
    keys = omni | NO_ANGLES | {"frequency": "30-400 MHz", "diameter": None}
    [study] = printed_json("study", write_site(tmp_path, [keys], site={"limits": "safety-code-6"}))["antennas"]
    assert study["limit_mw_cm2"]["public"] == pytest.approx(0.1291, rel=1e-3)


def test_the_sidelobes_of_any_part_of_the_band_count(tmp_path):
    """47 CFR 25.209 allows 0 dBi from 14.0 to 14.5 GHz, and −10 dBi at both edges of this band."""
    found = ratios(tmp_path, DISH | WAYS["one efficiency"] | {"frequency": (13750, 14800), "sidelobes": "25.209"})
    assert found.min() >= 1 - 1e-9


def test_a_roof_that_only_the_low_edge_reaches(tmp_path):
    """At 190 m the beam's cone is 2.4 × 190/R_ff m wide: 6.8 m at 5.85 GHz, and 5.9 m at 6.725 GHz."""
    dish = DISH | WAYS["one efficiency"] | {"gain": None, "elevation": 8, "mount_height": 6}
    flats = [{"offsets": box(-10, 190, 10, 205), "height": 24.3}]
    verdicts = [assessed(tmp_path, [dish | {"frequency": own}], flats).verdict for own in (6.725, 5.85, "C")]
    assert verdicts == ["compliant", "exceeds", "exceeds"]
