import geopandas
import numpy as np
import pyogrio.raw
import pytest
import shapely
from geodata_kit import GRID, SHAPE, SHED, TOWER, box_faces, counted, doubts, site_with, write_shapes
from kit import refusal, write_site

from radhaz_geo.inputs.vector import gdal


@pytest.mark.parametrize(("crs", "height_m"), [(GRID, 30), ("EPSG:3419", None)])
@pytest.mark.parametrize("as_triangles", [True, False])
def test_a_multipatch_has_a_height_where_its_unit_is_sure(tmp_path, crs, height_m, as_triangles):
    faces = box_faces(TOWER, 700, 730, crs)
    if as_triangles:
        faces = [[face[at] for at in three] for face in faces for three in ((0, 1, 2), (0, 2, 3))]
    wkb = np.array([shapely.MultiPolygon(map(shapely.Polygon, faces)).wkb], object)
    options = {"geometry_type": "Unknown", "crs": crs, "layer_options": {"SHPT": "MULTIPATCH"}}
    pyogrio.raw.write(str(tmp_path / "b.shp"), wkb, [np.array([1])], ["id"], **options)
    site = site_with(tmp_path, {"file": "b.shp"})
    [tower] = site.buildings
    assert (tower.footprint.area, tower.height_m, doubts(site)) == (pytest.approx(400, abs=0.1), height_m, [])


@pytest.mark.parametrize("most", [1, 100])
@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
def test_a_record_without_a_shape_is_doubted_also_in_a_large_file(tmp_path, monkeypatch, suffix, most):
    monkeypatch.setattr(gdal, "MOST_READ_WHOLE", most)
    site = site_with(tmp_path, write_shapes(tmp_path, suffix, [SHED, None, shapely.box(9000, 0, 9010, 10)]))
    assert (counted(site)[:2], doubts(site)) == ((3, 1), ["dropped-feature"])


@pytest.mark.parametrize(("suffix", "cut"), [("shx", 8), ("dbf", 13)])
def test_a_short_part_is_doubted(tmp_path, suffix, cut):
    keys = write_shapes(tmp_path, "shp", [SHED, SHAPE, TOWER])
    data = bytearray((part := tmp_path / f"shapes.{suffix}").read_bytes()[:-cut])
    if suffix == "shx":
        data[24:28] = (len(data) // 2).to_bytes(4, "big")
    if suffix == "dbf":
        data[4] = 2
    part.write_bytes(data)
    assert "incomplete-file" in doubts(site_with(tmp_path, keys))


def test_a_shp_that_is_cut_off_is_refused(tmp_path):
    keys = write_shapes(tmp_path, "shp", [SHED, TOWER])
    (tmp_path / "shapes.shp").write_bytes((tmp_path / "shapes.shp").read_bytes()[:-60])
    assert "export it again" in refusal(write_site(tmp_path, buildings=[keys]))


def test_a_deleted_record_is_counted(tmp_path):
    keys = write_shapes(tmp_path, "shp", [TOWER, SHED])
    data = bytearray((tmp_path / "shapes.dbf").read_bytes())
    data[int.from_bytes(data[8:10], "little")] = ord("*")
    (tmp_path / "shapes.dbf").write_bytes(data)
    site = site_with(tmp_path, keys)
    assert (counted(site), doubts(site)) == ((2, 1, {"deleted": 1}), [])
    assert len(geopandas.read_file(tmp_path / "shapes.shp")) == 1
