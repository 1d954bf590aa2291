"""One antenna's study as JSON fields. Loads no numpy."""

from typing import Any

from radhaz_geo.rf.limits import BOTH_LIMITS
from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.rf.radio import Radio
from radhaz_geo.site.transmitter import Transmitter

_REGIONS = ("feed", "surface", "rim_to_ground", "near_field", "far_field", "near_field_off_axis")


def tidy(value: float | None) -> float | None:
    """Without the last digits, which differ between machines."""
    return None if value is None else float(f"{value:.8g}")


def _all_tidy(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: _all_tidy(value) if isinstance(value, dict) else tidy(value) for key, value in fields.items()}


def efficiency_and_diameter(radio: Radio) -> dict[str, float | None]:
    """Null for an antenna with no aperture."""
    own = radio.study_fields()
    return {key: tidy(own.get(key)) for key in ("diameter_m", "efficiency")}


def study_fields(transmitter: Transmitter, pointing: Pointing | None) -> dict[str, Any]:
    """The densities by region are the bulletin's, whatever the method. What an antenna lacks is null."""
    radio = transmitter.radio
    numbers = {
        "diameter_m": None,
        "efficiency": None,
        "frequency_mhz": radio.frequency_hz / 1e6,
        "power_w": radio.power_w,
        "peak_power_w": transmitter.peak_power_w,
        "gain_dbi": radio.gain_dbi,
        "eirp_dbw": transmitter.eirp_dbw,
        "wavelength_m": radio.wavelength_m,
        "near_field_extent_m": None,
        "far_field_start_m": None,
        "on_axis_peak_mw_cm2": radio.axis_mw_cm2(0),
        "density_mw_cm2": dict.fromkeys(_REGIONS),
    }
    fields: dict[str, Any] = {"name": transmitter.name, "type": radio.kind, "exclusive": transmitter.exclusive}
    fields["third_party"] = transmitter.is_third_party
    fields |= _all_tidy(numbers | radio.study_fields()) | {"gain_from": radio.gain_from}
    fields["limit_mw_cm2"] = {limit.name: tidy(radio.limit_mw_cm2(limit)) for limit in BOTH_LIMITS}
    fields["on_axis_distance_m"] = {limit.name: tidy(radio.limit_distance_m(limit)) for limit in BOTH_LIMITS}
    if pointing:
        fields["pointing"] = pointing.describe(with_widths=False)
        fields["no_transmit"] = [sector.as_written() for sector in pointing.barred]
        if pointing.fixed:
            fields["azimuth_deg"], fields["elevation_deg"] = (round(angle, 4) for angle in pointing.fixed)
    return fields
