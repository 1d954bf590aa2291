"""Writes teleport-terrain.tif: an invented hill west of the invented teleport."""

from pathlib import Path

import numpy as np
import rasterio

CELL_M, HALF_M = 10, 800

east_m, north_m = np.meshgrid(*[np.arange(-HALF_M, HALF_M, CELL_M) + CELL_M / 2] * 2)
hill_m = 27 * np.exp(-(((east_m + 215) / 60) ** 2) - ((north_m + 35) / 90) ** 2)
profile = {
    "driver": "GTiff",
    "width": hill_m.shape[1],
    "height": hill_m.shape[0],
    "count": 1,
    "dtype": "float32",
    "crs": "+proj=aeqd +lat_0=39.2 +lon_0=-104.2 +datum=WGS84 +units=m",
    "transform": rasterio.Affine(CELL_M, 0, -HALF_M, 0, -CELL_M, HALF_M),
    "compress": "deflate",
}
with rasterio.open(Path(__file__).with_name("teleport-terrain.tif"), "w", **profile) as raster:
    raster.write(np.round(1900 + hill_m[::-1], 2).astype("float32"), 1)
