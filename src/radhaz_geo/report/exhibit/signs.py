"""signs.pdf: each kind of sign that the plan calls for."""

import datetime
from collections import Counter
from contextlib import suppress
from importlib.resources import files
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.report.exhibit.sign_words import BEYOND_THE_SIGN, WORDS, SignWords
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.typeset import check_glyphs, typeset
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.fencing.signs import SignGroup
from radhaz_geo.review.findings.workers import stay_period
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.standards.standard import Language
from radhaz_geo.site.model import Site

_MOST_BANDS = 2


class Sign(NamedTuple):
    """The text of one sign in one language. One that `is_hazard` has the safety alert symbol."""

    language: Language
    word: str
    colour: str
    is_hazard: bool
    hazard: str
    conduct: tuple[str, ...]
    source: str


def _source(site: Site, words: SignWords) -> str:
    """Return what the source is, with every band that the station transmits in."""

    def band(edges_hz: tuple[float, float]) -> str:
        low, high = (phrases.frequency(hertz).replace(".", words.decimal_mark) for hertz in edges_hz)
        return low if low == high else words.band.format(low=low, high=high)

    bands_hz = sorted({antenna.transmitter.band_hz for antenna in site.own_antennas})
    if len(bands_hz) > _MOST_BANDS:
        bands_hz = [(bands_hz[0][0], max(high_hz for _, high_hz in bands_hz))]
    return words.sources[len(site.own_antennas) > 1].format(band="; ".join(map(band, bands_hz)))


def _sign(site: Site, language: Language, group: SignGroup | None, stay_s: float | None) -> Sign:
    """Return the sign for a group or, without one, the optional sign for a site that needs no other."""
    words, limit = WORDS[language], group.limit if group else PUBLIC
    level, source = words.levels[limit].format(standard=dict(site.standard.on_signs)[language]), _source(site, words)
    if group is None:
        hazard = words.within_the_limit.format(level=level)
        return Sign(language, "INFORMATION", style.GREEN, False, hazard, (words.keep_off,), source)
    conduct: tuple[str, ...] = (words.lock_out,)
    if limit == PUBLIC:
        conduct = (words.authorized_only, words.lock_out if group.is_locked_out else words.obey)
    elif limit == OCCUPATIONAL and stay_s:
        period = stay_period(site).replace(".", words.decimal_mark)
        conduct = (words.trained_only, words.stay.format(stay=phrases.duration(stay_s), period=period))
    elif limit == OCCUPATIONAL:
        conduct = (words.trained_only, words.lock_out)
    hazard = words.hazard.format(region=words.regions[group.region or BEYOND_THE_SIGN], level=level)
    return Sign(
        language, words.signal_words[limit], style.SIGN_COLOURS[limit], limit != PUBLIC, hazard, conduct, source
    )


def sign_counts(review: FenceReview) -> dict[Sign, int]:
    """Return each different sign, with how many of it the plan requires. Its translations follow it."""
    site, counts = review.assessment.site, Counter[Sign]()
    languages = [language for language, _ in site.standard.on_signs]
    # One timed sign serves all its places, with the shortest of their stays.
    shortest_s = min((group.max_stay_s for group in review.signs if group.max_stay_s), default=None)
    for group in review.signs:
        for language in languages:
            counts[_sign(site, language, group, shortest_s if group.max_stay_s else None)] += len(group.points_m)
    return dict(counts) or {_sign(site, language, None, None): 0 for language in languages}


def contact(site: Site) -> str:
    """Empty if there is none that can be printed."""
    with suppress(InputError):
        check_glyphs("", [site.filing.contact])
        return site.filing.contact
    return ""


def signs_pdf(review: FenceReview, paper: str) -> bytes:
    site, today = review.assessment.site, datetime.date.today()
    signs = [
        sign._asdict()
        | {
            "count": count,
            "source_label": WORDS[sign.language].source_label,
            "contact_label": WORDS[sign.language].contact_label,
        }
        for sign, count in sign_counts(review).items()
    ]
    data = {
        "paper": "a4" if (paper or site.standard.paper) == "a4" else "us-letter",
        "contact": contact(site),
        "signs": signs,
        "caveat": "" if site.standard.rules else site.standard.signs_caveat,
        "keywords": [site.fingerprint, f"method:{site.method}"],
        "today": {"year": today.year, "month": today.month, "day": today.day},
    }
    return typeset(
        "radhaz_geo.report.exhibit",
        "signs.typ",
        data,
        font_paths=[str(files("ttf_opensans") / "ttf")],
        pdf_standards=["a-2b"],
    )
