"""Counts a Shapefile's records in each of its three files. GDAL trusts the index, and says nothing of the rest."""

import struct
from pathlib import Path
from typing import NamedTuple

import numpy as np

from radhaz_geo.inputs.files.paths import in_any_case

_HEADER_BYTES = 100
CUT_OFF = "its .shp is cut off"


class Records(NamedTuple):
    """`empty` holds the numbers, from 0, of those that have no shape and are not deleted."""

    given: int
    deleted: int
    empty: list[int]
    incomplete: list[str]


def count_records(path: Path) -> Records:
    index = in_any_case(path.with_suffix(".shx")).read_bytes()[_HEADER_BYTES:]
    # An offset and a length for each record, in 16-bit words.
    entries = np.frombuffer(index[: len(index) // 8 * 8], ">u4").reshape(-1, 2).astype(np.int64) * 2
    end, size = int((entries.sum(axis=1) + 8).max(initial=_HEADER_BYTES)), path.stat().st_size
    flags = _deletion_flags(in_any_case(path.with_suffix(".dbf")))
    incomplete = []
    if size < end:
        incomplete.append(CUT_OFF)
    # Editing can leave unused bytes at the end, but then the .dbf agrees with the index.
    if flags is not None and len(flags) != len(entries):
        incomplete.append(f"its .shx lists {len(entries):,} shapes and its .dbf has {len(flags):,} rows")
    elif size > end and _next_number(path, end) == len(entries) + 1:
        incomplete.append("its .shp holds more shapes than its .shx lists")
    is_deleted = np.zeros(len(entries), bool)
    if flags is not None:
        is_deleted[: len(flags)] = flags[: len(entries)]
    empty = np.flatnonzero((entries[:, 1] <= 4) & ~is_deleted).tolist()
    return Records(len(entries), int(is_deleted.sum()), empty, incomplete)


def _next_number(path: Path, offset: int) -> int:
    with path.open("rb") as stream:
        stream.seek(offset)
        return int.from_bytes(stream.read(4), "big")


def _deletion_flags(path: Path) -> "np.ndarray[tuple[int], np.dtype[np.bool_]] | None":
    """One for each row that is really there."""
    size = path.stat().st_size
    with path.open("rb") as stream:
        head = stream.read(12)
        if len(head) < 12:
            return np.zeros(0, bool)
        stated, start, row_bytes = struct.unpack("<4xIHH", head)
        if not row_bytes:
            return None
        rows, marks = min(stated, max(size - start, 0) // row_bytes), bytearray()
        stream.seek(start)
        while len(marks) < rows and (chunk := stream.read(row_bytes * 1024)):
            marks += chunk[::row_bytes]
    return np.frombuffer(marks[:rows], np.uint8) == ord("*")
