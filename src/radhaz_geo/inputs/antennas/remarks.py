"""What is said of an antenna's radio keys: how they were read, and what looks wrong."""

import math
from collections.abc import Iterator

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.antennas.power import eirp_excess_db
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.rf import envelope
from radhaz_geo.rf.radio import Radio, to_db
from radhaz_geo.rf.standards.standard import period_in_words
from radhaz_geo.rf.types.with_aperture import WithAperture
from radhaz_geo.site.remarks import Doubt, antenna_doubt
from radhaz_geo.site.transmitter import Transmitter

_DOWNLINK_BANDS_HZ = ((3.4e9, 4.2e9), (7.25e9, 7.75e9), (10.7e9, 12.7e9), (19.7e9, 21.2e9))
# No one uplink band is wider than this ratio of its edges.
_WIDEST_BAND = 1.25
# Under 1 GHz, something this few wavelengths across is far more often a boom than a dish.
_FEW_WAVELENGTHS = 4
# The diffraction method has been held against exact diffraction from this size up.
_CHECKED_WAVELENGTHS = 5


def remark(table: AntennaTable, transmitter: Transmitter, journal: Journal) -> None:
    radio, name = transmitter.radio, transmitter.name
    place = phrases.antennas([table.family or name])
    if transmitter.disagreement:
        journal.warn(place, f"{transmitter.disagreement} Check both against the data sheet.")
    if excess_db := eirp_excess_db(table, radio.gain_dbi):
        used = "The EIRP, which is the higher, is used" if excess_db > 0 else "Power plus gain, the higher, is used"
        journal.warn_of_antenna(
            table.family or name,
            f"the EIRP of {to_db(table.stated_eirp_w or 1):.1f} dBW disagrees with power plus gain by "
            f"{abs(excess_db):.1f} dB. {used}.",
            "Correct one of them before filing.",
        )
    if table.other_band_hz:
        text = (
            f"its gain is stated at {phrases.frequency(table.other_band_hz)}, but it transmits at "
            f"{phrases.frequency(radio.frequency_hz)}. Give the gain at the transmit frequency."
        )
        journal.doubt(antenna_doubt("two-bands", name, text))
    for text in _readings(table, radio):
        journal.read_antenna_as(name, text)
    if isinstance(radio, WithAperture):
        for doubt in _misfits(table, radio):
            journal.doubt(doubt)
        if radio.has_open_feed and table.feed_diameter is None:
            text = "the size of the feed is not given, so the feed region is taken at 4P/A. It is higher at the feed."
            journal.read_antenna_as(name, text, "other")


def _readings(table: AntennaTable, radio: Radio) -> Iterator[str]:
    if edges_hz := table.frequency:
        if table.band:
            yield f"{table.band} band is taken as {edges_hz[0] / 1e9:g} to {phrases.frequency(edges_hz[-1])}."
        if len(edges_hz) > 1:
            yield (
                f"the zones take the worst of all frequencies from {phrases.frequency(edges_hz[0])} to "
                f"{phrases.frequency(edges_hz[-1])} at each point. The study's table is worked at "
                f"{phrases.frequency(radio.frequency_hz)}."
            )
        if (lowest_hz := radio.across_band[0].frequency_hz) > edges_hz[0]:
            lowest = phrases.frequency(round(lowest_hz, -6))
            yield f"its aperture can't give the gain under {lowest}, so no lower frequency counts."
    if table.erp:
        yield "the EIRP is the ERP plus 2.15 dB" + (", or the stated EIRP if that is higher." if table.eirp else ".")
    if table.power is None and table.stated_eirp_w:
        each = " of each carrier" if table.carriers > 1 else ""
        yield f"the power at the feed is the EIRP{each} less the gain, plus any radome loss."
    if radio.gain_from == "eirp":
        yield f"the gain is the EIRP less the power at the feed: {radio.gain_dbi:.2f} dBi."
    yield from radio.assumed_inputs()
    if table.duty_cycle < 1:
        yield (
            f"the power is averaged over a duty cycle of {phrases.figure(100 * table.duty_cycle)}%. That must be the "
            f"most in any {period_in_words(radio.averaging_s, math.floor)}, and inherent in the equipment."
        )
    if table.radome_loss:
        yield f"a radome loss of {table.radome_loss:g} dB lowers the beam and its sidelobes."
    if table.radome and radio.has_feed:
        yield "the radome keeps people from the feed. The transmitter must be locked out before it is opened."
    elif table.radome:
        yield "it has no feed for the radome to enclose, so the radome changes no zone."
    if table.max_scan:
        yield (
            f"steered up to {phrases.degrees(table.max_scan)} from its normal, the beam "
            "leaves a smaller aperture and is denser. The stated pointing must give every direction of the beam."
        )
    if not radio.is_directional:
        yield "no pattern is given, so the full gain counts in every direction."
    elif radio.envelope != envelope.OET65:
        yield f"the sidelobes follow {radio.envelope.label}, raised where it would rise with angle."


def _misfits(table: AntennaTable, radio: WithAperture) -> Iterator[Doubt]:
    name, frequency = table.name or "", phrases.frequency(radio.frequency_hz)
    efficiency, lowest = min(radio.efficiency, radio.implied_efficiency), radio.across_band[0]
    across = radio.diameter_m / lowest.wavelength_m
    edges_hz = table.frequency or (radio.frequency_hz,)
    if edges_hz[-1] > _WIDEST_BAND * edges_hz[0] and table.gain is not None:
        text = (
            f"{phrases.frequency(edges_hz[0])} to {phrases.frequency(edges_hz[-1])} is more than one band, and one "
            "gain can't hold for all of it. Give each band an [[antenna]] with its own gain, and one exclusive label "
            "if they never transmit together."
        )
        yield antenna_doubt("two-bands", name, text)
    if efficiency < radio.least_efficiency:
        text = (
            f"its efficiency at {frequency} would be only {phrases.figure(efficiency, 2)}, "
            "so the beam may be drawn too "
            'weak. Check that gain is the transmit gain. If it is no dish, give its type, such as "yagi" or "panel".'
        )
        yield antenna_doubt("low-gain", name, text)
    elif lowest.frequency_hz < 1e9 and across < _FEW_WAVELENGTHS and not table.given("type"):
        text = (
            f"it is only {across:.1f} wavelengths across, and a dish's formulas understate a Yagi or a helix. "
            'Give its type: "yagi", "helix", or "dish" if it is one.'
        )
        yield antenna_doubt("small-aperture", name, text)
    elif radio.method == "diffraction" and across < _CHECKED_WAVELENGTHS:
        text = (
            f"it is only {across:.1f} wavelengths across, and the diffraction method is checked "
            'from 5. Use method = "oet65".'
        )
        yield antenna_doubt("small-aperture", name, text)
    if any(low <= radio.frequency_hz <= high for low, high in _DOWNLINK_BANDS_HZ):
        text = (
            f"{frequency} is in a satellite downlink band, and an uplink's beam is longer. Give "
            "the transmit frequency and gain."
        )
        yield antenna_doubt("downlink-frequency", name, text)
