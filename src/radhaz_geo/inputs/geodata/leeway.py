"""Asks whether an error of known size could bring people into the beam, so that a doubt is raised only there."""

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import UNKNOWN_CLEARANCE_M, Doubt
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import Sampler, may_reach
from radhaz_geo.zones.surfaces import Surface, Surfaces

_SHOWN_M = 20.0


def _search(site: Site, surfaces: list[Surface]) -> tuple[Bools, Floats]:
    if not surfaces:
        return np.zeros(0, bool), np.zeros((0, 3))
    sampler = Sampler(site.field, Surfaces(site.ground, surfaces))
    hit, points_m = search.reaches(sampler, 1.0)
    return hit | sampler.exhausted, points_m


def reached(site: Site, surfaces: list[Surface]) -> list[Surface]:
    """Those on which the public limit is reached."""
    surfaces = [surface for surface in surfaces if not surface.region.is_empty]
    return [surface for surface, hit in zip(surfaces, _search(site, surfaces)[0], strict=True) if hit]


def _near_buildings(site: Site, lifts_m: Floats, aside_m: float) -> list[tuple[int, Surface]]:
    """Buildings that a beam may reach if they are higher or to one side, each up to the heads on its roof."""
    if not site.buildings:
        return []
    bounds_m = shapely.bounds([building.footprint for building in site.buildings]) + aside_m * np.array([-1, -1, 1, 1])
    (x_m, y_m), size_m = (bounds_m[:, :2] + bounds_m[:, 2:]).T / 2, bounds_m[:, 2:] - bounds_m[:, :2]
    low_m = site.ground.range_m(x_m, y_m, size_m.max(axis=1) / 2)[0]
    roofs_m = [b.roof_m + UNKNOWN_CLEARANCE_M * (b.height_m is None) for b in site.buildings]
    tops_m = np.array(roofs_m) + site.body_height_m + lifts_m
    return [
        (i, Surface(site.buildings[i].footprint.buffer(aside_m), None, tops_m[i], tops_m[i] - low_m[i]))
        for i in may_reach(site.field, bounds_m, low_m, tops_m, 1.0).tolist()
    ]


def buildings_if_moved(site: Site, aside_m: float) -> list[Surface]:
    """A dish moves with the roof that it is mounted on."""
    hosts = {antenna.mounted_on for antenna in site.antennas}
    near = _near_buildings(site, np.zeros(len(site.buildings)), aside_m)
    return reached(site, [surface for index, surface in near if site.buildings[index].name not in hosts])


def roofs_if_higher(site: Site, lifts_m: Floats) -> list[Surface]:
    """Those that are reached only if lifted: the others are findings anyway."""
    near = [(index, surface) for index, surface in _near_buildings(site, lifts_m, 0.0) if lifts_m[index] > 0]
    hosts = {antenna.mounted_on for antenna in site.antennas}
    near = [(index, surface) for index, surface in near if site.buildings[index].name not in hosts]
    lifted = [surface for _, surface in near]
    as_given = [surface._replace(ceiling_m=surface.ceiling_m - lifts_m[index]) for index, surface in near]
    only = _search(site, lifted)[0] & ~_search(site, as_given)[0]
    return [surface for surface, is_in_doubt in zip(lifted, only, strict=True) if is_in_doubt]


def ground_if_higher(site: Site, area: Geometry, lift_m: float) -> list[Surface]:
    """A spot of the public ground in `area` that is reached if lifted, unless some is reached as it is."""
    fenced = [fence.enclosure for fence in site.fences if fence.access != "public" and not fence.mounted_on]
    area = polygonal(area.difference(shapely.union_all(fenced)) if fenced else area)
    if area.is_empty:
        return []
    surfaces = [Surface(area, clearance_m=site.body_height_m + more_m) for more_m in (0.0, lift_m)]
    (as_given, lifted), points_m = _search(site, surfaces)
    if as_given or not lifted:
        return []
    return [surfaces[1]._replace(region=polygonal(area.intersection(shapely.Point(points_m[1, :2]).buffer(_SHOWN_M))))]


def doubt_where(places: list[Surface], doubt: Doubt, journal: Journal) -> None:
    if places:
        area = shapely.union_all([place.region for place in places])
        journal.doubt(doubt._replace(area=area, up_to_m=float(max(place.clearance_m for place in places))))
