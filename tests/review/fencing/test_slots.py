"""Each answer is tested by applying it."""

import numpy as np
import pytest
from fencing_kit import FENCE, NO_ANGLES, TOWER, review
from kit import box, run, write_site, write_terrain

from radhaz_geo import assess, load_site

ARC = NO_ANGLES | {"arc": ["170W", "30W"], "mount_height": 3.6}
YARD = {"offsets": box(-6, -6, 6, 6)}
SOUTH_TOWER = {"name": "Tower", "offsets": box(-5, -40, 5, -30), "height": 60}


def exceeds(path):
    return assess(load_site(path)).verdict == "exceeds"


@pytest.mark.parametrize("height", [{}, {"mount_height": None, "rim_height": 2.4}])
def test_the_slots_of_an_arc_work_and_no_more_do(tmp_path, height):
    def site(west, east):
        return write_site(tmp_path, [ARC | height | {"arc": [west, east]}], [SOUTH_TOWER], [YARD])

    _, found = review(site(-170, -30))
    (west, gap_west), (gap_east, east) = slots = found["remedies"][0]["usable_slots"]
    assert -170 < west < gap_west < -100 < gap_east < east < -30
    for first, last in slots:
        assert not exceeds(site(first, last))
        assert exceeds(site(first - 2, last)) and exceeds(site(first, last + 2))


def test_slots_come_before_any_azimuth(tmp_path):
    said = run("fence", write_site(tmp_path, [ARC], fences=[YARD]), "--out", tmp_path / "out").stdout
    assert said.index("slots 168°W to 32°W") < said.index("Transmit mask")


def test_a_dish_on_a_satellite_is_given_slots_and_no_elevation(tmp_path):
    dish = NO_ANGLES | {"satellite": "35W", "mount_height": 3.6}
    [remedy] = review(write_site(tmp_path, [dish], fences=[YARD]))[1]["remedies"]
    [slots] = remedy["usable_slots"]
    assert remedy["min_elevation_deg"] is None
    assert not any(exceeds(write_site(tmp_path, [dish | {"satellite": slot}], fences=[YARD])) for slot in slots)


def test_remedies_come_again_for_what_the_fence_cannot_fix(tmp_path):
    out, found = review(write_site(tmp_path, [{"mount_height": 2}], [TOWER | {"height": 22}], [FENCE]))
    [before], [after] = found["remedies"], found["remedies_with_fence"]
    assert after["min_elevation_deg"] < (before["min_elevation_deg"] or 90)
    block = (out / "fence.toml").read_text(encoding="utf-8")
    for key, value, worse in (
        ("elevation", after["min_elevation_deg"], -0.5),
        ("mount_height", after["min_mount_height_m"], -0.3),
        ("power", after["max_power_w"], 1),
    ):
        for change, expected in ((0, False), (worse, True)):
            path = write_site(tmp_path, [{"mount_height": 2, key: value + change}], [TOWER | {"height": 22}], [FENCE])
            path.write_text(path.read_text() + block)
            assert exceeds(path) == expected, (key, change)


def test_no_second_remedies_where_the_fence_does_it_all(tmp_path):
    assert review(write_site(tmp_path, [{"mount_height": 2}], fences=[FENCE]))[1]["remedies_with_fence"] == []


def test_slots_allow_for_a_hill_that_the_dish_does_not_face_today(tmp_path):
    def hill(east, north):
        return 100 + 90 * np.exp(-(((east + 230) / 30) ** 2) - ((north + 70) / 60) ** 2)

    dish, terrain = NO_ANGLES | {"satellite": "50W", "mount_height": 6, "power": 200}, write_terrain(tmp_path, hill)
    [remedy] = review(write_site(tmp_path, [dish], terrain=terrain))[1]["remedies"]
    assert exceeds(write_site(tmp_path, [dish | {"satellite": "163W"}], terrain=terrain))
    assert remedy["usable_slots"] and not any(west <= -163 <= east for west, east in remedy["usable_slots"])
