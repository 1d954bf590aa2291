"""The tiles under a map."""

import hashlib
import re
from dataclasses import dataclass
from html import escape

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted

# OpenStreetMap's own tiles refuse a page that is opened from a file.
_ESRI = "https://server.arcgisonline.com/ArcGIS/rest/services/{}/MapServer/tile/{{z}}/{{y}}/{{x}}"
_DEFAULT_TILES = [
    (
        "Aerial",
        _ESRI.format("World_Imagery"),
        "Imagery © Esri, Maxar, Earthstar Geographics and the GIS User Community",
    ),
    ("Streets", _ESRI.format("World_Street_Map"), "Map © Esri, HERE, Garmin, USGS, © OpenStreetMap contributors"),
]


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

    @property
    def layers(self) -> list[dict[str, str]]:
        tiles = _DEFAULT_TILES if self.url is None else []
        if self.url and self.url.lower() != "none":
            tiles = [("Own tiles", self.url, self.credit or f"Tiles: {self.url.split('/')[2].rpartition('@')[2]}")]
        # Leaflet takes a credit as HTML.
        return [{"name": name, "url": url, "credit": escape(credit)} for name, url, credit in tiles]

    @property
    def mark(self) -> str:
        """Lets a batch tell that a page was made with the same tiles."""
        return f"tiles:{hashlib.sha256(repr(self.layers).encode()).hexdigest()[:12]}"
