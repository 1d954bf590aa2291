"""Terrain from the USGS's 3DEP, or from Copernicus GLO-30. Each gives its files' contents by name."""

import math
from functools import partial

import numpy as np
import shapely
from rasterio.windows import Window
from shapely import Geometry

from radhaz_geo.download.net.failures import Absent, Failure, Passing
from radhaz_geo.download.net.services import GLO_30, USGS_3DEP
from radhaz_geo.download.net.transport import Reply
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.sources.area import Area
from radhaz_geo.download.sources.images import Image, export_image, opened, read_image
from radhaz_geo.inputs.geodata.stamp import Stamp
from radhaz_geo.inputs.raster.opening import affine_map
from radhaz_geo.inputs.vector.features import Box

# The size of the cells, and how far from the antennas they are used.
_LEVELS_M = ((1, 400.0), (3, 2000.0), (10, 10_000.0), (30, 200_000.0))
_SERVICE = f"{USGS_3DEP.hosts[0]}/arcgis/rest/services/3DEPElevation"
_NO_DATA = -9999.0
_LOWEST_M, _HIGHEST_M = -450.0, 9000.0
_BORDER_CELLS = 3


def usgs_terrain(web: Web, area: Area, feet_m: Geometry) -> dict[str, bytes]:
    """Raises `Absent` where the service has no heights around the antennas."""
    files: dict[str, bytes] = {}
    source = USGS_3DEP.source()
    for cell_m, out_to_m in _LEVELS_M:
        web.doing(f"Reading {USGS_3DEP.name}, in cells of {cell_m} m")
        box = feet_m.buffer(out_to_m).envelope
        part = area.within(box)
        try:
            image = _heights(export_image(web, _SERVICE, part, cell_m, {"pixelType": "F32", "noData": int(_NO_DATA)}))
        except Absent as error:  # it answers for any box, so this is the service gone
            raise Failure(str(error)) from None
        if _is_blank(image):
            raise (Failure if files else Absent)("it sent a blank image, as it does outside its coverage")
        files[f"terrain-{cell_m}m.tif"] = _saved(image, Stamp((source,), part.shape_deg))
        if box.covers(area.shape_m):
            break
    return files


def copernicus_terrain(web: Web, area: Area) -> tuple[dict[str, bytes], list[str]]:
    """Also the squares that it has no tile for. They stay gaps, since a country that is left out looks like sea."""
    files: dict[str, bytes] = {}
    absent, stamp = [], Stamp((GLO_30.source(),), area.shape_deg)
    site = shapely.Point(area.frame.longitude_deg, area.frame.latitude_deg)
    squares = [
        shapely.box(west, south, west + 1, south + 1)
        for box in area.boxes_deg
        for west in range(math.floor(box[0]), math.ceil(box[2]))
        for south in range(math.floor(box[1]), math.ceil(box[3]))
    ]
    for square in sorted(filter(area.on_the_map.intersects, squares), key=site.distance):
        west, south = map(int, square.bounds[:2])
        row, column = f"{'NS'[south < 0]}{abs(south):02d}", f"{'EW'[west < 0]}{abs(west):03d}"
        tile = f"Copernicus_DSM_COG_10_{row}_00_{column}_00_DEM"
        web.doing(f"Reading {GLO_30.name}, tile {row} {column}")
        try:
            clipped = partial(_clipped, (area.on_the_map & square).bounds)
            image = _heights(web.get(f"https://{GLO_30.hosts[0]}/{tile}/{tile}.tif", clipped))
        except Absent:
            if not files:
                raise Failure(
                    "it has no tile for the site, which is at sea, or in a country that it leaves out"
                ) from None
            absent.append(f"{row} {column}")
            continue
        if not files and image.bands.mask.all():
            raise Failure("its tile has no heights around the site")
        files[f"terrain-{row}-{column}.tif"] = _saved(image, stamp)
    return files, absent


def _clipped(box_deg: Box, reply: Reply) -> Image:
    with opened(reply) as dataset:
        corners = affine_map(~dataset.transform, np.reshape(box_deg, (2, 2)))
        size = [dataset.width, dataset.height]
        first = np.clip(np.floor(corners.min(axis=0)) - _BORDER_CELLS, 0, size).astype(int)
        last = np.clip(np.ceil(corners.max(axis=0)) + _BORDER_CELLS, 0, size).astype(int)
        if (last - first < 2).any():
            raise Passing("its tile is of some other place")
        return read_image(dataset, Window(*first.tolist(), *(last - first).tolist()))


def _heights(image: Image) -> Image:
    """Gaps come as NaN or hugely negative, and often unmarked. The reader tells those that come as 0 from the sea."""
    if len(image.bands) != 1 or image.bands.dtype.itemsize < 2:
        raise Failure("it sent a picture in place of heights")
    is_height = ((image.bands > _LOWEST_M) & (image.bands < _HIGHEST_M)).filled(False)
    return image._replace(bands=np.ma.masked_array(np.where(is_height, image.bands.data, 0), ~is_height, np.float32))


def _is_blank(image: Image) -> bool:
    return not image.bands.filled(0).any()


def _saved(image: Image, stamp: Stamp) -> bytes:
    return image.to_geotiff(stamp, "metre", nodata=_NO_DATA, compress="deflate", predictor=3)
