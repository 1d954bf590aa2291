"""Findings, and the verdicts that they lead to. Shapes are in site metres."""

from dataclasses import dataclass
from typing import Literal

from shapely import Geometry

Verdict = Literal["exceeds", "unverified", "controls-needed", "compliant"]
Severity = Literal["exceeds", "unverified", "controls-needed", "note"]
VERDICTS: tuple[Verdict, ...] = ("exceeds", "unverified", "controls-needed", "compliant")


@dataclass(frozen=True)
class Finding:
    """`code`, `message` and `severity` are public. Codes are stable; the wording of messages is not.

    `accepted` is the applicant's reason, where that made a note of it.
    """

    code: str
    severity: Severity
    message: str
    shape: Geometry
    antennas: tuple[str, ...] = ()
    building: str | None = None
    pointing: str | None = None
    accepted: str | None = None
