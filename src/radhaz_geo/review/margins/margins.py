"""The five margins, and the building that is nearest to mattering."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.review.margins import pointings
from radhaz_geo.review.margins.changes import Change, Changes, first_unsafe
from radhaz_geo.review.margins.position import MOST_MOVE_M, moved, position_margin_m
from radhaz_geo.review.ranges.data_edges import past_the_data
from radhaz_geo.rf.field import Field, Source
from radhaz_geo.rf.radio import from_db, to_db
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.site.ranges import TALLEST_BUILDING_M
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import Sampler
from radhaz_geo.zones.loose import Slack
from radhaz_geo.zones.surfaces import Surfaces

MOST_POWER_DB = 10.0
# Most sites have a building close under the beam, and the search is quicker the lower it looks.
_HEADROOMS_M = (20.0, 100.0, TALLEST_BUILDING_M)


class Margin(NamedTuple):
    """`size` is None where the whole range that is tried is safe.

    `building` names the first place over the limit, unless that is the ground. `is_past_data` says that within the
    margin a beam would leave the terrain or the area that was fetched.
    """

    size: float | None
    building: str | None = None
    is_past_data: bool = False


class NearestBuilding(NamedTuple):
    """Of those under a beam, the one whose highest height is nearest to that from which it would be exposed."""

    building: Building
    exposed_from_m: float


class Margins(NamedTuple):
    """Each is for all antennas together, with all else as it is drawn."""

    power_db: Margin
    elevation_deg: Margin
    azimuth_deg: Margin
    height_m: Margin
    position_m: Margin
    nearest: NearestBuilding | None


def find_margins(site: Site) -> Margins:
    """For a site that doesn't exceed."""
    changes = Changes(site)
    aimed = [antenna.pointing for antenna in site.antennas if antenna.transmitter.radio.is_directional]
    horizon_deg = max(map(pointings.to_the_stop_deg, aimed), default=0.0)
    return Margins(
        _power(changes),
        _margin(changes, horizon_deg, lambda least, most: [_tilted(changes, least, most)]),
        _margin(changes, 180.0 if aimed else 0.0, lambda least, most: _turned(changes, least, most)),
        _margin(changes, max(map(_room_m, site.antennas)), lambda least, most: [_lowered(changes, least, most)]),
        _position(changes),
        _nearest_building(changes),
    )


def _margin(changes: Changes, most: float, between: Callable[[float, float], list[Change]]) -> Margin:
    """`between` gives what holds every change from one size to another."""

    def reached(least: float, most: float) -> Floats | None:
        points_m = (changes.first_reached_m(change) for change in between(least, most))
        return next((point_m for point_m in points_m if point_m is not None), None)

    size, point_m = first_unsafe(most, reached) or (None, None)
    building = None if point_m is None else changes.building_at(point_m)
    return Margin(size, building, _is_past_data(changes, between(0.0, most if size is None else size)))


def _is_past_data(changes: Changes, tried: list[Change]) -> bool:
    outside = past_the_data(changes.site)
    return any(changes.first_reached_m(change, outside) is not None for change in tried)


def _stronger(changes: Changes, by_db: float) -> list[Source]:
    return [s._replace(radio=replace(s.radio, power_w=s.radio.power_w * from_db(by_db))) for s in changes.sources]


def _power(changes: Changes) -> Margin:
    """Every level is in proportion to the power, so the highest in a public place gives the margin."""
    field = Field(_stronger(changes, MOST_POWER_DB))
    surfaces = [space.surface for space in changes.spaces.as_drawn(field, 0.0, 0.0, 0.0)]
    sampler = Sampler(field, Surfaces(changes.site.ground, surfaces))
    peak = search.peak(sampler, np.array([1.0]), np.zeros(len(surfaces), int))
    if not np.isfinite(peak.value).any():
        return Margin(None, None, _is_past_data(changes, [Change(field.sources)]))
    size_db = max(phrases.rounded(MOST_POWER_DB - to_db(float(peak.value[0])) - 0.005, 2, math.floor), 0.0)
    is_past_data = _is_past_data(changes, [Change(_stronger(changes, size_db))])
    return Margin(size_db, changes.building_at(peak.point_m[0]), is_past_data)


def _tilted(changes: Changes, least_deg: float, most_deg: float) -> Change:
    """Where the lower lip's height is given, the centre rises as the dish tilts down."""
    sources, sink_m = [], 0.0
    for antenna, source in zip(changes.site.antennas, changes.sources, strict=True):
        if not source.radio.is_directional:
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
    return Change(sources, Slack(above_m=sink_m))


def _turned(changes: Changes, least_deg: float, most_deg: float) -> list[Change]:
    """Clockwise, and the other way."""
    return [
        Change(
            [
                source._replace(pointing=pointings.turned(source.pointing, *turn_deg))
                if source.radio.is_directional
                else source
                for source in changes.sources
            ]
        )
        for turn_deg in ((least_deg, most_deg), (-most_deg, -least_deg))
    ]


def _room_m(antenna: Antenna) -> float:
    """Under its lower lip."""
    return max(antenna.mount_height_m - antenna.lip_drop_m(antenna.lowest_tilt_deg), 0.0)


def _lowered(changes: Changes, least_m: float, most_m: float) -> Change:
    """An antenna stops where its lip meets what it stands on."""
    sources = []
    for antenna, source in zip(changes.site.antennas, changes.sources, strict=True):
        east_m, north_m, up_m = source.position_m
        sources.append(source._replace(position_m=(east_m, north_m, up_m - min(least_m, _room_m(antenna)))))
    return Change(sources, Slack(above_m=most_m - least_m))


def _position(changes: Changes) -> Margin:
    size_m, point_m, within_m = position_margin_m(changes) or (None, None, 0.0)
    whole = Change(changes.sources, moved(changes.site, 0, 0, MOST_MOVE_M if size_m is None else size_m))
    building = None if point_m is None else changes.building_at(point_m, within_m)
    return Margin(size_m, building, _is_past_data(changes, [whole]))


def _nearest_building(changes: Changes) -> NearestBuilding | None:
    site, spaces, field = changes.site, changes.spaces, Field(changes.sources)
    others = np.array(sorted(set(range(len(site.buildings))) - set(site.hosts)), int)
    tops_m = site.buildings.bases_m + site.buildings.highs_m
    for headroom_m in _HEADROOMS_M if len(others) else ():
        near = spaces.near(field, others, tops_m[others] + headroom_m + site.body_height_m, 0.0, 0.0).tolist()
        tried = [space for index in near for space in spaces.if_taller(index, headroom_m)]
        # Heights count from the heads on the roof, or from the top of the interior.
        datums_m = np.array([tops_m[space.building] + space.over_roof_m[1] for space in tried])
        sampler = Sampler(field, Surfaces(site.ground, [space.surface for space in tried]))
        found = search.end_height(sampler, 1.0, False, datums_m, 0.001, np.zeros(len(tried), int))
        if np.isfinite(found.value).any():
            point = shapely.Point(found.point_m[0, :2])
            there = [own.building or 0 for own in tried if own.surface.region.dwithin(point, 0.05)]
            # Of a roof and the platforms over it, the one that is found is the nearest under that point.
            under = [index for index in there if tops_m[index] <= found.point_m[0, 2]]
            building = site.buildings[max(under or there or near, key=lambda index: tops_m[index])]
            return NearestBuilding(building, max(phrases.rounded(building.high_m + found.value[0], 1, math.floor), 0.0))
    return None
