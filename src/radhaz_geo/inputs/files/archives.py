"""Zip and gzip files, unpacked within the limits on size."""

import gzip
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.text import too_large


@contextmanager
def unpacking() -> Iterator[None]:
    """Words the faults of a damaged archive."""
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"it can't be unpacked ({error}). Download it again, or unpack it yourself.") from None


def gunzip(path: Path, target: Path, most_bytes: int) -> Path:
    with gzip.open(path) as packed, target.open("wb") as plain:
        while block := packed.read(caps.MEGABYTE):
            if plain.write(block) and plain.tell() > most_bytes:
                raise too_large("unpacked, the file", most_bytes)
    return target


def members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """An archive's real files, once it is known to unpack to a sane size."""
    listed = archive.infolist()
    if len(listed) > caps.ARCHIVE_MEMBERS:
        raise InputError(f"the archive holds more than {caps.ARCHIVE_MEMBERS:,} files. Unpack the one that you need.")
    if sum(member.file_size for member in listed) > caps.UNPACKED_BYTES:
        raise too_large("unpacked, the archive", caps.UNPACKED_BYTES)
    return [m for m in listed if not m.is_dir() and "__MACOSX" not in m.filename and "/._" not in f"/{m.filename}"]
