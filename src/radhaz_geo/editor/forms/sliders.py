"""The sliders of an antenna's form. Each moves one number, in the unit that it is written in."""

import math
from typing import Any

from radhaz_geo.basics.phrases import FOOT_M, Units, round_step
from radhaz_geo.editing.spelling import is_in_feet, number_and_unit
from radhaz_geo.inputs.sitefile.schema import AntennaTable

_BARE_UNITS = {"Power": " W", "EIRP": " dBW", "ERP": " dBW"}


def _slider(key: str, label: str, value: float, low: float, high: float, step: float, form: str) -> dict[str, Any]:
    """`form` is the key's text, with # for the number."""
    unit = (form.startswith("#") and form[1:]) or _BARE_UNITS.get(label, "°")
    scale = {"value": value, "min": min(low, value), "max": high, "step": step}
    return {"key": key, "label": label, "form": form, "unit": unit, **scale}


def _power(key: str, written: Any, watts: float) -> dict[str, Any]:
    value, unit = number_and_unit(written) or (watts, " W")
    label = "Power" if key == "power" else key.upper()
    if "db" in unit.lower() or (not unit and key != "power"):
        return _slider(key, label, value, round(value) - 15, round(value) + 6, 0.1, f"#{unit}")
    step = round_step(3 * value, 400)
    return _slider(key, label, value, step, step * math.ceil(3 * value / step), step, f"#{unit}")


def _height(key: str, written: Any, height_m: float, units: Units) -> dict[str, Any]:
    found = number_and_unit(written)
    if not found or found[1].strip() not in ("", "m", "ft"):
        found = (height_m / FOOT_M, " ft") if is_in_feet(written) or units == "ft" else (height_m, " m")
    value, unit = found[0], found[1] or " m"
    least, step = (40, 0.25) if "ft" in unit else (12, 0.1)
    return _slider(key, "Height", value, 0, max(least, math.ceil(2 * value)), step, f"#{unit}")


def _pointing(table: AntennaTable) -> list[dict[str, Any]]:
    found = []
    if table.satellite is not None:
        side = "W" if table.satellite < 0 else "E"
        slot_deg = abs(table.satellite)
        span_deg = (max(round(slot_deg) - 60, 0), min(round(slot_deg) + 60, 180))
        found.append(_slider("satellite", "Satellite", slot_deg, *span_deg, 0.5, f"#{side}"))
    if table.arc:
        lowest_deg = 5.0 if table.min_elevation is None else table.min_elevation
        found.append(_slider("min_elevation", "Lowest elevation", lowest_deg, 0, 60, 0.5, "#"))
    for key, angles_deg, high_deg in (("azimuth", table.azimuth, 360), ("elevation", table.elevation, 90)):
        if angles_deg and len(angles_deg) == 1:
            found.append(_slider(key, key.capitalize(), angles_deg[0], 0, high_deg, 0.5, "#"))
        elif angles_deg:
            # Of a range, its start.
            high = high_deg if key == "azimuth" else angles_deg[1]
            found.append(
                _slider(key, f"{key.capitalize()} from", angles_deg[0], 0, high, 0.5, f"[#, {angles_deg[1]:g}]")
            )
    return found


def sliders(written: dict[str, Any], table: AntennaTable, units: Units) -> list[dict[str, Any]]:
    found = [_power(key, written[key], watts) for key in ("power", "eirp", "erp") if (watts := getattr(table, key))]
    for key in ("mount_height", "rim_height"):
        if (height_m := getattr(table, key)) is not None:
            found.append(_height(key, written[key], height_m, units))
    return found + _pointing(table)
