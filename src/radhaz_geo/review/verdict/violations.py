"""Findings in words, for the zones that break a limit."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import TOUCHING_M, farthest_from
from radhaz_geo.review.exposure.wording import limit_in_words, place_in_words
from radhaz_geo.review.exposure.zones import Spot, Zone
from radhaz_geo.review.verdict.findings import Finding
from radhaz_geo.rf.geostationary import Vector
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.model import Fence, Site

_NEIGHBOURLY_M = 10.0
_STOREY_RANGE_M = (3.0, 4.0)


def exposure_findings(site: Site, zones: list[Zone]) -> list[Finding]:
    """One for each place: the public limit where the public can be, the occupational where workers can.

    Neighbouring parts of one building are one place.
    """
    alike = defaultdict(list)
    for zone in zones:
        if zone.breaks_own_limit:
            alike[zone.limit, zone.place.kind, zone.place.building and zone.place.building.name].append(zone)
    places = [place for same in alike.values() for place in _neighbourhoods(same)]
    places.sort(key=lambda zone: -round(zone.peak, 2))
    return [_finding(site, zone) for zone in places]


def _neighbourhoods(zones: list[Zone]) -> Iterator[Zone]:
    """The zones' spots, regrouped by nearness."""
    pieces = [(zone, spot) for zone in zones for spot in zone.spots]
    if len(pieces) == 1:
        yield zones[0]
        return
    shapes = np.array([spot.shape for _, spot in pieces], dtype=object)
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


def _past_fence(spots: tuple[Spot, ...], fence: Fence, fences: list[Fence]) -> str:
    fenced, sides = shapely.union_all([other.enclosure for other in fences]), []
    farthest = sorted((farthest_from(spot.shape, fenced) for spot in spots), key=lambda found: -found[0])
    for _, point in farthest:
        (x0, y0), (x1, y1) = shapely.shortest_line(fence.enclosure, point).coords
        sides.append(phrases.compass(x1 - x0, y1 - y0))
    first, *others = dict.fromkeys(sides)
    also = f", and crosses its {phrases.listing(others)} side{'s' * (len(others) > 1)}" if others else ""
    return (
        f"reaches {phrases.length(farthest[0][0], math.ceil)} past the {first} side of fence {quoted(fence.name)}{also}"
    )


def _finding(site: Site, zone: Zone) -> Finding:
    place, shape, spots = zone.place, zone.shape, zone.spots
    worst = zone.worst_spot
    shares = site.field.values_at(worst.peak_at_m) * place.surface.gain
    indices = sorted({index for spot in spots for index in spot.antennas}, key=lambda index: -shares[index])
    antenna = site.antennas[indices[0]]
    foot = shapely.Point(antenna.east_m, antenna.north_m)
    x, y, z = np.subtract(worst.peak_at_m, antenna.source.position_m).tolist()
    toward: Vector = (x, y, z)
    bearing = phrases.compass(shape.centroid.x - foot.x, shape.centroid.y - foot.y)
    near_m, far_m = shape.distance(foot), float(np.hypot(*(shapely.get_coordinates(shape) - [foot.x, foot.y]).T).max())
    where = f"{phrases.length(near_m, math.floor)} {bearing} of the antenna"
    if near_m < 0.5:
        where = f"within {phrases.length(far_m, math.ceil)} of the antenna"
    elif place.kind == "ground":
        where = (
            f"from {phrases.length(near_m, math.floor)} to {phrases.length(far_m, math.ceil)} {bearing} of the antenna"
        )

    extent = phrases.area(shape.area)
    fences = [fence for fence in site.fences if fence.mounted_on is None]
    crossed = [fence for fence in fences if fence.enclosure.dwithin(shape, TOUCHING_M)]
    if place.kind == "ground" and place.access == "public" and crossed:
        what, extent = _past_fence(spots, crossed[0], fences), f"{extent} of public ground"
    elif place.kind == "interior":
        what = f"is reached inside {quoted(place.building and place.building.name)}, {where}, {_floors(zone)}"
    else:
        what = f"is reached on {place_in_words(zone.place)}, {where}"

    names = [site.antennas[index].name for index in indices]
    cause = f"From {phrases.antennas(names, 4)}"
    if len(names) > 1 and shares.max() < zone.limit.times_public <= site.field.counted(shares).sum():
        cause += " together"
    pointing = antenna.pointing.describe_toward(toward)
    if antenna.is_sweeping:
        cause += f", worst {'' if len(names) == 1 else f'with {quoted(antenna.name)} '}at {pointing}"
    if place.building and place.building.height_from in ("default", "storeys"):
        cause += (
            f"; the building's height is {'assumed' if place.building.height_from == 'default' else 'from its storeys'}"
        )
    is_public = zone.limit == PUBLIC
    return Finding(
        f"{'public' if is_public else 'occupational'}-{place.kind}",
        "exceeds" if is_public else "controls-needed",
        f"{'Exceeds' if is_public else 'Controls needed'}: the {limit_in_words(site, zone.limit)} {what}; "
        f"{extent}, up to "
        f"{phrases.percent(zone.peak)} of the limit. {cause}. "
        f"{_remedy(zone, antenna.mounted_on, bool(crossed))}",
        shape,
        tuple(names),
        place.building.name if place.building else None,
        pointing,
    )


def _floors(zone: Zone) -> str:
    if zone.place.building and zone.place.building.height_m is None:
        return "on the ground floor and perhaps above it"
    low_m, high_m = (max(height_m, 0.0) for height_m in zone.heights_m or (0.0, 0.0))
    first, last = int(low_m / _STOREY_RANGE_M[1]) + 1, max(math.ceil(high_m / _STOREY_RANGE_M[0]), 1)
    floors = f"about floor {first}" if first >= last else f"about floors {first} to {last}"
    if first > 1 and zone.place.building and low_m > (zone.place.building.height_m or 0) - _STOREY_RANGE_M[0]:
        floors = "on the top floor"
    return f"from {phrases.length(low_m, math.floor)} to {phrases.length(high_m, math.ceil)} up, {floors}"


def _remedy(zone: Zone, host: str | None, has_fence: bool) -> str:
    place = zone.place
    if zone.limit != PUBLIC:
        return "Mark the boundary, and limit workers' time there or lock it out."
    if place.kind == "ground":
        return f"{'Move the fence' if has_fence else 'Fence it off'}, raise the antenna or cut the power."
    if place.kind == "roof":
        return "Lock the roof or put a barrier on it, or change the pointing or the power."
    if place.building and place.building.name == host:
        return "Raise the antenna, or give the building's attenuation if the roof's shielding is known."
    return "No fence can help: change the pointing, the height or the power."
