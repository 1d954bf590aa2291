"""The arguments of every method's terms: the constants of the antennas, and the positions of the points."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from radhaz_geo.basics.arrays import Bools, Floats


class Constants:
    """The properties of the antennas' `Radio` that have these names, each fetched when a term first asks for it.

    rf/aperture.py and rf/element.py give their equations. For an antenna with a band, each is the greatest in the band.
    """

    isotropic_at_1_m_mw_cm2: Floats  # P/4π

    def __init__(self, fetch: Callable[[str], Floats]) -> None:
        self._fetch = fetch

    if not TYPE_CHECKING:  # so that mypy still knows which names there are

        def __getattr__(self, name):
            setattr(self, name, value := self._fetch(name))
            return value


class Dish(Constants):
    """The constants of antennas with an aperture. `Aperture` defines each of them."""

    diameter_m: Floats  # D
    radius_m: Floats  # a
    wavelength_m: Floats  # λ
    feed_distance_m: Floats
    near_field_extent_m: Floats  # R_nf
    far_field_start_m: Floats  # R_ff
    feed_region_mw_cm2: Floats  # the larger of 4P/A and 4P/A_feed; 0 without an open feed
    rim_mw_cm2: Floats  # P/A; 0 for a panel
    face_mw_cm2: Floats  # 4P/A; 0 for a dish
    near_field_mw_cm2: Floats  # S_nf
    far_field_mw_cm2: Floats  # S_ff, at R_ff
    aperture_mw_cm2: Floats  # U
    tube_mw_cm2: Floats  # 6U
    beam_at_1_m_mw_cm2: Floats  # PG/4π
    radiated_mw_cm2: Floats  # P/A outside the radome; 0 for a panel
    blocked_mw_cm2: Floats  # 5P/A outside the radome; 0 unless the feed is in the beam
    is_by_diffraction: Floats  # 1 or 0
    skew: Floats  # k; 1 unless it is a panel that steers far
    transition_at_1_m_mw_cm2: Floats  # T
    transition_end_at_1_m_mw_cm2: Floats  # K
    far_field_at_1_m_mw_cm2: Floats  # F
    cone_slope: Floats  # D/R_ff
    crossing_mw_cm2: Floats  # X


class Boom(Constants):
    """The constants of antennas with no aperture. `Element` defines each of them."""

    length_m: Floats  # L
    nearest_m: Floats  # λ/2π
    reflection: Floats  # ρ
    gain: Floats  # G
    strongest_mw_cm2: Floats  # at λ/2π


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
        """Whether each point is in front of the plane of the aperture."""
        return self.ahead_m >= 0


# The density in mW/cm², from the antenna's constants, the point and g(θ), the sidelobe envelope's gain there as a
# ratio.
Method = Callable[[Any, Polar, Floats], Floats]


def largest(first: Floats, *others: Floats) -> Floats:
    """Return the largest of some arrays, element by element. It overwrites `first`."""
    for other in others:
        np.maximum(first, other, out=first)
    return first
