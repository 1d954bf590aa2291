"""The guard against slips: whenever a change makes the verdict better, the page says which value did it."""

from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.differences import Difference, differences
from radhaz_geo.inputs.sitefile.tables import Unsaved
from radhaz_geo.review.findings.finding import Verdict, is_worse
from radhaz_geo.review.verdict.assessment import Assessment

_MOST_SHOWN, _MOST_NAMED = 3, 3
_OUTCOMES: dict[tuple[Verdict, Verdict], str] = {
    ("exceeds", "unverified"): "The public limit is no longer exceeded",
    ("exceeds", "controls-needed"): "The public limit is no longer exceeded",
    ("unverified", "controls-needed"): "Nothing is left to verify",
}


class _Judged(NamedTuple):
    """A version of the site file, with its verdict and the hashes of the files that it names."""

    source: Unsaved
    verdict: Verdict
    hashes: dict[str, str]


class _Improvement(NamedTuple):
    number: int
    before: _Judged
    after: _Judged
    differences: list[Difference]

    @property
    def changed_files(self) -> list[str]:
        return [name for name, digest in self.after.hashes.items() if self.before.hashes.get(name, digest) != digest]

    def standing(self, document: SiteDocument) -> list[Difference]:
        return [now for difference in self.differences if (now := difference.as_it_stands(document))]


@dataclass
class Improvements:
    """An improvement is shown until it is dismissed or undone, so that the next edit doesn't sweep it away unread."""

    _last: _Judged | None = None
    _before_the_gesture: _Judged | None = None
    _gesture: str = ""
    _remedy: tuple[bytes, bytes] | None = None
    _shown: list[_Improvement] = field(default_factory=list)
    _numbers: "count[int]" = field(default_factory=count)

    def note_remedy(self, before: bytes, after: bytes) -> None:
        """The product worked a remedy out itself, so it is no slip."""
        self._remedy = (before, after)

    def follow(self, source: Unsaved, assessment: Assessment, gesture: str) -> list[dict[str, Any]]:
        """Take in the latest result, and return what the page is to say. A drag counts from where it began."""
        hashes = {file.name: file.sha256 for file in assessment.site.inputs[1:]}
        now = _Judged(source, assessment.verdict, hashes)
        if now != self._last:
            if not gesture or gesture != self._gesture:
                self._before_the_gesture = self._last
            self._last, self._gesture = now, gesture
            self._take_in(self._before_the_gesture, now)
        return [self._in_words(improvement, SiteDocument(*source)) for improvement in self._shown]

    def _take_in(self, before: _Judged | None, now: _Judged) -> None:
        self._shown = [
            shown
            for shown in self._shown
            if is_worse(shown.before.verdict, than=now.verdict)
            and shown.before is not before
            and (shown.changed_files or shown.standing(SiteDocument(*now.source)))
        ]
        if before is None or not is_worse(before.verdict, than=now.verdict):
            return
        if self._remedy == (before.source.content, now.source.content):
            return
        changed = differences(SiteDocument(*before.source), SiteDocument(*now.source))
        self._shown = [*self._shown, _Improvement(next(self._numbers), before, now, changed)][-_MOST_SHOWN:]

    def _in_words(self, improvement: _Improvement, document: SiteDocument) -> dict[str, Any]:
        standing = improvement.standing(document)
        causes = list(dict.fromkeys(difference.in_words() for difference in standing))
        causes += [f"{name} was changed outside this page" for name in improvement.changed_files]
        outcome = _OUTCOMES.get((improvement.before.verdict, improvement.after.verdict), "The station now complies")
        because = phrases.listing(causes or ["a name was changed"], _MOST_NAMED)
        can_undo = improvement.before.source != improvement.after.source
        return {"number": improvement.number, "text": f"{outcome}, because {because}.", "canUndo": can_undo}

    def dismiss(self, number: int) -> None:
        self._shown = [shown for shown in self._shown if shown.number != number]

    def undone(self, number: int, source: Unsaved) -> bytes:
        """Return the site file with one improvement taken back. Whatever was changed after it stays."""
        improvement = next((shown for shown in self._shown if shown.number == number), None)
        if improvement is None:
            raise InputError("that change has been undone or dismissed already.")
        if source == improvement.after.source:
            return improvement.before.source.content
        document = SiteDocument(*source)
        for difference in improvement.differences:
            if now := difference.as_it_stands(document):
                now.take_back(document)
        return document.to_bytes()
