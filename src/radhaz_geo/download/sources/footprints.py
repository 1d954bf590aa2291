"""Buildings from either service, and their union."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Shapes
from radhaz_geo.basics.shapes import as_array, polygonal, repaired
from radhaz_geo.site.frame import Frame
from radhaz_geo.site.remarks import DataSource

# Two tracings of one building lie up to this far apart.
_TRACING_M = 3.0
_WING_M2 = 10.0


@dataclass(frozen=True)
class Footprint:
    """`height_m` is Overture's, and `structure_height_m` that of USA Structures. A part has a `building_id`.

    `height_source` is whoever gave Overture its height, and `is_estimated` is true unless they measured it.
    A structure that is no building has Overture's `subtype`, and one of OpenStreetMap's tags `man_made`, `leisure` and
    `aerialway`. It may be a line or a point.
    """

    shape_deg: Geometry
    id: str
    source: str
    name: str | None = None
    height_m: float | None = None
    structure_height_m: float | None = None
    is_estimated: bool = False
    height_source: str | None = None
    building_id: str | None = None
    has_parts: bool = False
    is_underground: bool = False
    min_height_m: float | None = None
    roof_height_m: float | None = None
    roof_shape: str | None = None
    num_floors: float | None = None
    min_floor: float | None = None
    subtype: str | None = None
    level: float | None = None
    man_made: str | None = None
    leisure: str | None = None
    aerialway: str | None = None


class Found(NamedTuple):
    """What one service gave. The flags say that it lists bridges, and towers and stadiums, if there are any."""

    footprints: list[Footprint]
    source: DataSource
    has_bridges: bool = False
    has_towers: bool = False


def positive(value: object) -> float | None:
    """Services write an unknown height as null, 0 or less."""
    number = float(value) if isinstance(value, int | float | str) and value != "" else 0.0
    return number if 0 < number < np.inf else None


def merged(
    overture: list[Footprint], structures: list[Footprint], frame: Frame, tick: Callable[[], None]
) -> list[Footprint]:
    """Overture's, with the other's height beside their own, and then what Overture lacks. `tick` may raise to stop."""
    ours, theirs = (_in_metres(footprints, frame) for footprints in (overture, structures))
    ours[[footprint.is_underground or bool(footprint.subtype) for footprint in overture]] = None
    result, tree = list(overture), shapely.STRtree(ours)
    for number, (structure, shape) in enumerate(zip(structures, theirs, strict=True)):
        if number % 500 == 0:
            tick()
        near = tree.query(shape, "intersects")
        shared_m2 = shapely.area(shapely.intersection(ours[near], shape))
        same = near[shared_m2 >= shapely.area(ours[near]) / 2].tolist()
        height_m = structure.structure_height_m or 0.0
        # The one height of a tower and its podium says nothing new, if some part is known to be as tall.
        if any(overture[i].building_id and (overture[i].height_m or 0) >= height_m - 1 for i in same):
            height_m, told = 0.0, []
        else:
            told = [i for i in same if not overture[i].building_id]
        for index in told if height_m else ():
            result[index] = _with_height(result[index], height_m)
        as_tall = [i for i in near.tolist() if i in told or (overture[i].height_m or 0) >= height_m]
        cover = shapely.union_all(ours[as_tall])
        is_apart = (shape & cover).area <= 0.2 * shape.area
        if is_apart or (shape - cover.buffer(_TRACING_M, quad_segs=2)).area > _WING_M2:
            if not structure.structure_height_m and not is_apart:
                # An unknown height is no news where Overture has the building.
                structure = replace(structure, shape_deg=shapely.transform(polygonal(shape - cover), frame.to_lon_lat))
            result.append(structure)
    return result


def _with_height(footprint: Footprint, height_m: float) -> Footprint:
    return replace(footprint, structure_height_m=max(height_m, footprint.structure_height_m or 0.0))


def _in_metres(footprints: list[Footprint], frame: Frame) -> Shapes:
    return repaired(shapely.transform(as_array([footprint.shape_deg for footprint in footprints]), frame.to_local))
