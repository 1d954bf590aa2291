"""The projected system that a CAD drawing is made in."""

from dataclasses import dataclass

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.geodata.crs import Conversion, conversion, parse_crs, within_area
from radhaz_geo.site.frame import Frame


@dataclass(frozen=True)
class DrawingGrid:
    """A projected system to draw in."""

    name: str
    unit_m: float
    way: Conversion


def drawing_grid(text: str, frame: Frame | None) -> DrawingGrid:
    crs = parse_crs(text)
    if not crs.is_projected or frame is None:
        raise InputError(f"{quoted(crs.name)} is in degrees. A drawing needs a projected system, such as State Plane.")
    area = crs.area_of_use
    if area and not within_area(area, frame.latitude_deg, frame.longitude_deg, 1.0):
        raise InputError(f"{quoted(crs.name)} is not meant for where the site is. Choose the site's own zone.")
    return DrawingGrid(crs.name, crs.axis_info[0].unit_conversion_factor, conversion(crs, frame))
