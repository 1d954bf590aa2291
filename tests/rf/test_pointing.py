import oracle
import pytest
from kit import NO_ANGLES, printed_json, write_site
from published import LOOK_ANGLES

from radhaz_geo.rf.geostationary import look_angles_deg, separation_deg
from radhaz_geo.rf.pointing import Arc, Pointing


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
