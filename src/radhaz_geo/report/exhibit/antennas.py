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
from radhaz_geo.report.tables.study import region_cells
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.beams import clearance_m
from radhaz_geo.review.exposure.side_views import SideView
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC
from radhaz_geo.rf.pointing import Window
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


def _key(indices: list[int]) -> str:
    return f"antenna {indices[0]}"


def summary_tables(site: Site, indices: list[int]) -> list[Block]:
    """Return the two tables that a filed study leads with: the parameters, and the power density by region."""
    transmitter, key = site.antennas[indices[0]].transmitter, _key(indices)
    pairs = calculations.inputs(transmitter)
    half = math.ceil(len(pairs) / 2)
    rows = [[*left, *right] for left, right in zip_longest(pairs[:half], pairs[half:], fillvalue=("", ""))]
    parameters, regions = f"{key} inputs", f"{key} regions"
    lead = (
        f"{blocks.reference(parameters)} lists the parameters, and {blocks.reference(regions)} compares the power "
        "density in each region with both limits. A region that exceeds a limit is a hazard only where people can "
        "reach it."
    )
    return [
        blocks.paragraph(lead),
        blocks.table(parameters, Table("Parameters", [], rows), [0, 1, 0, 1]),
        blocks.table(regions, _regions(transmitter), [1, 0, 0, 0, 0], [1]),
    ]


def antenna_blocks(assessment: Assessment, indices: list[int], has_summary: bool) -> list[Block]:
    """Return the section for one kind of antenna. Without `has_summary`, the first page has its two main tables."""
    site, key = assessment.site, _key(indices)
    antennas = [site.antennas[index] for index in indices]
    transmitter = antennas[0].transmitter
    title = "Calculations"
    if len(site.own_antennas) > 1:
        title = f"{phrases.numbered([antenna.name for antenna in antennas], 5)}: {transmitter.aperture}"
    section = [blocks.heading(title)]
    if len(site.own_antennas) > 1:
        lead = f"{blocks.reference(f'{key} places')} gives the position and the pointing."
        section += [
            blocks.heading("Parameters and power densities" if has_summary else "Positions", 2),
            blocks.paragraph(lead),
            blocks.table(f"{key} places", _placements(site, antennas), [1, 2, 2, 1.6]),
        ]
    return [
        *section,
        *(summary_tables(site, indices) if has_summary else []),
        blocks.heading("Formulas", 2),
        *calculations.blocks_for(transmitter, key),
        *_along_the_axis(antennas, key),
        *(_off_the_axis(assessment, antennas, key) if transmitter.radio.is_directional else []),
        *_side_views([side for index in indices for side in assessment.side_views[index]], key),
    ]


def _along_the_axis(antennas: list[Antenna], key: str) -> list[Block]:
    radio = antennas[0].transmitter.radio
    distances, chart = f"{key} distances", f"{key} chart"
    lead = (
        f"{blocks.reference(distances)} and {blocks.reference(chart)} show how far from the antenna each limit is "
        "exceeded."
    )
    caption = "On-axis power density versus distance"
    if radio.terms():
        caption += ", by OET Bulletin 65 and by the diffraction method"
    return [
        blocks.heading("Distance to each limit", 2),
        blocks.paragraph(lead),
        blocks.table(distances, _distances(antennas), [1, 1.5, 1.3, 1.6]),
        blocks.figure(chart, [density_chart(radio, WIDTH_PT, 170)], f"{caption}."),
    ]


def _off_the_axis(assessment: Assessment, antennas: list[Antenna], key: str) -> list[Block]:
    levels = calculations.off_axis_table(antennas[0].transmitter.radio)
    lowest = min(antennas, key=lambda antenna: antenna.mount_height_m)
    lead = (
        f"{blocks.reference(f'{key} off axis')} gives the off-axis levels. {blocks.reference(f'{key} clearances')} "
        "gives the distance in front of the antenna at which the beam clears objects of three heights."
    )
    return [
        blocks.heading("Off-axis levels and clearance", 2),
        blocks.paragraph(lead),
        blocks.table(f"{key} off axis", levels, [0, *[1] * (len(levels.header) - 1)]),
        blocks.table(f"{key} clearances", _clearances(assessment.site, lowest, len(antennas) > 1)),
    ]


def pointing_in_words(site: Site, antenna: Antenna) -> str:
    """Return an antenna's pointing. With no position and nothing around it, one azimuth stands for any."""
    [first, *others] = antenna.pointing.parts
    is_alone = site.frame is None and not (site.fences or site.buildings)
    is_one_part = antenna.pointing.is_stated and not (others or antenna.pointing.barred)
    if is_alone and is_one_part and isinstance(first, Window) and first.azimuth_deg == first.span_deg == 0:
        return f"one azimuth at a time, {first.describe_elevation()}"
    return antenna.pointing.describe()


def height_in_words(site: Site, antenna: Antenna) -> str:
    """Return the height of an antenna's centerline, and what it is measured from."""
    surface = "the ground"
    if antenna.host is not None:
        host = site.buildings[antenna.host]
        name = f"the {host.noun} that carries it" if host.name in site.made_up_names else phrases.quoted(host.name)
        surface = f"the {host.top_noun} of {name}"
    return f"{phrases.length(antenna.mount_height_m, decimals=2)} above {surface}"


def _placements(site: Site, antennas: list[Antenna]) -> Table:
    rows = [
        [
            ", ".join(filter(None, (antenna.name, antenna.transmitter.model, antenna.transmitter.operator))),
            phrases.position(*site.frame.lat_lon(antenna.east_m, antenna.north_m)) if site.frame else "not fixed",
            pointing_in_words(site, antenna),
            height_in_words(site, antenna),
        ]
        for antenna in antennas
    ]
    return Table("Position and pointing", ["Antenna", "Position (WGS84)", "Pointing", "Centerline height"], rows)


def _regions(transmitter: Transmitter) -> Table:
    radio = transmitter.radio
    limits = [
        f"{radio.standard.tier(limit).capitalize()}\n{radio.standard.limit_noun}, {radio.limit_mw_cm2(limit):.3g} "
        "mW/cm²"
        for limit in BOTH_LIMITS
    ]
    rows = [
        [
            ", ".join(filter(None, (region.name, region.extent))),
            region.formula,
            *region_cells(radio, region),
        ]
        for region in radio.regions()
    ]
    surface = "Some studies use 2P/A or P/A at the surface. This study uses 4P/A, as OET Bulletin 65 does."
    note = phrases.joined(radio.regions_note(), surface if radio.has_aperture else "")
    return Table("Power density by region", ["Region", "Formula", "mW/cm²", *limits], rows, note)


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
            rows.append(["all" if len(antennas) > 1 else antennas[0].name, name, "not exceeded", ""])
        for same in alike.values() if distance_m else ():
            elevation_deg = same[0].pointing.lowest[1]
            height_m = same[0].mount_height_m + distance_m * math.sin(math.radians(elevation_deg))
            height = f"{phrases.length(height_m)} at {phrases.degrees(round(elevation_deg, 1))}"
            if height_m < 0:
                height = f"the beam meets the surface first, at {phrases.degrees(round(elevation_deg, 1))}"
            height = height if radio.is_directional else "any"
            rows.append(
                [phrases.numbered([a.name for a in same], 4), name, phrases.length(distance_m, math.ceil), height]
            )
    return Table(
        "Distance to each limit",
        [
            "Antenna",
            "Limit",
            "Along the axis" if radio.is_directional else "In any direction",
            "Height of the axis at that distance",
        ],
        rows,
        f"Distances are calculated by {METHODS[radio.method if radio.terms() else 'oet65']}, from the center of the "
        "antenna. Heights are above the surface that the antenna stands "
        f"on{', at its minimum elevation angle' if radio.is_directional else ''}.",
    )


def _customary_clearance_m(antenna: Antenna, elevation_deg: float, height_m: float) -> float | None:
    """Return D/sin(el) + (h − centerline height)/tan(el), where the beam still exceeds the limit that far out."""
    radio, elevation_rad = antenna.transmitter.radio, math.radians(elevation_deg)
    if radio.method != "oet65" or not radio.has_feed or elevation_deg <= 0:
        return None
    rise_m = height_m - antenna.mount_height_m
    distance_m = radio.size_m / math.sin(elevation_rad) + rise_m / math.tan(elevation_rad)
    along_the_axis_m = distance_m * math.cos(elevation_rad) + rise_m * math.sin(elevation_rad)
    return distance_m if distance_m > 0 and max(along_the_axis_m, 0) < radio.limit_distance_m(PUBLIC) else None


def _clearances(site: Site, antenna: Antenna, is_lowest: bool) -> Table:
    radio, heights_m = antenna.transmitter.radio, (site.body_height_m, *_OBJECTS_M)
    station_deg = round(antenna.pointing.lowest[1], 1)

    def cell(elevation_deg: float, height_m: float) -> str:
        # A signer checks these against the customary formula, so none may be less than that gives.
        distances_m = [solve(antenna, elevation_deg, height_m) for solve in (clearance_m, _customary_clearance_m)]
        distance_m = max((each for each in distances_m if each is not None), default=None)
        return "clear" if distance_m is None else phrases.length(distance_m, math.ceil)

    formula = ""
    if not radio.limit_distance_m(PUBLIC):
        formula = "The beam itself is below the limit, so only the region at the antenna matters."
    elif radio.method == "oet65" and radio.has_feed:
        formula = (
            "As far as the beam exceeds the limit, the distance is at least D/sin(el) + (height − centerline "
            "height)/tan(el)."
        )
    header = [
        "Elevation",
        f"A person, {phrases.length(heights_m[0])}",
        *(f"Up to {phrases.length(height_m, decimals=0)}" for height_m in _OBJECTS_M),
    ]
    rows = [
        [
            phrases.degrees(angle_deg) + (" (this station)" if angle_deg == station_deg else ""),
            *(cell(angle_deg, height_m) for height_m in heights_m),
        ]
        for angle_deg in sorted({station_deg, *_ELEVATIONS_DEG})
    ]
    note = (
        "Beyond this horizontal distance, everything up to the given height is below the public limit. The distances "
        f"are for {'the lowest of these antennas' if is_lowest else 'this antenna'} alone, with a centerline height "
        f"of {phrases.length(antenna.mount_height_m)} over level ground."
    )
    return Table("Clearance distance by elevation angle", header, rows, phrases.joined(note, formula))


def _side_views(sides: list[SideView], key: str) -> list[Block]:
    """Return the side views. Views that come out the same are shown once, and many are shown small."""
    small = len(sides) > 2
    width, height = ((WIDTH_PT - 6) / 2, 125) if small else (WIDTH_PT, 165)
    # For each row of drawings, the names of the antennas by what the row shows of them.
    rows: dict[tuple[str, ...], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for side in sides:
        for spans in [side.spans[:2]] if small else [[span] for span in side.spans[:3]]:
            svgs = tuple(side_figure(side, span, width, height, True) for span in spans)
            extent = phrases.listing([span.title.lower() for span in spans])
            rows[svgs][f"{caption(side)}: {extent}"].append(side.antenna.name)
    keys = [f"{key} side {index}" for index in range(len(rows))]
    lead = (
        f"{blocks.references(keys)} {'shows' if len(keys) == 1 else 'show'} vertical sections for one antenna alone, "
        "over all of its pointings. Single hatching exceeds the public limit, cross-hatching exceeds the "
        "occupational limit, and solid fill exceeds ten times the occupational limit. A heavy red outline marks a "
        "public place that exceeds the limit."
    )
    figures = []
    for figure_key, (svgs, names_by_view) in zip(keys, rows.items(), strict=True):
        captions = [f"Side view of {phrases.numbered(names, 12)} {view}." for view, names in names_by_view.items()]
        figures.append(blocks.figure(figure_key, svgs, " ".join(captions), width))
    return [blocks.heading("Side views", 2), blocks.paragraph(lead), *figures]
