"""KML with every folder. Network links are reported and never followed."""

import math
import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import shapely
from shapely import Geometry

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import count, quoted
from radhaz_geo.inputs.geodata.vector.features import Features, Properties, pick_layers


def read_kml(texts: list[str], layers: tuple[str, ...]) -> Features:
    """`layers` names folders, at any depth."""
    placemarks: list[tuple[Element, tuple[str, ...]]] = []
    folders, links = [], 0
    pending: list[tuple[Element, tuple[str, ...]]] = [(_parsed(text), ()) for text in reversed(texts)]
    while pending:
        element, within = pending.pop()
        links += element.tag == "NetworkLink"
        if element.tag == "Placemark":
            placemarks.append((element, within))
            continue
        if element.tag in ("Folder", "Document") and (name := _name(element)):
            folders.append(name)
            within = (*within[-50:], name)
        pending += [(child, within) for child in reversed(element)]
    wanted = set(pick_layers(folders, layers))
    features = Features([], [], "EPSG:4326")
    for number, (placemark, within) in enumerate(placemarks, 1):
        if not layers or wanted.intersection(within):
            shape, properties = _placemark(placemark)
            features.shapes.append(shape)
            features.properties.append(properties)
            features.numbers.append(number)
    if links and len(texts) == 1:
        features.remarks.append(f"{count(links, 'network link')} not followed. Save what is linked into the file.")
    return features


def _parsed(text: str) -> Element:
    if "<!ENTITY" in text:
        raise InputError("it declares XML entities, which KML has no use for. Save it again from Google Earth.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text).lstrip())
    except ElementTree.ParseError as error:
        raise InputError(f"it is not well-formed KML ({error}). Save it again from Google Earth.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _name(element: Element) -> str:
    return " ".join((element.findtext("name") or "").split())


def _points(element: Element, name: str) -> list[list[float]]:
    words = re.sub(r"\s*,\s*", ",", element.findtext(".//coordinates") or "").split()
    try:
        points = [[float(number) for number in word.rstrip(",").split(",")] for word in words]
    except ValueError:
        points = [[]]
    if not all(len(point) in (2, 3) and all(map(math.isfinite, point)) for point in points):
        raise InputError(f"placemark {quoted(name)} has coordinates that are not longitude,latitude. Draw it again.")
    return points


def _placemark(placemark: Element) -> tuple[Geometry | None, Properties]:
    name = _name(placemark)
    properties: Properties = {data.get("name", ""): data.findtext("value") for data in placemark.iter("Data")}
    properties |= {data.get("name", ""): data.text for data in placemark.iter("SimpleData")}
    parts, tops_m = [], []
    for element in placemark.iter():
        if element.tag == "Polygon" and (outer := element.find("outerBoundaryIs")) is not None:
            shell = _points(outer, name)
            holes = [_points(ring, name) for ring in element.iterfind("innerBoundaryIs/LinearRing")]
            if len(shell) > 2:
                rings = [[point[:2] for point in ring] for ring in (shell, *holes) if len(ring) > 2]
                parts.append(shapely.Polygon(rings[0], rings[1:]))
                if (element.findtext("altitudeMode") or "").strip() == "relativeToGround":
                    tops_m += [point[2] for point in shell if len(point) == 3]
        elif element.tag in ("LineString", "Point") or (element.tag == "LinearRing" and element in placemark):
            line = [point[:2] for point in _points(element, name)]
            if line:
                parts.append(shapely.LineString(line) if len(line) > 1 else shapely.Point(line[0]))
    if max(tops_m, default=0) > 0:
        properties.setdefault("height_m", max(tops_m))
    if name:
        properties["name"] = name
    return (parts[0] if len(parts) == 1 else shapely.GeometryCollection(parts) if parts else None), properties
