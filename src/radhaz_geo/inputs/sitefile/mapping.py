"""A site file's tables, given as a Python mapping."""

import datetime
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from radhaz_geo.basics.errors import InputError

_DEEPEST = 8


def plain(value: Any, depth: int = 0) -> Any:
    """As TOML would give it. Tuples, arrays, numpy's numbers and paths are welcome, and None leaves a key out."""
    if depth > _DEEPEST:
        raise InputError("a value is nested too deeply. Give the tables and keys of a site file.")
    if isinstance(value, Mapping):
        return {str(key): plain(item, depth + 1) for key, item in value.items() if item is not None}
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool | str | datetime.date):
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist(), depth + 1)
    if isinstance(value, Iterable) and not isinstance(value, bytes | set | frozenset):
        return [plain(item, depth + 1) for item in value]
    raise InputError(f"a value of type {type(value).__name__} is not known. Give texts, numbers, lists and mappings.")
