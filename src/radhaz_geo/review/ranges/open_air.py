"""Where a structure that is in no file would be exposed, and from what height."""

import math
from collections.abc import Container, Sequence

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.feeds import presumed_field
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import THRESHOLDS, Survey
from radhaz_geo.review.ranges.scenario import Scenario
from radhaz_geo.review.ranges.spaces import Space, Spaces, in_public
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.site.model import Site
from radhaz_geo.zones import search
from radhaz_geo.zones.engine import trace
from radhaz_geo.zones.surfaces import Surface

# A beam less than this far up is called low, and notes say where it is. No verdict depends on it.
LOW_BEAM_M = 100.0


def everywhere(site: Site) -> Geometry:
    """Return a square that contains every point at which the public limit may be exceeded."""
    reach_m = site.field.reach_m(1.0) + 1
    return shapely.box(-reach_m, -reach_m, reach_m, reach_m)


def open_air(survey: Survey, uncertainty: Uncertainty) -> Scenario:
    """Return the scenario for what may stand where nothing is drawn. A feed of unknown size counts as presumed."""
    site = survey.site
    return Scenario(survey, Spaces(Places(site), in_public, uncertainty), presumed_field(site, []))


def exposed_areas(scenario: Scenario, area: Geometry, tops_m: Sequence[float], coarseness: float) -> list[Geometry]:
    """Return roughly, and never too small, the part of an area where the public limit is reached up to each height."""
    region = polygonal(everywhere(scenario.site) & area)
    tried = [
        (index, space) for index, top_m in enumerate(tops_m) for space in scenario.spaces.structures(region, top_m)
    ]
    parts: list[list[Geometry]] = [[] for _ in tops_m]
    for sampler, spaces, _ in scenario.jobs([space for _, space in tried]):
        for job, traced in trace(sampler, THRESHOLDS[:1], coarseness)[0].items():
            index, space = tried[spaces[job]]
            parts[index].append(traced & space.surface.region)
    return [polygonal(shapely.union_all(shapes)) for shapes in parts]


def low_beam_over(scenario: Scenario, area: Geometry) -> Geometry:
    """Return the part of an area over which the public limit is reached by a low beam."""
    if not scenario.first_reached(scenario.spaces.structures(polygonal(everywhere(scenario.site) & area), LOW_BEAM_M)):
        return shapely.Polygon()
    return exposed_areas(scenario, area, [LOW_BEAM_M], coarseness=48)[0]


def farthest_m(scenario: Scenario, tops_m: Sequence[float]) -> list[float]:
    """Return how far from the nearest antenna the public limit is reached up to each height, or −inf if it is not."""
    region = everywhere(scenario.site)
    tried = [
        (index, space) for index, top_m in enumerate(tops_m) for space in scenario.spaces.structures(region, top_m)
    ]
    heights, distances_m = np.array([index for index, _ in tried]), np.full(len(tops_m), -np.inf)
    for sampler, spaces, _ in scenario.jobs([space for _, space in tried]):
        np.maximum.at(distances_m, heights[spaces], search.farthest_m(sampler, 1.0))
    return distances_m.tolist()


def exposure_heights_m(scenario: Scenario, skipped: Container[int]) -> dict[int, float]:
    """Return, by identity, the height from which each building with no height of its own would be exposed.

    Only those under a low beam are given.
    """
    site, bases_m = scenario.site, scenario.site.buildings.bases_m
    lacking = np.array([index for index in np.flatnonzero(site.buildings.lacks_height) if index not in skipped], int)
    near = scenario.near(lacking, np.full(len(lacking), LOW_BEAM_M - site.body_height_m))
    spaces = [Space(Surface(site.footprints[index], None, bases_m[index] + LOW_BEAM_M), index) for index in near]
    lowest_m = np.full(len(near), np.nan)
    for sampler, at, _ in scenario.jobs(spaces):
        lowest_m[at] = search.end_height(sampler, 1.0, False, bases_m[near][at], 0.01 if len(near) < 50 else 0.05).value
    return {
        index: max(phrases.rounded(height_m - tolerance.above_m - site.body_height_m, 1, math.floor), 0.0)
        for index, height_m, tolerance in zip(near, lowest_m.tolist(), scenario.tolerances(spaces), strict=True)
        if not math.isnan(height_m)
    }
