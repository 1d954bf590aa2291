"""The fence review of a site: whether its fences are adequate, where one should go, and what else would work."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.review.exposure.kinds import KINDS
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.fencing import shares
from radhaz_geo.review.fencing.checks import FenceCheck, check_fences
from radhaz_geo.review.fencing.cures import Cure, find_cures
from radhaz_geo.review.fencing.outlines import Shape
from radhaz_geo.review.fencing.proposal import Enclosure, propose
from radhaz_geo.review.fencing.signs import SignGroup, sign_plan
from radhaz_geo.review.margins.margins import Margins, NearestBuilding, find_margins
from radhaz_geo.review.ranges.data_edges import within_the_data
from radhaz_geo.review.ranges.open_air import everywhere, exposed_areas, open_air
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import PUBLIC

BUILDING_HEIGHTS_M = (3.0, 6.0, 10.0, 15.0, 20.0, 30.0, 50.0, 75.0, 100.0)


class HeightLimit(NamedTuple):
    """An area in which a structure up to `max_height_m` is within the limit, but one of `next_height_m` may not be."""

    max_height_m: float
    next_height_m: float
    shape: Geometry


@dataclass(frozen=True, eq=False)
class FenceReview:
    """The fence review of one assessment. Each part is calculated when it is first used.

    Without a `wanted_shape`, the proposal has the shape that needs less new fence.
    """

    assessment: Assessment
    margin_m: float = 0.5
    wanted_shape: Shape | None = None
    sign_spacing_m: float = 10.0

    @cached_property
    def checks(self) -> list[FenceCheck]:
        """Whether each fence of the site file is adequate."""
        with phrases.in_units(self.assessment.site.units):
            return check_fences(self.assessment)

    @cached_property
    def _proposal(self) -> tuple[Shape, list[Enclosure]]:
        has_fence = any(fence.mounted_on is None for fence in self.assessment.site.fences)
        shapes: list[Shape] = [self.wanted_shape] if self.wanted_shape else ["polygon", "extend"]
        proposals = [(shape, propose(self.assessment, self.margin_m, shape)) for shape in shapes[: 1 + has_fence]]
        # Where both come to the same, as for a zone far from the fence, the polygon stands.
        return min(proposals, key=lambda proposal: round(sum(enclosure.new_length_m for enclosure in proposal[1]), 1))

    @property
    def shape(self) -> Shape:
        """The shape of the proposal."""
        return self._proposal[0]

    @property
    def enclosures(self) -> list[Enclosure]:
        """All the enclosures of the proposal."""
        return self._proposal[1]

    @property
    def needs_fence(self) -> bool:
        """Whether any public ground exceeds the limit."""
        zones = self.assessment.local_zones
        return any(zone.limit == PUBLIC and zone.violation and zone.place.is_ground for zone in zones)

    @cached_property
    def new_enclosures(self) -> list[Enclosure]:
        """The enclosures that have some new fence."""
        return [enclosure for enclosure in self.enclosures if enclosure.new_length_m]

    @cached_property
    def needed_enclosures(self) -> list[Enclosure]:
        """The new enclosures, without those on the ground if the existing fences are adequate."""
        return [enclosure for enclosure in self.new_enclosures if enclosure.mounted_on or self.needs_fence]

    @cached_property
    def signs(self) -> list[SignGroup]:
        """The signs that the site requires, in groups."""
        return sign_plan(self.assessment, self.enclosures, self.sign_spacing_m)

    @property
    def is_at_best_heights(self) -> bool:
        """Whether the margins and the remedies ignore the ranges, because the site doesn't pass over all of them."""
        return self.assessment.verdict == "unverified" and self.has_ranges

    @cached_property
    def has_ranges(self) -> bool:
        """Whether any height or position within the site's data is uncertain."""
        return not within_the_data(self.assessment.site, self.assessment.uncertainty).is_empty

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        site = self.assessment.site
        return (
            Uncertainty.none_of(site) if self.is_at_best_heights else within_the_data(site, self.assessment.uncertainty)
        )

    @cached_property
    def margins(self) -> Margins | None:
        """The margins of the site, or None if it exceeds the limit."""
        if self.assessment.verdict == "exceeds":
            return None
        margins = find_margins(self.assessment.site, self._uncertainty)
        if margins.nearest is None:
            return margins
        # A deciding height allows for the other ranges, so it can be lower than one found at the best heights.
        building, exposed_from_m = margins.nearest
        deciding_m = self.assessment.exposed_from_m.get(building.identity, exposed_from_m)
        return margins._replace(nearest=NearestBuilding(building, min(exposed_from_m, deciding_m)))

    @cached_property
    def cures(self) -> list[Cure]:
        """The remedies for each of the station's antennas, with the existing fences."""
        return find_cures(self.assessment.site, self._uncertainty, range(len(self.assessment.site.antennas)))

    @cached_property
    def cures_with_fence(self) -> list[Cure]:
        """The remedies for the antennas that would still expose a public place once the proposal is built."""
        site, fences = self.assessment.site, [enclosure.as_fence for enclosure in self.needed_enclosures]
        causes = {
            index
            for zone in self.assessment.local_zones
            if fences and zone.limit == PUBLIC and zone.violation and (building := zone.place.building)
            for spot in zone.spots
            if zone.place.kind.spans_heights
            or not any(f.stands_on(building) and f.enclosure.covers(spot.shape) for f in fences)
            for index in spot.antennas
        }
        indices = [index for index in range(len(site.antennas)) if index in causes]
        return find_cures(replace(site, fences=(*site.fences, *fences)), self._uncertainty, indices) if indices else []

    @cached_property
    def shares(self) -> list[shares.SharedZone]:
        """The contribution of each antenna and each operator to each zone."""
        return shares.shares(
            Survey(self.assessment.site.with_neighbours or self.assessment.site), self.assessment.local_zones
        )

    @cached_property
    def other_method(self) -> str | None:
        """The result by the diffraction method in words, or None if the site already uses that method."""
        if self.assessment.site.method != "oet65":
            return None
        assessment, other = self.assessment, self.assessment.by_diffraction
        with phrases.in_units(assessment.site.units):
            areas = [
                phrases.area(by_method.public_zone_m2) if by_method.public_zone_m2 else "none"
                for by_method in (other, assessment)
            ]
        return (
            f'By the diffraction method, the verdict is "{other.verdict}". The area of ground, roofs and platforms '
            f"above the public limit is {areas[0]}, compared with {areas[1]} by OET Bulletin 65."
        )

    def advice(self, most_roofs: int | None = None) -> list[str]:
        """Return a sentence for each thing that a fence on the ground cannot resolve."""
        exposed = [zone.place for zone in self.assessment.local_zones if zone.limit == PUBLIC and zone.violation]
        lines = []
        for kind in sorted(KINDS, key=lambda kind: kind.is_indoors):
            names = list(
                dict.fromkeys(place.building.name for place in exposed if place.kind == kind and place.building)
            )
            if names and kind.is_indoors:
                lines.append(f"{kind.advice.format(structure=phrases.listing(list(map(phrases.quoted, names))))}.")
                continue
            for name in names[:most_roofs]:
                barriers = [enclosure.name.lower() for enclosure in self.enclosures if enclosure.mounted_on == name]
                other = f", or build {phrases.listing(barriers)}" if barriers else ""
                lines.append(f"{kind.advice.format(structure=phrases.quoted(name))}{other}.")
            if more := len(names) - len(names[:most_roofs]):
                lines.append(f"The same applies to {phrases.count(more, f'more {kind.name}')}.")
        if any(finding.severity == "unverified" for finding in self.assessment.findings):
            lines.append("There are also items to verify, which a fence does not resolve.")
        return lines

    @cached_property
    def height_limits(self) -> list[HeightLimit]:
        """Bands that show how tall a new structure under the beam may be."""
        site = self.assessment.site
        scenario = open_air(Survey(site), within_the_data(site, self.assessment.uncertainty))
        tops_m = [height_m + site.body_height_m for height_m in BUILDING_HEIGHTS_M]
        areas = exposed_areas(scenario, everywhere(site), tops_m, coarseness=8)
        bands, lower, lower_m = [], shapely.Polygon(), 0.0
        for index, height_m in enumerate(BUILDING_HEIGHTS_M):
            area = areas[index].union(lower)
            if not (band := polygonal(area.difference(lower))).is_empty:
                bands.append(HeightLimit(lower_m, height_m, band))
            lower, lower_m = area, height_m
        return bands
