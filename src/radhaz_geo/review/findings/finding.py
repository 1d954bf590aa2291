"""Findings, and the verdicts that they lead to. Shapes are in site metres."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from shapely import Geometry

from radhaz_geo.basics.phrases import brief, quoted
from radhaz_geo.review.ranges.check import DecidingHeight, OpenDoubt
from radhaz_geo.site.codes import CODES
from radhaz_geo.site.remarks import Acceptance

Verdict = Literal["exceeds", "unverified", "controls-needed", "compliant"]
Severity = Literal["exceeds", "unverified", "controls-needed", "note"]
VERDICTS: tuple[Verdict, ...] = ("exceeds", "unverified", "controls-needed", "compliant")
# For a filing, whose reader doesn't know our codes.
IN_PLAIN_WORDS: dict[Verdict, str] = {
    "exceeds": "over the public limit",
    "unverified": "not fully checked",
    "controls-needed": "in need of controls for workers",
    "compliant": "within the limits",
}


class SourceShare(NamedTuple):
    """The part of a limit that one source gives. The ambient level has no `antenna`."""

    antenna: str | None
    is_own: bool
    share: float


@dataclass(frozen=True)
class Finding:
    """`code`, `severity`, `title` and `message` are public. Codes are stable; the wording is not.

    `title` has at most ten words. `facts` says what was found, to any reader. `advice` is for whoever has the site
    file, and may name its keys. `subject` is the name that `accept` takes, and
    `accepted_by` the entry that made a note of it. `controls` are, for a workers' zone, those that cover it or that
    it still needs.

    A doubt about one building has that building's `identity`. A doubt with a range has the `basis` that the range check
    gave it, and its `condition` says what must be true of a height for the site to pass. A note may have a
    `condition` too. On a site with other sources, `shares` are those of each source at the worst point of a zone.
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
    identity: int | None = None
    basis: DecidingHeight | OpenDoubt | None = None
    condition: str = ""
    shares: tuple[SourceShare, ...] = ()

    @property
    def detail(self) -> str:
        """All but the title, for whoever has the site file."""
        accepted = f'Not checked, but accepted by the applicant: "{self.accepted}"' if self.accepted else ""
        return " ".join(filter(None, (self.facts, self.advice, accepted)))

    @property
    def accepted(self) -> str | None:
        """The applicant's reason."""
        return self.accepted_by.reason if self.accepted_by else None

    def named_in_full(self) -> "Finding":
        """Where the title has had to cut a name short."""
        names = [own for own in (self.building, *self.antennas) if own and brief(own, 2)[:-2] in self.title]
        cut = [
            own
            for own in names
            if "…" in self.title and own not in self.title + (self.detail if self.code in CODES else self.facts)
        ]
        if not cut:
            return self
        if self.code in CODES:  # a filing gives its own title to a doubt
            return replace(self, advice=f"{self.advice} In full: {quoted(cut[0])}.".strip())
        return replace(self, facts=f"{self.facts} In full: {quoted(cut[0])}.")

    @property
    def message(self) -> str:
        return f"{self.title}. {self.detail}"


def unverified(
    code: str,
    subject: str,
    facts: str,
    advice: str,
    shape: Geometry,
    antennas: tuple[str, ...] = (),
    building: str | None = None,
) -> Finding:
    """The finding for a doubt, under the title of its code."""
    title = CODES[code].title_for(subject)
    return Finding(code, "unverified", title, facts, shape, antennas, building, subject=subject, advice=advice)


def in_order(findings: list[Finding]) -> tuple[Finding, ...]:
    """The most severe first, each followed by the others on its building."""
    severities = (*VERDICTS[:3], "note")
    ranked = sorted(findings, key=lambda f: (severities.index(f.severity), not f.accepted, f.code != "other-method"))
    groups: dict[str | int, list[Finding]] = {}
    for number, finding in enumerate(ranked):
        groups.setdefault(finding.building or number, []).append(finding)
    return tuple(finding.named_in_full() for group in groups.values() for finding in group)
