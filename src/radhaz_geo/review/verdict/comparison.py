"""Whether the diffraction method could judge a site more harshly than the bulletin's, told without tracing a zone."""

from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.verdict.findings import Verdict
from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.site.model import Site
from radhaz_geo.zones import search


def may_be_worse(site: Site, verdict: Verdict, places: Places) -> bool:
    if site.method != "oet65" or verdict == "exceeds":
        return False
    if not any(isinstance(antenna.transmitter.radio, Aperture) for antenna in site.antennas):
        return False
    other = site.by_method("diffraction")
    unsure = site.terrain_known or site.doubts or any(building.height_m is None for building in site.buildings)
    is_longer = any(
        b.transmitter.radio.limit_distance_m(PUBLIC) > 1.001 * a.transmitter.radio.limit_distance_m(PUBLIC)
        for a, b in zip(site.antennas, other.antennas, strict=True)
    )
    if site.with_neighbours or (unsure and is_longer and verdict != "unverified"):
        return True
    limits = {"public": PUBLIC} | (
        {"controlled": OCCUPATIONAL}
        if verdict == "compliant" and not {"training", "signs", "lockout"} <= set(site.controls)
        else {}
    )
    surfaces = [
        place.surface._replace(gain=place.surface.gain / limits[place.access].times_public)
        for place in places.reached(other.field, 1.0)
        if place.access in limits
    ]
    return bool(search.reaches(Survey(other).of(surfaces), 1.0)[0].any())
