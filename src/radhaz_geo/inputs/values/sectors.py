"""Sectors in which an antenna doesn't transmit, such as `75 to 105 below 25`."""

import re

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.values import quantities
from radhaz_geo.inputs.values.numerals import tidy
from radhaz_geo.rf.sectors import Sector

_MOST_SECTORS = 72
_EXAMPLE = 'Write true azimuths, clockwise, like "75 to 105 below 25", or "200 to 220" for every elevation.'


def read_sectors(value: object) -> tuple[Sector, ...]:
    """A list or, as in a spreadsheet's cell, one text with semicolons."""
    texts = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        raise InputError(f"{quoted(value)} is not a list of sectors in quotes. {_EXAMPLE}")
    texts = [part for text in texts for part in re.split(r"[;\n]", str(text)) if part.strip()]
    if len(texts) > _MOST_SECTORS:
        raise InputError(f"{len(texts):,} sectors are over the limit of {_MOST_SECTORS}. Merge some.")
    return tuple(map(_sector, texts))


def _sector(written: str) -> Sector:
    azimuths, *below = re.split(r"(?i),? ?(?:below|under|<) ?(?:an elevation of|elevation|el\b)?", tidy(written))
    ends = quantities.ends(re.sub(r"(?i)^(?:azimuths?|az|from) ?", "", azimuths))
    if len(ends) != 2 or len(below) > 1:
        raise InputError(f"{quoted(written)} is not a sector. {_EXAMPLE}")
    first_deg, last_deg = map(quantities.AZIMUTH, ends)
    span_deg = 360.0 if abs(last_deg - first_deg) >= 360 else (last_deg - first_deg) % 360
    if not span_deg:
        raise InputError(f"{quoted(written)} has no width. All round is 0 to 360.")
    return Sector(first_deg % 360, span_deg, quantities.ELEVATION.within(-90, 90)(below[0]) if below else None)
