"""A closed form that stays above exact diffraction, with a beam as wide as the aperture. All of it is ours.

The terms stand in the order of docs/method.md. Those that it shares with the bulletin's method are in oet65.py.
"""

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.methods.edges import other_edge, round_edge
from radhaz_geo.rf.methods.oet65 import face, feed, off_axis, sidelobe
from radhaz_geo.rf.methods.terms import Dish, Polar, largest


def axis(dish: Dish, at: Polar) -> Floats:
    """B(r) = min(6U, PG/4πr²)."""
    return np.minimum(dish.tube_mw_cm2, dish.beam_at_1_m_mw_cm2 / np.square(np.maximum(at.range_m, 1e-9)))


def spillover(dish: Dish, at: Polar) -> Floats:
    """(P/A)·min(1, (D/2r)²) within one diameter: what the feed sends past the rim."""
    fall = np.square(dish.diameter_m / np.maximum(2 * at.range_m, dish.diameter_m))
    return (at.range_m < dish.diameter_m) * fall * dish.rim_mw_cm2


def feeds_radiation(dish: Dish, at: Polar, on_axis: Floats) -> Floats:
    """min(B(r), (P/A)·(D/(2r + D))²) everywhere: what misses the reflector, or the subreflector."""
    return np.minimum(on_axis, dish.radiated_mw_cm2 * np.square(dish.diameter_m / (2 * at.range_m + dish.diameter_m)))


def blockage(dish: Dish, at: Polar) -> Floats:
    """min(5(P/A)·(1 + D/max(r, D/2)), PG/4πr²) in front, where d ≤ a: the bright needle behind a feed's shadow."""
    near = dish.blocked_mw_cm2 * (1 + dish.diameter_m / np.maximum(at.range_m, dish.diameter_m / 2))
    far = dish.beam_at_1_m_mw_cm2 / np.square(np.maximum(at.range_m, 1e-9))
    return np.minimum(near, far) * (at.in_front & (at.aside_m <= dish.radius_m))


def tube_and_edge_wave(at: Polar, on_axis: Floats, edge: Floats) -> Floats:
    """In front: B(r) where d ≤ a, and min(B(r), E) outside. E is endless inside the tube, so one formula gives both."""
    return np.minimum(on_axis, edge) * at.in_front


def largest_term(dish: Dish, at: Polar, gain: Floats, edge: Floats) -> Floats:
    """The largest of the terms, for the edge wave E of the aperture's shape."""
    on_axis = axis(dish, at)
    return largest(
        feed(dish, at),
        spillover(dish, at),
        feeds_radiation(dish, at, on_axis),
        blockage(dish, at),
        tube_and_edge_wave(at, on_axis, edge),
        off_axis(dish, at, on_axis),
        sidelobe(dish, at, on_axis, gain),
    )


def round_dish(dish: Dish, at: Polar, gain: Floats) -> Floats:
    return largest_term(dish, at, gain, round_edge(dish, at))


def other_aperture(dish: Dish, at: Polar, gain: Floats) -> Floats:
    return largest(largest_term(dish, at, gain, other_edge(dish, at)), face(dish, at))
