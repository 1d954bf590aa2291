"""Makes features of OpenStreetMap's nodes, ways and relations. GDAL's driver would drop some without a word."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain, groupby

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.shapes import repaired
from radhaz_geo.inputs.vector.features import FAR, Box, Detail, Features, check_size, path_of
from radhaz_geo.inputs.vector.osm.tags import is_built, is_opening
from radhaz_geo.inputs.vector.solids import collected

Position = tuple[float, float]
_AREAS = ("multipolygon", "boundary", "building")
NOT_WANTED = "tagged as something else"
_GONE_NODES = "with nodes that are not in the file"
_GONE_MEMBERS = "with members that are not in the file"


@dataclass(slots=True)
class RelationMember:
    kind: str
    ref: int
    role: str
    points: list[Position | None] = field(default_factory=list)


@dataclass(slots=True)
class OsmElement:
    """A point is None where its node is missing. `near` holds a centre or corners, as Overpass gives them."""

    kind: str
    id: int
    tags: dict[str, str]
    points: list[Position | None] = field(default_factory=list)
    members: list[RelationMember] = field(default_factory=list)
    near: list[Position] = field(default_factory=list)
    is_deleted: bool = False


def is_area(tags: Mapping[str, str]) -> bool:
    """Of a relation."""
    return tags.get("type") in _AREAS or is_built(tags)


def assemble(
    elements: Iterable[OsmElement], known: Mapping[tuple[str, int], OsmElement], features: Features, box: Box | None
) -> None:
    """Adds each element to `features`, or to its count of those left out. `known` holds the relations' members."""
    whole_ways: dict[int, list[Position | None]] = {}
    for element in elements:
        tags, detail = element.tags, Detail()
        if element.kind == "relation":
            if not is_area(tags):
                features.left_out[NOT_WANTED] += 1
                continue
            if (made := _relation(element, known)) is None:
                features.left_out["only grouping others"] += 1
                continue
            shape, detail = made
        elif element.kind == "node" and (not is_built(tags) or tags.get("building") == "entrance"):
            if is_opening(tags) and element.points[0] and not element.is_deleted:
                features.openings.append(element.points[0])
            features.left_out[NOT_WANTED] += 1
            continue
        elif box and None not in element.points and _is_outside(element.points, box):
            features.left_out[FAR] += 1
            continue
        elif len(element.points) > 1 and None not in element.points:
            shape, whole_ways[len(features.shapes)] = None, element.points
        else:
            shape, detail = _way(element)
        if shape is None:
            shape = shapely.MultiPoint(element.near).envelope if element.near else None
        ids = {"osm_id": str(element.id)} | ({"osm_way_id": str(element.id)} if element.kind == "way" else {})
        features.add(shape, ids | tags, Detail(is_deleted=True) if element.is_deleted else detail, element.id)
        check_size(len(features.shapes))
    for index, line in zip(whole_ways, _lines(list(whole_ways.values())), strict=True):
        features.shapes[index] = line


def _lines(ways: list[list[Position | None]]) -> list[Geometry]:
    """All at once, which is several times as fast."""
    if not ways:
        return []
    points = np.fromiter(chain.from_iterable(filter(None, chain.from_iterable(ways))), float).reshape(-1, 2)
    return list(shapely.linestrings(points, indices=np.repeat(np.arange(len(ways)), list(map(len, ways)))))


def _is_outside(points: list[Position | None], box: Box) -> bool:
    if not points:
        return False
    x, y = zip(*filter(None, points), strict=True)
    return bool(max(x) < box[0] or max(y) < box[1] or min(x) > box[2] or min(y) > box[3])


def _runs(points: list[Position | None]) -> list[Geometry]:
    """Never bridges a missing node: the fence may not run there."""
    if None not in points:
        return [path_of(points)] if points else []
    return [path_of(list(run)) for is_there, run in groupby(points, bool) if is_there]


def _way(way: OsmElement) -> tuple[Geometry | None, Detail]:
    shape = collected(runs) if len(runs := _runs(way.points)) != 1 else runs[0]
    if shape is None:
        return None, Detail("without positions")
    return shape, Detail(lacking=_GONE_NODES if None in way.points else "")


def _filled(lines: list[Geometry]) -> tuple[list[Geometry], list[Geometry]]:
    """The areas of the rings that the lines make, and the lines that are left."""
    if not lines:
        return [], []
    ends_apart = [line for line in lines if line.geom_type == "LineString" and not line.is_closed]
    merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(ends_apart))).tolist()
    rings = [line for line in (*lines, *merged) if line.is_closed and len(line.coords) > 3]
    areas, rest = [repaired(shapely.Polygon(ring.coords)) for ring in rings], [m for m in merged if not m.is_closed]
    if len(rest) > 1:  # rings that touch one another
        faces, *others = shapely.polygonize_full(shapely.get_parts(shapely.union_all(rest)))
        areas, rest = [*areas, *shapely.get_parts(faces)], shapely.get_parts(others).tolist()
    return areas, rest


def _relation(
    relation: OsmElement, known: Mapping[tuple[str, int], OsmElement]
) -> tuple[Geometry | None, Detail] | None:
    """None where its members stand for it."""
    is_group = relation.tags.get("type") == "building"
    sides: list[tuple[str, list[Position | None]]] = []
    is_whole = are_built = True
    for member in relation.members:
        if member.kind == "node" or (is_group and member.role not in ("outline", "part", "outer", "")):
            continue
        found = known.get((member.kind, member.ref))
        if found and found.is_deleted and not relation.is_deleted:
            found = None
        points = member.points or (found.points if found else [])
        is_built_itself = found is not None and is_built(found.tags)
        sides.append((member.role, points))
        # A missing courtyard only makes the building larger.
        if member.role != "inner" and not (is_built_itself and (is_group or member.kind == "relation")):
            is_whole &= bool(points) and None not in points
            are_built = False
    if is_group:
        if are_built and relation.members and not {"height", "building:levels"} & set(relation.tags):
            return None
        relation.tags.setdefault("building", "yes")
    outer = [run for role, points in sides if role != "inner" for run in _runs(points)]
    inner = [run for role, points in sides if role == "inner" for run in _runs(points)]
    (areas, rest), holes = _filled(outer), _filled(inner)[0]
    # An island in a courtyard is not cut away by it.
    areas = [area.difference(shapely.union_all([hole for hole in holes if not hole.covers(area)])) for area in areas]
    shape = collected([shapely.union_all(areas), *rest])
    if shape is None:
        return collected(outer + inner), Detail(_GONE_MEMBERS)
    return shape, Detail(lacking="" if is_whole else _GONE_MEMBERS)
