import numpy as np
import pytest
import shapely
from kit import doubted, write_raster, write_site

from radhaz_geo import load_site
from radhaz_geo.basics import caps

SWEEP = {"diameter": 9, "gain": 60.1, "power": 1500, "azimuth": [0, 359], "elevation": 5, "mount_height": 7}


def ground(east, north):
    return 500 + np.sin(east / 4) * (np.hypot(east, north) < 150) + 30 * np.sin(north / 700) + east / 90


def tile(folder, half, cell, east=0):
    steps = np.arange(-half, half, cell) + cell / 2
    heights = ground(*np.meshgrid(steps + east, -steps)).astype("float32")
    return write_raster(folder / f"dem{cell}.tif", heights, east - half, half, cell).name


@pytest.fixture(params=[0, 1900], ids=["nested", "middle tile aside"])
def site(tmp_path, request, monkeypatch):
    # On one grid it would take 196 million.
    monkeypatch.setattr(caps, "TERRAIN_CELLS", 2_000_000)
    files = [tile(tmp_path, 7000, 20), tile(tmp_path, 200, 1), tile(tmp_path, 1200, 4, request.param)]
    return load_site(write_site(tmp_path, [SWEEP], terrain={"file": files, "unit": "m"}))


def test_each_place_has_its_finest_tile(site):
    rng = np.random.default_rng(0)
    for half_m, least_m in ((100, 0), (4500, 170)):
        points_m = rng.uniform(-half_m, half_m, (2, 3000))
        points_m = points_m[:, np.hypot(*points_m) > least_m]
        assert site.ground.raster.height_m(*points_m) == pytest.approx(ground(*points_m), abs=0.02)
    assert site.terrain_known.contains(shapely.Point(0, 0).buffer(4900)) and doubted(site) == []


def test_bounds_hold_across_the_seams_and_close_in(site):
    rng = np.random.default_rng(1)
    x_m, y_m = rng.uniform(-1, 1, (2, 20_000)) * rng.choice([260, 1400, 5000], 20_000)
    half_m = 10 ** rng.uniform(-2, 3.3, len(x_m))
    low_m, high_m = site.ground.range_m(x_m, y_m, half_m)
    for _ in range(8):
        east, north = np.clip(rng.uniform(-1.5, 1.5, (2, len(x_m))), -1, 1)
        heights_m = site.ground.heights_m(x_m + east * half_m, y_m + north * half_m)
        assert (low_m - 1e-4 <= heights_m).all() and (heights_m <= high_m + 1e-4).all()
    assert (high_m - low_m)[half_m < 0.05].max() < 0.15
