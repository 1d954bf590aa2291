"""Writes input files, each whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from radhaz_geo.basics.errors import InputError


def write_whole(files: Mapping[Path, bytes]) -> None:
    """All are on the disk before the first takes the place of an old one. Links and permissions stay."""
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in files.items():
            target = path.resolve()
            target.parent.mkdir(exist_ok=True)
            if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
                raise PermissionError(errno.EACCES, "it is read-only")
            # Not tempfile: on Windows only its owner could read the result.
            draft = drafts[path] = target.with_name(f".radhaz-geo-{secrets.token_hex(6)}.new")
            with draft.open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            with suppress(OSError):  # there is no old one, or the drive has no permissions
                shutil.copymode(target, draft)
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
        remedy = "Free some disk space" if is_full else "Close any program that has it open, and check its folder"
        raise InputError(f"{path} can't be written ({error.strerror}). {remedy}.") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink(missing_ok=True)
