"""Writes the invented terrain of the invented sites."""

from pathlib import Path

import numpy as np
import rasterio

CELL_M = 10


def cell_centres(half_m):
    return np.meshgrid(*[np.arange(-half_m, half_m, CELL_M) + CELL_M / 2] * 2)


def write(name, latitude, longitude, heights_m):
    half_m = len(heights_m) * CELL_M / 2
    profile = {
        "driver": "GTiff",
        "width": len(heights_m),
        "height": len(heights_m),
        "count": 1,
        "dtype": "float32",
        "crs": f"+proj=aeqd +lat_0={latitude} +lon_0={longitude} +datum=WGS84 +units=m",
        "transform": rasterio.Affine(CELL_M, 0, -half_m, 0, -CELL_M, half_m),
        "compress": "deflate",
    }
    with rasterio.open(Path(__file__).with_name(name), "w", **profile) as raster:
        raster.write(np.round(heights_m[::-1], 2).astype("float32"), 1)


# A hill to the west of the teleport.
east_m, north_m = cell_centres(800)
write(
    "teleport-terrain.tif", 39.2, -104.2, 1900 + 27 * np.exp(-(((east_m + 215) / 60) ** 2) - ((north_m + 35) / 90) ** 2)
)

# A valley side that falls to a creek in the south, with a knoll to the north-west.
east_m, north_m = cell_centres(700)
creek_m = north_m + 190 + 45 * np.sin(east_m / 130)
knoll_m = 7 * np.exp(-(((east_m + 110) / 90) ** 2) - ((north_m - 80) / 70) ** 2)
write("example-terrain.tif", 38.62, -92.41, 212 + 0.032 * np.hypot(creek_m, 40) - 0.008 * east_m + knoll_m)
