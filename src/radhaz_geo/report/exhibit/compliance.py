"""The exhibit's conclusion and means of compliance. They claim only what the assessment and the site file show."""

import math
from collections import defaultdict

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import TOUCHING_M, farthest_from
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.tables import fencing
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.wording import at_place, place_in_words
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import BOTH_LIMITS, CONTROLS, OCCUPATIONAL, PUBLIC, STATEMENT_SOURCE
from radhaz_geo.rf.radio import FEED_REGION
from radhaz_geo.rf.sectors import sectors_in_words
from radhaz_geo.site.model import Building, Fence, Site

_MOST_TABLES = 6
_MOST_ROOFS = 24


def _places(assessment: Assessment) -> str:
    """The public places that are over the limit. A feed's level is not theirs."""
    zones = [zone for zone in assessment.local_zones if (zone.limit, zone.place.access) == (PUBLIC, "public")]
    zones.sort(key=lambda zone: -zone.open_peak)
    places = [at_place(zone.place) for zone in zones]
    level = (
        f"at up to {phrases.excess(zones[0].open_peak)}"
        if zones[0].open_peak >= 1
        else f"where a person can get {FEED_REGION}"
    )
    return f"{phrases.listing(list(dict.fromkeys(places)), 4)}, {level}"


def _has_accepted_gap(assessment: Assessment, fence: Fence) -> bool:
    accepted = [own.shape for own in assessment.findings if own.code == "fence-gap" and own.accepted_by]
    return any(fence.enclosure.dwithin(shape, TOUCHING_M) for shape in accepted)


def _sectors(site: Site) -> list[str]:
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


def _conditions(assessment: Assessment) -> list[str]:
    site, zones = (
        assessment.site,
        [zone for zone in assessment.local_zones if zone.limit == PUBLIC and not zone.violation],
    )
    conditions = [
        f"{'Each antenna' if len(site.antennas) > 1 else 'The antenna'} transmits only at the power, "
        "pointing and height stated in this study."
    ]
    conditions += _sectors(site)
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
    if gated := [phrases.quoted(fence.name) for fence in site.fences if _has_accepted_gap(assessment, fence)]:
        conditions.append(f"Each opening in fence {phrases.listing(list(dict.fromkeys(gated)))} has a locked gate.")
    if kept:
        condition = f"Positive access control keeps the public out of {phrases.listing(list(dict.fromkeys(kept)), 4)}."
        if any(zone.place.access == "none" for zone in zones):
            condition += " Nobody enters a locked-out place during transmission."
        conditions.append(condition)
    used = [CONTROLS[name] for name in CONTROLS if any(name in finding.controls for finding in assessment.findings)]
    if used:
        conditions.append(f"Where the occupational limit is exceeded, {'; '.join(used[:-1])}; and {used[-1]}.")
    elif kept:
        conditions.append("Those who have access are trained, and the signs that this study lists are posted.")
    closest = [
        a.transmitter.radio.closest_region()
        for a in site.antennas
        if a.transmitter.radio.closest_region()[0] >= a.transmitter.radio.limit_mw_cm2(OCCUPATIONAL)
    ]
    if regions := list(dict.fromkeys(region for _, region in closest)):
        conditions.append(f"The transmitter is switched off before anyone works {phrases.listing(regions, last='or')}.")
    if shielded := [phrases.quoted(b.name) for b in site.buildings if b.attenuation_db]:
        conditions.append(f"The structure of {phrases.listing(shielded, 3)} gives the attenuation stated.")
    return conditions


def conclusion(assessment: Assessment) -> Block:
    """In a filing's language. It says "complies" only when that is shown."""
    site, verdict, conditions = assessment.site, assessment.verdict, []
    lead = "Conclusion: compliance with 47 CFR 1.1310 is not yet shown."
    if verdict == "exceeds":
        text = (
            f"As described, the limit for the general population is exceeded {_places(assessment)}. The public must be "
            "kept out of those places, or the station changed."
        )
    elif verdict == "unverified":
        text = (
            "No public place was found over the limit for the general population, but the findings "
            "list what could not be checked."
        )
    elif verdict == "controls-needed":
        needed = [
            name for name in CONTROLS if any(f.severity == verdict and name in f.controls for f in assessment.findings)
        ]
        text = (
            "No public place that was examined reaches the limit for the general population. "
            "Workers can be exposed above "
            "the occupational limit, and the applicant has yet to state that "
            f"{phrases.listing([CONTROLS[name] for name in needed])}."
        )
    else:
        lead = "Conclusion: the station complies with the exposure limits of 47 CFR 1.1310."
        text = (
            f"This is the statement that {STATEMENT_SOURCE} asks for. No place examined that "
            "the public can enter reaches "
            "the limit for the general population, and no worker is exposed above the "
            "occupational limit, on these conditions:"
        )
        conditions = _conditions(assessment)
    scope = assessment.scope
    if site.frame is None:
        scope = (
            "The station has no fixed position: this holds on open, level ground, and each "
            f"location needs its own check. {scope}"
        )
    return {"kind": "conclusion", "lead": lead, "text": text, "conditions": conditions, "scope": scope.strip()}


def each_terminal(assessment: Assessment) -> list[Block]:
    """For the alternative terminals of one licence."""
    outcomes = {
        "exceeds": "Not shown: the public must be kept away",
        "unverified": "Not shown: see the findings",
        "controls-needed": "Not shown: workers need controls",
        "compliant": "Complies",
    }
    rows = []
    for own in assessment.alternatives:
        [antenna] = own.site.antennas
        foot = shapely.Point(antenna.east_m, antenna.north_m)
        ground = [zone.shape for zone in own.local_zones if zone.limit == PUBLIC and zone.place.is_ground]
        distances_m = [antenna.transmitter.radio.limit_distance_m(limit) for limit in BOTH_LIMITS]
        distances_m.append(max((farthest_from(shape, foot)[0] for shape in ground), default=0))
        cells = [phrases.length(distance_m, math.ceil) if distance_m else "none" for distance_m in distances_m]
        rows.append([f"{antenna.name}: {antenna.transmitter.aperture}", *cells, outcomes[own.verdict]])
    header = [
        "Terminal",
        "Beam over the public limit",
        "Over the occupational",
        "Public zone on the ground",
        "Conclusion",
    ]
    note = "The terminals never transmit together, so each is judged alone. Distances are from its centre."
    return [blocks.table(Table("Each terminal", header, rows, note), [1.5, 1, 1, 1, 1.4])] if rows else []


def _access_in_words(building: Building) -> str:
    words = {"public": "public", "controlled": "controlled", "none": "locked out while transmitting"}
    if building.is_platform:
        return f"Platform {phrases.quoted(building.name)}: {words[building.access]}."
    return f"{phrases.quoted(building.name)}: roof {words[building.roof_access]}; interior {words[building.access]}."


def means_of_compliance(review: FenceReview) -> list[Block]:
    site = review.assessment.site
    stated = [check.in_words for check in review.checks if not check.fence.is_proposed]
    restricted = [b for b in site.buildings if (b.access, b.roof_access) != ("public", "public")]
    stated += map(_access_in_words, restricted[:20])
    if len(restricted) > 20:
        stated.append(f"Access to {len(restricted) - 20:,} more buildings is limited.")
    stated += [f"{phrases.sentence(CONTROLS[name])}." for name in CONTROLS if name in site.controls]
    stated += [*_sectors(site), *site.measures]
    stated += [
        f"Of what this study could not check ({statement.about}): {statement.entry.reason}"
        for statement in review.assessment.statements
    ]
    found = [blocks.heading("Means of compliance"), blocks.heading("What the applicant states is in place", 2)]
    found += [blocks.items(stated)] if stated else []
    if not (site.measures or site.controls):
        found.append(
            blocks.paragraph(
                "The applicant has listed no signs, training or lockout procedure, and this study assumes none."
            )
        )
    if proposed := [check.in_words for check in review.checks if check.fence.is_proposed]:
        found += [blocks.heading("To be built before the station transmits", 2), blocks.items(proposed)]

    needed = review.advice(_MOST_ROOFS)
    if review.needs_fence:
        needed.insert(
            0,
            f"A fence {phrases.length(review.margin_m)} clear of the public zone would keep "
            "the public off the ground that is over the limit.",
        )
    if review.signs and "lockout" not in site.controls:
        needed.append(
            "Anyone who works at an antenna or in its beam is over a limit unless the transmitter is off."
            if any(g.limit != PUBLIC for g in review.signs)
            else "The region at each signed antenna is over the public limit while it transmits."
        )
    if needed:
        found += [
            blocks.heading("Called for by this study", 2),
            blocks.paragraph("These are proposals. The study does not state that any of them has been carried out."),
            blocks.items(needed),
        ]
    found += [blocks.table(fencing.setting_out(review, e)) for e in review.needed_enclosures[:_MOST_TABLES]]
    if len(review.needed_enclosures) > _MOST_TABLES:
        found.append(
            blocks.paragraph(f"{len(review.needed_enclosures) - _MOST_TABLES} more enclosures are on the plans.")
        )
    if review.signs:
        signs = fencing.sign_table(review)
        more = f" {len(signs.rows) - 60} more groups are not listed." if len(signs.rows) > 60 else ""
        found.append(
            blocks.table(
                signs._replace(
                    title="Signs" if "signs" in site.controls else "Proposed signs",
                    rows=signs.rows[:60],
                    note=signs.note + more,
                ),
                [0, 0, 0, 1, 0],
            )
        )
    return found
