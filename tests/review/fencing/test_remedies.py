import math

import pytest
from fencing_kit import FENCE, SITES, TOWER, review
from kit import box, printed_json, run, write_site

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


def verdict_with(path, *flags):
    return printed_json("map", path, "--out", path.parent / "again", *flags)["verdict"]


def test_remedies_hold_over_the_ranges(tmp_path):
    """The fence is breached, and the tower is clear as it is drawn but not at its high."""
    site = {"controls": ["training", "signs", "lockout"]}
    path = write_site(tmp_path, [{"feed_diameter": 0.15}], [TOWER | {"height": [5, 25]}], [FENCE], site)
    [remedy] = review(path)[1]["remedies"]
    assert remedy["leaves_open"] == {}
    flags = {"--power": "max_power_w", "--elevation": "min_elevation_deg", "--mount-height": "min_mount_height_m"}
    assert {verdict_with(path, flag, remedy[key]) for flag, key in flags.items()} == {"compliant"}


def test_a_remedy_says_what_it_leaves_open(tmp_path):
    path = write_site(tmp_path)
    [remedy] = review(path)[1]["remedies"]
    assert verdict_with(path, "--power", remedy["max_power_w"]) == "unverified"
    assert remedy["leaves_open"] == {"max_power_w": ["The public can reach a feed of unknown size"]}
    printed = " ".join(run("fence", path, "--out", tmp_path).stdout.split())
    assert "* Changing the power leaves this item to verify: The public can reach a feed of unknown size." in printed


def test_a_sweep_whose_rim_is_held_gets_the_band_of_elevations_that_clears(tmp_path):
    """From 90° its center would be only 3 m up, and the 1.8 m around it would reach a head on the ground."""
    dish = {"diameter": 1.8, "power": 40, "gain": 46, "feed_diameter": 0.1, "azimuth": [-20, 20], "elevation": [10, 60]}
    dish |= {"mount_height": None, "rim_height": 3}
    [remedy] = review(write_site(tmp_path, [dish], [TOWER | {"height": 20}]))[1]["remedies"]
    exact_deg = math.degrees(math.atan2(18.17, 50) + math.asin(1.8 / math.hypot(18.17, 50)))
    assert (remedy["min_elevation_deg"], remedy["max_elevation_deg"]) == (
        pytest.approx(exact_deg + 0.125, abs=0.14),
        60,
    )


def test_a_platform_overhead_does_not_hide_the_elevations_under_it(tmp_path):
    overhead = {"offsets": box(-5, -5, 5, 10), "height": 40}
    path = write_site(tmp_path, [{"mount_height": 6}], [TOWER], [FENCE], platforms=[overhead])
    [remedy] = review(path)[1]["remedies"]
    assert remedy["min_elevation_deg"] == remedy["max_elevation_deg"]
    assert not exceeds(path, "--elevation", remedy["min_elevation_deg"])
    assert exceeds(path, "--elevation", remedy["min_elevation_deg"] - 0.3)


@pytest.mark.parametrize("keys", [{"gain": None}, {"gain": None, "efficiency": 0.6, "frequency": "C"}])
def test_the_power_for_an_antenna_that_is_given_by_its_eirp_holds_as_a_power(tmp_path, keys):
    path = write_site(
        tmp_path,
        [{"power": None, "eirp": 66, "mount_height": 6} | keys],
        [TOWER | {"offsets": box(-9, 120, 9, 130), "height": 60}],
    )
    [remedy] = review(path)[1]["remedies"]
    assert not exceeds(path, "--power", remedy["max_power_w"]) and exceeds(
        path, "--power", 1.02 * remedy["max_power_w"]
    )


def test_the_mask_bars_one_azimuth_that_lies_on_the_edge_of_a_sector(tmp_path):
    dish = {"elevation": [10, 60], "mount_height": 6}
    [remedy] = review(write_site(tmp_path, [dish], [TOWER]))[1]["remedies"]
    assert not exceeds(write_site(tmp_path, [dish | {"no_transmit": remedy["no_transmit"]}], [TOWER]))
