"""The exhibit's pages for one kind of antenna."""

import math
from collections import defaultdict

from radhaz_geo.basics import phrases
from radhaz_geo.report.exhibit import blocks, calculations
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.figures.charts import density_chart
from radhaz_geo.report.figures.plan import WIDTH_PT
from radhaz_geo.report.figures.side import caption, side_figure
from radhaz_geo.report.tables.study import region_table
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.beams import clearance_m
from radhaz_geo.review.exposure.side_views import SideView
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC
from radhaz_geo.rf.radio import METHODS
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.site.transmitter import Transmitter

_ELEVATIONS_DEG = (5, 10, 15, 20, 25, 30, 40, 50)
_OBJECTS_M = (5.0, 10.0)


def kinds(site: Site) -> list[list[int]]:
    """Antennas with the same radio values, which share their pages."""
    groups: dict[Transmitter, list[int]] = {}
    for index, antenna in enumerate(site.antennas):
        groups.setdefault(antenna.transmitter.unnamed, []).append(index)
    return list(groups.values())


def antenna_blocks(assessment: Assessment, indices: list[int]) -> list[Block]:
    site = assessment.site
    antennas = [site.antennas[index] for index in indices]
    transmitter = antennas[0].transmitter
    names = phrases.numbered([antenna.name for antenna in antennas], 5)
    radio, off_axis = transmitter.radio, []
    both = ", by the bulletin and by the diffraction method" if radio.terms() else ""
    if radio.is_directional:
        levels, lowest = calculations.off_axis_table(radio), min(antennas, key=lambda antenna: antenna.mount_height_m)
        off_axis = [
            blocks.heading("Off the axis", 2),
            blocks.table(levels, [0, *[1] * (len(levels.header) - 1)]),
            blocks.table(_clearances(assessment, lowest, len(antennas) > 1)),
        ]
    return [
        blocks.heading(
            f"Antenna{'s' if len(antennas) > 1 else ''} {names}: {transmitter.aperture}".removesuffix(": antenna")
        ),
        blocks.heading("Inputs", 2),
        blocks.facts(calculations.inputs(transmitter)),
        blocks.table(_placements(site, antennas), [1, 2, 2, 1.6]),
        blocks.heading("Calculations", 2),
        *calculations.blocks_for(transmitter),
        blocks.heading("Power density against both limits", 2),
        blocks.table(_regions(transmitter), [0, 0, 1, 1, 1.2], [1]),
        blocks.table(_distances(antennas), [1, 1.5, 1.3, 1.6]),
        blocks.figure([density_chart(radio, WIDTH_PT, 185)], f"Power density on the axis, against distance{both}."),
        *off_axis,
        blocks.heading("Side views", 2),
        *_side_views([side for index in indices for side in assessment.side_views[index]]),
    ]


def _placements(site: Site, antennas: list[Antenna]) -> Table:
    def row(antenna: Antenna) -> list[str]:
        pointing = antenna.pointing.describe()
        return [
            ", ".join(filter(None, (antenna.name, antenna.transmitter.model, antenna.transmitter.operator))),
            phrases.position(*site.frame.lat_lon(antenna.east_m, antenna.north_m)) if site.frame else "not fixed",
            pointing if site.frame else pointing.replace("azimuth 0°", "any one azimuth"),
            f"{phrases.length(antenna.mount_height_m, decimals=2)} above "
            + (f"the roof of {antenna.mounted_on}" if antenna.mounted_on else "ground"),
        ]

    return Table("", ["Antenna", "Position (WGS84)", "Pointing", "Its centre"], list(map(row, antennas)))


def _regions(transmitter: Transmitter) -> Table:
    regions = region_table(transmitter)
    others = (
        "Some studies use 2P/A or P/A at the surface; this one uses the bulletin's 4P/A. "
        if transmitter.radio.has_aperture
        else ""
    )
    note = (
        f"The limits, in brackets, are in mW/cm². {others}Exceeding a limit in a region matters where "
        "people can reach it: see the findings."
    )
    return regions._replace(title="", note=f"{note} {regions.note}".strip())


def _distances(antennas: list[Antenna]) -> Table:
    radio, rows = antennas[0].transmitter.radio, []
    alike: dict[tuple[float, float], list[Antenna]] = {}
    for antenna in antennas:
        alike.setdefault((round(antenna.pointing.lowest[1], 1), round(antenna.source.position_m[2], 1)), []).append(
            antenna
        )
    for limit in BOTH_LIMITS:
        distance_m, name = (
            radio.limit_distance_m(limit),
            f"{limit.name.capitalize()}, {radio.limit_mw_cm2(limit):.3g} mW/cm²",
        )
        if not distance_m:
            rows.append(["all" if len(antennas) > 1 else antennas[0].name, name, "not reached", ""])
        for same in alike.values() if distance_m else ():
            elevation_deg = same[0].pointing.lowest[1]
            height_m = same[0].mount_height_m + distance_m * math.sin(math.radians(elevation_deg))
            height = f"{phrases.length(height_m)} at {phrases.degrees(round(elevation_deg, 1))}"
            if height_m < 0:
                height = f"it meets the surface first, at {phrases.degrees(round(elevation_deg, 1))}"
            height = height if radio.is_directional else "any"
            rows.append(
                [phrases.numbered([a.name for a in same], 4), name, phrases.length(distance_m, math.ceil), height]
            )
    return Table(
        "Distance to each limit",
        ["Antenna", "Limit", "Along the axis" if radio.is_directional else "All round", "Height of the axis there"],
        rows,
        f"By {METHODS[radio.method if radio.terms() else 'oet65']}, from the antenna's centre. Heights "
        "are above the surface that it stands on"
        f"{', at its lowest elevation' if radio.is_directional else ''}.",
    )


def _clearances(assessment: Assessment, antenna: Antenna, is_lowest: bool) -> Table:
    heights_m = (assessment.site.body_height_m, *_OBJECTS_M)
    own_deg = round(antenna.pointing.lowest[1], 1)

    def cell(elevation_deg: float, height_m: float) -> str:
        distance_m = clearance_m(assessment.volumes[antenna.name], antenna, elevation_deg, height_m)
        return "clear" if distance_m is None else phrases.length(distance_m, math.ceil)

    radio = antenna.transmitter.radio
    formula = ""
    if not radio.limit_distance_m(PUBLIC):
        formula = "The beam itself is under the limit, so only the region at the antenna counts."
    elif radio.formula == "oet65, round dish" and own_deg > 0:
        formula = "While the beam is over the limit, this is D/sin(el) + (height − centre height)/tan(el)."
    return Table(
        "Clearance distance by elevation angle",
        [
            "Elevation",
            f"A person, {phrases.length(heights_m[0])}",
            *(f"Up to {phrases.length(h, decimals=0)}" for h in _OBJECTS_M),
        ],
        [
            [
                phrases.degrees(angle) + (" (this station)" if angle == own_deg else ""),
                *(cell(angle, h) for h in heights_m),
            ]
            for angle in sorted({own_deg, *_ELEVATIONS_DEG})
        ],
        "The level distance in front of the antenna beyond which everything "
        "up to that height is under the public limit, "
        f"for this antenna alone with its centre {phrases.length(antenna.mount_height_m)} "
        f"up{', the lowest of the group' if is_lowest else ''}. {formula}",
    )


def _side_views(sides: list[SideView]) -> list[Block]:
    """Views that come out the same are shown once. Many are shown small."""
    small = len(sides) > 2
    width, height = ((WIDTH_PT - 6) / 2, 125) if small else (WIDTH_PT, 178)
    same: dict[tuple[str, ...], list[SideView]] = {}
    for side in sides:
        svgs = tuple(side_figure(side, span, width, height, True) for span in side.spans[: 2 if small else 3])
        same.setdefault(svgs, []).append(side)
    key = (
        "Single hatching is over the public limit, cross-hatching over the occupational, "
        "and solid over ten times that, "
        "for the antenna alone over all its pointings. A heavy outline marks a public place over the limit."
    )
    return [
        blocks.figure(svgs, _captions(group) + (f" {key}" if not index else ""), width)
        for index, (svgs, group) in enumerate(same.items())
    ]


def _captions(sides: list[SideView]) -> str:
    names = defaultdict(list)
    for side in sides:
        names[caption(side)].append(side.antenna.name)
    return " ".join(f"{phrases.numbered(own, 12)}: {text}." for text, own in names.items())
