"""All that one antenna puts over a limit, in plan and in section.

One antenna's density never rises with range or with the angle off its nearest pointing. So the volume is described
by how far it extends at each angle, and its plan by how far it extends at each azimuth.
"""

import math

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.basics.cancelling import checkpoint
from radhaz_geo.basics.shapes import repaired
from radhaz_geo.rf.field import Field, Source
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.methods.terms import Polar
from radhaz_geo.zones.outline import ROUNDING_MARGIN_M, smooth_outward

_ALLOWANCE_M = 0.055
_SMOOTHING_M = 0.042
_FIRST_SECTORS = 64
# Bounds memory. Past it the outline stays as it is, which is only larger.
_MOST_CELLS = 1_500_000
_FIRST_ANGLES_RAD = np.concatenate([[0], np.geomspace(1e-5, 1, 150), np.linspace(1, math.pi, 60)[1:]])
# Where each entry of a volume's index starts, less any rounding. Like the angles, they are closest near the axis.
_INDEX_STEPS = 8192
_INDEXED_RAD = np.square(np.arange(math.sqrt(math.pi) * _INDEX_STEPS) / _INDEX_STEPS) * (1 - 1e-12)


class Volume:
    """Where one antenna alone reaches `share` of its public limit."""

    def __init__(self, source: Source, share: float) -> None:
        self._field, self.source = Field([source]), source
        self._plan: Geometry | None = None
        radio = source.radio
        farthest_m = radio.reach_m(share * radio.limit_mw_cm2(PUBLIC)) * 1.001
        # Tabulate the extent against the angle, finely wherever it changes.
        angles = _FIRST_ANGLES_RAD
        inside_m, outside_m = self._solve(angles, share, np.full(len(angles), 1e-3), np.full(len(angles), farthest_m))
        for _ in range(3):
            step_m = np.minimum(np.diff(angles) * outside_m[:-1], -np.diff(outside_m))
            pieces = np.clip(np.ceil(step_m / (0.008 * np.maximum(1, outside_m[:-1] / 100))), 1, 32).astype(int)
            if pieces.max() == 1:
                break
            places = np.append(np.repeat(np.arange(len(pieces)), pieces), len(pieces))
            within = np.arange(len(places)) - np.searchsorted(places, places)
            angles = np.interp(places + within / np.append(pieces, 1)[places], np.arange(len(angles)), angles)
            inside_m, outside_m = self._solve(angles, share, inside_m[places + (within > 0)], outside_m[places])
        self.angles_rad, self.extents_m = angles, np.where(inside_m > 1e-3, outside_m, 0)
        self._ends_rad = np.append(angles[1:], np.inf)
        self._index = self._ends_rad.searchsorted(_INDEXED_RAD, "right").astype(np.int32)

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
        """The outline beside one pointing, from its tip round to behind: rows of distance along it and away from it."""
        angles, extents_m = np.repeat(self.angles_rad, 2)[1:], np.repeat(self.extents_m, 2)[:-1]
        return extents_m[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])

    def _extent_m(self, angle_rad: Floats) -> Floats:
        return self.extents_m.take(self._row(angle_rad))

    def _row(self, angle_rad: Floats) -> Ints:
        """The last at or before each angle. Searching is dear, so the index answers where it can."""
        entry = (np.sqrt(np.maximum(angle_rad, 0)) * _INDEX_STEPS).astype(int)
        row = self._index.take(entry, mode="clip").astype(int)
        later = np.flatnonzero(self._ends_rad.take(row) <= angle_rad)
        row[later] = self._ends_rad.searchsorted(angle_rad[later], "right")
        return row

    def _angle_rad(self, east: Floats, north: Floats, up: Floats) -> Floats:
        """From directions to the nearest pointing."""
        return np.arccos(self._cosine(east, north, up))

    def _cosine(self, east: Floats, north: Floats, up: Floats) -> Floats:
        return self._field.sweeps.ahead_m(np.zeros(len(up), int), east, north, up).clip(-1, 1)

    def section(self, azimuth_deg: float) -> Geometry:
        """The cut by the vertical plane at an azimuth: distance along it from the antenna, and height in the frame."""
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

    def plan(self) -> Geometry:
        # Not a cached_property, which before Python 3.12 holds one lock for all instances.
        if self._plan is None:
            self._plan = self._traced()
        return self._plan

    def _traced(self) -> Geometry:
        start, width, radius_m = self._sectors()
        order = np.argsort(start)
        start, width, radius_m = start[order], width[order], radius_m[order]
        # Each sector's chord is moved out to its tangent.
        radius_m = np.repeat(np.maximum(radius_m / np.cos(width / 2), ROUNDING_MARGIN_M), 2)
        azimuth = np.column_stack([start, start + width]).ravel()
        points_m = (radius_m[:, None] * np.column_stack([np.sin(azimuth), np.cos(azimuth)]))[::-1]
        distinct = np.abs(points_m - np.roll(points_m, 1, axis=0)).max(axis=1) > 1e-7
        points_m = points_m[distinct]
        allowed_m = _SMOOTHING_M * np.maximum(1, np.hypot(*points_m.T) / 100)
        points_m, _ = smooth_outward(points_m, np.zeros(len(points_m), int), allowed_m, bulge=True)
        outline = repaired(shapely.Polygon(points_m + self.source.position_m[:2]))
        return shapely.buffer(outline, ROUNDING_MARGIN_M, join_style="mitre", mitre_limit=2)

    def _beside_m(self, start: Floats, width: Floats, sector: Ints, range_m: Floats, widest_m: Floats) -> Floats:
        """Bounds on the radius from the beam's width. On an upright side, every elevation gives the same radius."""
        leans = np.maximum(*(self._cosine(np.sin(edge), np.cos(edge), 0 * edge) for edge in (start, start + width)))
        gap = np.full(len(start), math.pi / 2)
        for window in self.source.pointing.windows:
            away = np.abs((start + width / 2 - math.radians(window.lowest[0]) + math.pi) % (2 * math.pi) - math.pi)
            gap = np.minimum(gap, away - width / 2 - math.radians(window.span_deg / 2))
        leaning_m = range_m * (np.maximum(leans, 0) / np.cos(width / 2))[sector] + widest_m
        return np.minimum(leaning_m, np.where(gap > 1e-9, 1 / np.sin(np.maximum(gap, 1e-9)), 1e12)[sector] * widest_m)

    def _sectors(self) -> tuple[Floats, Floats, Floats]:
        """Sectors of azimuth (start, width), each with a radius that holds the volume: branch and bound on the sky."""
        width = np.full(_FIRST_SECTORS, 2 * math.pi / _FIRST_SECTORS)
        start, least_m = np.arange(_FIRST_SECTORS) * width, np.zeros(_FIRST_SECTORS)
        sector = np.repeat(np.arange(_FIRST_SECTORS), 16)
        rise, half = np.tile((np.arange(16) - 7.5) * math.pi / 16, _FIRST_SECTORS), np.full(len(sector), math.pi / 32)
        aside_m = self.extents_m * np.sin(np.minimum(np.append(self.angles_rad[1:], math.pi), math.pi / 2))
        widest_m = np.maximum.accumulate(aside_m[::-1])[::-1]
        done = []
        while len(start):
            checkpoint()
            middle, up, half_width = start + width / 2, np.sin(rise), width[sector] / 2
            outward = np.sqrt(1 - up * up)
            angle = self._angle_rad(outward * np.sin(middle)[sector], outward * np.cos(middle)[sector], up)
            level = np.cos(np.maximum(np.abs(rise) - half, 0))
            turn = half_width * level
            at = self._row(angle - np.sqrt(turn * turn + half * half))
            range_m = self.extents_m[at]
            most_m = np.minimum(range_m * level, self._beside_m(start, width, sector, range_m, widest_m[at]))
            np.maximum.at(least_m, sector, self._extent_m(angle + turn) * outward)
            radius_m, nearly_m = least_m.copy(), least_m.copy()
            np.maximum.at(radius_m, sector, most_m)
            # A radius that is reached just beside the sector is as good as one reached in it.
            own_m = np.maximum(self._extent_m(angle), 1e-3)
            nudge = 0.45 * _allowance_m(own_m * outward) / own_m
            np.maximum.at(nearly_m, sector, np.minimum(self._extent_m(angle - nudge), 1.2 * own_m) * outward)
            allowed_m = _allowance_m(most_m)
            wide = half_width * most_m > allowed_m / 3
            tall = (half * range_m > allowed_m / 3) & (most_m > nearly_m[sector] + allowed_m / 2)
            rough = (most_m > least_m[sector] + allowed_m) & (wide | tall) & (len(sector) < _MOST_CELLS)
            # A chord stands out from the arc by radius × width² / 8.
            narrow = radius_m * width**2 / 8 > 0.005 * np.maximum(1, radius_m / 100)
            narrow[sector[rough & wide & (~tall | (turn > half / 2))]] = True
            going = narrow.copy()
            going[sector[rough]] = True
            done.append((start[~going], width[~going], radius_m[~going]))

            cells: Ints = np.flatnonzero(going[sector] & (most_m > least_m[sector]))
            cells, side = _doubled(cells, (rough & tall)[cells])
            half = np.where(side == 0, 1, 0.5) * half[cells]
            rise, sector = rise[cells] + side * half, sector[cells]
            copies = going * (1 + narrow)
            first = np.cumsum(copies) - copies
            cells, side = _doubled(np.arange(len(sector)), narrow[sector])
            rise, half, sector = rise[cells], half[cells], first[sector[cells]] + (side > 0)
            sectors, side = _doubled(np.flatnonzero(going), narrow[going])
            width = np.where(side == 0, 1, 0.5) * width[sectors]
            start, least_m = start[sectors] + (side > 0) * width, least_m[sectors]
        start, width, radius_m = map(np.concatenate, zip(*done, strict=True))
        return start, width, radius_m


def _allowance_m(radius_m: Floats) -> Floats:
    return _ALLOWANCE_M * np.maximum(radius_m / 100, 1)


def _doubled(index: Ints, split: Bools) -> tuple[Ints, Ints]:
    """`index` with the split elements twice, and −1 and +1 for those halves or 0 for the others."""
    copies = 1 + split
    side = np.repeat(-1 * split, copies)
    side[(np.cumsum(copies) - 1)[split]] = 1
    return np.repeat(index, copies), side
