"""Zones, each of which is the part of one place in which one limit is exceeded. Shapes are in site metres."""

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
    """The part of one place in which one limit is exceeded.

    Indoors and on a lattice, `heights_m` are its lowest and highest level above the ground under the building's centre.
    """

    limit: Limit
    place: Place
    shape: Geometry
    spots: tuple[Spot, ...]
    heights_m: tuple[float, float] | None = None

    @property
    def violation(self) -> bool:
        """Whether the people who may enter this place would be above their own limit."""
        return self.place.access == "public" or (self.limit != PUBLIC and self.place.access == "controlled")

    @property
    def breaks_own_limit(self) -> bool:
        """Whether this zone's limit is the one that applies to its place. Stricter zones lie within it."""
        return (self.limit, self.place.access) in ((PUBLIC, "public"), (OCCUPATIONAL, "controlled"))

    @property
    def worst_spot(self) -> Spot:
        """The piece of the zone that has the highest level."""
        return max(self.spots, key=lambda spot: spot.peak)

    @property
    def peak(self) -> float:
        """The highest level in the zone, as a fraction of its limit."""
        return self.worst_spot.peak / self.limit.level

    @property
    def open_peak(self) -> float:
        """The highest level outside any feed region, as a fraction of the limit. Findings state this level."""
        return max(spot.peak if spot.open_peak is None else spot.open_peak for spot in self.spots) / self.limit.level

    @property
    def antennas(self) -> list[int]:
        """The indices of the antennas that contribute over 5% of the limit anywhere in the zone."""
        return sorted({index for spot in self.spots for index in spot.antennas})
