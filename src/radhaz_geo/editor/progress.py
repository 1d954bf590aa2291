"""How far a station has come: which of the five steps are done, and what to check before a download."""

from collections.abc import Callable, Iterator
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.report.web.cards import Chip, cards
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.review.verdict.conditions import STATEMENT, SURROUNDINGS
from radhaz_geo.site.remarks import Acceptance

# Where a chip or an item of the checklist leads: to a `field`, a `finding` or a `step`.
Target = dict[str, Any]
# For the conditions that one key states: the kind of table, and the key.
_FIELDS = {
    "no-transmit": ("antenna", "no_transmit"),
    "assumed-gain": ("antenna", "gain"),
    "proposed-fence": ("fence", "proposed"),
    "attenuation": ("building", "attenuation"),
    "other-sources": ("antenna", "third_party"),
}


def _first(assessment: Assessment, is_wanted: Callable[[Finding], object]) -> Target | None:
    return next(({"finding": index} for index, finding in enumerate(assessment.findings) if is_wanted(finding)), None)


def chip_target(chip: Chip, assessment: Assessment, sketch: Sketch) -> Target:
    """Return the field that states a chip's condition, or else its finding."""
    code, subjects = chip.condition.code, chip.condition.subjects
    if code == "other-sources" and not subjects:
        return {"field": ["site", 0, "ambient"]}
    if code in _FIELDS:
        kind, key = _FIELDS[code]
        if kind == "antenna":
            indices = [mount.owner[0] for mount in sketch.mounts if mount.owner and mount.table.name in subjects]
        else:
            things = assessment.site.fences if kind == "fence" else assessment.site.buildings.closed
            places = {thing.table for thing in things if thing.name in subjects}
            indices = [index for index, table in enumerate(sketch.written.shapes[kind]) if table.place in places]
        return {"field": [kind, indices[0], key] if indices else ["inventory", 0, "file"]}
    if code in (SURROUNDINGS, "beyond-building-data"):
        return {"step": "surroundings"}
    if code == STATEMENT:
        return _first(assessment, lambda finding: finding.accepted_by) or {"step": "findings"}
    wanted = "fence-gap" if code == "locked-gate" else code
    return _first(assessment, lambda finding: finding.code == wanted) or {"step": "findings"}


def steps(assessment: Assessment, sketch: Sketch, outdated: set[Acceptance]) -> dict[str, Any]:
    """Return whether each step is done, and the number of cards that are open."""
    findings, site = assessment.findings, assessment.site

    def is_open(finding: Finding) -> bool:
        return finding.severity != "note" or finding.accepted_by in outdated

    open_cards = sum(any(is_open(findings[index]) for index in card) for card in cards(findings))
    of_antennas = any(finding.severity == "unverified" and finding.antennas for finding in findings)
    done = {
        "station": bool(sketch.written.site.name) and not of_antennas,
        "surroundings": site.building_data_extent is not None and site.terrain_known is not None,
        "access": assessment.verdict != "exceeds" and not _with_severity(assessment, "controls-needed"),
        "findings": not open_cards,
        "exhibit": not open_cards and not any(_missing_particulars(sketch)),
    }
    return {"done": done, "openCards": open_cards}


def _missing_particulars(sketch: Sketch) -> Iterator[Target]:
    if not sketch.written.site.name:
        yield {"text": "The station has no name", "field": ["site", 0, "name"]}
    for key, text in (("applicant", "No applicant is named"), ("contact", "No contact is given")):
        if not getattr(sketch.written.filing, key, None):
            yield {"text": text, "field": ["filing", 0, key]}


def checklist(assessment: Assessment, sketch: Sketch, outdated: set[Acceptance]) -> list[Target]:
    """Return what an exhibit still lacks, each with the way to it."""
    items: list[Target] = []
    for words, indices in {
        "Places above the public limit": _with_severity(assessment, "exceeds"),
        "Items to verify": _with_severity(assessment, "unverified"),
        "Areas that need controls for workers": _with_severity(assessment, "controls-needed"),
        "Accepted items that have changed": [
            index for index, finding in enumerate(assessment.findings) if finding.accepted_by in outdated
        ],
    }.items():
        if indices:
            items.append({"text": f"{words}: {len(indices):,}", "finding": indices[0]})
    items += _missing_particulars(sketch)
    has = {"buildings": any(table.file for table in sketch.written.buildings), "terrain": assessment.site.terrain_known}
    if lacking := [name for name, is_there in has.items() if not is_there]:
        items.append({"text": f"No file for the {' or the '.join(lacking)}", "step": "surroundings"})
    for index, table in enumerate(sketch.written.antennas):
        if table.type in ("dish", "offset-dish") and table.feed_diameter is None:
            name = phrases.quoted(table.name or f"Antenna {index + 1}")
            items.append({"text": f"{name} has no feed diameter", "field": ["antenna", index, "feed_diameter"]})
    return items


def _with_severity(assessment: Assessment, severity: str) -> list[int]:
    return [index for index, finding in enumerate(assessment.findings) if finding.severity == severity]
