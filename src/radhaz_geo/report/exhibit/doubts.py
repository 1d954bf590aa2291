"""Each doubt in the words of a filing: a title, and what is not known. `{}` stands for its subject, in quotes."""

from radhaz_geo.basics import phrases
from radhaz_geo.review.findings.finding import Finding

_HEIGHT = "The height of {} is not established"
_BUILDINGS = "The building data may be incomplete"
_TERRAIN = "The ground heights are not established"
_RADIO = "A value of an antenna is in doubt"
_PATTERN = "An antenna's pattern is in doubt"
_PLACE = "The placement of an antenna is in doubt"
_LIST = "The list of antennas is unclear"

DOUBTS = {
    "unknown-height": (_HEIGHT, "No height is available for it."),
    "uncertain-height": (_HEIGHT, "Its height is known only within a range."),
    "estimated-height": (_HEIGHT, "Its height is an estimate, not a measurement."),
    "conflicting-height": (_HEIGHT, "The sources disagree on its height."),
    "height-above-sea": (_HEIGHT, "Its recorded height may be above sea level rather than above ground."),
    "missing-parts": (_HEIGHT, "It has parts of different heights, which the building data does not include."),
    "drawn-higher": (_HEIGHT, "The building data suggests that it may be taller than assumed."),
    "dropped-feature": (_BUILDINGS, "The data shows {} without a usable outline. It may be a building."),
    "incomplete-file": (_BUILDINGS, "Part of the building data is missing, so some buildings may not be examined."),
    "file-elsewhere": (_BUILDINGS, "Part of the building data covers a different area, and shows nothing of this one."),
    "beyond-fetched-area": (
        "The beam passes beyond the area examined",
        "It is over the public limit outside the area for which data was obtained.",
    ),
    "doubtful-fence": ("An outline may not be a fence", "It is not established that {} keeps the public out."),
    "fence-gap": ("A fence has an opening", "It is taken as a locked gate."),
    "walked-fence": (
        "A fence was located by handheld GPS",
        "The position of {} may be off by more than its clearance from the public zone.",
    ),
    "datum-shift": (
        "Positions are in different datums",
        "The conversion between them is less accurate than the clearances at this site.",
    ),
    "unaccounted": (_BUILDINGS, "Part of the data could not be accounted for."),
    "terrain-gap": (_TERRAIN, "The beam passes over ground for which there is no elevation data."),
    "terrain-void": (_TERRAIN, "The elevation data appears to have a void."),
    "surface-model": (_TERRAIN, "The elevation data may include roofs and trees."),
    "coarse-terrain": (_TERRAIN, "The elevation data is too coarse for the beam's clearance."),
    "not-terrain": (_TERRAIN, "The data supplied as terrain may not hold ground heights."),
    "sidecar-disagrees": (_TERRAIN, "The elevation data gives conflicting accounts of its own position or scale."),
    "terrain-unit": (_TERRAIN, "It is not certain whether the elevation data is in meters or in feet."),
    "unknown-feed": ("A feed of unknown size is within public reach", ""),
    "reflection": ("The beam may be reflected by {}", ""),
    "low-gain": (_RADIO, "The gain stated for {} is unusually low for its size. The beam may be stronger than shown."),
    "small-aperture": (_RADIO, "Antenna {} is too few wavelengths across for the formulas of an aperture."),
    "two-bands": (_RADIO, "The values stated for {} belong to more than one band, and one gain was used for all."),
    "downlink-frequency": (_RADIO, "The frequency stated for {} is in a receive band. An uplink's beam is longer."),
    "unplaced-antennas": (_PLACE, "The position stated for {} stands for several antennas, which cannot all be there."),
    "off-its-roof": (_PLACE, "The position stated for {} lies outside the roof that it is mounted on."),
    "antenna-inside-building": (_PLACE, ""),
    "high-mount": (_PLACE, "The height stated for {} is unusually great, and may be measured from another level."),
    "placement-assumed": (_PLACE, "The elevation angle or the height of {} is not stated, and a low one is assumed."),
    "high-line-loss": (_RADIO, "The line loss stated for {} is unusually high, and the result depends on it."),
    "brief-exposure": (
        "The limit on brief exposure was not checked",
        "The result depends on the low duty cycle of {}. Its bursts may break the limit on brief exposure.",
    ),
    "pattern-mismatch": (_PATTERN, "The pattern supplied for {} does not agree with its gain."),
    "pattern-incomplete": (_PATTERN, "The pattern supplied for {} does not cover all angles."),
    "pattern-unclear": (_PATTERN, "Part of the pattern supplied for {} could not be interpreted."),
    "column-unclear": (_LIST, "An entry, {}, could have more than one meaning."),
    "column-unused": (_LIST, "Its column {} was not used, and may bear on exposure."),
    "columns-disagree": (_LIST, "It gives conflicting values for {}."),
    "datum-unknown": (_LIST, "It gives no datum for the position of {}."),
    "row-left-out": (_LIST, "It has a row that was not used, and that may describe another antenna."),
    "stale-value": (_LIST, "A value that it gives for {} may be out of date."),
    "unit-unclear": (_LIST, "The unit of one of its values is not certain."),
    "ambiguous-name": (
        "More than one place is named {}",
        "It is not established which of them carries the antenna or the platform.",
    ),
    "unsummed-neighbours": (
        "Neighboring stations were not added",
        "Other stations within range could add to the levels here, and could not be included.",
    ),
    "short-person": ("A person is taken to be unusually short", "The result depends on that height."),
    "cut-short": ("The calculation was cut short", "Some zones are drawn coarser and larger than they are."),
}


def title_and_statement(finding: Finding) -> tuple[str, str]:
    name = finding.subject if finding.identity is None else finding.building
    title, statement = (text.replace("{}", phrases.quoted(name)) for text in DOUBTS[finding.code])
    if finding.code == "reflection" and finding.building is None:
        title = "The beam may be reflected by the ground"
    if finding.code == "fence-gap":
        fence, _, side = (finding.subject or "").rpartition(", ")
        wide = f" {phrases.length(finding.shape.length)} wide" if finding.shape.length else ""
        statement = f"Fence {phrases.quoted(fence)} has an opening{wide} on its {side}. {statement}"
    return title, statement
