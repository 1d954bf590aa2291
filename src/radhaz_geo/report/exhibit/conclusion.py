"""The exhibit's conclusion. It says "complies" only when that is shown, and then with all that it rests on."""

from collections import defaultdict

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import TOUCHING_M
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.findings import MOST_FINDINGS
from radhaz_geo.review.exposure.wording import at_place, place_in_words
from radhaz_geo.review.findings import acceptance, other_sources, walls
from radhaz_geo.review.verdict import scope
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.review.verdict.headline import exceptions
from radhaz_geo.rf.limits import CONTROLS, OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.radio import FEED_REGION
from radhaz_geo.rf.sectors import sectors_in_words
from radhaz_geo.site.model import Fence, Site

CLEARANCE = "clearance"


def conclusion(assessment: Assessment, has_clearance: bool) -> Block:
    """`has_clearance` says whether there is a table of the clearance that the surroundings must keep."""
    site, verdict, conditions = assessment.site, assessment.verdict, []
    standard = site.standard
    lead, limit = f"Conclusion: {standard.not_shown}", f"the limit for {standard.the_public}"
    notes = [scope.assumed_gains(site), *_not_examined(assessment)]
    notes.append(other_sources.assumption(site))
    no = phrases.sentence(f"{exceptions(assessment.findings)}no ").strip()
    if verdict == "exceeds":
        text = (
            f"As described, {limit} is exceeded {_places(assessment)}. The public must be "
            "kept out, or the station changed."
        )
    elif verdict == "unverified":
        text = f"{no} public place was found over {limit}, but the findings list what could not be established."
    elif verdict == "controls-needed":
        needed = {name for own in assessment.findings if own.severity == verdict for name in own.controls}
        text = (
            f"{no} public place that was examined reaches {limit}. Workers can be exposed "
            "above the occupational limit, and the applicant has yet to state that "
            f"{phrases.listing([words for name, words in CONTROLS.items() if name in needed])}."
        )
    else:
        lead = f"Conclusion: {standard.complies}"
        text = (
            f"{no} place examined that the public can enter reaches {limit}, and no worker "
            f"is exposed above the occupational limit. {standard.conditions_lead}"
        )
        conditions = _conditions(assessment, has_clearance)
    if not conditions:
        notes = [scope.yet_to_be_built(site), *notes, *taken_on_trust(assessment)]
        if has_clearance:
            notes.append(f"{blocks.reference(CLEARANCE)} gives the clearance that anything else must keep.")
    note = " ".join(filter(None, notes))
    return {"kind": "conclusion", "lead": lead, "text": text, "conditions": conditions, "scope": note}


def _places(assessment: Assessment) -> str:
    """The public places that are over the limit. A feed's level is not theirs."""
    zones = [zone for zone in assessment.local_zones if (zone.limit, zone.place.access) == (PUBLIC, "public")]
    zones.sort(key=lambda zone: -zone.open_peak)
    places = phrases.listing(list(dict.fromkeys(at_place(zone.place) for zone in zones)), 4)
    if zones[0].open_peak < 1:
        return f"{places}, where a person can get {FEED_REGION}"
    return f"{places}, at up to {phrases.excess(zones[0].open_peak)}"


def _not_examined(assessment: Assessment) -> list[str]:
    site, sentences = assessment.site, []
    if site.frame is None:
        return [
            "The station has no fixed position, so this study is for open, level ground.",
            "Each location needs its own check.",
        ]
    if "buildings" in site.not_given:
        sentences.append("No buildings were examined.")
    elif site.building_data_extent is None:
        count = int(site.is_solid.sum())
        sentences.append(f"Only the {'building' if count == 1 else f'{count:,} buildings'} shown could be examined.")
    if "terrain" in site.not_given:
        sentences.append("The ground is taken as level.")
    if any(finding.code == "beyond-building-data" for finding in assessment.findings):
        sentences.append("The beam goes on past the edge of the building data.")
    return sentences


def _conditions(assessment: Assessment, has_clearance: bool) -> list[str]:
    site = assessment.site
    conditions = [
        f"{'Each antenna' if len(site.own_antennas) > 1 else 'The antenna'} transmits only at the power, pointing and "
        "height stated in this study.",
        *no_transmit_sentences(site),
    ]
    if names := list(dict.fromkeys(phrases.quoted(fence.name) for fence in site.fences if fence.is_proposed)):
        fences = f"fence {names[0]} is" if len(names) == 1 else f"fences {phrases.listing(names, len(names))} are"
        conditions.append(f"The proposed {fences} built before the station transmits.")
    if site.field.sharing:
        conditions.append("The other sources stay as this study describes them.")
    conditions += [*_access(assessment), *walls.conditions(assessment.findings)]
    radios = [antenna.transmitter.radio for antenna in site.own_antennas]
    if regions := [radio.closest_region()[1] for radio in radios if radio.exposes_its_workers(OCCUPATIONAL)]:
        where = phrases.listing(list(dict.fromkeys(regions)), last="or")
        conditions.append(f"The transmitter is switched off before anyone works {where}.")
    if shielded := [phrases.quoted(own.name) for own in site.buildings if own.attenuation_db]:
        conditions.append(f"The structure of {phrases.listing(shielded, 3)} gives the attenuation stated.")
    if has_clearance:
        what = "At each location, every" if site.frame is None else "Apart from those examined here, every"
        conditions.append(
            f"{what} roof, floor or rise in the ground under the beam keeps the clearance in "
            f"{blocks.reference(CLEARANCE)}."
        )
    return conditions + taken_on_trust(assessment)


def no_transmit_sentences(site: Site) -> list[str]:
    names = defaultdict(list)
    for antenna in (antenna for antenna in site.antennas if antenna.pointing.barred):
        names[antenna.pointing.barred].append(antenna.name)
    return [
        phrases.sentence(
            f"{phrases.antennas(own, 12)} {'does' if len(own) == 1 else 'do'} not transmit at "
            f"{sectors_in_words(sectors)}. Azimuths are clockwise from true north."
        )
        for sectors, own in names.items()
    ]


def _has_accepted_gap(assessment: Assessment, fence: Fence) -> bool:
    accepted = [own.shape for own in assessment.findings if own.code == "fence-gap" and own.accepted_by]
    return any(fence.enclosure.dwithin(shape, TOUCHING_M) for shape in accepted)


def _access(assessment: Assessment) -> list[str]:
    site, conditions = assessment.site, []
    zones = [zone for zone in assessment.local_zones if zone.limit == PUBLIC and not zone.violation]
    kept = [
        f"the area inside fence {phrases.quoted(fence.name)}"
        for fence in site.fences
        if any(zone.place.lies_under(fence) and fence.enclosure.intersects(zone.shape) for zone in zones)
    ]
    kept += [
        place_in_words(zone.place._replace(access="public"))
        for zone in zones
        if (own := zone.place.building) and (own.roof_access if zone.place.is_raised else own.access) != "public"
    ]
    if kept:
        condition = f"Positive access control keeps the public out of {phrases.listing(list(dict.fromkeys(kept)), 6)}."
        if any(zone.place.access == "none" for zone in zones):
            condition += " Nobody enters a locked-out place during transmission."
        conditions.append(condition)
    if gated := [phrases.quoted(fence.name) for fence in site.fences if _has_accepted_gap(assessment, fence)]:
        conditions.append(f"Each opening in fence {phrases.listing(list(dict.fromkeys(gated)))} has a locked gate.")
    if used := [words for name, words in CONTROLS.items() if any(name in own.controls for own in assessment.findings)]:
        conditions.append(f"Where the occupational limit is exceeded, {'; '.join(used[:-1])}; and {used[-1]}.")
    elif kept:
        conditions.append("Those who have access are trained, and the signs that this study lists are posted.")
    return conditions


def taken_on_trust(assessment: Assessment) -> list[str]:
    """One entry for each statement of the applicant's, with the heights that it must meet."""
    numbers = defaultdict(list)
    for number, finding in enumerate(assessment.findings, 1):
        if finding.accepted:
            numbers[finding.accepted].append(number)
    sentences = []
    for reason, own in numbers.items():
        listed = [str(number) for number in own if number <= MOST_FINDINGS]
        if others := len(own) - len(listed):
            listed.append(f"{others:,} not listed")
        findings = f"Finding{'s' if len(own) > 1 else ''} {phrases.listing(listed, len(listed))}"
        buildings = [assessment.findings[number - 1].building for number in own]
        if names := [phrases.quoted(name) for name in dict.fromkeys(buildings) if name]:
            findings += f", on {phrases.listing(names, len(names))},"
        sentence = f"{findings} {'rest' if len(own) > 1 else 'rests'} on the applicant's statement: “{reason}”"
        clause = acceptance.conditions(assessment.findings[number - 1] for number in own)
        sentences.append(f"{sentence} The result holds only if {clause}." if clause else sentence)
    return sentences
