"""A folium map as one file that needs no network."""

import base64
import json
import re
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import folium
import jinja2

from radhaz_geo.errors import InputError
from radhaz_geo.phrases import quoted

# OpenStreetMap's own tiles refuse a page that is opened from a file.
_ESRI = "https://server.arcgisonline.com/ArcGIS/rest/services/{}/MapServer/tile/{{z}}/{{y}}/{{x}}"
_DEFAULT_TILES = [
    ("Aerial", _ESRI.format("World_Imagery"), "Imagery © Esri, Maxar, Earthstar Geographics and the GIS User Community"),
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
        if not re.match(r"(?i)https?://", self.url) or not {"z", "x"} <= slots <= {"z", "x", "y", "-y", "s", "r"} or not slots & {"y", "-y"}:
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


@cache
def template_text(name: str) -> str:
    return (files("radhaz_geo.report") / "templates" / name).read_text(encoding="utf-8")


@cache
def _template(name: str) -> jinja2.Template:
    return jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(template_text(name))


@cache
def _shell() -> tuple[str, str]:
    """folium's page, with Leaflet inside it: all before the body's content, and all after.

    folium runs any text that it is given as a Jinja template, so nothing of the user's goes through it.
    """
    page = folium.Map(tiles=None, max_zoom=24, zoom_snap=0.25, attribution_control=False)
    page.default_js, page.default_css, page.glyphicons_css = [], [], ""
    html = page.get_root().render().replace(page.get_name(), "map")
    leaflet = files("js_lib_leaflet") / "static" / "js_lib_leaflet"
    found = {entry.name: entry for folder in (leaflet, *leaflet.iterdir()) if folder.is_dir() for entry in folder.iterdir()}

    def inlined(match: re.Match[str]) -> str:
        return f"url(data:image/png;base64,{base64.b64encode((found['images'] / match[1]).read_bytes()).decode()})"

    css = re.sub(r"url\(images/([\w.-]+)\)", inlined, found["leaflet.css"].read_text(encoding="utf-8"))
    script = re.sub(r"//# sourceMappingURL=\S+", "", found["leaflet.js"].read_text(encoding="utf-8"))
    head, rest = html.split("</head>")
    head = head.replace("<html>", '<html lang="en">')
    own = f'<link rel="icon" href="data:,"><style>{css}{template_text("page.css")}</style><script>{script}</script>'
    return head + own, rest[rest.index("<script>") : rest.rindex("</html>")]


def render_page(name: str, title: str, data: dict[str, Any], marks: str = "", **context: Any) -> bytes:
    """From the templates `name`.html and `name`.js. The script finds `data` in DATA."""
    head, start_map = _shell()
    payload = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return (
        f'{head}<title>{escape(title)}</title><meta name="generator" content="{escape(marks)}"></head>'
        f"<body>{_template(f'{name}.html').render(title=title, **context)}{start_map}"
        f"<script>const DATA={payload};\n{template_text('page.js')}{template_text(f'{name}.js')}</script></body></html>\n"
    ).encode()
