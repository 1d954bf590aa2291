"""USA Structures, a page at a time."""

from typing import Any
from urllib.parse import urlencode

import numpy as np
import shapely

from radhaz_geo.download.net.failures import Failure
from radhaz_geo.download.net.services import USA_STRUCTURES
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.sources.area import Area
from radhaz_geo.download.sources.footprints import Footprint, Found, positive
from radhaz_geo.inputs.vector.features import Box

_LAYER = "FiaPA4ga0iQKduv3/arcgis/rest/services/USA_Structures_View/FeatureServer/0"
_URL = f"https://{USA_STRUCTURES.hosts[0]}/{_LAYER}/query"
PAGE = 2000
MOST_PAGES = 250


def usa_structures(web: Web, area: Area) -> Found:
    found = [footprint for box in area.boxes_deg for footprint in _all_pages(web, box)]
    near = [own for own in found if area.on_the_map.intersects(own.shape_deg.envelope)]
    return Found(near, USA_STRUCTURES.source())


def _all_pages(web: Web, box: Box) -> list[Footprint]:
    query = {
        "f": "geojson",
        "where": "1=1",
        "geometry": ",".join(f"{side:.7f}" for side in box),
        "geometryType": "esriGeometryEnvelope",
        "inSR": 4326,
        "outSR": 4326,
        "spatialRel": "esriSpatialRelIntersects",
        "outFields": "BUILD_ID,HEIGHT",
        "orderByFields": "OBJECTID",
        "resultRecordCount": PAGE,
    }
    found: dict[Footprint, None] = {}
    offset = 0
    for number in range(1, MOST_PAGES + 1):
        web.doing(f"Reading {USA_STRUCTURES.name}, page {number}")
        page, has_more = web.get_json(f"{_URL}?{urlencode(query | {'resultOffset': offset})}", _page)
        before = len(found)
        found |= dict.fromkeys(page)
        # A full page may be followed by more, whatever it says.
        if not has_more and len(page) < PAGE:
            return list(found)
        if len(found) == before:
            raise Failure("it promises more pages without end, and sends nothing new")
        offset += len(page)
    raise Failure(f"it has over {MOST_PAGES} pages for this area. Fetch less, with --radius")


def _page(document: Any) -> tuple[list[Footprint], bool]:
    said = (document, document.get("properties") or {})
    has_more = any(str(part.get("exceededTransferLimit")).lower() == "true" for part in said)
    if not isinstance(document["features"], list):
        raise TypeError("there is no list of features")
    return list(map(_footprint, document["features"])), has_more


def _footprint(feature: Any) -> Footprint:
    try:
        shape = shapely.force_2d(shapely.geometry.shape(feature["geometry"]))
    except shapely.errors.ShapelyError as error:
        raise ValueError(error) from None
    if not (np.abs(shape.bounds) <= [180, 90, 180, 90]).all():
        raise ValueError("it is not in degrees")
    said = feature["properties"]
    identity = str(said.get("BUILD_ID") or shape.centroid.wkt)
    return Footprint(shape, identity, USA_STRUCTURES.name, structure_height_m=positive(said["HEIGHT"]))
