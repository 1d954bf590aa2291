"""The feed region and walls. The feed has 16P/πd² = 159 mW/cm², and the beam is under the limit."""

import pytest
import shapely
from exhibit_kit import exhibit
from kit import box, codes, unverified, write_geojson, write_site
from verdict_kit import assessed

from radhaz_geo.review.fencing.review import FenceReview

VSAT = {"type": "offset-dish", "diameter": 1.2, "power": 2, "gain": 43, "feed_diameter": 0.08}
VSAT |= {"azimuth": 180, "elevation": 43, "mount_height": 4.5, "offset": [0, -0.7]}
SHOP = {"name": "Shop", "offsets": box(-10, 0, 10, 15), "height": 8}


@pytest.mark.parametrize("height", [8, [6, 12], None])
@pytest.mark.parametrize("method", ["oet65", "diffraction"])
def test_nobody_reaches_a_feed_through_a_wall(tmp_path, height, method):
    dish = VSAT | {"power": 1.5, "offset": [0, -0.75]}
    result = assessed(tmp_path, [dish], [SHOP | {"height": height, "roof_access": "none"}], site={"method": method})
    assert result.verdict == "compliant" and "feed-near-wall" in codes(result)


def test_nor_through_a_roof(tmp_path):
    dish = VSAT | {"mounted_on": "Shop", "mount_height": 0.5, "offset": [0, 5]}
    result = assessed(tmp_path, [dish], [SHOP | {"roof_access": "none"}])
    assert result.verdict == "compliant" and "feed-near-wall" in codes(result)


def test_the_feed_still_counts_on_a_roof_beside_it(tmp_path):
    assert "public-roof" in codes(assessed(tmp_path, [VSAT], [SHOP | {"height": 4}]))


def test_it_counts_in_a_car_park_which_has_no_walls(tmp_path):
    write_geojson(tmp_path / "b.json", [(shapely.Polygon(SHOP["offsets"]), {"height": 8, "building": "parking"})])
    assert "public-interior" in codes(assessed(tmp_path, [VSAT], [{"file": "b.json"}]))


def test_it_counts_in_the_room_that_the_dish_stands_in(tmp_path):
    result = assessed(tmp_path, [VSAT | {"offset": [0, 5]}], [SHOP])
    assert "public-interior" in codes(result) and unverified(result) == ["antenna-inside-building"]


def test_the_level_at_the_rim_still_passes_through_the_wall(tmp_path):
    """P/A is 1.33 mW/cm² at 15 W. The dish is level, so that the beam stays out of the shop."""
    [zone] = assessed(tmp_path, [VSAT | {"power": 15, "elevation": 0}], [SHOP]).local_zones
    assert zone.place.kind.is_indoors and zone.peak == pytest.approx(15 / 1.131 / 10, rel=0.01)


@pytest.mark.parametrize(("north_m", "has_condition"), [(-2.1, True), (-2.3, False)])
def test_the_condition_covers_an_arm_s_reach_past_the_feed_region(tmp_path, north_m, has_condition):
    result = assessed(tmp_path, [VSAT | {"offset": [0, north_m]}], [SHOP])
    assert ("feed-near-wall" in codes(result)) == ("No window, door or hatch" in result.message) == has_condition


def test_the_exhibit_has_the_condition(tmp_path):
    text = exhibit(write_site(tmp_path, [VSAT], [SHOP], site={"units": "m"}))[1]
    assert 'No window, door or hatch of "Shop" opens within 2.2 m' in text.partition("Introduction")[0]


def test_the_position_margin_ends_where_the_dish_would_be_indoors(tmp_path):
    assert 0.6 <= FenceReview(assessed(tmp_path, [VSAT], [SHOP])).margins.position_m.size <= 0.7
