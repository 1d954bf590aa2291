import numpy as np
import pytest
import rasterio
import shapely
from kit import doubted, unverified, write_raster, write_site, write_terrain

from radhaz_geo import assess, load_site

NORTH = 400 - (np.arange(80)[:, None] + 0.5) * 10 + np.zeros(80)
GROUND = 20 + NORTH / 100
VOID = NORTH > 60


def site_of(folder, file="dem.tif", unit="m"):
    return load_site(write_site(folder, terrain={"file": file, "unit": unit}))


def assert_gap(site):
    assert [site.terrain_known.contains(shapely.Point(0, north)) for north in (40, 100)] == [True, False]
    assert abs(site.ground.height_m(0, 100)) < 3 and "terrain-gap" in unverified(assess(site))


@pytest.mark.parametrize("unit", ["m", "ft"])
@pytest.mark.parametrize("mark", [np.nan, -32768, -9999, -999, -99, -1, 0, 255, 9999, 32767, 65535, 3.4e38, -3.4e38])
def test_undeclared_marks(tmp_path, mark, unit):
    write_raster(tmp_path / "dem.tif", np.where(VOID, mark, GROUND).astype("float32"), -400, 400, 10)
    assert_gap(site_of(tmp_path, unit=unit))


@pytest.mark.parametrize("way", ["tag", "aux", "internal mask", "msk", "alpha"])
def test_declared_voids(tmp_path, way):
    """The mark is a likely height, so only the declaration can tell."""
    path, values = tmp_path / "dem.tif", np.where(VOID, 21, 20).astype("uint16")
    opaque = np.where(VOID, 0, 255).astype("uint8")
    if way == "alpha":
        write_raster(path, np.array([values, opaque]), -400, 400, 10, alpha="yes")
    else:
        write_raster(path, values, -400, 400, 10, nodata=21 if way == "tag" else None)
    if way in ("internal mask", "msk"):
        with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=way != "msk"), rasterio.open(path, "r+") as raster:
            raster.write_mask(opaque)
    if way == "aux":
        (tmp_path / "dem.tif.aux.xml").write_text(
            '<PAMDataset><PAMRasterBand band="1"><NoDataValue>2.1E+01</NoDataValue></PAMRasterBand></PAMDataset>'
        )
    site = site_of(tmp_path)
    assert_gap(site)
    assert doubted(site) == [] and len(site.inputs) == 2 + (way in ("aux", "msk"))


def test_a_collar_gives_way_to_the_next_tile(tmp_path):
    write_raster(tmp_path / "a.tif", np.where(VOID, 0, GROUND).astype("float32"), -400, 400, 10)
    write_raster(tmp_path / "b.tif", GROUND[:36].astype("float32"), -400, 400, 10)
    site = site_of(tmp_path, "*.tif")
    assert site.terrain_known.contains(shapely.Point(0, 100))
    assert site.ground.height_m(0, 100) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("height", "doubts"),
    [
        (lambda e, n: np.where(n > 60, 123, 700 + e / 50), ["terrain-void"]),
        (lambda e, n: 0, ["terrain-void"]),
        (lambda e, n: np.maximum(6 - n / 10, 0), []),  # a beach
        (lambda e, n: np.maximum(706 - n / 2, 680), []),  # a lake with a steep shore
    ],
)
def test_flat_areas(tmp_path, height, doubts):
    site = load_site(write_site(tmp_path, terrain=write_terrain(tmp_path, height)))
    assert unverified(assess(site)) == doubts and site.terrain_known.contains(shapely.Point(0, 100))


@pytest.mark.parametrize(("slope", "doubts"), [(0.01, []), (0.2, ["terrain-void"])])
def test_a_filled_void_under_the_dish(tmp_path, slope, doubts):
    terrain = write_terrain(tmp_path, lambda e, n: np.where(np.hypot(e, n) < 8, np.nan, 100 + slope * e))
    site = load_site(write_site(tmp_path, [{"mount_height": 6}], terrain=terrain))
    assert unverified(assess(site)) == doubts


def test_a_damaged_aux_xml(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: 5)
    (tmp_path / "dem.tif.aux.xml").write_text("<PAMDataset><PAMRaster")
    assert unverified(assess(load_site(write_site(tmp_path, terrain=terrain)))) == ["terrain-void"]
