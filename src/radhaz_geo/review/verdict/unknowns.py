"""What the beam passes over that could not be checked."""

import math

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import THRESHOLDS, Survey
from radhaz_geo.review.verdict.findings import Finding
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import UNKNOWN_CLEARANCE_M
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import Sampler
from radhaz_geo.zones.engine import trace
from radhaz_geo.zones.surfaces import Surface

CUT_SHORT = Finding(
    "cut-short",
    "unverified",
    "The calculation was cut short",
    "The site is too intricate for the engine's limit on work, so some zones are coarser and larger than "
    "usual. Check for absurd values, or split the site.",
    shapely.Point(0, 0),
)


def _clearance() -> str:
    return phrases.length(UNKNOWN_CLEARANCE_M, decimals=0)


def everywhere(site: Site) -> Geometry:
    reach_m = site.field.reach_m(1.0) + 1
    return shapely.box(-reach_m, -reach_m, reach_m, reach_m)


def _low_beam_outside(survey: Survey, areas: list[Geometry | None]) -> list[Geometry]:
    """For each area, roughly and never too small, where outside it the public limit is reached less than 100 m up."""
    regions = [shapely.Polygon() if area is None else polygonal(everywhere(survey.site) - area) for area in areas]

    def low(over: list[Geometry]) -> Sampler:
        return survey.of([Surface(region, clearance_m=UNKNOWN_CLEARANCE_M) for region in over])

    reached = search.reaches(low(regions), 1.0)[0]
    regions = [region if hit else shapely.Polygon() for region, hit in zip(regions, reached, strict=True)]
    traced = trace(low(regions), THRESHOLDS[:1], coarseness=48)[0]
    return [polygonal(traced.get(index, region) & region) for index, region in enumerate(regions)]


def _feet(site: Site) -> Geometry:
    return shapely.multipoints(site.field.positions_m[:, :2])


def scope(survey: Survey) -> str:
    """What the verdict leaves out, and how far that matters."""
    site = survey.site
    missing = site.not_given
    sentences = []
    if missing:
        flat = " (flat ground is assumed)" if "terrain" in missing else ""
        sentences.append(f"No {' or '.join(missing)} {'was' if missing == ['terrain'] else 'were'} given{flat}")
    if site.buildings and site.building_data_extent is None:
        sentences.append(f"Only the {phrases.count(len(site.buildings), 'building')} in the site file could be checked")
    if not sentences:
        return ""
    text = ". ".join(sentences)
    far_m = float(search.farthest_m(survey.of([Surface(everywhere(site), clearance_m=UNKNOWN_CLEARANCE_M)]), 1.0)[0])
    if far_m < 0:
        return f"{text}; nothing under {_clearance()} is over the public limit."
    return (
        f"{text}; the beam is over the public limit and less than {_clearance()} up as far as "
        f"{phrases.length(far_m, math.ceil, 0)} from the antenna."
    )


def exposure_heights_m(survey: Survey, places: Places) -> dict[int, float]:
    """By building index, for those of unknown or assumed height: the height from which the roof would be exposed."""
    site = survey.site
    unsure = np.flatnonzero([building.is_unsure for building in site.buildings])
    bases_m = np.array([building.base_m for building in site.buildings])
    near = places.buildings_reached(site.field, 1.0, unsure, bases_m[unsure] + UNKNOWN_CLEARANCE_M)
    surfaces = [Surface(site.footprints[i], None, bases_m[i] + UNKNOWN_CLEARANCE_M) for i in near.tolist()]
    lowest_m = search.end_height(survey.of(surfaces), 1.0, False, bases_m[near], 0.01 if len(near) < 50 else 0.05).value
    return {
        index: max(phrases.rounded(height_m - site.body_height_m, 1, math.floor), 0.0)
        for index, height_m in zip(near.tolist(), lowest_m.tolist(), strict=True)
        if not math.isnan(height_m)
    }


def height_findings(site: Site, exposed_from_m: dict[int, float]) -> list[Finding]:
    findings, feet = [], _feet(site)
    for index, height_m in sorted(exposed_from_m.items(), key=lambda item: item[1]):
        building = site.buildings[index]
        (x0, y0), (x1, y1) = shapely.shortest_line(feet, building.footprint).coords
        where = f"{phrases.length(math.hypot(x1 - x0, y1 - y0))} {phrases.compass(x1 - x0, y1 - y0)} of the antenna"
        exposed = f"It is {where}, and would be exposed from a height of {phrases.length(height_m, math.floor)}."
        name, about = phrases.brief(building.name), (building.footprint, (), building.name)
        if building.height_m is None:
            detail = f"{exposed} Give its height, or default_height."
            findings.append(Finding("unknown-height", "unverified", f"The height of {name} is unknown", detail, *about))
        elif building.height_m < height_m:
            detail = f"{exposed} default_height makes it {phrases.length(building.height_m)} tall."
            findings.append(Finding("assumed-height", "note", f"The height of {name} is assumed", detail, *about))
    return findings


def gap_findings(survey: Survey) -> list[Finding]:
    site, findings = survey.site, []
    spanned = site.building_data_extent and site.building_data_extent.union(_feet(site).buffer(20)).convex_hull
    gaps, beyond = _low_beam_outside(survey, [site.terrain_known, spanned])
    if not gaps.is_empty:
        message = (
            f"The beam passes less than {_clearance()} above a gap in the terrain file, or ground beyond "
            f"its edge, {_span(site, gaps)}. Heights there are guessed. Give terrain that covers it."
        )
        findings.append(Finding("terrain-gap", "unverified", "No terrain data under the beam", message, gaps))
    if not beyond.is_empty:
        message = (
            f"The beam is less than {_clearance()} up outside the area that the building files span, "
            f"{_span(site, beyond)}. Any buildings there were not checked."
        )
        findings.append(
            Finding("beyond-building-data", "note", "The building data ends under a low beam", message, beyond)
        )
    return findings


def _span(site: Site, shape: Geometry) -> str:
    feet = _feet(site)
    far_m = float(shapely.distance(shapely.points(shapely.get_coordinates(shape)), feet).max())
    return (
        f"from {phrases.length(shape.distance(feet), math.floor, 0)} to {phrases.length(far_m, math.ceil, 0)} "
        "from the antenna"
    )
