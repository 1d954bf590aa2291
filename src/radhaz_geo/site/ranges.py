"""The ranges within which the real surroundings may differ from those that are drawn.

Readers state these, and never ask whether they matter. review/ranges/ asks that, once.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats

# Nothing that has been built is taller.
TALLEST_BUILDING_M = 830.0
# How far from its guessed height the ground may be, where the terrain has no data.
GAP_RISE_M = 100.0


class HeightRange(NamedTuple):
    """The heights that a building may have, above the ground under its centre.

    `code` is the doubt that it raises where it matters. `basis` starts a sentence, as in "From its 20 storeys".
    `remedy` is a whole sentence. `is_of_slope` is true where the height would be exact on level ground.
    A bridge's heights count from its lowest approach, which is `datum_below_m` under the ground at its middle.
    """

    low_m: float
    high_m: float
    code: str
    basis: str
    remedy: str
    is_of_slope: bool = False
    datum_below_m: float = 0.0


class GroundRange(NamedTuple):
    """How much higher or lower the ground may be than it seems from an antenna. Without an `area`, it holds everywhere.

    The error is the largest of three amounts:
    - `by_m`, for every building, and for open ground that is farther than `beyond_m` from the antenna;
    - `per_m` for each metre past `growing_from_m`, up to `growing_to_m`;
    - the part `of_relief` of the difference in height from the antennas' ground, toward that ground.

    `most_rise_m` and `most_fall_m` cap it, once it is known how much of the range is safe.
    """

    by_m: float = 0.0
    beyond_m: float = 0.0
    per_m: float = 0.0
    growing_from_m: float = 0.0
    growing_to_m: float = 0.0
    of_relief: float = 0.0
    most_rise_m: float = np.inf
    most_fall_m: float = np.inf
    area: Geometry | None = None

    def rise_m(self, away_m: Floats, under_m: Floats, is_building: bool = False) -> Floats:
        """Return how much higher ground may be that lies `under_m` below an antenna's. It grows with both arguments."""
        return np.minimum(self._error_m(away_m, under_m, is_building), self.most_rise_m)

    def fall_m(self, away_m: Floats, over_m: Floats, is_building: bool = False) -> Floats:
        """Return how much lower ground may be that lies `over_m` above an antenna's. It grows with both arguments."""
        return np.minimum(self._error_m(away_m, over_m, is_building), self.most_fall_m)

    def _error_m(self, away_m: Floats, relief_m: Floats, is_building: bool) -> Floats:
        steady_m = np.where(is_building | (away_m >= self.beyond_m), self.by_m, 0.0)
        growing_m = np.clip(self.per_m * (away_m - self.growing_from_m), 0, self.growing_to_m)
        return np.maximum(np.maximum(steady_m, growing_m), self.of_relief * relief_m)


class MovedBuildings(NamedTuple):
    """A range in which the buildings of one table may be up to `by_m` from where they are drawn."""

    table: str
    by_m: float


class Unfenced(NamedTuple):
    """A range in which the fences of one table may not keep the public out of `area`."""

    area: Geometry
    table: str


class Unread(NamedTuple):
    """A range in which a public building that was not read may stand anywhere in `area`, up to `high_m` tall."""

    area: Geometry
    high_m: float


Range = GroundRange | MovedBuildings | Unfenced | Unread


def bear_on_every_place(ranges: Iterable[Range]) -> bool:
    """Return whether any of the ranges moves the ground or the buildings, and so can matter at any place."""
    return any(isinstance(extent, GroundRange | MovedBuildings) for extent in ranges)
