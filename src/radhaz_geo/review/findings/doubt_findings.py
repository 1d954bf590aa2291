"""Findings for the doubts of a site, and for the buildings whose heights decide its verdict."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.review.exposure.wording import span_in_words, where_from_antenna
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.findings.acceptance import entry_for
from radhaz_geo.review.findings.finding import Finding, unverified
from radhaz_geo.review.ranges.check import DecidingHeight, OpenDoubt
from radhaz_geo.review.ranges.open_air import low_beam_over, open_air
from radhaz_geo.review.ranges.scenario import Reached
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.site.buildings import SAME_M
from radhaz_geo.site.codes import CODES
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import GroundRange, Unfenced, Unread
from radhaz_geo.site.remarks import Doubt

_MARK_M = 10.0


def plain_findings(site: Site, doubts: Sequence[Doubt]) -> list[Finding]:
    """For the doubts that have no range. Those that differ only in the antenna, and are answered alike, are one."""
    alike: dict[tuple[Doubt, object], list[str]] = defaultdict(list)
    for doubt in (doubt for doubt in doubts if not doubt.ranges):
        alike[doubt._replace(antennas=()), entry_for(site, doubt.code, doubt.subject)] += doubt.antennas
    doubts = [doubt._replace(antennas=tuple(names)) for (doubt, _), names in alike.items()]
    return [_finding(doubt, doubt.at or _feet(site, doubt)) for doubt in doubts]


def _finding(doubt: Doubt, shape: Geometry, more: str = "", building: str | None = None) -> Finding:
    return unverified(doubt.code, doubt.subject, more, phrases.sentence(str(doubt)), shape, doubt.antennas, building)


def _feet(site: Site, doubt: Doubt) -> Geometry:
    feet = [(antenna.east_m, antenna.north_m) for antenna in site.antennas if antenna.name in doubt.antennas]
    return shapely.MultiPoint(feet or [(0, 0)])


def _area(doubt: Doubt) -> Geometry:
    if doubt.at is not None:
        return doubt.at
    return shapely.union_all([own.area for own in doubt.ranges if isinstance(own, Unread | Unfenced)])


def _if_so(is_alone: bool) -> str:
    return "The site complies if" if is_alone else "It is clear if"


def _place(site: Site, reached: Reached) -> str:
    what = "the ground" if reached.building is None else quoted(site.buildings[reached.building].name)
    return f"{what} {where_from_antenna(site, reached.point)}"


def range_finding(survey: Survey, found: OpenDoubt, is_alone: bool) -> Finding:
    """Return the finding for a doubt whose range matters. `is_alone` says that nothing else keeps the site back."""
    site, doubt, reached = survey.site, found.doubt, found.reached
    if reached is None:
        reach = shapely.Point(0, 0).buffer(1.01 * site.field.reach_m(1.0) + 1)
        shape = _area(doubt) & reach if doubt.code == "beyond-fetched-area" else _area(doubt)
        under = f"is under {phrases.length(found.under_m, math.floor)}" if found.under_m else ""
        facts = under and f"{_if_so(is_alone)} everything there {under}."
        finding = _finding(doubt, shape, facts, doubt.name if doubt.code == "conflicting-height" else None)
        where = "outside the area examined" if doubt.code == "beyond-fetched-area" else f"at {quoted(doubt.subject)}"
        return replace(finding, basis=found, condition=under and f"every roof or floor {where} {under}")
    shape = reached.point.buffer(_MARK_M) if reached.building is None else site.footprints[reached.building]
    if not found.safe_ranges:
        return replace(_finding(doubt, shape, f"The limit could be reached on {_place(site, reached)}."), basis=found)
    errors = [
        f"less than {phrases.length(error_m, math.floor)} {way}"
        for error_m, way in ((found.rise_m, "higher"), (found.fall_m, "lower"))
        if error_m is not None
    ]
    area = doubt.ranges[0].area if isinstance(doubt.ranges[0], GroundRange) else None
    ground = "all ground under the beam" if area is None else "all ground whose height is guessed"
    condition = f"{ground} is {' and '.join(errors)} than it seems from the antenna"
    facts = f"{_if_so(is_alone)} {condition}. The limit would first be reached on {_place(site, reached)}."
    if area and not (low := low_beam_over(open_air(survey, Uncertainty.none_of(site)), area)).is_empty:
        shape, facts = low, f"The heights are guessed {span_in_words(site, low)}. {facts}"
    return replace(_finding(doubt, shape, facts), basis=found, condition=condition)


def deciding_words(found: DecidingHeight) -> str:
    """Such as `under 285 ft`."""
    limits = []
    if found.over_m is not None:
        limits.append(f"over {phrases.length(found.over_m, math.ceil)}")
    if found.under_m is not None:
        limits.append(f"under {phrases.length(found.under_m, math.floor)}")
    return " and ".join(limits)


def height_finding(site: Site, found: DecidingHeight, is_alone: bool) -> Finding:
    building = site.buildings[found.building]
    heights = building.heights
    assert heights is not None
    safe = deciding_words(found)
    if heights.datum_below_m > SAME_M:
        lower = phrases.length(heights.datum_below_m, math.ceil)
        safe += f" above its lowest approach, which is {lower} lower than the ground under its middle"
    joint = ", allowing for the other heights that are unsure" if found.is_joint else ""
    where = f"It is {where_from_antenna(site, building.footprint)}."
    if found.reached:
        where = f"The antenna moves with its roof, and could otherwise reach {_place(site, found.reached)}."
    whole_range = phrases.length_range(heights.low_m, heights.high_m)
    outcome = f"{_if_so(is_alone)} it is {safe}{joint}."
    condition = f"the height of {quoted(building.name)} is {safe}"
    if not found.can_be_met:
        outcome = "A person on it would be over the limit even at its lowest height."
        condition = f"nobody can be on {quoted(building.name)} where the limit is reached"
    facts = f"{outcome} It may be {whole_range}. {where}"
    advice = f"That range comes from {heights.basis}. {heights.remedy}"
    finding = unverified(heights.code, building.name, facts, advice, building.footprint, building=building.name)
    return replace(finding, identity=building.identity, basis=found, condition=condition)


def harmless_notes(site: Site, open_findings: Sequence[Finding]) -> list[Finding]:
    """For what was left out of a file, or may be no fence, but is of no bearing. One for all of a kind in a file."""
    said, alike = {(finding.code, finding.subject) for finding in open_findings}, defaultdict(list)
    for doubt in site.doubts:
        is_local = doubt.ranges and all(isinstance(own, Unread | Unfenced) for own in doubt.ranges)
        if is_local and doubt.code != "beyond-fetched-area" and (doubt.code, doubt.subject) not in said:
            alike[doubt.code, doubt.place].append(doubt)
    return [_note(doubts) for doubts in alike.values()]


def _note(doubts: list[Doubt]) -> Finding:
    areas = [_area(doubt) or shapely.Point(0, 0) for doubt in doubts]
    at = int(shapely.distance(areas, shapely.Point(0, 0)).argmin())
    doubt, more = doubts[at], f" The same goes for {len(doubts) - 1:,} more." if len(doubts) > 1 else ""
    facts = f"It is clear of every beam, and so has no bearing on the result.{more}"
    title = CODES[doubt.code].title_for(doubt.subject)
    return Finding(
        doubt.code, "note", title, facts, areas[at], subject=doubt.subject, advice=phrases.sentence(str(doubt))
    )
