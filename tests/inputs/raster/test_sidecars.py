import numpy as np
import pytest
from kit import doubted, local_crs, write_site, write_terrain
from pyproj import CRS

from radhaz_geo import load_site

AUX = "<PAMDataset>{}</PAMDataset>"
ELSEWHERE = CRS(local_crs(40.01)).to_wkt()


@pytest.mark.parametrize(
    ("name", "text", "disagrees"),
    [
        ("dem.tif.aux.xml", AUX.format("<GeoTransform>-100, 4, 0, 400, 0, -4</GeoTransform>"), True),
        ("dem.tif.aux.xml", AUX.format("<GeoTransform>-400, 4, 0, 400, 0, -4</GeoTransform>"), False),
        ("dem.tif.aux.xml", AUX.format(f"<SRS>{ELSEWHERE}</SRS>"), True),
        ("dem.tfw", "4\n0\n0\n-4\n-398\n398\n", False),
        ("dem.tfw", "4\n0\n0\n-4\n-400\n400\n", False),
        ("dem.tfw", "5\n0\n0\n-5\n-398\n398\n", True),
        ("dem.prj", ELSEWHERE, True),
        ("dem.prj", CRS(local_crs()).to_wkt("WKT1_ESRI"), False),
    ],
)
def test_a_sidecar_that_puts_the_terrain_elsewhere(tmp_path, name, text, disagrees):
    terrain = write_terrain(tmp_path, lambda east, north: 100.5 + np.sin(east / 90))
    (tmp_path / name).write_text(text, encoding="utf-8")
    assert doubted(load_site(write_site(tmp_path, terrain=terrain))) == (["sidecar-disagrees"] if disagrees else [])
