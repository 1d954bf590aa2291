"""The United States: 47 CFR 1.1310, and the FCC's rules on signs, shared sites and elevation."""

from radhaz_geo.rf.standards.standard import SIX_MINUTES_S, Category, Rules, Standard

ENVELOPE_SOURCE = "47 CFR 25.209(a) (2024 text), which §\xa0100.278 keeps"


def _public_mw_cm2(mhz: float) -> float:
    """0.2 to 300 MHz, f/1500 to 1,500 MHz, and 1 above."""
    return min(max(mhz / 1500, 0.2), 1.0)


_RULES = Rules(
    categories=(
        Category("Two", "positive access control and training"),
        Category(
            "Three",
            "all that Category Two needs, a marked boundary, and time limits or protective equipment, or else "
            "lockout/tagout",
        ),
        Category(
            "Four", "all that Category Two needs, and no entry until the level is lowered, or else lockout/tagout"
        ),
    ),
    signs_note="Categories are those of 47 CFR 1.1307(b)(4) (2026 text).",
    sharing_note="Each licensee over 5% shares the responsibility: 47 CFR 1.1307(b)(5) (2026 text).",
    least_elevation_deg=5.0,
    elevation_note="The minimum elevation under 47 CFR 25.205 (2020 text) is 5° in shared bands and 3° in others.",
)

FCC = Standard(
    key="fcc",
    public_mw_cm2=_public_mw_cm2,
    corners_mhz=(300, 1500),
    averaging_s=lambda _: SIX_MINUTES_S,
    paper="letter",
    rules=_RULES,
    name="the FCC's limits",
    source="47 CFR 1.1310(e)(1), Table 1 (2026 text)",
    origin="FCC rules",
    heading="From the FCC's rules",
    the_public="the general population",
    on_signs="FCC",
    purpose=(
        "This study is the showing on radio-frequency exposure that is called for by 47 CFR 25.115(p) (2023 text), and "
        "by §\xa0100.120(e) of Part 100 (FCC 26-47), which replaces Part 25 once in effect."
    ),
    tiers=(
        "The “public limit” is that for general population/uncontrolled exposure, and the “occupational limit” that "
        "for occupational/controlled exposure."
    ),
    complies="the station complies with the exposure limits of 47 CFR 1.1310.",
    not_shown="compliance with 47 CFR 1.1310 is not yet shown.",
    conditions_lead="This statement is made under 47 CFR 1.1307(b)(1), on these conditions:",
)
