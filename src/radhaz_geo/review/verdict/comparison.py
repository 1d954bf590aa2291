"""Quick checks of whether the diffraction method, or an offset feed, could make a verdict worse."""

from dataclasses import replace

from radhaz_geo.review.exposure.feeds import open_feeds
from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.finding import Verdict
from radhaz_geo.review.ranges.check import RangeCheck
from radhaz_geo.review.ranges.spaces import against
from radhaz_geo.review.verdict.thresholds import covers_all_workers
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.zones import search
from radhaz_geo.zones.surfaces import Surface

_LARGEST_OFFSET_DISH_M = 3.0


def may_be_worse(site: Site, verdict: Verdict, places: Places) -> bool:
    """Return whether the diffraction method could give a worse verdict. It traces no zones."""
    if site.method != "oet65" or verdict == "exceeds":
        return False
    if not any(antenna.transmitter.radio.has_aperture for antenna in site.antennas):
        return False
    other = site.by_method("diffraction")
    if site.with_neighbours:
        return True
    limits = {"public": PUBLIC}
    if verdict == "compliant" and not covers_all_workers(site):
        limits["controlled"] = OCCUPATIONAL

    def watched(place: Place) -> Surface | None:
        return against(site, limits[place.access], place.surface) if place.access in limits else None

    surfaces = list(filter(None, map(watched, places.reached(other.field, 1.0))))
    if search.reaches(Survey(other).of(surfaces), 1.0)[0].any():
        return True
    return verdict != "unverified" and RangeCheck(Survey(other), places, other.field, watched).is_open()


def with_offset_feeds(site: Site, places: Places) -> tuple[Site, list[Antenna]] | None:
    """Return the site with an offset feed on each small dish of no stated type, and the feeds that come in reach.

    It is None if no more feeds come in reach.
    """
    antennas = [
        replace(antenna, transmitter=replace(antenna.transmitter, radio=antenna.transmitter.radio.with_offset_feed))
        if antenna.transmitter.is_plain_dish
        and not antenna.is_third_party
        and antenna.transmitter.radio.size_m < _LARGEST_OFFSET_DISH_M
        else antenna
        for antenna in site.antennas
    ]
    if tuple(antennas) == site.antennas:
        return None

    def reached(variant: Site) -> set[tuple[str, str, str, int | None]]:
        feeds = open_feeds(Survey(variant), places)
        return {(f.antenna.name, f.place.kind.name, f.place.access, f.place.identity) for f in feeds}

    other = replace(site, antennas=tuple(antennas), with_neighbours=None)
    names = {name for name, *_ in reached(other) - reached(site)}
    return (other, [antenna for antenna in antennas if antenna.name in names]) if names else None
