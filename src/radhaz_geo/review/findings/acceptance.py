"""Applies the site file's `accept` entries, by which the applicant takes responsibility for a doubt."""

import difflib
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.ranges.check import OpenDoubt
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Acceptance


class Statement(NamedTuple):
    """An entry of `accept` that the verdict rests on, with the subjects of the findings that it covers."""

    entry: Acceptance
    subjects: tuple[str, ...]

    @property
    def about(self) -> str:
        """The code and all the subjects in words, such as `unknown-height: "Shed" and "Office"`."""
        return f"{self.entry.code}: {phrases.listing(list(map(quoted, self.subjects)), len(self.subjects))}"


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def entry_for(site: Site, code: str, subject: str) -> Acceptance | None:
    """Return the entry that names a subject, alone or in a list of antennas, or else the entry for the whole code."""
    entries, name = [entry for entry in site.accepted if entry.code == code], _folded(subject)
    named = {_folded(entry.subject): entry for entry in entries if entry.subject is not None}
    antennas = {_folded(antenna.name) for antenna in site.antennas}
    lists = {names: entry for names, entry in named.items() if name in antennas and names not in antennas}
    listed = [entry for names, entry in lists.items() if f", {name}, " in f", {names}, "]
    whole = [entry for entry in entries if entry.subject is None]
    return named.get(name) or next(iter(listed + whole), None)


def with_accepted(site: Site, findings: list[Finding]) -> list[Finding]:
    """Return the findings, with notes made of the unverified ones that an entry covers.

    Where separate buildings with one name each have a doubt of one code, that name could mean any of them. Each then
    has its position in its subject, and the name alone covers none.
    """
    whole_site = site.with_neighbours or site
    located = {
        finding.identity: _with_position(whole_site, finding.identity)
        for finding in findings
        if finding.identity is not None
    }
    namesakes = defaultdict(set)
    for finding in findings:
        if finding.identity is not None:
            namesakes[finding.code, _folded(finding.subject or "")].add(located[finding.identity])

    def judged(finding: Finding) -> Finding:
        if finding.identity is not None:
            subject = located[finding.identity]
            entry = entry_for(site, finding.code, subject)
            if len(namesakes[finding.code, _folded(finding.subject or "")]) > 1 or (entry and entry.subject):
                finding = replace(finding, subject=subject)
        return _accepted(site, finding)

    return [judged(finding) if finding.severity == "unverified" else finding for finding in findings]


def _with_position(site: Site, identity: int) -> str:
    """Return a building's name with the offsets of its middle, such as `Shed at [0, 53]`."""
    bounds_m = site.buildings.bounds_m[site.buildings.parts_with(identity)]
    east_m, north_m = (bounds_m[:, :2].min(axis=0) + bounds_m[:, 2:].max(axis=0)) / 2
    building = site.buildings[identity]
    return f"{building.name}{' platform' if building.is_platform else ''} at [{round(east_m)}, {round(north_m)}]"


def _accepted(site: Site, finding: Finding) -> Finding:
    entry = entry_for(site, finding.code, finding.subject or "")
    if finding.antennas and finding.subject == ", ".join(finding.antennas):
        # A finding about several antennas is answered once each of them is.
        entries = [entry_for(site, finding.code, name) for name in finding.antennas]
        entry = entries[0] if all(entries) else entry
    if entry is None:
        return finding
    return replace(finding, severity="note", accepted_by=entry)


def remaining_uncertainty(site: Site, findings: Iterable[Finding]) -> Uncertainty:
    """Return all the ranges of a site, but of each accepted doubt only the part that its condition allows."""
    uncertainty, heights_m = Uncertainty.all_of(site), {}
    for basis in (finding.basis for finding in findings if finding.accepted_by):
        if isinstance(basis, OpenDoubt):
            uncertainty = uncertainty.without_ranges(basis.doubt.ranges).with_ranges(basis.safe_ranges)
        # In a batch, a finding may be about a neighbour's building.
        elif basis is not None and basis.building < len(site.buildings):
            heights_m[basis.building] = basis.safe_heights_m(site.buildings[basis.building])
    return uncertainty.with_heights(heights_m)


def conditions(findings: Iterable[Finding]) -> str:
    """Return in one clause what must be true of the heights that accepted findings are about. None is left out."""
    clauses = list(dict.fromkeys(finding.condition for finding in findings if finding.condition))
    return "; and ".join(filter(None, ["; ".join(clauses[:-1]), *clauses[-1:]]))


def statements(findings: Iterable[Finding]) -> list[Statement]:
    """Return each entry of `accept` that covers any of the findings, with the subjects that it covers."""
    subjects: dict[Acceptance, dict[str, None]] = {}
    for finding in findings:
        if finding.accepted_by:
            subjects.setdefault(finding.accepted_by, {})[finding.subject or ""] = None
    return [Statement(entry, tuple(names)) for entry, names in subjects.items()]


def _namesakes(entry: Acceptance, findings: Sequence[Finding]) -> list[str]:
    """Return the keys, in quotes, of the findings about buildings that have the name in an entry."""
    return sorted(
        {
            quoted(f"{finding.code}: {finding.subject}")
            for finding in findings
            if finding.code == entry.code and _folded(finding.building or "") == _folded(entry.subject or "?")
        }
    )


def idle_entries(site: Site, findings: Sequence[Finding]) -> list[str]:
    """Return a warning for each entry of `accept` that covers no finding."""
    used, warnings = {statement.entry for statement in statements(findings)}, []
    unverified = [finding for finding in findings if finding.severity == "unverified"]
    for entry in (entry for entry in site.accepted if entry not in used):
        keys = {
            finding.code if entry.subject is None else f"{finding.code}: {finding.subject}" for finding in unverified
        }
        if any(
            finding.code == entry.code and finding.severity in ("exceeds", "controls-needed") for finding in findings
        ):
            text = "cannot be accepted, because a limit is exceeded there. Only an item to verify can be accepted"
        elif len(meant := _namesakes(entry, unverified)) > 1:
            text = (
                f"could mean {len(meant)} separate buildings, so it covers none of them. Write "
                f"{phrases.listing(meant, 4, 'or')}"
            )
        elif close := difflib.get_close_matches(entry.key, sorted(keys), 1):
            text = f"matches no finding. The nearest is {quoted(close[0])}"
        else:
            text = "matches no item to verify, and can be removed"
        warnings.append(f"[site]: accept: {quoted(entry.key)} {text}.")
    return warnings
