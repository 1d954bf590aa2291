"""The ground that the beams need data for, in site metres."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.limits import CLOSE_SHARE
from radhaz_geo.rf.radio import METHODS
from radhaz_geo.site.model import Antenna, summed_field
from radhaz_geo.site.ranges import TALLEST_BUILDING_M
from radhaz_geo.zones.ground import Ground
from radhaz_geo.zones.nearby import may_reach

# So that a small change of power or pointing needs no new download, and the map shows the neighbourhood.
_SPARE_M, _SPARE_SHARE = 200.0, 0.03
_PICTURE_M = 1000.0
_HALVINGS = 6
_CORNERS = np.array(list(product((-1.0, 1.0), repeat=3)))


@dataclass(frozen=True)
class Beams:
    """The antennas may be on roofs that are not yet known. Those only lift a beam, and so shorten its low part."""

    antennas: tuple[Antenna, ...]
    ambient: float = 0.0

    @cached_property
    def feet_m(self) -> Geometry:
        return shapely.multipoints([(0, 0), *((antenna.east_m, antenna.north_m) for antenna in self.antennas)])

    @cached_property
    def overflown_m(self) -> Geometry:
        """Under any part of a beam: until the terrain is known, a mountain could stand anywhere."""
        return self._under(Ground(), np.inf)

    def low_m(self, ground: Ground) -> Geometry:
        """Where a building could reach a beam."""
        return self._under(ground, TALLEST_BUILDING_M) & self.overflown_m

    def pictured(self, area_m: Geometry) -> Geometry:
        """Farther out, a picture would be too coarse near the dish."""
        return (area_m & self.feet_m.buffer(_PICTURE_M).envelope).envelope

    def _under(self, ground: Ground, clearance_m: float) -> Geometry:
        """By both methods, since --method picks either, and the bulletin's result is compared with the other."""
        standing = [replace(own, base_m=ground.height_m(own.east_m, own.north_m)) for own in self.antennas]
        fields = [summed_field([own.by_method(method) for own in standing], self.ambient) for method in METHODS]
        corners_m = np.vstack([_reached_corners_m(field, ground, clearance_m) for field in fields])
        return shapely.GeometryCollection([self.feet_m.buffer(1.0), shapely.multipoints(corners_m)]).convex_hull


def _reached_corners_m(field: Field, ground: Ground, clearance_m: float) -> Floats:
    """In plan, of small cubes that hold all the space in which a close margin is reached.

    Those under the ground count too, since a beam that points down goes farther from a roof.
    """
    half_m = field.reach_m(CLOSE_SHARE) + float(np.abs(field.positions_m[:, 2]).max())
    centres_m = np.zeros((1, 3))
    for _ in range(_HALVINGS):
        half_m /= 2
        centres_m = (centres_m[:, None] + half_m * _CORNERS).reshape(-1, 3)
        x_m, y_m, z_m = centres_m.T
        low = np.flatnonzero(z_m - half_m <= ground.range_m(x_m, y_m, np.full(len(x_m), half_m))[1] + clearance_m)
        bounds_m = np.column_stack([centres_m[low, :2] - half_m, centres_m[low, :2] + half_m])
        centres_m = centres_m[low[may_reach(field, bounds_m, z_m[low] - half_m, z_m[low] + half_m, CLOSE_SHARE)]]
        if not len(centres_m):
            break
    return (np.unique(centres_m[:, :2], axis=0)[:, None] + half_m * _CORNERS[::2, :2]).reshape(-1, 2)


def with_spare(area_m: Geometry) -> Geometry:
    far_m = shapely.hausdorff_distance(area_m, shapely.Point(0, 0))
    return area_m.buffer(_SPARE_M + _SPARE_SHARE * far_m, quad_segs=4).simplify(5.0)
