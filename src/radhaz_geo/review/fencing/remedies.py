"""The one change to an antenna after which nothing `exceeds`, solved on the real site."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from radhaz_geo.basics import caps
from radhaz_geo.basics.arrays import Bools
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.fencing.mask import MaskSector, few_sectors
from radhaz_geo.review.fencing.trials import AT_ONCE, Trials, first_holding
from radhaz_geo.review.ranges.data_edges import checked_radius_m
from radhaz_geo.rf.field import Source
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.pointing import Arc, Pointing, Window
from radhaz_geo.rf.sectors import Sector
from radhaz_geo.site.model import Antenna

# Values are tried on ladders with rungs this far apart. The answer is one rung past the last that clears, which
# keeps it within 2% and off the knife's edge.
_RUNG = 1.005
_CLOSE_ENOUGH = 0.017
_MOST_POWER_W = 1e6
_HIGHEST_MOUNT_M = 300.0


@dataclass(frozen=True)
class Remedy:
    """None where that change alone can't clear the site. `power_capped`: more power was not tried."""

    antenna: Antenna
    max_power_w: float | None = None
    min_elevation_deg: float | None = None
    min_mount_height_m: float | None = None
    power_capped: bool = False
    mask: tuple[MaskSector, ...] = ()

    @property
    def no_transmit(self) -> tuple[Sector, ...] | None:
        """All the sectors that it should then have. None if there is no mask, or it leaves nowhere to transmit."""
        masked = self.antenna.pointing.without(few_sectors(self.mask, self.antenna.pointing))
        return tuple(sorted(masked.barred, key=lambda sector: sector.edges_deg)) if self.mask and masked.parts else None


def _ladder(low: float, high: float, decimals: int | None) -> list[float]:
    rungs = low * _RUNG ** np.arange(math.ceil(math.log(high / low) / math.log(_RUNG)))
    return sorted({float(f"{rung:.4g}") if decimals is None else round(rung, decimals) for rung in rungs.tolist()})


_UPWARD_DEG = [0.0, *_ladder(0.01, 90, 2), 90.0]


def _elevations_deg(antenna: Antenna) -> list[float]:
    """From the horizon, or from as far under it as the antenna goes."""
    lowest_deg = antenna.lowest_tilt_deg
    if lowest_deg >= 0:
        return _UPWARD_DEG
    return [lowest_deg, *(-angle for angle in reversed(_UPWARD_DEG) if lowest_deg < -angle < 0), *_UPWARD_DEG]


def solve(places: Places, antenna: Antenna) -> Remedy:
    trials = Trials(places, antenna)
    silent = _at_power(antenna, 1e-12)
    if trials.exceed([silent], silent)[0]:
        return Remedy(
            antenna, mask=tuple(MaskSector(*s, None) for s in _sectors(antenna)) if antenna.is_sweeping else ()
        )
    power_w, capped = _max_power_w(trials, antenna, checked_radius_m(places.site))
    mask = _mask(trials, antenna) if antenna.is_sweeping else ()
    elevation_deg = _min_elevation_deg(trials, antenna) if antenna.transmitter.radio.is_directional else None
    return Remedy(antenna, power_w, elevation_deg, _min_mount_height_m(trials, antenna), capped, mask)


def _at_power(antenna: Antenna, stated_w: float) -> Source:
    radio = antenna.transmitter.radio
    return antenna.source._replace(
        radio=replace(radio, power_w=radio.power_w * stated_w / antenna.transmitter.stated_power_w)
    )


def _max_power_w(trials: Trials, antenna: Antenna, checked_m: float) -> tuple[float | None, bool]:
    # No more power is tried than keeps the beam within what was read.
    radio, now_w = antenna.transmitter.radio, antenna.transmitter.stated_power_w
    radius_m = min(checked_m - math.hypot(antenna.east_m, antenna.north_m), caps.REACH_M)
    most_w = min(max(now_w * radio.limit_mw_cm2(PUBLIC) / radio.axis_mw_cm2(radius_m), now_w), _MOST_POWER_W)
    ladder = _ladder(min(1e-3, now_w / 10), most_w, None)

    def exceed(rungs: list[int]) -> Bools:
        variants = [_at_power(antenna, ladder[rung]) for rung in rungs]
        return trials.exceed(variants, variants[-1])

    first = first_holding(len(ladder), exceed)
    return (ladder[first - 2] if first >= 2 else None), first == len(ladder)


def _placed(antenna: Antenna, pointing: Pointing, height_m: float) -> Source:
    return antenna.source._replace(
        position_m=(antenna.east_m, antenna.north_m, antenna.base_m + height_m), pointing=pointing
    )


def _between(antenna: Antenna, low_deg: float, high_deg: float) -> Pointing:
    whole = Pointing(
        tuple(Window(w.azimuth_deg, w.span_deg, low_deg, high_deg) for w in antenna.pointing.travel.windows)
    )
    allowed = whole.without(antenna.pointing.barred)
    return allowed if allowed.parts else whole


def _min_elevation_deg(trials: Trials, antenna: Antenna) -> float | None:
    arc = next((part for part in antenna.pointing.parts if isinstance(part, Arc)), None)
    top_deg = max(window.high_deg for window in arc.windows) if arc else 90.0
    ladder = [angle for angle in _elevations_deg(antenna) if angle <= top_deg]
    lift_m = antenna.height_is_rim * antenna.lip_drop_m(0)
    covering = _placed(antenna, _between(antenna, ladder[0], 90), antenna.stated_height_m)

    def upward_from(rung: int) -> Source:
        if arc is None:
            return _placed(antenna, _between(antenna, ladder[rung], 90), antenna.mount_height_at_m(ladder[rung]))
        above = arc.above(max(ladder[rung], 0))
        return _placed(antenna, Pointing((above,)), antenna.mount_height_at_m(replace(above, barred=()).lowest[1]))

    def clear(rungs: list[int]) -> Bools:
        lowest = covering._replace(pointing=_between(antenna, ladder[rungs[0]], 90))
        return ~trials.exceed([upward_from(rung) for rung in rungs], lowest, lift_m)

    first = first_holding(len(ladder), clear)
    if antenna.height_is_rim and not arc:
        # With the lip held, the centre sinks as the dish tilts up, so each higher band has its own height.
        first = (
            _last_failure(trials, antenna, ladder, max(first - 8, 0), covering, lift_m) + 1
            if first < len(ladder)
            else first
        )
    if first >= len(ladder):
        return None
    return ladder[min(first + 1, len(ladder) - 1)] if first else ladder[0]


def _last_failure(
    trials: Trials, antenna: Antenna, ladder: list[float], start: int, covering: Source, lift_m: float
) -> int:
    """The highest rung from `start` up at which the site exceeds, for an antenna whose lip height is held."""
    bands = [(start, len(ladder) - 1)]
    while bands:
        low, high = bands.pop()
        edges = sorted(set(np.linspace(low, high, AT_ONCE + 1).astype(int).tolist()))
        parts = list(pairwise(edges)) or [(low, high)]
        variants = [
            _placed(antenna, _between(antenna, ladder[a], ladder[b]), antenna.mount_height_at_m(ladder[end]))
            for a, b in parts
            for end in (a, b)
        ]
        ends = trials.exceed(variants, covering, lift_m)
        fails = ends[::2] | ends[1::2]
        failed = [part for part, fail in zip(parts, fails, strict=True) if fail]
        if failed and failed[-1][1] - failed[-1][0] <= 1:
            return failed[-1][0] if failed[-1][1] < len(ladder) - 1 else len(ladder)
        bands += failed
    return start - 1


def _min_mount_height_m(trials: Trials, antenna: Antenna) -> float | None:
    """Raising a beam can lift it into a tower, so heights are scanned upward, not bisected."""
    lowest_m = max(math.ceil(antenna.lip_drop_m(antenna.lowest_tilt_deg) * 100) / 100, 0.05)
    ladder = _ladder(lowest_m, max(_HIGHEST_MOUNT_M, 2 * antenna.mount_height_m), 2)

    def clear(rungs: list[int]) -> Bools:
        variants = [_placed(antenna, antenna.source.pointing, ladder[rung]) for rung in rungs]
        return ~trials.exceed(variants, variants[0], ladder[rungs[-1]] - ladder[rungs[0]])

    # The answer is often among the lowest, so the first batch is small.
    stride = 4
    for start, end in pairwise([0, *range(stride * 16, len(ladder), stride * 96), len(ladder)]):
        coarse = list(range(start, end, stride))
        for rung in np.compress(clear(coarse), coarse).tolist():
            if rung == 0:
                return ladder[0]
            fine = list(range(rung - stride + 1, min(rung + 2, len(ladder))))
            found = clear(fine)
            if (pairs := np.flatnonzero(found[:-1] & found[1:])).size:
                return ladder[fine[pairs[0] + 1]]
    return None


def _sectors(antenna: Antenna) -> list[tuple[float, float]]:
    windows = antenna.pointing.windows
    step_deg = 10 if sum(window.span_deg for window in windows) > 120 else 5
    starts = {
        number * step_deg % 360
        for w in windows
        for number in range(
            int(w.azimuth_deg // step_deg),
            max(math.ceil((w.azimuth_deg + w.span_deg) / step_deg), int(w.azimuth_deg // step_deg) + 1),
        )
    }
    first_deg = windows[0].azimuth_deg // step_deg * step_deg
    return [(float(start), float(start + step_deg)) for start in sorted(starts, key=lambda s: (s - first_deg) % 360)]


def _mask(trials: Trials, antenna: Antenna) -> tuple[MaskSector, ...]:
    """For each sector of azimuth, the lowest elevation from which all higher ones are clear."""
    sectors, ladder = _sectors(antenna), np.array(_elevations_deg(antenna))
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
