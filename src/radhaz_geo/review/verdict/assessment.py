"""From a Site to its Assessment."""

from dataclasses import dataclass, replace
from functools import cached_property

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure import beams
from radhaz_geo.review.exposure.feeds import open_feeds, with_open_peaks
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.side_views import SideView, side_views
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.exposure.zoning import Survey, find_zones
from radhaz_geo.review.verdict import cautions, comparison, doubts, neighbours, unknowns
from radhaz_geo.review.verdict.assumptions import Assumption, assumptions
from radhaz_geo.review.verdict.controls import worker_findings
from radhaz_geo.review.verdict.findings import IN_PLAIN_WORDS, VERDICTS, Finding, Verdict, in_order
from radhaz_geo.review.verdict.violations import public_findings
from radhaz_geo.rf.limits import CONTROLS, PUBLIC
from radhaz_geo.site.model import CLOSE_SHARE, Site


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """Shapes are in site metres.

    `scope` says what was not checked. `exposed_from_m` gives, by building index, the height from which one of unknown
    or assumed height would be exposed.
    """

    site: Site
    verdict: Verdict
    headline: str
    scope: str
    findings: tuple[Finding, ...]
    local_zones: tuple[Zone, ...]
    exposed_from_m: dict[int, float]
    assumptions: tuple[Assumption, ...]
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Assessment of {self.site.name!r}: {self.verdict}, {len(self.findings)} findings>"

    @property
    def message(self) -> str:
        """The verdict in words, never without what it leaves out."""
        return f"{self.headline} {self.scope}".strip()

    @property
    def other_warnings(self) -> list[str]:
        """Those that no finding repeats, for outputs that show both."""
        said = {antenna.transmitter.disagreement for antenna in self.site.antennas} - {None}
        return [warning for warning in self.warnings if not any(text and text in warning for text in said)]

    @property
    def statements(self) -> dict[str, str]:
        """By code, the applicant's reasons for what was accepted."""
        return doubts.statements(self.findings)

    @cached_property
    def by_diffraction(self) -> "Assessment":
        return _assessed(self.site.by_method("diffraction"), Places(self.site))

    @cached_property
    def alternatives(self) -> "list[Assessment]":
        """For terminals with no position that never transmit together, each one's own. Else empty."""
        site = self.site
        if site.frame or len(site.antennas) < 2 or site.field.groups is None or site.field.groups.any():
            return []
        alone = [
            replace(site, antennas=(a,), doubts=tuple(d for d in site.doubts if a.name in (d.antennas or (a.name,))))
            for a in site.antennas
        ]
        return [_assessed(own, Places(own)) for own in alone]

    @property
    def public_zone_m2(self) -> float:
        """Of ground and roofs over the public limit, whoever may go there."""
        return sum(z.shape.area for z in self.local_zones if z.limit == PUBLIC and z.place.kind != "interior")

    @cached_property
    def volumes(self) -> dict[str, beams.Volumes]:
        return beams.volumes(self.site)

    @cached_property
    def airspace(self) -> list[beams.Airspace]:
        return beams.airspace(self.site, self.volumes)

    @cached_property
    def side_views(self) -> list[list[SideView]]:
        """For each antenna."""
        return [
            side_views(self.site, self.local_zones, self.volumes[antenna.name], index)
            for index, antenna in enumerate(self.site.antennas)
        ]


def assess_site(site: Site) -> Assessment:
    places = Places(site)
    assessment = _assessed(site, places)
    if not comparison.may_be_worse(site, assessment.verdict, places):
        return assessment
    other = assessment.by_diffraction
    if VERDICTS.index(other.verdict) >= VERDICTS.index(assessment.verdict):
        return assessment
    detail = (
        f"By the diffraction method the site would be {IN_PLAIN_WORDS[other.verdict]}, since the bulletin is no upper "
        "bound near the axis. See where with --method diffraction."
    )
    worst = other.findings[0]
    note = Finding("other-method", "note", "Diffraction gives a worse result", detail, worst.shape, worst.antennas)
    return replace(assessment, findings=in_order([*assessment.findings, note]))


def _assessed(site: Site, places: Places) -> Assessment:
    with phrases.in_units(site.units):
        survey = Survey(site)
        zones = with_open_peaks(survey, find_zones(survey, places.reached(site.field, 1.0)))
        feeds = open_feeds(survey, places)
        findings = public_findings(site, zones, feeds) + worker_findings(site, zones, feeds)
        if site.with_neighbours:
            shared = neighbours.summed(site, site.with_neighbours, zones)
            zones, findings = zones + shared.zones, findings + shared.findings
        scope = unknowns.scope(survey)
        exposed_from_m = unknowns.exposure_heights_m(survey, places)
        findings += unknowns.gap_findings(survey)
        if not any(finding.severity == "exceeds" for finding in findings):
            findings += cautions.public_margin(survey, places.reached(site.field, CLOSE_SHARE))
        findings += cautions.antenna_findings(survey, places)
        findings += unknowns.height_findings(site, exposed_from_m)
        findings += doubts.doubt_findings(survey)
        findings = doubts.with_accepted(site, findings + [unknowns.CUT_SHORT] * survey.cut_short)
        verdict: Verdict = next(
            (v for v in VERDICTS if any(finding.severity == v for finding in findings)), "compliant"
        )
        if any(finding.code == "beyond-building-data" for finding in findings):
            scope = f"{scope} The beam is still low where the building data ends.".strip()
        return Assessment(
            site,
            verdict,
            _headline(verdict, findings),
            f"{scope} {doubts.scope(findings)}".strip(),
            in_order(findings),
            tuple(zones),
            exposed_from_m,
            assumptions(site),
            (*site.warnings, *doubts.idle_entries(site, findings)),
        )


def _headline(verdict: Verdict, findings: list[Finding]) -> str:
    own = [finding for finding in findings if finding.severity == verdict]
    if verdict == "exceeds":
        return f"The public limit is reached in {phrases.count(len(own), 'public place')}."
    if verdict == "unverified":
        return f"No public place was found over the limit, but {phrases.count(len(own), 'item')} could not be checked."
    if verdict == "controls-needed":
        needed = [control for control in CONTROLS if any(control in finding.controls for finding in own)]
        return f"The public is clear. Workers can be over their limit, which calls for {phrases.listing(needed)}."
    if any(finding.controls for finding in findings):
        return "No public place reaches the public limit, and the stated controls cover every workers' zone."
    return "No public place reaches the public limit, and no controlled place the occupational limit."
