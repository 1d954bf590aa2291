"""Finds the zones of a site, each with its highest level, its antennas and its heights."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.places import Place
from radhaz_geo.review.exposure.zones import Spot, Zone
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.limits import LIMITS, SHARED_RESPONSIBILITY, Limit
from radhaz_geo.site.model import Site
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import EachAlone, Sampler
from radhaz_geo.zones.engine import FINEST, trace
from radhaz_geo.zones.surfaces import Surface, Surfaces

THRESHOLDS: Floats = np.array([limit.level for limit in LIMITS])
_SLIVER_M2 = 2.0


class Survey:
    """Starts the engine's searches of one site, and remembers whether any of them ran out of work."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self._samplers: list[Sampler] = []

    def of(self, surfaces: list[Surface], field: Field | None = None, limit_level: float | None = None) -> Sampler:
        """Return a sampler for some surfaces. A search for a true level must give that limit's `limit_level`."""
        joined = Surfaces(self.site.ground, surfaces)
        return self.watched(Sampler(field or self.site.field, joined, limit_level=limit_level))

    def watched(self, sampler: Sampler) -> Sampler:
        """Return a sampler, and remember it for `cut_short`."""
        self._samplers.append(sampler)
        return sampler

    @property
    def cut_short(self) -> bool:
        """Whether any search used up its allowance of work."""
        return any(sampler.exhausted for sampler in self._samplers)


def scaled(zone: Zone, region: Geometry) -> Surface:
    """Return part of a zone as a surface on which the zone's own limit counts as 1."""
    surface = zone.place.surface
    return surface._replace(region=region, gain=surface.gain / zone.limit.level)


def levels(limits: tuple[Limit, ...]) -> Floats:
    """Return the values at which a field reaches some limits."""
    return np.array([limit.level for limit in limits])


def find_zones(survey: Survey, places: list[Place]) -> list[Zone]:
    """Return the zones that the station answers for."""
    regions = {index: place.surface.region for index, place in enumerate(places)}
    zones: list[Zone] = []
    for limits, field in survey.site.fields.items():
        of_field, regions = _zones_of(survey, field, limits, places, regions)
        zones += _with_heights(survey, field, _with_antennas(survey, field, of_field))
    return zones


def _zones_of(
    survey: Survey, field: Field, limits: tuple[Limit, ...], places: list[Place], regions: dict[int, Geometry]
) -> tuple[list[Zone], dict[int, Geometry]]:
    """Return the zones within `regions`, which are by the index of the place, and the regions of the strictest."""
    surfaces = [place.surface for place in places]
    traced = trace(survey.of(surfaces, field), levels(limits))
    # Diffraction often leaves only a sliver under the feed.
    if survey.site.method == "diffraction" and 0 < sum(area.area for area in traced[0].values()) < _SLIVER_M2:
        traced = trace(survey.of(surfaces, field), levels(limits), FINEST)
    zones: list[Zone] = []
    spots: dict[int, list[Spot]] = {}
    for limit, areas in zip(limits, traced, strict=True):
        pieces = [
            (index, piece)
            for index in sorted(areas.keys() & regions.keys())
            for piece in shapely.get_parts(polygonal(areas[index].intersection(regions[index])))
            if piece.area > 0
        ]
        spots = _spots(survey, field, places, pieces, limit.level, spots)
        # Each stricter zone is cut to the one before it, so that they nest exactly.
        regions = {
            i: of_place[0].shape if len(of_place) == 1 else shapely.MultiPolygon([s.shape for s in of_place])
            for i, of_place in spots.items()
        }
        zones += [Zone(limit, places[index], regions[index], tuple(of_place)) for index, of_place in spots.items()]
    return zones, regions


def _spots(
    survey: Survey,
    field: Field,
    places: list[Place],
    pieces: list[tuple[int, Geometry]],
    share: float,
    around: dict[int, list[Spot]],
) -> dict[int, list[Spot]]:
    """Return, by place, the pieces that reach `share`. A piece that holds the peak of a spot `around` it shares it."""

    def inherited(index: int, piece: Geometry) -> Spot | None:
        holds = (s for s in around.get(index, ()) if shapely.intersects_xy(piece, *s.peak_at_m[:2]) and s.peak >= share)
        return next((spot._replace(shape=piece) for spot in holds), None)

    inherited_spots = [inherited(index, piece) for index, piece in pieces]
    rest = [number for number, spot in enumerate(inherited_spots) if spot is None]
    sampler = survey.of(
        [places[pieces[number][0]].surface._replace(region=pieces[number][1]) for number in rest], field, share
    )
    peaks = search.peak(sampler, THRESHOLDS[share <= THRESHOLDS])
    for number, peak, (x, y, z) in zip(rest, peaks.value.tolist(), peaks.point_m.tolist(), strict=True):
        # A piece with no peak is only the outline's allowance, spilling over a fence or a wall.
        inherited_spots[number] = Spot(pieces[number][1], peak, (x, y, z)) if peak >= share else None
    spots = defaultdict(list)
    for (index, _), spot in zip(pieces, inherited_spots, strict=True):
        if spot:
            spots[index].append(spot)
    return spots


def _with_antennas(survey: Survey, field: Field, zones: list[Zone]) -> list[Zone]:
    """Return the zones with the antennas of each spot: those over 5%, and the station's strongest at its peak."""
    site = survey.site
    spots = [(zone, spot) for zone in zones for spot in zone.spots]
    is_own = np.array([not antenna.is_third_party for antenna in site.antennas])
    named = [
        {int((is_own * field.values_at(spot.peak_at_m, zone.place.surface.room)).argmax()) if len(is_own) > 1 else 0}
        for zone, spot in spots
    ]
    if len(site.antennas) > 1 and spots:
        surfaces = Surfaces(site.ground, [scaled(zone, spot.shape) for zone, spot in spots])
        number, antenna = np.divmod(np.arange(len(spots) * len(field)), len(field))
        passes = search.reaches(survey.watched(EachAlone(field, surfaces, number, antenna)), SHARED_RESPONSIBILITY)[0]
        for antenna_indices, row in zip(named, passes.reshape(len(spots), -1), strict=True):
            antenna_indices.update(np.flatnonzero(row).tolist())
    names_by_spot = iter(named)
    return [
        replace(z, spots=tuple(spot._replace(antennas=tuple(sorted(next(names_by_spot)))) for spot in z.spots))
        for z in zones
    ]


def _with_heights(survey: Survey, field: Field, zones: list[Zone]) -> list[Zone]:
    inside = [(index, zone.place.building) for index, zone in enumerate(zones) if zone.place.kind.spans_heights]
    surfaces = [scaled(zones[index], zones[index].shape) for index, _ in inside]
    bases_m = np.array([building.base_m for _, building in inside if building])
    lows_m, highs_m = (
        search.end_height(survey.of(surfaces, field), 1.0, upward, bases_m, 0.002).value for upward in (False, True)
    )
    for (index, _), base_m, low_m, high_m in zip(inside, bases_m, lows_m.tolist(), highs_m.tolist(), strict=True):
        peak_m = zones[index].worst_spot.peak_at_m[2] - base_m
        zones[index] = replace(zones[index], heights_m=(float(np.fmin(low_m, peak_m)), float(np.fmax(high_m, peak_m))))
    return zones
