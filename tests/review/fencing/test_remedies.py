import math

import pytest
from fencing_kit import FENCE, SITES, TOWER, review
from kit import printed_json, write_site

pytestmark = pytest.mark.slow


def exceeds(path, *flags):
    return printed_json("map", path, "--out", path.parent / "again", *flags)["verdict"] == "exceeds"


@pytest.mark.parametrize("name", SITES)
def test_each_remedy_clears_the_site_and_a_weaker_one_does_not(tmp_path, name):
    path = write_site(tmp_path, *SITES[name])
    [remedy] = review(path)[1]["remedies"]
    for flag, key, weaker in (
        ("--power", "max_power_w", 1.02),
        ("--elevation", "min_elevation_deg", 0.98),
        ("--mount-height", "min_mount_height_m", 0.98),
    ):
        assert not exceeds(path, flag, remedy[key]), key
        assert exceeds(path, flag, remedy[key] * weaker), key


def test_remedies_in_closed_form(tmp_path):
    [remedy] = review(write_site(tmp_path, fences=[FENCE]))[1]["remedies"]
    assert 0.98 <= remedy["max_power_w"] / (100 / 5.344) <= 1
    assert (
        1
        <= remedy["min_mount_height_m"] / (2 + 2.4 / math.cos(math.radians(20)) - 4 * math.tan(math.radians(20)))
        <= 1.02
    )


def test_the_elevation_clears_all_higher_ones_too(tmp_path):
    path = write_site(tmp_path, [{"elevation": 70}], [TOWER | {"height": 80}], [FENCE])
    [remedy] = review(path)[1]["remedies"]
    assert remedy["min_elevation_deg"] == pytest.approx(
        math.degrees(math.atan2(79.3, 50) + math.asin(2.4 / math.hypot(79.3, 50))), rel=0.02
    )


def test_null_where_one_change_cannot_help(tmp_path):
    remedies = review(write_site(tmp_path, [{}, {"offset": [50, 0]}]))[1]["remedies"]
    assert {
        remedy[key] for remedy in remedies for key in ("max_power_w", "min_elevation_deg", "min_mount_height_m")
    } == {None}


def test_the_mask_clears_each_sector_and_no_lower(tmp_path):
    path = write_site(tmp_path, *SITES["gateway"])
    mask = review(path)[1]["remedies"][0]["elevation_mask"]
    assert len(mask) == 36 and mask[0]["min_elevation_deg"] > mask[18]["min_elevation_deg"]
    for sector in (mask[0], mask[1], mask[13], mask[35]):
        azimuths = ("--azimuth", f"{sector['from_azimuth_deg']} to {sector['to_azimuth_deg']}")
        assert not exceeds(path, *azimuths, "--elevation", sector["min_elevation_deg"])
        assert exceeds(path, *azimuths, "--elevation", 0.98 * sector["min_elevation_deg"])
