"""The buildings worth drawing."""

from typing import Any

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Ints, Shapes
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.report.figures import style
from radhaz_geo.report.web.solid.outlines import outlines_cm
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.buildings import Building

_MOST_BUILDINGS = 1500
_MOST_RANGES = 100
# What is left of 300 kB for buildings and zones, after the script, the terrain and the findings.
_MOST_BYTES = 180_000


def _rough_bytes(shapes: Shapes) -> Ints:
    return 30 + 4 * shapely.get_num_coordinates(shapes)


def chosen(assessment: Assessment) -> list[int]:
    """All that have a zone, an antenna, a fence or a finding. Then those that might be exposed, and the nearest."""
    site = assessment.site
    if not site.buildings:
        return []
    with_zones = {zone.place.identity for zone in (*assessment.local_zones, *assessment.others_zones)}
    # The parts of a building share its name, and one that carries something is drawn whole.
    named = {a.mounted_on for a in site.antennas} | {fence.mounted_on for fence in site.fences}
    needed = np.array([building.identity in with_zones or building.name in named for building in site.buildings])
    needed[list(assessment.deciding)[:_MOST_RANGES]] = True
    doubtful = np.isin(np.arange(len(needed)), list(assessment.exposed_from_m))
    bounds_m = site.buildings.bounds_m
    away_m = np.hypot(*((bounds_m[:, :2] + bounds_m[:, 2:]) / 2 - site.field.positions_m[:, :2].mean(axis=0)).T)
    # A distant building that might be exposed comes before a nearer one, but never crowds out the station's own street.
    order = np.lexsort((np.where(doubtful, away_m / 4, away_m), ~needed))
    # The zones' outlines count against the same allowance, and are never left out.
    zones = [zone.shape for zone in assessment.local_zones if zone.limit == PUBLIC]
    spare = _MOST_BYTES - _rough_bytes(as_array(zones)).sum()
    fits = np.cumsum(_rough_bytes(site.footprints[order])) <= spare
    return sorted(order[needed[order] | (fits & (np.arange(len(order)) < _MOST_BUILDINGS))].tolist())


def top_m(building: Building, body_height_m: float) -> float:
    """One of unknown height is drawn as the ground floor that was checked, or as the lowest deck."""
    if building.height_m is None:
        return building.base_m + (building.low_m if building.is_platform else body_height_m)
    return building.roof_m


def blocks(assessment: Assessment, indices: list[int]) -> list[list[Any]]:
    """Rows of paint, top and outline. A neighbouring site's building is among them where it has a zone."""
    site = assessment.site
    drawn = [site.buildings[index] for index in indices]
    own = {building.footprint for building in drawn} if site.with_neighbours else None
    hosts = {id(host): host for zone in assessment.local_zones if (host := zone.place.building)}
    drawn += [host for host in hosts.values() if own is not None and host.footprint not in own]
    return [
        [style.building_key(building), round(top_m(building, site.body_height_m), 2), outline]
        for building, outline in zip(drawn, outlines_cm([b.footprint for b in drawn]), strict=True)
    ]


def ranges(assessment: Assessment, indices: list[int]) -> list[list[Any]]:
    """Rows of the lowest roof, the highest, the heights that decide the verdict, and the outline."""
    deciding_m = assessment.deciding_m
    drawn = [(assessment.site.buildings[index], deciding_m[index]) for index in indices if index in deciding_m]
    rows = []
    for (building, own_m), outline in zip(drawn, outlines_cm([b.footprint for b, _ in drawn]), strict=True):
        low_m, high_m, *turns_m = (round(building.base_m + m, 2) for m in (building.low_m, building.high_m, *own_m))
        rows.append([low_m, high_m, turns_m, outline])
    return rows
