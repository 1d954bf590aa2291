"""A drawing of the site, as a PDF, PNG or JPEG, laid on the ground by its two lower corners."""

import cmath
import io
import math
import threading
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.files.text import read_bytes
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.raster.photos import open_photo
from radhaz_geo.inputs.sitefile.schema import PlanTable
from radhaz_geo.site.model import Picture

_LONGEST_SIDE = 2600
_WIDEST_M = 20_000.0
# PDFium is not safe in two threads at once.
_PDFIUM = threading.Lock()


def read_sheet(path: Path, page: int) -> tuple[Image.Image, int]:
    """The page, counted from 1, and how many there are."""
    content = read_bytes(path, caps.PICTURE_BYTES)
    if b"%PDF-" not in content[:1024]:
        return open_photo(path, path.name, _LONGEST_SIDE), 1
    try:
        with _PDFIUM, pypdfium2.PdfDocument(content) as document:
            if page > len(document):
                raise InputError(f"page: {path.name} has {phrases.count(len(document), 'page')}. Choose one of them.")
            sheet = document[page - 1]
            return sheet.render(scale=_LONGEST_SIDE / max(sheet.get_size())).to_pil().convert("RGB"), len(document)
    except (pypdfium2.PdfiumError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path.name} is damaged, or needs a password. Print it to a new PDF, and use that.") from None


def read_site_plan(table: PlanTable, around: Surroundings) -> Picture:
    if table.file is None or table.corners is None:
        raise InputError("give both file and corners. `radhaz-geo edit` places a plan by two points.")
    path = local_file(table.file, around.folder)
    sheet, _ = read_sheet(path, table.page)
    left_m, right_m = (complex(*point) for point in around.located("a site plan").to_local(np.array(table.corners)))
    along_m = right_m - left_m
    if not 1 <= abs(along_m) <= _WIDEST_M:
        raise InputError(f"corners: they make the sheet {phrases.distance(abs(along_m))} wide. Place it again.")
    middle_m = left_m + along_m * complex(0.5, 0.5 * sheet.height / sheet.width)
    if abs(middle_m) > _WIDEST_M:
        raise InputError(f"corners: the sheet lies {phrases.distance(abs(middle_m))} from the site. Place it again.")
    turned = sheet.convert("RGBA").rotate(math.degrees(cmath.phase(along_m)), Image.Resampling.BICUBIC, expand=True)
    half_m = complex(turned.width, turned.height) * abs(along_m) / sheet.width / 2
    low_m, high_m = middle_m - half_m, middle_m + half_m
    content = io.BytesIO()
    turned.quantize(128, Image.Quantize.FASTOCTREE).save(content, "PNG")
    credit = f"site plan {phrases.printable(path.name)}, as placed by the applicant"
    return Picture(content.getvalue(), (low_m.real, low_m.imag, high_m.real, high_m.imag), credit, is_plan=True)
