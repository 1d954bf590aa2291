"""The sentence that states a verdict."""

from collections.abc import Sequence

from radhaz_geo.basics import phrases
from radhaz_geo.review.findings import other_sources
from radhaz_geo.review.findings.finding import Finding, Verdict
from radhaz_geo.rf.limits import CONTROLS


def exceptions(findings: Sequence[Finding]) -> str:
    """Return the words that must open any claim that all is clear, such as `Apart from …, `. Usually there are none."""
    excepted = []
    # The public can reach such a feed, and only the applicant's word says that it is safe.
    if any(finding.code == "unknown-feed" and finding.accepted_by for finding in findings):
        excepted.append("the feed that the applicant answers for")
    if any(finding.code == other_sources.CODE for finding in findings):
        excepted.append("the excess that other sources answer for")
    return f"Apart from {phrases.listing(excepted)}, " if excepted else ""


def headline(verdict: Verdict, findings: Sequence[Finding]) -> str:
    own = [finding for finding in findings if finding.severity == verdict]
    if verdict == "exceeds":
        return f"The public limit is reached in {phrases.count(len(own), 'public place')}."
    if verdict == "unverified":
        claim = f"no public place was found over the limit, but {phrases.count(len(own), 'item')} could not be checked."
    elif verdict == "controls-needed":
        needed = [name for name in CONTROLS if any(name in finding.controls for finding in own)]
        needed = [name.replace("marked-boundary", "a marked boundary") for name in needed]
        claim = f"the public is clear. Workers can be over their limit, which calls for {phrases.listing(needed)}."
    elif any(finding.controls for finding in findings):
        claim = "no public place reaches the public limit, and the stated controls cover every workers' zone."
    else:
        claim = "no public place reaches the public limit, and no controlled place the occupational limit."
    return phrases.sentence(exceptions(findings) + claim)
