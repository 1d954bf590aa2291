"""The distance of points along the nearest pointing of each antenna, for many antennas at once."""

import math
from collections.abc import Sequence

import numpy as np

from radhaz_geo.basics.arrays import Floats, Ints, pick, table_of
from radhaz_geo.rf.pointing import Patch, Pointing


def _patch_row(patch: Patch) -> list[float]:
    middle, half = (patch.low_rad + patch.high_rad) / 2, (patch.high_rad - patch.low_rad) / 2
    turns = [f(angle) for angle in (patch.half_width_rad, middle, half) for f in (math.cos, math.sin)]
    return [*patch.ahead, *patch.side, *patch.pole, *turns]


def _along_patch_m(row: Floats, is_upright: bool, x: Floats, y: Floats, z: Floats) -> Floats:
    """Return the largest dot product of each point with any direction of a patch."""
    ahead, side, pole = row[:3], row[3:6], row[6:9]
    cos_width, sin_width, cos_middle, sin_middle, cos_half, sin_half = row[9:]
    if is_upright:
        # Longitude is then azimuth, and points above one another share the first turn.
        a, b, c = ahead[0] * x + ahead[1] * y, side[0] * x + side[1] * y, z
    else:
        a, b, c = (_dot(axis, x, y, z) for axis in (ahead, side, pole))
    # Turn toward the point as far as the patch allows, first in longitude and then in latitude.
    full = np.sqrt(a * a + b * b)
    u = np.where(a >= full * cos_width, full, a * cos_width + np.abs(b) * sin_width)
    a, b = u * cos_middle + c * sin_middle, c * cos_middle - u * sin_middle
    full = np.sqrt(a * a + b * b)
    return np.where(a >= full * cos_half, full, a * cos_half + np.abs(b) * sin_half)


def _dot(axis: Floats, x: Floats, y: Floats, z: Floats) -> Floats:
    east, north, up = axis
    return (east * x + north * y) + up * z


class Sweeps:
    """The pointings of some antennas. A sweep is never sampled, since each patch has an exact nearest direction."""

    def __init__(self, pointings: Sequence[Pointing]) -> None:
        patches = [pointing.patches for pointing in pointings]
        self._patch_count = np.array([len(of_antenna) for of_antenna in patches])
        self._patches = [
            table_of([_patch_row(of_antenna[min(k, len(of_antenna) - 1)]) for of_antenna in patches])
            for k in range(self._patch_count.max())
        ]
        self._are_upright = all(p.pole == (0, 0, 1) and p.ahead[2] == 0 for of_antenna in patches for p in of_antenna)
        self._axes = None
        if len(self._patches) == 1 and all(p.fixed or not p.is_stated for p in pointings):
            self._axes = table_of([of_antenna[0].nearest(of_antenna[0].ahead) for of_antenna in patches])
        zero = np.zeros(len(patches))
        sines = np.clip(-self.ahead_m(np.arange(len(patches)), zero, zero, zero - 1), -1, 1)
        self._lowest = table_of([(sine, math.sqrt(1 - sine * sine)) for sine in sines.tolist()])

    def lowest(self, source: Ints) -> Floats:
        """Return the sine and the cosine of each antenna's lowest elevation."""
        return pick(self._lowest, source)

    def ahead_m(self, source: Ints, x: Floats, y: Floats, z: Floats) -> Floats:
        """Return how far each point lies along its antenna's nearest pointing.

        The points are offsets from the aperture centre, and their last axis runs with `source`.
        """
        if self._axes is not None:
            return _dot(pick(self._axes, source), x, y, z)
        ahead = _along_patch_m(pick(self._patches[0], source), self._are_upright, x, y, z)
        for k, table in enumerate(self._patches[1:], 1):
            has = np.flatnonzero(self._patch_count[source] > k)
            if len(has):
                there = x[..., has], y[..., has], z[..., has]
                other = _along_patch_m(pick(table, source[has]), self._are_upright, *there)
                ahead[..., has] = np.maximum(ahead[..., has], other)
        return ahead
