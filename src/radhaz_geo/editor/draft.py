"""The site file being edited: its history, and how it stands to what is on the disk."""

from contextlib import suppress
from pathlib import Path

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.download.existing import data_folder
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editing.writing import write_whole
from radhaz_geo.inputs.files.text import read_bytes

BLANK = b'[site]\nunits = "ft"\nassume_heights = true\n\n[[antenna]]\nname = "ES-1"\n'
_MOST_STEPS = 200


def _read(path: Path) -> bytes | None:
    with located(str(path)):
        return read_bytes(path, caps.SITE_FILE_BYTES) if path.exists() else None


class Draft:
    """`revision` rises whenever a result would be out of date. Unsaved work is also kept in the file `spare`."""

    def __init__(self, path: Path) -> None:
        self.path, self.spare = path, data_folder(path) / "unsaved.bak"
        self.revision, self.has_conflict, self.is_kept = 0, False, True
        self.notice = ""
        self._from_outside: set[bytes] = set()
        self._on_disk = _read(path)
        SiteDocument(path, self._on_disk or BLANK)
        self._history, self._at, self.gesture = [self._on_disk or BLANK], 0, ""
        with suppress(InputError):
            self._restore()

    def _restore(self) -> None:
        if (kept := _read(self.spare)) in (None, self.content):
            return
        SiteDocument(self.path, kept)
        if self._on_disk and self.path.stat().st_mtime_ns > self.spare.stat().st_mtime_ns:
            self._on_disk = None  # changed since, so it must not be saved over unasked
        self._history.append(kept or BLANK)
        self._at = 1
        self.notice = "Your unsaved work from last time is back. Undo to go without it."

    @property
    def content(self) -> bytes:
        return self._history[self._at]

    @property
    def is_saved(self) -> bool:
        return self.content == (self._on_disk or BLANK)

    @property
    def can_undo(self) -> bool:
        return self._at > 0

    @property
    def can_redo(self) -> bool:
        return self._at < len(self._history) - 1

    def put(self, content: bytes, gesture: str = "") -> None:
        """The changes of one `gesture`, such as a drag, are one step."""
        if len(content) > caps.SITE_FILE_BYTES:
            raise InputError("the site file would be over its size limit. Put the shapes in a file of their own.")
        if content != self.content:
            kept = self._at + (not gesture or gesture != self.gesture)
            self._history = [*self._history[:kept], content][-_MOST_STEPS - 1 :]
            self._go(len(self._history) - 1)
            self.gesture = gesture

    def step(self, by: int) -> None:
        if 0 <= self._at + by < len(self._history):
            is_outside = by < 0 and self.content in self._from_outside
            self._go(self._at + by)
            self.notice = (
                "What a fetch or another program changed is undone. Redo brings it back." if is_outside else ""
            )

    def _go(self, at: int) -> None:
        self._at, self.gesture, self.notice = at, "", ""
        self.revision += 1
        self._keep()

    def _keep(self) -> None:
        self.is_kept = True
        if self.is_saved:
            with suppress(OSError):
                self.spare.unlink()
                self.spare.parent.rmdir()
            return
        try:
            write_whole({self.spare: self.content})
        except InputError:
            self.is_kept = False

    def look(self) -> None:
        """Takes in what another program has written, unless that would drop unsaved work."""
        try:
            theirs = _read(self.path)
            if theirs is None and self._on_disk is not None:
                self._on_disk, self.notice = (
                    None,
                    f"{self.path.name} has been deleted or moved. Save to write it again.",
                )
                self._keep()
            self.has_conflict = theirs != self._on_disk
            if self.has_conflict and self.is_saved:
                self.take_theirs()
        except InputError:
            self.has_conflict = True

    def take_theirs(self) -> None:
        theirs = _read(self.path)
        SiteDocument(self.path, theirs or BLANK)
        self._on_disk, self.has_conflict = theirs, False
        self.put(theirs or BLANK)
        self._from_outside.add(self.content)
        self._keep()
        self.notice = f"{self.path.name} was changed outside this page, and is read again. Undo brings yours back."

    def save(self, over_theirs: bool = False) -> None:
        self.look()
        if self.has_conflict and not over_theirs:
            raise InputError(f"{self.path.name} was changed by another program, so it is not saved. Choose a version.")
        theirs = _read(self.path) if self.has_conflict else None
        write_whole({self.path: self.content})
        self._on_disk, self.has_conflict, self.gesture, self.notice = self.content, False, "", ""
        self._keep()
        if theirs:
            with suppress(InputError):
                SiteDocument(self.path, theirs)
                self._history.insert(self._at, theirs)
                self._at += 1
                self.notice = "Saved. Undo brings back the other program's version."
