import datetime
import decimal

import geopandas
import pytest
import shapely
from geodata_kit import GRID, SHAPE, buildings, counted, site_with, zipped
from kit import doubted, local_crs, refusal, to_degrees, write_site
from mirror import MICROSOFT, geoparquet

from radhaz_geo.inputs.vector import parquet


def frame(shapes, **columns):
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=local_crs())


@pytest.mark.parametrize("crs", [GRID, "EPSG:4326"])
def test_as_geopandas_writes_it(tmp_path, crs):
    columns = {"name": ["Depot"], "height_ft": [decimal.Decimal("50.0")], "seen": [datetime.datetime(2026, 1, 1)]}
    frame([SHAPE], **columns).to_crs(crs).to_parquet(tmp_path / "a.parquet")
    zipped(tmp_path / "a.zip", {"in/a.parquet": (tmp_path / "a.parquet").read_bytes()})
    for file in ("a.parquet", "a.zip"):
        [depot] = buildings(tmp_path, file=file)
        assert (depot.name, depot.height_m) == ("Depot", pytest.approx(15.24))
        assert depot.footprint.hausdorff_distance(SHAPE) < 0.01


def test_as_overture_writes_it(tmp_path):
    row = {"name": "Depot", "height": 12.0, "sources": MICROSOFT}
    (tmp_path / "a.parquet").write_bytes(geoparquet([(to_degrees(SHAPE), row)]))
    site = site_with(tmp_path, {"file": "a.parquet"})
    assert [(b.name, b.height_m) for b in site.buildings] == [("Depot", 12)] and doubted(site) == ["estimated-height"]


@pytest.mark.parametrize("has_boxes", [True, False])
def test_of_a_large_file_only_the_near_part_is_kept(tmp_path, monkeypatch, has_boxes):
    monkeypatch.setattr(parquet, "MOST_READ_WHOLE", 5)
    far = [shapely.box(east, 0, east + 9, 9) for east in range(9000, 9400, 20)]
    table = frame([*far[:12], SHAPE, *far[12:], None], height=[5.0] * 22).to_crs(4326)
    table.to_parquet(tmp_path / "a.parquet", row_group_size=4, write_covering_bbox=has_boxes)
    site = site_with(tmp_path, {"file": "a.parquet"})
    assert counted(site) == (22, 1, {"far from the site": 20, "without a shape": 1})
    assert site.buildings[0].name == "a 13" and site.building_data_extent.bounds[2] > 9380


def test_what_can_t_be_read(tmp_path):
    file, rows = tmp_path / "a.parquet", [(to_degrees(SHAPE), {})]
    for content, cause in (
        (geoparquet(rows)[:-40], "cut off or damaged"),
        (geoparquet(rows, crs=None), "no coordinate system"),
        (geoparquet(rows, crs={"type": "?"}), "cut off or damaged"),
        (geoparquet(rows, encoding="polygon"), "only WKB"),
        (geoparquet([]), "no outlines"),
        (frame([SHAPE], a=[1]).drop(columns="geometry").to_parquet(), "without shapes"),
    ):
        file.write_bytes(content)
        text = refusal(write_site(tmp_path, buildings=[{"file": file.name}]))
        assert cause in text and "a.parquet" in text
