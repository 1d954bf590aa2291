"""The beam runs east at 8° from 3 m up: its axis is 17 m up at 100 m, and 45 m up at 300 m."""

import numpy as np
import pytest
import shapely
from geodata_kit import LOW_BEAM, SHED, YARD, osm_way, write_osm
from kit import box, codes, write_site, write_terrain
from shapely import LineString

from radhaz_geo import assess, load_site

ROAD = {"highway": "primary", "bridge": "yes", "layer": 1}


def across(east_m, half_m=60):
    return LineString([(east_m, -half_m), (east_m, half_m)])


def judged(folder, *mapped, name="area.osm", **tables):
    ways = [(SHED, {"building": "shed", "height": 3}), *mapped]
    write_osm(folder / name, *(part for n, way in enumerate(ways, 1) for part in osm_way(n, *way)))
    fence, controls = {"offsets": box(*YARD.buffer(10).bounds)}, {"controls": ["training", "signs", "lockout"]}
    antenna = LOW_BEAM | {"mount_height": 3, "feed_diameter": 0.15}
    return assess(load_site(write_site(folder, [antenna], [{"file": name}], [fence], controls, **tables)))


@pytest.mark.parametrize("name", ["area.osm", "area.pbf"])
@pytest.mark.parametrize(
    ("shape", "tags", "verdict"),
    [
        (across(70), ROAD, "unverified"),
        (across(70), {"railway": "rail", "bridge": "viaduct"}, "unverified"),
        (across(70), {"highway": "footway", "bridge": "yes"}, "unverified"),
        (across(70), {"highway": "primary"}, "compliant"),
        (across(70), {"man_made": "pipeline", "bridge": "yes"}, "compliant"),
        (across(70), {"highway": "proposed", "bridge": "yes"}, "compliant"),
        (across(-70), ROAD, "compliant"),
        (across(200), ROAD, "compliant"),
        (across(200), ROAD | {"layer": 3}, "unverified"),
        (across(200, 900), ROAD, "unverified"),
        (shapely.box(95, -60, 105, 60), {"man_made": "bridge", "height": 17}, "exceeds"),
        (shapely.box(95, -60, 105, 60), {"man_made": "bridge", "height": 90}, "unverified"),
        (shapely.box(95, -60, 105, 60), {"man_made": "bridge", "height": 40, "min_height": 36}, "compliant"),
        (shapely.box(95, -60, 105, 60), {"man_made": "bridge", "height": 6}, "compliant"),
        (shapely.box(95, -20, 135, 20), {"amenity": "parking", "parking": "multi-storey", "height": 24}, "exceeds"),
        (shapely.box(95, -20, 135, 20), {"amenity": "parking", "parking": "multi-storey"}, "unverified"),
        (shapely.box(95, -20, 135, 20), {"amenity": "parking", "parking": "surface"}, "compliant"),
        (shapely.box(95, -20, 135, 20), {"amenity": "parking_entrance", "parking": "multi-storey"}, "compliant"),
        (shapely.box(95, -60, 235, 60), {"leisure": "stadium"}, "unverified"),
        (shapely.box(95, -20, 105, 20), {"leisure": "bleachers", "height": 17}, "exceeds"),
        (shapely.box(95, -20, 105, 20), {"leisure": "bleachers", "height": 5}, "compliant"),
        (shapely.box(95, -60, 235, 60), {"leisure": "park"}, "compliant"),
    ],
)
def test_what_carries_people_is_checked(tmp_path, name, shape, tags, verdict):
    result = judged(tmp_path, (shape, tags), name=name)
    assert result.verdict == verdict and not {"dropped-feature", "unaccounted"} & set(codes(result))


def test_the_ways_of_one_bridge_are_one_finding(tmp_path):
    ways = [(across(66), ROAD), (across(74), ROAD | {"bridge:name": "Mill Bridge"})]
    ways.append((LineString([(74, 60), (74, 90)]), ROAD))
    assert [own.subject for own in judged(tmp_path, *ways).findings if own.severity != "note"] == ["Mill Bridge"]


@pytest.mark.parametrize(("half_width_m", "verdict"), [(10, "compliant"), (5, "unverified"), (0.5, "unverified")])
def test_a_typed_platform_answers_for_the_bridge_only_where_it_covers_it(tmp_path, half_width_m, verdict):
    typed = {"offsets": box(70 - half_width_m - 0.02, -30, 70 + half_width_m + 0.02, 30), "height": 4}
    assert judged(tmp_path, (across(70), ROAD), platforms=[typed]).verdict == verdict


def test_a_platform_table_takes_a_bridge_at_the_height_given(tmp_path):
    typed = {"file": "area.osm", "feature": "Overpass"}
    way = across(70), ROAD | {"name": "Overpass"}
    assert judged(tmp_path, way, platforms=[typed | {"height": 12}]).verdict == "exceeds"
    assert judged(tmp_path, way, platforms=[typed | {"height": 4}]).verdict == "compliant"


def test_a_viaduct_is_as_high_as_the_ground_at_its_far_ends(tmp_path):
    """They lie outside the ground that the beam needs."""
    way = across(300, 380), ROAD
    assert judged(tmp_path, way, terrain=write_terrain(tmp_path, lambda e, n: 100.5, 1600, 10)).verdict == "compliant"
    valley = write_terrain(tmp_path, lambda east, north: 100.5 + np.clip(abs(north) - 300, 0, 70) / 2, 1600, 10)
    result = judged(tmp_path, way, terrain=valley)
    [deck] = [own for own in result.site.buildings if own.is_platform]
    assert result.verdict == "unverified" and deck.high_m == pytest.approx(35 + 8 + 0.04 * 380, abs=0.1)


def test_a_deciding_height_names_its_datum_where_that_is_not_the_ground_under_the_bridge(tmp_path):
    way = across(70), ROAD
    [on_level_ground] = [own for own in judged(tmp_path, way).findings if own.code == "unknown-height"]
    slope = write_terrain(tmp_path, lambda east, north: 100 + north / 10, 1600, 10)
    [on_a_slope] = [own for own in judged(tmp_path, way, terrain=slope).findings if own.code == "unknown-height"]
    assert "above" not in on_level_ground.condition
    assert on_a_slope.condition.endswith("lower than the ground under its middle")
    assert "above its lowest approach, which is 6." in on_a_slope.condition
    # The bridge's southern end is 60 m south of the beam, and so 6 m lower than the ground under it.
    assert on_a_slope.basis.under_m == pytest.approx(on_level_ground.basis.under_m + 6, abs=0.3)


def test_a_bridge_that_is_exposed_at_ground_level_gets_no_deciding_height_of_zero(tmp_path):
    """The beam is at head height 15 m out, where only the fence keeps the public from it."""
    [finding] = [own for own in judged(tmp_path, (across(15), ROAD)).findings if own.code == "unknown-height"]
    assert "even at its lowest possible height" in finding.facts and "under 0" not in finding.facts + finding.condition


@pytest.mark.parametrize("name", ["area.osm", "area.pbf"])
@pytest.mark.parametrize(
    ("shape", "tags", "verdict"),
    [
        (shapely.box(100, -25, 106, 25), {"attraction": "big_wheel", "height": 50}, "exceeds"),
        (shapely.Point(100, 0), {"attraction": "big_wheel"}, "unverified"),
        (across(300), {"roller_coaster": "track"}, "unverified"),
        (shapely.box(290, -25, 310, 25), {"attraction": "roller_coaster", "height": 20}, "compliant"),
        (across(300), {"aerialway": "gondola"}, "unverified"),
        (across(300), {"aerialway": "t-bar"}, "compliant"),
        (across(70), {"railway": "monorail"}, "unverified"),
        (across(70), {"railway": "monorail", "tunnel": "yes"}, "compliant"),
    ],
)
def test_rides_carry_people(tmp_path, name, shape, tags, verdict):
    assert judged(tmp_path, (shape, tags), name=name).verdict == verdict
