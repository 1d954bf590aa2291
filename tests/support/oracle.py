"""The exposure model written out plainly, term by term, with nothing imported from the product.

Sweeps are sampled densely and people are sampled every few centimetres. It is slow and obvious on purpose.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from pyproj import Transformer

EARTH_M = 4 / 3 * 6_371_000


def unit(azimuth_deg, elevation_deg):
    azimuth, elevation = np.broadcast_arrays(np.radians(azimuth_deg), np.radians(elevation_deg))
    return np.stack([np.sin(azimuth) * np.cos(elevation), np.cos(azimuth) * np.cos(elevation), np.sin(elevation)], -1)


def arc_directions(latitude, longitude, west, east, min_elevation, count=1500):
    """By PROJ's topocentric conversion."""
    slots = np.radians(np.linspace(west, east, 100 * count - 99))
    to_enu = Transformer.from_pipeline(f"+proj=topocentric +ellps=WGS84 +lat_0={latitude} +lon_0={longitude} +h_0=0")
    vectors = np.column_stack(to_enu.transform(42_164_170 * np.cos(slots), 42_164_170 * np.sin(slots), 0 * slots))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    high = vectors[vectors[:, 2] >= math.sin(math.radians(min_elevation))]
    return high[np.linspace(0, len(high) - 1, count).astype(int)]  # thinned, but with its very ends


def limit_mw_cm2(standard, mhz, for_workers=False):
    """From the table in docs/standards.md, which is in W/m²."""
    if standard == "safety-code-6" and for_workers:
        return (44.72 / mhz**0.5 if mhz < 48 else 6.455 if mhz < 100 else 0.6455 * mhz**0.5 if mhz < 6000 else 50) / 10
    if standard == "safety-code-6":
        return (8.944 / mhz**0.5 if mhz < 48 else 1.291 if mhz < 300 else min(0.02619 * mhz**0.6834, 10)) / 10
    return min(max(mhz / (150 if standard == "fcc" else 200), 2), 10) / 10 * (5 if for_workers else 1)


@dataclass
class Dish:
    diameter: float
    mhz: float
    watts: float
    efficiency: float
    centre: tuple
    directions: np.ndarray = field(default_factory=lambda: np.zeros((0, 3)))
    ranges: tuple | None = None  # first azimuth, span, lowest and highest elevation
    feed: float | None = None
    method: str = "oet65"
    kind: str = "dish"
    short_side: float | None = None
    rectangle: bool = False
    radome: bool = False
    scan: float = 0.0
    exclusive: str | None = None
    barred: tuple = ()  # of first azimuth, span and the elevation under which it doesn't transmit
    gain_dbi: float | None = None  # where it is stated beside the efficiency
    feed_distance: float | None = None
    radome_db: float = 0.0
    floor_dbi: float = -10.0  # of the sidelobes
    limit: float | None = None  # in mW/cm², in place of the FCC's for the public

    def allows(self, directions):
        azimuth = np.degrees(np.arctan2(directions[:, 0], directions[:, 1]))
        elevation = np.degrees(np.arcsin(directions[:, 2].clip(-1, 1)))
        inside = [
            (np.abs((azimuth - first) % 360 - span / 2) < span / 2 - 1e-7) & (elevation < below - 1e-7)
            for first, span, below in self.barred
        ]
        return ~np.any([np.zeros(len(directions), bool), *inside], axis=0)

    def off_axis(self, offsets, r):
        directions = self.directions
        if self.ranges:
            first, span, low, high = self.ranges
            azimuths, elevations = np.linspace(first, first + span, 700), np.linspace(low, high, 200)
            edges = [unit(azimuths, low), unit(azimuths, high), unit(first, elevations), unit(first + span, elevations)]
            for start, width, below in self.barred:
                across = np.linspace(start, start + width, 500)
                edges += [unit(edge, elevations) for edge in (start, start + width) if (edge - first) % 360 <= span]
                edges += [unit(across[(across - first) % 360 <= span], below)] if low <= below <= high else []
            directions = np.vstack(edges)
        directions = directions[self.allows(directions)]
        along = np.concatenate(
            [(part @ directions.T).max(axis=1) for part in np.array_split(offsets, len(r) // 2000 + 1)]
        )
        theta = np.arccos(np.clip(along / r, -1, 1))
        if self.ranges:
            azimuth, elevation = np.degrees(np.arctan2(*offsets.T[:2])), np.degrees(np.arcsin(offsets[:, 2] / r))
            within = ((azimuth - first) % 360 <= span) & (elevation >= low) & (elevation <= high)
            theta[within & self.allows(offsets / r[:, None])] = 0
        return theta

    def share(self, points):
        """Density over the public limit."""
        big_d, power, wave = self.diameter, self.watts / 10 ** (self.radome_db / 10), 299.792458 / self.mhz
        short = self.short_side or big_d
        area = big_d * short * (1 if self.rectangle else math.pi / 4)
        a, tilt = math.hypot(big_d, short * self.rectangle) / 2, math.cos(math.radians(self.scan))
        gain, r_nf, r_ff = 4 * math.pi * self.efficiency * area / wave**2, big_d**2 / 4 / wave, 0.6 * big_d**2 / wave
        efficiency = self.efficiency
        if self.gain_dbi is not None:
            stated = 10 ** (self.gain_dbi / 10)
            efficiency *= max(stated / gain, 1) if self.method == "diffraction" else 1
            gain = max(stated, gain) if self.method == "diffraction" else stated
        offsets = points - self.centre
        r = np.maximum(np.linalg.norm(offsets, axis=1), 1e-9)
        theta = self.off_axis(offsets, r)
        front = theta <= math.pi / 2
        d = np.where(front, r * np.sin(theta), r)
        near = 4 * efficiency * power / area / tilt * np.minimum(1, r_nf / r)
        axis = np.where(
            r < r_ff, np.maximum(near, power * gain / (4 * math.pi * r_ff**2)), power * gain / (4 * math.pi * r**2)
        )
        envelope = 10 ** (np.maximum(32 - 25 * np.log10(np.maximum(np.degrees(theta), 1e-9)), self.floor_dbi) / 10)
        u, is_round = (
            efficiency * power / area / tilt,
            short == big_d and not self.rectangle and self.kind != "panel",
        )
        skew = max(1, (0.48 + 0.15 * wave / short) / tilt) if self.scan else 1
        lit = wave * r * a * d if is_round else skew * np.minimum(2 * wave * r, big_d**2) * d**2
        edge = 2 * u * lit / (math.pi**2 * np.maximum(d**2 - a**2, 1e-12) ** 2)
        if self.method == "diffraction":
            axis = np.minimum(6 * u, power * gain / (4 * math.pi * r**2))
            terms = [(front & (d <= a), axis), (front & (d > a), np.minimum(axis, edge))]
            rim = self.watts / area * np.minimum(1, (big_d / 2 / r) ** 2)
            terms.append((self.kind != "panel", np.minimum(axis, power / area * (big_d / (2 * r + big_d)) ** 2)))
            needle = 5 * power / area * (1 + big_d / np.maximum(r, big_d / 2))
            blocked = front & (d <= a) & (self.kind == "dish")
            terms.append((blocked, np.minimum(needle, power * gain / (4 * math.pi * r**2))))
        else:
            terms = [
                (front & (d < big_d * np.maximum(1, r / r_ff)), axis),
                (front & (not is_round), np.minimum(axis, edge)),
            ]
            rim = self.watts / area
        if self.kind == "panel":
            terms.append((r <= a, 4 * self.watts / area / tilt))
        else:
            feed_distance = self.feed_distance or big_d / (1 if self.kind == "offset-dish" else 2)
            in_feed = front & (r <= feed_distance) & (not self.radome)
            terms += [(in_feed, 4 * self.watts / (math.pi * self.feed**2 / 4 if self.feed else area)), (r < big_d, rim)]
        terms += [
            (r < r_ff, axis / 100 * np.minimum(1, (big_d / np.maximum(d, 1e-9)) ** 2)),
            (r >= big_d, np.minimum(axis, power * envelope / (4 * math.pi * r**2))),
        ]
        density = np.max([np.where(applies, value, 0) for applies, value in terms], axis=0) / 10
        return density / (self.limit or limit_mw_cm2("fcc", self.mhz))


@dataclass
class Wire(Dish):
    """`diameter` is its length, and `efficiency` its gain in dBi. `pattern` has angles and dBi."""

    pattern: tuple | None = None
    reflection: float = 2.56

    def share(self, points):
        offsets = points - self.centre
        r, gain = np.maximum(np.linalg.norm(offsets, axis=1), 1e-9), self.efficiency
        if self.pattern:
            gain = np.interp(np.degrees(self.off_axis(offsets, r)), *self.pattern)
        nearest = 299.792458 / self.mhz / (2 * math.pi)
        gain = np.where(r <= self.diameter / 2 + nearest, self.efficiency, gain)
        clear = np.maximum(r - self.diameter / 2, nearest)
        density = self.reflection * self.watts * 10 ** ((gain - self.radome_db) / 10) / (4 * math.pi * clear**2) / 10
        return density / (self.limit or limit_mw_cm2("fcc", self.mhz))


def total(dishes, points):
    groups = {}
    for number, dish in enumerate(dishes):
        groups.setdefault(dish.exclusive or number, []).append(dish.share(points))
    return sum(np.max(shares, axis=0) for shares in groups.values())


def flat(xy):
    return -(xy**2).sum(axis=1) / (2 * EARTH_M)


def highest(dishes, xy, bottom, top, steps):
    """The highest summed share on vertical lines."""
    z = (
        np.broadcast_to(bottom, len(xy))[:, None]
        + np.linspace(0, 1, steps) * np.broadcast_to(top - bottom, len(xy))[:, None]
    )
    points = np.column_stack([np.repeat(xy, steps, axis=0), z.ravel()])
    return total(dishes, points).reshape(-1, steps).max(axis=1)
