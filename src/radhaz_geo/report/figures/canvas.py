"""A small SVG sheet, in points from its upper left corner, that keeps labels apart."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.rf.limits import LIMITS, Limit

Box = tuple[float, float, float, float]
_AROUND = [(1, -0.6), (-1, -0.6), (1, 0.6), (-1, 0.6), (0, -1), (0, 1), (1, 0), (-1, 0)]


class View(NamedTuple):
    """Shows `world` (left, bottom, right, top) in the sheet's `box` (left, top, right, bottom)."""

    world: Box
    box: Box

    @property
    def scales(self) -> tuple[float, float]:
        (left, bottom, right, top), (x0, y0, x1, y1) = self.world, self.box
        return (x1 - x0) / (right - left), (y1 - y0) / (top - bottom)

    def points(self, world: Floats) -> Floats:
        across, up = self.scales
        return (world - [self.world[0], self.world[3]]) * [across, -up] + self.box[:2]

    def at(self, x: float, y: float) -> tuple[float, float]:
        across, up = self.scales
        return self.box[0] + (x - self.world[0]) * across, self.box[1] + (self.world[3] - y) * up

    def holds(self, x: float, y: float) -> bool:
        return self.world[0] <= x <= self.world[2] and self.world[1] <= y <= self.world[3]


def ticks(low: float, high: float, most: int) -> list[float]:
    step = phrases.round_step(high - low, most)
    return [round(n * step, 9) + 0.0 for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


class Canvas:
    """A `standalone` sheet carries its hatching and names the PDF's font. The others take both from the web page."""

    def __init__(self, width: float, height: float, standalone: bool) -> None:
        self.width, self.height, self._standalone = width, height, standalone
        self._parts: list[str] = []
        self._taken: list[Box] = []
        self._labels: list[Box] = []
        self._avoided: Geometry = shapely.Polygon()

    def svg(self) -> str:
        size = f'viewBox="0 0 {self.width:g} {self.height:g}"'
        own = ' font-family="Libertinus Serif"' if self._standalone else ""
        defs = style.HATCH_DEFS if self._standalone else ""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size}{own} '
            f'stroke-linejoin="round">{defs}{"".join(self._parts)}</svg>'
        )

    def add(self, markup: str) -> None:
        self._parts.append(markup)

    @contextmanager
    def clipped(self, box: Box) -> Iterator[None]:
        left, top, right, bottom = box
        size = f"{left:g} {top:g} {right - left:g} {bottom - top:g}"
        self.add(f'<svg x="{left:g}" y="{top:g}" width="{right - left:g}" height="{bottom - top:g}" viewBox="{size}">')
        yield
        self.add("</svg>")

    def path(self, data: str, pen: Pen) -> None:
        if not data:
            return
        dash = f' stroke-dasharray="{pen.dash}"' if pen.dash else ""
        stroke = f'stroke="{pen.stroke}" stroke-width="{pen.width:g}"{dash}'
        self.add(f'<path d="{data}" fill="{pen.fill}" fill-opacity="{pen.opacity:g}" fill-rule="evenodd" {stroke}/>')
        if pen.hatch:
            self.add(f'<path d="{data}" fill="url(#{pen.hatch})" fill-rule="evenodd"/>')

    def line(self, points: Sequence[tuple[float, float]] | Floats, pen: Pen, closed: bool = False) -> None:
        self.path(_data(np.asarray(points)) + ("Z" if closed else ""), pen)

    def rectangle(self, box: Box, pen: Pen) -> None:
        self.path(f"M{box[0]:.2f} {box[1]:.2f}H{box[2]:.2f}V{box[3]:.2f}H{box[0]:.2f}Z", pen)

    def circle(self, x: float, y: float, radius: float, pen: Pen) -> None:
        arc = f"a{radius:.2f} {radius:.2f} 0 1 0"
        self.path(f"M{x - radius:.2f} {y:.2f}{arc} {2 * radius:.2f} 0{arc} {-2 * radius:.2f} 0Z", pen)

    def shapes(self, view: View, shapes: Sequence[Geometry], pen: Pen) -> bool:
        """Draws what is in view, and says whether anything is."""
        if not len(shapes):
            return False
        left, top, right, bottom = view.box
        placed = shapely.transform(as_array(shapes), view.points)
        seen = placed[shapely.intersects(placed, shapely.box(left, top, right, bottom))]
        # What is too small to see, or only tints the whole sheet, would earn a legend entry that explains nothing.
        is_tint = bool(pen.dash and not pen.hatch) & shapely.contains(seen, shapely.box(left, top, right, bottom))
        seen = seen[~is_tint & (shapely.length(seen) * max(pen.width, 0.3) > 2)]
        seen = shapely.simplify(shapely.clip_by_rect(seen, left - 9, top - 9, right + 9, bottom + 9), 0.05)
        parts, owner = shapely.get_parts(seen, return_index=True)
        is_area = shapely.get_dimensions(parts) == 2
        lines, part = shapely.get_parts(np.where(is_area, shapely.boundary(parts), parts), return_index=True)
        paths = [""] * len(seen)
        for line, index in zip(lines, part.tolist(), strict=True):
            if not line.is_empty:
                paths[owner[index]] += _data(shapely.get_coordinates(line)) + ("Z" if is_area[index] else "")
        for data in paths:
            self.path(data, pen)
        return bool(len(seen))

    def text_width(self, text: str, size: float) -> float:
        ems = sum(
            0.28 if c in " .,:;il'′()tfj" else 0.85 if c in "mwMW" or c > "\u2e80" else 0.68 if c.isupper() else 0.5
            for c in text
        )
        return ems * size * (1.02 if self._standalone else 1.12)

    def shortened(self, text: str, size: float, room: float) -> str:
        while len(text) > 2 and self.text_width(text, size) > room:
            text = text[: min(len(text) - 2, int(room / size / 0.25))].rstrip() + "…"
        return text

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 8,
        anchor: str = "start",
        colour: str = style.INK,
        bold: bool = False,
        turn: float = 0,
    ) -> None:
        """`y` is the baseline."""
        weight, turned = (
            (' font-weight="bold"' if bold else ""),
            f' transform="rotate({turn:.1f} {x:.1f} {y:.1f})"' if turn else "",
        )
        self.add(
            f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:g}" text-anchor="{anchor}" '
            f'fill="{colour}"{weight}{turned}>'
            f"{escape(text)}</text>"
        )

    def reserve(self, box: Box) -> None:
        self._taken.append(box)

    def avoid(self, view: View, shapes: Sequence[Geometry]) -> None:
        """No label will cover these."""
        self._avoided = shapely.union_all([self._avoided, *shapely.transform(as_array(shapes), view.points)])
        shapely.prepare(self._avoided)

    def is_free(self, box: Box, within: Box) -> bool:
        left, top, right, bottom = box
        if left < within[0] or top < within[1] or right > within[2] or bottom > within[3]:
            return False
        if any(_overlap(box, taken) for taken in self._taken):
            return False
        return self._avoided.is_empty or not self._avoided.intersects(
            shapely.box(left - 1, top - 1, right + 1, bottom + 1)
        )

    def label(
        self,
        x: float,
        y: float,
        text: str,
        within: Box,
        colour: str = style.INK,
        bold: bool = False,
        gaps: Sequence[float] = (5, 14, 26, 42),
        toward: tuple[float, float] | None = None,
        size: float = 7.5,
    ) -> bool:
        """Beside a point, wherever there is room, with a leader line if that is far. False if there is none."""
        text = self.shortened(text, size, 150)
        half_width, half_height = self.text_width(text, size) * (0.54 if bold else 0.5) + 1.5, size * 0.58
        for gap in gaps:
            for dx, dy in [toward] if toward else _AROUND if gap else [(0, 0)]:
                if toward:
                    reach = gap + half_width * abs(dx) + half_height * abs(dy)
                    cx, cy = x + dx * reach, y + dy * reach
                else:
                    cx, cy = x + dx * (gap + half_width), y + dy * (gap + half_height)
                box = (cx - half_width, cy - half_height, cx + half_width, cy + half_height)
                edge = (min(max(x, box[0]), box[2]), min(max(y, box[1]), box[3]))
                steps = np.linspace((x, y), edge, int(gap / 3) + 1)[2:].tolist() if gap > 8 else []
                leader = [(px - 0.5, py - 0.5, px + 0.5, py + 0.5) for px, py in steps]
                if self.is_free(box, within) and not any(_overlap(dot, own) for dot in leader for own in self._labels):
                    if leader:
                        self.line([(x, y), edge], Pen(colour, 0.4))
                    self._taken += leader
                    self._labels.append(box)
                    self.rectangle(box, Pen(fill="#ffffff", opacity=0.85))
                    self.text(cx, cy + size * 0.3, text, size, "middle", colour, bold)
                    self.reserve(box)
                    return True
        return False

    def sign(self, x: float, y: float, limit: Limit) -> None:
        """A square, a triangle or a diamond."""
        outline = (
            [(-2.4, -2.4), (2.4, -2.4), (2.4, 2.4), (-2.4, 2.4)],
            [(0, -3.8), (3.6, 2.6), (-3.6, 2.6)],
            [(0, -4), (3.4, 0), (0, 4), (-3.4, 0)],
        )[LIMITS.index(limit)]
        self.line(np.add(outline, (x, y)), Pen(style.INK, 0.6, style.SIGN_COLOURS[limit]), closed=True)

    def antenna(self, x: float, y: float) -> None:
        self.circle(x, y, 3.2, Pen(style.INK, 0.9, "#ffffff"))
        self.circle(x, y, 1.1, Pen(fill=style.INK))

    def swatch(self, x: float, y: float, pen: Pen, is_line: bool) -> None:
        """16 by 8, centred on `y`."""
        if is_line:
            self.line([(x, y), (x + 16, y)], pen)
        else:
            self.rectangle((x + 1, y - 3.6, x + 15, y + 3.6), pen._replace(width=min(pen.width, 1.8)))


def _overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def _data(points: Floats) -> str:
    return ("M" + "%.2f %.2f " * len(points)) % tuple(points.ravel().tolist())
