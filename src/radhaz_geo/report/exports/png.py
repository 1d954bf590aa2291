"""The plan at 300 dots an inch."""

import io

from PIL import Image, PngImagePlugin

from radhaz_geo.report.figures import framing
from radhaz_geo.report.figures.plan import plan_figure
from radhaz_geo.report.figures.typeset import check_glyphs, typeset
from radhaz_geo.review.fencing.review import FenceReview

_DPI = 300


def plan_png(review: FenceReview) -> bytes:
    site = review.assessment.site
    shown = framing.zones_box(review.assessment, [enclosure.shape for enclosure in review.needed_enclosures])
    svg = plan_figure(review, shown, "Site plan", 470, stands_alone=True)
    check_glyphs(site.inputs[0].name, [part.partition("<")[0] for part in svg.split(">")])
    picture = Image.open(io.BytesIO(typeset("radhaz_geo.report.exports", "plan.typ", svg, format="png", ppi=_DPI)))
    notes, buffer = PngImagePlugin.PngInfo(), io.BytesIO()
    notes.add_text("Comment", site.fingerprint)
    # With the resolution recorded, a word processor pastes it at the stated scale.
    picture.convert("RGB").save(buffer, "PNG", dpi=(_DPI, _DPI), pnginfo=notes, compress_level=4)
    return buffer.getvalue()
