"""A wall sends on 15% to 100% of a beam. That is not modelled, so it is a doubt where nothing else is found there."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Ints
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.verdict.findings import Finding, unverified
from radhaz_geo.rf.field import Field, main_beam
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.model import Antenna
from radhaz_geo.zones import search
from radhaz_geo.zones.surfaces import Surface


def reflections(survey: Survey, places: Places) -> list[Finding]:
    """For each building that is closed to the public or shielded, and that a beam over the public limit may strike."""
    site = survey.site
    is_closed = site.buildings.is_closed
    closed = np.flatnonzero(site.is_solid & is_closed)
    struck: dict[int, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for antenna, host in zip(site.antennas, site.hosts, strict=True) if len(closed) else ():
        for index in _struck(survey, places, antenna, host, closed):
            struck[site.buildings.parts_with(index)[0]][index].append(antenna.name)
    findings = []
    for identity, parts in struck.items():
        name = site.buildings[identity].name
        antennas = tuple(dict.fromkeys(antenna for own in parts.values() for antenna in own))
        verb = "may strike" if any(site.buildings[index].heights for index in parts) else "strikes"
        detail = (
            f"The beam of {phrases.antennas(antennas, 4)} {verb} {phrases.quoted(name)} while it is over the public "
            "limit. A wall can send 15% to 100% of it on toward other places, which was not checked."
        )
        shape, advice = (
            shapely.union_all(site.footprints[list(parts)]),
            "Point it elsewhere, or give it a no_transmit sector.",
        )
        findings.append(
            replace(unverified("reflection", name, detail, advice, shape, antennas, name), identity=identity)
        )
    return findings


def _struck(survey: Survey, places: Places, antenna: Antenna, host: int | None, closed: Ints) -> list[int]:
    """With each building as tall as it may be, and the antenna as low."""
    site, radio = survey.site, antenna.transmitter.radio
    if not (radio.has_aperture and radio.limit_distance_m(PUBLIC)):
        return []
    sink_m = 0.0 if host is None else max((site.buildings[host].height_m or 0.0) - site.buildings[host].low_m, 0.0)
    beam = Field([antenna.source], main_beam)
    # Its own roof is under it, and counts only if the beam is turned down onto it.
    if host is not None and antenna.pointing.lowest[1] >= 0:
        closed = closed[closed != host]
    tops_m = {i: site.buildings[i].base_m + site.buildings[i].high_m + sink_m for i in closed.tolist()}
    if host in tops_m:
        tops_m[host] = antenna.base_m
    near = places.buildings_reached(beam, 1.0, closed, np.array(list(tops_m.values()))).tolist()
    if not near:
        return []
    walls = [Surface(site.footprints[index], None, tops_m[index]) for index in near]
    return [index for index, is_hit in zip(near, search.reaches(survey.of(walls, beam), 1.0)[0], strict=True) if is_hit]
