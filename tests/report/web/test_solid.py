"""The 3D view's scene, against the field and the assessment."""

import json
import re

import numpy as np
import pytest
import shapely
from kit import NO_ANGLES, box, write_geojson, write_site, write_terrain

from radhaz_geo import assess, load_site
from radhaz_geo.report.web.solid.scene import scene
from radhaz_geo.rf.limits import LIMITS

NO_DISH = {"diameter": None}
ANTENNAS = {
    "fixed": {"power": 400, "feed_diameter": 0.15},
    "feed-only": {"power": 2, "feed_diameter": 0.08},
    "long": {"diameter": 4.5, "gain": 54.5, "power": 3000, "elevation": 6, "mount_height": 4},
    "zenith": {"elevation": 90},
    "arc": NO_ANGLES | {"arc": ["139W", "61W"], "min_elevation": 10, "power": 400},
    "tracking": {"azimuth": [0, 360], "elevation": [10, 90], "power": 400, "sidelobes": "25.209"},
    "band": {"azimuth": [0, 360], "elevation": [30, 60]},
    "window": {"azimuth": [300, 170], "elevation": [5, 70]},
    "upright-fan": {"elevation": [5, 90]},
    "level-fan": {"azimuth": [20, 95]},
    "panel": NO_DISH | {"type": "panel", "width": 0.6, "height": 0.3, "gain": 35, "power": 20, "elevation": [25, 90]},
    "yagi": NO_DISH | NO_ANGLES | {"type": "yagi", "length": 3, "frequency": "435 MHz", "gain": 15},
    "omni": NO_DISH | NO_ANGLES | {"type": "omni", "frequency": "145 MHz", "gain": 3},
}


def drawn(folder, *arguments, proposed=(), **keys):
    assessment = assess(load_site(write_site(folder, *arguments, **keys)))
    return assessment, json.loads(json.dumps(scene(assessment, proposed), allow_nan=False))


def triangles_m(data, volume):
    """As model.js makes them."""
    sweep, found = data["sweeps"][volume["sweep"]], []
    sheets = [(volume["profile_m"], rim) for rim in sweep["rims"]]
    sheets += [(np.multiply(cap, volume["profile_m"][0]), frames) for cap, frames in sweep["caps"]]
    for profile_m, frames in sheets:
        grid = np.einsum("ik,jkl->ijl", np.reshape(profile_m, (-1, 2)), np.reshape(frames, (-1, 2, 3)))
        for corners in ((grid[:-1, 1:], grid[1:, 1:]), (grid[1:, 1:], grid[1:, :-1])):
            found.append(np.stack([grid[:-1, :-1], *corners], axis=2).reshape(-1, 3, 3))
    return np.concatenate(found)


def farthest_crossing_m(triangles, ways):
    """Where each ray from the aperture centre last leaves the mesh; 0 if it meets none of it."""
    a, b, c = triangles.transpose(1, 0, 2)
    weights = np.array([ways @ np.cross(*pair).T for pair in ((b, c), (c, a), (a, b))])
    meets = ((weights >= 0).all(axis=0) | (weights <= 0).all(axis=0)) & (np.abs(weights.sum(axis=0)) > 1e-12)
    ranges_m = np.einsum("ij,ij->i", a, np.cross(b, c)) / np.where(meets, weights.sum(axis=0), np.inf)
    return ranges_m.max(axis=1)


def edge_of_zone_m(site, ways, share):
    """By halving, on the field itself."""
    inside_m, outside_m = np.zeros(len(ways)), np.full(len(ways), 2e4)
    for _ in range(36):
        range_m = (inside_m + outside_m) / 2
        points_m = site.field.positions_m[0] + ways * range_m[:, None]
        over = site.field.values(np.zeros(len(ways), int), points_m) >= share
        inside_m, outside_m = np.where(over, range_m, inside_m), np.where(over, outside_m, range_m)
    return inside_m


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=1)[:, None]


def points_m(ring):
    numbers = []
    for word in re.findall(r"[_-~]*[?-^]", ring):
        bits = sum((ord(letter) - 63) % 32 * 32**place for place, letter in enumerate(word))
        numbers.append(-(bits + 1) // 2 if bits % 2 else bits // 2)
    return (np.cumsum(np.reshape(numbers, (-1, 2)), axis=0) / 100).tolist()


@pytest.mark.parametrize("method", ["oet65", "diffraction"])
@pytest.mark.parametrize("kind", ANTENNAS)
def test_a_volume_holds_all_that_is_over_its_limit_and_little_more(tmp_path, kind, method):
    assessment, data = drawn(tmp_path, [ANTENNAS[kind]], site={"method": method})
    site, random = assessment.site, np.random.default_rng(1)
    patches = site.antennas[0].source.pointing.patches
    anywhere = unit(random.normal(size=(300, 3)))
    aimed = np.array([patches[n % len(patches)].nearest(tuple(way)) for n, way in enumerate(anywhere)])
    ways = np.concatenate([anywhere[:100], unit(aimed + anywhere[::-1] * 10 ** random.uniform(-4, 0, (300, 1)))])
    names = [f"volume-{limit.name}" for limit in LIMITS]
    assert data["volumes"]
    for number, limit in enumerate(LIMITS):
        edge_m = edge_of_zone_m(site, ways, limit.level)
        volume = next((v for v in data["volumes"] if v["paint"] in names[number:]), None)
        if volume is None:
            assert edge_m.max() < 1e-3
            continue
        triangles = triangles_m(data, volume)
        assert (farthest_crossing_m(triangles, ways) >= edge_m - 1e-3).all()

        # Each corner is over the limit once it is moved a little toward the pointing and the antenna.
        corners_m = triangles[random.integers(len(triangles), size=200), 0]
        pointing = site.antennas[0].source.pointing
        axes = np.array([max((p.nearest(tuple(c)) for p in pointing.patches), key=c.dot) for c in corners_m])
        range_m, size_m = np.linalg.norm(corners_m, axis=1), site.antennas[0].transmitter.radio.size_m
        slack_m = 0.05 * size_m + 0.03 * np.minimum(range_m, 30) + 0.002 * range_m
        off_m = axes * range_m[:, None] - corners_m + 1e-9
        moved_m = corners_m + unit(off_m) * np.minimum(slack_m, np.linalg.norm(off_m, axis=1))[:, None]
        reached_m = edge_of_zone_m(site, unit(moved_m), limit.level)
        assert (range_m <= 1.02 * reached_m + 2 * slack_m).all()


def test_identical_antennas_share_a_volume_and_like_pointings_a_sweep(tmp_path):
    _, data = drawn(tmp_path, [{"offset": [0, 0]}, {"offset": [9, 0]}, {"offset": [18, 0], "power": 150}])
    assert [v["antennas"] for v in data["volumes"] if v["paint"] == "volume-public"] == [[0, 1], [2]]
    assert len(data["sweeps"]) == 1 and [a["centre_m"][0] for a in data["antennas"]] == [0, 9, 18]


def test_red_floors_and_findings_are_where_the_beam_strikes(tmp_path):
    assessment, data = drawn(tmp_path, buildings=[{"name": "Tower", "offsets": box(-10, 100, 10, 120), "height": 60}])
    [(paint, heights_m, _, outline)] = [row for row in data["zones"] if row[2]]
    [zone] = [zone for zone in assessment.local_zones if zone.place.kind.is_indoors]
    # The axis is 39.1 m up at the near wall and 46.4 m at the far one, and the beam is 2.55 m deep each way.
    assert paint == "violation" and heights_m == pytest.approx([36.5, 48.9], abs=0.3)
    assert shapely.Polygon(points_m(outline)).hausdorff_distance(zone.shape) < 0.01
    assert len(data["findings"]) == len(assessment.findings)
    indoors = data["findings"][[finding.code for finding in assessment.findings].index("public-interior")]
    assert indoors["at_m"] == pytest.approx([0, 110, 42.7], abs=1)


def test_a_zone_behind_a_fence_is_not_red(tmp_path):
    _, data = drawn(tmp_path, fences=[{"offsets": box(-20, -20, 20, 20)}])
    assert data["zones"] and "violation" not in {row[0] for row in data["zones"]}


def test_the_ground_follows_the_terrain_and_says_where_there_is_none(tmp_path):
    _, data = drawn(tmp_path, terrain=write_terrain(tmp_path, lambda east, north: 900 + 0.1 * east, half=100))
    ground = data["ground"]
    east_m, north_m = (grid.ravel() for grid in np.meshgrid(ground["east_m"], ground["north_m"]))
    known = np.array([node == "1" for node in ground["known"]])
    near = np.maximum(np.abs(east_m), np.abs(north_m)) < 95
    assert near.sum() > 500 and known[near].all() and not known[np.abs(east_m) > 110].any()
    assert np.cumsum(ground["steps_cm"])[near] / 100 == pytest.approx(0.1 * east_m[near], abs=0.02)
    assert "Gray ground has no terrain data." in data["notes"]


def test_fences_stand_on_the_ground_or_on_their_roof(tmp_path):
    hall = {"name": "Hall", "offsets": box(20, 0, 40, 20), "height": 9}
    runs = [shapely.LineString([(22, 2), (30, 2)]), shapely.LineString([(0, -9), (20, 0)])]
    fences = [{"offsets": box(25, 5, 30, 10), "mounted_on": "Hall"}]
    _, data = drawn(tmp_path, buildings=[hall], fences=fences, proposed=runs)
    assert [(f["paint"], f["roof_m"]) for f in data["fences"]] == [("fence", 9), ("proposed", 9), ("proposed", None)]
    assert points_m(data["fences"][2]["outline"]) == [[0, -9], [20, 0]]


def test_a_town_keeps_its_exposed_and_nearest_buildings_and_counts_the_rest(tmp_path):
    houses = [(shapely.box(x, y, x + 2, y + 2), {"height": 3}) for x in range(10, 160, 3) for y in range(-60, 60, 3)]
    others = [(shapely.box(-5, 160, 5, 170), {"height": 90}), (shapely.box(-5, 50, 5, 60), {"height": None})]
    write_geojson(tmp_path / "town.geojson", houses + others)
    assessment, data = drawn(tmp_path, buildings=[{"file": "town.geojson"}])
    left_out = len(assessment.site.buildings) - len(data["buildings"])
    assert left_out > 300 and f"{left_out} more distant buildings" in data["notes"][-1]
    paints = {round(top_m): paint for paint, top_m, _ in data["buildings"]}
    assert paints == {3: "building", 90: "building", 2: "unsure"}
    # The beam's underside is 18.3 m up at its wall, and its 100 m² may be as tall as its 90 m neighbour.
    [(low_m, high_m, deciding_m, _)] = data["ranges"]
    assert (low_m, high_m, deciding_m) == (2.2, 90, [pytest.approx(16.3, abs=0.1)])
    assert len(json.dumps(data, separators=(",", ":"))) < 240_000


def test_a_gap_in_the_terrain_under_a_beam_is_drawn(tmp_path):
    terrain = write_terrain(tmp_path, lambda east, north: 900, half=20)
    assessment, data = drawn(tmp_path, [{"elevation": 1}], terrain=terrain)
    assert "terrain-gap" in [finding.code for finding in assessment.findings]
    assert data["zones"][0][0] == "gap" and "gap" in [paint["name"] for paint in data["paints"]]
