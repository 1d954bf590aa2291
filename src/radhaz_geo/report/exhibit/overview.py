"""The tables that take in the whole station: its antennas, and the clearance that its surroundings must keep."""

import math

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import farthest_from
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.exhibit.conclusion import CLEARANCE
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.review.verdict.clearance import Clearance
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC
from radhaz_geo.site.model import Antenna, Site

_OUTCOMES = {
    "exceeds": "Not shown: the public must be kept away",
    "unverified": "Not shown: see the findings",
    "controls-needed": "Not shown: workers need controls",
    "compliant": "Complies",
}


def _distance(distance_m: float) -> str:
    return phrases.length(distance_m, math.ceil) if distance_m else "none"


def _distances(antenna: Antenna) -> list[str]:
    return [_distance(antenna.transmitter.radio.limit_distance_m(limit)) for limit in BOTH_LIMITS]


def all_antennas(assessment: Assessment) -> list[Block]:
    """Nothing, for a station of one."""
    site = assessment.site
    if len(site.antennas) < 2:
        return []
    if assessment.alternatives:
        return _each_terminal(assessment)
    names: dict[tuple[str, ...], list[str]] = {}
    for antenna in site.antennas:
        transmitter, radio = antenna.transmitter, antenna.transmitter.radio
        values = transmitter.aperture, phrases.frequency(radio.frequency_hz), transmitter.power_in_words
        row = (*values, f"{transmitter.eirp_dbw:.1f}", antenna.pointing.describe(), *_distances(antenna))
        names.setdefault(row, []).append(antenna.name)
    header = ["Antenna", "Type", "Frequency", "Power at the feed", "EIRP, dBW", "Pointing"]
    header += ["To the public limit", "To the occupational"]
    rows = [[phrases.numbered(own, 12), *row] for row, own in names.items()]
    table = Table("The station's antennas", header, rows, "Distances are along the beam, for each antenna alone.")
    lead = f"{blocks.reference('antennas')} lists the {len(site.antennas)} antennas. Their levels are added."
    if site.field.groups is not None:
        lead = f"{lead[:-1]}, except for those that never transmit together."
    return [
        blocks.heading("The station"),
        blocks.paragraph(lead),
        blocks.table("antennas", table, [1, 1, 0, 0.85, 0.55, 1.9, 1.4, 1.4]),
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
    header = ["Terminal", "Beam over the public limit", "Over the occupational", "Public zone on the ground"]
    table = Table("Each terminal", [*header, "Conclusion"], rows, "Distances are from its center.")
    lead = f"The terminals never transmit together, so {blocks.reference('antennas')} judges each alone."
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
    several = len(site.antennas) > 1
    header = ["Height of the roof, floor or ground", f"Least distance from {'each' if several else 'the'} antenna"]
    note = (
        f"Heights are above the {'terrain' if site.terrain_known else 'ground at the station'}, and allow for a person "
        f"{phrases.length(site.body_height_m)} tall. Distances are horizontal, and apply under the beam"
        f"{'s' if several else ''}, in every direction of transmission."
    )
    lead = (
        "The surroundings were not examined in full. Any other place is under the public limit if it keeps the "
        f"distance in {blocks.reference(CLEARANCE)}."
    )
    return [
        blocks.heading("Clearance of the surroundings", 2),
        blocks.paragraph(lead),
        blocks.table(CLEARANCE, Table("Clearance that the surroundings must keep", header, rows, note)),
    ]
