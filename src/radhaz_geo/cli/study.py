"""`study` and `init`, which load no geodata libraries."""

import json
from collections import defaultdict
from importlib.resources import files
from pathlib import Path

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.cli import terminal
from radhaz_geo.cli.options import Settings
from radhaz_geo.report.data.study import study_fields
from radhaz_geo.report.output import write_all
from radhaz_geo.report.tables import study
from radhaz_geo.rf.limits import BOTH_LIMITS
from radhaz_geo.site.remarks import said_once
from radhaz_geo.site.transmitter import Transmitter


def write_starter(file: Path, as_json: bool) -> int:
    if file.exists() or file.is_symlink():
        raise InputError(f"{file} already exists, and is left as it is. Give another name: radhaz-geo init other.toml")
    write_all(file.parent, {file.name: (files("radhaz_geo.cli") / "starter.toml").read_bytes()})
    if as_json:
        print(json.dumps({"file": str(file)}))
    else:
        terminal.say(f"Wrote {file}. Put in your own station, then run: radhaz-geo map {file}")
    return 0


def run_study(path: Path, settings: Settings, as_json: bool) -> int:
    from radhaz_geo.inputs.sitefile.overrides import Overrides
    from radhaz_geo.inputs.studies import load_studies

    studies, journal, units = load_studies(path, Overrides(**settings._asdict()))
    radio = studies[0][0].radio
    terminal.print_columns(journal.readings)
    # A study has no verdict for a doubt to reach.
    warnings = list(dict.fromkeys([*map(str, journal.doubts), *journal.warnings]))
    terminal.warn(warnings)
    if as_json:
        antennas = [study_fields(transmitter, pointing) for transmitter, pointing in studies]
        assumptions = list(map(str, journal.readings))
        print(
            json.dumps(
                {
                    "method": radio.method,
                    "limits": radio.standard.key,
                    "antennas": antennas,
                    "warnings": warnings,
                    "assumptions": assumptions,
                },
                indent=2,
            )
        )
        return 0
    terminal.print_method(radio)
    alike = defaultdict(list)
    for transmitter, pointing in studies:
        alike[transmitter.unnamed].append((transmitter.name, pointing.describe() if pointing else None))
    with phrases.in_units(units):
        for transmitter, named in alike.items():
            _print(transmitter, named)
    for text in said_once([reading for reading in journal.readings if reading.topic == "radio"]):
        terminal.say(text, "dim")
    return 0


def _print(transmitter: Transmitter, antennas: list[tuple[str, str | None]]) -> None:
    """`antennas` has the name and the pointing of each that is like this."""
    terminal.say()
    terminal.say(study.heading(transmitter), lead=f"{phrases.numbered([name for name, _ in antennas], 12)}: ")
    pointings = dict.fromkeys(pointing for _, pointing in antennas)
    for pointing in filter(None, pointings):
        names = phrases.numbered([name for name, own in antennas if own == pointing], 12)
        terminal.say(f"Pointing{f' of {names}' if len(pointings) > 1 else ''}: {pointing}")
    if extents := study.extents(transmitter.radio):
        terminal.say(extents)
    terminal.print_table(study.region_table(transmitter)._replace(title=""))
    terminal.say()
    for limit in BOTH_LIMITS:
        terminal.say(study.distance_in_words(transmitter.radio, limit))
