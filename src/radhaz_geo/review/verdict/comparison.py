"""Whether the diffraction method could judge a site more harshly than the bulletin's, told without tracing a zone."""

from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.check import RangeCheck
from radhaz_geo.review.ranges.spaces import against
from radhaz_geo.review.verdict.findings import Verdict
from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.site.model import Site
from radhaz_geo.zones import search
from radhaz_geo.zones.surfaces import Surface


def may_be_worse(site: Site, verdict: Verdict, places: Places) -> bool:
    if site.method != "oet65" or verdict == "exceeds":
        return False
    if not any(isinstance(antenna.transmitter.radio, Aperture) for antenna in site.antennas):
        return False
    other = site.by_method("diffraction")
    if site.with_neighbours:
        return True
    limits = {"public": PUBLIC} | (
        {"controlled": OCCUPATIONAL}
        if verdict == "compliant" and not {"training", "signs", "lockout"} <= set(site.controls)
        else {}
    )

    def watched(place: Place) -> Surface | None:
        return against(limits[place.access], place.surface) if place.access in limits else None

    surfaces = list(filter(None, map(watched, places.reached(other.field, 1.0))))
    if search.reaches(Survey(other).of(surfaces), 1.0)[0].any():
        return True
    return verdict != "unverified" and RangeCheck(Survey(other), places, other.field, watched).is_open()
