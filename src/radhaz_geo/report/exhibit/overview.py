"""The tables that take in the whole station: its antennas, and the clearance that its surroundings must keep."""

import math

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import farthest_from
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.antennas import height_in_words, pointing_in_words
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.conclusion import CLEARANCE
from radhaz_geo.report.tables.study import radio_in_words
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.wording import where_from_antenna
from radhaz_geo.review.findings.other_sources import assumption
from radhaz_geo.review.margins.clearance import Clearance
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC
from radhaz_geo.site.model import Antenna, Site

_OUTCOMES = {
    "exceeds": "The public must be kept away",
    "unverified": "Items must be verified",
    "controls-needed": "Worker controls are required",
    "compliant": "Complies",
}


def _distance(distance_m: float) -> str:
    return phrases.length(distance_m, math.ceil) if distance_m else "not exceeded"


def _distances(antenna: Antenna) -> list[str]:
    return [_distance(antenna.transmitter.radio.limit_distance_m(limit)) for limit in BOTH_LIMITS]


def all_antennas(assessment: Assessment) -> list[Block]:
    """Nothing, for a station of one."""
    site = assessment.site
    if len(site.own_antennas) < 2:
        return []
    if assessment.alternatives:
        return _each_terminal(assessment)
    names: dict[tuple[str, ...], list[str]] = {}
    for antenna in site.own_antennas:
        transmitter = antenna.transmitter
        values = transmitter.aperture, phrases.band(*transmitter.band_hz), transmitter.power_in_words
        row = (*values, f"{transmitter.eirp_dbw:.1f}", pointing_in_words(site, antenna), *_distances(antenna))
        names.setdefault(row, []).append(antenna.name)
    header = ["Antenna", "Type", "Frequency", "Power at the feed", "EIRP, dBW", "Pointing"]
    header += ["Distance to public limit", "Distance to occupational limit"]
    rows = [[phrases.numbered(own, 12), *row] for row, own in names.items()]
    table = Table("The station's antennas", header, rows, "Distances are along the beam, for each antenna alone.")
    lead = f"{blocks.reference('antennas')} lists the {len(site.own_antennas)} antennas. Their levels are added"
    lead += "." if site.field.groups is None else ", except for those that never transmit together."
    return [
        blocks.heading("The station"),
        blocks.paragraph(lead),
        blocks.table("antennas", table, [1, 1, 1, 0.85, 0.6, 1.9, 1.3, 1.3]),
    ]


def other_sources(site: Site) -> list[Block]:
    """Nothing, where the station is the only source that was counted."""
    if site.field.sharing is None:
        return []
    rules = site.standard.rules
    lead = f"{assumption(site)} {rules.sharing_note if rules else ''}".strip()
    if not site.third_parties:
        return [blocks.heading("Other sources"), blocks.paragraph(lead, leads=False)]
    rows = [_third_party_row(site, antenna) for antenna in site.third_parties]
    header = ["Antenna", "Values used", "Position and centerline height", "Distance to public limit"]
    note = "These antennas are not part of the station. Distances are along the beam, for each antenna alone."
    return [
        blocks.heading("Other sources"),
        blocks.paragraph(f"{lead} {blocks.reference('third parties')} lists the antennas of third parties."),
        blocks.table("third parties", Table("Antennas of third parties", header, rows, note), [1, 2, 1.8, 1]),
    ]


def _third_party_row(site: Site, antenna: Antenna) -> list[str]:
    return [
        ", ".join(filter(None, (antenna.name, antenna.transmitter.operator))),
        radio_in_words(antenna.transmitter),
        f"{phrases.sentence(where_from_antenna(site, antenna.foot))}; {height_in_words(site, antenna)}",
        _distances(antenna)[0],
    ]


def _each_terminal(assessment: Assessment) -> list[Block]:
    """For the alternative terminals of one licence."""
    rows = []
    for own in assessment.alternatives:
        [antenna] = own.site.antennas
        foot = antenna.foot
        ground = [zone.shape for zone in own.local_zones if zone.limit == PUBLIC and zone.place.is_ground]
        on_the_ground = _distance(max((farthest_from(shape, foot)[0] for shape in ground), default=0))
        name = f"{antenna.name}: {antenna.transmitter.aperture}"
        rows.append([name, *_distances(antenna), on_the_ground, _OUTCOMES[own.verdict]])
    header = [
        "Terminal",
        "Distance to public limit",
        "Distance to occupational limit",
        "Radius on the ground above the public limit",
    ]
    table = Table("Each terminal", [*header, "Conclusion"], rows, "Distances are from the center of the terminal.")
    lead = f"The terminals never transmit together, so {blocks.reference('antennas')} evaluates each one alone."
    return [blocks.paragraph(lead), blocks.table("antennas", table, [1.5, 1, 1, 1, 1.4])]


def clearance_blocks(site: Site, clearances: list[Clearance]) -> list[Block]:
    if not clearances:
        return []
    rows = [
        [
            "Any height" if math.isinf(own.height_m) else f"Up to {phrases.length(own.height_m, decimals=0)}",
            phrases.length(own.distance_m, math.ceil, 0) if own.distance_m else "No restriction",
        ]
        for own in clearances
    ]
    several = len(site.own_antennas) > 1
    header = ["Height of the roof, floor or ground", f"Minimum distance from {'each' if several else 'the'} antenna"]
    note = (
        f"Heights are above the {'terrain' if site.terrain_known else 'ground at the station'}, and allow for a person "
        f"{phrases.length(site.body_height_m)} tall. Distances are horizontal, and apply under the beam"
        f"{'s' if several else ''}, in every direction of transmission."
    )
    lead = (
        "The surroundings were not examined in full. Any other place is below the public limit if it keeps the "
        f"distance in {blocks.reference(CLEARANCE)}"
        f"{', apart from any excess for which other sources are responsible' if site.field.sharing else ''}."
    )
    return [
        blocks.heading("Clearance of the surroundings", 2),
        blocks.paragraph(lead),
        blocks.table(CLEARANCE, Table("Required clearance for other structures", header, rows, note)),
    ]
