"""A plan at a round scale, with its legend and title block."""

import math
import textwrap
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.report.figures import framing, legend, scene, style
from radhaz_geo.report.figures.canvas import Box, Canvas, View
from radhaz_geo.report.figures.plan_labels import draw_labels, draw_marks, label_contours
from radhaz_geo.report.figures.sheet import BLOCK_PT, RULE, WHITE, graticule, north_arrow, scale_bar, title_block
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.review.exposure.relief import relief
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.site.model import Site

WIDTH_PT = 486.0
_POINT_M = 0.0254 / 72
_BORDER_PT = 44
_STATEMENT_LETTERS, _STATEMENT_LINES = 125, 12


class Extent(NamedTuple):
    title: str
    caption: str
    box: Box


def plan_extents(review: FenceReview) -> list[Extent]:
    """The first shows whatever fails. One that would show little more than another is left out."""
    assessment, site = review.assessment, review.assessment.site
    proposed = [enclosure.shape for enclosure in review.needed_enclosures]
    if not assessment.local_zones:
        # With nothing on the ground, the plan shows some of the beam overhead.
        proposed += [antenna.foot.buffer(4 * antenna.transmitter.radio.size_m) for antenna in site.antennas]
    close, zones = framing.close_box(assessment, proposed), framing.zones_box(assessment, proposed)
    failing, wide = framing.failing_box(assessment, close), framing.wide_box(assessment)
    extents = [Extent("Site plan", "Site plan, with the zones around the station.", close)]
    if across_m(failing) > 1.15 * across_m(close):
        extents = [Extent("Site plan", "Site plan, with the places that the findings concern.", failing)]
        if across_m(failing) > 2 * across_m(close):
            extents.append(Extent("Plan of the station", "Plan of the station at a larger scale.", close))
    elif failing != close:
        extents = [extents[0]._replace(box=failing)]
    # With nothing under the beam, the side views show all that its plan would.
    has_ground = site.pictures or site.building_data_extent or _has_relief_beyond(site, wide, zones)
    is_wide = across_m(wide) > 1.15 * across_m(failing) and has_ground
    if 1.15 * across_m(failing) < across_m(zones) < (0.5 * across_m(wide) if is_wide else math.inf):
        extents.append(Extent("Plan of all zones", "Plan of all zones that people can reach.", zones))
    if is_wide:
        extents.append(
            Extent(
                "Wide plan: the whole beam",
                "Plan of the whole area under the beam, as far as it exceeds a limit.",
                wide,
            )
        )
    return extents


def across_m(box: Box) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def _has_relief_beyond(site: Site, wide: Box, shown: Box) -> bool:
    terrain = relief(site, wide)
    lines = shapely.GeometryCollection([contour.shape for contour in terrain.contours] if terrain else [])
    return bool((lines - shapely.box(*shown)).convex_hull.area > 0.25 * shapely.box(*wide).area)


def round_scale(at_least: float) -> int:
    """One of the usual scales: in feet, those of an engineer's rule."""
    unit, steps = (12, (1, 2, 3, 4, 5, 6, 10)) if phrases.scale_units()[0][1] == "ft" else (1, (1, 2, 2.5, 5, 10))
    decade = 10 ** math.floor(math.log10(max(at_least, 10 if unit == 1 else 12) / unit))
    return next(round(step * decade * unit) for step in steps if step * decade * unit >= at_least)


def plan_figure(
    review: FenceReview,
    shown: Box,
    title: str,
    height: float,
    detailed: Box | None = None,
    site_plan: Box | None = None,
    stands_alone: bool = False,
) -> str:
    """Return a plan as SVG. It is at most `height` points tall, and less where the paper would be empty.

    Fences inside `detailed` are dimensioned on a closer plan. A wider plan outlines the `site_plan`, and does not
    repeat its labels. A plan that `stands_alone` carries the applicant's statements.
    """
    assessment, site = review.assessment, review.assessment.site
    shown_m, room_pt = np.subtract(shown[2:], shown[:2]), np.array([WIDTH_PT - 12.5, height - BLOCK_PT - 15])
    scale = round_scale(float((shown_m / (room_pt - _BORDER_PT) / _POINT_M).max()))
    size_pt = np.minimum(room_pt, [WIDTH_PT, max(round(shown_m[1] / _POINT_M / scale) + 3 * _BORDER_PT, 190)])
    canvas, box = Canvas(WIDTH_PT, size_pt[1] + BLOCK_PT + 15, True), (12.0, 11.0, WIDTH_PT - 0.5, 11.0 + size_pt[1])
    middle, half_m = np.add(shown[2:], shown[:2]) / 2, size_pt * _POINT_M * scale / 2
    view = View((*(middle - half_m).tolist(), *(middle + half_m).tolist()), box)
    terrain = relief(site, view.world)
    items = [*scene.terrain_items(terrain), *scene.building_items(assessment), *scene.site_items(assessment)]
    items += scene.review_items(review, review.needed_enclosures)
    keys = set()
    with canvas.clipped(box):
        credit = _imagery(canvas, view, site)
        for (key, pen), group in groupby(items, lambda item: (item.key, item.pen)):
            pen = pen._replace(opacity=0.35) if credit and key in style.BUILDING_KEYS else pen
            keys |= {key} if canvas.shapes(view, [item.shape for item in group], pen) else set()
    canvas.rectangle(box, RULE)
    north_arrow(canvas, box, site)
    scale_bar(canvas, view)
    graticule(canvas, view, site)
    if stands_alone:
        _statements(canvas, box, assessment)
    if credit:
        canvas.label(box[2] - 2, box[3] - 2, f"Imagery: {credit}", box, style.MUTED, gaps=(2, 6), size=6.5)
    keys |= draw_marks(canvas, view, review, scale)
    dimensioned = shapely.box(*detailed).buffer(0.1) if detailed else shapely.Polygon()
    draw_labels(canvas, view, review, dimensioned, shapely.box(*site_plan) if site_plan else shapely.Polygon())
    if site_plan:
        canvas.shapes(view, [shapely.box(*site_plan).exterior], RULE)
        canvas.label(*view.at(site_plan[2], site_plan[1]), "See the site plan", box, gaps=(3, 12, 30), size=7)
    label_contours(canvas, view, terrain)
    title_block(canvas, review, title, scale, legend.entries(site, keys, terrain.interval if terrain else ""))
    return canvas.svg()


def _statements(canvas: Canvas, box: Box, assessment: Assessment) -> None:
    """What was accepted, over the top of the plan. A long reason is cut short, but not the names."""
    lines = []
    for statement in assessment.statements:
        reason = textwrap.shorten(statement.entry.reason, 200, placeholder="…")
        lines += textwrap.wrap(f"Accepted by the applicant ({statement.about}): {reason}", _STATEMENT_LETTERS)
    if len(lines) > _STATEMENT_LINES:
        lines[_STATEMENT_LINES - 1 :] = ["The rest is in the verdict, in summary.json and the exhibit."]
    for row, line in enumerate(lines):
        text = canvas.shortened(line, 6.5, box[2] - box[0] - 60)
        strip = (box[0] + 2, box[1] + 6 + 9 * row, box[0] + 6 + canvas.text_width(text, 6.5), box[1] + 15 + 9 * row)
        canvas.rectangle(strip, WHITE)
        canvas.text(strip[0] + 2, strip[3] - 2.3, text, 6.5)
        canvas.reserve(strip)


def _imagery(canvas: Canvas, view: View, site: Site) -> str:
    world = shapely.box(*view.world)
    pictures = [picture for picture in site.pictures if world.intersects(shapely.box(*picture.bounds_m))]
    aerial = [picture for picture in pictures if not picture.is_plan]
    if len(aerial) > 1 and shapely.box(*aerial[-1].bounds_m).covers(world):
        pictures = pictures[len(aerial) - 1 :]
    for picture in pictures:
        west, south, east, north = picture.bounds_m
        (left, top), (right, bottom) = view.at(west, north), view.at(east, south)
        canvas.add(
            f'<image x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" height="{bottom - top:.2f}" '
            f'preserveAspectRatio="none" href="{picture.data_url}"/>'
        )
    if pictures:
        canvas.rectangle(view.box, Pen(fill="#ffffff", opacity=0.4))  # so that lines still read in black and white
    return "; ".join(dict.fromkeys(picture.credit for picture in pictures))
