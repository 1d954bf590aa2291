"""The 3D view's script and style, for any page that shows it."""

from radhaz_geo.report.web.page import template_text

_DRAWING = ("vectors", "shapes", "antennas", "model", "shaders", "painter")
_VIEWING = ("camera", "vantage", "controls", "overlay", "view")


def script() -> str:
    """A classic script whose only global is `createView3d(container)`."""
    parts = "".join(template_text(f"view3d/{name}.js") for name in (*_DRAWING, *_VIEWING))
    return f'var createView3d = (() => {{\n"use strict";\n{parts}return createView3d;\n}})();\n'


def style() -> str:
    return template_text("view3d/view.css")
