"""Tells a raster's format by its first bytes, and names those that are not read."""

import re
from pathlib import Path

from radhaz_geo.basics.errors import InputError

_DRIVERS = {
    rb"II[*+]\0|MM\0[*+]": "GTiff",
    rb"\x89PNG": "PNG",
    rb"\xff\xd8\xff": "JPEG",
    rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51": "JP2OpenJPEG",
    rb"EHFA_HEADER_TAG": "HFA",
    rb"(UHL1|VOL1|HDR1)": "DTED",
}
_ASCII_GRID = rb"(?i)[\xef\xbb\xbf\xff\xfe\s]*(ncols|nrows|[xy]llc\w+|cellsize)\s"
_EXPORT = "In QGIS or ArcGIS, export it as a GeoTIFF."
_GRID_IT = "Give the bare-earth DEM made from it, as a GeoTIFF: its publisher usually has one."
# By first bytes, or else by suffix: what it is, and what to do.
_UNREAD: tuple[tuple[bytes | None, str, str, str], ...] = (
    (rb"LASF", ".las .laz .zlas", "a lidar point cloud (LAS or LAZ)", _GRID_IT),
    (rb"GRID1\.2", ".adf", "part of an Esri binary grid (.adf)", _EXPORT),
    (rb"msid", ".sid", "a MrSID picture", _EXPORT),
    (None, ".ecw", "an ECW picture", _EXPORT),
    (rb"CDF[\x01\x02\x05]|\x89HDF", ".nc .h5 .hdf .bag", "a NetCDF or HDF file", _EXPORT),
    (rb"(?s).{0,200}<VRTDataset", ".vrt", "a VRT", "VRTs can point anywhere: give the files that it lists."),
    (rb"SQLite format", ".gpkg .mbtiles", "a GeoPackage or another SQLite database", _EXPORT),
    (rb"%PDF", ".pdf", "a PDF", _EXPORT),
    (rb"DS[ABR][AB]", "", "a Surfer grid", _EXPORT),
    (rb"GIF8|RIFF....WEBP", ".bmp", "a GIF, WebP or BMP picture", "Save it as a PNG, with its world file."),
    (rb"7z\xbc\xaf|Rar!", ".tar .tgz", "an archive other than a zip", "Unpack it, and name the raster."),
    (None, ".dem .ddf", "a USGS DEM or SDTS file", _EXPORT),
    (None, ".hdr .prj .tfw .jgw .pgw .wld .ovr .aux .rrd .msk", "a raster's sidecar", "Name the raster itself."),
    (rb"(?s).{0,300}<LandXML", "", "a LandXML surface", "Export the surface as a GeoTIFF DEM."),
    (
        rb"(?i)\s*<(!doctype )?html|\s*\{\s*\"error",
        "",
        "a web page or a server's error message",
        "Download the raster again.",
    ),
    (
        None,
        ".shp .dxf .dwg .kml .kmz .geojson .json .gpx",
        "a drawing or a vector file, such as contours",
        "Give a grid instead: in QGIS, TIN interpolation makes a GeoTIFF from contours.",
    ),
    (
        rb"([^\n]*\n)?(\s*[-+\d.eE]+[ \t,;]+[-+\d.eE]+[ \t,;]+[-+\d.eE]+\s*\n){3}",
        ".xyz .csv",
        "a list of points (XYZ)",
        "In QGIS, rasterize or interpolate it to a GeoTIFF.",
    ),
)


def head_of(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(600)


def driver_of(path: Path, header: Path | None) -> str | None:
    """GDAL's name for the format. It is never left to guess, since some of its formats are links."""
    head = head_of(path)
    if re.search(r"(?i)\.hgt( ?\(\d+\))?$", path.name):
        return "SRTMHGT"
    if driver := next((name for mark, name in _DRIVERS.items() if re.match(mark, head)), None):
        return driver
    if re.match(_ASCII_GRID, head.replace(b"\0", b"")) and path.suffix.lower() != ".hdr":
        return "AAIGrid"
    if header:
        return "ENVI" if b"ENVI" in head_of(header)[:10] else "EHdr"
    return None


def unread(path: Path) -> InputError:
    head, suffix = head_of(path), path.suffix.lower()
    known = [row for row in _UNREAD if row[0] and re.match(row[0], head)]
    known += [row for row in _UNREAD if suffix in row[1].split()]
    if known:
        return InputError(f"{path.name} is {known[0][2]}, which is not read. {known[0][3]}")
    if suffix in (".bil", ".bip", ".bsq", ".flt"):
        return InputError(f"{path.name} has no header. Copy {path.stem}.hdr into the same folder.")
    return InputError(
        f"{path.name} is empty or in a format that is not read. Give a GeoTIFF, an Esri ASCII grid, an .img, "
        "a .bil or .flt with its .hdr, or an SRTM .hgt."
    )
