"""Findings, and the verdicts that they lead to. Shapes are in site metres."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from shapely import Geometry

from radhaz_geo.review.ranges.check import DecidingHeight, OpenDoubt
from radhaz_geo.site.codes import CODES
from radhaz_geo.site.remarks import Acceptance

Verdict = Literal["exceeds", "unverified", "controls-needed", "compliant"]
Severity = Literal["exceeds", "unverified", "controls-needed", "note"]
VERDICTS: tuple[Verdict, ...] = ("exceeds", "unverified", "controls-needed", "compliant")
# For a filing, whose reader doesn't know our codes.
IN_PLAIN_WORDS: dict[Verdict, str] = {
    "exceeds": "public limit exceeded",
    "unverified": "items to verify",
    "controls-needed": "worker controls required",
    "compliant": "within the limits",
}


def is_worse(verdict: Verdict, than: Verdict) -> bool:
    return VERDICTS.index(verdict) < VERDICTS.index(than)


class SourceShare(NamedTuple):
    """The part of a limit that one source gives. The ambient level has no `antenna`."""

    antenna: str | None
    is_own: bool
    share: float


@dataclass(frozen=True)
class Finding:
    """One item of a result. `code`, `severity`, `title` and `message` are public. Only the codes are stable.

    `title` has at most ten words. `facts` says what was found, to any reader. Where a doubt arises from the input
    files, `explanation` says how, and replaces the facts for whoever has them. `advice` may name keys of the site file,
    so only the terminal and the map show it. `subject` is the name that `accept` takes, and `accepted_by` the entry
    that made a note of the finding. `controls` are, for an area above the occupational limit, those that cover it or
    that it still needs.

    A doubt about one building has that building's `identity`. A doubt with a range has the `basis` that the range check
    gave it, and its `condition` says what must be true of a height for the site to pass. A note may have a `condition`
    too. On a site with other sources, `shares` are those of each source at the worst point of a zone. `gist` is one
    short sentence for a card, where the facts are longer than that.
    """

    code: str
    severity: Severity
    title: str
    facts: str
    shape: Geometry
    antennas: tuple[str, ...] = ()
    building: str | None = None
    pointing: str | None = None
    accepted_by: Acceptance | None = None
    controls: tuple[str, ...] = ()
    subject: str | None = None
    advice: str = ""
    explanation: str = ""
    identity: int | None = None
    basis: DecidingHeight | OpenDoubt | None = None
    condition: str = ""
    shares: tuple[SourceShare, ...] = ()
    gist: str = ""

    def detail_with(self, advice: str) -> str:
        """Return all but the title, for whoever has the input files, with the advice that suits that reader."""
        if self.accepted:
            advice = f'This was not verified, and rests on the applicant\'s statement: "{self.accepted}"'
        return " ".join(filter(None, (self.explanation or self.facts, advice)))

    @property
    def detail(self) -> str:
        """All but the title, with the advice for whoever edits the site file."""
        return self.detail_with(self.advice)

    @property
    def accepted(self) -> str | None:
        """The applicant's reason for accepting the finding, or None."""
        return self.accepted_by.reason if self.accepted_by else None

    @property
    def message(self) -> str:
        """The title and the detail together."""
        return f"{self.title}. {self.detail}"


def unverified(
    code: str,
    subject: str,
    facts: str,
    advice: str,
    shape: Geometry,
    antennas: tuple[str, ...] = (),
    building: str | None = None,
    explanation: str = "",
) -> Finding:
    """Return the finding for a doubt, with the title of its code."""
    title = CODES[code].title_for(subject)
    return Finding(
        code,
        "unverified",
        title,
        facts,
        shape,
        antennas,
        building,
        subject=subject,
        advice=advice,
        explanation=explanation,
    )


def in_order(findings: list[Finding]) -> tuple[Finding, ...]:
    """Return the findings with the most severe first, each followed by the others on the same building."""
    severities = (*VERDICTS[:3], "note")
    ranked = sorted(findings, key=lambda f: (severities.index(f.severity), not f.accepted, f.code != "other-method"))
    groups: dict[str | int, list[Finding]] = {}
    for number, finding in enumerate(ranked):
        groups.setdefault(finding.building or number, []).append(finding)
    return tuple(finding for group in groups.values() for finding in group)
