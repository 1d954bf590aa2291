import json
import sqlite3
import zipfile

import geopandas
import pytest
import shapely
from kit import refusal, to_degrees, write_site, write_terrain

from radhaz_geo import load_site

FOOTPRINT = to_degrees(shapely.box(10, 10, 20, 20))


def ogr_vrt(url):
    return (
        f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>/vsicurl/{url}/a.geojson</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )


def raster_vrt(url):
    source = f"<SimpleSource><SourceFilename>/vsicurl/{url}/a.tif</SourceFilename></SimpleSource>"
    return (
        '<VRTDataset rasterXSize="9" rasterYSize="9"><VRTRasterBand dataType="Byte" '
        f'band="1">{source}</VRTRasterBand></VRTDataset>'
    )


@pytest.mark.parametrize(
    "form",
    [
        "{}/a.json",
        "/vsicurl/{}/a.tif",
        "/vsizip/vsicurl/{}/a.zip",
        "WFS:{}",
        "zip+{}/a.zip",
        r"\\127.0.0.1\share\a.shp",
    ],
)
def test_addresses_are_not_paths(tmp_path, listener, form):
    file = {"file": form.format(listener.url)}
    for tables in (
        {"buildings": [file]},
        {"fences": [file]},
        {"terrain": file},
        {"imagery": file},
        {"inventory": file},
        {"antennas": [{"sidelobes": file["file"]}]},
    ):
        assert "only local files" in refusal(write_site(tmp_path, **tables))
    assert listener.connections == 0


@pytest.mark.parametrize("name", ["a.vrt", "a.geojson", "a.shp", "a.gpkg", "a.osm", "a.zip"])
def test_a_vrt_under_any_name(tmp_path, listener, name):
    (tmp_path / name).write_text(ogr_vrt(listener.url))
    if name == "a.zip":
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr("a.geojson", ogr_vrt(listener.url))
    assert "VRT" in refusal(write_site(tmp_path, buildings=[{"file": name}]))
    (tmp_path / "a.tif").write_text(raster_vrt(listener.url))
    assert refusal(write_site(tmp_path, terrain={"file": "a.tif"}, imagery={"file": "a.tif"})).count("VRTs") == 2
    assert listener.connections == 0


def test_links_inside_good_files_are_not_followed(tmp_path, listener):
    url = listener.url
    (tmp_path / "a.kml").write_text(f"<kml><NetworkLink><Link><href>{url}/b.kml</href></Link></NetworkLink></kml>")
    assert "network link" in refusal(write_site(tmp_path, fences=[{"file": "a.kml"}]))
    (tmp_path / "e.kml").write_text(f'<!DOCTYPE kml [<!ENTITY x SYSTEM "{url}">]><kml>&x;</kml>')
    assert "e.kml" in refusal(write_site(tmp_path, fences=[{"file": "e.kml"}]))
    linked = shapely.geometry.mapping(FOOTPRINT) | {"crs": {"type": "link", "properties": {"href": url}}}
    (tmp_path / "a.json").write_text(json.dumps(linked))
    assert "no coordinate system" in refusal(write_site(tmp_path, fences=[{"file": "a.json"}]))
    assert "not known" in refusal(write_site(tmp_path, fences=[{"file": "a.json", "crs": f"{url}/crs"}]))
    (tmp_path / "a.osm").write_text(f"<osm>{ogr_vrt(url)}</osm>")
    assert "a.osm" in refusal(write_site(tmp_path, buildings=[{"file": "a.osm"}]))
    terrain = write_terrain(tmp_path, lambda e, n: 5)
    for sidecar in ("dem.tif.ovr", "dem.tif.msk"):
        (tmp_path / sidecar).write_text(raster_vrt(url))
    assert load_site(write_site(tmp_path, terrain=terrain, imagery={"file": "dem.tif"})).pictures
    assert listener.connections == 0


def test_tracks_and_geodatabases_open_no_connection(tmp_path, listener):
    url = listener.url
    points = "".join(f'<trkpt lon="{x}" lat="{y}"/>' for x, y in FOOTPRINT.exterior.coords)
    (tmp_path / "a.gpx").write_text(
        f'<!DOCTYPE gpx SYSTEM "{url}/a.dtd"><gpx xsi:schemaLocation="a {url}/a.xsd"><trk>{points}</trk></gpx>'
    )
    assert len(load_site(write_site(tmp_path, fences=[{"file": "a.gpx"}])).fences) == 1
    (tmp_path / "a.gdb").mkdir()
    for name in ("a00000001.gdbtable", "a00000001.gdbtablx", "gdb"):
        (tmp_path / "a.gdb" / name).write_text(ogr_vrt(url))
    assert "can't be read" in refusal(write_site(tmp_path, buildings=[{"file": "a.gdb"}]))
    assert listener.connections == 0


def test_a_virtual_table_in_a_geopackage(tmp_path, listener):
    geopandas.GeoDataFrame(geometry=[FOOTPRINT], crs=4326).to_file(tmp_path / "a.gpkg", layer="a")
    with sqlite3.connect(tmp_path / "a.gpkg") as database:
        database.execute("PRAGMA writable_schema=ON")
        sql = f"CREATE VIRTUAL TABLE a USING VirtualOGR('/vsicurl/{listener.url}/a.geojson')"
        database.execute("UPDATE sqlite_master SET sql = ?, rootpage = 0 WHERE name = 'a'", [sql])
    database.close()
    assert "a.gpkg" in refusal(write_site(tmp_path, buildings=[{"file": "a.gpkg"}]))
    assert listener.connections == 0
