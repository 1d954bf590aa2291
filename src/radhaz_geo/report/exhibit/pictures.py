"""The applicant's logo and photographs, made small enough to put in the exhibit."""

import base64
import io
import warnings
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageOps

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError

_LONGEST_SIDE = 1600


class Picture(NamedTuple):
    svg: str
    width_pt: float


def picture(path: Path, place: str, most_width_pt: float, most_height_pt: float) -> Picture:
    """It is encoded afresh, which drops whatever else the camera wrote into the file."""
    image = _opened(path, f"{place}: {path.name}")
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    on_white = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
    content = io.BytesIO()
    on_white.save(content, "JPEG", quality=88)
    size = f'width="{image.width}" height="{image.height}"'
    data = base64.b64encode(content.getvalue()).decode()
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="data:image/jpeg;base64,{data}"/></svg>'
    return Picture(svg, min(most_width_pt, most_height_pt * image.width / image.height))


def _opened(path: Path, place: str) -> Image.Image:
    too_large = InputError(
        f"{place} is over the limit of {caps.PICTURE_BYTES / 1e6:g} MB or {caps.PICTURE_PIXELS / 1e6:g} million "
        "pixels. Save a smaller copy: 2,000 pixels across is enough."
    )
    try:
        if path.stat().st_size > caps.PICTURE_BYTES:
            raise too_large
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=("PNG", "JPEG")) as image:
            if image.width * image.height > caps.PICTURE_PIXELS:
                raise too_large
            image.draft(None, (_LONGEST_SIDE, _LONGEST_SIDE))
            return ImageOps.exif_transpose(image).convert("RGBA")
    except (InputError, Image.DecompressionBombError):
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise InputError(
            f"{place} is damaged, or is no PNG or JPEG. Open it in a picture viewer, and save it as one of those."
        ) from None
