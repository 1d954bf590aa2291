"""Puts the exhibit together."""

import datetime
import math
from typing import Any

from radhaz_geo._version import __version__
from radhaz_geo.basics import phrases
from radhaz_geo.report.exhibit import blocks, compliance, overview
from radhaz_geo.report.exhibit.antennas import antenna_blocks, height_in_words, kinds, pointing_in_words, summary_tables
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.conclusion import conclusion
from radhaz_geo.report.exhibit.findings import finding_blocks
from radhaz_geo.report.exhibit.pictures import picture
from radhaz_geo.report.figures.plan import across_m, plan_extents, plan_figure
from radhaz_geo.report.figures.typeset import check_glyphs, query, typeset
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.wording import limit_mw_cm2
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.margins.clearance import clearances
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.review.verdict.assumptions import assumptions
from radhaz_geo.rf.limits import BOTH_LIMITS, OCCUPATIONAL
from radhaz_geo.rf.radio import METHODS
from radhaz_geo.site.model import Antenna, Site

_LETTER_TEXT_PT = 684
_TEMPLATE = ("radhaz_geo.report.exhibit", "exhibit.typ")
_SPACINGS, _LEAST_FILL = (1.0, 0.88, 1.14, 0.76, 1.28), 0.55
_LEAST_PLAN_PT, _PLAN_ON_PAGE_2_PT = 270, 440
_MOST_PAGES_WITHOUT_CONTENTS = 8
_ORIGINS = {
    "OET-65": "From OET Bulletin 65",
    "This product": "Assumptions of this study, where OET Bulletin 65 is silent",
    "Input": "About the inputs",
}


def exhibit_pdf(review: FenceReview, paper: str) -> bytes:
    """An empty `paper` is the one that is usual with the site's limits."""
    with phrases.in_units(review.assessment.site.units):
        return _typeset(review, paper or review.assessment.site.standard.paper)


def _typeset(review: FenceReview, paper: str) -> bytes:
    site, today = review.assessment.site, datetime.date.today()
    filing, place = site.filing, f"{site.inputs[0].name}: [filing]"
    data = {
        "paper": "a4" if paper == "a4" else "us-letter",
        "title": f"Radiation Hazard Study: {site.name}",
        "author": filing.prepared_by or filing.applicant or [],
        "logo": picture(filing.logo, f"{place}: logo", 130, 34)._asdict() if filing.logo else None,
        "exhibit": f"Exhibit {filing.exhibit}" if len(filing.exhibit) in (1, 2, 3) else filing.exhibit,
        "footer": " · ".join(filter(None, (site.name[:80], filing.call_sign, "Radiation Hazard Study"))),
        "keywords": [site.fingerprint, f"paper:{paper}"],
        "today": {"year": today.year, "month": today.month, "day": today.day},
        "blocks": exhibit_blocks(review, today),
    }
    check_glyphs(site.inputs[0].name, blocks.texts(data))
    return typeset(*_TEMPLATE, data | _layout(data), pdf_standards=["a-2b"])


def exhibit_blocks(review: FenceReview, today: datetime.date) -> list[Block]:
    assessment, site = review.assessment, review.assessment.site
    kept_clear, antennas, groups = clearances(assessment), overview.all_antennas(assessment), kinds(site)
    opening = [*_particulars(site, today), conclusion(assessment, bool(kept_clear))]
    # As in the filed studies, one kind of antenna leads with its parameters and its table by region.
    leads_with_tables = len(groups) == 1 and not assessment.alternatives
    if assessment.alternatives:
        opening, antennas = opening + antennas, []
    if leads_with_tables:
        first, *others = _plans(review, _PLAN_ON_PAGE_2_PT)
        content = [*opening, *summary_tables(site, groups[0]), first]
    else:
        first, *others = _plans(review, _plan_height_pt(opening) - (14 if site.filing.logo else 0))
        content = [*opening, first, {"kind": "page"}]
    content += [{"kind": "contents"}, *_introduction(site), *antennas, *overview.other_sources(site)]
    content += [*finding_blocks(assessment, [plan["key"] for plan in (first, *others)]), *others]
    content += [*compliance.margins(review), *overview.clearance_blocks(site, kept_clear)]
    content += compliance.means_of_compliance(review)
    for indices in groups:
        content += antenna_blocks(assessment, indices, not leads_with_tables)
    return blocks.numbered([*content, *_photographs(site), *_assumptions(assessment), *_certification(site)])


def _plans(review: FenceReview, first_height_pt: float) -> list[Block]:
    plans: list[Block] = []
    extents = plan_extents(review)
    closest = min((own.box for own in extents), key=lambda box: box[2] - box[0] + box[3] - box[1])
    for title, caption, box in extents:
        is_wider = across_m(box) > 2 * across_m(extents[0].box)
        svg = plan_figure(
            review,
            box,
            title,
            335 if plans else first_height_pt,
            detailed=None if box == closest else closest,
            site_plan=extents[0].box if is_wider else None,
        )
        plans.append(blocks.figure(title, [svg], caption, floats=bool(plans)))
    return plans


def _layout(data: dict[str, Any]) -> dict[str, Any]:
    """Whether it has a contents list, and the most usual spacing of lines that leaves no page mostly empty."""
    fills: dict[tuple[float, bool], float] = {}
    has_contents = False
    for spacing in _SPACINGS:
        ends = query(*_TEMPLATE, data | {"spacing": spacing, "contents": has_contents}, "<end>")
        if not has_contents and max(page for page, _ in ends) > _MOST_PAGES_WITHOUT_CONTENTS:
            has_contents = True
            ends = query(*_TEMPLATE, data | {"spacing": spacing, "contents": True}, "<end>")
        lowest_pt = min(max(pt for own, pt in ends if own == page) for page in {page for page, _ in ends})
        fills[spacing, has_contents] = lowest_pt / _LETTER_TEXT_PT
        if fills[spacing, has_contents] > _LEAST_FILL:
            break
    spacing, has_contents = max(fills, key=fills.__getitem__)
    return {"spacing": spacing, "contents": has_contents}


def _particulars(site: Site, today: datetime.date) -> list[Block]:
    filing, own_antennas = site.filing, site.own_antennas
    given = {
        "Applicant": filing.applicant,
        "Call sign": filing.call_sign,
        "File number": filing.file_number,
        "Prepared by": filing.prepared_by,
        "Contact": filing.contact,
        "Date": filing.date or f"{today:%B} {today.day}, {today.year}",
    }
    pairs = [(label, text) for label, text in given.items() if text]
    place = "No fixed position"
    if site.stated_position_deg:
        place = f"{phrases.position(*site.stated_position_deg)} ({site.datum})"
    about = [("Site", site.name), ("Position", place)]
    if len(own_antennas) > 1:
        names = phrases.numbered([antenna.name for antenna in own_antennas], 8)
        about.append(("Station", f"{len(own_antennas)} antennas: {names}"))
    else:
        about += _one_antenna(site, own_antennas[0])
    method = "FCC OET Bulletin 65, Edition 97-01"
    if site.method != "oet65":
        method = f"Tables by {method}; zones by {METHODS[site.method]}"
    about += [("Method", method), ("Limits", _limits(site))]
    if len(pairs) > 3:
        return [blocks.facts(pairs), blocks.facts(about, paired=False)]
    return [blocks.facts([*about, *pairs], paired=False)]


def _one_antenna(site: Site, antenna: Antenna) -> list[tuple[str, str]]:
    transmitter = antenna.transmitter
    rows = [
        (
            "Antenna",
            ", ".join(filter(None, (antenna.name, transmitter.aperture, transmitter.model, transmitter.operator))),
        )
    ]
    if site.frame and math.hypot(antenna.east_m, antenna.north_m) > 0.3:
        rows.append(("Antenna at", f"{phrases.position(*site.frame.lat_lon(antenna.east_m, antenna.north_m))} (WGS84)"))
    return [
        *rows,
        ("Pointing", phrases.sentence(pointing_in_words(site, antenna))),
        ("Centerline", height_in_words(site, antenna)),
    ]


def _limits(site: Site) -> str:
    """Return the standard's terms for its two limits, with the short names that the rest of the study uses."""
    standard, values = site.standard, [limit_mw_cm2(site, limit) for limit in BOTH_LIMITS]
    public, occupational = (f" of {phrases.figure(value, 3)} mW/cm²" if value else "" for value in values)
    return (
        f"{phrases.sentence(standard.source)}: the {standard.public_tier} {standard.limit_in_full}{public} (the "
        f"“public limit”), and the {standard.term(OCCUPATIONAL)}{occupational} (the “occupational limit”)"
    )


def _introduction(site: Site) -> list[Block]:
    own = (
        f"{site.standard.purpose} It predicts the power density around the station, and shows where each limit is "
        "exceeded in places that people can occupy. A “zone” is an area in which a standing "
        "person would be exposed above a limit."
    )
    return [
        blocks.heading("Introduction"),
        *(blocks.paragraph(text, False) for text in (*site.filing.introduction, own)),
    ]


def _photographs(site: Site) -> list[Block]:
    figures = []
    for number, (path, caption) in enumerate(site.filing.photographs):
        svg, width_pt = picture(path, f"{site.inputs[0].name}: [filing]: photographs", 400, 270)
        figures.append(blocks.figure(f"photograph {number}", [svg], caption or "The site.", width_pt))
    if not figures:
        return []
    shown = blocks.references([figure["key"] for figure in figures])
    lead = f"The applicant has supplied {'the photograph' if len(figures) == 1 else 'the photographs'} in {shown}."
    return [blocks.heading("Photographs"), blocks.paragraph(lead), *figures]


def _plan_height_pt(opening: list[Block]) -> float:
    """What the first page has left, by a generous count of its lines."""
    used_pt = 48.0
    for block in opening:
        if block["kind"] == "facts":
            per_line = 40 if block["paired"] else 95
            used_pt += 6 + sum(len(text) // per_line + 1 for _, text in block["pairs"]) * (
                7.5 if block["paired"] else 12
            )
        elif block["kind"] == "table":
            used_pt += 55 + 26 * len(block["rows"])
        elif block["kind"] == "text":
            used_pt += 20
        else:
            texts = [block["lead"] + block["text"], *block["conditions"], block["note"]]
            used_pt += 26 + sum(2 + 12 * math.ceil(len(text) / 108) for text in texts)
    return float(round(min(max(_LETTER_TEXT_PT - used_pt, _LEAST_PLAN_PT), 530)))


def _assumptions(assessment: Assessment) -> list[Block]:
    found, site = [blocks.heading("Assumptions")], assessment.site
    assumed = assumptions(site, assessment.findings, is_for_filing=True)
    for origin, title in ({site.standard.origin: site.standard.heading} | _ORIGINS).items():
        texts = list(dict.fromkeys(phrases.sentence(text) for own, text in assumed if own == origin))
        found += [blocks.heading(title, 2), blocks.items(texts, size=9)]
    if site.sources:
        found += [blocks.heading("Sources of the data", 2), blocks.items(list(map(str, site.sources)), size=9)]
    lead = (
        f"The calculations were made with radhaz-geo {__version__}. {blocks.reference('files')} identifies the input "
        "files, so that the calculations can be repeated."
    )
    files = Table("Input files", ["File", "SHA-256"], [[file.name, file.sha256] for file in site.inputs])
    # The table stays with the certification, so that the signature never stands alone on a page.
    return [
        *found,
        blocks.heading("Software and input files", 2),
        blocks.paragraph(lead),
        blocks.table("files", files, [1, 0]) | {"leads": True},
    ]


def _certification(site: Site) -> list[Block]:
    filing = site.filing
    who = f"I, {filing.prepared_by}," if filing.prepared_by else "I"
    text = (
        f"{who} certify that I prepared or reviewed this study and its inputs, and that it is complete and accurate to "
        "the best of my knowledge and belief."
    )
    paragraphs = [*filing.qualifications, text]
    return [{"kind": "signature", "paragraphs": paragraphs, "name": filing.prepared_by}]
