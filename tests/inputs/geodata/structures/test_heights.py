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
        ({"height": 1450}, {}, "1,450 m"),
        ({}, {"crs": "EPSG:99999"}, '"EPSG:99999" is not known'),
    ],
)
def test_what_is_asked_for(tmp_path, properties, keys, cause):
    write_geojson(tmp_path / "b.json", [(SHAPE, properties)])
    assert cause in refusal(write_site(tmp_path, buildings=[{"file": "b.json"} | keys]))
