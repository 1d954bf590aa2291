"""The beam runs north at 20° from 6 m up, and reaches 2.4/cos 20° = 2.55 m above and below its axis."""

import json
import math

import pytest
import shapely
from kit import box, codes, mapped, read_features, refusal, unverified, write_geojson, write_site
from verdict_kit import assessed

from radhaz_geo.review.fencing.review import FenceReview

DISH = {"mount_height": 6, "feed_diameter": 0.14}
MAST = {"name": "Mast", "offsets": box(-1, 30, 1, 32), "height": 40, "lattice": True}
CONTROLS = {"controls": ["training", "signs", "lockout"], "units": "m"}
LOWEST_M = 6 + 30 * math.tan(math.radians(20)) - 2.4 / math.cos(math.radians(20))
HIGHEST_M = 6 + 32 * math.tan(math.radians(20)) + 2.4 / math.cos(math.radians(20))


def test_climbers_are_over_the_limit_between_two_heights(tmp_path):
    out = mapped(write_site(tmp_path, [DISH], [MAST], site=CONTROLS), "--also", "kmz,dxf")
    [(_, zone)] = read_features(out / "zones.geojson", kind="zone", limit="public", surface="lattice")
    assert (zone["from_height_m"], zone["to_height_m"]) == pytest.approx((LOWEST_M, HIGHEST_M), abs=0.1)
    assert read_features(out / "zones.geojson", kind="building")[0][1]["lattice"] is True
    assert 'climbs the mast "Mast", from 14.3 m to 20.' in str(json.loads((out / "summary.json").read_text()))


def test_a_closed_mast_reflects_nothing_and_has_a_sign_at_its_foot(tmp_path):
    result = assessed(tmp_path, [DISH], [MAST | {"access": "controlled"}], site=CONTROLS)
    assert result.verdict == "compliant" and "occupational-lattice" in codes(result)
    [sign] = [group for group in FenceReview(result).signs if "Mast" in group.where]
    assert sign.limit.name == "occupational" and sign.points_m.tolist() == [[0, 31]] and "at the foot" in sign.where
    solid = MAST | {"access": "controlled", "roof_access": "controlled", "lattice": False}
    assert unverified(assessed(tmp_path, [DISH], [solid], site=CONTROLS)) == ["reflection"]


@pytest.mark.parametrize("keys", [{"roof_access": "none"}, {"access": "none", "roof_access": "public"}])
def test_the_more_open_access_counts(tmp_path, keys):
    assert assessed(tmp_path, [DISH], [MAST | keys]).verdict == "exceeds"


def test_its_deciding_height_allows_for_a_person_on_its_top(tmp_path):
    [deciding] = assessed(tmp_path, [DISH], [MAST | {"height": [5, 15]}]).deciding.values()
    assert deciding.under_m == pytest.approx(LOWEST_M - 2, abs=0.1)


def test_the_ground_under_it_stays_public_and_an_antenna_on_it_is_not_indoors(tmp_path):
    around = MAST | {"offsets": box(-9, -9, 9, 9), "access": "none"}
    result = assessed(tmp_path, [DISH | {"mount_height": 2.7}], [around])
    assert "public-ground" in codes(result) and unverified(result) == []


def test_a_mast_on_a_roof_does_not_replace_the_building_under_it(tmp_path):
    write_geojson(tmp_path / "b.json", [(shapely.box(-10, 25, 10, 40), {"name": "Hall"})])
    site = assessed(tmp_path, [DISH], [MAST | {"access": "none"}, {"file": "b.json"}]).site
    assert [round(building.footprint.area) for building in site.buildings] == [4, 300]


def test_it_has_no_walls_and_no_roof(tmp_path):
    assert "no walls to shield" in refusal(write_site(tmp_path, [DISH], [MAST | {"attenuation": 3}]))
    barrier = {"offsets": MAST["offsets"], "mounted_on": "Mast"}
    assert "is a lattice" in refusal(write_site(tmp_path, [DISH], [MAST], [barrier]))
