"""Each type of antenna, seen from the side."""

import cmath
import math

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Complexes
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.canvas import Canvas, View
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.review.exposure.side_views import SideView
from radhaz_geo.site.model import Antenna

_STEEL, _SHEET = Pen(style.INK, 1.0), Pen(style.INK, 1, "#ffffff")


def _outlines(antenna: Antenna) -> list[tuple[Complexes, Pen]]:
    """In metres from its centre: real along the beam, and imaginary across it. The mount holds the first point."""
    radio, half_m = antenna.transmitter.radio, antenna.transmitter.aperture_height_m / 2
    steps = np.linspace(-1, 1, 13)
    if radio.symbol == "panel":
        return [(np.array([-0.12, -0.12 + 1j, 1j, -1j, -0.12 - 1j]) * complex(half_m), _SHEET)]
    if radio.symbol in ("dish", "offset-dish"):
        bowl = np.roll(half_m * (1j * steps - 0.3 * (1 - steps**2)), -6)
        arm: list[tuple[Complexes, Pen]] = [
            (np.array([-1j * half_m, (1.1 - 1.1j) * half_m]), _STEEL),
            (np.array([(1.15 - 1.15j) * half_m, (0.95 - 0.95j) * half_m]), Pen(style.INK, 2.5)),
        ]
        return [(bowl, _SHEET), *arm] if radio.symbol == "offset-dish" else [(bowl, _SHEET)]
    half_m = radio.size_m / 2
    boom, width_m = (half_m * np.array([0j, -1, 1]), _STEEL), min(radio.wavelength_m / 4, half_m)
    if radio.symbol == "yagi":
        return [boom, *((at_m + width_m * np.array([-1j, 1j]), _STEEL) for at_m in half_m * steps[::2])]
    if radio.symbol == "helix":
        coil = half_m * steps + 0.6j * width_m * (-1) ** np.arange(13)
        return [boom, (coil, Pen(style.INK, 0.6)), (-half_m + width_m * np.array([-2j, 2j]), _STEEL)]
    return [(np.array([0j, -1j, 1j]) * complex(half_m), Pen(style.INK, 2.2))]


def draw_antenna(canvas: Canvas, view: View, side: SideView) -> None:
    antenna, radio, centre = side.antenna, side.antenna.transmitter.radio, 1j * side.centre_m
    is_aimed = antenna.pointing.is_stated and radio.is_aimed
    along = cmath.rect(1, math.radians(side.elevation_deg)) if is_aimed else 1

    def draw(points: Complexes, pen: Pen) -> None:
        canvas.line(view.points(np.column_stack([points.real, points.imag])), pen, closed=pen.fill != "none")

    outlines = [(centre + along * points, pen) for points, pen in _outlines(antenna)]
    held = outlines[0][0][0]
    draw(np.array([held, held.real + 1j * (side.centre_m - antenna.mount_height_m)]), Pen(style.INK, 1.4))
    for points, pen in outlines:
        draw(points, pen)
    if radio.radome_radius_m:
        draw(centre + radio.radome_radius_m * np.exp(1j * np.linspace(0, 2 * math.pi, 41)), Pen(style.INK, 0.7))
    if radio.is_directional:
        far = centre + 3 * (view.world[2] - view.world[0]) * along
        canvas.shapes(view, [shapely.LineString([(0, side.centre_m), (far.real, far.imag)])], style.AXIS)
