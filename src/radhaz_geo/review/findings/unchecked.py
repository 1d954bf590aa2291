"""Findings about what could not be checked, because the data ends or a height is assumed."""

import math

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.wording import span_in_words, where_from_antenna
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.review.ranges.open_air import LOW_BEAM_M, everywhere, low_beam_over
from radhaz_geo.review.ranges.scenario import Scenario
from radhaz_geo.site.model import Site


def cut_short(survey: Survey) -> list[Finding]:
    advice = (
        "The site is too intricate for the engine's limit on work, so some zones are coarser and larger than "
        "usual. Check for absurd values, or split the site."
    )
    return [unverified("cut-short", survey.site.name, "", advice, shapely.Point(0, 0))] if survey.cut_short else []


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
    spanned = site.building_data_extent.union(site.antenna_feet.buffer(20)).convex_hull
    if (beyond := low_beam_over(scenario, everywhere(site) - spanned)).is_empty:
        return []
    height = phrases.length(LOW_BEAM_M, decimals=0)
    detail = (
        f"The beam is less than {height} up outside the area that the building data spans, "
        f"{span_in_words(site, beyond)}. Any buildings there were not checked."
    )
    return [Finding("beyond-building-data", "note", "The building data ends under a low beam", detail, beyond)]
