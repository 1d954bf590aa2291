"""A note for a site abroad that is judged by the default standard, where another would be stricter."""

from collections.abc import Iterator
from dataclasses import replace

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC
from radhaz_geo.rf.radio import reaches
from radhaz_geo.rf.standards.known import STANDARDS
from radhaz_geo.rf.standards.standard import Standard
from radhaz_geo.site.model import Site
from radhaz_geo.site.territory import in_the_united_states


def is_abroad_without_a_choice(site: Site) -> bool:
    """Return whether the site is outside the United States, and has chosen no standard."""
    return (
        not site.is_standard_chosen and site.frame is not None and not in_the_united_states(*site.frame.lat_lon(0, 0))
    )


def standard_used_in_words(site: Site) -> str:
    return f"The site is outside the United States, but is evaluated against {site.standard.name}."


def stricter_standards(site: Site) -> dict[Standard, str]:
    """Return each stricter standard, with a sentence on its public limit. There are none once a standard is chosen."""
    if not is_abroad_without_a_choice(site):
        return {}
    stricter, radios = {}, [radio for antenna in site.antennas for radio in antenna.transmitter.radio.across_band]
    for standard in STANDARDS.values():
        pairs = [(radio, replace(radio, standard=standard)) for radio in radios]
        lower = [
            (other.limit_mw_cm2(PUBLIC) / here.limit_mw_cm2(PUBLIC), here.frequency_hz)
            for here, other in pairs
            if not all(reaches(other.limit_mw_cm2(limit), here.limit_mw_cm2(limit)) for limit in BOTH_LIMITS)
        ]
        if lower:
            ratio, frequency_hz = min(lower)
            stricter[standard] = (
                f"Under {standard.name}, the public limit at {phrases.frequency(frequency_hz)} is "
                f"{int(100 * ratio)}% of the one used here."
            )
    return stricter


def other_limits(site: Site) -> Iterator[Finding]:
    """Yield a note if the site is abroad, has chosen no standard, and another standard is stricter."""
    if stricter := stricter_standards(site):
        facts = phrases.joined(standard_used_in_words(site), *stricter.values())
        keys = phrases.listing([phrases.quoted(standard.key) for standard in (*stricter, site.standard)], last="or")
        advice = f"Choose the standard that applies, with limits = {keys}."
        yield Finding(
            "other-limits", "note", "Another standard is stricter here", facts, shapely.Point(0, 0), advice=advice
        )
