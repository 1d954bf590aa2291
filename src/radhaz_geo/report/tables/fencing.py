"""The fence review as tables."""

import math
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.report.data.fence_files import corner_rows
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.wording import place_in_words
from radhaz_geo.review.fencing.proposal import Enclosure
from radhaz_geo.review.fencing.remedies import Remedy
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.fencing.shares import Share
from radhaz_geo.rf.limits import CATEGORIES_SOURCE, SHARING_SOURCE

_NO_HELP = "can't clear it"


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
        for row in corner_rows(review, enclosure)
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
            f"{elevation}\nnow {phrases.degrees(antenna.pointing.lowest[1])}"
            if antenna.transmitter.radio.is_directional
            else "makes no difference",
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
            f"Shares of the {shared.zone.limit.label} on {place_in_words(shared.zone.place)}",
            ["Source", "At the worst point", "At its highest", "Over 5%"],
            [row("Antenna", share) for share in shared.antennas if share.responsible or share.at_peak >= 0.001]
            + [row("Operator", share) for share in shared.operators],
            f"Each licensee over 5% shares the responsibility: {SHARING_SOURCE}. Antennas under 0.1% are not listed.",
        )
        for shared in review.shares
    ]
