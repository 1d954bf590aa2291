"""What the editor tells a user to do about a finding. It names the page's fields and buttons, and never a key."""

from radhaz_geo.review.findings.finding import Finding

_HEIGHT = "Enter its height."
_FETCH = "Fetch the public data again."
_BARE_EARTH = "Use a bare-earth terrain model (DTM) instead."
_PATTERN = "Open another pattern file, or clear “Sidelobes”."
_COLUMNS = "Open the list of antennas again, and say what each column holds."
_CORRECT_THE_LIST = "Correct the list of antennas."

# A finding that is not here has advice that suits any reader.
ADVICE = {
    "unknown-height": _HEIGHT,
    "uncertain-height": _HEIGHT,
    "estimated-height": _HEIGHT,
    "conflicting-height": "Enter its height, or confirm the one that you entered.",
    "height-above-sea": _HEIGHT,
    "missing-parts": _HEIGHT,
    "drawn-higher": _HEIGHT,
    "dropped-feature": (
        "If it is a building, draw it and enter its height. If not, choose the file's layers or features."
    ),
    "incomplete-file": "Download the building data again.",
    "file-elsewhere": "Check that it is the right file, and check its “Coordinate system”.",
    "beyond-fetched-area": _FETCH,
    "doubtful-fence": "Draw the real fence, or choose the file's layers or features that keep the public out.",
    "fence-gap": "If the opening has a locked gate, accept this item and say so.",
    "walked-fence": "Measure the fence there, and enter its corners.",
    "datum-shift": "Enter the position in NAD83 or WGS84, and set “Datum” to match.",
    "unaccounted": "Save the file in another format, and report this fault.",
    "terrain-gap": "Fetch or open terrain data that covers the whole beam.",
    "terrain-void": "Fetch or open other terrain data.",
    "surface-model": _BARE_EARTH,
    "coarse-terrain": "Fetch or open finer bare-earth terrain data.",
    "not-terrain": _BARE_EARTH,
    "sidecar-disagrees": "Delete or correct the file that is out of date.",
    "terrain-unit": "Check the terrain's “Unit of the heights”.",
    "unknown-feed": "Enter the feed diameter, or keep the public away from the feed.",
    "reflection": "Point the antenna elsewhere, or give it a no-transmit sector.",
    "low-gain": "Check the transmit gain and the type of antenna.",
    "small-aperture": "Check the type of antenna and the method.",
    "two-bands": "Enter each band as an antenna of its own, with its transmit gain.",
    "downlink-frequency": "Enter the transmit frequency and gain.",
    "unplaced-antennas": "Give each antenna its own position.",
    "off-its-roof": "Correct the antenna's position.",
    "antenna-inside-building": "Move the antenna, or mount it on that structure.",
    "high-mount": "Enter the centerline height above the surface that the antenna stands on.",
    "placement-assumed": "Enter the missing value.",
    "high-line-loss": "Check the line loss.",
    "brief-exposure": "Check the bursts against that limit, or enter a higher duty cycle.",
    "pattern-mismatch": "Check the transmit gain, and that this is the antenna's own pattern file.",
    "pattern-incomplete": _PATTERN,
    "pattern-unclear": _PATTERN,
    "column-unclear": _COLUMNS,
    "column-unused": _COLUMNS,
    "columns-disagree": _CORRECT_THE_LIST,
    "datum-unknown": _CORRECT_THE_LIST,
    "row-left-out": _CORRECT_THE_LIST,
    "stale-value": _CORRECT_THE_LIST,
    "unit-unclear": "Write the unit in the column's header or in every cell, and save the list as .xlsx.",
    "ambiguous-name": "Give each structure a different name.",
    "unsummed-neighbours": "Put the antennas that stand together in one site.",
    "short-person": "Check “Height of a person”.",
    "cut-short": "Check for implausible values, or split the site.",
    "other-method": "Choose the diffraction method to see where.",
    "offset-feed": "Choose the type of dish.",
    "other-limits": "Choose the standard that applies.",
}


def detail(finding: Finding) -> str:
    """Return all of a finding but its title, in the editor's words."""
    # A button beside the finding adds the controls that are missing.
    if finding.controls or not finding.advice:
        return finding.detail_with("")
    return finding.detail_with(ADVICE.get(finding.code, finding.advice))
