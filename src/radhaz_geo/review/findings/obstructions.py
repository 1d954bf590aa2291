"""Findings on what blocks a beam: a building around the antenna, a building in front of it, or the terrain."""

from collections.abc import Iterator

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats, Ints
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.wording import structure_briefly, structure_in_words
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.rf.field import Field, aperture_tube
from radhaz_geo.site.buildings import SAME_M, Building
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import EachAlone
from radhaz_geo.zones.surfaces import Surface, Surfaces

_NO_SHADOW = "The zones are calculated as if nothing were in the way, and reflections are not modeled."


def obstructions(survey: Survey, places: Places) -> Iterator[Finding]:
    """Yield a note for each of the station's beams that strikes a building or the terrain."""
    site, tubes = survey.site, Field(survey.site.field.sources, aperture_tube)
    solid = np.flatnonzero(site.is_solid)
    near_any = places.buildings_reached(tubes, 1.0, solid, places.roofs_m[solid])
    near = [_near_the_beam(places, antenna, near_any) for antenna in site.antennas]
    walls = [[Surface(site.footprints[index], None, places.roofs_m[index]) for index in indices] for indices in near]
    hills = [_rings_of_ground(site, antenna) for antenna in site.antennas]
    struck = zip(site.antennas, near, _struck(survey, tubes, walls), _struck(survey, tubes, hills), strict=True)
    for antenna, indices, on_walls_m, on_hills_m in struck:
        if on_walls_m:
            buildings = [site.buildings[indices[number]] for number in on_walls_m]
            yield _by_buildings(site, antenna, buildings, on_walls_m[min(on_walls_m)])
        if on_hills_m:
            yield _by_terrain(antenna, on_hills_m[min(on_hills_m)])


def inside_buildings(site: Site) -> list[Finding]:
    """Return a doubt for each building that an antenna stands in, and each deck that it stands under.

    Of a building's parts, the tallest stands for all, since that is the roof that the antenna would be on.
    """
    by_facts = {}
    for antenna in site.antennas:
        for building in sorted((site.buildings[index] for index in _around(site, antenna)), key=lambda b: b.roof_m):
            finding = _inside(site, antenna, building)
            by_facts[finding.facts] = finding
    return list(by_facts.values())


def _around(site: Site, antenna: Antenna) -> list[int]:
    """Return the buildings that an antenna stands inside, and the decks that it stands under."""
    centre_m = antenna.source.position_m[2]
    over = [site.buildings[index] for index in sorted(site.buildings.tree.query(antenna.foot, "intersects").tolist())]
    return [
        building.identity
        for building in over
        if not building.is_lattice
        and (centre_m < building.roof_m or (building.height_m is None and antenna.mounted_on is None))
    ]


def _near_the_beam(places: Places, antenna: Antenna, among: Ints) -> list[int]:
    """Return the buildings that an antenna's beam may strike, nearest first."""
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
    """Return rings of ground around an antenna from the inside out, so that the nearest hill is the one named."""
    if site.terrain_known is None or antenna.is_third_party or not antenna.transmitter.radio.has_aperture:
        return []
    discs = shapely.buffer(antenna.foot, antenna.transmitter.radio.size_m * 4.0 ** np.arange(9))
    rings = shapely.intersection(shapely.difference(discs[1:], discs[:-1]), site.terrain_known)
    return [Surface(polygonal(ring)) for ring in rings]


def _struck(survey: Survey, tubes: Field, surfaces: list[list[Surface]]) -> list[dict[int, Floats]]:
    """Return for each antenna the numbers of the surfaces that it strikes, each with a point at which it does."""
    jobs = [(antenna, number) for antenna, of_antenna in enumerate(surfaces) for number in range(len(of_antenna))]
    joined = Surfaces(survey.site.ground, [surface for of_antenna in surfaces for surface in of_antenna])
    sampler = EachAlone(tubes, joined, np.arange(len(jobs)), np.array([antenna for antenna, _ in jobs], int))
    is_struck, points_m = search.reaches(survey.watched(sampler), 1.0)
    strikes: list[dict[int, Floats]] = [{} for _ in surfaces]
    for job in np.flatnonzero(is_struck).tolist():
        antenna, number = jobs[job]
        strikes[antenna][number] = points_m[job]
    return strikes


def _inside(site: Site, antenna: Antenna, building: Building) -> Finding:
    """Return the doubt for an antenna inside a building. If it is really on the roof, that roof was not checked."""
    subject = phrases.sentence(phrases.antennas([antenna.name]))
    structure = f"an unnamed {building.noun}" if building.name in site.made_up_names else quoted(building.name)
    facts = f"{subject} is inside the footprint of {structure}, but is not mounted on its roof."
    if building.is_platform:
        facts = f"{subject} is under the deck of {structure}, and is not mounted on it."
    advice = (
        f"Correct its position or, if it stands on that {'deck' if building.is_platform else 'roof'}, add "
        f"mounted_on = {quoted(building.name)}."
    )
    return unverified(
        "antenna-inside-building", antenna.name, facts, advice, antenna.foot, (antenna.name,), building.name
    )


def _by_buildings(site: Site, antenna: Antenna, buildings: list[Building], point_m: Floats) -> Finding:
    """Return the note for the buildings in a beam. The first is the nearest, and has the point."""
    building, more = buildings[0], len({struck.name for struck in buildings}) - 1
    obstruction = structure_in_words(site, building, shapely.Point(point_m[:2]))
    if building.name == antenna.mounted_on:
        obstruction = f"a taller part of {obstruction}"
    if building.name not in site.made_up_names:
        obstruction += f", which is {phrases.length(building.footprint.distance(antenna.foot))} away"
    others = f"It also strikes {phrases.count(more, 'other building')}." if more else ""
    text = phrases.joined(_obstructed(antenna, obstruction, point_m), others, _NO_SHADOW)
    title = phrases.sentence(f"{structure_briefly(site, building, 4)} obstructs the beam")
    return Finding("obstructed-by-building", "note", title, text, building.footprint, (antenna.name,), building.name)


def _by_terrain(antenna: Antenna, point_m: Floats) -> Finding:
    point, foot = shapely.Point(point_m[:2]), antenna.foot
    away, way = phrases.length(point.distance(foot), decimals=0), phrases.compass(point.x - foot.x, point.y - foot.y)
    text = f"{_obstructed(antenna, f'the terrain about {away} to the {way}', point_m)} {_NO_SHADOW}"
    return Finding("obstructed-by-terrain", "note", "The terrain obstructs the beam", text, point, (antenna.name,))


def _obstructed(antenna: Antenna, obstruction: str, point_m: Floats) -> str:
    return f"The beam of {phrases.antennas([antenna.name])} is obstructed by {obstruction}{_when(antenna, point_m)}."


def _when(antenna: Antenna, point_m: Floats) -> str:
    x, y, z = (point_m - antenna.source.position_m).tolist()
    return "" if antenna.pointing.fixed else f", when it points at {antenna.pointing.describe_toward((x, y, z))}"
