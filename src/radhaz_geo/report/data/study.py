"""One antenna's study as JSON fields. Loads no numpy."""

from typing import Any

from radhaz_geo.rf.aperture import OFF_AXIS_FACTOR, Aperture
from radhaz_geo.rf.element import Element
from radhaz_geo.rf.limits import BOTH_LIMITS
from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.rf.radio import Radio
from radhaz_geo.site.transmitter import Transmitter


def tidy(value: float | None) -> float | None:
    """Without the last digits, which differ between machines."""
    return None if value is None else float(f"{value:.8g}")


def efficiency_and_diameter(radio: Radio) -> dict[str, float | None]:
    """Null for an antenna with no aperture."""
    if not isinstance(radio, Aperture):
        return {"diameter_m": None, "efficiency": None}
    return {"diameter_m": tidy(radio.diameter_m), "efficiency": tidy(radio.efficiency)}


def _densities(radio: Radio) -> dict[str, float | None]:
    """The bulletin's, whatever the method. Null for a region that the antenna lacks."""
    if not isinstance(radio, Aperture):
        return dict.fromkeys(("feed", "surface", "rim_to_ground", "near_field", "far_field", "near_field_off_axis"))
    return {
        "feed": radio.feed_mw_cm2,
        "surface": radio.surface_mw_cm2,
        "rim_to_ground": radio.rim_mw_cm2 or None,
        "near_field": radio.near_field_mw_cm2,
        "far_field": radio.far_field_mw_cm2,
        "near_field_off_axis": radio.by_the_bulletin.axis_mw_cm2(0) * OFF_AXIS_FACTOR,
    }


def study_fields(transmitter: Transmitter, pointing: Pointing | None) -> dict[str, Any]:
    radio = transmitter.radio
    aperture = radio if isinstance(radio, Aperture) else None
    numbers = {
        **efficiency_and_diameter(radio),
        "frequency_mhz": radio.frequency_hz / 1e6,
        "power_w": radio.power_w,
        "gain_dbi": radio.gain_dbi,
        "eirp_dbw": transmitter.eirp_dbw,
        "wavelength_m": radio.wavelength_m,
        "near_field_extent_m": aperture.near_field_extent_m if aperture else None,
        "far_field_start_m": aperture.far_field_start_m if aperture else None,
        "on_axis_peak_mw_cm2": radio.axis_mw_cm2(0),
    }
    fields: dict[str, Any] = {"name": transmitter.name, "type": radio.kind, "exclusive": transmitter.exclusive}
    fields |= {key: tidy(value) for key, value in numbers.items()}
    fields["density_mw_cm2"] = {key: tidy(value) for key, value in _densities(radio).items()}
    if isinstance(radio, Element):
        fields |= {"length_m": radio.length_m, "reflection": radio.reflection}
        fields["clearance_m"] = {
            limit.name: tidy(radio.clearance_m(radio.limit_mw_cm2(limit))) for limit in BOTH_LIMITS
        }
    fields["limit_mw_cm2"] = {limit.name: tidy(radio.limit_mw_cm2(limit)) for limit in BOTH_LIMITS}
    fields["on_axis_distance_m"] = {limit.name: tidy(radio.limit_distance_m(limit)) for limit in BOTH_LIMITS}
    if pointing:
        fields["pointing"] = pointing.describe()
        if pointing.fixed:
            fields["azimuth_deg"], fields["elevation_deg"] = (round(angle, 4) for angle in pointing.fixed)
    return fields
