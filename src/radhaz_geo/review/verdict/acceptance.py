"""The doubts that the applicant answers for, under `accept`."""

import difflib
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.review.verdict.findings import Finding
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Acceptance


class Statement(NamedTuple):
    """An entry of `accept` that the verdict rests on, with the subjects of the findings that it covers."""

    entry: Acceptance
    subjects: tuple[str, ...]

    @property
    def about(self) -> str:
        """Such as `unknown-height: "Shed" and "Office"`. No name is left out."""
        return f"{self.entry.code}: {phrases.listing(list(map(quoted, self.subjects)), len(self.subjects))}"


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def entry_for(site: Site, code: str, subject: str) -> Acceptance | None:
    """The entry that names the subject, alone or in a list of antennas, or else the one for the whole code."""
    entries, name = [entry for entry in site.accepted if entry.code == code], _folded(subject)
    named = {_folded(entry.subject): entry for entry in entries if entry.subject is not None}
    antennas = {_folded(antenna.name) for antenna in site.antennas}
    lists = {names: entry for names, entry in named.items() if name in antennas and names not in antennas}
    listed = [entry for names, entry in lists.items() if f", {name}, " in f", {names}, "]
    whole = [entry for entry in entries if entry.subject is None]
    return named.get(name) or next(iter(listed + whole), None)


def with_accepted(site: Site, findings: list[Finding]) -> list[Finding]:
    """Makes notes of the unverified findings that an entry covers."""
    return [_accepted(site, finding) if finding.severity == "unverified" else finding for finding in findings]


def _accepted(site: Site, finding: Finding) -> Finding:
    entry = entry_for(site, finding.code, finding.subject or "")
    if finding.antennas and finding.subject == ", ".join(finding.antennas):
        # A finding about several antennas is answered once each of them is.
        each = [entry_for(site, finding.code, name) for name in finding.antennas]
        entry = each[0] if all(each) else entry
    if entry is None:
        return finding
    return replace(finding, severity="note", accepted_by=entry)


def statements(findings: Iterable[Finding]) -> list[Statement]:
    subjects: dict[Acceptance, dict[str, None]] = {}
    for finding in findings:
        if finding.accepted_by:
            subjects.setdefault(finding.accepted_by, {})[finding.subject or ""] = None
    return [Statement(entry, tuple(names)) for entry, names in subjects.items()]


def idle_entries(site: Site, findings: Sequence[Finding]) -> list[str]:
    """Warnings of the entries of `accept` that did nothing."""
    used, warnings = {statement.entry for statement in statements(findings)}, []
    unverified = [finding for finding in findings if finding.severity == "unverified"]
    for entry in (entry for entry in site.accepted if entry not in used):
        keys = {
            finding.code if entry.subject is None else f"{finding.code}: {finding.subject}" for finding in unverified
        }
        if any(
            finding.code == entry.code and finding.severity in ("exceeds", "controls-needed") for finding in findings
        ):
            text = "can't be accepted, since it is a place over a limit and no doubt"
        elif close := difflib.get_close_matches(entry.key, sorted(keys), 1):
            text = f"matches no finding. The nearest is {quoted(close[0])}"
        else:
            text = "matches no unverified finding, and can be removed"
        warnings.append(f"[site]: accept: {quoted(entry.key)} {text}.")
    return warnings


def scope(findings: Iterable[Finding]) -> str:
    """For the verdict's line, which every output carries."""
    return " ".join(
        f'Taken on the applicant\'s word ({own.about}): "{own.entry.reason}"' for own in statements(findings)
    )
