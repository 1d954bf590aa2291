"""signs.pdf: each kind of sign that the plan calls for."""

import datetime
from contextlib import suppress
from importlib.resources import files
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.typeset import check_glyphs, typeset
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.fencing.signs import SignGroup
from radhaz_geo.review.findings.workers import stay_period
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.site.model import Site


class _Sign(NamedTuple):
    word: str
    colour: str
    hazard: str
    conduct: tuple[str, ...]


_LOCK_OUT = "Lock out the transmitter before entering."


def _information(site: Site) -> _Sign:
    """For a site that needs no other."""
    hazard = f"Radio-frequency fields here are within the {site.standard.on_signs} public limit."
    return _Sign("INFORMATION", style.GREEN, hazard, ("Do not climb on or touch the antennas.",))


def _sign(site: Site, group: SignGroup, stay_s: float | None) -> _Sign:
    whose = site.standard.on_signs
    conduct: tuple[str, ...]
    if group.limit == PUBLIC:
        level, conduct = (
            f"the {whose} public limit",
            ("Trained, authorized personnel only.", _LOCK_OUT if group.is_locked_out else "Obey all posted signs."),
        )
    elif group.limit == OCCUPATIONAL:
        stay = f"Stay at most {phrases.duration(stay_s)} in any {stay_period(site)}." if stay_s else _LOCK_OUT
        level, conduct = f"the {whose} limit for workers", ("Trained personnel only.", stay)
    else:
        level, conduct = f"10 times the {whose} limit for workers", (_LOCK_OUT,)
    hazard = f"Radio-frequency fields {group.region or 'beyond this point'} may exceed {level}."
    return _Sign(group.limit.signal_word, style.SIGN_COLOURS[group.limit], hazard, conduct)


def contact(site: Site) -> str:
    """Empty if there is none that can be printed."""
    with suppress(InputError):
        check_glyphs("", [site.filing.contact])
        return site.filing.contact
    return ""


def signs_pdf(review: FenceReview, paper: str) -> bytes:
    site, today = review.assessment.site, datetime.date.today()
    uses: dict[_Sign, int] = {}
    for group in review.signs:
        # One timed sign serves all its places, with the shortest of their stays.
        stays_s = [own.max_stay_s for own in review.signs if own.max_stay_s and group.max_stay_s]
        sign = _sign(site, group, min(stays_s, default=None))
        uses[sign] = uses.get(sign, 0) + len(group.points_m)
    hertz = sorted({antenna.transmitter.radio.frequency_hz for antenna in site.own_antennas})
    band = " to ".join(dict.fromkeys(map(phrases.frequency, (hertz[0], hertz[-1]))))
    data = {
        "paper": "a4" if (paper or site.standard.paper) == "a4" else "us-letter",
        "source": f"Earth station antenna{'s' if len(site.own_antennas) > 1 else ''}, transmitting at {band}",
        "contact": contact(site),
        "signs": [sign._asdict() | {"count": count} for sign, count in (uses or {_information(site): 0}).items()],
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
