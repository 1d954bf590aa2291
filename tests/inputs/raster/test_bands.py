import os
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st
from kit import box, refusal, unverified, write_raster, write_site, write_terrain
from pyproj import CRS

from radhaz_geo import assess, load_site

UTM = (414_000, 4_429_000, 30)


def level(path, value=1000, dtype="float32", crs="EPSG:26914", bands=1, **profile):
    return write_raster(path, np.full((bands, 50, 50), value, dtype), *UTM, crs, **profile)


def read(folder, file="dem.tif", **keys):
    site = load_site(write_site(folder, terrain={"file": file} | keys))
    return round(site.ground.origin_m, 1), [doubt.code for doubt in site.doubts if not doubt.ranges]


def aux(folder, band="", rest=""):
    (folder / "dem.tif.aux.xml").write_text(
        f'<PAMDataset>{rest}<PAMRasterBand band="1">{band}</PAMRasterBand></PAMDataset>'
    )


def test_scale_and_offset(tmp_path):
    level(tmp_path / "dem.tif", -2000, "int16")
    aux(tmp_path, "<Scale>0.1</Scale><Offset>500</Offset>")
    assert read(tmp_path) == (300, [])
    with rasterio.open(level(tmp_path / "own.tif", -2000, "int16"), "r+") as raster:
        raster.scales, raster.offsets = [0.01], [720]
    assert read(tmp_path, "own.tif") == (700, [])
    level(tmp_path / "dem.bil", -2000, "int16", driver="EHdr")
    with (tmp_path / "dem.hdr").open("a") as header:
        header.write("SCALE 0.5\nOFFSET 2000\nZUNITS FEET\n")
    assert read(tmp_path, "dem.bil") == (304.8, [])


@pytest.mark.parametrize("way", ["band", "compound", "aux", "aux system", "prj", "zunits", "tag"])
def test_feet_wherever_they_are_stated(tmp_path, way):
    name = "dem.asc" if way == "zunits" else "dem.tif"
    system = "EPSG:26914+6360" if way == "compound" else "EPSG:26914"
    level(tmp_path / name, crs=system, driver="AAIGrid" if way == "zunits" else "GTiff")
    if way in ("band", "tag"):
        with rasterio.open(tmp_path / name, "r+") as raster:
            raster.set_band_unit(1, "ft") if way == "band" else raster.update_tags(UNITS="Feet")
    elif way == "aux":
        aux(tmp_path, "<UnitType>Foot_US</UnitType>")
    elif way == "aux system":
        aux(tmp_path, rest=f"<SRS>{CRS('EPSG:26914+6360').to_wkt()}</SRS>")
    elif way == "prj":
        (tmp_path / "dem.prj").write_text(CRS("EPSG:26914+6360").to_wkt("WKT1_ESRI"))
    elif way == "zunits":
        (tmp_path / "dem.prj").write_text("Projection UTM\nZone 14\nDatum NAD83\nZunits FEET\nUnits METERS\n")
    assert read(tmp_path, name) == read(tmp_path, name, unit="ft") == (304.8, [])
    assert read(tmp_path, name, unit="m") == (1000, ["terrain-unit"])


@pytest.mark.parametrize(
    ("name", "height", "doubts"),
    [("dem.tif", 1000, []), ("dem_ft.tif", 1000, ["terrain-unit"]), ("a.tif", 5280, ["terrain-unit"])],
)
def test_assumed_metres(tmp_path, name, height, doubts):
    level(tmp_path / name, height)
    assert read(tmp_path, name) == (height, doubts) and read(tmp_path, name, unit="m") == (height, [])


@pytest.mark.parametrize(("height", "doubts"), [(8, []), (24, ["terrain-unit"])])
def test_assumed_metres_matter_for_a_building_downhill(tmp_path, height, doubts):
    """60 m out the axis is 11 m up. The ground there is 24 m down, or 7.3 m if in feet."""
    write_terrain(tmp_path, lambda e, n: 500 - 0.4 * n)
    building = {"offsets": box(-5, 58, 5, 62), "height": height}
    path = write_site(
        tmp_path, [{"elevation": 8}], [building], [{"offsets": box(-9, -9, 9, 20)}], terrain={"file": "dem.tif"}
    )
    assert unverified(assess(load_site(path))) == doubts


def test_pictures_are_no_terrain(tmp_path):
    level(tmp_path / "grey.tif", 180, "uint8")
    level(tmp_path / "dem_hillshade.tif", 180)
    level(tmp_path / "two.tif", 180, bands=2)
    with rasterio.open(level(tmp_path / "palette.tif", 180, "uint16"), "r+") as raster:
        raster.write_colormap(1, {180: (1, 2, 3)})
    for name in ("grey.tif", "dem_hillshade.tif", "two.tif", "palette.tif"):
        assert read(tmp_path, name, unit="m") == (180, ["not-terrain"])
    level(tmp_path / "rgb.tif", 1, "uint8", bands=3)
    assert "terrain-RGB" in refusal(write_site(tmp_path, terrain={"file": "rgb.tif"}))


def test_the_band_that_is_named_bare_earth(tmp_path):
    values = np.array([np.full((50, 50), 120), np.full((50, 50), 100)], "float32")
    with rasterio.open(write_raster(tmp_path / "dem.tif", values, *UTM, "EPSG:26914"), "r+") as raster:
        raster.descriptions = ("DSM", "DTM")
    assert read(tmp_path) == (100, [])


@settings(max_examples=15)
@given(st.lists(st.tuples(st.sampled_from([0, 1, 90]), st.integers(1, 2), st.booleans()), max_size=4))
def test_every_file_and_band_is_accounted_for(tmp_path_factory, others):
    folder = tmp_path_factory.mktemp("tiles")
    for number, (step, bands, has_prj) in enumerate([(0, 1, False), *others]):
        write_raster(folder / f"t{number}.tif", np.full((bands, 20, 20), 9, "int16"), -100, 100 + 200 * step, 10)
        if has_prj:
            (folder / f"t{number}.prj").write_text("")
    files = len(list(folder.iterdir()))
    site = load_site(write_site(folder, terrain={"file": "t*", "unit": "m"}))
    tiles = next(account for account in site.accounts if account.noun == "file")
    assert (tiles.given, tiles.used) == (files, 1 + any(step == 1 for step, _, _ in others))
    assert len(site.accounts) == 1 + tiles.used and not any(account.missing for account in site.accounts)


@pytest.mark.parametrize("variable", ["PROJ_LIB", "PROJ_DATA"])
def test_another_programs_proj_data(tmp_path, variable):
    """As PostGIS leaves it: a database of an older layout."""
    shutil.copyfile(Path(rasterio.__file__).with_name("proj_data") / "proj.db", tmp_path / "proj.db")
    with sqlite3.connect(tmp_path / "proj.db") as database:
        database.execute("UPDATE metadata SET value = '0' WHERE key = 'DATABASE.LAYOUT.VERSION.MINOR'")
    database.close()
    level(tmp_path / "dem.tif", crs="EPSG:26914+6360")
    path = write_site(tmp_path, site={"datum": "NAD83"}, terrain={"file": "dem.tif"})
    program = (
        "import os, sys, radhaz_geo; before = dict(os.environ); site = radhaz_geo.load_site(sys.argv[1]);"
        "from rasterio._env import get_proj_data_search_paths as paths;"
        "print(round(site.ground.origin_m, 1), before == dict(os.environ), *paths())"
    )
    env = {name: value for name, value in os.environ.items() if not name.startswith(("PROJ_", "GDAL_"))}
    env |= {variable: str(tmp_path), "GDAL_DATA": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", program, path], env=env, capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == (f"304.8 True {tmp_path}", "")
