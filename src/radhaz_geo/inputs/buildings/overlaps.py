"""Which outlines are answered for by their parts, and what is then left of them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Shapes
from radhaz_geo.basics.shapes import as_array, polygonal


class Part(NamedTuple):
    """`owner` is the id of its building, where the file gives one."""

    area: Geometry
    owner: str | None
    has_height: bool


def own_parts(areas: Shapes, ids: Mapping[int, str | None], parts: list[Part]) -> dict[int, list[Part]]:
    """For the outlines that are the keys of `ids`: the parts that lie mostly within them, and name no other."""
    found: dict[int, list[Part]] = defaultdict(list)
    if ids and parts:
        among, shapes = np.array(list(ids)), as_array([part.area for part in parts])
        wholes, pieces = shapely.STRtree(shapes).query(areas[among], "intersects")
        shared_m2 = shapely.area(shapely.intersection(areas[among[wholes]], shapes[pieces]))
        is_within = shared_m2 > 0.8 * shapely.area(shapes[pieces])
        for index, piece in zip(among[wholes[is_within]].tolist(), pieces[is_within].tolist(), strict=True):
            if None in (ids[index], parts[piece].owner) or ids[index] == parts[piece].owner:
                found[index].append(parts[piece])
    return found


def uncovered(area: Geometry, covers: list[Geometry]) -> Geometry | None:
    rest = polygonal(area.difference(shapely.union_all(covers)))
    # What is left of a traced outline is a sliver, which then counts as ground.
    return None if rest.area < 0.1 * area.area and rest.buffer(-0.5).is_empty else rest
