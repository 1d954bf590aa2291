import oracle
import pytest
from kit import NO_ANGLES, refusal, write_site

from radhaz_geo import load_site
from radhaz_geo.rf.geostationary import look_angles_deg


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
