import numpy as np
import pytest
import rasterio
import shapely
from kit import refusal, write_raster, write_site, write_terrain

from radhaz_geo import load_site


def test_terrain_in_feet_and_degrees(tmp_path):
    north = 40.01 - (np.arange(200)[:, None] + 0.5) * 1e-4
    write_raster(tmp_path / "dem.tif", (1000 + 1e4 * (north - 40)) * np.ones(200), -100.01, 40.01, 1e-4, "EPSG:4326")
    ground = load_site(write_site(tmp_path, terrain={"file": "dem.tif", "unit": "ft"})).ground
    assert (ground.origin_m, ground.height_m(5, 111.035)) == pytest.approx((304.8, 3.048), abs=0.002)


def test_tiles_join_without_a_seam(tmp_path):
    whole = np.random.default_rng(0).uniform(100, 103, (200, 200)).astype("float32")
    write_raster(tmp_path / "whole.tif", whole, -400, 400, 4)
    write_raster(tmp_path / "tile1.tif", whole[:80], -400, 400, 4)
    write_raster(tmp_path / "tile2.tif", whole[80:], -400, 80, 4)
    points = np.random.default_rng(1).uniform(0, 150, (2, 500))
    sites = [
        load_site(write_site(tmp_path, terrain={"file": f, "unit": "m"}))
        for f in ("whole.tif", "tile*.tif", ["tile1.tif", "tile2.tif"])
    ]
    for site in sites[1:]:
        assert site.ground.heights_m(*points) == pytest.approx(sites[0].ground.heights_m(*points), abs=1e-4)
        assert site.terrain_known.area == pytest.approx(sites[0].terrain_known.area)


def test_a_coarse_tile_in_another_system_carries_on_past_a_fine_one(tmp_path):
    write_terrain(tmp_path, lambda e, n: 100, half=60)
    write_raster(tmp_path / "wide.tif", np.full((100, 100), 130, "int16"), -100.05, 40.05, 1e-3, "EPSG:4326")
    site = load_site(write_site(tmp_path, terrain={"file": ["wide.tif", "dem.tif"], "unit": "m"}))
    assert [site.ground.height_m(0, north) for north in (30, 200)] == pytest.approx([0, 30], abs=0.01)
    assert site.terrain_known.contains(shapely.Point(0, 240))


def test_srtm(tmp_path):
    (np.arange(1201)[:, None] * np.ones(1201)).astype(">i2").tofile(tmp_path / "N39W101.hgt")
    site = load_site(
        write_site(tmp_path, site={"latitude": 39.5, "longitude": -100.5}, terrain={"file": "N39W101.hgt"})
    )
    assert (site.ground.origin_m, site.warnings) == (pytest.approx(600, abs=0.01), ())


def test_terrain_with_a_wrong_crs_or_none(tmp_path):
    for crs, cause in (("EPSG:32110", "km"), (rasterio.CRS(), "no coordinate system")):
        with rasterio.open(
            write_raster(tmp_path / "dem.tif", np.ones((50, 50), "int16"), 414_000, 4_429_000, 30), "r+"
        ) as raster:
            raster.crs = crs
        text = refusal(write_site(tmp_path, terrain={"file": "dem.tif"}))
        assert cause in text and 'add crs = "EPSG:32614"' in text


def test_a_collar_of_zeros_is_no_cliff(tmp_path):
    site = load_site(write_site(tmp_path, terrain=write_terrain(tmp_path, lambda e, n: 1600 * (n < 60))))
    assert not site.terrain_known.contains(shapely.Point(0, 100)) and site.ground.height_m(0, 100) > -1
