"""The margins as a table."""

import math

from radhaz_geo.basics import phrases
from radhaz_geo.report.tables.table import Table
from radhaz_geo.review.exposure.wording import height_in_words, structure_in_words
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


def _row(site: Site, name: str, margin: Margin, words: str) -> list[str]:
    place = "public ground" if margin.building is None else structure_in_words(site, margin.building)
    return [name, f"{words} *" if margin.is_past_data else words, "none" if margin.size is None else place]


def _nearest_building(site: Site, margins: Margins) -> str:
    if margins.nearest is None:
        return "None of the public buildings that were examined is under a beam." if site.is_solid.any() else ""
    building, exposed_from_m = margins.nearest
    return (
        f"The {building.noun} that is closest to being exposed is {structure_in_words(site, building)}. Its height is "
        f"{height_in_words(building)}, and the limit would be exceeded on it at a height of "
        f"{phrases.length(exposed_from_m, math.floor)}."
    )


def basis_in_words(review: FenceReview) -> str:
    """Return the sentence that says at which heights the margins and the remedies hold, if that matters."""
    if review.is_at_best_heights:
        return "The site has items to verify, so these figures hold only at the best estimate of each height."
    if any(finding.accepted and finding.condition for finding in review.assessment.findings):
        return "These figures hold at every height that the conditions allow."
    return "These figures hold over the whole range of each uncertain height." if review.has_ranges else ""


def margin_table(review: FenceReview, margins: Margins) -> Table:
    site = review.assessment.site
    power, elevation, azimuth, height, position, _ = margins
    most_m = phrases.length(MOST_MOVE_M, decimals=0)
    goes_under = any(antenna.pointing.lowest[1] < 0 for antenna in site.own_antennas)
    rows = [
        _row(site, "Power", power, _power(power.size)),
        _row(
            site,
            "Elevation",
            elevation,
            f"Within the limit at any lower elevation{'' if goes_under else ', down to the horizon'}"
            if elevation.size is None
            else f"{_down(elevation.size)}° lower",
        ),
        _row(
            site,
            "Azimuth",
            azimuth,
            "Within the limit at any azimuth" if azimuth.size is None else f"{_down(azimuth.size)}° either way",
        ),
        _row(
            site,
            "Centerline height",
            height,
            "Within the limit at any lower height"
            if height.size is None
            else f"{phrases.length(height.size, math.floor)} lower",
        ),
        _row(
            site,
            "Position",
            position,
            f"{most_m} or more"
            if position.size is None
            else f"{phrases.length(position.size, math.floor)} in any direction",
        ),
    ]
    if not any(antenna.transmitter.radio.is_directional for antenna in site.own_antennas):
        del rows[1:3]
    together = ", and applies to all antennas together" if len(site.antennas) > 1 else ""
    if site.third_parties:
        together = ", and applies only to the station's own antennas"
    notes = [
        _nearest_building(site, margins),
        f"Each margin assumes that the other inputs stay as stated{together}.",
        basis_in_words(review),
    ]
    if any(finding.code == "unknown-feed" for finding in review.assessment.findings):
        notes.append("They do not cover the feed of unknown size that the public can reach.")
    if any(margin.is_past_data for margin in (power, elevation, azimuth, height, position)):
        notes.append(
            "* Within this margin, a beam extends beyond the building or terrain data, where nothing was checked."
        )
    header = ["Input", "Margin", "First place to exceed the limit"]
    return Table("Margins", header, rows, " ".join(filter(None, notes)))
