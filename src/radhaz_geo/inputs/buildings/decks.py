"""The bridges, stadiums, stands and rides of a building file, as platforms. docs/platforms.md explains the figures."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics.shapes import as_array, polygonal, repaired
from radhaz_geo.inputs.heights.columns import Columns
from radhaz_geo.inputs.heights.sources import Skyline
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.inputs.vector.features import Properties
from radhaz_geo.inputs.vector.osm.tags import is_ride, is_stand
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.ranges import GAP_RISE_M, HeightRange
from radhaz_geo.zones.ground import Ground

_LAYER_M = 8.0
# A bridge may climb toward its middle at this grade, but by no more than the second.
_GRADE, _MOST_CLIMB_M = 0.04, 70.0
_TALLEST_RIDE_M = 220.0
_FOOTWAYS = ("footway", "path", "cycleway", "steps", "bridleway", "corridor")
_FOOTWAY_M, _ROAD_M, _LANE_M, _VERGES_M = 6.0, 20.0, 3.7, 6.0
# A way lies on an outline that holds this much of its length.
_LIES_ON = 0.8
_REMEDY = "Add a [[platform]] with its outline, the height of its floor and overrides = true."


class Land(NamedTuple):
    """`known` is where the terrain has heights, in cells of `cell_m`. It is None where no terrain is given."""

    ground: Ground
    known: Geometry | None = None
    cell_m: float = 0.0


class Floor(NamedTuple):
    """A platform with its table, or a building file's deck with none.

    `stated_m` has the lowest and the highest level that it is said to have, in the site's frame.
    """

    platform: Building
    table: BuildingTable | None
    stated_m: tuple[float, float] | None
    layer: float = 1.0


class Deck(NamedTuple):
    """`shape` is its outline or its centre line. A height is 0 where none is given."""

    name: str
    shape: Geometry
    width_m: float
    layer: float
    top_m: float
    bottom_m: float
    is_stand: bool
    is_ride: bool

    def area(self, less: Geometry | None = None) -> Geometry:
        shape = self.shape if less is None else self.shape - less
        return polygonal(shape if self.shape.area else shape.buffer(self.width_m / 2, cap_style="flat", quad_segs=2))

    @property
    def ends(self) -> Geometry:
        """An outline doesn't say which sides are its ends, so all its corners count, as do all of a ride's pylons."""
        has_ends = not (self.shape.area or self.is_ride or self.shape.boundary.is_empty)
        return shapely.extract_unique_points(self.shape.boundary if has_ends else self.shape)


def deck_of(name: str, shape: Geometry, tags: Properties) -> Deck:
    columns = Columns([tags])

    def length_m(*names: str) -> float:
        return max((float(columns.heights_m(own, 1.0)[0]) for own in columns.spelled(*names)), default=0.0)

    is_outline = is_stand(tags) or not (tags.get("highway") or tags.get("railway"))
    if is_outline and shape.geom_type == "LineString" and len(shape.coords) > 2 and (shape.is_closed or is_stand(tags)):
        shape = shapely.Polygon(shape.coords)
    shape = repaired(shape) or shapely.convex_hull(shape)
    usual_m = _FOOTWAY_M if tags.get("highway") in _FOOTWAYS else _ROAD_M
    width_m = max(length_m("width") + 1, usual_m, _LANE_M * columns.counts(["lanes"])[0] + _VERGES_M)
    layer = max(columns.counts(["layer", "level"] if "subtype" in tags else ["layer"])[0], 1)
    name = str(tags.get("bridge:name") or name)
    top_m, bottom_m = length_m("height", "height_agl_m"), length_m("min_height")
    return Deck(name, shape, width_m, layer, top_m, bottom_m, is_stand(tags), is_ride(tags))


def joined_decks(decks: Sequence[Deck]) -> list[list[int]]:
    """Return the indices of the decks that touch, in groups. A bridge is mapped as many ways."""
    areas = as_array([deck.area().buffer(0.5) or deck.shape.buffer(0.5) for deck in decks])
    wholes, tree = shapely.get_parts(shapely.union_all(areas)), shapely.STRtree(shapely.point_on_surface(areas))
    return [sorted(tree.query(whole, "intersects").tolist()) for whole in wholes]


def _levels(decks: Sequence[Deck]) -> Iterator[tuple[list[Deck], Geometry]]:
    """Yield the floors that touching decks make, each with its area.

    One with a stated height is a floor by itself, and the others make one floor for each layer. An outline with a
    height answers for the ways of its own layer that lie on it.
    """
    outlines = [deck for deck in decks if deck.top_m and deck.shape.area]

    def area_of(deck: Deck) -> Geometry:
        under = [
            outline.shape
            for outline in outlines
            if not deck.shape.area
            and (outline.layer, outline.top_m) == (deck.layer, deck.top_m or outline.top_m)
            and (deck.shape & outline.shape).length > _LIES_ON * deck.shape.length
        ]
        return deck.area(shapely.union_all(under) if under else None)

    floors = [[deck] for deck in decks if deck.top_m]
    for layer in sorted({deck.layer for deck in decks if not deck.top_m}):
        floors.append([deck for deck in decks if not deck.top_m and deck.layer == layer])
    for floor in floors:
        area = polygonal(shapely.union_all(list(map(area_of, floor))))
        if not area.buffer(-0.05).is_empty:
            yield floor, area


def floors_of(decks: Sequence[Deck], picked: Collection[int], table: str, land: Land, skyline: Skyline) -> list[Floor]:
    """Return the decks of a building file as platforms, without those that another table has `picked`."""
    bridges = [index for index, deck in enumerate(decks) if not (deck.is_stand or deck.is_ride)]
    groups = [[bridges[at] for at in group] for group in joined_decks([decks[index] for index in bridges])]
    groups += [[index] for index, deck in enumerate(decks) if deck.is_stand or deck.is_ride]
    floors = []
    for group in groups:
        for own, area in _levels([decks[index] for index in group if index not in picked]):
            floor = _floor(own, area, [decks[index] for index in group], land, skyline)
            floors.append(floor._replace(platform=floor.platform._replace(table=table)))
    return floors


def _floor(decks: list[Deck], area: Geometry, touching: list[Deck], land: Land, skyline: Skyline) -> Floor:
    """Return one floor of a bridge, a stand or a ride. It may climb to any deck that it is `touching`."""
    ends_m, first = shapely.get_coordinates([deck.ends for deck in touching]), decks[0]
    grounds_m, under_m = land.ground.heights_m(*ends_m.T), land.ground.height_m(area.centroid.x, area.centroid.y)
    base_m, ends_up_m = min(float(grounds_m.min()), under_m), float(grounds_m.max())
    best_m, code, stated_m = 0.0, "unknown-height", None
    if first.top_m:
        best_m, code = under_m + first.top_m - base_m, "uncertain-height"
        high_m, basis = (
            max(best_m, ends_up_m - base_m),
            "a recorded height that may be that of its top rather than its floor",
        )
        stated_m = under_m + (first.bottom_m or first.top_m), under_m + first.top_m
    elif first.is_ride:
        high_m, basis = ends_up_m - base_m + _TALLEST_RIDE_M, "the tallest roller coasters and cable car pylons"
    elif first.is_stand:
        high_m, basis = ends_up_m - base_m + float(skyline.unknown_high_m(as_array([area]))[0]), "its size"
    else:
        basis = "its map layer, its length and the ground at its ends"
        climb_m = min(_GRADE * shapely.minimum_bounding_radius(shapely.multipoints(ends_m)), _MOST_CLIMB_M)
        high_m = ends_up_m - base_m + _LAYER_M * max(deck.layer for deck in touching if not deck.top_m) + climb_m
        if land.known is not None and not shapely.intersects_xy(land.known, *ends_m.T).all():
            high_m, basis = high_m + GAP_RISE_M, "its map layer, because its ends lie outside the terrain data"
    heights = HeightRange(min(first.bottom_m, best_m), high_m, code, basis, _REMEDY, datum_below_m=under_m - base_m)
    name = min((deck.name for deck in decks), key=lambda name: (bool(re.search(r" -?\d+$", name)), name))
    platform = Building(name, area, best_m or None, "stated" if best_m else "unknown", base_m, heights=heights)
    return Floor(platform._replace(is_platform=True), None, stated_m, first.layer)
