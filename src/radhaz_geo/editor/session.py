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
from radhaz_geo.editor import anchoring, changes, result_changes, roofs
from radhaz_geo.editor.draft import Draft
from radhaz_geo.editor.fetching import Fetching
from radhaz_geo.editor.forms import tables as forms
from radhaz_geo.editor.material import naming
from radhaz_geo.editor.material.uploads import Uploads
from radhaz_geo.editor.sketch import sketch
from radhaz_geo.inputs import provenance
from radhaz_geo.inputs.geodata.surroundings import Memory
from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.sitefile.tables import Unsaved
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import assess_site

Change = (
    changes.SetKey
    | changes.ApplyRemedy
    | changes.Remove
    | changes.Outline
    | changes.Move
    | changes.AddAntenna
    | anchoring.MoveAll
    | naming.UseFile
    | naming.PlacePlan
)
Settling = result_changes.Adopt | result_changes.Override | roofs.OnRoof
_MIDDLE_OF_THE_US = (39.0, -98.0)


class Session:
    """Changes are quick, and never wait for a result. A result is dropped as soon as a change overtakes it."""

    def __init__(self, path: Path, basemap: Basemap) -> None:
        self.draft, self.basemap, self.fetching = Draft(path), basemap, Fetching()
        self._editing, self.working = threading.RLock(), threading.RLock()
        self._memory: Memory = {}
        self._review: tuple[int, FenceReview] | None = None
        self.uploads = Uploads(path)
        # The draft after a correction of the position that left things behind, and the origin that they counted from.
        self._left_at: tuple[bytes, tuple[float, float]] | None = None
        self._follow()

    @property
    def _old_origin(self) -> tuple[float, float] | None:
        return self._left_at[1] if self._left_at and self._left_at[0] == self.draft.content else None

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
        origin = anchoring.after_a_change(change, document, drawn, self._old_origin)
        with self.editing(revision) as draft:
            draft.put(document.to_bytes(), gesture)
            self._left_at = origin and (draft.content, origin)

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
                "oldOrigin": frame and self._old_origin,
                "metresPerDegree": frame and frame.metres_per_degree,
                "middle": middle,
                "tiles": self.basemap.layers([middle]),
            }
