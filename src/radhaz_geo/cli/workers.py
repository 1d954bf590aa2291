"""Runs a function over many items in other processes, and outlives their crashes."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from joblib import Parallel, delayed, parallel_config

from radhaz_geo.cli.startup import tune_process

_T = TypeVar("_T")
_R = TypeVar("_R")


def _start_worker(parent: int) -> None:
    tune_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        while os.name == "nt" or os.getppid() == parent:
            time.sleep(0.3)
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()


def _call(work: Callable[[_T], _R], index: int, item: _T, folder: Path) -> tuple[int, _R]:
    os.chdir(folder)  # joblib reuses its processes
    return index, work(item)


@contextmanager
def _on_interrupt(handler: Any) -> Iterator[None]:
    before = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _run(work: Callable[[_T], _R], items: dict[int, _T], jobs: int) -> Iterator[tuple[int, _R]]:
    """The first Ctrl-C lets what has started finish, since joblib's own abort prints tracebacks. A second aborts."""
    stopping = threading.Event()

    def stop(*_: object) -> None:
        if stopping.is_set():
            raise KeyboardInterrupt
        stopping.set()

    tasks = (delayed(_call)(work, index, item, Path.cwd()) for index, item in items.items() if not stopping.is_set())
    with parallel_config("loky", inner_max_num_threads=1, initializer=_start_worker, initargs=(os.getpid(),)):
        # Processes started now inherit this, and so are quiet if Ctrl-C comes while they load.
        with _on_interrupt(signal.SIG_IGN):
            results = Parallel(jobs, return_as="generator_unordered", max_nbytes=None, batch_size=1)(tasks)
        with _on_interrupt(stop):
            yield from results
    if stopping.is_set():
        raise KeyboardInterrupt


def across_processes(
    work: Callable[[_T], _R], items: Sequence[_T], jobs: int, crashed: Callable[[_T], _R]
) -> Iterator[_R]:
    """In any order. An item that takes its process down, as by running out of memory, gives `crashed(item)`."""
    if jobs == 1:
        yield from map(work, items)
        return
    left, suspects = dict(enumerate(items)), 0
    while left:
        # After a crash, those that may have been running go one at a time.
        batch = dict([next(iter(left.items()))]) if suspects else dict(left)
        try:
            for index, result in _run(work, batch, jobs):
                del left[index]
                yield result
            suspects = max(suspects - 1, 0)
        except BrokenProcessPool:
            if len(batch) == 1:
                yield crashed(left.pop(next(iter(batch))))
            suspects = 0 if len(batch) == 1 else 4 * jobs
