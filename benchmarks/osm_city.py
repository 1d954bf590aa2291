"""An invented city as OSM PBF, with about as many of each kind of element as an extract of lower Manhattan."""

import math
from itertools import count
from pathlib import Path

import numpy as np
import osmium
from numpy.typing import NDArray
from osmium.osm.mutable import Node, Relation, Way
from scenes import HOST, MANHATTAN

BLOCKS_A_SIDE, BLOCK_M = 29, 56.0
_DEG_PER_M = np.array([1 / math.cos(math.radians(MANHATTAN[1])), 1]) / 111_195


class _Elements:
    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.ways: list[Way] = []
        self._ids = count(1)

    def node(self, point_m: NDArray[np.float64], tags: dict[str, str] | None = None) -> int:
        location = tuple((MANHATTAN + point_m * _DEG_PER_M).tolist())
        self.nodes.append(Node(id=next(self._ids), location=location, tags=tags or {}))
        return self.nodes[-1].id

    def way(self, points_m: NDArray[np.float64], tags: dict[str, str], is_closed: bool = False) -> None:
        ids = [self.node(point_m) for point_m in points_m]
        self.ways.append(Way(id=next(self._ids), nodes=ids + ids[:is_closed], tags=tags))


def _ring_m(radius_m: float, corners: int) -> NDArray[np.float64]:
    turns = np.arange(corners) * 2 * math.pi / corners
    return radius_m * np.column_stack([np.cos(turns), np.sin(turns)])


def _others(number: int, many: int) -> dict[str, str]:
    """Tags that mean nothing to the reader, which still has to go through them."""
    return {f"note:{key}": f"text {number}" for key in range(many)}


def osm_city(path: Path) -> Path:
    """Each block has a building, streets and street furniture. One in four is a tower that steps back in parts."""
    random, found = np.random.default_rng(2), _Elements()
    centres_m = (np.mgrid[:BLOCKS_A_SIDE, :BLOCKS_A_SIDE].reshape(2, -1).T - BLOCKS_A_SIDE // 2) * BLOCK_M
    for number, centre_m in enumerate(centres_m):
        is_host, is_tower = not centre_m.any(), number % 4 == 1
        height_m = 99.0 if is_host else min(random.lognormal(4.7 if is_tower else 3.2, 0.5), 400)
        tags = {"building": "yes", "name": HOST if is_host else f"Building {number}", **_others(number, 6)}
        tags |= {"height": f"{height_m:.1f}"} if is_host or random.random() < 0.7 else {}
        found.way(centre_m + _ring_m(22, 12), tags, is_closed=True)
        for step in range(7 * is_tower):
            part = {"building:part": "yes", "height": f"{height_m * (step + 1) / 7:.1f}", **_others(number, 4)}
            found.way(centre_m + _ring_m(22 - 2 * step, 9), part, is_closed=True)
        for line in range(10):
            kind = {"barrier": "kerb", "height": "0.1"} if line < 2 else {"highway": "footway", **_others(number, 4)}
            found.way(centre_m + np.linspace((-25, 23 + line), (25, 23 + line), 5), kind)
        for item, offset_m in enumerate(random.uniform(-28, 28, (17, 2))):
            found.node(centre_m + offset_m, {"barrier" if item < 3 else "amenity": "bench", **_others(number, 2)})
    with osmium.SimpleWriter(str(path), overwrite=True) as writer:
        for element in (*found.nodes, *found.ways):
            writer.add(element)
        for number in range(650):
            members = [("w", way.id, "") for way in found.ways[number : number + 20]]
            writer.add(Relation(id=number + 1, members=members, tags={"type": "route", **_others(number, 6)}))
    return path
