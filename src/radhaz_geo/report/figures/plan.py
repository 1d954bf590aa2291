"""A plan at a round scale, with its legend and title block."""

import base64
import math
from itertools import groupby, pairwise

import numpy as np
import shapely

from radhaz_geo._version import __version__
from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import FOOT_M
from radhaz_geo.report.figures import framing, legend, scene, style
from radhaz_geo.report.figures.canvas import Box, Canvas, View, round_steps, ticks
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.fencing.signs import is_on_a_mount
from radhaz_geo.rf.geostationary import wrap_deg
from radhaz_geo.rf.radio import METHODS
from radhaz_geo.site.model import Site

WIDTH_PT = 486.0
_POINT_M = 0.0254 / 72
_BLOCK_PT = 94.0
_WHITE = Pen(fill="#ffffff", opacity=0.9)
_RULE = Pen(style.INK, 0.6)


def plan_extents(review: FenceReview) -> dict[str, Box]:
    """By title, from close to wide. One that would show little more than the one before is left out."""
    proposed = [enclosure.shape for enclosure in review.needed_enclosures]
    close, zones = framing.close_box(review.assessment, proposed), framing.zones_box(review.assessment, proposed)
    wide = framing.wide_box(review.assessment)
    close_m, zones_m, wide_m = (max(box[2] - box[0], box[3] - box[1]) for box in (close, zones, wide))
    extents = {"Site plan": close}
    if 1.15 * close_m < zones_m < 0.4 * wide_m:
        extents["Plan of all zones"] = zones
    return extents | ({"Wide plan: the whole beam": wide} if wide_m > 1.15 * close_m else {})


def round_scale(at_least: float) -> int:
    decade = 10 ** math.floor(math.log10(max(at_least, 10)))
    return next(int(step * decade) for step in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10) if step * decade >= at_least)


def plan_figure(review: FenceReview, shown: Box, title: str, height: float, detailed: Box | None = None) -> str:
    """Fences inside `detailed` have their dimensions on a closer plan."""
    assessment, site = review.assessment, review.assessment.site
    canvas, box = Canvas(WIDTH_PT, height, True), (12.0, 11.0, WIDTH_PT - 0.5, height - _BLOCK_PT - 4)
    size_pt = np.array([box[2] - box[0], box[3] - box[1]])
    scale = round_scale(float(((np.subtract(shown[2:], shown[:2])) / (size_pt - 56) / _POINT_M).max()))
    middle, half_m = np.add(shown[2:], shown[:2]) / 2, size_pt * _POINT_M * scale / 2
    view = View((*(middle - half_m).tolist(), *(middle + half_m).tolist()), box)
    items = [*scene.building_items(assessment), *scene.site_items(assessment)]
    items += scene.review_items(review, review.needed_enclosures)
    keys = set()
    with canvas.clipped(box):
        credit = _imagery(canvas, view, site)
        for (key, pen), group in groupby(items, lambda item: (item.key, item.pen)):
            pen = pen._replace(opacity=0.35) if credit and key in ("building", "unsure") else pen
            keys |= {key} if canvas.shapes(view, [item.shape for item in group], pen) else set()
    canvas.rectangle(box, _RULE)
    _north_arrow(canvas, box, site)
    _scale_bar(canvas, view)
    _graticule(canvas, view, site)
    for row, (code, reason) in enumerate(assessment.statements.items()):
        text = canvas.shortened(f"Accepted by the applicant ({code}): {reason}", 6.5, size_pt[0] - 60)
        canvas.rectangle(
            strip := (
                box[0] + 2,
                box[1] + 6 + 9 * row,
                box[0] + 6 + canvas.text_width(text, 6.5),
                box[1] + 15 + 9 * row,
            ),
            _WHITE,
        )
        canvas.text(strip[0] + 2, strip[3] - 2.3, text, 6.5)
        canvas.reserve(strip)
    if credit:
        canvas.label(box[2] - 2, box[3] - 2, f"Imagery: {credit}", box, style.MUTED, gaps=(2, 6), size=6.5)
    keys |= _marks(canvas, view, review, scale)
    _labels(canvas, view, review, shapely.box(*detailed).buffer(0.1) if detailed else shapely.Polygon())
    _block(canvas, review, title, scale, keys)
    return canvas.svg()


def _imagery(canvas: Canvas, view: View, site: Site) -> str:
    world = shapely.box(*view.world)
    pictures = [picture for picture in site.pictures if world.intersects(shapely.box(*picture.bounds_m))]
    if len(pictures) > 1 and shapely.box(*pictures[-1].bounds_m).covers(world):
        pictures = pictures[-1:]
    for picture in pictures:
        west, south, east, north = picture.bounds_m
        (left, top), (right, bottom) = view.at(west, north), view.at(east, south)
        canvas.add(
            f'<image x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" height="{bottom - top:.2f}" '
            f'preserveAspectRatio="none" href="data:image/jpeg;base64,{base64.b64encode(picture.jpeg).decode()}"/>'
        )
    if pictures:
        canvas.rectangle(view.box, Pen(fill="#ffffff", opacity=0.4))  # so that lines still read in black and white
    return pictures[0].credit if pictures else ""


def _north_arrow(canvas: Canvas, box: Box, site: Site) -> None:
    x, y = box[2] - 24, box[1] + 5
    canvas.rectangle((x - 21, y - 2, x + 21, y + 33), _WHITE)
    canvas.reserve((x - 21, y - 2, x + 21, y + 33))
    if site.frame:
        canvas.line(
            [(x, y), (x + 6, y + 22), (x, y + 17), (x - 6, y + 22)], Pen(style.INK, 0.6, "#ffffff"), closed=True
        )
        canvas.line([(x, y), (x + 6, y + 22), (x, y + 17)], Pen(fill=style.INK), closed=True)
        canvas.text(x, y + 31, "True north", 7.5, "middle")
    else:
        canvas.text(x, y + 12, "No fixed", 7.5, "middle")
        canvas.text(x, y + 21, "orientation", 7.5, "middle")


def _scale_bar(canvas: Canvas, view: View) -> None:
    per_m, x, y = view.scales[0], view.box[0] + 10, view.box[3] - 17
    bars = [(unit_m, name, round_steps(50 / per_m / unit_m, 1)) for unit_m, name in ((1.0, "m"), (FOOT_M, "ft"))]
    room = (x - 7, y - 14, x + max(unit_m * size for unit_m, _, size in bars) * per_m + 20, y + 14)
    canvas.rectangle(room, _WHITE)
    canvas.reserve(room)
    for side, (unit_m, name, size) in zip((-1, 1), bars, strict=True):
        length = unit_m * size * per_m
        for half, fill in enumerate((style.INK, "#ffffff")[::side]):
            canvas.rectangle(
                (x + half * length / 2, y, x + (half + 1) * length / 2, y + side * 3), Pen(style.INK, 0.5, fill)
            )
        canvas.text(x, y + side * 7.8 + 2.4, "0", 7, "middle")
        canvas.text(x + length, y + side * 7.8 + 2.4, f"{size:,g} {name}", 7, "middle")


def _graticule(canvas: Canvas, view: View, site: Site) -> None:
    """Ticks on the top and left edges: WGS84 seconds of arc, or metres where there is no position."""
    west, south, east, north = view.world
    for axis, edge in enumerate(([[west, north], [east, north]], [[west, south], [west, north]])):
        ends = site.frame.to_lon_lat(np.array(edge))[:, axis] * 3600 if site.frame else np.array(edge)[:, axis]
        for value in ticks(ends[0], ends[1], 4 if axis else 6):
            x, y = view.at(*np.add(edge[0], np.subtract(edge[1], edge[0]) * (value - ends[0]) / (ends[1] - ends[0])))
            text = phrases.dms(wrap_deg(value / 3600), ("EW", "NS")[axis]) if site.frame else f"{value:g} m"
            canvas.line([(x, y), (x + 4 * axis, y + 4 * (1 - axis))], _RULE)
            if min(y - view.box[1], view.box[3] - y) > 24 if axis else min(x - view.box[0], view.box[2] - x) > 24:
                canvas.text(x - 3 * axis, y - 3 * (1 - axis), text, 6.5, "middle", style.MUTED, turn=-90 * axis)


def _marks(canvas: Canvas, view: View, review: FenceReview, scale: int) -> set[str]:
    keys = {"antenna"}
    # Signs a few metres apart would hide a small-scale plan.
    for limit, _, points_m, _ in review.signs if scale <= 1000 else ():
        for east_m, north_m in points_m.tolist():
            if view.holds(east_m, north_m):
                x, y = view.at(east_m, north_m)
                x += 7.5 * is_on_a_mount(review.assessment.site, east_m, north_m)
                canvas.sign(x, y, limit)
                canvas.reserve((x - 3, y - 3, x + 3, y + 3))
                keys.add(limit.signal_word)
    for antenna in review.assessment.site.antennas:
        x, y = view.at(antenna.east_m, antenna.north_m)
        canvas.antenna(x, y)
        canvas.reserve((x - 3.5, y - 3.5, x + 3.5, y + 3.5))
    return keys


def _labels(canvas: Canvas, view: View, review: FenceReview, detailed: shapely.Geometry) -> None:
    assessment, site, world = review.assessment, review.assessment.site, shapely.box(*view.world)

    def inside(shape: shapely.Geometry) -> tuple[float, float] | None:
        seen = shape.intersection(world)
        return None if seen.is_empty else view.at(*seen.point_on_surface().coords[0])

    for zone in assessment.local_zones:
        for spot in zone.spots if zone.violation and zone.place.access == "public" else ():
            (left, bottom), (right, top) = view.at(*spot.shape.bounds[:2]), view.at(*spot.shape.bounds[2:])
            if min(right - left, bottom - top) < 45:  # a label would hide much of it
                canvas.reserve((left - 2, top - 2, right + 2, bottom + 2))
    for antenna in site.antennas:
        canvas.label(
            *view.at(antenna.east_m, antenna.north_m), antenna.name, view.box, bold=True, gaps=(5, 12, 22, 34, 50)
        )
    for number, finding in enumerate(assessment.findings[:25], 1):
        is_worth_it = finding.severity in ("exceeds", "unverified") or finding.shape.length * view.scales[0] > 25
        if finding.severity != "note" and is_worth_it and (at := inside(finding.shape)):
            colour = style.VERDICT_COLOURS[finding.severity]
            canvas.label(*at, f"Finding {number}", view.box, colour, bold=True, gaps=(16, 28, 42, 60))
    outlines = [(fence.enclosure, style.INK) for fence in site.fences]
    outlines += [(enclosure.shape, style.BLUE) for enclosure in review.needed_enclosures]
    for shape, colour in (outline for outline in outlines if not detailed.covers(outline[0])):
        for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape.simplify(0.005)))):
            for start, end in pairwise(shapely.get_coordinates(ring)):
                length_m = math.dist(start, end)
                if length_m * view.scales[0] > 16 and ring.length * view.scales[0] > 110:
                    east, north = (end - start) / length_m
                    text = phrases.length(length_m)
                    canvas.label(
                        *view.at(*(start + end) / 2),
                        text,
                        view.box,
                        colour,
                        gaps=(4, 12, 22, 34),
                        toward=(north, east),
                        size=7,
                    )
    for enclosure in review.needed_enclosures:
        if enclosure.runs_m.mean() * view.scales[0] > 12 and not detailed.covers(enclosure.shape):
            for number, corner in enumerate(enclosure.corners_m.tolist(), 1):
                if view.holds(*corner):
                    canvas.circle(*view.at(*corner), 1.6, Pen(fill=style.BLUE))
                    canvas.label(*view.at(*corner), str(number), view.box, style.BLUE, True, (2,), size=6.5)
    for fence in site.fences[:12]:
        corners = shapely.get_coordinates(fence.enclosure)
        if fence.enclosure.length * view.scales[0] > 80 and view.holds(
            *(corner := corners[(corners @ [-1, 1]).argmax()])
        ):
            canvas.label(*view.at(*corner), fence.name, view.box)
    named = {finding.building for finding in assessment.findings[:25]} | {a.mounted_on for a in site.antennas}
    seen = [site.buildings[index] for index in sorted(site.footprint_index.query(world, "intersects").tolist())]
    for building in sorted(seen, key=lambda b: (b.name not in named, -b.footprint.area))[:14]:
        if (building.name in named or len(seen) <= 14) and (at := inside(building.footprint)):
            height = f"{building.height_m:.1f} m" if building.height_m else "height unknown"
            text = f"{canvas.shortened(building.name, 7.5, 95)}, {height}"
            canvas.label(*at, text, view.box, style.MUTED, gaps=(0, 10, 20, 34))


def _block(canvas: Canvas, review: FenceReview, title: str, scale: int, keys: set[str]) -> None:
    assessment, site = review.assessment, review.assessment.site
    top, split, right = canvas.height - _BLOCK_PT, 300.0, canvas.width - 0.5
    canvas.rectangle((12, top, right, canvas.height - 0.5), _RULE)
    canvas.line([(split, top), (split, canvas.height - 0.5)], _RULE)
    entries = legend.entries(site, keys)
    rows = max(math.ceil(len(entries) / 2), 1)
    for index, entry in enumerate(entries):
        x, y = 17 + index // rows * 146, top + 7 + index % rows * min(11.5, (_BLOCK_PT - 13) / max(rows - 1, 1))
        entry.draw(canvas, x, y)
        canvas.text(x + 20, y + 2.4, entry.text, 7.5)
    place = (
        f"{phrases.position(*site.frame.lat_lon(0, 0))} (WGS84)" if site.frame else "Unreferenced: no fixed position"
    )
    lines = [
        (site.name, 9.5, True),
        (title, 8, False),
        (f"Scale 1:{scale:,} (1 in = {phrases.figure(scale / 12, 3)} ft) at full size", 8, False),
        (place, 8, False),
        (f"Verdict: {assessment.verdict}" + " (what-if flags used)" * bool(site.what_if), 8, True),
        (f"No {' or '.join(site.not_given)} given" if site.not_given else "", 8, False),
        (f"By {METHODS[site.method]}; radhaz-geo {__version__}", 7, False),
    ]
    for index, (text, size, bold) in enumerate(line for line in lines if line[0]):
        canvas.text(
            split + 6,
            top + 13 + 11.5 * index,
            canvas.shortened(text, size, (right - split - 10) / (1.08 if bold else 1)),
            size,
            bold=bold,
        )
