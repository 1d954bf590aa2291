"""Expected ranges are worked by hand from the table in docs/heights.md."""

import json

import pytest
import shapely
from geodata_kit import SHAPE, kml_shape, write_kml
from kit import box, doubted, refusal, write_geojson, write_site, write_terrain

from radhaz_geo import load_site

OSM, MICROSOFT = {"property": "", "dataset": "OpenStreetMap"}, {"property": "", "dataset": "Microsoft ML Buildings"}
OF_HEIGHT = {"property": "/properties/height"}
FEET = {"height_unit": "ft"}
# SHAPE has 300 m², and so may be 3·√300 tall.
ANY_M = 51.96
OVER_SHAPE = box(20.2, 30, 50, 40)
ESTIMATE, UNCERTAIN, CONFLICT = "estimated-height", "uncertain-height", "conflicting-height"


def site_of(folder, features, *typed, **keys):
    write_geojson(folder / "b.json", features)
    return load_site(write_site(folder, buildings=[{"file": "b.json"} | keys, *typed]))


def heights(building):
    rounded = [height_m and round(height_m, 2) for height_m in (building.low_m, building.height_m, building.high_m)]
    return (*rounded, building.heights and building.heights.code)


@pytest.mark.parametrize(
    ("properties", "keys", "expected"),
    [
        *[
            ({"height": 9} | more, {}, (4.5, 9, 19, ESTIMATE))
            for more in (
                {"confidence": -1},
                {"height_estimated": True},
                {"height_estimated": 1},
                {"height_est": "T"},
                {"sources": [MICROSOFT]},
                {"sources": [OSM, MICROSOFT | OF_HEIGHT]},
                {"sources": json.dumps([OSM, MICROSOFT | OF_HEIGHT])},
                {"sources": json.dumps([OSM, MICROSOFT | OF_HEIGHT])[:50]},
                {"sources": [{"property": "", "dataset": "Google Open Buildings"}]},
                {"sources": [{"property": "", "provider": "google"}]},
                {"sources": [{"property": ""}]},
                {"has_parts": False},
            )
        ],
        *[
            ({"height": 9} | more, {}, (9, 9, 9, None))
            for more in (
                {"height_estimated": False},
                {"sources": [OSM]},
                {"sources": [{"property": "", "provider": "osm"}]},
                {"sources": [MICROSOFT, OSM | OF_HEIGHT]},
                {"sources": "County lidar"},
                {"est_height": 8},
                {"mean_height_m": 7},
                {"HGT": 29.5},
                {"num_floors": 3},
                {"roof:shape": "flat", "roof:height": 1},
            )
        ],
        ({"height": None, "height_estimated": False}, {}, (2.2, None, ANY_M, "unknown-height")),
        ({"height": -1, "confidence": 0.9}, {}, (2.2, None, ANY_M, "unknown-height")),
        ({}, {"default_height": 9}, (2.2, 9, 9, UNCERTAIN)),
        ({"est_height": 40}, {}, (20, 40, 64, ESTIMATE)),
        ({"BUILD_ID": 7, "HEIGHT": 4}, {"height_unit": "m"}, (2, 4, 7, ESTIMATE)),
        *[({name: 9}, {}, (4.5, 9, 19, UNCERTAIN)) for name in ("hgt_median_m", "eave_height_m")],
        ({"podium_height_m": 9}, {}, (2.2, 9, ANY_M, UNCERTAIN)),
        ({"MEANHEIGHT": 9}, {"height_field": "MEANHEIGHT", "height_unit": "m"}, (4.5, 9, 19, ESTIMATE)),
        ({"min_height_m": 9}, {"height_field": "min_height_m"}, (2.2, 9, ANY_M, UNCERTAIN)),
        ({"height": "about 60"}, {"default_height": 9}, (2.2, 9, ANY_M, UNCERTAIN)),
        ({"height": 1}, {}, (1, 1, ANY_M, UNCERTAIN)),
        # Storeys
        *[({name: 20}, {}, (44, 80, 96, UNCERTAIN)) for name in ("building:levels", "Storey", "NUM_FLRS", "Floor")],
        ({"building:levels": 3, "roof:height": 7}, {}, (6.6, 19, 26.5, UNCERTAIN)),
        ({"num_floors": 3, "min_floor": 2}, {}, (11, 20, 28.5, UNCERTAIN)),
        ({"est_height": 9, "levels": 4}, {}, (4.5, 9, 24, ESTIMATE)),
        # Sources that disagree
        ({"avg_ht_m": 9, "max_ht_m": 30}, {"height_field": "avg_ht_m"}, (4.5, 9, 30, CONFLICT)),
        ({"height_m": 9, "HGT": 50}, {}, (9, 9, 50, CONFLICT)),
        ({"height": 9, "spire_height_m": 50}, {}, (9, 9, 50, CONFLICT)),
        ({"h_max": 50}, {"default_height": 9}, (2.2, 9, 50, CONFLICT)),
        ({"height_m": 100}, FEET, (30.48, 30.48, 100, CONFLICT)),
        ({"height": 9, "num_floors": 10}, {}, (9, 40, 51, CONFLICT)),
        ({"height": 9, "num_floors": 10}, {"attenuation": 20}, (9, 9, 51, CONFLICT)),
        ({"height": 40, "num_floors": 2}, {}, (4.4, 40, 40, CONFLICT)),
        ({"height": 9, "max_height": 30}, {"access": "none"}, (9, 9, 30, CONFLICT)),
        ({"height": 9, "max_height": 30}, {"roof_access": "none"}, (9, 30, 30, CONFLICT)),
        # One height for the whole file
        ({"height": 60}, {"height": 18}, (18, 18, 60, CONFLICT)),
        ({"levels": 4}, {"height": 18}, (18, 18, 18, None)),
        ({"levels": 12}, {"height": 18}, (18, 18, 60, CONFLICT)),
        ({"HEIGHT": 60}, {"height": "60 ft"}, (18.29, 18.29, 18.29, None)),
        ({"HEIGHT": 200}, {"height": "60 ft"}, (18.29, 18.29, 200, CONFLICT)),
        ({"height": 1450}, {"height": 18}, (18, 18, 18, None)),
        # Pitched roofs
        ({"height": 14, "roof:shape": "gabled", "roof:height": 7}, {}, (7, 14, 14, UNCERTAIN)),
        ({"height": 14, "roof:levels": 1}, {}, (10, 14, 14, UNCERTAIN)),
        ({"height": 9, "roof_height": 3}, {}, (6, 9, 9, UNCERTAIN)),
        ({"height": 14, "roof:shape": "hipped", "levels": 3}, {}, (6.6, 14, 14, UNCERTAIN)),
        ({"height": 40, "roof:shape": "dome"}, {}, (22.68, 40, 40, UNCERTAIN)),
        ({"RelHMax": 9, "RelH2": 6}, {}, (6, 9, 9, UNCERTAIN)),
        ({"height": 14, "roof:shape": "gabled", "roof:height": 7}, {"roof": "flat"}, (14, 14, 14, None)),
    ],
)
def test_one_building(tmp_path, properties, keys, expected):
    assert heights(site_of(tmp_path, [(SHAPE, properties)], **keys).buildings[0]) == expected


@pytest.mark.parametrize(
    ("written", "low_m", "high_m"),
    [
        *[(text, 15.24, 25.91) for text in ("50-85 ft", "50 to 85 ft", "50' – 85'", "50 ft-85 ft", ["50 ft", "85 ft"])],
        *[(value, 15, 26) for value in ([15, 26], "15-26", "15,0-26,0 m")],
        *[(text, 3.81, 3.81) for text in ("12'-6\"", "12 ft 6 in", "12'-6")],
    ],
)
def test_a_typed_range(tmp_path, written, low_m, high_m):
    [building] = load_site(write_site(tmp_path, buildings=[{"offsets": OVER_SHAPE, "height": written}])).buildings
    assert heights(building)[:3] == pytest.approx((low_m, (low_m + high_m) / 2, high_m), abs=0.011)


@pytest.mark.parametrize(("written", "cause"), [("12-6", "from high to low"), ([1, 2, 3], "two ends"), ("5-", "unit")])
def test_a_range_that_is_none(tmp_path, written, cause):
    assert cause in refusal(write_site(tmp_path, buildings=[{"offsets": OVER_SHAPE, "height": written}]))


@pytest.mark.parametrize(
    ("side_m", "neighbour", "away_m", "high_m"),
    [
        (3, {"height": 5}, 50, 15),
        (11, {"height": 5}, 50, 33),
        (60, {"height": 5}, 50, 100),
        (11, {"height": 120}, 195, 120),
        (11, {"levels": 30}, 195, 120),
        (11, {"height": 120}, 205, 33),
        (11, {"height": 400}, 50, 165),
    ],
)
def test_an_unknown_height_goes_by_size_and_neighbours(tmp_path, side_m, neighbour, away_m, high_m):
    features = [
        (shapely.box(20, 20, 20 + side_m, 20 + side_m), {}),
        (shapely.box(-away_m, 20, 20 - away_m, 40), neighbour),
    ]
    assert site_of(tmp_path, features).buildings[0].high_m == pytest.approx(high_m, abs=0.01)


@pytest.mark.parametrize(
    ("ground", "keys", "low_m", "high_m"),
    [
        (lambda e, n: 700 + 0.2 * e, {}, 5, 11),
        (lambda e, n: 700 + 0.2 * e, {"roof": "flat"}, 8, 8),
        (lambda e, n: 700 + 0.2 * e, {"height": [6, 10]}, 3, 13),
        (lambda e, n: 700 + 1.5 * ((abs(e - 43) < 3) & (abs(n - 35) < 3)), {}, 8, 9.5),  # a knoll inside its walls
    ],
)
def test_on_a_slope(tmp_path, ground, keys, low_m, high_m):
    building = {"offsets": box(20, 30, 50, 40), "height": 8} | keys
    site = load_site(write_site(tmp_path, buildings=[building], terrain=write_terrain(tmp_path, ground, 100, 2)))
    assert heights(site.buildings[0])[:3] == pytest.approx((low_m, 8, high_m), abs=0.01)


def street(rows):
    return [(shapely.box(20 + 40 * n, 30, 25 + 43 * n, 40), row) for n, row in enumerate(rows)]


@pytest.mark.parametrize(
    ("rows", "keys", "first"),
    [
        ([{"height": 10}] * 8, {}, (2.2, 10, 21.21, UNCERTAIN)),
        ([{"height": 10}] * 7 + [{"height": 7}], {}, (10, 10, 10, None)),
        ([{"HEIGHT": h} for h in (7, 7, 8, 9, 10, 30)], FEET, (2.13, 2.13, 7, CONFLICT)),
        ([{"HEIGHT": h} for h in (9, 10, 12, 24, 28, 30)], FEET, (2.74, 2.74, 2.74, None)),
        ([{"height": 20}] + [{"height": 11 * n, "levels": n} for n in range(1, 6)], {}, (6.1, 20, 20, CONFLICT)),
    ],
)
def test_a_whole_file(tmp_path, rows, keys, first):
    assert heights(site_of(tmp_path, street(rows), **keys).buildings[0]) == first


def test_the_taller_of_two_heights_is_said_to_be_drawn(tmp_path):
    site = site_of(tmp_path, [(SHAPE, {"name": "Tower", "height": 9, "num_floors": 10})])
    assert any('too low for the stories, so the taller height is drawn, for "Tower"' in r.text for r in site.readings)


@pytest.mark.parametrize(
    ("properties", "keys"),
    [
        ({}, {}),
        ({}, {"default_height": 20}),
        ({"height": 6, "has_parts": True}, {}),
        ({"height": 9, "confidence": 0.9}, {}),
        ({"hgt_median_m": 6}, {}),
        ({"levels": 3}, {}),
        ({"height": 6, "num_floors": 10}, {}),
        ({"height": 6, "max_height": 30}, {"attenuation": 20}),
        ({"height_msl_m": 806}, {"height_field": "height_msl_m"}),
    ],
)
def test_typing_the_building_in_settles_it(tmp_path, properties, keys):
    site = site_of(tmp_path, [(SHAPE, properties)], {"offsets": OVER_SHAPE, "height": 7}, **keys)
    assert (doubted(site), list(map(heights, site.buildings))) == ([], [(7, 7, 7, None)])


def test_picking_it_by_name_settles_it_too(tmp_path):
    features = [(SHAPE, {"name": "Flats", "levels": 3}), (shapely.box(0, 60, 9, 69), {"name": "Shed", "height": 3})]
    site = site_of(tmp_path, features, {"file": "b.json", "feature": "Flats", "height": 11})
    assert {b.name: heights(b) for b in site.buildings} == {"Flats": (11, 11, 11, None), "Shed": (3, 3, 3, None)}


def test_typing_half_of_it_in_settles_half(tmp_path):
    site = site_of(tmp_path, [(SHAPE, {"est_height": 9})], {"offsets": box(20, 30, 35, 40), "height": 7})
    assert [b.footprint.area for b in site.buildings if b.heights] == [pytest.approx(150, abs=0.1)]


@pytest.mark.parametrize(
    ("properties", "typed", "expected"),
    [
        ({"levels": 12}, {"height": 4, "overrides": True}, [(4, 4, 60, CONFLICT)]),
        ({"levels": 12}, {"height": 4}, [(4, 4, 4, None), (26.4, 48, 60, UNCERTAIN)]),
        ({"levels": 2}, {"height": 30}, [(4.4, 30, 30, CONFLICT)]),
        ({"height": 30}, {"height": 10, "overrides": True}, [(10, 10, 30, CONFLICT)]),
        ({"height": 10}, {"height": 30}, [(10, 30, 30, CONFLICT), (10, 10, 10, None)]),
        ({"structure_height_agl_m": 5}, {"height": 30}, [(30, 30, 30, None)]),
    ],
)
def test_a_typed_height_that_contradicts_the_file(tmp_path, properties, typed, expected):
    site = site_of(tmp_path, [(SHAPE, properties)], {"offsets": OVER_SHAPE} | typed)
    assert list(map(heights, site.buildings)) == expected


def test_a_tower_under_a_typed_podium_stays_where_it_is(tmp_path):
    """Taken into the podium's range, it would move with a dish on that podium."""
    tower = shapely.box(40, 31, 48, 39)
    site = site_of(tmp_path, [(tower, {"height": 60})], {"offsets": OVER_SHAPE, "height": 10, "overrides": True})
    [[unread]] = [doubt.ranges for doubt in site.doubts]
    assert (unread.high_m, unread.area.area) == pytest.approx((60, 64), abs=0.01)
    assert list(map(heights, site.buildings)) == [(10, 10, 10, None)]


@pytest.mark.parametrize(
    "mounts",
    [
        {"antennas": [{"mounted_on": "Host", "offset": [30, 35]}]},
        {"fences": [{"offsets": OVER_SHAPE, "mounted_on": "Host"}]},
    ],
)
def test_a_building_that_carries_something_keeps_its_name(tmp_path, mounts):
    write_geojson(tmp_path / "b.json", [(SHAPE, {"name": "Host", "levels": 3})])
    buildings = [{"file": "b.json"}, {"name": "Ours", "offsets": OVER_SHAPE, "height": 10}]
    assert [b.name for b in load_site(write_site(tmp_path, buildings=buildings, **mounts)).buildings] == [
        "Ours",
        "Host",
    ]


def test_a_shape_that_is_drawn_higher_than_its_default(tmp_path):
    write_kml(tmp_path / "b.kml", [("Tower", kml_shape(SHAPE, 40, "<altitudeMode>relativeToGround</altitudeMode>"))])
    [tower] = load_site(write_site(tmp_path, buildings=[{"file": "b.kml", "default_height": 9}])).buildings
    assert heights(tower) == (2.2, 9, 64, "drawn-higher")
