"""`map`, `fence` and `exhibit`: load, assess, write, print."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import cast, get_args

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.cli import terminal
from radhaz_geo.cli.options import Exports, Fencing, Printing, Settings, Tiles, WhatIfFlags, flag, paper_flag
from radhaz_geo.inputs.antennas.what_if import WhatIf
from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.raster.needed_ground import Purpose
from radhaz_geo.inputs.sitefile.key_values import choice
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.values.quantities import LENGTH
from radhaz_geo.report import bundles, output
from radhaz_geo.report.data.summary import json_bytes, summary
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.review.fencing.outlines import Shape
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment, assess_site


@dataclass(frozen=True)
class Run:
    """The flags of a command on one site."""

    path: Path
    out: Path | None
    printing: Printing
    settings: Settings
    fencing: Fencing
    changes: WhatIfFlags | None = None

    @contextmanager
    def reviewing(self, purpose: Purpose) -> Iterator[FenceReview]:
        """Inside the block, lengths are worded in the site's units."""
        margin_m = flag("--margin", LENGTH.within(0, 100), self.fencing.margin)
        shape = flag("--shape", choice(*get_args(Shape)), self.fencing.shape) if self.fencing.shape else None
        spacing_m = flag("--sign-spacing", LENGTH.within(1, 1000), self.fencing.sign_spacing)
        what_if = WhatIf(**self.changes._asdict()) if self.changes else None
        site = load(self.path, what_if, purpose, Overrides(**self.settings._asdict()))
        terminal.print_columns(site.readings)
        assessment = assess_site(site)
        terminal.warn(assessment.warnings if self.printing.json else assessment.other_warnings)
        with phrases.in_units(site.units):
            yield FenceReview(assessment, margin_m, cast(Shape | None, shape), spacing_m)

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
    with run.reviewing("map") as review:
        grid = None
        if crs:
            from radhaz_geo.report.exports.drawing_grid import drawing_grid

            grid = flag("--crs", lambda text: drawing_grid(text, review.assessment.site.frame), crs)
        files = bundles.export_files(review, kinds, grid) | bundles.map_files(review.assessment, basemap)
        run.write(review.assessment, files)
        if not run.printing.json:
            terminal.print_assessment(review.assessment)
        return run.finish(review.assessment, files, files["summary.json"])


def run_exhibit(run: Run, paper: str | None) -> int:
    from radhaz_geo.report.exhibit.document import exhibit_pdf

    paper = paper_flag(paper)
    with run.reviewing("exhibit") as review:
        files = {"exhibit.pdf": exhibit_pdf(review, paper)}
        run.write(review.assessment, files)
        if not run.printing.json:
            terminal.print_assessment(review.assessment)
        return run.finish(review.assessment, files, json_bytes(summary(review.assessment)))


def run_fence(run: Run, tiles: Tiles, paper: str | None) -> int:
    from radhaz_geo.cli.fence_text import print_review
    from radhaz_geo.report.exhibit.signs import contact

    basemap, paper = Basemap(tiles.basemap, tiles.basemap_credit), paper_flag(paper)
    with run.reviewing("fence") as review:
        files = bundles.fence_files(review, paper) | bundles.map_files(review.assessment, basemap, review)
        run.write(review.assessment, files)
        if review.signs and not contact(review.assessment.site):
            terminal.warn(
                ["the signs need a contact, and have a blank for it. Give contact under [filing], in Latin letters."]
            )
        if not run.printing.json:
            terminal.print_assessment(review.assessment, 5)
            print_review(review)
        return run.finish(review.assessment, files, files["fence.json"])
