"""The exhibit's pages for one kind of antenna."""

import math
from dataclasses import replace

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import figure as n
from radhaz_geo.report.exhibit import blocks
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
from radhaz_geo.rf.radio import from_db
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.site.transmitter import Transmitter

_OFF_AXIS_DEG = (1, 2, 5, 10, 20, 48, 90)
_ELEVATIONS_DEG = (5, 10, 15, 20, 25, 30, 40, 50)
_OBJECTS_M = (5.0, 10.0)


def kinds(site: Site) -> list[list[int]]:
    """Antennas with the same radio values, which share their pages."""
    groups: dict[Transmitter, list[int]] = {}
    for index, antenna in enumerate(site.antennas):
        groups.setdefault(replace(antenna.transmitter, name="", operator=None, model=None), []).append(index)
    return list(groups.values())


def antenna_blocks(assessment: Assessment, indices: list[int]) -> list[Block]:
    site = assessment.site
    antennas = [site.antennas[index] for index in indices]
    transmitter = antennas[0].transmitter
    names = phrases.listing([antenna.name for antenna in antennas], 5)
    return [
        blocks.heading(f"Antenna{'s' * (len(antennas) > 1)} {names}: {transmitter.aperture}"),
        blocks.heading("Inputs", 2),
        blocks.facts(_inputs(transmitter)),
        blocks.table(_placements(site, antennas), [1, 2, 2, 1.6]),
        blocks.heading("Calculations", 2),
        blocks.table(_equations(transmitter), [0, 0, 0, 1, 0], [2]),
        blocks.heading("Power density against both limits", 2),
        blocks.table(_regions(transmitter), symbolic=[1]),
        blocks.table(_distances(antennas), [1, 1.5, 1.3, 1.6]),
        blocks.figure(
            [density_chart(transmitter.radio, WIDTH_PT, 185)], "Power density on the beam axis, against distance."
        ),
        blocks.heading("Off the axis", 2),
        blocks.table(_off_axis(transmitter), [0, *[1] * len(_OFF_AXIS_DEG)]),
        blocks.table(
            _clearances(assessment, min(antennas, key=lambda antenna: antenna.mount_height_m), len(antennas) > 1)
        ),
        blocks.heading("Side views", 2),
        *_side_views([side for index in indices for side in assessment.side_views[index]]),
    ]


def _inputs(transmitter: Transmitter) -> list[tuple[str, str]]:
    radio = transmitter.radio

    def origin(stated: bool) -> str:
        return "stated" if stated else "derived"

    pairs = [
        ("Aperture, D", f"{n(radio.diameter_m)} m ({radio.diameter_m / phrases.FOOT_M:.1f} ft)"),
        ("Frequency, f", f"{n(radio.frequency_hz / 1e6, 6)} MHz"),
        ("Transmitter power", f"{n(transmitter.stated_power_w)} W" + " a carrier" * (transmitter.carriers > 1)),
        ("Line loss", f"{transmitter.line_loss_db:g} dB"),
        ("Power at the feed, P", f"{n(radio.power_w)} W"),
        ("EIRP", f"{transmitter.eirp_dbw:.2f} dBW"),
        ("Gain, G", f"{radio.gain_dbi:.2f} dBi ({origin(transmitter.gain_stated)})"),
        ("Efficiency, η", f"{radio.efficiency:.3f} ({origin(transmitter.efficiency_stated)})"),
        (
            "Feed or subreflector",
            f"{n(radio.feed_diameter_m * 100)} cm across" if radio.feed_diameter_m else "size not given",
        ),
        ("Duty cycle", f"{100 * transmitter.duty_cycle:g}%"),
    ]
    pairs += [("Carriers", str(transmitter.carriers))] * (transmitter.carriers > 1)
    return pairs + [("Radome loss", f"{radio.radome_loss_db:g} dB")] * bool(radio.radome_loss_db)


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

    return Table("", ["Antenna", "Position (WGS84)", "Pointing", "Aperture centre"], list(map(row, antennas)))


def _equations(transmitter: Transmitter) -> Table:
    radio = transmitter.radio
    d, a, wave = n(radio.diameter_m), n(radio.area_m2), n(radio.wavelength_m)
    p, out, gain, eta = n(radio.power_w), n(radio.radiated_w), n(from_db(radio.gain_dbi), 5), n(radio.efficiency)
    near, far = n(radio.near_field_extent_m), n(radio.far_field_start_m)
    round_area = math.isclose(radio.area_m2, math.pi * radio.diameter_m**2 / 4)

    def density(value: float) -> str:
        return f"{n(value)} mW/cm²"

    rows = [
        ["Wavelength", "", "λ = c/f", f"299.792 / {n(radio.frequency_hz / 1e6, 6)}", f"{wave} m"],
        [
            "Aperture area",
            "",
            *(["A = πD²/4", f"π × {d}² / 4"] if round_area else ["A", transmitter.aperture]),
            f"{a} m²",
        ],
    ]
    if transmitter.gain_stated:
        label = "Efficiency that the gain implies" if transmitter.efficiency_stated else "Efficiency"
        rows.append([label, "(14)", "η = Gλ²/4πA", f"{gain} × {wave}² / (4π × {a})", n(radio.implied_efficiency)])
    else:
        rows.append(["Gain", "(15)", "G = 4πηA/λ²", f"4π × {eta} × {a} / {wave}²", gain])
    if radio.feed_diameter_m and radio.feed_mw_cm2:
        feed = f"4 × {p} / (π × {n(radio.feed_diameter_m)}² / 4)"
        rows.append(["Feed or subreflector", "(11)", "S = 4P/A_feed", feed, density(radio.feed_mw_cm2)])
    at_far_edge = radio.near_field_mw_cm2 * radio.near_field_extent_m / radio.far_field_start_m
    rows += [
        ["Reflector surface", "(11)", "S = 4P/A", f"4 × {p} / {a}", density(radio.surface_mw_cm2)],
        ["Rim to ground", "", "S = P/A", f"{p} / {a}", density(radio.rim_mw_cm2)],
        [
            "Near-field extent",
            "(12)",
            "R_nf = D²/4λ",
            f"{d}² / (4 × {wave})",
            phrases.length(radio.near_field_extent_m),
        ],
        ["Near-field density", "(13)", "S_nf = 4ηP/A", f"4 × {eta} × {out} / {a}", density(radio.near_field_mw_cm2)],
        ["Far-field start", "(16)", "R_ff = 0.6D²/λ", f"0.6 × {d}² / {wave}", phrases.length(radio.far_field_start_m)],
        [
            "Transition, at its end",
            "(17)",
            "S_t = S_nf·R_nf/R",
            f"{n(10 * radio.near_field_mw_cm2)} × {near} / {far}",
            density(at_far_edge),
        ],
        [
            "Far field, at its start",
            "(18)",
            "S_ff = PG/4πR²",
            f"{out} × {gain} / (4π × {far}²)",
            density(radio.far_field_mw_cm2),
        ],
    ]
    radome = f" Outside the radome, P is {out} W." * bool(radio.radome_loss_db)
    note = (
        "Equation numbers are those of OET Bulletin 65. The numbers put in are in metres, watts and megahertz, which "
        f"gives W/m²; 10 W/m² is 1 mW/cm².{radome}"
    )
    return Table("", ["Quantity", "Eq.", "Formula", "With the numbers", "Result"], rows, note)


def _regions(transmitter: Transmitter) -> Table:
    regions = region_table(transmitter)
    note = (
        "The limits, in brackets, are in mW/cm². Some studies use 2P/A or P/A at the surface and the feed; "
        "this one uses "
        "the bulletin's 4P/A. Exceeding a limit in a region matters where people can reach it: see the findings."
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
            rows.append([phrases.listing([a.name for a in same], 4), name, phrases.length(distance_m), height])
    return Table(
        "Distance to each limit",
        ["Antenna", "Limit", "Along the axis", "Height of the axis there"],
        rows,
        "Heights are above the surface that the antenna stands on, at its lowest elevation.",
    )


def _off_axis(transmitter: Transmitter) -> Table:
    radio = transmitter.radio
    lobe_deg = math.degrees(math.asin(min(radio.diameter_m / radio.far_field_start_m, 1)))
    gains_dbi = [
        radio.gain_dbi if a < lobe_deg else min(radio.envelope.gain_dbi(a), radio.gain_dbi) for a in _OFF_AXIS_DEG
    ]
    return Table(
        f"Far-field levels off the axis, at {phrases.length(radio.far_field_start_m)}",
        ["Angle", *(f"{angle}°" for angle in _OFF_AXIS_DEG)],
        [
            ["Gain, dBi", *(f"{gain:.1f}" for gain in gains_dbi)],
            ["mW/cm²", *(n(radio.far_density_mw_cm2(radio.far_field_start_m, gain), 3) for gain in gains_dbi)],
        ],
        f"Equation 18 with the gain at each angle: {radio.envelope.label}. "
        f"Within {lobe_deg:.2f}° the full gain is used.",
    )


def _clearances(assessment: Assessment, antenna: Antenna, is_lowest: bool) -> Table:
    heights_m = (assessment.site.body_height_m, *_OBJECTS_M)
    own_deg = round(antenna.pointing.lowest[1], 1)

    def cell(elevation_deg: float, height_m: float) -> str:
        distance_m = clearance_m(assessment.volumes[antenna.name], antenna, elevation_deg, height_m)
        return "clear" if distance_m is None else phrases.length(distance_m, math.ceil)

    radio = antenna.transmitter.radio
    formula = (
        "While the beam is over the limit, this is D/sin(el) + (height − centre height)/tan(el)."
        if radio.limit_distance_m(PUBLIC)
        else "The beam itself is under the limit, so only the region at the dish counts."
    )
    return Table(
        "Clearance distance by elevation angle",
        [
            "Elevation",
            f"A person, {heights_m[0]:.3g} m",
            *(f"Up to {phrases.length(h, decimals=0)}" for h in _OBJECTS_M),
        ],
        [
            [phrases.degrees(angle) + " (this station)" * (angle == own_deg), *(cell(angle, h) for h in heights_m)]
            for angle in sorted({own_deg, *_ELEVATIONS_DEG})
        ],
        "The level distance in front of the antenna beyond which everything "
        "up to that height is under the public limit, "
        f"for this antenna alone with its centre {phrases.length(antenna.mount_height_m)} "
        f"up{', the lowest of the group' * is_lowest}. {formula}",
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
        blocks.figure(
            svgs, " ".join(f"{side.antenna.name}: {caption(side)}." for side in group) + f" {key}" * (not index), width
        )
        for index, (svgs, group) in enumerate(same.items())
    ]
