"""Every assumption behind an assessment, with where it comes from."""

from typing import Literal, NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.rf.limits import LIMITS_SOURCE
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Reading

_BULLETIN = (
    "On-axis densities follow equations 11 to 18 of FCC OET Bulletin 65, Edition 97-01. They are estimates, not "
    "physical upper bounds.",
    "In the near field and the transition region, everything within one diameter of the axis counts as main beam, and "
    "the level is 20 dB lower from there.",
    "Sidelobes follow 32 − 25·log θ dBi, and at least −10 dBi, unless an antenna names another envelope.",
)
_OURS = (
    "Before the far field, the on-axis density is never taken lower than its value where the far field starts.",
    "The feed region is a half ball in front of the dish, of radius D/2 unless feed_distance is given. P/A applies "
    "within one diameter of the aperture centre in every direction.",
    "In the far field the main beam goes on as a cone of half-angle 95·λ/D degrees, and the sidelobe envelope is "
    "carried inside 1° to meet it.",
    "The 20 dB level falls with the square of the distance from the beam. Of the bulletin's two off-axis estimates, "
    "the larger is used.",
    "No reflection is added, and nothing casts a shadow.",
    "All antennas transmit at once, at their stated power, each at whichever of its pointings is worst for the place. "
    "Their shares of their own limits are added.",
    "Zones are never drawn too small, and at most 0.10 m too large; that allowance grows in proportion past 100 m. "
    "Azimuths are from true north, and the ground falls away on an earth of 4/3 its radius.",
)


class Assumption(NamedTuple):
    origin: Literal["OET-65", "FCC rules", "This product", "Input"]
    text: str


def _said_once(readings: tuple[Reading, ...]) -> list[str]:
    """Joins the readings that differ only in which antenna they are about."""
    names: dict[str, list[str]] = {}
    for reading in readings:
        if reading.antenna is None:
            names.setdefault(str(reading), [])
        else:
            names.setdefault(reading.text, []).append(reading.antenna)
    return [f"{phrases.antennas(own)}: {text}" if own else text for text, own in names.items()]


def assumptions(site: Site) -> tuple[Assumption, ...]:
    ours = [
        *_OURS,
        f"A person is a vertical line {phrases.length(site.body_height_m)} tall, "
        "and their exposure is its highest value.",
    ]
    if site.buildings:
        ours.append(
            "Roofs are flat. Roofs and interiors are public, and walls shield nothing, unless the site file says "
            "otherwise. Floors are counted at 3 to 4 m each, the ground floor being floor 1."
        )
    given = _said_once(site.readings)
    if site.what_if:
        given.insert(0, f"What-if flags change the site file: {site.what_if}.")
    if site.frame is None:
        given.append("The station has no fixed position, so the plan is not tied to any place.")
    elif site.datum_operation is None:
        given.append("The position is in WGS84.")
    if not site.buildings:
        given.append("No buildings were given, so none was checked.")
    if site.terrain_known is None:
        given.append("No terrain was given, so the ground is flat.")
    given.append(
        "Ground is public unless a fence encloses it, and each fence is taken to keep the public out."
        if site.fences
        else "No fence was given, so all ground is public."
    )
    if site.datum_operation and not any(site.datum_operation in text for text in given):
        given.append(f"The position in {site.datum} is shifted to WGS84 by {site.datum_operation}.")
    return (
        Assumption("FCC rules", f"The limits are those of {LIMITS_SOURCE}, for continuous exposure."),
        *(Assumption("OET-65", text) for text in _BULLETIN),
        *(Assumption("This product", text) for text in ours),
        *(Assumption("Input", text) for text in given),
    )
