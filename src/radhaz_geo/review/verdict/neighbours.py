"""What a site and its neighbours expose together, that it doesn't alone."""

from dataclasses import replace
from typing import NamedTuple

import shapely

from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.feeds import open_feeds, with_open_peaks
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.exposure.zoning import Survey, find_zones
from radhaz_geo.review.ranges.check import OpenRanges
from radhaz_geo.review.verdict import doubt_findings, scope, thresholds
from radhaz_geo.review.verdict.controls import worker_findings
from radhaz_geo.review.verdict.findings import Finding
from radhaz_geo.review.verdict.violations import public_findings
from radhaz_geo.site.model import Site

# Two outlines of one zone differ by no more than the promise allows.
_ALLOWANCE_M = 0.1


class Shared(NamedTuple):
    zones: list[Zone]
    findings: list[Finding]


def summed(site: Site, joint: Site, own_zones: list[Zone], own: OpenRanges) -> Shared:
    """A site answers where it gives over 5% of the limit. A neighbour's own breach is not its."""
    survey, places, zones = Survey(joint), Places(joint), []
    joint_zones = with_open_peaks(survey, find_zones(survey, places.reached(joint.field, 1.0)))
    for zone in joint_zones:
        alone = shapely.union_all([other.shape for other in own_zones if _kind(other) == _kind(zone)])
        spots = [
            spot._replace(shape=polygonal(spot.shape.difference(alone)))
            for spot in zone.spots
            if min(spot.antennas) < len(site.antennas)
            and not alone.buffer(_ALLOWANCE_M * max(1, shapely.Point(0, 0).distance(spot.shape) / 100)).covers(
                spot.shape
            )
        ]
        if spots:
            zones.append(replace(zone, shape=shapely.union_all([spot.shape for spot in spots]), spots=tuple(spots)))
    findings = public_findings(joint, zones, []) + worker_findings(joint, zones, [])
    findings += _open_only_together(site, survey, places, joint_zones, findings, own)
    return Shared(zones, findings + scope.cut_short(survey))


def _kind(zone: Zone) -> tuple[object, ...]:
    # A neighbour's fence makes ground controlled that the site's own file leaves public.
    return zone.limit, zone.place.kind, zone.place.identity


def _open_only_together(
    site: Site, survey: Survey, places: Places, zones: list[Zone], findings: list[Finding], own: OpenRanges
) -> list[Finding]:
    """Findings for the ranges that matter to the sum, but neither to the site alone nor to its neighbours alone."""
    joint, exposed = survey.site, thresholds.exposed_buildings(zones)

    def outcome(of: Survey) -> OpenRanges:
        feeds = open_feeds(of, places)
        return thresholds.range_check(of, Places(of.site), zones, feeds, findings).outcome(exposed)

    together = outcome(survey)
    if not (together.heights or together.doubts):
        return []
    theirs = outcome(Survey(replace(joint, antennas=joint.antennas[len(site.antennas) :])))
    # The site's own buildings come first in the joint one, so their indices are the same.
    heights = {each.building for each in (*own.heights, *theirs.heights)}
    doubts = {id(each.doubt) for each in (*own.doubts, *theirs.doubts)}
    return [
        *(
            doubt_findings.range_finding(survey, each, False)
            for each in together.doubts
            if id(each.doubt) not in doubts
        ),
        *(
            doubt_findings.height_finding(joint, each, False)
            for each in together.heights
            if each.building not in heights
        ),
    ]
