"""The exhibit's conclusion and means of compliance. They claim only what the assessment and the site file show."""

import math

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import farthest_from
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.tables import fencing
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.wording import place_in_words
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import BOTH_LIMITS, OCCUPATIONAL, PUBLIC, Limit

_MOST_TABLES = 6
_MOST_ROOFS = 24


def _places(assessment: Assessment, limit: Limit, access: str) -> str:
    zones = [zone for zone in assessment.local_zones if (zone.limit, zone.place.access) == (limit, access)]
    zones.sort(key=lambda zone: -zone.peak)
    places = [f"{'in' if zone.place.kind == 'interior' else 'on'} {place_in_words(zone.place)}" for zone in zones]
    return f"{phrases.listing(places, 4)}, at up to {phrases.percent(zones[0].peak)} of the limit" if zones else ""


def conclusion(assessment: Assessment) -> Block:
    site, verdict = assessment.site, assessment.verdict
    workers = _places(assessment, OCCUPATIONAL, "controlled")
    if verdict == "exceeds":
        text = (
            f"As described, the station exceeds the FCC's limit for the general population "
            f"{_places(assessment, PUBLIC, 'public')}. Compliance is not shown until the public is kept out of those "
            "places or the station is changed."
        )
    elif verdict == "unverified":
        text = (
            "Compliance is not shown. No public place was found over the FCC's limit for the general population, but "
            "the findings list what could not be checked."
        )
    elif verdict == "controls-needed":
        text = "No public place that was examined reaches the FCC's limit for the general population."
    else:
        text = (
            "In the places examined, the station complies with the FCC's exposure limits: no public place reaches the "
            "limit for the general population, and no controlled place reaches the occupational limit."
        )
    if workers:
        text += f" The occupational limit is exceeded {workers}; compliance there depends on controls for workers."
    if any(zone.limit == PUBLIC and not zone.violation for zone in assessment.local_zones) and verdict != "exceeds":
        text += " This rests on the fences and access limits described keeping the public out."
    if site.frame is None:
        text += (
            " The station has no fixed position: this holds on open, level ground, "
            "and each location needs its own check."
        )
    return {"kind": "conclusion", "lead": f"Conclusion: {verdict}.", "text": f"{text} {assessment.scope}".strip()}


def each_terminal(assessment: Assessment) -> list[Block]:
    """For the alternative terminals of one licence."""
    outcomes = {
        "exceeds": "Not shown: the public must be kept away",
        "unverified": "Not shown: see the findings",
        "controls-needed": "Workers need controls",
        "compliant": "Complies",
    }
    rows = []
    for own in assessment.alternatives:
        [antenna] = own.site.antennas
        foot = shapely.Point(antenna.east_m, antenna.north_m)
        ground = [zone.shape for zone in own.local_zones if zone.limit == PUBLIC and zone.place.kind == "ground"]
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


def means_of_compliance(review: FenceReview) -> list[Block]:
    site = review.assessment.site
    stated = [f"Fence {phrases.quoted(check.fence.name)}. {check.message}" for check in review.checks]
    restricted = [b for b in site.buildings if (b.access, b.roof_access) != ("public", "public")]
    words = {"public": "public", "controlled": "controlled", "none": "locked out while transmitting"}
    stated += [
        f"{phrases.quoted(b.name)}: roof {words[b.roof_access]}; interior {words[b.access]}." for b in restricted[:20]
    ]
    stated += [f"Access to {len(restricted) - 20:,} more buildings is limited."] * (len(restricted) > 20)
    stated += site.measures
    stated += [
        f"Of the findings of {code}, which this study could not check: {reason}"
        for code, reason in review.assessment.statements.items()
    ]
    found = [blocks.heading("Means of compliance"), blocks.heading("What the applicant states is in place", 2)]
    found += [blocks.items(stated)] if stated else []
    if not site.measures:
        found.append(
            blocks.paragraph(
                "The applicant has listed no signs, training or lockout procedure, and this study assumes none."
            )
        )

    needed = review.advice(_MOST_ROOFS)
    if review.needs_fence:
        needed.insert(
            0,
            f"A fence {phrases.length(review.margin_m)} clear of the public zone would keep "
            "the public off the ground that is over the limit.",
        )
    if review.signs:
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
        more = f" {len(signs.rows) - 60} more groups are not listed." * (len(signs.rows) > 60)
        found.append(
            blocks.table(
                signs._replace(title="Proposed signs", rows=signs.rows[:60], note=signs.note + more), [0, 0, 0, 1, 0]
            )
        )
    return found
