"""`batch`: hands the sites to processes, and gathers a row from each."""

import contextlib
import sys
import textwrap
from dataclasses import asdict
from functools import partial
from pathlib import Path

from joblib import cpu_count
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import Faults, InputError
from radhaz_geo.cli import terminal
from radhaz_geo.cli.batch_site import How, crashed_row, is_current, map_member
from radhaz_geo.cli.options import Inventory, Printing, Settings, Tiles
from radhaz_geo.cli.workers import across_processes
from radhaz_geo.fleet.members import find_members
from radhaz_geo.fleet.neighbours import with_neighbours
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.sitefile.schema import AntennaTable, InventoryTable
from radhaz_geo.report import output
from radhaz_geo.report.bundles import fleet_files
from radhaz_geo.report.data import fleet
from radhaz_geo.report.data.fleet import FleetRow
from radhaz_geo.report.data.summary import json_bytes
from radhaz_geo.report.tables.table import Table
from radhaz_geo.report.web.basemap import Basemap

_LISTS = ("fleet.csv", "index.html")
_MOST_ROWS = 15


def how(out: Path, tiles: Tiles, paper: str | None, force: bool) -> How:
    return How(
        out.absolute(),
        Basemap(tiles.basemap, tiles.basemap_credit),
        paper,
        force,
    )


def inventory_table(flags: Inventory) -> InventoryTable:
    def pairs(name: str, texts: list[str], example: str) -> dict[str, str]:
        for text in texts:
            if "=" not in text:
                raise InputError(f"{name}: {phrases.quoted(text)} has no equals sign. Write it like {name} {example}.")
        return {key.strip(): value.strip() for key, _, value in (text.partition("=") for text in texts)}

    defaults, faults = pairs("--set", flags.defaults or [], "diameter=3.8m"), Faults()
    AntennaTable.read(defaults, "--set", faults)
    written = {"defaults": defaults, "columns": pairs("--column", flags.column or [], 'power="HPA output"')}
    table = InventoryTable.read(written | ({"sheet": flags.sheet} if flags.sheet else {}), "--sheet", faults)
    faults.check()
    return table


def run_batch(
    paths: list[Path], flags: InventoryTable, settings: Settings, how: How, jobs: int | None, printing: Printing
) -> int:
    notes = Journal()
    members = with_neighbours(find_members(paths, flags, Overrides(**settings._asdict()), notes))
    terminal.print_columns(notes.readings)
    terminal.warn(notes.warnings)
    sources = {file for member in members for file in member.lists}
    output.refuse_to_overwrite([how.out / name for name in _LISTS], sources)
    rows, pending = [], []
    for member in members:
        if row := is_current(member, how):
            rows.append(row)
        else:
            pending.append(member)
    if pending:
        # If this run is stopped, the last run's list must not pass for this one's.
        output.remove(how.out, _LISTS)
    columns = (TextColumn("Mapping"), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(file=sys.stderr), disable=not pending) as progress:
        jobs = max(1, min(jobs or cpu_count(), len(pending)))
        mapped = across_processes(partial(map_member, how=how), pending, jobs, crashed_row)
        rows += progress.track(mapped, total=len(pending))
    rows = fleet.worst_first(rows)
    output.write_all(how.out, fleet_files(rows, how.basemap), sources)

    terminal.warn(
        [
            f"{row.site}: {row.first_warning}"
            for row in rows
            if row.first_warning and row.first_warning not in notes.warnings
        ]
    )
    errors = [
        textwrap.shorten(row.message, 900, placeholder=" ... (see fleet.csv)") for row in rows if row.verdict == "error"
    ]
    terminal.print_faults(
        errors[:_MOST_ROWS]
        + ([f"{len(errors) - _MOST_ROWS:,} more sites: see fleet.csv."] if len(errors) > _MOST_ROWS else [])
    )
    unchanged = len(members) - len(pending)
    if printing.json:
        terminal.print_json(json_bytes({"sites": list(map(asdict, rows)), "unchanged": unchanged}))
    else:
        _print(rows, unchanged, how.out)
    return 2 if errors else int(printing.strict and any(row.verdict != "compliant" for row in rows))


def _print(rows: list[FleetRow], unchanged: int, out: Path) -> None:
    shown = [[row.site, row.verdict, row.title or "", str(row.warnings or "")] for row in rows[:_MOST_ROWS]]
    title = f"The worst {_MOST_ROWS}" if len(rows) > _MOST_ROWS else ""
    terminal.print_table(Table(title, ["Site", "Verdict", "First finding", "Warnings"], shown))
    skipped = f" {unchanged:,} unchanged, and skipped." if unchanged else ""
    terminal.say(f"\n{phrases.count(len(rows), 'site')}: {fleet.tally(rows)}.{skipped}", "bold")
    terminal.say("Each site's message in fleet.csv says what was not checked.")
    with contextlib.suppress(ValueError):
        out = out.relative_to(Path.cwd())
    terminal.print_written(out, _LISTS)
