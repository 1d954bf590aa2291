"""The remedies and the transmit masks as tables."""

import math

from radhaz_geo.basics import phrases
from radhaz_geo.report.tables.margins import basis_in_words
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.fencing.cures import Cure, Kind
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.rf.sectors import Sector

_NO_HELP = "no value is sufficient"
_NOUNS: dict[Kind, str] = {
    "max_power_w": "power",
    "min_elevation_deg": "elevation",
    "min_mount_height_m": "height",
    "usable_slots": "slots",
}


def left_open_in_words(titles: list[str]) -> str:
    """Return what a remedy leaves to be verified, to follow the word "leaves"."""
    shown = [*titles[:3], *([f"And {len(titles) - 3:,} more"] if len(titles) > 3 else [])]
    return f"{'this item' if len(titles) == 1 else 'these items'} to verify: {'. '.join(shown)}."


def remedy_tables(review: FenceReview) -> list[Table]:
    """As the site is, and then for what the proposed fence can't fix."""
    title = "Remedies" if review.assessment.verdict == "exceeds" else "Operating limits"
    tables = [_remedies(review, title, review.cures, "the existing fences")]
    if review.cures_with_fence:
        title = "Remedies that are still needed with the proposed fence"
        tables.append(_remedies(review, title, review.cures_with_fence, "the proposed fence built"))
    return tables


def _remedies(review: FenceReview, title: str, cures: list[Cure], fences: str) -> Table:
    helping, notes = [cure for cure in cures if cure.helps], []
    if others := [cure.antenna.name for cure in cures if not cure.helps]:
        notes.append(
            f"No single change to {phrases.numbered(others, last='or')} brings the site within the public limit."
        )
    if helping:
        notes += [
            f"Any one of these values keeps every public place within the limit, with {fences} and all else unchanged.",
            basis_in_words(review),
            "Controls for workers may still be required.",
        ]
    if any(cure.power and cure.antenna.transmitter.has_stated_eirp for cure in helping):
        notes.append("An EIRP in the site file must change in proportion to the power.")
    notes += _left_open(helping, len(cures) > 1)
    header = ["Antenna", "Maximum power", "Pointing", "Minimum centerline height"]
    return Table(title, header, list(map(_row, helping)), " ".join(filter(None, notes)))


def _left_open(cures: list[Cure], names_antennas: bool) -> list[str]:
    """Return a sentence for each set of findings that some of the remedies leave."""
    remedies: dict[tuple[str, ...], list[str]] = {}
    for cure in cures:
        for kind in (kind for kind in _shown_kinds(cure) if kind in cure.leaves_open):
            antenna = f" of {phrases.quoted(cure.antenna.name)}" if names_antennas else ""
            remedies.setdefault(tuple(cure.leaves_open[kind]), []).append(f"the {_NOUNS[kind]}{antenna}")
    return [
        f"* Changing {phrases.listing(names, 4, 'or')} leaves {left_open_in_words(list(titles))}"
        for titles, names in remedies.items()
    ]


def _shown_kinds(cure: Cure) -> tuple[Kind, Kind, Kind]:
    return "max_power_w", "min_elevation_deg" if cure.usable_slots is None else "usable_slots", "min_mount_height_m"


def _pointing(cure: Cure) -> tuple[str, str]:
    """Return the remedy and the present value."""
    if not cure.antenna.transmitter.radio.is_directional:
        return "makes no difference", ""
    if cure.usable_slots is not None:
        slots = [f"{phrases.slot(west)} to {phrases.slot(east)}" for west, east in cure.usable_slots]
        return f"slots {phrases.listing(slots, 8)}" if slots else "no slot is sufficient", ""
    now = phrases.degrees(cure.antenna.pointing.lowest[1])
    if cure.elevations is None:
        return _NO_HELP, now
    low_deg, high_deg = cure.elevations
    upward = " or more" if high_deg == 90 else "" if high_deg == low_deg else f" to {phrases.degrees(high_deg)}"
    return f"elevation {phrases.degrees(low_deg)}{upward}", now


def _row(cure: Cure) -> list[str]:
    antenna, power, height = cure.antenna, _NO_HELP, _NO_HELP
    if cure.power:
        power = f"{phrases.figure(cure.power.power_w)} W{' or more' if cure.power.is_capped else ''}"
    if cure.mount_height_m:
        height = phrases.length(cure.mount_height_m, math.ceil, 2)
    cells = (
        (power, f"{phrases.figure(antenna.transmitter.stated_power_w)} W"),
        _pointing(cure),
        (height, phrases.length(antenna.mount_height_m, decimals=2)),
    )
    return [
        antenna.name,
        *(
            f"{remedy}{' *' if kind in cure.leaves_open else ''}" + (f"\nnow {now}" if now else "")
            for kind, (remedy, now) in zip(_shown_kinds(cure), cells, strict=True)
        ),
    ]


def masked(review: FenceReview) -> list[Cure]:
    """The cures whose mask says something: with the proposed fence in place, if that leaves any."""
    cures = review.cures_with_fence or review.cures
    return [cure for cure in cures if set(cure.no_transmit or ()) - set(cure.antenna.pointing.barred)]


def _azimuths(sector: Sector) -> str:
    edges = " to ".join(map(phrases.degrees, sector.edges_deg))
    return "any azimuth" if sector.span_deg == 360 else f"{edges} ({sector.width_in_words})"


def mask_table(review: FenceReview, cure: Cure) -> Table:
    sectors, with_fence = cure.no_transmit or (), ", with the proposed fence" if review.cures_with_fence else ""
    rows = [
        [
            _azimuths(sector),
            "at any elevation" if sector.below_deg is None else f"below {phrases.degrees(sector.below_deg)}",
        ]
        for sector in sectors
    ]
    written = ", ".join(f'"{sector.as_written()}"' for sector in sectors)
    left_open = f"It leaves {left_open_in_words(titles)} " if (titles := cure.leaves_open.get("no_transmit")) else ""
    return Table(
        f"Transmit mask for {phrases.quoted(cure.antenna.name)}{with_fence}",
        ["True azimuth", "Do not transmit"],
        rows,
        f"{left_open}To apply it, give the antenna: no_transmit = [{written}]",
    )
