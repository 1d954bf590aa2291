"""The diffraction method: our own closed-form upper bound, with a beam that is as wide as the aperture.

The terms stand in the order of docs/method.md. Those that it shares with the bulletin's method are in oet65.py.
"""

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.methods.edges import other_edge, round_edge
from radhaz_geo.rf.methods.oet65 import face, feed, off_axis, sidelobe
from radhaz_geo.rf.methods.terms import Dish, Polar, largest


def axis(dish: Dish, at: Polar) -> Floats:
    """Return the on-axis level: B(r) = min(6U, PG/4πr²)."""
    return np.minimum(dish.tube_mw_cm2, dish.beam_at_1_m_mw_cm2 / np.square(np.maximum(at.range_m, 1e-9)))


def spillover(dish: Dish, at: Polar) -> Floats:
    """Return what the feed sends past the rim: (P/A)·min(1, (D/2r)²), within one diameter."""
    fall = np.square(dish.diameter_m / np.maximum(2 * at.range_m, dish.diameter_m))
    return (at.range_m < dish.diameter_m) * fall * dish.rim_mw_cm2


def feeds_radiation(dish: Dish, at: Polar, on_axis: Floats) -> Floats:
    """Return the direct radiation of the feed, in every direction: min(B(r), (P/A)·(D/(2r + D))²)."""
    return np.minimum(on_axis, dish.radiated_mw_cm2 * np.square(dish.diameter_m / (2 * at.range_m + dish.diameter_m)))


def blockage(dish: Dish, at: Polar) -> Floats:
    """Return the narrow peak in the shadow of a feed: min(5(P/A)·(1 + D/max(r, D/2)), PG/4πr²), where d ≤ a."""
    near = dish.blocked_mw_cm2 * (1 + dish.diameter_m / np.maximum(at.range_m, dish.diameter_m / 2))
    far = dish.beam_at_1_m_mw_cm2 / np.square(np.maximum(at.range_m, 1e-9))
    return np.minimum(near, far) * (at.in_front & (at.aside_m <= dish.radius_m))


def tube_and_edge_wave(at: Polar, on_axis: Floats, edge: Floats) -> Floats:
    """Return the beam in front of the antenna: B(r) where d ≤ a, and min(B(r), E) outside that tube.

    E is practically infinite inside the tube, so one formula gives both.
    """
    return np.minimum(on_axis, edge) * at.in_front


def largest_term(dish: Dish, at: Polar, gain: Floats, edge: Floats) -> Floats:
    """Return the largest of the method's terms, given the edge wave E for the shape of the aperture."""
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
    """Return the power density of a round dish."""
    return largest_term(dish, at, gain, round_edge(dish, at))


def other_aperture(dish: Dish, at: Polar, gain: Floats) -> Floats:
    """Return the power density of a panel, or of a dish that is not round."""
    return largest(largest_term(dish, at, gain, other_edge(dish, at)), face(dish, at))
