"""From a Site to its Assessment."""

import shapely

from radhaz_geo import phrases
from radhaz_geo.review import cautions, unknowns
from radhaz_geo.review.assumptions import assumptions
from radhaz_geo.review.exposure_findings import exposure_findings
from radhaz_geo.review.places import Places
from radhaz_geo.review.results import VERDICTS, Assessment, Finding, Verdict
from radhaz_geo.review.zoning import Survey, find_zones
from radhaz_geo.site import Site

_CUT_SHORT = (
    "Unverified: the site is too intricate for the engine's limit on work, so some zones are coarser and larger than "
    "usual. Check for absurd values, or split the site."
)


def assess_site(site: Site) -> Assessment:
    survey, places = Survey(site), Places(site)
    zones = find_zones(survey, places.reached(site.field, 1.0))
    findings = exposure_findings(site, zones)
    scope = unknowns.scope(survey)
    exposed_from_m = unknowns.exposure_heights_m(survey, places)
    findings += unknowns.gap_findings(survey)
    if not any(finding.severity == "exceeds" for finding in findings):
        findings += cautions.public_margin(survey, places.reached(site.field, cautions.CLOSE_SHARE))
    findings += cautions.antenna_findings(survey, places)
    findings += unknowns.height_findings(site, exposed_from_m)
    origin = shapely.Point(0, 0)
    findings += [Finding("placement-assumed", "unverified", f"Unverified: {text}.", origin) for text in site.unstated]
    if survey.cut_short:
        findings.append(Finding("cut-short", "unverified", _CUT_SHORT, origin))
    order = (*VERDICTS[:3], "note")
    findings.sort(key=lambda finding: order.index(finding.severity))
    verdict: Verdict = next((v for v in VERDICTS if any(finding.severity == v for finding in findings)), "compliant")
    if any(finding.code == "beyond-building-data" for finding in findings):
        scope = f"{scope} The beam is still low where the building data ends.".strip()
    return Assessment(
        site,
        verdict,
        _headline(verdict, findings),
        scope,
        tuple(findings),
        tuple(zones),
        exposed_from_m,
        assumptions(site),
    )


def _headline(verdict: Verdict, findings: list[Finding]) -> str:
    number = sum(finding.severity == verdict for finding in findings)
    return {
        "exceeds": f"The public limit is reached in {phrases.count(number, 'public place')}.",
        "unverified": (
            f"No public place was found over the limit, but {phrases.count(number, 'item')} could not be checked."
        ),
        "controls-needed": "The public is clear, but the occupational limit is reached in "
        f"{phrases.count(number, 'controlled place')}.",
        "compliant": "No public place reaches the public limit, and no controlled place the occupational limit.",
    }[verdict]
