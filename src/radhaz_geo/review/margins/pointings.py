"""Pointings that cover every lowering or turning of another pointing between two angles."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from radhaz_geo.rf.pointing import Arc, Patch, Pointing, Window

# Lowering a pointing near the zenith sends it any way at all, so such an arc is held by its windows.
_NEAR_ZENITH_DEG = 80.0


@dataclass(frozen=True)
class _MovedArc(Arc):
    """An arc that is turned and lowered as a whole, together with every direction within `spread_deg` of it."""

    turn_deg: float = 0.0
    drop_deg: float = 0.0
    spread_deg: float = 0.0

    def _look(self, east_deg: float) -> tuple[float, float]:
        azimuth_deg, elevation_deg = super()._look(east_deg)
        return (azimuth_deg + self.turn_deg) % 360, elevation_deg - self.drop_deg

    @cached_property
    def patches(self) -> tuple[Patch, ...]:
        fitted = (patch for first, last in self.stretches for patch in self._fit(first, last))
        return tuple(_widened(patch, math.radians(self.spread_deg)) for patch in fitted)


def _widened(patch: Patch, by_rad: float) -> Patch:
    low_rad, high_rad = max(patch.low_rad - by_rad, -math.pi / 2), min(patch.high_rad + by_rad, math.pi / 2)
    narrowest = max(min(math.cos(low_rad), math.cos(high_rad)), 1e-9)
    half_width_rad = min(patch.half_width_rad + by_rad / narrowest, math.pi)
    return replace(patch, half_width_rad=half_width_rad, low_rad=low_rad, high_rad=high_rad)


def _moved(arc: Arc, turn_deg: float, drop_deg: float, spread_deg: float) -> _MovedArc:
    place = arc.latitude_deg, arc.longitude_deg, arc.west_deg, arc.span_deg, arc.min_elevation_deg, arc.barred
    return _MovedArc(*place, turn_deg, drop_deg, spread_deg)


def _is_held_by_windows(part: Window | Arc) -> bool:
    return isinstance(part, Window) or max(window.high_deg for window in part.windows) > _NEAR_ZENITH_DEG


def stop_deg(pointing: Pointing) -> float:
    """Return the elevation at which lowering ends: the horizon, unless the antenna already points below it."""
    return -90.0 if pointing.lowest[1] < 0 else 0.0


def to_the_stop_deg(pointing: Pointing) -> float:
    """Return how far a pointing can be lowered before that adds no new direction."""
    parts = pointing.parts
    return max(w.low_deg if isinstance(p, Window) else w.high_deg for p in parts for w in p.windows) - stop_deg(
        pointing
    )


def lowered(pointing: Pointing, least_deg: float, most_deg: float) -> Pointing:
    """Return a pointing that covers every lowering between two angles. Directions stop at `stop_deg`."""
    parts: list[Window | Arc] = []
    stop = stop_deg(pointing)
    for part in pointing.parts:
        windows = [
            Window(w.azimuth_deg, w.span_deg, max(w.low_deg - most_deg, stop), max(w.high_deg - least_deg, stop))
            for w in part.windows
        ]
        if isinstance(part, Window) or _is_held_by_windows(part):
            parts += windows
            continue
        above = part.above(max(part.min_elevation_deg, least_deg))
        if above.stretches:
            parts.append(_moved(above, 0.0, (least_deg + most_deg) / 2, (most_deg - least_deg) / 2))
        if above != part:
            parts += [replace(window, high_deg=max(window.low_deg, 0.0)) for window in windows]
    return Pointing(tuple(parts))


def turned(pointing: Pointing, from_deg: float, to_deg: float) -> Pointing:
    """Return a pointing that covers every clockwise turn between two angles."""
    parts: list[Window | Arc] = []
    for part in pointing.parts:
        if isinstance(part, Window) or _is_held_by_windows(part):
            parts += [
                Window(
                    (w.azimuth_deg + from_deg) % 360, min(w.span_deg + to_deg - from_deg, 360), w.low_deg, w.high_deg
                )
                for w in part.windows
            ]
        else:
            parts.append(_moved(part, (from_deg + to_deg) / 2, 0.0, (to_deg - from_deg) / 2))
    return Pointing(tuple(parts))
