"""Buildings, platforms and masts, one at a time and as arrays for a whole site."""

from collections import Counter
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Floats, Ints, Shapes
from radhaz_geo.site.ranges import HeightRange
from radhaz_geo.zones.ground import Ground

Access = Literal["public", "controlled", "none"]
OPENNESS: dict[Access, int] = {"none": 0, "controlled": 1, "public": 2}
# Heights as close as this are one height.
SAME_M = 0.01
# The parts of one building are seldom drawn exactly edge to edge.
_ADJOINING_M = 1.0


class Building(NamedTuple):
    """A building or, with `is_platform`, a floor with open air under it. A platform's floor counts as its roof.

    `height_m` is the best height, which is drawn. It is None only where `height_from` is "unknown". Heights count from
    `base_m`: the ground under its centre, or the roof that a platform is `mounted_on`. `heights` is None where the
    height is exact. `table` is the place of the table that it comes from. `is_part` is true where its file says
    that it is a part of a building. One that `is_lattice` is an open mast, which is climbed at any height. One that
    `is_open_sided`, such as a canopy, is checked as a building, but its sides close no yard and hide no feed.

    `identity` is its index among the site's buildings. Once a site is loaded, everything refers to it by that, and
    names are only for people. `carrier` is the identity of the building that a platform stands on.
    """

    name: str
    footprint: Geometry
    height_m: float | None
    height_from: Literal["stated", "storeys", "default", "unknown"]
    base_m: float = 0.0
    access: Access = "public"
    roof_access: Access = "public"
    attenuation_db: float = 0.0
    heights: HeightRange | None = None
    table: str = ""
    is_part: bool = False
    identity: int = -1
    is_platform: bool = False
    mounted_on: str | None = None
    carrier: int | None = None
    is_lattice: bool = False
    is_open_sided: bool = False

    @property
    def is_solid(self) -> bool:
        """Whether it has an interior, and so is neither a platform nor a lattice."""
        return not (self.is_platform or self.is_lattice)

    @property
    def has_walls(self) -> bool:
        """Whether it has walls that keep people from a feed and can close a yard."""
        return self.is_solid and not self.is_open_sided

    @property
    def noun(self) -> Literal["building", "platform"]:
        """The word for it in a sentence."""
        return "platform" if self.is_platform else "building"

    @property
    def top_noun(self) -> Literal["roof", "floor", "top"]:
        """The word for the surface that an antenna on it stands on."""
        return "roof" if self.is_solid else "floor" if self.is_platform else "top"

    @property
    def lacks_height(self) -> bool:
        """Whether its height is unknown, or only assumed."""
        return self.height_from in ("unknown", "default")

    @property
    def low_m(self) -> float:
        """The least height that it may have."""
        return self.heights.low_m if self.heights else self.height_m or 0.0

    @property
    def high_m(self) -> float:
        """The greatest height that it may have."""
        return self.heights.high_m if self.heights else self.height_m or 0.0

    @property
    def roof_m(self) -> float:
        """The level of its roof or floor in the site's frame, at its best height."""
        return self.base_m + (self.height_m or 0.0)


class Buildings(tuple[Building, ...]):
    """All the buildings and platforms of a site, as a tuple that also gives their values as arrays.

    Each array is made once. The editor keeps the tuple from one change to the next, and so keeps them too.
    """

    _last_ground: tuple[Ground, tuple[Floats, Floats]] | None = None

    @cached_property
    def footprints(self) -> Shapes:
        """The outline of each building."""
        return np.fromiter((building.footprint for building in self), object, len(self))

    @cached_property
    def tree(self) -> shapely.STRtree:
        """A spatial index of the footprints."""
        return shapely.STRtree(self.footprints)

    @cached_property
    def bounds_m(self) -> Floats:
        """The bounding box of each footprint, as rows of west, south, east and north."""
        return shapely.bounds(self.footprints).reshape(-1, 4)

    @cached_property
    def bases_m(self) -> Floats:
        """The level from which the height of each building is measured."""
        return np.array([building.base_m for building in self], float)

    @cached_property
    def roofs_m(self) -> Floats:
        """The level of each roof in the site's frame, at its best height."""
        return np.array([building.roof_m for building in self], float)

    @cached_property
    def heights_m(self) -> Floats:
        """The best height of each building, or 0 if it has none."""
        return np.array([building.height_m or 0.0 for building in self], float)

    @cached_property
    def lows_m(self) -> Floats:
        """The least height that each building may have."""
        return np.array([building.low_m for building in self], float)

    @cached_property
    def highs_m(self) -> Floats:
        """The greatest height that each building may have."""
        return np.array([building.high_m for building in self], float)

    @cached_property
    def is_solid(self) -> Bools:
        """Whether each has an interior."""
        return np.array([building.is_solid for building in self], bool)

    @cached_property
    def is_platform(self) -> Bools:
        """Whether each is a platform."""
        return np.array([building.is_platform for building in self], bool)

    @cached_property
    def is_closed(self) -> Bools:
        """Whether each is closed to the public, or shielded."""
        return np.array([building.access != "public" or building.attenuation_db > 0 for building in self], bool)

    @cached_property
    def closed(self) -> list[Building]:
        """The buildings that are closed to the public, or shielded."""
        return [self[identity] for identity in np.flatnonzero(self.is_closed).tolist()]

    @cached_property
    def has_range(self) -> Bools:
        """Whether the height of each is a range."""
        return np.array([building.heights is not None for building in self], bool)

    @cached_property
    def lacks_height(self) -> Bools:
        """Whether the height of each is unknown, or only assumed."""
        return np.array([building.lacks_height for building in self], bool)

    @cached_property
    def ranged(self) -> Counter[tuple[bool, str]]:
        """The number whose height is a range, by whether only a slope makes it one, and by their noun."""
        return Counter((building.heights.is_of_slope, building.noun) for building in self if building.heights)

    @cached_property
    def has_a_lattice(self) -> bool:
        """Whether any is an open mast."""
        return any(building.is_lattice for building in self)

    @cached_property
    def _touching(self) -> dict[Geometry, Ints]:
        return {}

    def touching(self, area: Geometry) -> Ints:
        """Return the buildings in an area. It is remembered, since every scenario asks about the same few areas."""
        if area not in self._touching:
            self._touching[area] = self.tree.query(area, "intersects")
        return self._touching[area]

    @cached_property
    def carriers(self) -> Ints:
        """For each, the identity of the building that it rises and sinks with. For most, that is their own."""
        carriers = np.arange(len(self))
        for index in np.flatnonzero(self.is_platform).tolist():
            carriers[index] = index if (carrier := self[index].carrier) is None else carrier
        return carriers

    def parts_with(self, identity: int) -> list[int]:
        """Return, in order, the outlines that make one place with this one: they have its name and kind, and adjoin."""
        first, parts, pending = self[identity], {identity}, [identity]
        while pending:
            near = self.tree.query(self[pending.pop()].footprint, "dwithin", _ADJOINING_M).tolist()
            joined = {
                index for index in near if (self[index].name, self[index].noun) == (first.name, first.noun)
            } - parts
            parts |= joined
            pending += joined
        return sorted(parts)

    def carried_by(self, identity: int) -> list[int]:
        """Return the platforms that stand on a building."""
        platforms = np.flatnonzero(self.is_platform)
        return platforms[(self.carriers[platforms] == identity) & (platforms != identity)].tolist()

    def ground_range_m(self, ground: Ground) -> tuple[Floats, Floats]:
        """Return the lowest and the highest ground in a square around each building."""
        if self._last_ground is None or self._last_ground[0].raster is not ground.raster:
            low_m, high_m = self.bounds_m[:, :2], self.bounds_m[:, 2:]
            x_m, y_m = (low_m + high_m).T / 2
            self._last_ground = ground, ground.range_m(x_m, y_m, (high_m - low_m).max(axis=1) / 2)
        return self._last_ground[1]
