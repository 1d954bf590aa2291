"""A georeferenced picture, cropped to the site and turned to true north."""

import io
from itertools import pairwise

import numpy as np
import shapely
from PIL import Image
from rasterio.enums import ColorInterp, Resampling
from rasterio.windows import Window

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.raster.offline_gdal import gdal_offline
from radhaz_geo.inputs.raster.opening import OpenRaster, open_raster
from radhaz_geo.inputs.sitefile.schema import ImageryTable
from radhaz_geo.site.model import Picture

_MOST_PIXELS = 1100
_MESH = 8


def read_imagery(table: ImageryTable, around: Surroundings, close_m: float, wide_m: float) -> tuple[Picture, ...]:
    """A wide picture, and over it a sharper one of the ground within `close_m` where the file has more detail."""
    if table.file is None:
        raise InputError('file is missing. Add it, such as file = "aerial.tif".')
    path = local_file(table.file, around.folder)
    with gdal_offline(), open_raster(path, table.crs, around) as raster:
        pictures, sources = [], raster.stamp.sources if raster.stamp else ()
        around.journal.sources += sources
        for half_m in (wide_m, close_m):
            found = _picture(raster, half_m, table.credit or " ".join(s.credit for s in sources) or path.name)
            if found:
                pictures.append(found[0])
            if not found or found[1]:
                break
        if not pictures:
            raise raster.far_away(around)
        _account(raster, around)
    return tuple(pictures)


def _account(raster: OpenRaster, around: Surroundings) -> None:
    kinds = raster.dataset.colorinterp
    colours = 3 if len(kinds) >= 3 and kinds[0] != ColorInterp.palette else 1
    alpha = int(ColorInterp.alpha in kinds[colours:])
    left_out = {"neither color nor transparency": len(kinds[colours:]) - alpha}
    around.journal.account(raster.name, "band", raster.dataset.count, colours + alpha, left_out)


def _picture(raster: OpenRaster, half_m: float, credit: str) -> tuple[Picture, bool] | None:
    """The picture, and whether it has all the file's detail."""
    window = raster.window(shapely.box(-half_m, -half_m, half_m, half_m))
    if window is None:
        return None
    first, size = np.array([window.col_off, window.row_off]), np.array([window.width, window.height])
    corners_m = raster.to_local(first + size * np.array([[0, 0], [0, 1], [1, 0], [1, 1]]))
    low_m, high_m = np.maximum(corners_m.min(axis=0), -half_m), np.minimum(corners_m.max(axis=0), half_m)
    if (high_m <= low_m).any():
        return None
    read = np.ceil(size * min(1, 1.3 * _MOST_PIXELS / size.max())).astype(int)
    source = _colours(raster, window, read)
    width, height = (
        np.ceil((high_m - low_m) / (high_m - low_m).max() * min(_MOST_PIXELS, 2 * size.max())).astype(int).tolist()
    )
    xs, ys = (np.linspace(0, pixels, min(_MESH, pixels) + 1).astype(int).tolist() for pixels in (width, height))
    mesh = []
    for left, right in pairwise(xs):
        for top, bottom in pairwise(ys):
            shares = np.array([[left, top], [left, bottom], [right, bottom], [right, top]]) / [width, -height]
            quad = (raster.to_pixels(np.add([low_m[0], high_m[1]], shares * (high_m - low_m))) - first) * read / size
            mesh.append(((left, top, right, bottom), tuple(quad.ravel().tolist())))
    turned = source.transform((width, height), Image.Transform.MESH, mesh, Image.Resampling.BILINEAR, fillcolor="white")
    buffer = io.BytesIO()
    turned.save(buffer, "JPEG", quality=72, optimize=True)
    return Picture(buffer.getvalue(), (*low_m.tolist(), *high_m.tolist()), credit), bool(size.max() <= _MOST_PIXELS)


def _colours(raster: OpenRaster, window: Window, size: Floats) -> Image.Image:
    """The first three bands. A fourth is often infrared, so it counts as transparency only where it is marked so."""
    dataset = raster.dataset

    def read(bands: list[int], resampling: Resampling = Resampling.average) -> Floats:
        if raster.is_linked:
            rows, columns = (
                (np.arange(n) * span // n).astype(int)
                for n, span in ((size[1], window.height), (size[0], window.width))
            )
            lines = (Window(window.col_off, window.row_off + row, window.width, 1) for row in rows.tolist())
            return np.concatenate([dataset.read(bands, window=line)[..., columns] for line in lines], axis=1)
        return dataset.read(bands, window=window, out_shape=(len(bands), size[1], size[0]), resampling=resampling)

    if dataset.colorinterp[0] == ColorInterp.palette:
        palette = dataset.colormap(1)
        colours = np.array([palette.get(index, (255,) * 4)[:3] for index in range(max(palette) + 1)], dtype=np.uint8)
        return Image.fromarray(colours.take(read([1], Resampling.nearest)[0], axis=0, mode="clip"))
    bands = read([1, 2, 3] if dataset.count >= 3 else [1, 1, 1])
    nodata = dataset.nodata if raster.notes.bands[1].nodata is None else raster.notes.bands[1].nodata
    empty = (bands == nodata).all(axis=0) | ~np.isfinite(bands).all(axis=0)
    if (
        ColorInterp.alpha in dataset.colorinterp
        and (alpha := read([dataset.colorinterp.index(ColorInterp.alpha) + 1])[0]).any()
    ):
        empty |= alpha == 0
    if bands.dtype != np.uint8 and not empty.all():
        dark, light = np.percentile(bands[:, ~empty], [1, 99])
        bands = np.clip((np.nan_to_num(bands) - dark) / max(light - dark, 1e-9), 0, 1) * 255
    return Image.fromarray(np.where(empty, 255, bands).astype(np.uint8).transpose(1, 2, 0))
