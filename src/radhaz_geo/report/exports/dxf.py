"""A CAD drawing with named layers, in site offsets or a projected system."""

import io
import re

import numpy as np
import shapely
from ezdxf import zoom
from ezdxf.enums import InsertUnits
from ezdxf.filemanagement import new

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.report.data.features import Feature, fence_features, site_features
from radhaz_geo.report.exports.drawing_grid import DrawingGrid
from radhaz_geo.report.figures import framing
from radhaz_geo.review.fencing.review import FenceReview

_UNITS = {1.0: InsertUnits.Meters, 0.3048: InsertUnits.Feet, 0.3048006: InsertUnits.USSurveyFeet}
# AutoCAD colour numbers, by a word of the layer's name.
_COLOURS = {"VIOLATION": 1, "BREACH": 1, "AIRSPACE": 9, "X10": 6, "OCCUPATIONAL": 30, "PUBLIC": 2, "BUILDING": 8}
_COLOURS |= dict.fromkeys(("PROPOSED", "POST", "BARRIER"), 5) | {"NEW_RUN": 4, "SPARE_RUN": 253, "PLATFORM": 134}


def _layers(feature: Feature) -> list[str]:
    properties = feature.properties
    parts = [properties["kind"], properties.get("limit"), properties.get("surface"), properties.get("signal_word")]
    if properties.get("proposed"):
        parts.append("proposed")
    own = "_".join(filter(None, parts)).upper().replace("-", "_")
    return [own, "VIOLATION"] if properties.get("violation") else [own]


def _literal(text: str) -> str:
    """CAD programs read %%, %<, ^ and \\U+ in a text as codes."""
    text = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text.replace("^", "^ "))
    return text.replace("%", "%%%") if "%%" in text or "%<" in text else text


def dxf(review: FenceReview, grid: DrawingGrid | None) -> bytes:
    assessment, site = review.assessment, review.assessment.site
    assert site.frame is not None
    frame, unit_m = site.frame, grid.unit_m if grid else 1.0
    if round(unit_m, 7) not in _UNITS:
        raise InputError("--crs: its unit is neither meters nor feet. Choose a system in one of those.")

    def placed(points_m: Floats) -> Floats:
        return grid.way.from_local(frame, points_m) if grid else points_m

    # Later versions are UTF-8, which QGIS and other GDAL programs garble.
    drawing = new("R2004", units=_UNITS[round(unit_m, 7)])
    drawing.header["$MEASUREMENT"] = int(unit_m == 1)
    drawing.header.custom_vars.append("Inputs", site.fingerprint)
    space, close = drawing.modelspace(), framing.close_box(assessment, [e.shape for e in review.enclosures])
    text_height = max(close[2] - close[0], close[3] - close[1]) / 70 / unit_m

    def on(layer: str) -> dict[str, str]:
        if layer not in drawing.layers:
            drawing.layers.add(layer, color=next((colour for word, colour in _COLOURS.items() if word in layer), 7))
        return {"layer": layer}

    def write(text: str, at: Floats, layer: str = "LABEL") -> None:
        space.add_text(_literal(text), height=text_height, dxfattribs=on(layer)).set_placement(tuple(at))

    features = [*site_features(assessment), *fence_features(review, with_height_limits=False)]
    shapes = shapely.transform(np.array([feature.shape for feature in features], dtype=object), placed)
    for feature, shape in zip(features, shapes, strict=True):
        properties, parts = feature.properties, shapely.get_parts(shape)
        for layer in _layers(feature):
            for ring in shapely.get_rings(parts):
                space.add_lwpolyline(shapely.get_coordinates(ring)[:-1].tolist(), close=True, dxfattribs=on(layer))
            for part in parts:
                if part.geom_type == "LineString":
                    space.add_lwpolyline(part.coords, dxfattribs=on(layer))
                elif part.geom_type == "Point":
                    space.add_point(part.coords[0], dxfattribs=on(layer))
        label = properties.get("name") or properties.get("corner")
        if label and properties["kind"] != "beam_axis":
            at = shape.point_on_surface() if properties["kind"] in ("building", "platform") else shape
            write(str(label), shapely.get_coordinates(at)[0] + text_height / 2)
    origin = f"meters east and north (true) of {phrases.position(*frame.lat_lon(0, 0))}, WGS84"
    notes = [
        site.name,
        f"Coordinates: {grid.name if grid else origin}",
        f"Method: {site.basis_in_words}",
        f"Verdict: {assessment.verdict}. {assessment.headline}",
        *(condition.text for condition in assessment.conditions),
    ]
    corner, opposite = placed(np.array([close[:2], close[2:]]))
    if site.what_if:
        notes.append(f"What-if flags: {site.what_if}")
    for row, note in enumerate(notes):
        write(note, corner - [0, (3 + 1.6 * row) * text_height], "NOTES")
    drawing.header["$PDMODE"], drawing.header["$PDSIZE"] = 34, text_height / 2
    zoom.window(space, tuple(corner - 10 * text_height), tuple(opposite + 10 * text_height))
    text = io.StringIO()
    drawing.write(text)
    return drawing.encode(text.getvalue())
