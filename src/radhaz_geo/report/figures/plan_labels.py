"""The marks and labels on a plan."""

import math
from collections import defaultdict
from itertools import pairwise

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.canvas import Canvas, View
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.review.exposure.relief import Relief
from radhaz_geo.review.exposure.wording import height_in_words
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.fencing.signs import is_on_a_mount
from radhaz_geo.site.buildings import Building

# For the labels that must be shown, even from beyond a large zone.
_FAR_GAPS = (12, 20, 30, 42, 56, 72, 90, 110, 135, 165, 200)
_MOST_BUILDINGS = 14


def draw_marks(canvas: Canvas, view: View, review: FenceReview, scale: int) -> set[str]:
    keys = {"antenna"}
    # Signs a few metres apart would hide a small-scale plan.
    for limit, _, points_m, *_ in review.signs if scale <= 1000 else ():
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


def draw_labels(
    canvas: Canvas, view: View, review: FenceReview, detailed: shapely.Geometry, labelled: shapely.Geometry
) -> None:
    """Label a plan. Another plan dimensions the fences in `detailed`, and names what lies in `labelled`."""
    assessment, site, world = review.assessment, review.assessment.site, shapely.box(*view.world)

    def inside(shape: shapely.Geometry) -> tuple[float, float] | None:
        seen = shape.intersection(world)
        return None if seen.is_empty or labelled.intersects(seen) else view.at(*seen.point_on_surface().coords[0])

    canvas.avoid(view, [zone.shape for zone in assessment.local_zones if zone.shape.intersects(world)])
    names: dict[tuple[float, float], list[str]] = defaultdict(list)
    for antenna in site.antennas:
        # Antennas that are drawn on one spot share a label.
        x, y = view.at(antenna.east_m, antenna.north_m)
        spot = next((spot for spot in names if math.dist(spot, (x, y)) < 5), (x, y))
        names[spot].append(antenna.label)
    for spot, own in names.items():
        canvas.label(*spot, phrases.numbered(own, 3), view.box, bold=True, gaps=(5, *_FAR_GAPS))
    for number, finding in enumerate(assessment.findings[:25], 1):
        is_worth_it = finding.severity in ("exceeds", "unverified") or finding.shape.length * view.scales[0] > 25
        if finding.severity != "note" and is_worth_it and (at := inside(finding.shape)):
            colour = style.VERDICT_COLOURS[finding.severity]
            canvas.label(*at, f"Finding {number}", view.box, colour, bold=True, gaps=_FAR_GAPS)
    lines = [(run, style.BLUE) for enclosure in review.needed_enclosures for run in enclosure.new_runs]
    lines += [
        (ring, style.PENS[style.fence_key(fence)].stroke)
        for fence in site.fences
        for ring in shapely.get_rings(
            shapely.get_parts(shapely.orient_polygons(fence.enclosure.simplify(0.005), exterior_cw=True))
        )
    ]
    for line, colour in (
        pair for pair in lines if not detailed.covers(pair[0]) and pair[0].length * view.scales[0] > 60
    ):
        for start, end in pairwise(shapely.get_coordinates(line)):
            if (length_m := math.dist(start, end)) * view.scales[0] > 16:
                east, north = (end - start) / length_m
                middle = view.at(*(start + end) / 2)
                canvas.label(
                    *middle,
                    phrases.length(length_m),
                    view.box,
                    colour,
                    gaps=(4, 12, 22, 34),
                    toward=(-north, -east),
                    size=7,
                )
    for enclosure in review.needed_enclosures:
        if enclosure.new_length_m / len(enclosure.posts) * view.scales[0] > 8 and not detailed.covers(enclosure.shape):
            for post in enclosure.posts:
                if view.holds(*(corner := enclosure.corners_m[post].tolist())):
                    canvas.circle(*view.at(*corner), 1.6, Pen(fill=style.BLUE))
                    canvas.label(*view.at(*corner), str(post + 1), view.box, style.BLUE, True, (2,), size=6.5)
    for fence in site.fences[:12]:
        corners = shapely.get_coordinates(fence.enclosure)
        if fence.enclosure.length * view.scales[0] > 80 and view.holds(
            *(corner := corners[(corners @ [-1, 1]).argmax()])
        ):
            canvas.label(*view.at(*corner), fence.name, view.box)
    _label_buildings(canvas, view, review, labelled)


def _label_buildings(canvas: Canvas, view: View, review: FenceReview, labelled: shapely.Geometry) -> None:
    """Label each building once, at its largest part in view. An unnamed building gets only its height."""
    assessment, site, world = review.assessment, review.assessment.site, shapely.box(*view.world)
    named = {finding.building for finding in assessment.findings[:25]} | {own.mounted_on for own in site.antennas}
    parts = defaultdict(list)
    for index in sorted(site.buildings.tree.query(world, "intersects").tolist()):
        parts[site.buildings[index].name].append(index)
    shown = [name for name in parts if name in named or len(parts) <= _MOST_BUILDINGS]
    shown = [name for name in shown if not labelled.intersects(site.footprints[parts[name]]).any()]
    for name in sorted(shown, key=lambda name: name not in named)[:_MOST_BUILDINGS]:
        deciding = [index for index in parts[name] if index in assessment.deciding]
        index = max(deciding or parts[name], key=lambda own: site.buildings[own].footprint.intersection(world).area)
        building = site.buildings[index]
        with phrases.in_main_unit():
            text = _height_label([site.buildings[part] for part in parts[name]], building, bool(deciding))
        if name not in site.made_up_names:
            text = f"{canvas.shortened(name, 7.5, 95)}, {text}"
        at = view.at(*building.footprint.intersection(world).point_on_surface().coords[0])
        canvas.label(*at, text, view.box, style.MUTED, gaps=(0, *_FAR_GAPS[:5]))


def _height_label(parts: list[Building], largest: Building, is_deciding: bool) -> str:
    if is_deciding:
        return phrases.length_range(largest.low_m, largest.high_m)
    if len({part.height_m for part in parts}) > 1:
        return f"up to {phrases.length(max(part.high_m for part in parts))}"
    return height_in_words(largest) if largest.height_m else "height unknown"


def label_contours(canvas: Canvas, view: View, terrain: Relief | None) -> None:
    for contour in terrain.contours[::2] if terrain else ():
        longest = max(shapely.get_parts(contour.shape), key=lambda line: line.length)
        for share in (0.3, 0.6, 0.15, 0.8):
            at = view.at(*longest.interpolate(share, normalized=True).coords[0])
            if canvas.label(*at, contour.height, view.box, style.CONTOUR.stroke, gaps=(0,), size=6):
                break
