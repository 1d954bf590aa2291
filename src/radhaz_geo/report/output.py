"""Writes a set of files all or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from radhaz_geo.basics.errors import InputError

_STAGING = ".radhaz-geo-"
# Files that carry their inputs' fingerprint, each with those that are written along with it.
_STAMPED = {
    "summary.json": ("zones.geojson",),
    "map.html": (),
    "fence.json": ("fence.geojson", "fence.csv", "fence.toml"),
    "signs.pdf": (),
    "exhibit.pdf": (),
    "plan.png": (),
    "zones.kmz": (),
    "zones.gpkg": (),
    "zones.dxf": (),
}


def _is_same_file(one: Path, other: Path) -> bool:
    # Some network drives give every file the inode 0.
    if one.stat().st_ino and other.stat().st_ino:
        return one.samefile(other)
    return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


def refuse_to_overwrite(targets: Iterable[Path], inputs: Iterable[Path]) -> None:
    existing = [target for target in targets if target.exists()]
    for source in inputs if existing else ():
        for target in existing:
            if source.exists() and _is_same_file(target, source):
                raise InputError(f"{target} is one of the inputs, and would be overwritten. Choose another --out.")


def write_all(folder: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = ()) -> None:
    """The old files all leave before the first new one arrives, so even a kill can't leave a mix.

    The last of `files` leaves first and arrives last: where it is, the set is whole.
    """
    current, moved, placed = folder, [], []
    try:
        refuse_to_overwrite((folder / name for name in files), inputs)
        folder.mkdir(parents=True, exist_ok=True)
        _sweep(folder)
        # Not mkdtemp: on Windows only its owner could read what is moved out of that.
        (staging := folder / f"{_STAGING}{secrets.token_hex(6)}").mkdir()
        try:
            for name, content in files.items():
                current = folder / name
                if current.is_dir():
                    raise IsADirectoryError(errno.EISDIR, "a folder has that name")
                (staging / f"{name}.new").write_bytes(content)
            for name in reversed(list(files)):
                current = folder / name
                if os.path.lexists(current):
                    moved.append(name)
                    current.replace(staging / f"{name}.old")
            for name in files:
                current = folder / name
                placed.append(name)
                (staging / f"{name}.new").replace(current)
        except BaseException:
            for name in reversed(placed):
                (folder / name).unlink(missing_ok=True)
            for name in reversed(moved):
                if os.path.lexists(staging / f"{name}.old"):
                    (staging / f"{name}.old").replace(folder / name)
            shutil.rmtree(staging, ignore_errors=True)
            raise
        shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
        remedy = "Free some disk space" if full else "Close any program that has it open"
        if error.errno in (errno.EEXIST, errno.ENOTDIR, errno.EISDIR, errno.EROFS):
            remedy = "Check the path"
        raise InputError(
            f"{current} can't be written ({error.strerror}). {remedy}, or choose another --out. Nothing was changed."
        ) from None


def remove(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        try:
            (folder / name).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{folder / name} can't be replaced ({error.strerror}). Close any program that has it open, "
                "or choose another --out."
            ) from None


def _sweep(folder: Path) -> None:
    """Remove what a killed run left."""
    for leftover in folder.glob(f"{_STAGING}*"):
        shutil.rmtree(leftover, ignore_errors=True)


def carries(path: Path, *marks: str) -> bool:
    try:
        content = path.read_bytes() if path.is_file() else b""
    except OSError:
        return False
    return all(mark.encode() in content for mark in marks)


def stale_files(folder: Path, fingerprint: str, written: Iterable[str]) -> list[str]:
    """Outputs in the folder that came from other inputs, other flags or another version."""
    fresh = set(written)
    return [
        name
        for stamped, companions in _STAMPED.items()
        if stamped not in fresh and not carries(folder / stamped, fingerprint)
        for name in (stamped, *companions)
        if (folder / name).is_file()
    ]


def stale_in_words(folder: Path, names: list[str]) -> str:
    return (
        f"left in {folder} from an earlier run with other inputs, and out of date: {', '.join(names)}. "
        "Write them again or delete them."
    )
