"""The places of a site where people can be, split by access."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats, Ints
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.kinds import GROUND, INTERIOR, PLATFORM, ROOF, Kind
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.radio import from_db
from radhaz_geo.site.buildings import Access, Building
from radhaz_geo.site.model import Fence, Site
from radhaz_geo.zones.nearby import may_reach
from radhaz_geo.zones.surfaces import Surface


class Place(NamedTuple):
    """Somewhere people can be, with one kind of access. `building` is None on the ground."""

    kind: Kind
    access: Access
    building: Building | None
    surface: Surface

    @property
    def is_ground(self) -> bool:
        return self.building is None

    @property
    def is_raised(self) -> bool:
        """Whether it is in the open, on top of its building or platform."""
        return not (self.is_ground or self.kind.is_indoors)

    @property
    def building_name(self) -> str | None:
        return self.building.name if self.building else None

    def lies_under(self, fence: Fence) -> bool:
        """Whether it is the surface that the fence stands on."""
        return not self.kind.is_indoors and self.building_name == fence.mounted_on


class Places:
    """Finds the places that a field may reach, and keeps what it has worked out about the buildings."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.bounds_m, self.roofs_m = site.buildings.bounds_m, site.buildings.roofs_m
        self.ground_low_m, self.ground_high_m = site.buildings.ground_range_m(site.ground)
        self._of_building: dict[int, list[Place]] = {}

    def buildings_reached(self, field: Field, share: float, among: Ints, top_m: Floats, lift_m: float = 0.0) -> Ints:
        """Those of `among` where `share` may be reached, up to each one's `top_m`."""
        bottom_m = self.ground_low_m[among] - lift_m
        return among[may_reach(field, self.bounds_m[among], bottom_m, np.maximum(top_m, bottom_m), share)]

    def reached(self, field: Field, share: float, lift_m: float = 0.0) -> list[Place]:
        """Every place in which `share` may be reached, also with antennas raised by up to `lift_m`."""
        site = self.site
        top_m = np.maximum(self.roofs_m, self.ground_high_m) + site.body_height_m
        near = self.buildings_reached(field, share, np.arange(len(top_m)), top_m, lift_m)
        # Footprints that the field can't reach at a person's height need not be cut out of the ground.
        solid = near[site.is_solid[near]]
        low = self.buildings_reached(field, share, solid, self.ground_high_m[solid] + site.body_height_m, lift_m)
        reach_m = field.reach_m(share) + 1
        ground = shapely.box(-reach_m, -reach_m, reach_m, reach_m).difference(shapely.union_all(site.footprints[low]))
        return [*self.on_ground(ground), *(place for index in near.tolist() for place in self.of_building(index))]

    def on_ground(self, region: Geometry) -> list[Place]:
        fences = [fence for fence in self.site.fences if fence.mounted_on is None]
        return [
            Place(GROUND, access, None, Surface(part, clearance_m=self.site.body_height_m))
            for access, part in _by_access(region, "public", fences)
        ]

    def of_building(self, index: int) -> list[Place]:
        if index not in self._of_building:
            self._of_building[index] = list(self._building(index))
        return self._of_building[index]

    def _building(self, index: int) -> Iterator[Place]:
        site, building = self.site, self.site.buildings[index]
        gain, region = from_db(-building.attenuation_db), building.footprint
        if building.is_platform:
            if building.height_m is not None:
                yield from self.with_roof(building, region, building.roof_m, building.roof_m)
            return
        if building.height_m is None:
            # Whatever its height, it has a ground floor.
            yield Place(INTERIOR, building.access, building, Surface(region, None, None, site.body_height_m, gain))
            return
        # Of equal roofs, the first listed counts.
        taller = [
            other
            for other in site.solids_touching(region)
            if site.buildings[other].height_m is not None
            and (self.roofs_m[other], -other) > (self.roofs_m[index], -index)
        ]
        if taller:
            region = polygonal(region.difference(shapely.union_all(site.footprints[taller])))
        yield from self.with_roof(building, region, building.roof_m, building.roof_m)

    def with_roof(self, building: Building, region: Geometry, lowest_m: float, highest_m: float) -> Iterator[Place]:
        """The roof and the interior over `region`, or a platform's floor, at any height between the two."""
        if region.area < 1e-6:
            return
        body_m, gain = self.site.body_height_m, from_db(-building.attenuation_db)
        barriers = [fence for fence in self.site.fences if fence.mounted_on == building.name]
        kind = PLATFORM if building.is_platform else ROOF
        for access, part in _by_access(region, building.roof_access, barriers):
            yield Place(kind, access, building, Surface(part, lowest_m, highest_m + body_m))
        if not building.is_platform:
            yield Place(INTERIOR, building.access, building, Surface(region, None, highest_m, body_m, gain))


def _by_access(region: Geometry, outside: Access, fences: Sequence[Fence]) -> Iterator[tuple[Access, Geometry]]:
    """The strictest fence around a point decides."""
    for access in ("none", "controlled"):
        if access == outside:
            break
        if own := [fence.enclosure for fence in fences if fence.access == access]:
            enclosed = shapely.union_all(own)
            inside, region = polygonal(region.intersection(enclosed)), polygonal(region.difference(enclosed))
            if not inside.is_empty:
                yield access, inside
    if not region.is_empty:
        yield outside, region
