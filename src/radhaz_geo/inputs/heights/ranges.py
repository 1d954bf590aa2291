"""The range of each outline's height, put together from its sources, with the reasons for it."""

from collections.abc import Sequence

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.inputs.heights.sources import HeightSource, Reason, Trust
from radhaz_geo.site.buildings import SAME_M
from radhaz_geo.site.ranges import HeightRange

_DISAGREEMENT = Reason("conflicting-height", "")
# A range with several reasons takes the first of their codes.
_CODES = (
    "unknown-height",
    "missing-parts",
    "drawn-higher",
    "height-above-sea",
    "conflicting-height",
    "estimated-height",
    "uncertain-height",
)


class Ranges:
    """For all the outlines of one table. `best_m` is the height that is drawn, and 0 where there is none.

    `is_open` marks those that may be as tall as a building of unknown height. That depends on the other tables, so
    `high_m` is raised for them later. `only_raises` marks those whose low says nothing against another source, and
    `has_source` those whose height is given by anything but a default.
    """

    def __init__(self, best_m: Floats, sources: Sequence[HeightSource]) -> None:
        """The most trusted sources set the range. It also spans any other source that their best lies outside of."""
        self.best_m, number = best_m, len(best_m)
        self.low_m, self.high_m = np.full(number, np.inf), np.zeros(number)
        self.is_open, self.only_raises = np.zeros(number, bool), np.ones(number, bool)
        self._is_exact_on_level = np.zeros(number, bool)
        self._reasons: list[tuple[Reason, Bools]] = []
        self._trust = np.full(number, Trust.ESTIMATED + 1)
        for source in sources:
            self._trust = np.where(source.best_m > 0, np.minimum(self._trust, source.trust), self._trust)
            self.only_raises &= (source.best_m == 0) | source.only_raises
        self.has_source = self._trust <= Trust.ESTIMATED
        lowest_best_m, highest_best_m = self._take_most_trusted(sources)
        self.disagree((self._trust == Trust.MEASURED) & (highest_best_m > lowest_best_m + SAME_M))
        for source in sources:
            is_above = source.low_m > lowest_best_m + SAME_M
            is_below = (source.high_m < highest_best_m - SAME_M) & (not source.only_raises)
            # What is drawn must lie within the range.
            is_drawn = (source.best_m == best_m) & ((best_m > self.high_m + SAME_M) | (best_m < self.low_m - SAME_M))
            is_lesser = (source.best_m > 0) & (source.trust > self._trust)
            low_m = self.low_m if source.only_raises else source.low_m
            self.disagree(self.widen(is_lesser & (is_above | is_below), low_m, source.high_m, source.reason))
            self.disagree(self.widen(is_lesser & is_drawn, best_m, best_m, source.reason))
        self.low_m, self.high_m = np.minimum(self.low_m, best_m), np.maximum(self.high_m, best_m)

    def _take_most_trusted(self, sources: Sequence[HeightSource]) -> tuple[Floats, Floats]:
        """Gives the lowest and the highest of their best heights."""
        lowest_m, highest_m = np.full(len(self.best_m), np.inf), np.zeros(len(self.best_m))
        for source in sources:
            leads = (source.best_m > 0) & (source.trust == self._trust)
            may_lower = leads & (self.only_raises | (not source.only_raises))
            self.low_m = np.where(may_lower, np.minimum(self.low_m, source.low_m), self.low_m)
            self.high_m = np.where(leads, np.maximum(self.high_m, source.high_m), self.high_m)
            lowest_m = np.where(leads, np.minimum(lowest_m, source.best_m), lowest_m)
            highest_m = np.where(leads, np.maximum(highest_m, source.best_m), highest_m)
            self.note(leads, source.reason)
        return lowest_m, highest_m

    def note(self, about: Bools, reason: Reason) -> None:
        if about.any():
            self._reasons.append((reason, about))

    def disagree(self, about: Bools) -> None:
        self.note(about, _DISAGREEMENT)

    def widen(self, about: Bools, low_m: Floats, high_m: Floats, reason: Reason) -> Bools:
        """Makes the ranges of those in `about` hold these heights too. Gives those that have grown."""
        grows = about & ((low_m < self.low_m - SAME_M) | (high_m > self.high_m + SAME_M))
        self.low_m = np.where(grows, np.minimum(self.low_m, low_m), self.low_m)
        self.high_m = np.where(grows, np.maximum(self.high_m, high_m), self.high_m)
        self.note(grows, reason)
        return grows

    def widen_for_slope(self, fall_m: Floats, rise_m: Floats, reason: Reason) -> None:
        """The low then counts from the lowest ground, which is `fall_m` up, and the high from the highest."""
        self._is_exact_on_level = self.high_m <= self.low_m + SAME_M
        self.widen(np.ones(len(fall_m), bool), self.low_m + fall_m, self.high_m + rise_m, reason)

    def leave_open(self, about: Bools, reason: Reason) -> None:
        self.is_open |= about
        self.note(about, reason)

    def each(self, storeys: Floats, is_typed: bool) -> list[HeightRange | None]:
        """None where the height is exact. `is_typed` says whether the table gives the outline itself."""
        found: list[HeightRange | None] = [None] * len(self.best_m)
        ranged = np.flatnonzero(self.high_m > self.low_m + SAME_M)
        marks = np.array([about[ranged] for _, about in self._reasons]).T.tolist()
        lows_m, highs_m, counts = (values[ranged].tolist() for values in (self.low_m, self.high_m, storeys))
        worded: dict[tuple[object, ...], tuple[str, str, str]] = {}
        for at, index in enumerate(ranged.tolist()):
            if (kind := (*marks[at], counts[at])) not in worded:
                reasons = [reason for (reason, _), holds in zip(self._reasons, marks[at], strict=True) if holds]
                worded[kind] = _in_words(list(dict.fromkeys(reasons)), counts[at], is_typed)
            found[index] = HeightRange(lows_m[at], highs_m[at], *worded[kind], bool(self._is_exact_on_level[index]))
        return found


def _in_words(reasons: list[Reason], storeys: float, is_typed: bool) -> tuple[str, str, str]:
    """The code, the basis and the remedy of a `HeightRange`."""
    code = min((reason.code for reason in reasons), key=_CODES.index)
    counted = "1 story" if storeys == 1 else f"{storeys:g} stories"
    words = list(dict.fromkeys(reason.words.replace("{count}", counted) for reason in reasons if reason.words))
    remedy = "Give its exact height" if is_typed else "Add a [[building]] with its outline and its height"
    if _DISAGREEMENT in reasons and is_typed:
        remedy = "Correct its height or its outline, or use accept"
    if keys := list(dict.fromkeys(reason.key for reason in reasons if reason.key)):
        remedy += f". Alternatively, give {phrases.listing(keys, last='or')}"
    return code, phrases.listing(words), f"{remedy}."
