"""Fences that a contractor could build around the public zone."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.zones.outline import meeting_points, smooth_outward

Shape = Literal["polygon", "rectangle"]
MOST_CORNERS = 12
# Corners are set out to the centimetre, which can move a side inward by this much.
_ROUNDING_M = 0.01
# A second enclosure needs a gate of its own, which is worth about this much fence.
_GATE_M = 6.0
# A corner is dropped if that lengthens the fence by less than this part.
_CHEAP = 0.006


@dataclass(frozen=True, eq=False)
class Enclosure:
    """Corners run clockwise from the northernmost. `antenna` is the one that they are set out from."""

    name: str
    corners_m: Floats
    antenna: Antenna
    mounted_on: str | None = None
    remark: str = ""

    @property
    def shape(self) -> Geometry:
        return shapely.Polygon(self.corners_m)

    @property
    def runs_m(self) -> Floats:
        """From each corner to the next."""
        return np.hypot(*(np.roll(self.corners_m, -1, axis=0) - self.corners_m).T)


def propose(assessment: Assessment, margin_m: float, shape: Shape) -> list[Enclosure]:
    """Enclosures on the ground, and barriers on public roofs."""
    site = assessment.site
    zones = [zone for zone in assessment.local_zones if zone.limit == PUBLIC]
    targets = [spot.shape for zone in zones if zone.place.kind == "ground" for spot in zone.spots]
    if targets:
        targets += [
            _grown(shapely.Point(antenna.east_m, antenna.north_m), antenna.transmitter.radio.size_m / 2)
            for antenna in site.antennas
            if antenna.mounted_on is None
        ]
    outlines = _outlines(targets, margin_m, shape)
    outlines.sort(key=lambda outline: (round(outline.distance(shapely.Point(0, 0)), 2), outline.bounds))
    enclosures = []
    for number, outline in enumerate(outlines, 1):
        walls = [site.buildings[i].name for i in sorted(site.footprint_index.query(outline.boundary, "intersects"))]
        remark = f"It runs into {phrases.listing([phrases.quoted(name) for name in walls], 4)}: end it at the wall."
        enclosures.append(_enclosure(site, f"Proposed fence {number}", outline, None, remark if walls else ""))
    barriers = 0
    for zone in zones:
        roof = zone.place.building
        if zone.place.kind == "roof" and zone.violation and roof:
            for outline in _outlines([spot.shape for spot in zone.spots], margin_m, shape):
                # The roof's edge needs no barrier. Where little roof is left, locking it is the answer.
                cut = outline.intersection(roof.footprint.convex_hull.buffer(0.05, join_style="mitre")).simplify(0.001)
                if outline.intersection(roof.footprint).area < 0.8 * roof.footprint.area:
                    barriers += 1
                    outline = _few_corners(cut.convex_hull) if shape == "polygon" else outline
                    enclosures.append(_enclosure(site, f"Roof barrier {barriers}", outline, roof.name))
    return enclosures


def _grown(shape: Geometry, distance_m: float) -> Geometry:
    """A buffer's chords cut inside its arcs, so it is made that much larger."""
    return shape.buffer(distance_m / math.cos(math.pi / 32) * 1.001, quad_segs=16)


def _enclosure(site: Site, name: str, outline: Geometry, roof: str | None, remark: str = "") -> Enclosure:
    corners_m = np.round(shapely.get_coordinates(shapely.orient_polygons(outline, exterior_cw=True))[:-1], 2) + 0.0
    corners_m = np.roll(corners_m, -int(corners_m[:, 1].argmax()), axis=0)
    antenna = min(site.antennas, key=lambda a: outline.distance(shapely.Point(a.east_m, a.north_m)))
    return Enclosure(name, corners_m, antenna, roof, remark)


def _outlines(targets: list[Geometry], margin_m: float, shape: Shape) -> list[Geometry]:
    """The shortest fence around anything is convex. Neighbours share one where that is no longer."""
    hulls = [_grown(target.convex_hull, margin_m + _ROUNDING_M) for target in targets]
    while True:
        hulls = _merged(hulls, hulls)
        outlines = [shapely.oriented_envelope(hull) if shape == "rectangle" else _few_corners(hull) for hull in hulls]
        if len(merged := _merged(hulls, outlines)) == len(hulls):
            return outlines
        hulls = merged


def _merged(hulls: list[Geometry], outlines: list[Geometry]) -> list[Geometry]:
    """Join the hulls whose outlines touch, or that one shorter fence can hold, until no more do."""
    hulls, outlines = list(hulls), list(outlines)
    while len(hulls) > 1:
        tree, gone = shapely.STRtree(outlines), set()
        for index in range(len(hulls)):
            for other in sorted(tree.query(outlines[index], "dwithin", outlines[index].length / 2 + _GATE_M).tolist()):
                if index in gone or other in gone or other == index:
                    continue
                both = shapely.GeometryCollection([hulls[index], hulls[other]]).convex_hull
                if (
                    outlines[index].intersects(outlines[other])
                    or both.length <= hulls[index].length + hulls[other].length + _GATE_M
                ):
                    hulls[index] = outlines[index] = both
                    gone.add(other)
        if not gone:
            break
        hulls, outlines = ([shape for i, shape in enumerate(shapes) if i not in gone] for shapes in (hulls, outlines))
    return hulls


def _few_corners(hull: Geometry) -> Geometry:
    """Remove the side whose neighbours, run on to meet, add the least fence."""
    points_m = shapely.get_coordinates(shapely.orient_polygons(hull))[:-1]
    allowed_m = np.full(len(points_m), hull.length / 5000)
    points_m, _ = smooth_outward(points_m, np.zeros(len(points_m), int), allowed_m, bulge=True)
    place = points_m[:, 0] + 1j * points_m[:, 1]
    while len(place) > 4:
        index = np.arange(len(place))
        after = np.roll(index, -1)
        apex, outside = meeting_points(place, after, np.roll(index, 1))
        added_m = np.where(outside, abs(apex - place) + abs(place[after] - apex) - abs(place[after] - place), np.inf)
        side = int(added_m.argmin())
        if not outside.any() or (len(place) <= MOST_CORNERS and added_m[side] > _CHEAP * hull.length):
            break
        place[after[side]] = apex[side]
        place = np.delete(place, side)
    return shapely.Polygon(np.column_stack([place.real, place.imag]))
