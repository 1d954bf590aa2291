"""GPX: tracks, routes and waypoints."""

import math
from xml.etree.ElementTree import Element

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.vector import xml_text
from radhaz_geo.inputs.vector.features import Detail, Features, check_size, path_of
from radhaz_geo.inputs.vector.solids import collected

_POINT_TAGS = {"trk": "trkpt", "rte": "rtept", "wpt": "wpt"}


def read_gpx(text: str) -> Features:
    root = xml_text.tree(text, "GPX")
    features = Features([], [], "EPSG:4326", given=sum(len(list(root.iter(tag))) for tag in _POINT_TAGS))
    check_size(features.given)
    for element in (element for element in root if element.tag in _POINT_TAGS):
        name = xml_text.name_of(element)
        # A receiver starts a new segment after each pause.
        runs = [list(run.iter(_POINT_TAGS[element.tag])) for run in element.findall("trkseg") or [element]]
        shape = collected([path_of([_position(point, name) for point in run]) for run in runs])
        features.add(shape, {"name": name} if name else {}, Detail(is_walked=element.tag != "wpt"))
    return features


def _position(point: Element, name: str) -> tuple[float, float]:
    try:
        position = float(point.get("lon", "")), float(point.get("lat", ""))
    except ValueError:
        position = math.nan, math.nan
    if not all(map(math.isfinite, position)):
        raise InputError(f"a point of {quoted(name)} has no proper lat and lon. Export the file again.")
    return position
