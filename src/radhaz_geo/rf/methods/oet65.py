"""FCC OET Bulletin 65, Edition 97-01, for an aperture antenna, anywhere around it.

The terms stand in the order of docs/method.md, which marks what is ours. Densities are in mW/cm².
"""

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.aperture import OFF_AXIS_FACTOR
from radhaz_geo.rf.methods.edges import other_edge
from radhaz_geo.rf.methods.terms import Dish, Polar, largest


def axis(dish: Dish, at: Polar) -> Floats:
    """axis(r): S_nf to R_nf (eq. 13), then S_nf·R_nf/r (eq. 17) but at least S_ff, and PG/4πr² from R_ff (eq. 18)."""
    r, r_nf, r_ff = at.range_m, dish.near_field_extent_m, dish.far_field_start_m
    near = np.maximum(dish.near_field_mw_cm2 * r_nf / np.maximum(r, r_nf), dish.far_field_mw_cm2)
    return np.where(r < r_ff, near, dish.far_field_mw_cm2 * np.square(r_ff / np.maximum(r, r_ff)))


def feed(dish: Dish, at: Polar) -> Floats:
    """The larger of 4P/A and 4P/A_feed (eq. 11), in front of the dish and within `feed_distance`."""
    return (at.in_front & (at.range_m <= dish.feed_distance_m)) * dish.feed_region_mw_cm2


def rim(dish: Dish, at: Polar) -> Floats:
    """P/A where r < D, in any direction: the bulletin's level between the rim and the ground."""
    return (at.range_m < dish.diameter_m) * dish.rim_mw_cm2


def beam(dish: Dish, at: Polar, on_axis: Floats) -> Floats:
    """axis(r) in front, where d < D·max(1, r/R_ff): a cylinder that goes on as a cone in the far field."""
    radius_m = dish.diameter_m * np.maximum(1, at.spread_m / dish.far_field_start_m)
    return (at.in_front & (at.aside_m < radius_m)) * on_axis


def off_axis(dish: Dish, at: Polar, on_axis: Floats) -> Floats:
    """axis(r)/100 · min(1, (D/d)²) where r < R_ff: 20 dB down at one diameter from the axis."""
    fall = OFF_AXIS_FACTOR * np.square(dish.diameter_m / np.maximum(at.aside_m, dish.diameter_m))
    return (at.range_m < dish.far_field_start_m) * fall * on_axis


def sidelobe(dish: Dish, at: Polar, on_axis: Floats, gain: Floats) -> Floats:
    """min(axis(r), P·g(θ)/4πr²) where r ≥ D (eq. 18).

    Nearer than that it is held at its value at D, so that it never rises with r. Other terms are larger there.
    """
    return np.minimum(on_axis, dish.isotropic_at_1_m_mw_cm2 * gain / np.square(np.maximum(at.range_m, dish.diameter_m)))


def round_dish(dish: Dish, at: Polar, gain: Floats) -> Floats:
    """The largest of the terms."""
    on_axis = axis(dish, at)
    return largest(
        feed(dish, at),
        rim(dish, at),
        beam(dish, at, on_axis),
        off_axis(dish, at, on_axis),
        sidelobe(dish, at, on_axis, gain),
    )


def face(dish: Dish, at: Polar) -> Floats:
    """4P/A where r ≤ a, in any direction: a panel has this in place of a feed and a rim."""
    return (at.range_m <= dish.radius_m) * dish.face_mw_cm2


def edge_wave(dish: Dish, at: Polar) -> Floats:
    """min(axis(r), E) in front: across its short side, an aperture that is not round has a wider beam."""
    return np.minimum(axis(dish, at), other_edge(dish, at)) * at.in_front


def other_aperture(dish: Dish, at: Polar, gain: Floats) -> Floats:
    return largest(round_dish(dish, at, gain), face(dish, at), edge_wave(dish, at))
