"""The outlines of a [[building]] or a [[fence]], typed in or from a file, in site metres."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats, Shapes
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import as_array, repaired
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.geodata import crs as systems
from radhaz_geo.inputs.geodata.surroundings import Surroundings, far_away
from radhaz_geo.inputs.geodata.vector.enclosures import enclose
from radhaz_geo.inputs.geodata.vector.features import Features, Properties, check_size
from radhaz_geo.inputs.geodata.vector.formats import read_features
from radhaz_geo.inputs.sitefile.schema import ShapeTable

# Data farther than this, and than the beam, is taken for a mistake.
_NOWHERE_NEAR_M = 10_000.0
_NAME_FIELDS = ("name", "building_name", "bldg_name", "names", "address", "title")


@dataclass
class Outlines:
    areas: list[Geometry]
    names: list[str]
    properties: list[Properties]
    extent: Geometry | None = None
    is_osm: bool = False


def read_outlines(table: ShapeTable, around: Surroundings, is_wanted_in_osm: Callable[[Properties], bool]) -> Outlines:
    forms = table.given("offsets", "coordinates", "file")
    if len(forms) != 1:
        cause = f"{' and '.join(forms)} are both given" if forms else "the shape is missing"
        raise InputError(f"{cause}. Give one of offsets, coordinates or file.")
    if table.faulty & {"offsets", "coordinates", "file", "crs", "layer"}:
        return Outlines([], [], [])
    if table.file is None:
        if stray := table.given("layer", "feature", "crs", "name_field"):
            raise InputError(f"{stray[0]} goes with file. Remove it: coordinates are in the site's datum.")
        return Outlines([_typed(table, around)], [table.name or table.place.capitalize()], [{}])
    path = local_file(table.file, around.folder)
    with located(path.name):
        return _from_file(table, path, around, is_wanted_in_osm)


def _typed(table: ShapeTable, around: Surroundings) -> Geometry:
    corners_m = np.array(table.offsets or table.coordinates)
    if table.coordinates:
        frame = around.located("coordinates")
        corners_m = around.datum.to_local(frame, corners_m)
        away_m = np.nan_to_num(np.hypot(*corners_m.T), nan=2e7)
        if away_m.min() > max(_NOWHERE_NEAR_M, around.radius_m) or away_m.max() > 200_000:
            hint = systems.position_hint(np.array(table.coordinates[away_m.argmax()]), frame)
            raise InputError(
                f"coordinates: corner {away_m.argmax() + 1} is {phrases.distance(away_m.max())} from the site. "
                f"{hint or 'Check it.'} Each corner is [longitude, latitude]."
            )
    drawn = shapely.Polygon(corners_m)
    area = drawn if drawn.is_valid else repaired(drawn)
    if area.area < 0.01:
        raise InputError("the corners enclose next to no area. Check them: offsets are metres east and north.")
    if not drawn.is_valid:
        around.journal.warn(table.place, "the outline crosses itself, and all its loops are kept. Check the order.")
    return area


def _from_file(
    table: ShapeTable, path: Path, around: Surroundings, is_wanted_in_osm: Callable[[Properties], bool]
) -> Outlines:
    frame, journal, radius_m = around.located("a file"), around.journal, around.radius_m

    def near(declared: str | None) -> tuple[float, float, float, float] | None:
        if not (table.crs or declared):
            return None
        way = systems.conversion(systems.parse_crs(table.crs or declared or ""), frame)
        ring = way.from_local(frame, shapely.get_coordinates(shapely.Point(0, 0).buffer(radius_m * 1.02)))
        if not np.isfinite(ring).all() or (not way.steps and np.abs(ring[:, 0]).max() > 180):
            return None
        return (*ring.min(axis=0).tolist(), *ring.max(axis=0).tolist())

    features = read_features(path, table.layer, near, journal)
    for remark in features.remarks:
        journal.warn(path.name, remark)
    shapes = as_array(features.shapes)
    check_size(len(shapes), int(shapely.get_num_coordinates(shapes).sum()))
    names = _names(features, table, path)
    wanted = _picked(features, table, names, is_wanted_in_osm, around)
    present = wanted[~(shapely.is_missing(shapes[wanted]) | shapely.is_empty(shapes[wanted]))]
    if not len(present) and (features.extent is None or len(shapes)):
        raise InputError(f"it holds no outlines. {' '.join(features.remarks) or 'Check the file and the layer.'}")
    extent = np.array(features.extent or shapely.total_bounds(shapes[present]))
    way = _conversion(table, features, (extent[:2] + extent[2:]) / 2, path, around)

    def to_local(points: Floats) -> Floats:
        return np.nan_to_num(way.to_local(frame, points), nan=2e7, posinf=2e7, neginf=2e7)

    local = shapely.transform(shapes[present], to_local)
    away_m = shapely.distance(shapely.envelope(local), shapely.Point(0, 0))
    covered = shapely.transform(
        shapely.segmentize(shapely.box(*extent), np.ptp(extent) / 16 + 1e-9), to_local
    ).convex_hull
    nearest_m = away_m.min() if len(local) else covered.distance(shapely.Point(0, 0))
    if nearest_m > max(_NOWHERE_NEAR_M, radius_m):
        raise far_away(nearest_m, (extent[:2] + extent[2:]) / 2, way, around)
    if not (away_m <= radius_m).any():
        journal.warn(path.name, f"nothing in it is within {phrases.distance(radius_m)} of the site. Check its crs.")
    elif beyond := int((away_m > radius_m).sum()):
        journal.read_as(path.name, f"{phrases.count(beyond, 'feature')} beyond {phrases.distance(radius_m)} left out.")
    at = present[away_m <= radius_m].tolist()
    areas = _areas(
        local[away_m <= radius_m],
        [names[i] for i in at],
        [features.properties[i] for i in at],
        len(wanted) - len(present),
        features,
        path,
        around,
    )
    kept = [(area, i) for area, i in zip(areas, at, strict=True) if area is not None]
    if at and not kept:
        raise InputError("it holds no closed outline near the site. Draw a polygon or a closed path.")
    return Outlines(
        [area for area, _ in kept],
        [names[i] for _, i in kept],
        [features.properties[i] for _, i in kept],
        covered,
        features.is_osm,
    )


def _conversion(
    table: ShapeTable, features: Features, centre: Floats, path: Path, around: Surroundings
) -> systems.Conversion:
    frame, named = around.located("a file"), table.crs or features.crs
    if not named:
        raise InputError(f"it has no coordinate system (CRS). {systems.crs_hint(centre, frame)}")
    return around.conversion(named, path.name, bool(table.crs))


def _areas(
    shapes: Shapes,
    names: list[str],
    tags: list[Properties],
    missing: int,
    features: Features,
    path: Path,
    around: Surroundings,
) -> Shapes:
    areas, gaps_m, repairs = enclose(shapes)
    for index in gaps_m if features.is_osm else ():
        # An extract cuts buildings at its edge. A fence with a gap, though, encloses nothing.
        hull = shapely.convex_hull(shapes[index])
        if areas[index] is None and hull.area > 0 and "barrier" not in tags[index]:
            areas[index], repairs = hull, repairs + 1
    if gaps_m and not (features.is_osm and len(gaps_m) < len(shapes)):
        faults = [
            f"the path {quoted(names[index])} is open: its ends are {phrases.length(gap_m)} apart. "
            "Close it, or pick what you need with feature or layer."
            for index, gap_m in list(gaps_m.items())[:5]
        ]
        raise InputError(*faults, *[f"{len(gaps_m) - 5} more paths are open."] * (len(gaps_m) > 5))
    if repairs:
        around.journal.read_as(
            path.name, f"{phrases.count(repairs, 'invalid outline')} repaired, keeping all the area."
        )
    skipped = [quoted(name) for name, area in zip(names, areas, strict=True) if area is None]
    if skipped or missing:
        around.journal.warn(
            path.name,
            f"{phrases.count(len(skipped) + missing, 'feature')} without an area (points, open or broken outlines) "
            f"left out{': ' + phrases.listing(skipped, 4) if skipped else ''}.",
        )
    return areas


def field_named(name: str, properties: list[Properties], key: str) -> str:
    """The field, in any letter case."""
    known = list(dict.fromkeys(field for row in properties for field in row))
    matches = [name] if name in known else [field for field in known if field.lower() == name.lower()]
    if not matches:
        fields = phrases.listing([quoted(field) for field in known], 20) or "none"
        raise InputError(f"{key}: there is no field {quoted(name)}. The fields are {fields}.")
    return matches[0]


def _label(value: Any) -> str:
    value = value.get("primary") if isinstance(value, dict) else value
    if value is None or value != value:
        return ""
    return phrases.printable(str(int(value) if isinstance(value, float) and value.is_integer() else value)).strip()[
        :200
    ]


def _names(features: Features, table: ShapeTable, path: Path) -> list[str]:
    known = {field for row in features.properties for field in row}
    fields = [field for usual in _NAME_FIELDS for field in sorted(known) if field.lower() == usual]
    if table.name_field and features.properties:
        fields = [field_named(table.name_field, features.properties, "name_field")]
    stem = table.name or ("OSM" if features.is_osm else phrases.printable(path.name.partition(".")[0]))
    names = []
    for row, number in zip(features.properties, features.numbers or range(1, len(features.shapes) + 1), strict=True):
        name = next(filter(None, (_label(row.get(field)) for field in fields)), "") if fields else ""
        if not name and "addr:street" in row:
            name = _label(f"{row.get('addr:housenumber', '')} {row['addr:street']}")
        names.append(name or (stem if len(features.shapes) == 1 else f"{stem} {number}"))
    return names


def _picked(
    features: Features,
    table: ShapeTable,
    names: list[str],
    is_wanted_in_osm: Callable[[Properties], bool],
    around: Surroundings,
) -> Any:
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
    if chosen:
        return np.flatnonzero(np.isin(folded, [name.casefold() for name in chosen]))
    if features.is_osm:
        return np.flatnonzero(list(map(is_wanted_in_osm, features.properties)))
    return np.arange(len(names))
