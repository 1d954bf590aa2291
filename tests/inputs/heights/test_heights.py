import pytest
from geodata_kit import SHAPE, buildings
from kit import refusal, write_geojson, write_site


@pytest.mark.parametrize(
    ("properties", "height_m"),
    [
        *[
            ({"height": v}, m)
            for v, m in (("12 m", 12), ("11'4\"", 3.4544), ("89,10", 89.1), ("237;16", 237), (7.3, 7.3))
        ],
        *[({"height": v}, None) for v in (0, -1, None, "tall")],
        ({"height": -1, "num_floors": 2, "level": 9}, 8),
        ({"level": 9}, None),
        ({"roof_height_ft": 100}, 30.48),
        *[({"height": v}, None) for v in (999, 9999, "9999", -9999, 32767, 3.4e38, 0.01, True, [9], "n/a")],
        *[({name: 12}, 12) for name in ("building:height", "est_height", "height_m", "RelHMax", "HeightInMeters")],
        *[({name: 1200}, 12) for name in ("hgt_maxcm", "HEIGHT_CM", "height (cm)")],
        ({"height_mm": 12000}, 12),
        ({"height_dm": 120}, 12),
        ({"height_cm": 999}, 9.99),
        ({"tags": {"height": "12"}}, 12),
        ({"tags": {"building:levels": "3"}}, 12),
        ({"hgt_maxcm": "3000", "hgt_median_m": "9.0"}, 30),
        ({"height": 9, "max_height": 30}, 30),
        ({"height": 9, "height_ft": 100}, 30.48),
        ({"height": 9, "tree_height_m": 30, "height_error_m": 40}, 9),
        ({"height": 9, "building": "yes", "maxheight": 30}, 9),
        ({"roof_height_m": 3, "eave_height_m": 9}, 12),
        ({"RelH2": 6, "RelHMax": 9, "AbsHMin": 50, "AbsH2": 56, "AbsHMax": 59}, 9),
        *[
            ({name: 3}, None)
            for name in ("floor_height_m", "first_floor_height_ft", "ceiling_height_m", "height_accuracy_m")
        ],
        *[({name: 3}, None) for name in ("min_height", "base_height_m", "roof:height", "roof_height")],
        *[({name: 3}, 12) for name in ("building:levels", "NumFloors", "NO_STORIES", "floor_count", "b3_bouwlagen")],
        ({"building:levels": 3, "roof:levels": 1}, 16),
        ({"building:levels": 3, "roof:height": 7}, 19),
        ({"num_floors": 3, "roof_height": 7}, 19),
        ({"num_floors": 3, "min_floor": 2}, 20),
        ({"building:levels": 2, "building:min_level": 5}, 28),
        ({"building:levels": 7, "building:min_level": 5}, 28),
        ({"building:part": "yes", "height": 5, "min_height": 20}, 25),
        ({"building:part": "yes", "height": 25, "min_height": 20}, 25),
        ({"height": 9, "num_floors": 10}, 40),
        ({"height": 7, "num_floors": 3}, 7),
    ],
)
def test_heights(tmp_path, properties, height_m):
    write_geojson(tmp_path / "b.json", [(SHAPE, properties)])
    assert buildings(tmp_path, file="b.json")[0].height_m == pytest.approx(height_m)


@pytest.mark.parametrize(
    ("properties", "keys", "cause"),
    [
        ({"HEIGHT": 30}, {}, "Add height_unit"),
        ({"max_hgt": 30}, {}, 'height_field = "max_hgt"'),
        ({"max_hgt": 30}, {"height_field": "max_hgt"}, "Add height_unit"),
        ({"max_hgt": 30}, {"height_field": "top"}, 'no field "top". The fields are "max_hgt"'),
        ({"mean_hgt": 9, "max_hgt": 30, "avg_hgt": 9}, {}, 'height_field = "max_hgt"'),
        ({"height": 1450}, {}, "1,450 m"),
        ({}, {"crs": "EPSG:99999"}, '"EPSG:99999" is not known'),
    ],
)
def test_what_is_asked_for(tmp_path, properties, keys, cause):
    write_geojson(tmp_path / "b.json", [(SHAPE, properties)])
    assert cause in refusal(write_site(tmp_path, buildings=[{"file": "b.json"} | keys]))


@pytest.mark.parametrize(
    ("properties", "keys", "height_m"),
    [
        ({"height_m": 9}, {"height": 5}, 5),
        ({}, {"default_height": 5}, 5),
        ({"HEIGHT": 100}, {"height_unit": "ft"}, 30.48),
        ({"max_hgt": 100}, {"height_unit": "ft"}, 30.48),
        ({"HEIGHT": 10, "height_m": 12}, {"height_unit": "ft"}, 12),
        ({"height": 9, "max_height": 30}, {"height_field": "height"}, 9),
        ({"tags": {"top": 12}}, {"height_field": "tags.top", "height_unit": "m"}, 12),
    ],
)
def test_keys(tmp_path, properties, keys, height_m):
    write_geojson(tmp_path / "b.json", [(SHAPE, properties)])
    assert buildings(tmp_path, file="b.json", **keys)[0].height_m == pytest.approx(height_m)
