"""Lets another thread stop work whose answer is no longer wanted."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_is_unwanted: ContextVar[Callable[[], bool]] = ContextVar("is_unwanted", default=lambda: False)


class Cancelled(BaseException):
    """Like KeyboardInterrupt, it is no fault, and passes the handlers of faults."""


@contextmanager
def cancel_when(is_unwanted: Callable[[], bool]) -> Iterator[None]:
    """The block raises Cancelled soon after `is_unwanted()` turns true, as a `threading.Event`'s `is_set` can.

    It is asked often. Nothing half-done is cached, so the work can be started again.
    """
    token = _is_unwanted.set(is_unwanted)
    try:
        yield
    finally:
        _is_unwanted.reset(token)


def checkpoint() -> None:
    """For every loop that can run long."""
    if _is_unwanted.get()():
        raise Cancelled
