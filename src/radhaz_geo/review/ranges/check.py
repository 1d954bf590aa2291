"""Asks, for each range of a site, whether anything within it could make the verdict worse.

The ground, the positions and the roofs under the dishes bear on every place, so they are tried first. Each is added
to those before it that did no harm, and is a doubt if it then does. The other buildings, and the doubts about one
area, are then each tried with all the harmless ones at their worst. So a site passes only if it does with every range
at once, and a doubt that is accepted leaves all the others checked.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.scenario import Reached, Scenario
from radhaz_geo.review.ranges.spaces import Space, Spaces, Watched
from radhaz_geo.rf.field import Field
from radhaz_geo.site.ranges import HigherGround, MovedBuildings, Range, Unread
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.zones import search

_STEP_M = 0.1


class OpenHeight(NamedTuple):
    """The index of a building whose height decides the verdict. All is well if it is under `under_m` and over `over_m`.

    For a building that carries a dish, `reached` is what the beam would then reach. `is_joint` says that the figures
    allow for other ranges too.
    """

    building: int
    under_m: float | None
    over_m: float | None
    reached: Reached | None = None
    is_joint: bool = False


class OpenDoubt(NamedTuple):
    """A doubt whose ranges could make the verdict worse.

    All is well if the ground is less than `rise_m` higher, or if what was not read is under `under_m`.
    """

    doubt: Doubt
    reached: Reached | None = None
    rise_m: float | None = None
    under_m: float | None = None


class OpenRanges(NamedTuple):
    heights: list[OpenHeight]
    doubts: list[OpenDoubt]


class RangeCheck:
    """`watched` says which places to look at, and against what limit."""

    def __init__(self, survey: Survey, places: Places, field: Field, watched: Watched) -> None:
        site = self._site = survey.site
        self._survey, self._field, self._spaces = survey, field, Spaces(places, watched)
        ranged = [doubt for doubt in site.doubts if doubt.ranges]
        self._general = [doubt for doubt in ranged if _bears_on_every_place(doubt)]
        self._local = [doubt for doubt in ranged if not _bears_on_every_place(doubt)]
        self._hosts = [i for i in dict.fromkeys(site.hosts) if i is not None and site.buildings[i].heights]

    def outcome(self, exposed: set[int]) -> OpenRanges:
        """`exposed` are the buildings in which the public limit is reached as they are drawn."""
        doubts, hosts = self._general, self._hosts
        failed_doubts: list[Doubt] = []
        failed_hosts: list[int] = []
        scenario = self._scenario(doubts, hosts)
        if scenario.first_reached(scenario.changed_spaces()):
            doubts, hosts = [], []
            for doubt in self._general:
                (failed_doubts if self._reached([*doubts, doubt], []) else doubts).append(doubt)
            for host in self._hosts:
                (failed_hosts if self._reached(doubts, [*hosts, host]) else hosts).append(host)
            scenario = self._scenario(doubts, hosts)
        return OpenRanges(
            [self._open_host(host, doubts, hosts) for host in failed_hosts] + self._open_heights(scenario, exposed),
            [self._open_doubt(doubt, doubts, hosts) for doubt in failed_doubts] + self._open_areas(scenario),
        )

    def is_open(self) -> bool:
        """Whether `outcome` would hold anything, told with less work."""
        scenario = self._scenario(self._general, self._hosts)
        spaces = scenario.changed_spaces() + [space for *_, space in self._of_buildings(scenario, set())]
        spaces += [space for doubt in self._local for own in doubt.ranges for space in scenario.added_by(own)]
        return scenario.first_reached(spaces) is not None

    def _scenario(
        self,
        doubts: Sequence[Doubt],
        hosts: Sequence[int],
        more: Sequence[Range] = (),
        roof_m: tuple[int, float, float] | None = None,
    ) -> Scenario:
        """`more` and `roof_m` add parts of ranges: the second is a host, with its lowest and highest height."""
        roofs_m = {host: (self._site.buildings[host].low_m, self._site.buildings[host].high_m) for host in hosts}
        if roof_m:
            roofs_m[roof_m[0]] = roof_m[1:]
        ranges = [*(own for doubt in doubts for own in doubt.ranges), *more]
        return Scenario(self._survey, self._spaces, self._field, ranges, roofs_m)

    def _reached(
        self,
        doubts: Sequence[Doubt],
        hosts: Sequence[int],
        more: Sequence[Range] = (),
        roof_m: tuple[int, float, float] | None = None,
    ) -> Reached | None:
        scenario = self._scenario(doubts, hosts, more, roof_m)
        return scenario.first_reached(scenario.changed_spaces())

    def _open_doubt(self, doubt: Doubt, doubts: list[Doubt], hosts: list[int]) -> OpenDoubt:
        if len(doubt.ranges) > 1 or not isinstance(higher := doubt.ranges[0], HigherGround):
            return OpenDoubt(doubt, self._reached([*doubts, doubt], hosts))
        ground, reach_m = self._site.ground, np.array([self._field.reach_m(1.0)])
        lowest_m, highest_m = ground.range_m(np.zeros(1), np.zeros(1), reach_m)
        most_m = float(higher.rise_m(2 * reach_m, highest_m - lowest_m, True)[0])
        rise_m, reached = _most_that_is_safe(
            most_m, lambda by_m: self._reached(doubts, hosts, [higher._replace(most_m=by_m)])
        )
        return OpenDoubt(doubt, reached or self._reached([*doubts, doubt], hosts), rise_m)

    def _open_host(self, host: int, doubts: list[Doubt], hosts: list[int]) -> OpenHeight:
        building = self._site.buildings[host]
        best_m = building.height_m or 0.0
        sink_m, from_below = _most_that_is_safe(
            best_m - building.low_m, lambda by_m: self._reached(doubts, hosts, (), (host, best_m - by_m, best_m))
        )
        lift_m, from_above = _most_that_is_safe(
            building.high_m - best_m, lambda by_m: self._reached(doubts, hosts, (), (host, best_m, best_m + by_m))
        )
        under_m, over_m = best_m + lift_m if from_above else None, best_m - sink_m if from_below else None
        if not (from_below or from_above):  # on a knife's edge
            under_m = over_m = best_m
        return OpenHeight(host, under_m, over_m, from_below or from_above)

    def _of_buildings(self, scenario: Scenario, exposed: set[int]) -> list[tuple[int, str, Space]]:
        """The spaces that each building of unsure height could add: by being taller, lower, or uncovering another."""
        buildings, spaces, skipped = self._site.buildings, self._spaces, exposed.union(self._site.hosts)
        unsure = np.flatnonzero(buildings.has_range)
        unsure = unsure[~np.isin(unsure, [index for index in skipped if index is not None])]
        near = scenario.near(unsure, buildings.highs_m[unsure]) if len(unsure) else []
        # A platform may reach above its building, and out past it.
        carrying = set(self._site.carriers.values()).intersection(unsure.tolist())
        found = []
        for index in sorted(carrying.union(near)):
            found += [(index, "taller", space) for space in spaces.if_taller(index)]
            found += [(index, "lower", space) for space in spaces.if_lower(index)]
            found += [(index, "uncovering", space) for space in spaces.uncovered_by(index, buildings[index].low_m)]
        return found

    def _open_heights(self, scenario: Scenario, exposed: set[int]) -> list[OpenHeight]:
        tried = self._of_buildings(scenario, exposed)
        failed = [
            own for own, is_reached in zip(tried, scenario.reached([s for *_, s in tried]), strict=True) if is_reached
        ]
        buildings = self._site.buildings
        under_m: dict[int, list[float]] = defaultdict(list)
        over_m: dict[int, list[float]] = defaultdict(list)
        joint = set()
        for way, upward in (("taller", False), ("lower", True)):
            own = [(index, space) for index, how, space in failed if how == way]
            for (index, space), end_m in zip(own, self._ends_m(scenario, own, upward), strict=True):
                slack, best_m = scenario.slack(space), buildings[index].height_m or 0.0
                if max(slack.below_m if upward else slack.above_m, slack.aside_m) > _STEP_M:
                    joint.add(index)
                if upward:
                    over_m[index].append(float(np.fmin(end_m + slack.below_m - space.over_roof_m[0], best_m)))
                else:
                    under_m[index].append(float(np.fmax(end_m - slack.above_m - space.over_roof_m[1], best_m)))
        for index, how, space in failed:
            if how == "uncovering" and space.building is not None:
                over_m[index].append(buildings[space.building].roof_m - buildings[index].base_m)
        return [
            OpenHeight(index, min(under_m[index], default=None), max(over_m[index], default=None), None, index in joint)
            for index in dict.fromkeys(index for index, *_ in failed)
        ]

    def _ends_m(self, scenario: Scenario, spaces: list[tuple[int, Space]], upward: bool) -> list[float]:
        """The top or the bottom of where each space is over its limit, above the ground under its building."""
        bases_m = np.array([self._site.buildings[index].base_m for index, _ in spaces])
        ends_m = np.full(len(spaces), np.nan)
        for at, sampler in scenario.samplers([space for _, space in spaces]):
            ends_m[at] = search.end_height(sampler, 1.0, upward, bases_m[at], 0.001 if len(at) < 50 else 0.05).value
        return ends_m.tolist()

    def _open_areas(self, scenario: Scenario) -> list[OpenDoubt]:
        tried = [(doubt, space) for doubt in self._local for own in doubt.ranges for space in scenario.added_by(own)]
        reached = scenario.reached([space for _, space in tried])
        failed = [own for own, is_reached in zip(tried, reached, strict=True) if is_reached]
        unread = [(doubt, space) for doubt, space in failed if isinstance(doubt.ranges[0], Unread)]
        under_m: dict[int, float] = {}
        for at, sampler in scenario.samplers([space for _, space in unread]):
            ends_m, points_m = search.end_height(sampler, 1.0, False, np.zeros(len(at)), 0.005)
            ends_m = ends_m - self._site.ground.heights_m(*points_m[:, :2].T) - self._site.body_height_m
            for (doubt, space), end_m in zip((unread[i] for i in at.tolist()), ends_m.tolist(), strict=True):
                height_m = float(np.fmax(end_m - scenario.slack(space).above_m, 0.0))
                under_m[id(doubt)] = min(height_m, under_m.get(id(doubt), math.inf))
        doubts = {id(doubt): doubt for doubt, _ in failed}
        return [OpenDoubt(doubt, under_m=under_m.get(key)) for key, doubt in doubts.items()]


def _bears_on_every_place(doubt: Doubt) -> bool:
    return any(isinstance(own, HigherGround | MovedBuildings) for own in doubt.ranges)


def _most_that_is_safe(most_m: float, reached: Callable[[float], Reached | None]) -> tuple[float, Reached | None]:
    """The largest change up to `most_m` at which nothing is reached, and what is reached just past it."""
    steps = math.ceil(phrases.rounded(most_m / _STEP_M, 3))
    found = {steps: reached(most_m) if steps else None}

    def fails(step: int) -> bool:
        found[step] = reached(step * _STEP_M)
        return found[step] is not None

    if found[steps] is None:
        return most_m, None
    first = bisect_left(range(steps), True, lo=1, key=fails)
    return (first - 1) * _STEP_M, found[first]
