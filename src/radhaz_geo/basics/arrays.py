"""Names for array types, and ways to index arrays."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Complexes = NDArray[np.complexfloating]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]
Shapes = NDArray[np.object_]


def table_of(columns: Sequence[Sequence[float]]) -> Floats:
    """For `pick`. Where all columns are the same, one stands for them."""
    table = np.array(columns, dtype=float).T
    return (table[:, :1] if (table == table[:, :1]).all() else table).copy()


def pick(table: Floats, column: Ints) -> Floats:
    """Those columns of a table. A table of one column gives plain numbers, which spares a copy."""
    return table[:, 0] if table.shape[1] == 1 else table.take(column, axis=1)


def runs(counts: Ints) -> tuple[Ints, Ints]:
    """For runs of these lengths, laid end to end: the run that each element is in, and its place there."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]
