"""What the commands print. Users' text is never taken for markup or control codes."""

import math
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from radhaz_geo.basics import phrases
from radhaz_geo.report.tables.table import Table
from radhaz_geo.rf.limits import BOTH_LIMITS
from radhaz_geo.rf.radio import Radio
from radhaz_geo.site.remarks import Reading

if TYPE_CHECKING:
    from radhaz_geo.review.verdict.assessment import Assessment

COLOURS = {"error": "red", "exceeds": "red", "unverified": "magenta", "controls-needed": "yellow", "compliant": "green"}
_MOST_FINDINGS = 10
_MOST_WARNINGS = 25
# For consoles and files in a code page that lacks them.
_PLAIN: dict[str, str | int | None] = {
    "η": "eta",
    "λ": "lambda",
    "π": "pi",
    "θ": "theta",
    "ρ": "rho",
    "−": "-",
    "′": "'",
    "″": '"',
    "÷": "/",
    "×": "x",
    "…": "...",
}


def _console(errors: bool = False) -> Console:
    stream = sys.stderr if errors else sys.stdout
    return Console(file=stream, markup=False, emoji=False, highlight=False, width=None if stream.isatty() else 120)


def _text(text: str, style: str = "") -> Text:
    text = "\n".join(map(phrases.printable, text.split("\n")))
    if "utf" not in (sys.stdout.encoding or "").lower():
        text = text.translate(str.maketrans(_PLAIN))
    return Text(text, style)


def say(text: str = "", style: str = "", lead: str = "", lead_style: str = "bold", errors: bool = False) -> None:
    console = _console(errors)
    # A file or a pipe gets whole lines, which can be searched.
    console.print(Text.assemble(_text(lead, lead_style), _text(text, style)), soft_wrap=not console.is_terminal)


def verbatim(text: str) -> None:
    _console().print(_text(text), soft_wrap=True)


def print_json(content: bytes) -> None:
    sys.stdout.write(content.decode())


def print_table(table: Table) -> None:
    say()
    if table.title:
        say(table.title, "bold")
    console = _console()
    grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, name in enumerate(table.header):
        is_numeric = index > 0 and all(re.fullmatch(r"[-\d.,e%°]+|up to .*|", row[index]) for row in table.rows)
        grid.add_column(_text(name), overflow="fold", justify="right" if is_numeric else "left")
    for row in table.rows:
        if console.width < 100 and len(row) > 4:
            row = [cell.replace(" m (", " m\n(").replace(", ", ",\n", 1) for cell in row]  # not in mid-value
        grid.add_row(*(_text(cell, "bold red" if "EXCEED" in cell else "") for cell in row))
    if table.rows:
        console.print(grid)
    if table.note:
        say(table.note, "dim" if table.rows else "")


def warn(warnings: Sequence[str]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        say(warning, lead="Warning: ", lead_style="bold yellow", errors=True)
    if len(warnings) > _MOST_WARNINGS:
        say(f"{len(warnings) - _MOST_WARNINGS} more warnings are in summary.json.", errors=True)


def print_columns(readings: Iterable[Reading]) -> None:
    """How an inventory was read."""
    for reading in readings:
        if reading.topic == "columns":
            say(str(reading), "dim", errors=True)


def print_faults(faults: Sequence[str]) -> None:
    for fault in faults[:200]:
        say(fault, lead="Error: ", lead_style="bold red", errors=True)
    if len(faults) > 200:
        say(f"{len(faults) - 200:,} more faults will be listed once these are corrected.", errors=True)


def print_method(radio: Radio) -> None:
    say(f"Method: {radio.method} ({radio.basis_in_words}).")


def print_what_if(flags: str | None) -> None:
    if flags:
        say(flags, lead="What-if, not the site file as written: ", lead_style="bold yellow")


def print_assessment(assessment: "Assessment", most_findings: int = _MOST_FINDINGS) -> None:
    site = assessment.site
    place = f"{phrases.position(*site.frame.lat_lon(0, 0))} (WGS84)" if site.frame else "no fixed position"
    say(f", {place}", lead=site.name)
    if site.datum_operation and not any(site.datum_operation in warning for warning in site.warnings):
        say(f"The position was shifted from {site.datum} by {site.datum_operation}.")
    print_method(site.antennas[0].transmitter.radio)
    print_what_if(site.what_if)
    alike = defaultdict(list)
    for antenna in site.antennas:
        radio = antenna.transmitter.radio
        distances_m = [radio.limit_distance_m(limit) for limit in BOTH_LIMITS]
        cells = (
            f"{antenna.transmitter.aperture}, {antenna.transmitter.power_in_words}",
            antenna.pointing.describe(),
            *(phrases.length(distance_m, math.ceil) if distance_m else "not exceeded" for distance_m in distances_m),
        )
        alike[cells].append(antenna.label)
    rows = [[phrases.numbered(names), *cells] for cells, names in alike.items()]
    print_table(Table("", ["Antenna", "Size, power", "Pointing", "Public limit to", "Occupational limit to"], rows))
    say()
    say(assessment.headline, lead=f"Verdict: {assessment.verdict}. ", lead_style=f"bold {COLOURS[assessment.verdict]}")
    if assessment.conditions:
        say("Conditions:", "bold")
    for condition in assessment.conditions:
        _indented(condition.text, " - ")
    if site.frame and site.not_given:
        say(f"To download the surrounding {' and '.join(site.not_given)}, run radhaz-geo fetch on the site file.")
    findings = assessment.findings
    for number, finding in enumerate(findings[:most_findings], 1):
        if number == 1 or not finding.building or finding.building != findings[number - 2].building:
            say()
        # As accept takes it.
        key = f" {phrases.quoted(f'{finding.code}: {finding.subject}')}" if finding.severity == "unverified" else ""
        say(
            f"  [{finding.severity}{key}]",
            "dim",
            f"{number:<2} {finding.title}",
            f"bold {COLOURS.get(finding.severity, '')}",
        )
        _indented(finding.detail)
    if (more := len(findings) - most_findings) > 0:
        say(f"\nThere {'is' if more == 1 else 'are'} {phrases.count(more, 'more finding')} in summary.json.")


def _indented(text: str, bullet: str = "   ") -> None:
    console = _console()
    if console.is_terminal:
        grid = RichTable.grid()
        grid.add_column(width=len(bullet))
        grid.add_column(overflow="fold")
        grid.add_row(bullet, _text(text))
        console.print(grid)
    else:
        say(f"{bullet}{text}")


def print_written(folder: Path, names: Iterable[str]) -> None:
    say()
    say(f"{phrases.listing(list(names), 12)} to {folder}", lead="Wrote ", lead_style="")
