"""An aerial picture from NAIP."""

import numpy as np

from radhaz_geo.download.net.failures import Failure
from radhaz_geo.download.net.services import NAIP
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.sources.area import Area
from radhaz_geo.download.sources.images import export_image
from radhaz_geo.inputs.geodata.stamp import Stamp

_SERVICE = f"{NAIP.hosts[0]}/arcgis/rest/services/USGSNAIPImagery"
_CELL_M = 0.6


def naip_picture(web: Web, area: Area) -> bytes:
    web.doing(f"Reading {NAIP.name}")
    image = export_image(web, _SERVICE, area, _CELL_M, {"bandIds": "0,1,2"})
    if len(image.bands) < 3 or image.bands.dtype != np.uint8:
        raise Failure("its image is not a color picture")
    colours = image.bands.data[:3]
    if not np.ptp(colours, axis=(1, 2)).any():
        raise Failure("it sent a blank picture, as it does outside its coverage")
    # Black in every band is past the coverage. The plans have white for that.
    image = image._replace(bands=np.where(colours.any(axis=0), colours, np.uint8(255)))
    stamp = Stamp((NAIP.source(),), area.shape_deg)
    return image.to_geotiff(stamp, compress="jpeg", jpeg_quality=85, photometric="ycbcr")
