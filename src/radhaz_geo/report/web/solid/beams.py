"""The antennas, and their volumes. Identical antennas share a volume, and those that point alike a sweep."""

import math
from typing import Any

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.review.exposure.beams import drawn_length_m
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import LIMITS, Limit
from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.site.model import Antenna
from radhaz_geo.zones.skin import profile_m, sweep
from radhaz_geo.zones.volume import Volume


def _flat(values: Floats, decimals: int) -> list[float]:
    # Adding zero turns −0.0 into 0.0.
    return (values.round(decimals) + 0.0).ravel().tolist()


def antenna_body(antenna: Antenna) -> dict[str, Any]:
    """One that sweeps is drawn at its lowest pointing, and one with no pointing level."""
    radio, pointing = antenna.transmitter.radio, antenna.pointing
    look_deg = (pointing.fixed or pointing.lowest) if pointing.is_stated else (0.0, 0.0)
    body = {
        "name": antenna.name,
        "kind": radio.symbol,
        "centre_m": [round(value, 3) for value in antenna.source.position_m],
        "base_m": round(antenna.base_m, 3),
        "look_deg": [round(angle, 2) for angle in look_deg],
        "size_m": round(radio.size_m, 3),
    }
    if face := radio.face:
        body["face_m"] = [round(face.width_m, 3), round(face.height_m, 3)]
        body |= {"isRectangle": face.is_rectangle, "hasRadome": bool(radio.radome_radius_m) and radio.has_feed}
    return body


def sectors(antenna: Antenna) -> list[dict[str, Any]]:
    """Where it doesn't transmit, as far as its beam would reach."""
    windows = antenna.pointing.travel.windows
    low_deg, high_deg = min(own.low_deg for own in windows), max(own.high_deg for own in windows)
    return [
        {
            "paint": "barred",
            "centre_m": [round(value, 3) for value in antenna.source.position_m],
            "azimuths_deg": [sector.azimuth_deg, sector.azimuth_deg + sector.span_deg],
            "elevations_deg": [round(low_deg, 2), round(min(sector.floor_deg, high_deg), 2)],
            "reach_m": round(drawn_length_m(antenna), 2),
        }
        for sector in antenna.pointing.barred
        if sector.floor_deg > low_deg
    ]


def volumes(assessment: Assessment) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """The volumes, least strict first, and their sweeps. `antennas` and `sweep` are indices."""
    owners: dict[tuple[Limit, Volume], list[int]] = {}
    for index, antenna in enumerate(assessment.site.antennas):
        # Where two limits have one volume, it is drawn for the stricter.
        for volume, limit in {volume: limit for limit, volume in assessment.volumes[antenna.name]}.items():
            if volume.extents_m[0]:
                owners.setdefault((limit, volume), []).append(index)
    pointings = list(dict.fromkeys(volume.source.pointing for _, volume in owners))
    rows = [
        {
            "paint": f"volume-{limit.name}",
            "antennas": owners[limit, volume],
            "sweep": pointings.index(volume.source.pointing),
            "profile_m": _flat(profile_m(volume), 4),
        }
        for limit, volume in sorted(owners, key=lambda pair: LIMITS.index(pair[0]))
    ]
    return rows, [_sweep(pointing) for pointing in pointings]


def _sweep(pointing: Pointing) -> dict[str, Any]:
    rims, caps, lines = sweep(pointing)
    return {
        "rims": [_flat(frames, 6) for frames in rims],
        "caps": [[_flat(profile, 6), _flat(frames, 6)] for profile, frames in caps],
        "lines": [_flat(line, 5) for line in lines],
        "isWide": pointing.is_stated and not pointing.fixed,
    }


def tops_m(assessment: Assessment) -> list[float]:
    """About how high each antenna's volume goes."""
    tops = []
    for antenna in assessment.site.antennas:
        rise = math.sin(math.radians(max(window.high_deg for window in antenna.source.pointing.windows)))
        reaches_m = [float(volume.extents_m[0]) for _, volume in assessment.volumes[antenna.name]]
        tops.append(antenna.source.position_m[2] + max(rise, 0) * max(reaches_m, default=0))
    return tops
