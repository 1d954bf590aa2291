"""Settings under which GDAL and PROJ can't fetch anything. They hold only while we read."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pyproj.network import is_network_enabled, set_network_enabled  # type: ignore[attr-defined]

# Readers also name the driver; this is the second line.
OFFLINE_GDAL = {
    # An unknown scheme, which curl refuses before it connects.
    "GDAL_HTTP_PROXY": "offline://none",
    "GDAL_HTTPS_PROXY": "offline://none",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "GDAL_VRT_ENABLE_PYTHON": "NO",
    "OGR_SQLITE_STATIC_VIRTUAL_OGR": "NO",
    "OGR_SQLITE_ALLOW_EXTERNAL_ACCESS": "NO",
}


@contextmanager
def proj_offline() -> Iterator[None]:
    """The setting belongs to the whole program, which may want PROJ's grids from the network."""
    if not is_network_enabled():
        yield
        return
    set_network_enabled(False)
    try:
        yield
    finally:
        set_network_enabled(True)


@contextmanager
def environment_kept() -> Iterator[None]:
    """Loading rasterio or pyogrio adds these to the environment, which belongs to the calling program."""
    absent = [name for name in ("GDAL_CURL_CA_BUNDLE", "PROJ_CURL_CA_BUNDLE") if name not in os.environ]
    try:
        yield
    finally:
        added = {name: os.environ.pop(name) for name in absent if name in os.environ}
        # The program may go on to use either library online, so they keep their certificates as a setting.
        if bundle := added.get("GDAL_CURL_CA_BUNDLE"):
            if rasterio := sys.modules.get("rasterio"):
                rasterio.env.set_gdal_config("GDAL_CURL_CA_BUNDLE", bundle)
            if pyogrio := sys.modules.get("pyogrio"):
                pyogrio.set_gdal_config_options({"GDAL_CURL_CA_BUNDLE": bundle})
