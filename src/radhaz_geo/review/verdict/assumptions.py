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
    "All antennas transmit at the same time and at their stated power, unless they are stated never to transmit "
    "together. Each is taken at its worst pointing for each place, and the fractions of the limit from all antennas "
    "are added.",
    "Zones are never drawn too small. They are at most 0.10 m too large within 100 m of the antenna, and "
    "proportionally more beyond that.",
    "Azimuths are measured from true north. The curvature of the earth is modeled with 4/3 of its true radius.",
)


class Assumption(NamedTuple):
    """One assumption. `origin` is "OET-65", "This product", "Input", or the name of the standard."""

    origin: str
    text: str


def _of_the_antennas(site: Site) -> Iterator[Assumption]:
    radios = [antenna.transmitter.radio for antenna in site.antennas]
    assumed = dict.fromkeys(assumption for radio in radios for assumption in radio.assumptions())
    yield from (Assumption("OET-65", assumption.text) for assumption in assumed if assumption.is_the_bulletins)
    yield from (
        Assumption("This product", assumption.text) for assumption in assumed if not assumption.is_the_bulletins
    )
    other = "" if all(radio.has_aperture for radio in radios) else "other "
    yield Assumption(
        "This product",
        f"No {other}reflections are added, and no credit is taken for blockage by terrain or structures.",
    )


def _of_the_ranges(site: Site, findings: Sequence[Finding], is_for_filing: bool) -> Iterator[str]:
    """Yield a sentence on each kind of uncertainty that was allowed for, except those that are findings."""
    ranged = site.buildings.ranged
    for is_of_slope in (False, True):
        if counts := [
            phrases.count(n, noun) for (of_slope, noun), n in sorted(ranged.items()) if of_slope == is_of_slope
        ]:
            which = phrases.listing(counts)
            uncertainty = f"For {which}, the height is known only within a range."
            if is_of_slope:
                uncertainty = (
                    f"The ground slopes under {which}, so the stated height could be measured from the high side or "
                    "the low side."
                )
            yield f"{uncertainty} The zones are drawn at the best estimate, and the whole range was checked."
    said = {(finding.code, finding.subject) for finding in findings}
    for doubt in site.doubts:
        is_general = bear_on_every_place(doubt.ranges)
        if is_general and doubt.code != "terrain-gap" and (doubt.code, doubt.subject) not in said:
            said_of_it = f"{CODES[doubt.code].title}." if is_for_filing else phrases.sentence(doubt.cause)
            yield f"{said_of_it} This uncertainty was allowed for, and does not affect the result."


def _of_the_heights(site: Site) -> Iterator[str]:
    counts = Counter(building.height_from for building in site.buildings if not building.is_platform)
    origins = {"stated": "recorded or estimated", "storeys": "derived from the number of stories", "default": "assumed"}
    parts = [f"{origins.get(origin, origin)} for {number:,}" for origin, number in sorted(counts.items())]
    if set(counts) - {"stated"}:
        yield f"Of {phrases.count(counts.total(), 'building outline')}, the height is {phrases.listing(parts)}."


def assumptions(site: Site, findings: Sequence[Finding], is_for_filing: bool = False) -> tuple[Assumption, ...]:
    """Return all the assumptions. For a filing, the site's statements replace the account of how files were read."""
    ours = [
        *_ALWAYS,
        f"A person is modeled as a vertical line {phrases.length(site.body_height_m)} tall, "
        "and the exposure is the highest level anywhere on that line.",
    ]
    if site.buildings.has_a_lattice:
        ours.append("A person may climb an open mast to any height. The mast neither shields nor reflects.")
    if site.buildings.is_platform.any():
        ours.append("A platform is modeled as a level floor with open air under it, and provides no shielding.")
    if site.is_solid.any():
        ours.append(
            "Roofs are modeled as flat. Unless stated otherwise, roofs and interiors are open to the public, and "
            "walls provide no shielding. Floor numbers assume 3 to 4 m per story, with the ground floor as floor 1. "
            "Nobody can reach a feed through a wall or a roof."
        )
    given = [*said_once(site.statements), *_of_the_heights(site)] if is_for_filing else said_once(site.readings)
    given += _of_the_ranges(site, findings, is_for_filing)
    if site.what_if and is_for_filing:
        given.insert(0, "This is a trial calculation, with values that differ from those on record for the station.")
    elif site.what_if:
        given.insert(0, f"What-if flags change the site file: {site.what_if}.")
    if site.frame is None:
        given.append("The station has no fixed position, so the plan is not tied to any place.")
    elif site.datum_operation is None:
        given.append("The position is in WGS84.")
    if "buildings" in site.not_given:
        given.append("No buildings were given, so none were checked.")
    if site.terrain_known is None:
        given.append("No terrain data was given, so the ground is assumed to be level.")
    given.append(
        "The ground is open to the public unless a fence encloses it. Each fence is assumed to keep the public out."
        if site.fences
        else "No fence was given, so all ground is open to the public."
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
