"""Each margin is applied to the site file: the site then passes, and a little more makes it exceed."""

import json
import math

import numpy as np
import oracle
import pytest
from kit import AIM, DISH, LATITUDE, LONGITUDE, NO_ANGLES, box, mapped, run, write_site, write_terrain
from verdict_kit import TOWER

from radhaz_geo import assess, load_site
from radhaz_geo.review.fencing.review import FenceReview

YARD = {"offsets": box(-7, -5, 12, 16), "access": "none"}
TIGHT = YARD | {"offsets": box(-3.5, -3.5, 12, 3.5)}
NEIGHBOURS = [TOWER | {"height": 12}, {"name": "Flats", "offsets": box(25, 40, 40, 55), "height": 30}]
ROOF = {"name": "Host", "offsets": box(-10, -10, 10, 25), "height": 9, "attenuation": 20}
SITES = {
    "fenced": {"antennas": [{}], "buildings": NEIGHBOURS, "fences": [YARD]},
    "lip held": {"antennas": [{"mount_height": None, "rim_height": 1.8, "elevation": 40}], "fences": [TIGHT]},
    "two dishes": {
        "antennas": [{"power": 40}, {"power": 15, "offset": [5, 1], "azimuth": 355, "mount_height": 3.4}],
        "buildings": NEIGHBOURS,
        "fences": [YARD],
    },
    "a sweep": {"antennas": [{"azimuth": [330, 10], "elevation": [20, 60]}], "buildings": NEIGHBOURS, "fences": [YARD]},
    "on a roof": {
        "antennas": [{"mounted_on": "Host", "mount_height": 3.5}],
        "buildings": [ROOF, TOWER | {"height": 22}],
        "fences": [{"offsets": box(-4, -4, 4, 7), "mounted_on": "Host"}],
    },
    "on hills": {
        "antennas": [{"mount_height": 3.2, "elevation": 14}],
        "fences": [YARD],
        "ground": lambda e, n: 700 + n / 9 + 0.6 * np.sin(e / 3 + n / 5),
    },
}


def margins_at(site):
    return FenceReview(assess(site)).margins


def site_of(folder, name, change=lambda antenna: antenna):
    tables = dict(SITES[name])
    antennas = [
        change(DISH | AIM | {"feed_diameter": 0.15, "offset": [0, 0]} | keys) for keys in tables.pop("antennas")
    ]
    if ground := tables.pop("ground", None):
        tables["terrain"] = write_terrain(folder, ground, 300, 2)
    return load_site(write_site(folder, [own | {"name": f"ES-{n}"} for n, own in enumerate(antennas)], **tables))


def each(value, change):
    return list(map(change, value)) if isinstance(value, list) else change(value)


def changes(key, size):
    """Every way in which a change of that size is tried."""
    if key == "power_db":
        return [lambda a: a | {"power": a["power"] * 10 ** (size / 10)}]
    if key == "elevation_deg":
        return [lambda a: a | {"elevation": each(a["elevation"], lambda end: max(end - size, 0))}]
    if key == "azimuth_deg":
        return [
            lambda a, by=by: a | {"azimuth": each(a["azimuth"], lambda end: (end + by) % 360)} for by in (size, -size)
        ]
    if key == "height_m":
        return [lambda a: a | {own: a[own] - size for own in ("mount_height", "rim_height") if a.get(own)}]
    moves = [size * np.array([math.sin(angle), math.cos(angle)]) for angle in np.radians(np.arange(0, 360, 15))]
    return [lambda a, move=move: a | {"offset": (a["offset"] + move).tolist()} for move in moves]


def exceeds(folder, name, key, size):
    return any(assess(site_of(folder, name, change)).verdict == "exceeds" for change in changes(key, size))


@pytest.mark.slow
@pytest.mark.parametrize("name", SITES)
def test_each_margin_holds_and_a_little_more_does_not(tmp_path, name):
    margins = margins_at(site_of(tmp_path, name))._asdict()
    sizes = {key: margin.size for key, margin in margins.items() if key != "nearest" and margin.size is not None}
    assert len(sizes) >= 3
    for key, size in sizes.items():
        assert not exceeds(tmp_path, name, key, size), key
        assert exceeds(tmp_path, name, key, size + max(0.1, 0.05 * size)), key


def test_every_smaller_change_is_safe_too(tmp_path):
    """Turned by 20° the beam is clear again, past a mast that it meets from 4.8°."""
    mast = {"name": "Mast", "offsets": box(6.6, 50, 7.6, 51), "height": 40}
    margins = margins_at(load_site(write_site(tmp_path, buildings=[mast], fences=[YARD])))
    assert margins.azimuth_deg.building.name == "Mast" and 4.6 <= margins.azimuth_deg.size <= 4.85


def test_an_arc_against_the_oracle(tmp_path):
    """The arc is lowered and turned by the oracle, direction by direction, toward a tower under its sloping part."""
    arc = NO_ANGLES | {"arc": ["140W", "75W"], "feed_diameter": 0.15, "gain": None, "efficiency": 0.6}
    tower = {"name": "Tower", "offsets": box(-40, -50, -39, -49), "height": 40}
    yard = {"offsets": box(-60, -60, 60, 60), "access": "none"}
    margins = margins_at(load_site(write_site(tmp_path, [arc], [tower], [yard])))
    east, north, up = oracle.arc_directions(LATITUDE, LONGITUDE, -140, -75, 5).T
    azimuths, elevations = np.degrees(np.arctan2(east, north)), np.degrees(np.arcsin(up))
    corners = np.array(tower["offsets"], float)

    def highest(turn, drop):
        dish = oracle.Dish(2.4, 14250, 100, 0.6, (0, 0, 2.7), oracle.unit(azimuths + turn, elevations - drop))
        return oracle.highest([dish], corners, 30, 42, 200).max()

    drop, turn = margins.elevation_deg.size, margins.azimuth_deg.size
    assert highest(0, drop) < 1 <= highest(0, 1.05 * drop + 0.01)
    assert max(highest(turn, 0), highest(-turn, 0)) < 1 <= max(highest(1.05 * turn, 0), highest(-1.05 * turn, 0))


def margins_of(folder, *arguments, **tables):
    out = mapped(write_site(folder, *arguments, **tables), command="fence")
    return json.loads((out / "fence.json").read_text())["margins"]


def test_past_the_whole_range_a_margin_is_null(tmp_path):
    margins = margins_of(tmp_path, [{"power": 0.001, "feed_diameter": 0.15}])
    sizes = [margins[key] for key in ("power_db", "elevation_deg", "azimuth_deg", "height_m", "position_m", "building")]
    assert sizes == [None] * 6


def test_a_site_that_exceeds_has_none(tmp_path):
    assert margins_of(tmp_path) is None


def test_the_building_nearest_to_mattering(tmp_path):
    far = {"name": "Far", "offsets": box(-10, 100, 10, 110), "height": [20, 33]}
    building = margins_of(tmp_path, buildings=[*NEIGHBOURS, far], fences=[YARD])["building"]
    exact_m = 2.7 + 100 * math.tan(math.radians(20)) - 2.4 / math.cos(math.radians(20)) - 2
    assert (building["name"], building["height_high_m"]) == ("Far", 33) and 0 <= exact_m - building[
        "exposed_from_m"
    ] <= 0.2


def test_a_margin_that_leaves_the_terrain_says_so(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: np.where(e > 60, np.nan, 700))
    yard = {"offsets": box(-20, -20, 20, 20), "access": "none"}
    assert margins_of(tmp_path, fences=[yard], terrain=terrain)["past_the_data"] == ["azimuth_deg"]


def test_the_terminal_and_the_map_give_them(tmp_path):
    path = write_site(tmp_path, buildings=NEIGHBOURS, fences=[YARD])
    printed = run("fence", path, "--out", tmp_path).stdout
    for text in (printed, (tmp_path / "map.html").read_text(encoding="utf-8")):
        assert all(words in text for words in ("10 dB or more", "° lower", "° either way", "closest to being exposed"))


@pytest.mark.parametrize(("high_m", "at_best_heights"), [(24, False), (40, True)])
def test_margins_hold_over_the_ranges_unless_the_site_is_unverified(tmp_path, high_m, at_best_heights):
    """The elevation that just clears a person h above the dish, 50 m away, is atan(h/50) + asin(2.4/√(h² + 50²))."""
    host = {"name": "Host", "offsets": box(-8, -8, 8, 12), "height": [10, 22], "access": "none", "roof_access": "none"}
    tables = [{"mounted_on": "Host"}], [host, TOWER | {"height": [10, high_m]}]
    margins = margins_of(tmp_path, *tables)
    up_m = (25 - 16 if at_best_heights else 24 - 10) + 2 - 2.7
    exact_deg = 20 - math.degrees(math.atan2(up_m, 50) + math.asin(2.4 / math.hypot(up_m, 50)))
    assert (
        0.95 * exact_deg <= margins["elevation_deg"] <= exact_deg and margins["limited_by"]["elevation_deg"] == "Tower"
    )
    assert margins["at_best_heights"] == at_best_heights
    printed = " ".join(run("fence", write_site(tmp_path, *tables), "--out", tmp_path).stdout.split())
    assert (
        "only at the best estimate" if at_best_heights else "over the whole range of each uncertain height"
    ) in printed


def test_an_accepted_height_may_be_at_its_deciding_height(tmp_path):
    margins = margins_of(tmp_path, buildings=[TOWER], fences=[YARD], site={"accept": {"unknown-height": "Measured."}})
    assert margins["elevation_deg"] <= 0.1 and margins["limited_by"]["elevation_deg"] == "Tower"


def test_no_building_is_said_to_be_exposed_only_above_its_deciding_height(tmp_path):
    """The dish's roof may be lower than it is drawn, which lowers the beam by as much."""
    hall = {"name": "Hall", "offsets": box(-10, -10, 10, 10), "height": [7, 10], "roof_access": "none"}
    far = {"name": "Far", "offsets": box(-10, 100, 10, 110), "height": [20, 44]}
    path = write_site(tmp_path, [{"mounted_on": "Hall"}], [hall, far])
    building, exposed_from_m = FenceReview(assess(load_site(path))).margins.nearest
    exact_m = 7 + 2.7 + 100 * math.tan(math.radians(20)) - 2.4 / math.cos(math.radians(20)) - 2
    assert building.name == "Far" and 0 <= exact_m - exposed_from_m <= 0.3
