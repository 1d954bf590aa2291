"""The 3D view's colours, and the key that explains them."""

from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.report.figures import style
from radhaz_geo.review.exposure.kinds import INTERIOR, LATTICE
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import LIMITS, PUBLIC

_PLACES, _AIR, _SITE = "Places, all antennas summed", "In the air, each antenna alone", "Site"
_OVER = {limit: f"Above {limit.label.removesuffix(' limit')}" for limit in LIMITS} | {PUBLIC: "Above public limit"}
# In the key's order: heading, words and pen.
_PAINTS = {
    "violation": (_PLACES, style.LEGEND["violation"], style.VIOLATION),
    **{limit.name: (_PLACES, f"Restricted, {_OVER[limit].lower()}", style.ZONES[limit]) for limit in LIMITS},
    "other-source": (_PLACES, style.LEGEND["other-source"], style.OTHER_SOURCE),
    **{f"volume-{limit.name}": (_AIR, _OVER[limit], style.ZONES[limit]) for limit in LIMITS},
    "barred": (_SITE, style.LEGEND["barred"], style.BARRED),
    **{key: (_SITE, style.LEGEND[key], style.PENS[key]) for key in style.BUILDING_KEYS},
    "range": (_SITE, "Possible heights", style.UNVERIFIED),
    "gap": (_SITE, "No terrain data under the beam", style.UNVERIFIED),
    "fence": (_SITE, style.LEGEND["fence"], style.FENCE),
    "proposed": (_SITE, style.LEGEND["proposed"], style.PROPOSED),
}


def paints(shown: set[str]) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "heading": heading,
            "text": text,
            "fill": pen.stroke if pen.fill == "none" else pen.fill,
            "stroke": pen.stroke,
            "isHatched": name.startswith("unsure") or name == "lattice",
            "isVolume": heading == _AIR,
        }
        for name, (heading, text, pen) in _PAINTS.items()
        if name in shown
    ]


def notes(assessment: Assessment, drawn: list[int], known: str) -> list[str]:
    """What the picture can't show by itself."""
    site, lines = assessment.site, []
    if kinds := {zone.place.kind for zone in (*assessment.local_zones, *assessment.others_zones)} & {INTERIOR, LATTICE}:
        where = [words for kind, words in ((INTERIOR, "indoors"), (LATTICE, "on a mast")) if kind in kinds]
        lines.append(f"Striped zones are {' or '.join(where)}.")
    if names := [antenna.name for antenna in site.third_parties]:
        lines.append(f"Third parties' antennas: {phrases.numbered(names)}.")
    if assessment.deciding:
        lines.append("A thick ring marks the height that decides the verdict.")
    if not known:
        lines.append("There is no terrain data, so the ground is level.")
    elif "0" in known:
        lines.append("Gray ground has no terrain data.")
    if any(antenna.is_sweeping for antenna in site.antennas):
        lines.append("Volumes cover every pointing.")
    if left_out := len(site.buildings) - len(drawn):
        doubtful = len(assessment.exposed_from_m.keys() - set(drawn))
        among = f", of which {doubtful:,} could be exposed if tall enough" if doubtful else ""
        lines.append(f"Not drawn: {phrases.count(left_out, 'more distant building')}{among}.")
    return lines
