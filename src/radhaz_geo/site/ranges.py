"""How far the real surroundings may differ from those that are drawn.

Readers state these, and never ask whether they matter. review/ranges/ asks that, once.
"""

from typing import NamedTuple

import numpy as np
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats

# Nothing that has been built is taller.
TALLEST_BUILDING_M = 830.0
# How much higher than its guessed height the ground may be, where the terrain has no data.
GAP_RISE_M = 100.0


class HeightRange(NamedTuple):
    """The heights that a building may have, above the ground under its centre.

    `code` is the doubt that it raises where it matters. `basis` starts a sentence, as in "From its 20 storeys".
    `remedy` is a whole sentence. `is_of_slope` is true where the height would be exact on level ground.
    """

    low_m: float
    high_m: float
    code: str
    basis: str
    remedy: str
    is_of_slope: bool = False


class HigherGround(NamedTuple):
    """How much higher the ground may be than it seems from a dish. Without an `area`, it holds everywhere.

    It is the largest of three amounts, and at most `most_m`:
    - `by_m`, for every building, and for open ground that is farther than `beyond_m` from the dish;
    - `per_m` for each metre past `growing_from_m`, up to `growing_to_m`;
    - the part `of_drop` of how far the ground lies below that of the highest dish.
    """

    by_m: float = 0.0
    beyond_m: float = 0.0
    per_m: float = 0.0
    growing_from_m: float = 0.0
    growing_to_m: float = 0.0
    of_drop: float = 0.0
    most_m: float = np.inf
    area: Geometry | None = None

    def rise_m(self, away_m: Floats, drop_m: Floats, is_building: bool = False) -> Floats:
        """It never falls as the distance from the dish or the drop grows."""
        steady_m = np.where(is_building | (away_m >= self.beyond_m), self.by_m, 0.0)
        growing_m = np.clip(self.per_m * (away_m - self.growing_from_m), 0, self.growing_to_m)
        return np.minimum(np.maximum(np.maximum(steady_m, growing_m), self.of_drop * drop_m), self.most_m)


class MovedBuildings(NamedTuple):
    """The buildings of one table may be up to `by_m` from where they are drawn, in any direction."""

    table: str
    by_m: float


class Unfenced(NamedTuple):
    """The fences of one table may not keep the public from `area`, on the ground or on the roof `mounted_on`."""

    area: Geometry
    table: str
    mounted_on: str | None


class Unread(NamedTuple):
    """A public building that was not read may stand anywhere in `area`, up to `high_m` tall."""

    area: Geometry
    high_m: float


Range = HigherGround | MovedBuildings | Unfenced | Unread
