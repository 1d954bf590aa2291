"""Canada: Health Canada's Safety Code 6 of 2015. Its two tiers are not in a fixed ratio."""

import math

from radhaz_geo.rf.standards.standard import SIX_MINUTES_S, Standard


def _public_mw_cm2(mhz: float) -> float:
    if mhz <= 48:
        return 0.8944 / math.sqrt(mhz)
    if mhz <= 300:
        return 0.1291
    return min(0.002619 * mhz**0.6834, 1.0) if mhz < 6000 else 1.0


def _workers_mw_cm2(mhz: float) -> float:
    if mhz <= 48:
        return 4.472 / math.sqrt(mhz)
    if mhz <= 100:
        return 0.6455
    return min(0.06455 * math.sqrt(mhz), 5.0)


def _averaging_s(mhz: float) -> float:
    return SIX_MINUTES_S if mhz <= 15_000 else min(60 * 616_000 / mhz**1.2, SIX_MINUTES_S)


SAFETY_CODE_6 = Standard(
    key="safety-code-6",
    public_mw_cm2=_public_mw_cm2,
    workers_mw_cm2=_workers_mw_cm2,
    corners_mhz=(48, 100, 300, 6000),
    averaging_s=_averaging_s,
    paper="letter",
    name="Safety Code 6",
    source="Health Canada's Safety Code 6 (2015)",
    origin="Safety Code 6",
    heading="From Safety Code 6",
    caveat="Where there are several frequencies, the fractions of each of the two limits are summed separately.",
    public_tier="uncontrolled environment",
    occupational_tier="controlled environment",
    on_signs=(("en", "Safety Code 6"), ("fr", "Code de sécurité 6")),
    signs_caveat=(
        "Canada has its own rule on signs, CPC-2-0-20, and these signs were not checked against it. Each sign is "
        "provided in English and in French."
    ),
    purpose="This study assesses radio-frequency exposure against the reference levels of Safety Code 6.",
    complies="the station complies with the reference levels of Safety Code 6 (2015).",
    not_shown="compliance with Safety Code 6 (2015) has not been demonstrated.",
)
