"""The greatest level that any frequency of a band gives at a point, in one pass over the terms.

Neither edge of a band is the worst everywhere: the top has the longest beam, the bottom the widest, and beside the far
field a frequency in between is worse than both. So the terms of the other modules are written here in constants with
which the level never falls, and each constant is taken at its greatest in the band, as a share of the limit there.
The result can't be under the level at any one frequency.

Left at that, a term would join the length of one frequency's beam to the width of another's. So it is also capped by
a bound that every frequency obeys, and that the worst one meets. At a single frequency the caps change nothing.
"""

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.methods import diffraction, oet65
from radhaz_geo.rf.methods.edges import other_edge, round_edge
from radhaz_geo.rf.methods.terms import Boom, Dish, Polar, largest


def axis(dish: Dish, at: Polar) -> Floats:
    """Return the highest on-axis level in a band: max(min(S_nf, T/r, K/r²) where r < R_ff, min(S_ff, F/r²)).

    K/r² is the cap: T/r holds only while r < R_ff, and there it is under T·R_ff/r².
    """
    per_m = 1 / np.maximum(at.range_m, 1e-9)
    transition = np.minimum(dish.transition_at_1_m_mw_cm2, dish.transition_end_at_1_m_mw_cm2 * per_m) * per_m
    near = (at.range_m < dish.far_field_start_m) * np.minimum(dish.near_field_mw_cm2, transition)
    return np.maximum(near, np.minimum(dish.far_field_mw_cm2, dish.far_field_at_1_m_mw_cm2 * per_m * per_m))


def beam(dish: Dish, at: Polar, on_axis: Floats) -> Floats:
    """Return the main beam of a band: axis(r) where d < D, and min(F/r², S_ff·(D/d)²) elsewhere in its cone.

    S_ff·(D/d)² is the cap. It is the level of the frequency whose cone just takes in the point.
    """
    capped = dish.far_field_mw_cm2 * np.square(dish.diameter_m / np.maximum(at.aside_m, dish.diameter_m))
    far = np.minimum(dish.far_field_at_1_m_mw_cm2 / np.square(np.maximum(at.range_m, 1e-9)), capped)
    in_cone = (at.aside_m < dish.cone_slope * at.spread_m) * far
    return np.where(at.aside_m < dish.diameter_m, on_axis, in_cone) * at.in_front


def _oet65_terms(dish: Dish, at: Polar, gain: Floats, on_axis: Floats) -> Floats:
    return largest(
        oet65.feed(dish, at),
        oet65.rim(dish, at),
        beam(dish, at, on_axis),
        oet65.off_axis(dish, at, on_axis),
        oet65.sidelobe(dish, at, on_axis, gain),
    )


def oet65_round_dish(dish: Dish, at: Polar, gain: Floats) -> Floats:
    """Return the highest level of a round dish in a band, by OET Bulletin 65."""
    return _oet65_terms(dish, at, gain, axis(dish, at))


def oet65_other_aperture(dish: Dish, at: Polar, gain: Floats) -> Floats:
    """Return the highest level of any other aperture in a band, by OET Bulletin 65."""
    on_axis = axis(dish, at)
    edge_wave = diffraction.tube_and_edge_wave(at, on_axis, other_edge(dish, at))
    return largest(_oet65_terms(dish, at, gain, on_axis), oet65.face(dish, at), edge_wave)


def diffraction_round_dish(dish: Dish, at: Polar, gain: Floats) -> Floats:
    """Return the highest level of a round dish in a band, by the diffraction method.

    The edge wave E = U·λ·e falls with frequency while F/r² may rise, so the worst is where the two cross. The smaller
    of them is never over ∛(F/r² · E²) = X·∛(e²/r²), which is the cap.
    """
    edge = round_edge(dish, at)
    geometry = edge / (dish.aperture_mw_cm2 * dish.wavelength_m * np.maximum(at.range_m, 1e-9))
    return diffraction.largest_term(dish, at, gain, np.minimum(edge, dish.crossing_mw_cm2 * np.cbrt(geometry) ** 2))


def no_aperture(boom: Boom, at: Polar, gain: Floats) -> Floats:
    """Return the highest level of an antenna with no aperture in a band.

    (g/G) · min(the level at λ/2π, ρPG/4π(r − L/2)²), with the full gain within L/2 + λ/2π.
    """
    clear_m = at.range_m - boom.length_m / 2
    gain = np.where(clear_m <= boom.nearest_m, boom.gain, np.minimum(gain, boom.gain))
    far = boom.reflection * boom.isotropic_at_1_m_mw_cm2 / np.square(np.maximum(clear_m, 1e-9))
    return gain * np.minimum(boom.strongest_mw_cm2 / boom.gain, far)
