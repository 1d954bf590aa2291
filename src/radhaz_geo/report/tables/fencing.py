"""The fence review as tables."""

from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.report.data.fence_files import corner_rows
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.wording import ambient_in_words, place_in_words
from radhaz_geo.review.fencing.proposal import Enclosure
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.fencing.shares import Share
from radhaz_geo.review.findings.workers import stay_period
from radhaz_geo.rf.limits import LIMITS, PUBLIC
from radhaz_geo.rf.radio import FEED_REGION


def enclosure_in_words(enclosure: Enclosure) -> str:
    roof = f" on {phrases.quoted(enclosure.mounted_on)}" if enclosure.mounted_on else ""
    new = (
        f"{phrases.length(enclosure.new_length_m)} of new fence in {phrases.count(enclosure.sides.count('new'), 'run')}"
    )
    text = f"{enclosure.name}{roof}: {new}, around {phrases.area(enclosure.shape.area)}."
    if enclosure.extended:
        names = phrases.listing([phrases.quoted(fence.name) for fence in enclosure.extended])
        text = f"{enclosure.name}: {new}, added to {names}."
        if spare_m := sum(line.length for line in enclosure.spare_runs):
            text += f" {phrases.length(spare_m)} of the old fence may then come down."
    return f"{text} {enclosure.remark}".strip()


def setting_out(review: FenceReview, enclosure: Enclosure) -> Table:
    """Only the corners that a new run starts or ends at."""
    located = review.assessment.site.frame is not None

    def length(row: dict[str, Any], name: str) -> str:
        return phrases.either(f"{row[f'{name}_m']:.2f} m", f"{row[f'{name}_ft']:.1f} ft")

    ends = {"existing": "ties in", "wall": "ends at the edge" if enclosure.mounted_on else "ends at the wall"}
    rows = [
        [
            str(row["corner"]),
            *([f"{row['latitude']:.7f}", f"{row['longitude']:.7f}"] if located else []),
            f"{row['bearing_deg']:.2f}°",
            length(row, "distance"),
            ends.get(row["run"]) or length(row, "run"),
        ]
        for row in map(corner_rows(review, enclosure).__getitem__, enclosure.posts)
    ]
    header = ["Corner", *(["Latitude", "Longitude"] if located else []), "Bearing", "Distance", "Length to next"]
    note = f"From antenna {phrases.quoted(enclosure.antenna.name)}" + (", on true bearings; WGS84." if located else ".")
    return Table(enclosure_in_words(enclosure), header, rows, note)


def sign_table(review: FenceReview) -> Table:
    site, spacing = review.assessment.site, phrases.length(review.sign_spacing_m)
    rows = [
        [
            f"{limit.signal_word} ({limit.sign_colour})",
            site.standard.category(limit) or limit.label.removesuffix(" limit"),
            str(len(points_m)),
            where,
            phrases.duration(stay_s) if stay_s else "" if limit == PUBLIC else "none",
        ]
        for limit, where, points_m, stay_s, *_ in review.signs
    ]
    stay = (
        f"Longest stay in {stay_period(site).removesuffix('utes')}" if site.standard.allows_a_stay else "Longest stay"
    )
    parts = (
        "Each sign has five parts: the signal word in its color, the RF symbol, the source, how to behave, and a "
        "contact."
    )
    if (rules := site.standard.rules) is None:
        note = (
            f"{parts} Their form and their spacing of {spacing} are this study's own; local rules may ask for others."
        )
        return Table("Signs", ["Sign", "Limit", "Count", "Where", stay], rows, note)
    # The duties add up, so those of the lowest category are always named.
    duties = [
        f"Category {category.name} needs {category.duty}."
        for limit, category in zip(LIMITS, rules.categories, strict=True)
        if limit == PUBLIC or any(group.limit == limit for group in review.signs)
    ]
    note = (
        f"{rules.signs_note} {' '.join(duties)} {parts} Where the signs of two adjacent categories would share a "
        f"place, the lower is optional. The spacing of {spacing} is a choice: the rule gives none."
    )
    return Table("Signs", ["Sign", "Category", "Count", "Where", stay], rows, note)


def _share(ratio: float) -> str:
    return f"{ratio:.1%}" if ratio < 2 else phrases.excess(ratio)


def share_tables(review: FenceReview) -> list[Table]:
    site = review.assessment.site
    rules = site.standard.rules
    ambient = f"The ambient level adds {ambient_in_words(site)}. " if site.ambient else ""

    def row(kind: str, share: Share) -> list[str]:
        highest = "under 5%" if share.highest is None else _share(share.highest)
        return [f"{kind} {share.name}", _share(share.at_peak), highest, "yes" if share.responsible else "no"]

    return [
        Table(
            f"Shares of the {shared.zone.limit.label} "
            f"{FEED_REGION if shared.zone.open_peak < shared.zone.peak else f'on {place_in_words(shared.zone.place)}'}",
            ["Source", "At the worst point", "At its highest", "Over 5%"],
            [
                row("Third party" if share.is_third_party else "Antenna", share)
                for share in shared.antennas
                if share.responsible or share.at_peak >= 0.001
            ]
            + [row("Operator", share) for share in shared.operators],
            f"{rules.sharing_note if rules else ''} {ambient}Antennas under 0.1% are not listed.".strip(),
        )
        for shared in review.shares
        if sum(share.responsible for share in shared.antennas) > 1
    ]
