"""The exhibit's conclusion. It says "complies" only when that is shown, and then with all that it rests on."""

from collections import defaultdict

from radhaz_geo.basics import phrases
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.findings import MOST_FINDINGS
from radhaz_geo.review.exposure.wording import at_place, structure_in_words
from radhaz_geo.review.findings import acceptance, other_sources
from radhaz_geo.review.findings.workers import missing_controls_in_words
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.review.verdict.conditions import STATEMENT, SURROUNDINGS, what_was_examined
from radhaz_geo.review.verdict.headline import exceptions
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.radio import FEED_REGION

CLEARANCE = "clearance"


def conclusion(assessment: Assessment, has_clearance: bool) -> Block:
    """Return the conclusion. `has_clearance` says whether a table gives the clearance for the surroundings."""
    standard, complies = assessment.site.standard, assessment.verdict == "compliant"
    conditions = _conditions(assessment, has_clearance)
    lead_in = standard.conditions_lead if complies else "This result is subject to these conditions:"
    return {
        "kind": "conclusion",
        "lead": f"Conclusion: {standard.complies if complies else standard.not_shown}",
        "text": phrases.joined(_result(assessment), lead_in if conditions else ""),
        "conditions": conditions,
        "note": other_sources.assumption(assessment.site),
    }


def _result(assessment: Assessment) -> str:
    standard, verdict = assessment.site.standard, assessment.verdict
    public, occupational = standard.term(PUBLIC), standard.term(OCCUPATIONAL)
    if verdict == "exceeds":
        return (
            f"The {public} is exceeded {_places(assessment)}. The public must be kept out, or the "
            "station must be changed."
        )
    claim = f"no place examined that the public can enter exceeds the {public}"
    if verdict == "unverified":
        count = sum(finding.severity == verdict for finding in assessment.findings)
        claim = (
            f"no public place was found to exceed the {public}, but the findings list {phrases.count(count, 'item')} "
            "that must be verified."
        )
    elif verdict == "controls-needed":
        needed = missing_controls_in_words(assessment.findings)
        claim += (
            f". Workers can be exposed above the {occupational}, which requires {needed}. The "
            "applicant has not stated that this is in place."
        )
    else:
        claim += f", and no worker is exposed above the {occupational}."
    return phrases.sentence(exceptions(assessment.findings) + claim)


def _places(assessment: Assessment) -> str:
    """Return the public places that exceed the limit, and the highest level in them outside any feed region."""
    zones = [zone for zone in assessment.local_zones if (zone.limit, zone.place.access) == (PUBLIC, "public")]
    zones.sort(key=lambda zone: -zone.open_peak)
    # An unnamed building is placed by its worst zone, so that it has one position in the sentence.
    worst = {zone.place.building_name: zone.shape for zone in reversed(zones)}
    by_kind = {(zone.place.kind, zone.place.building_name): zone.place for zone in zones}
    listed = [at_place(assessment.site, place, worst[place.building_name]) for place in by_kind.values()]
    if len(listed) > 4:
        listed[3:] = [f"in {len(listed) - 3:,} more places"]
    if zones[0].open_peak < 1:
        return f"{phrases.listing(listed)}, from which a person can reach the region {FEED_REGION}"
    return f"{phrases.listing(listed)}, at up to {phrases.excess(zones[0].open_peak)}"


def _conditions(assessment: Assessment, has_clearance: bool) -> list[str]:
    """Return the verdict's conditions. Those that can refer to a table or a finding here are worded afresh."""
    site = assessment.site
    texts = [condition.text for condition in assessment.conditions if condition.code not in (SURROUNDINGS, STATEMENT)]
    clearance = ""
    if has_clearance:
        which = "At each location, every" if site.frame is None else "Every other" if site.is_solid.any() else "Every"
        clearance = (
            f"{which} roof, floor or rise in the ground under the beam must keep the clearance in "
            f"{blocks.reference(CLEARANCE)}."
        )
    return [*texts, *filter(None, [phrases.joined(what_was_examined(site), clearance)]), *taken_on_trust(assessment)]


def taken_on_trust(assessment: Assessment) -> list[str]:
    """Return one entry for each statement of the applicant's, with the heights that it must meet."""
    site, numbers_by_reason = assessment.site, defaultdict(list)
    for number, finding in enumerate(assessment.findings, 1):
        if finding.accepted:
            numbers_by_reason[finding.accepted].append(number)
    sentences = []
    for reason, numbers in numbers_by_reason.items():
        findings = [assessment.findings[number - 1] for number in numbers]
        listed = [str(number) for number in numbers if number <= MOST_FINDINGS]
        if others := len(numbers) - len(listed):
            listed.append(f"{others:,} not listed")
        subject = f"Finding{'s' if len(numbers) > 1 else ''} {phrases.listing(listed, len(listed))}"
        identities = [finding.identity for finding in findings if finding.identity is not None]
        if names := list(dict.fromkeys(structure_in_words(site, site.all_buildings[index]) for index in identities)):
            subject += f", on {phrases.listing(names, len(names))},"
        sentence = f"{subject} {'rest' if len(numbers) > 1 else 'rests'} on the applicant's statement: “{reason}”"
        clause = acceptance.conditions(findings)
        sentences.append(f"{sentence} The result holds only if {clause}." if clause else sentence)
    return sentences
