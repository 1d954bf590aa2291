"""Each antenna's own beam: its airspace, its axis and side views along it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, affinity

from radhaz_geo.arrays import Floats
from radhaz_geo.review.results import Assessment, Zone
from radhaz_geo.rf.field import Source
from radhaz_geo.rf.geostationary import direction, wrap_deg
from radhaz_geo.rf.limits import LIMITS, PUBLIC, Limit
from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.rf.radio import Radio
from radhaz_geo.site import Antenna, Building, Site
from radhaz_geo.threads import each
from radhaz_geo.zones.airspace import Volume


class Airspace(NamedTuple):
    antenna: Antenna
    limit: Limit
    shape: Geometry


Volumes = list[tuple[Limit, Volume]]


def volumes(site: Site) -> dict[str, Volumes]:
    """By antenna name. Each is about the aperture centre, so that identical antennas share them."""
    kinds: dict[tuple[Radio, Pointing], Volumes] = {(a.transmitter.radio, a.pointing): [] for a in site.antennas}
    for (radio, pointing), found in kinds.items():
        beyond_feed = max(radio.axis_mw_cm2(0), radio.rim_mw_cm2)
        for limit in (k for k in LIMITS if radio.limit_mw_cm2(k) <= max(beyond_feed, radio.feed_region_mw_cm2)):
            # Where only the feed region reaches two limits, they have one volume.
            if found and beyond_feed < radio.limit_mw_cm2(found[-1][0]):
                found.append((limit, found[-1][1]))
            else:
                found.append((limit, Volume(Source(radio, (0.0, 0.0, 0.0), pointing), limit.times_public)))
    return {antenna.name: kinds[antenna.transmitter.radio, antenna.pointing] for antenna in site.antennas}


def airspace(assessment: Assessment) -> list[Airspace]:
    each(Volume.plan, list({volume: None for own in assessment.volumes.values() for _, volume in own}))
    return [
        Airspace(antenna, limit, affinity.translate(volume.plan(), antenna.east_m, antenna.north_m))
        for antenna in assessment.site.antennas
        for limit, volume in assessment.volumes[antenna.name]
    ]


def clearance_m(assessment: Assessment, antenna: Antenna, elevation_deg: float, height_m: float) -> float | None:
    """How far in front, over level ground, the antenna puts anything up to `height_m` over the public limit."""
    if not (own := assessment.volumes[antenna.name]):
        return None
    ahead_m, aside_m = own[0][1].profile_m.T
    beside = ahead_m + 1j * aside_m
    outline = np.concatenate([beside, beside[::-1].conj()]) * np.exp(1j * math.radians(elevation_deg))
    line = shapely.linestrings(outline.real, outline.imag + antenna.mount_height_m)
    low = shapely.clip_by_rect(line, -1e6, 0, 1e6, height_m)
    return None if low.is_empty else max(low.bounds[2], 0.0)


def beam_axis(antenna: Antenna) -> Geometry:
    """In plan, for a fixed pointing or for each low edge of a sweep. A point, if it is straight up."""
    radio, foot_m = antenna.transmitter.radio, np.array([antenna.east_m, antenna.north_m])
    length_m = max(radio.limit_distance_m(PUBLIC), 4 * radio.diameter_m)
    looks = [antenna.pointing.fixed] if antenna.pointing.fixed else antenna.pointing.edges
    lines = [(foot_m, foot_m + length_m * np.array(direction(*look)[:2])) for look in looks if look[1] < 89.9]
    if len(lines) > 1:
        return shapely.MultiLineString(lines)
    return shapely.LineString(lines[0]) if lines else shapely.Point(foot_m)


class Span(NamedTuple):
    """Distances worth a figure of their own."""

    title: str
    start_m: float
    end_m: float


@dataclass(frozen=True)
class SideView:
    """A vertical cut. Distances run from the antenna along `azimuth_deg`, and heights are above the ground under it.

    `contours` are this antenna's alone, over all its pointings. `zones` are the site's public-limit ones, as
    (zone, start, end, bottom, top).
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
    fences: list[tuple[float, float]]
    zones: list[tuple[Zone, float, float, float, float]]
    spans: list[Span]

    def ground_m(self, distance_m: float) -> float:
        return float(np.interp(distance_m, *self.ground.T))


def side_views(assessment: Assessment, index: int) -> list[SideView]:
    """Along the lowest pointing. For a sweep, first toward the worst place that it exposes."""
    site, antenna = assessment.site, assessment.site.antennas[index]
    azimuth_deg = (antenna.pointing.fixed or antenna.pointing.lowest)[0]
    if antenna.pointing.fixed:
        return [_side_view(assessment, antenna, azimuth_deg, "along the beam")]
    views = [_side_view(assessment, antenna, azimuth_deg, "along the lowest pointing")]
    clear_m = 1.2 * antenna.transmitter.radio.diameter_m
    exposed = [
        spot
        for zone in assessment.local_zones
        if zone.limit == PUBLIC and zone.violation
        for spot in zone.spots
        if index in spot.antennas and math.dist(spot.peak_at_m, antenna.source.position_m) > clear_m
    ]
    if exposed:
        shares = site.field.values(np.full(len(exposed), index), np.array([spot.peak_at_m for spot in exposed]))
        x, y, z = np.subtract(exposed[int(shares.argmax())].peak_at_m, antenna.source.position_m).tolist()
        worst_deg = antenna.pointing.nearest((x, y, z))[0]
        if abs(wrap_deg(worst_deg - azimuth_deg)) > 3 and shares.max() >= 0.05:
            views.insert(0, _side_view(assessment, antenna, worst_deg, "toward the most exposed public place"))
    return views


def _side_view(assessment: Assessment, antenna: Antenna, azimuth_deg: float, reason: str) -> SideView:
    site, diameter_m = assessment.site, antenna.transmitter.radio.diameter_m
    foot_m, along = np.array([antenna.east_m, antenna.north_m]), np.array(direction(azimuth_deg, 0)[:2])
    datum_m = site.ground.height_m(antenna.east_m, antenna.north_m)
    centre_m = antenna.source.position_m[2] - datum_m
    contours = [
        (limit, affinity.translate(v.section(azimuth_deg), 0, centre_m))
        for limit, v in assessment.volumes[antenna.name]
    ]
    contours = [(limit, contour) for limit, contour in contours if not contour.is_empty]
    back_m, _, front_m, _ = contours[0][1].bounds if contours else (0, 0, 0, 0)
    back_m, front_m = min(back_m, -3 * diameter_m - 15), max(front_m * 1.06, 8 * diameter_m + 30)
    line = shapely.LineString([foot_m + back_m * along, foot_m + front_m * along])

    def stretches(shape: Geometry) -> list[tuple[float, float]]:
        parts = shapely.get_parts(shape.intersection(line))
        distances = [(shapely.get_coordinates(part) - foot_m) @ along for part in parts if not part.is_empty]
        return [(float(d.min()), float(d.max())) for d in distances]

    def ground_m(distances_m: Floats) -> Floats:
        return site.ground.heights_m(*(foot_m + distances_m[:, None] * along).T) - datum_m

    # Buildings beside the cut but inside the beam's width belong in the picture too.
    corridor, buildings = line.buffer(diameter_m, cap_style="flat"), []
    for number in sorted(site.footprint_index.query(corridor, "intersects").tolist()):
        for part in shapely.get_parts(site.footprints[number].intersection(corridor)):
            distances_m = (shapely.get_coordinates(part) - foot_m) @ along
            building = site.buildings[number]
            buildings.append((building, float(distances_m.min()), float(distances_m.max()), building.roof_m - datum_m))
    fences = [
        (start_m, float(ground_m(np.array([start_m]))[0]))
        for fence in site.fences
        if fence.mounted_on is None
        for start_m, _ in stretches(fence.enclosure.boundary)
    ]
    zones = []
    for zone in (zone for zone in assessment.local_zones if zone.limit == PUBLIC and line.intersects(zone.shape)):
        host = zone.place.building
        for start_m, end_m in stretches(zone.shape):
            if host is None:
                low_m = high_m = math.nan
            elif zone.heights_m:
                low_m, high_m = (host.base_m + height_m - datum_m for height_m in zone.heights_m)
            else:
                low_m, high_m = host.roof_m - datum_m, host.roof_m - datum_m + site.body_height_m
            zones.append((zone, start_m, end_m, low_m, high_m))

    ends_m = [end_m for _, start_m, end_m, *_ in zones if start_m < 3 * diameter_m and end_m < 150]
    ends_m += [at_m for at_m, _ in fences if at_m < 8 * diameter_m + 20]
    close_end_m = min(max([5 * diameter_m, 12.0, *(1.25 * end_m for end_m in ends_m)]), front_m)
    behind_m = min([-1.6 * diameter_m, *(at_m - 1 for at_m, _ in fences if -3 * diameter_m - 10 < at_m < 0)])
    distances_m = np.unique([*np.linspace(back_m, front_m, 300), *np.linspace(behind_m, close_end_m, 80)])
    spans = [Span("Near the antenna", behind_m, close_end_m)]
    exposed_m = 1.2 * max((end_m for zone, _, end_m, *_ in zones if zone.violation), default=0)
    if 1.3 * close_end_m < exposed_m < 0.6 * front_m:
        spans.append(Span("To the exposed places", -0.06 * exposed_m, exposed_m))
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
        fences,
        zones,
        spans,
    )


def _elevation_toward(antenna: Antenna, azimuth_deg: float) -> float:
    """The lowest pointing at or nearest to an azimuth."""
    looks = [antenna.pointing.nearest(direction(azimuth_deg, tilt_deg)) for tilt_deg in range(0, 90, 3)]
    return min(looks, key=lambda look: (round(abs(wrap_deg(look[0] - azimuth_deg)), 1), look[1]))[1]
