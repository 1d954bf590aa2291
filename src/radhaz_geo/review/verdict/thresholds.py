"""Decides which places the check of the ranges must watch, and against which limit."""

from collections.abc import Sequence

import shapely

from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.feeds import OpenFeed, presumed_field
from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.ranges.check import RangeCheck
from radhaz_geo.review.ranges.spaces import against
from radhaz_geo.rf.limits import OCCUPATIONAL, OCCUPATIONAL_X10, PUBLIC
from radhaz_geo.site.model import Site
from radhaz_geo.zones.surfaces import Surface

_FENCE_MARGIN_M = 0.5


def covers_all_workers(site: Site) -> bool:
    """Return whether the stated controls cover a workers' zone of any size and level."""
    return {"training", "signs", "lockout"} <= set(site.controls)


def range_check(
    survey: Survey, places: Places, zones: Sequence[Zone], feeds: Sequence[OpenFeed], findings: Sequence[Finding]
) -> RangeCheck:
    """Return the check of the ranges for a site that has these zones, feeds and findings at its best heights."""
    site = survey.site
    broken = {_key(zone.place) for zone in zones if zone.breaks_own_limit}
    workers_count = not covers_all_workers(site) and not any(
        finding.severity in ("exceeds", "controls-needed") for finding in findings
    )

    # On a site that exceeds, what is worth knowing is whether a fence around the zones would be enough.
    exposed = [zone for zone in zones if zone.breaks_own_limit and zone.limit == PUBLIC and zone.place.is_ground]
    fenced = shapely.union_all([s.shape.convex_hull.buffer(_FENCE_MARGIN_M) for zone in exposed for s in zone.spots])

    def watched(place: Place) -> Surface | None:
        surface = place.surface
        if place.access == "controlled" and workers_count:
            # A marked boundary covers a workers' zone, but only up to ten times their limit.
            return against(site, OCCUPATIONAL_X10 if _key(place) in broken else OCCUPATIONAL, surface)
        if place.access != "public":
            return None
        if _key(place) not in broken:
            return surface
        return None if place.building else surface._replace(region=polygonal(surface.region - fenced))

    return RangeCheck(survey, places, presumed_field(site, feeds), watched)


def _key(place: Place) -> tuple[str, str, int | None]:
    return place.kind.name, place.access, place.identity


def exposed_buildings(zones: Sequence[Zone]) -> set[int]:
    """Return the identities of the buildings in which the public is over its limit."""
    return {zone.place.building.identity for zone in zones if zone.place.building and zone.place.access == "public"}
