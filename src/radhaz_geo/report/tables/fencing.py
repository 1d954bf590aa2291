"""The fence review as tables."""

from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.report.data.fence_files import corner_rows
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.wording import ambient_in_words, at_place, structure_in_words
from radhaz_geo.review.fencing.proposal import Enclosure
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.fencing.shares import Share, SharedZone
from radhaz_geo.review.fencing.signs import SignGroup
from radhaz_geo.review.findings.workers import stay_period
from radhaz_geo.rf.limits import LIMITS, PUBLIC
from radhaz_geo.rf.radio import FEED_REGION
from radhaz_geo.site.model import Site


def enclosure_in_words(site: Site, enclosure: Enclosure) -> str:
    """Return the sentences that say how much fence a proposed enclosure needs."""
    roof = f" on {structure_in_words(site, enclosure.roof)}" if enclosure.roof else ""
    sides = phrases.count(enclosure.sides.count("new"), "run")
    text = f"{enclosure.name}{roof} needs {phrases.length(enclosure.new_length_m)} of new fence in {sides}"
    if not enclosure.extended:
        return phrases.joined(f"{text}, and encloses {phrases.area(enclosure.shape.area)}.", enclosure.remark)
    names = phrases.listing([phrases.quoted(fence.name) for fence in enclosure.extended])
    spare_m = sum(line.length for line in enclosure.spare_runs)
    spare = f"After that, {phrases.length(spare_m)} of the existing fence may be removed." if spare_m else ""
    return phrases.joined(f"{text}, added to {names}.", spare, enclosure.remark)


def setting_out(review: FenceReview, enclosure: Enclosure) -> Table:
    """Only the corners that a new run starts or ends at."""
    located = review.assessment.site.frame is not None

    def length(row: dict[str, Any], name: str) -> str:
        return phrases.either(f"{row[f'{name}_m']:.2f} m", f"{row[f'{name}_ft']:.1f} ft")

    ends = {
        "existing": "joins the existing fence",
        "wall": "ends at the edge" if enclosure.mounted_on else "ends at the wall",
    }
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
    note = f"Bearings and distances are from {phrases.antennas([enclosure.antenna.name])}."
    note = phrases.joined(note, "Bearings are true, and positions are in WGS84." if located else "")
    return Table(f"Corners of {enclosure.name.lower()}", header, rows, note)


def sign_table(review: FenceReview) -> Table:
    site, spacing = review.assessment.site, phrases.length(review.sign_spacing_m)
    rules, period = site.standard.rules, stay_period(site)

    def access(group: SignGroup) -> str:
        if group.max_stay_s:
            return f"At most {phrases.duration(group.max_stay_s)} in any {period}"
        return (
            "Trained workers only"
            if group.limit == PUBLIC and not group.is_locked_out
            else "No entry while transmitting"
        )

    rows = [
        [
            f"{group.limit.signal_word} ({group.limit.sign_colour})",
            site.standard.category(group.limit) or phrases.sentence(group.limit.label),
            str(len(group.points_m)),
            phrases.sentence(group.where),
            access(group),
        ]
        for group in review.signs
    ]
    header = ["Sign", "Category" if rules else "Level exceeded", "Count", "Location", "Access"]
    parts = "Each sign shows the signal word in its color, the RF symbol, the source, instructions and a contact."
    if rules is None:
        choice = f"The design of the signs and their spacing of {spacing} are choices of this study."
        return Table("Signs", header, rows, phrases.joined(parts, choice, site.standard.signs_caveat))
    # The duties add up, so those of the lowest category are always named.
    duties = [
        f"Category {category.name} requires {category.duty}."
        for limit, category in zip(LIMITS, rules.categories, strict=True)
        if limit == PUBLIC or any(group.limit == limit for group in review.signs)
    ]
    note = (
        f"{rules.signs_note} {' '.join(duties)} {parts} Where signs of two adjacent categories would be posted at the "
        f"same place, the lower one is optional. The rule sets no spacing, and this study uses {spacing}."
    )
    return Table("Signs", header, rows, note)


def _share(ratio: float) -> str:
    return f"{ratio:.1%}" if ratio < 2 else phrases.excess(ratio)


def share_tables(review: FenceReview) -> list[Table]:
    site = review.assessment.site
    rules = site.standard.rules
    ambient = f"The ambient level adds {ambient_in_words(site)}." if site.ambient else ""

    def row(kind: str, share: Share) -> list[str]:
        highest = "under 5%" if share.highest is None else _share(share.highest)
        return [f"{kind} {share.name}", _share(share.at_peak), highest, "yes" if share.responsible else "no"]

    def table(shared: SharedZone) -> Table:
        zone = shared.zone
        where = FEED_REGION if zone.open_peak < zone.peak else at_place(site, zone.place, zone.shape)
        rows = [
            row("Third party" if share.is_third_party else "Antenna", share)
            for share in shared.antennas
            if share.responsible or share.at_peak >= 0.001
        ]
        return Table(
            f"Contributions to the {zone.limit.label} {where}",
            ["Source", "At the worst point", "Maximum in the area", "Over 5%"],
            rows + [row("Operator", share) for share in shared.operators],
            phrases.joined(
                rules and rules.sharing_note, ambient, "Antennas that contribute less than 0.1% are not listed."
            ),
        )

    return [table(shared) for shared in review.shares if sum(share.responsible for share in shared.antennas) > 1]
