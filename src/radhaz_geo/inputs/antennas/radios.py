"""From an antenna's radio keys to a Transmitter."""

import math
from dataclasses import replace
from pathlib import Path

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.antennas.power import feed_power_w
from radhaz_geo.inputs.antennas.remarks import remark
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.values.quantities import unit_key
from radhaz_geo.rf import envelope
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.radio import Radio, from_db, ideal_gain, to_db
from radhaz_geo.site.transmitter import Transmitter


def read_transmitter(table: AntennaTable, folder: Path, journal: Journal) -> Transmitter | None:
    """None where a fault is in the way; the journal then has it."""
    before = len(journal.found)
    _check_keys(table, journal)
    needed = {"diameter", "width", "height", "shape", "frequency", "gain", "efficiency"}
    sized = table.diameter or (table.width and table.height and table.shape)
    if table.faulty & needed or not (sized and table.frequency and table.given("gain", "efficiency")):
        return None
    with journal.at(table.place):
        transmitter = _transmitter(table, folder, journal)
        if len(journal.found) == before and not table.faulty & {"power", "eirp"}:
            return transmitter
    return None


def _check_keys(table: AntennaTable, journal: Journal) -> None:
    sides = table.given("width", "height", "shape")
    if table.given("diameter") and sides:
        journal.add(
            table.place,
            f"diameter and {sides[0]} are both given. Give diameter alone, or width, height and shape. "
            "The height above the ground is mount_height.",
        )
    elif sides and len(sides) < 3:
        missing = [key for key in ("width", "height", "shape") if key not in sides]
        journal.add(table.place, f'{missing[0]} is missing. Give width, height and shape ("ellipse" or "rectangle").')
    for keys, example in (
        (("diameter", "width", "height", "shape"), 'diameter = "4.6 m"'),
        (("frequency",), 'frequency = "14.25 GHz"'),
        (("power", "eirp"), 'power = "100 W", or eirp'),
        (("gain", "efficiency"), 'gain = "54.4 dBi", or efficiency = 0.6'),
    ):
        if not table.given(*keys):
            journal.add(table.place, f"{keys[0]} is missing. Add it, such as {example}.")


def _transmitter(table: AntennaTable, folder: Path, journal: Journal) -> Transmitter:
    width_m, height_m = table.diameter or table.width or 0, table.diameter or table.height or 0
    diameter_m, area_m2 = (
        max(width_m, height_m),
        width_m * height_m * (1 if table.shape == "rectangle" else math.pi / 4),
    )
    if (table.feed_diameter or 0) >= diameter_m:
        raise InputError(
            f"feed_diameter {table.feed_diameter:g} m is no smaller than the dish. "
            'A bare number is metres: write the unit, such as "43.8 cm".'
        )
    edges_hz = table.frequency or ()
    possible_hz = [hz for hz in edges_hz if from_db(table.gain or -99) <= ideal_gain(area_m2, hz)]
    if not possible_hz:
        raise InputError(
            f"gain {table.gain:g} dBi is more than a {diameter_m:g} m dish can give at {edges_hz[-1] / 1e9:g} GHz "
            f"({to_db(ideal_gain(area_m2, edges_hz[-1])):.1f} dBi at most). "
            "Check the gain, the diameter and the frequency."
        )

    def at(frequency_hz: float) -> Radio:
        ideal = ideal_gain(area_m2, frequency_hz)
        gain_dbi = table.gain if table.gain is not None else to_db(ideal * (table.efficiency or 1))
        return Radio(
            diameter_m,
            area_m2,
            frequency_hz,
            feed_power_w(table, gain_dbi),
            gain_dbi,
            table.efficiency or from_db(gain_dbi) / ideal,
            table.feed_distance or diameter_m / 2,
            table.feed_diameter,
            table.radome_loss,
        )

    radio = max(map(at, possible_hz), key=_severity)
    radio = replace(radio, envelope=_envelope(table, radio, folder, journal))
    reach_m = radio.limit_distance_m(PUBLIC)
    if reach_m > caps.REACH_M:
        raise InputError(
            f"the beam would be over the public limit for {phrases.distance(reach_m)}, and the limit on its reach is "
            f"{caps.REACH_M / 1000:g} km. Check the power and the gain."
        )
    size = f"{phrases.figure(width_m)} × {phrases.figure(height_m)} m {table.shape}"
    transmitter = Transmitter(
        table.name or "",
        radio,
        size if table.shape else f"{phrases.figure(diameter_m)} m dish",
        height_m,
        table.gain is not None,
        table.efficiency is not None,
        table.line_loss,
        table.carriers,
        table.duty_cycle,
        table.operator,
        table.model,
    )
    remark(table, transmitter, journal)
    return transmitter


def _severity(radio: Radio) -> tuple[float, ...]:
    """Orders a band's edges: by the distance to the public limit, then by what is left."""
    limit = radio.limit_mw_cm2(PUBLIC)
    measures = (
        radio.limit_distance_m(PUBLIC),
        radio.axis_mw_cm2(0) / limit,
        radio.limit_distance_m(OCCUPATIONAL),
        radio.frequency_hz,
    )
    return tuple(float(f"{measure:.9g}") for measure in measures)


def _envelope(table: AntennaTable, radio: Radio, folder: Path, journal: Journal) -> envelope.Envelope:
    sidelobes = table.sidelobes
    key = unit_key(sidelobes or "oet65")
    if key in ("oet65", "25209"):
        return envelope.OET65 if key == "oet65" else envelope.part_25_209(radio.frequency_hz)
    if "." not in (sidelobes or "").strip("0123456789."):
        raise InputError(
            f'sidelobes: {phrases.quoted(sidelobes)} is not known. Write "oet65", "25.209" or a pattern file.'
        )
    from radhaz_geo.inputs.antennas.patterns import read_pattern

    return read_pattern(sidelobes or "", folder, table.name or "", radio.gain_dbi, journal)
