"""GeoTIFFs: asking an ArcGIS image service for one, checking it, and saving it."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np
from affine import Affine
from rasterio.errors import RasterioError
from rasterio.io import MemoryFile
from rasterio.warp import transform_bounds

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.download.net.failures import Passing
from radhaz_geo.download.net.transport import Reply
from radhaz_geo.download.net.web import Web, not_data
from radhaz_geo.download.sources.area import Area
from radhaz_geo.inputs.geodata.stamp import Stamp
from radhaz_geo.inputs.raster.offline_gdal import gdal_offline, use_own_proj_data
from radhaz_geo.inputs.raster.opening import affine_map

# The services take more on paper, and fail sooner.
MOST_PIXELS = 2500
_BORDER_CELLS = 3


class Image(NamedTuple):
    """`bands` is masked where the reply marks no data."""

    bands: Any
    transform: Affine
    crs: Any

    def to_geotiff(self, stamp: Stamp, unit: str = "", **profile: Any) -> bytes:
        count, height, width = self.bands.shape
        profile |= {"count": count, "height": height, "width": width, "dtype": self.bands.dtype, "tiled": True}
        with gdal_offline(), MemoryFile() as memory:
            use_own_proj_data()
            with memory.open(driver="GTiff", crs=self.crs, transform=self.transform, **profile) as dataset:
                dataset.write(np.ma.filled(self.bands, profile.get("nodata", 255)))
                dataset.update_tags(**stamp.to_tags())
                dataset.units = [unit] * count
            return memory.read()


@contextmanager
def opened(reply: Reply) -> Iterator[Any]:
    """Errors have come with status 200 and the type of an image, so only the first bytes are believed."""
    if not reply.body.startswith((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")):
        raise not_data(reply.body)
    try:
        with gdal_offline(), MemoryFile(reply.body) as memory:
            use_own_proj_data()
            with memory.open(driver="GTiff") as dataset:
                if not dataset.crs or dataset.transform.is_identity or dataset.transform.is_degenerate:
                    raise Passing("its image has no position")
                if dataset.count * dataset.width * dataset.height > caps.TERRAIN_CELLS:
                    raise Passing("its image is far larger than was asked for")
                yield dataset
    except (InputError, RasterioError, ValueError):
        raise Passing("its image was cut off or damaged") from None


def read_image(dataset: Any, window: Any = None) -> Image:
    """Without asking GDAL for a mask, for which it would open any overview file that the image names."""
    bands = dataset.read(window=window)
    a, b, _, d, e, _ = tuple(dataset.transform)[:6]
    [(x, y)] = affine_map(dataset.transform, np.array([(window.col_off, window.row_off) if window else (0, 0)]))
    return Image(np.ma.masked_array(bands, bands == dataset.nodata), Affine(a, b, x, d, e, y), dataset.crs)


def export_image(web: Web, service: str, area: Area, cell_m: float, options: Mapping[str, object]) -> Image:
    """In UTM, with cells of `cell_m`, or larger ones if one request can't hold so many."""
    west, south, east, north = area.utm_box_m
    cell_m = max(cell_m, math.ceil(max(east - west, north - south) / (MOST_PIXELS - 2 * _BORDER_CELLS - 2) * 10) / 10)
    first = np.floor(np.array([west, south]) / cell_m) - _BORDER_CELLS
    last = np.ceil(np.array([east, north]) / cell_m) + _BORDER_CELLS
    query = {
        "bbox": ",".join(f"{side * cell_m:.2f}" for side in (*first, *last)),
        "bboxSR": area.utm_code,
        "imageSR": area.utm_code,
        "size": ",".join(f"{side:.0f}" for side in last - first),
        "format": "tiff",
        "interpolation": "RSP_BilinearInterpolation",
        "f": "image",
    }

    def read(reply: Reply) -> Image:
        with opened(reply) as dataset:
            # The service may adjust the box, so the image's own position counts.
            got = transform_bounds(dataset.crs, f"EPSG:{area.utm_code}", *dataset.bounds)
            if not (got[0] <= west and got[1] <= south and got[2] >= east and got[3] >= north):
                raise Passing("its image doesn't cover the area that was asked for")
            return read_image(dataset)

    return web.get(f"https://{service}/ImageServer/exportImage?{urlencode({**query, **options})}", read)
