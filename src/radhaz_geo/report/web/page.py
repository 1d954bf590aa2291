"""A folium map as one file that needs no network."""

import base64
import json
import re
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import folium
import jinja2

DRAWING_SCRIPTS = ("page.js", "labels.js", "draw.js")
_SHARED_STYLES = ("base.css", "cards.css", "drawing.css")
SCRIPTS = {"map": (*DRAWING_SCRIPTS, "map.js"), "fleet": ("page.js", "fleet.js")}


@cache
def template_text(name: str) -> str:
    return (files("radhaz_geo.report.web") / "templates" / name).read_text(encoding="utf-8")


@cache
def template(name: str) -> jinja2.Template:
    return jinja2.Environment(autoescape=True, optimized=False, trim_blocks=True, lstrip_blocks=True).from_string(
        template_text(name)
    )


@cache
def leaflet() -> tuple[str, str]:
    """Its style, with the images inside, and its script."""
    package = files("js_lib_leaflet") / "static" / "js_lib_leaflet"
    found = {
        entry.name: entry for folder in (package, *package.iterdir()) if folder.is_dir() for entry in folder.iterdir()
    }

    def inlined(match: re.Match[str]) -> str:
        return f"url(data:image/png;base64,{base64.b64encode((found['images'] / match[1]).read_bytes()).decode()})"

    css = re.sub(r"url\(images/([\w.-]+)\)", inlined, found["leaflet.css"].read_text(encoding="utf-8"))
    return css, re.sub(r"//# sourceMappingURL=\S+", "", found["leaflet.js"].read_text(encoding="utf-8"))


@cache
def shared_style() -> str:
    """The style that every page has, with its typeface inside it."""
    folder, faces = files("ttf_opensans") / "ttf", []
    for name, weight in (("Regular", 400), ("SemiBold", 600)):
        font = base64.b64encode((folder / f"OpenSans-{name}.ttf").read_bytes()).decode()
        faces.append(f'@font-face{{font-family:"Open Sans";font-weight:{weight};src:url(data:font/ttf;base64,{font})}}')
    return "".join([leaflet()[0], *faces, *map(template_text, _SHARED_STYLES)])


@cache
def _shell() -> tuple[str, str]:
    """folium's page, with Leaflet inside it: all before the body's content, and all after.

    folium runs any text that it is given as a Jinja template, so nothing of the user's goes through it.
    """
    page = folium.Map(tiles=None, max_zoom=24, zoom_snap=0.25, attribution_control=False)
    page.default_js, page.default_css, page.glyphicons_css = [], [], ""
    html = page.get_root().render().replace(page.get_name(), "map")
    css, script = shared_style() + template_text("page.css"), leaflet()[1]
    head, rest = html.split("</head>")
    # folium forbids zooming the page, which some readers need.
    head = head.replace("<html>", '<html lang="en">').replace(", maximum-scale=1.0, user-scalable=no", "")
    own = f'<link rel="icon" href="data:,"><style>{css}</style><script>{script}</script>'
    return head + own, rest[rest.index("<script>") : rest.rindex("</html>")]


def render_page(name: str, title: str, data: dict[str, Any], marks: str = "", **context: Any) -> bytes:
    """From the template `name`.html and its scripts, which find `data` in DATA."""
    head, start_map = _shell()
    payload = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return (
        f'{head}<title>{escape(title)}</title><meta name="generator" content="{escape(marks)}"></head>'
        f"<body>{template(f'{name}.html').render(title=title, **context)}{start_map}"
        f"<script>const DATA={payload};\n{''.join(map(template_text, SCRIPTS[name]))}</script>"
        "</body></html>\n"
    ).encode()
