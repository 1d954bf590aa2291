"""One antenna's study as JSON fields. Loads no numpy."""

from typing import Any

from radhaz_geo.rf.limits import BOTH_LIMITS
from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.rf.radio import OFF_AXIS_FACTOR
from radhaz_geo.site.transmitter import Transmitter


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
