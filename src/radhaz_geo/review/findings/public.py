"""Findings for the public places that are over the limit."""

import math
from collections import defaultdict

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import TOUCHING_M, farthest_from
from radhaz_geo.review.exposure.feeds import OpenFeed
from radhaz_geo.review.exposure.kinds import LATTICE
from radhaz_geo.review.exposure.wording import (
    at_place_briefly,
    at_the_feed,
    heights_in_words,
    place_in_words,
    stated_heights_m,
)
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings.causes import Cause, feeds_in, neighbourhoods, shares_in_words
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.radio import FEED_REGION
from radhaz_geo.site.model import Fence, Site

_STOREY_RANGE_M = (3.0, 4.0)


def public_findings(site: Site, zones: list[Zone], feeds: list[OpenFeed]) -> list[Finding]:
    exceeding = [_finding(site, zone, feeds_in(zone, feeds)) for zone in neighbourhoods(zones, PUBLIC)]
    unknown = defaultdict(list)
    for feed in feeds:
        if feed.limit == PUBLIC and not feed.is_drawn:
            unknown[feed.place.kind, feed.place.building].append(feed)
    return exceeding + list(map(_unknown_feed, unknown.values()))


def _unknown_feed(feeds: list[OpenFeed]) -> Finding:
    names, place = tuple(feed.antenna.name for feed in feeds), feeds[0].place
    detail = (
        f"From {place_in_words(place)}, a person can get {FEED_REGION} of {phrases.numbered(names, 4)}: "
        f"{at_the_feed(feeds)}."
    )
    advice = "Give feed_diameter, or keep the public from it."
    shape, building = shapely.union_all([feed.plan for feed in feeds]), place.building and place.building.name
    return unverified("unknown-feed", ", ".join(names), detail, advice, shape, names, building)


def _finding(site: Site, zone: Zone, feeds: list[OpenFeed]) -> Finding:
    place, cause = zone.place, Cause.of(site, zone)
    building, area = place.building, phrases.area(zone.shape.area)
    fences = [fence for fence in site.fences if fence.mounted_on is None]
    crossed = [fence for fence in fences if not building and fence.enclosure.dwithin(zone.shape, TOUCHING_M)]
    remedy = place.kind.remedy
    if crossed:
        title, extent = _past_fence(zone, crossed[0], fences)
        remedy = "Extend the fence."
    elif building is None:
        title, extent = f"Public ground {cause.where}", area
    elif place.is_raised:
        title, extent = phrases.sentence(at_place_briefly(place, 4)), f"{area}, {cause.where}"
    elif place.kind == LATTICE:
        title, extent = (
            phrases.sentence(at_place_briefly(place, 4)),
            f"Climbers are over the limit from {heights_in_words(zone)}, {cause.where}",
        )
    else:
        title = f"{phrases.sentence(at_place_briefly(place, 4))}, {_floors(zone)}"
        extent = f"{area}, {_heights(zone)}, {cause.where}"
        if building.identity == cause.antenna.host:
            other = "" if building.attenuation_db else ", or give the roof's attenuation if you know it"
            remedy = f"Raise the antenna{other}."
    level = f"up to {phrases.excess(max(zone.open_peak, 1), PUBLIC.label)}, {cause.words}."
    if feeds and zone.open_peak < 1:
        level = (
            f"from which a person can get {FEED_REGION} of "
            f"{phrases.numbered([f.antenna.name for f in feeds], 4)}: {at_the_feed(feeds)}."
        )
    elif feeds:
        level += f" From there a person can also get {FEED_REGION}: {at_the_feed(feeds)}."
    if feeds:
        remedy = f"Switch off before working there. {remedy}"
    if building and building.height_from in ("default", "storeys"):
        source = "assumed" if building.height_from == "default" else "from its stories"
        level += f" The {building.noun}'s height is {source}."
    name = building.name if building else None
    return Finding(
        f"public-{place.kind.name}",
        "exceeds",
        title,
        f"{extent}, {level} {shares_in_words(cause.shares, zone)}".strip(),
        zone.shape,
        cause.names,
        name,
        cause.pointing,
        advice=remedy,
        shares=cause.shares,
    )


def _past_fence(zone: Zone, fence: Fence, fences: list[Fence]) -> tuple[str, str]:
    """A title, and the extent."""
    fenced, sides = shapely.union_all([other.enclosure for other in fences]), []
    farthest = sorted((farthest_from(spot.shape, fenced) for spot in zone.spots), key=lambda found: -found[0])
    for _, point in farthest:
        (x0, y0), (x1, y1) = shapely.shortest_line(fence.enclosure, point).coords
        sides.append(phrases.compass(x1 - x0, y1 - y0))
    first, *others = dict.fromkeys(sides)
    which = f" outside {phrases.quoted(fence.name)}" if len(fences) > 1 else ""
    also = f", also on the {phrases.listing(others)}" if others else ""
    return (
        f"Past the {first} fence by {phrases.length(farthest[0][0], math.ceil)}",
        f"{phrases.area(zone.shape.area)} of public ground{which}{also}",
    )


def _heights(zone: Zone) -> str:
    if zone.place.building and zone.place.building.height_m is None:
        return "and perhaps more above it"
    return heights_in_words(zone)


def _floors(zone: Zone) -> str:
    (low_m, high_m), height_m = stated_heights_m(zone), zone.place.building and zone.place.building.height_m
    first, last = int(low_m / _STOREY_RANGE_M[1]) + 1, max(math.ceil(high_m / _STOREY_RANGE_M[0]), 1)
    if not height_m or last == 1:
        return "on the ground floor"
    if first > 1 and low_m > height_m - _STOREY_RANGE_M[0]:
        return "on the top floor"
    return f"about floor {first}" if first >= last else f"about floors {first} to {last}"
