"""Every proposal and remedy is applied, and the site assessed again."""

import csv
import json
import math

import numpy as np
import pytest
import shapely
from kit import ROOT, area_of, box, mapped, printed_json, read_features, run, write_site, write_terrain
from pyproj import Geod

from radhaz_geo import assess, load_site

FENCE = {"name": "Compound", "offsets": box(-4, -4, 4, 4)}
TOWER = {"name": "Tower", "offsets": box(-10, 50, 10, 60), "height": 30}
NO_ANGLES = {"azimuth": None, "elevation": None}
SITES = {
    "fixed": ([{}], [], [FENCE]),
    "tower": ([{"line_loss": 1, "carriers": 2}], [TOWER], [FENCE]),
    "lip": ([{"mount_height": None, "rim_height": 1.6}], [], [FENCE]),
    "arc": ([NO_ANGLES | {"arc": ["170W", "60W"]}], [], [FENCE]),
    "gateway": ([{"azimuth": [0, 360], "elevation": [10, 90]}], [TOWER], [FENCE]),
}


def review(path, *flags):
    out = mapped(path, *flags, command="fence")
    return out, json.loads((out / "fence.json").read_text())


def exceeds(path, *flags):
    return printed_json("map", path, "--out", path.parent / "again", *flags)["verdict"] == "exceeds"


def pasted(path, out):
    path.write_text(path.read_text() + (out / "fence.toml").read_text())
    return assess(load_site(path))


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


@pytest.mark.parametrize("shape", ["polygon", "rectangle"])
@pytest.mark.parametrize("name", ["fixed", "arc", "gateway"])
def test_the_proposed_fence(tmp_path, name, shape):
    path = write_site(tmp_path, SITES[name][0])
    out, _ = review(path, "--shape", shape, "--margin", "2 ft")
    [(fence, _)] = read_features(out / "fence.geojson", kind="proposed_fence")
    zone = area_of(out / "zones.geojson", kind="zone", limit="public")
    assert len(fence.exterior.coords) - 1 <= (12 if shape == "polygon" else 4)
    assert fence.contains(zone | shapely.Point(0, 0).buffer(1.2))
    assert 0.6096 - 0.001 <= fence.exterior.distance(zone) <= 0.65
    shortest = zone.convex_hull.buffer(0.6096)
    assert fence.length <= 1.05 * (shortest if shape == "polygon" else shapely.oriented_envelope(shortest)).length
    assert pasted(path, out).verdict != "exceeds"


def test_a_distant_zone_gets_its_own_enclosure(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: np.maximum(n - 100, 0))
    path = write_site(tmp_path, fences=[{"name": "Compound", "offsets": box(-7, -7, 7, 7)}], terrain=terrain)
    out, found = review(path)
    assert len(found["proposed"]) == 2
    assert not found["fences"][0]["adequate"] and "no zone crosses it" in found["fences"][0]["message"]
    assert pasted(path, out).verdict != "exceeds"


def test_a_roof_gets_a_barrier_and_an_interior_gets_told(tmp_path):
    building = {"name": 'The "Hall"', "offsets": box(-30, 10, 30, 70), "height": 12}
    path = write_site(tmp_path, buildings=[building])
    out, found = review(path)
    assert "Lock the access" in found["advice"][0] and "No fence can help" in found["advice"][1]
    assert set(pasted(path, out).zones.query("access == 'public'").surface) == {"interior"}


def test_existing_fences(tmp_path):
    out, found = review(write_site(tmp_path, fences=[FENCE]))
    assert (found["fences"][0]["adequate"], found["fences"][0]["clearance_m"]) == (
        False,
        pytest.approx(4 - 5.094, abs=0.05),
    )
    [(breach, _)] = read_features(out / "fence.geojson", kind="breach")
    assert breach.bounds[1::2] == pytest.approx((4, 4), abs=0.01) and 2 < breach.length < 4
    _, found = review(write_site(tmp_path, fences=[FENCE | {"access": "none"}, {"offsets": box(-7, -7, 7, 7)}]))
    assert [(f["adequate"], f["clearance_m"]) for f in found["fences"]] == [(True, pytest.approx(1.9, abs=0.05))] * 2


def test_the_setting_out_table_closes(tmp_path):
    out, _ = review(write_site(tmp_path, [{"name": "=cmd()", "offset": [20, -10]}]))
    rows = list(csv.DictReader((out / "fence.csv").open()))
    geod = Geod(ellps="WGS84")
    antenna = geod.fwd(-100, 40, math.degrees(math.atan2(20, -10)), math.hypot(20, 10))[:2]
    for row, after in zip(rows, rows[1:] + rows[:1], strict=True):
        here, there = ((float(r["longitude"]), float(r["latitude"])) for r in (row, after))
        bearing, _, distance = geod.inv(*antenna, *here)
        assert (bearing % 360, distance) == pytest.approx(
            (float(row["bearing_deg"]), float(row["distance_m"])), abs=0.03
        )
        assert geod.inv(*here, *there)[2] == pytest.approx(float(row["run_ft"]) * 0.3048, abs=0.01)
        assert row["antenna"] == "'=cmd()"


def test_signs(tmp_path):
    out, found = review(
        write_site(tmp_path, [{"feed_diameter": 0.2}], fences=[{"offsets": box(-8, -8, 8, 8)}]), "--sign-spacing", "5 m"
    )
    by_word = {sign["signal_word"]: sign for sign in found["signs"]}
    assert by_word["NOTICE"]["count"] == 13  # 64 m of fence
    assert by_word["CAUTION"]["max_stay_s"] == 36 and by_word["WARNING"]["category"] == "Four"
    assert len(read_features(out / "fence.geojson", kind="sign")) == sum(sign["count"] for sign in found["signs"])
    stays = [sign["max_stay_s"] for sign in review(write_site(tmp_path))[1]["signs"] if sign["category"] == "Three"]
    assert stays == [pytest.approx(360 * 5 / 8.842, abs=2.5)] * 2


def test_shares(tmp_path):
    antennas = [
        {"power": w, "operator": o, "mount_height": 5} for w, o in ((13, "A"), (9, "B"), (0.6, "B"), (0.5, "C"))
    ]
    [shared] = review(write_site(tmp_path, antennas, [TOWER]))[1]["shares"]
    each = [(share["percent"], share["over_5_percent"]) for share in shared["antennas"]]
    assert each == [(pytest.approx(5.344 * watts, rel=0.002), watts > 1) for watts in (13, 9, 0.6, 0.5)]
    assert [(s["operator"], s["over_5_percent"]) for s in shared["operators"]] == [
        ("A", True),
        ("B", True),
        ("C", False),
    ]


def test_a_building_within_the_height_limit_is_clear(tmp_path):
    locked = [{"offsets": box(-7, -7, 7, 7), "access": "none"}]
    out, _ = review(write_site(tmp_path, fences=locked))
    [limit] = [
        p["max_height_m"]
        for s, p in read_features(out / "fence.geojson", kind="height_limit")
        if s.contains(shapely.Point(0, 52))
    ]
    for height, verdict in ((limit, "compliant"), (20, "exceeds")):
        assert (
            assess(
                load_site(write_site(tmp_path, [{}], [{"offsets": box(-1, 51, 1, 53), "height": height}], locked))
            ).verdict
            == verdict
        )


def test_what_if_is_for_one_antenna_and_is_stated(tmp_path):
    path = write_site(tmp_path, [{}, {"offset": [30, 0]}])
    out, found = review(path, "--power", "10 dBW", "--antenna", "ES-2")
    assert [a["power_w"] for a in json.loads((out / "summary.json").read_text())["antennas"]] == [100, 10]
    for name in ("fence.json", "fence.csv", "fence.geojson", "zones.geojson", "summary.json", "map.html"):
        assert "--power 10 dBW" in (out / name).read_text(encoding="utf-8"), name
    assert found["what_if"] in run("probe", path, "--at", "0,0,1", "--power", "10 dBW", "--antenna", "ES-2").stdout
    assert 'has no antenna "ES-9"' in run("map", path, "--power", 1, "--antenna", "ES-9", code=2).stderr


def test_the_review_is_printed(tmp_path):
    text = run("fence", ROOT / "sites/southfield.toml", "--out", tmp_path).stdout
    assert all(part in text for part in ("Not adequate", "Run to next", "NOTICE", "Most power", "[[fence]]"))
