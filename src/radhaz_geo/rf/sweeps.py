"""For many antennas at once: how far points lie along each one's nearest pointing."""

import math
from collections.abc import Sequence

import numpy as np

from radhaz_geo.basics.arrays import Floats, Ints, pick
from radhaz_geo.rf.pointing import Patch, Pointing


def _patch_row(patch: Patch) -> list[float]:
    middle, half = (patch.low_rad + patch.high_rad) / 2, (patch.high_rad - patch.low_rad) / 2
    turns = [f(angle) for angle in (patch.half_width_rad, middle, half) for f in (math.cos, math.sin)]
    return [*patch.ahead, *patch.side, *patch.pole, *turns]


def _along_patch_m(row: Floats, x: Floats, y: Floats, z: Floats) -> Floats:
    """The largest dot product of the point with any direction of the patch."""
    ahead, side, pole, (cos_width, sin_width, cos_middle, sin_middle, cos_half, sin_half) = np.split(row, (3, 6, 9))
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
    """A sweep is covered whole and never sampled: each of its patches has a closed-form nearest direction."""

    def __init__(self, pointings: Sequence[Pointing]) -> None:
        patches = [pointing.patches for pointing in pointings]
        self._patch_count = np.array([len(own) for own in patches])
        self._patches = [
            np.array([_patch_row(own[min(k, len(own) - 1)]) for own in patches]).T.copy()
            for k in range(self._patch_count.max())
        ]
        self._axes = None
        if len(self._patches) == 1 and all(p.fixed or not p.is_stated for p in pointings):
            self._axes = np.array([own[0].nearest(own[0].ahead) for own in patches]).T.copy()

    def ahead_m(self, source: Ints, x: Floats, y: Floats, z: Floats) -> Floats:
        """For offsets from the aperture centre, whose last axis runs with `source`."""
        if self._axes is not None:
            return _dot(pick(self._axes, source), x, y, z)
        ahead = _along_patch_m(pick(self._patches[0], source), x, y, z)
        for k, table in enumerate(self._patches[1:], 1):
            has = np.flatnonzero(self._patch_count[source] > k)
            if len(has):
                other = _along_patch_m(pick(table, source[has]), x[..., has], y[..., has], z[..., has])
                ahead[..., has] = np.maximum(ahead[..., has], other)
        return ahead
