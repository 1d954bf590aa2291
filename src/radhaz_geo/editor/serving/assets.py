"""The editor's page, scripts and styles. All come from this computer."""

from functools import cache
from importlib.resources import files

import jinja2

from radhaz_geo.basics import caps
from radhaz_geo.editor.downloads import OFFERED
from radhaz_geo.editor.forms import tables as forms
from radhaz_geo.report.figures import style
from radhaz_geo.report.web import page
from radhaz_geo.report.web.solid import assets as solid

_OWN = files("radhaz_geo.editor") / "page"


@cache
def assets() -> dict[str, str]:
    """By name. The drawing code is that of map.html."""
    own = {entry.name: entry.read_text(encoding="utf-8") for entry in _OWN.iterdir() if entry.name != "editor.html"}
    return own | {
        "leaflet.js": page.leaflet()[1],
        "drawing.js": "".join(map(page.template_text, page.DRAWING_SCRIPTS)),
        "view3d.js": solid.script(),
        "shared.css": page.shared_style() + solid.style(),
    }


def example_site() -> bytes:
    return (files("radhaz_geo.editor") / "example.toml").read_bytes()


def editor_page(token: str) -> str:
    template = jinja2.Environment(autoescape=True).from_string((_OWN / "editor.html").read_text(encoding="utf-8"))
    return template.render(
        assets=f"/assets/{token}",
        hatches=style.HATCH_DEFS,
        offered=OFFERED,
        fields=forms.fields(),
        most_mb=caps.UPLOAD_BYTES // caps.MEGABYTE,
    )
