"""What the map and the plans draw, in order from the bottom up."""

from typing import TYPE_CHECKING, NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.report.data.features import drawn_buildings
from radhaz_geo.report.figures import style
from radhaz_geo.report.figures.style import Pen
from radhaz_geo.review.exposure.beams import barred_wedges, beam_axis
from radhaz_geo.review.exposure.kinds import KINDS
from radhaz_geo.review.exposure.relief import Relief
from radhaz_geo.review.exposure.wording import at_place, height_in_words, heights_in_words, limit_in_words
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.findings.doubt_findings import deciding_words
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import LIMITS, OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.radio import FEED_REGION
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Fence, Site

if TYPE_CHECKING:
    from radhaz_geo.review.fencing.proposal import Enclosure
    from radhaz_geo.review.fencing.review import FenceReview

_MOST_BEAMS = 4
# A proposed fence this close to a built one runs along it.
_ALONG_M = 0.02


class Item(NamedTuple):
    """`key` is its legend entry, `layer` its switch on the map, and `lines` its tooltip."""

    key: str
    layer: str
    pen: Pen
    shape: Geometry
    lines: list[str]


def zone_in_words(assessment: Assessment, zone: Zone) -> list[str]:
    site = assessment.site
    level = (
        f"up to {phrases.excess(zone.open_peak)}"
        if zone.open_peak >= 1
        else f"from which a person can reach the region {FEED_REGION}"
    )
    lines = [
        f"{'Violation: exceeds' if zone.place.access == 'public' else 'Exceeds'} the "
        f"{limit_in_words(site, zone.limit)}",
        phrases.sentence(at_place(site, zone.place, zone.shape)),
        f"{phrases.area(zone.shape.area)}, {level}",
        f"From {phrases.numbered([site.all_antennas[index].label for index in zone.antennas])}",
    ]
    if zone.heights_m:
        lines.insert(2, phrases.sentence(heights_in_words(zone)))
    return lines


def building_item(building: Building) -> Item:
    source = {"storeys": ", from its stories", "default": ", assumed"}.get(building.height_from, "")
    lines = [building.name, f"{height_in_words(building)}{source}" if building.height_m else "Height unknown"]
    if building.is_platform and building.height_m:
        lines[1] = f"Floor {lines[1]} above {building.mounted_on or 'the ground'}"
    key = style.building_key(building)
    return Item(key, "Platforms" if building.is_platform else "Buildings", style.PENS[key], building.footprint, lines)


def assessed_building_item(assessment: Assessment, index: int) -> Item:
    """With its range, where that decides the verdict."""
    building = assessment.site.buildings[index]
    item = building_item(building)
    if found := assessment.deciding.get(index):
        outcome = (
            f"Within the limit if {deciding_words(found)}"
            if found.can_be_met
            else "Exposed even at its lowest possible height"
        )
        lines = [f"May be {phrases.length_range(building.low_m, building.high_m)}", outcome]
        return item._replace(key="range", pen=style.PENS["range"], lines=[*item.lines, *lines])
    if index in assessment.exposed_from_m:
        item.lines.append(f"Exposed from a height of {phrases.length(assessment.exposed_from_m[index])}")
    return item


def building_items(assessment: Assessment) -> list[Item]:
    return [assessed_building_item(assessment, index) for index in drawn_buildings(assessment)]


def _beam_items(assessment: Assessment) -> list[Item]:
    """Many beams over one another would hide the ground, so they are drawn as one."""
    antennas, items = assessment.site.antennas, []
    for limit in LIMITS:
        beams = [(antenna.label, shape) for antenna, own, shape in assessment.airspace if own == limit]
        if len(antennas) > _MOST_BEAMS and beams:
            beams = [("All antennas", shapely.union_all([shape for _, shape in beams]))]
        key, words = f"airspace-{limit.name}", f"Overhead, above the {limit.label}"
        items += [Item(key, "Beams overhead", style.PENS[key], shape, [name, words]) for name, shape in beams]
    items += [
        Item(
            "barred", "No-transmit sectors", style.BARRED, shape, [own.name, f"No transmission at {sector.in_words()}"]
        )
        for own in antennas
        for sector, shape in barred_wedges(own)
    ]
    for antenna in (antenna for antenna in antennas if antenna.pointing.fixed or len(antennas) <= _MOST_BEAMS):
        if (axis := beam_axis(antenna)).length:
            items.append(Item("axis", "Beams overhead", style.AXIS, axis, [antenna.name, antenna.pointing.describe()]))
    return items


def others_zone_items(assessment: Assessment) -> list[Item]:
    items = []
    for zone in assessment.others_zones:
        lines = [f"Exceeds the {zone.limit.label}, from other sources", *zone_in_words(assessment, zone)[1:]]
        items.append(Item("other-source", "Other sources", style.OTHER_SOURCE, zone.shape, lines))
    return items


def site_items(assessment: Assessment) -> list[Item]:
    site = assessment.site
    items = _beam_items(assessment)
    items += [
        Item("unverified", "Terrain gaps", style.UNVERIFIED, finding.shape, ["No terrain data under the beam"])
        for finding in assessment.findings
        if finding.code == "terrain-gap"
    ]
    items += others_zone_items(assessment)
    zones = sorted(assessment.local_zones, key=lambda zone: (zone.limit.level, KINDS.index(zone.place.kind)))
    for zone in zones:
        layer, lines = zone.place.kind.map_layer, zone_in_words(assessment, zone)
        items.append(Item(zone.limit.name, layer, style.ZONES[zone.limit], zone.shape, lines))
    workers = "control" if any(finding.severity == "controls-needed" for finding in assessment.findings) else "covered"
    for key, limit, access in ((workers, OCCUPATIONAL, "controlled"), ("violation", PUBLIC, "public")):
        items += [
            Item(key, zone.place.kind.map_layer, style.PENS[key], zone.shape, [])
            for zone in zones
            if (zone.limit, zone.place.access) == (limit, access)
        ]
    return items + fence_items(site)


def fence_line(site: Site, fence: Fence) -> Geometry:
    """Of a proposed fence, only what has to be built."""
    built = [own.enclosure.boundary for own in site.fences if own.shares_a_surface_with(fence) and not own.is_proposed]
    if not (fence.is_proposed and built):
        return fence.enclosure.boundary
    new = shapely.line_merge(fence.enclosure.boundary - shapely.union_all(built).buffer(_ALONG_M))
    return fence.enclosure.boundary if new.is_empty else new


def fence_items(site: Site) -> list[Item]:
    items = []
    for fence in site.fences:
        lines = [fence.name, "Controlled inside" if fence.access == "controlled" else "Locked out while transmitting"]
        if fence.is_proposed:
            lines.insert(1, "Proposed")
        key = style.fence_key(fence)
        items.append(Item(key, "Fences", style.PENS[key], fence_line(site, fence), lines))
    return items + [
        Item("gate", "Fences", style.GATE, gap, [fence.name, f"Gap of {phrases.length(gap.length)}"])
        for fence in site.fences
        for gap in fence.gaps
        if gap.length
    ]


def review_items(review: "FenceReview", enclosures: "list[Enclosure]") -> list[Item]:
    items = [
        Item("breach", "Breaches", style.BREACH, line, [f"Breach of {check.fence.name}", phrases.length(line.length)])
        for check in review.checks
        for line in check.breaches
    ]
    for enclosure in enclosures:
        for key, words, runs in (
            ("spare", "May be removed", enclosure.spare_runs),
            ("proposed", "New", enclosure.new_runs),
        ):
            items += [
                Item(
                    key,
                    "Proposed fence",
                    style.PENS[key],
                    run,
                    [enclosure.name, f"{words}: {phrases.length(run.length)}"],
                )
                for run in runs
            ]
    return items


def terrain_items(found: Relief | None) -> list[Item]:
    contours = found.contours if found else []
    return [
        Item("terrain", "Terrain", style.CONTOUR, c.shape, [f"Ground at {c.height} above sea level"]) for c in contours
    ]
