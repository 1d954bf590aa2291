import gzip
import zipfile

import numpy as np
import pytest
import rasterio.shutil
from kit import refusal, write_raster, write_site
from PIL import Image
from pyproj import CRS, Transformer

from radhaz_geo import load_site

UTM = "EPSG:26914"
EAST, NORTH = Transformer.from_crs("EPSG:4269", UTM, always_xy=True).transform(-100, 40)
# A plane through 500 m at the site, which rises 1 m in 10 to the east.
PLANE = (500 + 0.1 * (np.arange(40) * 20 - 390) * np.ones((40, 1))).astype("float32")
HEADER = f"ncols 40\nnrows 40\nxllcorner {EAST - 400}\nyllcorner {NORTH - 400}\ncellsize 20\nNODATA_value -9999\n"
GRID = HEADER + "".join(" ".join(f"{value:.1f}" for value in row) + "\n" for row in PLANE)


def plane(path, **profile):
    return write_raster(path, PLANE, EAST - 400, NORTH + 400, 20, UTM, **profile)


def assert_plane(folder, file, **keys):
    site = load_site(write_site(folder, terrain={"file": file, "unit": "m"} | keys))
    assert (site.ground.origin_m, site.ground.height_m(100, 0)) == pytest.approx((500, 10), abs=0.02)
    assert [doubt for doubt in site.doubts if not doubt.ranges] == []
    return {file.name for file in site.inputs} - {"site.toml"}


@pytest.mark.parametrize(
    ("name", "driver", "sidecars"),
    [
        ("dem.asc", "AAIGrid", {"dem.prj"}),
        ("dem.img", "HFA", set()),
        ("dem.bil", "EHdr", {"dem.hdr", "dem.prj"}),
        ("dem.flt", "EHdr", {"dem.hdr", "dem.prj"}),
        ("dem.dat", "ENVI", {"dem.hdr"}),
    ],
)
def test_grids_plain_and_zipped(tmp_path, name, driver, sidecars):
    plane(tmp_path / name, driver=driver)
    assert assert_plane(tmp_path, name) >= {name, *sidecars}
    with zipfile.ZipFile(tmp_path / "download (2).zip", "w") as archive:
        for file in (name, *sidecars):
            archive.write(tmp_path / file, f"n40/{file}")
        archive.writestr("n40/thumb.jpg", b"\xff\xd8\xff")
    assert_plane(tmp_path, "download (2).zip")


def test_jpeg_2000_and_gzip(tmp_path):
    whole = write_raster(tmp_path / "a.tif", PLANE.astype("int16"), EAST - 400, NORTH + 400, 20, UTM)
    rasterio.shutil.copy(whole, tmp_path / "dem.jp2", driver="JP2OpenJPEG", reversible=True, quality=100)
    assert_plane(tmp_path, "dem.jp2")
    (tmp_path / "dem.tif.gz").write_bytes(gzip.compress(whole.read_bytes()))
    assert_plane(tmp_path, "dem.tif.gz")


def test_dted(tmp_path):
    cell = 1 / 120
    heights = np.full((121, 121), 640, "int16")
    source = write_raster(tmp_path / "a.tif", heights, -100 - cell / 2, 41 + cell / 2, cell, "EPSG:4326")
    rasterio.shutil.copy(source, tmp_path / "n40.dt0", driver="DTED")
    path = write_site(tmp_path, site={"latitude": 40.5, "longitude": -99.5}, terrain={"file": "n40.dt0"})
    assert load_site(path).ground.origin_m == 640


@pytest.mark.parametrize(
    "data",
    [
        GRID.encode("utf-8-sig"),
        GRID.encode("utf-16"),
        ("\n" + GRID.upper()).replace("\n", "\r\n").replace(".", ",").encode(),
    ],
)
def test_ascii_grids_as_windows_saves_them(tmp_path, data):
    (tmp_path / "dem.txt").write_bytes(data)
    assert_plane(tmp_path, "dem.txt", crs=UTM)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GRID.replace("ncols 40", "ncols 39"), "1,600 heights, but ncols and nrows call for 1,560"),
        (GRID.replace("501.0", "#REF!", 1), "line 7 holds something other"),
        (GRID.replace("cellsize 20", "cellsize x"), "its cellsize"),
    ],
)
def test_a_damaged_ascii_grid(tmp_path, text, cause):
    (tmp_path / "dem.asc").write_text(text)
    assert cause in refusal(write_site(tmp_path, terrain={"file": "dem.asc", "crs": UTM}))


@pytest.mark.parametrize("name", ["N40W100 (1).hgt", "n40w100.SRTMGL3.hgt", "Copy of N40W100.hgt (1).zip"])
def test_a_renamed_srtm_tile(tmp_path, name):
    data = (np.arange(1201)[:, None] * np.ones(1201)).astype(">i2").tobytes()
    if name.endswith("zip"):
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr("N40W100.hgt", data)
    else:
        (tmp_path / name).write_bytes(data)
    path = write_site(tmp_path, site={"latitude": 40.75, "longitude": -99.5}, terrain={"file": name})
    assert load_site(path).ground.origin_m == pytest.approx(300, abs=0.01)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.laz", b"LASF", "point cloud"),
        ("w001001.adf", b"\0\0'\n", "Esri binary grid"),
        ("a.sid", b"msid", "MrSID"),
        ("a.ecw", b"e\2", "ECW"),
        ("a.tif", b"CDF\1", "NetCDF"),
        ("a.txt", b"x,y,z\n1,2,3\n1,3,4\n1,4,5\n", "XYZ"),
        ("a.dem", b"  DENVER, CO", "USGS DEM"),
        ("contours.shp", b"\0\0'\n", "contours"),
        ("a.tif", b'{"error":{"code":400}}', "server's error"),
        ("a.bil", b"\1\2", "Copy a.hdr"),
        ("hill.hgt", b"\1\2", "like N40W100.hgt"),
        ("N40W100.hgt", b"\1\2", "cut short"),
        ("a.zip", b"PK\3\4", "can't be unpacked"),
        ("a.tif", b"", "empty"),
    ],
)
def test_what_is_not_read_is_named_once(tmp_path, name, data, cause):
    (tmp_path / name).write_bytes(data)
    text = refusal(write_site(tmp_path, terrain={"file": name}))
    assert cause in text and name in text and "\n" not in text


def test_an_archive_of_several_rasters(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name in ("dsm.tif", "dtm.tif"):
            archive.write(plane(tmp_path / name), name)
    assert "2 rasters (dsm.tif and dtm.tif)" in refusal(write_site(tmp_path, terrain={"file": "a.zip"}))


def unplaced(path):
    Image.fromarray(PLANE).save(path)


@pytest.mark.parametrize("name", ["dem.tfw", "dem.TFW", "dem.tifw", "dem.wld", "dem.tfwx"])
def test_terrain_with_a_world_file(tmp_path, name):
    unplaced(tmp_path / "dem.tif")
    (tmp_path / name).write_text(f"20\n0\n0\n-20\n{EAST - 390}\n{NORTH + 390}\n")
    (tmp_path / "dem.prj").write_text(CRS(UTM).to_wkt("WKT1_ESRI"))
    assert assert_plane(tmp_path, "dem.tif") == {"dem.tif", name, "dem.prj"}


@pytest.mark.parametrize("by_points", [False, True])
def test_terrain_placed_by_its_aux_xml(tmp_path, by_points):
    unplaced(tmp_path / "dem.tif")
    points = "".join(
        f'<GCP Pixel="{x}" Line="{y}" X="{EAST - 400 + 20 * x}" Y="{NORTH + 400 - 20 * y}"/>'
        for x, y in ((0, 0), (40, 0), (0, 40))
    )
    grid = f"<SRS>{CRS(UTM).to_wkt()}</SRS><GeoTransform>{EAST - 400}, 20, 0, {NORTH + 400}, 0, -20</GeoTransform>"
    body = f'<GCPList Projection="{UTM}">{points}</GCPList>' if by_points else grid
    (tmp_path / "dem.tif.aux.xml").write_text(f"<PAMDataset>{body}</PAMDataset>")
    assert assert_plane(tmp_path, "dem.tif") == {"dem.tif", "dem.tif.aux.xml"}


@pytest.mark.parametrize(("name", "driver"), [("a.tif", "GTiff"), ("a.bil", "EHdr"), ("a.asc", "AAIGrid")])
def test_links_in_sidecars_and_overviews_are_not_followed(tmp_path, listener, name, driver):
    link = f"/vsicurl/{listener.url}/a.tif"
    with rasterio.open(plane(tmp_path / name, driver=driver), "r+" if driver == "GTiff" else "r") as raster:
        if driver == "GTiff":
            raster.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=link)
    (tmp_path / f"{name}.aux.xml").write_text(
        f'<PAMDataset><SRS>{listener.url}/crs</SRS><Metadata domain="OVERVIEWS">'
        f'<MDI key="OVERVIEW_FILE">{link}</MDI></Metadata></PAMDataset>'
    )
    for suffix in (".ovr", ".msk"):
        (tmp_path / f"{name}{suffix}").write_text(
            '<VRTDataset rasterXSize="40" rasterYSize="40"><VRTRasterBand dataType="Byte" band="1"><SimpleSource>'
            f"<SourceFilename>{link}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"
        )
    site = load_site(write_site(tmp_path, terrain={"file": name}, imagery={"file": name}))
    assert site.pictures and site.ground.origin_m == pytest.approx(500, abs=0.02)
    assert [doubt.place for doubt in site.doubts if not doubt.ranges] == [f"{name}.msk"] and listener.connections == 0
