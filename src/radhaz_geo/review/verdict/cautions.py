"""What an engineer should see besides the zones: obstructions, slips and thin margins."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.review.exposure.wording import at_place
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.verdict.findings import Finding, unverified
from radhaz_geo.rf.field import Field, aperture_tube
from radhaz_geo.rf.limits import CLOSE_SHARE
from radhaz_geo.site.model import Antenna
from radhaz_geo.zones import search
from radhaz_geo.zones.surfaces import Surface

_NO_SHADOW = "Zones are drawn as if nothing were in the way, and reflections are not modeled."


def _about(
    antenna: Antenna,
    code: str,
    title: str,
    text: str,
    shape: shapely.Geometry | None = None,
    building: str | None = None,
) -> Finding:
    shape = shapely.Point(antenna.east_m, antenna.north_m) if shape is None else shape
    return Finding(code, "note", title, f"Antenna {quoted(antenna.name)}: {text}", shape, (antenna.name,), building)


def antenna_findings(survey: Survey, places: Places) -> Iterator[Finding]:
    """What holds for several identical antennas is said once."""
    alike = defaultdict(list)
    for antenna in survey.site.antennas:
        yield from _obstructions(survey, places, antenna)
        if text := antenna.transmitter.disagreement:
            alike["gain-efficiency-mismatch", "The gain and the efficiency disagree", text.partition(": ")[2]].append(
                antenna
            )
        for text in antenna.transmitter.radio.margins():
            alike["close-to-limit", "Close to a limit", text].append(antenna)
        if text := antenna.transmitter.radio.struts():
            alike["struts", "Struts may add to the zone", text].append(antenna)
    for (code, title, text), antennas in alike.items():
        names = tuple(antenna.name for antenna in antennas)
        feet = shapely.MultiPoint([(antenna.east_m, antenna.north_m) for antenna in antennas])
        title += f": {phrases.brief(names[0], 3) if len(names) == 1 else f'{len(names)} antennas'}"
        yield Finding(code, "note", title, phrases.sentence(f"{phrases.antennas(names)}: {text}"), feet, names)


def public_margin(survey: Survey, places: list[Place]) -> Iterator[Finding]:
    """For a site where nothing exceeds: the public place that comes nearest, if it is within 3 dB."""
    public = [place for place in places if place.access == "public"]
    peaks = search.peak(survey.of([place.surface for place in public]), np.array([CLOSE_SHARE, 1.0]))
    if public and np.isfinite(peaks.value).any():
        index = int(peaks.value.argmax())
        share, building = min(float(peaks.value[index]), 1.0), public[index].building
        message = (
            f"The margin {at_place(public[index])} is {phrases.decibels(share)}: "
            f"it reaches {phrases.percent(min(share, 0.99))} of the public limit."
        )
        yield Finding(
            "close-to-limit",
            "note",
            "A public place is close to the limit",
            message,
            shapely.Point(peaks.point_m[index, :2]),
            (),
            building and building.name,
        )


def _obstructions(survey: Survey, places: Places, antenna: Antenna) -> Iterator[Finding]:
    site, tube = survey.site, Field([antenna.source], aperture_tube)
    foot, (_, _, centre_m) = shapely.Point(antenna.east_m, antenna.north_m), antenna.source.position_m
    around = []
    for index in site.solids_touching(foot):
        building = site.buildings[index]
        if centre_m < building.roof_m or (building.height_m is None and antenna.mounted_on is None):
            around.append(index)
            # If it is really on that roof, neither the roof nor the higher beam was checked.
            facts = (
                f"Antenna {quoted(antenna.name)} stands inside the footprint of {quoted(building.name)}, not on its "
                "roof."
            )
            advice = f"Correct its position or, if it is on that roof, add mounted_on = {quoted(building.name)}."
            yield unverified(
                "antenna-inside-building", antenna.name, facts, advice, foot, (antenna.name,), building.name
            )

    if not antenna.transmitter.radio.has_aperture:
        return
    solid = np.flatnonzero(site.is_solid)
    near = places.buildings_reached(tube, 1.0, solid, places.roofs_m[solid]).tolist()
    # Of the building that it stands on, only a taller part is in the way.
    below = {
        i for i in near if site.buildings[i].name == antenna.mounted_on and places.roofs_m[i] <= antenna.base_m + 0.01
    }
    near = [i for i in near if i not in around and site.buildings[i].height_m and i not in below]
    near.sort(key=lambda index: site.buildings[index].footprint.distance(foot))
    if near:
        hit, points_m = search.reaches(
            survey.of([Surface(site.footprints[i], None, places.roofs_m[i]) for i in near], tube), 1.0
        )
        if hit.any():
            building = site.buildings[near[hit.argmax()]]
            more = len({site.buildings[index].name for index in np.compress(hit, near)}) - 1
            others = f" and {phrases.count(more, 'more building')}" if more else ""
            text = (
                f"its beam is obstructed by {'a taller part of ' if building.name == antenna.mounted_on else ''}"
                f"{quoted(building.name)}, "
                f"{phrases.length(building.footprint.distance(foot))} "
                f"away{_when(antenna, points_m[hit.argmax()])}{',' + others if others else ''}. {_NO_SHADOW}"
            )
            yield _about(
                antenna,
                "obstructed-by-building",
                f"{phrases.brief(building.name)} obstructs the beam",
                text,
                building.footprint,
                building.name,
            )

    if site.terrain_known is not None:
        # Rings, so that the nearest hill is the one named.
        radii_m = antenna.transmitter.radio.size_m * 4.0 ** np.arange(9)
        discs = shapely.buffer(foot, radii_m)
        rings = [
            polygonal(ring)
            for ring in shapely.intersection(shapely.difference(discs[1:], discs[:-1]), site.terrain_known)
        ]
        hit, points_m = search.reaches(survey.of([Surface(ring) for ring in rings], tube), 1.0)
        if hit.any():
            point = shapely.Point(points_m[hit.argmax(), :2])
            text = (
                "its beam is obstructed by the terrain, "
                f"about {phrases.length(point.distance(foot), decimals=0)} to the "
                f"{phrases.compass(point.x - foot.x, point.y - foot.y)}"
                f"{_when(antenna, points_m[hit.argmax()])}. {_NO_SHADOW}"
            )
            yield _about(antenna, "obstructed-by-terrain", "The terrain obstructs the beam", text, point)


def _when(antenna: Antenna, point_m: np.ndarray) -> str:
    x, y, z = (point_m - antenna.source.position_m).tolist()
    return "" if antenna.pointing.fixed else f", at {antenna.pointing.describe_toward((x, y, z))}"
