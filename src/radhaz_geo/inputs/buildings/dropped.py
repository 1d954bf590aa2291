"""Doubts about what a building file holds, or should hold, that did not become a building."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats, Shapes
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.outlines.enclosures import Enclosed
from radhaz_geo.inputs.outlines.site_features import ORIGIN, SiteFeatures
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.site.ranges import TALLEST_BUILDING_M, Unread
from radhaz_geo.site.remarks import Doubt

_DROPPED = "dropped-feature"
# How far a building may reach from a point or a wall that stands for it.
_AROUND_M = 25.0
# A line outside these sizes is a tick or a road.
_LINE_SPAN_M = (2.0, 1000.0)
# A pin this near the site's position marks the site.
_SITE_PIN_M = 5.0
_ON_OUTLINE_M = 1.0
_ROOM_M2 = 10.0


def answer_for(
    table: BuildingTable, placed: SiteFeatures, enclosed: Enclosed, around: Surroundings, has_decks: bool
) -> None:
    """Counts the near features that gave no area, and doubts all that could have been a building."""
    features, used, journal = placed.features, enclosed.used, around.journal
    doubted = dict(placed.lost) | dict.fromkeys(
        placed.passed_over, "left out, because the name selects another feature"
    )
    tree = shapely.STRtree(as_array([enclosure.area for enclosure in enclosed.enclosures]))
    where = {}
    for index in placed.near:
        if lacking := features.detail(index).lacking:
            doubted[index] = lacking
        if index in used and index not in enclosed.loose:
            continue
        shape = enclosed.loose.get(index, placed.shapes[index])
        near = tree.geometries[tree.query(shape, "dwithin", _ON_OUTLINE_M)]
        is_within = shapely.union_all(near).buffer(_ON_OUTLINE_M).covers(shape)
        # A tower on a podium is no mere mark, unless all are of one height.
        tags = features.properties[index]
        may_be_taller = tags.get("man_made") or tags.get("attraction") or shape.convex_hull.area > _ROOM_M2
        if is_within and (index in used or table.height or not may_be_taller):
            reason = "marking an outline"
        elif not features.is_osm and _is_mark(shape):
            reason = "too small or too long for a building"
        else:
            reason = "drawn as an open path" if shape.length else "drawn as a point"
            doubted.setdefault(index, reason)
            where[index] = shape
        if index not in used:
            placed.leave([index], reason)
    unplaced = defaultdict(list)
    for index, reason in doubted.items():
        if (shape := where.get(index, placed.shapes[index])) is None:
            unplaced[reason].append(index)
            continue
        hull = shape.convex_hull
        is_outline = index in placed.passed_over and hull.area > 0
        area = hull if is_outline else hull.buffer(_AROUND_M, quad_segs=4)
        journal.doubt(_doubt(placed, [index], reason, area))
    for reason, indices in unplaced.items():
        journal.doubt(_doubt(placed, indices, reason, None))
    _doubt_the_whole(placed, around, bool(placed.near or placed.lost or has_decks))


def _is_mark(shape: Geometry) -> bool:
    if not shape.length:
        return bool(shapely.hausdorff_distance(shape, ORIGIN) <= _SITE_PIN_M)
    return not _LINE_SPAN_M[0] <= 2 * shapely.minimum_bounding_radius(shape) <= _LINE_SPAN_M[1]


def _doubt(placed: SiteFeatures, indices: list[int], reason: str, area: Geometry | None) -> Doubt:
    text = f"{placed.listed(indices)} could not be checked as a building ({reason})."
    if area is None:
        advice = "Save it as an outline, select the other features with feature or layer, or use accept."
        names = ", ".join(dict.fromkeys(placed.names[index] for index in indices))
        return Doubt(_DROPPED, placed.file, f"{text} Its position is not known.", advice, names)
    advice = (
        "If it is a building, add a [[building]] with its outline and height. If not, select the buildings with "
        "feature or layer."
    )
    # Whatever it says of its height, in whatever field and unit, it may be the tallest thing around.
    filled = [key for key, value in placed.features.properties[indices[0]].items() if value and value == value]
    says_height = any("height" in key.lower() or "levels" in key for key in filled)
    high_m = TALLEST_BUILDING_M if says_height or placed.features.detail(indices[0]).rise else 0.0
    return Doubt(_DROPPED, placed.file, text, advice, placed.names[indices[0]], ranges=(Unread(area, high_m),))


def _doubt_the_whole(placed: SiteFeatures, around: Surroundings, has_any_near: bool) -> None:
    if signs := placed.features.incomplete:
        text = f"{'; '.join(signs)}. Buildings may be missing."
        advice = "Download the data again for a smaller area, and name the new copy in file."
        around.journal.doubt(Doubt("incomplete-file", placed.file, text, advice))
    # A fetched area may well be empty, and is held against the beams later.
    is_fetched = ("buildings", placed.file) in around.fetched
    if placed.extent is not None and not has_any_near and not is_fetched:
        text = f"the file has no building within {phrases.distance(around.radius_m)} of the site."
        advice = "Check that it is the right file, and check its crs."
        # Open country in the middle of a county's file is as it should be.
        if placed.extent.intersects(ORIGIN) or placed.is_picked:
            around.journal.warn(placed.file, f"{text} {advice}")
        else:
            around.journal.doubt(Doubt("file-elsewhere", placed.file, text, advice))


def settle(
    journal: Journal,
    typed: Sequence[Geometry],
    footprints: Sequence[Geometry],
    unknown_high_m: Callable[[Shapes], Floats],
) -> None:
    """Withdraws the doubts about features that another table supplies: typed in over them, or with the same outline.

    The others may be as tall as a building of unknown height.
    """
    unread = {
        at: own
        for at, doubt in enumerate(journal.doubts)
        for own in doubt.ranges
        if doubt.code == _DROPPED and isinstance(own, Unread)
    }
    if not unread:
        return
    areas = as_array([own.area for own in unread.values()])
    cores = shapely.buffer(areas, -_AROUND_M)
    cores = [area.centroid if core.area < _ROOM_M2 else core for area, core in zip(areas, cores, strict=True)]
    typed_in = shapely.STRtree(shapely.buffer(as_array(typed), _ON_OUTLINE_M))
    covered, withdrawn = set(typed_in.query(cores, "covered_by")[0].tolist()), set()
    hulls, highs_m = shapely.STRtree(shapely.convex_hull(as_array(footprints))), unknown_high_m(areas).tolist()
    for number, (at, own) in enumerate(unread.items()):
        alike = shapely.hausdorff_distance(hulls.geometries[hulls.query(own.area)], own.area.convex_hull) < 0.01
        if number in covered or alike.any():
            withdrawn.add(at)
        journal.doubts[at] = journal.doubts[at]._replace(ranges=(Unread(own.area, max(own.high_m, highs_m[number])),))
    journal.doubts[:] = [doubt for at, doubt in enumerate(journal.doubts) if at not in withdrawn]
