"""The part of a site's ranges that a check lets vary."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import GroundRange, MovedBuildings, Range, Unfenced, Unread


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """What may vary in a search: the `ranges` of some doubts, and the least and greatest height of each building.

    A building that is held as it is drawn has its best height in both, or 0 if it has none.
    """

    ranges: tuple[Range, ...]
    lows_m: Floats
    highs_m: Floats

    @staticmethod
    def none_of(site: Site) -> "Uncertainty":
        """Return the uncertainty that holds everything as it is drawn."""
        return Uncertainty((), site.buildings.heights_m, site.buildings.heights_m)

    @staticmethod
    def all_of(site: Site) -> "Uncertainty":
        """Return the uncertainty that lets everything vary over its whole range."""
        ranges = tuple(extent for doubt in site.doubts for extent in doubt.ranges)
        return Uncertainty(ranges, site.buildings.lows_m, site.buildings.highs_m)

    def with_ranges(self, ranges: Iterable[Range]) -> "Uncertainty":
        """Return a copy with some more ranges."""
        return replace(self, ranges=(*self.ranges, *ranges))

    def without_ranges(self, ranges: Iterable[Range]) -> "Uncertainty":
        """Return a copy without some of its ranges."""
        left_out = set(map(id, ranges))
        return replace(self, ranges=tuple(extent for extent in self.ranges if id(extent) not in left_out))

    def with_heights(self, heights_m: dict[int, tuple[float, float]]) -> "Uncertainty":
        """Return a copy in which some buildings, by identity, have another low and high."""
        lows_m, highs_m = self.lows_m.copy(), self.highs_m.copy()
        for identity, (low_m, high_m) in heights_m.items():
            lows_m[identity], highs_m[identity] = low_m, high_m
        return replace(self, lows_m=lows_m, highs_m=highs_m)

    @cached_property
    def is_empty(self) -> bool:
        """Whether everything is held exactly as it is drawn."""
        return not self.ranges and bool((self.lows_m == self.highs_m).all())

    @cached_property
    def ground_everywhere(self) -> list[GroundRange]:
        """The ranges of the ground that apply to the whole site."""
        return [extent for extent in self.ranges if isinstance(extent, GroundRange) and extent.area is None]

    @cached_property
    def ground_in_areas(self) -> list[GroundRange]:
        """The ranges of the ground that apply to one area."""
        return [extent for extent in self.ranges if isinstance(extent, GroundRange) and extent.area is not None]

    @cached_property
    def moved_m(self) -> dict[str, float]:
        """For each table of buildings, how far they may be from where they are drawn."""
        return {extent.table: extent.by_m for extent in self.ranges if isinstance(extent, MovedBuildings)}

    @cached_property
    def opened_areas(self) -> list[Unread | Unfenced]:
        """The ranges that may let the public into an area where the drawing has none."""
        return [extent for extent in self.ranges if isinstance(extent, Unread | Unfenced)]
