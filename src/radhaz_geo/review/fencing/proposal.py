"""Proposes fences that a contractor could build around the area above the public limit."""

from dataclasses import dataclass
from itertools import groupby
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats, Shapes
from radhaz_geo.basics.shapes import TOUCHING_M, polygonal
from radhaz_geo.review.exposure.wording import structure_in_words
from radhaz_geo.review.fencing.extension import ALONG_M, Barrier, extensions, filled
from radhaz_geo.review.fencing.outlines import ROUNDING_M, Shape, few_corners, grown, outlines_around
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Antenna, Fence, Site

Side = Literal["new", "existing", "wall"]
# Corners are set out to the centimetre, so a side this close to a fence or a wall is on it.
_ON_M = 0.012
# A run shorter than this, where an extension leaves the fence, is left out.
_STUB_M = 0.03


@dataclass(frozen=True, eq=False)
class Enclosure:
    """A whole enclosure as it would be once built. Its corners are set out from `antenna`.

    The corners run clockwise from the start of a new run or, if all of it is new, from the northernmost. `sides` says
    whether the side from each corner to the next must be built. The enclosure includes the fences that it has
    `extended`. A barrier stands on the `roof` of a building, or on a platform.
    """

    name: str
    corners_m: Floats
    sides: tuple[Side, ...]
    antenna: Antenna
    roof: Building | None = None
    remark: str = ""
    extended: tuple[Fence, ...] = ()

    @property
    def mounted_on(self) -> str | None:
        """The name of the building or platform that a barrier stands on, or None on the ground."""
        return self.roof.name if self.roof else None

    @property
    def shape(self) -> Geometry:
        """The enclosed area."""
        return shapely.Polygon(self.corners_m)

    @property
    def runs_m(self) -> Floats:
        """The length of the side from each corner to the next."""
        return np.hypot(*(np.roll(self.corners_m, -1, axis=0) - self.corners_m).T)

    @property
    def new_length_m(self) -> float:
        """The total length of fence that must be built."""
        return float(self.runs_m[np.equal(self.sides, "new")].sum())

    def runs(self, kind: Side) -> list[Geometry]:
        """Return each unbroken stretch of sides of one kind, as a line."""
        count = len(self.sides)
        first = next((index for index, side in enumerate(self.sides) if side != kind), 0)
        stretches = groupby(range(first, first + count), lambda index: self.sides[index % count])
        runs = [list(indices) for side, indices in stretches if side == kind]
        return [shapely.LineString(self.corners_m[np.array([*run, run[-1] + 1]) % count]) for run in runs]

    @property
    def new_runs(self) -> list[Geometry]:
        """The stretches of fence that must be built."""
        return self.runs("new")

    @property
    def posts(self) -> list[int]:
        """The indices of the corners at which a new side starts or ends."""
        return [index for index, side in enumerate(self.sides) if "new" in (side, self.sides[index - 1])]

    @property
    def spare_runs(self) -> list[Geometry]:
        """The stretches of the existing fence that end up inside the enclosure, and may be removed."""
        old = shapely.union_all([fence.enclosure for fence in self.extended]).boundary if self.extended else None
        lines = shapely.get_parts(shapely.line_merge(old - self.shape.boundary.buffer(_ON_M))) if old else ()
        return [line for line in lines if line.length > 0.1]

    @property
    def as_fence(self) -> Fence:
        """The enclosure as a proposed fence of the site."""
        is_locked = self.extended and all(fence.access == "none" for fence in self.extended)
        fence = Fence(self.name, self.shape, "none" if is_locked else "controlled", self.mounted_on, is_proposed=True)
        return fence._replace(roofs=frozenset([self.roof.identity])) if self.roof else fence


def propose(assessment: Assessment, margin_m: float, shape: Shape) -> list[Enclosure]:
    """Return the proposed enclosures on the ground, and the barriers on public roofs and platforms."""
    site = assessment.site
    zones = [zone for zone in assessment.local_zones if zone.limit == PUBLIC]
    spots = [spot.shape for zone in zones if zone.place.is_ground for spot in zone.spots]
    dishes = [
        grown(antenna.foot, antenna.transmitter.radio.size_m / 2)
        for antenna in site.own_antennas
        if antenna.mounted_on is None and spots
    ]
    fences = [fence for fence in site.fences if fence.mounted_on is None and shape == "extend"]
    if fences:
        open_ = [spot.shape for zone in zones if zone.place.is_ground and zone.violation for spot in zone.spots]
        outlines = _extended(site, fences, spots, open_, dishes, margin_m)
    else:
        outlines = outlines_around(spots + dishes, margin_m, shape)
    outlines.sort(key=lambda outline: (round(outline.distance(shapely.Point(0, 0)), 2), outline.bounds))
    enclosures = [_on_the_ground(site, f"Proposed fence {n}", outline, fences) for n, outline in enumerate(outlines, 1)]
    barriers = 0
    for zone in zones:
        roof = zone.place.building
        if zone.place.is_raised and zone.violation and roof:
            for outline in outlines_around([spot.shape for spot in zone.spots], margin_m, shape):
                # The roof's edge needs no barrier. Where little roof is left, locking it is the answer.
                cut = outline.intersection(roof.footprint.convex_hull.buffer(0.05, join_style="mitre")).simplify(0.001)
                if outline.intersection(roof.footprint).area < 0.8 * roof.footprint.area:
                    barriers += 1
                    outline = outline if shape == "rectangle" else few_corners(cut.convex_hull)
                    corners_m = _corners_m(outline, 2)
                    is_on_it = shapely.intersects_xy(roof.footprint, *_middles_m(corners_m).T)
                    is_on_it |= shapely.crosses(_sides(corners_m), roof.footprint)
                    sides: list[Side] = ["new" if on else "wall" for on in is_on_it]
                    enclosures.append(
                        Enclosure(
                            f"{zone.place.kind.barrier} {barriers}",
                            *_from_the_first_new_run(corners_m, sides),
                            _nearest(site, outline),
                            roof,
                        )
                    )
    return enclosures


def _extended(
    site: Site,
    fences: list[Fence],
    spots: list[Geometry],
    open_: list[Geometry],
    dishes: list[Geometry],
    margin_m: float,
) -> list[Geometry]:
    """Return the existing enclosures with their additions, and separate ones for the zones that are far from them."""
    fenced = shapely.union_all([fence.enclosure for fence in fences])
    exposed = shapely.union_all(open_)
    loose = [dish for dish in dishes if not fenced.intersects(dish.centroid) and dish.dwithin(exposed, 1.0)]
    # New runs keep the margin from all of a zone, and the old fence stays wherever the zone doesn't cross it.
    outside = (
        polygonal(grown(shapely.union_all([*spots, *loose]), margin_m + ROUNDING_M + _STUB_M) - fenced)
        if open_
        else exposed
    )
    hulls = [part.convex_hull for part in shapely.get_parts(outside) if part.intersects(exposed)]
    near = site.solids_touching(shapely.union_all([hull.buffer(hull.length / 2) for hull in hulls]))
    tied, apart = extensions(Barrier(fenced, shapely.union_all(site.footprints[near])), hulls)
    whole = filled(shapely.union_all([fenced, *tied, *outlines_around(apart, -ROUNDING_M, "polygon")]))
    holding = shapely.union_all(spots)
    return [part.simplify(ALONG_M / 2) for part in shapely.get_parts(whole) if part.intersects(holding)]


def _corners_m(outline: Geometry, decimals: int) -> Floats:
    corners_m = (
        np.round(shapely.get_coordinates(shapely.orient_polygons(outline, exterior_cw=True))[:-1], decimals) + 0.0
    )
    corners_m = corners_m[(corners_m != np.roll(corners_m, 1, axis=0)).any(axis=1)]
    return np.roll(corners_m, -int(corners_m[:, 1].argmax()), axis=0)


def _middles_m(corners_m: Floats) -> Floats:
    return (corners_m + np.roll(corners_m, -1, axis=0)) / 2


def _sides(corners_m: Floats) -> Shapes:
    return shapely.linestrings(np.stack([corners_m, np.roll(corners_m, -1, axis=0)], axis=1))


def _nearest(site: Site, outline: Geometry) -> Antenna:
    return min(site.own_antennas, key=lambda a: outline.distance(a.foot))


def _on_the_ground(site: Site, name: str, outline: Geometry, fences: list[Fence]) -> Enclosure:
    extended = tuple(fence for fence in fences if outline.intersection(fence.enclosure).area > TOUCHING_M)
    old = shapely.union_all([fence.enclosure for fence in extended])
    crossed = site.solids_touching(outline.boundary)
    walls = shapely.union_all(site.footprints[crossed])
    # A run ends at a wall, and where it leaves the line of the old fence, so each such point is a corner.
    ends_m = shapely.get_coordinates(outline.exterior.intersection(walls.boundary)) if crossed else np.zeros((0, 2))
    ends = shapely.multipoints(np.vstack([ends_m, shapely.get_coordinates(old)]))
    corners_m = _corners_m(
        shapely.remove_repeated_points(shapely.snap(outline, ends, ALONG_M), 3 * ALONG_M), 3 if extended else 2
    )
    if extended:
        gaps_m = shapely.length(_sides(corners_m))
        is_off = ~shapely.dwithin(shapely.points(corners_m), old, ALONG_M)
        is_stub = ((gaps_m < _STUB_M) & ~np.roll(is_off, -1)) | np.roll((gaps_m < _STUB_M) & ~is_off, 1)
        corners_m = corners_m[~(is_off & is_stub)]
    middles = shapely.points(_middles_m(corners_m))
    sides: list[Side] = [
        "existing" if is_old else "wall" if is_wall else "new"
        for is_old, is_wall in zip(
            shapely.dwithin(middles, old, _ON_M), shapely.dwithin(middles, walls, _ON_M), strict=True
        )
    ]
    met = shapely.multipoints(middles[np.equal(sides, "wall")])
    names = [structure_in_words(site, site.buildings[i]) for i in crossed if site.footprints[i].dwithin(met, _ON_M)]
    remark = (
        f"It ends at the wall of {phrases.listing(names, 4)}, where no door may open into the enclosure."
        if names
        else ""
    )
    return Enclosure(name, *_from_the_first_new_run(corners_m, sides), _nearest(site, outline), None, remark, extended)


def _from_the_first_new_run(corners_m: Floats, sides: list[Side]) -> tuple[Floats, tuple[Side, ...]]:
    """Return the corners and the sides in an order that starts with a new run, so that its first post is corner 1."""
    first = next((index for index, side in enumerate(sides) if side == "new" != sides[index - 1]), 0)
    return np.roll(corners_m, -first, axis=0), (*sides[first:], *sides[:first])
