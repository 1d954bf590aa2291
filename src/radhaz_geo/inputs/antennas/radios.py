"""From an antenna's radio keys to a Transmitter."""

from dataclasses import replace
from pathlib import Path

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.antennas.keys import key_faults
from radhaz_geo.inputs.antennas.power import feed_power_w, gains_from_eirp_dbi
from radhaz_geo.inputs.antennas.remarks import remark
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable, SiteTable
from radhaz_geo.inputs.values.quantities import unit_key
from radhaz_geo.rf import envelope
from radhaz_geo.rf.aperture import area_of_m2, ideal_gain
from radhaz_geo.rf.element import GROUND_REFLECTION
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC
from radhaz_geo.rf.radio import LIGHT_M_S, GainOrigin, Radio, from_db, reaches, to_db
from radhaz_geo.rf.types.known import TYPES
from radhaz_geo.rf.types.no_aperture import NoAperture
from radhaz_geo.rf.types.with_aperture import WithAperture
from radhaz_geo.site.transmitter import Transmitter

# Real dishes lie between these. A higher one gives a stronger beam; from an EIRP alone, a lower one more power.
_HIGH_EFFICIENCY, _LOW_EFFICIENCY = 0.8, 0.55
_LONGEST_M = 150.0


def read_transmitter(table: AntennaTable, site: SiteTable, folder: Path, journal: Journal) -> Transmitter | None:
    """None where a fault is in the way; the journal then has it."""
    if "type" in table.faulty:
        return None
    faults = list(key_faults(table))
    for fault in faults:
        journal.add(table.place, fault)
    is_sized = table.diameter or (table.width and table.height)
    needed = {"diameter", "width", "height", "shape", "frequency", "gain", "efficiency"}
    if table.faulty & needed or not table.frequency or (faults and not (table.has_aperture and is_sized)):
        return None
    with journal.at(table.place):
        transmitter = _transmitter(table, site, folder, journal)
        if not faults and not table.faulty & {"power", "eirp", "erp"}:
            return transmitter
    return None


def _transmitter(table: AntennaTable, site: SiteTable, folder: Path, journal: Journal) -> Transmitter:
    own_type = TYPES[table.type]
    if issubclass(own_type, WithAperture):
        edges = _apertures(table, own_type)
    else:
        edges = [_element(table, own_type, hz) for hz in table.frequency or ()]
    radio = max((replace(radio, method=site.method, standard=site.standard) for radio in edges), key=_severity)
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
        radio.in_words() + (" in a radome" if table.radome else ""),
        not table.given("type", "feed_distance"),
        table.line_loss,
        table.carriers,
        table.duty_cycle,
        table.operator,
        table.model,
        table.exclusive,
    )
    remark(table, transmitter, journal)
    return transmitter


def _element(table: AntennaTable, own_type: type[NoAperture], frequency_hz: float) -> Radio:
    gain_dbi, gain_from = _gain(table, 100.0) or (0.0, "assumed")
    needed_m = own_type.wavelengths_per_gain * from_db(gain_dbi) * LIGHT_M_S / frequency_hz
    return own_type(
        frequency_hz=frequency_hz,
        power_w=feed_power_w(table, gain_dbi),
        gain_dbi=gain_dbi,
        gain_from=gain_from,
        radome_loss_db=table.radome_loss,
        length_m=min(needed_m, _LONGEST_M) if table.length is None else table.length,
        is_length_stated=table.length is not None,
        reflection=table.reflection or GROUND_REFLECTION,
    )


def _gain(table: AntennaTable, most_dbi: float) -> tuple[float, GainOrigin] | None:
    """The one that is stated, or else the highest possible one that the power and the EIRP give."""
    if table.gain is not None:
        return table.gain, "stated"
    if table.efficiency is None and (gains_dbi := gains_from_eirp_dbi(table)):
        return next((gain_dbi for gain_dbi in gains_dbi if gain_dbi <= most_dbi), gains_dbi[-1]), "eirp"
    return None


def _apertures(table: AntennaTable, own_type: type[WithAperture]) -> list[Radio]:
    """One for each edge of the band at which the gain is possible."""
    width_m, height_m = table.diameter or table.width or 0, table.diameter or table.height or 0
    is_rectangle = not table.diameter and table.shape != "ellipse"
    diameter_m, area_m2 = max(width_m, height_m), area_of_m2(width_m, height_m, is_rectangle)
    if (table.feed_diameter or 0) >= diameter_m:
        raise InputError(
            f"feed_diameter {table.feed_diameter:g} m is no smaller than the dish. "
            'A bare number is meters: write the unit, such as "43.8 cm".'
        )
    efficiency = table.efficiency or (_HIGH_EFFICIENCY if table.power else _LOW_EFFICIENCY)

    def at(frequency_hz: float) -> WithAperture:
        ideal = ideal_gain(area_m2, frequency_hz)
        known = _gain(table, to_db(ideal))
        gain_dbi, gain_from = known or (to_db(ideal * efficiency), "efficiency" if table.efficiency else "assumed")
        return own_type(
            frequency_hz=frequency_hz,
            power_w=feed_power_w(table, gain_dbi),
            gain_dbi=gain_dbi,
            gain_from=gain_from,
            radome_loss_db=table.radome_loss,
            width_m=width_m,
            height_m=height_m,
            is_rectangle=is_rectangle,
            efficiency=from_db(gain_dbi) / ideal if known and not table.efficiency else efficiency,
            efficiency_from="stated" if table.efficiency else "gain" if known else "assumed",
            feed_distance_m=table.feed_distance or diameter_m * own_type.feed_reach,
            feed_diameter_m=table.feed_diameter,
            is_enclosed=table.radome,
            max_scan_deg=table.max_scan or 0.0,
        )

    edges = list(map(at, table.frequency or ()))
    if possible := [radio for radio in edges if reaches(1.0, radio.implied_efficiency)]:
        return list(possible)
    top = edges[-1]
    gain, check = f"gain {top.gain_dbi:g} dBi", "the gain"
    if top.gain_from == "eirp":
        gain, check = f"the EIRP less the power, {top.gain_dbi:.1f} dBi,", "the EIRP, the power"
    raise InputError(
        f"{gain} is more than a {diameter_m:g} m {top.noun} can give at {top.frequency_hz / 1e9:g} GHz "
        f"({to_db(ideal_gain(area_m2, top.frequency_hz)):.1f} dBi at most). Check {check}, the diameter and the "
        "frequency."
        + (' For an antenna with no aperture, give a type such as "yagi".' if top.frequency_hz < 3e9 else "")
    )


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
