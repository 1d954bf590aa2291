"""How much lower or higher each place may be than it is drawn, against each antenna.

The level at a point depends only on where the point lies from the antenna. So an antenna that may be lower is treated
as all else being higher, apart from the building that it stands on. docs/derivation.md derives the formula.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Floats, Ints
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.rf.cuboids import Cuboids
from radhaz_geo.site.model import Site
from radhaz_geo.zones.uncertain import TO_CORNER

# Stands for the open ground among the identities of buildings. Arrays by building have a last element for it.
GROUND = -1


class Displacement(NamedTuple):
    """How much lower and higher places may be. Each array has a row for a place and a column for an antenna."""

    below_m: Floats
    above_m: Floats


class Displacements:
    """Calculates displacements relative to antennas at `feet_m`, which rise and sink with their `hosts`.

    The antennas may also be moved by up to `moved_m` in plan.
    """

    def __init__(
        self, site: Site, uncertainty: Uncertainty, feet_m: Floats, hosts: Sequence[int | None], moved_m: float = 0.0
    ) -> None:
        self._site, self._ground_ranges = site, uncertainty.ground_everywhere
        self._feet_m, self._moved_m = feet_m, moved_m
        self.hosts: Ints = np.array([GROUND if host is None else host for host in hosts])
        buildings, carrying = site.buildings, self.hosts[self.hosts != GROUND]
        # Only a roof that carries an antenna is displaced. Any other has its heights in its own surfaces.
        self._sink_m, self._lift_m, self._area_fall_m, self._area_rise_m = np.zeros((4, len(buildings) + 1))
        self._sink_m[carrying] = buildings.heights_m[carrying] - uncertainty.lows_m[carrying]
        self._lift_m[carrying] = uncertainty.highs_m[carrying] - buildings.heights_m[carrying]
        for ground in uncertainty.ground_in_areas:
            touching = buildings.touching(ground.area)
            self._area_fall_m[touching] = np.maximum(self._area_fall_m[touching], min(ground.by_m, ground.most_fall_m))
            self._area_rise_m[touching] = np.maximum(self._area_rise_m[touching], min(ground.by_m, ground.most_rise_m))
        if self._ground_ranges:
            self._distinct_feet_m = np.unique(feet_m, axis=0)
            lowest_m, highest_m = site.ground.range_m(feet_m[:, 0], feet_m[:, 1], np.full(len(feet_m), moved_m))
            self._lowest_foot_m, self._highest_foot_m = float(lowest_m.min()), float(highest_m.max())

    def _displacement(self, places: Ints, antennas: Ints, away_m: Floats) -> Displacement:
        """Return the displacement of places that reach up to `away_m` from the antennas.

        above = (how far the antenna's roof may sink) + (how far the place's roof may lift) + (how far its ground may
        rise), and below is the same the other way. Both are 0 where the antenna stands on that very place. The open
        ground's error changes from point to point, so it is left to `ground_error_m`.
        """
        hosts, is_building = self.hosts[antennas], (places != GROUND)[:, None]
        fall_m, rise_m = self._area_fall_m[places, None], self._area_rise_m[places, None]
        if self._ground_ranges:
            bases_m = np.append(self._site.buildings.bases_m, 0.0)[places, None]
            more_fall_m, more_rise_m = self._ground_m(away_m + self._moved_m, bases_m, bases_m, True)
            fall_m, rise_m = fall_m + is_building * more_fall_m, rise_m + is_building * more_rise_m
        is_apart = ~is_building | (places[:, None] != hosts)
        below_m = self._lift_m[hosts] + self._sink_m[places, None] + fall_m
        above_m = self._sink_m[hosts] + self._lift_m[places, None] + rise_m
        return Displacement(is_apart * below_m, is_apart * above_m)

    def of(self, places: Ints) -> Displacement:
        """Return the displacement of buildings that no other carries, or of the GROUND, against every antenna.

        A building's ground may be as far out as that under its farthest corner.
        """
        away_m = np.zeros((len(places), len(self.hosts)))
        if self._ground_ranges:
            rows = np.flatnonzero(places != GROUND)
            corners_m, owners = shapely.get_coordinates(self._site.footprints[places[rows]], return_index=True)
            np.maximum.at(away_m, rows[owners], np.linalg.norm(corners_m[:, None] - self._feet_m, axis=2))
        return self._displacement(places, np.arange(len(self.hosts)), away_m)

    def greatest(self, places: Ints) -> tuple[Floats, Floats]:
        """Return for each of many buildings a below and an above that `of` doesn't pass against any antenna.

        It is quick, since one antenna stands for all on its host, and one distance for all corners and antennas.
        """
        (west, south, east, north), feet_m = self._site.buildings.bounds_m[places].T, self._feet_m
        (least_x, least_y), (most_x, most_y) = feet_m.min(axis=0), feet_m.max(axis=0)
        away_m = np.hypot(np.maximum(east - least_x, most_x - west), np.maximum(north - least_y, most_y - south))
        below_m, above_m = self._displacement(places, np.unique(self.hosts, return_index=True)[1], away_m[:, None])
        return below_m.max(axis=1), above_m.max(axis=1)

    def lift_m(self, places: Ints) -> Floats:
        """Return how far each roof may lift the antennas that stand on it."""
        return self._lift_m[places]

    # The error of the ground

    def _ground_m(self, away_m: Floats, low_m: Floats, high_m: Floats, is_building: bool) -> tuple[Floats, Floats]:
        """Return how far ground that is drawn at `high_m` may fall, and how far ground at `low_m` may rise."""
        over_m, under_m = high_m - self._lowest_foot_m, self._highest_foot_m - low_m
        fall_m = np.sum([ground.fall_m(away_m, over_m, is_building) for ground in self._ground_ranges], axis=0)
        rise_m = np.sum([ground.rise_m(away_m, under_m, is_building) for ground in self._ground_ranges], axis=0)
        return fall_m, rise_m

    def _nearest_m(self, x_m: Floats, y_m: Floats) -> Floats:
        east_m, north_m = self._distinct_feet_m.T[:, :, None]
        return np.hypot(x_m - east_m, y_m - north_m).min(axis=0)

    def ground_error_m(
        self, is_building: bool, x_m: Floats, y_m: Floats, half_m: Floats, ground_m: tuple[Floats, Floats]
    ) -> tuple[Floats, Floats]:
        """Return the least and greatest fall and rise of the ground in each square, relative to the nearest antenna."""
        away_m, corner_m, (low_m, high_m) = self._nearest_m(x_m, y_m), TO_CORNER * half_m, ground_m
        least_fall_m, least_rise_m = self._ground_m(away_m - corner_m, high_m, low_m, is_building)
        most_fall_m, most_rise_m = self._ground_m(away_m + corner_m, low_m, high_m, is_building)
        return np.array([least_fall_m, most_fall_m]), np.array([least_rise_m, most_rise_m])

    @property
    def has_growing_error(self) -> bool:
        """Whether the ground may be farther out against one antenna than against a nearer one."""
        return any(ground.per_m for ground in self._ground_ranges) and bool(np.ptp(self._feet_m, axis=0).any())

    def further_error_m(self, antennas: Ints, boxes: Cuboids) -> tuple[Floats, Floats]:
        """Return how much further the ground under boxes may fall and rise against their antennas than the nearest."""
        east_m, north_m = self._feet_m[antennas].T
        away_m, nearest_m = np.hypot(boxes.x_m - east_m, boxes.y_m - north_m), self._nearest_m(boxes.x_m, boxes.y_m)
        farthest_m, closest_m = away_m + TO_CORNER * boxes.half_width_m, nearest_m - TO_CORNER * boxes.half_width_m
        fall_m, rise_m, level_m = np.zeros((3, len(antennas)))
        for ground in (ground for ground in self._ground_ranges if ground.per_m):
            fall_m += ground.fall_m(farthest_m, level_m) - ground.fall_m(closest_m, level_m)
            rise_m += ground.rise_m(farthest_m, level_m) - ground.rise_m(closest_m, level_m)
        return np.where(away_m > nearest_m, fall_m, 0.0), np.where(away_m > nearest_m, rise_m, 0.0)
