"""GeoJSON, whole or by lines. Read here and not by GDAL, which would follow a linked `crs` onto the network."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.geodata.vector.features import Features, check_size

_BETWEEN = re.compile(r"[\s\x1e,]*")


def _documents(text: str) -> Iterator[Any]:
    decoder, at = json.JSONDecoder(strict=False), 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        try:
            document, at = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise InputError(f"line {error.lineno} is not valid JSON ({error.msg}). Export the file again.") from None
        except (RecursionError, ValueError):
            raise InputError("the JSON is nested too deeply, or has an absurd number. Export it again.") from None
        yield from document if isinstance(document, list) else [document]


def read_geojson(text: str) -> Features:
    features = []
    crs: str | None = "EPSG:4326"
    try:
        for document in _documents(text):
            if declared := document.get("crs"):
                named = declared.get("properties", {})
                crs = named.get("name") or (f"EPSG:{named['code']}" if "code" in named else None)
            kind = document["type"].lower()
            whole = {"featurecollection": document.get("features"), "feature": [document]}
            features += whole.get(kind, [{"geometry": document}])
        check_size(len(features))
        properties = [dict(feature.get("properties") or {}) for feature in features]
        return Features(_shapes([feature.get("geometry") for feature in features]), properties, crs and str(crs))
    except InputError:
        raise
    except (
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
        OverflowError,
        RecursionError,
        shapely.errors.ShapelyError,
    ):
        raise InputError("it is JSON, but not well-formed GeoJSON. Export it again as GeoJSON.") from None


def _shapes(geometries: list[Any]) -> list[Geometry | None]:
    """Plain footprints are built all at once, which is many times faster."""

    def outline(geometry: Any) -> Any:
        rings = geometry and geometry.get("coordinates")
        if rings and geometry["type"] == "MultiPolygon" and len(rings) == 1:
            rings = rings[0]
        elif not rings or geometry["type"] != "Polygon":
            return None
        return rings[0] if len(rings) == 1 and len(rings[0]) > 3 and set(map(len, rings[0])) == {2} else None

    outlines = list(map(outline, geometries))
    plain = [ring for ring in outlines if ring]
    lengths = list(map(len, plain))
    check_size(0, sum(lengths))
    points = _finite(np.fromiter(chain.from_iterable(chain.from_iterable(plain)), float).reshape(-1, 2))
    rings = shapely.linearrings(points, indices=np.repeat(np.arange(len(plain)), lengths)) if plain else []
    built = iter(shapely.polygons(rings) if plain else ())
    return [next(built) if ring else _shape(geometry) for ring, geometry in zip(outlines, geometries, strict=True)]


def _finite(points: Any) -> Any:
    if not np.isfinite(points).all():
        raise InputError("a coordinate is not a finite number. Correct it, or export the file again.")
    return points


def _points(positions: list[list[float]]) -> Any:
    return _finite(np.array([position[:2] for position in positions], dtype=float))


def _shape(geometry: Any) -> Geometry | None:
    if not geometry:
        return None
    kind, coordinates = geometry["type"].lower(), geometry.get("coordinates")
    if kind.removeprefix("multi") not in ("point", "linestring", "polygon", "geometrycollection"):
        raise InputError(f"{quoted(geometry['type'])} is not a GeoJSON type. Export the file again as GeoJSON.")
    if not (coordinates or geometry.get("geometries")):
        return None
    if kind == "geometrycollection" or kind.startswith("multi"):
        parts = geometry.get("geometries") or [{"type": kind[5:], "coordinates": part} for part in coordinates]
        return shapely.GeometryCollection([shape for shape in map(_shape, parts) if shape])
    if kind == "polygon":
        holes = [_points(ring) for ring in coordinates[1:] if len(ring) > 3]
        return shapely.Polygon(_points(coordinates[0]), holes) if len(coordinates[0]) > 2 else None
    if kind == "linestring":
        return shapely.LineString(_points(coordinates)) if len(coordinates) > 1 else None
    return shapely.Point(_points([coordinates])[0])
