"""`map`, `fence` and `exhibit`: load, assess, write, print."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.cli import terminal
from radhaz_geo.cli.options import Changes, Exports, Fencing, Printing, Settings, Tiles, flag
from radhaz_geo.inputs.antennas.what_if import WhatIf
from radhaz_geo.inputs.load import Purpose, load
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.sitefile.schema import choice
from radhaz_geo.inputs.values.quantities import LENGTH
from radhaz_geo.report import bundles, output
from radhaz_geo.report.data.summary import json_bytes, summary
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.review.verdict.assessment import Assessment, assess_site

if TYPE_CHECKING:
    from radhaz_geo.review.fencing.review import FenceReview

_MOST_TABLES = 4


@dataclass(frozen=True)
class Run:
    """The flags of a command on one site."""

    path: Path
    out: Path | None
    printing: Printing
    settings: Settings
    fencing: Fencing
    changes: Changes | None = None

    def review(self, purpose: Purpose) -> "FenceReview":
        from radhaz_geo.review.fencing.review import FenceReview

        margin_m = flag("--margin", LENGTH.within(0, 100), self.fencing.margin)
        is_rectangle = flag("--shape", choice("polygon", "rectangle"), self.fencing.shape) == "rectangle"
        spacing_m = flag("--sign-spacing", LENGTH.within(1, 1000), self.fencing.sign_spacing)
        site = load(
            self.path,
            WhatIf(**self.changes._asdict()) if self.changes else None,
            purpose,
            Overrides(**self.settings._asdict()),
        )
        terminal.print_columns(site.readings)
        assessment = assess_site(site)
        terminal.warn(assessment.warnings)
        return FenceReview(assessment, margin_m, "rectangle" if is_rectangle else "polygon", spacing_m)

    def write(self, assessment: Assessment, files: dict[str, bytes]) -> None:
        output.write_all(self.folder, files, [file.path for file in assessment.site.inputs])

    @property
    def folder(self) -> Path:
        return self.out or Path("outputs") / (self.path.stem.strip(". ") or "site")

    def finish(self, assessment: Assessment, files: dict[str, bytes], document: bytes) -> int:
        if self.printing.json:
            terminal.print_json(document)
        else:
            terminal.print_written(self.folder, files)
        if stale := output.stale_files(self.folder, assessment.site.fingerprint, files):
            terminal.warn([output.stale_in_words(self.folder, stale)])
        return int(self.printing.strict and assessment.verdict != "compliant")


def run_map(run: Run, tiles: Tiles, exports: Exports) -> int:
    also, crs = exports.also or [], exports.crs
    basemap = Basemap(tiles.basemap, tiles.basemap_credit)
    kinds = [
        flag("--also", choice(*bundles.EXPORTS), kind) for text in also for kind in text.split(",") if kind.strip()
    ]
    if crs and "dxf" not in kinds:
        raise InputError("--crs: it sets the coordinates of the DXF. Add --also dxf.")
    review = run.review("map")
    grid = None
    if crs:
        from radhaz_geo.inputs.geodata.drawing_grid import drawing_grid

        grid = flag("--crs", lambda text: drawing_grid(text, review.assessment.site.frame), crs)
    files = bundles.export_files(review, kinds, grid) | bundles.map_files(review.assessment, basemap)
    run.write(review.assessment, files)
    if not run.printing.json:
        terminal.print_assessment(review.assessment)
    return run.finish(review.assessment, files, files["summary.json"])


def run_exhibit(run: Run, paper: str) -> int:
    from radhaz_geo.report.exhibit.document import exhibit_pdf

    paper = flag("--paper", choice("letter", "a4"), paper)
    review = run.review("exhibit")
    files = {"exhibit.pdf": exhibit_pdf(review, paper)}
    run.write(review.assessment, files)
    if not run.printing.json:
        terminal.print_assessment(review.assessment)
    return run.finish(review.assessment, files, json_bytes(summary(review.assessment)))


def run_fence(run: Run, tiles: Tiles) -> int:
    basemap = Basemap(tiles.basemap, tiles.basemap_credit)
    review = run.review("fence")
    files = bundles.fence_files(review) | bundles.map_files(review.assessment, basemap, review)
    run.write(review.assessment, files)
    if not run.printing.json:
        terminal.print_assessment(review.assessment, 5)
        _print_review(review)
    return run.finish(review.assessment, files, files["fence.json"])


def _print_review(review: "FenceReview") -> None:
    from radhaz_geo.report.data.fence_files import site_file_block
    from radhaz_geo.report.tables import fencing

    terminal.say()
    for check in review.checks:
        colour = "bold green" if check.adequate else "bold red"
        terminal.say(check.message, lead=f"Fence {phrases.quoted(check.fence.name)}. ", lead_style=colour)
    if not review.checks:
        terminal.say("The site file has no fence.")
    if not review.needs_fence:
        shortest = (
            " The proposal is the shortest that would do." if review.enclosures != review.needed_enclosures else ""
        )
        terminal.say(f"No new fence is needed on the ground.{shortest}")
    for line in filter(None, [*review.advice(most_roofs=10), review.other_method]):
        terminal.say(line)
    groups = (
        [fencing.setting_out(review, enclosure) for enclosure in review.enclosures],
        [fencing.sign_table(review)] if review.signs else [],
        [fencing.remedy_table(review)],
        [fencing.mask_table(remedy) for remedy in review.remedies if remedy.mask],
        fencing.share_tables(review),
    )
    for tables in groups:
        for table in tables[:_MOST_TABLES]:
            terminal.print_table(table._replace(rows=table.rows[:40]))
        if len(tables) > _MOST_TABLES or any(len(table.rows) > 40 for table in tables):
            terminal.say("The rest is in fence.json.")
    if review.enclosures:
        terminal.say(
            f"\nTo paste into the site file ({phrases.length(review.margin_m)} clear of the zone; "
            "also in fence.toml):\n",
            "bold",
        )
        terminal.verbatim(site_file_block(review, review.enclosures).rstrip())
