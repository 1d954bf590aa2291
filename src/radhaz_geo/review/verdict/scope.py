"""What a verdict leaves out, and how low the beam is there."""

import math
from collections import defaultdict
from collections.abc import Container

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import THRESHOLDS, Survey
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


def low_beam_over(survey: Survey, area: Geometry) -> Geometry:
    """Roughly, and never too small, the part of an area over which the public limit is reached by a low beam."""
    region = polygonal(everywhere(survey.site) & area)
    low = [Surface(region, clearance_m=LOW_BEAM_M)]
    if region.is_empty or not search.reaches(survey.of(low), 1.0)[0].any():
        return shapely.Polygon()
    return polygonal(trace(survey.of(low), THRESHOLDS[:1], coarseness=48)[0].get(0, region) & region)


def _feet(site: Site) -> Geometry:
    return shapely.multipoints(site.field.positions_m[:, :2])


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


def scope(survey: Survey) -> str:
    """What the verdict leaves out, and how far that matters."""
    site = survey.site
    missing, sentences = site.not_given, []
    if missing:
        sentences.append(f"No {' or '.join(missing)} {'was' if missing == ['terrain'] else 'were'} given.")
    if "terrain" in missing:
        sentences.append("The ground is taken as flat.")
    if site.is_solid.any() and site.building_data_extent is None:
        sentences.append(f"Only the {phrases.count(int(site.is_solid.sum()), 'building')} given could be checked.")
    if not sentences:
        return ""
    far_m = float(search.farthest_m(survey.of([Surface(everywhere(site), clearance_m=LOW_BEAM_M)]), 1.0)[0])
    if far_m < 0:
        sentences.append(f"Nothing under {_clearance()} is over the public limit.")
    else:
        sentences.append(f"Anything else within {phrases.length(far_m, math.ceil, 0)} needs its own check.")
        sentences.append(f"Farther out, all is clear up to a height of {_clearance()}.")
    return " ".join(sentences)


def exposure_heights_m(survey: Survey, places: Places, skipped: Container[int]) -> dict[int, float]:
    """By building index, for those of unknown or assumed height under a low beam: from what height it is exposed."""
    site = survey.site
    lacking = np.array([index for index in np.flatnonzero(site.buildings.lacks_height) if index not in skipped], int)
    bases_m = site.buildings.bases_m
    near = places.buildings_reached(site.field, 1.0, lacking, bases_m[lacking] + LOW_BEAM_M)
    surfaces = [Surface(site.footprints[i], None, bases_m[i] + LOW_BEAM_M) for i in near.tolist()]
    lowest_m = search.end_height(survey.of(surfaces), 1.0, False, bases_m[near], 0.01 if len(near) < 50 else 0.05).value
    return {
        index: max(phrases.rounded(height_m - site.body_height_m, 1, math.floor), 0.0)
        for index, height_m in zip(near.tolist(), lowest_m.tolist(), strict=True)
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


def beyond_building_data(survey: Survey) -> list[Finding]:
    site = survey.site
    if site.building_data_extent is None:
        return []
    spanned = site.building_data_extent.union(_feet(site).buffer(20)).convex_hull
    if (beyond := low_beam_over(survey, everywhere(site) - spanned)).is_empty:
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
