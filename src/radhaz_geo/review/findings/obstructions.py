"""What stands in a beam's way: a building around the antenna, one in front of it, or a hill."""

from collections.abc import Iterator

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats, Ints
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.rf.field import Field, aperture_tube
from radhaz_geo.site.buildings import SAME_M, Building
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import EachAlone
from radhaz_geo.zones.surfaces import Surface, Surfaces

_NO_SHADOW = "Zones are drawn as if nothing were in the way, and reflections are not modeled."


def obstructions(survey: Survey, places: Places) -> Iterator[Finding]:
    site, tubes = survey.site, Field(survey.site.field.sources, aperture_tube)
    solid = np.flatnonzero(site.is_solid)
    near_any = places.buildings_reached(tubes, 1.0, solid, places.roofs_m[solid])
    near = [_near_the_beam(places, antenna, near_any) for antenna in site.antennas]
    walls = [[Surface(site.footprints[index], None, places.roofs_m[index]) for index in own] for own in near]
    hills = [_rings_of_ground(site, antenna) for antenna in site.antennas]
    struck = zip(site.antennas, near, _struck(survey, tubes, walls), _struck(survey, tubes, hills), strict=True)
    for antenna, own, on_walls_m, on_hills_m in struck:
        if on_walls_m:
            buildings = [site.buildings[own[number]] for number in on_walls_m]
            yield _by_buildings(antenna, buildings, on_walls_m[min(on_walls_m)])
        if on_hills_m:
            yield _by_terrain(antenna, on_hills_m[min(on_hills_m)])


def inside_buildings(site: Site) -> list[Finding]:
    """Return a doubt for each building that an antenna stands in, and each deck that it stands under."""
    return [_inside(antenna, site.buildings[index]) for antenna in site.antennas for index in _around(site, antenna)]


def _around(site: Site, antenna: Antenna) -> list[int]:
    """The buildings that it stands in and the decks that it stands under, and not on."""
    centre_m = antenna.source.position_m[2]
    over = [site.buildings[index] for index in sorted(site.buildings.tree.query(antenna.foot, "intersects").tolist())]
    return [
        building.identity
        for building in over
        if not building.is_lattice
        and (centre_m < building.roof_m or (building.height_m is None and antenna.mounted_on is None))
    ]


def _near_the_beam(places: Places, antenna: Antenna, among: Ints) -> list[int]:
    """The buildings that it may strike, nearest first."""
    if antenna.is_third_party or not antenna.transmitter.radio.has_aperture:
        return []
    buildings, around, foot = places.site.buildings, _around(places.site, antenna), antenna.foot
    near = places.buildings_reached(Field([antenna.source], aperture_tube), 1.0, among, places.roofs_m[among]).tolist()
    # Of the building that it stands on, only a taller part is in the way.
    below = {
        i for i in near if buildings[i].name == antenna.mounted_on and places.roofs_m[i] <= antenna.base_m + SAME_M
    }
    near = [i for i in near if i not in around and buildings[i].height_m and i not in below]
    return sorted(near, key=lambda index: buildings[index].footprint.distance(foot))


def _rings_of_ground(site: Site, antenna: Antenna) -> list[Surface]:
    """From the inside out, so that the nearest hill is the one named."""
    if site.terrain_known is None or antenna.is_third_party or not antenna.transmitter.radio.has_aperture:
        return []
    discs = shapely.buffer(antenna.foot, antenna.transmitter.radio.size_m * 4.0 ** np.arange(9))
    rings = shapely.intersection(shapely.difference(discs[1:], discs[:-1]), site.terrain_known)
    return [Surface(polygonal(ring)) for ring in rings]


def _struck(survey: Survey, tubes: Field, surfaces: list[list[Surface]]) -> list[dict[int, Floats]]:
    """For each antenna, the numbers of those of its own surfaces that it strikes, each with a point where."""
    jobs = [(antenna, number) for antenna, own in enumerate(surfaces) for number in range(len(own))]
    joined = Surfaces(survey.site.ground, [surface for own in surfaces for surface in own])
    sampler = EachAlone(tubes, joined, np.arange(len(jobs)), np.array([antenna for antenna, _ in jobs], int))
    is_struck, points_m = search.reaches(survey.watched(sampler), 1.0)
    found: list[dict[int, Floats]] = [{} for _ in surfaces]
    for job in np.flatnonzero(is_struck).tolist():
        antenna, number = jobs[job]
        found[antenna][number] = points_m[job]
    return found


def _inside(antenna: Antenna, building: Building) -> Finding:
    """If it is really on that roof, neither the roof nor the higher beam was checked."""
    name = quoted(building.name)
    facts = f"Antenna {quoted(antenna.name)} stands inside the footprint of {name}, not on its roof."
    advice = f"Correct its position or, if it is on that roof, add mounted_on = {name}."
    if building.is_platform:
        facts = f"Antenna {quoted(antenna.name)} stands under the deck of {name}, not on it."
        advice = f"Correct its position or, if it is on that deck, add mounted_on = {name}."
    return unverified(
        "antenna-inside-building", antenna.name, facts, advice, antenna.foot, (antenna.name,), building.name
    )


def _by_buildings(antenna: Antenna, buildings: list[Building], point_m: Floats) -> Finding:
    """The first is the nearest, and has the point."""
    building, more = buildings[0], len({own.name for own in buildings}) - 1
    part = "a taller part of " if building.name == antenna.mounted_on else ""
    others = f", and {phrases.count(more, 'more building')}" if more else ""
    away = phrases.length(building.footprint.distance(antenna.foot))
    text = _in_words(antenna, f"{part}{quoted(building.name)}, {away} away{_when(antenna, point_m)}{others}")
    title = f"{phrases.brief(building.name)} obstructs the beam"
    return Finding("obstructed-by-building", "note", title, text, building.footprint, (antenna.name,), building.name)


def _by_terrain(antenna: Antenna, point_m: Floats) -> Finding:
    point, foot = shapely.Point(point_m[:2]), antenna.foot
    away, way = phrases.length(point.distance(foot), decimals=0), phrases.compass(point.x - foot.x, point.y - foot.y)
    text = _in_words(antenna, f"the terrain, about {away} to the {way}{_when(antenna, point_m)}")
    return Finding("obstructed-by-terrain", "note", "The terrain obstructs the beam", text, point, (antenna.name,))


def _in_words(antenna: Antenna, obstruction: str) -> str:
    return f"Antenna {quoted(antenna.name)}: its beam is obstructed by {obstruction}. {_NO_SHADOW}"


def _when(antenna: Antenna, point_m: Floats) -> str:
    x, y, z = (point_m - antenna.source.position_m).tolist()
    return "" if antenna.pointing.fixed else f", at {antenna.pointing.describe_toward((x, y, z))}"
