"""Findings for the public places that are over the limit."""

import math
from collections import defaultdict

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import TOUCHING_M, farthest_from
from radhaz_geo.review.exposure.feeds import OpenFeed
from radhaz_geo.review.exposure.wording import (
    at_place_briefly,
    made_up_name_note,
    stated_heights_m,
)
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings.causes import (
    SWITCH_OFF,
    Cause,
    extent_sentence,
    feed_sentence,
    feeds_in,
    neighbourhoods,
    shares_in_words,
)
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.model import Fence, Site

_STOREY_RANGE_M = (3.0, 4.0)
_HEIGHT_ORIGINS = {
    "default": "The height of the {noun} is assumed.",
    "storeys": "The height of the {noun} is estimated from its number of stories.",
}


def public_findings(site: Site, zones: list[Zone], feeds: list[OpenFeed]) -> list[Finding]:
    """Return a finding for each public place above the limit, and for each feed of unknown size in public reach."""
    exceeding = [_finding(site, zone, feeds_in(zone, feeds)) for zone in neighbourhoods(zones, PUBLIC)]
    unknown = defaultdict(list)
    for feed in feeds:
        if feed.limit == PUBLIC and not feed.is_drawn:
            unknown[feed.place.kind, feed.place.building].append(feed)
    return exceeding + [_unknown_feed(site, same_place) for same_place in unknown.values()]


def _unknown_feed(site: Site, feeds: list[OpenFeed]) -> Finding:
    names, place = tuple(feed.antenna.name for feed in feeds), feeds[0].place
    advice = "Give feed_diameter, or keep the public away from the feed."
    shape = shapely.union_all([feed.plan for feed in feeds])
    return unverified(
        "unknown-feed", ", ".join(names), feed_sentence(site, feeds), advice, shape, names, place.building_name
    )


def _finding(site: Site, zone: Zone, feeds: list[OpenFeed]) -> Finding:
    place, cause, building = zone.place, Cause.of(site, zone), zone.place.building
    fences = [fence for fence in site.fences if fence.mounted_on is None]
    crossed = [fence for fence in fences if not building and fence.enclosure.dwithin(zone.shape, TOUCHING_M)]
    title, position, remedy = (
        f"Limit exceeded {at_place_briefly(site, place, 4)}",
        cause.position_sentence(zone),
        place.kind.remedy,
    )
    if crossed:
        side, beyond = _beyond_the_fence(zone, crossed[0], fences)
        title, remedy = f"Limit exceeded outside the {side} fence", "Extend the fence."
        position = (
            f"{beyond} The source is {phrases.antennas([cause.antenna.name])}." if len(cause.names) == 1 else beyond
        )
    elif building is None:
        title += f" to the {direction}" if (direction := cause.direction_of(zone)) else " at the antenna"
    elif place.kind.is_indoors and building.identity == cause.antenna.host:
        remedy = (
            "Raise the antenna."
            if building.attenuation_db
            else "Raise the antenna, or give the attenuation of the roof if you know it."
        )
    facts = phrases.joined(
        extent_sentence(site, zone),
        _floors_sentence(zone),
        position,
        cause.level_sentence(zone) if zone.open_peak >= 1 or not feeds else "",
        feed_sentence(site, feeds) if feeds else "",
        _HEIGHT_ORIGINS.get(building.height_from, "").format(noun=building.noun) if building else "",
        shares_in_words(cause.shares, zone),
    )
    advice = phrases.joined(made_up_name_note(site, building), remedy, SWITCH_OFF if feeds else "")
    return Finding(
        f"public-{place.kind.name}",
        "exceeds",
        title,
        facts,
        zone.shape,
        cause.names,
        place.building_name,
        cause.pointing,
        advice=advice,
        shares=cause.shares,
        gist=cause.gist(zone),
    )


def _beyond_the_fence(zone: Zone, fence: Fence, fences: list[Fence]) -> tuple[str, str]:
    """Return the side of a fence that a zone crosses farthest, and a sentence that says how far."""
    fenced, sides = shapely.union_all([other.enclosure for other in fences]), []
    farthest = sorted((farthest_from(spot.shape, fenced) for spot in zone.spots), key=lambda pair: -pair[0])
    for _, point in farthest:
        (x0, y0), (x1, y1) = shapely.shortest_line(fence.enclosure, point).coords
        sides.append(phrases.compass(x1 - x0, y1 - y0))
    first, *others = dict.fromkeys(sides)
    also = f", and also crosses it on the {phrases.listing(others)}" if others else ""
    depth = phrases.length(farthest[0][0], math.ceil)
    return first, f"The area extends {depth} beyond the {first} side of fence {phrases.quoted(fence.name)}{also}."


def _floors_sentence(zone: Zone) -> str:
    """Return a sentence that names the floors which a zone indoors takes in."""
    building = zone.place.building
    if not (building and building.height_m and zone.place.kind.is_indoors):
        return ""
    low_m, high_m = stated_heights_m(zone)
    first, last = int(low_m / _STOREY_RANGE_M[1]) + 1, max(math.ceil(high_m / _STOREY_RANGE_M[0]), 1)
    if last == 1:
        return "That is on the ground floor."
    if first > 1 and low_m > building.height_m - _STOREY_RANGE_M[0]:
        return "That is on the top floor."
    return f"That is about floor {first}." if first >= last else f"That is about floors {first} to {last}."
