"""What findings about zones share: which zones are one place, and which antennas cause it."""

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
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings.finding import SourceShare
from radhaz_geo.rf.limits import Limit
from radhaz_geo.site.model import Antenna, Site

_NEIGHBOURLY_M = 10.0


def neighbourhoods(zones: list[Zone], limit: Limit) -> list[Zone]:
    """The places where `limit` applies and is broken, worst first. Neighbouring parts of one building are one place."""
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
        own = [pieces[index] for index in sorted(piece[cluster == number].tolist())]
        heights_m = [height_m for zone, _ in own for height_m in zone.heights_m or ()]
        yield replace(
            max(own, key=lambda pair: pair[1].peak)[0],
            shape=shapely.union_all([spot.shape for _, spot in own]),
            spots=tuple(spot for _, spot in own),
            heights_m=(min(heights_m), max(heights_m)) if heights_m else None,
        )


def feeds_in(zone: Zone, feeds: list[OpenFeed]) -> list[OpenFeed]:
    place = zone.place
    return [
        feed
        for feed in feeds
        if feed.is_drawn
        and (feed.place.kind, feed.place.access) == (place.kind, place.access)
        and feed.plan.intersects(zone.shape)
    ]


class Cause(NamedTuple):
    """`antenna` is the station's strongest among `names`. `where` places the zone from it, and `words` name them all.

    `shares` is empty where the station is the only source.
    """

    antenna: Antenna
    names: tuple[str, ...]
    pointing: str
    where: str
    words: str
    shares: tuple[SourceShare, ...]

    @staticmethod
    def of(site: Site, zone: Zone) -> "Cause":
        shape, worst = zone.shape, zone.worst_spot
        surface = zone.place.surface
        shares = site.field_for(zone.limit).values_at(worst.peak_at_m, surface.room) * surface.gain
        order = sorted(zone.antennas, key=lambda index: (site.antennas[index].is_third_party, -shares[index]))
        antennas = [site.antennas[index] for index in order]
        antenna, names = antennas[0], tuple(antenna.name for antenna in antennas)
        foot = antenna.foot
        where = (
            f"{phrases.length(shape.distance(foot), math.floor)} to the "
            f"{phrases.compass(shape.centroid.x - foot.x, shape.centroid.y - foot.y)}"
        )
        if shape.distance(foot) < max(0.5, antenna.transmitter.radio.size_m / 2):
            far_m = float(np.hypot(*(shapely.get_coordinates(shape) - [foot.x, foot.y]).T).max())
            where = f"within {phrases.length(far_m, math.ceil)} of the antenna"
        words = f"from {phrases.numbered(names, 4)}"
        if len(names) > 1 and shares.max() < zone.limit.level <= site.field.counted(shares).sum():
            words += " together"
        x, y, z = np.subtract(worst.peak_at_m, antenna.source.position_m).tolist()
        pointing = antenna.pointing.describe_toward((x, y, z))
        if antenna.is_sweeping:
            words += f", worst {'' if len(names) == 1 else f'with {antenna.name} '}at {pointing}"
        by_source = source_shares(site, shares, zone.limit) if site.field.sharing else ()
        return Cause(antenna, names, pointing, where, words, by_source)


def source_shares(site: Site, values: Floats, limit: Limit) -> tuple[SourceShare, ...]:
    """Return each source's share of a limit, from the field's values at a point. The station's come first."""
    counted = (site.field.counted(values) / limit.level).tolist()
    shares = [
        SourceShare(antenna.name, not antenna.is_third_party, share)
        for antenna, share in zip(site.antennas, counted, strict=True)
    ]
    shares.sort(key=lambda each: (not each.is_own, -each.share))
    return (*shares, SourceShare(None, False, site.ambient / limit.level)) if site.ambient else tuple(shares)


def shares_in_words(shares: Sequence[SourceShare], zone: Zone) -> str:
    """Return a sentence that keeps the station's share apart from those of other sources, or nothing without any."""

    def percent(share: float) -> str:
        return "under 1%" if share < 0.01 else phrases.percent(share)

    if not shares:
        return ""
    others = [
        f"{'the ambient level' if each.antenna is None else phrases.quoted(each.antenna)} {percent(each.share)}"
        for each in shares
        if not each.is_own and (each.share >= 0.01 or each.antenna is None)
    ]
    own = percent(sum(each.share for each in shares if each.is_own))
    others = others or ["other sources under 1%"]
    point = "At the worst point, which is at a feed" if zone.open_peak < zone.peak else "At the worst point"
    return f"{point}, {phrases.listing([f'the station gives {own} of the limit', *others])}."
