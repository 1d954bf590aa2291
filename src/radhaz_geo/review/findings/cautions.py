"""What an engineer should see besides the zones: slips and thin margins."""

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
    """What holds for several identical antennas is said once."""
    alike = defaultdict(list)
    for antenna in site.own_antennas:
        if text := antenna.transmitter.disagreement:
            alike["gain-efficiency-mismatch", "The gain and the efficiency disagree", text.partition(": ")[2]].append(
                antenna
            )
        for text in antenna.transmitter.radio.margins():
            alike["close-to-limit", "Close to a limit", text].append(antenna)
        if text := antenna.transmitter.radio.struts():
            alike["struts", "Struts may add to the zone", text].append(antenna)
    for (code, title, text), antennas in alike.items():
        names = tuple(antenna.name for antenna in antennas)
        feet = shapely.MultiPoint([(antenna.east_m, antenna.north_m) for antenna in antennas])
        title += f": {phrases.brief(names[0], 3) if len(names) == 1 else f'{len(names)} antennas'}"
        yield Finding(code, "note", title, phrases.sentence(f"{phrases.antennas(names)}: {text}"), feet, names)


def public_margin(survey: Survey, places: list[Place]) -> Iterator[Finding]:
    """For a site where nothing exceeds: the public place that comes nearest, if it is within 3 dB."""
    public = [place for place in places if place.access == "public"]
    peaks = search.peak(survey.of([place.surface for place in public], limit_level=1.0), np.array([CLOSE_SHARE, 1.0]))
    if public and np.isfinite(peaks.value).any():
        index = int(peaks.value.argmax())
        share, building = min(float(peaks.value[index]), 1.0), public[index].building
        drawn = "" if Uncertainty.all_of(survey.site).is_empty else " at the best estimate of each height"
        message = (
            f"The margin {at_place(public[index])} is {phrases.decibels(share)}{drawn}: "
            f"it reaches {phrases.percent(min(share, 0.99))} of the public limit."
        )
        yield Finding(
            "close-to-limit",
            "note",
            "A public place is close to the limit",
            message,
            shapely.Point(peaks.point_m[index, :2]),
            (),
            building and building.name,
        )
