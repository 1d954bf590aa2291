"""Every type of antenna, by its name in a site file."""

from radhaz_geo.rf.types.dish import Dish, OffsetDish
from radhaz_geo.rf.types.no_aperture import Helix, NoAperture, Omni, Other, Yagi
from radhaz_geo.rf.types.panel import Panel
from radhaz_geo.rf.types.with_aperture import WithAperture

_CLASSES: tuple[type[WithAperture | NoAperture], ...] = (Dish, OffsetDish, Panel, Yagi, Helix, Omni, Other)
TYPES = {radio_class.kind: radio_class for radio_class in _CLASSES}
