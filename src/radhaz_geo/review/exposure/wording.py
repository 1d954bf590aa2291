"""Limits and places in words, the same in every output."""

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.review.exposure.places import Place
from radhaz_geo.rf.limits import Limit
from radhaz_geo.site.model import Site


def limit_mw_cm2(site: Site, limit: Limit) -> float | None:
    """None where the antennas' limits differ."""
    values = {antenna.transmitter.radio.limit_mw_cm2(limit) for antenna in site.antennas}
    return values.pop() if len(values) == 1 else None


def limit_in_words(site: Site, limit: Limit) -> str:
    value = limit_mw_cm2(site, limit)
    return f"{limit.label} ({phrases.figure(value, 3)} mW/cm²)" if value else limit.label


def place_in_words(place: Place) -> str:
    if place.building is None:
        return {"public": "public ground", "controlled": "controlled ground", "none": "locked-out ground"}[place.access]
    access = {"public": "", "controlled": "controlled ", "none": "locked-out "}[place.access]
    return f"the {access}{place.kind} of {quoted(place.building.name)}"
