"""Assesses a site: finds its zones and findings, and reaches the verdict."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure import beams
from radhaz_geo.review.exposure.feeds import open_feeds, with_open_peaks
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.side_views import SideView, side_views
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.exposure.zoning import Survey, find_zones
from radhaz_geo.review.findings import acceptance, cautions, doubt_findings, other_sources, walls
from radhaz_geo.review.findings.finding import VERDICTS, Finding, Verdict, in_order, is_worse
from radhaz_geo.review.findings.obstructions import inside_buildings, obstructions
from radhaz_geo.review.findings.other_limits import other_limits
from radhaz_geo.review.findings.public import public_findings
from radhaz_geo.review.findings.reflections import reflections
from radhaz_geo.review.findings.unchecked import assumed_heights, beyond_building_data, cut_short
from radhaz_geo.review.findings.workers import worker_findings
from radhaz_geo.review.ranges.check import DecidingHeight, OpenRanges
from radhaz_geo.review.ranges.data_edges import within_the_data
from radhaz_geo.review.ranges.open_air import exposure_heights_m, open_air
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.review.verdict import comparison, neighbours, thresholds
from radhaz_geo.review.verdict.assumptions import Assumption, assumptions
from radhaz_geo.review.verdict.conditions import Condition, conditions
from radhaz_geo.review.verdict.headline import headline
from radhaz_geo.rf.limits import CLOSE_SHARE, PUBLIC
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.site.usual_values import unusual_values, with_usual_values

_WOULD_BE: dict[Verdict, str] = {
    "exceeds": "the public limit would be exceeded in a public place",
    "unverified": "there would be items to verify",
    "controls-needed": "controls for workers would be required",
}


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """The result for one site: its verdict, findings, zones and assumptions. Shapes are in site metres.

    `headline` states the verdict in one sentence, and `conditions` are all that it rests on. `deciding` has, by index,
    the buildings whose heights decide the verdict. `exposed_from_m` gives the height from which those would be exposed,
    and so for any of unknown or assumed height under a low beam. `uncertainty` has the ranges over which a printed
    figure must hold: all of them, but of an accepted doubt only the part that its condition allows.

    `local_zones` are those that the station answers for. `others_zones` are where only third parties answer.
    """

    site: Site
    verdict: Verdict
    headline: str
    conditions: tuple[Condition, ...]
    findings: tuple[Finding, ...]
    local_zones: tuple[Zone, ...]
    deciding: dict[int, DecidingHeight]
    exposed_from_m: dict[int, float]
    uncertainty: Uncertainty
    assumptions: tuple[Assumption, ...]
    warnings: tuple[str, ...]
    others_zones: tuple[Zone, ...] = ()

    def __repr__(self) -> str:
        return f"<Assessment of {self.site.name!r}: {self.verdict}, {len(self.findings)} findings>"

    @property
    def scope(self) -> str:
        """The verdict's conditions, as one paragraph."""
        return phrases.joined(*(condition.text for condition in self.conditions))

    @property
    def message(self) -> str:
        """The verdict in words, followed by all its conditions."""
        return phrases.joined(self.headline, self.scope)

    @property
    def other_warnings(self) -> list[str]:
        """The warnings that no finding repeats, for outputs that show both."""
        said = {antenna.transmitter.disagreement for antenna in self.site.antennas} - {None}
        return [warning for warning in self.warnings if not any(text and text in warning for text in said)]

    @property
    def statements(self) -> list[acceptance.Statement]:
        """The entries of `accept` that the verdict rests on."""
        return acceptance.statements(self.findings)

    @cached_property
    def by_diffraction(self) -> "Assessment":
        """The assessment of the same site by the diffraction method."""
        return _judged(self.site.by_method("diffraction"), Places(self.site))

    @cached_property
    def alternatives(self) -> "list[Assessment]":
        """One assessment for each terminal, if they have no position and never transmit together."""
        site = self.site
        if site.frame or site.third_parties or site.field.groups is None or site.field.groups.any():
            return []
        alone = [
            replace(site, antennas=(a,), doubts=tuple(d for d in site.doubts if a.name in (d.antennas or (a.name,))))
            for a in site.antennas
        ]
        return [_judged(terminal, Places(terminal)) for terminal in alone]

    @property
    def public_zone_m2(self) -> float:
        """The area of ground, roofs and platforms above the public limit, whatever their access."""
        return sum(z.shape.area for z in self.local_zones if z.limit == PUBLIC and not z.place.kind.is_indoors)

    @property
    def deciding_m(self) -> dict[int, list[float]]:
        """For each deciding building, by its identity, the one or two heights at which the verdict changes."""
        return {i: [m for m in (height.over_m, height.under_m) if m is not None] for i, height in self.deciding.items()}

    @cached_property
    def volumes(self) -> dict[str, beams.Volumes]:
        """The volumes in which each antenna exceeds each limit, by its name."""
        return beams.volumes(self.site)

    @cached_property
    def airspace(self) -> list[beams.Airspace]:
        """The plan of those volumes."""
        return beams.airspace(self.site, self.volumes)

    @cached_property
    def side_views(self) -> list[list[SideView]]:
        """The vertical sections for each antenna."""
        return [
            side_views(self.site, self.local_zones, self.volumes[antenna.name], index, self.deciding_m)
            for index, antenna in enumerate(self.site.antennas)
        ]


def assess_site(site: Site) -> Assessment:
    """Return the assessment of a site, with notes on any other method, feed or standard that would be worse."""
    places = Places(site)
    assessment = _judged(site, places)
    notes = [*_other_method(assessment, places), *_offset_feed(assessment, places), *other_limits(site)]
    return replace(assessment, findings=in_order([*assessment.findings, *notes])) if notes else assessment


def _other_method(assessment: Assessment, places: Places) -> Iterator[Finding]:
    if not comparison.may_be_worse(assessment.site, assessment.verdict, places):
        return
    other = assessment.by_diffraction
    if is_worse(other.verdict, assessment.verdict):
        detail = (
            f"By the diffraction method, {_WOULD_BE[other.verdict]}. The formulas of OET Bulletin 65 are not an upper "
            "bound near the axis or around the feed."
        )
        worst = other.findings[0]
        yield Finding(
            "other-method",
            "note",
            "The diffraction method gives a worse result",
            detail,
            worst.shape,
            worst.antennas,
            advice="Run with --method diffraction to see where.",
        )


def _offset_feed(assessment: Assessment, places: Places) -> Iterator[Finding]:
    with_offset = comparison.with_offset_feeds(assessment.site, places) if assessment.verdict != "exceeds" else None
    if with_offset and is_worse(verdict := _assessed(with_offset[0], places).verdict, assessment.verdict):
        names = tuple(antenna.name for antenna in with_offset[1])
        detail = (
            f"If {phrases.antennas(names, 4)} has an offset feed, as most dishes under 3 m do, the feed region extends "
            f"farther from the dish, and {_WOULD_BE[verdict]}."
        )
        yield Finding(
            "offset-feed",
            "note",
            "An offset feed would change the result",
            detail,
            with_offset[1][0].foot,
            names,
            advice='Give type = "offset-dish" or type = "dish".',
        )


def _judged(site: Site, places: Places) -> Assessment:
    """Return the assessment, with a doubt for each unusual value whose usual one would make the verdict worse."""
    assessment = _assessed(site, places)
    with phrases.in_units(site.units):
        doubts = [] if assessment.verdict == "exceeds" else unusual_values(site)

    def is_worse_with(codes: set[str]) -> bool:
        usual = with_usual_values(site, codes)
        return is_worse(_assessed(usual, Places(usual)).verdict, assessment.verdict)

    codes = {doubt.code for doubt in doubts}
    deciding = {code for code in codes if is_worse_with({code})}
    if len(codes - deciding) > 1 and is_worse_with(codes - deciding):
        deciding = codes
    return _assessed(site, places, [doubt for doubt in doubts if doubt.code in deciding]) if deciding else assessment


def _assessed(site: Site, places: Places, more_doubts: Sequence[Doubt] = ()) -> Assessment:
    with phrases.in_units(site.units):
        survey = Survey(site)
        zones = with_open_peaks(survey, find_zones(survey, places.reached(site.field, 1.0)))
        feeds = open_feeds(survey, places)
        findings = public_findings(site, zones, feeds) + worker_findings(site, zones, feeds)
        check = thresholds.range_check(survey, places, zones, feeds, findings)
        outcome = check.outcome(thresholds.exposed_buildings(zones))
        if site.with_neighbours:
            shared = neighbours.summed(site.with_neighbours, zones, outcome)
            zones, findings = zones + shared.zones, findings + shared.findings
        if not any(finding.severity == "exceeds" or finding.code == "unknown-feed" for finding in findings):
            findings += cautions.public_margin(survey, places.reached(site.field, CLOSE_SHARE))
        findings += obstructions(survey, places)
        findings += cautions.antenna_findings(site)
        findings += doubt_findings.plain_findings(site, more_doubts)
        findings += _doubts(survey, places, outcome, findings)
        others_zones = other_sources.others_zones(site, places, zones)
        findings += [*other_sources.notes(site, others_zones), *walls.feeds_near_walls(site), *walls.walled_yards(site)]
        findings += doubt_findings.harmless_notes(site, findings)
        findings = acceptance.with_accepted(site, findings)

        uncertainty = acceptance.remaining_uncertainty(site, findings)
        air = open_air(survey, uncertainty)
        deciding = {height.building: height for height in outcome.heights}
        exposed_from_m = exposure_heights_m(open_air(survey, within_the_data(site, uncertainty)), deciding)
        findings += assumed_heights(site, exposed_from_m)
        exposed_from_m |= {
            height.building: phrases.rounded(height.under_m, 1, math.floor)
            for height in outcome.heights
            if height.under_m is not None and height.reached is None
        }
        findings += beyond_building_data(air) + acceptance.with_accepted(site, cut_short(survey))
        verdict: Verdict = next(
            (v for v in VERDICTS if any(finding.severity == v for finding in findings)), "compliant"
        )
        return Assessment(
            site,
            verdict,
            headline(verdict, findings),
            conditions(verdict, zones, findings, air),
            in_order(findings),
            tuple(zones),
            deciding,
            exposed_from_m,
            uncertainty,
            assumptions(site, findings),
            (*site.warnings, *acceptance.idle_entries(site, findings)),
            tuple(others_zones),
        )


def unverified_findings(site: Site, places: Places) -> list[Finding]:
    """Return what stays unverified at a site that is known not to exceed, with less work than a whole assessment."""
    with phrases.in_units(site.units):
        if unusual_values(site):
            return [finding for finding in _judged(site, places).findings if finding.severity == "unverified"]
        survey, zones = Survey(site), []
        # The workers' zones bear on it only through the limit against which the ranges are tried.
        if not (thresholds.covers_all_workers(site) or Uncertainty.all_of(site).is_empty):
            controlled = [place for place in places.reached(site.field, 1.0) if place.access == "controlled"]
            zones = with_open_peaks(survey, find_zones(survey, controlled))
        feeds = open_feeds(survey, places)
        findings = public_findings(site, zones, feeds) + worker_findings(site, zones, feeds)
        outcome = thresholds.range_check(survey, places, zones, feeds, findings).outcome(set())
        findings += _doubts(survey, places, outcome, findings)
        return [finding for finding in acceptance.with_accepted(site, findings) if finding.severity == "unverified"]


def _doubts(survey: Survey, places: Places, outcome: OpenRanges, others: list[Finding]) -> list[Finding]:
    """Return the findings for the site's doubts. The buildings come last, in order of the height that decides each."""
    plain = [
        *inside_buildings(survey.site),
        *reflections(survey, places),
        *doubt_findings.plain_findings(survey.site, survey.site.doubts),
    ]
    is_alone = len(outcome.heights) + len(outcome.doubts) == 1 and all(
        finding.severity == "note" for finding in others + plain
    )
    heights = sorted(outcome.heights, key=lambda height: (height.reached is None, height.under_m or 0.0))
    of_ranges = [doubt_findings.range_finding(survey, doubt, is_alone) for doubt in outcome.doubts]
    return plain + of_ranges + [doubt_findings.height_finding(survey.site, height, is_alone) for height in heights]
