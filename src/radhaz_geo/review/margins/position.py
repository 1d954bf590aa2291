"""How far the antennas could be moved in plan. On the ground, each then stands at the height of its new place."""

import heapq
import math

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.review.margins.changes import Change, Changes, first_unsafe
from radhaz_geo.review.ranges.scenario import Reached
from radhaz_geo.site.model import Site
from radhaz_geo.zones.uncertain import PositionTolerance

MOST_MOVE_M = 30.0
_AT_ONCE, _MOST_ROUNDS = 24, 40
# A square is small once its half width is under the first, or under the second part of its distance.
_LEAST_HALF_M, _HALF_PART = 0.01, 0.005
_DIAGONAL = math.sqrt(2)


def moved(site: Site, east_m: float, north_m: float, within_m: float) -> PositionTolerance:
    """Return the tolerance for antennas that are moved to anywhere within a distance of an offset."""
    standing = [antenna for antenna in site.own_antennas if antenna.mounted_on is None]
    sinks_m, lifts_m = ([0.0], [0.0]) if len(standing) < len(site.own_antennas) else ([], [])
    if standing:
        x_m, y_m, bases_m = np.array([(a.east_m + east_m, a.north_m + north_m, a.base_m) for a in standing]).T
        low_m, high_m = site.ground.range_m(x_m, y_m, np.full(len(standing), within_m))
        sinks_m, lifts_m = [*sinks_m, *(bases_m - low_m)], [*lifts_m, *(high_m - bases_m)]
    return PositionTolerance(max(lifts_m), max(sinks_m), within_m, east_m, north_m)


def position_margin_m(changes: Changes) -> tuple[float, Reached] | None:
    """Return the margin and the place that is reached just past it, or None if every move is safe."""
    site = changes.site
    unsafe = first_unsafe(
        MOST_MOVE_M, lambda _, far_m: changes.first_reached(Change(changes.sources, moved(site, 0, 0, far_m)))
    )
    # Third parties count at their worst over all the moves of a search, so single directions would gain nothing.
    if unsafe is None or site.ground.raster is None or site.third_parties:
        return unsafe
    # That took the worst ground in any direction for all of them, so each direction is now tried by itself.
    return _by_squares(changes, *unsafe)


def _by_squares(changes: Changes, safe_m: float, last_place: Reached) -> tuple[float, Reached] | None:
    """Return the margin, by splitting the squares of offsets that may be unsafe until the nearest one is small."""
    pending: list[tuple[float, float, float, float]] = []
    nearest: tuple[float, Reached] | None = None

    def split(east_m: float, north_m: float, half_m: float) -> None:
        for x_m, y_m in ((east_m + a * half_m / 2, north_m + b * half_m / 2) for a in (-1, 1) for b in (-1, 1)):
            nearest_m = math.hypot(max(abs(x_m) - half_m / 2, 0), max(abs(y_m) - half_m / 2, 0))
            if math.hypot(abs(x_m) + half_m / 2, abs(y_m) + half_m / 2) > safe_m:
                heapq.heappush(pending, (max(nearest_m, safe_m), x_m, y_m, half_m / 2))

    def is_worth_trying(nearest_m: float) -> bool:
        return nearest_m < (MOST_MOVE_M if nearest is None else nearest[0])

    split(0.0, 0.0, MOST_MOVE_M)
    for _ in range(_MOST_ROUNDS):
        if not (pending and is_worth_trying(pending[0][0])):
            return nearest
        squares = [heapq.heappop(pending) for _ in range(min(_AT_ONCE, len(pending)))]
        squares = [square for square in squares if is_worth_trying(square[0])]
        moves = [moved(changes.site, east_m, north_m, _DIAGONAL * half_m) for _, east_m, north_m, half_m in squares]
        places = changes.reached(changes.sources, moves)
        for (nearest_m, east_m, north_m, half_m), place in zip(squares, places, strict=True):
            if place and half_m > max(_LEAST_HALF_M, _HALF_PART * nearest_m):
                split(east_m, north_m, half_m)
            elif place and is_worth_trying(nearest_m):
                nearest = phrases.rounded(nearest_m, 2, math.floor), place
            last_place = place or last_place
    # A site that is on the very edge of the limit wherever it is moved would take small squares everywhere.
    is_cut_short = pending and is_worth_trying(pending[0][0])
    return (phrases.rounded(pending[0][0], 2, math.floor), last_place) if is_cut_short else nearest
