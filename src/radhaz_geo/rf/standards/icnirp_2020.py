"""ICNIRP's guidelines of 2020, which Australia's RPS S-1 follows. The whole-body levels are those of 1998."""

from dataclasses import replace

from radhaz_geo.rf.standards.icnirp_1998 import ICNIRP_1998
from radhaz_geo.rf.standards.standard import SIX_MINUTES_S

ICNIRP_2020 = replace(
    ICNIRP_1998,
    key="icnirp-2020",
    # The whole body is averaged over 30 minutes, but a part of it over 6, which is the stricter for a duty cycle.
    averaging_s=lambda _: SIX_MINUTES_S,
    # It also limits brief exposures, by a rule that is not modelled.
    allows_a_stay=False,
    least_duty_cycle=0.15,
    name="ICNIRP 2020",
    source="the ICNIRP guidelines of 2020 (whole-body reference levels)",
    origin="ICNIRP 2020",
    caveat=(
        "The highest level on a person is compared with the whole-body reference level, so the higher local levels "
        "are also met. No credit is taken for a limited stay, or for averaging over 30 minutes."
    ),
    purpose="This study assesses radio-frequency exposure against the reference levels of ICNIRP's 2020 guidelines.",
    complies="the station complies with the reference levels of the ICNIRP guidelines of 2020.",
    not_shown="compliance with the ICNIRP guidelines of 2020 has not been demonstrated.",
)
