"""Tunes a process that only runs our commands. A program that imports us never gets this."""

import gc
import os

# Just under the largest block that glibc adapts to.
_BLOCK_BYTES = 32_000_000


def tune_process() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000, 20, 20)
    # Once it has freed a block this large, glibc keeps freed memory for reuse. Until then it hands each of numpy's
    # temporary arrays back to the kernel, and the page faults take longer than the arithmetic.
    bytes(_BLOCK_BYTES)
