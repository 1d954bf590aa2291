"""Tells what a pattern's numbers mean, from what the file calls them, their shape and the antenna's gain."""

import math
from collections.abc import Callable
from statistics import median
from typing import NamedTuple

from radhaz_geo.inputs.patterns.cuts import Cut
from radhaz_geo.inputs.values.quantities import DBD_DB
from radhaz_geo.rf.envelope import Point
from radhaz_geo.rf.geostationary import wrap_deg

# Gains further apart than this are not those of one antenna in one band.
SAME_GAIN_DB = 3.0
# Under this an antenna may have no aperture, and then the pattern is all that gives its main lobe.
LOW_GAIN_DBI = 25.0
_LINEAR = ("field", "power", "linear")


class Scale(NamedTuple):
    words: str
    to_dbi: Callable[[float], float]


def _folded(cuts: list[Cut]) -> list[Point]:
    return sorted((abs(wrap_deg(angle_deg)), value) for cut in cuts for angle_deg, value in cut.points)


def _has_peak(points: list[Point], gain_dbi: float) -> bool:
    """Whether they start well inside the main lobe, whose half-power width is about √(30,000/G) degrees."""
    return points[0][0] <= min(math.sqrt(30_000 / 10 ** (gain_dbi / 10)) / 4, 10)


def _could_be_relative(points: list[Point], gain_dbi: float) -> bool:
    """A beam as wide as θ has a gain of at most 2/(1 − cos θ). An envelope may overstate that tenfold."""
    return all(10 ** ((gain_dbi + value) / 10) * (1 - math.cos(math.radians(a))) <= 20 for a, value in points)


def _shifted(words: str, by_db: float) -> Scale:
    return Scale(words, lambda value: value + by_db)


class _Levels:
    """The co-polar cuts that a file names alike, with what tells their scale. `named` is what the file calls them."""

    def __init__(self, cuts: list[Cut], gain_dbi: float) -> None:
        self.named, self.points, self.gain_dbi = cuts[0].scale, _folded(cuts), gain_dbi
        self.top, self.bottom = max(value for _, value in self.points), min(value for _, value in self.points)
        self.has_peak, self.is_named_gain = _has_peak(self.points, gain_dbi), self.named in ("dBi", "dBd")
        self.offset_db = DBD_DB if self.named == "dBd" else 0.0
        self.peaks_at_the_gain = abs(self.top + self.offset_db - gain_dbi) <= SAME_GAIN_DB
        first = _folded(cuts[:1])
        self._inner, self._outer = first[0][1], median(value for _, value in first[len(first) // 2 :])

    def are_decibels_down(self) -> bool:
        """Such numbers are positive, and rise away from the axis."""
        if self.named == "down" and self.top > -self.bottom:
            return True
        rise = self.bottom >= -0.5 and self.top > 1.001 and self._outer > self._inner + 1
        are_gains = self.peaks_at_the_gain and (self.is_named_gain or self._inner > 1)
        return rise and self.named not in _LINEAR and not are_gains

    def are_linear(self) -> bool:
        """Fractions or percentages of the peak, or gains as ratios."""
        if self.bottom < 0 or self.top <= 0 or self.is_named_gain:
            return False
        if self.named in ("field", "linear") or (self.named == "power" and not self.peaks_at_the_gain):
            return True
        if self.top <= 1.001:
            return bool(self.named or self.gain_dbi > 1 + SAME_GAIN_DB) and (self.has_peak or self.top < 1)
        is_percent_or_ratio = self.top >= 99 or abs(10 * math.log10(self.top) - self.gain_dbi) < 1
        return self.has_peak and self.top > self.gain_dbi + SAME_GAIN_DB and is_percent_or_ratio

    def are_named_relative(self) -> bool:
        are_gains = self.peaks_at_the_gain and self.top > 1
        return self.named in ("relative", "down") and not are_gains and (self.has_peak or self.top <= 1)


def scale_of(cuts: list[Cut], gain_dbi: float, peak_dbi: float) -> Scale:
    """How to turn the numbers of some cuts into dBi. Levels relative to the peak are hung from `peak_dbi`."""
    levels, relative = _Levels(cuts, gain_dbi), f"dB relative to a peak of {peak_dbi:.1f} dBi"
    top, unit = levels.top, "dBd" if levels.offset_db else "dBi"
    if levels.are_decibels_down():
        from_dbi = peak_dbi + max(levels.bottom, 0) if levels.has_peak else peak_dbi
        return Scale(f"dB below a peak of {peak_dbi:.1f} dBi", lambda value: from_dbi - value)
    if levels.are_linear():
        return _linear(levels.named, top, levels.has_peak, peak_dbi)
    if levels.are_named_relative():
        return _shifted(relative, peak_dbi - top if levels.has_peak and not 0 <= top <= 1 else peak_dbi)
    if not levels.has_peak:
        # With no main lobe to go by, the higher reading is taken wherever it is possible.
        is_in_doubt = top <= 0 and (not levels.is_named_gain or levels.points[0][0] < 5)
        if is_in_doubt and _could_be_relative(levels.points, gain_dbi):
            return _shifted(f"{relative}, which is the higher reading", peak_dbi)
        return _shifted(unit, levels.offset_db)
    short_db = gain_dbi - top - levels.offset_db
    if short_db <= (0.05 if gain_dbi < LOW_GAIN_DBI else SAME_GAIN_DB if levels.is_named_gain else 1.5):
        return _shifted(unit, levels.offset_db)
    if abs(top) <= 1:
        return _shifted(relative, peak_dbi - top)
    words = f"{unit}, and raised by {short_db:.1f} dB since their peak is that far under the antenna's gain"
    return _shifted(words, gain_dbi - top)


def _linear(named: str, top: float, has_peak: bool, gain_dbi: float) -> Scale:
    is_ratio = named != "field" and top > 1.001 and not math.isclose(top, 100, rel_tol=0.01)
    if is_ratio and not has_peak and named != "power":
        return Scale("gains as ratios", lambda value: 10 * math.log10(max(value, 1e-12)))
    full = top if has_peak else 100 if 1.001 < top <= 100 and not is_ratio else 1
    peak_dbi = max(gain_dbi, 10 * math.log10(top)) if has_peak and is_ratio else gain_dbi
    words, factor = ("fractions of the peak field", 20) if named == "field" else ("fractions of the peak power", 10)
    if named not in ("field", "power"):
        words += ", which is the higher reading (write Field in the header if they are that)"
    return Scale(words, lambda value: peak_dbi + factor * math.log10(max(value / full, 1e-12)))


def in_dbi(cuts: list[Cut], gain_dbi: float, peak_dbi: float) -> tuple[list[list[Point]], list[str]]:
    """Each cut's points, and the readings that were taken."""
    co_polar = [cut for cut in cuts if not cut.is_cross_polar] or cuts

    def group(cut: Cut) -> tuple[str, bool]:
        """One cut may be relative to its own peak, beside others in dBi."""
        peaks_at_zero = abs(max(value for _, value in cut.points)) <= 0.1 and _has_peak(_folded([cut]), gain_dbi)
        return cut.scale, peaks_at_zero and has_gains

    has_gains = any(value > 1.001 for cut in co_polar for _, value in cut.points) and co_polar[0].scale != "down"
    groups: dict[tuple[str, bool], list[Cut]] = {}
    for cut in co_polar:
        groups.setdefault(group(cut), []).append(cut)
    scales = {key: scale_of(members, gain_dbi, peak_dbi) for key, members in groups.items()}
    main = next(iter(scales.values()))
    # A cross-polar cut has no peak of its own to go by.
    others = {
        "dBi": _shifted("", 0),
        "dBd": _shifted("", DBD_DB),
        "relative": _shifted("", peak_dbi),
        "down": Scale("", lambda value: peak_dbi - abs(value)),
    }
    converted = []
    for cut in cuts:
        if cut.is_cross_polar and co_polar is not cuts:
            scale = main if cut.scale == co_polar[0].scale else others.get(cut.scale, main)
        else:
            scale = scales[group(cut)]
        converted.append([(angle_deg, min(scale.to_dbi(value), 200)) for angle_deg, value in cut.points])
    return converted, list(dict.fromkeys(scale.words for scale in scales.values()))
