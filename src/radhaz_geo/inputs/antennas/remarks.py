"""What is said of an antenna's radio keys: how they were read, and what looks wrong."""

from collections.abc import Iterator
from dataclasses import replace

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.antennas.power import eirp_excess_db
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.rf import envelope
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.radio import Radio, ideal_gain, to_db
from radhaz_geo.site.remarks import antenna_doubt
from radhaz_geo.site.transmitter import Transmitter

_DOWNLINK_BANDS_HZ = ((3.4e9, 4.2e9), (7.25e9, 7.75e9), (10.7e9, 12.7e9), (19.7e9, 21.2e9))
_LOW_EFFICIENCY = 0.3
# No one uplink band is wider than this ratio of its edges.
_WIDEST_BAND = 1.25
# Under 1 GHz, something this few wavelengths across is far more often a boom than a dish.
_FEW_WAVELENGTHS = 4


def remark(table: AntennaTable, transmitter: Transmitter, journal: Journal) -> None:
    radio, place = transmitter.radio, f"antenna {phrases.quoted(transmitter.name)}"
    ghz = radio.frequency_hz / 1e9
    if transmitter.disagreement:
        journal.warn(place, transmitter.disagreement)
    for code, title, text in _misfits(table, radio):
        journal.doubt(antenna_doubt(code, title, transmitter.name, text))
    if len(table.frequency or ()) > 1:
        journal.read_antenna_as(
            transmitter.name, f"of the band's two edges, {ghz:g} GHz is used: the worse one that the gain allows."
        )
    if excess_db := eirp_excess_db(table, radio.gain_dbi):
        used = "The EIRP, which is the higher, is used" if excess_db > 0 else "Power plus gain, the higher, is used"
        journal.warn(
            place,
            f"the EIRP of {to_db(table.eirp or 1):.1f} dBW disagrees with power plus gain by {abs(excess_db):.1f} dB. "
            f"{used}. Correct one of them before filing.",
        )
    if table.power is None and table.eirp:
        each = " of each carrier" if table.carriers > 1 else ""
        journal.read_antenna_as(
            transmitter.name, f"the power at the feed is the EIRP{each} less the gain, plus any radome loss."
        )
    if table.duty_cycle < 1:
        journal.read_antenna_as(
            transmitter.name,
            f"the power is averaged over a duty cycle of {phrases.figure(100 * table.duty_cycle)}%, "
            "which counts only if it is inherent in the equipment.",
        )
    if table.radome_loss:
        journal.read_antenna_as(
            transmitter.name, f"a radome loss of {table.radome_loss:g} dB lowers the beam and its sidelobes."
        )
    if table.feed_diameter is None:
        journal.read_antenna_as(
            transmitter.name,
            "no feed_diameter is given, so the feed region is taken at 4P/A. It is higher at the feed.",
            "other",
        )
    if radio.envelope != envelope.OET65:
        journal.read_antenna_as(
            transmitter.name, f"the sidelobes follow {radio.envelope.label}, raised where it would rise with angle."
        )


def _misfits(table: AntennaTable, radio: Radio) -> Iterator[tuple[str, str, str]]:
    """The code, title and text of each doubt."""
    ghz, efficiency = radio.frequency_hz / 1e9, min(radio.efficiency, radio.implied_efficiency)
    edges_hz = table.frequency or (radio.frequency_hz,)
    if edges_hz[-1] > _WIDEST_BAND * edges_hz[0] and not _covers_the_range(table, radio, edges_hz[0]):
        yield (
            "two-bands",
            "One range of frequencies spans several bands",
            f"{edges_hz[0] / 1e9:g} to {edges_hz[-1] / 1e9:g} GHz is more than one band, and only {ghz:g} GHz was "
            "checked. The beam is longer at the top of the range, and wider at the bottom. Give each band an "
            "[[antenna]] of its own, with its own gain.",
        )
    if efficiency < _LOW_EFFICIENCY:
        yield (
            "low-gain",
            "The gain is too low for the size",
            f"its efficiency at {ghz:g} GHz would be only {phrases.figure(efficiency, 2)}, "
            "where dishes have 0.5 to 0.75, "
            "so the beam may be drawn too weak. Check that gain is the transmit gain, and that "
            "it is a dish of that diameter.",
        )
    elif ghz < 1 and radio.diameter_m < _FEW_WAVELENGTHS * radio.wavelength_m:
        yield (
            "small-aperture",
            "Too small to be taken for a dish",
            f"it is only {radio.diameter_m / radio.wavelength_m:.1f} wavelengths across, and the formulas for a dish "
            "understate a Yagi or a helix.",
        )
    if any(low <= radio.frequency_hz <= high for low, high in _DOWNLINK_BANDS_HZ):
        yield (
            "downlink-frequency",
            "The frequency looks like a receive frequency",
            f"{ghz:g} GHz is in a satellite downlink band, and the beam is longer at the uplink's frequency. "
            "Give the transmit frequency and gain.",
        )
    if table.quantity > 1:
        yield (
            "unplaced-antennas",
            "Several antennas have only one position",
            f"its quantity is {table.quantity}, but only one has a position and was checked. Give each its own.",
        )


def _covers_the_range(table: AntennaTable, radio: Radio, lowest_hz: float) -> bool:
    """At one efficiency, the top of a range holds all of its beams unless the lowest one widens into its far field."""
    if table.gain is not None or radio.frequency_hz == lowest_hz:
        return False
    lowest = replace(
        radio, frequency_hz=lowest_hz, gain_dbi=to_db(radio.efficiency * ideal_gain(radio.area_m2, lowest_hz))
    )
    same_limit = lowest.limit_mw_cm2(PUBLIC) == radio.limit_mw_cm2(PUBLIC)
    return same_limit and lowest.limit_distance_m(PUBLIC) <= lowest.far_field_start_m
