"""One site of a batch."""

import json
from dataclasses import dataclass, replace
from pathlib import Path

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.fleet.members import Member
from radhaz_geo.fleet.neighbours import fingerprint, load_member
from radhaz_geo.report import output
from radhaz_geo.report.data.fleet import FleetRow
from radhaz_geo.report.web.basemap import Basemap


@dataclass(frozen=True)
class How:
    """`paper` is None for no exhibit, and empty for the one that is usual with each site's limits."""

    out: Path
    basemap: Basemap
    paper: str | None
    force: bool


def _row(member: Member, summary: bytes, folder: Path) -> FleetRow:
    document = json.loads(summary)
    row = FleetRow.of(document, member.source, member.folder)
    stale = output.stale_files(folder, document["fingerprint"], ["map.html", "summary.json"])
    return (
        replace(row, message=f"{row.message} Also {output.stale_in_words(Path(member.folder), stale)}")
        if stale
        else row
    )


def is_current(member: Member, how: How) -> FleetRow | None:
    """The row of an earlier run, if it had the same inputs, version and settings, and all its files are there."""
    folder = how.out / member.folder
    if how.force or not (folder / "summary.json").is_file():
        return None
    try:
        mark = fingerprint(member)
        paper = how.paper is not None and (how.paper or member.read()[0].site.standard.paper)
        is_whole = (
            output.carries(folder / "summary.json", mark)
            and output.carries(folder / "map.html", mark, how.basemap.mark, "</html>")
            and output.carries(folder / "zones.geojson", "\n]}\n")
            and (not paper or output.carries(folder / "exhibit.pdf", mark, f"paper:{paper}"))
        )
        return _row(member, (folder / "summary.json").read_bytes(), folder) if is_whole else None
    except (OSError, ValueError, LookupError):
        return None


def crashed_row(member: Member) -> FleetRow:
    message = f"{member.source}: its process was stopped, perhaps for lack of memory. Map this site alone."
    return FleetRow(member.name, "error", message, member.source)


def map_member(member: Member, how: How) -> FleetRow:
    """Never raises for a bad site."""
    from radhaz_geo.report import bundles
    from radhaz_geo.review.verdict.assessment import assess_site

    folder = how.out / member.folder
    try:
        site = load_member(member)
        assessment, files = assess_site(site), {}
        if how.paper is not None:
            from radhaz_geo.report.exhibit.document import exhibit_pdf
            from radhaz_geo.review.fencing.review import FenceReview

            files["exhibit.pdf"] = exhibit_pdf(FenceReview(assessment), how.paper)
        files |= bundles.map_files(assessment, how.basemap)
        output.write_all(folder, files, [file.path for file in site.inputs])
        return _row(member, files["summary.json"], folder)
    except InputError as error:
        message = " ".join(error.faults[:200])
    except Exception as error:
        message = f"{member.source}: the tool failed ({error!r}). Map this site alone, and report the fault."
    if (folder / "summary.json").is_file():
        message += f" The files in {member.folder} are from an earlier run."
    return FleetRow(member.name, "error", phrases.printable(message), member.source)
