"""The field of any number of antennas, anywhere: values at points and bounds over boxes.

All results are shares of each antenna's own public limit, so they add across frequencies. A point is described by
its range r from the aperture centre, its distance h along the nearest pointing and its distance d from the beam
(r itself behind the dish). docs/method.md gives the terms.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from radhaz_geo.arrays import Floats, Ints
from radhaz_geo.rf.envelope import SMALLEST_ANGLE_DEG
from radhaz_geo.rf.geostationary import Vector
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.pointing import Patch, Pointing
from radhaz_geo.rf.radio import OFF_AXIS_FACTOR, Radio
from radhaz_geo.threads import each

# Keeps the working arrays in the processor's cache.
_CHUNK = 5000
# The envelopes lie end to end on one axis of ln(angle), this far apart.
_ENVELOPE_PITCH = 20.0
_CENTRE_AND_CORNERS_X = np.array([0.0, -1, 1, -1, 1])[:, None]
_CENTRE_AND_CORNERS_Y = np.array([0.0, -1, -1, 1, 1])[:, None]


class Source(NamedTuple):
    radio: Radio
    position_m: Vector
    pointing: Pointing


class _Terms(NamedTuple):
    diameter_m: Floats
    feed_distance_m: Floats
    near_extent_m: Floats
    far_start_m: Floats
    feed: Floats
    rim: Floats
    near: Floats
    far: Floats
    isotropic_m2: Floats
    envelope_shift: Floats


def _patch_row(patch: Patch) -> list[float]:
    middle, half = (patch.low_rad + patch.high_rad) / 2, (patch.high_rad - patch.low_rad) / 2
    turns = [f(angle) for angle in (patch.half_width_rad, middle, half) for f in (math.cos, math.sin)]
    return [*patch.ahead, *patch.side, *patch.pole, *turns]


def _along_patch_m(row: Floats, x: Floats, y: Floats, z: Floats) -> Floats:
    """The largest dot product of the point with any direction of the patch."""
    a = (row[0] * x + row[1] * y) + row[2] * z
    b = (row[3] * x + row[4] * y) + row[5] * z
    c = (row[6] * x + row[7] * y) + row[8] * z
    cos_width, sin_width, cos_middle, sin_middle, cos_half, sin_half = row[9:]
    # Turn toward the point as far as the patch allows, first in longitude and then in latitude.
    full = np.sqrt(a * a + b * b)
    u = np.where(a >= full * cos_width, full, a * cos_width + np.abs(b) * sin_width)
    a, b = u * cos_middle + c * sin_middle, c * cos_middle - u * sin_middle
    full = np.sqrt(a * a + b * b)
    return np.where(a >= full * cos_half, full, a * cos_half + np.abs(b) * sin_half)


class Field:
    """Each method takes `source`, the index of the antenna to evaluate at each element."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.sources = tuple(sources)
        self.positions_m: Floats = np.array([source.position_m for source in sources], dtype=float)
        envelopes = list(dict.fromkeys(source.radio.envelope for source in sources))
        self._terms = np.array(
            [self._term_row(s.radio, envelopes.index(s.radio.envelope) * _ENVELOPE_PITCH) for s in sources]
        ).T.copy()
        self._ln_angle = np.array(
            [math.log(math.radians(a)) + i * _ENVELOPE_PITCH for i, e in enumerate(envelopes) for a, _ in e.points]
        )
        self._ln_gain = np.array([gain_dbi for e in envelopes for _, gain_dbi in e.points]) * math.log(10) / 10
        self._varies_behind = any(e.gain_dbi(90) != e.gain_dbi(180) for e in envelopes)
        patches = [source.pointing.patches for source in sources]
        self._patch_count = np.array([len(own) for own in patches])
        self._patches = [
            np.array([_patch_row(own[min(k, len(own) - 1)]) for own in patches]).T.copy()
            for k in range(self._patch_count.max())
        ]
        self._axes = None
        if len(self._patches) == 1 and all(source.pointing.fixed for source in sources):
            self._axes = np.array([own[0].nearest(own[0].ahead) for own in patches]).T.copy()

    @staticmethod
    def _term_row(radio: Radio, envelope_shift: float) -> list[float]:
        densities = (
            radio.feed_region_mw_cm2,
            radio.rim_mw_cm2,
            radio.near_field_mw_cm2,
            radio.far_field_mw_cm2,
            radio.far_density_mw_cm2(1.0, 0.0),
        )
        lengths = (radio.diameter_m, radio.feed_distance_m, radio.near_field_extent_m, radio.far_field_start_m)
        return [*lengths, *(density / radio.limit_mw_cm2(PUBLIC) for density in densities), envelope_shift]

    def __len__(self) -> int:
        return len(self.sources)

    def _pick(self, table: Floats, source: Ints) -> Floats:
        return table[:, 0] if len(self) == 1 else table.take(source, axis=1)

    def along_m(self, source: Ints, x: Floats, y: Floats, z: Floats) -> Floats:
        """h, for offsets from the aperture centre whose last axis runs with `source`."""
        if self._axes is not None:
            east, north, up = self._pick(self._axes, source)
            return (east * x + north * y) + up * z
        along = _along_patch_m(self._pick(self._patches[0], source), x, y, z)
        for k, table in enumerate(self._patches[1:], 1):
            has = np.flatnonzero(self._patch_count[source] > k)
            if len(has):
                other = _along_patch_m(self._pick(table, source[has]), x[..., has], y[..., has], z[..., has])
                along[..., has] = np.maximum(along[..., has], other)
        return along

    def share(self, source: Ints, r: Floats, cone_r: Floats, d: Floats, h: Floats) -> Floats:
        """The largest of the terms. It falls with r and d, and rises with h and with `cone_r`, which is r again."""
        t = _Terms(*self._pick(self._terms, source))
        front, within = h >= 0, r < t.far_start_m
        transition = np.maximum(t.near * t.near_extent_m / np.maximum(r, t.near_extent_m), t.far)
        axis = np.where(within, transition, t.far * np.square(t.far_start_m / np.maximum(r, t.far_start_m)))
        angle = np.arctan2(d, np.maximum(h, 0))
        if self._varies_behind:
            angle += np.arcsin(np.clip(-h / np.maximum(cone_r, 1e-9), 0, 1))
        ln_angle = np.log(np.clip(angle, math.radians(SMALLEST_ANGLE_DEG), math.pi))
        gain = np.exp(np.interp(ln_angle + t.envelope_shift, self._ln_angle, self._ln_gain))
        # Within one diameter the rim and beam terms are larger, so the sidelobe term needs no cut there.
        share = np.minimum(axis, t.isotropic_m2 * gain / np.square(np.maximum(r, t.diameter_m)))
        off_axis = within * (OFF_AXIS_FACTOR * np.square(t.diameter_m / np.maximum(d, t.diameter_m)))
        in_beam = front & (d < t.diameter_m * np.maximum(1, cone_r / t.far_start_m))
        share = np.maximum(share, axis * np.maximum(off_axis, in_beam))
        share = np.maximum(share, (r < t.diameter_m) * t.rim)
        return np.maximum(share, (front & (r <= t.feed_distance_m)) * t.feed)

    def values(self, source: Ints, points_m: Floats) -> Floats:
        """Shares at points, given as rows of east, north and up."""
        x, y, z = (points_m - self.positions_m[source]).T
        r_squared, h = x * x + y * y + z * z, self.along_m(source, x, y, z)
        r = np.sqrt(r_squared)
        return self.share(source, r, r, np.sqrt(np.maximum(r_squared - np.square(np.maximum(h, 0)), 0)), h)

    def values_at(self, point_m: Vector) -> Floats:
        """Each antenna's share at one point."""
        return self.values(np.arange(len(self)), np.array([point_m]))

    def reach_m(self, share: float) -> float:
        """A distance from the origin beyond which the sum over all antennas is under `share`."""
        radios = [source.radio for source in self.sources]
        reach_m = max(radio.reach_m(share * radio.limit_mw_cm2(PUBLIC)) for radio in radios) * 1.001
        while sum(radio.axis_mw_cm2(reach_m) / radio.limit_mw_cm2(PUBLIC) for radio in radios) >= share:
            reach_m *= 1.1
        return reach_m + float(np.hypot(*self.positions_m[:, :2].T).max())

    def bounds(self, source: Ints, boxes: Floats) -> Floats:
        """Bounds over upright boxes with a square plan.

        `boxes` has the rows x, y, half width, bottom, top, and a vertical slack for the bottom and the top face.
        The result has the rows: most in the box, on its bottom and on its top; least in the box, and on its bottom
        and its top when each is moved by up to its slack; and the least range.
        """
        result = np.empty((7, len(source)))

        def fill(start: int) -> None:
            part = slice(start, start + _CHUNK)
            result[:, part] = self._bounds(source[part], boxes[:, part])

        each(fill, range(0, len(source), _CHUNK))
        return result

    def _bounds(self, source: Ints, boxes: Floats) -> Floats:
        east, north, up = self._pick(self.positions_m.T, source)
        x, y, half, z, slack = boxes[0] - east, boxes[1] - north, boxes[2], boxes[3:5] - up, boxes[5:7]
        xs, ys, zs = x + half * _CENTRE_AND_CORNERS_X, y + half * _CENTRE_AND_CORNERS_Y, z[:, None]
        along = self.along_m(source, xs, ys, zs)
        off_squared = (xs * xs + ys * ys) + zs * zs - np.square(np.maximum(along, 0))
        r, d, h = np.empty((3, 6, len(source)))
        corner_squared, height = 2 * half * half, z[1] - z[0]

        # h is convex, and so is |p|² − d², whatever the sweep. So the corners bound each from one side, and the
        # corners reflected through the centre bound it from the other.
        h[1:3] = along[:, 1:].max(axis=1)
        h[4:6] = 2 * along[:, 0] - h[1:3] - slack
        h[0], h[3] = h[1:3].max(axis=0), h[4:6].min(axis=0) - height / 2
        face = off_squared[:, 1:].min(axis=1) - corner_squared
        d[1:3] = face
        d[4:6] = 2 * off_squared[:, 0] - face + corner_squared
        # Between the faces d² is at least a parabola, which is exact for a level beam.
        sag = np.maximum(height * height, 1e-18)
        t = np.clip(0.5 - (face[1] - face[0]) / (2 * sag), 0, 1)
        d[0], d[3] = face[0] + t * (face[1] - face[0]) - t * (1 - t) * sag, 0
        np.sqrt(np.maximum(d, 0, out=d), out=d)
        d[4:6] += slack
        d[3] = d[4:6].max(axis=0) + height / 2

        x, y, z_size = np.abs(x), np.abs(y), np.abs(z)
        near_squared = np.square(np.maximum(x - half, 0)) + np.square(np.maximum(y - half, 0))
        r[0] = near_squared + np.square(np.maximum(np.maximum(z[0], -z[1]), 0))
        r[1:3] = near_squared + z * z
        r[4:6] = np.square(x + half) + np.square(y + half) + np.square(z_size + slack)
        r[3] = r[4:6].max(axis=0)
        np.sqrt(r, out=r)
        cone_r = r[[3, 4, 5, 0, 1, 2]]
        cone_r[4:6] = np.maximum(cone_r[4:6] - slack, 0)
        return np.vstack([self.share(source, r, cone_r, d, h), r[:1]])


class Apertures(Field):
    """1 inside the tube that each aperture projects along its pointings, else 0: what an obstruction blocks."""

    def share(self, source: Ints, r: Floats, cone_r: Floats, d: Floats, h: Floats) -> Floats:
        # A little narrower than the dish, so that a rim resting on a roof is no obstruction.
        return 1.0 * ((h >= 0) & (d < 0.45 * _Terms(*self._pick(self._terms, source)).diameter_m))
