"""Which of the readers' doubts bear on the verdict, and which the applicant has answered for."""

import difflib
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.verdict.findings import Finding
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import may_reach
from radhaz_geo.zones.surfaces import Surface, Surfaces


def doubt_findings(survey: Survey) -> list[Finding]:
    site = survey.site
    local = [doubt for doubt in site.doubts if doubt.area is not None]
    alike: dict[Doubt, list[str]] = defaultdict(list)
    for doubt in (doubt for doubt in site.doubts if doubt.area is None):
        alike[doubt._replace(antennas=())] += doubt.antennas
    near = [doubt._replace(antennas=tuple(names)) for doubt, names in alike.items()]
    far: dict[tuple[str, str], list[Doubt]] = defaultdict(list)
    for doubt, is_reached in zip(local, _reached(survey, local), strict=True):
        (near if is_reached else far[doubt.code, doubt.place]).append(doubt)
    return [
        Finding(
            doubt.code,
            "unverified",
            doubt.title,
            phrases.sentence(str(doubt)),
            _shape(site, doubt),
            doubt.antennas,
            doubt.building,
        )
        for doubt in near
    ] + [_note(site, doubts) for doubts in far.values()]


def _reached(survey: Survey, doubts: list[Doubt]) -> list[bool]:
    if not doubts:
        return []
    surfaces = [Surface(doubt.area, clearance_m=doubt.up_to_m) for doubt in doubts]
    near = may_reach(survey.site.field, *Surfaces(survey.site.ground, surfaces).extents_m(), 1.0)
    reached = np.zeros(len(doubts), bool)
    reached[near] = search.reaches(survey.of([surfaces[index] for index in near.tolist()]), 1.0)[0]
    return reached.tolist()


def _shape(site: Site, doubt: Doubt) -> shapely.Geometry:
    if doubt.area is not None:
        return doubt.area
    feet = [(antenna.east_m, antenna.north_m) for antenna in site.antennas if antenna.name in doubt.antennas]
    return shapely.MultiPoint(feet or [(0, 0)])


def _note(site: Site, doubts: list[Doubt]) -> Finding:
    """One for all of a kind in a file, at the nearest."""
    nearest = doubts[int(shapely.distance([doubt.area for doubt in doubts], shapely.Point(0, 0)).argmin())]
    more = f" The same goes for {len(doubts) - 1:,} more." * (len(doubts) > 1)
    message = f"Clear of every beam, and so of no bearing on the verdict. {phrases.sentence(str(nearest))}{more}"
    return Finding(nearest.code, "note", nearest.title, message, _shape(site, nearest), (), nearest.building)


def with_accepted(site: Site, findings: list[Finding]) -> list[Finding]:
    reasons = dict(site.accepted)

    def accepted(finding: Finding) -> Finding:
        reason = reasons[finding.code]
        return replace(
            finding,
            severity="note",
            detail=f'{finding.detail} Not checked, but accepted by the applicant: "{reason}"',
            accepted=reason,
        )

    return [accepted(f) if f.severity == "unverified" and f.code in reasons else f for f in findings]


def statements(findings: list[Finding] | tuple[Finding, ...]) -> dict[str, str]:
    """By code, the reasons that the verdict rests on."""
    return {finding.code: finding.accepted for finding in findings if finding.accepted}


def idle_entries(site: Site, findings: list[Finding]) -> list[str]:
    """Warnings of the entries of `accept` that did nothing."""
    warnings, open_codes = [], sorted({finding.code for finding in findings if finding.severity == "unverified"})
    for code in (code for code, _ in site.accepted if code not in statements(findings)):
        if any(finding.code == code and finding.severity != "note" for finding in findings):
            text = "can't be accepted, since it is a place over a limit and no doubt"
        elif close := difflib.get_close_matches(code, open_codes, 1):
            text = f"matches no finding. The nearest is {quoted(close[0])}"
        else:
            text = "matches no unverified finding, and can be removed"
        warnings.append(f"[site]: accept: {quoted(code)} {text}.")
    return warnings


def scope(findings: list[Finding]) -> str:
    """For the verdict's line, which every output carries."""
    counts = Counter(finding.code for finding in findings if finding.accepted)
    return " ".join(
        f'Taken on the applicant\'s word ({code}, {phrases.count(counts[code], "finding")}): "{reason}"'
        for code, reason in statements(findings).items()
    )
