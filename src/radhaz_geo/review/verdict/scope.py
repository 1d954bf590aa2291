"""What a verdict leaves out."""

import math
from collections import defaultdict

from radhaz_geo.basics import phrases
from radhaz_geo.review.ranges.open_air import LOW_BEAM_M, farthest_m
from radhaz_geo.review.ranges.scenario import Scenario
from radhaz_geo.site.model import Site


def yet_to_be_built(site: Site) -> str:
    names = list(dict.fromkeys(phrases.quoted(fence.name) for fence in site.fences if fence.is_proposed))
    if not names:
        return ""
    if len(names) == 1:
        return f"The fence {names[0]} is only proposed, and must be built before the station transmits."
    return f"The fences {phrases.listing(names)} are only proposed, and must be built before the station transmits."


def assumed_gains(site: Site) -> str:
    names = defaultdict(list)
    for antenna in site.antennas:
        radio = antenna.transmitter.radio
        if radio.gain_from == "assumed" and (efficiency := radio.study_fields().get("efficiency")):
            names[efficiency].append(antenna.name)
    return " ".join(
        f"No gain is given for {phrases.antennas(own, 4)}, so an efficiency of {efficiency:g} is assumed."
        for efficiency, own in names.items()
    )


def scope(scenario: Scenario) -> str:
    """What the verdict leaves out, and how far that matters."""
    site = scenario.site
    missing, sentences = site.not_given, []
    if missing:
        sentences.append(f"No {' or '.join(missing)} {'was' if missing == ['terrain'] else 'were'} given.")
    if "terrain" in missing:
        sentences.append("The ground is taken as flat.")
    if site.is_solid.any() and site.building_data_extent is None:
        sentences.append(f"Only the {phrases.count(int(site.is_solid.sum()), 'building')} given could be checked.")
    if not sentences:
        return ""
    [far_m] = farthest_m(scenario, [LOW_BEAM_M])
    of_the_station = ", as far as the station answers for it" if site.field.sharing else ""
    if far_m < 0:
        sentences.append(
            f"Nothing under {phrases.length(LOW_BEAM_M, decimals=0)} is over the public limit{of_the_station}."
        )
    else:
        sentences.append(f"Anything else within {phrases.length(far_m, math.ceil, 0)} needs its own check.")
        sentences.append(
            f"Farther out, all is clear up to a height of {phrases.length(LOW_BEAM_M, decimals=0)}{of_the_station}."
        )
    return " ".join(sentences)
