"""Asks, for each range of a site, whether anything within it could make the verdict worse, and from what height.

The ground, the positions and the roofs under the antennas bear on every place, so they are tried first. Each joins
those before it that did no harm. One that does harm is a doubt, and joins with only the part of its range that is safe.
Every other building, and each doubt about one area, is then tried with all of that at its worst.

So a site passes only if it does with every range at once, and the deciding heights hold together.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Ints
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.scenario import Reached, Scenario
from radhaz_geo.review.ranges.spaces import Space, Spaces, Watched
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.rf.field import Field
from radhaz_geo.site.buildings import SAME_M, Building
from radhaz_geo.site.ranges import GroundRange, Range, Unfenced, Unread, bear_on_every_place
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.zones import search

_STEP_M = 0.1
# With this many heights to find, each is found to 5% in place of 0.1%.
_MANY_HEIGHTS = 50


class DecidingHeight(NamedTuple):
    """A building whose height decides the verdict. The site passes if it is under `under_m` and over `over_m`.

    For a building that carries an antenna, `reached` is what the beam would otherwise reach. `is_joint` says that the
    figures allow for other ranges too.
    """

    building: int
    under_m: float | None
    over_m: float | None
    reached: Reached | None = None
    is_joint: bool = False

    @property
    def can_be_met(self) -> bool:
        """Whether any height is safe. None is for a structure that is exposed even at ground level."""
        return self.under_m is None or self.under_m >= _STEP_M

    def safe_heights_m(self, building: Building) -> tuple[float, float]:
        """Return the part of the building's range that is safe, or its best height if no part is."""
        best_m = building.height_m or 0.0
        # A roof that hides another must be over it, and not level with it.
        low_m = building.low_m if self.over_m is None else min(self.over_m + 2 * SAME_M, best_m)
        high_m = building.high_m if self.under_m is None else self.under_m
        return (low_m, high_m) if low_m <= high_m else (best_m, best_m)


class OpenDoubt(NamedTuple):
    """A doubt whose ranges could make the verdict worse, at the place that is `reached` if one can be named.

    All is well if the ground is less than `rise_m` higher and `fall_m` lower, or if what was not read is under
    `under_m`. Each is None where it doesn't apply. `safe_ranges` are the doubt's ranges, cut down to those figures.
    """

    doubt: Doubt
    reached: Reached | None = None
    rise_m: float | None = None
    fall_m: float | None = None
    under_m: float | None = None
    safe_ranges: tuple[Range, ...] = ()


class OpenRanges(NamedTuple):
    """The ranges that could make the verdict worse: the deciding heights, and the other doubts."""

    heights: list[DecidingHeight]
    doubts: list[OpenDoubt]


class _Tried(NamedTuple):
    """A space that a building would add, and the way in which it would."""

    building: int
    way: Literal["taller", "lower", "uncovering"]
    space: Space


class RangeCheck:
    """Finds the ranges of a site that could make its verdict worse.

    `watched` says which places to examine, and against which limit.
    """

    def __init__(self, survey: Survey, places: Places, field: Field, watched: Watched) -> None:
        self._site, self._survey, self._places, self._field, self._watched = survey.site, survey, places, field, watched
        ranged = sorted((doubt for doubt in self._site.doubts if doubt.ranges), key=lambda doubt: doubt.code)
        self._general = [doubt for doubt in ranged if bear_on_every_place(doubt.ranges)]
        self._local = [doubt for doubt in ranged if not bear_on_every_place(doubt.ranges)]
        hosts = [self._site.buildings[host] for host in set(self._site.hosts) if host is not None]
        # Their order must not be that of the site file, or of their names.
        self._hosts = sorted(
            (host for host in hosts if host.heights),
            key=lambda host: (host.high_m - host.low_m, host.low_m),
        )

    def is_open(self) -> bool:
        """Return whether any range could make the verdict worse. It takes less work than `outcome`."""
        return self._reached(Uncertainty.all_of(self._site)) is not None

    def outcome(self, exposed: set[int]) -> OpenRanges:
        """Return the ranges that matter. `exposed` are the buildings that are over the public limit as drawn."""
        safe, doubts, hosts = self._harmless()
        # A building that does no harm by itself keeps its whole range, so that it doesn't become a doubt as well.
        kept_m = self._harmless_heights_m(safe, exposed) if doubts or hosts else {}
        open_doubts, open_hosts = [], []
        for doubt in doubts:
            open_doubts.append(self._open_doubt(doubt, safe.with_heights(kept_m)))
            safe = safe.with_ranges(open_doubts[-1].safe_ranges)
        for host in hosts:
            open_hosts.append(self._open_host(host, safe.with_heights(kept_m)))
            safe = safe.with_heights({host.identity: open_hosts[-1].safe_heights_m(host)})
        scenario = self._scenario(safe)
        return OpenRanges(open_hosts + self._open_heights(scenario, exposed), open_doubts + self._open_areas(scenario))

    def _scenario(self, uncertainty: Uncertainty) -> Scenario:
        return Scenario(self._survey, Spaces(self._places, self._watched, uncertainty), self._field)

    def _reached(self, uncertainty: Uncertainty) -> Reached | None:
        scenario = self._scenario(uncertainty)
        return scenario.first_reached(scenario.changed_spaces())

    # What bears on every place

    def _harmless(self) -> tuple[Uncertainty, list[Doubt], list[Building]]:
        """Return the uncertainty of the doubts and the hosts that do no harm together, and those that are left."""
        safe = Uncertainty.none_of(self._site)
        ranges_m = {host.identity: (host.low_m, host.high_m) for host in self._hosts}
        whole = safe.with_ranges(extent for doubt in self._general for extent in doubt.ranges).with_heights(ranges_m)
        if not self._reached(whole):
            return whole, [], []
        doubts, hosts = [], []
        for doubt in self._general:
            if self._reached(wider := safe.with_ranges(doubt.ranges)):
                doubts.append(doubt)
            else:
                safe = wider
        for host in self._hosts:
            if self._reached(wider := safe.with_heights({host.identity: ranges_m[host.identity]})):
                hosts.append(host)
            else:
                safe = wider
        return safe, doubts, hosts

    def _open_doubt(self, doubt: Doubt, safe: Uncertainty) -> OpenDoubt:
        """Return a doubt with how far the ground may be out. A doubt about positions has no such figure."""
        if len(doubt.ranges) > 1 or not isinstance(whole := doubt.ranges[0], GroundRange):
            return OpenDoubt(doubt, self._reached(safe.with_ranges(doubt.ranges)))
        reach_m = np.array([self._field.reach_m(1.0)])
        lowest_m, highest_m = self._site.ground.range_m(np.zeros(1), np.zeros(1), reach_m)
        most_m = float(whole.rise_m(2 * reach_m, highest_m - lowest_m, True)[0])

        def reached(rise_m: float, fall_m: float) -> Reached | None:
            return self._reached(safe.with_ranges([whole._replace(most_rise_m=rise_m, most_fall_m=fall_m)]))

        rise_m, by_rising = _most_that_is_safe(most_m, lambda by_m: reached(by_m, 0.0))
        fall_m, by_falling = _most_that_is_safe(most_m, lambda by_m: reached(rise_m, by_m))
        first = by_rising or by_falling or self._reached(safe.with_ranges(doubt.ranges))
        safe_range = whole._replace(most_rise_m=rise_m, most_fall_m=fall_m)
        rise = rise_m if by_rising or not by_falling else None
        return OpenDoubt(doubt, first, rise, fall_m if by_falling else None, safe_ranges=(safe_range,))

    def _open_host(self, host: Building, safe: Uncertainty) -> DecidingHeight:
        """Return the heights between which a roof may carry its antennas."""
        best_m = host.height_m or 0.0

        def reached(sink_m: float, lift_m: float) -> Reached | None:
            return self._reached(safe.with_heights({host.identity: (best_m - sink_m, best_m + lift_m)}))

        sink_m, by_sinking = _most_that_is_safe(best_m - host.low_m, lambda by_m: reached(by_m, 0.0))
        lift_m, by_lifting = _most_that_is_safe(host.high_m - best_m, lambda by_m: reached(sink_m, by_m))
        if not (by_sinking or by_lifting):  # on a knife's edge
            return DecidingHeight(host.identity, best_m, best_m)
        under_m, over_m = best_m + lift_m if by_lifting else None, best_m - sink_m if by_sinking else None
        return DecidingHeight(host.identity, under_m, over_m, by_sinking or by_lifting)

    # What bears on one place

    def _unsure(self, exposed: set[int]) -> Ints:
        """Return the buildings whose height is a range, other than those that are exposed or carry an antenna."""
        unsure = np.flatnonzero(self._site.buildings.has_range)
        return unsure[
            ~np.isin(unsure, [identity for identity in (*exposed, *self._site.hosts) if identity is not None])
        ]

    def _harmless_heights_m(self, safe: Uncertainty, exposed: set[int]) -> dict[int, tuple[float, float]]:
        """Return, by identity, the low and the high of each building that is safe at all the heights it may have."""
        buildings = self._site.buildings
        harmful = {failure.building for failure in self._failed(self._scenario(safe), exposed)}
        harmless = (identity for identity in self._unsure(exposed).tolist() if identity not in harmful)
        return {identity: (buildings[identity].low_m, buildings[identity].high_m) for identity in harmless}

    def _failed(self, scenario: Scenario, exposed: set[int]) -> list[_Tried]:
        """Return those of the spaces that heights could add in which the limit could be reached."""
        tried = self._added_by_heights(scenario, exposed)
        return [tried[index] for index in np.flatnonzero(scenario.reached([trial.space for trial in tried])).tolist()]

    def _added_by_heights(self, scenario: Scenario, exposed: set[int]) -> list[_Tried]:
        """Return the spaces that each building of unsure height could add. The others are as low as they may be."""
        buildings, spaces, unsure = self._site.buildings, scenario.spaces, self._unsure(exposed)
        near = scenario.near(unsure, buildings.highs_m[unsure]) if len(unsure) else []
        # A platform may reach above its building, and out past it.
        carrying = np.intersect1d(
            buildings.carriers[buildings.is_platform], unsure[~buildings.is_platform[unsure]]
        ).tolist()
        tried = []
        for building in (buildings[identity] for identity in sorted({*near, *carrying})):
            identity, best_m = building.identity, building.height_m or building.low_m
            taller = spaces.if_taller(identity, building.high_m, buildings.lows_m)
            lower = spaces.if_lower(identity, building.low_m, buildings.lows_m)
            if identity in carrying:
                taller += spaces.carried_by(identity, best_m, building.high_m)
                lower += spaces.carried_by(identity, building.low_m, best_m) if building.low_m < best_m else []
            tried += [_Tried(identity, "taller", space) for space in taller]
            tried += [_Tried(identity, "lower", space) for space in lower]
            tried += [_Tried(identity, "uncovering", space) for space in spaces.uncovered_by(identity)]
        return tried

    def _open_heights(self, scenario: Scenario, exposed: set[int]) -> list[DecidingHeight]:
        buildings, failed = self._site.buildings, self._failed(scenario, exposed)
        unders_m, overs_m, joint = defaultdict(list), defaultdict(list), set()
        for way in ("taller", "lower"):
            same_way = [failure for failure in failed if failure.way == way]
            tolerances = scenario.tolerances([failure.space for failure in same_way])
            edges_m = self._edges_m(scenario, same_way, way == "lower")
            for (identity, _, space), tolerance, edge_m in zip(same_way, tolerances, edges_m, strict=True):
                # The best height is known to be safe, so no figure need be stricter than that.
                best_m, (feet_m, heads_m) = buildings[identity].height_m or 0.0, space.over_roof_m
                if way == "taller":
                    unders_m[identity].append(float(np.fmax(edge_m - tolerance.above_m - heads_m, best_m)))
                else:
                    overs_m[identity].append(float(np.fmin(edge_m + tolerance.below_m - feet_m, best_m)))
                allowed_m = tolerance.above_m if way == "taller" else tolerance.below_m
                if allowed_m > _STEP_M or buildings[identity].table in scenario.spaces.uncertainty.moved_m:
                    joint.add(identity)
        for identity, way, space in failed:
            if way == "uncovering" and space.building is not None:
                hidden_m = buildings.bases_m[space.building] + scenario.spaces.uncertainty.highs_m[space.building]
                overs_m[identity].append(float(hidden_m - buildings.bases_m[identity]))
        return [
            DecidingHeight(
                identity,
                min(unders_m[identity], default=None),
                max(overs_m[identity], default=None),
                None,
                identity in joint,
            )
            for identity in dict.fromkeys(failure.building for failure in failed)
        ]

    def _edges_m(self, scenario: Scenario, tried: list[_Tried], upward: bool) -> list[float]:
        """Return the top or the bottom of where each space is over its limit, above the base of its building."""
        bases_m, edges_m = (
            self._site.buildings.bases_m[[trial.building for trial in tried]],
            np.full(len(tried), np.nan),
        )
        for sampler, spaces, _ in scenario.jobs([trial.space for trial in tried]):
            precision = 0.001 if len(spaces) < _MANY_HEIGHTS else 0.05
            edges_m[spaces] = search.end_height(sampler, 1.0, upward, bases_m[spaces], precision).value
        return edges_m.tolist()

    def _open_areas(self, scenario: Scenario) -> list[OpenDoubt]:
        """Return the doubts about one area that matter, each with the height up to which an unread building is safe."""
        reach_m = scenario.reach_m

        def are_reached(ranges: list[list[Unread | Unfenced]]) -> list[bool]:
            tried = [
                (index, space)
                for index, areas in enumerate(ranges)
                for area in areas
                for space in scenario.spaces.opened_by(area, reach_m)
            ]
            reached = {tried[at][0] for at in np.flatnonzero(scenario.reached([space for _, space in tried])).tolist()}
            return [index in reached for index in range(len(ranges))]

        areas = [[extent for extent in doubt.ranges if isinstance(extent, Unread | Unfenced)] for doubt in self._local]
        failed = [doubt for doubt, is_reached in zip(self._local, are_reached(areas), strict=True) if is_reached]
        unread = [(doubt, extent) for doubt in failed for extent in doubt.ranges if isinstance(extent, Unread)]
        # All are bisected at once, in steps. Step −1 stands for an area that is over the limit even at the ground.
        safe, unsafe = (
            np.full(len(unread), -1),
            np.array([math.ceil(extent.high_m / _STEP_M) for _, extent in unread], int),
        )
        while len(pending := np.flatnonzero(unsafe - safe > 1)):
            middle = (safe + unsafe)[pending] // 2
            lowered = [unread[at][1]._replace(high_m=step * _STEP_M) for at, step in zip(pending, middle, strict=True)]
            is_reached = np.array(are_reached([[extent] for extent in lowered]))
            unsafe[pending[is_reached]], safe[pending[~is_reached]] = middle[is_reached], middle[~is_reached]
        open_doubts = {id(doubt): OpenDoubt(doubt) for doubt in failed}
        for (doubt, extent), under_m in zip(unread, (safe * _STEP_M).tolist(), strict=True):
            if under_m > 0:
                open_doubts[id(doubt)] = OpenDoubt(
                    doubt, under_m=under_m, safe_ranges=(extent._replace(high_m=under_m),)
                )
        return list(open_doubts.values())


def _most_that_is_safe(most_m: float, reached: Callable[[float], Reached | None]) -> tuple[float, Reached | None]:
    """Return the largest change up to `most_m` at which nothing is reached, and what is reached just past it."""
    steps = math.ceil(phrases.rounded(most_m / _STEP_M, 3))
    results = {steps: reached(most_m) if steps else None}

    def fails(step: int) -> bool:
        results[step] = reached(step * _STEP_M)
        return results[step] is not None

    if results[steps] is None:
        return most_m, None
    first = bisect_left(range(steps), True, lo=1, key=fails)
    return (first - 1) * _STEP_M, results[first]
