"""The exhibit's means of compliance and margins. They claim only what the assessment and the site file show."""

from radhaz_geo.basics import phrases
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.conclusion import no_transmit_sentences, taken_on_trust
from radhaz_geo.report.tables import fencing
from radhaz_geo.report.tables.margins import margin_table
from radhaz_geo.review.exposure.kinds import KINDS
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.rf.limits import CONTROLS, PUBLIC
from radhaz_geo.site.buildings import Building

_MOST_TABLES = 6
_MOST_PLACES = 20
_MOST_SIGNS = 60


def _access_in_words(building: Building) -> str:
    words = {"public": "public", "controlled": "controlled", "none": "locked out while transmitting"}
    if building.is_platform:
        return f"Platform {phrases.quoted(building.name)}: {words[building.access]}."
    if building.is_lattice:
        return f"Mast {phrases.quoted(building.name)}: {words[building.access]}."
    return f"{phrases.quoted(building.name)}: roof {words[building.roof_access]}; interior {words[building.access]}."


def margins(review: FenceReview) -> list[Block]:
    if review.margins is None:
        return []
    lead = (
        f"{blocks.reference('margins')} gives how far each input could be off before a public place would reach the "
        f"limit for {review.assessment.site.standard.the_public}."
    )
    table = margin_table(review, review.margins)
    return [blocks.heading("Margins", 2), blocks.paragraph(lead), blocks.table("margins", table, [0.6, 1.2, 1.6])]


def means_of_compliance(review: FenceReview) -> list[Block]:
    found = [blocks.heading("Means of compliance"), *_in_place(review)]
    if proposed := [check.in_words for check in review.checks if check.fence.is_proposed]:
        found += [blocks.heading("To be built before the station transmits", 2), blocks.items(proposed)]
    return found + _called_for(review) + _signs(review)


def _in_place(review: FenceReview) -> list[Block]:
    site = review.assessment.site
    stated = [check.in_words for check in review.checks if not check.fence.is_proposed]
    restricted = [own for own in site.buildings if (own.access, own.roof_access) != ("public", "public")]
    restricted_words = list(dict.fromkeys(map(_access_in_words, restricted)))
    stated += restricted_words[:_MOST_PLACES]
    if more := len(restricted_words[_MOST_PLACES:]):
        stated.append(f"Access to {phrases.count(more, 'more building')} is limited.")
    stated += [f"{phrases.sentence(words)}." for name, words in CONTROLS.items() if name in site.controls]
    stated += [*no_transmit_sentences(site), *site.filing.measures, *taken_on_trust(review.assessment)]
    found = [blocks.heading("What the applicant states is in place", 2), *([blocks.items(stated)] if stated else [])]
    if not (site.filing.measures or site.controls):
        text = "The applicant has listed no signs, training or lockout procedure, and this study assumes none."
        found.append(blocks.paragraph(text, leads=False))
    return found


def _called_for(review: FenceReview) -> list[Block]:
    assessment, needed = review.assessment, []
    if review.needs_fence:
        needed.append(
            f"A fence {phrases.length(review.margin_m)} clear of the public zone would keep the public off the ground "
            "that is over the limit."
        )
    exposed = [zone.place for zone in assessment.local_zones if zone.limit == PUBLIC and zone.place.access == "public"]
    for kind in KINDS:
        names = dict.fromkeys(phrases.quoted(own.building_name) for own in exposed if own.kind == kind and own.building)
        if names:
            needed.append(kind.called_for.format(name=phrases.listing(list(names), 8)))
    if review.signs and "lockout" not in assessment.site.controls:
        needed.append(
            "Anyone who works at an antenna or in its beam is over a limit unless the transmitter is off."
            if any(group.limit != PUBLIC for group in review.signs)
            else "The region at each signed antenna is over the public limit while it transmits."
        )
    if not needed:
        return []
    lead = "These are proposals. The study does not state that any of them has been carried out."
    found = [blocks.heading("Called for by this study", 2), blocks.paragraph(lead), blocks.items(needed)]
    for number, enclosure in enumerate(review.needed_enclosures[:_MOST_TABLES]):
        key, table = f"corners {number}", fencing.setting_out(review, enclosure)
        found.append(blocks.paragraph(f"{table.title} {blocks.reference(key)} gives its corners."))
        found.append(blocks.table(key, table._replace(title=f"Corners of {enclosure.name.lower()}")))
    if more := len(review.needed_enclosures[_MOST_TABLES:]):
        found.append(blocks.paragraph(f"The plans show {phrases.count(more, 'more enclosure')}.", leads=False))
    return found


def _signs(review: FenceReview) -> list[Block]:
    if not review.signs:
        return []
    table, are_posted = fencing.sign_table(review), "signs" in review.assessment.site.controls
    if more := len(table.rows[_MOST_SIGNS:]):
        table = table._replace(rows=table.rows[:_MOST_SIGNS], note=f"{table.note} {more} more groups are not listed.")
    title = "Signs" if are_posted else "Proposed signs"
    lead = f"{blocks.reference('signs')} lists the signs that the levels at this station call for."
    return [
        blocks.heading(title, 2),
        blocks.paragraph(lead),
        blocks.table("signs", table._replace(title=title), [0, 0, 0, 1, 0]),
    ]
