"""Holes in a terrain raster: small ones are filled, and the others are gaps."""

import numpy as np
import shapely
from rasterio import features
from shapely import Geometry

from radhaz_geo.basics.arrays import Floats, Ints
from radhaz_geo.basics.shapes import repaired

# A void is small if it has no more cells or no more area than this.
SMALL_VOID_CELLS = 4
SMALL_VOID_M2 = 400.0
_RELAXATIONS = 200


def fill_voids(heights_m: Floats, cell_m: float) -> tuple[Geometry, int]:
    """Fill every void in place. Gives the real gaps, in pixels, and the number of cells in small voids."""
    void = np.isnan(heights_m)
    if not void.any():
        return shapely.Polygon(), 0
    patches = [shapely.geometry.shape(shape) for shape, _ in features.shapes(void.view(np.uint8), void, connectivity=8)]
    gaps = [patch for patch in patches if patch.area > max(SMALL_VOID_CELLS, SMALL_VOID_M2 / cell_m**2)]
    if gaps:
        void &= features.geometry_mask(gaps, void.shape, transform=(1, 0, 0, 0, 1, 0))
    small = np.flatnonzero(void)
    _fill_coarsely(heights_m)
    _relax(heights_m, small)
    # A guessed height tells as far as the centres of the cells around it.
    guessed = shapely.buffer(repaired(np.array(gaps, dtype=object)), 0.5, join_style="mitre")
    return shapely.union_all(guessed), len(small)


def _fill_coarsely(heights_m: Floats) -> None:
    """From the means of ever larger blocks, so that a gap of any size takes one pass."""
    void = np.isnan(heights_m)
    if not void.any():
        return
    rows, columns = heights_m.shape
    total, known = np.zeros((2, (rows + 1) // 2, (columns + 1) // 2), dtype=np.float32)
    quarters = [heights_m[row::2, column::2] for row in (0, 1) for column in (0, 1)]
    for quarter in quarters:
        total[: quarter.shape[0], : quarter.shape[1]] += np.nan_to_num(quarter)
        known[: quarter.shape[0], : quarter.shape[1]] += ~np.isnan(quarter)
    with np.errstate(invalid="ignore"):
        total /= known
    _fill_coarsely(total)
    for quarter in quarters:
        np.copyto(quarter, total[: quarter.shape[0], : quarter.shape[1]], where=np.isnan(quarter))


def _relax(heights_m: Floats, cells: Ints) -> None:
    """Move each cell to the mean of its neighbours, which carries a slope across a void."""
    rows, columns = heights_m.shape
    row, column = np.divmod(cells, columns)
    beside = [
        np.clip(row + down, 0, rows - 1) * columns + np.clip(column + across, 0, columns - 1)
        for down, across in ((0, 1), (0, -1), (1, 0), (-1, 0))
    ]
    flat = heights_m.reshape(-1)
    for _ in range(min(_RELAXATIONS, 50_000_000 // max(len(cells), 1))):
        flat[cells] = sum(flat[neighbour] for neighbour in beside) / 4
