"""Shared by the tests of vector files."""

import zipfile
from itertools import pairwise

import ezdxf
import geopandas
import osmium
import shapely
from kit import local_crs, reproject, write_site
from shapely.ops import substring

from radhaz_geo import load_site

SHAPE = shapely.box(20, 30, 50, 40)


def buildings(folder, **keys):
    return load_site(write_site(folder, buildings=[keys])).buildings


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)


# A 3.8 m, 400 W dish whose beam runs east at 8°. It goes through TOWER if that is 30 m tall, and nowhere near SHED.
LOW_BEAM = {"diameter": 3.8, "power": 400, "gain": None, "efficiency": 0.65, "azimuth": 90, "elevation": 8}
TOWER, SHED, YARD = shapely.box(100, -10, 120, 10), shapely.box(-300, 200, -290, 210), shapely.box(-12, -12, 30, 12)
GRID = "EPSG:26914"


def site_with(folder, building=None, fence=None):
    tables = {"buildings": [building] if building else [], "fences": [fence] if fence else []}
    return load_site(write_site(folder, [LOW_BEAM | {"mount_height": 3}], **tables))


def doubts(site):
    return sorted(doubt.code for doubt in site.doubts)


def counted(site):
    """(given, used, left out) of its one file."""
    [account] = site.accounts
    return account.given, account.used, dict(account.left_out)


def corners(shape, crs="EPSG:4326"):
    return [tuple(point) for point in shapely.get_coordinates(reproject(shape, local_crs(), crs)).tolist()]


def sides(shape, gap_m=0.0):
    lines = [shapely.LineString(pair) for pair in pairwise(shape.exterior.coords)]
    return [substring(line, gap_m / 2, line.length - gap_m / 2) for line in lines]


def box_faces(shape, bottom, top, crs=GRID):
    ring = corners(shape, crs)
    walls = [[(*a, bottom), (*b, bottom), (*b, top), (*a, top)] for a, b in pairwise(ring)]
    return [*walls, [(*point, top) for point in ring[:-1]]]


def kml_shape(shape, z=0, inside=""):
    points = f"<coordinates>{' '.join(f'{x},{y},{z}' for x, y in corners(shape))}</coordinates>"
    if shape.geom_type == "Polygon":
        points = f"<outerBoundaryIs><LinearRing>{points}</LinearRing></outerBoundaryIs>"
    return f"<{shape.geom_type}>{inside}{points}</{shape.geom_type}>"


def write_kml(path, marks, more=""):
    """From (name, geometry as KML)."""
    text = "".join(f"<Placemark><name>{name}</name>{drawn}</Placemark>" for name, drawn in marks)
    path.write_text(f"<kml><Document>{text}{more}</Document></kml>", encoding="utf-8")


def osm_way(number, shape, tags, attributes=""):
    """Its nodes, and then itself."""
    points = corners(shape)
    ids = {point: number * 100 + at for at, point in enumerate(dict.fromkeys(points))}
    nodes = "".join(f'<node id="{ref}" lat="{y:.7f}" lon="{x:.7f}"/>' for (x, y), ref in ids.items())
    labels = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
    if shape.geom_type == "Point":
        return "", f"{nodes[:-2]}>{labels}</node>"
    refs = "".join(f'<nd ref="{ids[point]}"/>' for point in points)
    return nodes, f'<way id="{number}" {attributes}>{refs}{labels}</way>'


def write_osm(path, *elements):
    """XML, or PBF by way of libosmium."""
    text = f'<osm version="0.6">{"".join(elements)}</osm>'
    if path.suffix != ".pbf":
        path.write_text(text)
        return
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for element in osmium.FileProcessor(osmium.io.FileBuffer(text.encode(), "osm")):
            writer.add(element)


def write_shapes(folder, suffix, shapes, osm_tags=None):
    """The same shapes in any format. Gives the keys of the table that reads them."""
    path = folder / f"shapes.{suffix}"
    if suffix == "kml":
        write_kml(path, [(f"Shape {n}", kml_shape(shape)) for n, shape in enumerate(shapes, 1)])
    elif suffix in ("osm", "pbf"):
        write_osm(path, *(part for n, shape in enumerate(shapes, 1) for part in osm_way(n, shape, osm_tags)))
    elif suffix == "gpx":
        runs = ["".join(f'<trkpt lon="{x}" lat="{y}"/>' for x, y in corners(shape)) for shape in shapes]
        path.write_text(f"<gpx>{''.join(f'<trk><trkseg>{run}</trkseg></trk>' for run in runs)}</gpx>")
    elif suffix == "dxf":
        drawing = ezdxf.new()
        for points in (corners(shape, GRID) for shape in shapes):
            space = drawing.modelspace()
            space.add_lwpolyline(points) if len(points) > 1 else space.add_point(points[0])
        drawing.saveas(path)
        return {"file": path.name, "crs": GRID}
    else:
        geopandas.GeoDataFrame(geometry=list(shapes), crs=local_crs()).to_crs(GRID).to_file(
            path, driver="OpenFileGDB" if suffix == "gdb" else None
        )
    return {"file": path.name}
