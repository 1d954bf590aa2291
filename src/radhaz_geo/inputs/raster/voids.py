"""Holes in a terrain raster: unmarked ones are found, small ones are filled, and the others are gaps."""

import numpy as np
import shapely
from rasterio import features
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.basics.shapes import repaired

# A void is small if it has no more cells or no more area than this.
SMALL_VOID_CELLS = 4
SMALL_VOID_M2 = 400.0
_RELAXATIONS = 200
_STRIP_ROWS = 256
_MOST_FLATS = 4


def flats_behind_cliffs(
    heights_m: Floats, cell_m: float, marks_m: list[float], site_m: float
) -> tuple[list[float], list[float]]:
    """Heights that are voids, being usual marks for one, and others that only look like voids.

    Real ground of one height, such as a lake, meets its shore gently along much of it.
    """
    cliff_m = min(max(3.0, 0.15 * cell_m), 50.0)
    values_m, counts = np.unique(np.concatenate(_edges(heights_m, cliff_m)), return_counts=True)
    voids_m, odd_m = [], []
    common = [index for index in np.argsort(-counts)[:_MOST_FLATS] if counts[index] >= 8]
    for value_m in dict.fromkeys([*values_m[np.isin(values_m, marks_m)].tolist(), *values_m[common].tolist()]):
        flat = heights_m == np.float32(value_m)
        rim_m = _rim_m(heights_m, flat)
        jumps_m = np.abs(rim_m - value_m)
        walled, sheer = np.mean(jumps_m > cliff_m) >= 0.9, jumps_m > max(10.0, cell_m)
        if value_m in marks_m and walled:
            voids_m.append(value_m)
        elif value_m in marks_m and sheer.sum() >= max(20, len(rim_m) / 4):
            odd_m.append(value_m)
        elif flat.mean() > 0.9 and jumps_m.max() < 40:
            continue  # level ground, with things standing on it
        elif walled and sheer.mean() >= 0.5 and _is_broad(flat):
            # Of two levels and nothing else, as in a drawn step, only a pit away from the site is suspect.
            is_pit = value_m != site_m and value_m < rim_m.min()
            if is_pit or np.ptp(rim_m) > 0:
                odd_m.append(value_m)
    # Two marks side by side leave no ground to fill them from.
    return ([], voids_m) if voids_m and (np.isin(heights_m, voids_m) | np.isnan(heights_m)).all() else (voids_m, odd_m)


def _edges(heights_m: Floats, cliff_m: float) -> list[Floats]:
    """The heights on both sides of every cliff."""
    found = []
    for top in range(0, len(heights_m), _STRIP_ROWS):
        strip = heights_m[top : top + _STRIP_ROWS + 1]
        for near, far in ((strip[:, :-1], strip[:, 1:]), (strip[:-1], strip[1:])):
            steep = np.abs(near - far) > cliff_m
            found += [near[steep], far[steep]]
    return found


def _rim_m(heights_m: Floats, flat: Bools) -> Floats:
    rim_m = np.concatenate(
        [
            side
            for grid, inside in ((heights_m, flat), (heights_m.T, flat.T))
            for side in (grid[1:][inside[:-1] > inside[1:]], grid[:-1][inside[1:] > inside[:-1]])
        ]
    )
    return rim_m[~np.isnan(rim_m)]


def _is_broad(flat: Bools) -> bool:
    """Whether it holds a block of 3 × 3 cells."""
    rows = flat[:-2] & flat[1:-1] & flat[2:]
    return bool((rows[:, :-2] & rows[:, 1:-1] & rows[:, 2:]).any())


def patches_of(cells: Bools) -> list[Geometry]:
    """In pixels."""
    marked = np.ascontiguousarray(cells)
    return [
        shapely.geometry.shape(shape) for shape, _ in features.shapes(marked.view(np.uint8), marked, connectivity=8)
    ]


def outline(cells: Bools) -> Geometry:
    return shapely.union_all(repaired(np.array(patches_of(cells), dtype=object)))


def fill_voids(heights_m: Floats, cell_m: float) -> tuple[Geometry, int]:
    """Fill every void in place. Gives the real gaps, in pixels, and the number of cells in small voids."""
    void = np.isnan(heights_m)
    if not void.any():
        return shapely.Polygon(), 0
    gaps = [patch for patch in patches_of(void) if patch.area > max(SMALL_VOID_CELLS, SMALL_VOID_M2 / cell_m**2)]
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
