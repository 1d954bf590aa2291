"""Every assumption behind an assessment, with where it comes from."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.review.verdict.findings import Finding
from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.limits import LIMITS_SOURCE
from radhaz_geo.rf.radio import MethodName
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import HigherGround, MovedBuildings
from radhaz_geo.site.remarks import said_once

_ON_AXIS = (
    "On-axis densities follow equations 11 to 18 of FCC OET Bulletin 65, Edition 97-01. They are estimates, not "
    "physical upper bounds.",
    "In the near field and the transition region, everything within one diameter of the axis counts as main beam, and "
    "the level is 20 dB lower from there.",
)
_SIDELOBES = "Sidelobes follow 32 − 25·log θ dBi, and at least −10 dBi, unless an antenna names another envelope."
_REFLECTION = (
    "An antenna with no aperture follows the bulletin's far-field formula, times its factor for reflection from the "
    "ground (2.56 unless stated)."
)
_OURS: dict[MethodName, tuple[str, ...]] = {
    "oet65": (
        "Before the far field, the on-axis density is never taken lower than its value where the far field starts.",
        "In the far field the main beam goes on as a cone of half-angle 95·λ/D degrees, and the sidelobe envelope is "
        "carried inside 1° to meet it.",
    ),
    "diffraction": (
        "The zones follow this product's diffraction method, not the bulletin's on-axis "
        "formulas: a beam as wide as the "
        "aperture at up to 1.5 times the bulletin's near-field level, with a wave from its edges beside it.",
        "That method is a closed form that stays above scalar diffraction for ordinary tapers, from 5 wavelengths "
        "across. It has no blockage or struts, a low-sidelobe antenna can peak 2 to 3.5 dB higher, and it has not been "
        "compared with measurements.",
    ),
}
_OFF_AXIS = (
    "The bulletin's level 20 dB below the axis falls with the square of the distance from the beam. Of its two "
    "off-axis estimates, the larger is used."
)
_ALWAYS = (
    "All antennas transmit at once, at their stated power, each at whichever of its pointings is worst for the place, "
    "unless they are stated to be exclusive. Their shares of their own limits are added.",
    "Zones are never drawn too small, and at most 0.10 m too large; that allowance grows in proportion past 100 m. "
    "Azimuths are from true north, and the ground falls away on an earth of 4/3 its radius.",
)


class Assumption(NamedTuple):
    origin: Literal["OET-65", "FCC rules", "This product", "Input"]
    text: str


def _of_the_antennas(site: Site) -> Iterator[Assumption]:
    radios = [antenna.transmitter.radio for antenna in site.antennas]
    apertures = [radio for radio in radios if isinstance(radio, Aperture)]
    has_element, is_bulletin = len(apertures) < len(radios), site.method == "oet65"
    bulletin, ours = [], []
    if apertures:
        bulletin = [*_ON_AXIS, _SIDELOBES] if is_bulletin else [_SIDELOBES]
        ours = [*_OURS[site.method], _OFF_AXIS]
    if has_element:
        bulletin.append(_REFLECTION)
    if any(radio.has_open_feed for radio in apertures):
        ours.append(
            "The feed region is a half ball in front of the dish, of radius D/2 (D for an offset dish) unless "
            "feed_distance is given."
        )
    if not all(radio.is_panel for radio in apertures):
        fall = "" if is_bulletin else ", falling with the square of the range from D/2"
        ours.append(f"P/A applies within one diameter of a dish's centre in every direction{fall}.")
    if any(radio.is_panel for radio in apertures):
        ours.append(
            "A panel is at 4P/A within the circle around it. Its densities are divided by the cosine of its widest "
            "steering, its gain stays as stated, and grating lobes are not modelled."
        )
    if is_bulletin and not all(radio.is_round_dish for radio in apertures):
        ours.append(
            "An aperture that is not round has a wider beam across its short side, and gets an edge wave for it."
        )
    if has_element:
        ours.append("Distances from an antenna with no aperture count from its nearest part, and no less than λ/2π.")
    ours.append(f"No {'other ' if has_element else ''}reflection is added, and nothing casts a shadow.")
    yield from (Assumption("OET-65", text) for text in bulletin)
    yield from (Assumption("This product", text) for text in ours)


def _of_the_ranges(site: Site, findings: Sequence[Finding]) -> Iterator[str]:
    """What may differ from the drawing. A range that is a finding is not repeated."""
    if ranged := Counter(building.noun for building in site.buildings if building.heights):
        counts = phrases.listing([phrases.count(number, noun) for noun, number in sorted(ranged.items())])
        yield (
            f"The height of {counts} is known only within a range. Zones are drawn at the "
            "best estimate, and every other height in the range was checked too."
        )
    said = {(finding.code, finding.subject) for finding in findings}
    for doubt in site.doubts:
        is_general = any(isinstance(own, HigherGround | MovedBuildings) for own in doubt.ranges)
        if is_general and doubt.code != "terrain-gap" and (doubt.code, doubt.subject) not in said:
            yield f"Allowed for, and of no bearing on the verdict. {phrases.sentence(str(doubt))}"


def assumptions(site: Site, findings: Sequence[Finding]) -> tuple[Assumption, ...]:
    ours = [
        *_ALWAYS,
        f"A person is a vertical line {phrases.length(site.body_height_m)} tall, "
        "and their exposure is its highest value.",
    ]
    if not site.is_solid.all():
        ours.append("A platform is a level floor with open air under it. It shields nothing.")
    if site.is_solid.any():
        ours.append(
            "Roofs are drawn flat. Roofs and interiors are public, and walls shield nothing, unless the site file says "
            "otherwise. Floors are counted at 3 to 4 m each, the ground floor being floor 1."
        )
    given = [*said_once(site.readings), *_of_the_ranges(site, findings)]
    if site.what_if:
        given.insert(0, f"What-if flags change the site file: {site.what_if}.")
    if site.frame is None:
        given.append("The station has no fixed position, so the plan is not tied to any place.")
    elif site.datum_operation is None:
        given.append("The position is in WGS84.")
    if "buildings" in site.not_given:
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
        *_of_the_antennas(site),
        *(Assumption("This product", text) for text in ours),
        *(Assumption("Input", text) for text in given),
    )
