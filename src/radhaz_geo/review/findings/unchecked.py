"""Findings about what could not be checked, because the data ends or a height is assumed."""

import math

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.wording import span_in_words, structure_briefly, structure_in_words
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.review.ranges.open_air import LOW_BEAM_M, everywhere, low_beam_over
from radhaz_geo.review.ranges.scenario import Scenario
from radhaz_geo.site.model import Site


def cut_short(survey: Survey) -> list[Finding]:
    """Return a doubt if any search of the site ran out of work."""
    facts = "The site is too complex for the limit on computation, so some zones are coarser and larger than usual."
    advice = "Check for implausible values, or split the site."
    return [unverified("cut-short", survey.site.name, facts, advice, shapely.Point(0, 0))] if survey.cut_short else []


def assumed_heights(site: Site, exposed_from_m: dict[int, float]) -> list[Finding]:
    """Return notes on the buildings under a low beam that are within the limit at their default height."""
    findings = []
    for index, height_m in sorted(exposed_from_m.items(), key=lambda item: item[1]):
        building = site.buildings[index]
        if building.height_from == "default" and building.high_m < height_m:
            detail = (
                f"{phrases.sentence(structure_in_words(site, building))} is assumed to be no more than "
                f"{phrases.length(building.height_m or 0)} tall. The limit would be exceeded on its roof at a height "
                f"of {phrases.length(height_m, math.floor)} or more."
            )
            title = f"The height of {structure_briefly(site, building, 4)} is assumed"
            findings.append(Finding("assumed-height", "note", title, detail, building.footprint, (), building.name))
    return findings


def beyond_building_data(scenario: Scenario) -> list[Finding]:
    """Return a note if the beam is still low where the building data ends."""
    site = scenario.site
    if site.building_data_extent is None:
        return []
    spanned = site.building_data_extent.union(site.antenna_feet.buffer(20)).convex_hull
    if (beyond := low_beam_over(scenario, everywhere(site) - spanned)).is_empty:
        return []
    height = phrases.length(LOW_BEAM_M, decimals=0)
    detail = (
        f"The beam is less than {height} above the ground outside the area that the building data covers, "
        f"{span_in_words(site, beyond)}. Any buildings there were not checked."
    )
    return [Finding("beyond-building-data", "note", "The building data ends under a low beam", detail, beyond)]
