"""What the 3D view draws, as data for templates/view3d/. Lengths are east, north and up in the site's frame."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.report.figures import framing, style
from radhaz_geo.report.figures.framing import Box
from radhaz_geo.report.figures.scene import fence_line
from radhaz_geo.report.web.solid import beams, buildings, key
from radhaz_geo.report.web.solid.ground import ground
from radhaz_geo.report.web.solid.outlines import outlines_cm
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.model import Fence, Site

_MOST_PINS = 40


def scene(assessment: Assessment, proposed: Sequence[Geometry] = ()) -> dict[str, Any]:
    """`proposed` are runs of new fence. The findings keep their order."""
    site, indices = assessment.site, buildings.chosen(assessment)
    (volumes, sweeps), blocks = beams.volumes(assessment), buildings.blocks(assessment, indices)
    zones, fences = _zones(assessment), _fences(assessment, proposed)
    ranges = buildings.ranges(assessment, indices)
    sectors = [sector for antenna in site.antennas for sector in beams.sectors(antenna)]
    shown = {row[0] for row in (*blocks, *zones)} | {item["paint"] for item in (*volumes, *fences, *sectors)}
    views = _views(assessment, list(proposed))
    land = ground(assessment, _ground_box(site, list(views.values()), indices))
    with phrases.in_units(site.units):
        unit = phrases.scale_units()[0]
    return {
        "ground": land,
        "groundColours": [style.GROUND.fill, style.CONTOUR.stroke],
        "buildings": blocks,
        "ranges": ranges,
        "fences": fences,
        "zones": zones,
        "antennas": [beams.antenna_body(antenna) for antenna in site.antennas],
        "sectors": sectors,
        "volumes": volumes,
        "sweeps": sweeps,
        "findings": _findings(assessment),
        "views": views,
        "paints": key.paints(shown | {"range"} if ranges else shown),
        "notes": key.notes(assessment, indices, land["known"]),
        "unit": list(unit),
    }


def _heights_m(zone: Zone) -> list[float] | None:
    """The lowest and the highest, which on a roof are the same. None on the ground."""
    if (host := zone.place.building) is None:
        return None
    heights_m = [host.base_m + height_m for height_m in zone.heights_m] if zone.heights_m else [host.roof_m] * 2
    return [math.floor(heights_m[0] * 100) / 100, math.ceil(heights_m[1] * 100) / 100]


def _zones(assessment: Assessment) -> list[list[Any]]:
    """Rows of paint, heights, whether it spans those heights, and outline."""
    # In a public place the stricter zones lie within the red one, and would only hide it.
    zones = sorted(
        (zone for zone in assessment.local_zones if zone.place.access != "public" or zone.limit == PUBLIC),
        key=lambda zone: (zone.place.access == "public", zone.limit.level),
    )
    gaps = [finding.shape for finding in assessment.findings if finding.code == "terrain-gap"]
    rows = [["gap", None, False, outline] for outline in outlines_cm(gaps)]
    paints = ["violation" if zone.place.access == "public" else zone.limit.name for zone in zones]
    zones, paints = [*assessment.others_zones, *zones], ["other-source"] * len(assessment.others_zones) + paints
    return rows + [
        [paint, _heights_m(zone), zone.place.kind.spans_heights, outline]
        for paint, zone, outline in zip(paints, zones, outlines_cm([zone.shape for zone in zones]), strict=True)
    ]


def _fences(assessment: Assessment, proposed: Sequence[Geometry]) -> list[dict[str, Any]]:
    """`roof_m` is None on the ground."""
    site, exposed = assessment.site, {zone.place.building_name for zone in assessment.local_zones}
    rows = [(style.fence_key(fence), _mounted_at_m(site, fence)) for fence in site.fences]
    rows += [("proposed", _roof_under_m(site, run, exposed)) for run in proposed]
    outlines = outlines_cm([*(fence_line(site, fence) for fence in site.fences), *proposed])
    return [
        {"paint": paint, "roof_m": roof_m, "outline": outline}
        for (paint, roof_m), outline in zip(rows, outlines, strict=True)
    ]


def _mounted_at_m(site: Site, fence: Fence) -> float | None:
    """A barrier may cross several parts of a building. It is drawn on the tallest under its middle."""
    middle = fence.enclosure.point_on_surface()
    roofs = [site.buildings[identity] for identity in sorted(fence.roofs)]
    return round(min(roofs, key=lambda own: (own.footprint.distance(middle), -own.roof_m)).roof_m, 2) if roofs else None


def _roof_under_m(site: Site, run: Geometry, exposed: set[str | None]) -> float | None:
    """A run that lies on a footprint, and not just along its walls, is a barrier on the roof."""
    hosts = [site.buildings[index] for index in site.buildings.tree.query(run, "intersects").tolist()]
    hosts = [host for host in hosts if not host.is_platform or host.name in exposed]
    under = [
        host.roof_m
        for host in hosts
        if host.height_m and host.footprint.buffer(0.05).covers(run) and host.footprint.buffer(-0.05).intersects(run)
    ]
    return round(max(under), 2) if under else None


def _space_m(box_m: Box, heights_m: Sequence[float]) -> list[float]:
    """West, south, bottom, east, north and top."""
    return [round(value, 2) for value in (*box_m[:2], min(heights_m), *box_m[2:], max(heights_m))]


def _views(assessment: Assessment, proposed: list[Geometry]) -> dict[str, list[float]]:
    site = assessment.site
    station_m = [z for a in site.antennas for z in (a.base_m, a.source.position_m[2] + a.transmitter.radio.size_m)]
    zones_m = [*station_m, *(spot.peak_at_m[2] for zone in assessment.local_zones for spot in zone.spots)]
    deciding = [site.buildings[index] for index in list(assessment.deciding)[: framing.MOST_DECIDING]]
    zones_m += [building.base_m + building.high_m for building in deciding]
    zones, station = framing.zones_box(assessment, proposed), framing.close_box(assessment, proposed)
    return {
        "Zones": _space_m(zones, zones_m),
        **({"Station": _space_m(station, station_m)} if station != zones else {}),
        "Whole beam": _space_m(framing.wide_box(assessment), [*zones_m, *beams.tops_m(assessment)]),
    }


def _ground_box(site: Site, views: list[list[float]], indices: list[int]) -> Box:
    """A square whose inner circle holds all that is drawn, with room to fade out."""
    corners_m = [[*view[:2], *view[3:5]] for view in views]
    shapes = [*site.footprints[indices], *(fence.enclosure for fence in site.fences)]
    points_m = np.reshape([*corners_m, *shapely.bounds(shapes).tolist()], (-1, 2))
    low_m, high_m = points_m.min(axis=0), points_m.max(axis=0)
    (x_m, y_m), half_m = ((low_m + high_m) / 2).tolist(), max(0.8 * math.dist(low_m, high_m), 250.0)
    return x_m - half_m, y_m - half_m, x_m + half_m, y_m + half_m


def _findings(assessment: Assessment) -> list[dict[str, Any]]:
    site = assessment.site
    shapes = [finding.shape for finding in assessment.findings]
    points_m = shapely.get_coordinates(shapely.point_on_surface(shapes))
    grounds_m = site.ground.heights_m(*points_m.T).tolist()
    antennas = {antenna.name: index for index, antenna in enumerate(site.antennas)}
    zones: dict[str, list[Zone]] = {}
    for zone in assessment.local_zones:
        if zone.place.building:
            zones.setdefault(zone.place.building.name, []).append(zone)
    found = []
    for number, (finding, point_m) in enumerate(zip(assessment.findings, points_m.tolist(), strict=True)):
        heights_m = _finding_heights_m(site, finding, zones.get(finding.building or "", [])) or [grounds_m[number]]
        is_pinned = finding.severity != "note" and number < _MOST_PINS
        found.append(
            {
                "space_m": _space_m(finding.shape.bounds, heights_m),
                "at_m": [round(value, 2) for value in (*point_m, (min(heights_m) + max(heights_m)) / 2)],
                "antenna": next((antennas[name] for name in finding.antennas if name in antennas), None),
                "colour": style.VERDICT_COLOURS[finding.severity] if is_pinned else None,
            }
        )
    return found


def _finding_heights_m(site: Site, finding: Finding, zones: list[Zone]) -> list[float]:
    """Those of its zone, or else of its building or its antenna. Empty on the ground."""
    own = [zone for zone in zones if zone.shape.intersects(finding.shape)]
    own = [zone for zone in own if zone.place.kind.name in finding.code] or own
    if own:
        return [height_m for zone in own for height_m in _heights_m(zone) or ()]
    if finding.building:
        near = (site.buildings[index] for index in site.buildings.tree.query(finding.shape).tolist())
        hosts = [host for host in near if host.name == finding.building]
        if finding.subject == finding.building:
            return [host.base_m + height_m for host in hosts for height_m in (host.low_m, host.high_m)]
        return [buildings.top_m(host, site.body_height_m) for host in hosts]
    if finding.shape.area:
        return []
    return [antenna.source.position_m[2] for antenna in site.antennas if antenna.name in finding.antennas]
