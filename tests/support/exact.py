"""Scalar diffraction by the first Rayleigh–Sommerfeld integral, with nothing imported from the product.

Lengths are in wavelengths. The aperture lies in z = 0, and densities are in units of U = ηP/A.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

K = 2 * math.pi


def _nodes(count, low, high):
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return low + (nodes + 1) * (high - low) / 2, weights * (high - low) / 2


@dataclass(frozen=True)
class Opening:
    """Lit by (c + (1 − c)(1 − s²))^`order`, whose edge is `edge_db` down, and steered by `scan` toward `heading`."""

    width: float
    height: float
    shape: str = "ellipse"
    edge_db: float = 0.0
    order: int = 1
    scan_deg: float = 0.0
    heading_deg: float = 0.0

    @property
    def axes(self):
        """The beam's direction, and two more at right angles to it."""
        scan, heading = math.radians(self.scan_deg), math.radians(self.heading_deg)
        level = np.array([math.cos(heading), math.sin(heading), 0])
        beam = math.sin(scan) * level + [0, 0, math.cos(scan)]
        across = np.array([-level[1], level[0], 0])
        return beam, across, np.cross(beam, across)

    @cached_property
    def _sources(self):
        edge = 10 ** (-self.edge_db / 20 / self.order)

        def taper(s):
            return (edge + (1 - edge) * (1 - s * s)) ** self.order

        # The phase turns by at most twice K a wavelength, which about three nodes a wavelength follow.
        per_wavelength = 1.7 * (1 + math.sin(math.radians(self.scan_deg)))
        if self.shape == "ellipse":
            longest = max(self.width, self.height)
            s, ds = _nodes(int(per_wavelength * longest / 2) + 12, 0, 1)
            turn = np.linspace(0, K, int(2 * per_wavelength * longest) + 24, endpoint=False)[:, None]
            u, v, weight = s * np.cos(turn), s * np.sin(turn), taper(s) * s * ds + 0 * turn
            area = math.pi / 4 * self.width * self.height
        else:
            (u, du), (v, dv) = (_nodes(int(per_wavelength * side) + 12, -1, 1) for side in (self.width, self.height))
            weight, area = np.outer(taper(v) * dv, taper(u) * du), self.width * self.height
            u, v = np.meshgrid(u, v)
        x, y, beam = (u * self.width / 2).ravel(), (v * self.height / 2).ravel(), self.axes[0]
        # A mean amplitude of 1 gives every taper the same gain. Steered, the same power leaves a smaller projection.
        weight = weight.ravel() * area / weight.sum() / math.sqrt(beam[2])
        return x, y, weight * np.exp(1j * K * (beam[0] * x + beam[1] * y))

    def density(self, points):
        """At rows of x, y and z, at least a wavelength in front."""
        x, y, weight = self._sources
        found = []
        for east, north, up in points:
            r = np.sqrt((east - x) ** 2 + (north - y) ** 2 + up**2)
            found.append(abs((weight * up / r**2 * (1 / r - 1j * K) * np.exp(1j * K * r)).sum() / K) ** 2)
        return np.array(found)

    def around_the_beam(self, r, angle_rad, turn_rad):
        beam, across, up = self.axes
        aside = np.cos(turn_rad)[:, None] * across + np.sin(turn_rad)[:, None] * up
        return r[:, None] * (np.cos(angle_rad)[:, None] * beam + np.sin(angle_rad)[:, None] * aside)
