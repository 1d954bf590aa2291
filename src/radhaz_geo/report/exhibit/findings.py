"""The findings, worded for the reviewer of a filing: what was found, and no advice."""

from radhaz_geo.basics import phrases
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.doubts import DOUBTS, title_and_statement
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.site.model import Site

MOST_FINDINGS = 80
_STANDINGS = {
    "exceeds": "Exceeds the public limit",
    "unverified": "Item to verify",
    "controls-needed": "Controls required",
    "note": "For information",
}


def worded(site: Site, finding: Finding) -> tuple[str, str, str]:
    """Return a finding's title, its text and its standing."""
    title, statement = title_and_statement(site, finding) if finding.code in DOUBTS else (finding.title, "")
    accepted = f"The applicant states: “{finding.accepted}”" if finding.accepted else ""
    standing = "Rests on the applicant's statement" if finding.accepted else _STANDINGS[finding.severity]
    return phrases.sentence(title), phrases.joined(statement, finding.facts, accepted), standing


def finding_blocks(assessment: Assessment, plans: list[str]) -> list[Block]:
    """`plans` are the keys of their figures."""
    findings = assessment.findings
    shown = blocks.references(plans)
    lead = f"{assessment.headline} {shown} {'shows' if len(plans) == 1 else 'show'} the site in plan."
    found = [blocks.heading("Findings"), blocks.paragraph(lead, leads=bool(findings))]
    if findings:
        found.append(
            {"kind": "findings", "items": [worded(assessment.site, finding) for finding in findings[:MOST_FINDINGS]]}
        )
    if more := len(findings[MOST_FINDINGS:]):
        found.append(
            blocks.paragraph(
                f"{phrases.count(more, 'more finding')} of lower priority could not be listed here.", leads=False
            )
        )
    return found
