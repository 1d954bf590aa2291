"""What map.html and the editor draw, as data for draw.js."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.report.figures import framing, legend, scene, style
from radhaz_geo.report.figures.canvas import Canvas
from radhaz_geo.report.figures.scene import Item
from radhaz_geo.report.figures.side import caption, side_figure
from radhaz_geo.report.tables.study import radio_in_words
from radhaz_geo.report.web.buildings import height_labels, shaded
from radhaz_geo.review.exposure.relief import relief
from radhaz_geo.review.exposure.side_views import SideView
from radhaz_geo.review.findings.workers import stay_period
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.frame import Frame
from radhaz_geo.site.model import Site

if TYPE_CHECKING:
    from radhaz_geo.review.fencing.review import FenceReview

# How far down the list a finding still gets a numbered pin.
_PINS = {"exceeds": 40, "unverified": 20, "controls-needed": 8, "note": 0}
MOST_FINDINGS = 150


def _encoded(frame: Frame, shapes: Sequence[Geometry], decimals: int) -> list[list[list[int]]]:
    """Each shape's rings or lines, as whole steps of latitude and longitude from the site, each from the one before."""
    if not shapes:
        return []
    degrees = frame.shapes_to_lon_lat(as_array(shapes))
    outlines = np.where(shapely.get_dimensions(degrees) == 2, shapely.boundary(degrees), degrees)
    lines, owner = shapely.get_parts(outlines, return_index=True)
    points, line = shapely.get_coordinates(lines, return_index=True)
    whole = np.rint((points[:, ::-1] - [frame.latitude_deg, frame.longitude_deg]) * 10**decimals).astype(np.int64)
    steps, starts = np.diff(whole, axis=0, prepend=0), np.searchsorted(line, np.arange(len(lines) + 1))
    steps[starts[:-1]] = whole[starts[:-1]]
    flat = steps.ravel().tolist()
    result: list[list[list[int]]] = [[] for _ in shapes]
    for own, (start, end) in zip(owner.tolist(), pairwise(starts.tolist()), strict=True):
        result[own].append(flat[2 * start : 2 * end])
    return result


def lat_lon(frame: Frame, points_m: Any) -> list[list[float]]:
    return frame.to_lon_lat(np.array(points_m, dtype=float).reshape(-1, 2))[:, ::-1].round(8).tolist()


def groups(frame: Frame, items: list[Item], decimals: int) -> list[dict[str, Any]]:
    """Items that are drawn alike, in the order in which each kind first comes."""
    alike: dict[Any, dict[str, Any]] = {}
    for item, rings in zip(items, _encoded(frame, [item.shape for item in items], decimals), strict=True):
        if (kind := (item.key, item.layer, item.pen)) not in alike:
            alike[kind] = {"key": item.key, "layer": item.layer, "pen": item.pen._asdict(), "step": 10.0**-decimals}
            alike[kind] |= {"isLine": item.key in style.LINES, "items": []}
        alike[kind]["items"].append([rings, *item.lines])
    return list(alike.values())


def _symbol(entry: legend.Entry) -> str:
    canvas = Canvas(18, 10, False)
    entry.draw(canvas, 1, 5)
    return canvas.svg()


def _picture_box(frame: Frame, bounds_m: tuple[float, float, float, float]) -> list[list[float]]:
    """Measured through the site, where the two projections agree best."""
    west, south, east, north = bounds_m
    (_, left), (bottom, _), (_, right), (top, _) = lat_lon(frame, [(west, 0), (0, south), (east, 0), (0, north)])
    return [[bottom, left], [top, right]]


def _height_items(review: "FenceReview") -> list[Item]:
    from radhaz_geo.review.fencing.review import BUILDING_HEIGHTS_M

    return [
        Item(
            "height",
            "Height limits",
            style.Pen(style.BLUE, 0.5, style.HEIGHT_RAMP[BUILDING_HEIGHTS_M.index(band.next_height_m)], 0.6),
            band.shape,
            [
                f"Height limit: {phrases.length(band.max_height_m, decimals=0)}",
                f"A person on something {phrases.length(band.next_height_m, decimals=0)} tall here may be in the zone.",
            ],
        )
        for band in review.height_limits
    ]


def _review_markers(frame: Frame, review: "FenceReview") -> list[dict[str, Any]]:
    from radhaz_geo.review.fencing.signs import is_on_a_mount

    site = review.assessment.site
    markers: list[dict[str, Any]] = []
    for limit, where, points_m, stay_s, *_ in review.signs:
        category = site.standard.category(limit)
        lines = [f"{limit.signal_word} sign{f', Category {category}' if category else ''}", where]
        lines += [f"At most {phrases.duration(stay_s)} in any {stay_period(site)}"] if stay_s else []
        beside = is_on_a_mount(site, *points_m[0])
        markers += [
            {"layer": "Signs", "key": limit.signal_word, "at": at, "lines": lines, "beside": beside}
            for at in lat_lon(frame, points_m)
        ]
    for enclosure in review.new_enclosures:
        corners = lat_lon(frame, enclosure.corners_m)
        for number in enclosure.posts:
            run_m, is_new = float(enclosure.runs_m[number]), enclosure.sides[number] == "new"
            ends = [corners[number], corners[(number + 1) % len(corners)]]
            lines = [f"{enclosure.name}, corner {number + 1}"]
            if is_new:
                lines.append(f"{phrases.length(run_m, decimals=2)} to the next")
            markers.append({"layer": "Proposed fence", "key": "post", "at": ends[0], "lines": lines})
            if is_new:
                markers.append({"layer": "Proposed fence", "key": "run", "ends": ends, "label": phrases.length(run_m)})
    return markers


def _antenna_markers(frame: Frame, site: Site) -> list[dict[str, Any]]:
    return [
        {
            "layer": "Antennas",
            "key": "antenna",
            "at": lat_lon(frame, (antenna.east_m, antenna.north_m))[0],
            "label": antenna.label,
            "lines": [
                antenna.label,
                radio_in_words(antenna.transmitter),
                antenna.pointing.describe(),
                f"Center {phrases.length(antenna.mount_height_m)} above {antenna.mounted_on or 'the ground'}",
            ],
        }
        for antenna in site.antennas
    ]


def _height_markers(frame: Frame, assessment: Assessment) -> list[dict[str, Any]]:
    return [
        {
            "layer": "Heights",
            "key": "height",
            "at": lat_lon(frame, shape.point_on_surface().coords[0])[0],
            "ends": lat_lon(frame, shape.bounds),
            "label": text,
        }
        for text, shape in height_labels(assessment)
    ]


def building_groups(frame: Frame, drawn: Iterable[tuple[Building, Item]]) -> list[dict[str, Any]]:
    return groups(frame, shaded(drawn), 7)


def pictures(frame: Frame, site: Site) -> list[dict[str, Any]]:
    return [
        {
            "url": picture.data_url,
            "isPlan": picture.is_plan,
            "box": _picture_box(frame, picture.bounds_m),
            "credit": escape(f"Imagery: {picture.credit}"),
        }
        for picture in site.pictures
    ]


def results(
    assessment: Assessment, building_keys: set[str], review: "FenceReview | None" = None, more: Sequence[Item] = ()
) -> dict[str, Any]:
    """All but the buildings and the pictures, which are large and seldom change."""
    site, frame = assessment.site, assessment.site.frame
    assert frame is not None
    items, markers = [*more, *scene.site_items(assessment)], _antenna_markers(frame, site)
    proposed = [enclosure.shape for enclosure in review.new_enclosures] if review else []
    terrain = relief(site, framing.padded(framing.wide_box(assessment)))
    contours = scene.terrain_items(terrain)
    if review:
        items = [*_height_items(review), *items, *scene.review_items(review, review.new_enclosures)]
        markers = [*_review_markers(frame, review), *markers]
    keys = building_keys | {item.key for item in (*contours, *items)} | {str(marker["key"]) for marker in markers}
    entries = legend.entries(site, keys, terrain.interval if terrain else "")
    views = {
        "Zones": framing.zones_box(assessment, proposed),
        "Station": framing.close_box(assessment, proposed),
        "Whole beam": framing.wide_box(assessment),
    }
    credit = "; ".join(dict.fromkeys(source.credit for source in site.sources if source.what == "buildings"))
    if views["Station"] == views["Zones"]:
        del views["Station"]
    return {
        "origin": [frame.latitude_deg, frame.longitude_deg],
        "units": site.units,
        "credit": escape(credit and f"Buildings: {credit}"),
        "contours": groups(frame, contours, 7),
        "groups": groups(frame, items, 8),
        "markers": [*markers, *_height_markers(frame, assessment)],
        "symbols": {entry.key: _symbol(entry) for entry in entries},
        "legend": [(key, f"{text} (darker is taller)" if key == "building" else text) for key, text in entries],
        "views": {name: lat_lon(frame, box) for name, box in views.items()},
        "findings": [
            {
                "box": lat_lon(frame, finding.shape.bounds),
                "at": lat_lon(frame, finding.shape.point_on_surface().coords[0])[0],
                "colour": style.VERDICT_COLOURS[finding.severity] if index < _PINS[finding.severity] else None,
            }
            for index, finding in enumerate(assessment.findings[:MOST_FINDINGS])
        ],
    }


def side_name(side: SideView) -> str:
    return f"{side.antenna.label}: {caption(side)}"


def side_figures(side: SideView, size_pt: tuple[int, int] | None = None) -> list[str]:
    width_pt, height_pt = size_pt or (400 if len(side.spans) < 3 else 280, 160)
    return [side_figure(side, span, width_pt, height_pt, False) for span in side.spans]
