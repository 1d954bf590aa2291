"""Solves for the power, the elevation or the height of one antenna at which no public place exceeds the limit."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from radhaz_geo.basics import caps
from radhaz_geo.basics.arrays import Bools
from radhaz_geo.review.fencing.trials import AT_ONCE, Trials, first_holding
from radhaz_geo.rf.field import Source
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.pointing import Arc, Pointing, Window
from radhaz_geo.rf.sharing import least_own_share
from radhaz_geo.site.model import Antenna

# Values are tried on ladders with rungs this far apart. The answer is one rung past the last that clears, which
# keeps it within 2% and off the knife's edge.
_RUNG = 1.005
_SCAN_DEG, _SCANNED_AT_ONCE = 0.25, 90
_MOST_POWER_W = 1e6
_HIGHEST_MOUNT_M = 300.0


class MostPower(NamedTuple):
    """The highest safe value of the site file's `power`. `is_capped` says that no higher one was tried."""

    power_w: float
    is_capped: bool


class Elevations(NamedTuple):
    """The lowest elevation that is within the limit, and the highest up to which that stays so."""

    low_deg: float
    high_deg: float = 90.0


def _ladder(low: float, high: float, decimals: int | None) -> list[float]:
    rungs = low * _RUNG ** np.arange(math.ceil(math.log(high / low) / math.log(_RUNG)))
    return sorted({float(f"{rung:.4g}") if decimals is None else round(rung, decimals) for rung in rungs.tolist()})


_UPWARD_DEG = [0.0, *_ladder(0.01, 90, 2), 90.0]


def elevation_ladder_deg(antenna: Antenna) -> list[float]:
    """Return the elevations to try, from the horizon or from as far below it as the antenna goes."""
    lowest_deg = antenna.lowest_tilt_deg
    if lowest_deg >= 0:
        return _UPWARD_DEG
    return [lowest_deg, *(-angle for angle in reversed(_UPWARD_DEG) if lowest_deg < -angle < 0), *_UPWARD_DEG]


def is_of_any_use(trials: Trials) -> bool:
    """Return whether the site is clear without this antenna. If it is not, no change to the antenna can clear it."""
    silent = at_power(trials.antenna, 1e-12).source
    return not trials.exceed([silent], silent)[0]


def at_power(antenna: Antenna, stated_w: float) -> Antenna:
    """Return the antenna that the site file would give with this `power` in place of any EIRP."""
    radio = antenna.transmitter.at_stated_power(stated_w)
    transmitter = replace(antenna.transmitter, radio=radio, by_stated_power=None, has_stated_eirp=False)
    return replace(antenna, transmitter=transmitter)


def most_power(trials: Trials, checked_m: float) -> MostPower | None:
    """Return the highest safe power, or None. The beam is kept within `checked_m`, as far as the data was read."""
    antenna, now_w = trials.antenna, trials.antenna.transmitter.stated_power_w
    radius_m = min(checked_m - math.hypot(antenna.east_m, antenna.north_m), caps.REACH_M)
    share = antenna.transmitter.at_stated_power(now_w).axis_share(PUBLIC, radius_m)
    ladder = _ladder(
        min(1e-3, now_w / 10),
        min(max(now_w * least_own_share(1.0, trials.site.ambient) / share, now_w), _MOST_POWER_W),
        None,
    )

    def exceed(rungs: list[int]) -> Bools:
        variants = [at_power(antenna, ladder[rung]).source for rung in rungs]
        return trials.exceed(variants, variants[-1])

    first = first_holding(len(ladder), exceed)
    return MostPower(ladder[first - 2], first == len(ladder)) if first >= 2 else None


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


def from_elevation(antenna: Antenna, low_deg: float) -> Antenna:
    """Return the antenna with another lowest elevation. It may be left with nowhere to transmit."""
    travel = antenna.pointing.travel
    parts: tuple[Window | Arc, ...] = tuple(
        Window(window.azimuth_deg, window.span_deg, low_deg, max(window.high_deg, low_deg)) for window in travel.windows
    )
    if arc := next((part for part in travel.parts if isinstance(part, Arc)), None):
        above = arc.above(max(low_deg, 0))
        parts = (above,) if above.stretches else ()
    elif all(window.low_deg == window.high_deg for window in travel.windows):
        parts = tuple(Window(window.azimuth_deg, window.span_deg, low_deg, low_deg) for window in travel.windows)
    return replace(antenna, pointing=Pointing(parts).without(antenna.pointing.barred))


def clear_elevations(trials: Trials) -> Elevations | None:
    """Return the elevation from which all higher ones are clear, or else the lowest that the antenna could be given.

    A bridge overhead, or a center that sinks as a dish tilts up on its rim, can leave only a band of them clear.
    """
    antenna, top_deg = trials.antenna, max(window.high_deg for window in trials.antenna.pointing.travel.windows)
    upward_deg = _all_clear_from_deg(trials, antenna)
    if upward_deg is not None and _first_clear_deg(trials, [upward_deg]) is None:
        upward_deg = None
    # A range of elevations is better cut short than moved above its own top.
    is_range = any(window.low_deg < window.high_deg for window in antenna.pointing.travel.windows)
    if upward_deg is not None and not (is_range and upward_deg > top_deg):
        return Elevations(upward_deg)
    first_deg, last_deg = min(math.ceil(antenna.lowest_tilt_deg), 0), 90 if upward_deg is None else top_deg
    angles_deg = np.arange(first_deg, last_deg + _SCAN_DEG / 2, _SCAN_DEG).tolist()
    for start in range(0, len(angles_deg), _SCANNED_AT_ONCE):
        if (low_deg := _first_clear_deg(trials, angles_deg[start : start + _SCANNED_AT_ONCE])) is not None:
            windows = from_elevation(antenna, low_deg).pointing.travel.windows
            return Elevations(low_deg, max(window.high_deg for window in windows))
    return None if upward_deg is None else Elevations(upward_deg)


def _first_clear_deg(trials: Trials, angles_deg: list[float]) -> float | None:
    """Return the first of these rising angles that clears the site when it is given as the lowest elevation."""
    antenna = trials.antenna
    variants = {angle: changed for angle in angles_deg if (changed := from_elevation(antenna, angle)).pointing.parts}
    if not variants:
        return None
    covering = _placed(antenna, _between(antenna, angles_deg[0], 90), antenna.stated_height_m)
    lift_m = antenna.height_is_rim * antenna.lip_drop_m(0)
    exceeds = trials.exceed([variant.source for variant in variants.values()], covering, lift_m)
    return next((angle for angle, fails in zip(variants, exceeds, strict=True) if not fails), None)


def _all_clear_from_deg(trials: Trials, antenna: Antenna) -> float | None:
    arc = next((part for part in antenna.pointing.parts if isinstance(part, Arc)), None)
    top_deg = max(window.high_deg for window in arc.windows) if arc else 90.0
    ladder = [angle for angle in elevation_ladder_deg(antenna) if angle <= top_deg]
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
    """Return the highest rung from `start` up at which the site exceeds, with the lower rim at a fixed height."""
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


def at_height(antenna: Antenna, height_m: float) -> Antenna:
    """Return an antenna with another centerline height."""
    return replace(antenna, stated_height_m=height_m, height_is_rim=False)


def lowest_mount_height_m(trials: Trials) -> float | None:
    """Return the lowest safe centerline height, or None.

    Raising a beam can lift it into a tower, so the heights are scanned upward instead of bisected.
    """
    antenna = trials.antenna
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
            is_clear = clear(fine)
            if (pairs := np.flatnonzero(is_clear[:-1] & is_clear[1:])).size:
                return ladder[fine[pairs[0] + 1]]
    return None
