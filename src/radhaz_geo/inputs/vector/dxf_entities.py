"""What each kind of DXF entity is, seen from above: a line, a fill, faces, a mark, or something that can't be read."""

import re
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import ezdxf.path
import numpy as np
import shapely
from ezdxf.lldxf.const import DXFError
from ezdxf.math import OCS
from ezdxf.render.mesh import MeshBuilder
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.shapes import repaired
from radhaz_geo.inputs.vector import solids
from radhaz_geo.inputs.vector.features import Rise, path_of

_LINES = ("LWPOLYLINE", "POLYLINE", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX")
_MARKS = re.compile(
    r"TEXT|DIMENSION|LEADER|LABEL|TABLE|UNDERLAY|REFERENCE$|POINT$|^(ATT(DEF|RIB)|TOLERANCE|RAY|XLINE|IMAGE|WIPEOUT|"
    r"VIEWPORT|OLE2?FRAME|SHAPE|LIGHT|SUN|SECTION(OBJECT)?|GEOPOSITIONMARKER|GEOMAPIMAGE)$"
)
_DEEPEST_BLOCK = 64
_FAULTS = (DXFError, ValueError, ArithmeticError, LookupError, TypeError, AttributeError)
MARKS = "labels, dimensions and other marks"
DAMAGED = "damaged"


class Drawn(NamedTuple):
    """`why` goes with a mark, and with what is unread."""

    layer: str
    kind: Literal["line", "fill", "faces", "mark", "unread"]
    shape: Geometry | None = None
    rise: Rise | None = None
    why: str = ""
    faces: tuple[Floats, ...] = ()
    depth: int = 0
    is_hidden: bool = False


def drawn(entities: Any, layer: str | None = None, depth: int = 0) -> Iterator[Drawn]:
    """One for each entity, with blocks placed."""
    for entity in entities:
        own = _layer(entity)
        own = layer if layer and own == "0" else own  # layer 0 in a block stands for the layer of its insert
        try:
            is_hidden = _is_hidden(entity, own)
            for item in _items(entity, own, depth):
                yield item._replace(is_hidden=True) if is_hidden else item
        except _FAULTS:
            yield Drawn(own, "unread", why=DAMAGED, depth=depth)


def _items(entity: Any, layer: str, depth: int) -> Iterator[Drawn]:
    if entity.dxftype() == "INSERT":
        yield from _block(entity, layer, depth)
    elif entity.dxftype() == "ACAD_PROXY_ENTITY" and (inner := list(entity.virtual_entities())):
        yield Drawn(layer, "mark", why="standing for others", depth=depth)
        yield from drawn(inner, layer, depth + 1)
    else:
        yield _plain(entity, layer)._replace(depth=depth)


def _is_hidden(entity: Any, layer: str) -> bool:
    if entity.dxf.is_supported("invisible") and entity.dxf.get("invisible", 0):
        return True
    if entity.doc is None or layer not in entity.doc.layers:
        return False
    return bool(entity.doc.layers.get(layer).is_off() or entity.doc.layers.get(layer).is_frozen())


def _layer(entity: Any) -> str:
    if entity.dxf.is_supported("layer"):
        return str(entity.dxf.get("layer", "0"))
    return str(entity.graphic_properties().get("layer", "0")) if hasattr(entity, "graphic_properties") else "0"


def _block(insert: Any, layer: str, depth: int) -> Iterator[Drawn]:
    block = insert.block()
    if block is None or block.block_record.is_xref:
        yield Drawn(layer, "unread", why="in another drawing (an xref: bind it)", depth=depth)
        return
    if depth >= _DEEPEST_BLOCK:
        yield Drawn(layer, "unread", why="in blocks nested too deeply", depth=depth)
        return
    # What ezdxf's repairs have deleted still counts in a block's length.
    yield from [Drawn(layer, "unread", why=DAMAGED, depth=depth + 1)] * (len(block) - sum(1 for _ in block))
    for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
        skipped: list[Any] = []
        inner = copy.virtual_entities(skipped_entity_callback=lambda entity, _, into=skipped: into.append(entity))
        yield from drawn(inner, layer, depth + 1)
        for item in drawn(skipped, layer, depth + 1):
            yield item if item.kind == "mark" else Drawn(item.layer, "unread", why=item.why or DAMAGED, depth=depth + 1)
        yield Drawn(layer, "mark", why="standing for others", depth=depth + (copy is not insert))
    if insert.mcount > 1:
        yield Drawn(layer, "mark", why="standing for others", depth=depth)


def _flattened(path: Any) -> Floats:
    return _finite([(round(v.x, 9), round(v.y, 9), v.z) for v in path.flattening(0.005)])


def _finite(points: Any) -> Floats:
    array = np.array(points, float).reshape(-1, 3)
    if not np.isfinite(array).all():
        raise ValueError(points)
    return array


def _plain(entity: Any, layer: str) -> Drawn:
    kind = entity.dxftype()
    if (faces := _faces(entity)) is not None:
        shape = solids.footprint(faces)
        return Drawn(layer, "faces", shape, faces=tuple(faces)) if shape else Drawn(layer, "mark", why=MARKS)
    if kind in (*_LINES, "SOLID", "TRACE"):
        points = _flattened(ezdxf.path.make_path(entity))
        if len(points) < 2 or not np.ptp(points[:, :2], axis=0).any():
            return Drawn(layer, "mark", why=MARKS)
        if kind in _LINES:
            return _thickened(entity, Drawn(layer, "line", shapely.LineString(points[:, :2])), points)
        return _thickened(entity, Drawn(layer, "fill", solids.footprint([points])), points)
    if kind in ("HATCH", "MPOLYGON"):
        rings = [_flattened(part) for path in ezdxf.path.from_hatch(entity) for part in path.sub_paths()]
        area = _alternating([repaired(shapely.Polygon(ring[:, :2])) for ring in rings if len(ring) > 2])
        if area.is_empty:
            return Drawn(layer, "unread", solids.collected(path_of(ring[:, :2]) for ring in rings), why=DAMAGED)
        return Drawn(layer, "fill", area)
    if kind == "MLINE":
        sides = [part.shape for part in drawn(entity.virtual_entities()) if part.kind == "line"]
        return Drawn(layer, "fill", shapely.line_merge(shapely.MultiLineString(sides)))
    if _MARKS.search(kind):
        return Drawn(layer, "mark", why=MARKS)
    return Drawn(layer, "unread", why=f"drawn as {kind}, which is not read (explode it to lines)")


def _faces(entity: Any) -> list[Floats] | None:
    if entity.dxftype() == "3DFACE":
        return [_finite([vertex.xyz for vertex in entity.wcs_vertices()])]
    if entity.dxftype() == "MESH":
        mesh = MeshBuilder.from_mesh(entity)
    elif getattr(entity, "is_polygon_mesh", False) or getattr(entity, "is_poly_face_mesh", False):
        mesh = MeshBuilder.from_polyface(entity)
    else:
        return None
    if not mesh.faces:
        raise ValueError(entity)
    return [_finite([vertex.xyz for vertex in face]) for face in mesh.faces_as_vertices()]


def _thickened(entity: Any, item: Drawn, points: Floats) -> Drawn:
    """A thickness runs along the entity's own z axis, which need not point up."""
    if not (thickness := entity.dxf.get("thickness", 0) if entity.dxf.is_supported("thickness") else 0):
        return item
    moved = _finite(points + np.array((OCS(entity.dxf.get("extrusion", (0, 0, 1))).uz * thickness).xyz))
    if np.allclose(moved[:, :2] - points[:, :2], 0, atol=1e-6):
        z = np.concatenate([points[:, 2], moved[:, 2]])
        return item._replace(rise=Rise(float(z.min()), float(z.max())))
    sides = [np.array([points[i], points[i + 1], moved[i + 1], moved[i]]) for i in range(len(points) - 1)]
    faces = [points, moved, *sides]
    return Drawn(item.layer, "faces", solids.footprint(faces), faces=tuple(faces))


def _alternating(loops: list[Geometry]) -> Geometry:
    """A loop inside the fill is an island. One that only overlaps it adds to it."""
    area = shapely.Polygon()
    for loop in sorted(loops, key=lambda loop: -loop.area):
        area = area.difference(loop) if area.contains_properly(loop) else area.union(loop)
    return area
