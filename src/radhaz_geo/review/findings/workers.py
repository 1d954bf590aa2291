"""Findings for the controlled places that exceed the occupational limit, with the controls that each requires."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.feeds import OpenFeed
from radhaz_geo.review.exposure.wording import at_place_briefly, at_the_feed, made_up_name_note
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings.causes import (
    Cause,
    extent_sentence,
    feed_sentence,
    feeds_in,
    neighbourhoods,
    shares_in_words,
)
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.rf.limits import CONTROL_NOUNS, OCCUPATIONAL, OCCUPATIONAL_X10
from radhaz_geo.rf.standards.standard import period_in_words
from radhaz_geo.site.model import Site

_TEN_TIMES = OCCUPATIONAL_X10.level / OCCUPATIONAL.level


def max_stay_s(site: Site, share_of_occupational: float) -> float:
    """Return the longest stay at a level in any `stay_period`. Nobody may enter above ten times the limit.

    It is worked out for the shortest of the antennas' averaging times, and holds over the longest.
    """
    shortest_s = min(antenna.transmitter.radio.averaging_s for antenna in site.all_antennas)
    return float(math.floor(shortest_s / min(share_of_occupational, _TEN_TIMES)))


def stay_period(site: Site) -> str:
    """Return, in words, the longest averaging time of the site's antennas."""
    radios = [radio for antenna in site.all_antennas for radio in antenna.transmitter.radio.across_band]
    return period_in_words(max(radio.averaging_s for radio in radios))


def worker_findings(site: Site, zones: list[Zone], feeds: list[OpenFeed]) -> list[Finding]:
    """Return a finding for each controlled place above the occupational limit, and for the feeds in reach."""
    by_place = defaultdict(list)
    for feed in feeds:
        if feed.limit == OCCUPATIONAL:
            by_place[feed.place.kind, feed.place.building].append(feed)
    findings = [_at_feeds(site, of_place) for of_place in by_place.values()]
    for zone in neighbourhoods(zones, OCCUPATIONAL):
        has_feed = bool(feeds_in(zone, feeds))
        if zone.open_peak >= 1 or not has_feed:
            findings.append(_in_zone(site, zone, has_feed))
    return findings


def _at_feeds(site: Site, feeds: list[OpenFeed]) -> Finding:
    names, place = tuple(feed.antenna.name for feed in feeds), feeds[0].place
    which = phrases.brief(names[0], 3) if len(names) == 1 else f"{len(names)} antennas"
    finding = Finding(
        f"occupational-{place.kind.name}",
        "controls-needed",
        f"Occupational limit exceeded at the feed{'s' if len(names) > 1 else ''} of {which}",
        feed_sentence(site, feeds),
        shapely.union_all([feed.plan for feed in feeds]),
        names,
        place.building_name,
        gist=f"The level at the feed is {at_the_feed(feeds)}.",
    )
    return _with_controls(site, finding, ("lockout",))


def _in_zone(site: Site, zone: Zone, has_feed: bool) -> Finding:
    place, cause = zone.place, Cause.of(site, zone)
    facts = phrases.joined(
        extent_sentence(site, zone),
        cause.position_sentence(zone),
        cause.level_sentence(zone),
        shares_in_words(cause.shares, zone),
    )
    finding = Finding(
        f"occupational-{place.kind.name}",
        "controls-needed",
        f"Occupational limit exceeded {at_place_briefly(site, place, 3)}",
        facts,
        zone.shape,
        cause.names,
        place.building_name,
        cause.pointing,
        advice=made_up_name_note(site, place.building),
        shares=cause.shares,
        gist=cause.gist(zone),
    )
    # The feed region's lockout is needed anyway, and would cover the zone around it.
    if (
        not site.standard.allows_a_stay
        or zone.open_peak >= _TEN_TIMES
        or (has_feed and "marked-boundary" not in site.controls)
    ):
        return _with_controls(site, finding, ("lockout",))
    if "marked-boundary" in site.controls or "lockout" not in site.controls:
        stay = f"{phrases.duration(max_stay_s(site, zone.peak))} in any {stay_period(site)}"
        away = ", away from the feed" if has_feed else ""
        finding = replace(finding, facts=f"{facts} With a marked boundary, a worker may stay for {stay}{away}.")
    return _with_controls(site, finding, ("marked-boundary", "lockout"))


def _with_controls(site: Site, finding: Finding, one_of: tuple[str, ...]) -> Finding:
    """Return the finding with the controls that cover it or that it lacks: training, signs and one of `one_of`."""
    stated = next((control for control in one_of if control in site.controls), None)
    missing = [control for control in ("training", "signs") if control not in site.controls]
    if stated and not missing:
        covering = ("training", "signs", stated)
        facts = f"{finding.facts} The stated controls cover this area: {controls_in_words(covering)}."
        return replace(finding, severity="note", facts=facts, controls=covering)
    nouns, keys = [CONTROL_NOUNS[control] for control in missing], list(map(phrases.quoted, missing))
    if not stated:
        either = "either " if len(one_of) > 1 else ""
        nouns.append(either + " or ".join(CONTROL_NOUNS[control] for control in one_of))
        keys.append(either + " or ".join(map(phrases.quoted, one_of)))
        missing.append(one_of[0])
    facts = f"{finding.facts} This area requires {phrases.listing(nouns)}."
    advice = phrases.joined(finding.advice, f"Once that is in place, add {phrases.listing(keys)} to controls.")
    return replace(finding, facts=facts, advice=advice, controls=tuple(missing))


def missing_controls_in_words(findings: Sequence[Finding]) -> str:
    """Return the controls that the findings require and the site file does not state, or nothing if there are none."""
    lacking = [finding for finding in findings if finding.severity == "controls-needed"]
    return controls_in_words({control for finding in lacking for control in finding.controls}) if lacking else ""


def controls_in_words(controls: Collection[str]) -> str:
    """Return some of the `controls` of a site file as a list in a sentence."""
    return phrases.listing([noun for control, noun in CONTROL_NOUNS.items() if control in controls])
