"""The conditions of a verdict: what must be true of the station, and what was not examined."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import TOUCHING_M
from radhaz_geo.review.exposure.wording import place_in_words, structure_in_words
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings import acceptance
from radhaz_geo.review.findings.finding import Finding, Verdict
from radhaz_geo.review.ranges.open_air import LOW_BEAM_M, farthest_m
from radhaz_geo.review.ranges.scenario import Scenario
from radhaz_geo.rf.limits import CONTROLS, OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.sectors import sectors_in_words
from radhaz_geo.site.model import Site

SURROUNDINGS, STATEMENT = "surroundings", "applicant-statement"


class Condition(NamedTuple):
    """One condition of a verdict. `code` is stable and `text` is not. `subjects` are the names that it is about."""

    code: str
    text: str
    subjects: tuple[str, ...] = ()


def conditions(
    verdict: Verdict, zones: Sequence[Zone], findings: Sequence[Finding], open_air: Scenario
) -> tuple[Condition, ...]:
    """Return all that a verdict rests on. A site that exceeds makes no claim that depends on how it is operated."""
    site, listed = open_air.site, []
    if verdict != "exceeds":
        listed += [*_transmission(site), *_access(site, zones, findings), *_workers(site, zones, findings)]
    listed += _proposed_fences(site)
    listed += [
        Condition(finding.code, f"{phrases.sentence(finding.condition)}.", finding.antennas)
        for finding in findings
        if finding.code in ("feed-near-wall", "walled-yard")
    ]
    return (*listed, *_assumed_gains(site), *_surroundings(open_air, findings), *_statements(findings))


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


def _transmission(site: Site) -> Iterator[Condition]:
    names = _names(antenna.name for antenna in site.own_antennas)
    which = "Each antenna" if len(names) > 1 else "The antenna"
    yield Condition("as-stated", f"{which} transmits only at the stated power, pointing and height.", names)
    yield from no_transmit_sectors(site)
    if site.field.sharing:
        others = _names(antenna.name for antenna in site.third_parties)
        yield Condition("other-sources", "The other sources of exposure remain as stated.", others)


def no_transmit_sectors(site: Site) -> Iterator[Condition]:
    """Yield a condition for each group of antennas that have the same no-transmit sectors."""
    by_sectors = defaultdict(list)
    for antenna in site.antennas:
        if antenna.pointing.barred:
            by_sectors[antenna.pointing.barred].append(antenna.name)
    for sectors, names in by_sectors.items():
        text = (
            f"{phrases.antennas(names, 12)} {'does' if len(names) == 1 else 'do'} not transmit at "
            f"{sectors_in_words(sectors)}. Azimuths are clockwise from true north."
        )
        yield Condition("no-transmit", phrases.sentence(text), tuple(names))


def _restricted_areas(site: Site, zones: Sequence[Zone]) -> dict[str, str]:
    """Return the name of each fence or structure that keeps the public out of a zone, by that area in words."""
    restricted = [zone for zone in zones if zone.limit == PUBLIC and not zone.violation]
    areas = {
        f"the area inside fence {quoted(fence.name)}": fence.name
        for fence in site.fences
        if any(zone.place.lies_under(fence) and fence.enclosure.intersects(zone.shape) for zone in restricted)
    }
    for place in (zone.place for zone in restricted):
        if place.building and (place.building.roof_access if place.is_raised else place.building.access) != "public":
            areas[place_in_words(site, place._replace(access="public"))] = place.building.name
    return areas


def _access(site: Site, zones: Sequence[Zone], findings: Sequence[Finding]) -> Iterator[Condition]:
    if areas := _restricted_areas(site, zones):
        text = f"Positive access control keeps the public away from {phrases.listing(list(areas), 6)}."
        if any(zone.limit == PUBLIC and zone.place.access == "none" for zone in zones):
            text += " Nobody enters a locked-out area while the station transmits."
        yield Condition("access-control", text, _names(areas.values()))
    gaps = [finding.shape for finding in findings if finding.code == "fence-gap" and finding.accepted_by]
    if gated := _names(f.name for f in site.fences if any(f.enclosure.dwithin(gap, TOUCHING_M) for gap in gaps)):
        text = f"Each opening in fence {phrases.listing(list(map(quoted, gated)))} has a locked gate."
        yield Condition("locked-gate", text, gated)
    shielding = {building.name: building for building in site.buildings.closed if building.attenuation_db}
    if shielding:
        structures = phrases.listing([structure_in_words(site, building) for building in shielding.values()], 3)
        text = f"The walls and roof of {structures} provide the stated attenuation."
        yield Condition("attenuation", text, tuple(shielding))


def _workers(site: Site, zones: Sequence[Zone], findings: Sequence[Finding]) -> Iterator[Condition]:
    covering = {control for finding in findings if finding.severity == "note" for control in finding.controls}
    if controls := tuple(control for control in CONTROLS if control in covering):
        clauses = phrases.listing([CONTROLS[control] for control in controls])
        yield Condition("worker-controls", f"Where the occupational limit is exceeded, {clauses}.", controls)
    elif _restricted_areas(site, zones):
        text = "Those who have access to a restricted area are trained, and the required signs are posted."
        yield Condition("worker-controls", text, ("training", "signs"))
    yield from switching_off(site)


def switching_off(site: Site) -> Iterator[Condition]:
    """Yield the condition for the antennas at which work would exceed the occupational limit, if there are any."""
    exposing = [antenna for antenna in site.own_antennas if antenna.transmitter.radio.exposes_its_workers(OCCUPATIONAL)]
    if regions := _names(antenna.transmitter.radio.closest_region()[1] for antenna in exposing):
        text = f"The transmitter is switched off before anyone works {phrases.listing(regions, last='or')}."
        yield Condition("switch-off", text, _names(antenna.name for antenna in exposing))


def _proposed_fences(site: Site) -> Iterator[Condition]:
    if names := _names(fence.name for fence in site.fences if fence.is_proposed):
        listed = phrases.listing(list(map(quoted, names)), len(names))
        fences = f"fence {listed}" if len(names) == 1 else f"fences {listed}"
        yield Condition("proposed-fence", f"The proposed {fences} must be built before the station transmits.", names)


def _assumed_gains(site: Site) -> Iterator[Condition]:
    by_efficiency = defaultdict(list)
    for antenna in site.antennas:
        radio = antenna.transmitter.radio
        if radio.gain_from == "assumed" and (efficiency := radio.study_fields().get("efficiency")):
            by_efficiency[efficiency].append(antenna.name)
    for efficiency, names in by_efficiency.items():
        text = (
            f"No gain is given for {phrases.antennas(names, 4)}, so an aperture efficiency of {efficiency:g} is "
            "assumed."
        )
        yield Condition("assumed-gain", text, tuple(names))


def what_was_examined(site: Site) -> str:
    """Return the sentences that say which of the surroundings were left out. They are empty if none was."""
    if site.frame is None:
        return "The station has no fixed position, so it was evaluated on open, level ground."
    buildings = ""
    if "buildings" in site.not_given:
        buildings = "No buildings were examined."
    elif site.building_data_extent is None:
        count = int(site.is_solid.sum())
        buildings = f"Only the {'building shown was' if count == 1 else f'{count:,} buildings shown were'} examined."
    return phrases.joined(buildings, "The ground is assumed to be level." if "terrain" in site.not_given else "")


def _surroundings(open_air: Scenario, findings: Sequence[Finding]) -> Iterator[Condition]:
    site, height = open_air.site, phrases.length(LOW_BEAM_M, decimals=0)
    if examined := what_was_examined(site):
        [far_m] = farthest_m(open_air, [LOW_BEAM_M])
        others = ", apart from any excess for which other sources are responsible" if site.field.sharing else ""
        distance = phrases.length(max(far_m, 0), math.ceil, 0)
        lacks_only_terrain = site.frame and site.building_data_extent and "buildings" not in site.not_given
        if far_m < 0:
            reach = f"Any other place up to {height} above the ground is below the public limit{others}."
        elif lacks_only_terrain:
            reach = (
                f"Higher ground within {distance} was not checked. Beyond that distance, places up to {height} above "
                f"the ground at the station are below the public limit{others}."
            )
        else:
            reach = (
                f"Other structures within {distance} were not checked. Beyond that distance, structures up to "
                f"{height} tall are below the public limit{others}."
            )
        yield Condition(SURROUNDINGS, f"{examined} {reach}")
    if any(finding.code == "beyond-building-data" for finding in findings):
        text = (
            f"The beam is less than {height} above the ground where the building data ends. Buildings beyond that "
            "were not checked."
        )
        yield Condition("beyond-building-data", text)


def _statements(findings: Sequence[Finding]) -> Iterator[Condition]:
    """Yield a condition for each entry of `accept` that was used, with the heights that it must meet today."""
    for statement in acceptance.statements(findings):
        text = f'The applicant states ({statement.about}): "{statement.entry.reason}"'
        if clause := acceptance.conditions(finding for finding in findings if finding.accepted_by == statement.entry):
            text += f" The result holds only if {clause}."
        yield Condition(STATEMENT, text, statement.subjects)
