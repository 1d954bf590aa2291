"""Each doubt in the words of a filing: a title, and what is not known. `{}` stands for its subject."""

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.wording import structure_in_words, where_from_antenna
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.site.model import Site

_HEIGHT = "The height of {} is not established"
_BUILDINGS = "The building data may be incomplete"
_TERRAIN = "The ground elevations are not established"
_RADIO = "A parameter of {} is not established"
_PATTERN = "The radiation pattern of {} is not established"
_PLACE = "The placement of {} is not established"
_LIST = "The list of antennas is ambiguous"

# Where the statement is empty, the finding's facts say it all.
DOUBTS = {
    "unknown-height": (_HEIGHT, "No height is available for this structure."),
    "uncertain-height": (_HEIGHT, ""),
    "estimated-height": (_HEIGHT, "The recorded height is an estimate, not a measurement."),
    "conflicting-height": (_HEIGHT, "The sources disagree on the height of this structure."),
    "height-above-sea": (_HEIGHT, "The recorded height may be measured from sea level rather than from the ground."),
    "missing-parts": (_HEIGHT, "The structure has parts of different heights, which the building data omits."),
    "drawn-higher": (_HEIGHT, "The building data suggests that this structure may be taller than assumed."),
    "dropped-feature": (_BUILDINGS, "The data includes {} without a usable outline. It may be a building."),
    "incomplete-file": (_BUILDINGS, "Part of the data is missing, so some buildings may not have been examined."),
    "file-elsewhere": (_BUILDINGS, "One of the building files covers a different area, and has no data for this site."),
    "beyond-fetched-area": (
        "The beam extends beyond the area examined",
        "The beam exceeds the public limit outside the area for which data was obtained.",
    ),
    "doubtful-fence": ("An outline may not be a fence", "It is not established that {} keeps the public out."),
    "fence-gap": ("A fence has an opening", "The zones assume that the opening in {} has a locked gate."),
    "walked-fence": (
        "A fence was located with a handheld GPS",
        "The error in the position of {} may be greater than its clearance from the area above the public limit.",
    ),
    "datum-shift": (
        "Positions are in different datums",
        "The error of the conversion between the datums may be greater than the clearances at this site.",
    ),
    "unaccounted": ("An input file was not read completely", "Part of its content could not be accounted for."),
    "terrain-gap": (_TERRAIN, "The beam passes over ground for which there is no elevation data."),
    "terrain-void": (_TERRAIN, "The elevation data appears to have a void."),
    "surface-model": (_TERRAIN, "The elevation data may include roofs and trees."),
    "coarse-terrain": (_TERRAIN, "The elevation data is too coarse to confirm that the beam clears the ground."),
    "not-terrain": (_TERRAIN, "The data supplied as terrain may not hold ground elevations."),
    "sidecar-disagrees": (_TERRAIN, "The elevation data has conflicting values for its own position or scale."),
    "terrain-unit": (_TERRAIN, "It is not certain whether the elevation data is in meters or in feet."),
    "unknown-feed": ("The public can reach a feed of unknown size", ""),
    "reflection": ("The beam may be reflected by {}", ""),
    "low-gain": (_RADIO, "The stated gain is unusually low for the aperture, so the beam may be stronger than shown."),
    "small-aperture": (_RADIO, "The antenna is too few wavelengths across for the aperture formulas to apply."),
    "two-bands": (_RADIO, "The stated values belong to more than one band, and one gain was used for all of them."),
    "downlink-frequency": (_RADIO, "The stated frequency is in a receive band. An uplink beam would reach farther."),
    "unplaced-antennas": (_PLACE, "One position is stated for several antennas, which cannot all stand there."),
    "off-its-roof": (_PLACE, "The stated position is outside the structure that the antenna is mounted on."),
    "antenna-inside-building": (_PLACE, ""),
    "high-mount": (_PLACE, "The stated height is unusually great, and may be measured from another reference level."),
    "placement-assumed": (_PLACE, "The elevation angle or the height is not stated, so a low value is assumed."),
    "high-line-loss": (_RADIO, "The stated line loss is unusually high, and the result depends on it."),
    "brief-exposure": (
        "The limit on brief exposure was not evaluated",
        "The result depends on the low duty cycle of {}, whose bursts may exceed the limit on brief exposure.",
    ),
    "pattern-mismatch": (_PATTERN, "The pattern that was supplied does not agree with the stated gain."),
    "pattern-incomplete": (_PATTERN, "The pattern that was supplied does not cover all angles."),
    "pattern-unclear": (_PATTERN, "Part of the pattern that was supplied could not be interpreted."),
    "column-unclear": (_LIST, "The entry for {} could have more than one meaning."),
    "column-unused": (_LIST, "The column {} was not used, and may affect exposure."),
    "columns-disagree": (_LIST, "The list gives conflicting values for {}."),
    "datum-unknown": (_LIST, "The list gives no datum for the position of {}."),
    "row-left-out": (_LIST, "The list has a row that was not used, and that may describe another antenna."),
    "stale-value": (_LIST, "A value in the list for {} may be out of date."),
    "unit-unclear": (_LIST, "The unit of one of the values in the list is not certain."),
    "ambiguous-name": (
        "More than one structure is named {}",
        "It is not established which of them carries the antenna or the platform.",
    ),
    "unsummed-neighbours": (
        "Neighboring stations were not included",
        "Other stations within range could add to the levels here, but they could not be included.",
    ),
    "short-person": ("The assumed height of a person is unusually low", "The result depends on that height."),
    "cut-short": ("The calculation was cut short", ""),
}


def _subject_in_words(site: Site, finding: Finding) -> str:
    if finding.identity is not None:
        return structure_in_words(site, site.all_buildings[finding.identity])
    if finding.code == "reflection":
        return "the ground"
    if finding.antennas:
        return phrases.antennas(finding.antennas, 4)
    if finding.subject in site.made_up_names and finding.code in ("dropped-feature", "conflicting-height"):
        return "an unnamed feature" if finding.basis is None else f"a feature {where_from_antenna(site, finding.shape)}"
    return phrases.quoted(finding.subject)


def title_and_statement(site: Site, finding: Finding) -> tuple[str, str]:
    """Return the title of a doubt for a filing, and the sentence that says what is not known."""
    title, statement = (text.format(_subject_in_words(site, finding)) for text in DOUBTS[finding.code])
    if finding.code == "fence-gap" and finding.shape.length:
        statement += f" The opening is {phrases.length(finding.shape.length)} wide."
    return title, statement
