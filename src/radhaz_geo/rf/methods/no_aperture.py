"""A Yagi, a helix or any other antenna with no aperture. It is the same under both methods."""

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.methods.terms import Boom, Polar


def density(boom: Boom, at: Polar, gain: Floats) -> Floats:
    """ρ·P·g(θ) / (4π·max(r − L/2, λ/2π)²): the bulletin's far field with its ground reflection."""
    clear_m = np.maximum(at.range_m - boom.length_m / 2, boom.nearest_m)
    return boom.reflection * boom.isotropic_at_1_m_mw_cm2 * np.minimum(gain, boom.gain) / np.square(clear_m)
