import numpy as np
import oracle
import pytest
from kit import printed_json, refusal, write_site
from published import LOOK_ANGLES

from radhaz_geo import load_site
from radhaz_geo.rf.envelope import from_pattern, part_25_209
from radhaz_geo.rf.geostationary import look_angles_deg, separation_deg
from radhaz_geo.rf.pointing import Arc, Pointing

NO_ANGLES = {"azimuth": None, "elevation": None}


@pytest.mark.parametrize(("number", "latitude", "longitude", "slot", "azimuth", "elevation"), LOOK_ANGLES)
def test_registered_look_angles(tmp_path, number, latitude, longitude, slot, azimuth, elevation):
    path = write_site(tmp_path, [NO_ANGLES | {"satellite": slot}], site={"latitude": latitude, "longitude": longitude})
    [found] = printed_json("study", path)["antennas"]
    assert (found["azimuth_deg"], found["elevation_deg"]) == pytest.approx((azimuth, elevation), abs=0.1), number


@pytest.mark.parametrize(
    ("latitude", "longitude", "slot"), [(-33.9, 151.2, 169), (-23, -46, -70), (0, 10, 40), (64, 179, -170)]
)
def test_look_angles_in_both_hemispheres(latitude, longitude, slot):
    [expected] = oracle.arc_directions(latitude, longitude, slot, slot, 0, 1)
    assert oracle.unit(*look_angles_deg(latitude, longitude, slot)) == pytest.approx(expected, abs=1e-9)


def test_southfield_points_off_the_arc():
    assert look_angles_deg(42.46647, -83.23499, -105) == pytest.approx((210.6, 36.3), abs=0.1)
    nearest = Pointing((Arc(42.46647, -83.23499, -140, 100, 5),)).nearest(tuple(oracle.unit(210.6, 40)))
    assert separation_deg(nearest, (210.6, 40)) == pytest.approx(3.5, abs=0.1)


@pytest.mark.parametrize("latitude", [-55, -10, 0, 0.2, 25, 45, 70])
def test_patches_hold_every_slot_of_an_arc(latitude):
    pointing = Pointing((Arc(latitude, 170, 95, 160, 5),))
    for vector in oracle.arc_directions(latitude, 170, 95, 255, 5, 333):
        assert oracle.unit(*pointing.nearest(tuple(vector))) == pytest.approx(vector, abs=1e-7)
    assert pointing.lowest[1] >= 5 - 1e-9


def test_an_arc_goes_the_shorter_way_round(tmp_path):
    path = write_site(tmp_path, [NO_ANGLES | {"arc": ["170W", "160E"]}], site={"latitude": 20, "longitude": 179})
    assert "160°E to 170°W" in load_site(path).antennas[0].pointing.describe()


def test_below_the_horizon_suggests_the_other_sign(tmp_path):
    assert "Did you mean 101°W" in refusal(write_site(tmp_path, [NO_ANGLES | {"satellite": 101}]))
    assert "Did you mean 139°W to 72°W" in refusal(write_site(tmp_path, [NO_ANGLES | {"arc": [139, 72]}]))


def test_disagreeing_satellite_and_angles_are_both_covered(tmp_path):
    site = load_site(write_site(tmp_path, [{"satellite": "100W"}]))
    assert "Both are covered" in site.warnings[0]
    for look in ((0, 20), look_angles_deg(40, -100, -100)):
        assert site.field.values_at(tuple(30 * oracle.unit(*look) + (0, 0, 2.7)))[0] == pytest.approx(5.344, rel=1e-3)


def test_agreeing_satellite_and_angles_are_one_pointing(tmp_path):
    site = load_site(write_site(tmp_path, [{"satellite": "100W", "azimuth": 180, "elevation": 43.8}]))
    assert (site.warnings, site.antennas[0].pointing.fixed) == ((), (180, 43.8))


def test_low_elevation_is_warned_of(tmp_path):
    assert "25.205" in load_site(write_site(tmp_path, [{"elevation": 4}])).warnings[0]


def test_rim_height_of_a_sweep_is_at_its_lowest_elevation(tmp_path):
    site = load_site(write_site(tmp_path, [{"elevation": [60, 90], "mount_height": None, "rim_height": 2}]))
    assert site.antennas[0].mount_height_m == pytest.approx(2.6)


@pytest.mark.parametrize(
    ("ghz", "angle", "gain"),
    [
        (14.25, 10, 7),
        (14.25, 19.2, 0),
        (14.25, 120, 0),
        (29, 5, 14.53),
        (29, 8, 10.9),
        (29, 10, 10),
        (29, 90, 3),
        (6, 90, -10),
    ],
)
def test_part_25_209(ghz, angle, gain):
    assert part_25_209(ghz * 1e9).gain_dbi(angle) == pytest.approx(gain, abs=0.01)


def test_a_makers_envelope_is_raised_so_that_it_never_rises():
    envelope = from_pattern("", [(0, 50), (2, 20), (10, -5), (-100, 4), (180, -12)])
    gains = [envelope.gain_dbi(angle) for angle in np.geomspace(0.01, 180, 400)]
    assert (np.diff(gains) <= 1e-9).all()
    assert [envelope.gain_dbi(a) for a in (1, 10, 100, 140)] == pytest.approx([35, 4, 4, -4], abs=0.05)
