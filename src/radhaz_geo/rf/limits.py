"""The three contours and the controls for workers. They are the same under every standard in rf/standards/."""

from typing import NamedTuple

LOWEST_HZ = 30e6
HIGHEST_HZ = 100e9
# An antenna that gives more than this share of a limit is named as a cause.
SHARED_RESPONSIBILITY = 0.05
# A margin of under 3 dB is reported, so the surroundings are read as far as this share of the public limit.
CLOSE_SHARE = 0.5
# Of an arc that states none.
LOWEST_ELEVATION_DEG = 5.0
USUAL_BODY_HEIGHT_M = 2.0

# What [site] controls may list, and what each means.
CONTROLS = {
    "training": "only informed and trained workers have access",
    "signs": "signs are posted",
    "lockout": "the transmitter is locked out before anyone enters",
    "marked-boundary": "the boundary is marked and time inside it is limited",
}


# What a sentence calls each of them.
CONTROL_NOUNS = {
    "training": "worker training",
    "signs": "posted signs",
    "lockout": "lockout of the transmitter",
    "marked-boundary": "a marked boundary with a time limit",
}


class Limit(NamedTuple):
    """One of the three contours: the public limit, the occupational limit, or ten times that.

    `level` is its value in a field. One sum over the antennas then serves all limits that are in a fixed ratio.
    """

    name: str
    level: float
    label: str
    signal_word: str
    sign_colour: str


PUBLIC = Limit("public", 1.0, "public limit", "NOTICE", "blue")
OCCUPATIONAL = Limit("occupational", 5.0, "occupational limit", "CAUTION", "yellow")
OCCUPATIONAL_X10 = Limit("occupational-x10", 50.0, "10 × occupational limit", "WARNING", "orange")
LIMITS = (PUBLIC, OCCUPATIONAL, OCCUPATIONAL_X10)
BOTH_LIMITS = (PUBLIC, OCCUPATIONAL)
