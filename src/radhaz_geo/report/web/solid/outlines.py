"""Shapes in plan, as few bytes."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Shapes
from radhaz_geo.basics.shapes import as_array

Outline = list[list[int]]


def outlines_cm(shapes: Sequence[Geometry] | Shapes) -> list[Outline]:
    """Each shape's rings or lines, as whole centimetres east and north, each point from the one before."""
    parts, owner = shapely.get_parts(as_array(shapes), return_index=True)
    edges = np.where(shapely.get_dimensions(parts) == 2, shapely.boundary(parts), parts)
    lines, part = shapely.get_parts(edges, return_index=True)
    points_m, line = shapely.get_coordinates(lines, return_index=True)
    points_cm = np.rint(points_m * 100).astype(np.int64)
    steps_cm = np.diff(points_cm, axis=0, prepend=0)
    firsts = np.flatnonzero(np.diff(line, prepend=-1))
    steps_cm[firsts] = points_cm[firsts]
    flat = steps_cm.ravel().tolist()
    result: list[Outline] = [[] for _ in shapes]
    spans = pairwise([*firsts.tolist(), len(line)])
    for own, (start, end) in zip(owner[part[line[firsts]]].tolist(), spans, strict=True):
        result[own].append(flat[2 * start : 2 * end])
    return result
