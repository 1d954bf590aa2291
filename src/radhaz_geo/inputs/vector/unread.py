"""Names the formats that are not read, each with what to save instead."""

import re

from radhaz_geo.basics.errors import InputError

_GIS = "Open it in QGIS or ArcGIS and save the outlines as GeoPackage."
_CAD = "Save it as DXF from the CAD program."
_MODEL = "Export the plan view as DXF from the modelling program."
_UNPACK = "Unpack it, and name the file inside."
_AGAIN = "Download the data again."
_TYPE_IN = "Trace the outlines in Google Earth and save them as KML, or type the corners in as coordinates."
_ANY = (
    "Save the data as GeoJSON, Shapefile, GeoPackage, GeoParquet, File Geodatabase, FlatGeobuf, KML, KMZ, GPX, OSM "
    "or DXF."
)

# For each: what it starts with, its XML root, its suffixes, and the remedy.
_FORMATS: dict[str, tuple[bytes, str, str, str]] = {
    "an AutoCAD DWG drawing": (rb"AC10\d\d", "", ".dwg .dwf .dwfx", _CAD),
    "a MicroStation DGN drawing": (rb"[\x08\xc8]\x09\xfe\x02", "", ".dgn", _CAD),
    "a MapInfo table": (rb"(?i)\s*(!table|version \d+\s+charset)", "", ".tab .mif .mid .map", _GIS),
    "an SQLite or SpatiaLite database": (b"", "", ".sqlite .sqlite3 .db", _GIS),
    "CityGML": (b"", "CityModel", ".citygml", _GIS),
    "CityJSON": (b"", "", ".cityjson", _GIS),
    "GML": (b"", "FeatureCollection|featureMembers?", ".gml", _GIS),
    "LandXML": (b"", "LandXML", "", _CAD),
    "Esri JSON": (b"", "", "", "Download it again with f=geojson in place of f=json or f=pjson."),
    "TopoJSON": (b"", "", ".topojson", _GIS),
    "an Esri layer, map or personal geodatabase": (b"", "", ".lyr .lyrx .lpk .lpkx .mxd .aprx .slpk .mdb .e00", _GIS),
    "a QGIS project": (b"", "qgis", ".qgs .qgz", _GIS),
    "one part of a Shapefile": (b"", "", ".dbf .shx .prj .cpg", "Name the .shp file, with the others beside it."),
    "a LAS point cloud": (b"LASF", "", ".las .laz", "Ask its maker for the building footprints, as a Shapefile."),
    "an IFC or Revit model": (b"ISO-10303-21", "ifcXML", ".ifc .ifczip .rvt", _MODEL),
    "a SketchUp model": (rb"\xff\xfe\xff\x0eS\0k\0", "", ".skp", _MODEL),
    "a 3D model": (b"glTF", "COLLADA", ".dae .obj .glb .fbx .stl .3dm", _MODEL),
    "an OpenStreetMap change or o5m file": (rb"\xff\xe0\x04o5", "osmChange", ".osc .o5m", "Save it as .osm from JOSM."),
    "a Garmin FIT or TCX recording": (rb"(?s).{8}\.FIT", "TrainingCenterDatabase", ".fit .tcx", "Export it as GPX."),
    "a 7z archive": (rb"7z\xbc\xaf", "", ".7z", _UNPACK),
    "a RAR, tar, bzip2 or xz archive": (rb"(?s)Rar!|BZh\d|\xfd7zXZ|.{257}ustar", "", ".rar .tar .bz2 .xz", _UNPACK),
    "an archive inside an archive": (rb"PK\x03\x04", "", ".zip .kmz", _UNPACK),
    "a PDF": (b"%PDF", "", ".pdf", "Ask its maker for the drawing as DXF. Or: " + _TYPE_IN),
    "a picture": (rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]", "svg", ".png .jpg .tif", _TYPE_IN),
    "a spreadsheet": (b"", "", ".xlsx .xls .ods", _TYPE_IN),
    "a CSV or text table": (b"", "", ".csv .tsv .txt .wkt", f"{_GIS} Or type the corners in as coordinates."),
    "a server's error message": (b"", "(Service)?ExceptionReport|Error", "", _AGAIN),
    "a web page": (b"", "html|HTML", ".html .htm", _AGAIN),
    "a VRT or a web service": (b"", r"\w*(VRT|WFS|WMS)\w*", "", "It only points at other data. " + _ANY),
}


def named(head: bytes, root: str, suffix: str) -> str | None:
    """By its content, or failing that by its name."""
    for name, (start, roots, _, _) in _FORMATS.items():
        if (start and re.match(start, head)) or (root and re.fullmatch(roots, root)):
            return name
    is_trusted = head.strip() and suffix.lower() not in (".zip", ".kmz")
    return _by_suffix([suffix]) if is_trusted else None


def named_in_archive(own_suffix: str, suffixes: list[str]) -> str | None:
    return _by_suffix(suffixes if own_suffix.lower() in (".zip", ".kmz") else [own_suffix])


def _by_suffix(suffixes: list[str]) -> str | None:
    present = set(map(str.lower, suffixes))
    return next((name for name, (_, _, own, _) in _FORMATS.items() if present.intersection(own.split())), None)


def not_read(name: str | None) -> InputError:
    if name is None:
        return InputError(f"it is empty or in a format that is not read. {_ANY}")
    return InputError(f"it is {name}, which is not read. {_FORMATS[name][3]}")
