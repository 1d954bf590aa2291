"""Values that are allowed but are often mistakes. Each is a doubt if the usual value gives a worse verdict."""

from collections.abc import Collection
from dataclasses import replace

from radhaz_geo.basics import phrases
from radhaz_geo.rf.limits import USUAL_BODY_HEIGHT_M
from radhaz_geo.rf.radio import from_db
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.site.remarks import Doubt, antenna_doubt

_SHORTEST_PERSON_M = 1.5
_MOST_LINE_LOSS_DB = 10.0
_SHORT_PERSON, _LINE_LOSS, _DUTY_CYCLE = "short-person", "high-line-loss", "brief-exposure"


def _power_factors(antenna: Antenna) -> dict[str, float]:
    """Return, by the code of each unusual value of an antenna, how many times its power the usual value gives."""
    transmitter, factors = antenna.transmitter, {}
    # A stated EIRP already has the line loss in it.
    if transmitter.line_loss_db > _MOST_LINE_LOSS_DB and not transmitter.has_stated_eirp:
        factors[_LINE_LOSS] = from_db(transmitter.line_loss_db)
    if transmitter.duty_cycle < (least := transmitter.radio.standard.least_duty_cycle):
        factors[_DUTY_CYCLE] = least / transmitter.duty_cycle
    return factors


def at_usual_power(antenna: Antenna, codes: Collection[str] = (_LINE_LOSS, _DUTY_CYCLE)) -> Antenna:
    """Return an antenna with the power that it would have if its unusual values of these codes were usual."""
    factor = 1.0
    for code, own_factor in _power_factors(antenna).items():
        factor *= own_factor if code in codes else 1.0
    return antenna if factor == 1 else antenna.with_radio(lambda radio: replace(radio, power_w=radio.power_w * factor))


def with_usual_values(site: Site, codes: Collection[str]) -> Site:
    """Return the site with the usual value in place of each unusual one that has one of these codes."""
    return replace(
        site,
        antennas=tuple(at_usual_power(antenna, codes) for antenna in site.antennas),
        body_height_m=USUAL_BODY_HEIGHT_M if _SHORT_PERSON in codes else site.body_height_m,
        with_neighbours=site.with_neighbours and with_usual_values(site.with_neighbours, codes),
    )


def unusual_values(site: Site) -> list[Doubt]:
    """Return a doubt for each unusual value. It counts only if the usual value would make the verdict worse."""
    doubts = []
    if site.body_height_m < _SHORTEST_PERSON_M:
        text = (
            f"the height of a person is set to only {phrases.length(site.body_height_m)}. The result would be worse "
            f"for a person {phrases.length(USUAL_BODY_HEIGHT_M)} tall."
        )
        doubts.append(Doubt(_SHORT_PERSON, "", text, "Correct body_height, or remove it.", site.name))
    for antenna in site.antennas:
        transmitter, standard = antenna.transmitter, antenna.transmitter.radio.standard
        if _LINE_LOSS in _power_factors(antenna):
            text = (
                f"the line loss of {transmitter.line_loss_db:g} dB is unusually high, and the result would be worse "
                "without it."
            )
            advice = "Correct line_loss, or give the power at the feed instead."
            doubts.append(antenna_doubt(_LINE_LOSS, antenna.name, text, advice))
        if _DUTY_CYCLE in _power_factors(antenna):
            least = phrases.percent(standard.least_duty_cycle)
            text = (
                f"{standard.name} also limits brief exposure, and bursts at a duty cycle of "
                f"{phrases.figure(100 * transmitter.duty_cycle)}% may exceed that limit. The result would be worse at "
                f"a duty cycle of {least}."
            )
            advice = f'Check the bursts against that limit, or set duty_cycle = "{least}".'
            doubts.append(antenna_doubt(_DUTY_CYCLE, antenna.name, text, advice))
    return doubts
