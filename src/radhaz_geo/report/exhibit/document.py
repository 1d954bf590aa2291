"""Puts the exhibit together."""

import datetime
import math
from typing import Any

from radhaz_geo._version import __version__
from radhaz_geo.basics import phrases
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.antennas import antenna_blocks, kinds
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.compliance import conclusion, each_terminal, means_of_compliance
from radhaz_geo.report.figures.plan import plan_extents, plan_figure
from radhaz_geo.report.figures.typeset import check_glyphs, query, typeset
from radhaz_geo.report.tables.study import radio_in_words
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import LIMITS_SOURCE
from radhaz_geo.rf.radio import METHODS
from radhaz_geo.site.model import Site

_MOST_FINDINGS = 80
_LETTER_TEXT_PT = 684
_TEMPLATE = ("radhaz_geo.report.exhibit", "exhibit.typ")
_SPACINGS, _LEAST_FILL = (1.0, 0.88, 1.14, 0.76, 1.28), 0.55
_LEAST_PLAN_PT = 270
_ORIGINS = {
    "FCC rules": "From the FCC's rules",
    "OET-65": "From OET Bulletin 65",
    "This product": "This product's own assumptions, where the bulletin is silent",
    "Input": "About the inputs",
}


def exhibit_pdf(review: FenceReview, paper: str) -> bytes:
    with phrases.in_units(review.assessment.site.units):
        return _typeset(review, paper)


def _typeset(review: FenceReview, paper: str) -> bytes:
    assessment, site, today = review.assessment, review.assessment.site, datetime.date.today()
    filing, (close, *wider) = dict(site.filing), plan_extents(review).items()
    opening = [*_particulars(site, today), conclusion(assessment), *each_terminal(assessment)]
    content = [
        *opening,
        blocks.figure([plan_figure(review, close[1], close[0], _plan_height_pt(opening))]),
        *_findings(assessment),
    ]
    for title, box in wider:
        content.append(blocks.figure([plan_figure(review, box, title, 335, close[1])], floats=True))
    for indices in kinds(site):
        content += antenna_blocks(assessment, indices)
    content += [*means_of_compliance(review), *_assumptions(assessment)]
    content.append(_signature(site))
    data = {
        "paper": "a4" if paper == "a4" else "us-letter",
        "title": f"Radiation Hazard Study: {site.name}",
        "author": filing.get("prepared_by") or filing.get("applicant") or [],
        "exhibit": f"Exhibit {label}" if len(label := filing.get("exhibit", "")) in (1, 2, 3) else label,
        "footer": " · ".join(filter(None, (site.name[:80], filing.get("call_sign"), f"radhaz-geo {__version__}"))),
        "keywords": [site.fingerprint, f"paper:{paper}"],
        "today": {"year": today.year, "month": today.month, "day": today.day},
        "blocks": content,
    }
    check_glyphs(site.inputs[0].name, blocks.texts(data))
    return typeset(*_TEMPLATE, data | {"spacing": _spacing(data)}, pdf_standards=["a-2b"])


def _spacing(data: dict[str, Any]) -> float:
    """The usual spacing of lines, or the nearest to it that leaves no page mostly empty."""
    fills: dict[float, float] = {}
    for spacing in _SPACINGS:
        ends = query(*_TEMPLATE, data | {"spacing": spacing}, "<end>")
        fills[spacing] = (
            min(max(pt for own, pt in ends if own == page) for page in {page for page, _ in ends}) / _LETTER_TEXT_PT
        )
        if fills[spacing] > _LEAST_FILL:
            break
    return max(fills, key=fills.__getitem__)


def _particulars(site: Site, today: datetime.date) -> list[Block]:
    filing = dict(site.filing) | {"date": dict(site.filing).get("date", today.isoformat())}
    pairs = [(key.replace("_", " ").capitalize(), text) for key, text in filing.items() if key != "exhibit"]
    place = "No fixed position"
    if site.stated_position_deg:
        place = f"{phrases.position(*site.stated_position_deg)} ({site.datum})"
    if site.datum_operation:
        place += f"; shifted to WGS84 by {site.datum_operation}"
    first = site.antennas[0]
    station = f"{first.name}: {radio_in_words(first.transmitter)}"
    if len(site.antennas) > 1:
        station = f"{len(site.antennas)} antennas: {phrases.numbered([antenna.name for antenna in site.antennas], 8)}"
    about = [("Site", site.name), ("Position", place), ("Station", station)]
    method = "FCC OET Bulletin 65, Edition 97-01"
    if site.method != "oet65":
        method = f"Zones by {METHODS[site.method]}, beside the tables of {method}"
    about.append(("Method", f"{method}, against the limits of {LIMITS_SOURCE}"))
    return (
        [blocks.facts(pairs), blocks.facts(about, paired=False)]
        if len(pairs) > 3
        else [blocks.facts([*about, *pairs], paired=False)]
    )


def _plan_height_pt(opening: list[Block]) -> float:
    """What the first page has left, by a generous count of its lines."""
    used_pt = 45.0
    for block in opening:
        if block["kind"] == "facts":
            per_line = 40 if block["paired"] else 95
            used_pt += 6 + sum(len(text) // per_line + 1 for _, text in block["pairs"]) * (
                7.5 if block["paired"] else 12
            )
        elif block["kind"] == "table":
            used_pt += 55 + 26 * len(block["rows"])
        else:
            texts = [block["lead"] + block["text"], *block["conditions"], block["scope"]]
            used_pt += 26 + sum(2 + 12 * math.ceil(len(text) / 108) for text in texts)
    return float(round(min(max(_LETTER_TEXT_PT - used_pt, _LEAST_PLAN_PT), 530)))


def _findings(assessment: Assessment) -> list[Block]:
    findings = assessment.findings
    found = [blocks.heading("Findings"), blocks.paragraph(assessment.headline)]
    if findings:
        found.append({"kind": "findings", "items": [(f.title, f.detail) for f in findings[:_MOST_FINDINGS]]})
    if len(findings) > _MOST_FINDINGS:
        found.append(blocks.paragraph(f"{len(findings) - _MOST_FINDINGS:,} more findings are in summary.json."))
    warnings = list(map(phrases.sentence, assessment.other_warnings))
    return found + (
        [blocks.heading("Warnings about the inputs", 2), blocks.items(warnings, size=9.5)] if warnings else []
    )


def _assumptions(assessment: Assessment) -> list[Block]:
    found = [blocks.heading("Assumptions")]
    for origin, title in _ORIGINS.items():
        texts = [phrases.sentence(text) for own, text in assessment.assumptions if own == origin]
        found += [blocks.heading(title, 2), blocks.items(texts, size=9)]
    if sources := assessment.site.sources:
        found += [blocks.heading("Sources of the data", 2), blocks.items(list(map(str, sources)), size=9)]
    return found


def _signature(site: Site) -> Block:
    files = [[file.name, file.sha256] for file in site.inputs]
    inputs = Table(f"Computed by radhaz-geo {__version__} from these files", ["File", "SHA-256"], files)
    text = "To be completed by the person who has reviewed this study and its inputs."
    return {"kind": "signature", "text": text, "inputs": blocks.table(inputs, [1, 0])}
