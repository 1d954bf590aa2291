"""Decides which signs a site requires, and where they go. There is one kind of sign for each limit."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.review.exposure.kinds import LATTICE
from radhaz_geo.review.exposure.wording import at_place, heights_in_words, place_in_words
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.fencing.proposal import Enclosure
from radhaz_geo.review.findings.workers import max_stay_s
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import LIMITS, OCCUPATIONAL, OCCUPATIONAL_X10, PUBLIC, Limit
from radhaz_geo.site.model import Fence, Site

# So that one is seen from every approach.
_LEAST_ON_A_FENCE = 4
_ALONG_M = 0.02
_LEVELS = {
    PUBLIC: "the public limit",
    OCCUPATIONAL: "the occupational limit",
    OCCUPATIONAL_X10: "ten times the occupational limit",
}


class SignGroup(NamedTuple):
    """Signs of one kind at one location.

    `max_stay_s` is the longest stay in any averaging time, if a stay is allowed. `region` names the place for a sign on
    a mount or a mast. `is_locked_out` says that nobody may pass the sign while the station transmits.
    """

    limit: Limit
    where: str
    points_m: Floats
    max_stay_s: float | None = None
    region: str | None = None
    is_locked_out: bool = False


def is_on_a_mount(site: Site, east_m: float, north_m: float) -> bool:
    """Return whether a sign is at an antenna. Such a sign is drawn beside the antenna's own mark."""
    return any((antenna.east_m, antenna.north_m) == (east_m, north_m) for antenna in site.antennas)


def _around(outline: Geometry, spacing_m: float, least: int, start: float = 0.5) -> Floats:
    rings = shapely.get_rings(shapely.get_parts(outline))
    counts = [max(least, math.ceil(ring.length / spacing_m)) for ring in rings]
    return np.vstack(
        [
            shapely.get_coordinates(
                shapely.line_interpolate_point(ring, (np.arange(count) + start) / count, normalized=True)
            )
            for ring, count in zip(rings, counts, strict=True)
        ]
    )


def _is_taken_in(fence: Fence, fences: list[Fence]) -> bool:
    """Return whether a fence lies inside an extension that runs along it."""
    enclosure = fence.enclosure
    return any(
        other.enclosure.area > enclosure.area
        and other.enclosure.buffer(_ALONG_M).covers(enclosure)
        and other.enclosure.boundary.dwithin(enclosure, _ALONG_M)
        for other in fences
    )


def _adjoins(shape: Geometry, areas: list[Geometry]) -> bool:
    return any(shape.boundary.dwithin(area, _ALONG_M) for area in areas)


def _along(runs: list[Geometry], spacing_m: float) -> Floats:
    """Return points that are evenly spread over each run, with at least one on each."""
    counts = [math.ceil(run.length / spacing_m) for run in runs]
    shares = [(np.arange(count) + 0.5) / count for count in counts]
    points = [shapely.line_interpolate_point(run, at, normalized=True) for run, at in zip(runs, shares, strict=True)]
    return shapely.get_coordinates(np.concatenate(points))


def _on_an_enclosure(enclosure: Enclosure, spacing_m: float) -> Iterator[tuple[str, Floats]]:
    """Yield where the signs of an enclosure go. Those on its new runs are counted apart from those on the old fence."""
    new = f"on {enclosure.name.lower()}"
    existing = f"on fence {phrases.listing([phrases.quoted(fence.name) for fence in enclosure.extended])}"
    if not (enclosure.new_length_m and enclosure.runs("existing")):
        yield new if enclosure.new_length_m else existing, _around(enclosure.shape, spacing_m, _LEAST_ON_A_FENCE)
        return
    yield existing, _along(enclosure.runs("existing"), spacing_m)
    yield new, _along(enclosure.new_runs, spacing_m)


def sign_plan(assessment: Assessment, enclosures: list[Enclosure], spacing_m: float) -> list[SignGroup]:
    """Return all the signs for a site. NOTICE signs go on the existing fences if those are adequate."""
    zones = assessment.local_zones
    ground = [zone for zone in zones if zone.limit == PUBLIC and zone.place.is_ground]
    site = assessment.site
    locked = [fence.enclosure for fence in site.fences if fence.access == "none" and not fence.mounted_on]
    if any(zone.violation for zone in ground):
        groups = [
            SignGroup(PUBLIC, where, points_m, is_locked_out=_adjoins(enclosure.shape, locked))
            for enclosure in enclosures
            if enclosure.mounted_on is None
            for where, points_m in _on_an_enclosure(enclosure, spacing_m)
        ]
    else:
        fences = [fence for fence in site.fences if fence.mounted_on is None]
        groups = [
            SignGroup(
                PUBLIC,
                f"on fence {phrases.quoted(fence.name)}",
                _around(fence.enclosure, spacing_m, _LEAST_ON_A_FENCE),
                is_locked_out=_adjoins(fence.enclosure, locked),
            )
            for fence in fences
            if any(fence.enclosure.intersects(zone.shape) for zone in ground) and not _is_taken_in(fence, fences)
        ]
    # No sign protects the public indoors.
    groups += [
        _at_zone(site, zone, enclosures, spacing_m, _stay_s(assessment, zone))
        for zone in zones
        if zone not in ground
        and zone.place.kind != LATTICE
        and not (zone.place.kind.is_indoors and zone.place.access == "public")
    ]
    groups += _at_masts(assessment)
    mounts = defaultdict(list)
    for antenna in assessment.site.own_antennas:
        radio = antenna.transmitter.radio
        if reached := [limit for limit in LIMITS if radio.exposes_its_workers(limit)]:
            mounts[reached[-1], radio.closest_region()[1]].append(antenna)
    for (limit, region), antennas in mounts.items():
        where = f"on the mount of {phrases.antennas([a.name for a in antennas])}, for work {region}"
        groups.append(SignGroup(limit, where, np.array([(a.east_m, a.north_m) for a in antennas]), None, region))
    return sorted(groups, key=lambda group: group.limit.level)


def _at_masts(assessment: Assessment) -> list[SignGroup]:
    """Return one sign for the foot of each lattice: that of the highest limit that is reached on it."""
    zones = sorted((zone for zone in assessment.local_zones if zone.place.kind == LATTICE), key=lambda z: z.limit.level)
    groups = []
    for zone in {zone.place.identity: zone for zone in zones}.values():
        assert zone.place.building is not None
        foot_m = shapely.get_coordinates(zone.place.building.footprint.point_on_surface())
        where = f"at the foot of {place_in_words(assessment.site, zone.place)}, for climbers {heights_in_words(zone)}"
        is_locked_out = zone.place.access == "none"
        groups.append(SignGroup(zone.limit, where, foot_m, _stay_s(assessment, zone), "on this mast", is_locked_out))
    return groups


def _stay_s(assessment: Assessment, zone: Zone) -> float | None:
    """Return the stay that a zone's sign allows. That needs a stated time limit which covers every finding there."""
    findings = [
        finding
        for finding in assessment.findings
        if finding.code == f"occupational-{zone.place.kind.name}" and finding.shape.intersects(zone.shape)
    ]
    is_timed = findings and all(
        finding.severity == "note" and "marked-boundary" in finding.controls for finding in findings
    )
    return (
        max_stay_s(assessment.site, zone.peak)
        if is_timed and (zone.limit, zone.place.access) == (OCCUPATIONAL, "controlled")
        else None
    )


def _at_zone(site: Site, zone: Zone, enclosures: list[Enclosure], spacing_m: float, stay_s: float | None) -> SignGroup:
    building = zone.place.building
    barriers = [e.shape for e in enclosures if building and e.roof is building and e.shape.intersects(zone.shape)]
    if zone.limit == PUBLIC and zone.place.is_raised and barriers:
        outline, where = shapely.union_all(barriers), f"on the barrier on {place_in_words(site, zone.place)}"
    else:
        outline = shapely.union_all([spot.shape.convex_hull for spot in zone.spots])
        where = f"around the area above {_LEVELS[zone.limit]}, {at_place(site, zone.place)}"
    # The zones nest closely, so the workers' signs go between the others.
    start = 0.0 if zone.limit == OCCUPATIONAL else 0.5
    return SignGroup(
        zone.limit, where, _around(outline, spacing_m, 2, start), stay_s, None, zone.place.access == "none"
    )
