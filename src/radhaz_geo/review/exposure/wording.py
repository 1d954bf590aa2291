"""Limits and places in words, the same in every output."""

import math
from collections.abc import Sequence

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.review.exposure.feeds import OpenFeed
from radhaz_geo.review.exposure.places import Place
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.rf.limits import Limit
from radhaz_geo.site.model import Site


def limit_mw_cm2(site: Site, limit: Limit) -> float | None:
    """None where the antennas' limits differ, or a limit changes within a band."""
    values = {radio.limit_mw_cm2(limit) for antenna in site.antennas for radio in antenna.transmitter.radio.across_band}
    return values.pop() if len(values) == 1 else None


def limit_in_words(site: Site, limit: Limit) -> str:
    value = limit_mw_cm2(site, limit)
    return f"{limit.label} ({phrases.figure(value, 3)} mW/cm²)" if value else limit.label


def ambient_in_words(site: Site) -> str:
    """Such as `20% of the public limit (Survey of 2026-05-02)`."""
    return f"{100 * site.ambient:g}% of the public limit" + (f" ({site.ambient_source})" if site.ambient_source else "")


def place_in_words(place: Place) -> str:
    """Such as `the controlled roof of "Studio"`."""
    access = {"public": "public " if place.is_ground else "", "controlled": "controlled ", "none": "locked-out "}
    return place.kind.words.format(access=access[place.access], name=quoted(place.building_name))


def at_place(place: Place) -> str:
    """Such as `on the controlled roof of "Studio"`."""
    return f"{place.kind.preposition} {place_in_words(place)}"


def at_place_briefly(place: Place, most_words: int) -> str:
    """For a title, with the name cut short and without the access."""
    if place.building is None:
        return at_place(place)
    name = phrases.brief(place.building.name, most_words)
    if place.kind.is_indoors:
        return f"inside {name}"
    return f"{place.kind.preposition} {place.kind.words.format(access='', name=name)}"


def stated_heights_m(zone: Zone) -> tuple[float, float]:
    """Return the lowest and the highest height of a zone as a finding states them, which is never under 0."""
    low_m, high_m = zone.heights_m or (0.0, 0.0)
    return max(low_m, 0.0), max(high_m, 0.0)


def heights_in_words(zone: Zone) -> str:
    """Such as `12.0 m to 17.5 m up`, for a zone in an interior or on a lattice."""
    low_m, high_m = stated_heights_m(zone)
    return f"{phrases.length(low_m, math.floor)} to {phrases.length(high_m, math.ceil)} up"


def at_the_feed(feeds: Sequence[OpenFeed]) -> str:
    """The highest level of some feed regions."""
    feed = max(feeds, key=lambda feed: feed.level_mw_cm2)
    level = f"{phrases.figure(feed.level_mw_cm2, 3)} mW/cm² at the feed"
    return level if feed.radio.feed_diameter_m else f"presumably {level}, whose size is not given"


def where_from_antenna(site: Site, shape: Geometry) -> str:
    (x0, y0), (x1, y1) = shapely.shortest_line(site.antenna_feet, shape).coords
    if (away_m := math.hypot(x1 - x0, y1 - y0)) < 0.05:
        return "at the antenna"
    return f"{phrases.length(away_m)} {phrases.compass(x1 - x0, y1 - y0)} of the antenna"


def span_in_words(site: Site, shape: Geometry) -> str:
    feet = site.antenna_feet
    far_m = float(shapely.distance(shapely.points(shapely.get_coordinates(shape)), feet).max())
    return (
        f"from {phrases.length(shape.distance(feet), math.floor, 0)} to {phrases.length(far_m, math.ceil, 0)} "
        "from the antenna"
    )
