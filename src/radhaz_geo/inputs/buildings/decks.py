"""The bridges, stadiums and stands of a building file, as platforms. docs/platforms.md explains the figures."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics.shapes import as_array, polygonal, repaired
from radhaz_geo.inputs.heights.columns import Columns
from radhaz_geo.inputs.heights.sources import Skyline
from radhaz_geo.inputs.vector.features import Properties
from radhaz_geo.inputs.vector.osm.tags import is_stand
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.ranges import GAP_RISE_M, HeightRange
from radhaz_geo.zones.ground import Ground

_LAYER_M = 8.0
# A bridge may climb toward its middle at this grade, but by no more than the second.
_GRADE, _MOST_CLIMB_M = 0.04, 70.0
_FOOTWAYS = ("footway", "path", "cycleway", "steps", "bridleway", "corridor")
_FOOTWAY_M, _ROAD_M, _LANE_M, _VERGES_M = 6.0, 20.0, 3.7, 6.0
_REMEDY = "Type it in over its outline as a [[platform]], with the height of its floor."


class Deck(NamedTuple):
    """`shape` is its outline or its centre line. A height is 0 where none is given."""

    name: str
    shape: Geometry
    width_m: float
    layer: float
    top_m: float
    bottom_m: float
    is_stand: bool

    def area(self, less: Geometry | None = None) -> Geometry:
        shape = self.shape if less is None else self.shape - less
        return polygonal(shape if self.shape.area else shape.buffer(self.width_m / 2, cap_style="flat", quad_segs=2))

    @property
    def ends(self) -> Geometry:
        """An outline doesn't say which sides are its ends, so all its corners count."""
        return shapely.extract_unique_points(self.shape if self.shape.area else self.shape.boundary or self.shape)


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
    return Deck(name, shape, width_m, layer, length_m("height", "height_agl_m"), length_m("min_height"), is_stand(tags))


def joined_decks(decks: Sequence[Deck]) -> list[list[Deck]]:
    """A bridge is mapped as many ways, side by side and end to end."""
    areas = as_array([deck.area().buffer(0.5) or deck.shape.buffer(0.5) for deck in decks])
    wholes, tree = shapely.get_parts(shapely.union_all(areas)), shapely.STRtree(shapely.point_on_surface(areas))
    return [[decks[index] for index in sorted(tree.query(whole, "intersects").tolist())] for whole in wholes]


def platforms_of(
    decks: Sequence[Deck], table: str, typed: Geometry, ground: Ground, known: Geometry | None, skyline: Skyline
) -> list[Building]:
    """Less what the `typed` platforms answer for. `known` is where the terrain has heights, if any was given."""
    found = []
    groups = joined_decks([deck for deck in decks if not deck.is_stand]) + [[deck] for deck in decks if deck.is_stand]
    for group in groups:
        ends_m = shapely.get_coordinates([deck.ends for deck in group])
        is_guessed = known is not None and not shapely.intersects_xy(known, *ends_m.T).all()
        grounds_m = ground.heights_m(*ends_m.T)
        answered = typed
        # One whose height is given answers for the ways that lie on it.
        parts = [[deck] for deck in group if deck.top_m] + [[deck for deck in group if not deck.top_m]]
        for part in filter(None, parts):
            area, first = polygonal(shapely.union_all([deck.area(answered) for deck in part])), part[0]
            answered |= area
            if area.buffer(-0.05).is_empty:
                continue
            under_m = ground.height_m(area.centroid.x, area.centroid.y)
            base_m, ends_up_m = min(float(grounds_m.min()), under_m), float(grounds_m.max())
            if first.top_m:
                best_m, code = under_m + first.top_m - base_m, "uncertain-height"
                high_m, basis = max(best_m, ends_up_m - base_m), "a height that may be its top, and not its floor"
            elif first.is_stand:
                best_m, code, basis = 0.0, "unknown-height", "its size"
                high_m = ends_up_m - base_m + float(skyline.unknown_high_m(as_array([area]))[0])
            else:
                best_m, code, basis = 0.0, "unknown-height", "its layer, its length and the ground at its ends"
                climb_m = min(_GRADE * shapely.minimum_bounding_radius(shapely.multipoints(ends_m)), _MOST_CLIMB_M)
                high_m = ends_up_m - base_m + _LAYER_M * max(deck.layer for deck in part) + climb_m
                if is_guessed:
                    high_m, basis = high_m + GAP_RISE_M, "its layer, and ends that lie off the terrain"
            heights = HeightRange(min(first.bottom_m, best_m), high_m, code, basis, _REMEDY)
            name = next((deck.name for deck in part if not re.search(r" -?\d+$", deck.name)), first.name)
            platform = Building(name, area, best_m or None, "stated" if best_m else "unknown", base_m)
            found.append(platform._replace(heights=heights, table=table, is_platform=True))
    return found
