"""OpenStreetMap PBF, through libosmium. It gets bytes and never a name, which it would fetch if it were an address."""

import mmap
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.osm import NODE, RELATION, WAY

from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.vector.features import Features, Scope
from radhaz_geo.inputs.vector.osm.elements import (
    NOT_WANTED,
    OsmElement,
    Position,
    RelationMember,
    assemble,
    is_area,
)
from radhaz_geo.inputs.vector.osm.tags import WANTED_KEYS, may_be_wanted

_KINDS = {"n": "node", "w": "way", "r": "relation"}
# Above this, only the ways near the site are kept.
_MOST_BYTES_READ_WHOLE = 2_000_000


def read_pbf(path: Path, scope: Scope) -> Features:
    features = Features([], [], "EPSG:4326", is_osm=True, noun="tagged element")
    box = scope.box("EPSG:4326") if path.stat().st_size > _MOST_BYTES_READ_WHOLE else None
    with path.open("rb") as stream:
        data = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
    try:
        reader = _PbfReader(osmium.io.FileBuffer(data, "pbf"), features, scope.is_by_name)
        assemble(reader.elements(), reader.known, features, box)
    except InputError:
        raise
    except (RuntimeError, ValueError) as error:
        raise InputError(f"it can't be read as OSM PBF ({error}). Download it again.") from None
    if box and reader.corners:
        features.extent = (*np.min(reader.corners, axis=0).tolist(), *np.max(reader.corners, axis=0).tolist())
    return features


def _tags(item: Any) -> dict[str, str]:
    # Stopping by the count spares a C++ exception at the end of each list.
    return dict(islice(item.tags, len(item.tags)))


class _PbfReader:
    """One pass for each kind of element, so that their order does not matter."""

    def __init__(self, source: Any, features: Features, is_by_name: bool) -> None:
        self.source, self.features, self.is_by_name = source, features, is_by_name
        self.known: dict[tuple[str, int], OsmElement] = {}
        self.corners: list[Position] = []
        self.locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self.locations.ignore_errors()
        self.factory = osmium.geom.WKBFactory()
        self.unpublished: dict[int, Position] | None = None

    def _each(self, kind: Any, *handlers: Any) -> Iterator[Any]:
        with osmium.io.Reader(self.source, kind) as reader:
            yield from osmium.OsmFileIterator(reader, *handlers)

    def elements(self) -> Iterator[OsmElement]:
        """Relations come last, when `known` has their members."""
        relations = list(self._relations())
        members = {member.ref for relation in relations for member in relation.members if member.kind == "way"}
        # Most tagged nodes are shops and trees, which are only counted.
        tagged = sum(1 for _ in self._each(NODE, self.locations, osmium.filter.EmptyTagFilter()))
        self.features.given += tagged
        self.features.left_out[NOT_WANTED] += tagged
        for node in self._each(NODE, osmium.filter.KeyFilter(*WANTED_KEYS)):
            self.features.left_out[NOT_WANTED] -= 1
            position = (node.lon, node.lat) if node.location.valid() else None
            yield OsmElement("node", node.id, _tags(node), [position], is_deleted=node.deleted)
        for way in self._each(WAY, self.locations):
            tags, way_id = way.tags, way.id
            is_tagged = len(tags) > 0
            is_wanted = is_tagged and (self.is_by_name or may_be_wanted(tags))
            self.features.given += is_tagged
            self.features.left_out[NOT_WANTED] += is_tagged and not is_wanted
            if is_wanted or way_id in members:
                element = OsmElement("way", way_id, _tags(way), self._points(way), is_deleted=way.deleted)
                if way_id in members:
                    self.known["way", way_id] = element
                if is_wanted:
                    self.corners += filter(None, element.points[:1])
                    yield element
        yield from relations

    def _relations(self) -> Iterator[OsmElement]:
        for relation in self._each(RELATION, osmium.filter.EmptyTagFilter()):
            self.features.given += 1
            tags = relation.tags
            if not is_area(tags) or not (self.is_by_name or may_be_wanted(tags) or tags.get("type") == "building"):
                self.features.left_out[NOT_WANTED] += 1
                continue
            members = [RelationMember(_KINDS[member.type], member.ref, member.role) for member in relation.members]
            element = OsmElement("relation", relation.id, _tags(relation), [], members, is_deleted=relation.deleted)
            self.known["relation", relation.id] = element
            yield element

    def _points(self, way: Any) -> list[Position | None]:
        try:
            line = bytes.fromhex(self.factory.create_linestring(way))
        except (osmium.InvalidLocationError, RuntimeError):
            return [(n.lon, n.lat) if n.location.valid() else self._unpublished(n.ref) for n in way.nodes]
        numbers = np.frombuffer(line, "<f8", offset=9).tolist()
        return list(zip(numbers[::2], numbers[1::2], strict=True))

    def _unpublished(self, ref: int) -> Position | None:
        """Editors give new nodes negative ids, which libosmium's index does not hold."""
        if ref >= 0:
            return None
        if self.unpublished is None:
            self.unpublished = {n.id: (n.lon, n.lat) for n in self._each(NODE) if n.id < 0 and n.location.valid()}
        return self.unpublished.get(ref)
