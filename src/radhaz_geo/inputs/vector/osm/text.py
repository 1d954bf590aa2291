"""OpenStreetMap as XML, and as Overpass's JSON. The elements may come in any order."""

import math
from typing import Any

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.vector import xml_text
from radhaz_geo.inputs.vector.features import Features, Scope
from radhaz_geo.inputs.vector.osm.elements import NOT_WANTED, OsmElement, Position, RelationMember, assemble
from radhaz_geo.inputs.vector.osm.tags import may_be_wanted

_KINDS = ("node", "way", "relation")
# Above this many elements, only those near the site are kept.
_MOST_READ_WHOLE = 20_000


def _position(given: Any, prefix: str = "") -> Position | None:
    if not given or f"{prefix}lat" not in given:
        return None
    position = float(given[f"{prefix}lon"]), float(given[f"{prefix}lat"])
    if not all(map(math.isfinite, position)):
        raise ValueError(position)
    return position


def _around(given: Any) -> list[Position]:
    return [position for prefix in ("", "min", "max") if (position := _position(given, prefix))]


class _Collector:
    """Only elements with tags are counted: the others are corners and sides."""

    def __init__(self) -> None:
        self.nodes: dict[int, Position | None] = {}
        self.known: dict[tuple[str, int], OsmElement] = {}
        self.refs: dict[int, list[int | None]] = {}
        self.features = Features([], [], "EPSG:4326", is_osm=True, noun="tagged element")

    def take(self, element: OsmElement, refs: list[int | None]) -> None:
        key = (element.kind, element.id)
        self.features.given += bool(element.tags)
        if element.kind == "node" and element.points[0]:
            self.nodes[element.id] = None if element.is_deleted else element.points[0]
        if (before := self.known.get(key)) is not None:
            # Overpass repeats an element, once with its tags and once with its geometry.
            self.features.left_out["repeated"] += bool(before.tags and element.tags)
            element.tags, element.near = element.tags or before.tags, element.near or before.near
            if not any(element.points) and (any(before.points) or not refs):
                element.points, refs = before.points, self.refs.get(element.id, []) if element.kind == "way" else []
            element.members = element.members or before.members
        if element.kind == "way":
            self.refs[element.id] = refs
        if element.tags or element.kind != "node":
            self.known[key] = element

    def remark(self, text: str) -> None:
        if text := " ".join(text.split()):
            self.features.incomplete.append(f"the server remarks {quoted(text)}")

    def finish(self, scope: Scope) -> Features:
        for way_id, refs in self.refs.items():
            way = self.known["way", way_id]
            if refs:
                inline = way.points if len(way.points) == len(refs) else [None] * len(refs)
                way.points = [
                    point or (None if ref is None else self.nodes.get(ref))
                    for point, ref in zip(inline, refs, strict=True)
                ]
        tagged = [element for element in self.known.values() if element.tags]
        if not scope.is_by_name:
            count, tagged = len(tagged), [each for each in tagged if each.kind != "way" or may_be_wanted(each.tags)]
            self.features.left_out[NOT_WANTED] += count - len(tagged)
        box = scope.box("EPSG:4326") if len(tagged) > _MOST_READ_WHOLE else None
        assemble(tagged, self.known, self.features, box)
        if box and (placed := list(filter(None, self.nodes.values()))):
            x, y = zip(*placed, strict=True)
            self.features.extent = min(x), min(y), max(x), max(y)
        return self.features


class _XmlReader:
    def __init__(self) -> None:
        self.collector = _Collector()
        self.element: OsmElement | None = None
        self.refs: list[int | None] = []
        self.remark: list[str] | None = None

    def start(self, tag: str, given: dict[str, str]) -> None:
        element = self.element
        if tag in _KINDS:
            is_deleted = given.get("action") == "delete" or given.get("visible") == "false"
            points = [_position(given)] if tag == "node" else []
            self.element, self.refs = OsmElement(tag, int(given["id"]), {}, points, is_deleted=is_deleted), []
        elif element is None:
            self.remark = [] if tag in ("remark", "error") else None
        elif tag == "nd":
            (element.members[-1] if element.members else element).points.append(_position(given))
            self.refs.append(int(given["ref"]) if "ref" in given else None)
        elif tag == "tag":
            element.tags[given["k"]] = given.get("v", "")
        elif tag == "member":
            element.members.append(RelationMember(given["type"], int(given["ref"]), given.get("role", "")))
        elif tag in ("center", "bounds"):
            element.near += _around(given)

    def end(self, tag: str) -> None:
        if tag in _KINDS and self.element:
            self.collector.take(self.element, self.refs)
            self.element = None
        elif self.remark is not None:
            self.collector.remark("".join(self.remark))
            self.remark = None

    def data(self, text: str) -> None:
        if self.remark is not None:
            self.remark.append(text)


def read_osm_xml(text: str, scope: Scope) -> Features:
    reader = _XmlReader()
    try:
        xml_text.scan(text, "OSM XML", reader.start, reader.end, reader.data)
    except xml_text.CutOff:
        reader.collector.features.incomplete.append("it is cut off before its end")
    except InputError:
        raise
    except (KeyError, ValueError):
        place = f"{reader.element.kind} {reader.element.id}" if reader.element else "an element"
        raise InputError(f"{place} has a missing or broken id, position or key. Download the file again.") from None
    return reader.collector.finish(scope)


def read_overpass_json(document: Any, scope: Scope) -> Features:
    collector = _Collector()
    collector.remark(str(document.get("remark") or ""))
    for given in (given for given in document["elements"] if given["type"] in _KINDS):
        tags = {str(key): str(value) for key, value in given.get("tags", {}).items()}
        points = [_position(given)] if given["type"] == "node" else list(map(_position, given.get("geometry", ())))
        members = [
            RelationMember(
                member["type"], member["ref"], member.get("role", ""), [*map(_position, member.get("geometry", ()))]
            )
            for member in given.get("members", ())
        ]
        around = _around(given.get("center")) + _around(given.get("bounds"))
        element = OsmElement(
            given["type"], int(given["id"]), tags, points, members, around, given.get("visible") is False
        )
        collector.take(element, given.get("nodes", []))
    return collector.finish(scope)
