"""Notes on radio values that disagree, and on margins that are small."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.places import Place
from radhaz_geo.review.exposure.wording import at_place
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.rf.limits import CLOSE_SHARE
from radhaz_geo.site.model import Site
from radhaz_geo.zones import search


def antenna_findings(site: Site) -> Iterator[Finding]:
    """Yield the notes on each antenna's radio values. A note that applies to several is given once."""
    alike = defaultdict(list)
    for antenna in site.own_antennas:
        if text := antenna.transmitter.disagreement:
            alike["gain-efficiency-mismatch", "The gain and efficiency of {} disagree", text].append(antenna)
        for text in antenna.transmitter.radio.margins():
            alike["close-to-limit", "The beam level of {} is near a limit", text].append(antenna)
        if text := antenna.transmitter.radio.struts():
            alike["struts", "The struts of {} may enlarge the zone", text].append(antenna)
    for (code, title, text), antennas in alike.items():
        names = tuple(antenna.name for antenna in antennas)
        feet = shapely.MultiPoint([(antenna.east_m, antenna.north_m) for antenna in antennas])
        title = title.format(phrases.brief(names[0], 2) if len(names) == 1 else f"{len(names)} antennas")
        yield Finding(code, "note", title, phrases.sentence(f"{phrases.antennas(names)}: {text}"), feet, names)


def public_margin(survey: Survey, places: list[Place]) -> Iterator[Finding]:
    """Yield a note on the public place that is closest to the limit, if that is within 3 dB of it."""
    public = [place for place in places if place.access == "public"]
    peaks = search.peak(survey.of([place.surface for place in public], limit_level=1.0), np.array([CLOSE_SHARE, 1.0]))
    if public and np.isfinite(peaks.value).any():
        index = int(peaks.value.argmax())
        share, building = min(float(peaks.value[index]), 1.0), public[index].building
        drawn = "" if Uncertainty.all_of(survey.site).is_empty else " This is at the best estimate of each height."
        point = shapely.Point(peaks.point_m[index, :2])
        message = (
            f"The level {at_place(survey.site, public[index], point)} is {phrases.percent(min(share, 0.99))} of the "
            f"public limit, which leaves a margin of {phrases.decibels(share)}.{drawn}"
        )
        yield Finding(
            "close-to-limit",
            "note",
            "A public place is close to the limit",
            message,
            point,
            (),
            building and building.name,
        )
