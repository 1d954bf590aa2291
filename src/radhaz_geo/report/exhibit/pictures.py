"""The applicant's logo and photographs, made small enough to put in the exhibit."""

import base64
import io
from pathlib import Path
from typing import NamedTuple

from radhaz_geo.inputs.raster.photos import open_photo

_LONGEST_SIDE = 1600


class Picture(NamedTuple):
    svg: str
    width_pt: float


def picture(path: Path, place: str, most_width_pt: float, most_height_pt: float) -> Picture:
    """It is encoded afresh, which drops whatever else the camera wrote into the file."""
    image = open_photo(path, f"{place}: {path.name}", _LONGEST_SIDE)
    content = io.BytesIO()
    image.save(content, "JPEG", quality=88)
    size = f'width="{image.width}" height="{image.height}"'
    data = base64.b64encode(content.getvalue()).decode()
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="data:image/jpeg;base64,{data}"/></svg>'
    return Picture(svg, min(most_width_pt, most_height_pt * image.width / image.height))
