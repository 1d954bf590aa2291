import pytest
import shapely
from geodata_kit import SHAPE, buildings
from kit import box, write_geojson, write_site

from radhaz_geo import load_site


def test_a_bow_tie_keeps_both_halves(tmp_path):
    write_geojson(tmp_path / "b.json", [(shapely.Polygon([(10, 10), (30, 30), (30, 10), (10, 30)]), {"height": 9})])
    assert buildings(tmp_path, file="b.json")[0].footprint.area == pytest.approx(200)


def test_a_typed_building_answers_an_unknown_height(tmp_path):
    write_geojson(tmp_path / "b.json", [(SHAPE, {})])
    site = load_site(
        write_site(tmp_path, buildings=[{"file": "b.json"}, {"offsets": box(20.1, 30, 50, 40), "height": 5}])
    )
    assert [building.height_m for building in site.buildings] == [5]
