"""Doubts about beams that strike a surface. A surface can reflect 15% to 100% of a beam, which is not modelled.

A public surface needs no such doubt, because a beam that exceeds the limit there already makes the site exceed.
"""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.kinds import PLATFORM
from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.review.exposure.wording import structure_in_words
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.review.ranges.scenario import Scenario
from radhaz_geo.review.ranges.spaces import Space, Spaces
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.rf.field import Field, main_beam
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.codes import CODES
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.zones.surfaces import Surface

THE_GROUND = "the ground"
_ADVICE = "Point the antenna elsewhere, or give it a no_transmit sector."
_MARK_M = 3.0


def reflections(survey: Survey, places: Places) -> list[Finding]:
    """Return a doubt for each closed or shielded surface that one of the station's beams may strike over the limit.

    Buildings and platforms have any height in their ranges. The ground is taken as it is drawn.
    """
    site = survey.site
    heights = Uncertainty((), site.buildings.lows_m, site.buildings.highs_m)
    spaces = Spaces(places, lambda place: _reflecting(site, place), heights)
    beaming = [index for index, antenna in enumerate(site.antennas) if _has_a_hazardous_beam(antenna)]
    # Most beams strike nothing, which one search of them all shows.
    if not beaming or not (struck := _struck(_beams(survey, spaces, beaming))):
        return []
    by_place: dict[int, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    on_the_ground: dict[str, shapely.Geometry] = {}
    for index in beaming:
        antenna, scenario = site.antennas[index], _beams(survey, spaces, [index])
        struck_spaces = [kept for space in struck if (kept := _past_its_own_foot(site, index, space))]
        for space in (
            space for space, is_struck in zip(struck_spaces, scenario.reached(struck_spaces), strict=True) if is_struck
        ):
            if space.building is not None:
                by_place[site.buildings.parts_with(space.building)[0]][space.building].append(antenna.name)
            elif reached := scenario.first_reached([space]):
                on_the_ground[antenna.name] = reached.point
    findings = [_on_a_structure(site, identity, parts) for identity, parts in by_place.items()]
    return [*findings, _on_the_ground(on_the_ground)] if on_the_ground else findings


def _has_a_hazardous_beam(antenna: Antenna) -> bool:
    radio = antenna.transmitter.radio
    return radio.has_aperture and not antenna.is_third_party and radio.limit_distance_m(PUBLIC) > 0


def _reflecting(site: Site, place: Place) -> Surface | None:
    """Return the walls and the roof, or the floor, of a place that is closed or shielded."""
    surface = place.surface
    if place.access == "public" and surface.shielding == 1:
        return None
    if place.kind.is_indoors:
        return Surface(surface.region, None, surface.ceiling_m, surface.clearance_m)
    if place.kind == PLATFORM and surface.ceiling_m is not None and surface.floor_m is not None:
        return surface._replace(ceiling_m=max(surface.ceiling_m - site.body_height_m, surface.floor_m))
    return None


def _beams(survey: Survey, spaces: Spaces, indices: list[int]) -> Scenario:
    site = survey.site
    field = Field([site.antennas[index].source for index in indices], main_beam)
    return Scenario(survey, spaces, field, [site.hosts[index] for index in indices])


def _struck(scenario: Scenario) -> list[Space]:
    site, buildings = scenario.site, scenario.site.buildings
    closed = np.flatnonzero(buildings.is_closed | buildings.is_platform)
    near = scenario.near(closed, buildings.highs_m[closed]) if len(closed) else []
    spaces = [space for identity in near for space in scenario.spaces.of_building(identity)]
    fenced = shapely.union_all([fence.enclosure for fence in site.fences if fence.mounted_on is None])
    if bare := polygonal(fenced - shapely.union_all(site.footprints[site.solids_touching(fenced)])):
        spaces.append(Space(Surface(bare)))
    return [space for space, is_struck in zip(spaces, scenario.reached(spaces), strict=True) if is_struck]


def _past_its_own_foot(site: Site, index: int, space: Space) -> Space | None:
    """Return a space without what a low dish only rests on. That counts only if the beam is turned down onto it."""
    antenna = site.antennas[index]
    if (lowest_deg := antenna.pointing.lowest[1]) < 0:
        return space
    if space.building is not None:
        return None if space.building in (antenna.host, site.hosts[index]) else space
    size_m = antenna.transmitter.radio.size_m
    buried_m = max(size_m - antenna.mount_height_m, 0.0)
    foot = antenna.foot.buffer(size_m + buried_m / math.tan(math.radians(max(lowest_deg, 5.0))))
    region = polygonal(space.surface.region - foot)
    return None if region.is_empty else space._replace(surface=Surface(region))


def _facts(antennas: tuple[str, ...], strikes: str, surface: str) -> str:
    return (
        f"The beam of {phrases.antennas(antennas, 4)} {strikes} at a level above the public limit. {surface} can "
        "reflect 15% to 100% of the power toward other places, and this reflection was not evaluated."
    )


def _on_a_structure(site: Site, identity: int, parts: dict[int, list[str]]) -> Finding:
    """Return the doubt for one structure. `parts` has the antennas that strike each of its outlines."""
    building = site.buildings[identity]
    antennas = tuple(dict.fromkeys(antenna for striking in parts.values() for antenna in striking))
    verb = "may strike" if any(site.buildings[index].heights for index in parts) else "strikes"
    facts = _facts(
        antennas, f"{verb} {structure_in_words(site, building)}", "A deck" if building.is_platform else "A wall"
    )
    shape = shapely.union_all(site.footprints[list(parts)])
    finding = unverified("reflection", building.name, facts, _ADVICE, shape, antennas, building.name)
    return replace(finding, identity=identity)


def _on_the_ground(points: dict[str, shapely.Geometry]) -> Finding:
    facts = _facts(tuple(points), "strikes fenced ground", "The ground")
    shape = shapely.union_all(list(points.values())).buffer(_MARK_M)
    finding = unverified("reflection", THE_GROUND, facts, _ADVICE, shape, tuple(points))
    # It is no name, so it takes no quotation marks.
    return replace(finding, title=CODES["reflection"].title.format(THE_GROUND))
