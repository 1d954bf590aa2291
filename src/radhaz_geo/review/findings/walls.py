"""Notes on the walls that a verdict relies on. Each has a condition, since doors and windows are in no data."""

import math
from collections.abc import Iterator

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.feeds import with_open_feeds
from radhaz_geo.review.exposure.wording import structure_in_words
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.site.model import Site

# How far someone can reach out of a window.
_ARMS_REACH_M = 1.0


def feeds_near_walls(site: Site) -> Iterator[Finding]:
    """Yield a note for each of the station's feeds that only a wall or a roof keeps from the people indoors."""
    for antenna, radio in (pair for pair in with_open_feeds(site) if not pair[0].is_third_party):
        reach_m, tilt_rad = radio.feed_distance_m + _ARMS_REACH_M, math.radians(max(antenna.pointing.lowest[1], 0))
        # The feed region is a half ball in front of the dish, so its lowest point is on its flat side.
        lowest_m = antenna.source.position_m[2] - radio.feed_distance_m * math.cos(tilt_rad)
        near = sorted(site.buildings.tree.query(antenna.foot, "dwithin", reach_m).tolist())
        host = site.hosts[site.antennas.index(antenna)]
        names: dict[str, str] = {}
        for building in (site.buildings[identity] for identity in near if identity not in site.rooms_of(antenna)):
            limit = PUBLIC if building.access == "public" else OCCUPATIONAL
            is_over = (
                radio.with_feed_presumed.greatest_share(limit, lambda at_frequency: at_frequency.feed_region_mw_cm2)
                >= 1
            )
            roof_m = building.roof_m if building.identity == host else building.base_m + building.high_m
            if building.has_walls and building.access != "none" and is_over and lowest_m < roof_m:
                names.setdefault(building.name, structure_in_words(site, building))
        if names:
            buildings = phrases.listing(list(names.values()), last="or")
            condition = (
                f"no window, door or hatch of {buildings} opens within {phrases.length(reach_m, math.ceil)} of the "
                f"center of {phrases.antennas([antenna.name])}"
            )
            facts = f"Nobody indoors can reach the feed, provided that {condition}."
            title = f"The feed of {phrases.brief(antenna.name)} is near a wall"
            yield Finding(
                "feed-near-wall",
                "note",
                title,
                facts,
                antenna.foot,
                (antenna.name,),
                next(iter(names)),
                condition=condition,
            )


def walled_yards(site: Site) -> Iterator[Finding]:
    """Yield a note for each fence within reach of the beams that is closed by walls."""
    reach = shapely.Point(0, 0).buffer(site.field.reach_m(1.0))
    for fence in (fence for fence in site.fences if fence.walls and fence.enclosure.intersects(reach)):
        named = [phrases.quoted(name) for name in fence.walls if name not in site.made_up_names]
        unnamed = ["an adjoining building"] if len(named) < len(fence.walls) else []
        buildings = phrases.listing(named + unnamed, last="or")
        condition = (
            f"no door of {buildings} that the public can use opens into the area inside fence "
            f"{phrases.quoted(fence.name)}"
        )
        facts = f"The fence ends at walls. They complete the enclosure, provided that {condition}."
        title = f"Walls complete the fence {phrases.brief(fence.name)}"
        yield Finding("walled-yard", "note", title, facts, fence.enclosure, condition=condition)
