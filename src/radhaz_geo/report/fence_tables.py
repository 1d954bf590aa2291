"""The fence review as tables and files."""

import json
import math
from collections.abc import Sequence
from typing import Any

from radhaz_geo import phrases
from radhaz_geo._version import __version__
from radhaz_geo.phrases import FOOT_M
from radhaz_geo.report.spreadsheet import csv_bytes
from radhaz_geo.report.study import Table
from radhaz_geo.report.summary import FORMAT
from radhaz_geo.review.exposure_findings import place_in_words
from radhaz_geo.review.fence_review import FenceReview
from radhaz_geo.review.proposal import Enclosure
from radhaz_geo.review.remedies import Remedy
from radhaz_geo.review.shares import Share
from radhaz_geo.rf.limits import CATEGORIES_SOURCE, SHARING_SOURCE

_NO_HELP = "can't clear it"
_CSV_COLUMNS = (
    "enclosure corner latitude longitude east_m north_m antenna bearing_deg distance_m distance_ft run_m run_ft "
    "building what_if"
)


def _corners(review: FenceReview, enclosure: Enclosure) -> list[dict[str, Any]]:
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
        rows.append(dict(zip(_CSV_COLUMNS.split(), [*values, enclosure.mounted_on, site.what_if], strict=True)))
    return rows


def fence_csv(review: FenceReview) -> bytes:
    return csv_bytes(_CSV_COLUMNS.split(), [row for e in review.enclosures for row in _corners(review, e)])


def site_file_block(review: FenceReview, enclosures: Sequence[Enclosure]) -> str:
    """Ready to paste."""
    lines = (
        [f"# Worked out with the what-if flags {what_if}.", ""] if (what_if := review.assessment.site.what_if) else []
    )
    for enclosure in enclosures:
        lines += ["[[fence]]", f'name = "{enclosure.name}"']
        if enclosure.mounted_on:
            lines.append(f"mounted_on = {json.dumps(enclosure.mounted_on, ensure_ascii=False)}")
        corners = [f"[{x:.2f}, {y:.2f}]," for x, y in enclosure.corners_m.tolist()]
        lines += ["offsets = [", *("  " + " ".join(corners[i : i + 3]) for i in range(0, len(corners), 3)), "]", ""]
    return "\n".join(lines)


def enclosure_in_words(enclosure: Enclosure) -> str:
    roof = f" on {phrases.quoted(enclosure.mounted_on)}" if enclosure.mounted_on else ""
    return (
        f"{enclosure.name}{roof}: {len(enclosure.corners_m)} corners, {phrases.length(float(enclosure.runs_m.sum()))} "
        f"long, around {phrases.area(enclosure.shape.area)}. {enclosure.remark}"
    ).strip()


def setting_out(review: FenceReview, enclosure: Enclosure) -> Table:
    located = review.assessment.site.frame is not None
    rows = [
        [
            str(row["corner"]),
            *([f"{row['latitude']:.7f}", f"{row['longitude']:.7f}"] if located else []),
            f"{row['bearing_deg']:.2f}°",
            *(f"{row[f'{name}_m']:.2f} m ({row[f'{name}_ft']:.1f} ft)" for name in ("distance", "run")),
        ]
        for row in _corners(review, enclosure)
    ]
    header = ["Corner", *(["Latitude", "Longitude"] if located else []), "Bearing", "Distance", "Run to next"]
    note = f"From antenna {phrases.quoted(enclosure.antenna.name)}" + (", on true bearings; WGS84." if located else ".")
    return Table(enclosure_in_words(enclosure), header, rows, note)


def stay_in_words(stay_s: float | None) -> str:
    return "" if stay_s is None else f"{int(stay_s // 60)} min {int(stay_s % 60):02d} s"


def sign_table(review: FenceReview) -> Table:
    rows = [
        [f"{limit.signal_word} ({limit.sign_colour})", limit.category, str(len(points_m)), where, stay_in_words(stay_s)]
        for limit, where, points_m, stay_s in review.signs
    ]
    duties = dict.fromkeys(f"Category {g.limit.category} needs {g.limit.duty}." for g in review.signs)
    note = (
        f"Categories are those of {CATEGORIES_SOURCE}. {' '.join(duties)} Signs are at most "
        f"{phrases.length(review.sign_spacing_m)} apart, which is a setting: the rule gives no spacing. "
        "Where two would share a place, the lower is optional."
    )
    return Table("Signs", ["Sign", "Category", "Count", "Where", "Longest stay in 6 min"], rows, note)


def remedy_table(review: FenceReview) -> Table:
    def row(remedy: Remedy) -> list[str]:
        antenna, power_w = remedy.antenna, remedy.max_power_w
        power = _NO_HELP if power_w is None else f"{phrases.figure(power_w)} W{' or more' * remedy.power_capped}"
        elevation = _NO_HELP if remedy.min_elevation_deg is None else phrases.degrees(remedy.min_elevation_deg)
        height = (
            _NO_HELP if remedy.min_mount_height_m is None else phrases.length(remedy.min_mount_height_m, math.ceil, 2)
        )
        return [
            antenna.name,
            f"{power}\nnow {phrases.figure(antenna.transmitter.stated_power_w)} W",
            f"{elevation}\nnow {phrases.degrees(antenna.pointing.lowest[1])}",
            f"{height}\nnow {phrases.length(antenna.mount_height_m, decimals=2)}",
        ]

    return Table(
        "Remedies",
        ["Antenna", "Most power", "Lowest elevation", "Lowest mount height"],
        [row(remedy) for remedy in review.remedies],
        "Any one of these, with the existing fences and the other antennas as they are, leaves no public place over "
        "the limit. The height is the aperture centre's. Workers' controls may still be needed.",
    )


def mask_table(remedy: Remedy) -> Table:
    rows: list[list[Any]] = []
    for start_deg, end_deg, elevation_deg in remedy.mask:
        if rows and rows[-1][1] % 360 == start_deg and rows[-1][2] == elevation_deg:
            rows[-1][1] = end_deg
        else:
            rows.append([start_deg, end_deg, elevation_deg])
    return Table(
        f"Transmit mask for {phrases.quoted(remedy.antenna.name)}",
        ["Azimuth", "Lowest safe elevation"],
        [[f"{a:g}° to {b:g}°", "do not transmit" if e is None else phrases.degrees(e)] for a, b, e in rows],
    )


def share_tables(review: FenceReview) -> list[Table]:
    def row(kind: str, share: Share) -> list[str]:
        highest = "under 5%" if share.highest is None else phrases.percent(share.highest)
        return [f"{kind} {share.name}", f"{share.at_peak:,.1%}", highest, "yes" if share.responsible else "no"]

    return [
        Table(
            f"Shares of the {shared.zone.limit.label} on {place_in_words(shared.zone)}",
            ["Source", "At the worst point", "At its highest", "Over 5%"],
            [row("Antenna", share) for share in shared.antennas if share.responsible or share.at_peak >= 0.001]
            + [row("Operator", share) for share in shared.operators],
            f"Each licensee over 5% shares the responsibility: {SHARING_SOURCE}. Antennas under 0.1% are not listed.",
        )
        for shared in review.shares
    ]


def _shares(key: str, shares: list[Share]) -> list[dict[str, Any]]:
    return [
        {
            key: share.name,
            "percent": round(100 * share.at_peak, 2),
            "highest_percent": share.highest and round(100 * share.highest, 2),
            "over_5_percent": share.responsible,
        }
        for share in shares
    ]


def fence_document(review: FenceReview) -> dict[str, Any]:
    assessment, site = review.assessment, review.assessment.site
    return {
        "format": FORMAT,
        "version": __version__,
        "verdict": assessment.verdict,
        "message": assessment.message,
        "what_if": site.what_if,
        "settings": {"margin_m": review.margin_m, "shape": review.shape, "sign_spacing_m": review.sign_spacing_m},
        "fences": [
            {"name": c.fence.name, "adequate": c.adequate, "clearance_m": c.clearance_m, "message": c.message}
            for c in review.checks
        ],
        "proposed": [
            {
                "name": e.name,
                "mounted_on": e.mounted_on,
                "length_m": round(float(e.runs_m.sum()), 2),
                "offsets": e.corners_m.tolist(),
            }
            for e in review.enclosures
        ],
        "site_file_block": site_file_block(review, review.enclosures),
        "advice": review.advice(),
        "signs": [
            {
                "category": limit.category,
                "signal_word": limit.signal_word,
                "where": where,
                "count": len(at),
                "max_stay_s": stay_s,
            }
            for limit, where, at, stay_s in review.signs
        ],
        "remedies": [
            {
                "antenna": remedy.antenna.name,
                "max_power_w": remedy.max_power_w,
                "more_power_untried": remedy.power_capped,
                "min_elevation_deg": remedy.min_elevation_deg,
                "min_mount_height_m": remedy.min_mount_height_m,
                "elevation_mask": [sector._asdict() for sector in remedy.mask],
            }
            for remedy in review.remedies
        ],
        "shares": [
            {
                "limit": shared.zone.limit.name,
                "surface": shared.zone.place.kind,
                "building": shared.zone.place.building and shared.zone.place.building.name,
                "antennas": _shares("antenna", shared.antennas),
                "operators": _shares("operator", shared.operators),
            }
            for shared in review.shares
        ],
        "fingerprint": site.fingerprint,
    }
