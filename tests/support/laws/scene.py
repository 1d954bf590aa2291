"""An invented site as it really is, apart from how it is written down. All lengths are in metres."""

import copy
import math
from dataclasses import dataclass, field

import shapely

BRIDGE_WIDTH_M = 20.0
STOREY_M = 4.0


@dataclass
class Outline:
    """A building, a platform, a bridge or a fence. A bridge's `corners` are the two ends of its center line.

    `number` is its true identity, which `on` refers to. Names may clash.

    `source` says what is known of its height, and so what `height` holds: an "exact" height, a "range", a number of
    "storeys", a "default" height, or nothing if it is "unknown".

    `form` is "offsets", "coordinates" or the format of its file. `route` says how it gets its own keys: as the
    "plain" keys of its table, by being "picked" from a file whose table has other keys, or because it "overrides" a
    file's outline. One that `overlaps` another must stay typed in, or stay in a file, since the two give way by
    different rules.
    """

    number: int
    kind: str
    name: str
    corners: list
    keys: dict = field(default_factory=dict)
    source: str = "exact"
    height: object = None
    on: int | None = None
    form: str = "offsets"
    route: str = "plain"
    overlaps: bool = False
    layer: int = 1

    @property
    def shape(self):
        if self.kind == "bridge":
            return shapely.LineString(self.corners).buffer(BRIDGE_WIDTH_M / 2, cap_style="flat")
        return shapely.Polygon(self.corners)

    @property
    def is_in_a_file(self):
        return self.form not in ("offsets", "coordinates")

    @property
    def heights(self):
        """The low, the best and the high, as docs/heights.md and docs/platforms.md give them."""
        if self.kind == "bridge":
            return 0.0, self.height, self.height or 8.0 * self.layer
        if self.source == "exact":
            return self.height, self.height, self.height
        if self.source == "range":
            return self.height[0], sum(self.height) / 2, self.height[1]
        if self.source == "storeys":
            return 2.2 * self.height, STOREY_M * self.height, 4.5 * self.height + 6
        if self.source == "default":
            return 2.2, self.height, self.height
        return 2.2, None, min(max(3 * math.sqrt(self.shape.area), 15), 100)


@dataclass
class Terrain:
    """A plane that rises by `slope` for each metre east and north. `kind` is a key of `CELLS_M`."""

    kind: str
    slope: tuple


CELLS_M = {"fine": 12, "no unit": 12, "wide cells": 60, "may hold trees": 30}


@dataclass
class Scene:
    """`site` and `antennas` hold the keys of the site file. An antenna's `on` is the number of what it stands on.

    `inventory` is "csv" or "xlsx" where the antennas are written as one. `order` seeds the order of all tables, rows
    and features.
    """

    site: dict
    antennas: list
    outlines: list = field(default_factory=list)
    terrain: Terrain | None = None
    inventory: str | None = None
    order: int = 0
    in_feet: bool = False

    def copy(self):
        return copy.deepcopy(self)

    def outline(self, number):
        return next(outline for outline in self.outlines if outline.number == number)

    def of_kind(self, *kinds):
        return [outline for outline in self.outlines if outline.kind in kinds]

    def add(self, kind, name, corners, **fields):
        number = 1 + max((outline.number for outline in self.outlines), default=0)
        self.outlines.append(Outline(number, kind, name, corners, **fields))
        return self.outlines[-1]

    @property
    def body_m(self):
        return self.site.get("body_height", 2.0)
