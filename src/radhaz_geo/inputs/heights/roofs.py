"""Where a roof is not level: a pitched one, and one that follows sloping ground."""

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Floats, Shapes, runs
from radhaz_geo.inputs.heights.columns import TALLEST_M, Columns
from radhaz_geo.inputs.heights.sources import LOWEST_STOREY_M, STOREY_M
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.zones.ground import Raster

# The ground under a footprint is sampled about twice a cell, within these limits.
_STEP_M = (2.0, 4.0)
_MOST_STEPS = 50
_LEVEL_M = 0.02


def tagged_m(table: BuildingTable, columns: Columns, *names: str) -> Floats:
    """The most that the fields of these names give, or 0."""
    found = [columns.heights_m(name, table.height_unit or 1.0) for name in columns.spelled(*names)]
    tallest_m: Floats = np.max([np.zeros(len(columns.rows)), *found], axis=0)
    return np.where(tallest_m < TALLEST_M, tallest_m, 0.0)


def rise_m(table: BuildingTable, columns: Columns) -> Floats:
    """How far each roof rises from its eave, or 0 where the file doesn't say."""
    by_levels_m = columns.counts(columns.spelled("roof:levels")) * STOREY_M
    return np.maximum(by_levels_m, tagged_m(table, columns, "roof:height", "roof_height"))


def eaves_m(
    table: BuildingTable, columns: Columns, areas: Shapes, tops_m: Floats, storeys: Floats, stated_m: Floats
) -> Floats:
    """How low each roof may come, or infinity where nothing says that it is pitched. `stated_m` has fields of eaves."""
    is_flat, is_shaped = np.zeros((2, len(areas)), bool)
    for name in columns.spelled("roof:shape", "roof_shape"):
        shapes = np.array([value.strip().lower() if isinstance(value, str) else "" for value in columns.values(name)])
        is_flat |= shapes == "flat"
        is_shaped |= (shapes != "flat") & (shapes != "")
    rises_m = rise_m(table, columns)
    # With only its shape to go by, a roof starts over the storeys, and is no taller than the building is wide.
    by_shape_m = np.maximum(tops_m - np.sqrt(shapely.area(areas)), storeys * LOWEST_STOREY_M)
    found_m = np.select([rises_m > 0, stated_m > 0, is_shaped], [tops_m - rises_m, stated_m, by_shape_m], np.inf)
    return np.where(is_flat, np.inf, np.maximum(found_m, LOWEST_STOREY_M))


def ground_under(raster: Raster, cell_m: float, footprints: Shapes, centres_m: Floats) -> tuple[Floats, Floats]:
    """How far the lowest and the highest ground under each footprint are above that at its centre, `centres_m`."""
    bounds_m = shapely.bounds(footprints).reshape(-1, 4)
    sizes_m = bounds_m[:, 2:] - bounds_m[:, :2]
    x_m, y_m = (bounds_m[:, :2] + sizes_m / 2).T
    least_m, most_m = raster.range_m(x_m, y_m, sizes_m.max(axis=1) / 2)
    uneven = np.flatnonzero(most_m - least_m > _LEVEL_M)
    steps_m = np.maximum(np.clip(cell_m / 2, *_STEP_M), sizes_m[uneven].max(axis=1) / _MOST_STEPS)
    edge_m, of_edge = shapely.get_coordinates(shapely.segmentize(footprints[uneven], steps_m), return_index=True)

    across, up = (sizes_m[uneven] / steps_m[:, None]).astype(int).T
    of_grid, number = runs(across * up)
    row, column = np.divmod(number, across[of_grid])
    grid_m = bounds_m[uneven[of_grid], :2] + (np.column_stack([column, row]) + 1) * steps_m[of_grid, None]
    is_inside = shapely.intersects_xy(footprints[uneven[of_grid]], *grid_m.T)

    owner = uneven[np.concatenate([of_edge, of_grid[is_inside]])]
    rises_m = raster.height_m(*np.vstack([edge_m, grid_m[is_inside]]).T) - centres_m[owner]
    low_m, high_m = np.zeros((2, len(footprints)))
    np.minimum.at(low_m, owner, rises_m)
    np.maximum.at(high_m, owner, rises_m)
    return low_m, high_m
