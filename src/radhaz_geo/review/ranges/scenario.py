"""A site in which the ground, the positions and the roofs under the dishes are let vary within their ranges."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.spaces import Space, Spaces
from radhaz_geo.rf.cuboids import Cuboids
from radhaz_geo.rf.field import Field
from radhaz_geo.site.ranges import HigherGround, MovedBuildings, Range, Unfenced, Unread
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import BoundedField, Sampler
from radhaz_geo.zones.loose import LooseField, LooseSurfaces, Slack
from radhaz_geo.zones.nearby import may_reach
from radhaz_geo.zones.surfaces import Surfaces


class Reached(NamedTuple):
    """A point at which a limit could be reached, and the index of the building there."""

    point: shapely.Geometry
    building: int | None


class Scenario:
    """`ranges` are those of the ground and of positions. `roofs_m` has, by index, the heights that hosts may have.

    All that counts is how a place stands against the antennas. So a dish that is lower is tried as everything else
    being higher, apart from its own building, which moves with it.
    """

    def __init__(
        self,
        survey: Survey,
        spaces: Spaces,
        field: Field,
        ranges: Sequence[Range] = (),
        roofs_m: Mapping[int, tuple[float, float]] | None = None,
    ) -> None:
        self._survey, self._site, self._spaces, self._field = survey, survey.site, spaces, field
        self._ranges, self._roofs_m = ranges, roofs_m or {}
        higher = [own for own in ranges if isinstance(own, HigherGround)]
        self._everywhere = [own for own in higher if own.area is None]
        self._in_areas = [own for own in higher if own.area is not None]
        self._moved_m = {own.table: own.by_m for own in ranges if isinstance(own, MovedBuildings)}
        # For each antenna, how much lower and how much higher all else may be.
        travels_m = [self._travel_m(host)[::-1] for host in self._site.hosts]
        self._below_m, self._above_m = np.array(travels_m).T

    def _travel_m(self, host: int | None) -> tuple[float, float]:
        """How far the roof of a host may sink, and rise."""
        if host is None or host not in self._roofs_m:
            return 0.0, 0.0
        best_m, (low_m, high_m) = self._site.buildings[host].height_m or 0.0, self._roofs_m[host]
        return best_m - low_m, high_m - best_m

    # The spaces to look at

    def changed_spaces(self) -> list[Space]:
        """Those that are not as they were when the zones were traced."""
        found = []
        if self._everywhere or self._in_areas or self._moved_m or self._roofs_m:
            aside_m = max(self._moved_m.values(), default=0.0)
            found = self._spaces.as_drawn(self._field, self._most_below_m, self._most_above_m, aside_m)
        for host, (low_m, _) in self._roofs_m.items():
            found += self._spaces.uncovered_by(host, low_m)
        if self._moved_m:
            found += self._ground_under_moved({space.building for space in found if space.building is not None})
        found = [part for space in found for part in self.by_ground(space) if self._is_loose(part)]
        return found + [space for own in self._ranges for space in self.added_by(own)]

    def added_by(self, own: Range) -> list[Space]:
        """The spaces that a range about one area opens to the public."""
        found = []
        if isinstance(own, Unread):
            found = self._spaces.if_built(own, self._field.reach_m(1.0) + 1)
        elif isinstance(own, Unfenced):
            doubted = [each for doubt in self._site.doubts for each in doubt.ranges if isinstance(each, Unfenced)]
            found = self._spaces.if_unfenced(own, doubted)
        return [part for space in found for part in self.by_ground(space)]

    def near(self, among: Ints, heights_m: Floats) -> list[int]:
        """Those of the buildings `among` that a beam may reach if they have these heights."""
        bases_m = self._site.buildings.bases_m[among]
        top_m = bases_m + heights_m + self._site.body_height_m + self._most_above_m[among]
        aside_m = max(self._moved_m.values(), default=0.0)
        return self._spaces.near(self._field, among, top_m, self._most_below_m, aside_m).tolist()

    def by_ground(self, space: Space) -> Iterator[Space]:
        """The space itself, and again each part of it that lies where the ground may be higher than elsewhere."""
        yield space
        for higher in self._in_areas if space.building is None else ():
            if not (part := polygonal(space.surface.region & higher.area)).is_empty:
                yield Space(space.surface._replace(region=part), higher_m=min(higher.by_m, higher.most_m))

    def _ground_under_moved(self, buildings: set[int]) -> list[Space]:
        """A building that is moved leaves open ground behind it."""
        moved = [self._site.buildings[index] for index in sorted(buildings - set(self._site.hosts))]
        moved = [building for building in moved if not building.is_platform]
        strips = [b.footprint - b.footprint.buffer(-self._moved_m[b.table]) for b in moved if b.table in self._moved_m]
        return self._spaces.on_ground(shapely.union_all(strips)) if strips else []

    def _is_loose(self, space: Space) -> bool:
        below_m, above_m = self._against_each_antenna(self._host_of(space))
        if self._host_of(space) is not None:
            return bool(below_m.any() or above_m.any())
        return bool(below_m.any() or above_m.any() or any(self.slack(space)))

    # How far each may move

    @cached_property
    def _most_below_m(self) -> float:
        return float(self._below_m.max())

    @cached_property
    def _most_above_m(self) -> Floats:
        """For each building, no less than how much higher it may be against any antenna."""
        (west, south, east, north), feet_m = self._spaces.places.bounds_m.T, self._field.positions_m[:, :2]
        (least_x, least_y), (most_x, most_y) = feet_m.min(axis=0), feet_m.max(axis=0)
        away_m = np.hypot(np.maximum(east - least_x, most_x - west), np.maximum(north - least_y, most_y - south))
        rise_m = self._rise_m(away_m, self._spaces.places.ground_low_m, True) + self._in_areas_m
        own_m = max((self._travel_m(host)[1] for host in self._roofs_m), default=0.0)
        rise_m[list(self._site.carriers)] = rise_m[list(self._site.carriers.values())]
        return rise_m + self._above_m.max() + own_m

    @cached_property
    def _in_areas_m(self) -> Floats:
        """For each building, how much higher the areas that it touches may be."""
        rise_m = np.zeros(len(self._site.buildings))
        for higher in self._in_areas:
            touching = self._site.buildings.tree.query(higher.area, "intersects")
            rise_m[touching] = np.maximum(rise_m[touching], min(higher.by_m, higher.most_m))
        return rise_m

    @cached_property
    def _highest_foot_m(self) -> float:
        return float(self._site.ground.heights_m(*self._field.positions_m[:, :2].T).max())

    def _rise_m(self, away_m: Floats, ground_m: Floats, is_building: bool) -> Floats:
        drop_m = self._highest_foot_m - ground_m
        return sum((own.rise_m(away_m, drop_m, is_building) for own in self._everywhere), 0 * away_m)

    def _building_rise_m(self, index: int) -> Floats:
        """Against each antenna. A building rises with its farthest corner."""
        index = self._site.carrier_of(index)
        building, rise_m = self._site.buildings[index], np.full(len(self._field), self._in_areas_m[index])
        if self._everywhere:
            corners_m = shapely.get_coordinates(building.footprint)
            away_m = np.linalg.norm(corners_m - self._field.positions_m[:, None, :2], axis=2).max(axis=1)
            rise_m += self._rise_m(away_m, np.array(building.base_m), True)
        return rise_m

    def _host_of(self, space: Space) -> int | None:
        carrier = None if space.building is None else self._site.carrier_of(space.building)
        return carrier if carrier in self._site.hosts else None

    def _against_each_antenna(self, host: int | None) -> tuple[Floats, Floats]:
        """How much lower and higher a host may be, or without one how much all else may be for the antennas' roofs."""
        if host is None:
            return self._below_m, self._above_m
        is_elsewhere = np.array([own != host for own in self._site.hosts])
        sink_m, lift_m = self._travel_m(host)
        above_m = self._above_m + lift_m + self._building_rise_m(host)
        return is_elsewhere * (self._below_m + sink_m), is_elsewhere * above_m

    def slack(self, space: Space) -> Slack:
        """How far a space may move against all antennas alike."""
        host = self._host_of(space)
        below_m, above_m = (float(each_m.min()) for each_m in self._against_each_antenna(host))
        if host is not None:
            return Slack(below_m, above_m)
        if space.building is None:
            return Slack(below_m, above_m + space.higher_m, follows_rise=bool(self._everywhere))
        aside_m = self._moved_m.get(self._site.buildings[space.building].table, 0.0)
        return Slack(below_m, above_m + float(self._building_rise_m(space.building).min()), aside_m)

    def _nearest_m(self, x_m: Floats, y_m: Floats) -> Floats:
        east_m, north_m = self._field.positions_m[:, :2].T[:, :, None]
        return np.hypot(x_m - east_m, y_m - north_m).min(axis=0)

    def _ground_rise_m(self, x_m: Floats, y_m: Floats, half_m: Floats) -> tuple[Floats, Floats]:
        """Against the nearest antenna."""
        away_m, corner_m = self._nearest_m(x_m, y_m), 1.4143 * half_m
        low_m, high_m = self._site.ground.range_m(x_m, y_m, half_m)
        return self._rise_m(away_m - corner_m, high_m, False), self._rise_m(away_m + corner_m, low_m, False)

    def _field_over(self, host: int | None) -> BoundedField:
        """It takes the movement that is left after the slack, where the antennas don't move alike."""
        below_m, above_m = (each_m - each_m.min() for each_m in self._against_each_antenna(host))
        growing = [own for own in self._everywhere if own.per_m and host is None and len(self._field) > 1]
        if not (below_m.any() or above_m.any() or growing):
            return self._field

        def travel(source: Ints, boxes: Cuboids) -> tuple[Floats, Floats]:
            higher_m, corner_m = above_m[source], 1.4143 * boxes.half_width_m
            for own in growing:
                # The ground may be higher against a far antenna than against the nearest.
                east_m, north_m = self._field.positions_m[source, :2].T
                own_m, nearest_m = np.hypot(boxes.x_m - east_m, boxes.y_m - north_m), self._nearest_m(*boxes[:2])
                more_m = own.rise_m(own_m + corner_m, 0 * own_m) - own.rise_m(nearest_m - corner_m, 0 * own_m)
                higher_m = higher_m + np.where(own_m > nearest_m, more_m, 0.0)
            return below_m[source], higher_m

        return LooseField(self._field, travel)

    # The searches

    def samplers(self, spaces: Sequence[Space]) -> Iterator[tuple[Ints, Sampler]]:
        """Each with the indices in `spaces` of its jobs. Spaces that no beam comes near are in none."""
        by_host = defaultdict(list)
        for at, space in enumerate(spaces):
            by_host[self._host_of(space)].append(at)
        rise = self._ground_rise_m if self._everywhere else None
        for host, own in by_host.items():
            surfaces, slacks = [spaces[at].surface for at in own], [self.slack(spaces[at]) for at in own]
            loose: Surfaces = LooseSurfaces(self._site.ground, surfaces, slacks, rise)
            field = self._field_over(host)
            near = may_reach(field, *loose.extents_m(), 1.0)
            yield np.array(own)[near], self._survey.watched(Sampler(field, loose, near))

    def reached(self, spaces: Sequence[Space]) -> Bools:
        """Whether each could be over its limit."""
        found = np.zeros(len(spaces), bool)
        for at, sampler in self.samplers(spaces):
            found[at] = search.reaches(sampler, 1.0)[0]
        return found

    def first_reached(self, spaces: Sequence[Space]) -> Reached | None:
        for at, sampler in self.samplers(spaces):
            is_reached, points_m = search.reaches(sampler, 1.0, np.zeros(len(at), int))
            if is_reached.any():
                point, own = shapely.Point(points_m[0, :2]), [spaces[index] for index in at.tolist()]
                return Reached(point, self._building_at(point, own))
        return None

    def _building_at(self, point: shapely.Geometry, spaces: list[Space]) -> int | None:
        there = [
            space.building
            for space in spaces
            if space.building is not None and space.surface.region.dwithin(point, self.slack(space).aside_m + 0.05)
        ]
        return max(there, key=lambda index: self._site.buildings[index].roof_m, default=None)
