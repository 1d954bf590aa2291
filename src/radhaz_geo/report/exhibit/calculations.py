"""The exhibit's inputs and equations for one antenna, with the numbers put in."""

import math

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import figure as n
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.tables.table import Table
from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.element import Element
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC
from radhaz_geo.rf.radio import Radio, from_db
from radhaz_geo.site.transmitter import Transmitter

_OFF_AXIS_DEG = (1, 2, 5, 10, 20, 48, 90)
_WIDE_OFF_AXIS_DEG = (0, 10, 20, 30, 60, 90, 180)
_HEADER = ["Quantity", "Eq.", "Formula", "With the numbers", "Result"]
_UNITS = "The numbers put in are in metres, watts and megahertz, which gives W/m²; 10 W/m² is 1 mW/cm²."


def _density(value: float) -> str:
    return f"{n(value)} mW/cm²"


def inputs(transmitter: Transmitter) -> list[tuple[str, str]]:
    radio = transmitter.radio

    def origin(stated: bool) -> str:
        return "stated" if stated else "derived" if isinstance(radio, Aperture) else "assumed"

    pairs = [
        ("Frequency, f", f"{n(radio.frequency_hz / 1e6, 6)} MHz"),
        (
            "Transmitter power",
            f"{n(transmitter.stated_power_w)} W" + (" a carrier" if transmitter.carriers > 1 else ""),
        ),
        ("Line loss", f"{transmitter.line_loss_db:g} dB"),
        ("Power at the feed, P", f"{n(radio.power_w)} W"),
        ("EIRP", f"{transmitter.eirp_dbw:.2f} dBW"),
        ("Gain, G", f"{radio.gain_dbi:.2f} dBi ({origin(transmitter.gain_stated)})"),
    ]
    if isinstance(radio, Aperture):
        # The equations take metres, whatever the site's units.
        feet = (
            f" ({radio.diameter_m / phrases.FOOT_M:.1f} ft)"
            if any(unit == "ft" for _, unit in phrases.scale_units())
            else ""
        )
        pairs.insert(0, ("Aperture, D", f"{n(radio.diameter_m)} m{feet}"))
        pairs.append(("Efficiency, η", f"{radio.efficiency:.3f} ({origin(transmitter.efficiency_stated)})"))
        feed = f"{n(radio.feed_diameter_m * 100)} cm across" if radio.feed_diameter_m else "size not given"
        pairs.append(
            ("Widest steering", phrases.degrees(radio.max_scan_deg))
            if radio.is_panel
            else ("Feed or subreflector", feed)
        )
    elif isinstance(radio, Element):
        pairs.insert(0, ("Length, L", f"{n(radio.length_m)} m" if radio.length_m else "not given"))
        pairs.append(("Reflection, ρ", f"{radio.reflection:g}"))
    pairs.append(("Duty cycle", f"{100 * transmitter.duty_cycle:g}%"))
    if transmitter.carriers > 1:
        pairs.append(("Carriers", str(transmitter.carriers)))
    return pairs + ([("Radome loss", f"{radio.radome_loss_db:g} dB")] if radio.radome_loss_db else [])


def blocks_for(transmitter: Transmitter) -> list[Block]:
    radio, widths = transmitter.radio, [0, 0, 0, 1, 0]
    radome = f" Outside the radome, P is {n(radio.radiated_w)} W." if radio.radome_loss_db else ""
    wavelength = [
        "Wavelength",
        "",
        "λ = c/f",
        f"299.792 / {n(radio.frequency_hz / 1e6, 6)}",
        f"{n(radio.wavelength_m)} m",
    ]
    if isinstance(radio, Element):
        rows = [[row[0], *row[2:]] for row in (wavelength, *_of_an_element(radio))]
        note = (
            "This is the far-field formula of OET Bulletin 65 with its factor for reflection. R is from the nearest "
            f"part of the antenna. {_UNITS}{radome}"
        )
        return [blocks.table(Table("", [_HEADER[0], *_HEADER[2:]], rows, note), [0, 0, 1, 0], [1])]
    assert isinstance(radio, Aperture)
    note = f"Equation numbers are those of OET Bulletin 65. {_UNITS}{radome}"
    found = [blocks.table(Table("", _HEADER, [wavelength, *_bulletin(transmitter, radio)], note), widths, [2])]
    if radio.method == "diffraction":
        found += [blocks.heading("The diffraction method", 2), blocks.table(_diffraction(radio), [0, 0, 1, 0], [2])]
    return found


def _of_an_element(radio: Element) -> list[list[str]]:
    above = f"{radio.reflection:g} × {n(radio.radiated_w)} × {n(radio.gain)}"
    rows = [
        ["Least distance", "", "λ/2π", f"{n(radio.wavelength_m)} / 2π", f"{n(radio.nearest_m)} m"],
        [
            "Density there",
            "",
            "S = ρPG/4πR²",
            f"{above} / (4π × {n(radio.nearest_m)}²)",
            _density(radio.strongest_mw_cm2),
        ],
    ]
    for limit in BOTH_LIMITS:
        clearance_m = radio.clearance_m(level := radio.limit_mw_cm2(limit))
        result = phrases.length(clearance_m, math.ceil) if clearance_m else "not reached"
        rows.append([f"To the {limit.label}", "", "R = √(ρPG/4πS)", f"√({above} / (4π × {n(10 * level)}))", result])
    return rows


def _bulletin(transmitter: Transmitter, radio: Aperture) -> list[list[str]]:
    d, a, wave = n(radio.diameter_m), n(radio.area_m2), n(radio.wavelength_m)
    p, out, gain, eta = n(radio.power_w), n(radio.radiated_w), n(from_db(radio.gain_dbi), 5), n(radio.efficiency)
    near, far = n(radio.near_field_extent_m), n(radio.far_field_start_m)
    sides = f"{n(radio.width_m)} × {n(radio.height_m)}"
    area = ["A = wh", sides] if radio.is_rectangle else ["A = πwh/4", f"π × {sides} / 4"]
    if not radio.is_rectangle and radio.width_m == radio.height_m:
        area = ["A = πD²/4", f"π × {d}² / 4"]
    steered = f" / cos {phrases.degrees(radio.max_scan_deg)}" if radio.max_scan_deg else ""
    rows = [["Aperture area", "", *area, f"{a} m²"]]
    if transmitter.gain_stated:
        label = "Efficiency that the gain implies" if transmitter.efficiency_stated else "Efficiency"
        rows.append([label, "(14)", "η = Gλ²/4πA", f"{gain} × {wave}² / (4π × {a})", n(radio.implied_efficiency)])
    else:
        rows.append(["Gain", "(15)", "G = 4πηA/λ²", f"4π × {eta} × {a} / {wave}²", gain])
    if radio.feed_diameter_m and radio.feed_mw_cm2:
        feed = f"4 × {p} / (π × {n(radio.feed_diameter_m)}² / 4)"
        rows.append(["Feed or subreflector", "(11)", "S = 4P/A_feed", feed, _density(radio.feed_mw_cm2)])
    surface = "Panel surface" if radio.is_panel else "Reflector surface"
    rows.append([surface, "(11)", "S = 4P/A", f"4 × {p} / {a}{steered}", _density(radio.surface_mw_cm2)])
    if not radio.is_panel:
        rows.append(["Rim to ground", "", "S = P/A", f"{p} / {a}", _density(radio.rim_mw_cm2)])
    at_far_edge = radio.near_field_mw_cm2 * radio.near_field_extent_m / radio.far_field_start_m
    return [
        *rows,
        [
            "Near-field extent",
            "(12)",
            "R_nf = D²/4λ",
            f"{d}² / (4 × {wave})",
            phrases.length(radio.near_field_extent_m),
        ],
        [
            "Near-field density",
            "(13)",
            "S_nf = 4ηP/A",
            f"4 × {eta} × {out} / {a}{steered}",
            _density(radio.near_field_mw_cm2),
        ],
        ["Far-field start", "(16)", "R_ff = 0.6D²/λ", f"0.6 × {d}² / {wave}", phrases.length(radio.far_field_start_m)],
        [
            "Transition, at its end",
            "(17)",
            "S_t = S_nf·R_nf/R",
            f"{n(10 * radio.near_field_mw_cm2)} × {near} / {far}",
            _density(at_far_edge),
        ],
        [
            "Far field, at its start",
            "(18)",
            "S_ff = PG/4πR²",
            f"{out} × {gain} / (4π × {far}²)",
            _density(radio.far_field_mw_cm2),
        ],
    ]


def _diffraction(radio: Aperture) -> Table:
    edge = (
        "2U·λ·r·a·d / π²(d² − a²)²"
        if radio.is_round_dish
        else f"2{'k' if radio.skew > 1 else ''}U·min(2λr, D²)·d² / π²(d² − a²)²"
    )
    level_m = radio.axis_distance_m(radio.tube_mw_cm2)
    rows = [
        [
            "Aperture level",
            "",
            f"U = ηP/A{' ÷ cos(scan)' if radio.max_scan_deg else ''}, with η = {n(radio.larger_efficiency, 3)}",
            _density(radio.aperture_mw_cm2),
        ],
        [
            "Tube",
            f"d ≤ a = {n(radio.radius_m)} m",
            "B(r) = min(6U, PG/4πr²)",
            f"{_density(radio.tube_mw_cm2)} to {phrases.length(level_m)}",
        ],
        ["Edge wave", "d > a", f"min(B(r), {edge})", (f"k = {n(radio.skew, 3)}" if radio.skew > 1 else "")],
        [
            "Off axis",
            "before the far field",
            "B(r)/100 · min(1, (D/d)²)",
            f"at most {_density(radio.tube_mw_cm2 / 100)}",
        ],
        ["Sidelobes", "r ≥ D", "min(B(r), P·g(θ)/4πr²)", ""],
    ]
    if not radio.is_panel:
        rows.append(["Spillover", "r < D", "(P/A)·min(1, (D/2r)²)", f"at most {_density(radio.rim_mw_cm2)}"])
    note = (
        "The zones in this study follow the largest of these and of the level at the surface or the feed "
        "above; r is the range, and d the "
        "distance from the axis. The method is this product's own, not the bulletin's. It is a closed form that stays "
        "above the Rayleigh–Sommerfeld integral for ordinary tapers, from 5 wavelengths across. Its limits: the theory "
        "is scalar, with no blockage, struts or reflections; a low-sidelobe taper can peak 2 to 3.5 dB higher; and it "
        "has not been compared with field measurements."
    )
    return Table("", ["Term", "Where", "Formula", "Result"], rows, note)


def off_axis_table(radio: Radio) -> Table:
    if isinstance(radio, Aperture):
        angles_deg, range_m = _OFF_AXIS_DEG, radio.far_field_start_m
        lobe_deg = math.degrees(math.asin(min(radio.diameter_m / range_m, 1)))
        note = (
            f"Equation 18 with the gain at each angle: {radio.envelope.label}. Within "
            f"{lobe_deg:.2f}° the full gain is used."
        )
        if radio.method != "oet65" or not radio.is_round_dish:
            note += " Beside the beam, the zones add an edge wave."
        peak = radio.far_density_mw_cm2(range_m, radio.gain_dbi)
    else:
        angles_deg, range_m, lobe_deg = _WIDE_OFF_AXIS_DEG, max(radio.limit_distance_m(PUBLIC), radio.size_m), 0.0
        note, peak = f"With the gain at each angle: {radio.envelope.label}.", radio.axis_mw_cm2(range_m)
    gains_dbi = [
        radio.gain_dbi if a <= lobe_deg else min(radio.envelope.gain_dbi(a), radio.gain_dbi) for a in angles_deg
    ]
    return Table(
        f"Far-field levels off the axis, at {phrases.length(range_m)}",
        ["Angle", *(f"{angle}°" for angle in angles_deg)],
        [
            ["Gain, dBi", *(f"{gain:.1f}" for gain in gains_dbi)],
            ["mW/cm²", *(n(peak * from_db(gain - radio.gain_dbi), 3) for gain in gains_dbi)],
        ],
        note,
    )
