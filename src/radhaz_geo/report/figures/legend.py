"""The legend's entries for a site."""

from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.canvas import Canvas
from radhaz_geo.review.exposure.wording import limit_mw_cm2
from radhaz_geo.rf.limits import LIMITS
from radhaz_geo.site.model import Site


class Entry(NamedTuple):
    key: str
    text: str

    def draw(self, canvas: Canvas, x: float, y: float) -> None:
        limit = next((limit for limit in LIMITS if self.key in (limit.name, limit.signal_word)), None)
        if self.key == "antenna":
            canvas.antenna(x + 8, y)
        elif limit and self.key == limit.signal_word:
            canvas.sign(x + 8, y, limit)
        else:
            canvas.swatch(x, y, style.ZONES[limit] if limit else style.PENS[self.key], self.key in style.LINES)


def entries(site: Site, shown: set[str], contour_interval: str = "") -> list[Entry]:
    """For the keys in `shown`: those of `style.LEGEND`, limits' names, signal words and "antenna"."""
    texts = {"violation": ""}
    for limit in LIMITS:
        value = limit_mw_cm2(site, limit)
        name = limit.label.removesuffix(" limit")
        texts[limit.name] = (
            f"Above {phrases.figure(value, 3)} mW/cm² ({name})"
            if value
            else f"Above {'the ' if limit != LIMITS[-1] else ''}{limit.label}"
        )
    texts |= style.LEGEND | {"antenna": "Antenna"}
    texts["terrain"] += f", every {contour_interval}"
    proposed = ", proposed" if "signs" not in site.controls else ""
    texts |= {limit.signal_word: f"{limit.signal_word} sign{proposed}" for limit in LIMITS}
    return [Entry(key, text) for key, text in texts.items() if key in shown]
