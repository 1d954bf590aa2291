"""Sidelobe envelopes: gain against the angle off the beam axis."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from radhaz_geo.rf.geostationary import wrap_deg
from radhaz_geo.rf.limits import ENVELOPE_SOURCE

SMALLEST_ANGLE_DEG = 1e-4
Point = tuple[float, float]


@dataclass(frozen=True)
class Envelope:
    """Straight lines between `points` (degrees, dBi) on a logarithmic angle axis. It never rises with angle."""

    label: str
    points: tuple[Point, ...]

    def gain_dbi(self, angle_deg: float) -> float:
        angle_deg = min(max(angle_deg, SMALLEST_ANGLE_DEG), 180.0)
        index = min(bisect_right(self.points, angle_deg, key=lambda point: point[0]), len(self.points) - 1)
        (a0, g0), (a1, g1) = self.points[index - 1], self.points[index]
        return g0 + (g1 - g0) * math.log(angle_deg / a0) / math.log(a1 / a0)


def _raised(points: Sequence[Point]) -> tuple[Point, ...]:
    """The lowest envelope that is nowhere under `points` and never rises."""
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


OET65 = Envelope("32 − 25·log θ dBi, at least −10 dBi (OET-65)", _standard(-10.0))


def part_25_209(frequency_hz: float) -> Envelope:
    """The envelope perpendicular to the arc, carried inward to the main lobe."""
    ghz = frequency_hz / 1e9
    if 14.0 <= ghz <= 14.5:
        points = _standard(0.0)
    elif 24.75 <= ghz <= 25.25 or 27.5 <= ghz <= 30.0:
        points = _raised([*_slope(32, SMALLEST_ANGLE_DEG, 7), *_slope(35, 9.2, 19.1), (180.0, 3.0)])
    else:
        points = OET65.points
    return Envelope(f"the envelope of {ENVELOPE_SOURCE}", points)


def from_pattern(label: str, pattern: Iterable[Point]) -> Envelope:
    """A maker's table. Both sides fold into one, and the gain runs straight from each listed angle to the next."""
    highest: dict[float, float] = {}
    for angle_deg, gain_dbi in pattern:
        folded_deg = max(abs(wrap_deg(angle_deg)), SMALLEST_ANGLE_DEG)
        highest[round(folded_deg, 9)] = max(gain_dbi, highest.get(round(folded_deg, 9), -math.inf))
    listed = sorted(highest.items())
    points: list[Point] = []
    first_deg, first_dbi = listed[0]
    if first_deg > SMALLEST_ANGLE_DEG:
        # Inside the table nothing is known, so the gain climbs from its highest value at the standard slope.
        top_dbi = max(max(highest.values()), first_dbi)
        points += _slope(top_dbi + 25 * math.log10(first_deg), SMALLEST_ANGLE_DEG)
    for (a0, g0), (a1, g1) in pairwise(listed):
        steps = math.ceil(math.log(a1 / a0) / 0.03)
        angles = (a0 * (a1 / a0) ** (step / steps) for step in range(steps))
        points += [(angle, g0 + (g1 - g0) * (angle - a0) / (a1 - a0)) for angle in angles]
    points.append(listed[-1])
    if listed[-1][0] < 180:
        points.append((180.0, listed[-1][1]))
    return Envelope(label, _raised(points))
