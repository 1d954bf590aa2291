"""Runs rasterio's GDAL offline, on its own data files, and blind to what lies beside a raster."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import rasterio
from rasterio import env
from rasterio._env import get_proj_data_search_paths
from rasterio.errors import RasterioError

from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.geodata.offline import OFFLINE_GDAL

# Overview and mask files beside a raster can be VRTs that point anywhere, so GDAL is shown none.
_LISTING = "GDAL_DISABLE_READDIR_ON_OPEN"
_SETTINGS = OFFLINE_GDAL | {_LISTING: "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO", "AAIGRID_DATATYPE": "Float64"}


@contextmanager
def gdal_offline() -> Iterator[None]:
    proj_data = get_proj_data_search_paths()
    own = {"GDAL_DATA": folder} if (folder := env.GDALDataFinder().search_wheel()) else {}
    try:
        with rasterio.Env(GDAL_CACHEMAX=64_000_000, **_SETTINGS, **own), warnings.catch_warnings(action="ignore"):
            yield
    except (RasterioError, OSError) as error:
        cause = error.__cause__ or error
        raise InputError(f"a raster can't be read ({cause}). Download or export it again.") from None
    finally:
        if len(proj_data) == 1 and proj_data != get_proj_data_search_paths():
            env.set_proj_data_search_path(proj_data[0])


def use_own_proj_data() -> None:
    """With another program's PROJ_LIB, a file's vertical unit is lost. rasterio goes back to it after each open."""
    if (folder := env.PROJDataFinder().search_wheel()) and get_proj_data_search_paths() != [folder]:
        env.set_proj_data_search_path(folder)


def open_dataset(path: Path, driver: str, is_staged: bool = False, **options: Any) -> Any:
    """Call it inside `gdal_offline`. A staged file has only its own header beside it."""
    use_own_proj_data()
    env.set_gdal_config(_LISTING, "FALSE" if is_staged else "EMPTY_DIR")
    try:
        return rasterio.open(path.absolute(), driver=driver, **options)
    finally:
        env.set_gdal_config(_LISTING, "EMPTY_DIR")
        use_own_proj_data()
