"""The places of a site where people can be, split by access."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats, Ints
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.kinds import GROUND, INTERIOR, LATTICE, PLATFORM, ROOF, Kind
from radhaz_geo.rf.cuboids import OPEN_AIR
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.radio import from_db
from radhaz_geo.site.buildings import OPENNESS, SAME_M, Access, Building
from radhaz_geo.site.model import Fence, Site
from radhaz_geo.zones.nearby import may_reach
from radhaz_geo.zones.surfaces import Surface


class Place(NamedTuple):
    """A space where people can be, with one kind of access. `building` is None on the ground."""

    kind: Kind
    access: Access
    building: Building | None
    surface: Surface

    @property
    def is_ground(self) -> bool:
        """Whether the place is on the ground."""
        return self.building is None

    @property
    def is_raised(self) -> bool:
        """Whether the place is in the open, on top of a building or a platform."""
        return not (self.is_ground or self.kind.spans_heights)

    @property
    def building_name(self) -> str | None:
        """The name of the place's building or platform, or None on the ground."""
        return self.building.name if self.building else None

    @property
    def identity(self) -> int | None:
        """The identity of the place's building or platform, or None on the ground."""
        return self.building.identity if self.building else None

    def lies_under(self, fence: Fence) -> bool:
        """Return whether this place is the surface that a fence stands on."""
        return not self.kind.spans_heights and fence.stands_on(self.building)


class Places:
    """Finds the places that a field may reach, and remembers the places of each building."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.bounds_m, self.roofs_m = site.buildings.bounds_m, site.buildings.roofs_m
        self.ground_low_m, self.ground_high_m = site.buildings.ground_range_m(site.ground)
        self._of_building: dict[int, list[Place]] = {}
        self._overlapping: dict[int, list[int]] = {}

    def buildings_reached(self, field: Field, share: float, among: Ints, top_m: Floats) -> Ints:
        """Return those of the buildings `among` in which `share` may be reached below their `top_m`."""
        bottom_m = self.ground_low_m[among]
        return among[may_reach(field, self.bounds_m[among], bottom_m, np.maximum(top_m, bottom_m), share)]

    def reached(self, field: Field, share: float) -> list[Place]:
        """Return every place in which a field may reach `share`."""
        site = self.site
        top_m = np.maximum(self.roofs_m, self.ground_high_m) + site.body_height_m
        near = self.buildings_reached(field, share, np.arange(len(top_m)), top_m)
        # Footprints that the field can't reach at a person's height need not be cut out of the ground.
        solid = near[site.is_solid[near]]
        low = self.buildings_reached(field, share, solid, self.ground_high_m[solid] + site.body_height_m)
        reach_m = field.reach_m(share) + 1
        ground = shapely.box(-reach_m, -reach_m, reach_m, reach_m).difference(shapely.union_all(site.footprints[low]))
        return [*self.on_ground(ground), *(place for index in near.tolist() for place in self.of_building(index))]

    def on_ground(self, region: Geometry) -> list[Place]:
        """Return a region of the ground, divided by the access that the fences give."""
        fences = [fence for fence in self.site.fences if fence.mounted_on is None]
        return [
            Place(GROUND, access, None, Surface(part, clearance_m=self.site.body_height_m))
            for access, part in _by_access(region, "public", fences)
        ]

    def of_building(self, index: int) -> list[Place]:
        """Return the roof and the interior of a building, or the floor of a platform, at its best height."""
        if index not in self._of_building:
            self._of_building[index] = list(self._building(index))
        return self._of_building[index]

    def _building(self, index: int) -> Iterator[Place]:
        building = self.site.buildings[index]
        if building.height_m is not None:
            region = building.footprint
            if hiding := self.hidden_by(index, building.roof_m):
                region = polygonal(region - shapely.union_all(self.site.footprints[hiding]))
            yield from self.with_roof(building, region, building.roof_m, building.roof_m)
        elif not building.is_platform:
            yield self.ground_floor(building, building.footprint)

    def ground_floor(self, building: Building, region: Geometry) -> Place:
        """Return the part of a building that is there whatever its height."""
        return self._up_to(building, region, None)

    def _up_to(self, building: Building, region: Geometry, roof_m: float | None) -> Place:
        """Return an interior, or the whole height of a lattice with a person on its top."""
        body_m, gain = self.site.body_height_m, from_db(-building.attenuation_db)
        if building.is_lattice:
            top_m = None if roof_m is None else roof_m + body_m
            return Place(LATTICE, building.access, building, Surface(region, None, top_m, body_m))
        room = OPEN_AIR if building.is_open_sided else building.identity
        interior = Surface(region, None, roof_m, body_m, gain, shielding=gain, room=room)
        return Place(INTERIOR, building.access, building, interior)

    def overlapping(self, index: int) -> list[int]:
        """Return the other buildings that touch one. A platform or a lattice hides nothing, and nothing hides it."""
        if index not in self._overlapping:
            touching = self.site.solids_touching(self.site.footprints[index]) if self.site.is_solid[index] else []
            self._overlapping[index] = [other for other in touching if other != index]
        return self._overlapping[index]

    def hidden_by(self, index: int, roof_m: float, heights_m: Floats | None = None) -> list[int]:
        """Return the buildings that have the roof where they overlap one whose own is at `roof_m`.

        They have `heights_m`, by default their best heights. Two tie if they are on one level, or are equally tall on
        a slope. One then hides the other only if it is at least as open in every way, so the more public counts.
        """
        buildings = self.site.buildings
        heights_m = buildings.heights_m if heights_m is None else heights_m
        hiding = []
        for other in (other for other in self.overlapping(index) if heights_m[other]):
            above_m = buildings.bases_m[other] + heights_m[other] - roof_m
            is_tie = above_m <= SAME_M or abs(heights_m[other] - (roof_m - buildings.bases_m[index])) <= SAME_M
            if (above_m, index) > (0, other) and (not is_tie or self._is_as_open(other, index)):
                hiding.append(other)
        return hiding

    def _is_as_open(self, index: int, other_index: int) -> bool:
        one, other = self.site.buildings[index], self.site.buildings[other_index]
        return (
            OPENNESS[one.roof_access] >= OPENNESS[other.roof_access]
            and OPENNESS[one.access] >= OPENNESS[other.access]
            and one.attenuation_db <= other.attenuation_db
            and all(fence.stands_on(other) for fence in self.site.fences if fence.stands_on(one))
        )

    def with_roof(self, building: Building, region: Geometry, lowest_m: float, highest_m: float) -> Iterator[Place]:
        """Return the roof and the interior over `region`, or a platform's floor, at any level between two."""
        if region.area < 1e-6:
            return
        body_m = self.site.body_height_m
        barriers = [fence for fence in self.site.fences if fence.stands_on(building)]
        kind = PLATFORM if building.is_platform else ROOF
        if not building.is_lattice:
            for access, part in _by_access(region, building.roof_access, barriers):
                yield Place(kind, access, building, Surface(part, lowest_m, highest_m + body_m))
        if not building.is_platform:
            yield self._up_to(building, region, highest_m)


def _by_access(region: Geometry, outside: Access, fences: Sequence[Fence]) -> Iterator[tuple[Access, Geometry]]:
    """Yield the parts of a region with each kind of access. The strictest fence around a point decides."""
    for access in ("none", "controlled"):
        if access == outside:
            break
        if enclosures := [fence.enclosure for fence in fences if fence.access == access]:
            enclosed = shapely.union_all(enclosures)
            inside, region = polygonal(region.intersection(enclosed)), polygonal(region.difference(enclosed))
            if not inside.is_empty:
                yield access, inside
    if not region.is_empty:
        yield outside, region
