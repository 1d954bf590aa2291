"""The diffraction method is never under the Rayleigh–Sommerfeld integral, which is itself checked first."""

import math
from itertools import product

import numpy as np
import pytest
from exact import K, Opening

from radhaz_geo.rf.aperture import ideal_gain
from radhaz_geo.rf.field import Field, Source
from radhaz_geo.rf.pointing import Pointing, Window
from radhaz_geo.rf.radio import LIGHT_M_S, to_db
from radhaz_geo.rf.types.dish import OffsetDish
from radhaz_geo.rf.types.panel import Panel

pytestmark = pytest.mark.slow
WAVELENGTH_M = 0.01


@pytest.mark.parametrize("diameter", [5, 37])
def test_the_integral_on_the_axis_is_the_closed_form(diameter):
    z = np.geomspace(diameter / 2, 3 * diameter**2, 60)
    rim = np.hypot(z, diameter / 2)
    expected = abs(np.exp(1j * K * z) - z / rim * np.exp(1j * K * rim)) ** 2
    assert Opening(diameter, diameter).density(np.column_stack([0 * z, 0 * z, z])) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "opening", [Opening(40, 40, edge_db=12), Opening(40.5, 20.5, "rectangle"), Opening(40, 24, edge_db=8, scan_deg=2)]
)
def test_the_integral_agrees_with_prysm(opening):
    """prysm's propagator is paraxial, so this is a narrow beam.

    Its units are µm for the wavelength and mm for the rest.
    """
    from prysm.propagation import angular_spectrum

    steps = (np.arange(1024) - 512) * 0.5
    x, y = np.meshgrid(steps, steps)
    radial, edge = (2 * x / opening.width) ** 2 + (2 * y / opening.height) ** 2, 10 ** (-opening.edge_db / 20)
    inside = radial <= 1 if opening.shape == "ellipse" else (abs(x) < opening.width / 2) & (abs(y) < opening.height / 2)
    field = inside * (edge + (1 - edge) * (1 - radial))
    field = field / field[inside].mean() * np.exp(1j * K * math.sin(math.radians(opening.scan_deg)) * x)
    expected = abs(angular_spectrum(field, 1000, 0.5, 400, Q=1)[516, 412:613:5]) ** 2
    found = opening.density([(east, 2, 400) for east in steps[412:613:5]])
    assert found == pytest.approx(expected, abs=0.01 * expected.max())


def excess(opening, is_panel, r, angle_rad, turn_rad):
    """The most that the integral is of the method. An efficiency of 1 gives the method's other terms the least."""
    points = opening.around_the_beam(r, angle_rad, turn_rad)
    ahead = points[:, 2] >= 1
    width_m, height_m, hertz = opening.width * WAVELENGTH_M, opening.height * WAVELENGTH_M, LIGHT_M_S / WAVELENGTH_M
    area_m2 = width_m * height_m * (1 if opening.shape == "rectangle" else math.pi / 4)
    radio = (Panel if is_panel else OffsetDish)(
        frequency_hz=hertz,
        power_w=10 * area_m2,  # U is 1 mW/cm²
        gain_dbi=to_db(ideal_gain(area_m2, hertz)),
        efficiency=1,
        width_m=width_m,
        height_m=height_m,
        is_rectangle=opening.shape == "rectangle",
        feed_distance_m=width_m / 2,
        max_scan_deg=opening.scan_deg,
        method="diffraction",
    )
    field = Field([Source(radio, (0, 0, 0), Pointing((Window(0, 0, 90, 90),)))])
    there = WAVELENGTH_M * r[:, None] * np.column_stack([np.sin(angle_rad), 0 * r, np.cos(angle_rad)])
    return (opening.density(points[ahead]) / field.values(np.zeros(ahead.sum(), int), there[ahead])).max(initial=0)


@pytest.mark.parametrize("family", ["round", "ellipse", "rectangle", "panel"])
def test_random_points_of_random_apertures(family):
    random, ratios = np.random.default_rng(len(family) + ord(family[1])), []
    for number in range(24):
        width = 5 * (16 if family == "round" else 6) ** (number / 23)
        shape = {"round": "ellipse", "panel": random.choice(["ellipse", "rectangle"])}.get(family, family)
        edge_db, order = random.choice([0, random.random(), 1]) * (15 if shape == "rectangle" else 20), 1
        if family == "round" and number % 4 == 0:
            edge_db, order = 10, 2
        height = width if family == "round" else width / random.choice([1.01, random.uniform(1, 5)])
        scan = (random.uniform(0, 85), random.uniform(0, 180)) if family == "panel" else (0, 0)
        r = width * np.exp(random.uniform(math.log(0.4), math.log(4 * width), 80))
        aside = np.where(
            random.random(80) < 0.4,
            random.uniform(0, 0.3, 80) ** 2 * width,
            0.3 * width * (r / 0.3 / width) ** random.random(80),
        )
        turn = np.where(random.random(80) < 0.6, random.integers(0, 4, 80) * math.pi / 2, random.uniform(0, K, 80))
        opening = Opening(width, height, shape, edge_db, order, *scan)
        ratios.append(excess(opening, family == "panel", r, np.arcsin(np.minimum(aside / r, 1)), turn))
    assert 0.8 < max(ratios) <= 1.01, ratios


@pytest.mark.parametrize("scan_deg", [30, 45, 55, 60, 65, 70, 75, 80, 85])
def test_a_panel_steered_across_its_short_side(scan_deg):
    """The beam's skirt toward the normal, which is where the plain edge wave falls short."""
    sizes = ((5, 1), (7, 1.5), (5, 2.5), (5, 5), (12, 4), (10, 10))
    for shape, (width, height), edge_db in product(("rectangle", "ellipse"), sizes, (0, 15)):
        ranges = width * np.array([0.6, 1, 2, 0.3 * width, width, 5 * width])
        r, angle = (
            grid.ravel() for grid in np.meshgrid(ranges, np.radians([0, 2, 4, 7, 10, 14, 19, 25, 32, 40, 50, 65, 85]))
        )
        opening = Opening(width, height, shape, edge_db + 5 * (shape == "ellipse" and edge_db > 0), 1, scan_deg, 90)
        assert excess(opening, True, r, angle, np.full(len(r), math.pi / 2)) <= 1.01, opening
