"""The sentence that states a verdict."""

from collections.abc import Sequence

from radhaz_geo.basics import phrases
from radhaz_geo.review.findings import other_sources
from radhaz_geo.review.findings.finding import Finding, Verdict
from radhaz_geo.review.findings.workers import missing_controls_in_words


def exceptions(findings: Sequence[Finding]) -> str:
    """Return the words that must open any claim that all is clear, such as `Except …, `. Usually there are none."""
    excepted = []
    # The public can reach such a feed, and only the applicant's word says that it is safe.
    if any(finding.code == "unknown-feed" and finding.accepted_by for finding in findings):
        excepted.append("at the feed that the applicant's statement covers")
    if any(finding.code == other_sources.CODE for finding in findings):
        excepted.append("where other sources are responsible")
    return f"Except {phrases.listing(excepted)}, " if excepted else ""


def headline(verdict: Verdict, findings: Sequence[Finding]) -> str:
    """Return the one sentence that states a verdict."""
    deciding = [finding for finding in findings if finding.severity == verdict]
    if verdict == "exceeds":
        return f"The public limit is exceeded in {phrases.count(len(deciding), 'place')} that the public can reach."
    clear = "no public place exceeds the public limit"
    if verdict == "unverified":
        claim = (
            f"no public place was found to exceed the limit, but {phrases.count(len(deciding), 'item')} must be "
            "verified."
        )
    elif verdict == "controls-needed":
        needed = missing_controls_in_words(findings)
        claim = f"{clear}, but workers can be exposed above the occupational limit, which requires {needed}."
    elif any(finding.controls for finding in findings):
        claim = f"{clear}, and the stated controls cover every area above the occupational limit."
    else:
        claim = f"{clear}, and no controlled area exceeds the occupational limit."
    return phrases.sentence(exceptions(findings) + claim)
