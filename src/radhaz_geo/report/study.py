"""One antenna's OET-65 study, as JSON fields and as the customary table. Loads no numpy."""

from typing import Any, NamedTuple

from radhaz_geo import phrases
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.rf.radio import OFF_AXIS_FACTOR
from radhaz_geo.transmitter import Transmitter

BOTH_LIMITS = (PUBLIC, OCCUPATIONAL)


class Table(NamedTuple):
    """Text that the terminal, the map and the exhibit each lay out in their own way."""

    title: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""


def tidy(value: float | None) -> float | None:
    """Without the last digits, which differ between machines."""
    return None if value is None else float(f"{value:.8g}")


def study_fields(transmitter: Transmitter, pointing: Pointing | None) -> dict[str, Any]:
    radio = transmitter.radio
    densities = {
        "feed": radio.feed_mw_cm2,
        "surface": radio.surface_mw_cm2,
        "rim_to_ground": radio.rim_mw_cm2,
        "near_field": radio.near_field_mw_cm2,
        "far_field": radio.far_field_mw_cm2,
        "near_field_off_axis": radio.axis_mw_cm2(0) * OFF_AXIS_FACTOR,
    }
    numbers = {
        "diameter_m": radio.diameter_m,
        "frequency_mhz": radio.frequency_hz / 1e6,
        "power_w": radio.power_w,
        "gain_dbi": radio.gain_dbi,
        "efficiency": radio.efficiency,
        "eirp_dbw": transmitter.eirp_dbw,
        "wavelength_m": radio.wavelength_m,
        "near_field_extent_m": radio.near_field_extent_m,
        "far_field_start_m": radio.far_field_start_m,
    }
    fields: dict[str, Any] = {"name": transmitter.name} | {key: tidy(value) for key, value in numbers.items()}
    fields["density_mw_cm2"] = {key: tidy(value) for key, value in densities.items()}
    fields["limit_mw_cm2"] = {limit.name: tidy(radio.limit_mw_cm2(limit)) for limit in BOTH_LIMITS}
    fields["on_axis_distance_m"] = {limit.name: tidy(radio.limit_distance_m(limit)) for limit in BOTH_LIMITS}
    if pointing:
        fields["pointing"] = pointing.describe()
        if pointing.fixed:
            fields["azimuth_deg"], fields["elevation_deg"] = (round(angle, 4) for angle in pointing.fixed)
    return fields


def radio_in_words(transmitter: Transmitter) -> str:
    radio = transmitter.radio
    return (
        f"{transmitter.aperture}, {radio.frequency_hz / 1e9:g} GHz, {phrases.figure(radio.power_w)} W at the feed, "
        f"{radio.gain_dbi:.1f} dBi"
    )


def region_table(transmitter: Transmitter) -> Table:
    radio = transmitter.radio
    strongest = radio.axis_mw_cm2(0)
    regions = [
        ("Feed or subreflector", "4P/A_feed", radio.feed_mw_cm2),
        ("Reflector surface", "4P/A", radio.surface_mw_cm2),
        ("Rim to ground", "P/A", radio.rim_mw_cm2),
        ("Near field", "4ηP/A", radio.near_field_mw_cm2),
        ("Transition, at most", "S_nf·R_nf/R" if strongest == radio.near_field_mw_cm2 else "held at S_ff", strongest),
        ("Far field, at its start", "PG/4πR²", radio.far_field_mw_cm2),
        ("Near field, off axis", "on axis ÷ 100", strongest * OFF_AXIS_FACTOR),
    ]

    def judged(density: float | None, limit_mw_cm2: float) -> str:
        if density is None:
            return "EXCEEDS" if radio.surface_mw_cm2 >= limit_mw_cm2 else "not checked"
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
        ""
        if radio.feed_diameter_m
        else "No feed_diameter is given. The level at the feed is higher than at the surface.",
    )
