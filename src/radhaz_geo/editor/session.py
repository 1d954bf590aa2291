"""One site file in the editor: its draft, and the result for the draft as it stands."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.basics.cancelling import Cancelled, cancel_when, checkpoint
from radhaz_geo.basics.errors import InputError
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor import anchoring, changes, heights, result_changes, roofs
from radhaz_geo.editor.confirmations import Confirmations
from radhaz_geo.editor.draft import Draft
from radhaz_geo.editor.fetching import Fetching
from radhaz_geo.editor.forms import tables as forms
from radhaz_geo.editor.improvements import Improvements
from radhaz_geo.editor.material import naming
from radhaz_geo.editor.material.uploads import Uploads
from radhaz_geo.editor.sketch import sketch
from radhaz_geo.inputs import provenance
from radhaz_geo.inputs.geodata.surroundings import Memory
from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.sitefile.tables import Unsaved
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment, assess_site

Change = (
    changes.SetKey
    | changes.ApplyRemedy
    | changes.Remove
    | changes.Outline
    | changes.Move
    | changes.AddAntenna
    | naming.UseFile
    | naming.PlacePlan
)
Settling = result_changes.Adopt | result_changes.Override | roofs.OnRoof | heights.SetHeight
_MIDDLE_OF_THE_US = (39.0, -98.0)


class Session:
    """Changes are quick, and never wait for a result. A result is dropped as soon as a change overtakes it."""

    def __init__(self, path: Path, basemap: Basemap) -> None:
        self.draft, self.basemap, self.fetching = Draft(path), basemap, Fetching()
        self._editing, self.working = threading.RLock(), threading.RLock()
        self._memory: Memory = {}
        self._review: tuple[int, FenceReview] | None = None
        self.uploads = Uploads(path)
        self.improvements, self.confirmations = Improvements(), Confirmations()
        self._follow()

    def _follow(self) -> None:
        self.source = Unsaved(self.draft.path, self.draft.content)
        self.sketch = sketch(self.source)
        self._forms: dict[str, Any] | None = None
        self._stamps = provenance.stamps(self.sketch.gathered)

    @contextmanager
    def editing(self, revision: int | None = None) -> Iterator[Draft]:
        """With `revision`, raises Cancelled if the page that asks has not seen the latest."""
        with self._editing:
            if revision is not None and self.fetching.is_running:
                raise InputError("the surroundings are being fetched. Wait for that, or cancel it.")
            if revision not in (None, self.draft.revision):
                raise Cancelled
            try:
                yield self.draft
            finally:
                if self.draft.content != self.source.content:
                    self._follow()

    def look(self) -> None:
        """For changes that other programs have made to the site file, or to a file that it names."""
        with self.editing() as draft:
            if not self.fetching.is_running:
                draft.look()
                if provenance.stamps(self.sketch.gathered) != self._stamps:
                    draft.revision += 1
                    self._follow()

    def change(self, revision: int, change: Change | Settling, gesture: str) -> None:
        with self.editing(revision):
            document, drawn = SiteDocument(*self.source), self.sketch
        if isinstance(change, Settling):
            with self.reviewing(revision) as review:
                change.apply(document, drawn, review)
        else:
            change.apply(document, drawn)
        anchoring.after_a_change(change, document, drawn)
        with self.editing(revision) as draft:
            before = draft.content
            draft.put(document.to_bytes(), gesture)
            if isinstance(change, changes.ApplyRemedy | result_changes.Adopt):
                self.improvements.note_remedy(before, draft.content)
            if isinstance(change, changes.SetKey) and change.key.startswith("accept."):
                self.confirmations.confirm(change.key.removeprefix("accept."))

    def start_from(self, revision: int, content: bytes) -> None:
        with self.editing(revision) as draft:
            if draft.path.exists():
                raise InputError("this station has its site file already. To edit another, run radhaz-geo edit on it.")
            sketch(Unsaved(draft.path, SiteDocument(draft.path, content).to_bytes()))
            draft.put(content)

    def undo_improvement(self, revision: int, number: int) -> None:
        with self.editing(revision) as draft:
            draft.put(self.improvements.undone(number, self.source))

    def confirm(self, revision: int, written: str) -> None:
        with self.editing(revision) as draft:
            self.confirmations.confirm(written)
            draft.revision += 1

    def improvements_of(self, revision: int, assessment: Assessment) -> list[dict[str, Any]]:
        """Return what the page says of the changes that made the verdict better, given this revision's result."""
        with self._editing:
            if revision != self.draft.revision:
                raise Cancelled
            return self.improvements.follow(self.source, assessment, self.draft.gesture)

    @contextmanager
    def reviewing(self, revision: int, afresh: bool = False) -> Iterator[FenceReview]:
        """`afresh` reads every file again, as the commands do. Raises InputError or Cancelled."""
        with self.working, cancel_when(lambda: self.draft.revision != revision):
            with self._editing:
                checkpoint()
                source = self.source
            if afresh or self._review is None or self._review[0] != revision:
                site = load(source, memory=None if afresh else self._memory)
                review = FenceReview(assess_site(site))
                self._review = self._review if afresh else (revision, review)
            else:
                review = self._review[1]
            with phrases.in_units(review.assessment.site.units):
                yield review

    def state(self) -> dict[str, Any]:
        with self.editing() as draft:
            frame = self.sketch.around.frame
            middle = frame.lat_lon(0, 0) if frame else _MIDDLE_OF_THE_US
            # The page asks every second or two, also while a result is being worked out.
            self._forms = self._forms or {
                "tables": forms.tables(SiteDocument(*self.source), self.sketch),
                "antennas": forms.antennas(self.sketch),
            }
            return self._forms | {
                "revision": draft.revision,
                "file": draft.path.name,
                "isSaved": draft.is_saved,
                "exists": draft.path.exists(),
                "isKept": draft.is_kept,
                "canUndo": draft.can_undo,
                "canRedo": draft.can_redo,
                "hasConflict": draft.has_conflict,
                "notice": draft.notice,
                "units": self.sketch.written.site.units,
                "origin": frame and frame.lat_lon(0, 0),
                "name": self.sketch.written.site.name,
                "metresPerDegree": frame and frame.metres_per_degree,
                "middle": middle,
                "tiles": self.basemap.layers([middle]),
            }
