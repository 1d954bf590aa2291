"""Notes on the places that exceed a limit because of other sources, where the station is not responsible."""

from dataclasses import replace

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.feeds import with_open_peaks
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.wording import (
    ambient_in_words,
    where_from_antenna,
)
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.exposure.zoning import Survey, find_zones
from radhaz_geo.review.findings.causes import extent_sentence, neighbourhoods, shares_in_words, source_shares
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.rf.limits import BOTH_LIMITS, SHARED_RESPONSIBILITY
from radhaz_geo.site.model import Site

CODE = "other-source"
# Two outlines of one zone differ by no more than the promise allows.
_ALLOWANCE_M = 0.1


def others_zones(site: Site, places: Places, own_zones: list[Zone]) -> list[Zone]:
    """Return the zones that third parties answer for, less those of the station. Each breaks the limit of its place."""
    if not site.third_parties:
        return []
    # Seen from their side, it is the station that is the third party.
    swapped = [
        replace(a, transmitter=replace(a.transmitter, is_third_party=not a.is_third_party)) for a in site.antennas
    ]
    survey = Survey(replace(site, antennas=tuple(swapped)))
    theirs = with_open_peaks(survey, find_zones(survey, places.reached(survey.site.field, 1.0)))
    return beyond([zone for zone in theirs if zone.breaks_own_limit], own_zones)


def beyond(zones: list[Zone], others: list[Zone]) -> list[Zone]:
    """Return the parts of zones that lie outside other zones of the same limit and place."""

    def kind(zone: Zone) -> tuple[object, ...]:
        # A neighbour's fence makes ground controlled that the site's own file leaves public.
        return zone.limit, zone.place.kind, zone.place.identity

    remaining = []
    for zone in zones:
        covered = shapely.union_all([other.shape for other in others if kind(other) == kind(zone)])
        spots = []
        for spot in zone.spots:
            allowance_m = _ALLOWANCE_M * max(1, shapely.Point(0, 0).distance(spot.shape) / 100)
            if not covered.buffer(allowance_m).covers(spot.shape):
                spots.append(spot._replace(shape=polygonal(spot.shape - covered)))
        if spots:
            remaining.append(replace(zone, shape=shapely.union_all([spot.shape for spot in spots]), spots=tuple(spots)))
    return remaining


def notes(site: Site, zones: list[Zone]) -> list[Finding]:
    """Return a note for each place in `others_zones`, and one for an ambient level that is itself at the limit."""
    findings = [_note(site, zone) for limit in BOTH_LIMITS for zone in neighbourhoods(zones, limit)]
    if site.ambient >= 1 - SHARED_RESPONSIBILITY:
        facts = (
            f"The ambient level is {ambient_in_words(site)}, so the total may exceed that limit anywhere. The station "
            "is responsible only where one of its antennas contributes more than 5% of the limit."
        )
        findings.append(Finding(CODE, "note", "The ambient level is at the public limit", facts, shapely.Point(0, 0)))
    return findings


def _note(site: Site, zone: Zone) -> Finding:
    surface = zone.place.surface
    values = site.field_for(zone.limit).values_at(zone.worst_spot.peak_at_m, surface.room) * surface.gain
    shares = source_shares(site, values, zone.limit)
    names = tuple(site.antennas[index].name for index in zone.antennas if site.antennas[index].is_third_party)
    facts = phrases.joined(
        extent_sentence(site, zone),
        f"The area is {where_from_antenna(site, zone.shape)}, and the source is third-party "
        f"{phrases.antennas(names, 4)}.",
        shares_in_words(shares, zone),
        "The station is not responsible for this excess, because it contributes no more than 5% of the limit there.",
    )
    title = f"Another source exceeds the {zone.limit.label}"
    advice = "Notify the operator of that source, and whoever controls access to the area."
    return Finding(
        CODE, "note", title, facts, zone.shape, names, zone.place.building_name, advice=advice, shares=shares
    )


def assumption(site: Site) -> str:
    """Return which other sources were counted, or that none was."""
    counted = [f"third-party {phrases.antennas([a.name for a in site.third_parties], 8)}"] if site.third_parties else []
    counted += [f"an ambient level of {ambient_in_words(site)}"] if site.ambient or site.ambient_source else []
    counted += ["the antennas of neighboring stations"] if site.with_neighbours else []
    if not counted:
        return "No other source of radio-frequency exposure was included."
    return (
        f"The levels include {phrases.listing(counted)}, and no other source. The station is responsible for an excess "
        "wherever one of its own antennas contributes more than 5% of the limit."
    )
