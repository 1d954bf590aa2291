"""The gain of the sidelobe envelopes of many antennas toward many points, in one array operation."""

import math
from collections.abc import Sequence

import numpy as np

from radhaz_geo.basics.arrays import Floats, Ints, pick, table_of
from radhaz_geo.rf.envelope import SMALLEST_ANGLE_DEG, Envelope
from radhaz_geo.rf.methods.terms import Polar

# The envelopes lie end to end on one axis of ln(angle), this far apart.
_PITCH = 20.0


class Sidelobes:
    """The envelopes of some antennas, laid end to end in one table so that a single interpolation serves them all."""

    def __init__(self, envelopes: Sequence[Envelope]) -> None:
        shifts = {envelope: index * _PITCH for index, envelope in enumerate(dict.fromkeys(envelopes))}
        self._shifts = table_of([[shifts[envelope]] for envelope in envelopes])
        self._ln_angle = np.array(
            [math.log(math.radians(a)) + shift for e, shift in shifts.items() for a, _ in e.points]
        )
        self._ln_gain = np.array([gain_dbi for e in shifts for _, gain_dbi in e.points]) * math.log(10) / 10
        self._varies_behind = any(e.gain_dbi(90) != e.gain_dbi(180) for e in shifts)

    def gain(self, source: Ints, at: Polar) -> Floats:
        """Return g(θ), the gain of each antenna's envelope toward its point, as a ratio."""
        angle_rad = np.arctan2(at.aside_m, np.maximum(at.ahead_m, 0))
        if self._varies_behind:
            angle_rad += np.arcsin(np.clip(-at.ahead_m / np.maximum(at.spread_m, 1e-9), 0, 1))
        ln_angle = np.log(angle_rad.clip(math.radians(SMALLEST_ANGLE_DEG), math.pi))
        return np.exp(np.interp(ln_angle + pick(self._shifts, source)[0], self._ln_angle, self._ln_gain))
