"""The field of a Yagi, a helix or any other antenna with no aperture. It is the same under both methods."""

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.methods.terms import Boom, Polar


def density(boom: Boom, at: Polar, gain: Floats) -> Floats:
    """Return the far-field level with a ground reflection: ρ·P·g(θ) / (4π·max(r − L/2, λ/2π)²).

    A far-field pattern doesn't hold beside the boom, so g is the full gain within L/2 + λ/2π.
    """
    clear_m = at.range_m - boom.length_m / 2
    gain = np.where(clear_m <= boom.nearest_m, boom.gain, np.minimum(gain, boom.gain))
    return boom.reflection * boom.isotropic_at_1_m_mw_cm2 * gain / np.square(np.maximum(clear_m, boom.nearest_m))
