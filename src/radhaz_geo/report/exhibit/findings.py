"""The findings, worded for the reviewer of a filing: what was found, and no advice."""

import re

from radhaz_geo.basics import phrases
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.doubts import DOUBTS, title_and_statement
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.verdict.assessment import Assessment

MOST_FINDINGS = 80
_AREA = re.compile(r"[0-9.,]+ (m|ft)²")
_STANDINGS = {
    "exceeds": "Over the public limit",
    "unverified": "Not established",
    "controls-needed": "Controls needed",
    "note": "For information",
}
_CONTROLS = {"marked-boundary": "a marked boundary with a time limit", "signs": "posted signs"}


def worded(finding: Finding) -> tuple[str, str, str]:
    """Its title, its text and its standing."""
    title, sentences = finding.title, [finding.facts]
    if finding.code.startswith(("public-", "occupational-")) and _AREA.match(finding.facts):
        sentences = [f"The zone covers {finding.facts}"]
    if finding.code in DOUBTS:
        title, statement = title_and_statement(finding)
        sentences.insert(0, statement)
    if finding.controls:
        controls = phrases.listing([_CONTROLS.get(name, name) for name in finding.controls])
        is_covered = finding.severity == "note"
        sentences.append(f"It is covered by {controls}." if is_covered else f"It calls for {controls}.")
    if finding.accepted:
        sentences.append(f"The applicant states: “{finding.accepted}”")
    standing = "On the applicant's statement" if finding.accepted else _STANDINGS[finding.severity]
    return phrases.sentence(title), " ".join(filter(None, sentences)), standing


def finding_blocks(assessment: Assessment, plans: list[str]) -> list[Block]:
    """`plans` are the keys of their figures."""
    findings = assessment.findings
    shown = blocks.references(plans)
    lead = f"{assessment.headline} {shown} {'shows' if len(plans) == 1 else 'show'} the site in plan."
    found = [blocks.heading("Findings"), blocks.paragraph(lead, leads=bool(findings))]
    if findings:
        found.append({"kind": "findings", "items": list(map(worded, findings[:MOST_FINDINGS]))})
    if more := len(findings[MOST_FINDINGS:]):
        found.append(
            blocks.paragraph(f"{phrases.count(more, 'lesser finding')} could not be listed here.", leads=False)
        )
    return found
