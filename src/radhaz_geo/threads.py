"""Shares numpy work, which lets go of the interpreter, between two threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_T = TypeVar("_T")


def each(work: Callable[[_T], object], items: Sequence[_T]) -> None:
    if len(items) < 3:
        for item in items:
            work(item)
        return
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(work, items))
