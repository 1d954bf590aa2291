"""Turns the paths in a site file into local files, and into nothing else: the file may come from a stranger."""

import difflib
import re
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted

GEODATABASE_FILE = re.compile(r"a[0-9a-f]{8}(\.\w+)*\.(gdb\w+|spx|atx|freelist|horizon)|gdb|timestamps")


def checked_path(written: str, folder: Path) -> Path:
    """It need not exist."""
    text = written.strip().replace("\\", "/")
    own_share = PureWindowsPath(folder.absolute()).drive.lower()
    other_share = text.startswith(("//", "/??")) and (not own_share or PureWindowsPath(text).drive.lower() != own_share)
    if other_share and not text.startswith(("//?", "//.", "/??")):
        # Merely looking at another computer's share sends it the user's Windows login.
        raise InputError(
            f"{quoted(written)} is on another computer's share, and only local files are read. Map the share to a "
            'drive letter (in File Explorer: This PC, Map network drive) and write the path like "Z:/gis/dem.tif", '
            "or copy the file beside the site file."
        )
    if other_share or re.match(r"[A-Za-z][\w+.-]+:|/vsi|<", text) or "://" in text or "\0" in text:
        raise InputError(
            f"{quoted(written)} is a network address or a virtual path, and only local files are read. "
            "Save the file beside the site file and give its name."
        )
    return folder / text


def in_any_case(path: Path) -> Path:
    """Windows ignores case, and site files travel."""
    if path.exists() or path.parent == path:
        return path
    parent = in_any_case(path.parent)
    same = [entry for entry in parent.iterdir() if entry.name.lower() == path.name.lower()] if parent.is_dir() else []
    return same[0] if len(same) == 1 else parent / path.name


def local_file(written: str, folder: Path) -> Path:
    try:
        path = in_any_case(checked_path(written, folder))
        if path.is_file():
            return path
        if path.exists():
            raise InputError(f"{quoted(written)} is a folder or a device. Name the file itself.")
        names = [entry.name for entry in path.parent.iterdir()] if path.parent.is_dir() else []
    except OSError as error:
        raise InputError(f"{quoted(written)} can't be opened ({error.strerror}). Check the path.") from None
    close = difflib.get_close_matches(path.name, names, 1, 0.8)
    hint = f"Did you mean {quoted(close[0])}?" if close else "Paths are relative to the site file."
    raise InputError(f"there is no file {quoted(written)}. {hint}")


def is_geodatabase(path: Path) -> bool:
    return path.is_dir() and (path / "a00000001.gdbtable").is_file()


def geodatabase_files(folder: Path) -> list[Path]:
    """Without the locks that ArcGIS leaves while it has the folder open."""
    return sorted(file for file in folder.iterdir() if GEODATABASE_FILE.fullmatch(file.name) and file.is_file())


def local_dataset(written: str, folder: Path) -> Path:
    """A file, or the folder of a File Geodatabase, also where one of the files in it is named."""
    with suppress(OSError):  # local_file words it
        path = in_any_case(checked_path(written, folder))
        if is_geodatabase(path):
            return path
        if GEODATABASE_FILE.fullmatch(path.name) and is_geodatabase(path.parent):
            return path.parent
    return local_file(written, folder)


def local_files(written: str, folder: Path) -> list[Path]:
    """One file, or all that a `*` in the file's name matches."""
    path = checked_path(written, folder)
    if "*" not in path.name:
        return [local_file(written, folder)]
    found = sorted(match for match in path.parent.glob(re.sub(r"\*+", "*", path.name)) if match.is_file())
    if not found:
        raise InputError(f"no file matches {quoted(written)}. Paths are relative to the site file.")
    return found
