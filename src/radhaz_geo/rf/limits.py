"""The FCC's numbers, each with its source."""

from typing import NamedTuple

LIMITS_SOURCE = "47 CFR 1.1310(e)(1), Table 1 (2026 text)"
STATEMENT_SOURCE = "47 CFR 1.1307(b)(1)"
CATEGORIES_SOURCE = "47 CFR 1.1307(b)(4) (2026 text)"
SHARING_SOURCE = "47 CFR 1.1307(b)(5) (2026 text)"
ELEVATION_SOURCE = "47 CFR 25.205 (2020 text)"
ENVELOPE_SOURCE = "47 CFR 25.209(a) (2024 text), which §\xa0100.278 keeps"
REPORT_SOURCE = (
    "47 CFR 25.115(p) (2023 text), and by §\xa0100.120(e) of Part 100 (FCC 26-47), which replaces Part 25 once in "
    "effect"
)

LOWEST_HZ = 30e6
HIGHEST_HZ = 100e9
OCCUPATIONAL_AVERAGING_S = 360.0
SHARED_RESPONSIBILITY = 0.05
# A margin of under 3 dB is reported, so the surroundings are read as far as this share of the public limit.
CLOSE_SHARE = 0.5
MIN_ELEVATION_SHARED_DEG = 5.0
MIN_ELEVATION_OTHER_DEG = 3.0

# What [site] controls may list, and what each means.
CONTROLS = {
    "training": "only informed and trained workers have access",
    "signs": "signs are posted",
    "lockout": "the transmitter is locked out before anyone enters",
    "marked-boundary": "the boundary is marked and time inside it is limited",
}


class Limit(NamedTuple):
    """A contour. At every frequency it is the same multiple of the public limit, so one sum serves all three."""

    name: str
    times_public: float
    label: str
    category: str
    signal_word: str
    sign_colour: str
    duty: str


PUBLIC = Limit("public", 1.0, "public limit", "Two", "NOTICE", "blue", "positive access control and training")
OCCUPATIONAL = Limit(
    "occupational",
    5.0,
    "occupational limit",
    "Three",
    "CAUTION",
    "yellow",
    "all that Category Two needs, a marked boundary, and time limits or protective equipment, or else lockout/tagout",
)
OCCUPATIONAL_X10 = Limit(
    "occupational-x10",
    50.0,
    "10 × occupational limit",
    "Four",
    "WARNING",
    "orange",
    "all that Category Two needs, and no entry until the level is lowered, or else lockout/tagout",
)
LIMITS = (PUBLIC, OCCUPATIONAL, OCCUPATIONAL_X10)
BOTH_LIMITS = (PUBLIC, OCCUPATIONAL)


def public_limit_mw_cm2(frequency_hz: float) -> float:
    """0.2 to 300 MHz, f/1500 to 1,500 MHz, and 1 above."""
    return min(max(frequency_hz / 1500e6, 0.2), 1.0)
