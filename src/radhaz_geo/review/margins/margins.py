"""The five margins of a site, and the building that is closest to being exposed."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.margins import pointings
from radhaz_geo.review.margins.changes import Change, Changes, first_unsafe
from radhaz_geo.review.margins.position import MOST_MOVE_M, moved, position_margin_m
from radhaz_geo.review.ranges.scenario import Reached, Scenario
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.rf.field import Source
from radhaz_geo.rf.radio import from_db, to_db
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.site.ranges import TALLEST_BUILDING_M
from radhaz_geo.zones import search
from radhaz_geo.zones.uncertain import PositionTolerance

MOST_POWER_DB = 10.0
# Most sites have a building close under the beam, and the search is quicker the lower it looks.
_HEADROOMS_M = (20.0, 100.0, TALLEST_BUILDING_M)


class Margin(NamedTuple):
    """How far one input could change. `size` is None if the whole range that is tried is safe.

    `building` is the first place over the limit, unless that is the ground. `is_past_data` says that within the margin
    a beam would leave the terrain or the area that was fetched.
    """

    size: float | None
    building: Building | None = None
    is_past_data: bool = False


class NearestBuilding(NamedTuple):
    """The building under a beam whose greatest height is closest to the height at which it would be exposed."""

    building: Building
    exposed_from_m: float


class Margins(NamedTuple):
    """The margins of a site. Each applies to all the station's antennas together, and holds over an uncertainty."""

    power_db: Margin
    elevation_deg: Margin
    azimuth_deg: Margin
    height_m: Margin
    position_m: Margin
    nearest: NearestBuilding | None


def find_margins(site: Site, uncertainty: Uncertainty) -> Margins:
    """Return the margins of a site that doesn't exceed anywhere within an uncertainty."""
    changes = Changes(site, uncertainty)
    aimed = [antenna.pointing for antenna in site.own_antennas if antenna.transmitter.radio.is_directional]
    horizon_deg = max(map(pointings.to_the_stop_deg, aimed), default=0.0)
    return Margins(
        _power(changes),
        _margin(changes, horizon_deg, lambda least, most: [_tilted(changes, least, most)]),
        _margin(changes, 180.0 if aimed else 0.0, lambda least, most: _turned(changes, least, most)),
        _margin(changes, max(map(_room_m, site.own_antennas)), lambda least, most: [_lowered(changes, least, most)]),
        _position(changes),
        _nearest_building(changes),
    )


def _margin(changes: Changes, most: float, between: Callable[[float, float], list[Change]]) -> Margin:
    """Return one margin. `between` gives changes that together cover every size of change between two."""

    def reached(least: float, most: float) -> Reached | None:
        return next(filter(None, map(changes.first_reached, between(least, most))), None)

    size, place = first_unsafe(most, reached) or (None, None)
    is_past_data = any(map(changes.leaves_the_data, between(0.0, most if size is None else size)))
    return Margin(size, _building_at(changes.site, place), is_past_data)


def _building_at(site: Site, place: Reached | None) -> Building | None:
    return None if place is None or place.building is None else site.buildings[place.building]


def _stronger(changes: Changes, by_db: float) -> list[Source]:
    def stronger(_: Antenna, source: Source) -> Source:
        return source._replace(radio=replace(source.radio, power_w=source.radio.power_w * from_db(by_db)))

    return changes.with_each_own(stronger)


def _power(changes: Changes) -> Margin:
    """Return the power margin. Without other sources every level is proportional to the power, so the peak gives it."""
    if changes.site.field.sharing:
        return _margin(changes, MOST_POWER_DB, lambda _, most_db: [Change(_stronger(changes, most_db))])
    scenario = changes.scenario(_stronger(changes, MOST_POWER_DB))
    spaces, highest, place = scenario.all_spaces(), 0.0, None
    for sampler, searched, trial in scenario.jobs(spaces):
        [peak], [point_m] = search.peak(sampler, np.array([1.0]), trial)
        if peak > highest:
            highest, place = peak, scenario.place_of(point_m, [spaces[index] for index in searched])
    if place is None:
        return Margin(None, None, changes.leaves_the_data(Change(scenario.field.sources)))
    size_db = max(phrases.rounded(MOST_POWER_DB - to_db(highest) - 0.005, 2, math.floor), 0.0)
    return Margin(
        size_db, _building_at(changes.site, place), changes.leaves_the_data(Change(_stronger(changes, size_db)))
    )


def _tilted(changes: Changes, least_deg: float, most_deg: float) -> Change:
    """Return the antennas tilted down. If the height of the lower rim is stated, the centre rises as a dish tilts."""
    sources, sink_m = [], 0.0
    for antenna, source in zip(changes.site.antennas, changes.sources, strict=True):
        if antenna.is_third_party or not source.radio.is_directional:
            sources.append(source)
            continue
        stop_deg = min(pointings.stop_deg(antenna.pointing), pointings.stop_deg(antenna.pointing.travel))
        tilts_deg = [max(antenna.lowest_tilt_deg - by_deg, stop_deg) for by_deg in (least_deg, most_deg)]
        first_m, last_m = sorted(map(antenna.mount_height_at_m, tilts_deg))
        if tilts_deg[1] < 0 < tilts_deg[0]:
            last_m = antenna.mount_height_at_m(0)
        position_m = (antenna.east_m, antenna.north_m, antenna.base_m + last_m)
        pointing = pointings.lowered(source.pointing, least_deg, most_deg)
        sources.append(source._replace(position_m=position_m, pointing=pointing))
        sink_m = max(sink_m, last_m - first_m)
    return Change(sources, PositionTolerance(above_m=sink_m))


def _turned(changes: Changes, least_deg: float, most_deg: float) -> list[Change]:
    """Return the antennas turned clockwise, and turned anticlockwise."""
    return [
        Change(
            [
                source._replace(pointing=pointings.turned(source.pointing, *turn_deg))
                if source.radio.is_directional and not source.is_third_party
                else source
                for source in changes.sources
            ]
        )
        for turn_deg in ((least_deg, most_deg), (-most_deg, -least_deg))
    ]


def _room_m(antenna: Antenna) -> float:
    """Return the height of an antenna's lower rim above the surface that it stands on."""
    return max(antenna.mount_height_m - antenna.lip_drop_m(antenna.lowest_tilt_deg), 0.0)


def _lowered(changes: Changes, least_m: float, most_m: float) -> Change:
    """Return the antennas lowered. Each stops where its lower rim meets the surface."""

    def lowered(antenna: Antenna, source: Source) -> Source:
        east_m, north_m, up_m = source.position_m
        return source._replace(position_m=(east_m, north_m, up_m - min(least_m, _room_m(antenna))))

    return Change(changes.with_each_own(lowered), PositionTolerance(above_m=most_m - least_m))


def _position(changes: Changes) -> Margin:
    size_m, place = position_margin_m(changes) or (None, None)
    whole = Change(changes.sources, moved(changes.site, 0, 0, MOST_MOVE_M if size_m is None else size_m))
    return Margin(size_m, _building_at(changes.site, place), changes.leaves_the_data(whole))


def _nearest_building(changes: Changes) -> NearestBuilding | None:
    scenario, buildings = changes.scenario(changes.sources), changes.site.buildings
    others = np.array(sorted(set(range(len(buildings))) - set(changes.site.hosts)), int)
    for headroom_m in _HEADROOMS_M if len(others) else ():
        near = scenario.near(others, buildings.highs_m[others] + headroom_m)
        if nearest := _least_headroom(scenario, [buildings[identity] for identity in near], headroom_m):
            return nearest
    return None


def _least_headroom(scenario: Scenario, buildings: list[Building], most_m: float) -> NearestBuilding | None:
    """Return the building that would be exposed soonest if all grew past their highs, by up to `most_m`."""
    tried = [
        (building, space)
        for building in buildings
        for space in (
            *scenario.spaces.if_taller(building.identity, building.high_m + most_m, scenario.site.buildings.lows_m),
            *scenario.spaces.carried_by(building.identity, building.height_m or 0.0, building.high_m + most_m),
        )
    ]
    spaces = [space for _, space in tried]
    # Each space reaches `most_m` past where the heads on that roof, or the top of that interior, may be.
    tops_m = np.array([space.surface.ceiling_m or 0.0 for space in spaces]) - most_m
    tops_m += np.array([tolerance.above_m for tolerance in scenario.tolerances(spaces)])
    candidates = []
    for sampler, searched, trial in scenario.jobs(spaces):
        [headroom_m], [point_m] = search.end_height(sampler, 1.0, False, tops_m[searched], 0.001, trial)
        if math.isfinite(headroom_m):
            point = shapely.Point(point_m[:2])
            there = [at for at in searched.tolist() if spaces[at].surface.region.dwithin(point, 0.05)]
            # Of a roof and the platforms over it, the one that was found has that very headroom under the point.
            at = min(there or searched.tolist(), key=lambda at: abs(point_m[2] - tops_m[at] - headroom_m))
            candidates.append((headroom_m, tried[at][0]))
    if not candidates:
        return None
    headroom_m, building = min(candidates, key=lambda candidate: candidate[0])
    return NearestBuilding(building, max(phrases.rounded(building.high_m + headroom_m, 1, math.floor), 0.0))
