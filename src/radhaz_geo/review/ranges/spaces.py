"""The spaces in which people could be, if the buildings and fences are anywhere within an uncertainty."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.rf.limits import Limit
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import Unfenced, Unread
from radhaz_geo.zones.surfaces import Surface

# Returns the part of a place to examine, scaled so that the limit that counts there is 1, or None if there is none.
Watched = Callable[[Place], Surface | None]
# A buffer's arcs are chords, which this makes up for.
_PAST_THE_CHORDS = 1.005
# No ordinary feed region reaches farther, even with its antenna moved as far as the margins try.
_NEAR_AN_ANTENNA_M = 50.0


def in_public(place: Place) -> Surface | None:
    """Return the surface of a place if the public can enter it, and otherwise None."""
    return place.surface if place.access == "public" else None


def against(site: Site, limit: Limit, surface: Surface) -> Surface:
    """Return a surface scaled so that the site's public field is 1 on it where another limit may be reached.

    Where the antennas' limits are in different ratios to their public limits, the lowest ratio counts.
    """
    ratio = min(antenna.transmitter.radio.times_public(limit) for antenna in site.antennas)
    return surface._replace(gain=surface.gain / ratio)


class Space(NamedTuple):
    """Somewhere that people could be. Its `surface` is scaled so that the limit that counts there is 1.

    `building` is the identity of the building or platform that it belongs to, and `over_roof_m` how far its bottom and
    its top are above the roof whose height is being tried. Without a building it is open ground, or with
    `is_structure` whatever may stand there. `in_area_m` is how far the ground of its own area may fall and rise.
    `is_as_drawn` if the zones were traced on this very surface.
    """

    surface: Surface
    building: int | None = None
    over_roof_m: tuple[float, float] = (0.0, 0.0)
    is_structure: bool = False
    in_area_m: tuple[float, float] = (0.0, 0.0)
    is_as_drawn: bool = False


class Spaces:
    """Builds the spaces of a site. Each takes in every height and position that the uncertainty allows it.

    The exception is the height of a roof that carries an antenna, which is a matter of its displacement.
    """

    def __init__(self, places: Places, watched: Watched, uncertainty: Uncertainty) -> None:
        self.places, self.site, self.uncertainty, self._watched = places, places.site, uncertainty, watched
        self._buildings, self._hosts = places.site.buildings, set(places.site.hosts)
        self._of_building: dict[int, list[Space]] = {}

    # The ground

    def on_ground(self, reach_m: float, near: Iterable[int]) -> list[Space]:
        """Return the ground out to a distance, less what the `near` buildings are sure to cover."""
        built = [identity for identity in near if self.site.is_solid[identity] and self._hides_the_ground(identity)]
        ground = shapely.box(-reach_m, -reach_m, reach_m, reach_m) - self._surely_covered(built)
        spaces = self._scaled(self.places.on_ground(ground), None, is_as_drawn=not self.uncertainty.moved_m)
        return [part for space in spaces for part in self.by_area(space)]

    def _hides_the_ground(self, identity: int) -> bool:
        """Return whether a building must be cut out of the ground.

        That is not needed under an open building whose interior is examined anyway, since the ground is no worse there.
        The exception is near a feed, where the ground would count as open air.
        """
        has_interior = any(space.surface.floor_m is None for space in self.of_building(identity))
        is_open = _is_open(self._buildings[identity]) and has_interior
        return not is_open or identity in self._hosts or identity in self._near_an_antenna

    @cached_property
    def _near_an_antenna(self) -> set[int]:
        feet = [antenna.foot for antenna in self.site.antennas]
        return set(self._buildings.tree.query(feet, "dwithin", _NEAR_AN_ANTENNA_M)[1].tolist())

    def by_area(self, space: Space) -> list[Space]:
        """Return a space on the ground, and again each part of it that lies where the ground has a range of its own."""
        parts = [space]
        for ground in self.uncertainty.ground_in_areas:
            if not (region := polygonal(space.surface.region & ground.area)).is_empty:
                in_area_m = min(ground.by_m, ground.most_fall_m), min(ground.by_m, ground.most_rise_m)
                parts.append(space._replace(surface=space.surface._replace(region=region), in_area_m=in_area_m))
        return parts

    def structures(self, area: Geometry, top_m: float) -> list[Space]:
        """Return all that could stand in an area, up to a height above the ground."""
        return [] if area.is_empty else self.by_area(Space(Surface(area, clearance_m=top_m), is_structure=True))

    # Buildings and platforms

    def of_building(self, identity: int) -> list[Space]:
        """Return the roof and the interior of a building, or a platform's floor, at all the heights it may have."""
        if identity not in self._of_building:
            self._of_building[identity] = self._at_all_heights(identity)
        return self._of_building[identity]

    def _at_all_heights(self, identity: int) -> list[Space]:
        building, lows_m, highs_m = self._buildings[identity], self.uncertainty.lows_m, self.uncertainty.highs_m
        if self._is_as_drawn(identity):
            return self._scaled(self.places.of_building(identity), identity, is_as_drawn=True)
        spaces = []
        if highs_m[identity]:
            spaces = self.if_taller(identity, highs_m[identity], lows_m) + self.if_lower(
                identity, lows_m[identity], lows_m
            )
        if building.height_m is None and not building.is_platform:
            spaces += self._scaled([self.places.ground_floor(building, self._left_open(identity, []))], identity)
        return spaces

    def _is_as_drawn(self, identity: int) -> bool:
        uncertainty, overlapping = self.uncertainty, self.places.overlapping(identity)
        if any(self._buildings[index].table in uncertainty.moved_m for index in (identity, *overlapping)):
            return False
        # A host's height changes its surfaces only where it overlaps another building.
        bearing = {identity, int(self._buildings.carriers[identity])} - self._hosts
        bearing |= {identity, *overlapping} if overlapping else set()
        return all(uncertainty.lows_m[index] == uncertainty.highs_m[index] for index in bearing)

    def if_taller(self, identity: int, high_m: float, others_m: Floats) -> list[Space]:
        """Return a roof at any height from its best up to `high_m`, and the interior under it.

        The buildings that overlap it are taken to have the heights `others_m`.
        """
        building = self._buildings[identity]
        hiding = self.places.hidden_by(identity, building.base_m + high_m, others_m)
        levels_m = self._levels_m(identity, building.height_m or building.low_m, high_m, self.uncertainty)
        return self._scaled(self.places.with_roof(building, self._left_open(identity, hiding), *levels_m), identity)

    def if_lower(self, identity: int, low_m: float, others_m: Floats) -> list[Space]:
        """Return a roof at any height from `low_m` up to its best. An open interior takes that in already."""
        building = self._buildings[identity]
        if low_m >= (building.height_m or 0.0) or _is_open(building) or identity in self._hosts:
            return []
        region = self._left_open(identity, self.places.hidden_by(identity, building.roof_m, others_m))
        levels_m = self._levels_m(identity, low_m, building.height_m or 0.0, self.uncertainty)
        places = self.places.with_roof(building, region, *levels_m)
        return self._scaled((place for place in places if place.is_raised), identity)

    def carried_by(self, identity: int, low_m: float, high_m: float) -> list[Space]:
        """Return the platforms on a roof that has any height between two, each at any height of its own."""
        base_m, spaces = self._buildings[identity].base_m, []
        for platform in (self._buildings[index] for index in self._buildings.carried_by(identity)):
            levels_m = base_m + low_m + platform.low_m, base_m + high_m + platform.high_m
            places = self.places.with_roof(platform, self._left_open(platform.identity, []), *levels_m)
            over_roof_m = platform.low_m, platform.high_m + self.site.body_height_m
            spaces += [space._replace(over_roof_m=over_roof_m) for space in self._scaled(places, platform.identity)]
        return spaces

    def uncovered_by(self, identity: int) -> list[Space]:
        """Return the parts of other buildings that one hides, but would not hide at its lowest height."""
        spaces = []
        for other in self.places.overlapping(identity):
            hidden, high_m = self._buildings[other], self.uncertainty.highs_m[other]
            roof_m = hidden.base_m + high_m
            is_hidden = high_m and identity in self.places.hidden_by(other, roof_m, self.uncertainty.lows_m)
            if is_hidden and identity not in self.places.hidden_by(other, roof_m, self._buildings.lows_m):
                shared = polygonal(self._left_open(other, []) & self._buildings[identity].footprint)
                spaces += self._scaled(self.places.with_roof(hidden, shared, hidden.roof_m, hidden.roof_m), other)
        return spaces

    def _levels_m(self, identity: int, low_m: float, high_m: float, uncertainty: Uncertainty) -> tuple[float, float]:
        """Return the lowest and highest level of a roof or a floor with these heights, in the site's frame."""
        building = self._buildings[identity]
        if identity in self._hosts:
            return building.roof_m, building.roof_m
        if building.carrier is None or building.carrier in self._hosts:
            return building.base_m + low_m, building.base_m + high_m
        carrier = self._buildings[building.carrier]
        lowest_roof_m = carrier.base_m + uncertainty.lows_m[carrier.identity]
        highest_roof_m = carrier.base_m + uncertainty.highs_m[carrier.identity]
        return lowest_roof_m + low_m, highest_roof_m + high_m

    def _left_open(self, identity: int, hiding: list[int]) -> Geometry:
        """Return wherever a building may be in plan, less what the `hiding` buildings are sure to cover of it."""
        building = self._buildings[identity]
        # Those of its own table move along with it.
        along = [other for other in hiding if self._buildings[other].table == building.table]
        region = building.footprint - shapely.union_all(self.site.footprints[along]) if along else building.footprint
        if moved_m := self.uncertainty.moved_m.get(building.table):
            region = region.buffer(_PAST_THE_CHORDS * moved_m)
        apart = [other for other in hiding if other not in along]
        return polygonal(region - self._surely_covered(apart) if apart else region)

    def _surely_covered(self, identities: list[int]) -> Geometry:
        """Return the area that buildings cover wherever they are. One that is moved leaves some of it bare."""
        tables: dict[str, list[Geometry]] = {}
        for building in (self._buildings[identity] for identity in identities):
            tables.setdefault(building.table, []).append(building.footprint)
        areas = [(shapely.union_all(areas), self.uncertainty.moved_m.get(table)) for table, areas in tables.items()]
        return shapely.union_all([area.buffer(-_PAST_THE_CHORDS * by_m) if by_m else area for area, by_m in areas])

    # Areas that may be open to the public

    def opened_by(self, opened: Unread | Unfenced, reach_m: float) -> list[Space]:
        """Return the spaces that an unread building or a doubtful fence would add, out to a distance."""
        area = polygonal(opened.area & shapely.box(-reach_m, -reach_m, reach_m, reach_m))
        if isinstance(opened, Unread):
            return self.structures(area, opened.high_m + self.site.body_height_m)
        fences = [fence for fence in self.site.fences if fence.table == opened.table]
        surfaces = {None} if fences[0].mounted_on is None else {roof for fence in fences for roof in fence.roofs}
        return [space for identity in surfaces for space in self._unfenced(opened.table, area, identity)]

    def _unfenced(self, table: str, area: Geometry, identity: int | None) -> list[Space]:
        """Return an area of the ground or of one roof as public, less what other tables are sure to enclose."""
        building, body_m = None if identity is None else self._buildings[identity], self.site.body_height_m
        doubted = [extent for doubt in self.site.doubts for extent in doubt.ranges if isinstance(extent, Unfenced)]
        for fence in (fence for fence in self.site.fences if fence.table != table and fence.stands_on(building)):
            area -= fence.enclosure - shapely.union_all(
                [extent.area for extent in doubted if extent.table == fence.table]
            )
        if building is None:
            ground = polygonal(area - self._surely_covered(self.site.solids_touching(area)))
            return [] if ground.is_empty else self.by_area(Space(Surface(ground, clearance_m=body_m)))
        hiding = self.places.hidden_by(building.identity, building.base_m + building.high_m, self._buildings.lows_m)
        roof = polygonal(area & self._left_open(building.identity, hiding))
        if building.roof_access != "public" or roof.is_empty:
            return []
        # The roof is taken over its whole range, since no other check tries it without its barrier.
        whole = Uncertainty.all_of(self.site)
        lowest_m, highest_m = self._levels_m(building.identity, building.low_m, building.high_m, whole)
        return [Space(Surface(roof, lowest_m, highest_m + body_m), identity, (0.0, body_m))]

    def _scaled(self, places: Iterable[Place], identity: int | None, is_as_drawn: bool = False) -> list[Space]:
        spaces = []
        for place in places:
            heads_m = 0.0 if place.is_ground or place.kind.is_indoors else self.site.body_height_m
            if surface := self._watched(place):
                spaces.append(Space(surface, identity, (0.0, heads_m), is_as_drawn=is_as_drawn))
        return spaces


def _is_open(building: Building) -> bool:
    """Return whether a building has an interior that is checked as strictly as public ground."""
    return building.access == "public" and not building.attenuation_db and building.is_solid
