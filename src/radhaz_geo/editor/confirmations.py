"""Notices when a finding has changed since it was accepted, so that its acceptance can be confirmed or withdrawn."""

from collections import defaultdict

import shapely

from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.site.remarks import Acceptance


def _as_seen(assessment: Assessment, finding: Finding) -> object:
    """Return what a user weighs in accepting a finding: what it says, where it is, and the antennas behind it."""
    antennas = [antenna.source for antenna in assessment.site.antennas if antenna.name in finding.antennas]
    # A condition has the figures of the finding, without the words that depend on the other findings.
    words = finding.condition or finding.explanation or finding.facts
    return words, shapely.bounds(finding.shape).round(1).tobytes(), antennas


class Confirmations:
    """An acceptance holds for its findings as they were when the editor first saw it, or when it was confirmed."""

    def __init__(self) -> None:
        self._confirmed: dict[Acceptance, list[object]] = {}

    def outdated(self, assessment: Assessment) -> set[Acceptance]:
        """Return the acceptances whose findings have changed since."""
        now = defaultdict(list)
        for finding in assessment.findings:
            if finding.accepted_by:
                now[finding.accepted_by].append(_as_seen(assessment, finding))
        return {entry for entry, seen in now.items() if self._confirmed.setdefault(entry, seen) != seen}

    def confirm(self, written: str) -> None:
        """The next result is the one that the acceptance under this key holds for."""
        self._confirmed = {entry: seen for entry, seen in self._confirmed.items() if entry.written != written}
