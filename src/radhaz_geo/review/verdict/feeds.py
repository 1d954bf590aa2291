"""Feeds of unknown size. The zones take them at 4P/A of the whole dish, and at the horn it is far more."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.review.exposure.wording import place_in_words
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.verdict.findings import Finding
from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.methods import oet65
from radhaz_geo.site.model import Antenna
from radhaz_geo.zones import search

_LIMIT_IN = {"public": PUBLIC, "controlled": OCCUPATIONAL}


def feed_findings(survey: Survey, places: Places) -> list[Finding]:
    reached = defaultdict(list)
    for antenna in survey.site.antennas:
        for place in _within_reach(survey, places, antenna):
            reached[place.access, place.kind, place.building].append((antenna, place))
    return [_finding(found[0][1], [antenna for antenna, _ in found]) for found in reached.values()]


def _within_reach(survey: Survey, places: Places, antenna: Antenna) -> list[Place]:
    """Where the presumed level would break a limit that the drawn level doesn't."""
    radio = antenna.transmitter.radio
    if not (isinstance(radio, Aperture) and radio.has_open_feed):
        return []
    if radio.feed_diameter_m is not None or radio.surface_mw_cm2 >= radio.presumed_feed_mw_cm2:
        return []
    horn = replace(radio, feed_diameter_m=2 * radio.wavelength_m)
    field = Field([antenna.source._replace(radio=horn)], lambda dish, at, _: oet65.feed(dish, at))
    open_ = [
        place
        for place in places.reached(field, 1.0)
        if place.access in _LIMIT_IN
        and radio.surface_mw_cm2 * place.surface.gain < radio.limit_mw_cm2(_LIMIT_IN[place.access])
    ]
    surfaces = [p.surface._replace(gain=p.surface.gain / _LIMIT_IN[p.access].times_public) for p in open_]
    return [open_[index] for index in np.flatnonzero(search.reaches(survey.of(surfaces, field), 1.0)[0])]


def _finding(place: Place, antennas: list[Antenna]) -> Finding:
    names, limit = tuple(antenna.name for antenna in antennas), _LIMIT_IN[place.access]
    level = max(r.presumed_feed_mw_cm2 for a in antennas if isinstance(r := a.transmitter.radio, Aperture))
    text = (
        f"the feed of {phrases.antennas(names, 4)} is within reach of "
        f"{place_in_words(place)}, and its size is not given. "
        f"It is presumed over the {limit.label}: a horn two wavelengths across would be at {phrases.figure(level, 3)} "
        "mW/cm². Give feed_diameter"
    )
    feet, building = (
        shapely.MultiPoint([(a.east_m, a.north_m) for a in antennas]),
        place.building and place.building.name,
    )
    if limit == PUBLIC:
        return Finding(
            "unknown-feed", "unverified", f"Unverified: {text}, or keep the public from it.", feet, names, building
        )
    message = f"Controls needed: {text}, and switch off before working there."
    return Finding(f"occupational-{place.kind}", "controls-needed", message, feet, names, building)
