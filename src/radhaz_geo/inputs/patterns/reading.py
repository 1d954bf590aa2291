"""A maker's pattern file, as an envelope that is nowhere under any of its cuts."""

import math
from itertools import pairwise
from pathlib import Path

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.inputs.files import sheets
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.files.text import decode, read_bytes
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.patterns import makers, tables, unread
from radhaz_geo.inputs.patterns.cuts import Pattern
from radhaz_geo.inputs.patterns.scales import LOW_GAIN_DBI, SAME_GAIN_DB, in_dbi
from radhaz_geo.rf.envelope import OET65, Envelope, Point, from_pattern
from radhaz_geo.rf.geostationary import wrap_deg
from radhaz_geo.site.remarks import antenna_doubt

# An antenna radiates over half of its power, and an envelope overstates that. The margin is for coarse tables.
_LEAST_RADIATED = 0.15
_WHOLE_DEG = 170.0
_REMEDIES = {
    "pattern-mismatch": "Correct gain, or name this antenna's own pattern file",
    "pattern-incomplete": "Name a complete pattern file",
    "pattern-unclear": "Name a file with only angles and gains",
}


def read_pattern(written: str, folder: Path, antenna: str, gain_dbi: float, journal: Journal) -> Envelope:
    with located("sidelobes"):
        path = local_file(written, folder)
        with located(path.name):
            pattern = read_pattern_file(path, journal)
    if not any(account.place == path.name and account.given == pattern.rows for account in journal.accounts):
        journal.account(path.name, "row", pattern.rows, pattern.used, pattern.left_out)
    peak_dbi = max(gain_dbi, gain_dbi if pattern.gain_dbi is None else pattern.gain_dbi)
    cuts, scales = in_dbi(pattern.cuts, gain_dbi, peak_dbi)
    said = [f"its levels are read as {phrases.listing(scales)}"]
    if len(cuts) > 1:
        said.append(f"the highest of its {len(cuts)} cuts is used all around the axis")
    stated_dbi = max([peak_dbi, *(value for cut in cuts for a, value in cut if abs(wrap_deg(a)) < 0.01)])
    cuts = _tilted(pattern, cuts, said)
    cuts += _unlisted(pattern, cuts, gain_dbi, said)
    envelope = from_pattern(f"the manufacturer's pattern in {path.name}", *cuts, peak_dbi=peak_dbi)
    journal.read_antenna_as(antenna, f"{path.name}: {'; '.join(said)}.")
    misfits = []
    if stated_dbi > gain_dbi + SAME_GAIN_DB:
        misfits.append(f"the peak is {stated_dbi:.1f} dBi, but the antenna's gain is {gain_dbi:.1f} dBi")
    elif (share := _radiated(envelope)) < _LEAST_RADIATED:
        misfits.append(f"the beam is too narrow for {gain_dbi:.1f} dBi, and carries only {share:.1%} of the power")
    for (code, remedy), causes in zip(_REMEDIES.items(), (misfits, pattern.gaps, pattern.puzzles), strict=True):
        if causes:
            text = f"in the pattern file {path.name}, {phrases.listing(causes, 4)}."
            journal.doubt(antenna_doubt(code, antenna, text, f"{remedy} in sidelobes, or remove that key."))
    return envelope


def read_pattern_file(path: Path, journal: Journal) -> Pattern:
    data = read_bytes(path, caps.TABLE_BYTES)
    if sheets.is_workbook(data):
        pattern = tables.read_tables(sheets.workbook_sheets(data))
    elif (text := decode(data, path.name, journal)).count("\n") > 2 * caps.INVENTORY_ROWS:
        raise InputError(f"it is over the limit of {2 * caps.INVENTORY_ROWS:,} rows. Keep only the principal cuts.")
    elif makers.is_nsma(text):
        pattern = makers.read_nsma(text)
    elif makers.is_msi(text):
        pattern = makers.read_msi(text)
    else:
        unread.refuse_other_formats(text)
        rows = tables.split_on_spaces(text)
        pattern = tables.read_tables({"": sheets.Sheet(rows)} if rows else sheets.text_sheets(text))
    pattern.cuts = [cut for cut in pattern.cuts if cut.points]
    if len({abs(angle_deg) for cut in pattern.cuts for angle_deg, _ in cut.points}) < 2:
        raise InputError("it has fewer than two angles. Give rows of angle and gain, or an NSMA or MSI file.")
    return pattern


def _tilted(pattern: Pattern, cuts: list[list[Point]], said: list[str]) -> list[list[Point]]:
    """A horizontal cut runs through the tilted beam, so its levels lie up to the tilt further from the axis."""
    vertical = [cut for cut, as_read in zip(cuts, pattern.cuts, strict=True) if as_read.is_vertical]
    _, peak_deg = min(((-value, abs(wrap_deg(a))) for cut in vertical for a, value in cut), default=(0, 0))
    seen_deg = min(peak_deg, 180 - peak_deg)
    tilt_deg = max(seen_deg, pattern.tilt_deg)
    if not tilt_deg:
        return cuts
    said.append(f"its beam is tilted by {phrases.degrees(tilt_deg)}, so the pattern is widened by that much")

    def widened(cut: list[Point], by_deg: float) -> list[Point]:
        signed = [(wrap_deg(angle_deg), value) for angle_deg, value in cut]
        moved = [(math.copysign(min(abs(a) + by_deg, 180), a), value) for a, value in signed]
        return moved + [(side * by_deg, value) for a, value in signed if a == 0 for side in (0, -1)]

    return [
        widened(cut, tilt_deg - seen_deg if as_read.is_vertical else tilt_deg)
        for cut, as_read in zip(cuts, pattern.cuts, strict=True)
    ]


def _unlisted(pattern: Pattern, cuts: list[list[Point]], gain_dbi: float, said: list[str]) -> list[list[Point]]:
    """Cuts for the angles that the file leaves out, inside its first and past its last."""
    points = sorted((abs(wrap_deg(angle_deg)), value) for cut in cuts for angle_deg, value in cut)
    (first_deg, _), (last_deg, last_dbi) = points[0], points[-1]
    added = []
    if gain_dbi < LOW_GAIN_DBI and first_deg > 0:
        added.append([(0.0, gain_dbi), (first_deg * 0.999, gain_dbi)])
        said.append(f"inside {phrases.degrees(first_deg)}, where it starts, the full gain is taken")
    if last_deg < _WHOLE_DEG:
        beyond_deg = [last_deg, *(a for a in (1, 2, 3, 5, 7, 10, 14, 20, 28, 38, 48, 180) if a > last_deg)]
        added.append([(a, max(last_dbi, min(OET65.gain_dbi(a), gain_dbi))) for a in beyond_deg])
        said.append(f"past {phrases.degrees(last_deg)}, the higher of its last level and OET-65's envelope is taken")
        if gain_dbi < LOW_GAIN_DBI:
            pattern.gaps.append(
                f"the data ends at {phrases.degrees(last_deg)}, and such an antenna can have a strong back lobe"
            )
    return added


def _radiated(envelope: Envelope) -> float:
    """The mean gain over the sphere, which is the share of the power that the envelope radiates."""
    angles_deg = [0.0, *(180 * 0.95**step for step in range(250, -1, -1))]
    return sum(
        10 ** (envelope.gain_dbi(inner) / 10) * (math.cos(math.radians(inner)) - math.cos(math.radians(outer))) / 2
        for inner, outer in pairwise(angles_deg)
    )
