import json

import pytest
import shapely
from geodata_kit import SHAPE
from kit import box, unverified, write_geojson, write_site

from radhaz_geo import assess, load_site

# The beam's axis is 8 + 100 tan 8° = 22 m up at the near wall of TOWER.
AIMED = {"diameter": 3.8, "power": 400, "gain": 53.2, "azimuth": 90, "elevation": 8, "mount_height": 8}
TOWER = shapely.box(100, -10, 120, 10)
OSM, MICROSOFT = {"property": "", "dataset": "OpenStreetMap"}, {"property": "", "dataset": "Microsoft ML Buildings"}
OF_HEIGHT = {"property": "/properties/height"}
FEET = {"height_unit": "ft"}


def site_of(folder, features, *typed, **keys):
    write_geojson(folder / "b.json", features)
    return load_site(write_site(folder, [AIMED], [{"file": "b.json"} | keys, *typed]))


def street(rows):
    return [(shapely.box(20 + 40 * n, 30, 25 + 43 * n, 40), row) for n, row in enumerate(rows)]


def doubts(site):
    return [(doubt.code, round(doubt.up_to_m, 1)) for doubt in site.doubts]


@pytest.mark.parametrize(
    ("properties", "keys", "height_m", "expected"),
    [
        *[
            ({"height": 9} | more, {}, 9, [("estimated-height", 19)])
            for more in (
                {"confidence": -1},
                {"height_estimated": True},
                {"height_estimated": 1},
                {"height_est": "T"},
                {"sources": [MICROSOFT]},
                {"sources": [OSM, MICROSOFT | OF_HEIGHT]},
                {"sources": json.dumps([OSM, MICROSOFT | OF_HEIGHT])},
                {"sources": [{"property": "", "dataset": "Google Open Buildings"}]},
            )
        ],
        *[
            ({"height": 9} | more, {}, 9, [])
            for more in (
                {"height_estimated": False},
                {"sources": [OSM]},
                {"sources": [MICROSOFT, OSM | OF_HEIGHT]},
                {"est_height": 8},
                {"mean_height_m": 7},
                {"HGT": 29.5},
                {"num_floors": 3, "has_parts": False, "is_underground": False},
            )
        ],
        ({"height": None, "height_estimated": False}, {}, None, []),
        ({"height": -1, "confidence": 0.9}, {}, None, []),
        ({"est_height": 9}, {}, 9, [("estimated-height", 19)]),
        *[({n: 9}, {}, 9, [("uncertain-height", 109)]) for n in ("hgt_median_m", "eave_height_m", "podium_height_m")],
        ({"MEANHEIGHT": 9}, {"height_field": "MEANHEIGHT", "height_unit": "m"}, 9, [("estimated-height", 19)]),
        ({"min_height_m": 9}, {"height_field": "min_height_m"}, 9, [("uncertain-height", 109)]),
        ({"avg_ht_m": 9, "max_ht_m": 30}, {"height_field": "avg_ht_m"}, 9, [("conflicting-height", 33)]),
        ({"height_m": 9, "HGT": 50}, {}, 9, [("conflicting-height", 53)]),
        ({"height": 9, "spire_height_m": 50}, {}, 9, [("conflicting-height", 53)]),
        ({"h_max": 50}, {"default_height": 9}, 9, [("conflicting-height", 53)]),
        ({"height_m": 100}, FEET, 30.48, [("conflicting-height", 103)]),
        ({"height": 100, "has_parts": False}, FEET, 30.48, [("conflicting-height", 103)]),
        ({"height": "about 60"}, {"default_height": 9}, 9, [("uncertain-height", 109)]),
        ({"height": 1}, {}, 1, [("uncertain-height", 101)]),
        ({"height": 9, "num_floors": 10}, {}, 40, []),
        ({"height": 9, "num_floors": 10}, {"attenuation": 20}, 9, [("conflicting-height", 43)]),
        ({"height": 9, "max_height": 30}, {"access": "none"}, 9, [("conflicting-height", 33)]),
        ({"height": 9, "max_height": 30}, {"roof_access": "none"}, 30, []),
        ({"num_floors": 10}, {"attenuation": 20}, 40, [("uncertain-height", 43)]),
        ({"roof_height_m": 3, "height": 9}, {"attenuation": 20}, 9, []),
    ],
)
def test_one_building(tmp_path, properties, keys, height_m, expected):
    site = site_of(tmp_path, [(SHAPE, properties)], **keys)
    assert (site.buildings[0].height_m, doubts(site)) == (pytest.approx(height_m), expected)
    assert all(
        doubt.area.equals(site.buildings[0].footprint) and len(doubt.title.split()) <= 10 for doubt in site.doubts
    )


@pytest.mark.parametrize(
    ("rows", "keys", "expected"),
    [
        ([{"height": 10}] * 8, {}, {"uncertain-height"}),
        ([{"height": 10}] * 7 + [{"height": 7}], {}, set()),
        ([{"HEIGHT": h} for h in (7, 7, 8, 9, 10, 30)], FEET, {"conflicting-height"}),
        ([{"HEIGHT": h} for h in (9, 10, 12, 24, 28, 30)], FEET, set()),
        ([{"height": 11 * n, "levels": n} for n in range(1, 6)], {}, set()),
        ([{"height": 11 * n, "levels": n} for n in range(1, 6)], {"attenuation": 10}, {"conflicting-height"}),
    ],
)
def test_a_whole_file(tmp_path, rows, keys, expected):
    assert {doubt.code for doubt in site_of(tmp_path, street(rows), **keys).doubts} == expected


@pytest.mark.parametrize(("height_m", "counts"), [(14, True), (5, False)])
def test_an_estimate_counts_only_near_the_beam(tmp_path, height_m, counts):
    site = site_of(tmp_path, [(TOWER, {"height": height_m, "height_estimated": True})])
    assert ("estimated-height" in unverified(assess(site))) == counts


def test_storeys_put_a_building_in_the_beam(tmp_path):
    site = site_of(tmp_path, [(TOWER, {"name": "Tower", "height": 9, "num_floors": 10})])
    assert any(f.severity == "exceeds" and f.building == "Tower" for f in assess(site).findings)
    assert any('too low for the storeys, so the taller height is taken, for "Tower"' in r.text for r in site.readings)


def test_storeys_do_not_lift_a_dish(tmp_path):
    write_geojson(tmp_path / "b.json", [(shapely.box(-9, -9, 9, 9), {"name": "Host", "height": 9, "levels": 10})])
    site = load_site(write_site(tmp_path, [{"mounted_on": "Host"}], [{"file": "b.json"}]))
    assert site.antennas[0].base_m == pytest.approx(9)
    assert "conflicting-height" in unverified(assess(site))


@pytest.mark.parametrize(
    ("properties", "keys"),
    [
        ({"height": 6, "has_parts": True}, {}),
        ({"height": 6, "confidence": 0.9}, {}),
        ({"hgt_median_m": 6}, {}),
        ({"height": 6, "num_floors": 10}, {}),
        ({"height": 6, "max_height": 30}, {"attenuation": 20}),
        ({"height_msl_m": 806}, {"height_field": "height_msl_m"}),
    ],
)
def test_typing_the_building_in_settles_it(tmp_path, properties, keys):
    site = site_of(tmp_path, [(TOWER, properties)], {"offsets": box(100.2, -10, 120, 10), "height": 7}, **keys)
    assert (doubts(site), max(building.height_m for building in site.buildings)) == ([], 7)


def test_typing_half_of_it_in_settles_half(tmp_path):
    site = site_of(tmp_path, [(TOWER, {"est_height": 9})], {"offsets": box(100, -10, 110, 10), "height": 7})
    assert [doubt.area.area for doubt in site.doubts] == [pytest.approx(200, abs=0.1)]
