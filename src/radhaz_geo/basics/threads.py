"""Shares numpy work, which lets go of the interpreter, between two threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

_T = TypeVar("_T")
_R = TypeVar("_R")


def each(work: Callable[[_T], _R], items: Sequence[_T]) -> list[_R]:
    """The work sees the caller's context variables, so it can be cancelled with the caller."""
    if len(items) < 3:
        return list(map(work, items))
    context = copy_context()
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda item: context.copy().run(work, item), items))
