"""Turns a transmit mask into a few no-transmit sectors that can be typed into a site file."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.rf.sectors import Sector

_MOST_SECTORS = 6
# Stands for "at every elevation" while floors are compared.
_CLOSED_DEG = 91.0


class MaskSector(NamedTuple):
    """`min_elevation_deg` is None where no elevation is clear."""

    from_azimuth_deg: float
    to_azimuth_deg: float
    min_elevation_deg: float | None


class _Run(NamedTuple):
    start_deg: float
    span_deg: float
    floor_deg: float

    def joined(self, later: "_Run") -> "_Run":
        span_deg = min((later.start_deg - self.start_deg) % 360 + later.span_deg, 360)
        return _Run(self.start_deg, span_deg, max(self.floor_deg, later.floor_deg))


def few_sectors(mask: Sequence[MaskSector], pointing: Pointing) -> tuple[Sector, ...]:
    """They bar all that the mask does, in whole degrees, and are added to any that the antenna has."""
    free_deg = pointing.lowest[1]
    runs = [_Run(first, last - first, _floor_deg(first, last, floor, pointing)) for first, last, floor in mask]

    def sky(run: _Run) -> float:
        return run.span_deg * (run.floor_deg - free_deg)

    def loss(index: int) -> float:
        before, after = runs[index - 1], runs[index]
        return sky(before.joined(after)) - sky(before) - sky(after)

    while len(runs) > 1:
        index = min(range(len(runs)), key=loss)
        if loss(index) > 1e-9 and sum(run.floor_deg > free_deg for run in runs) <= _MOST_SECTORS:
            break
        runs[index - 1] = runs[index - 1].joined(runs[index])
        del runs[index]
    return tuple(
        Sector(run.start_deg, run.span_deg, None if run.floor_deg == _CLOSED_DEG else run.floor_deg)
        for run in sorted(runs)
        if run.floor_deg > free_deg
    )


def _floor_deg(first_deg: float, last_deg: float, floor_deg: float | None, pointing: Pointing) -> float:
    """The antenna's own lowest, where it is that high in this sector anyway."""
    elsewhere = Sector(last_deg % 360, 360 - (last_deg - first_deg), None)
    within = pointing.without([elsewhere])
    if within.parts and floor_deg is not None and floor_deg <= within.lowest[1]:
        return pointing.lowest[1]
    return _CLOSED_DEG if floor_deg is None else max(math.ceil(floor_deg), pointing.lowest[1])
