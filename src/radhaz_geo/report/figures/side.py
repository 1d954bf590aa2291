"""A side view along a beam."""

import math
from collections import defaultdict

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.canvas import Canvas, View, ticks
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.report.figures.symbols import draw_antenna
from radhaz_geo.review.exposure.side_views import SideView, Span
from radhaz_geo.site.buildings import Building

_GRID = Pen("#dfe3e7", 0.4)
_SLAB_PT = 2.5
_EXAGGERATIONS = (1, 1.5, 2, 3, 4, 5, 8, 10, 15, 20, 30, 50, 100)


def caption(side: SideView) -> str:
    elevation = f", elevation {side.elevation_deg:.1f}°" if side.antenna.transmitter.radio.is_directional else ""
    return f"{side.reason} (azimuth {side.azimuth_deg:.1f}°{elevation})"


def side_figure(side: SideView, span: Span, width: float, height: float, standalone: bool) -> str:
    canvas = Canvas(width, height, standalone)
    second = len(phrases.scale_units()) - 1
    view, exaggeration = _view(side, span, (27, 13 + 9 * second, width - 6 - 21 * second, height - 22))
    _axes(canvas, view)
    with canvas.clipped(view.box):
        _scene(canvas, view, side)
    canvas.rectangle(view.box, Pen(style.INK, 0.6))
    _labels(canvas, view, side)
    scale = "true to scale" if exaggeration == 1 else f"heights exaggerated {exaggeration:g}×"
    canvas.text(view.box[0], 8, f"{span.title}: {scale}", 8, bold=True)
    return canvas.svg()


def _foot_m(side: SideView) -> float:
    return side.centre_m - side.antenna.mount_height_m


def _view(side: SideView, span: Span, box: tuple[float, float, float, float]) -> tuple[View, float]:
    (_, left, right), wide = span, span != side.spans[0]
    shown = side.ground[(side.ground[:, 0] >= left) & (side.ground[:, 0] <= right), 1]
    size_m = side.antenna.transmitter.radio.size_m
    bottom, top = shown.min(), max(side.centre_m + 1.3 * size_m, shown.max() + 2 * side.body_height_m)
    if wide:
        roofs_m = [roof_m for _, start_m, _, roof_m in side.buildings if start_m < right]
        roofs_m += [own.datum_m + own.building.high_m for own in side.ranges if own.start_m < right]
        beam_m = side.centre_m + right * math.tan(math.radians(min(side.elevation_deg, 30))) + size_m
        whole_m = side.contours[0][1].bounds[3] if side.contours else 0
        beam_top_m = max(top, whole_m if span == side.spans[-1] else min(beam_m, whole_m))
        # A tower that is far taller than the beam would leave the beam a sliver.
        top = max([beam_top_m, *(min(roof_m, 1.3 * beam_top_m - 0.3 * _foot_m(side)) for roof_m in roofs_m)])
    elif side.contours and not side.antenna.transmitter.radio.has_aperture:
        top = max(top, side.contours[0][1].bounds[3])
    if side.antenna.mounted_on:
        lows_m = [low_m for _, start_m, _, low_m, _ in side.zones if start_m < right and not math.isnan(low_m)]
        lowest_m = min([_foot_m(side), *lows_m, *(contour.bounds[1] for _, contour in side.contours)])
        bottom = max(bottom, lowest_m - 0.2 * (top - lowest_m))
    bottom, top = bottom - 0.08 * (top - bottom), top + 0.06 * (top - bottom)
    aspect = (box[3] - box[1]) / (box[2] - box[0])
    room = (right - left) * aspect / (top - bottom)
    exaggeration = max((factor for factor in _EXAGGERATIONS if factor <= room), default=1) if wide else 1
    if room < 1:
        extra_m = (right - left) * (1 / room - 1)
        left, right = left - 0.3 * extra_m, right + 0.7 * extra_m
    return View((left, bottom, right, bottom + (right - left) * aspect / exaggeration), box), exaggeration


def _axes(canvas: Canvas, view: View) -> None:
    (left, bottom, right, top), (x0, y0, x1, y1) = view.world, view.box
    for number, (unit_m, name) in enumerate(phrases.scale_units()):
        is_main = number == 0
        for value in ticks(left / unit_m, right / unit_m, int((x1 - x0) / 30)):
            x = view.at(value * unit_m, 0)[0]
            canvas.line(
                [(x, y0), (x, y1)] if is_main else [(x, y0), (x, y0 - 2)], _GRID if is_main else Pen(style.INK, 0.4)
            )
            canvas.text(x, y1 + 8.5 if is_main else y0 - 3.5, f"{value:,g}", 7, "middle", style.MUTED)
        for value in ticks(bottom / unit_m, top / unit_m, int((y1 - y0) / 17)):
            y = view.at(0, value * unit_m)[1]
            canvas.line(
                [(x0, y), (x1, y)] if is_main else [(x1, y), (x1 + 2, y)], _GRID if is_main else Pen(style.INK, 0.4)
            )
            canvas.text(
                x0 - 3 if is_main else x1 + 4, y + 2.3, f"{value:,g}", 7, "end" if is_main else "start", style.MUTED
            )
        canvas.text(x0 - 16 if is_main else x1 + 16, y1 + 8.5 if is_main else y0 - 5, name, 7, "middle", bold=True)
    canvas.text((x0 + x1) / 2, y1 + 18.5, "Distance from the antenna", 7, "middle", style.MUTED)


def _scene(canvas: Canvas, view: View, side: SideView) -> None:
    left, bottom, right, _ = view.world
    ground = np.vstack([[min(left, side.ground[0, 0]) - 1, side.ground[0, 1]], side.ground])
    ground = np.vstack([ground, [max(right, ground[-1, 0]) + 1, ground[-1, 1]]])
    floor_m = min(bottom, ground[:, 1].min()) - (right - left)
    boxes = defaultdict(list)
    for building, start_m, end_m, roof_m in side.buildings:
        pen = style.PENS[style.building_key(building)]
        if start_m >= right or end_m <= left:
            continue
        if not building.is_platform:
            boxes[pen].append((start_m, floor_m, end_m, roof_m if building.height_m else roof_m + side.body_height_m))
        elif building.height_m:
            boxes[pen].append((start_m, roof_m - _SLAB_PT / view.scales[1], end_m, roof_m))
    for pen, corners in boxes.items():
        canvas.shapes(view, shapely.box(*np.array(corners).T), pen)
    for building, start_m, end_m, datum_m, _ in side.ranges:
        canvas.shapes(
            view, [shapely.box(start_m, datum_m + building.low_m, end_m, datum_m + building.high_m)], style.UNVERIFIED
        )
    for limit, contour in side.contours:
        canvas.shapes(view, [contour], style.ZONES[limit])
    for _, start_m, end_m, datum_m, deciding_m in side.ranges:
        lines = [shapely.LineString([(start_m, datum_m + m), (end_m, datum_m + m)]) for m in deciding_m]
        canvas.shapes(view, lines, style.DECIDING_HEIGHT)
    earth = shapely.polygons(np.vstack([(ground[0, 0], floor_m), ground, (ground[-1, 0], floor_m)]))
    canvas.shapes(view, [earth], style.GROUND)
    canvas.shapes(view, [shapely.LineString(np.add(ground, [0, side.body_height_m]))], style.HEAD_HEIGHT)
    exposed = []
    for zone, start_m, end_m, low_m, high_m in side.zones:
        if zone.violation and start_m < right and end_m > left:
            along_m = np.linspace(start_m, end_m, 12)
            feet = np.column_stack([along_m, np.interp(along_m, *side.ground.T)])
            on_ground = shapely.Polygon([*feet, *np.add(feet[::-1], [0, side.body_height_m])])
            exposed.append(on_ground if math.isnan(low_m) else shapely.box(start_m, low_m, end_m, high_m))
    canvas.shapes(view, exposed, style.VIOLATION._replace(width=1.4))
    canvas.avoid(view, exposed)
    for fence, at_m, ground_m in side.fences:
        canvas.line([view.at(at_m, ground_m), view.at(at_m, ground_m + 1.8)], style.PENS[style.fence_key(fence)])
    draw_antenna(canvas, view, side)
    if (standing_m := _person_at_m(view, side)) is not None:
        _person(canvas, view, standing_m, side)


def _person_at_m(view: View, side: SideView) -> float | None:
    """Somewhere in the open, if the scale shows a person at all."""
    if side.body_height_m * view.scales[0] < 7:
        return None
    blocked = [building[1:3] for building in side.buildings] + [zone[1:3] for zone in side.zones]
    spots_m = (view.world[0] + (view.world[2] - view.world[0]) * share for share in (0.9, 0.75, 0.6, 0.05))
    return next((at for at in spots_m if not any(a - 1 < at < b + 1 for a, b in blocked)), None)


def _person(canvas: Canvas, view: View, at_m: float, side: SideView) -> None:
    x, feet = view.at(at_m, side.ground_m(at_m))
    tall = side.body_height_m * view.scales[1]
    pen = Pen(style.GREEN, max(tall / 22, 0.7))
    canvas.circle(x, feet - 0.92 * tall, 0.08 * tall, Pen(fill=style.GREEN))
    for points in ([(-0.1, 0), (0, 0.46), (0.1, 0)], [(0, 0.46), (0, 0.84)], [(-0.14, 0.48), (0, 0.78), (0.14, 0.48)]):
        canvas.line([(x + dx * tall, feet - up * tall) for dx, up in points], pen)


def _name(side: SideView, building: Building) -> str:
    return building.noun if building.name in side.made_up_names else building.name


def _range_labels(canvas: Canvas, view: View, side: SideView) -> set[str]:
    """Labels the nearest range in view, since more would crowd it. Gives that building's name, if there was room."""
    (left, bottom, right, top), colour = view.world, style.DECIDING_HEIGHT.stroke
    seen = [own for own in side.ranges if own.start_m < right and own.end_m > left]
    if not seen:
        return set()
    building, start_m, end_m, datum_m, deciding_m = min(seen, key=lambda own: abs(own.start_m))
    with phrases.in_main_unit():
        heights = phrases.length_range(building.low_m, building.high_m)
    at = view.at((max(start_m, left) + min(end_m, right)) / 2, min(datum_m + building.high_m, top))
    is_named = canvas.label(*at, f"{canvas.shortened(_name(side, building), 7.5, 80)}, {heights}", view.box, colour)
    for height_m in (height_m for height_m in deciding_m if bottom < datum_m + height_m < top):
        toward = math.ceil if height_m < (building.height_m or 0) else math.floor
        with phrases.in_main_unit():
            text = f"{'minimum' if toward is math.ceil else 'maximum'} {phrases.length(height_m, toward)}"
        canvas.label(*view.at(min(end_m, right), datum_m + height_m), text, view.box, colour, gaps=(9, 16, 28, 44))
    return {building.name} if is_named else set()


def _labels(canvas: Canvas, view: View, side: SideView) -> None:
    radio, frame = side.antenna.transmitter.radio, shapely.box(*view.world)
    x, y = view.at(0, side.centre_m)
    canvas.reserve((x - 6, y - 8, x + 6, y + 8))
    ranged = _range_labels(canvas, view, side)
    for limit, contour in side.contours:
        if (seen := contour.intersection(frame)).length * view.scales[0] > 24:
            points = shapely.get_coordinates(seen)
            far = points[np.hypot(*(points - [0, side.centre_m]).T).argmax()]
            canvas.label(
                *view.at(*far), f"{phrases.figure(radio.limit_mw_cm2(limit), 3)} mW/cm²", view.box, gaps=(9, 16, 28, 44)
            )
    exposed = {zone.place.building.name for zone, *_ in side.zones if zone.place.building}
    by_name = {b[0].name: b for b in sorted(side.buildings, key=lambda b: b[3]) if b[1] < view.world[2]}
    by_name = {name: building for name, building in by_name.items() if name not in ranged}
    ranked = sorted(by_name.values(), key=lambda b: (b[0].name not in exposed, -b[3]))
    for building, start_m, end_m, roof_m in ranked[:3]:
        middle_m = (max(start_m, view.world[0]) + min(end_m, view.world[2])) / 2
        if start_m < middle_m < end_m:
            text = _name(side, building) + (" (height unknown)" if building.height_m is None else "")
            canvas.label(
                *view.at(middle_m, min(roof_m, view.world[3])), text, view.box, style.MUTED, gaps=(9, 18, 30, 45)
            )
    if side.body_height_m * view.scales[0] >= 5 and view.world[1] < side.ground_m(0):
        at_m = view.world[0] + 0.8 * (view.world[2] - view.world[0])
        text = f"head height, {phrases.length(side.body_height_m)}"
        canvas.label(
            *view.at(at_m, side.ground_m(at_m) + side.body_height_m),
            text,
            view.box,
            style.GREEN,
            gaps=(1,),
            toward=(0, -1),
        )
        for fence, at_m, ground_m in side.fences:
            text = "proposed fence" if fence.is_proposed else "fence"
            canvas.label(*view.at(at_m, ground_m), text, view.box, gaps=(0.5,), toward=(0, 1), size=7)
