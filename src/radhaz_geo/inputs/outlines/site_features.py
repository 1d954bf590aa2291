"""Brings the wanted features of a file into site metres, and keeps count of what becomes of each."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats, Shapes
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import as_array, repaired
from radhaz_geo.inputs.geodata import crs as systems
from radhaz_geo.inputs.geodata.stamp import fetched_elsewhere
from radhaz_geo.inputs.geodata.surroundings import Surroundings, far_away
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.outlines.names import names_of
from radhaz_geo.inputs.sitefile.schema import FenceTable, ShapeTable
from radhaz_geo.inputs.vector.features import FAR, Box, Features, Properties, Scope, check_size
from radhaz_geo.inputs.vector.formats import read_features
from radhaz_geo.inputs.vector.osm.elements import NOT_WANTED
from radhaz_geo.inputs.vector.osm.tags import is_opening

# Data farther than this, and than the beam, is taken for a mistake.
_NOWHERE_NEAR_M = 10_000.0
ORIGIN = shapely.Point(0, 0)


@dataclass
class SiteFeatures:
    """Features go by their index in the file. Those that are not yet counted are in `near`.

    `lost` says why each wanted one can't be used. `passed_over` are those that a matching `name` left out.
    """

    file: str
    features: Features
    names: list[str]
    shapes: Shapes
    near: list[int] = field(default_factory=list)
    lost: dict[int, str] = field(default_factory=dict)
    passed_over: list[int] = field(default_factory=list)
    is_picked: bool = False
    extent: Geometry | None = None
    crs: str | None = None
    left_out: Counter[str] = field(default_factory=Counter)
    openings: Geometry = field(default_factory=shapely.MultiPoint)

    def _parts(self, indices: Iterable[int]) -> int:
        details = self.features.details
        return sum(details[index].parts if index in details else 1 for index in indices)

    def leave(self, indices: Iterable[int], reason: str) -> None:
        self.left_out[reason] += self._parts(indices)

    def account(self, used: Iterable[int], journal: Journal) -> None:
        features = self.features
        journal.account(self.file, features.noun, features.given, self._parts(used), features.left_out + self.left_out)

    def listed(self, indices: Iterable[int]) -> str:
        return phrases.listing([quoted(name) for name in dict.fromkeys(self.names[index] for index in indices)], 4)


def check_form(table: ShapeTable) -> bool:
    """False where the table's faults are listed already."""
    forms = table.given("offsets", "coordinates", "file")
    if len(forms) != 1:
        cause = f"{' and '.join(forms)} are both given" if forms else "the shape is missing"
        raise InputError(f"{cause}. Give one of offsets, coordinates or file.")
    if table.faulty & {"offsets", "coordinates", "file", "crs", "layer"}:
        return False
    if table.file is None and (stray := table.given("layer", "feature", "crs", "name_field")):
        raise InputError(f"{stray[0]} goes with file. Remove it: coordinates are in the site's datum.")
    return True


def typed_area(table: ShapeTable, around: Surroundings, may_be_vast: bool = False) -> Geometry:
    corners_m = np.array(table.offsets or table.coordinates)
    if table.coordinates:
        frame = around.located("coordinates")
        corners_m = around.datum.to_local(frame, corners_m)
        away_m = np.nan_to_num(np.hypot(*corners_m.T), nan=2e7)
        is_all_far = away_m.min() > max(_NOWHERE_NEAR_M, around.radius_m)
        surrounds = may_be_vast and is_all_far and away_m.max() < 2e7 and shapely.Polygon(corners_m).intersects(ORIGIN)
        if (is_all_far or away_m.max() > 200_000) and not surrounds:
            hint = systems.position_hint(np.array(table.coordinates[away_m.argmax()]), frame)
            raise InputError(
                f"coordinates: corner {away_m.argmax() + 1} is {phrases.distance(away_m.max())} from the site. "
                f"{hint or 'Check it.'} Each corner is [longitude, latitude]."
            )
    drawn = shapely.Polygon(corners_m)
    area = drawn if drawn.is_valid else repaired(drawn)
    if area.area < 0.01:
        raise InputError("the corners enclose next to no area. Check them: offsets are meters east and north.")
    if not drawn.is_valid:
        around.journal.warn(table.place, "the outline crosses itself, and all its loops are kept. Check the order.")
    return area


def place(
    table: ShapeTable, path: Path, around: Surroundings, is_wanted_in_osm: Callable[[Properties], bool]
) -> SiteFeatures:
    around.located("a file")
    scope = Scope(lambda declared: near_the_site(table.crs or declared, around), bool(table.feature or table.name))
    features = read_features(path, table.layer, scope, around.journal)
    shapes = as_array(features.shapes)
    shapes[shapely.is_empty(shapes)] = None
    # A line or an outline whose corners are all one point still says where something is.
    is_collapsed = (shapely.length(shapes) == 0) & (shapely.get_dimensions(shapes) > 0)
    shapes[is_collapsed] = shapely.extract_unique_points(shapes[is_collapsed])
    check_size(len(shapes), int(shapely.get_num_coordinates(shapes).sum()))
    placed = SiteFeatures(
        path.name,
        features,
        names_of(features, table, path, around.journal.made_up_names),
        shapes,
        crs=table.crs or features.crs,
    )
    wanted = _picked(placed, table, is_wanted_in_osm, around)
    deleted = {index for index, detail in features.details.items() if detail.is_deleted}.intersection(wanted)
    wanted = [index for index in wanted if index not in deleted]
    placed.leave(deleted, "deleted")
    if deleted:
        around.journal.warn(path.name, f"marked as deleted, and so left out: {placed.listed(sorted(deleted))}.")
    is_missing = shapely.is_missing(shapes).tolist()
    present = [index for index in wanted if not is_missing[index]]
    placed.lost = {i: features.detail(i).unread or "without a shape" for i in wanted if is_missing[i]}
    if present or (features.extent is not None and (features.left_out[FAR] or not features.given)):
        _bring_near(placed, present, table, around)
    elif not deleted and not (features.is_osm and placed.lost):
        causes = [f"{number:,} {why}" for why, number in Counter(placed.lost.values()).items()] + features.incomplete
        cause = f" ({'; '.join(causes)})" if causes else ""
        raise InputError(f"it holds no outlines{cause}. Check the file and the layer, or save the outlines into it.")
    for index, reason in placed.lost.items():
        placed.leave([index], reason)
    return placed


def _bring_near(placed: SiteFeatures, present: list[int], table: ShapeTable, around: Surroundings) -> None:
    frame, features, radius_m = around.located("a file"), placed.features, around.radius_m
    readable = [index for index in present if not features.detail(index).unread]
    extent = np.array(features.extent or shapely.total_bounds(placed.shapes[readable or present]))
    centre = (extent[:2] + extent[2:]) / 2
    if not placed.crs:
        raise InputError(f"it has no coordinate system (CRS). {systems.crs_hint(centre, frame)}")
    way = around.conversion(placed.crs, placed.file, bool(table.crs))

    def to_local(points: Floats) -> Floats:
        return np.nan_to_num(way.to_local(frame, points), nan=2e7, posinf=2e7, neginf=2e7)

    marked = (
        [i for i, row in enumerate(features.properties) if is_opening(row)] if isinstance(table, FenceTable) else []
    )
    points = [own for own in placed.shapes[marked] if own is not None and not own.length]
    if features.openings or points:
        placed.openings = shapely.transform(
            shapely.union_all([shapely.MultiPoint(features.openings), *points]), to_local
        )
    moved = present + placed.passed_over
    placed.shapes[moved] = shapely.transform(placed.shapes[moved], to_local)
    away_m = shapely.distance(shapely.envelope(placed.shapes[present]), ORIGIN)
    outline = shapely.box(*extent)
    if outline.length:
        outline = shapely.segmentize(outline, outline.length / 48)
    placed.extent = covered = shapely.transform(outline, to_local).convex_hull
    nearest_m = away_m.min() if present else covered.distance(ORIGIN)
    if features.stamp and not table.crs:
        nearest_m = features.stamp.area_m(frame).distance(ORIGIN)
    if nearest_m > max(_NOWHERE_NEAR_M, radius_m):
        raise (
            fetched_elsewhere(nearest_m)
            if features.stamp and not table.crs
            else far_away(nearest_m, centre, way, around)
        )
    indices = np.array(present, int)
    placed.leave(indices[away_m > radius_m].tolist(), f"beyond {phrases.distance(radius_m)}")
    for index in indices[away_m <= radius_m].tolist():
        if unread := features.detail(index).unread:
            placed.lost[index] = unread
        else:
            placed.near.append(index)


def _picked(
    placed: SiteFeatures, table: ShapeTable, is_wanted_in_osm: Callable[[Properties], bool], around: Surroundings
) -> list[int]:
    names, features = placed.names, placed.features
    folded = [name.casefold() for name in names]
    chosen = table.feature
    if not chosen and table.name and table.name.casefold() in folded and len(set(folded)) > 1:
        chosen = (table.name,)
        around.journal.warn(table.place, f"only the feature of that name is taken from {table.file}, which has others.")
    for name in chosen:
        if name.casefold() not in folded and names:
            known = phrases.listing([quoted(name) for name in dict.fromkeys(names)], 12)
            raise InputError(f"feature: nothing is named {quoted(name)}. The names are {known}.")
    if len(names) == 1 and table.name:
        names[0] = table.name
    everything = range(len(names))
    usual = [i for i in everything if is_wanted_in_osm(features.properties[i])] if features.is_osm else list(everything)
    keys = {name.casefold() for name in chosen}
    wanted = [index for index in everything if folded[index] in keys] if chosen else usual
    placed.is_picked = bool(chosen)
    placed.leave(set(everything).difference(wanted), "not picked" if chosen else NOT_WANTED)
    if chosen and not table.feature:
        placed.passed_over = [i for i in usual if folded[i] not in keys and not features.detail(i).is_deleted]
    return wanted


def near_the_site(system: str | None, around: Surroundings) -> Box | None:
    """All that may be needed, in that coordinate system."""
    if not system:
        return None
    frame = around.located("a file")
    way = systems.conversion(systems.parse_crs(system), frame)
    ring = way.from_local(frame, shapely.get_coordinates(ORIGIN.buffer(around.radius_m * 1.02)))
    if not np.isfinite(ring).all() or (not way.steps and np.abs(ring[:, 0]).max() > 180):
        return None
    return (*ring.min(axis=0).tolist(), *ring.max(axis=0).tolist())
