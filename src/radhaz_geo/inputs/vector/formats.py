"""Tells a file's format from its first bytes. Left to guess, GDAL would also open VRTs and web services."""

import re
import shutil
import tempfile
import zipfile
from pathlib import Path, PurePosixPath

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.archives import gunzip, members, unpacking
from radhaz_geo.inputs.files.paths import GEODATABASE_FILE, geodatabase_files
from radhaz_geo.inputs.files.sidecar_files import companions
from radhaz_geo.inputs.files.text import decode, read_text, too_large
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.vector import unread
from radhaz_geo.inputs.vector.features import Features, Scope, choose_layers
from radhaz_geo.inputs.vector.geojson import read_geojson
from radhaz_geo.inputs.vector.gpx import read_gpx
from radhaz_geo.inputs.vector.kml import read_kml
from radhaz_geo.inputs.vector.osm.text import read_osm_xml

_BINARY = {b"\0\0\x27\x0a": ".shp", b"SQLite format 3\0": ".gpkg", b"fgb\3fgb": ".fgb"}
_DATA_SUFFIXES = (".shp", ".gpkg", ".fgb", ".geojson", ".json", ".geojsonl", ".ndjson", ".osm", ".pbf", ".dxf", ".kml")
# A path with one of these would be taken by pyogrio for an archive's.
_ODD_PATH = re.compile(r"[!;?#]|\.(zip|tar|gz)[/\\]")


def read_features(
    path: Path, layers: tuple[str, ...], scope: Scope, journal: Journal, unpacked: bool = False
) -> Features:
    try:
        with unpacking(), tempfile.TemporaryDirectory(prefix="radhaz-geo-", ignore_cleanup_errors=True) as folder:
            if path.is_dir():
                return _geodatabase(path, Path(folder), layers, scope)
            with path.open("rb") as stream:
                head = stream.read(8192)
            if head.startswith(b"PK") and not unpacked:
                return _zipped(path, Path(folder), layers, scope, journal)
            if head.startswith(b"\x1f\x8b") and not unpacked:
                plain = gunzip(path, Path(folder) / "unpacked", caps.TEXT_GEODATA_BYTES)
                return read_features(plain, layers, scope, journal, True)
            return _plain(path, head, Path(folder), layers, scope, journal)
    except OSError as error:
        raise InputError(f"it can't be read ({error.strerror}). Close it in other programs and try again.") from None


def _plain(path: Path, head: bytes, scratch: Path, layers: tuple[str, ...], scope: Scope, journal: Journal) -> Features:
    if suffix := next((suffix for mark, suffix in _BINARY.items() if head.startswith(mark)), None):
        from radhaz_geo.inputs.vector.gdal import read_layers

        # A GeoPackage is an SQLite file with this mark.
        if suffix == ".gpkg" and head[68:70] != b"GP" and path.suffix.lower() != ".gpkg":
            raise unread.not_read("an SQLite or SpatiaLite database")
        if suffix == ".shp":
            if path.suffix.lower() == ".shx":
                raise unread.not_read("one part of a Shapefile")
            missing = {".shx", ".dbf"} - {found.suffix.lower() for found in companions(path)}
            if missing:
                raise InputError(f"its {' and '.join(sorted(missing))} must be in the same folder. Copy all its files.")
        return read_layers(_plainly_named(path, suffix, scratch), layers, scope)
    if head.startswith(b"PAR1"):
        from radhaz_geo.inputs.vector.parquet import read_parquet

        return read_parquet(path, scope)
    if head.startswith(b"\0\0") and b"OSMHeader" in head[:32]:
        from radhaz_geo.inputs.vector.osm.pbf import read_pbf

        return read_pbf(path, scope)
    start = head.replace(b"\0", b"").decode("ascii", "ignore").lstrip(" \t\r\n\x1e")
    tag = re.search(r"<(?:\w+:)?([A-Za-z]\w*)", re.sub(r"(?s)<!--.*?-->", "", start)) if start.startswith("<") else None
    root = tag[1] if tag else ""

    def text() -> str:
        return read_text(path, caps.TEXT_GEODATA_BYTES, journal)

    if start.startswith(("{", "[")):
        return read_geojson(text(), scope)
    if root in ("kml", "Document", "Folder", "Placemark"):
        return read_kml({path.name: text()}, layers)
    if root == "gpx":
        return read_gpx(text())
    if root == "osm":
        return read_osm_xml(text(), scope)
    if re.match(r"(?s)(999\s.*?)?0\s+SECTION|AutoCAD Binary DXF", start):
        from radhaz_geo.inputs.vector.dxf import read_dxf

        return read_dxf(path, layers, journal)
    raise unread.not_read(unread.named(head, root, path.suffix))


def _geodatabase(path: Path, scratch: Path, layers: tuple[str, ...], scope: Scope) -> Features:
    from radhaz_geo.inputs.vector.gdal import read_layers

    if path.suffix != ".gdb" or _ODD_PATH.search(str(path.absolute())):
        files, path = geodatabase_files(path), scratch / "data.gdb"
        path.mkdir()
        for file in files:
            shutil.copyfile(file, path / file.name)
    return read_layers(path, layers, scope)


def _plainly_named(path: Path, suffix: str, scratch: Path) -> Path:
    """A copy, where GDAL would pick a driver by a misleading suffix, or pyogrio take the path for an archive's."""
    if path.suffix.lower() == suffix and not _ODD_PATH.search(str(path.absolute())):
        return path
    for companion in companions(path):
        shutil.copyfile(companion, scratch / f"data{companion.suffix.lower()}")
    return Path(shutil.copyfile(path, scratch / f"data{suffix}"))


def _data_in(inside: list[PurePosixPath], layers: tuple[str, ...]) -> tuple[list[PurePosixPath], list[PurePosixPath]]:
    """What may be meant, and the other data. A rarer format beside the usual files is read only by name."""
    usual = [name for name in inside if name.suffix.lower() in _DATA_SUFFIXES]
    rare = [name.parent for name in inside if name.name == "a00000001.gdbtable"]
    rare += [name for name in inside if name.suffix.lower() in (".gpx", ".parquet", ".geoparquet")]
    first = [name for name in usual if name.suffix.lower() != ".json"]
    only_rare = {name.stem.lower() for name in rare} - {name.stem.lower() for name in first}
    if not first or only_rare.intersection(map(str.lower, layers)):
        return first + rare or usual, []
    return first, rare


def _zipped(path: Path, folder: Path, layers: tuple[str, ...], scope: Scope, journal: Journal) -> Features:
    with zipfile.ZipFile(path) as archive:
        inside = {PurePosixPath(member.filename.replace("\\", "/")): member for member in members(archive)}
        data, others = _data_in(list(inside), layers)
        if not data:
            if kind := unread.named_in_archive(path.suffix, [name.suffix for name in inside]):
                raise unread.not_read(kind)
            raise InputError(
                "the archive holds no Shapefile, KML or other vector file. Check that it is the right one."
            )
        if others:
            listed = phrases.listing([phrases.quoted(name.name) for name in others], 4)
            journal.warn(path.name, f"it also holds {listed}. To read one, give it a table of its own with layer.")
        if all(name.suffix.lower() == ".kml" for name in data):
            if sum(inside[name].file_size for name in data) > caps.TEXT_GEODATA_BYTES:
                raise too_large("unpacked, the archive's KML", caps.TEXT_GEODATA_BYTES)
            texts = {str(name): decode(archive.read(inside[name]), path.name, journal) for name in data}
            return read_kml(texts, layers)
        if len(data) > 1 or data[0].suffix.lower() == ".shp":
            stems = choose_layers([], [name.stem for name in data], layers)
            if len(stems) > 1:
                raise InputError("only one file of an archive is read at a time. Give each layer a table of its own.")
            data, layers = [name for name in data if name.stem == stems[0]], ()
        chosen = data[0]
        # The names inside never become paths, but for the fixed names of a geodatabase's files.
        if chosen in inside:
            target = folder / f"data{chosen.suffix.lower()}"
            alike = [name for name in inside if name.with_suffix("") == chosen.with_suffix("")]
            copies = {n: folder / f"data{n.suffix.lower()}" for n in alike if re.fullmatch(r"\.\w+", n.suffix)}
        else:
            target = folder / "data.gdb"
            target.mkdir()
            copies = {n: target / n.name for n in inside if n.parent == chosen and GEODATABASE_FILE.fullmatch(n.name)}
        for name, copy in copies.items():
            with archive.open(inside[name]) as packed, copy.open("wb") as plain:
                shutil.copyfileobj(packed, plain)
    features = read_features(target, layers, scope, journal, True)
    if twins := [name for name in data if name.suffix == chosen.suffix][1:]:
        features.incomplete.append(f"the archive has {len(twins) + 1} files of that name, and only the first is read")
    return features
