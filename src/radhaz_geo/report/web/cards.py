"""The verdict and the findings as cards, which map.html and the editor both show."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.report.web.page import template
from radhaz_geo.review.findings.finding import Finding, Verdict
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.review.verdict.conditions import STATEMENT, SURROUNDINGS, Condition

_HEADINGS: dict[Verdict, str] = {
    "exceeds": "Exceeds {}",
    "unverified": "Not yet verified against {}",
    "controls-needed": "Needs controls to meet {}",
    "compliant": "Complies with {}",
}
# The other conditions are those of running any station: as stated, with its access controlled and its workers safe.
_CHIPS = {
    "no-transmit": "No-transmit sector",
    "other-sources": "Other sources as stated",
    "locked-gate": "Gate to be kept locked",
    "attenuation": "Shielding as stated",
    "proposed-fence": "Fence to be built",
    "feed-near-wall": "No window near the feed",
    "walled-yard": "No public door to the yard",
    "assumed-gain": "Gain assumed",
    "beyond-building-data": "Building data ends early",
}


class Chip(NamedTuple):
    """A few words for a condition of the verdict."""

    text: str
    condition: Condition


class Row(NamedTuple):
    """A finding as a card shows it. `position` is its index among the findings."""

    position: int
    finding: Finding
    detail: str


def chips(assessment: Assessment) -> list[Chip]:
    """Return a chip for each condition that sets this station apart from one that is built and fully checked."""
    by_text: dict[str, Chip] = {}
    for condition in assessment.conditions:
        for text in _chip_texts(assessment, condition):
            by_text.setdefault(text, Chip(text, condition))
    return list(by_text.values())


def _chip_texts(assessment: Assessment, condition: Condition) -> Iterator[str]:
    site = assessment.site
    if condition.code == SURROUNDINGS:
        if "buildings" in site.not_given:
            yield "No buildings"
        elif site.building_data_extent is None:
            yield f"Only {phrases.count(int(site.is_solid.sum()), 'building')}"
        if "terrain" in site.not_given:
            yield "No terrain"
    elif condition.code == STATEMENT:
        yield f"{phrases.count(len(assessment.statements), 'item')} accepted"
    elif condition.code in _CHIPS:
        yield _CHIPS[condition.code]


def verdict_html(assessment: Assessment) -> str:
    """Return the box that holds the verdict. It is solid green only where no chip qualifies it."""
    heading = _HEADINGS[assessment.verdict].format(assessment.site.standard.name)
    return template("verdict.html").render(assessment=assessment, heading=heading, chips=chips(assessment))


def _cause(position: int, finding: Finding) -> Hashable:
    if finding.severity == "exceeds":
        return finding.severity, finding.antennas[:1]
    if finding.severity == "controls-needed":
        return finding.severity
    return (finding.code, finding.subject, finding.accepted_by) if finding.subject else position


def needs_no_action(finding: Finding) -> bool:
    """Return whether a finding is only for information: it asks nothing, and the verdict does not rest on it."""
    return finding.severity == "note" and not (finding.accepted_by or finding.condition or finding.advice)


def cards(findings: Sequence[Finding]) -> list[list[int]]:
    """Return the indices of the findings on each card. Findings with one cause share a card."""
    by_cause: dict[Hashable, list[int]] = {}
    for position, finding in enumerate(findings):
        if not needs_no_action(finding):
            by_cause.setdefault(_cause(position, finding), []).append(position)
    return list(by_cause.values())


def cards_html(findings: Sequence[Finding], detail: Callable[[Finding], str]) -> str:
    """Return the cards, followed by the folded notes. `detail` words a finding for the page's reader."""
    rows = [Row(position, finding, detail(finding)) for position, finding in enumerate(findings)]
    return template("cards.html").render(
        cards=[[rows[position] for position in card] for card in cards(findings)],
        notes=[row for row in rows if needs_no_action(row.finding)],
    )
