"""Vertical sections along a beam, for the side views."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, affinity

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.phrases import bearing_deg
from radhaz_geo.review.exposure.beams import Volumes
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.rf.geostationary import Vector, direction, wrap_deg
from radhaz_geo.rf.limits import PUBLIC, SHARED_RESPONSIBILITY, Limit
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Antenna, Fence, Site

_MOST_RANGES = 20


class Span(NamedTuple):
    """A range of distances along a section that is worth a figure of its own."""

    title: str
    start_m: float
    end_m: float


class RangeInView(NamedTuple):
    """A building in a section whose height decides the verdict. Its heights are measured from `datum_m`."""

    building: Building
    start_m: float
    end_m: float
    datum_m: float
    deciding_m: list[float]


@dataclass(frozen=True)
class SideView:
    """A vertical section along `azimuth_deg`. Distances are from the antenna, and heights from the ground there.

    `contours` are this antenna's alone, over all its pointings. `zones` are the site's public-limit ones, as (zone,
    start, end, bottom, top).
    """

    antenna: Antenna
    azimuth_deg: float
    elevation_deg: float
    reason: str
    centre_m: float
    body_height_m: float
    ground: Floats
    contours: list[tuple[Limit, Geometry]]
    buildings: list[tuple[Building, float, float, float]]
    ranges: list[RangeInView]
    fences: list[tuple[Fence, float, float]]
    zones: list[tuple[Zone, float, float, float, float]]
    spans: list[Span]
    made_up_names: frozenset[str]

    def ground_m(self, distance_m: float) -> float:
        """Return the height of the ground at a distance along the section."""
        return float(np.interp(distance_m, *self.ground.T))


def side_views(
    site: Site, zones: Sequence[Zone], volumes: Volumes, index: int, deciding_m: Mapping[int, list[float]]
) -> list[SideView]:
    """Return the sections for one antenna: along its lowest pointing, and for a sweep also toward the worst place.

    `deciding_m` has, by building index, the heights at which the verdict turns.
    """
    antenna = site.antennas[index]
    public = [zone for zone in zones if zone.limit == PUBLIC]
    azimuth_deg = (antenna.pointing.fixed or antenna.pointing.lowest)[0]

    def view(azimuth_deg: float, reason: str) -> SideView:
        return _side_view(site, public, volumes, antenna, azimuth_deg, reason, deciding_m)

    if antenna.transmitter.radio.is_directional and antenna.pointing.fixed:
        return [view(azimuth_deg, "along the beam")]
    targets = {
        "toward the most exposed public place": _most_exposed_m(site, public, index),
        "toward a building whose height decides the result": _deciding_m(site, deciding_m, index),
    }
    reason, target_m = next(((why, at_m) for why, at_m in targets.items() if at_m is not None), ("", None))
    if not antenna.transmitter.radio.is_directional:
        if target_m and math.hypot(*target_m[:2]) > 0.5:
            return [view(bearing_deg(*target_m[:2]), reason)]
        return [view(azimuth_deg, "in any direction")]
    views = [view(azimuth_deg, "along the lowest pointing")]
    if target_m and abs(wrap_deg((toward_deg := antenna.pointing.nearest(target_m)[0]) - azimuth_deg)) > 3:
        views.insert(0, view(toward_deg, reason))
    return views


def _strongest_m(site: Site, index: int, points_m: list[Vector]) -> Vector | None:
    """Return the offset from an antenna to the point that it exposes most, if that is 5% of the limit."""
    if not points_m:
        return None
    shares = site.field.values(np.full(len(points_m), index), np.array(points_m))
    x, y, z = np.subtract(points_m[int(shares.argmax())], site.antennas[index].source.position_m).tolist()
    return (x, y, z) if shares.max() >= SHARED_RESPONSIBILITY else None


def _most_exposed_m(site: Site, public: list[Zone], index: int) -> Vector | None:
    source = site.antennas[index].source
    # What is beside a dish says nothing of where its beam goes.
    clear_m = 1.2 * source.radio.size_m if source.radio.is_directional else 0.0
    spots = [spot for zone in public if zone.violation for spot in zone.spots if index in spot.antennas]
    return _strongest_m(
        site, index, [s.peak_at_m for s in spots if math.dist(s.peak_at_m, source.position_m) > clear_m]
    )


def _deciding_m(site: Site, deciding_m: Mapping[int, list[float]], index: int) -> Vector | None:
    antenna, points_m = site.antennas[index], []
    for number in (number for number in list(deciding_m)[:_MOST_RANGES] if number != site.hosts[index]):
        building = site.buildings[number]
        inner = building.footprint.buffer(-0.5)
        line = shapely.shortest_line(inner or building.footprint, antenna.foot)
        points_m.append((*line.coords[0], building.base_m + deciding_m[number][-1] + site.body_height_m + 1))
    return _strongest_m(site, index, points_m)


def _side_view(
    site: Site,
    public: list[Zone],
    volumes: Volumes,
    antenna: Antenna,
    azimuth_deg: float,
    reason: str,
    deciding_m: Mapping[int, list[float]],
) -> SideView:
    size_m = antenna.transmitter.radio.size_m
    foot_m, along = np.array([antenna.east_m, antenna.north_m]), np.array(direction(azimuth_deg, 0)[:2])
    datum_m = site.ground.height_m(antenna.east_m, antenna.north_m)
    centre_m = antenna.source.position_m[2] - datum_m
    contours = [(limit, affinity.translate(v.section(azimuth_deg), 0, centre_m)) for limit, v in volumes]
    contours = [(limit, contour) for limit, contour in contours if not contour.is_empty]
    back_m, _, front_m, _ = contours[0][1].bounds if contours else (0, 0, 0, 0)
    back_m, front_m = min(back_m, -3 * size_m - 15), max(front_m * 1.06, 8 * size_m + 30)
    if not antenna.transmitter.radio.has_aperture:
        back_m, front_m = -2.5 * front_m, 2.5 * front_m
    line = shapely.LineString([foot_m + back_m * along, foot_m + front_m * along])

    def stretches(shape: Geometry) -> list[tuple[float, float]]:
        parts = shapely.get_parts(shape.intersection(line))
        distances = [(shapely.get_coordinates(part) - foot_m) @ along for part in parts if not part.is_empty]
        return [(float(d.min()), float(d.max())) for d in distances]

    def ground_m(distances_m: Floats) -> Floats:
        return site.ground.heights_m(*(foot_m + distances_m[:, None] * along).T) - datum_m

    # Buildings beside the cut but inside the beam's width belong in the picture too.
    corridor, buildings, ranges = line.buffer(size_m, cap_style="flat"), [], []
    for number in sorted(site.buildings.tree.query(corridor, "intersects").tolist()):
        for part in shapely.get_parts(site.footprints[number].intersection(corridor)):
            distances_m = (shapely.get_coordinates(part) - foot_m) @ along
            building = site.buildings[number]
            buildings.append((building, float(distances_m.min()), float(distances_m.max()), building.roof_m - datum_m))
            if number in deciding_m:
                ranges.append(RangeInView(*buildings[-1][:3], building.base_m - datum_m, deciding_m[number]))
    fences = [
        (fence, start_m, float(ground_m(np.array([start_m]))[0]))
        for fence in site.fences
        if fence.mounted_on is None
        for start_m, _ in stretches(fence.enclosure.boundary)
    ]
    zones = []
    for zone in (zone for zone in public if line.intersects(zone.shape)):
        host = zone.place.building
        for start_m, end_m in stretches(zone.shape):
            if host is None:
                low_m = high_m = math.nan
            elif zone.heights_m:
                low_m, high_m = (host.base_m + height_m - datum_m for height_m in zone.heights_m)
            else:
                low_m, high_m = host.roof_m - datum_m, host.roof_m - datum_m + site.body_height_m
            zones.append((zone, start_m, end_m, low_m, high_m))

    ends_m = [end_m for _, start_m, end_m, *_ in zones if start_m < 3 * size_m and end_m < 150]
    ends_m += [at_m for _, at_m, _ in fences if at_m < 8 * size_m + 20]
    close_end_m = min(max([5 * size_m, 12.0, *(1.25 * end_m for end_m in ends_m)]), front_m)
    behind_m = min([-1.6 * size_m, *(at_m - 1 for _, at_m, _ in fences if -3 * size_m - 10 < at_m < 0)])
    if not antenna.transmitter.radio.has_aperture:
        # Its zone is no beam, and one view holds it all.
        close_end_m = max(1.25 * contours[0][1].bounds[2] if contours else 0, 2 * size_m, 4.0)
        behind_m = min(1.25 * contours[0][1].bounds[0] if contours else 0, -2 * size_m, -4.0)
    distances_m = np.unique([*np.linspace(back_m, front_m, 300), *np.linspace(behind_m, close_end_m, 80)])
    spans = [Span("Near the antenna", behind_m, close_end_m)]
    exposed_m = 1.2 * max((end_m for zone, _, end_m, *_ in zones if zone.violation), default=0)
    title = "Out to the exposed places" if exposed_m else "Out to the buildings that decide the result"
    exposed_m = exposed_m or 1.3 * max((extent.end_m for extent in ranges), default=0)
    if 1.3 * close_end_m < exposed_m < 0.6 * front_m:
        spans.append(Span(title, -0.06 * exposed_m, exposed_m))
    if front_m > 1.3 * close_end_m and (
        exposed_m > close_end_m or (contours and contours[0][1].bounds[2] > close_end_m)
    ):
        spans.append(Span("Whole beam", back_m, front_m))
    return SideView(
        antenna,
        azimuth_deg,
        _elevation_toward(antenna, azimuth_deg),
        reason,
        centre_m,
        site.body_height_m,
        np.column_stack([distances_m, ground_m(distances_m)]),
        contours,
        buildings,
        ranges,
        fences,
        zones,
        spans,
        site.made_up_names,
    )


def _elevation_toward(antenna: Antenna, azimuth_deg: float) -> float:
    """Return the lowest elevation at which an antenna points at, or nearest to, an azimuth."""
    looks = [antenna.pointing.nearest(direction(azimuth_deg, tilt_deg)) for tilt_deg in range(-87, 90, 3)]
    return min(looks, key=lambda look: (round(abs(wrap_deg(look[0] - azimuth_deg)), 1), look[1]))[1]
