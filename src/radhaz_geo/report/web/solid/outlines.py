"""Shapes in plan, as few bytes."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Ints, Shapes
from radhaz_geo.basics.shapes import as_array


def outlines_cm(shapes: Sequence[Geometry] | Shapes) -> list[str]:
    """Each shape's rings or lines, parted by spaces: centimetres east and north, each point from the one before."""
    parts, owner = shapely.get_parts(as_array(shapes), return_index=True)
    edges = np.where(shapely.get_dimensions(parts) == 2, shapely.boundary(parts), parts)
    lines, part = shapely.get_parts(edges, return_index=True)
    points_m, line = shapely.get_coordinates(lines, return_index=True)
    points_cm = np.rint(points_m * 100).astype(np.int64)
    steps_cm = np.diff(points_cm, axis=0, prepend=0)
    firsts = np.flatnonzero(np.diff(line, prepend=-1))
    steps_cm[firsts] = points_cm[firsts]
    text, starts = _packed(steps_cm.ravel())
    rings: list[list[str]] = [[] for _ in shapes]
    spans = pairwise([*starts[2 * firsts].tolist(), len(text)])
    for own, (start, end) in zip(owner[part[line[firsts]]].tolist(), spans, strict=True):
        rings[own].append(text[start:end])
    return [" ".join(own) for own in rings]


def _packed(numbers: Ints) -> tuple[str, Ints]:
    """The text, and where each number starts in it.

    The lowest bit is the sign. A character is 63 plus five bits, the lowest first, plus 32 if more follow.
    """
    rest = np.where(numbers < 0, ~(numbers << 1), numbers << 1)[:, None] >> np.arange(0, 35, 5)
    used = rest > 0
    used[:, 0] = True
    lengths = used.sum(axis=1)
    return (63 + (rest & 31) + 32 * (rest > 31))[used].astype(np.uint8).tobytes().decode(), np.cumsum(lengths) - lengths
