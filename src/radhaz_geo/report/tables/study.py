"""One antenna's OET-65 study, as the customary table. Loads no numpy."""

from radhaz_geo.basics import phrases
from radhaz_geo.report.tables.table import Table
from radhaz_geo.rf.limits import BOTH_LIMITS
from radhaz_geo.rf.radio import OFF_AXIS_FACTOR
from radhaz_geo.site.transmitter import Transmitter


def radio_in_words(transmitter: Transmitter) -> str:
    radio = transmitter.radio
    return (
        f"{transmitter.aperture}, {radio.frequency_hz / 1e9:g} GHz, {phrases.figure(radio.power_w)} W at the feed, "
        f"{radio.gain_dbi:.1f} dBi"
    )


def region_table(transmitter: Transmitter) -> Table:
    radio = transmitter.radio
    strongest = radio.axis_mw_cm2(0)
    regions = [
        ("Feed or subreflector", "4P/A_feed", radio.feed_mw_cm2),
        ("Reflector surface", "4P/A", radio.surface_mw_cm2),
        ("Rim to ground", "P/A", radio.rim_mw_cm2),
        ("Near field", "4ηP/A", radio.near_field_mw_cm2),
        ("Transition, at most", "S_nf·R_nf/R" if strongest == radio.near_field_mw_cm2 else "held at S_ff", strongest),
        ("Far field, at its start", "PG/4πR²", radio.far_field_mw_cm2),
        ("Near field, off axis", "on axis ÷ 100", strongest * OFF_AXIS_FACTOR),
    ]

    def judged(density: float | None, limit_mw_cm2: float) -> str:
        if density is None:
            return "EXCEEDS" if radio.surface_mw_cm2 >= limit_mw_cm2 else "not checked"
        return "EXCEEDS" if density >= limit_mw_cm2 else "within"

    limits = [radio.limit_mw_cm2(limit) for limit in BOTH_LIMITS]
    return Table(
        "Power density by region",
        ["Region", "Formula", "mW/cm²", f"Public ({limits[0]:.3g})", f"Occupational ({limits[1]:.3g})"],
        [
            [
                name,
                formula,
                "no size" if density is None else phrases.figure(density),
                *(judged(density, v) for v in limits),
            ]
            for name, formula, density in regions
        ],
        ""
        if radio.feed_diameter_m
        else "No feed_diameter is given. The level at the feed is higher than at the surface.",
    )
