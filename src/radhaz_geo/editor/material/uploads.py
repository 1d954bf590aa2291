"""Copies the files that the page sends, piece by piece, into the data folder. Nothing is written until all is there."""

import os
import re
from contextlib import suppress
from itertools import count
from pathlib import Path

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.download.existing import data_folder
from radhaz_geo.editing.writing import write_whole

_MOST_FILES = 12
_OUTLINES = ("building", "fence", "platform")
# What a file may be used for, the likeliest first.
_USES = {
    ".shp .gpkg .fgb .geojson .json .geojsonl .ndjson .osm .pbf .dxf .kml .kmz .gpx .parquet .geoparquet": _OUTLINES,
    ".zip .gz": (*_OUTLINES, "terrain"),
    ".tif .tiff .jp2": ("terrain", "imagery"),
    ".asc .img .hgt .dt0 .dt1 .dt2 .bil .flt .grd": ("terrain",),
    ".pdf": ("plan",),
    ".png .jpg .jpeg": ("plan", "imagery", "photograph", "logo"),
    ".csv .tsv .txt .xlsx .xlsm .xls .ods": ("inventory", "pattern"),
    ".msi .pln .adf .pat .ant .dat .cut": ("pattern",),
}
_COMPANION = re.compile(r"\.(shx|dbf|prj|cpg|sbn|sbx|qix|qmd|hdr|xml|msk|ovr|ige|wld|\w{2,4}wx?)")
_WINDOWS_DEVICE = re.compile(r"(?i)con|prn|aux|nul|com\d|lpt\d")


def uses_of(name: str) -> tuple[str, ...]:
    return next((uses for endings, uses in _USES.items() if Path(name).suffix.lower() in endings.split()), ())


def _plain_name(name: str) -> str:
    """Without any folder, or anything else that a file system or a site file would take for more than a name."""
    name = re.sub(r"[^\w .()-]", "_", re.split(r"[/\\]", name)[-1]).strip(". ")
    stem, suffix = Path(name).stem, Path(name).suffix
    if not uses_of(name) and not _COMPANION.fullmatch(suffix.lower()):
        remedy = "Export it as DXF or PDF." if suffix.lower() == ".dwg" else "The manual lists the formats."
        raise InputError(f"{phrases.quoted(name)} is not a kind of file that can be opened here. {remedy}")
    stem = stem.encode()[:150].decode(errors="ignore")
    return f"{'_' if _WINDOWS_DEVICE.fullmatch(name.partition('.')[0].strip()) else ''}{stem}{suffix}"


class Uploads:
    """One file at a time, with those that belong beside it."""

    def __init__(self, site_file: Path) -> None:
        self._site_folder, self._folder = site_file.parent, data_folder(site_file) / "own"
        self._pieces: dict[str, bytearray] = {}
        self._written: list[Path] = []

    def begin(self) -> None:
        self._pieces, self._written = {}, []

    def add(self, name: str, offset: int, piece: bytes) -> None:
        content = self._pieces.setdefault(_plain_name(name), bytearray())
        if offset != len(content):
            raise InputError(f"a piece of {phrases.quoted(name)} is missing or came twice. Open it again.")
        if sum(map(len, self._pieces.values())) + len(piece) > caps.UPLOAD_BYTES or len(self._pieces) > _MOST_FILES:
            self.begin()
            raise InputError(
                f"{phrases.quoted(name)} goes over the limit of {caps.UPLOAD_BYTES // caps.MEGABYTE} MB or "
                f"{_MOST_FILES} files at a time. Cut it down to the site, or type its path in its form."
            )
        content += piece

    def finish(self) -> str:
        """Gives the main file as the site file would name it. Another file of that name is never written over."""
        pieces, self._pieces = self._pieces, {}
        if len(main := [name for name in pieces if uses_of(name)]) != 1:
            raise InputError("open one file at a time, together with those that belong to it, as a Shapefile's do.")
        if self._folder.resolve().parent != self._folder.parent.resolve():
            raise InputError(f"{self._folder} is a link that leads out of the data folder. Remove it.")
        for number in count(1):
            paths = {name: self._folder / _numbered(name, number) for name in pieces}
            if all(_is_free_for(path, pieces[name]) for name, path in paths.items()):
                break
        new = {path: bytes(pieces[name]) for name, path in paths.items() if not path.exists()}
        with suppress(OSError):  # write_whole words it
            self._folder.parent.mkdir(exist_ok=True)
        write_whole(new)
        self._written = list(new)
        return paths[main[0]].relative_to(self._site_folder).as_posix()

    def drop(self) -> None:
        """Takes back the copies that the last `finish` made."""
        with suppress(OSError):
            for path in self._written:
                path.unlink()
            self._folder.rmdir()
            self._folder.parent.rmdir()
        self.begin()


def _numbered(name: str, number: int) -> str:
    stem, _, endings = name.partition(".")
    return name if number == 1 else f"{stem}-{number}.{endings}"


def _is_free_for(path: Path, content: bytearray) -> bool:
    if not os.path.lexists(path):
        return True
    try:
        return not path.is_symlink() and path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False
