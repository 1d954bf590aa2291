"""Opens a PNG or a JPEG that has no place on the earth."""

import warnings
from pathlib import Path

from PIL import Image, ImageOps

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError


def open_photo(path: Path, place: str, longest_side: int) -> Image.Image:
    """Upright, on white, and no larger than `longest_side`."""
    too_large = InputError(
        f"{place} is over the limit of {caps.PICTURE_BYTES / 1e6:g} MB or {caps.PICTURE_PIXELS / 1e6:g} million "
        "pixels. Save a smaller copy: 2,000 pixels across is enough."
    )
    try:
        if path.stat().st_size > caps.PICTURE_BYTES:
            raise too_large
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > caps.PICTURE_PIXELS:
                raise too_large
            opened.draft(None, (longest_side, longest_side))
            image = ImageOps.exif_transpose(opened).convert("RGBA")
    except (InputError, Image.DecompressionBombError):
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise InputError(
            f"{place} is damaged, or is no PNG or JPEG. Open it in a picture viewer, and save it as one of those."
        ) from None
    image.thumbnail((longest_side, longest_side))
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
