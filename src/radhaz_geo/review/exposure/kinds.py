"""The kinds of place where people can be. Each has its words and its remedy here, and nowhere else."""

from typing import NamedTuple


class Kind(NamedTuple):
    """A kind of place. `name` is the `surface` of the outputs, and ends the codes of its findings.

    In the templates, `{structure}` is a building or platform in words, and `{name}` is the same without its noun.
    `{access}` is a word such as "controlled ". `remedy` ends a finding, `advice` is what the fence review says, and
    `called_for` is the same in a filing. `barrier` is what keeps people from part of the place. In a place that
    `spans_heights`, a person may be at any height.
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


GROUND = Kind("ground", "on", "{access}ground", "Zones on the ground", "Fence off this ground.")
INTERIOR = Kind(
    "interior",
    "in",
    "the {access}interior of {structure}",
    "Zones indoors",
    "A fence cannot protect an interior. Change the pointing, the antenna height or the power.",
    "A fence cannot protect the interior of {structure}. Change the pointing, the antenna height or the power",
    "A fence cannot protect the interior of {structure}. The pointing, the antenna height or the power must change.",
    is_indoors=True,
    spans_heights=True,
)
ROOF = Kind(
    "roof",
    "on",
    "the {access}roof of {structure}",
    "Zones on roofs",
    "Lock the access to the roof, or put a barrier around this area.",
    "Lock the access to the roof of {structure}",
    "The public must be kept off the roof of {structure}, by a locked access or a barrier.",
    "Roof barrier",
)
PLATFORM = Kind(
    "platform",
    "on",
    "the {access}platform {name}",
    "Zones on platforms",
    "Change the pointing, the antenna height or the power, or close the platform to the public. If the beam strikes a "
    "closed platform, its reflection must still be verified.",
    "Close {structure} to the public",
    "The public must be kept off {structure}, by closing it or by a barrier.",
    "Platform barrier",
)
LATTICE = Kind(
    "lattice",
    "on",
    "the {access}mast {name}",
    "Zones on masts",
    "Keep the public from climbing the mast and set its access to match, or change the pointing, the antenna height or "
    "the power.",
    "Keep the public from climbing {structure}",
    "The public must be kept from climbing {structure}.",
    spans_heights=True,
)
# In the order in which they are drawn, from the bottom up.
KINDS = (GROUND, INTERIOR, ROOF, PLATFORM, LATTICE)
