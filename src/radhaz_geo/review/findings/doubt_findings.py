"""Findings for the doubts of a site, and for the buildings whose heights decide its verdict."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.review.exposure.wording import span_in_words, structure_in_words, where_from_antenna
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.acceptance import entry_for
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.review.ranges.check import DecidingHeight, OpenDoubt
from radhaz_geo.review.ranges.open_air import low_beam_over, open_air
from radhaz_geo.review.ranges.scenario import Reached
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.site.buildings import SAME_M
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import GroundRange, Unfenced, Unread
from radhaz_geo.site.remarks import Doubt

_MARK_M = 10.0


def plain_findings(site: Site, doubts: Sequence[Doubt]) -> list[Finding]:
    """Return the findings for the doubts without a range. Those that differ only in their antenna are merged."""
    alike: dict[tuple[Doubt, object], list[str]] = defaultdict(list)
    for doubt in (doubt for doubt in doubts if not doubt.ranges):
        alike[doubt._replace(antennas=()), entry_for(site, doubt.code, doubt.subject)] += doubt.antennas
    doubts = [doubt._replace(antennas=tuple(names)) for (doubt, _), names in alike.items()]
    return [_finding(doubt, doubt.at or _feet(site, doubt)) for doubt in doubts]


def _finding(doubt: Doubt, shape: Geometry, facts: str = "", building: str | None = None) -> Finding:
    explanation = phrases.joined(phrases.sentence(doubt.cause), facts)
    return unverified(doubt.code, doubt.subject, facts, doubt.advice, shape, doubt.antennas, building, explanation)


def _feet(site: Site, doubt: Doubt) -> Geometry:
    feet = [(antenna.east_m, antenna.north_m) for antenna in site.antennas if antenna.name in doubt.antennas]
    return shapely.MultiPoint(feet or [(0, 0)])


def _area(doubt: Doubt) -> Geometry:
    if doubt.at is not None:
        return doubt.at
    return shapely.union_all([extent.area for extent in doubt.ranges if isinstance(extent, Unread | Unfenced)])


def _if_so(is_alone: bool) -> str:
    return "The site complies if" if is_alone else "This item is resolved if"


def _place(site: Site, reached: Reached) -> str:
    """Return where a limit would be exceeded, such as `at "Shed", 40 m north of the antenna`."""
    position = where_from_antenna(site, reached.point)
    if reached.building is None:
        return f"on the ground {position}"
    building = site.buildings[reached.building]
    return (
        f"at the {building.noun} {position}"
        if building.name in site.made_up_names
        else f"at {quoted(building.name)}, {position}"
    )


def range_finding(survey: Survey, open_doubt: OpenDoubt, is_alone: bool) -> Finding:
    """Return the finding for a doubt whose range matters. `is_alone` says that nothing else keeps the site back."""
    site, doubt, reached = survey.site, open_doubt.doubt, open_doubt.reached
    if reached is None:
        return _unread_finding(site, open_doubt, is_alone)
    shape = reached.point.buffer(_MARK_M) if reached.building is None else site.footprints[reached.building]
    if not open_doubt.safe_ranges:
        facts = f"A limit could then be exceeded {_place(site, reached)}."
        return replace(_finding(doubt, shape, facts), basis=open_doubt)
    errors = [
        f"less than {phrases.length(error_m, math.floor)} {way}"
        for error_m, way in ((open_doubt.rise_m, "higher"), (open_doubt.fall_m, "lower"))
        if error_m is not None
    ]
    area = doubt.ranges[0].area if isinstance(doubt.ranges[0], GroundRange) else None
    ground = "the ground under the beam" if area is None else "the ground that lacks data"
    condition = f"{ground} is {' and '.join(errors)} than modeled, relative to the antenna"
    facts = f"{_if_so(is_alone)} {condition}. Otherwise a limit would first be exceeded {_place(site, reached)}."
    if area and not (low := low_beam_over(open_air(survey, Uncertainty.none_of(site)), area)).is_empty:
        shape, facts = low, f"Data is lacking {span_in_words(site, low)}. {facts}"
    return replace(_finding(doubt, shape, facts), basis=open_doubt, condition=condition)


def _unread_finding(site: Site, open_doubt: OpenDoubt, is_alone: bool) -> Finding:
    """Return the finding for an area in which a building may stand that was not read."""
    doubt, shape = open_doubt.doubt, _area(open_doubt.doubt)
    if doubt.code == "beyond-fetched-area":
        shape &= shapely.Point(0, 0).buffer(1.01 * site.field.reach_m(1.0) + 1)
        where = "outside the area examined"
    elif doubt.subject in site.made_up_names:
        where = f"at the feature {where_from_antenna(site, shape)}"
    else:
        where = f"at {quoted(doubt.subject)}"
    condition = ""
    if open_doubt.under_m:
        condition = f"every roof or floor {where} is lower than {phrases.length(open_doubt.under_m, math.floor)}"
    facts = condition and f"{_if_so(is_alone)} {condition}."
    finding = _finding(doubt, shape, facts, doubt.name if doubt.code == "conflicting-height" else None)
    return replace(finding, basis=open_doubt, condition=condition)


def deciding_words(deciding: DecidingHeight) -> str:
    """Return the heights at which a building is within the limit, such as `under 285 ft`."""
    limits = []
    if deciding.over_m is not None:
        limits.append(f"over {phrases.length(deciding.over_m, math.ceil)}")
    if deciding.under_m is not None:
        limits.append(f"under {phrases.length(deciding.under_m, math.floor)}")
    return " and ".join(limits)


def height_finding(site: Site, deciding: DecidingHeight, is_alone: bool) -> Finding:
    """Return the finding for a building whose height decides the verdict."""
    building = site.buildings[deciding.building]
    heights = building.heights
    assert heights is not None
    safe = deciding_words(deciding)
    if heights.datum_below_m > SAME_M:
        lower = phrases.length(heights.datum_below_m, math.ceil)
        safe += f" above its lowest approach, which is {lower} lower than the ground under its middle"
    joint = ", allowing for the other uncertain heights" if deciding.is_joint else ""
    structure = structure_in_words(site, building)
    condition = f"the height of {structure} is {safe}"
    outcome = f"{_if_so(is_alone)} {condition}{joint}."
    if not deciding.can_be_met:
        outcome = f"The limit would be exceeded on {structure} even at its lowest possible height."
        condition = f"nobody can enter the part of {structure} where the limit is exceeded"
    where = ""
    if deciding.reached:
        where = (
            "The antenna's height depends on it, and a limit could otherwise be exceeded "
            f"{_place(site, deciding.reached)}."
        )
    elif building.name not in site.made_up_names:
        where = f"The {building.noun} is {where_from_antenna(site, building.footprint)}."
    possible = f"The height may be from {phrases.length_range(heights.low_m, heights.high_m)}"
    slope = ", because the ground under it slopes" if heights.is_of_slope else ""
    facts = phrases.joined(outcome, f"{possible}{slope}.", where)
    explanation = phrases.joined(outcome, f"{possible}, judging from {heights.basis}.", where)
    finding = unverified(
        heights.code, building.name, facts, heights.remedy, building.footprint, (), building.name, explanation
    )
    return replace(finding, identity=building.identity, basis=deciding, condition=condition, gist=outcome)


def harmless_notes(site: Site, open_findings: Sequence[Finding]) -> list[Finding]:
    """Return notes on dropped features and doubtful fences that can't affect the result, one for each kind and file."""
    said, alike = {(finding.code, finding.subject) for finding in open_findings}, defaultdict(list)
    for doubt in site.doubts:
        is_local = doubt.ranges and all(isinstance(extent, Unread | Unfenced) for extent in doubt.ranges)
        if is_local and doubt.code != "beyond-fetched-area" and (doubt.code, doubt.subject) not in said:
            alike[doubt.code, doubt.place].append(doubt)
    return [_note(doubts) for doubts in alike.values()]


def _note(doubts: list[Doubt]) -> Finding:
    areas = [_area(doubt) or shapely.Point(0, 0) for doubt in doubts]
    at = int(shapely.distance(areas, shapely.Point(0, 0)).argmin())
    doubt, others = doubts[at], len(doubts) - 1
    more = f"The same applies to {phrases.count(others, 'other item')} of this kind." if others else ""
    facts = phrases.joined("No limit can be exceeded there, so this does not affect the result.", more)
    return replace(_finding(doubt, areas[at], facts), severity="note", antennas=(), advice="")
