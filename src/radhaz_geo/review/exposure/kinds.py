"""The kinds of place where people can be. Each has its words and its remedy here, and nowhere else."""

from typing import NamedTuple


class Kind(NamedTuple):
    """`name` is the `surface` of the outputs, and ends the codes of its findings.

    In `words` and `advice`, `{name}` is that of the building or platform, and `{access}` a word such as "controlled ".
    `remedy` ends a finding, and `advice` is what the fence review says. `called_for` is the same in a filing.
    `barrier` is what keeps people from part of it. In one that `spans_heights`, a person may be at any height.
    """

    name: str
    preposition: str
    words: str
    map_layer: str
    remedy: str
    advice: str = ""
    called_for: str = ""
    barrier: str = ""
    is_indoors: bool = False
    spans_heights: bool = False


GROUND = Kind("ground", "on", "{access}ground", "Zones on the ground", "Fence the ground off.")
INTERIOR = Kind(
    "interior",
    "in",
    "the {access}interior of {name}",
    "Zones indoors",
    "No fence can help: change the pointing, the height or the power.",
    "No fence can help inside {name}. The power, the pointing or the antenna's height must change",
    "No fence can protect the interior of {name}. The power, the pointing or the height would have to change.",
    is_indoors=True,
    spans_heights=True,
)
ROOF = Kind(
    "roof",
    "on",
    "the {access}roof of {name}",
    "Zones on roofs",
    "Lock the roof, or put a barrier on it.",
    "Lock the access to the roof of {name}",
    "The public would have to be kept off the roof of {name}, by a locked access or a barrier.",
    "Roof barrier",
)
PLATFORM = Kind(
    "platform",
    "on",
    "the {access}platform {name}",
    "Zones on platforms",
    "Close it to the public, or change the pointing, the height or the power.",
    "Close the platform {name} to the public",
    "The public would have to be kept off {name}, by closing it or by a barrier.",
    "Platform barrier",
)
LATTICE = Kind(
    "lattice",
    "on",
    "the {access}mast {name}",
    "Zones on masts",
    "Keep the public from climbing it and give its access, or change the pointing, the height or the power.",
    "Keep the public from climbing {name}",
    "The public would have to be kept from climbing {name}.",
    spans_heights=True,
)
# In the order in which they are drawn, from the bottom up.
KINDS = (GROUND, INTERIOR, ROOF, PLATFORM, LATTICE)
