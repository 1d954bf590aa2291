"""The margins as a table."""

import math

from radhaz_geo.basics import phrases
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.margins.margins import MOST_POWER_DB, Margin, Margins
from radhaz_geo.review.margins.position import MOST_MOVE_M
from radhaz_geo.rf.radio import from_db
from radhaz_geo.site.model import Site


def _down(value: float) -> str:
    return f"{phrases.rounded(value, 2 if value < 1 else 1, math.floor):g}"


def _power(size_db: float | None) -> str:
    if size_db is None:
        return f"{MOST_POWER_DB:g} dB or more"
    return f"{_down(size_db)} dB more ({phrases.rounded(from_db(size_db), 2, math.floor):g} times)"


def _row(name: str, margin: Margin, words: str) -> list[str]:
    place = "public ground" if margin.building is None else phrases.quoted(margin.building)
    return [name, f"{words} *" if margin.is_past_data else words, "none" if margin.size is None else place]


def _nearest_building(site: Site, margins: Margins) -> str:
    if margins.nearest is None:
        return "No public building that was examined is under a beam." if site.is_solid.any() else ""
    building, exposed_from_m = margins.nearest
    is_range = building.high_m - building.low_m > 0.5
    height = phrases.length_range(building.low_m, building.high_m) if is_range else phrases.length(building.high_m)
    own = f"it {'may be' if is_range else 'is'} {height} {'up' if building.is_platform else 'tall'}"
    return (
        f"The {building.noun} closest to being exposed is {phrases.quoted(building.name)}: {own}, "
        f"and would be exposed from {phrases.length(exposed_from_m, math.floor)}."
    )


def basis_in_words(review: FenceReview) -> str:
    """Return the sentence that says at which heights the margins and the remedies hold, if that matters."""
    if review.is_at_best_heights:
        return "The site is not fully checked, so these figures hold only at the best estimate of each height."
    if any(finding.accepted and finding.condition for finding in review.assessment.findings):
        return "These figures hold at any height that the conditions allow, right up to a deciding height."
    return "These figures hold at any heights within their ranges." if review.has_ranges else ""


def margin_table(review: FenceReview, margins: Margins) -> Table:
    site = review.assessment.site
    power, elevation, azimuth, height, position, _ = margins
    most_m = phrases.length(MOST_MOVE_M, decimals=0)
    goes_under = any(antenna.pointing.lowest[1] < 0 for antenna in site.own_antennas)
    rows = [
        _row("Power", power, _power(power.size)),
        _row(
            "Elevation",
            elevation,
            f"down to the {'ground' if goes_under else 'horizon'}"
            if elevation.size is None
            else f"{_down(elevation.size)}° lower",
        ),
        _row("Azimuth", azimuth, "any angle" if azimuth.size is None else f"{_down(azimuth.size)}° either way"),
        _row(
            "Height",
            height,
            "down to what it stands on" if height.size is None else f"{phrases.length(height.size, math.floor)} lower",
        ),
        _row(
            "Position",
            position,
            f"{most_m} or more"
            if position.size is None
            else f"{phrases.length(position.size, math.floor)} in any direction",
        ),
    ]
    if not any(antenna.transmitter.radio.is_directional for antenna in site.own_antennas):
        del rows[1:3]
    together = ", for all antennas together" if len(site.antennas) > 1 else ""
    if site.third_parties:
        together = ", for the station's own antennas only"
    notes = [
        _nearest_building(site, margins),
        f"Each margin is for one input at a time{together}.",
        basis_in_words(review),
    ]
    if any(finding.code == "unknown-feed" for finding in review.assessment.findings):
        notes.append("They leave out the feed of unknown size that the public can reach.")
    if any(margin.is_past_data for margin in (power, elevation, azimuth, height, position)):
        notes.append("* Within this margin a beam passes the edge of the data, where nothing was checked.")
    header = ["Input", "Could be off by", "First place over the limit"]
    return Table("Margins", header, rows, " ".join(filter(None, notes)))
