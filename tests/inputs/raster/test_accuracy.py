import numpy as np
import pytest
import rasterio
from kit import box, doubted, unverified, write_raster, write_site, write_terrain

from radhaz_geo import assess, load_site


def doubts(folder, terrain, antennas=({},), **tables):
    return unverified(assess(load_site(write_site(folder, antennas, terrain=terrain, **tables))))


def block(east, north, at, half):
    return (abs(east - at[0]) < half) & (abs(north - at[1]) < half)


def trees(east, north):
    crowns = np.zeros_like(east)
    for x, y, height in np.random.default_rng(0).uniform((-70, -70, 10), (70, 70, 22), (300, 3)):
        crowns = np.maximum(crowns, height - ((east - x) ** 2 + (north - y) ** 2) / 4)
    return crowns


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("siteDSM1m.tif", "surface-model"),
        ("first_return.tif", "surface-model"),
        ("cop30.tif", "surface-model"),
        ("ALPSMLC30_N040W100.tif", "surface-model"),
        ("ASTGTMV003_N40W100_dem.tif", "surface-model"),
        ("nDSM.tif", "not-terrain"),
        ("canopy_height.tif", "not-terrain"),
        ("dem_slope.tif", "not-terrain"),
        ("dtm_from_dsm.tif", None),
        ("Lancaster_Los_Alamos_master.tif", None),
        ("USGS_1M_CO_WestSlope_2020_B20.tif", None),
    ],
)
def test_by_name(tmp_path, name, code):
    terrain = write_terrain(tmp_path, lambda e, n: 700 + e / 99, cell=10)
    (tmp_path / "dem.tif").rename(tmp_path / name)
    assert doubts(tmp_path, terrain | {"file": name}) == ([code] if code else [])


def test_by_metadata_and_accepted(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: 700)
    with rasterio.open(tmp_path / "dem.tif", "r+") as raster:
        raster.update_tags(TIFFTAG_IMAGEDESCRIPTION="Digital Surface Model")
    assert doubts(tmp_path, terrain) == ["surface-model"]
    assert doubts(tmp_path, terrain, site={"accept": {"surface-model": "Open prairie."}}) == []


@pytest.mark.parametrize(
    ("shift", "crs", "found"), [(0.5, "EPSG:4326", ["surface-model"]), (0, "EPSG:4269", ["coarse-terrain"])]
)
def test_copernicus_by_its_grid(tmp_path, shift, crs, found):
    west, north = -100 - (50 + shift) / 3600, 40 + (50 + shift) / 3600
    write_raster(tmp_path / "a.tif", np.full((100, 100), 700.3, "float32"), west, north, 1 / 3600, crs)
    assert doubted(load_site(write_site(tmp_path, terrain={"file": "a.tif", "unit": "m"}))) == found


@pytest.mark.parametrize("cell", [1, 4, 10])
@pytest.mark.parametrize(
    "surface",
    [
        lambda e, n: 15 * block(e, n, (0, 0), 11),
        lambda e, n: 18 * block(e, n, (10, -20), 55),
        lambda e, n: 9 * (block(e, n, (30, 0), 11) | block(e, n, (-60, 40), 11)),
        trees,
    ],
)
def test_by_content(tmp_path, surface, cell):
    terrain = write_terrain(tmp_path, lambda e, n: 700 + e / 20 + surface(e, n), half=300, cell=cell)
    assert doubts(tmp_path, terrain) == ["surface-model"]


@pytest.mark.parametrize(("roof", "found"), [(4, ["surface-model"]), (0, [])])
def test_a_roof_at_its_footprint(tmp_path, roof, found):
    terrain = write_terrain(tmp_path, lambda e, n: 700 + e / 9 + roof * block(e, n, (80, 60), 10), cell=2)
    assert doubts(tmp_path, terrain, buildings=[{"offsets": box(70, 50, 90, 70), "height": 4}]) == found


@pytest.mark.parametrize("cell", [1, 10])
@pytest.mark.parametrize(
    "ground",
    [
        lambda e, n: -0.7 * np.hypot(e, n),  # a summit
        lambda e, n: -1.5 * abs(e),  # a knife edge
        lambda e, n: -30 * (e > 15) + n / 30,  # a cliff
        lambda e, n: 4 * np.floor(e / 25) + n / 50,  # terraces
        lambda e, n: np.clip(12 - np.hypot(e, n) / 2, 0, 5) + e / 99,  # a graded pad
        lambda e, n: 15 * np.sin(e / 30) * np.sin(n / 25) + np.random.default_rng(0).normal(0, 0.15, e.shape),
    ],
)
def test_steep_bare_earth_is_no_surface_model(tmp_path, ground, cell):
    terrain = write_terrain(tmp_path, lambda e, n: 900 + ground(e, n), half=300, cell=cell)
    house = {"offsets": box(-10, -30, 10, -10), "height": 4}
    assert doubted(load_site(write_site(tmp_path, buildings=[house], terrain=terrain))) == []


@pytest.mark.parametrize(
    ("name", "cell", "code"), [("dem.tif", 100, "coarse-terrain"), ("srtm.tif", 25, "surface-model")]
)
def test_rough_models_matter_only_under_a_low_beam(tmp_path, name, cell, code):
    terrain = write_terrain(tmp_path, lambda e, n: np.round(700 + e / 40), half=800, cell=cell) | {"file": name}
    (tmp_path / "dem.tif").rename(tmp_path / name)
    assert doubts(tmp_path, terrain, fences=[{"offsets": box(-9, -9, 9, 9)}], antennas=[{"elevation": 30}]) == []
    assert doubts(tmp_path, terrain, [{"elevation": 3, "mount_height": 5.5}]) == [code]


def test_canopy_heights_under_a_neutral_name(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: 12 * (e % 60 > 45) * (n % 60 > 45))
    assert doubts(tmp_path, terrain) == ["not-terrain"]


def test_a_shaded_relief_under_a_neutral_name(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: np.round(180 + 30 * np.sin(n / 5) * np.cos(e / 7)))
    assert doubts(tmp_path, terrain) == ["not-terrain"]


def test_whole_metres_matter_where_the_beam_just_clears(tmp_path):
    """A level beam that exceeds when 0.9 m lower is within the metre that rounding can hide."""
    terrain = write_terrain(tmp_path, lambda e, n: 700 + (n > 50))

    def at(height):
        dish = {"elevation": 0, "mount_height": height}
        return assess(load_site(write_site(tmp_path, [dish], fences=[{"offsets": box(-9, -9, 9, 9)}], terrain=terrain)))

    assert at(6.1).verdict == "exceeds"
    assert (unverified(at(7)), unverified(at(9))) == (["coarse-terrain"], [])
