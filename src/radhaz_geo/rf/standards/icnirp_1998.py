"""ICNIRP's guidelines of 1998. For the public, the EU's 1999/519/EC and Ofcom have the same levels."""

from radhaz_geo.rf.standards.standard import SIX_MINUTES_S, Standard


def _public_mw_cm2(mhz: float) -> float:
    """Return the public limit: 2 W/m² up to 400 MHz, f/200 up to 2,000 MHz, and 10 above that."""
    return min(max(mhz / 200, 2.0), 10.0) / 10


def _averaging_s(mhz: float) -> float:
    return SIX_MINUTES_S if mhz <= 10_000 else min(60 * 68 / (mhz / 1000) ** 1.05, SIX_MINUTES_S)


ICNIRP_1998 = Standard(
    key="icnirp-1998",
    public_mw_cm2=_public_mw_cm2,
    corners_mhz=(400, 2000),
    averaging_s=_averaging_s,
    paper="a4",
    name="ICNIRP 1998",
    source="the ICNIRP guidelines of 1998 (reference levels)",
    origin="ICNIRP 1998",
    heading="From the ICNIRP guidelines",
    public_tier="general public",
    occupational_tier="occupational",
    on_signs=(("en", "ICNIRP"),),
    purpose="This study assesses radio-frequency exposure against the reference levels of ICNIRP's 1998 guidelines.",
    complies="the station complies with the reference levels of the ICNIRP guidelines of 1998.",
    not_shown="compliance with the ICNIRP guidelines of 1998 has not been demonstrated.",
)
