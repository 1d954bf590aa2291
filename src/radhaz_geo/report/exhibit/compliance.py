"""The exhibit's means of compliance and margins. They claim only what the assessment and the site file show."""

from radhaz_geo.basics import phrases
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.conclusion import taken_on_trust
from radhaz_geo.report.tables import fencing
from radhaz_geo.report.tables.margins import margin_table
from radhaz_geo.review.exposure.kinds import KINDS
from radhaz_geo.review.exposure.wording import structure_in_words
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.findings.workers import missing_controls_in_words
from radhaz_geo.review.verdict.conditions import no_transmit_sectors, switching_off
from radhaz_geo.rf.limits import CONTROLS, PUBLIC
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Fence, Site

_MOST_TABLES = 6
_MOST_PLACES = 20
_MOST_SIGNS = 60


def _access_in_words(site: Site, building: Building) -> str:
    words = {
        "public": "open to the public",
        "controlled": "restricted to trained workers",
        "none": "locked out while the station transmits",
    }
    structure = structure_in_words(site, building)
    if not building.is_solid:
        return phrases.sentence(f"{structure} is {words[building.access]}.")
    if building.access == building.roof_access:
        return f"The roof and the interior of {structure} are {words[building.access]}."
    return f"The roof of {structure} is {words[building.roof_access]}, and its interior is {words[building.access]}."


def _fence_in_words(fence: Fence) -> str:
    inside = (
        "Only trained workers have access inside it."
        if fence.access == "controlled"
        else "Nobody enters it while the station transmits."
    )
    return f"Fence {phrases.quoted(fence.name)} is in place. {inside}"


def margins(review: FenceReview) -> list[Block]:
    """Return the section on the margins. A site that exceeds has none."""
    if review.margins is None:
        return []
    lead = (
        f"{blocks.reference('margins')} shows how far each input could change before a public place would exceed the "
        "public limit."
    )
    table = margin_table(review, review.margins)
    return [blocks.heading("Margins", 2), blocks.paragraph(lead), blocks.table("margins", table, [0.7, 1.7, 1.3])]


def means_of_compliance(review: FenceReview) -> list[Block]:
    """Return the section that keeps what the applicant states apart from what the study finds and requires."""
    section = [blocks.heading("Means of compliance"), *_stated(review)]
    if review.checks:
        section += [
            blocks.heading("Evaluation of the fences", 2),
            blocks.items([check.in_words for check in review.checks]),
        ]
    return section + _required(review) + _signs(review)


def _stated(review: FenceReview) -> list[Block]:
    site = review.assessment.site
    stated = list(dict.fromkeys(_fence_in_words(fence) for fence in site.fences if not fence.is_proposed))
    restricted = {
        (building.name, building.access, building.roof_access): building
        for building in site.buildings
        if (building.access, building.roof_access) != ("public", "public")
    }
    stated += [_access_in_words(site, building) for building in list(restricted.values())[:_MOST_PLACES]]
    if len(restricted) > _MOST_PLACES:
        stated.append(f"Access to {phrases.count(len(restricted) - _MOST_PLACES, 'more building')} is restricted.")
    stated += [f"{phrases.sentence(words)}." for name, words in CONTROLS.items() if name in site.controls]
    stated += [condition.text for condition in no_transmit_sectors(site)]
    stated += [*site.filing.measures, *taken_on_trust(review.assessment)]
    heading = blocks.heading("Measures stated by the applicant", 2)
    return [
        heading,
        blocks.items(stated) if stated else blocks.paragraph("The applicant has stated no measures.", leads=False),
    ]


def _required(review: FenceReview) -> list[Block]:
    """Return what the result depends on, or the site still needs, that the applicant doesn't state to be in place."""
    assessment, site, needed = review.assessment, review.assessment.site, []
    if review.needs_fence:
        needed.append(
            "The public must be kept off the ground that exceeds the limit. A fence "
            f"{phrases.length(review.margin_m)} outside that area would do so."
        )
    exposed = [zone for zone in assessment.local_zones if zone.limit == PUBLIC and zone.place.access == "public"]
    for kind in KINDS:
        structures = {
            building.name: structure_in_words(site, building, zone.shape)
            for zone in exposed
            if zone.place.kind == kind and (building := zone.place.building)
        }
        if structures:
            needed.append(kind.called_for.format(structure=phrases.listing(list(structures.values()), 8)))
    if missing := missing_controls_in_words(assessment.findings):
        needed.append(f"The areas above the occupational limit require {missing}.")
    for condition in assessment.conditions:
        is_unstated = condition.code == "worker-controls" and not set(condition.subjects) <= set(site.controls)
        if is_unstated or condition.code == "proposed-fence":
            needed.append(condition.text)
    if "lockout" not in site.controls:
        needed += [condition.text for condition in switching_off(site)]
    if not needed:
        return []
    lead = "This study does not state that any of these measures has been carried out."
    section = [blocks.heading("Measures required by this study", 2), blocks.paragraph(lead), blocks.items(needed)]
    for number, enclosure in enumerate(review.needed_enclosures[:_MOST_TABLES]):
        key = f"corners {number}"
        section.append(
            blocks.paragraph(
                f"{fencing.enclosure_in_words(site, enclosure)} {blocks.reference(key)} gives its corners."
            )
        )
        section.append(blocks.table(key, fencing.setting_out(review, enclosure)))
    if more := len(review.needed_enclosures[_MOST_TABLES:]):
        section.append(blocks.paragraph(f"The plans show {phrases.count(more, 'more enclosure')}.", leads=False))
    return section


def _signs(review: FenceReview) -> list[Block]:
    if not review.signs:
        return []
    table, are_posted = fencing.sign_table(review), "signs" in review.assessment.site.controls
    if more := len(table.rows[_MOST_SIGNS:]):
        table = table._replace(rows=table.rows[:_MOST_SIGNS], note=f"{table.note} {more} more groups are not listed.")
    title = "Signs" if are_posted else "Proposed signs"
    lead = f"{blocks.reference('signs')} lists the signs that the levels at this station require."
    return [
        blocks.heading(title, 2),
        blocks.paragraph(lead),
        blocks.table("signs", table._replace(title=title), [0, 0, 0, 1.9, 1]),
    ]
