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
        used = f"The higher of the two, {'the EIRP' if excess_db > 0 else 'power plus gain'}, is used"
        journal.warn_of_antenna(
            table.family or name,
            f"the EIRP of {to_db(table.stated_eirp_w or 1):.1f} dBW disagrees with power plus gain by "
            f"{abs(excess_db):.1f} dB. {used}.",
            "Correct one of them before filing.",
        )
    if table.other_band_hz:
        text = (
            f"the gain is stated at {phrases.frequency(table.other_band_hz)}, but the antenna transmits at "
            f"{phrases.frequency(radio.frequency_hz)}."
        )
        journal.doubt(antenna_doubt("two-bands", name, text, "Give the gain at the transmit frequency."))
    for text in _readings(table, radio):
        journal.read_antenna_as(name, text)
    if isinstance(radio, WithAperture):
        for doubt in _misfits(table, radio):
            journal.doubt(doubt)
        if radio.has_open_feed and table.feed_diameter is None:
            text = (
                "the feed diameter is not given. The zones are drawn with 4P/A of the main reflector in the feed "
                "region, and the level at the feed itself is higher."
            )
            journal.read_antenna_as(name, text, "other")


def _readings(table: AntennaTable, radio: Radio) -> Iterator[str]:
    if edges_hz := table.frequency:
        if table.band:
            yield f"{table.band} band is taken as {edges_hz[0] / 1e9:g} to {phrases.frequency(edges_hz[-1])}."
        if len(edges_hz) > 1:
            yield (
                f"the zones use the worst frequency from {phrases.frequency(edges_hz[0])} to "
                f"{phrases.frequency(edges_hz[-1])} at each point. The tables are calculated at "
                f"{phrases.frequency(radio.frequency_hz)}."
            )
        if (lowest_hz := radio.across_band[0].frequency_hz) > edges_hz[0]:
            lowest = phrases.frequency(round(lowest_hz, -6))
            yield f"the aperture cannot give the stated gain below {lowest}, so lower frequencies are not evaluated."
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
            f"the power is averaged over a duty cycle of {phrases.figure(100 * table.duty_cycle)}%. This must be the "
            f"maximum in any {period_in_words(radio.averaging_s, math.floor)}, and must be inherent in the equipment."
        )
    if table.radome_loss:
        yield f"a radome loss of {table.radome_loss:g} dB lowers the beam and its sidelobes."
    if table.radome and radio.has_feed:
        yield "the radome keeps people from the feed. The transmitter must be locked out before it is opened."
    elif table.radome:
        yield "the antenna has no feed for the radome to enclose, so the radome does not change any zone."
    if table.max_scan:
        yield (
            f"the beam is steered up to {phrases.degrees(table.max_scan)} from broadside, which reduces the projected "
            "aperture and raises the power density. The stated pointing must include every direction of the beam."
        )
    if not radio.is_directional:
        yield "no pattern is given, so the full gain is assumed in every direction."
    elif radio.envelope != envelope.OET65:
        yield f"the sidelobes follow {radio.envelope.label}, filled in so that the gain never rises with angle."


def _misfits(table: AntennaTable, radio: WithAperture) -> Iterator[Doubt]:
    name, frequency = table.name or "", phrases.frequency(radio.frequency_hz)
    efficiency, lowest = min(radio.efficiency, radio.implied_efficiency), radio.across_band[0]
    across = radio.diameter_m / lowest.wavelength_m
    edges_hz = table.frequency or (radio.frequency_hz,)
    if edges_hz[-1] > _WIDEST_BAND * edges_hz[0] and table.gain is not None:
        text = (
            f"{phrases.frequency(edges_hz[0])} to {phrases.frequency(edges_hz[-1])} spans more than one band, and one "
            "gain cannot apply to all of it."
        )
        advice = (
            "Give each band an [[antenna]] with its own gain, and give them one exclusive label if they never "
            "transmit together."
        )
        yield antenna_doubt("two-bands", name, text, advice)
    if efficiency < radio.least_efficiency:
        text = (
            f"the aperture efficiency at {frequency} would be only {phrases.figure(efficiency, 2)}, so the real beam "
            "may be stronger than calculated."
        )
        advice = 'Check that gain is the transmit gain. If this is not a dish, give its type, such as "yagi".'
        yield antenna_doubt("low-gain", name, text, advice)
    elif lowest.frequency_hz < 1e9 and across < _FEW_WAVELENGTHS and not table.given("type"):
        text = (
            f"the aperture is only {across:.1f} wavelengths across. If the antenna is a Yagi or a helix, the formulas "
            "for a dish understate the exposure."
        )
        yield antenna_doubt("small-aperture", name, text, 'Give its type: "yagi", "helix" or "dish".')
    elif radio.method == "diffraction" and across < _CHECKED_WAVELENGTHS:
        text = (
            f"the aperture is only {across:.1f} wavelengths across, and the diffraction method has been checked only "
            "for 5 wavelengths or more."
        )
        yield antenna_doubt("small-aperture", name, text, 'Use method = "oet65".')
    if any(low <= radio.frequency_hz <= high for low, high in _DOWNLINK_BANDS_HZ):
        text = f"{frequency} is in a satellite downlink band. At the uplink frequency the beam would reach farther."
        yield antenna_doubt("downlink-frequency", name, text, "Give the transmit frequency and gain.")
