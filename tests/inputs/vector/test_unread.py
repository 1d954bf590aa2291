import contextlib
import sqlite3

import pytest
from geodata_kit import zipped
from kit import refusal, write_site


@pytest.mark.parametrize(
    ("name", "content", "kind", "remedy"),
    [
        ("a.dxf", b"AC1032\0\0", "DWG", "as DXF"),
        ("a.dgn", b"\xd0\xcf\x11\xe0", "DGN", "as DXF"),
        ("a.tab", b"!table\n!version 300", "MapInfo", "GeoPackage"),
        ("a.xml", b"<core:CityModel/>", "CityGML", "GeoPackage"),
        ("a.xml", b"<wfs:FeatureCollection/>", "GML", "GeoPackage"),
        ("a.json", b'{"geometryType": "esriGeometryPolygon", "features": []}', "Esri JSON", "f=geojson"),
        ("a.json", b'{"type": "Topology", "objects": {}}', "TopoJSON", "GeoPackage"),
        ("a.json", b'{"error": {"code": 499, "message": "Token Required"}}', "Token Required", "again"),
        ("a.geojson", b"<!DOCTYPE html><html></html>", "web page", "again"),
        ("a.csv", b"name,wkt\na,POINT (1 2)", "CSV", "coordinates"),
        ("a.laz", b"LASF\0\0", "LAS", "footprints"),
        ("a.ifc", b"ISO-10303-21;", "IFC", "DXF"),
        ("a.skp", b"\xff\xfe\xff\x0eS\0k\0", "SketchUp", "DXF"),
        ("a.zip", b"7z\xbc\xaf\x27\x1c", "7z", "Unpack"),
        ("a.pdf", b"%PDF-1.7", "PDF", "DXF"),
        ("a.zip", {"plan/site.dwg": "AC1032"}, "DWG", "as DXF"),
    ],
)
def test_a_format_that_is_not_read_is_named_once(tmp_path, name, content, kind, remedy):
    zipped(tmp_path / name, content) if isinstance(content, dict) else (tmp_path / name).write_bytes(content)
    [line] = refusal(write_site(tmp_path, buildings=[{"file": name}])).splitlines()
    said = line.partition(f"{name}: ")[2]
    assert kind in said
    assert remedy in said


def test_an_sqlite_database_is_named(tmp_path):
    with contextlib.closing(sqlite3.connect(tmp_path / "data.bin")) as database:
        database.execute("create table buildings (height real)")
    assert "an SQLite or SpatiaLite database" in refusal(write_site(tmp_path, buildings=[{"file": "data.bin"}]))
