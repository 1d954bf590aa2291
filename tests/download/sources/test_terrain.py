import numpy as np
import pytest
import rasterio
import shapely
from fetch_kit import east_site, fetched, judged, missed, tree
from kit import doubted, unverified, write_site
from mirror import COPERNICUS, ELEVATION, Answer, arcgis_error, cut_off, geotiff

from radhaz_geo import load_site

GATEWAY = {"diameter": 9, "gain": 60.1, "power": 1500, "azimuth": [90, 270], "elevation": 5, "mount_height": 7}


def test_fine_near_the_dish_and_coarse_far_along_a_sweep(tmp_path, mirror):
    def ground(east, north):
        berm, hill = 2 * np.exp(-(((north + 30) / 3) ** 2)), 450 * np.exp(-(east**2 + (north + 3000) ** 2) / 600**2)
        return 700 + berm + hill

    mirror.ground = ground
    path = write_site(tmp_path, [GATEWAY])
    assert fetched(path, "terrain").missed == []
    site = load_site(path)
    assert sorted(tree(tmp_path / "site-data")) == ["terrain-10m.tif", "terrain-1m.tif", "terrain-3m.tif"]
    # Less the earth's curve: 3 km away it is 0.53 m.
    assert [site.ground.height_m(0, north) for north in (-30, -3000)] == pytest.approx([2, 449.47], abs=0.1)
    assert site.terrain_known.contains(shapely.MultiPoint([(4900, 0), (0, -4900), (-4900, 0)]))
    assert (doubted(site), site.warnings) == ([], ()) and mirror.sent_bytes < 15e6
    assert any(f.severity == "exceeds" and f.shape.bounds[1] < -2400 for f in judged(path).findings)


def test_the_image_s_own_position_counts(tmp_path, mirror):
    bands = np.fromfunction(lambda _, row, column: 500 + column, (1, 200, 200), dtype="float32")
    transform = rasterio.Affine(1e-4, 0, -100.01005, 0, -1e-4, 40.01)
    mirror.fail(ELEVATION, Answer(200, geotiff(bands, transform, "EPSG:4326")))
    fetched(path := east_site(tmp_path), "terrain")
    assert load_site(path).ground.origin_m == pytest.approx(600, abs=0.01)


@pytest.mark.parametrize("mark", [0, np.nan, -9999, -3.4e38])
def test_a_gap_is_never_ground(tmp_path, mirror, mark):
    mirror.ground = lambda east, north: np.where(east > 150, mark, 700 + east / 100)
    fetched(path := east_site(tmp_path), "terrain")
    assert unverified(judged(path)) == ["terrain-gap"]


def test_the_sea_is_no_gap(tmp_path, mirror):
    mirror.ground = lambda east, north: np.maximum(3.3 - east / 30, 0)
    fetched(path := east_site(tmp_path), "terrain")
    assert unverified(judged(path)) == []


ELSEWHERE = geotiff(np.ones((1, 9, 9), "float32"), rasterio.Affine(1, 0, 4e5, 0, -1, 4e6), "EPSG:32614")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (arcgis_error(), "Unable to complete"),
        (Answer(200, b"<html>Error</html>", (("Content-Type", "image/tiff"),)), "web page"),
        (cut_off, "cut off"),
        (lambda right: right._replace(body=right.body[: len(right.body) // 2]), "cut off or damaged"),
        (Answer(200, ELSEWHERE), "doesn't cover"),
        (404, "404"),
    ],
)
@pytest.mark.parametrize("after", [0, 1], ids=["near", "far"])
def test_a_failure_is_never_level_ground(tmp_path, mirror, answer, cause, after):
    before = (path := east_site(tmp_path)).read_bytes()
    mirror.fail(ELEVATION, answer, after=after)
    text = missed(fetched(path, "terrain"))
    assert cause in text and "3DEP" in text and "apps.nationalmap.gov" in text
    assert tree(tmp_path) == {"site.toml": before} and mirror.asked(COPERNICUS) == []


def test_where_3dep_is_blank_copernicus_stands_in(tmp_path, mirror):
    blank = geotiff(np.zeros((1, 9, 9), "float32"), rasterio.Affine(0.1, 0, -100.4, 0, -0.1, 40.4), "EPSG:4326")
    mirror.fail(ELEVATION, Answer(200, blank))
    mirror.tiles, path = set(), east_site(tmp_path)
    assert "blank" in missed(fetched(path, "terrain")) and list(tree(tmp_path)) == ["site.toml"]
    mirror.tiles = None
    assert "blank" in fetched(path, "terrain").warnings[0] and unverified(judged(path)) == ["surface-model"]
    mirror.mend()
    fetched(path, "terrain", force=True)
    assert sorted(tree(tmp_path / "site-data")) == ["terrain-1m.tif", "terrain-3m.tif"] and not doubted(load_site(path))


@pytest.mark.parametrize(
    ("tiles", "doubts"), [({"S34W071", "S34W070"}, ["surface-model"]), ({"S34W071"}, ["surface-model", "terrain-gap"])]
)
def test_abroad_it_is_a_surface_model(tmp_path, mirror, tiles, doubts):
    mirror.centre, mirror.tiles = (-33.4, -70.001), tiles
    fetched(path := east_site(tmp_path, site={"latitude": -33.4, "longitude": -70.001}), "terrain")
    site = load_site(path)
    assert site.ground.origin_m == pytest.approx(700, abs=0.01) and sorted(unverified(judged(path))) == doubts
    assert {request.host for request in mirror.requests} == {COPERNICUS} and "DLR" in site.sources[0].credit
    mirror.mend()
    assert fetched(path, "terrain").saved == [] and mirror.requests == []
