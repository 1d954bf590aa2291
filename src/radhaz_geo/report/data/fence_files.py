"""fence.csv, fence.toml and fence.json."""

import json
import math
from collections.abc import Sequence
from typing import Any

from radhaz_geo._version import __version__
from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import FOOT_M
from radhaz_geo.report.data.features import height_fields
from radhaz_geo.report.data.spreadsheet import csv_bytes
from radhaz_geo.report.data.summary import FORMAT
from radhaz_geo.review.fencing.cures import Cure
from radhaz_geo.review.fencing.proposal import Enclosure
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.fencing.shares import Share
from radhaz_geo.review.margins.margins import Margin

_CSV_COLUMNS = (
    "enclosure corner latitude longitude east_m north_m antenna bearing_deg distance_m distance_ft run_m run_ft "
    "building what_if method run"
)


def corner_rows(review: FenceReview, enclosure: Enclosure) -> list[dict[str, Any]]:
    site, antenna, rows = review.assessment.site, enclosure.antenna, []
    for number, ((x, y), run_m) in enumerate(
        zip(enclosure.corners_m.tolist(), enclosure.runs_m.tolist(), strict=True), 1
    ):
        latitude_deg, longitude_deg = site.frame.lat_lon(x, y) if site.frame else (math.nan, math.nan)
        east_m, north_m = x - antenna.east_m, y - antenna.north_m
        distance_m = math.hypot(east_m, north_m)
        values = [enclosure.name, number, round(latitude_deg, 8), round(longitude_deg, 8), x, y, antenna.name]
        values += [round(phrases.bearing_deg(east_m, north_m), 3) % 360]
        values += [round(length, 2) for metres in (distance_m, run_m) for length in (metres, metres / FOOT_M)]
        rows.append(
            dict(
                zip(
                    _CSV_COLUMNS.split(),
                    [*values, enclosure.mounted_on, site.what_if, site.method, enclosure.sides[number - 1]],
                    strict=True,
                )
            )
        )
    return rows


def fence_csv(review: FenceReview) -> bytes:
    return csv_bytes(_CSV_COLUMNS.split(), [row for e in review.enclosures for row in corner_rows(review, e)])


def site_file_block(review: FenceReview, enclosures: Sequence[Enclosure]) -> str:
    """Ready to paste."""
    lines = (
        [f"# Calculated with the what-if flags {what_if}.", ""] if (what_if := review.assessment.site.what_if) else []
    )
    for enclosure in enclosures:
        lines += [f"[[fence]]  # by the method {review.assessment.site.method}", f'name = "{enclosure.name}"']
        lines.append("proposed = true  # change to false once it is built")
        if enclosure.extended:
            names = phrases.listing([phrases.quoted(fence.name) for fence in enclosure.extended])
            lines.append(f"# It includes {names}. Keep that table too, because it shows what is already built.")
        if enclosure.as_fence.access == "none":
            lines.append('access = "none"')
        if enclosure.mounted_on:
            lines.append(f"mounted_on = {json.dumps(enclosure.mounted_on, ensure_ascii=False)}")
        corners = [f"[{x}, {y}]," for x, y in enclosure.corners_m.tolist()]
        lines += ["offsets = [", *("  " + " ".join(corners[i : i + 3]) for i in range(0, len(corners), 3)), "]", ""]
    return "\n".join(lines)


def _shares(key: str, shares: list[Share]) -> list[dict[str, Any]]:
    return [
        {
            key: share.name,
            "percent": round(100 * share.at_peak, 2),
            "highest_percent": share.highest and round(100 * share.highest, 2),
            "over_5_percent": share.responsible,
            "third_party": share.is_third_party,
        }
        for share in shares
    ]


def cure_fields(review: FenceReview, cure: Cure) -> dict[str, Any]:
    return {
        "antenna": cure.antenna.name,
        "max_power_w": cure.power and cure.power.power_w,
        "more_power_untried": bool(cure.power and cure.power.is_capped),
        "min_elevation_deg": cure.elevations and cure.elevations.low_deg,
        "max_elevation_deg": cure.elevations and round(cure.elevations.high_deg, 2),
        "min_mount_height_m": cure.mount_height_m,
        "usable_slots": cure.usable_slots,
        "elevation_mask": [sector._asdict() for sector in cure.elevation_mask],
        "no_transmit": None if cure.no_transmit is None else [sector.as_written() for sector in cure.no_transmit],
        "at_best_heights": review.is_at_best_heights,
        "leaves_open": cure.leaves_open,
    }


def margin_fields(review: FenceReview) -> dict[str, Any] | None:
    if (margins := review.margins) is None:
        return None
    each = {name: own for name, own in margins._asdict().items() if isinstance(own, Margin)}
    nearest = None
    if margins.nearest:
        building, exposed_from_m = margins.nearest
        nearest = {"name": building.name, **height_fields(building), "exposed_from_m": exposed_from_m}
    return {name: margin.size for name, margin in each.items()} | {
        "building": nearest,
        "limited_by": {name: margin.building and margin.building.name for name, margin in each.items()},
        "past_the_data": [name for name, margin in each.items() if margin.is_past_data],
        "at_best_heights": review.is_at_best_heights,
    }


def _other_method(review: FenceReview) -> dict[str, Any] | None:
    if review.other_method is None:
        return None
    other = review.assessment.by_diffraction
    area_m2 = phrases.rounded(other.public_zone_m2, 2, math.ceil)
    return {"method": other.site.method, "verdict": other.verdict, "area_m2": area_m2, "message": review.other_method}


def fence_document(review: FenceReview) -> dict[str, Any]:
    assessment, site = review.assessment, review.assessment.site
    return {
        "format": FORMAT,
        "version": __version__,
        "method": site.method,
        "limits": site.standard.key,
        "other_method": _other_method(review),
        "verdict": assessment.verdict,
        "message": assessment.message,
        "what_if": site.what_if,
        "settings": {"margin_m": review.margin_m, "shape": review.shape, "sign_spacing_m": review.sign_spacing_m},
        "fences": [
            {"name": c.fence.name, "adequate": c.adequate, "clearance_m": c.clearance_m, "message": c.in_words}
            | {"proposed": c.fence.is_proposed}
            for c in review.checks
        ],
        "proposed": [
            {
                "name": e.name,
                "mounted_on": e.mounted_on,
                "length_m": round(float(e.runs_m.sum()), 2),
                "new_length_m": round(e.new_length_m, 2),
                "offsets": e.corners_m.tolist(),
            }
            for e in review.enclosures
        ],
        "site_file_block": site_file_block(review, review.new_enclosures),
        "advice": review.advice(),
        "signs": [
            {
                "category": review.assessment.site.standard.category(limit),
                "signal_word": limit.signal_word,
                "where": where,
                "count": len(at),
                "max_stay_s": stay_s,
            }
            for limit, where, at, stay_s, *_ in review.signs
        ],
        "margins": margin_fields(review),
        "remedies": [cure_fields(review, cure) for cure in review.cures],
        "remedies_with_fence": [cure_fields(review, cure) for cure in review.cures_with_fence],
        "shares": [
            {
                "limit": shared.zone.limit.name,
                "surface": shared.zone.place.kind.name,
                "building": shared.zone.place.building_name,
                "antennas": _shares("antenna", shared.antennas),
                "operators": _shares("operator", shared.operators),
            }
            for shared in review.shares
        ],
        "fingerprint": site.fingerprint,
    }
