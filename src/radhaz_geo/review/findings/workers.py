"""Findings for the controlled places that are over the workers' limit, and whether the stated controls cover them."""

import math
from collections import defaultdict
from dataclasses import replace

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.feeds import OpenFeed
from radhaz_geo.review.exposure.kinds import LATTICE
from radhaz_geo.review.exposure.wording import at_place_briefly, at_the_feed, heights_in_words, place_in_words
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings.causes import Cause, feeds_in, neighbourhoods, shares_in_words
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.rf.limits import OCCUPATIONAL, OCCUPATIONAL_X10
from radhaz_geo.rf.radio import FEED_REGION
from radhaz_geo.rf.standards.standard import period_in_words
from radhaz_geo.site.model import Site

_TEN_TIMES = OCCUPATIONAL_X10.level / OCCUPATIONAL.level


def max_stay_s(site: Site, share_of_occupational: float) -> float:
    """The longest stay in any `stay_period`. Past ten times the limit, nobody enters.

    It is worked out for the shortest of the antennas' averaging times, and holds over the longest.
    """
    shortest_s = min(antenna.transmitter.radio.averaging_s for antenna in site.all_antennas)
    return float(math.floor(shortest_s / min(share_of_occupational, _TEN_TIMES)))


def stay_period(site: Site) -> str:
    radios = [radio for antenna in site.all_antennas for radio in antenna.transmitter.radio.across_band]
    return period_in_words(max(radio.averaging_s for radio in radios))


def stay_in_words(site: Site, stay_s: float) -> str:
    period = stay_period(site)
    return f"{phrases.duration(stay_s)} in any {'six minutes' if period == '6 minutes' else period}"


def worker_findings(site: Site, zones: list[Zone], feeds: list[OpenFeed]) -> list[Finding]:
    by_place = defaultdict(list)
    for feed in feeds:
        if feed.limit == OCCUPATIONAL:
            by_place[feed.place.kind, feed.place.building].append(feed)
    findings = [_at_feeds(site, own) for own in by_place.values()]
    for zone in neighbourhoods(zones, OCCUPATIONAL):
        has_feed = bool(feeds_in(zone, feeds))
        if zone.open_peak >= 1 or not has_feed:
            findings.append(_in_zone(site, zone, has_feed))
    return findings


def _at_feeds(site: Site, feeds: list[OpenFeed]) -> Finding:
    names, place = tuple(feed.antenna.name for feed in feeds), feeds[0].place
    level = at_the_feed(feeds) if len(names) == 1 else f"Up to {at_the_feed(feeds)} of {phrases.numbered(names, 4)}"
    finding = Finding(
        f"occupational-{place.kind.name}",
        "controls-needed",
        f"{phrases.sentence(FEED_REGION)} of "
        f"{phrases.brief(names[0], 3) if len(names) == 1 else f'{len(names)} dishes'}",
        f"{phrases.sentence(level)}, in reach from {place_in_words(place)}.",
        shapely.union_all([feed.plan for feed in feeds]),
        names,
        place.building and place.building.name,
        advice="Switch off before working there.",
    )
    return _judged(site, finding, ("lockout",))


def _in_zone(site: Site, zone: Zone, has_feed: bool) -> Finding:
    place, cause, share = zone.place, Cause.of(site, zone), max(zone.open_peak, 1)
    extent = phrases.area(zone.shape.area)
    if place.kind == LATTICE:
        extent = f"Climbers are over the limit from {heights_in_words(zone)}"
    finding = Finding(
        f"occupational-{place.kind.name}",
        "controls-needed",
        f"Workers' zone {at_place_briefly(place, 3)}",
        f"{extent}, {cause.where}, up to {phrases.excess(share, OCCUPATIONAL.label)}, {cause.words}. "
        f"{shares_in_words(cause.shares, zone)}".strip(),
        zone.shape,
        cause.names,
        place.building and place.building.name,
        cause.pointing,
        shares=cause.shares,
    )
    # The feed region's lockout is needed anyway, and would cover the zone around it.
    if (
        not site.standard.allows_a_stay
        or zone.open_peak >= _TEN_TIMES
        or (has_feed and "marked-boundary" not in site.controls)
    ):
        return _judged(site, finding, ("lockout",))
    if "marked-boundary" in site.controls or "lockout" not in site.controls:
        stay = f"With a marked boundary, the time limit is {stay_in_words(site, max_stay_s(site, zone.peak))}"
        finding = replace(finding, facts=f"{finding.facts} {stay}{', away from the feed' if has_feed else ''}.")
    return _judged(site, finding, ("marked-boundary", "lockout"))


def _judged(site: Site, finding: Finding, one_of: tuple[str, ...]) -> Finding:
    """Every workers' zone needs training and signs, and one of `one_of`."""
    own = next((control for control in one_of if control in site.controls), None)
    missing = [control for control in ("training", "signs") if control not in site.controls]
    if own and not missing:
        covering = ("training", "signs", own)
        advice = f"{finding.advice} Covered by {phrases.listing(covering)}.".strip()
        return replace(finding, severity="note", advice=advice, controls=covering)
    words = list(map(phrases.quoted, missing))
    if not own:
        words.append(" or ".join(map(phrases.quoted, one_of)))
        missing.append(one_of[0])
    advice = f"{finding.advice} Once in place, add {phrases.listing(words)} to controls.".strip()
    return replace(finding, advice=advice, controls=tuple(missing))
