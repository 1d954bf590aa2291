"""What a site and its neighbours in a batch expose together, beyond what the site exposes alone."""

from typing import NamedTuple

from radhaz_geo.review.exposure.feeds import open_feeds, with_open_peaks
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.exposure.zoning import Survey, find_zones
from radhaz_geo.review.findings import doubt_findings
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.findings.other_sources import beyond
from radhaz_geo.review.findings.public import public_findings
from radhaz_geo.review.findings.unchecked import cut_short
from radhaz_geo.review.findings.workers import worker_findings
from radhaz_geo.review.ranges.check import OpenRanges
from radhaz_geo.review.verdict import thresholds
from radhaz_geo.site.model import Site


class Shared(NamedTuple):
    """The zones and the findings that arise only once the neighbours are added."""

    zones: list[Zone]
    findings: list[Finding]


def summed(joint: Site, own_zones: list[Zone], open_alone: OpenRanges) -> Shared:
    """Return what the neighbours add. In the `joint` site they are third parties, so the 5% rule applies."""
    survey, places = Survey(joint), Places(joint)
    joint_zones = with_open_peaks(survey, find_zones(survey, places.reached(joint.field, 1.0)))
    zones = beyond(joint_zones, own_zones)
    findings = public_findings(joint, zones, []) + worker_findings(joint, zones, [])
    findings += _open_only_together(survey, places, joint_zones, findings, open_alone)
    return Shared(zones, findings + cut_short(survey))


def _open_only_together(
    survey: Survey, places: Places, zones: list[Zone], findings: list[Finding], open_alone: OpenRanges
) -> list[Finding]:
    """Return findings for the ranges that matter with the neighbours added, but not for the site alone."""
    joint, exposed = survey.site, thresholds.exposed_buildings(zones)
    together = thresholds.range_check(survey, places, zones, open_feeds(survey, places), findings).outcome(exposed)
    # The site's own buildings come first in the joint one, so their identities are the same.
    heights, doubts = (
        {height.building for height in open_alone.heights},
        {id(open_doubt.doubt) for open_doubt in open_alone.doubts},
    )
    of_doubts = [
        doubt_findings.range_finding(survey, open_doubt, False)
        for open_doubt in together.doubts
        if id(open_doubt.doubt) not in doubts
    ]
    return of_doubts + [
        doubt_findings.height_finding(joint, height, False)
        for height in together.heights
        if height.building not in heights
    ]
