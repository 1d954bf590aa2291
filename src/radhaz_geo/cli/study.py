"""`study` and `init`, which load no geodata libraries."""

import json
from importlib.resources import files
from pathlib import Path

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.cli import terminal
from radhaz_geo.report.data.study import study_fields
from radhaz_geo.report.output import write_all
from radhaz_geo.report.tables.study import radio_in_words, region_table
from radhaz_geo.rf.limits import BOTH_LIMITS


def write_starter(file: Path, as_json: bool) -> int:
    if file.exists() or file.is_symlink():
        raise InputError(f"{file} already exists, and is left as it is. Give another name: radhaz-geo init other.toml")
    write_all(file.parent, {file.name: (files("radhaz_geo.cli") / "starter.toml").read_bytes()})
    if as_json:
        print(json.dumps({"file": str(file)}))
    else:
        terminal.say(f"Wrote {file}. Put in your own station, then run: radhaz-geo map {file}")
    return 0


def run_study(path: Path, as_json: bool) -> int:
    from radhaz_geo.inputs.studies import load_studies

    studies, journal = load_studies(path)
    terminal.print_columns(journal.readings)
    # A study has no verdict for a doubt to reach.
    warnings = [*map(str, journal.doubts), *journal.warnings]
    terminal.warn(warnings)
    if as_json:
        antennas = [study_fields(transmitter, pointing) for transmitter, pointing in studies]
        assumptions = list(map(str, journal.readings))
        print(json.dumps({"antennas": antennas, "warnings": warnings, "assumptions": assumptions}, indent=2))
        return 0
    for transmitter, pointing in studies:
        radio = transmitter.radio
        terminal.say(
            f"{radio_in_words(transmitter)}, efficiency {radio.efficiency:.2f}, EIRP {transmitter.eirp_dbw:.1f} dBW",
            lead=f"{transmitter.name}: ",
        )
        if pointing:
            terminal.say(f"Pointing: {pointing.describe()}")
        terminal.say(
            f"Near field to {phrases.length(radio.near_field_extent_m)}; far field from "
            f"{phrases.length(radio.far_field_start_m)}"
        )
        terminal.print_table(region_table(transmitter)._replace(title=""))
        terminal.say()
        for limit in BOTH_LIMITS:
            distance_m = radio.limit_distance_m(limit)
            extent = f"is over it for {phrases.length(distance_m)}" if distance_m else "stays under it"
            terminal.say(f"{limit.label.capitalize()}, {radio.limit_mw_cm2(limit):.3g} mW/cm²: the beam {extent}.")
        terminal.say()
    for reading in journal.readings:
        if reading.topic == "radio":
            terminal.say(str(reading), "dim")
    return 0
