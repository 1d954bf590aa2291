"""What the findings about zones have in common: grouping the zones, naming their antennas, and their sentences."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.review.exposure.feeds import OpenFeed
from radhaz_geo.review.exposure.kinds import LATTICE
from radhaz_geo.review.exposure.wording import at_the_feed, heights_in_words, place_in_words, place_without_position
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings.finding import SourceShare
from radhaz_geo.rf.limits import Limit
from radhaz_geo.rf.radio import FEED_REGION
from radhaz_geo.site.model import Antenna, Site

SWITCH_OFF = "Switch off the transmitter before anyone works at the feed."
_NEIGHBOURLY_M = 10.0


def neighbourhoods(zones: list[Zone], limit: Limit) -> list[Zone]:
    """Return the zones that exceed a limit where it applies, worst first. Nearby parts of a place are merged."""
    alike = defaultdict(list)
    for zone in zones:
        if zone.limit == limit and zone.breaks_own_limit:
            alike[zone.place.kind, zone.place.building and zone.place.building.name].append(zone)
    return sorted(
        (place for same in alike.values() for place in _regrouped(same)), key=lambda zone: -round(zone.peak, 2)
    )


def _regrouped(zones: list[Zone]) -> Iterator[Zone]:
    pieces = [(zone, spot) for zone in zones for spot in zone.spots]
    if len(pieces) == 1:
        yield zones[0]
        return
    shapes = as_array([spot.shape for _, spot in pieces])
    gap_m = _NEIGHBOURLY_M if zones[0].place.building is None else 10 * _NEIGHBOURLY_M
    clusters = shapely.get_parts(shapely.union_all(shapely.buffer(shapely.envelope(shapes), gap_m / 2)))
    cluster, piece = shapely.STRtree(shapes).query(clusters, "intersects")
    for number in range(len(clusters)):
        members = [pieces[index] for index in sorted(piece[cluster == number].tolist())]
        heights_m = [height_m for zone, _ in members for height_m in zone.heights_m or ()]
        yield replace(
            max(members, key=lambda pair: pair[1].peak)[0],
            shape=shapely.union_all([spot.shape for _, spot in members]),
            spots=tuple(spot for _, spot in members),
            heights_m=(min(heights_m), max(heights_m)) if heights_m else None,
        )


def feeds_in(zone: Zone, feeds: list[OpenFeed]) -> list[OpenFeed]:
    """Return the feed regions that are drawn as part of a zone."""
    place = zone.place
    return [
        feed
        for feed in feeds
        if feed.is_drawn
        and (feed.place.kind, feed.place.access) == (place.kind, place.access)
        and feed.plan.intersects(zone.shape)
    ]


class Cause(NamedTuple):
    """The antennas that cause a zone. `antenna` is the station's strongest among `names`.

    `pointing` is its worst pointing. `shares` is empty where the station is the only source. `is_joint` says that no
    antenna exceeds the limit alone.
    """

    antenna: Antenna
    names: tuple[str, ...]
    pointing: str
    shares: tuple[SourceShare, ...]
    is_joint: bool

    @staticmethod
    def of(site: Site, zone: Zone) -> "Cause":
        """Return the cause of a zone, as it is at the zone's worst point."""
        worst, surface = zone.worst_spot, zone.place.surface
        shares = site.field_for(zone.limit).values_at(worst.peak_at_m, surface.room) * surface.gain
        order = sorted(zone.antennas, key=lambda index: (site.antennas[index].is_third_party, -shares[index]))
        antenna, names = site.antennas[order[0]], tuple(site.antennas[index].name for index in order)
        is_joint = len(names) > 1 and bool(shares.max() < zone.limit.level <= site.field.counted(shares).sum())
        x, y, z = np.subtract(worst.peak_at_m, antenna.source.position_m).tolist()
        by_source = source_shares(site, shares, zone.limit) if site.field.sharing else ()
        return Cause(antenna, names, antenna.pointing.describe_toward((x, y, z)), by_source, is_joint)

    def direction_of(self, zone: Zone) -> str | None:
        """Return the compass direction of a zone's nearest point, or None if the zone is right at the antenna."""
        (x0, y0), (x1, y1) = shapely.shortest_line(self.antenna.foot, zone.shape).coords
        is_at_the_antenna = math.hypot(x1 - x0, y1 - y0) < max(0.5, self.antenna.transmitter.radio.size_m / 2)
        return None if is_at_the_antenna else phrases.compass(x1 - x0, y1 - y0)

    def position_sentence(self, zone: Zone) -> str:
        """Return the sentence that places a zone. Its distance and its direction are those of one point."""
        foot, antenna = self.antenna.foot, phrases.antennas([self.antenna.name])
        if direction := self.direction_of(zone):
            return f"The area begins {phrases.length(zone.shape.distance(foot), math.floor)} {direction} of {antenna}."
        far_m = float(np.hypot(*(shapely.get_coordinates(zone.shape) - [foot.x, foot.y]).T).max())
        return f"The area lies within {phrases.length(far_m, math.ceil)} of {antenna}."

    def gist(self, zone: Zone) -> str:
        """Return a zone's level and its source in one short sentence."""
        names = phrases.numbered(self.names, 3, phrases.quoted)
        if zone.open_peak < 1:
            return f"A person can reach the feed of {names}."
        return f"Up to {phrases.excess(zone.open_peak, zone.limit.label)}, from {names}."

    def level_sentence(self, zone: Zone) -> str:
        """Return the sentence that gives a zone's highest level outside any feed region, and what causes it."""
        text = f"The maximum level is {phrases.excess(max(zone.open_peak, 1))}"
        if len(self.names) > 1:
            text += f", from {phrases.antennas(self.names, 4)}{' together' if self.is_joint else ''}"
        if self.antenna.is_sweeping:
            which = "the antenna" if len(self.names) == 1 else phrases.antennas([self.antenna.name])
            text += f", when {which} points at {self.pointing}"
        return f"{text}."


def extent_sentence(site: Site, zone: Zone) -> str:
    """Return the sentence that says which limit a zone exceeds, in which place, and over what area or heights."""
    place, opening = zone.place, f"The {zone.limit.label} is exceeded"
    where = place_without_position(site, place)
    if place.kind == LATTICE:
        return f"{opening} for anyone who climbs {where}, {heights_in_words(zone)}."
    heights = ""
    if place.building and place.kind.is_indoors:
        heights = (
            ", on the ground floor and possibly higher"
            if place.building.height_m is None
            else f", {heights_in_words(zone)}"
        )
    return f"{opening} over {phrases.area(zone.shape.area)} of {where}{heights}."


def feed_sentence(site: Site, feeds: Sequence[OpenFeed]) -> str:
    """Return the sentence that says from where some feeds can be reached, and how high the level is there."""
    names = phrases.antennas([feed.antenna.name for feed in feeds], 4)
    return (
        f"From {place_in_words(site, feeds[0].place, feeds[0].plan)}, a person can reach the region {FEED_REGION} of "
        f"{names}. The power density there is {at_the_feed(feeds)}."
    )


def source_shares(site: Site, values: Floats, limit: Limit) -> tuple[SourceShare, ...]:
    """Return each source's share of a limit, from the field's values at a point. The station's come first."""
    counted = (site.field.counted(values) / limit.level).tolist()
    shares = [
        SourceShare(antenna.name, not antenna.is_third_party, share)
        for antenna, share in zip(site.antennas, counted, strict=True)
    ]
    shares.sort(key=lambda part: (not part.is_own, -part.share))
    return (*shares, SourceShare(None, False, site.ambient / limit.level)) if site.ambient else tuple(shares)


def shares_in_words(shares: Sequence[SourceShare], zone: Zone) -> str:
    """Return a sentence that keeps the station's share apart from those of other sources, or nothing without any."""

    def percent(share: float) -> str:
        return "less than 1%" if share < 0.01 else f"{phrases.figure(round(100 * share), 3)}%"

    def source(antenna: str | None) -> str:
        return "the ambient level" if antenna is None else phrases.quoted(antenna)

    if not shares:
        return ""
    others = [
        f"{source(part.antenna)} contributes {percent(part.share)}"
        for part in shares
        if not part.is_own and (part.share >= 0.01 or part.antenna is None)
    ]
    station = f"the station contributes {percent(sum(part.share for part in shares if part.is_own))} of the limit"
    point = "At the worst point, which is at a feed" if zone.open_peak < zone.peak else "At the worst point"
    return f"{point}, {phrases.listing([station, *(others or ['other sources contribute less than 1%'])])}."
