"""The text of the signs, in each language that a standard calls for."""

from typing import NamedTuple

from radhaz_geo.rf.limits import OCCUPATIONAL, OCCUPATIONAL_X10, PUBLIC, Limit
from radhaz_geo.rf.radio import FEED_REGION
from radhaz_geo.rf.standards.standard import Language


class SignWords(NamedTuple):
    """`{standard}` stands for the standard's name on a sign. `regions` has each place that a sign may name."""

    signal_words: dict[Limit, str]
    levels: dict[Limit, str]
    regions: dict[str, str]
    hazard: str
    within_the_limit: str
    keep_off: str
    authorized_only: str
    trained_only: str
    obey: str
    lock_out: str
    stay: str
    source_label: str
    contact_label: str
    sources: tuple[str, str]
    decimal_mark: str
    band: str


BEYOND_THE_SIGN = "beyond this point"
_REGIONS_IN_FRENCH = {
    BEYOND_THE_SIGN: "au-delà de ce point",
    FEED_REGION: "entre la source et le réflecteur",
    "inside the radome": "à l’intérieur du radôme",
    "at the face of the panel": "devant le panneau",
    "next to the antenna": "près de l’antenne",
    "on this mast": "sur ce pylône",
}

WORDS: dict[Language, SignWords] = {
    "en": SignWords(
        signal_words={limit: limit.signal_word for limit in (PUBLIC, OCCUPATIONAL, OCCUPATIONAL_X10)},
        levels={
            PUBLIC: "the {standard} public limit",
            OCCUPATIONAL: "the {standard} occupational limit",
            OCCUPATIONAL_X10: "10 times the {standard} occupational limit",
        },
        regions={region: region for region in _REGIONS_IN_FRENCH},
        hazard="Radio-frequency fields {region} may exceed {level}.",
        within_the_limit="Radio-frequency fields here are within {level}.",
        keep_off="Do not climb on or touch the antennas.",
        authorized_only="Trained, authorized personnel only.",
        trained_only="Trained personnel only.",
        obey="Obey all posted signs.",
        lock_out="Lock out the transmitter before entering.",
        stay="Stay at most {stay} in any {period}.",
        source_label="Source:",
        contact_label="Contact:",
        sources=("Earth station antenna, transmitting at {band}", "Earth station antennas, transmitting at {band}"),
        decimal_mark=".",
        band="{low} to {high}",
    ),
    "fr": SignWords(
        signal_words={PUBLIC: "AVIS", OCCUPATIONAL: "ATTENTION", OCCUPATIONAL_X10: "AVERTISSEMENT"},
        levels={
            PUBLIC: "la limite du {standard} pour le public",
            OCCUPATIONAL: "la limite professionnelle du {standard}",
            OCCUPATIONAL_X10: "10 fois la limite professionnelle du {standard}",
        },
        regions=_REGIONS_IN_FRENCH,
        hazard="Les champs de radiofréquences {region} peuvent dépasser {level}.",
        within_the_limit="Les champs de radiofréquences respectent ici {level}.",
        keep_off="Ne pas grimper sur les antennes ni les toucher.",
        authorized_only="Personnel formé et autorisé seulement.",
        trained_only="Personnel formé seulement.",
        obey="Respecter toutes les affiches.",
        lock_out="Cadenasser l’émetteur avant d’entrer.",
        stay="Ne pas rester plus de {stay} par période de {period}.",
        source_label="Source\xa0:",
        contact_label="Personne-ressource\xa0:",
        sources=(
            "Antenne de station terrienne, émission\xa0: {band}",
            "Antennes de station terrienne, émission\xa0: {band}",
        ),
        decimal_mark=",",
        band="{low} à {high}",
    ),
}
