"""Hashes that tie outputs to the inputs they came from."""

import hashlib
import os
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from radhaz_geo._version import __version__
from radhaz_geo.errors import InputError
from radhaz_geo.phrases import printable
from radhaz_geo.site import InputFile


@lru_cache(maxsize=64)
def _sha256(path: Path, _stamp: tuple[int, ...]) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def sha256(path: Path) -> str:
    """Large files are hashed once, however many sites of a batch share them."""
    try:
        status = path.stat()
        stamp = (status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        return (_sha256 if status.st_size > 20_000_000 else _sha256.__wrapped__)(path.absolute(), stamp)
    except OSError as error:
        raise InputError(f"{path} can't be read ({error.strerror}). Close it in other programs.") from None


def input_files(paths: Iterable[Path], folder: Path) -> tuple[InputFile, ...]:
    """Named from the site file's folder, so that outputs don't depend on where it lies."""

    def name(path: Path) -> str:
        return Path(os.path.normpath(path.relative_to(folder))).as_posix() if path.is_relative_to(folder) else path.name

    return tuple(InputFile(printable(name(path)), path.absolute(), sha256(path)) for path in paths)


def fingerprint(files: Iterable[InputFile], *settings: object) -> str:
    """The same for the same version, files and settings."""
    text = repr((__version__, [file.sha256 for file in files], settings))
    return f"radhaz-geo:{hashlib.sha256(text.encode()).hexdigest()[:24]}"
