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
from radhaz_geo.inputs.vector.features import Features, Scope, check_size, path_of
from radhaz_geo.inputs.vector.osm.text import read_overpass_json
from radhaz_geo.inputs.vector.unread import not_read

_BETWEEN = re.compile(r"[\s\x1e,]*")


def _documents(text: str, incomplete: list[str]) -> Iterator[Any]:
    decoder, at = json.JSONDecoder(strict=False), 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        try:
            document, at = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            rest = text[gap.end() :].rstrip()
            if at and rest.startswith("{") and "\n" not in rest:
                incomplete.append("its last line is cut off")
                return
            cause = "is cut off" if error.pos >= len(text.rstrip()) else f"is not valid JSON ({error.msg})"
            raise InputError(f"line {error.lineno} {cause}. Download or export the file again.") from None
        except (RecursionError, ValueError):
            raise InputError("the JSON is nested too deeply, or has an absurd number. Export it again.") from None
        yield from document if isinstance(document, list) else [document]


def _server_error(document: Any) -> str | None:
    if document.get("type") == "Feature":
        return None
    error = document.get("error") or document.get("exceptions")
    if not error and "features" not in document and "coordinates" not in document:
        error = next(filter(None, map(document.get, ("message", "detail", "description"))), None)
        error = None if "geometries" in document or "elements" in document else error
    return quoted(error.get("message", error) if isinstance(error, dict) else error) if error else None


def _refuse_other_json(document: Any) -> None:
    kind = str(document.get("type", ""))
    if kind in ("Topology", "CityJSON"):
        raise not_read("TopoJSON" if kind == "Topology" else kind)
    if not kind and {"features", "geometryType", "rings"} & set(document) and "esriGeometry" in str(document)[:5000]:
        raise not_read("Esri JSON")


def _cut_short(collections: list[Any], held: int) -> Iterator[str]:
    """Pages that follow one another in one file are whole if the last one is."""
    if not collections:
        return
    last = collections[-1]
    said = [last, *(last[key] for key in ("properties", "metadata") if isinstance(last.get(key), dict))]
    if any(str(part.get("exceededTransferLimit")).lower() == "true" for part in said):
        yield "it says exceededTransferLimit: the server cut the download short"
    totals = [str(part.get(key)) for part in said for key in ("numberMatched", "totalFeatures", "numberReturned")]
    total = max((int(total) for total in totals if total.isdecimal()), default=0)
    links = last.get("links") if isinstance(last.get("links"), list) else []
    rels = {link.get("rel") for link in links if isinstance(link, dict)}
    # Some servers link to a next page even when they have sent all that matched.
    is_all = str(last.get("numberMatched")) == str(held)
    if total > held:
        yield f"it holds {held:,} of the {total:,} features that the server found"
    elif not is_all and ("next" in rels or last.get("next") or (len(collections) == 1 and rels & {"prev", "previous"})):
        yield "it is one page of several"


def read_geojson(text: str, scope: Scope) -> Features:
    features, collections = [], []
    crs: str | None = "EPSG:4326"
    incomplete: list[str] = []
    errors = []
    try:
        for document in _documents(text, incomplete):
            if "elements" in document and "type" not in document:
                return read_overpass_json(document, scope)
            if error := _server_error(document):
                errors.append(error)
                if not document.get("features"):
                    continue
            _refuse_other_json(document)
            if declared := document.get("crs"):
                named = declared.get("properties", {})
                crs = named.get("name") or (f"EPSG:{named['code']}" if "code" in named else None)
            kind = document["type"].lower()
            if kind == "featurecollection":
                collections.append(document)
            whole = {"featurecollection": document.get("features"), "feature": [document]}
            features += whole.get(kind, [{"geometry": document}])
        if errors and not features:
            raise InputError(f"it is a server's error message ({errors[0]}), and no data. Download it again.")
        check_size(len(features))
        incomplete += [f"it holds a server's error message ({error})" for error in errors[:1]]
        incomplete += _cut_short(collections, len(features))
        properties = [dict(feature.get("properties") or {}) for feature in features]
        shapes = _shapes([feature.get("geometry") for feature in features])
        return Features(shapes, properties, crs and str(crs), given=len(features), incomplete=incomplete)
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
    if kind == "polygon" and len(coordinates[0]) > 2:
        return shapely.Polygon(_points(coordinates[0]), [_points(ring) for ring in coordinates[1:] if len(ring) > 3])
    # A ring of one or two corners still says where something is.
    return path_of(_points({"polygon": coordinates[0], "linestring": coordinates}.get(kind, [coordinates])))
