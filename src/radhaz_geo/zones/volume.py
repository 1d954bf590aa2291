"""The space in which one antenna alone exceeds a limit.

One antenna's density never rises with range or with the angle off its nearest pointing. So the volume is described by
how far it extends at each angle.
"""

import math

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats, runs
from radhaz_geo.basics.cancelling import checkpoint
from radhaz_geo.basics.shapes import repaired
from radhaz_geo.rf.field import Field, Source
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.methods.terms import Polar

# Closest near the axis. No two are more than 0.02 apart, so a chord between them is within 0.005% of the arc.
_FIRST_ANGLES_RAD = np.concatenate([[0], np.geomspace(1e-5, 0.25, 130), np.linspace(0.25, math.pi, 150)[1:]])


class Volume:
    """The space in which one antenna alone reaches `share` of its public limit, over all its pointings."""

    def __init__(self, source: Source, share: float) -> None:
        self._field, self.source = Field([source]), source
        radio = source.radio
        farthest_m = radio.share_reach_m(PUBLIC, share) * 1.001
        # Tabulate the extent against the angle, finely wherever it changes.
        angles = _FIRST_ANGLES_RAD
        inside_m, outside_m = self._solve(angles, share, np.full(len(angles), 1e-3), np.full(len(angles), farthest_m))
        for _ in range(3):
            step_m = np.minimum(np.diff(angles) * outside_m[:-1], -np.diff(outside_m))
            pieces = np.clip(np.ceil(step_m / (0.008 * np.maximum(1, outside_m[:-1] / 100))), 1, 32).astype(int)
            if pieces.max() == 1:
                break
            pieces = np.append(pieces, 1)
            places, within = runs(pieces)
            angles = np.interp(places + within / pieces[places], np.arange(len(angles)), angles)
            inside_m, outside_m = self._solve(angles, share, inside_m[places + (within > 0)], outside_m[places])
        self.angles_rad, self.extents_m = angles, np.where(inside_m > 1e-3, outside_m, 0)

    def _solve(self, angles: Floats, share: float, inside_m: Floats, outside_m: Floats) -> tuple[Floats, Floats]:
        """Narrow the ranges between which the volume ends at each angle."""
        sine, cosine = np.sin(np.minimum(angles, math.pi / 2)), np.cos(angles)
        while (at := np.flatnonzero(outside_m - inside_m > np.maximum(0.002, 4e-5 * inside_m))).size:
            checkpoint()
            r = np.sqrt(inside_m[at] * outside_m[at])
            hit = self._field.share(0 * at, Polar(r, r, r * sine[at], r * cosine[at])) >= share
            inside_m[at[hit]], outside_m[at[~hit]] = r[hit], r[~hit]
        return inside_m, outside_m

    @property
    def profile_m(self) -> Floats:
        """The outline beside one pointing, from its tip around to its back, as distances along and away from it."""
        angles, extents_m = np.repeat(self.angles_rad, 2)[1:], np.repeat(self.extents_m, 2)[:-1]
        return extents_m[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])

    def _extent_m(self, angle_rad: Floats) -> Floats:
        """Return the extent in the last row of the table at or before each angle."""
        return self.extents_m[self.angles_rad[1:].searchsorted(angle_rad, "right")]

    def _angle_rad(self, east: Floats, north: Floats, up: Floats) -> Floats:
        """Return the angle from each direction to the nearest pointing."""
        return np.arccos(self._field.sweeps.ahead_m(np.zeros(len(up), int), east, north, up).clip(-1, 1))

    def section(self, azimuth_deg: float) -> Geometry:
        """Return the vertical section at an azimuth, in distance from the antenna and height in the site's frame."""
        azimuth, starts, width = math.radians(azimuth_deg), np.arange(180) * math.pi / 90 - math.pi, math.pi / 90
        done = []
        while len(starts):
            checkpoint()
            level, up = np.cos(starts + width / 2), np.sin(starts + width / 2)
            angle = self._angle_rad(level * math.sin(azimuth), level * math.cos(azimuth), up)
            most_m, least_m = self._extent_m(angle - width / 2), self._extent_m(angle + width / 2)
            rough = np.minimum(most_m - least_m, most_m * width) > 0.03 * np.maximum(1, most_m / 60)
            done += [np.column_stack([starts + share * width, most_m])[~rough] for share in (0.01, 0.99)]
            starts, width = np.concatenate([starts[rough], starts[rough] + width / 2]), width / 2
        tilts, extents_m = np.concatenate(done).T
        ring = (np.column_stack([np.cos(tilts), np.sin(tilts)]) * np.maximum(extents_m, 1e-4)[:, None])[
            np.argsort(tilts)
        ]
        outline = shapely.simplify(
            shapely.polygons(np.add(ring, [0, self.source.position_m[2]])), 0.03, preserve_topology=False
        )
        return repaired(outline)
