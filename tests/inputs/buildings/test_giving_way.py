"""What gives way to what. The dish points north at 20° from 5 m up, so at 50 m its beam spans 20.6 to 25.8 m."""

import pytest
import shapely
from geodata_kit import osm_way, write_osm
from kit import box, write_geojson, write_terrain
from shapely import LineString
from verdict_kit import assessed

DISH = [{"mount_height": 5, "feed_diameter": 0.15}]
SITE = {"controls": ["training", "signs", "lockout"], "accept": {"reflection": "Only the access is tried here."}}
OUTLINE, FAR = shapely.box(-10, 49, 10, 51), shapely.box(200, -200, 210, -190)
LOCKED = {"access": "none", "roof_access": "none"}
ROAD = {"highway": "primary", "bridge": "yes"}
ACROSS, ALONG = LineString([(-60, 50), (60, 50)]), LineString([(0, 30), (0, 90)])
WALKWAY = {"name": "Walkway", "offsets": box(-8, 49.5, 8, 50.5), "height": 1, "access": "controlled"}
WHOLE_DECK = box(-61, 39.9, 61, 60.1)
either_order = pytest.mark.parametrize("step", [1, -1], ids=["in order", "reversed"])


def judged(folder, buildings, platforms=()):
    return assessed(folder, DISH, buildings, site=SITE, platforms=platforms)


def with_ways(folder, ways, platforms=()):
    write_osm(folder / "b.osm", *(part for number, way in enumerate(ways, 1) for part in osm_way(number, *way)))
    return judged(folder, [{"file": "b.osm"}], platforms)


@either_order
@pytest.mark.parametrize(("whole", "picked", "verdict"), [(LOCKED, {}, "exceeds"), ({}, LOCKED, "compliant")])
def test_a_picked_outline_has_the_access_of_its_own_table(tmp_path, step, whole, picked, verdict):
    write_geojson(tmp_path / "b.json", [(OUTLINE, {"name": "Terrace", "height": 21}), (FAR, {"height": 4})])
    tables = [{"file": "b.json"} | whole, {"file": "./b.json", "feature": "terrace"} | picked]
    result = judged(tmp_path, tables[::step])
    assert (result.verdict, len(result.site.buildings)) == (verdict, 2)


def test_a_picked_outline_is_read_as_the_rest_of_its_file_is(tmp_path):
    write_geojson(tmp_path / "b.json", [(OUTLINE, {"name": "Terrace", "TOP": 70}), (FAR, {"TOP": 12})])
    whole = {"file": "b.json", "height_field": "TOP", "height_unit": "ft"} | LOCKED
    result = judged(tmp_path, [whole, {"file": "b.json", "feature": "Terrace"}])
    assert result.verdict == "exceeds"
    assert sorted(building.height_m for building in result.site.buildings) == pytest.approx([3.6576, 21.336])


def test_a_picked_height_that_contradicts_the_file_s_spans_both(tmp_path):
    write_geojson(tmp_path / "b.json", [(OUTLINE, {"name": "Terrace", "height": 21}), (FAR, {"height": 4})])
    result = judged(tmp_path, [{"file": "b.json"}, {"file": "b.json", "feature": "Terrace", "height": 5}])
    assert (result.verdict, result.findings[0].code) == ("unverified", "conflicting-height")


@pytest.mark.parametrize(("whole", "picked", "verdict"), [(LOCKED, {}, "exceeds"), ({}, LOCKED, "compliant")])
def test_the_parts_of_a_picked_building_have_its_access(tmp_path, whole, picked, verdict):
    ways = [(OUTLINE.buffer(4), {"building": "yes", "name": "Hall", "height": 6})]
    ways.append((OUTLINE, {"building:part": "yes", "height": 21}))
    write_osm(tmp_path / "b.osm", *(part for number, way in enumerate(ways, 1) for part in osm_way(number, *way)))
    tables = [{"file": "b.osm"} | whole, {"file": "b.osm", "feature": "Hall"} | picked]
    assert judged(tmp_path, tables).verdict == verdict


@either_order
@pytest.mark.parametrize("closed", [LOCKED, {"roof_access": "none"}, {"attenuation": 30, "roof_access": "controlled"}])
def test_of_two_outlines_that_tie_the_more_public_counts(tmp_path, step, closed):
    outline = {"offsets": box(*OUTLINE.bounds), "height": 20}
    assert judged(tmp_path, [outline | closed, outline][::step]).verdict == "exceeds"


@either_order
def test_a_roof_and_an_interior_that_tie_are_each_as_public_as_either_makes_them(tmp_path, step):
    outline = {"offsets": box(*OUTLINE.bounds), "height": 22}
    result = judged(tmp_path, [outline | {"access": "none"}, outline | {"roof_access": "none"}][::step])
    assert {own.code for own in result.findings if own.severity == "exceeds"} == {"public-roof", "public-interior"}


@either_order
@pytest.mark.parametrize(("viaduct", "verdict"), [({"height": 23}, "exceeds"), ({}, "unverified")])
def test_a_ramp_leaves_the_viaduct_over_it(tmp_path, step, viaduct, verdict):
    ways = [(ALONG, ROAD | {"layer": 1, "height": 5}), (ACROSS, ROAD | {"layer": 3} | viaduct)]
    assert with_ways(tmp_path, ways[::step]).verdict == verdict


@pytest.mark.parametrize(
    ("viaduct", "platform", "verdict"),
    [
        ({"height": 23}, WALKWAY, "exceeds"),
        ({}, WALKWAY, "unverified"),
        ({"height": 23}, WALKWAY | {"offsets": WHOLE_DECK}, "exceeds"),
        ({"height": 23}, WALKWAY | {"offsets": WHOLE_DECK, "height": 23}, "exceeds"),
        ({"height": 23}, WALKWAY | {"offsets": WHOLE_DECK, "height": 23, "overrides": True}, "compliant"),
        ({"height": 90}, {"offsets": WHOLE_DECK, "height": 90}, "compliant"),
        ({"height": 90}, {"offsets": WHOLE_DECK, "height": 8}, "unverified"),
        ({"height": 90}, {"offsets": WHOLE_DECK, "height": 8, "overrides": True}, "compliant"),
        ({}, {"file": "b.osm", "feature": "Viaduct", "height": 8}, "compliant"),
        ({"height": 90}, {"file": "b.osm", "feature": "Viaduct", "height": 8}, "unverified"),
        ({"height": 90}, {"file": "b.osm", "feature": "Viaduct"}, "unverified"),
        ({"height": 23}, {"file": "b.osm", "feature": "Viaduct", "access": "none"}, "compliant"),
    ],
)
def test_when_a_deck_gives_way_to_a_platform(tmp_path, viaduct, platform, verdict):
    way = ACROSS, ROAD | {"layer": 3, "name": "Viaduct"} | viaduct
    assert with_ways(tmp_path, [way], [platform]).verdict == verdict


@pytest.mark.parametrize(("name", "left"), [("Ramp", "Viaduct"), ("Viaduct", "Ramp")])
def test_a_platform_answers_for_one_of_two_decks_that_cross(tmp_path, name, left):
    ways = [(ALONG, ROAD | {"layer": 1, "name": "Ramp"}), (ACROSS, ROAD | {"layer": 3, "name": "Viaduct"})]
    offsets = {"Ramp": box(-10.1, 29.9, 10.1, 90.1), "Viaduct": WHOLE_DECK}[name]
    site = with_ways(tmp_path, ways, [{"name": "Typed", "offsets": offsets, "height": 4}]).site
    assert {own.name: round(own.footprint.area, -2) for own in site.buildings if own.name != "Typed"} == {
        left: {"Ramp": 1200, "Viaduct": 2400}[left]
    }


def test_an_outline_with_a_height_answers_for_the_ways_on_it(tmp_path):
    ways = [
        (shapely.box(-61, 46, 61, 54), {"man_made": "bridge", "layer": 3, "height": 9}),
        (ACROSS, ROAD | {"layer": 3}),
    ]
    assert with_ways(tmp_path, ways).verdict == "compliant"


def test_outlines_of_one_height_tie_on_a_slope_too(tmp_path):
    """The locked one's centre is a metre uphill, which lifts its roof by 3 cm."""
    public = {"offsets": box(-10, 49, 10, 51), "height": 20, "roof": "flat"}
    locked = public | LOCKED | {"offsets": box(-10, 49, 12, 51)}
    terrain = write_terrain(tmp_path, lambda east, north: 700 + 0.03 * east)
    assert assessed(tmp_path, DISH, [public, locked], site=SITE, terrain=terrain).verdict == "exceeds"
