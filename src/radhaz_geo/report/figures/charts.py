"""Density against distance, and the transmit mask."""

import math

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.canvas import Canvas, View
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.review.fencing.mask import MaskSector
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.radio import Radio
from radhaz_geo.rf.sectors import Sector

_GRID, _FINE_GRID = Pen("#c9ced4", 0.4), Pen("#e9ecef", 0.3)


def density_chart(radio: Radio, width: float, height: float) -> str:
    canvas, limits = Canvas(width, height, True), (PUBLIC, OCCUPATIONAL)
    # Where the curve bends. An antenna with no aperture has no regions.
    bends_m = radio.field_regions_m or [radio.size_m]
    unit_m, unit = phrases.scale_units()[0]
    left = math.floor(math.log10(bends_m[0] / 4 / unit_m))
    right = math.ceil(math.log10(2 * max(bends_m[-1], radio.limit_distance_m(PUBLIC)) / unit_m))
    top = math.ceil(math.log10(1.6 * max(radio.axis_mw_cm2(0), radio.limit_mw_cm2(OCCUPATIONAL))))
    bottom = math.floor(math.log10(min(radio.axis_mw_cm2(bends_m[-1]), radio.limit_mw_cm2(PUBLIC)) / 4))
    view = View((left, bottom, right, top), (42, 14, width - 16, height - 24))
    x0, y0, x1, y1 = view.box
    for decade, step in ((d, s) for d in range(min(left, bottom), max(right, top) + 1) for s in range(1, 10)):
        at, pen = decade + math.log10(step), _GRID if step == 1 else _FINE_GRID
        x, y = view.at(at, at)
        if left <= at <= right:
            canvas.line([(x, y0), (x, y1)], pen)
            canvas.text(x, y1 + 9, phrases.figure(10.0**decade) if step == 1 else "", 7.5, "middle")
        if bottom <= at <= top:
            canvas.line([(x0, y), (x1, y)], pen)
            canvas.text(x0 - 3, y + 2.5, phrases.figure(10.0**decade, 1) if step == 1 else "", 7.5, "end")
    canvas.text(
        (x0 + x1) / 2,
        height - 3,
        f"Distance along the beam axis ({unit})" if radio.has_aperture else f"Distance from its center ({unit})",
        8,
        "middle",
    )
    canvas.text(8, (y0 + y1) / 2, "Power density (mW/cm²)", 8, "middle", turn=-90)
    edges = [x0, *(view.at(math.log10(r / unit_m), 0)[0] for r in bends_m), x1]
    for index, name in enumerate(("near field", "transition", "far field") if radio.has_aperture else ()):
        canvas.text((edges[index] + edges[index + 1]) / 2, y0 - 4, name, 7.5, "middle", style.MUTED)
        canvas.line([(edges[index], y0 - 9), (edges[index], y1)], Pen(style.MUTED, 0.5, dash="1 2"))
    ranges_m = np.sort([*np.logspace(left, right, 240) * unit_m, *bends_m, bends_m[-1] * 0.9999])
    curves = {"": (radio, Pen(style.INK, 1.6))}
    if radio.terms():
        curves = {"bulletin": (radio.by_the_bulletin, Pen(style.BLUE, 1.1, dash="4 2")), radio.method: curves[""]}
    for name, (own, pen) in curves.items():
        curve = view.points(np.log10([(r / unit_m, own.axis_mw_cm2(r)) for r in ranges_m]))
        with canvas.clipped(view.box):
            canvas.line(curve, pen)
        for x, y in curve:
            canvas.reserve((x - 1, y - 1, x + 1, y + 1))
        if name:
            canvas.label(
                curve[55, 0],
                curve[55, 1],
                name,
                view.box,
                pen.stroke,
                True,
                (2, 8),
                (0, 1 if name == "bulletin" else -1),
            )
    for limit, dash in zip(limits, ("5 3", "1.5 2"), strict=True):
        level, pen = math.log10(radio.limit_mw_cm2(limit)), Pen(style.ZONES[limit].stroke, 1.1, dash=dash)
        y = view.at(0, level)[1]
        canvas.line([(x0, y), (x1, y)], pen)
        canvas.label(x0 + 1, y, f"{limit.label}, {10**level:.3g} mW/cm²", view.box, pen.stroke, gaps=(1, 5))
        if distance_m := radio.limit_distance_m(limit):
            x = view.at(math.log10(distance_m / unit_m), 0)[0]
            canvas.circle(x, y, 2.4, Pen(style.INK, 0.9, "#ffffff"))
            canvas.label(x, y, phrases.length(distance_m, math.ceil), view.box, bold=True)
    canvas.rectangle(view.box, Pen(style.INK, 0.6))
    return canvas.svg()


def mask_chart(mask: tuple[MaskSector, ...], sectors: tuple[Sector, ...], size: float, standalone: bool) -> str:
    """A sky plot: the zenith in the middle, the horizon at the rim, and shaded where the antenna must not transmit."""
    canvas, middle, radius = Canvas(size, size + 12, standalone), size / 2, size / 2 - 18

    def at(azimuth_deg: float, elevation_deg: float) -> tuple[float, float]:
        # The square root spreads out the low angles, where masks lie.
        r = radius * (1 - math.copysign(math.sqrt(abs(elevation_deg) / 90), elevation_deg))
        return middle + r * math.sin(math.radians(azimuth_deg)), middle - r * math.cos(math.radians(azimuth_deg))

    canvas.circle(middle, middle, radius, Pen(style.INK, 0.7, "#eceef0"))
    barred = Pen(style.RED, 0.5, style.VIOLATION.fill, 0.35, hatch="hatch-occupational")
    for start_deg, end_deg, _ in mask:
        rim = [at(azimuth, 0) for azimuth in np.linspace(start_deg, end_deg, 5).tolist()]
        canvas.line([*rim, (middle, middle)], Pen("#ffffff", 0.3, "#ffffff"), closed=True)
    for sector in (sector for sector in sectors if sector.floor_deg > 0):
        azimuths = (sector.azimuth_deg + np.linspace(0, sector.span_deg, math.ceil(sector.span_deg / 3) + 1)).tolist()
        edge = [at(azimuth, min(sector.floor_deg, 90)) for azimuth in azimuths]
        canvas.line([*edge, *(at(azimuth, 0) for azimuth in reversed(azimuths))], barred, closed=True)
    for azimuth_deg in range(0, 360, 30):
        canvas.line([(middle, middle), at(azimuth_deg, 0)], _GRID)
        x, y = at(azimuth_deg, -90 * (10 / radius) ** 2)
        canvas.text(x, y + 2.5, {0: "N", 90: "E", 180: "S", 270: "W"}.get(azimuth_deg, f"{azimuth_deg}°"), 7, "middle")
    for elevation_deg in (5, 15, 30, 60):
        canvas.circle(middle, middle, middle - at(0, elevation_deg)[1], _GRID)
        canvas.label(*at(0, elevation_deg), f"{elevation_deg}°", (0, 0, size, size), style.MUTED, gaps=(0,), size=6.5)
    canvas.text(middle, size + 8, "Hatched: do not transmit. Gray: outside the sweep.", 7, "middle", style.MUTED)
    return canvas.svg()
