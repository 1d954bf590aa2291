"""KML with every folder. Network links are reported and never followed."""

import math
import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.vector import solids, xml_text
from radhaz_geo.inputs.vector.features import (
    OTHER_LAYERS,
    Detail,
    Features,
    Properties,
    Rise,
    path_of,
    pick_layers,
)
from radhaz_geo.inputs.vector.xml_text import name_of

_PICTURES = ("GroundOverlay", "ScreenOverlay", "PhotoOverlay")
_ITEMS = ("Placemark", "NetworkLink", *_PICTURES)
_SHAPES = ("Polygon", "LineString", "LinearRing", "Point", "Track", "Model")
# People lift an outline by a metre or so to keep it from flickering in the ground.
_LOWEST_TOP_M = 2.0

Points = list[list[float]]


class _KmlItem(NamedTuple):
    """`within` has the named folders and documents around it."""

    element: Element
    file: str
    within: tuple[Element, ...] = ()
    is_hidden: bool = False


def read_kml(texts: dict[str, str], layers: tuple[str, ...]) -> Features:
    """`texts` are by their names in the archive. `layers` names folders, at any depth."""
    roots = {file: xml_text.tree(text, "KML") for file, text in texts.items()}
    pending = [_KmlItem(root, file) for file, root in reversed(roots.items())]
    items, folders = [], []
    while pending:
        element, file, within, is_hidden = pending.pop()
        is_hidden = is_hidden or (element.findtext("visibility") or "").strip() in ("0", "false")
        if element.tag in _ITEMS:
            items.append(_KmlItem(element, file, within, is_hidden))
            continue
        if element.tag in ("Folder", "Document") and (name := name_of(element)):
            folders.append(name)
            within = (*within[-50:], element)
        pending += [_KmlItem(child, file, within, is_hidden) for child in reversed(element)]
    wanted, number = set(pick_layers(folders, layers)), 0
    given = sum(element.tag in _ITEMS for root in roots.values() for element in root.iter())
    features = Features([], [], "EPSG:4326", given=given)
    for element, file, within, is_hidden in items:
        number += element.tag == "Placemark"
        if layers and not wanted.intersection(map(name_of, within)):
            features.left_out[OTHER_LAYERS] += 1
        elif element.tag == "Placemark":
            shape, properties, detail = _placemark(element)
            names = ", ".join(name_of(folder) for folder in within if folder.tag == "Folder")
            features.add(shape, properties, detail._replace(is_hidden=is_hidden, folders=names), number)
        elif element.tag in _PICTURES:
            features.left_out["holding only a picture"] += 1
        elif not layers and _target(element, file) in texts:
            features.left_out["linking within the archive"] += 1
        else:
            name = name_of(element) or element.findtext(".//href") or "link"
            features.add(None, {"name": name}, Detail("behind a network link, which is not followed"))
    return features


def _target(link: Element, file: str) -> str:
    href = unquote((link.findtext(".//href") or "").strip()).replace("\\", "/")
    return posixpath.normpath(posixpath.join(posixpath.dirname(file), href))


def _numbers(rows: list[list[str]], name: str) -> Points:
    try:
        points = [[float(number) for number in row] for row in rows]
    except ValueError:
        points = [[]]
    if not all(len(point) in (2, 3) and all(map(math.isfinite, point)) for point in points):
        raise InputError(f"placemark {quoted(name)} has coordinates that are not longitude,latitude. Draw it again.")
    return [point if len(point) == 3 else [*point, 0.0] for point in points]


def _points(element: Element, name: str) -> Points:
    if element.tag == "Track":
        return _numbers([row for fix in element.iter("coord") if (row := (fix.text or "").split())], name)
    if element.tag == "Model":
        place = [element.findtext(f"Location/{axis}") or "" for axis in ("longitude", "latitude")]
        return _numbers([place] if all(place) else [], name)
    words = re.sub(r"\s*,\s*", ",", element.findtext(".//coordinates") or "").split()
    return _numbers([word.rstrip(",").split(",") for word in words], name)


def _drawn(placemark: Element) -> Iterator[Element]:
    pending = list(reversed(placemark))
    while pending:
        if (element := pending.pop()).tag in _SHAPES:
            yield element
        else:
            pending += reversed(element)


def _placemark(placemark: Element) -> tuple[Geometry | None, Properties, Detail]:
    name = name_of(placemark)
    properties: Properties = {data.get("name", ""): data.findtext("value") for data in placemark.iter("Data")}
    properties |= {data.get("name", ""): data.text for data in placemark.iter("SimpleData")}
    if name:
        properties["name"] = name
    parts, outlines, elements = [], [], list(_drawn(placemark))
    for element in elements:
        rings = element.findall("outerBoundaryIs/LinearRing") or element.findall("outerBoundaryIs") or [element]
        for points in (_points(ring, name) for ring in rings):
            flat = [point[:2] for point in points]
            if element.tag == "Polygon" and len(flat) > 2:
                holes = [_points(ring, name) for ring in element.iterfind("innerBoundaryIs/LinearRing")]
                parts.append(shapely.Polygon(flat, [[point[:2] for point in hole] for hole in holes if len(hole) > 2]))
            else:
                parts.append(path_of(flat))
            if len(points) > 1 and element.tag != "Track":
                outlines.append((element, points))
    tags = {element.tag for element in elements}
    model = "drawn as a 3D model" if "Model" in tags else ""
    detail = Detail("" if outlines else model, model if outlines else "", False, "Track" in tags, _rise(outlines))
    return solids.collected(parts), properties, detail


def _rise(outlines: list[tuple[Element, Points]]) -> Rise | None:
    """Sure where every part stands on the ground: extruded down to it, or with walls of its own."""
    modes = [(element.findtext("altitudeMode") or "").strip() for element, _ in outlines]
    if all(mode == "absolute" for mode in modes):
        is_extruded = any(_is_extruded(element) for element, _ in outlines)
        return None if is_extruded else solids.rise_of([np.array(points) for _, points in outlines])
    lifted = [outline for outline, mode in zip(outlines, modes, strict=True) if mode.startswith("relativeTo")]
    top_m = max((point[2] for _, points in lifted for point in points), default=0.0)
    if top_m < _LOWEST_TOP_M:
        return None
    stands = all(_is_extruded(element) for element, _ in lifted) or solids.rise_of([np.array(p) for _, p in lifted])
    return Rise(0.0, top_m, bool(stands) and len(lifted) == len(outlines))


def _is_extruded(element: Element) -> bool:
    return (element.findtext("extrude") or "").strip() in ("1", "true")
