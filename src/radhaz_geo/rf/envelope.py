"""Sidelobe envelopes: gain against the angle off the beam axis."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from radhaz_geo.rf.geostationary import wrap_deg
from radhaz_geo.rf.standards.fcc import ENVELOPE_SOURCE

SMALLEST_ANGLE_DEG = 1e-4
Point = tuple[float, float]


@dataclass(frozen=True)
class Envelope:
    """A sidelobe envelope, which never rises with angle.

    It runs in straight lines between its `points` (degrees, dBi), on a logarithmic axis of angles.
    """

    label: str
    points: tuple[Point, ...]

    def gain_dbi(self, angle_deg: float) -> float:
        """Return the gain at an angle off the axis."""
        angle_deg = min(max(angle_deg, SMALLEST_ANGLE_DEG), 180.0)
        index = min(bisect_right(self.points, angle_deg, key=lambda point: point[0]), len(self.points) - 1)
        (a0, g0), (a1, g1) = self.points[index - 1], self.points[index]
        return g0 + (g1 - g0) * math.log(angle_deg / a0) / math.log(a1 / a0)


def _raised(points: Sequence[Point]) -> tuple[Point, ...]:
    """Return the lowest envelope that is nowhere under `points` and never rises with angle."""
    result = [points[-1]]
    for (outer_deg, outer_dbi), (angle_deg, gain_dbi) in pairwise(reversed(points)):
        floor_dbi = result[-1][1]
        if outer_dbi < floor_dbi < gain_dbi:
            crossing_deg = angle_deg * (outer_deg / angle_deg) ** ((gain_dbi - floor_dbi) / (gain_dbi - outer_dbi))
            if angle_deg < crossing_deg < outer_deg:
                result.append((crossing_deg, floor_dbi))
        result.append((angle_deg, max(gain_dbi, floor_dbi)))
    return tuple(reversed(result))


def _slope(at_one_degree_dbi: float, *angles_deg: float) -> list[Point]:
    return [(angle, at_one_degree_dbi - 25 * math.log10(angle)) for angle in angles_deg]


def _standard(floor_dbi: float) -> tuple[Point, ...]:
    return (*_slope(32, SMALLEST_ANGLE_DEG, 10 ** ((32 - floor_dbi) / 25)), (180.0, floor_dbi))


OET65 = Envelope("the envelope of OET Bulletin 65 (32 − 25·log θ dBi, with a floor of −10 dBi)", _standard(-10.0))


def part_25_209(low_hz: float, high_hz: float | None = None) -> Envelope:
    """Return the envelope of rule 25.209(a) perpendicular to the arc, extended inward to the main lobe.

    For a band, it is the highest envelope that applies anywhere in that band.
    """

    def overlaps(low_ghz: float, high_ghz: float) -> bool:
        return low_hz <= high_ghz * 1e9 and (high_hz or low_hz) >= low_ghz * 1e9

    if overlaps(24.75, 25.25) or overlaps(27.5, 30.0):
        points = _raised([*_slope(32, SMALLEST_ANGLE_DEG, 7), *_slope(35, 9.2, 19.1), (180.0, 3.0)])
    elif overlaps(14.0, 14.5):
        points = _standard(0.0)
    else:
        points = OET65.points
    return Envelope(f"the envelope of {ENVELOPE_SOURCE}", points)


def _sides(cut: Iterable[Point]) -> list[list[Point]]:
    """Return each side of a cut separately, from the axis outward.

    If the sides were merged, the nulls of one would cut into the lobes of the other.
    """
    sides: list[dict[float, float]] = [{}, {}]
    for angle_deg, gain_dbi in cut:
        signed_deg = wrap_deg(angle_deg)
        folded_deg = round(max(abs(signed_deg), SMALLEST_ANGLE_DEG), 9)
        for side in sides if folded_deg in (SMALLEST_ANGLE_DEG, 180) else [sides[1 if signed_deg < 0 else 0]]:
            side[folded_deg] = max(gain_dbi, side.get(folded_deg, -math.inf))
    starts_deg = [min((a for a in side if a > SMALLEST_ANGLE_DEG), default=math.inf) for side in sides]
    for side, start_deg in zip(sides, starts_deg, strict=True):
        # A side that is listed only far from the axis, or only behind, says nothing of the main lobe.
        step_deg = min((a - start_deg for a in side if start_deg < a < 180), default=0.0)
        if start_deg > 2 * max(min(starts_deg), step_deg, 1) or min(starts_deg) < 90 <= start_deg:
            side.pop(SMALLEST_ANGLE_DEG, None)
    return [sorted(side.items()) for side in sides if side]


def _highest(lines: Sequence[Sequence[Point]]) -> list[Point]:
    """Return, at every angle that any of the lines lists, the highest gain among the lines that span it."""
    angles_deg = sorted({angle_deg for line in lines for angle_deg, _ in line})
    gains_dbi = [-math.inf] * len(angles_deg)
    for line in lines:
        for (a0, g0), (a1, g1) in pairwise([*line, line[-1]]):
            for index in range(bisect_left(angles_deg, a0), bisect_right(angles_deg, a1)):
                gain_dbi = g0 + (g1 - g0) * (angles_deg[index] - a0) / (a1 - a0 or 1)
                gains_dbi[index] = max(gains_dbi[index], gain_dbi)
    return list(zip(angles_deg, gains_dbi, strict=True))


def from_pattern(label: str, *cuts: Iterable[Point], peak_dbi: float = math.inf) -> Envelope:
    """Return the envelope of a manufacturer's pattern, which is the highest of both sides of all its cuts."""
    listed = _highest([side for cut in cuts for side in _sides(cut)])
    points: list[Point] = []
    first_deg, top_dbi = listed[0][0], max(gain_dbi for _, gain_dbi in listed)
    if first_deg > SMALLEST_ANGLE_DEG:
        # Inside the table nothing is known, so the gain climbs from its highest value at the standard slope.
        peak_dbi = max(peak_dbi, top_dbi)
        peak_deg = first_deg * 10 ** ((top_dbi - peak_dbi) / 25)
        if peak_deg <= SMALLEST_ANGLE_DEG:
            points += _slope(top_dbi + 25 * math.log10(first_deg), SMALLEST_ANGLE_DEG)
        else:
            points += [(SMALLEST_ANGLE_DEG, peak_dbi), (min(peak_deg, first_deg * (1 - 1e-9)), peak_dbi)]
    for (a0, g0), (a1, g1) in pairwise(listed):
        # A straight line is a curve on the logarithmic axis. Its chords sag by at most 0.005 dB.
        bend_db = abs(g1 - g0) * a1 / (a1 - a0)
        steps = math.ceil(math.log(a1 / a0) / min(0.03, math.sqrt(0.04 / (bend_db or 1))))
        angles = (a0 * (a1 / a0) ** (step / steps) for step in range(steps))
        points += [(angle, g0 + (g1 - g0) * (angle - a0) / (a1 - a0)) for angle in angles]
    points.append(listed[-1])
    if listed[-1][0] < 180:
        points.append((180.0, listed[-1][1]))
    return Envelope(label, _raised(points))
