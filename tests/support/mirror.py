"""The public services, imitated on loopback from their documentation. The `mirror` fixture points `fetch` at it.

A test fills `overture` and `structures` and sets `ground`, all in site metres around `centre`. `fail` puts faults in.
"""

import io
import json
import re
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import rasterio
import shapely
from kit import LATITUDE, LONGITUDE, local_crs, reproject
from pyproj import Transformer
from rasterio.io import MemoryFile

CATALOGUE = "stac.overturemaps.org"
BUCKET = "overturemaps-us-west-2.s3.us-west-2.amazonaws.com"
STRUCTURES = "services2.arcgis.com"
ELEVATION = "elevation.nationalmap.gov"
COPERNICUS = "copernicus-dem-30m.s3.amazonaws.com"
IMAGERY = "imagery.nationalmap.gov"
RELEASE = "2026-08-19.0"
MICROSOFT = [
    {"property": "", "dataset": "OpenStreetMap"},
    {"property": "/properties/height", "dataset": "Microsoft ML Buildings"},
]

MAPPED = [{"property": "", "dataset": "OpenStreetMap"}]

_SOURCE = pa.struct([(name, pa.string()) for name in ("property", "dataset", "provider", "record_id")])
_COMMON = [
    ("id", pa.string()),
    ("geometry", pa.binary()),
    ("bbox", pa.struct([(side, pa.float32()) for side in ("xmin", "xmax", "ymin", "ymax")])),
    ("sources", pa.list_(_SOURCE)),
    ("names", pa.struct([("primary", pa.string()), ("common", pa.map_(pa.string(), pa.string()))])),
    *((name, pa.float64()) for name in ("height", "min_height", "roof_height")),
    *((name, pa.int32()) for name in ("level", "num_floors", "min_floor")),
    ("is_underground", pa.bool_()),
    ("facade_color", pa.string()),
    ("roof_shape", pa.string()),
]
_SCHEMAS = {
    "building": pa.schema([*_COMMON, ("has_parts", pa.bool_())]),
    "building_part": pa.schema([*_COMMON, ("building_id", pa.string())]),
    "infrastructure": pa.schema(
        [*_COMMON[:6], ("level", pa.int32()), ("subtype", pa.string()), ("class", pa.string())]
    ),
    "land_use": pa.schema([*_COMMON[:5], ("subtype", pa.string()), ("class", pa.string())]),
}


class Answer(NamedTuple):
    """`sent` is how many bytes of the body go out before the line is cut. With `stalls` it is held open instead."""

    status: int = 200
    body: bytes = b""
    headers: tuple = ()
    sent: int | None = None
    stalls: bool = False


class Request(NamedTuple):
    host: str
    path: str
    query: dict
    headers: dict


def as_json(document):
    return Answer(200, json.dumps(document).encode(), (("Content-Type", "application/json"),))


def arcgis_error(message="Unable to complete operation."):
    """It comes with status 200, and even as an image."""
    body = json.dumps({"error": {"code": 400, "message": message, "details": []}}).encode()
    return Answer(200, body, (("Content-Type", "image/tiff"),))


def cut_off(answer):
    return answer._replace(sent=len(answer.body) // 2)


def geotiff(bands, transform, crs, **profile):
    with MemoryFile() as memory:
        shape = dict(zip(("count", "height", "width"), bands.shape, strict=True))
        with memory.open(driver="GTiff", dtype=bands.dtype, crs=crs, transform=transform, **shape, **profile) as image:
            image.write(bands)
        return memory.read()


def geoparquet(rows, kind="building", group_rows=50, **about):
    """From (shape in degrees, Overture's properties)."""
    table = [
        {"id": f"{kind}-{number}", "geometry": shape.wkb, "names": {"primary": row.get("name")}, "sources": MAPPED}
        | {
            "bbox": dict(
                zip(("xmin", "ymin", "xmax", "ymax"), np.add(shape.bounds, [-2e-5, -2e-5, 2e-5, 2e-5]), strict=True)
            )
        }
        | row
        for number, (shape, row) in enumerate(rows)
    ]
    covering = {"bbox": {side: ["bbox", side] for side in ("xmin", "ymin", "xmax", "ymax")}}
    column = {"encoding": "WKB", "geometry_types": [], "covering": covering} | about
    geo = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": column}}
    content, schema = io.BytesIO(), _SCHEMAS[kind].with_metadata({"geo": json.dumps(geo)})
    pq.write_table(pa.Table.from_pylist(table, schema), content, group_rows, compression="zstd")
    return content.getvalue()


@dataclass
class Mirror:
    """`overture`, `infrastructure` and `land_use` have (shape, properties), and `structures` (shape, height).

    `tiles` limits Copernicus's to those.
    """

    centre: tuple = (LATITUDE, LONGITUDE)
    overture: list = field(default_factory=list)
    infrastructure: list = field(default_factory=list)
    land_use: list = field(default_factory=list)
    structures: list = field(default_factory=list)
    ground: object = lambda east, north: 700 + east / 100
    picture: object = lambda east, north: np.array([90 + east % 40, 120 + north % 40, 70 + 0 * east])
    tiles: set | None = None
    page: int = 2000
    requests: list = field(default_factory=list)
    sent_bytes: int = 0
    url: str = ""
    _faults: list = field(default_factory=list)
    _closing: threading.Event = field(default_factory=threading.Event)

    def fail(self, host, answer, times=10**6, after=0):
        """`answer` is an Answer, a status, or a function of the right Answer."""
        self._faults.append({"host": host, "answer": answer, "times": times, "after": after})

    def mend(self):
        self._faults.clear()
        self.requests.clear()

    def asked(self, host):
        return [request for request in self.requests if request.host == host]

    def __enter__(self):
        mirror = self

        class Handler(BaseHTTPRequestHandler):
            protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

            def do_GET(self):
                address = urlsplit(self.path)
                host, _, path = address.path[1:].partition("/")
                answer = mirror._answer(Request(host, path, dict(parse_qsl(address.query)), dict(self.headers)))
                self.send_response(answer.status)
                for name, value in ({"Content-Length": len(answer.body)} | dict(answer.headers)).items():
                    self.send_header(name, value)
                self.end_headers()
                mirror.sent_bytes += len(answer.body[: answer.sent])
                self.wfile.write(answer.body[: answer.sent])
                if answer.stalls:
                    mirror._closing.wait()
                self.close_connection = answer.sent is not None

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()

    def _answer(self, request):
        self.requests.append(request)
        for fault in (fault for fault in self._faults if fault["host"] == request.host):
            fault["after"] -= 1
            if -fault["times"] <= fault["after"] < 0:
                answer = fault["answer"]
                return (
                    answer(self._right(request))
                    if callable(answer)
                    else Answer(answer)
                    if isinstance(answer, int)
                    else answer
                )
        return self._right(request)

    def _right(self, request):
        image = r"arcgis/rest/services/{}/ImageServer/exportImage"
        for host, path, serve in (
            (CATALOGUE, r"catalog\.json", lambda _: as_json({"type": "Catalog", "latest": RELEASE})),
            (CATALOGUE, rf"{RELEASE}/manifest\.geojson", self._manifest),
            (CATALOGUE, rf"{RELEASE}/collections\.parquet", self._collections),
            (BUCKET, rf"release/{RELEASE}/theme=(buildings|base)/type=\w+/part-00000\.zstd\.parquet", self._parquet),
            (
                STRUCTURES,
                "FiaPA4ga0iQKduv3/arcgis/rest/services/USA_Structures_View/FeatureServer/0/query",
                self._query,
            ),
            (ELEVATION, image.format("3DEPElevation"), self._export),
            (IMAGERY, image.format("USGSNAIPImagery"), self._export),
            (COPERNICUS, r"(Copernicus_DSM_COG_10_[NS]\d\d_00_[EW]\d{3}_00_DEM)/\1\.tif", self._tile),
        ):
            if request.host == host and re.fullmatch(path, request.path):
                return serve(request)
        return Answer(404, b"<Error><Code>NoSuchKey</Code><Message>The specified key does not exist.</Message></Error>")

    def _in_degrees(self, rows):
        shapes = reproject([shape for shape, _ in rows], local_crs(*self.centre), "EPSG:4326") if rows else []
        return [(shape, row[1]) for shape, row in zip(shapes, rows, strict=True)]

    def _manifest(self, _):
        def file(kind, number, box):
            theme = "base" if kind in ("infrastructure", "land_use") else "buildings"
            path = f"release/{RELEASE}/theme={theme}/type={kind}/part-{number:05d}.zstd.parquet"
            geometry = shapely.geometry.mapping(shapely.box(*box))
            return {
                "type": "Feature",
                "bbox": box,
                "geometry": geometry,
                "properties": {"ovt_type": kind, "rel_path": path},
            }

        world, antarctic = [-180, -80, 180, 84], [0, -89, 10, -85]
        files = [file(kind, 0, world) for kind in (*_SCHEMAS, "place")] + [file("building", 1, antarctic)]
        return as_json({"type": "FeatureCollection", "features": files})

    def _collections(self, request):
        """The columns that Overture's own client reads, as in its version 1.0.2."""
        rows = [
            {
                "type": "Feature",
                "collection": file["properties"]["ovt_type"],
                "bbox": dict(zip(("xmin", "ymin", "xmax", "ymax"), map(float, file["bbox"]), strict=True)),
                "assets": {
                    "aws": {
                        "alternate": {"s3": {"href": f"s3://overturemaps-us-west-2/{file['properties']['rel_path']}"}}
                    }
                },
            }
            for file in json.loads(self._manifest(request).body)["features"]
        ]
        pq.write_table(pa.Table.from_pylist(rows), content := io.BytesIO())
        return Answer(200, content.getvalue())

    def parquet(self, kind):
        rows = [row for row in self.overture if ("building_id" in row[1]) == (kind == "building_part")]
        rows = {"infrastructure": self.infrastructure, "land_use": self.land_use}.get(kind, rows)
        return geoparquet(self._in_degrees(rows), kind)

    def _parquet(self, request):
        content = self.parquet(re.search(r"type=(\w+)", request.path)[1])
        if not (span := re.fullmatch(r"bytes=(\d*)-(\d*)", request.headers.get("Range", ""))):
            return Answer(200, content)
        start = int(span[1]) if span[1] else max(len(content) - int(span[2]), 0)
        part = content[start : int(span[2]) + 1 if span[1] and span[2] else None]
        return Answer(206, part, (("Content-Range", f"bytes {start}-{start + len(part) - 1}/{len(content)}"),))

    def _query(self, request):
        query = request.query
        fixed = {"f": "geojson", "geometryType": "esriGeometryEnvelope", "inSR": "4326", "outSR": "4326"}
        box = [float(side) for side in query["geometry"].split(",")]
        if not fixed.items() <= query.items() or query.get("orderByFields") != "OBJECTID" or max(map(abs, box)) > 180:
            return arcgis_error()
        found = [
            {
                "type": "Feature",
                "geometry": shapely.geometry.mapping(shape),
                "properties": {"BUILD_ID": n, "HEIGHT": height},
            }
            for n, (shape, height) in enumerate(self._in_degrees(self.structures), 1)
            if shape.intersects(shapely.box(*box))
        ]
        start = int(query.get("resultOffset", 0))
        end = start + min(int(query.get("resultRecordCount", self.page)), self.page)
        # The flag has been seen in both places.
        flag = {"exceededTransferLimit": True} if end < len(found) else {}
        return as_json(
            {"type": "FeatureCollection", "features": found[start:end]} | (flag if start else {"properties": flag})
        )

    def _site_metres(self, transform, width, height, crs):
        """Of each pixel's centre. Reprojecting a lattice, and filling in between, keeps a large image quick."""
        columns, rows = (np.linspace(0, pixels - 1, 65) for pixels in (width, height))
        way = Transformer.from_crs(crs, local_crs(*self.centre), always_xy=True)
        x, y = transform.c + transform.a * (columns + 0.5), transform.f + transform.e * (rows + 0.5)
        for lattice in way.transform(*np.meshgrid(x, y)):
            across = np.array([np.interp(np.arange(width), columns, line) for line in lattice])
            yield np.array([np.interp(np.arange(height), rows, line) for line in across.T]).T

    def _export(self, request):
        query, is_terrain = request.query, request.host == ELEVATION
        west, south, east, north = map(float, query["bbox"].split(","))
        width, height = map(int, query["size"].split(","))
        fixed = {"f": "image", "format": "tiff"} | ({"pixelType": "F32"} if is_terrain else {"bandIds": "0,1,2"})
        if max(width, height) > (8000 if is_terrain else 4000) or width * height > 8e6:
            return arcgis_error("The requested image exceeds the size limit.")
        if not fixed.items() <= query.items() or query["bboxSR"] != query["imageSR"]:
            return arcgis_error()
        # The box grows until its pixels are square.
        cell, crs = max((east - west) / width, (north - south) / height), f"EPSG:{query['imageSR']}"
        transform = rasterio.Affine(
            cell, 0, (west + east - cell * width) / 2, 0, -cell, (south + north + cell * height) / 2
        )
        x, y = self._site_metres(transform, width, height, crs)
        bands = (
            (self.ground(x, y) + 0 * x)[None].astype("float32") if is_terrain else self.picture(x, y).astype("uint8")
        )
        return Answer(200, geotiff(bands, transform, crs), (("Content-Type", "image/tiff"),))

    def _tile(self, request):
        """On the true grid, but only the part within 0.1° of the site."""
        row, column = re.search(r"_([NS]\d\d)_00_([EW]\d{3})", request.path).groups()
        if self.tiles is not None and row + column not in self.tiles:
            return Answer(404)
        south, west = int(row[1:]) * (1 - 2 * (row[0] == "S")), int(column[1:]) * (1 - 2 * (column[0] == "W"))
        site = np.array([(self.centre[1] - west + 90) % 360 - 90, south + 1 - self.centre[0]]) * 3600
        first, last = (np.clip(site + step, 0, 3600).astype(int) for step in (-360, 360))
        transform = rasterio.Affine(
            1 / 3600, 0, west + (first[0] - 0.5) / 3600, 0, -1 / 3600, south + 1 - (first[1] - 0.5) / 3600
        )
        x, y = self._site_metres(transform, *(last - first), "EPSG:4326")
        return Answer(200, geotiff((self.ground(x, y) + 0 * x)[None].astype("float32"), transform, "EPSG:4326"))
