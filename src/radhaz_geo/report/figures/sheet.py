"""What surrounds a plan: north arrow, scale bar, graticule, legend and title block."""

import math

import numpy as np

from radhaz_geo._version import __version__
from radhaz_geo.basics import phrases
from radhaz_geo.report.figures import legend, style
from radhaz_geo.report.figures.canvas import Box, Canvas, View, ticks
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.findings.finding import IN_PLAIN_WORDS
from radhaz_geo.rf.geostationary import wrap_deg
from radhaz_geo.rf.radio import METHODS
from radhaz_geo.rf.standards.known import DEFAULT
from radhaz_geo.site.model import Site


def north_arrow(canvas: Canvas, box: Box, site: Site) -> None:
    x, y = box[2] - 24, box[1] + 5
    canvas.rectangle((x - 21, y - 2, x + 21, y + 33), WHITE)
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


def scale_bar(canvas: Canvas, view: View) -> None:
    per_m, x, y = view.scales[0], view.box[0] + 10, view.box[3] - 17
    bars = [(unit_m, name, phrases.round_step(50 / per_m / unit_m, 1)) for unit_m, name in phrases.scale_units()]
    room = (
        x - 7,
        y - 14,
        x + max(unit_m * size for unit_m, _, size in bars) * per_m + 20,
        y + (14 if len(bars) > 1 else 3),
    )
    canvas.rectangle(room, WHITE)
    canvas.reserve(room)
    for side, (unit_m, name, size) in zip((-1, 1), bars, strict=False):
        length = unit_m * size * per_m
        for half, fill in enumerate((style.INK, "#ffffff")[::side]):
            canvas.rectangle(
                (x + half * length / 2, y, x + (half + 1) * length / 2, y + side * 3), Pen(style.INK, 0.5, fill)
            )
        canvas.text(x, y + side * 7.8 + 2.4, "0", 7, "middle")
        canvas.text(x + length, y + side * 7.8 + 2.4, f"{size:,g} {name}", 7, "middle")


def graticule(canvas: Canvas, view: View, site: Site) -> None:
    """Ticks on the top and left edges: WGS84 seconds of arc, or lengths where there is no position."""
    (west, south, east, north), (unit_m, unit) = view.world, phrases.scale_units()[0]
    for axis, edge in enumerate(([[west, north], [east, north]], [[west, south], [west, north]])):
        ends = site.frame.to_lon_lat(np.array(edge))[:, axis] * 3600 if site.frame else np.array(edge)[:, axis] / unit_m
        for value in ticks(ends[0], ends[1], 4 if axis else 6):
            x, y = view.at(*np.add(edge[0], np.subtract(edge[1], edge[0]) * (value - ends[0]) / (ends[1] - ends[0])))
            text = phrases.dms(wrap_deg(value / 3600), ("EW", "NS")[axis]) if site.frame else f"{value:g} {unit}"
            canvas.line([(x, y), (x + 4 * axis, y + 4 * (1 - axis))], RULE)
            if min(y - view.box[1], view.box[3] - y) > 24 if axis else min(x - view.box[0], view.box[2] - x) > 24:
                canvas.text(x - 3 * axis, y - 3 * (1 - axis), text, 6.5, "middle", style.MUTED, turn=-90 * axis)


def title_block(canvas: Canvas, review: FenceReview, title: str, scale: int, entries: list[legend.Entry]) -> None:
    assessment, site = review.assessment, review.assessment.site
    top, split, right = canvas.height - BLOCK_PT, 300.0, canvas.width - 0.5
    canvas.rectangle((12, top, right, canvas.height - 0.5), RULE)
    canvas.line([(split, top), (split, canvas.height - 0.5)], RULE)
    rows = max(math.ceil(len(entries) / 2), 1)
    for index, entry in enumerate(entries):
        x, y = 17 + index // rows * 146, top + 7 + index % rows * min(11.5, (BLOCK_PT - 13) / max(rows - 1, 1))
        entry.draw(canvas, x, y)
        canvas.text(x + 20, y + 2.4, entry.text, 7.5)
    place = (
        f"{phrases.position(*site.frame.lat_lon(0, 0))} (WGS84)" if site.frame else "Unreferenced: no fixed position"
    )
    ratio = f"1 in = {scale // 12:,} ft" if site.units == "ft" else f"1:{scale:,}"
    lines = [
        (site.name, 9.5, True),
        (title if site.standard == DEFAULT else f"{title}, by {site.standard.name}", 8, False),
        (f"Scale {ratio} at full size", 8, False),
        (place, 8, False),
        (f"Result: {IN_PLAIN_WORDS[assessment.verdict]}" + (" (trial values)" if site.what_if else ""), 8, True),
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


WHITE = Pen(fill="#ffffff", opacity=0.9)
RULE = Pen(style.INK, 0.6)
BLOCK_PT = 94.0
