"""From an antenna's radio keys to a Transmitter."""

import math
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
from radhaz_geo.rf.standards.known import STANDARDS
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


def _radio(table: AntennaTable, site: SiteTable) -> Radio:
    """Return the radio with its whole band. Its study is worked at the edge or the corner with the longest reach."""
    own_type, frequencies_hz = TYPES[table.type], _edges_and_corners_hz(table)
    if issubclass(own_type, WithAperture):
        radios = _apertures(table, own_type, frequencies_hz)
    else:
        radios = [_element(table, own_type, frequency_hz) for frequency_hz in frequencies_hz]
    radios = [replace(radio, method=site.method, standard=site.standard) for radio in radios]
    named_hz = {*(table.frequency or ()), *(mhz * 1e6 for mhz in site.standard.corners_mhz)}
    return max((radio for radio in radios if radio.frequency_hz in named_hz), key=_severity).with_band(radios)


def _edges_and_corners_hz(table: AntennaTable) -> list[float]:
    """Every standard's corners count, since in a batch a neighbour's beam is held against another site's limits."""
    edges_hz = table.frequency or ()
    corners_hz = [mhz * 1e6 for standard in STANDARDS.values() for mhz in standard.corners_mhz]
    return sorted({*edges_hz, *(hz for hz in corners_hz if edges_hz[0] < hz < edges_hz[-1])})


def _by_stated_power(table: AntennaTable, site: SiteTable, transmitter: Transmitter) -> Radio | None:
    """Return the radio that the table would give with `power` in place of its EIRP, where that is another one.

    An EIRP alone assumes a lower efficiency, and in a band it lets the power fall as the gain rises.
    """
    radio = transmitter.radio
    if not (table.stated_eirp_w and table.has_aperture and radio.gain_from in ("assumed", "efficiency")):
        return None
    by_power = table.model_copy(update={"power": transmitter.stated_power_w, "eirp": None, "erp": None})
    return replace(_radio(by_power, site), envelope=radio.envelope)


def _transmitter(table: AntennaTable, site: SiteTable, folder: Path, journal: Journal) -> Transmitter:
    radio = _radio(table, site)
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
        table.stated_eirp_w is not None,
        is_third_party=table.third_party,
        stated_band_hz=(table.frequency[0], table.frequency[-1]) if table.frequency else None,
    )
    remark(table, transmitter, journal)
    return replace(transmitter, by_stated_power=_by_stated_power(table, site, transmitter))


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


def _apertures(table: AntennaTable, own_type: type[WithAperture], frequencies_hz: list[float]) -> list[Radio]:
    """Return one for each frequency at which the gain is possible, and for each at which it becomes so."""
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

    gains_dbi = gains_from_eirp_dbi(table) if table.gain is None else [table.gain]
    # The ideal gain grows as f². The last factor keeps rounding from leaving it just short.
    starts_hz = [math.sqrt(from_db(gain_dbi) / ideal_gain(area_m2, 1.0)) * (1 + 1e-12) for gain_dbi in gains_dbi]
    starts_hz = [start_hz for start_hz in starts_hz if frequencies_hz[0] < start_hz < frequencies_hz[-1]]
    radios = list(map(at, sorted([*frequencies_hz, *starts_hz])))
    if possible := [radio for radio in radios if reaches(1.0, radio.implied_efficiency)]:
        return list(possible)
    top = radios[-1]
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
    """Orders a band's frequencies: by the distance to the public limit, then by what is left."""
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
        return envelope.OET65 if key == "oet65" else envelope.part_25_209(*(table.frequency or ()))
    if "." not in (sidelobes or "").rstrip("0123456789."):
        raise InputError(
            f'sidelobes: {phrases.quoted(sidelobes)} is not known. Write "oet65", "25.209" or a pattern file.'
        )
    from radhaz_geo.inputs.patterns.reading import read_pattern

    gain_dbi = max(each.gain_dbi for each in radio.across_band)
    return read_pattern(sidelobes or "", folder, table.name or "", gain_dbi, journal)
