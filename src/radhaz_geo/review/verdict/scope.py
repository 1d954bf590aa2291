"""What a verdict leaves out, and how low the beam is there."""

import math
from collections import defaultdict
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
from radhaz_geo.review.verdict.findings import Finding, unverified
from radhaz_geo.site.model import Site
from radhaz_geo.zones import search
from radhaz_geo.zones.engine import trace
from radhaz_geo.zones.surfaces import Surface

# A beam less than this far up is called low, and notes say where it is. No verdict depends on it.
LOW_BEAM_M = 100.0


def cut_short(survey: Survey) -> list[Finding]:
    advice = (
        "The site is too intricate for the engine's limit on work, so some zones are coarser and larger than "
        "usual. Check for absurd values, or split the site."
    )
    return [unverified("cut-short", survey.site.name, "", advice, shapely.Point(0, 0))] if survey.cut_short else []


def _clearance() -> str:
    return phrases.length(LOW_BEAM_M, decimals=0)


def everywhere(site: Site) -> Geometry:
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
    return [polygonal(shapely.union_all(own)) for own in parts]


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


def _feet(site: Site) -> Geometry:
    return shapely.MultiPoint([antenna.foot for antenna in site.own_antennas])


def yet_to_be_built(site: Site) -> str:
    names = list(dict.fromkeys(phrases.quoted(fence.name) for fence in site.fences if fence.is_proposed))
    if not names:
        return ""
    if len(names) == 1:
        return f"The fence {names[0]} is only proposed, and must be built before the station transmits."
    return f"The fences {phrases.listing(names)} are only proposed, and must be built before the station transmits."


def assumed_gains(site: Site) -> str:
    names = defaultdict(list)
    for antenna in site.antennas:
        radio = antenna.transmitter.radio
        if radio.gain_from == "assumed" and (efficiency := radio.study_fields().get("efficiency")):
            names[efficiency].append(antenna.name)
    return " ".join(
        f"No gain is given for {phrases.antennas(own, 4)}, so an efficiency of {efficiency:g} is assumed."
        for efficiency, own in names.items()
    )


def scope(scenario: Scenario) -> str:
    """What the verdict leaves out, and how far that matters."""
    site = scenario.site
    missing, sentences = site.not_given, []
    if missing:
        sentences.append(f"No {' or '.join(missing)} {'was' if missing == ['terrain'] else 'were'} given.")
    if "terrain" in missing:
        sentences.append("The ground is taken as flat.")
    if site.is_solid.any() and site.building_data_extent is None:
        sentences.append(f"Only the {phrases.count(int(site.is_solid.sum()), 'building')} given could be checked.")
    if not sentences:
        return ""
    [far_m] = farthest_m(scenario, [LOW_BEAM_M])
    of_the_station = ", as far as the station answers for it" if site.field.sharing else ""
    if far_m < 0:
        sentences.append(f"Nothing under {_clearance()} is over the public limit{of_the_station}.")
    else:
        sentences.append(f"Anything else within {phrases.length(far_m, math.ceil, 0)} needs its own check.")
        sentences.append(f"Farther out, all is clear up to a height of {_clearance()}{of_the_station}.")
    return " ".join(sentences)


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


def assumed_heights(site: Site, exposed_from_m: dict[int, float]) -> list[Finding]:
    """Notes on the buildings under a low beam that are clear at their default_height."""
    findings = []
    for index, height_m in sorted(exposed_from_m.items(), key=lambda item: item[1]):
        building = site.buildings[index]
        if building.height_from == "default" and building.high_m < height_m:
            detail = (
                f"It is {where_from_antenna(site, building.footprint)}, and would be exposed from a height of "
                f"{phrases.length(height_m, math.floor)}. It is assumed to be no more than "
                f"{phrases.length(building.height_m or 0)} tall."
            )
            title = f"The height of {phrases.brief(building.name)} is assumed"
            findings.append(Finding("assumed-height", "note", title, detail, building.footprint, (), building.name))
    return findings


def beyond_building_data(scenario: Scenario) -> list[Finding]:
    site = scenario.site
    if site.building_data_extent is None:
        return []
    spanned = site.building_data_extent.union(_feet(site).buffer(20)).convex_hull
    if (beyond := low_beam_over(scenario, everywhere(site) - spanned)).is_empty:
        return []
    detail = (
        f"The beam is less than {_clearance()} up outside the area that the building data spans, "
        f"{span_in_words(site, beyond)}. Any buildings there were not checked."
    )
    return [Finding("beyond-building-data", "note", "The building data ends under a low beam", detail, beyond)]


def where_from_antenna(site: Site, shape: Geometry) -> str:
    (x0, y0), (x1, y1) = shapely.shortest_line(_feet(site), shape).coords
    if (away_m := math.hypot(x1 - x0, y1 - y0)) < 0.05:
        return "at the antenna"
    return f"{phrases.length(away_m)} {phrases.compass(x1 - x0, y1 - y0)} of the antenna"


def span_in_words(site: Site, shape: Geometry) -> str:
    feet = _feet(site)
    far_m = float(shapely.distance(shapely.points(shapely.get_coordinates(shape)), feet).max())
    return (
        f"from {phrases.length(shape.distance(feet), math.floor, 0)} to {phrases.length(far_m, math.ceil, 0)} "
        "from the antenna"
    )
