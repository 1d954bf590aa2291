"""Google Earth: zones on the ground, and the hazard volumes and buildings in 3D."""

import io
import zipfile
from html import escape

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.report.data.features import drawn_buildings, zone_feature
from radhaz_geo.report.data.geojson import to_wgs84
from radhaz_geo.report.figures import scene, style
from radhaz_geo.report.tables.study import radio_in_words
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import LIMITS, PUBLIC
from radhaz_geo.site.model import Site
from radhaz_geo.zones.ground import fall_m
from radhaz_geo.zones.skin import faces_m

_STYLES = (
    {limit.name: style.ZONES[limit] for limit in LIMITS}
    | {f"volume-{limit.name}": style.ZONES[limit]._replace(width=0, opacity=0.3) for limit in LIMITS}
    | {key: style.PENS[key] for key in (*style.BUILDING_KEYS, "gate", "proposed", "spare", "breach", "other-source")}
    | {
        "violation": style.VIOLATION._replace(opacity=0.6),
        "fence": style.FENCE._replace(stroke="#ffffff"),
        "antenna": style.FENCE,
    }
)


def _colour(rgb: str, opacity: float) -> str:
    return "00000000" if rgb == "none" else f"{round(255 * opacity):02x}{rgb[5:7]}{rgb[3:5]}{rgb[1:3]}"


def _style(name: str, pen: style.Pen) -> str:
    return (
        f'<Style id="{name}"><LineStyle><color>{_colour(pen.stroke, 1)}</color>'
        f"<width>{1.5 * pen.width:g}</width></LineStyle>"
        f"<PolyStyle><color>{_colour(pen.fill, pen.opacity)}</color><outline>{int(pen.width > 0)}</outline></PolyStyle>"
        # The default balloon would show the name as HTML.
        "<BalloonStyle><text>$[description]</text></BalloonStyle></Style>"
    )


def _described(lines: list[str]) -> str:
    """A description is HTML inside XML, so text is escaped twice."""
    return f"<description>{escape('<br>'.join(map(escape, lines)))}</description>"


def _placemark(name: str, lines: list[str], style_id: str, geometry: str, data: dict[str, object] | None = None) -> str:
    fields = "".join(
        f'<Data name="{key}"><value>{escape(str(value))}</value></Data>'
        for key, value in (data or {}).items()
        if value is not None
    )
    extended = f"<ExtendedData>{fields}</ExtendedData>" if fields else ""
    head = f"<name>{escape(name)}</name>{_described(lines)}"
    return f"<Placemark>{head}<styleUrl>#{style_id}</styleUrl>{extended}{geometry}</Placemark>"


def _coordinates(points: Floats) -> str:
    return f"<coordinates>{('%.8f,%.8f,%.2f ' * len(points) % tuple(points.ravel().tolist())).rstrip()}</coordinates>"


def _altitude(site: Site) -> tuple[str, float]:
    """The mode, and what to add to a height in the frame."""
    mode = "relativeToGround" if site.terrain_known is None else "absolute"
    return f"<altitudeMode>{mode}</altitudeMode>", site.ground.origin_m


def _height_m(site: Site, shape: Geometry, frame_height_m: float) -> float:
    return frame_height_m + fall_m(shape.centroid.x, shape.centroid.y) + _altitude(site)[1]


def _geometry(site: Site, shape: Geometry, height_m: float | None = None, extrude: bool = False) -> str:
    """Of a shape in WGS84: on the ground, or level at an altitude."""
    mode = "<tessellate>1</tessellate>" if height_m is None else _altitude(site)[0]
    if extrude and height_m is not None:
        mode = f"<extrude>1</extrude>{mode}"

    def points(line: Geometry) -> str:
        return _coordinates(np.insert(shapely.get_coordinates(line), 2, height_m or 0, axis=1))

    parts = []
    for part in shapely.get_parts(shape):
        if part.geom_type == "Polygon":
            holes = "".join(
                f"<innerBoundaryIs><LinearRing>{points(r)}</LinearRing></innerBoundaryIs>" for r in part.interiors
            )
            parts.append(
                f"<Polygon>{mode}<outerBoundaryIs><LinearRing>{points(part.exterior)}</LinearRing></outerBoundaryIs>{holes}</Polygon>"
            )
        else:
            parts.append(f"<{part.geom_type}>{mode}{points(part)}</{part.geom_type}>")
    return parts[0] if len(parts) == 1 else f"<MultiGeometry>{''.join(parts)}</MultiGeometry>"


def _others_zones(assessment: Assessment) -> list[str]:
    site, items = assessment.site, scene.others_zone_items(assessment)
    shapes = to_wgs84(site, [item.shape for item in items])
    return [
        _placemark(item.lines[0], item.lines, item.key, _geometry(site, shape))
        for item, shape in zip(items, shapes, strict=True)
    ]


def _zones(assessment: Assessment) -> list[str]:
    site, placemarks = assessment.site, []
    for zone, shape in zip(
        assessment.local_zones, to_wgs84(site, [z.shape for z in assessment.local_zones]), strict=True
    ):
        building, height_m = zone.place.building, None
        if building:
            top_m = building.base_m + zone.heights_m[1] if zone.heights_m else building.roof_m + 0.1
            height_m = _height_m(site, zone.shape, top_m)
        lines = scene.zone_in_words(assessment, zone)
        style_id = "violation" if zone.violation and zone.limit == PUBLIC else zone.limit.name
        geometry = _geometry(site, shape, height_m, zone.place.kind.spans_heights)
        placemarks.append(
            _placemark(
                f"{lines[0]}: {lines[1].lower()[:2]}{lines[1][2:]}",
                lines,
                style_id,
                geometry,
                zone_feature(assessment, zone).properties,
            )
        )
    return placemarks


def _volumes(assessment: Assessment) -> list[str]:
    site = assessment.site
    assert site.frame is not None
    (mode, datum_m), placemarks = _altitude(site), []
    for antenna in site.antennas:
        for limit, volume in assessment.volumes[antenna.name]:
            faces = faces_m(volume) + antenna.source.position_m
            points_m = faces[:, [0, 1, 2, 3, 0]].reshape(-1, 3)
            lon, lat = site.frame.to_lon_lat(points_m[:, :2]).T
            altitudes_m = points_m[:, 2] + datum_m + fall_m(points_m[:, 0], points_m[:, 1])
            skin = "".join(
                f"<Polygon>{mode}<outerBoundaryIs><LinearRing>{_coordinates(ring)}</LinearRing></outerBoundaryIs></Polygon>"
                for ring in np.column_stack([(lon + 180) % 360 - 180, lat, altitudes_m]).reshape(-1, 5, 3)
            )
            name = f"{antenna.name}: over the {limit.label}"
            lines = [
                name,
                antenna.pointing.describe(),
                "This antenna alone. This surface is for viewing only. Take measurements from the zones.",
            ]
            placemarks.append(_placemark(name, lines, f"volume-{limit.name}", f"<MultiGeometry>{skin}</MultiGeometry>"))
    return placemarks


def _buildings(assessment: Assessment, are_solid: bool) -> list[str]:
    """The solid ones are drawn down to the ground, and platforms as their floors."""
    site, placemarks = assessment.site, []
    indices = [index for index in drawn_buildings(assessment) if site.buildings.is_platform[index] != are_solid]
    for index, shape in zip(indices, to_wgs84(site, site.footprints[indices].tolist()), strict=True):
        building, item = site.buildings[index], scene.assessed_building_item(assessment, index)
        height_m = _height_m(site, building.footprint, building.roof_m) if building.height_m else None
        style_id = item.key if item.key in style.BUILDING_KEYS else "unsure"
        placemarks.append(_placemark(building.name, item.lines, style_id, _geometry(site, shape, height_m, are_solid)))
    return placemarks


def kmz(review: FenceReview) -> bytes:
    assessment, site = review.assessment, review.assessment.site
    fences = scene.fence_items(site) + scene.review_items(review, review.enclosures)
    feet = [antenna.foot for antenna in site.antennas]
    folders = {
        "Zones": _zones(assessment),
        "Zones of other sources": _others_zones(assessment),
        "Hazard volumes": _volumes(assessment),
        "Buildings": _buildings(assessment, True),
        "Platforms": _buildings(assessment, False),
        "Fences": [
            _placemark(item.lines[0], item.lines, item.key, _geometry(site, shape))
            for item, shape in zip(fences, to_wgs84(site, [item.shape for item in fences]), strict=True)
        ],
        "Antennas": [
            _placemark(
                a.label,
                [a.label, radio_in_words(a.transmitter), a.pointing.describe()],
                "antenna",
                _geometry(site, shape, _height_m(site, foot, a.source.position_m[2]), True),
            )
            for a, foot, shape in zip(site.antennas, feet, to_wgs84(site, feet), strict=True)
        ],
    }
    about = [
        f"Verdict: {assessment.verdict}. {assessment.headline}",
        *(condition.text for condition in assessment.conditions),
        f"Method: {site.basis_in_words}",
    ]
    if site.what_if:
        about.append(f"What-if flags: {site.what_if}")
    text = (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
        f"<name>{escape(site.name)}</name>{_described(about)}{''.join(_style(*item) for item in _STYLES.items())}\n"
        + "".join(
            f"<Folder><name>{name}</name>\n" + "\n".join(marks) + "</Folder>\n"
            for name, marks in folders.items()
            if marks
        )
        + "</Document></kml>\n"
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo("doc.kml"), text, zipfile.ZIP_DEFLATED)
        archive.comment = site.fingerprint.encode()
    return buffer.getvalue()
