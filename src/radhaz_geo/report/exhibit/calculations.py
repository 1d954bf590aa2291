"""The exhibit's inputs and equations for one antenna, with the numbers put in."""

import math

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import figure as n
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.blocks import Block
from radhaz_geo.report.tables.table import Table
from radhaz_geo.rf.radio import Radio, from_db
from radhaz_geo.rf.standards.standard import period_in_words
from radhaz_geo.rf.study import Equation
from radhaz_geo.rf.types.with_aperture import DIFFRACTION_CHECKS
from radhaz_geo.site.transmitter import Transmitter

_GAIN_ORIGINS = {"stated": "stated", "eirp": "from the EIRP", "efficiency": "derived", "assumed": "assumed"}
_UNITS = "Values are in meters, watts and megahertz."


def inputs(transmitter: Transmitter) -> list[tuple[str, str]]:
    radio = transmitter.radio
    size, *others = radio.inputs()
    low_hz, high_hz = transmitter.band_hz
    each = " per carrier" if transmitter.carriers > 1 else ""
    pairs = [
        size,
        *([("Transmit band", phrases.band(low_hz, high_hz))] if low_hz < high_hz else []),
        ("Frequency used, f" if low_hz < high_hz else "Frequency, f", f"{n(radio.frequency_hz / 1e6, 6)} MHz"),
        ("Transmitter power", f"{n(transmitter.stated_power_w)} W{each}"),
        ("Line loss", f"{transmitter.line_loss_db:g} dB"),
    ]
    if transmitter.carriers > 1:
        pairs.append(("Carriers", str(transmitter.carriers)))
    if transmitter.duty_cycle < 1:
        pairs += [
            ("Peak power at the feed", f"{n(transmitter.peak_power_w)} W"),
            ("Peak EIRP", f"{transmitter.eirp_dbw:.2f} dBW"),
            (
                "Duty cycle",
                f"{100 * transmitter.duty_cycle:g}%, the maximum in any "
                f"{period_in_words(radio.averaging_s, math.floor)}",
            ),
            ("Average power at the feed, P", f"{n(radio.power_w)} W"),
        ]
    else:
        pairs += [
            ("Power at the feed, P", f"{n(radio.power_w)} W"),
            ("EIRP", f"{transmitter.eirp_dbw:.2f} dBW"),
            ("Duty cycle", "100%"),
        ]
    pairs += [("Transmit gain, G", f"{radio.gain_dbi:.2f} dBi ({_GAIN_ORIGINS[radio.gain_from]})"), *others]
    return pairs + ([("Radome loss", f"{radio.radome_loss_db:g} dB")] if radio.radome_loss_db else [])


def blocks_for(transmitter: Transmitter, key: str) -> list[Block]:
    radio = transmitter.radio
    numbers = f"299.792 / {n(radio.frequency_hz / 1e6, 6)}"
    equations = [Equation("Wavelength", "", "λ = c/f", numbers, f"{n(radio.wavelength_m)} m"), *radio.equations()]
    header = Equation("Quantity", "Eq." if any(own.number for own in equations) else "", "Formula", "Values", "Result")
    radome = f" Outside the radome, P is {n(radio.radiated_w)} W." if radio.radome_loss_db else ""
    table = Table(
        "Calculations", list(header), list(map(list, equations)), f"{radio.equations_note()} {_UNITS}{radome}"
    )
    lead = (
        f"{blocks.reference(f'{key} equations')} gives each formula with its values, so that it can be checked by hand."
    )
    found = [blocks.paragraph(lead), blocks.table(f"{key} equations", table, [0, 0, 0, 1, 0], [2])]
    if terms := radio.terms():
        lead = (
            f"The zones in this study follow the largest of the terms in {blocks.reference(f'{key} terms')}, and of "
            "the level at the surface or the feed. The method is a closed-form approximation, and is not part of OET "
            f"Bulletin 65. {DIFFRACTION_CHECKS}"
        )
        header_row, note = ["Term", "Where", "Formula", "Result"], "r is the range, and d the distance from the axis."
        table = Table("Terms of the diffraction method", header_row, list(map(list, terms)), note)
        found += [blocks.heading("The diffraction method", 2), blocks.paragraph(lead)]
        found.append(blocks.table(f"{key} terms", table, [0, 0, 1, 0], [2]))
    return found


def off_axis_table(radio: Radio) -> Table:
    angles_deg, range_m, peak, lobe_deg, note = radio.off_axis()
    gains_dbi = [
        radio.gain_dbi if a <= lobe_deg else min(radio.envelope.gain_dbi(a), radio.gain_dbi) for a in angles_deg
    ]
    return Table(
        f"Off-axis far-field levels at {phrases.length(range_m)}",
        ["Angle", *(f"{angle}°" for angle in angles_deg)],
        [
            ["Gain, dBi", *(f"{gain:.1f}".replace("-", "−") for gain in gains_dbi)],
            ["mW/cm²", *(n(peak * from_db(gain - radio.gain_dbi), 2) for gain in gains_dbi)],
        ],
        note,
    )
