"""The tiles under a map."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.site.territory import in_the_united_states

# OpenStreetMap's own tiles refuse a page that is opened from a file, and Esri's need an account.
_USGS = "https://basemap.nationalmap.gov/arcgis/rest/services/{}/MapServer/tile/{{z}}/{{y}}/{{x}}"


class _TileLayer(NamedTuple):
    """Closer than `last_zoom`, the page enlarges that level."""

    name: str
    url: str
    credit: str
    last_zoom: int


_IN_THE_US = (
    _TileLayer("Aerial", _USGS.format("USGSImageryOnly"), "Imagery: USDA, USGS The National Map", 16),
    _TileLayer("Streets", _USGS.format("USGSTopo"), "Map: USGS The National Map", 16),
)


@dataclass(frozen=True)
class Basemap:
    """`url` is None for the default tiles, "none", or a tile address."""

    url: str | None = None
    credit: str | None = None

    def __post_init__(self) -> None:
        if self.url is None or self.url.lower() == "none":
            return
        slots = set(re.findall(r"\{ *([\w -]+) *\}", self.url))
        if (
            not re.match(r"(?i)https?://", self.url)
            or not {"z", "x"} <= slots <= {"z", "x", "y", "-y", "s", "r"}
            or not slots & {"y", "-y"}
        ):
            raise InputError(
                f"--basemap: {quoted(self.url)} is not a tile address. "
                'Write "none", or one like https://tiles.example.org/{z}/{x}/{y}.png.'
            )

    def layers(self, positions_deg: Iterable[tuple[float, float]]) -> list[dict[str, object]]:
        """For a page that shows these latitudes and longitudes."""
        tiles: Sequence[_TileLayer] = ()
        if self.url is None and any(in_the_united_states(*position) for position in positions_deg):
            tiles = _IN_THE_US
        elif self.url and self.url.lower() != "none":
            credit = self.credit or f"Tiles: {self.url.split('/')[2].rpartition('@')[2]}"
            tiles = [_TileLayer("Own tiles", self.url, credit, 19)]
        # Leaflet takes a credit as HTML.
        return [own._replace(credit=escape(own.credit))._asdict() for own in tiles]

    @property
    def mark(self) -> str:
        """Lets a batch tell that a page was made with the same tiles."""
        return f"tiles:{hashlib.sha256(repr(self).encode()).hexdigest()[:12]}"
