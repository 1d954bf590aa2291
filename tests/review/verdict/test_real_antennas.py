"""Reflections, struts, offset feeds and thin margins. The 2.4 m dish points north at 20°, 2.7 m up."""

import pytest
from kit import box, codes, message, metres, run, unverified, write_site
from verdict_kit import LOCKED, TOWER, assessed

SILO = TOWER | {"height": 30, "access": "none", "roof_access": "none"}


@pytest.mark.parametrize(
    ("antenna", "building", "doubts"),
    [
        ({}, {}, ["reflection"]),
        ({}, {"access": "public", "attenuation": 20}, ["reflection"]),
        ({}, {"height": [10, 30]}, ["reflection"]),
        ({}, {"height": 19}, []),
        ({}, {"offsets": box(1.5, 50, 10, 60)}, []),
        ({"power": 10}, {}, []),
        ({"azimuth": [300, 60]}, {}, ["reflection"]),
        ({"azimuth": [300, 60], "no_transmit": "340 to 20"}, {}, []),
    ],
)
def test_a_beam_on_a_closed_building(tmp_path, antenna, building, doubts):
    fence = LOCKED | {"offsets": box(-9, -9, 9, 9)}
    result = assessed(tmp_path, [antenna], [SILO | building], [fence])
    assert unverified(result) == doubts and result.verdict == ("unverified" if doubts else "compliant")


@pytest.mark.parametrize(("elevation", "doubts"), [(3, []), (-10, ["reflection"])])
def test_its_own_roof_reflects_only_a_beam_that_is_turned_onto_it(tmp_path, elevation, doubts):
    host = SILO | {"offsets": box(-20, -20, 20, 20)}
    dish = {"mounted_on": "Tower", "mount_height": 1.2, "elevation": elevation}
    assert unverified(assessed(tmp_path, [dish], [host])) == doubts


@pytest.mark.parametrize(
    ("keys", "is_noted"), [({"power": 280}, True), ({"power": 250}, False), ({"power": 280, "type": "offset"}, False)]
)
def test_struts_are_noted_from_about_six_times_the_limit(tmp_path, keys, is_noted):
    assert ("struts" in codes(assessed(tmp_path, [keys]))) == is_noted


@pytest.mark.parametrize(
    ("keys", "is_noted"),
    [({}, True), ({"type": "dish"}, False), ({"feed_distance": 0.6}, False), ({"mount_height": 3.3}, False)],
)
def test_a_note_where_an_offset_horn_would_be_in_reach(tmp_path, keys, is_noted):
    dish = {"diameter": 1.2, "power": 2, "gain": 43, "feed_diameter": 0.05, "mount_height": 2.8}
    result = assessed(tmp_path, [dish | keys])
    assert result.verdict == "compliant" and ("offset-feed" in codes(result)) == is_noted
    assert not is_noted or assessed(tmp_path, [dish | {"type": "offset-dish"}]).verdict == "exceeds"


@pytest.mark.parametrize("diameter_m", [0.7, 0.75, 0.85, 0.98, 1.0, 1.1])
def test_levels_that_are_equal_but_for_rounding(tmp_path, diameter_m):
    """The far field starts at 0.428 of the near field's level, so the transition is never held."""
    keys = {"diameter": diameter_m, "frequency": 30, "power": 2.1 * diameter_m**2, "gain": None, "efficiency": 0.65}
    text = message(assessed(tmp_path, [keys | {"mount_height": 9}]), "close-to-limit")
    assert metres(text, "the first") == pytest.approx(diameter_m**2 / 4 / 0.009993, abs=0.11)
    assert "held at" not in run("study", write_site(tmp_path, [keys])).stdout
