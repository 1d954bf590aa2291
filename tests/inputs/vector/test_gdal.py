import struct

import geopandas
import numpy as np
import pyogrio.raw
import pytest
from geodata_kit import GRID, SHED, TOWER, corners, counted, doubts, site_with, zipped
from kit import local_crs, unverified

from radhaz_geo import assess


def write_layer(path, layer, shape, **options):
    geopandas.GeoDataFrame(geometry=[shape], crs=local_crs()).to_crs(GRID).to_file(path, layer=layer, **options)


@pytest.mark.parametrize("file", ["county.gdb", "county.gdb/gdb", "county.zip"])
def test_a_file_geodatabase(tmp_path, file):
    for layer, shape in (("Parcels", SHED), ("Buildings", TOWER)):
        write_layer(tmp_path / "county.gdb", layer, shape, driver="OpenFileGDB")
    zipped(
        tmp_path / "county.zip", {f"data/x.gdb/{f.name}": f.read_bytes() for f in (tmp_path / "county.gdb").iterdir()}
    )
    site = site_with(tmp_path, {"file": file, "layer": "buildings"})
    assert site.buildings[0].footprint.hausdorff_distance(TOWER) < 0.01
    assert (counted(site), doubts(site)) == ((2, 1, {"in other layers": 1}), [])


def test_a_geodatabase_is_hashed_by_its_data_and_not_its_locks(tmp_path):
    def digest():
        return {file.name: file.sha256 for file in site_with(tmp_path, {"file": "a.gdb", "layer": "a"}).inputs}["a.gdb"]

    write_layer(tmp_path / "a.gdb", "a", SHED, driver="OpenFileGDB")
    before = digest()
    (tmp_path / "a.gdb" / "a.PC.123.sr.lock").touch()
    assert digest() == before
    write_layer(tmp_path / "a.gdb", "a", TOWER, driver="OpenFileGDB")
    assert digest() != before


@pytest.mark.parametrize(("layer", "bears"), [("towers", True), ("hydrants", False)])
def test_a_layer_of_points_that_was_passed_over(tmp_path, layer, bears):
    write_layer(tmp_path / "b.gpkg", "footprints", SHED)
    write_layer(tmp_path / "b.gpkg", layer, TOWER.centroid)
    assert ("dropped-feature" in unverified(assess(site_with(tmp_path, {"file": "b.gpkg"})))) == bears


def test_a_round_tank(tmp_path):
    [(x, y)] = corners(TOWER.centroid, GRID)
    circle = struct.pack("<BIIBII6d", 1, 10, 1, 1, 8, 3, x - 10, y, x + 10, y, x - 10, y)
    pyogrio.raw.write(str(tmp_path / "b.gpkg"), np.array([circle], object), [], [], geometry_type="Unknown", crs=GRID)
    assert site_with(tmp_path, {"file": "b.gpkg"}).buildings[0].footprint.area == pytest.approx(314.16, rel=0.01)
