"""What a site and its neighbours expose together, that it doesn't alone."""

from dataclasses import replace
from typing import NamedTuple

import shapely

from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.feeds import with_open_peaks
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.exposure.zoning import Survey, find_zones
from radhaz_geo.review.verdict import unknowns
from radhaz_geo.review.verdict.controls import worker_findings
from radhaz_geo.review.verdict.findings import Finding
from radhaz_geo.review.verdict.violations import public_findings
from radhaz_geo.site.model import Site

# Two outlines of one zone differ by no more than the promise allows.
_ALLOWANCE_M = 0.1


class Shared(NamedTuple):
    zones: list[Zone]
    findings: list[Finding]


def summed(site: Site, joint: Site, own_zones: list[Zone]) -> Shared:
    """A site answers where it gives over 5% of the limit: 47 CFR 1.1307(b)(5). A neighbour's own breach is not its."""
    survey, places, zones = Survey(joint), Places(joint), []
    for zone in with_open_peaks(survey, find_zones(survey, places.reached(joint.field, 1.0))):
        alone = shapely.union_all([own.shape for own in own_zones if _kind(own) == _kind(zone)])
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
    findings = (
        public_findings(joint, zones, []) + worker_findings(joint, zones, []) + _unknown_heights(site, survey, places)
    )
    return Shared(zones, findings + [unknowns.CUT_SHORT] * survey.cut_short)


def _kind(zone: Zone) -> tuple[object, ...]:
    # A neighbour's fence makes ground controlled that the site's own file leaves public.
    return zone.limit, zone.place.kind, zone.place.building and zone.place.building.name


def _unknown_heights(site: Site, survey: Survey, places: Places) -> list[Finding]:
    """Buildings that only the sum passes over."""
    joint = survey.site
    exposed_from_m = unknowns.exposure_heights_m(survey, places)
    for antennas in (site.antennas, joint.antennas[len(site.antennas) :]) if exposed_from_m else ():
        # The site's own assessment has only its own buildings.
        apart = replace(
            joint, antennas=antennas, buildings=site.buildings if antennas is site.antennas else joint.buildings
        )
        for index in unknowns.exposure_heights_m(Survey(apart), Places(apart)):
            exposed_from_m.pop(index, None)
    return unknowns.height_findings(joint, exposed_from_m)
