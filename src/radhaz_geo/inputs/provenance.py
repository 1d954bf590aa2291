"""Hashes that tie outputs to the inputs they came from."""

import hashlib
import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from radhaz_geo._version import __version__
from radhaz_geo.basics.errors import Faults, InputError
from radhaz_geo.basics.phrases import printable
from radhaz_geo.inputs.files.paths import geodatabase_files, local_dataset, local_file, local_files
from radhaz_geo.inputs.files.sidecar_files import companions
from radhaz_geo.inputs.sitefile.schema import ShapeTable
from radhaz_geo.inputs.sitefile.tables import SiteFile
from radhaz_geo.site.model import InputFile


@lru_cache(maxsize=64)
def _sha256(path: Path, _stamp: tuple[int, ...]) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def sha256(path: Path) -> str:
    """Large files are hashed once, however many sites of a batch share them.

    A File Geodatabase has the hash of the list of its files' hashes.
    """
    try:
        if path.is_dir():
            listed = "".join(f"{sha256(file)}  {file.name}\n" for file in geodatabase_files(path))
            return hashlib.sha256(listed.encode()).hexdigest()
        status = path.stat()
        stamp = (status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        return (_sha256 if status.st_size > 1_000_000 else _sha256.__wrapped__)(path.absolute(), stamp)
    except OSError as error:
        raise InputError(f"{path} can't be read ({error.strerror}). Close it in other programs.") from None


def named_files(tables: SiteFile, faults: Faults) -> list[Path]:
    """The site file and every file that it names. Those that can't be found go to `faults`."""
    paths, folder = [] if tables.spelled_out or tables.unsaved else [tables.path], tables.path.parent
    for table in (tables.inventory, *tables.all_shapes, tables.imagery, tables.plan):
        if table and table.file:
            with faults.at(table.place):
                find = local_dataset if isinstance(table, ShapeTable) else local_file
                paths.append(find(table.file, folder))
    for written in tables.terrain.file if tables.terrain else ():
        with faults.at("[terrain]"):
            paths += local_files(written, folder)
    if filing := tables.filing:
        for written in filter(None, (filing.logo, *(file for file, _ in filing.photographs))):
            with faults.at("[filing]"):
                paths.append(local_file(written, folder))
    for sidelobes in dict.fromkeys(antenna.sidelobes for antenna in tables.antennas if antenna.sidelobes):
        with suppress(InputError):  # most name an envelope, not a file
            paths.append(local_file(sidelobes, folder))
    return list(dict.fromkeys(file for path in paths for file in (path, *companions(path))))


def stamps(tables: SiteFile) -> tuple[object, ...]:
    """Cheap, and different once a file that the tables name has been written, added or removed."""
    found: list[object] = []
    for path in named_files(tables, Faults()):
        with suppress(OSError, InputError):
            statuses = [file.stat() for file in (geodatabase_files(path) if path.is_dir() else [path])]
            found += [(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns) for status in statuses]
    return tuple(found)


def input_files(tables: SiteFile) -> tuple[InputFile, ...]:
    """Named from the site file's folder, so that outputs don't depend on where it lies."""
    faults, folder = Faults(), tables.path.parent
    paths = named_files(tables, faults)
    faults.check()

    def name(path: Path) -> str:
        is_beside = path.is_relative_to(folder) and path.is_absolute() == folder.is_absolute()
        return Path(os.path.normpath(path.relative_to(folder))).as_posix() if is_beside else path.name

    files = [InputFile(printable(name(path)), path.absolute(), sha256(path)) for path in paths]
    if content := tables.unsaved or tables.spelled_out.encode(errors="replace"):
        digest = hashlib.sha256(content).hexdigest()
        files.insert(0, InputFile(printable(tables.path.name), tables.path.absolute(), digest))
    return tuple(files)


def fingerprint(tables: SiteFile, files: tuple[InputFile, ...], what_if: str | None = None) -> str:
    """The same for the same version, files and flags. One site of an inventory depends only on its own rows."""
    whole_list = None
    if tables.rows and tables.inventory and tables.inventory.file:
        whole_list = local_file(tables.inventory.file, tables.path.parent).absolute()
    text = repr(
        (
            __version__,
            [file.sha256 for file in files if file.path != whole_list],
            tables.rows + tables.overridden,
            what_if,
        )
    )
    return f"radhaz-geo:{hashlib.sha256(text.encode()).hexdigest()[:24]}"
