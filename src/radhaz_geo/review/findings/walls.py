"""Notes on the walls that a verdict relies on. Each has a condition, since doors and windows are in no data."""

import math
from collections.abc import Iterable, Iterator

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.feeds import with_open_feeds
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.site.model import Site

# How far someone can reach out of a window.
_ARMS_REACH_M = 1.0
_CODES = ("feed-near-wall", "walled-yard")


def feeds_near_walls(site: Site) -> Iterator[Finding]:
    """Yield a note for each of the station's feeds that only a wall or a roof keeps from the people indoors."""
    for antenna, radio in (pair for pair in with_open_feeds(site) if not pair[0].is_third_party):
        reach_m, tilt_rad = radio.feed_distance_m + _ARMS_REACH_M, math.radians(max(antenna.pointing.lowest[1], 0))
        # The feed region is a half ball in front of the dish, so its lowest point is on its flat side.
        lowest_m = antenna.source.position_m[2] - radio.feed_distance_m * math.cos(tilt_rad)
        near = sorted(site.buildings.tree.query(antenna.foot, "dwithin", reach_m).tolist())
        host, names = site.hosts[site.antennas.index(antenna)], []
        for building in (site.buildings[identity] for identity in near if identity not in site.rooms_of(antenna)):
            limit = PUBLIC if building.access == "public" else OCCUPATIONAL
            is_over = radio.with_feed_presumed.greatest_share(limit, lambda each: each.feed_region_mw_cm2) >= 1
            roof_m = building.roof_m if building.identity == host else building.base_m + building.high_m
            if building.has_walls and building.access != "none" and is_over and lowest_m < roof_m:
                names.append(building.name)
        if names:
            buildings = phrases.listing([phrases.quoted(name) for name in dict.fromkeys(names)], last="or")
            condition = (
                f"no window, door or hatch of {buildings} opens within {phrases.length(reach_m, math.ceil)} of the "
                f"center of antenna {phrases.quoted(antenna.name)}"
            )
            facts = f"Nobody inside can reach the feed, provided that {condition}."
            title = f"The feed of {phrases.brief(antenna.name)} is near a wall"
            yield Finding(_CODES[0], "note", title, facts, antenna.foot, (antenna.name,), names[0], condition=condition)


def walled_yards(site: Site) -> Iterator[Finding]:
    """Yield a note for each fence within reach of the beams that is closed by walls."""
    reach = shapely.Point(0, 0).buffer(site.field.reach_m(1.0))
    for fence in (fence for fence in site.fences if fence.walls and fence.enclosure.intersects(reach)):
        buildings = phrases.listing(list(map(phrases.quoted, fence.walls)), last="or")
        condition = (
            f"no door of {buildings} that the public can use opens into the yard of {phrases.quoted(fence.name)}"
        )
        facts = f"The fence ends on walls, which are taken to close it, provided that {condition}."
        title = f"Walls close the fence {phrases.brief(fence.name)}"
        yield Finding(_CODES[1], "note", title, facts, fence.enclosure, condition=condition)


def conditions(findings: Iterable[Finding]) -> list[str]:
    """Return the conditions of these notes, each as a sentence."""
    return [f"{phrases.sentence(finding.condition)}." for finding in findings if finding.code in _CODES]


def scope(findings: Iterable[Finding]) -> str:
    """Return them for the verdict's line."""
    clauses = [finding.condition for finding in findings if finding.code in _CODES]
    return f"It is assumed that {phrases.listing(clauses, 3)}." if clauses else ""
