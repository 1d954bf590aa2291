"""The United States: 47 CFR 1.1310, and the FCC's rules on signs, shared sites and elevation."""

from radhaz_geo.rf.standards.standard import SIX_MINUTES_S, Category, Rules, Standard

ENVELOPE_SOURCE = "47 CFR 25.209(a) (2024 text) and of §\xa0100.278"


def _public_mw_cm2(mhz: float) -> float:
    """Return the public limit: 0.2 up to 300 MHz, f/1500 up to 1,500 MHz, and 1 above that."""
    return min(max(mhz / 1500, 0.2), 1.0)


_RULES = Rules(
    categories=(
        Category("Two", "positive access control, training, and supervision of transient individuals"),
        Category(
            "Three",
            "the controls of Category Two, a marked boundary, and either time limits, protective equipment or "
            "lockout/tagout",
        ),
        Category(
            "Four", "the controls of Category Two, and either no entry until the level is reduced or lockout/tagout"
        ),
    ),
    signs_note="Categories are those of 47 CFR 1.1307(b)(4) (2026 text).",
    sharing_note=(
        "Under 47 CFR 1.1307(b)(5) (2026 text), each licensee that contributes more than 5% of the limit shares the "
        "responsibility."
    ),
    least_elevation_deg=5.0,
    elevation_note=(
        "The minimum elevation is 5° in shared bands and 3° in others, under 47 CFR 25.205 (2020 text). Its "
        "counterpart in Part 100 is §\xa0100.271."
    ),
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
    public_tier="general population/uncontrolled",
    occupational_tier="occupational/controlled",
    limit_noun="MPE limit",
    limit_in_full="maximum permissible exposure (MPE) limit",
    on_signs=(("en", "FCC"),),
    purpose=(
        "This study is the radio-frequency exposure showing required by 47 CFR 25.115(p) (2023 text), and "
        "by §\xa0100.120(e) of Part 100 (FCC 26-47), which replaces Part 25 when it takes effect."
    ),
    complies="the station complies with the exposure limits of 47 CFR 1.1310.",
    not_shown="compliance with 47 CFR 1.1310 has not been demonstrated.",
    conditions_lead="This statement is made under 47 CFR 1.1307(b)(1), on these conditions:",
)
