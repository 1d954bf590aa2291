import gzip
import json

import geopandas
import pytest
from geodata_kit import SHAPE, buildings, zipped
from kit import local_crs, refusal, write_site

FEET = {"height_field": "HGT", "height_unit": "ft"}


def frame(crs="EPSG:4326", shapes=(SHAPE,)):
    return geopandas.GeoDataFrame(
        {"HGT": [100.0] * len(shapes), "NAME": "Hôtel"}, geometry=list(shapes), crs=local_crs()
    ).to_crs(crs)


def assert_is_the_building(found):
    [building] = found
    assert building.footprint.hausdorff_distance(SHAPE) < 0.02
    assert (building.name, building.height_m) == ("Hôtel", pytest.approx(30.48))


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:26914", "EPSG:3419"])
@pytest.mark.parametrize("name", ["b.gpkg", "b.shp", "b.fgb", "b.geojson"])
def test_formats_and_systems(tmp_path, name, crs):
    frame(crs).to_file(tmp_path / name)
    assert_is_the_building(buildings(tmp_path, file=name, **FEET))


def test_packed_and_line_by_line(tmp_path):
    frame().to_file(tmp_path / "b.shp")
    zipped(
        tmp_path / "b.zip",
        {f"../deep/{f.name}": f.read_bytes() for f in tmp_path.glob("b.*")} | {"__MACOSX/._b.shp": "x"},
    )
    feature = json.dumps(json.loads(frame().to_json())["features"][0], ensure_ascii=False)
    (tmp_path / "b.geojsonl").write_text(f"\x1e{feature}\r\n\r\n", encoding="utf-16")
    (tmp_path / "b.csv.gz").write_bytes(gzip.compress(feature.encode()))  # as Microsoft names them
    for name in ("b.zip", "b.geojsonl", "b.csv.gz"):
        assert_is_the_building(buildings(tmp_path, file=name, **FEET))


def test_missing_crs_choice_of_layers_and_far_away(tmp_path):
    frame("EPSG:26914").to_file(tmp_path / "b.shp")
    (tmp_path / "b.prj").unlink()
    assert 'add crs = "EPSG:32614"' in refusal(write_site(tmp_path, buildings=[{"file": "b.shp"}]))
    assert_is_the_building(buildings(tmp_path, file="b.shp", crs=26914, **FEET))
    for layer in ("plots", "buildings"):
        frame().to_file(tmp_path / "b.gpkg", layer=layer)
    assert 'layer = "buildings"' in refusal(write_site(tmp_path, buildings=[{"file": "b.gpkg"}]))
    far = refusal(write_site(tmp_path, site={"latitude": 41}, buildings=[{"file": "b.gpkg", "layer": "plots"}]))
    assert "lies 111 km" in far
