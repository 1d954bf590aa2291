"""RFC 7946: WGS84, 8 decimals, outer rings anticlockwise, and cut at the 180° meridian."""

import json
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Geometry, affinity

from radhaz_geo.basics.arrays import Shapes
from radhaz_geo.basics.shapes import as_array, polygonal, repaired
from radhaz_geo.report.data.features import Feature
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.site.model import Site

_GRID_DEG = 1e-8
_compact = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode
# By shapely's type id.
_TYPES = (
    "Point",
    "LineString",
    "LinearRing",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
)


def to_wgs84(site: Site, shapes_m: Sequence[Geometry]) -> Shapes:
    assert site.frame is not None
    exact = site.frame.shapes_to_lon_lat(as_array(shapes_m))
    for index in np.flatnonzero(np.abs(shapely.bounds(exact).reshape(-1, 4)[:, ::2]).max(axis=1, initial=0) > 180):
        exact[index] = _cut(exact[index])
    shapes = _rounded(exact)
    for index in np.flatnonzero(~shapely.is_valid(shapes)):
        if shapely.get_dimensions(exact[index]) == 2:
            # Rounding folded a sliver. Thickening it by a grid step keeps every part of it.
            thick = repaired(exact[index]) | exact[index].boundary.buffer(1.5 * _GRID_DEG, quad_segs=2)
            shapes[index] = _rounded(
                shapely.set_precision(polygonal(thick & shapely.box(-180, -90, 180, 90)), _GRID_DEG)
            )
    return shapely.orient_polygons(shapes)


def _rounded(shapes: Shapes) -> Shapes:
    return shapely.transform(shapes, lambda points: np.round(points, 8) + 0.0)


def _cut(shape: Geometry) -> Geometry:
    shape, dimension = repaired(shape), shapely.get_dimensions(shape)
    parts = [
        affinity.translate(part, -turn)
        for turn in (-360, 0, 360)
        for part in shapely.get_parts(shape & shapely.box(turn - 180, -90, turn + 180, 90))
        if shapely.get_dimensions(part) == dimension and not part.is_empty
    ]
    return (
        parts[0]
        if len(parts) == 1
        else (shapely.MultiPoint, shapely.MultiLineString, shapely.MultiPolygon)[dimension](parts)
    )


def collection(assessment: Assessment, features: Sequence[Feature]) -> bytes:
    """One feature a line."""
    site = assessment.site
    shapes = to_wgs84(site, [feature.shape for feature in features])
    lines = [
        f'{{"type":"Feature","properties":{_compact(feature.properties)},"geometry":{geometry}}}'
        for feature, geometry in zip(features, _geometries(shapes), strict=True)
    ]
    members = {
        "method": site.method,
        "what_if": site.what_if,
        "accepted": {own.entry.key: own.entry.reason for own in assessment.statements},
        "accepted_subjects": {own.entry.key: own.subjects for own in assessment.statements},
    }
    about = "".join(f'"{name}":{json.dumps(value)},' for name, value in members.items() if value)
    return (f'{{"type":"FeatureCollection",{about}"features":[\n' + ",\n".join(lines) + "\n]}\n").encode()


def _geometries(shapes: Shapes) -> list[str]:
    """GEOS's writer can print 17 digits for a rounded number, so its WKT, which takes a precision, is reshaped."""
    texts = []
    wkts = shapely.to_wkt(shapes, rounding_precision=8).tolist()
    for type_id, wkt in zip(shapely.get_type_id(shapes).tolist(), wkts, strict=True):
        body = wkt[wkt.index("(") :].replace(", ", "],[").replace(" ", ",").replace("(", "[").replace(")", "]")
        # Every comma between two lists has gained one level, like those between points.
        body = body if wkt.startswith("POINT") else f"[{body}]"
        texts.append(f'{{"type":"{_TYPES[type_id]}","coordinates":{body}}}')
    return texts
