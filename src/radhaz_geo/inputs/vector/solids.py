"""Footprints and heights of shapes that are made of faces in three dimensions."""

import struct
from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.shapes import repaired
from radhaz_geo.inputs.vector.features import Rise, path_of

# Polyhedral surfaces, TINs and triangles are laid out like multipolygons and polygons.
_PLAIN_TYPES = {15: 6, 16: 6, 17: 3}


def collected(parts: Iterable[Geometry | None]) -> Geometry | None:
    present = [part for part in parts if part is not None and not part.is_empty]
    return present[0] if len(present) == 1 else shapely.GeometryCollection(present) if present else None


def is_upright(face: Floats) -> bool:
    """Whether two of its corners lie one above the other, as a wall's do."""
    return len(np.unique(face, axis=0)) > len(np.unique(face[:, :2], axis=0))


def rise_of(faces: Sequence[Floats]) -> Rise | None:
    """Without walls it may be only a roof, or a footprint draped on a slope."""
    if not any(map(is_upright, faces)):
        return None
    z = np.concatenate([face[:, 2] for face in faces])
    return Rise(float(z.min()), float(z.max())) if np.isfinite(z).all() else None


def footprint(faces: Sequence[Floats]) -> Geometry | None:
    """All that the faces cover. Walls that no face covers are kept as lines."""
    covers, walls = [], []
    for face in faces:
        cover = repaired(shapely.Polygon(face[:, :2])) if len(face) > 2 else None
        if cover is not None and cover.area > 1e-9 * cover.length**2:
            covers.append(cover)
        else:
            walls.append(shapely.convex_hull(path_of(face[:, :2])))
    covered = shapely.union_all(covers)
    margin = covered.buffer(1e-4 * covered.area**0.5)
    shapely.prepare(margin)
    return collected([covered, *(wall for wall in walls if wall is not None and not margin.covers(wall))])


def faces_of(shape: Geometry) -> list[Floats]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    rings = shapely.get_exterior_ring(parts[shapely.get_type_id(parts) == shapely.GeometryType.POLYGON])
    return [shapely.get_coordinates(ring, include_z=True) for ring in rings]


def plain_wkb(wkb: bytes) -> bytes:
    """With the types that GEOS lacks relabelled as those that it has."""
    data = bytearray(wkb)

    def relabel(at: int) -> int:
        order = "<I" if data[at] else ">I"
        [code] = struct.unpack_from(order, data, at + 1)
        thousands, kind = divmod(code & 0xFFFF, 1000)
        point_bytes = 8 * (2 + (thousands + 1) // 2 + (code >> 30).bit_count())
        plain = _PLAIN_TYPES.get(kind, kind)
        struct.pack_into(order, data, at + 1, code - kind + plain)
        if plain == 1:
            return at + 5 + point_bytes
        [number], at = struct.unpack_from(order, data, at + 5), at + 9
        if plain == 2:
            return at + number * point_bytes
        for _ in range(number):
            at = at + 4 + struct.unpack_from(order, data, at)[0] * point_bytes if plain == 3 else relabel(at)
        return at

    relabel(0)
    return bytes(data)
