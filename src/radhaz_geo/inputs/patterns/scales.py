"""Tells what a pattern's numbers mean, from what the file calls them, their shape and the antenna's gain."""

import math
from collections.abc import Callable
from statistics import median
from typing import NamedTuple

from radhaz_geo.inputs.patterns.cuts import Cut
from radhaz_geo.rf.envelope import Point
from radhaz_geo.rf.geostationary import wrap_deg

# Gains further apart than this are not those of one antenna in one band.
SAME_GAIN_DB = 3.0
# Under this an antenna may have no aperture, and then the pattern is all that gives its main lobe.
LOW_GAIN_DBI = 25.0
_DBD_DB = 2.15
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


def _linear(named: str, top: float, has_peak: bool, gain_dbi: float) -> Scale:
    is_ratio = named != "field" and top > 1.001 and not math.isclose(top, 100, rel_tol=0.01)
    full = top if has_peak else 100 if 1.001 < top <= 100 and not is_ratio else 1
    peak_dbi = max(gain_dbi, 10 * math.log10(top)) if has_peak and is_ratio else gain_dbi
    if is_ratio and not has_peak and named != "power":
        return Scale("gains as ratios", lambda value: 10 * math.log10(max(value, 1e-12)))
    words = {
        "field": "fractions of the peak field",
        "power": "fractions of the peak power",
    }.get(
        named, "fractions of the peak power, which is the higher reading (write Field in the header if they are that)"
    )
    factor = 20 if named == "field" else 10
    return Scale(words, lambda value: peak_dbi + factor * math.log10(max(value / full, 1e-12)))


def scale_of(cuts: list[Cut], gain_dbi: float, peak_dbi: float) -> Scale:
    """For co-polar cuts that the file names alike. Levels relative to the peak are hung from `peak_dbi`."""
    named, points = cuts[0].scale, _folded(cuts)
    top, bottom = max(value for _, value in points), min(value for _, value in points)
    has_peak, is_absolute = _has_peak(points, gain_dbi), named in ("dBi", "dBd")
    first = _folded(cuts[:1])
    inner, outer = first[0][1], median(value for _, value in first[len(first) // 2 :])
    fits = abs(top + _DBD_DB * (named == "dBd") - gain_dbi) <= SAME_GAIN_DB
    rises = bottom >= -0.5 and outer > inner + (1 if top > 1.001 else math.inf)
    if (named == "down" and top > -bottom) or (
        rises and named not in _LINEAR and not (fits and (is_absolute or inner > 1))
    ):
        lift_db = max(bottom, 0) * has_peak
        return Scale(f"dB below a peak of {peak_dbi:.1f} dBi", lambda value: peak_dbi + lift_db - value)
    if bottom >= 0 and top > 0 and not is_absolute:
        is_fraction = top <= 1.001 and (named != "" or gain_dbi > 1 + SAME_GAIN_DB) and (has_peak or top < 1)
        is_large = (
            has_peak and top > gain_dbi + SAME_GAIN_DB and (top >= 99 or abs(10 * math.log10(top) - gain_dbi) < 1)
        )
        if is_fraction or is_large or named in ("field", "linear") or (named == "power" and not fits):
            return _linear(named, top, has_peak, peak_dbi)
    relative = f"dB relative to a peak of {peak_dbi:.1f} dBi"
    if named in ("relative", "down") and not (fits and top > 1) and (has_peak or top <= 1):
        return _shifted(relative, peak_dbi - (top if has_peak and not 0 <= top <= 1 else 0))
    unit, offset_db = ("dBd", _DBD_DB) if named == "dBd" else ("dBi", 0.0)
    if not has_peak:
        if top <= 0 and (not is_absolute or points[0][0] < 5) and _could_be_relative(points, gain_dbi):
            return _shifted(f"{relative}, which is the higher reading", peak_dbi)
        return _shifted(unit, offset_db)
    short_db = gain_dbi - top - offset_db
    if short_db <= (0.05 if gain_dbi < LOW_GAIN_DBI else SAME_GAIN_DB if is_absolute else 1.5):
        return _shifted(unit, offset_db)
    if abs(top) <= 1:
        return _shifted(relative, peak_dbi - top)
    words = f"{unit}, and raised by {short_db:.1f} dB since their peak is that far under the antenna's gain"
    return _shifted(words, gain_dbi - top)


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
        "dBd": _shifted("", _DBD_DB),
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
