"""Settings under which GDAL and PROJ can't fetch anything. They hold only while we read."""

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
