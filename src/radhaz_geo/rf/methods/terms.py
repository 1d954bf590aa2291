"""What every method's terms are written in: the antenna, and where the point lies. All are arrays."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from radhaz_geo.basics.arrays import Bools, Floats


class Dish(NamedTuple):
    """The properties of `Radio` that have these names. radio.py gives each one's equation."""

    diameter_m: Floats  # D
    feed_distance_m: Floats
    near_field_extent_m: Floats  # R_nf
    far_field_start_m: Floats  # R_ff
    feed_region_mw_cm2: Floats  # the larger of 4P/A and 4P/A_feed
    rim_mw_cm2: Floats  # P/A
    near_field_mw_cm2: Floats  # S_nf
    far_field_mw_cm2: Floats  # S_ff, at R_ff
    isotropic_at_1_m_mw_cm2: Floats  # P/4π


class Polar(NamedTuple):
    """A point, seen from the aperture centre with the antenna at its nearest pointing.

    The same terms bound a box, when each of these is the extreme over the box. So a term must never rise with
    `range_m` or `aside_m`, nor fall with `ahead_m`. One that grows with r, as a cone's width does, takes `spread_m`.
    """

    range_m: Floats  # r
    spread_m: Floats  # r again
    aside_m: Floats  # d: r·sin θ in front of the dish, and r behind it
    ahead_m: Floats  # r·cos θ

    @property
    def in_front(self) -> Bools:
        return self.ahead_m >= 0


# The density in mW/cm², from the antenna, the point and g(θ), the sidelobe envelope's gain there as a ratio.
Method = Callable[[Dish, Polar, Floats], Floats]


def largest(first: Floats, *others: Floats) -> Floats:
    """Overwrites `first`."""
    for other in others:
        np.maximum(first, other, out=first)
    return first
