"""A sweeping antenna's transmit mask, and the few no-transmit sectors that can be typed into a site file for it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from radhaz_geo.basics.arrays import Bools
from radhaz_geo.review.fencing.remedies import elevation_ladder_deg
from radhaz_geo.review.fencing.trials import Trials
from radhaz_geo.rf.pointing import Pointing, Window
from radhaz_geo.rf.sectors import Sector
from radhaz_geo.site.model import Antenna

_MOST_SECTORS = 6
_CLOSE_ENOUGH = 0.017
# Stands for "at every elevation" while floors are compared.
_CLOSED_DEG = 91.0


class MaskSector(NamedTuple):
    """One sector of a transmit mask, with its lowest safe elevation. That is None if no elevation is safe."""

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
    """Return at most six sectors, in whole degrees, that bar all that a mask does. They add to the antenna's own."""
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
    """Return the lowest elevation allowed in a sector, or the antenna's own lowest if it is that high anyway."""
    elsewhere = Sector(last_deg % 360, 360 - (last_deg - first_deg), None)
    within = pointing.without([elsewhere])
    if within.parts and floor_deg is not None and floor_deg <= within.lowest[1]:
        return pointing.lowest[1]
    return _CLOSED_DEG if floor_deg is None else max(math.ceil(floor_deg), pointing.lowest[1])


def no_transmit_sectors(mask: Sequence[MaskSector], pointing: Pointing) -> tuple[Sector, ...] | None:
    """Return all the sectors that an antenna would have under a mask, or None if it leaves nowhere to transmit."""
    masked = pointing.without(few_sectors(mask, pointing))
    return tuple(sorted(masked.barred, key=lambda sector: sector.edges_deg)) if mask and masked.parts else None


def closed_mask(antenna: Antenna) -> tuple[MaskSector, ...]:
    """Return the mask of an antenna for which no pointing is clear."""
    return tuple(MaskSector(*sector, None) for sector in _sectors(antenna))


def _first_sector(window: Window, step_deg: int) -> int:
    """Return the number of the first sector that a window needs. An azimuth on an edge needs both its sectors."""
    return int(window.azimuth_deg // step_deg) - (window.span_deg == 0 and window.azimuth_deg % step_deg == 0)


def _sectors(antenna: Antenna) -> list[tuple[float, float]]:
    windows = antenna.pointing.windows
    step_deg = 10 if sum(window.span_deg for window in windows) > 120 else 5
    starts = {
        number * step_deg % 360
        for w in windows
        for number in range(
            _first_sector(w, step_deg),
            max(math.ceil((w.azimuth_deg + w.span_deg) / step_deg), int(w.azimuth_deg // step_deg) + 1),
        )
    }
    first_deg = _first_sector(windows[0], step_deg) * step_deg
    return [(float(start), float(start + step_deg)) for start in sorted(starts, key=lambda s: (s - first_deg) % 360)]


def find_mask(trials: Trials) -> tuple[MaskSector, ...]:
    """Return, for each sector of azimuth, the lowest elevation from which all higher ones are within the limit."""
    antenna = trials.antenna
    sectors, ladder = _sectors(antenna), np.array(elevation_ladder_deg(antenna))
    low, high = np.zeros(len(sectors), int), np.full(len(sectors), len(ladder))

    def is_open() -> Bools:
        # The last halving is the dearest, and is spared where the answer is already close enough to what exceeds.
        answer_deg, exceeding_deg = ladder.take(high + 1, mode="clip"), ladder.take(low - 1, mode="clip")
        return (low < high) & (
            (high == len(ladder)) | (answer_deg - exceeding_deg >= _CLOSE_ENOUGH * abs(exceeding_deg))
        )

    while (open_ := np.flatnonzero(is_open())).size:
        middle = (low + high)[open_] // 2
        windows = [
            Window(sectors[i][0], sectors[i][1] - sectors[i][0], ladder[m], 90)
            for i, m in zip(open_, middle, strict=True)
        ]
        covering = Window(sectors[0][0], (sectors[-1][1] - sectors[0][0]) % 360 or 360, ladder[middle.min()], 90)
        exceeds = trials.exceed(
            [antenna.source._replace(pointing=Pointing((window,))) for window in windows],
            antenna.source._replace(pointing=Pointing((covering,))),
        )
        low[open_[exceeds]], high[open_[~exceeds]] = middle[exceeds] + 1, middle[~exceeds]
    return tuple(
        MaskSector(*sector, None if rung == len(ladder) else float(ladder.take(rung and rung + 1, mode="clip")))
        for sector, rung in zip(sectors, high.tolist(), strict=True)
    )
