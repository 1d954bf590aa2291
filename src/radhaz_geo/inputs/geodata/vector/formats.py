"""Tells a file's format from its first bytes. Left to guess, GDAL would also open VRTs and web services."""

import gzip
import re
import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.companions import companions
from radhaz_geo.inputs.files.paths import members
from radhaz_geo.inputs.files.text import decode, read_text, too_large
from radhaz_geo.inputs.geodata.vector.features import Features, choose_layers
from radhaz_geo.inputs.geodata.vector.geojson import read_geojson
from radhaz_geo.inputs.geodata.vector.kml import read_kml
from radhaz_geo.inputs.journal import Journal

if TYPE_CHECKING:
    from radhaz_geo.inputs.geodata.vector.gdal import Near

_BINARY = {b"\0\0\x27\x0a": ".shp", b"SQLite format 3\0": ".gpkg", b"fgb\3fgb": ".fgb"}
_DATA_SUFFIXES = (".shp", ".gpkg", ".fgb", ".geojson", ".json", ".geojsonl", ".ndjson", ".osm", ".pbf", ".dxf", ".kml")
_ARCHIVE_ERRORS = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError, NotImplementedError)


def read_features(
    path: Path, layers: tuple[str, ...], near: "Near", journal: Journal, unpacked: bool = False
) -> Features:
    try:
        with path.open("rb") as stream:
            head = stream.read(8192)
        with tempfile.TemporaryDirectory(prefix="radhaz-geo-", ignore_cleanup_errors=True) as folder:
            if head.startswith(b"PK") and not unpacked:
                return _zipped(path, Path(folder), layers, near, journal)
            if head.startswith(b"\x1f\x8b") and not unpacked:
                return read_features(_gunzipped(path, Path(folder)), layers, near, journal, True)
            return _plain(path, head, Path(folder), layers, near, journal)
    except _ARCHIVE_ERRORS as error:
        raise InputError(f"it can't be unpacked ({error}). Download it again, or unpack it yourself.") from None
    except OSError as error:
        raise InputError(f"it can't be read ({error.strerror}). Close it in other programs and try again.") from None


def _plain(path: Path, head: bytes, scratch: Path, layers: tuple[str, ...], near: "Near", journal: Journal) -> Features:
    suffix = next((suffix for mark, suffix in _BINARY.items() if head.startswith(mark)), None)
    if suffix or (head.startswith(b"\0\0") and b"OSMHeader" in head[:32]):
        from radhaz_geo.inputs.geodata.vector import gdal

        if suffix == ".shp":
            missing = {".shx", ".dbf"} - {found.suffix.lower() for found in companions(path)}
            if missing:
                raise InputError(f"its {' and '.join(sorted(missing))} must be in the same folder. Copy all its files.")
        path = _plainly_named(path, suffix or ".pbf", scratch)
        return gdal.read_layers(path, layers, near) if suffix else gdal.read_osm(path, near)
    start = head.replace(b"\0", b"").decode("ascii", "ignore").lstrip(" \t\r\n\x1e")
    root = (
        re.search(r"<(?:\w+:)?([A-Za-z]\w*)", re.sub(r"(?s)<!--.*?-->", "", start)) if start.startswith("<") else None
    )
    if start.startswith(("{", "[")):
        return read_geojson(read_text(path, caps.TEXT_GEODATA_BYTES, journal))
    if root and root[1] in ("kml", "Document", "Folder", "Placemark"):
        return read_kml([read_text(path, caps.TEXT_GEODATA_BYTES, journal)], layers)
    if root and root[1] == "osm":
        from radhaz_geo.inputs.geodata.vector import gdal

        # The copy starts with the root element and a long blank, so that no other driver finds its mark in the head.
        text = re.sub(r"(?s)<!--.*?-->", "", read_text(path, caps.TEXT_GEODATA_BYTES, journal))
        body = re.sub(r"(?s)^.*?<osm\b[^>]*>", "", text, count=1)
        (scratch / "data.osm").write_text(f'<osm version="0.6">{" " * 20_000}{body}', encoding="utf-8")
        return gdal.read_osm(scratch / "data.osm", near)
    if re.match(r"(?s)(999\s.*?)?0\s+SECTION|AutoCAD Binary DXF", start):
        from radhaz_geo.inputs.geodata.vector.dxf import read_dxf

        return read_dxf(path, layers, journal)
    what = (
        "a VRT or a web service, which only points at other data"
        if root and re.search("VRT|WFS|WMS", root[1])
        else None
    )
    raise InputError(
        f"it is {what or 'empty or in a format that is not read'}. Save the data as GeoJSON, Shapefile, GeoPackage, "
        "FlatGeobuf, KML, KMZ, OSM XML, OSM PBF or DXF."
    )


def _plainly_named(path: Path, suffix: str, scratch: Path) -> Path:
    """A copy, where GDAL would pick a driver by a misleading suffix, or pyogrio take the path for an archive's."""
    if path.suffix.lower() == suffix and not re.search(r"[!;?#]|\.(zip|tar|gz)[/\\]", str(path.absolute())):
        return path
    for companion in companions(path):
        shutil.copyfile(companion, scratch / f"data{companion.suffix.lower()}")
    return Path(shutil.copyfile(path, scratch / f"data{suffix}"))


def _gunzipped(path: Path, folder: Path) -> Path:
    target = folder / "unpacked"
    with gzip.open(path) as packed, target.open("wb") as plain:
        while chunk := packed.read(1 << 22):
            if plain.tell() + len(chunk) > caps.TEXT_GEODATA_BYTES:
                raise too_large("unpacked, the file", caps.TEXT_GEODATA_BYTES)
            plain.write(chunk)
    return target


def _zipped(path: Path, folder: Path, layers: tuple[str, ...], near: "Near", journal: Journal) -> Features:
    with zipfile.ZipFile(path) as archive:
        inside = {PurePosixPath(member.filename.replace("\\", "/")): member for member in members(archive)}
        data = [name for name in inside if name.suffix.lower() in _DATA_SUFFIXES]
        data = [name for name in data if name.suffix.lower() != ".json"] or data
        if not data:
            raise InputError(
                "the archive holds no Shapefile, KML or other vector file. Check that it is the right one."
            )
        if all(name.suffix.lower() == ".kml" for name in data):
            if sum(inside[name].file_size for name in data) > caps.TEXT_GEODATA_BYTES:
                raise too_large("unpacked, the archive's KML", caps.TEXT_GEODATA_BYTES)
            return read_kml([decode(archive.read(inside[name]), path.name, journal) for name in data], layers)
        if len(data) > 1 or data[0].suffix.lower() == ".shp":
            stems = choose_layers([], [name.stem for name in data], layers)
            if len(stems) > 1:
                raise InputError("only one file of an archive is read at a time. Give each layer a table of its own.")
            data, layers = [name for name in data if name.stem == stems[0]], ()
        # The names inside never become paths.
        for name, member in inside.items():
            if name.with_suffix("") == data[0].with_suffix("") and re.fullmatch(r"\.\w+", name.suffix):
                with archive.open(member) as packed, (folder / f"data{name.suffix.lower()}").open("wb") as plain:
                    shutil.copyfileobj(packed, plain)
    return read_features(folder / f"data{data[0].suffix.lower()}", layers, near, journal, True)
