"""Solves for the geostationary slots at which a dish keeps every public place within the limit."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from radhaz_geo.basics.arrays import Bools
from radhaz_geo.review.fencing.trials import AT_ONCE, Trials
from radhaz_geo.rf.field import Source
from radhaz_geo.rf.geostationary import wrap_deg
from radhaz_geo.rf.pointing import Arc, Pointing
from radhaz_geo.site.model import Antenna

Slots = tuple[tuple[float, float], ...]


def on_slots(antenna: Antenna, arc: Arc, slots: Slots) -> Antenna:
    """Return the antenna pointing at all of these slots."""
    parts = [Arc(arc.latitude_deg, arc.longitude_deg, west, (east - west) % 360, 0) for west, east in slots]
    return replace(antenna, pointing=Pointing(tuple(parts)))


def usable_slots(trials: Trials, arc: Arc) -> Slots:
    """Return the ranges of an arc, from west to east and in degrees east, over which nothing exceeds."""
    antenna = trials.antenna
    lift_m = antenna.height_is_rim * antenna.lip_drop_m(0)

    def source(stretch: Arc, height_m: float) -> Source:
        position_m = (antenna.east_m, antenna.north_m, antenna.base_m + height_m)
        return antenna.source._replace(position_m=position_m, pointing=Pointing((stretch,)))

    def exceed(ranges: list[tuple[float, float]]) -> Bools:
        parts = [Arc(arc.latitude_deg, arc.longitude_deg, wrap_deg(west), east - west, 0) for west, east in ranges]
        # With the lip held, the centre's height depends on the lowest slot that is used along with these.
        variants = [
            source(part, antenna.mount_height_at_m(lowest_deg))
            for part in parts
            for lowest_deg in (part.lowest[1], part.windows[0].high_deg, arc.lowest[1])[: 3 if lift_m else 1]
        ]
        failing = trials.exceed(variants, source(arc, antenna.stated_height_m), lift_m)
        return np.asarray(failing.reshape(len(parts), -1).any(axis=1))

    usable: list[tuple[float, float]] = []
    pending = [_inward(arc.longitude_deg + first, arc.longitude_deg + last) for first, last in arc.stretches]
    while pending:
        failing = exceed(pending)
        usable += [span for span, fails in zip(pending, failing, strict=True) if not fails]
        pending = [part for span, fails in zip(pending, failing, strict=True) if fails for part in _parts(*span)]
    merged: list[tuple[float, float]] = []
    for west, east in sorted(usable):
        merged.append((merged.pop()[0] if merged and merged[-1][1] == west else west, east))
    return tuple((round(wrap_deg(west), 1), round(-wrap_deg(-east), 1)) for west, east in merged)


def _inward(west_deg: float, east_deg: float) -> tuple[float, float]:
    west_deg, east_deg = math.ceil(round(10 * west_deg, 6)) / 10, math.floor(round(10 * east_deg, 6)) / 10
    return min(west_deg, east_deg), east_deg


def _parts(west_deg: float, east_deg: float) -> list[tuple[float, float]]:
    """Return a range of slots cut at whole degrees, or nothing once it is a degree wide or less."""
    whole = np.arange(math.floor(west_deg) + 1, math.ceil(east_deg))
    cuts = whole[:: math.ceil(len(whole) / AT_ONCE)].tolist() if len(whole) else []
    return list(pairwise([west_deg, *map(float, cuts), east_deg])) if cuts else []
