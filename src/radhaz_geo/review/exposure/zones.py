"""A zone: the part of one place where one limit is reached. Shapes are in site metres."""

from dataclasses import dataclass
from typing import NamedTuple

from shapely import Geometry

from radhaz_geo.review.exposure.places import Place
from radhaz_geo.rf.geostationary import Vector
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC, Limit


class Spot(NamedTuple):
    """One connected piece of a zone. `peak` is the highest value in it of the field for the zone's limit.

    Where that is in a feed region, `open_peak` is the highest outside the feed regions.
    """

    shape: Geometry
    peak: float
    peak_at_m: Vector
    antennas: tuple[int, ...] = ()
    open_peak: float | None = None


@dataclass(frozen=True, eq=False)
class Zone:
    """`heights_m` are an interior's or a lattice's lowest and highest, above the ground under the building's centre."""

    limit: Limit
    place: Place
    shape: Geometry
    spots: tuple[Spot, ...]
    heights_m: tuple[float, float] | None = None

    @property
    def violation(self) -> bool:
        return self.place.access == "public" or (self.limit != PUBLIC and self.place.access == "controlled")

    @property
    def breaks_own_limit(self) -> bool:
        """Whether this is the very limit that applies to the place. Stricter zones lie within such a one."""
        return (self.limit, self.place.access) in ((PUBLIC, "public"), (OCCUPATIONAL, "controlled"))

    @property
    def worst_spot(self) -> Spot:
        return max(self.spots, key=lambda spot: spot.peak)

    @property
    def peak(self) -> float:
        """As a share of this zone's own limit."""
        return self.worst_spot.peak / self.limit.level

    @property
    def open_peak(self) -> float:
        """The same, apart from any feed region. This is the level that words give for a place."""
        return max(spot.peak if spot.open_peak is None else spot.open_peak for spot in self.spots) / self.limit.level

    @property
    def antennas(self) -> list[int]:
        return sorted({index for spot in self.spots for index in spot.antennas})
