"""Searches a site's spaces for a field, with everything anywhere within an uncertainty. See docs/derivation.md."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.displacement import GROUND, Displacements
from radhaz_geo.review.ranges.spaces import Space, Spaces
from radhaz_geo.rf.cuboids import Cuboids
from radhaz_geo.rf.field import Field
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import BoundedField, Sampler
from radhaz_geo.zones.nearby import may_reach
from radhaz_geo.zones.repeats import WithoutRepeats
from radhaz_geo.zones.uncertain import PositionTolerance, ThirdPartiesHeld, UncertainHeightField, UncertainSurfaces

UNMOVED = PositionTolerance()
# A search gives a point that is up to this far from the space in which it found the limit.
_NEAR_M = 0.3


class Reached(NamedTuple):
    """A point in plan at which a limit could be reached, and the identity of the building or platform there."""

    point: shapely.Geometry
    building: int | None


class Jobs(NamedTuple):
    """A sampler, with the index of the space and of the trial for each of its jobs."""

    sampler: Sampler
    space: Ints
    trial: Ints


class Scenario:
    """A field among spaces whose heights against its antennas are uncertain.

    `hosts` says what each antenna of the field rises and sinks with, where they are not the site's own antennas.
    `moved_m` is the farthest that any trial moves them in plan.
    """

    def __init__(
        self,
        survey: Survey,
        spaces: Spaces,
        field: Field,
        hosts: Sequence[int | None] | None = None,
        moved_m: float = 0.0,
    ) -> None:
        self.spaces, self.field, self.site, self._survey = spaces, field, spaces.site, survey
        self._uncertainty = spaces.uncertainty
        hosts = survey.site.hosts if hosts is None else hosts
        self._displacements = Displacements(self.site, spaces.uncertainty, field.positions_m[:, :2], hosts, moved_m)

    # The spaces to examine

    def near(self, among: Ints, heights_m: Floats, move: PositionTolerance = UNMOVED) -> list[int]:
        """Return those of the buildings `among` that the field may reach the limit in, if they have these heights."""
        buildings, places, uncertainty = self.site.buildings, self.spaces.places, self._uncertainty
        carriers = buildings.carriers[among]
        below_m, above_m = self._displacements.greatest(carriers)
        carried_m = (carriers != among) * (uncertainty.highs_m[carriers] - buildings.heights_m[carriers])
        roofs_m = np.maximum(buildings.bases_m[among] + carried_m + heights_m, places.ground_high_m[among])
        top_m = roofs_m + self.site.body_height_m + above_m + move.above_m
        bottom_m = np.minimum(places.ground_low_m[among], buildings.bases_m[carriers]) - below_m - move.below_m
        aside_m = move.in_plan_m + 1.01 * max(uncertainty.moved_m.values(), default=0.0)
        bounds_m = places.bounds_m[among] + aside_m * np.array([-1, -1, 1, 1])
        return among[
            may_reach(self.field, bounds_m, bottom_m - self._displacements.lift_m(carriers), top_m, 1.0)
        ].tolist()

    def all_spaces(self, move: PositionTolerance = UNMOVED) -> list[Space]:
        """Return every space in which the limit may be reached, also with the antennas moved."""
        near = self.near(np.arange(len(self.site.buildings)), self._uncertainty.highs_m, move)
        reach_m = self.reach_m + move.in_plan_m
        return [
            *self.spaces.on_ground(reach_m, near),
            *(space for identity in near for space in self.spaces.of_building(identity)),
            *(space for opened in self._uncertainty.opened_areas for space in self.spaces.opened_by(opened, reach_m)),
        ]

    def changed_spaces(self) -> list[Space]:
        """Return those of all spaces that may differ from the ones on which the zones were traced."""
        if self._uncertainty.is_empty:
            return []
        spaces = self.all_spaces()
        below_m, above_m = self.displacement(spaces)
        is_displaced = ((below_m + above_m).sum(axis=1) > 0).tolist()
        return [
            space
            for space, is_moved in zip(spaces, is_displaced, strict=True)
            if is_moved or not space.is_as_drawn or (space.building is None and self._uncertainty.ground_everywhere)
        ]

    @property
    def reach_m(self) -> float:
        """A distance from the origin beyond which the limit is reached nowhere."""
        return self.field.reach_m(1.0) + 1

    # How far each may move

    def _places(self, spaces: Sequence[Space]) -> Ints:
        """Return the building that each space rises and sinks with, or GROUND."""
        carriers = self.site.buildings.carriers
        return np.array([GROUND if space.building is None else carriers[space.building] for space in spaces], int)

    def displacement(self, spaces: Sequence[Space]) -> tuple[Floats, Floats]:
        """Return how much lower and how much higher each space (a row) may be against each antenna (a column)."""
        places = self._places(spaces)
        below_m, above_m = self._displacements.of(places)
        fall_m, rise_m = np.array([space.in_area_m for space in spaces]).reshape(-1, 2).T
        # When a roof lifts its antennas, the ground floor under them stays behind.
        is_indoors = np.array([space.surface.floor_m is None for space in spaces], bool)
        fall_m = fall_m + is_indoors * self._displacements.lift_m(places)
        return below_m + fall_m[:, None], above_m + rise_m[:, None]

    def tolerances(self, spaces: Sequence[Space]) -> list[PositionTolerance]:
        """Return the part of each space's displacement that all antennas share, by which its surface is stretched."""
        below_m, above_m = self.displacement(spaces)
        return list(map(PositionTolerance, below_m.min(axis=1).tolist(), above_m.min(axis=1).tolist()))

    def _with_the_remainder(self, field: BoundedField, place: int) -> BoundedField:
        """Return the field with each antenna's remaining height uncertainty applied.

        `place` is a host, or GROUND for all that carries no antenna. Against those, the antennas differ only by their
        own roofs and by their distance.
        """
        below_m, above_m = (row_m - row_m.min() for [row_m] in self._displacements.of(np.array([place])))
        is_growing = place == GROUND and self._displacements.has_growing_error
        if not (below_m.any() or above_m.any() or is_growing):
            return field

        def remainder_m(antennas: Ints, boxes: Cuboids) -> tuple[Floats, Floats]:
            fall_m, rise_m = self._displacements.further_error_m(antennas, boxes) if is_growing else (0.0, 0.0)
            return below_m[antennas] + fall_m, above_m[antennas] + rise_m

        return UncertainHeightField(field, remainder_m)

    def _with_third_parties_held(self, moves: Sequence[PositionTolerance]) -> BoundedField:
        """Return the field for moves that only the station's own antennas make."""
        sharing, move = self.field.sharing, widest(moves)
        if sharing is None or not sharing.has_third_parties or move == UNMOVED:
            return self.field
        return ThirdPartiesHeld(self.field, sharing.is_own, move)

    # The searches

    def jobs(
        self, spaces: Sequence[Space], moves: Sequence[PositionTolerance] = (UNMOVED,), choices: Bools | None = None
    ) -> Iterator[Jobs]:
        """Yield the jobs that examine each space in each trial. Spaces that no beam comes near may be left out.

        The trials are either `moves` of the station's antennas, or `choices`: rows that say which antennas transmit.
        """
        tolerances, follows_ground = self.tolerances(spaces), bool(self._uncertainty.ground_everywhere)
        groups = defaultdict(list)
        for index, (space, place) in enumerate(zip(spaces, self._places(spaces).tolist(), strict=True)):
            is_structure = space.is_structure if follows_ground and space.building is None else None
            groups[place if place in self._displacements.hosts else GROUND, is_structure].append(index)
        for (place, is_structure), members in groups.items():
            surfaces = UncertainSurfaces(
                self.site.ground,
                [spaces[index].surface for _ in moves for index in members],
                [_added(move, tolerances[index]) for move in moves for index in members],
                None if is_structure is None else partial(self._displacements.ground_error_m, is_structure),
            )
            if choices is None:
                field = self._with_the_remainder(self._with_third_parties_held(moves), place)
                near = may_reach(field, *surfaces.extents_m(), 1.0)
                (trial, member), sampler = np.divmod(near, len(members)), Sampler(field, surfaces, near)
            else:
                is_shared = bool(choices.all(axis=0).any()) and len(choices) > 1
                field = self._with_the_remainder(WithoutRepeats(self.field) if is_shared else self.field, place)
                trial, member = np.divmod(np.arange(len(choices) * len(members)), len(members))
                sampler = Sampler(field, surfaces, member, choices[trial])
            if len(sampler):
                yield Jobs(self._survey.watched(sampler), np.array(members)[member], trial)

    def reached(self, spaces: Sequence[Space]) -> Bools:
        """Return whether the limit could be reached in each space."""
        is_reached = np.zeros(len(spaces), bool)
        for jobs in self.jobs(spaces):
            is_reached[jobs.space] = search.reaches(jobs.sampler, 1.0)[0]
        return is_reached

    def first_reached(self, spaces: Sequence[Space]) -> Reached | None:
        """Return a point at which the limit could be reached in any of the spaces, if there is one."""
        return self.reached_by_moves(spaces, [UNMOVED], math.inf)[0]

    def reached_by_moves(
        self, spaces: Sequence[Space], moves: Sequence[PositionTolerance], patience: float
    ) -> list[Reached | None]:
        """Return for each move a point at which the limit could be reached, if there is one."""
        reached: list[Reached | None] = [None] * len(moves)
        for jobs in self.jobs(spaces, moves):
            is_reached, points_m = search.reaches(jobs.sampler, 1.0, jobs.trial, patience)
            for trial in (trial for trial in np.flatnonzero(is_reached).tolist() if reached[trial] is None):
                searched = [spaces[index] for index in jobs.space[jobs.trial == trial].tolist()]
                reached[trial] = self.place_of(points_m[trial], searched, moves[trial])
            if all(reached):
                break
        return reached

    def reached_by_choices(self, spaces: Sequence[Space], choices: Bools, patience: float) -> Bools:
        """Return for each choice of antennas whether the limit could be reached in any of the spaces."""
        is_reached = np.zeros(len(choices), bool)
        for jobs in self.jobs(spaces, choices=choices):
            is_reached |= search.reaches(jobs.sampler, 1.0, jobs.trial, patience)[0]
            if is_reached.all():
                break
        return is_reached

    def place_of(self, point_m: Floats, spaces: Sequence[Space], move: PositionTolerance = UNMOVED) -> Reached:
        """Return where a point lies that a search of these spaces found. Of several buildings, the tallest is named."""
        point = shapely.Point(point_m[0] + move.east_m, point_m[1] + move.north_m)
        there = [space for space in spaces if space.building is not None]
        there = [space for space in there if space.surface.region.dwithin(point, move.aside_m + _NEAR_M)]
        holding = [
            self.site.buildings[space.building]
            for space, tolerance in zip(there, self.tolerances(there), strict=True)
            if space.building is not None and _holds_height(space, _added(move, tolerance), point_m[2])
        ]
        return Reached(point, max(holding, key=lambda building: building.roof_m).identity if holding else None)


def widest(moves: Sequence[PositionTolerance]) -> PositionTolerance:
    """Return one tolerance that takes in all of the moves."""
    below_m, above_m = max(move.below_m for move in moves), max(move.above_m for move in moves)
    return PositionTolerance(below_m, above_m, max(move.in_plan_m for move in moves))


def _added(move: PositionTolerance, tolerance: PositionTolerance) -> PositionTolerance:
    return move._replace(below_m=move.below_m + tolerance.below_m, above_m=move.above_m + tolerance.above_m)


def _holds_height(space: Space, tolerance: PositionTolerance, up_m: float) -> bool:
    floor_m, ceiling_m = space.surface.floor_m, space.surface.ceiling_m
    is_too_low = floor_m is not None and up_m < floor_m - tolerance.below_m - _NEAR_M
    is_too_high = ceiling_m is not None and up_m > ceiling_m + tolerance.above_m + _NEAR_M
    return not (is_too_low or is_too_high)
