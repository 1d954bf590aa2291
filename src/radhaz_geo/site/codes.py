"""Every kind of doubt, declared once. docs/doubts.md lists them, and a test holds that page to this table."""

from typing import NamedTuple

from radhaz_geo.basics import phrases


class Code(NamedTuple):
    """One kind of doubt. `subject` says what it is about, and `{}` in the `title` stands for that thing's name."""

    title: str
    subject: str
    settled_by: str

    def title_for(self, subject: str) -> str:
        """Return the title for a doubt about a named subject."""
        return self.title.replace("{}", phrases.brief(subject, 3))


# A code never changes, since `accept` names it. A title has at most ten words.
CODES = {
    # Heights of buildings
    "unknown-height": Code("The height of {} is unknown", "building", "Its `height`, or `default_height`"),
    "uncertain-height": Code("The result depends on the height of {}", "building", 'Its `height`; `roof = "flat"`'),
    "estimated-height": Code("The height of {} is only estimated", "building", "Its `height`, or `height_field`"),
    "conflicting-height": Code(
        "The heights given for {} disagree", "building", "Correcting one; `height_field`, `height_unit`"
    ),
    "height-above-sea": Code(
        "{} may be measured from sea level", "building", "Another `height_field`, or its `height`"
    ),
    "missing-parts": Code(
        "The parts of {} are missing", "building", "Overture's `building_part` file, or its `height`"
    ),
    "drawn-higher": Code("{} may be taller than assumed", "building", "Its `height`"),
    # Building and fence files
    "dropped-feature": Code(
        "A feature that may be a building was not checked", "feature", "Its outline and `height`; `feature`, `layer`"
    ),
    "incomplete-file": Code("A building file is incomplete", "file", "A whole `file`, or `fetch` again"),
    "file-elsewhere": Code("A building file does not cover the site", "file", "The right `file` or `crs`"),
    "beyond-fetched-area": Code("A beam extends beyond the downloaded area", "file", "`fetch` again"),
    "doubtful-fence": Code("An outline may not be a fence", "outline", "`feature`, or the real fence"),
    "fence-gap": Code("A fence has a gap or an open entrance", "fence and side", "A locked gate, under `accept`"),
    "walked-fence": Code("A fence is known only from a GPS track", "fence", "The measured fence, as `offsets`"),
    "datum-shift": Code(
        "The datum conversion is too inaccurate for this site", "datum", "Positions and files in NAD83 or WGS84"
    ),
    "unaccounted": Code("Part of a file is not accounted for", "file", "Another format"),
    # Terrain
    "terrain-gap": Code("Terrain data is missing under the beam", "file", "Terrain that covers it"),
    "terrain-void": Code("The terrain may have a void", "file or antenna", "Other terrain, or a no-data value"),
    "surface-model": Code("The terrain may include roofs and trees", "file", "A bare-earth model"),
    "coarse-terrain": Code("The terrain is too coarse for this beam", "file", "Finer terrain; `bare_earth`"),
    "not-terrain": Code("The terrain file may not hold ground heights", "file", "One band of ground heights"),
    "sidecar-disagrees": Code("The terrain and a file beside it disagree", "file", "Deleting or correcting one; `crs`"),
    "terrain-unit": Code("The terrain's unit of height is uncertain", "file", "The right `unit`"),
    # Antennas
    "unknown-feed": Code("The public can reach a feed of unknown size", "antenna", "`feed_diameter`, or a fence"),
    "reflection": Code(
        "A beam may be reflected by {}", "building, platform or `the ground`", "Another pointing; `no_transmit`"
    ),
    "low-gain": Code("The gain is too low for the antenna's size", "antenna", "The transmit `gain`; `type`"),
    "small-aperture": Code("The antenna is too small for the aperture formulas", "antenna", "`type`; `method`"),
    "two-bands": Code("The values belong to more than one band", "antenna", "An antenna for each band"),
    "downlink-frequency": Code("The frequency looks like a receive frequency", "antenna", "The transmit `frequency`"),
    "unplaced-antennas": Code("Several antennas have only one position", "antenna", "`offsets`; `exclusive`"),
    "off-its-roof": Code("The antenna is not on its supporting structure", "antenna", "Its position"),
    "antenna-inside-building": Code(
        "An antenna stands inside a building or under a deck", "antenna", "Its position, or `mounted_on`"
    ),
    "high-mount": Code("The centerline height looks too great", "antenna", "`mount_height`"),
    "placement-assumed": Code("The elevation or the height is not given", "antenna", "`elevation`, `mount_height`"),
    "high-line-loss": Code("The line loss looks too high", "antenna", "`line_loss`"),
    "brief-exposure": Code("Short bursts may exceed the limit on brief exposure", "antenna", "`duty_cycle`"),
    "pattern-mismatch": Code("The pattern does not match the antenna's gain", "antenna", "`gain`, or its own pattern"),
    "pattern-incomplete": Code("The pattern file is incomplete", "antenna", "A whole pattern"),
    "pattern-unclear": Code(
        "Part of the pattern file is not understood", "antenna", "A file of only angles and levels"
    ),
    # Inventories
    "column-unclear": Code("A column could mean something else", "column or antenna", "Naming it under `columns`"),
    "column-unused": Code("An unused column may affect exposure", "column", "Naming its key under `columns`"),
    "columns-disagree": Code("Two columns of the list disagree", "antenna", "Correcting one; `columns`"),
    "datum-unknown": Code("A position has no datum", "antenna", "A default `datum`, or its column"),
    "row-left-out": Code(
        "A row that was left out may be an antenna", "file or sheet", "Moving or deleting it; `sheet`"
    ),
    "stale-value": Code("A cell's value may be out of date", "antenna", "Entering it, or calculating and saving"),
    "unit-unclear": Code(
        "The unit of a value is uncertain", "file, column or antenna", "The unit in the header or the cell"
    ),
    # The whole site
    "ambiguous-name": Code("More than one structure is named {}", "name", "A `name` of its own for each"),
    "unsummed-neighbours": Code("Neighboring beams were not added", "site", "Correcting that site; one site file"),
    "short-person": Code("The height of a person looks too low", "site", "`body_height`"),
    "cut-short": Code("The calculation was cut short", "site", "A smaller site"),
}
