"""The edge wave E of the diffraction method.

It is the sum, in phase, of the waves from the near and the far edge of a uniform aperture. It is doubled to cover the
wider main lobe of a tapered aperture.
"""

import math

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.methods.terms import Dish, Polar


def round_edge(dish: Dish, at: Polar) -> Floats:
    """Return the edge wave of a round aperture: E = 2U·λ·r·a·d / (π²·(d² − a²)²).

    Far from the antenna, this is twice the envelope of the Airy pattern.
    """
    d = np.maximum(at.aside_m, dish.radius_m)
    return 2 * dish.aperture_mw_cm2 * dish.wavelength_m * dish.radius_m * _spread_m(dish, at) * d / _apart(dish, d)


def other_edge(dish: Dish, at: Polar) -> Floats:
    """Return the edge wave of any other aperture: E = 2kU·min(2λr, D²)·d² / (π²·(d² − a²)²).

    Far from the antenna, this is twice the envelope of a rectangle's sinc² pattern.
    """
    d = np.maximum(at.aside_m, dish.radius_m)
    lit_m2 = np.minimum(2 * dish.wavelength_m * _spread_m(dish, at), np.square(dish.diameter_m))
    return 2 * dish.skew * dish.aperture_mw_cm2 * lit_m2 * d * d / _apart(dish, d)


def _spread_m(dish: Dish, at: Polar) -> Floats:
    """Return r, but at least a. That changes nothing outside the tube, and keeps E very large inside it."""
    return np.maximum(at.spread_m, dish.radius_m)


def _apart(dish: Dish, d: Floats) -> Floats:
    """Return the denominator π²·(d² − a²)², which is almost 0 inside the tube."""
    return math.pi**2 * np.square(np.maximum(d * d - dish.radius_m * dish.radius_m, 1e-20))
