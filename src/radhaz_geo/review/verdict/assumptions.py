"""Every assumption behind an assessment, with where it comes from."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.review.findings import other_sources
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.site.codes import CODES
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import bear_on_every_place
from radhaz_geo.site.remarks import said_once

_ALWAYS = (
    "All antennas transmit at once, at their stated power, each at whichever of its pointings is worst for the place, "
    "unless they are stated to be exclusive. Their shares of their own limits are added.",
    "Zones are never drawn too small, and at most 0.10 m too large; that allowance grows in proportion past 100 m. "
    "Azimuths are from true north, and the ground falls away on an earth of 4/3 its radius.",
)


class Assumption(NamedTuple):
    """`origin` is "OET-65", "This product", "Input", or that of the standard."""

    origin: str
    text: str


def _of_the_antennas(site: Site) -> Iterator[Assumption]:
    radios = [antenna.transmitter.radio for antenna in site.antennas]
    assumed = dict.fromkeys(own for radio in radios for own in radio.assumptions())
    yield from (Assumption("OET-65", own.text) for own in assumed if own.is_the_bulletins)
    yield from (Assumption("This product", own.text) for own in assumed if not own.is_the_bulletins)
    other = "" if all(radio.has_aperture for radio in radios) else "other "
    yield Assumption("This product", f"No {other}reflection is added, and nothing casts a shadow.")


def _of_the_ranges(site: Site, findings: Sequence[Finding], is_for_filing: bool) -> Iterator[str]:
    """What may differ from the drawing. A range that is a finding is not repeated."""
    if ranged := Counter(building.noun for building in site.buildings if building.heights):
        counts = phrases.listing([phrases.count(number, noun) for noun, number in sorted(ranged.items())])
        yield (
            f"The height of {counts} is known only within a range. Zones are drawn at the "
            "best estimate, and every other height in the range was checked too."
        )
    said = {(finding.code, finding.subject) for finding in findings}
    for doubt in site.doubts:
        is_general = bear_on_every_place(doubt.ranges)
        if is_general and doubt.code != "terrain-gap" and (doubt.code, doubt.subject) not in said:
            said_of_it = f"{CODES[doubt.code].title}." if is_for_filing else phrases.sentence(str(doubt))
            yield f"{said_of_it} That was allowed for, and has no bearing on the result."


def _of_the_heights(site: Site) -> Iterator[str]:
    counts = Counter(building.height_from for building in site.buildings if not building.is_platform)
    origins = {"stated": "recorded or estimated", "storeys": "from the number of stories", "default": "assumed"}
    if parts := [f"{origins.get(origin, origin)} for {number:,}" for origin, number in sorted(counts.items())]:
        yield f"Of {phrases.count(counts.total(), 'building outline')}, the height is {phrases.listing(parts)}."


def assumptions(site: Site, findings: Sequence[Finding], is_for_filing: bool = False) -> tuple[Assumption, ...]:
    """For a filing, the site's statements stand in place of how each file was read."""
    ours = [
        *_ALWAYS,
        f"A person is a vertical line {phrases.length(site.body_height_m)} tall, "
        "and their exposure is its highest value.",
    ]
    if any(building.is_lattice for building in site.buildings):
        ours.append("A lattice is climbed at any height up to its top. It neither shields nor reflects.")
    if site.buildings.is_platform.any():
        ours.append("A platform is a level floor with open air under it. It shields nothing.")
    if site.is_solid.any():
        ours.append(
            "Roofs are drawn flat. Roofs and interiors are public, and walls shield nothing, unless stated "
            "otherwise. Floors are counted at 3 to 4 m each, the ground floor being floor 1. Nobody gets to a feed "
            "through a wall or a roof."
        )
    given = [*said_once(site.statements), *_of_the_heights(site)] if is_for_filing else said_once(site.readings)
    given += _of_the_ranges(site, findings, is_for_filing)
    if site.what_if and is_for_filing:
        given.insert(0, "This is a trial, with values that differ from those on record for the station.")
    elif site.what_if:
        given.insert(0, f"What-if flags change the site file: {site.what_if}.")
    if site.frame is None:
        given.append("The station has no fixed position, so the plan is not tied to any place.")
    elif site.datum_operation is None:
        given.append("The position is in WGS84.")
    if "buildings" in site.not_given:
        given.append("No buildings were given, so none was checked.")
    if site.terrain_known is None:
        given.append("No terrain was given, so the ground is flat.")
    given.append(
        "Ground is public unless a fence encloses it, and each fence is taken to keep the public out."
        if site.fences
        else "No fence was given, so all ground is public."
    )
    given.append(other_sources.assumption(site))
    if site.datum_operation and not any(site.datum_operation in text for text in given):
        given.append(f"The position in {site.datum} is shifted to WGS84 by {site.datum_operation}.")
    origin, source, caveat = site.standard.origin, site.standard.source, site.standard.caveat
    return (
        Assumption(origin, f"The limits are those of {source}, for continuous exposure. {caveat}".strip()),
        *_of_the_antennas(site),
        *(Assumption("This product", text) for text in ours),
        *(Assumption("Input", text) for text in given),
    )
