"""The spaces in which people could be, if buildings and fences are not quite as they are drawn."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats, Ints
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.limits import Limit
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import Unfenced, Unread
from radhaz_geo.zones.nearby import may_reach
from radhaz_geo.zones.surfaces import Surface

# The part of a place to look at, scaled so that the limit that counts there is 1. None if it need not be looked at.
Watched = Callable[[Place], Surface | None]


def in_public(place: Place) -> Surface | None:
    return place.surface if place.access == "public" else None


def against(site: Site, limit: Limit, surface: Surface) -> Surface:
    """For the site's public field. Where the antennas' limits are in different ratios to that, the lowest counts."""
    return surface._replace(gain=surface.gain / min(own.transmitter.radio.times_public(limit) for own in site.antennas))


class Space(NamedTuple):
    """Its `surface` is scaled so that the limit that counts there is 1.

    `building` is the index of the building that it belongs to, and `higher_m` how much higher its ground may be
    than other ground. `over_roof_m` is how far its bottom and its top are above that building's roof.
    """

    surface: Surface
    building: int | None = None
    over_roof_m: tuple[float, float] = (0.0, 0.0)
    higher_m: float = 0.0


class Spaces:
    """Finds the spaces that a field may reach."""

    def __init__(self, places: Places, watched: Watched) -> None:
        self.places, self.site, self._watched = places, places.site, watched

    def near(self, field: Field, among: Ints, top_m: Floats, below_m: float, aside_m: float) -> Ints:
        """Those of the buildings `among` where the field may reach the limit, up to each one's `top_m`."""
        bottom_m = self.places.ground_low_m[among] - below_m
        bounds_m = self.places.bounds_m[among] + aside_m * np.array([-1, -1, 1, 1])
        return among[may_reach(field, bounds_m, bottom_m, np.maximum(top_m, bottom_m), 1.0)]

    def as_drawn(self, field: Field, below_m: float, above_m: Floats | float, aside_m: float) -> list[Space]:
        """The ground, and the buildings that the field may reach if they are that much lower, higher or to a side."""
        site, places = self.site, self.places
        top_m = np.maximum(places.roofs_m, places.ground_high_m) + site.body_height_m + above_m
        near = self.near(field, np.arange(len(top_m)), top_m, below_m, aside_m).tolist()
        found = [space for index in near for space in self._scaled(places.of_building(index), index)]
        # Under an open building that is still to be checked, the ground is no worse than its interior.
        checked = {space.building for space in found if space.surface.floor_m is None} - set(site.hosts)
        built = [i for i in near if site.is_solid[i] and not (i in checked and _is_open(site.buildings[i]))]
        reach_m = field.reach_m(1.0) + aside_m + 1
        ground = shapely.box(-reach_m, -reach_m, reach_m, reach_m) - shapely.union_all(site.footprints[built])
        return [*self.on_ground(ground), *found]

    def on_ground(self, region: Geometry) -> list[Space]:
        return self._scaled(self.places.on_ground(region), None)

    def if_taller(self, index: int, more_m: float = 0.0) -> list[Space]:
        """Its roof at any height from the one drawn to `more_m` over the highest, and its interior up to there."""
        building = self.site.buildings[index]
        from_m = building.base_m + (building.height_m or building.low_m)
        to_m = building.base_m + building.high_m + more_m
        own = self._scaled(self.places.with_roof(building, self._uncovered(index, to_m), from_m, to_m), index)
        return own + self._carried_by(index, from_m, to_m)

    def if_lower(self, index: int) -> list[Space]:
        """Its roof at any height from the lowest to the one drawn. An open interior takes that in already."""
        building = self.site.buildings[index]
        if building.low_m >= (building.height_m or 0):
            return []
        lowest_m = building.base_m + building.low_m
        carried = self._carried_by(index, lowest_m, building.roof_m)
        if _is_open(building):
            return carried
        places = self.places.with_roof(building, self._uncovered(index, building.roof_m), lowest_m, building.roof_m)
        return self._scaled((place for place in places if place.is_raised), index) + carried

    def _carried_by(self, index: int, lowest_m: float, highest_m: float) -> list[Space]:
        """The platforms on a roof that is anywhere between two heights, each at any of its own."""
        found = []
        for platform in (self.site.buildings[own] for own, under in self.site.carriers.items() if under == index):
            floors_m = lowest_m + platform.low_m, highest_m + platform.high_m
            over_roof_m = platform.low_m, platform.high_m + self.site.body_height_m
            spaces = self._scaled(self.places.with_roof(platform, platform.footprint, *floors_m), index)
            found += [space._replace(over_roof_m=over_roof_m) for space in spaces]
        return found

    def uncovered_by(self, index: int, low_m: float) -> list[Space]:
        """Those of the buildings that it hides, but would not if it were only `low_m` tall."""
        building, found = self.site.buildings[index], []
        for other in self._overlapping(index):
            hidden = self.site.buildings[other]
            if hidden.height_m and building.base_m + low_m < hidden.roof_m <= building.roof_m:
                shared = polygonal(hidden.footprint & building.footprint)
                found += self._scaled(self.places.with_roof(hidden, shared, hidden.roof_m, hidden.roof_m), other)
        return found

    def if_built(self, unread: Unread, reach_m: float) -> list[Space]:
        area = polygonal(unread.area & shapely.box(-reach_m, -reach_m, reach_m, reach_m))
        return [] if area.is_empty else [Space(Surface(area, clearance_m=unread.high_m + self.site.body_height_m))]

    def if_unfenced(self, unfenced: Unfenced, everywhere: Iterable[Unfenced]) -> list[Space]:
        """Less what the fences of other tables enclose for sure. `everywhere` has all of the site's such areas."""
        site, roof, area = self.site, (unfenced.mounted_on or "").casefold(), unfenced.area
        for fence in site.fences:
            if fence.table != unfenced.table and (fence.mounted_on or "").casefold() == roof:
                area -= fence.enclosure - shapely.union_all(
                    [own.area for own in everywhere if own.table == fence.table]
                )
        if not roof:
            ground = polygonal(area - shapely.union_all(site.footprints[site.solids_touching(area)]))
            return [] if ground.is_empty else [Space(Surface(ground, clearance_m=site.body_height_m))]
        return [
            Space(place.surface._replace(region=part), index, (0.0, site.body_height_m))
            for index in site.buildings.tree.query(area, "intersects").tolist()
            if site.buildings[index].name.casefold() == roof and site.buildings[index].roof_access == "public"
            for place in self.places.of_building(index)
            if place.is_raised and not (part := polygonal(place.surface.region & area)).is_empty
        ]

    def _overlapping(self, index: int) -> list[int]:
        """A platform hides nothing, and nothing hides it."""
        found = self.site.solids_touching(self.site.footprints[index]) if self.site.is_solid[index] else []
        return [other for other in found if other != index]

    def _uncovered(self, index: int, roof_m: float) -> Geometry:
        """Its footprint, less those of the buildings that are sure to be as high as `roof_m`."""
        buildings = self.site.buildings
        taller = [i for i in self._overlapping(index) if buildings[i].base_m + buildings[i].low_m >= roof_m]
        footprint = self.site.footprints[index]
        return polygonal(footprint - shapely.union_all(self.site.footprints[taller])) if taller else footprint

    def _scaled(self, places: Iterable[Place], index: int | None) -> list[Space]:
        return [
            Space(surface, index, (0.0, self.site.body_height_m if place.is_raised else 0.0))
            for place in places
            if (surface := self._watched(place))
        ]


def _is_open(building: Building) -> bool:
    """Whether it has an interior that is checked as strictly as public ground."""
    return building.access == "public" and not building.attenuation_db and not building.is_platform
