"""E: the waves from the near and the far edge of a uniform aperture, in phase, doubled to cover a tapered main lobe."""

import math

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.methods.terms import Dish, Polar


def round_edge(dish: Dish, at: Polar) -> Floats:
    """E = 2U·λ·r·a·d / (π²·(d² − a²)²). Far away it is twice the envelope of the Airy pattern."""
    d = np.maximum(at.aside_m, dish.radius_m)
    return 2 * dish.aperture_mw_cm2 * dish.wavelength_m * dish.radius_m * _spread_m(dish, at) * d / _apart(dish, d)


def other_edge(dish: Dish, at: Polar) -> Floats:
    """E = 2kU·min(2λr, D²)·d² / (π²·(d² − a²)²). Far away it is twice the envelope of a rectangle's sinc²."""
    d = np.maximum(at.aside_m, dish.radius_m)
    lit_m2 = np.minimum(2 * dish.wavelength_m * _spread_m(dish, at), np.square(dish.diameter_m))
    return 2 * dish.skew * dish.aperture_mw_cm2 * lit_m2 * d * d / _apart(dish, d)


def _spread_m(dish: Dish, at: Polar) -> Floats:
    """r. Outside the tube it is at least a, and holding it so keeps E endless inside."""
    return np.maximum(at.spread_m, dish.radius_m)


def _apart(dish: Dish, d: Floats) -> Floats:
    """π²·(d² − a²)², and next to nothing inside the tube."""
    return math.pi**2 * np.square(np.maximum(d * d - dish.radius_m * dish.radius_m, 1e-20))
