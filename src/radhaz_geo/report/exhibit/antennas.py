"""The exhibit's pages for one kind of antenna."""

import math
from collections import defaultdict
from itertools import zip_longest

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
    """The station's antennas with the same radio values, which share their pages."""
    groups: dict[Transmitter, list[int]] = {}
    for index, antenna in enumerate(site.antennas):
        if not antenna.is_third_party:
            groups.setdefault(antenna.transmitter.unnamed, []).append(index)
    return list(groups.values())


def antenna_blocks(assessment: Assessment, indices: list[int]) -> list[Block]:
    site = assessment.site
    antennas = [site.antennas[index] for index in indices]
    transmitter = antennas[0].transmitter
    names = phrases.numbered([antenna.name for antenna in antennas], 5)
    key = f"antenna {indices[0]}"
    title = f"Antenna{'s' if len(antennas) > 1 else ''} {names}: {transmitter.aperture}".removesuffix(": antenna")
    return [
        blocks.heading(title),
        *_inputs(site, antennas, key),
        blocks.heading("Calculations", 2),
        *calculations.blocks_for(transmitter, key),
        *_levels(antennas, key),
        *(_off_the_axis(assessment, antennas, key) if transmitter.radio.is_directional else []),
        *_side_views([side for index in indices for side in assessment.side_views[index]], key),
    ]


def _inputs(site: Site, antennas: list[Antenna], key: str) -> list[Block]:
    pairs = calculations.inputs(antennas[0].transmitter)
    half = math.ceil(len(pairs) / 2)
    rows = [[*left, *right] for left, right in zip_longest(pairs[:half], pairs[half:], fillvalue=("", ""))]
    lead = (
        f"{blocks.reference(f'{key} inputs')} gives the values used, and {blocks.reference(f'{key} places')} where "
        f"{'each antenna' if len(antennas) > 1 else 'the antenna'} stands and points."
    )
    return [
        blocks.heading("Inputs", 2),
        blocks.paragraph(lead),
        blocks.table(f"{key} inputs", Table("Radio values", [], rows), [0, 1, 0, 1]),
        blocks.table(f"{key} places", _placements(site, antennas), [1, 2, 2, 1.6]),
    ]


def _levels(antennas: list[Antenna], key: str) -> list[Block]:
    radio = antennas[0].transmitter.radio
    regions, distances, chart = (f"{key} {part}" for part in ("regions", "distances", "chart"))
    lead = (
        f"{blocks.reference(regions)} holds each region against both limits. A region over a limit matters only where "
        f"people can reach it, which is the subject of the findings. {blocks.reference(distances)} and "
        f"{blocks.reference(chart)} show how far each limit is reached."
    )
    caption = "Power density on the axis, against distance"
    if radio.terms():
        caption += ", by the bulletin and by the diffraction method"
    return [
        blocks.heading("Power density against both limits", 2),
        blocks.paragraph(lead),
        blocks.table(regions, _regions(antennas[0].transmitter), [0, 0, 1, 1, 1.2], [1]),
        blocks.table(distances, _distances(antennas), [1, 1.5, 1.3, 1.6]),
        blocks.figure(chart, [density_chart(radio, WIDTH_PT, 170)], f"{caption}."),
    ]


def _off_the_axis(assessment: Assessment, antennas: list[Antenna], key: str) -> list[Block]:
    levels = calculations.off_axis_table(antennas[0].transmitter.radio)
    lowest = min(antennas, key=lambda antenna: antenna.mount_height_m)
    lead = (
        f"{blocks.reference(f'{key} off axis')} gives the levels beside the beam, and "
        f"{blocks.reference(f'{key} clearances')} how far in front of the antenna the beam clears objects of three "
        "heights."
    )
    return [
        blocks.heading("Off the axis", 2),
        blocks.paragraph(lead),
        blocks.table(f"{key} off axis", levels, [0, *[1] * (len(levels.header) - 1)]),
        blocks.table(f"{key} clearances", _clearances(assessment, lowest, len(antennas) > 1)),
    ]


def _surface(site: Site, antenna: Antenna) -> str:
    host = None if antenna.host is None else site.buildings[antenna.host]
    return "roof" if host is None or host.is_solid else "floor" if host.is_platform else "top"


def _placements(site: Site, antennas: list[Antenna]) -> Table:
    def row(antenna: Antenna) -> list[str]:
        pointing = antenna.pointing.describe()
        return [
            ", ".join(filter(None, (antenna.name, antenna.transmitter.model, antenna.transmitter.operator))),
            phrases.position(*site.frame.lat_lon(antenna.east_m, antenna.north_m)) if site.frame else "not fixed",
            pointing if site.frame else pointing.replace("azimuth 0°", "any one azimuth"),
            f"{phrases.length(antenna.mount_height_m, decimals=2)} above "
            + (
                f"the {_surface(site, antenna)} of {phrases.quoted(antenna.mounted_on)}"
                if antenna.mounted_on
                else "ground"
            ),
        ]

    return Table(
        "Position and pointing",
        ["Antenna", "Position (WGS84)", "Pointing", "Height of its center"],
        list(map(row, antennas)),
    )


def _regions(transmitter: Transmitter) -> Table:
    regions = region_table(transmitter)
    others = (
        "Some studies use 2P/A or P/A at the surface; this one uses the bulletin's 4P/A. "
        if transmitter.radio.has_aperture
        else ""
    )
    return regions._replace(note=f"The limits, in parentheses, are in mW/cm². {others}{regions.note}".strip())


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
        f"By {METHODS[radio.method if radio.terms() else 'oet65']}, from the antenna's center. Heights "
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
        formula = "While the beam is over the limit, this is D/sin(el) + (height − center height)/tan(el)."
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
        f"for this antenna alone with its center {phrases.length(antenna.mount_height_m)} "
        f"up{', the lowest of the group' if is_lowest else ''}. {formula}",
    )


def _side_views(sides: list[SideView], key: str) -> list[Block]:
    """Views that come out the same are shown once. Many are shown small."""
    small = len(sides) > 2
    width, height = ((WIDTH_PT - 6) / 2, 125) if small else (WIDTH_PT, 165)
    same: dict[tuple[str, ...], list[SideView]] = {}
    for side in sides:
        svgs = [side_figure(side, span, width, height, True) for span in side.spans[: 2 if small else 3]]
        for row in [svgs] if small else [[svg] for svg in svgs]:
            same.setdefault(tuple(row), []).append(side)
    keys = [f"{key} side {index}" for index in range(len(same))]
    shown = blocks.references(keys)
    lead = (
        f"{shown} {'shows' if len(keys) == 1 else 'show'} vertical sections, for one antenna alone over all its "
        "pointings. Single hatching is over the public limit, cross-hatching over the occupational limit, and solid "
        "fill over ten times that. A heavy red outline marks a public place over the limit."
    )
    figures = [blocks.figure(own, svgs, _captions(same[svgs]), width) for own, svgs in zip(keys, same, strict=True)]
    return [blocks.heading("Side views", 2), blocks.paragraph(lead), *figures]


def _captions(sides: list[SideView]) -> str:
    names = defaultdict(list)
    for side in sides:
        names[caption(side)].append(side.antenna.name)
    return " ".join(f"{phrases.numbered(own, 12)}, {text}." for text, own in names.items())
