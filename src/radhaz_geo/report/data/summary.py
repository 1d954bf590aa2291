"""summary.json."""

import json
import math
from typing import Any

from radhaz_geo._version import __version__
from radhaz_geo.basics import phrases
from radhaz_geo.report.data.study import study_fields
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.site.model import Site

FORMAT = 1


def json_bytes(document: dict[str, Any]) -> bytes:
    return (json.dumps(document, indent=2, ensure_ascii=True, allow_nan=False) + "\n").encode()


def _position(site: Site, east_m: float, north_m: float) -> dict[str, float]:
    if site.frame is None:
        return {}
    latitude_deg, longitude_deg = site.frame.lat_lon(east_m, north_m)
    return {"latitude": round(latitude_deg, 8), "longitude": round(longitude_deg, 8)}


def _finding(site: Site, finding: Finding) -> dict[str, Any]:
    point = finding.shape.point_on_surface()
    return {
        "code": finding.code,
        "severity": finding.severity,
        "subject": finding.subject,
        "title": finding.title,
        "message": finding.message,
        "antennas": list(finding.antennas),
        "building": finding.building,
        "pointing": finding.pointing,
        "accepted": finding.accepted,
        "controls": list(finding.controls),
        "shares": [
            {"antenna": each.antenna, "third_party": not each.is_own, "percent": round(100 * each.share, 2)}
            for each in finding.shares
        ],
        **_position(site, point.x, point.y),
    }


def summary(assessment: Assessment) -> dict[str, Any]:
    site = assessment.site
    peaks = [zone.peak for zone in assessment.local_zones if zone.limit == PUBLIC and zone.violation]
    what_if = [f"What-if flags were used: {site.what_if}."] if site.what_if else []
    return {
        "format": FORMAT,
        "version": __version__,
        "site": {
            "name": site.name,
            **_position(site, 0, 0),
            "datum": site.datum,
            "datum_transformation": site.datum_operation,
            "body_height_m": site.body_height_m,
            "ambient_percent": round(100 * site.ambient, 6),
            "ambient_source": site.ambient_source,
        },
        "method": site.method,
        "limits": site.standard.key,
        "verdict": assessment.verdict,
        "message": assessment.message,
        "conditions": [condition._asdict() for condition in assessment.conditions],
        "public_peak_percent": phrases.rounded(100 * max(peaks), 1, math.ceil) if peaks else None,
        "what_if": site.what_if,
        "antennas": [
            study_fields(antenna.transmitter, antenna.pointing)
            | {"mount_height_m": round(antenna.mount_height_m, 4)}
            | _position(site, antenna.east_m, antenna.north_m)
            for antenna in site.antennas
        ],
        "findings": [_finding(site, finding) for finding in assessment.findings],
        "warnings": [*what_if, *assessment.warnings],
        "assumptions": [f"{origin}: {text}" for origin, text in assessment.assumptions],
        "inputs": [{"file": file.name, "sha256": file.sha256} for file in site.inputs],
        "sources": [source._asdict() for source in site.sources],
        "accounts": [
            {"file": a.place, "of": a.noun, "given": a.given, "used": a.used, "left_out": dict(a.left_out)}
            for a in site.accounts
        ],
        "fingerprint": site.fingerprint,
    }
