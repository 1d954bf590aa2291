"""The range of heights that each kind of source allows. docs/heights.md gives the evidence for the figures."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Floats, Shapes

STOREY_M = 4.0
# No storey is lower, and so no building.
LOWEST_STOREY_M = 2.2
_NEIGHBOURHOOD_M = 200.0


class Trust(IntEnum):
    """The lowest number is the most trusted."""

    TYPED = 1
    MEASURED = 2
    ESTIMATED = 3


class Reason(NamedTuple):
    """Why a height is a range. `words` follow "comes from", as in "its 20 storeys".

    `key` names what else would settle it.
    """

    code: str
    words: str
    key: str = ""


class HeightSource(NamedTuple):
    """What one source says of every outline of a table. `best_m` is 0 where it says nothing."""

    trust: Trust
    best_m: Floats
    low_m: Floats
    high_m: Floats
    reason: Reason
    only_raises: bool = False


def typed(low_m: float, high_m: float, number: int) -> HeightSource:
    lows_m, highs_m = np.full(number, low_m), np.full(number, high_m)
    return HeightSource(
        Trust.TYPED, (lows_m + highs_m) / 2, lows_m, highs_m, Reason("uncertain-height", "its stated height")
    )


def measured(heights_m: Floats, words: str) -> HeightSource:
    return HeightSource(Trust.MEASURED, heights_m, heights_m, heights_m, Reason("uncertain-height", words))


def estimate_high_m(heights_m: Floats) -> Floats:
    return np.maximum(heights_m + 10, 1.6 * heights_m)


def estimated(heights_m: Floats, reason: Reason) -> HeightSource:
    """A model's estimate, a mean or an eave."""
    return HeightSource(Trust.ESTIMATED, heights_m, heights_m / 2, estimate_high_m(heights_m), reason)


def usa_structures(heights_m: Floats) -> HeightSource:
    """It reads low on tall buildings, so it never lowers what another source says."""
    highs_m = np.maximum(heights_m + 3, 1.6 * heights_m)
    reason = Reason("estimated-height", "the estimate of USA Structures")
    return HeightSource(Trust.ESTIMATED, heights_m, heights_m / 2, highs_m, reason, only_raises=True)


def storeys(number: Floats, roof_m: Floats) -> HeightSource:
    """`{count}` in the reason stands for each building's number. The low is that of the eave."""
    best_m = np.where(number > 0, STOREY_M * number + roof_m, 0.0)
    reason = Reason("uncertain-height", "its {count}")
    return HeightSource(Trust.ESTIMATED, best_m, LOWEST_STOREY_M * number, 4.5 * number + 6 + roof_m, reason)


class Skyline:
    """The buildings whose heights are given, which tell how tall a neighbour with none may be."""

    def __init__(self, footprints: Shapes, heights_m: Floats) -> None:
        self._footprints, self._heights_m = footprints, heights_m

    def unknown_high_m(self, footprints: Shapes) -> Floats:
        """max(clip(3√A, 15, 100), min(T, 15√A)), for an area A and the tallest height T within 200 m."""
        side_m = np.sqrt(shapely.area(footprints))
        high_m = np.clip(3 * side_m, 15, 100)
        tall = np.flatnonzero(self._heights_m > high_m.min(initial=np.inf))
        if not len(tall):
            return high_m
        boxes_m = shapely.bounds(footprints) + _NEIGHBOURHOOD_M * np.array([-1, -1, 1, 1])
        own, other = shapely.STRtree(self._footprints[tall]).query(shapely.box(*boxes_m.T))
        allowed_m = np.minimum(self._heights_m[tall[other]], 15 * side_m[own])
        # Distances are dear, so only the pairs that could raise a height are measured.
        pairs = np.flatnonzero(allowed_m > high_m[own])
        pairs = pairs[shapely.dwithin(footprints[own[pairs]], self._footprints[tall[other[pairs]]], _NEIGHBOURHOOD_M)]
        np.maximum.at(high_m, own[pairs], allowed_m[pairs])
        return high_m
