import shapely
from geodata_kit import SHAPE
from kit import refusal, write_geojson, write_site


def test_an_unknown_geojson_type_is_not_skipped(tmp_path):
    path = write_geojson(tmp_path / "b.json", [(SHAPE, {}), (shapely.box(0, 9, 5, 19), {})])
    path.write_text(path.read_text().replace('"Polygon"', '"Polygone"', 1))
    assert '"Polygone" is not a GeoJSON type' in refusal(write_site(tmp_path, buildings=[{"file": "b.json"}]))
