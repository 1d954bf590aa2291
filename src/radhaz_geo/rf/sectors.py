"""Sectors of the sky in which an antenna doesn't transmit."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from radhaz_geo.basics import phrases


class Sector(NamedTuple):
    """A no-transmit sector, whose azimuths run clockwise from `azimuth_deg` through `span_deg`.

    It applies below the elevation `below_deg`, or at every elevation if that is None.
    """

    azimuth_deg: float
    span_deg: float
    below_deg: float | None

    @property
    def edges_deg(self) -> tuple[float, float]:
        """The first and the last azimuth."""
        end_deg = round(self.azimuth_deg + self.span_deg, 9)
        return self.azimuth_deg, end_deg - 360 if end_deg > 360 else end_deg

    @property
    def floor_deg(self) -> float:
        """The lowest elevation at which the antenna may transmit within the sector. It is infinite if there is none."""
        return math.inf if self.below_deg is None else self.below_deg

    def holds(self, azimuth_deg: float) -> bool:
        """Return whether an azimuth lies in the sector."""
        return (azimuth_deg - self.azimuth_deg) % 360 < self.span_deg

    def as_written(self) -> str:
        """Return the sector as it is written in a site file."""
        first_deg, last_deg = (0, 360) if self.span_deg == 360 else self.edges_deg
        return f"{first_deg:.9g} to {last_deg:.9g}" + ("" if self.below_deg is None else f" below {self.below_deg:.9g}")

    @property
    def width_in_words(self) -> str:
        """The width in words. It shows at once if the edges were typed in the wrong order."""
        return f"{phrases.degrees(self.span_deg)} wide"

    def in_words(self, with_width: bool = True) -> str:
        """Return the sector as it is named in a sentence."""
        first, last = map(phrases.degrees, self.edges_deg)
        azimuths = "any azimuth" if self.span_deg == 360 else f"azimuth {first} to {last}"
        below = "at any" if self.below_deg is None else f"below {phrases.degrees(self.below_deg)}"
        width = f" ({self.width_in_words})" if with_width and self.span_deg < 360 else ""
        return f"{azimuths} {below} elevation{width}"


def floor_deg(sectors: Sequence[Sector], azimuth_deg: float) -> float:
    """Return the lowest elevation that some sectors allow at an azimuth. On an edge, the freer side counts."""
    return min(
        max((sector.floor_deg for sector in sectors if sector.holds(azimuth_deg + nudge_deg)), default=-math.inf)
        for nudge_deg in (-1e-7, 1e-7)
    )


def sectors_in_words(sectors: Sequence[Sector], with_widths: bool = True) -> str:
    """Return several sectors as a list in a sentence."""
    return phrases.listing([sector.in_words(with_widths) for sector in sectors], len(sectors), "or")
