"""One antenna's OET-65 study, as the customary table. Loads no numpy."""

from radhaz_geo.basics import phrases
from radhaz_geo.report.tables.table import Table
from radhaz_geo.rf.limits import BOTH_LIMITS, Limit
from radhaz_geo.rf.radio import Radio
from radhaz_geo.rf.study import Region
from radhaz_geo.site.transmitter import Transmitter


def radio_in_words(transmitter: Transmitter) -> str:
    radio = transmitter.radio
    gain = f"{radio.gain_dbi:.1f} dBi" + (" (assumed)" if radio.gain_from == "assumed" else "")
    frequency = phrases.band(*transmitter.band_hz)
    return f"{transmitter.aperture}, {frequency}, {transmitter.power_in_words} at the feed, {gain}"


def heading(transmitter: Transmitter) -> str:
    radio = transmitter.radio
    efficiency = radio.study_fields().get("efficiency")
    parts = [radio_in_words(transmitter), f"efficiency {efficiency:.2f}" if efficiency else ""]
    parts.append(f"{'peak ' if transmitter.duty_cycle < 1 else ''}EIRP {transmitter.eirp_dbw:.1f} dBW")
    parts.append(f"calculated at {phrases.frequency(radio.frequency_hz)}" if radio.band else "")
    parts.append("third party" if transmitter.is_third_party else "")
    return ", ".join(filter(None, parts))


def extents(radio: Radio) -> str | None:
    if radio.field_regions_m is None:
        return None
    near, far = map(phrases.length, radio.field_regions_m)
    return f"The near field extends to {near}, and the far field starts at {far}."


def distance_in_words(radio: Radio, limit: Limit) -> str:
    return f"{limit.label.capitalize()}, {radio.limit_mw_cm2(limit):.3g} mW/cm²: {radio.distance_in_words(limit)}."


def _judged(region: Region, limit_mw_cm2: float) -> str:
    if region.density_mw_cm2 < limit_mw_cm2:
        return "within"
    return "EXCEEDS" if region.least_mw_cm2 is None or region.least_mw_cm2 >= limit_mw_cm2 else "MAY EXCEED"


def region_cells(radio: Radio, region: Region) -> list[str]:
    """Return a region's power density, and how it compares with each of the two limits."""
    density = ("" if region.least_mw_cm2 is None else "up to ") + phrases.figure(region.density_mw_cm2)
    return [density, *(_judged(region, radio.limit_mw_cm2(limit)) for limit in BOTH_LIMITS)]


def region_table(transmitter: Transmitter) -> Table:
    radio = transmitter.radio
    limits = [radio.limit_mw_cm2(limit) for limit in BOTH_LIMITS]
    return Table(
        "Power density by region",
        ["Region", "Formula", "mW/cm²", f"Public ({limits[0]:.3g})", f"Occupational ({limits[1]:.3g})"],
        [[region.name, region.formula, *region_cells(radio, region)] for region in radio.regions()],
        radio.regions_note(),
    )
