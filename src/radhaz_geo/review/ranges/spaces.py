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
from radhaz_geo.site.model import Building
from radhaz_geo.site.ranges import Unfenced, Unread
from radhaz_geo.zones.boxes import may_reach
from radhaz_geo.zones.surfaces import Surface

# The part of a place to look at, scaled so that the limit that counts there is 1. None if it need not be looked at.
Watched = Callable[[Place], Surface | None]


def in_public(place: Place) -> Surface | None:
    return place.surface if place.access == "public" else None


def against(limit: Limit, surface: Surface) -> Surface:
    return surface._replace(gain=surface.gain / limit.times_public)


class Space(NamedTuple):
    """Its `surface` is scaled so that the limit that counts there is 1.

    `building` is the index of the building that it belongs to, and `higher_m` how much higher its ground may be
    than other ground.
    """

    surface: Surface
    building: int | None = None
    is_roof: bool = False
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
        checked = {space.building for space in found if not space.is_roof} - set(site.hosts)
        built = [index for index in near if index not in checked or not _is_open(site.buildings[index])]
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
        return self._scaled(self.places.with_roof(building, self._uncovered(index, to_m), from_m, to_m), index)

    def if_lower(self, index: int) -> list[Space]:
        """Its roof at any height from the lowest to the one drawn. An open interior takes that in already."""
        building = self.site.buildings[index]
        if _is_open(building) or building.low_m >= (building.height_m or 0):
            return []
        region, lowest_m = self._uncovered(index, building.roof_m), building.base_m + building.low_m
        places = self.places.with_roof(building, region, lowest_m, building.roof_m)
        return self._scaled((place for place in places if place.kind == "roof"), index)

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
        under = site.footprint_index.query(area, "intersects").tolist()
        if not roof:
            ground = polygonal(area - shapely.union_all(site.footprints[under]))
            return [] if ground.is_empty else [Space(Surface(ground, clearance_m=site.body_height_m))]
        return [
            Space(place.surface._replace(region=part), index, True)
            for index in under
            if site.buildings[index].name.casefold() == roof and site.buildings[index].roof_access == "public"
            for place in self.places.of_building(index)
            if place.kind == "roof" and not (part := polygonal(place.surface.region & area)).is_empty
        ]

    def _overlapping(self, index: int) -> list[int]:
        found = self.site.footprint_index.query(self.site.footprints[index], "intersects").tolist()
        return sorted(other for other in found if other != index)

    def _uncovered(self, index: int, roof_m: float) -> Geometry:
        """Its footprint, less those of the buildings that are sure to be as high as `roof_m`."""
        buildings = self.site.buildings
        taller = [i for i in self._overlapping(index) if buildings[i].base_m + buildings[i].low_m >= roof_m]
        footprint = self.site.footprints[index]
        return polygonal(footprint - shapely.union_all(self.site.footprints[taller])) if taller else footprint

    def _scaled(self, places: Iterable[Place], index: int | None) -> list[Space]:
        return [Space(surface, index, place.kind == "roof") for place in places if (surface := self._watched(place))]


def _is_open(building: Building) -> bool:
    return building.access == "public" and not building.attenuation_db
