"""One antenna's OET-65 study, as the customary table. Loads no numpy."""

import math
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.report.tables.table import Table
from radhaz_geo.rf.aperture import OFF_AXIS_FACTOR, Aperture
from radhaz_geo.rf.element import Element
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC, Limit
from radhaz_geo.rf.radio import METHODS, Radio
from radhaz_geo.site.transmitter import Transmitter


def radio_in_words(transmitter: Transmitter) -> str:
    radio = transmitter.radio
    return (
        f"{transmitter.aperture}, {phrases.frequency(radio.frequency_hz)}, "
        f"{phrases.figure(radio.power_w)} W at the feed, "
        f"{radio.gain_dbi:.1f} dBi"
    )


def heading(transmitter: Transmitter) -> str:
    radio = transmitter.radio
    efficiency = f", efficiency {radio.efficiency:.2f}" if isinstance(radio, Aperture) else ""
    return f"{radio_in_words(transmitter)}{efficiency}, EIRP {transmitter.eirp_dbw:.1f} dBW"


def extents(radio: Radio) -> str | None:
    if not isinstance(radio, Aperture):
        return None
    return (
        f"Near field to {phrases.length(radio.near_field_extent_m)}; far field from "
        f"{phrases.length(radio.far_field_start_m)}"
    )


def distance_in_words(radio: Radio, limit: Limit) -> str:
    density, distance_m = radio.limit_mw_cm2(limit), radio.limit_distance_m(limit)
    text = (
        f"the beam is over it for {phrases.length(distance_m, math.ceil)}" if distance_m else "the beam stays under it"
    )
    if isinstance(radio, Element):
        clearance = phrases.length(radio.clearance_m(density), math.ceil)
        text = f"over it within {clearance} of the antenna's nearest part" if distance_m else "not reached"
    elif radio.method != "oet65":
        text = f"by {METHODS[radio.method]}, {text}"
    return f"{limit.label.capitalize()}, {density:.3g} mW/cm²: {text}."


class _Region(NamedTuple):
    """`density_mw_cm2` is None for a feed of unknown size."""

    name: str
    formula: str
    density_mw_cm2: float | None


def _of_an_aperture(radio: Aperture) -> list[_Region]:
    strongest, steered = radio.by_the_bulletin.axis_mw_cm2(0), (" ÷ cos(scan)" if radio.max_scan_deg else "")
    inside = ", in the radome" if radio.is_enclosed else ""
    regions = [
        _Region(f"Feed or subreflector{inside}", "4P/A_feed", radio.feed_mw_cm2),
        _Region(f"Reflector surface{inside}", "4P/A", radio.surface_mw_cm2),
        _Region("Rim to ground", "P/A", radio.rim_mw_cm2),
    ]
    if radio.is_panel:
        regions = [_Region("Panel surface", f"4P/A{steered}", radio.surface_mw_cm2)]
    regions += [
        _Region("Near field", f"4ηP/A{steered}", radio.near_field_mw_cm2),
        _Region(
            "Transition, at most", "S_nf·R_nf/R" if strongest == radio.near_field_mw_cm2 else "held at S_ff", strongest
        ),
        _Region("Far field, at its start", "PG/4πR²", radio.far_field_mw_cm2),
        _Region("Near field, off axis", "on axis ÷ 100", strongest * OFF_AXIS_FACTOR),
    ]
    return regions + (
        [_Region("On the axis, by diffraction", f"6ηP/A{steered}", radio.tube_mw_cm2)]
        if radio.method == "diffraction"
        else []
    )


def _of_an_element(radio: Element) -> list[_Region]:
    """At round distances from its nearest part, to past the public limit."""
    farthest_m = max(radio.clearance_m(radio.limit_mw_cm2(PUBLIC)), 2 * radio.nearest_m)
    steps_m = [step * 10.0**decade for decade in range(-2, 6) for step in (1, 2, 5)]
    steps_m = [step_m for step_m in steps_m if radio.nearest_m < step_m < 2.5 * farthest_m][-5:]
    return [_Region("At the antenna", "ρPG/4π(λ/2π)²", radio.strongest_mw_cm2)] + [
        _Region(f"{phrases.length(step_m)} from it", "ρPG/4πR²", radio.axis_mw_cm2(step_m + radio.length_m / 2))
        for step_m in steps_m
    ]


def region_table(transmitter: Transmitter) -> Table:
    radio, note = transmitter.radio, ""
    if isinstance(radio, Aperture):
        regions, least_at_feed = _of_an_aperture(radio), radio.surface_mw_cm2
        if radio.feed_diameter_m is None and not radio.is_panel:
            note = "No feed_diameter is given. The level at the feed is higher than at the surface."
    else:
        assert isinstance(radio, Element)
        regions, least_at_feed = _of_an_element(radio), 0.0
        note = f"Toward its greatest gain, with ρ = {radio.reflection:g} for reflection."

    def judged(density: float | None, limit_mw_cm2: float) -> str:
        if density is None:
            return "EXCEEDS" if least_at_feed >= limit_mw_cm2 else "not checked"
        return "EXCEEDS" if density >= limit_mw_cm2 else "within"

    limits = [radio.limit_mw_cm2(limit) for limit in BOTH_LIMITS]
    return Table(
        "Power density by region",
        ["Region", "Formula", "mW/cm²", f"Public ({limits[0]:.3g})", f"Occupational ({limits[1]:.3g})"],
        [
            [
                name,
                formula,
                "no size" if density is None else phrases.figure(density),
                *(judged(density, v) for v in limits),
            ]
            for name, formula, density in regions
        ],
        note,
    )
