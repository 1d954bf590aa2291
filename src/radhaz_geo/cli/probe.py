"""`probe`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.cli import terminal
from radhaz_geo.cli.options import Point, Settings, WhatIfFlags, flag
from radhaz_geo.inputs.antennas.what_if import WhatIf
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.values import coordinates
from radhaz_geo.inputs.values.quantities import LENGTH
from radhaz_geo.report.data.study import tidy
from radhaz_geo.report.data.summary import json_bytes
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.probe import Probe, probe
from radhaz_geo.rf.limits import BOTH_LIMITS, Limit
from radhaz_geo.site.model import Site

_UP = LENGTH.within(0, LENGTH.high)


def _offsets_m(text: str) -> tuple[float, float, float]:
    parts = text.split(";" if ";" in text else ",")
    if len(parts) != 3:
        raise InputError(f"{phrases.quoted(text)} is not three lengths. Write EAST,NORTH,UP, such as --at 10,-25,6ft.")
    return LENGTH(parts[0]), LENGTH(parts[1]), _UP(parts[2])


def _located_m(site: Site, latitude: str, longitude: str, height: str) -> tuple[float, float, float]:
    assert site.frame is not None
    lat, lon = flag("--lat", coordinates.latitude_deg, latitude), flag("--lon", coordinates.longitude_deg, longitude)
    way = crs.datum_conversion(site.datum, *(site.stated_position_deg or (lat, lon)))
    east_m, north_m = way.to_local(site.frame, np.array([[lon, lat]]))[0].tolist()
    if not (away_m := float(np.hypot(east_m, north_m))) <= LENGTH.high:
        hint = crs.position_hint(np.array([lon, lat]), site.frame) or "Check both."
        raise InputError(f"--lat and --lon: the point is {phrases.distance(away_m)} from the site. {hint}")
    return east_m, north_m, flag("--height", _UP, height)


def _levels(density_mw_cm2: float, share_of: Callable[[Limit], float]) -> dict[str, Any]:
    percents = {limit.name: tidy(100 * share_of(limit)) for limit in BOTH_LIMITS}
    return {"density_mw_cm2": tidy(density_mw_cm2), "percent_of_limit": percents}


def _warnings(site: Site) -> list[str]:
    """A probe has no verdict for a doubt to reach. Of those with a range, only one bears on the level in the open."""
    doubts = [doubt for doubt in site.doubts if not doubt.ranges or doubt.code == "surface-model"]
    return [*map(str, doubts), *site.warnings]


def run_probe(path: Path, changes: WhatIfFlags, settings: Settings, point: Point, as_json: bool) -> int:
    at, position = point.at, (point.lat, point.lon, point.height)
    if (at is None and None in position) or (at is not None and any(position)):
        raise InputError("give the point either as --at EAST,NORTH,UP or as all of --lat, --lon and --height.")
    point_m = flag("--at", _offsets_m, at) if at is not None else None
    site = load(path, WhatIf(**changes._asdict()), "probe", Overrides(**settings._asdict()))
    terminal.print_columns(site.readings)
    terminal.warn(_warnings(site))
    found = probe(site, *(point_m or _located_m(site, point.lat or "", point.lon or "", point.height or "")))
    if as_json:
        terminal.print_json(json_bytes(_document(site, found)))
    else:
        with phrases.in_units(site.units):
            _print(site, found)
    return 0


def _document(site: Site, found: Probe) -> dict[str, Any]:
    return {
        "point": dict(zip(("east_m", "north_m", "up_m"), map(tidy, found.point_m), strict=True)),
        **_levels(found.density_mw_cm2, found.share_of),
        "antennas": [
            {"name": r.antenna.name, "third_party": r.antenna.is_third_party, **_levels(r.density_mw_cm2, r.share_of)}
            | {
                "range_m": tidy(r.range_m),
                "off_axis_deg": round(r.off_axis_deg, 4),
                "pointing": r.pointing,
                "counts": r.counts,
            }
            for r in found.readings
        ],
        "method": site.method,
        "limits": site.standard.key,
        "what_if": site.what_if,
        "warnings": _warnings(site),
        "assumptions": found.remarks,
    }


def _print(site: Site, found: Probe) -> None:
    def levels(density_mw_cm2: float, share_of: Callable[[Limit], float]) -> list[str]:
        return [
            phrases.figure(density_mw_cm2),
            *(f"{phrases.figure(100 * share_of(k), 3)}%" for k in BOTH_LIMITS),
        ]

    east, north, up = map(phrases.length, found.point_m)
    terminal.say(f"{east} east, {north} north, {up} above the ground", lead=f"{site.name}: ")
    terminal.print_method(site.antennas[0].transmitter.radio)
    terminal.print_what_if(site.what_if)
    rows = [
        [
            r.antenna.label + (" (not added)" if not r.counts else ""),
            phrases.length(r.range_m),
            f"{r.off_axis_deg:.2f}°",
            *levels(r.density_mw_cm2, r.share_of),
        ]
        for r in found.readings
    ]
    if len(rows) > 1 or site.ambient:
        rows.append(["Total", "", "", *levels(found.density_mw_cm2, found.share_of)])
    terminal.print_table(
        Table("", ["Antenna", "Range", "Off axis", "mW/cm²", "Of public limit", "Of occupational"], rows)
    )
    reached = [limit.label for limit in BOTH_LIMITS if found.share_of(limit) >= 1]
    terminal.say(
        f"\nThe level exceeds the {' and the '.join(reached)}." if reached else "\nThe level is below both limits.",
        "bold red" if reached else "bold green",
    )
    for reading in found.readings:
        if reading.antenna.is_sweeping:
            terminal.say(f"The worst pointing of {reading.antenna.name} is {reading.pointing}.")
    terminal.say(" ".join(found.remarks), "dim")
