"""Each export is reopened by a reader that did not write it."""

import sqlite3
import zipfile
from xml.etree import ElementTree

import geopandas
import numpy as np
import pyogrio
import pytest
import shapely
from kit import area_of, box, local_crs, mapped, read_features, reproject, run, write_site
from PIL import Image

ODD = "Café & <b> #1 $5 100%"


KML = "{http://www.opengis.net/kml/2.2}"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    tower = {"name": ODD, "offsets": box(-10, 50, 10, 60), "height": 22}
    return write_site(
        tmp_path_factory.mktemp("exports"),
        [{"name": ODD}],
        [tower],
        [{"name": ODD, "offsets": box(-4, -4, 4, 4)}],
        {"name": ODD},
    )


@pytest.fixture(scope="module")
def out(site):
    return mapped(site, "--also", "png,KMZ", "--also", "gpkg,dxf")


def ground_zone(out):
    return area_of(out / "zones.geojson", kind="zone", surface="ground", limit="public", access="controlled")


def test_png(out):
    picture = Image.open(out / "plan.png")
    assert picture.info["dpi"] == pytest.approx((300, 300), abs=0.01) and picture.width == 2100
    pixels = np.asarray(picture).astype(int)
    assert ((pixels[..., 0] > 180) & (pixels[..., 1] < 40)).sum() > 2000  # the violations' outlines


def test_geopackage(out):
    with sqlite3.connect(out / "zones.gpkg") as database:
        layers = {name for (name,) in database.execute("SELECT table_name FROM gpkg_contents")}
        assert database.execute("SELECT name, height_m FROM building").fetchall() == [(ODD, 22)]
        rows = database.execute(
            'SELECT geom, violation FROM zone WHERE surface = "ground" AND "limit" = "public" AND access = "controlled"'
        )
        [(blob, violation)] = rows
    database.close()
    assert {"zone", "airspace", "antenna", "beam_axis", "building", "fence", "proposed_fence"} <= layers
    shape = reproject(shapely.from_wkb(blob[40:]), "EPSG:4326", local_crs())  # after the header and its envelope
    assert shape.hausdorff_distance(ground_zone(out)) < 0.002 and violation == 0


@pytest.mark.slow  # the oldest pyogrio, which reads it back here, has no KMZ driver
def test_kmz(out):
    zones = geopandas.read_file(out / "zones.kmz", layer="Zones").to_crs(local_crs())
    assert len(zones) == len(read_features(out / "zones.geojson", kind="zone"))
    assert zones.hausdorff_distance(ground_zone(out)).min() < 0.002
    [building] = geopandas.read_file(out / "zones.kmz", layer="Buildings").itertuples()
    assert (building.Name, building.extrude, building.geometry.exterior.coords[0][2]) == (ODD, 1, 22)
    assert "&lt;b&gt;" in building.description
    volume = geopandas.read_file(out / "zones.kmz", layer="Hazard volumes").to_crs(local_crs()).geometry[0]
    points = shapely.get_coordinates(volume, include_z=True)
    assert points[points[:, 2].argmax()][1:] == pytest.approx([248.5 * 0.9397 - 1.2, 2.7 + 248.5 * 0.342 + 3.4], abs=1)
    assert (
        shapely.multipoints(points).convex_hull.buffer(0.15).contains(area_of(out / "zones.geojson", kind="airspace"))
    )
    assert (
        ElementTree.fromstring(zipfile.ZipFile(out / "zones.kmz").read("doc.kml")).findtext(f"{KML}Document/{KML}name")
        == ODD
    )


@pytest.mark.parametrize(("crs", "units"), [(None, "6"), ("EPSG:3419", "21"), ("EPSG:26914", "6")])
def test_dxf(site, out, tmp_path, crs, units):
    run("map", site, "--out", tmp_path, "--also", "dxf", *(["--crs", crs] if crs else []))
    drawing = pyogrio.read_dataframe(tmp_path / "zones.dxf")

    def layer(name):
        return [
            reproject(shapely.Polygon(s.coords), crs or local_crs(), local_crs())
            for s in drawing[drawing.Layer == name].geometry
        ]

    assert min(shape.hausdorff_distance(ground_zone(out)) for shape in layer("ZONE_PUBLIC_GROUND")) < 0.005
    assert layer("PROPOSED_FENCE")[0].contains(ground_zone(out).buffer(0.49))
    assert list(drawing.Text).count(ODD) == 4
    lines = (tmp_path / "zones.dxf").read_text(encoding="cp1252").split("\n")
    assert lines[lines.index("$INSUNITS") + 2] == units


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--also", "shp"], '"png", "kmz"'),
        (["--crs", "3419"], "--also dxf"),
        (["--also", "dxf", "--crs", "4326"], "in degrees"),
        (["--also", "dxf", "--crs", "2263"], "not meant for"),
    ],
)
def test_wrong_flags(site, tmp_path, flags, cause):
    assert cause in run("map", site, "--out", tmp_path, *flags, code=2).stderr


def test_geopackage_columns_keep_their_type_when_empty(out):
    with sqlite3.connect(out / "zones.gpkg") as database:
        types = {
            (t, row[1]): row[2] for t in ("antenna", "building") for row in database.execute(f"PRAGMA table_info({t})")
        }
    database.close()
    assert {types["antenna", name] for name in ("operator", "model", "mounted_on")} == {"TEXT"}
    assert types["building", "exposed_from_m"] == "REAL"
