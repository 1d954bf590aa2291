"""The field anywhere around an aperture antenna, by FCC OET Bulletin 65, Edition 97-01.

The terms are in the order of docs/method.md, which marks our own assumptions. Power densities are in mW/cm².
"""

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.aperture import OFF_AXIS_FACTOR
from radhaz_geo.rf.methods.edges import other_edge
from radhaz_geo.rf.methods.terms import Dish, Polar, largest


def axis(dish: Dish, at: Polar) -> Floats:
    """Return axis(r), the on-axis level.

    It is S_nf out to R_nf (equation 13), then S_nf·R_nf/r but at least S_ff (equation 17), and PG/4πr² from R_ff on
    (equation 18).
    """
    r, r_nf, r_ff = at.range_m, dish.near_field_extent_m, dish.far_field_start_m
    near = np.maximum(dish.near_field_mw_cm2 * r_nf / np.maximum(r, r_nf), dish.far_field_mw_cm2)
    return np.where(r < r_ff, near, dish.far_field_mw_cm2 * np.square(r_ff / np.maximum(r, r_ff)))


def feed(dish: Dish, at: Polar) -> Floats:
    """Return the larger of 4P/A and 4P/A_feed (equation 11), in front of the dish and within `feed_distance`."""
    return (at.in_front & (at.range_m <= dish.feed_distance_m)) * dish.feed_region_mw_cm2


def rim(dish: Dish, at: Polar) -> Floats:
    """Return the level between the rim and the ground: P/A where r < D, in any direction."""
    return (at.range_m < dish.diameter_m) * dish.rim_mw_cm2


def beam(dish: Dish, at: Polar, on_axis: Floats) -> Floats:
    """Return axis(r) in front, where d < D·max(1, r/R_ff). That is a cylinder, and a cone in the far field."""
    radius_m = dish.diameter_m * np.maximum(1, at.spread_m / dish.far_field_start_m)
    return (at.in_front & (at.aside_m < radius_m)) * on_axis


def off_axis(dish: Dish, at: Polar, on_axis: Floats) -> Floats:
    """Return axis(r)/100 · min(1, (D/d)²) where r < R_ff, which is 20 dB down at one diameter from the axis."""
    fall = OFF_AXIS_FACTOR * np.square(dish.diameter_m / np.maximum(at.aside_m, dish.diameter_m))
    return (at.range_m < dish.far_field_start_m) * fall * on_axis


def sidelobe(dish: Dish, at: Polar, on_axis: Floats, gain: Floats) -> Floats:
    """Return the level of the sidelobes: min(axis(r), P·g(θ)/4πr²) where r ≥ D (equation 18).

    Nearer than that it is held at its value at D, so that it never rises with r. Other terms are larger there.
    """
    return np.minimum(on_axis, dish.isotropic_at_1_m_mw_cm2 * gain / np.square(np.maximum(at.range_m, dish.diameter_m)))


def round_dish(dish: Dish, at: Polar, gain: Floats) -> Floats:
    """Return the power density of a round dish, which is the largest of the terms."""
    on_axis = axis(dish, at)
    return largest(
        feed(dish, at),
        rim(dish, at),
        beam(dish, at, on_axis),
        off_axis(dish, at, on_axis),
        sidelobe(dish, at, on_axis, gain),
    )


def face(dish: Dish, at: Polar) -> Floats:
    """Return the level at a panel, which has no feed or rim: 4P/A where r ≤ a, in any direction."""
    return (at.range_m <= dish.radius_m) * dish.face_mw_cm2


def edge_wave(dish: Dish, at: Polar) -> Floats:
    """Return min(axis(r), E) in front. An aperture that is not round has a wider beam across its short side."""
    return np.minimum(axis(dish, at), other_edge(dish, at)) * at.in_front


def other_aperture(dish: Dish, at: Polar, gain: Floats) -> Floats:
    """Return the power density of a panel, or of a dish that is not round."""
    return largest(round_dish(dish, at, gain), face(dish, at), edge_wave(dish, at))
