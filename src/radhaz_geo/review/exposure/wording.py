"""Limits and places in words, the same in every output."""

import math
from collections.abc import Sequence

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.review.exposure.feeds import OpenFeed
from radhaz_geo.review.exposure.kinds import ROOF
from radhaz_geo.review.exposure.places import Place
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.rf.limits import Limit
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Site

_ACCESS = {"public": "", "controlled": "controlled ", "none": "locked-out "}


def limit_mw_cm2(site: Site, limit: Limit) -> float | None:
    """Return the value of a limit at a site, or None if it differs between the antennas or within a band."""
    values = {radio.limit_mw_cm2(limit) for antenna in site.antennas for radio in antenna.transmitter.radio.across_band}
    return values.pop() if len(values) == 1 else None


def limit_in_words(site: Site, limit: Limit) -> str:
    """Return the name of a limit, with its value if that is the same for the whole site."""
    value = limit_mw_cm2(site, limit)
    return f"{limit.label} ({phrases.figure(value, 3)} mW/cm²)" if value else limit.label


def ambient_in_words(site: Site) -> str:
    """Return the ambient level in words, such as `20% of the public limit (Survey of 2026-05-02)`."""
    return f"{100 * site.ambient:g}% of the public limit" + (f" ({site.ambient_source})" if site.ambient_source else "")


def _name_or_position(site: Site, building: Building, part: Geometry | None) -> str:
    if building.name not in site.made_up_names:
        return quoted(building.name)
    if any(antenna.mounted_on == building.name for antenna in site.own_antennas):
        return "that carries the antenna"
    return where_from_antenna(site, building.footprint if part is None else part)


def structure_in_words(site: Site, building: Building, part: Geometry | None = None) -> str:
    """Return a structure's name in quotes or, if it has none, such as `the building 48 m east of the antenna`.

    A reader can't look up a name that was made up. Where only a `part` is meant, the position is that part's.
    """
    name = _name_or_position(site, building, part)
    return f"the {building.noun} {name}" if building.name in site.made_up_names else name


def structure_briefly(site: Site, building: Building, most_words: int) -> str:
    """Return a structure's name for a title, cut short."""
    return (
        f"an unnamed {building.noun}"
        if building.name in site.made_up_names
        else phrases.brief(building.name, most_words)
    )


def place_in_words(site: Site, place: Place, part: Geometry | None = None) -> str:
    """Return a place in words, such as `the controlled roof of "Studio"`. `part` is the zone in it, if there is one."""
    if place.building is None:
        return place.kind.words.format(access=_ACCESS[place.access] or "public ")
    name, structure = _name_or_position(site, place.building, part), structure_in_words(site, place.building, part)
    return place.kind.words.format(access=_ACCESS[place.access], name=name, structure=structure)


def place_without_position(site: Site, place: Place) -> str:
    """Return a place in words, for a text that gives its position in a sentence of its own."""
    if place.building is None or place.building.name not in site.made_up_names:
        return place_in_words(site, place)
    structure = structure_briefly(site, place.building, 0)
    return place.kind.words.format(access=_ACCESS[place.access], name="that has no name", structure=structure)


def at_place(site: Site, place: Place, part: Geometry | None = None) -> str:
    """Return a place after its preposition, such as `on the controlled roof of "Studio"`."""
    return f"{place.kind.preposition} {place_in_words(site, place, part)}"


def at_place_briefly(site: Site, place: Place, most_words: int) -> str:
    """Return the same for a title, with the name cut short and without the access."""
    if place.building is None:
        return at_place(site, place)
    structure = structure_briefly(site, place.building, most_words)
    if place.kind.is_indoors:
        return f"inside {structure}"
    return f"on the roof of {structure}" if place.kind == ROOF else f"on {structure}"


def made_up_name_note(site: Site, building: Building | None) -> str:
    """Return a sentence that gives the name made up for a structure, to those who have the map. Usually it is empty."""
    is_made_up = building is not None and building.name in site.made_up_names
    return f"The map calls this {building.noun} {quoted(building.name)}." if building and is_made_up else ""


def height_in_words(building: Building) -> str:
    """Return a structure's height, or its range. A height that only a slope makes uncertain is given as stated."""
    if building.heights and not building.heights.is_of_slope:
        return phrases.length_range(building.low_m, building.high_m)
    return phrases.length(building.height_m or 0.0)


def stated_heights_m(zone: Zone) -> tuple[float, float]:
    """Return the lowest and the highest height of a zone as a finding states them, which is never under 0."""
    low_m, high_m = zone.heights_m or (0.0, 0.0)
    return max(low_m, 0.0), max(high_m, 0.0)


def heights_in_words(zone: Zone) -> str:
    """Return the heights of a zone indoors or on a mast, such as `from 12.0 m to 17.5 m above the ground`."""
    low_m, high_m = stated_heights_m(zone)
    return f"from {phrases.length(low_m, math.floor)} to {phrases.length(high_m, math.ceil)} above the ground"


def at_the_feed(feeds: Sequence[OpenFeed]) -> str:
    """Return the highest level in some feed regions, such as `up to 926 mW/cm²`."""
    feed = max(feeds, key=lambda feed: feed.level_mw_cm2)
    level = f"up to {phrases.figure(feed.level_mw_cm2, 3)} mW/cm²"
    return level if feed.radio.feed_diameter_m else f"{level}, assuming the smallest plausible feed"


def where_from_antenna(site: Site, shape: Geometry) -> str:
    """Return where the nearest point of a shape is, such as `48 m east of the antenna`."""
    (x0, y0), (x1, y1) = shapely.shortest_line(site.antenna_feet, shape).coords
    if (away_m := math.hypot(x1 - x0, y1 - y0)) < 0.05:
        return "at the antenna"
    nearest = "nearest " if len(site.own_antennas) > 1 else ""
    return f"{phrases.length(away_m)} {phrases.compass(x1 - x0, y1 - y0)} of the {nearest}antenna"


def span_in_words(site: Site, shape: Geometry) -> str:
    """Return the least and the greatest distance of a shape from the antennas, in words."""
    feet = site.antenna_feet
    far_m = float(shapely.distance(shapely.points(shapely.get_coordinates(shape)), feet).max())
    return (
        f"from {phrases.length(shape.distance(feet), math.floor, 0)} to {phrases.length(far_m, math.ceil, 0)} "
        "from the antenna"
    )
