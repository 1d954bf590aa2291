"""From an antenna's radio keys to a Transmitter."""

from dataclasses import replace
from pathlib import Path

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.antennas.keys import key_faults
from radhaz_geo.inputs.antennas.power import feed_power_w
from radhaz_geo.inputs.antennas.remarks import remark
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.values.quantities import unit_key
from radhaz_geo.rf import envelope
from radhaz_geo.rf.aperture import Aperture, area_of_m2, ideal_gain
from radhaz_geo.rf.element import GROUND_REFLECTION, Element
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.radio import MethodName, Radio, from_db, to_db
from radhaz_geo.site.transmitter import Transmitter

_NOUNS = {"offset-dish": "offset dish", "yagi": "Yagi", "omni": "omni antenna", "other": "antenna"}


def read_transmitter(table: AntennaTable, method: MethodName, folder: Path, journal: Journal) -> Transmitter | None:
    """None where a fault is in the way; the journal then has it."""
    if "type" in table.faulty:
        return None
    faults = list(key_faults(table))
    for fault in faults:
        journal.add(table.place, fault)
    is_sized = (table.diameter or (table.width and table.height)) and table.given("gain", "efficiency")
    needed = {"diameter", "width", "height", "shape", "frequency", "gain", "efficiency"}
    if table.faulty & needed or not table.frequency or (faults and not (table.has_aperture and is_sized)):
        return None
    with journal.at(table.place):
        transmitter = _transmitter(table, method, folder, journal)
        if not faults and not table.faulty & {"power", "eirp", "erp"}:
            return transmitter
    return None


def _transmitter(table: AntennaTable, method: MethodName, folder: Path, journal: Journal) -> Transmitter:
    edges = _apertures(table) if table.has_aperture else [_element(table, hz) for hz in table.frequency or ()]
    radio = max((replace(radio, method=method) for radio in edges), key=_severity)
    if table.sidelobes:
        radio = replace(radio, envelope=_envelope(table, radio, folder, journal))
    reach_m = radio.limit_distance_m(PUBLIC)
    if reach_m > caps.REACH_M:
        raise InputError(
            f"the beam would be over the public limit for {phrases.distance(reach_m)}, and the limit on its reach is "
            f"{caps.REACH_M / 1000:g} km. Check the power and the gain."
        )
    transmitter = Transmitter(
        table.name or "",
        radio,
        _in_words(table),
        radio.height_m if isinstance(radio, Aperture) else 0.0,
        table.gain is not None,
        table.efficiency is not None,
        table.line_loss,
        table.carriers,
        table.duty_cycle,
        table.operator,
        table.model,
        table.exclusive,
    )
    remark(table, transmitter, journal)
    return transmitter


def _in_words(table: AntennaTable) -> str:
    noun = _NOUNS.get(table.type, table.type)
    if table.width and table.height:
        shape = {"dish": table.shape, "panel": "elliptical panel" if table.shape == "ellipse" else noun}.get(table.type)
        words = f"{phrases.figure(table.width)} × {phrases.figure(table.height)} m {shape or f'offset {table.shape}'}"
    else:
        words = f"{phrases.figure(size_m)} m {noun}" if (size_m := table.diameter or table.length) else noun
    return words + (" in a radome" if table.radome else "")


def _element(table: AntennaTable, frequency_hz: float) -> Radio:
    return Element(
        kind=table.type,
        frequency_hz=frequency_hz,
        power_w=feed_power_w(table, table.gain or 0.0),
        gain_dbi=table.gain or 0.0,
        radome_loss_db=table.radome_loss,
        length_m=table.length or 0.0,
        reflection=table.reflection or GROUND_REFLECTION,
    )


def _apertures(table: AntennaTable) -> list[Radio]:
    """One for each edge of the band at which the gain is possible."""
    width_m, height_m = table.diameter or table.width or 0, table.diameter or table.height or 0
    is_rectangle = not table.diameter and table.shape != "ellipse"
    diameter_m, area_m2 = max(width_m, height_m), area_of_m2(width_m, height_m, is_rectangle)
    if (table.feed_diameter or 0) >= diameter_m:
        raise InputError(
            f"feed_diameter {table.feed_diameter:g} m is no smaller than the dish. "
            'A bare number is metres: write the unit, such as "43.8 cm".'
        )

    def at(frequency_hz: float) -> Aperture:
        ideal = ideal_gain(area_m2, frequency_hz)
        gain_dbi = table.gain if table.gain is not None else to_db(ideal * (table.efficiency or 1))
        return Aperture(
            kind=table.type,
            frequency_hz=frequency_hz,
            power_w=feed_power_w(table, gain_dbi),
            gain_dbi=gain_dbi,
            radome_loss_db=table.radome_loss,
            width_m=width_m,
            height_m=height_m,
            is_rectangle=is_rectangle,
            efficiency=table.efficiency or from_db(gain_dbi) / ideal,
            # An offset horn stands up to 0.8 D from the centre, below the beam.
            feed_distance_m=table.feed_distance or diameter_m / (1 if table.type == "offset-dish" else 2),
            feed_diameter_m=table.feed_diameter,
            is_enclosed=table.radome,
            max_scan_deg=table.max_scan or 0.0,
        )

    edges_hz = table.frequency or ()
    possible_hz = [hz for hz in edges_hz if from_db(table.gain or -99) <= ideal_gain(area_m2, hz)]
    if not possible_hz:
        raise InputError(
            f"gain {table.gain:g} dBi is more than a {diameter_m:g} m {'panel' if table.type == 'panel' else 'dish'} "
            f"can give at {edges_hz[-1] / 1e9:g} GHz ({to_db(ideal_gain(area_m2, edges_hz[-1])):.1f} dBi at most). "
            "Check the gain, the diameter and the frequency."
            + (' For an antenna with no aperture, give a type such as "yagi".' if edges_hz[-1] < 3e9 else "")
        )
    return list(map(at, possible_hz))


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
    if key in ("oet65", "25209") and not table.has_aperture:
        raise InputError(
            f"sidelobes: {phrases.quoted(sidelobes)} is a dish's envelope, and would understate this antenna. "
            "Name its pattern file, or remove the key to count the full gain in every direction."
        )
    if key in ("oet65", "25209"):
        return envelope.OET65 if key == "oet65" else envelope.part_25_209(radio.frequency_hz)
    if "." not in (sidelobes or "").strip("0123456789."):
        raise InputError(
            f'sidelobes: {phrases.quoted(sidelobes)} is not known. Write "oet65", "25.209" or a pattern file.'
        )
    from radhaz_geo.inputs.patterns.reading import read_pattern

    return read_pattern(sidelobes or "", folder, table.name or "", radio.gain_dbi, journal)
