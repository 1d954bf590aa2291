"""The heights that shapes give by their own third dimension."""

import math
import re

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import TOUCHING_M, as_array
from radhaz_geo.inputs.geodata import crs as systems
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.outlines.enclosures import ClosedArea
from radhaz_geo.inputs.outlines.site_features import SiteFeatures
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.inputs.vector.features import Properties

_STATES_HEIGHT = re.compile(r"(building:|est_)?height(_m|_ft)?", re.IGNORECASE)
# A thinner solid is a slab or a kerb that stands for something taller.
_LOWEST_M = 2.0
_HIGHEST_BASE_M = 200.0


def hand_on_heights(
    table: BuildingTable, placed: SiteFeatures, enclosures: list[ClosedArea], rows: list[Properties], journal: Journal
) -> dict[int, float]:
    """Sets `height_m` where the height is sure and no field states one. Gives the unsure ones, by enclosure."""
    features, unsure_m = placed.features, {}
    if not any(detail.rise for detail in features.details.values()):
        return {}
    rises = {
        at: own
        for at, enclosure in enumerate(enclosures)
        if (own := [rise for index in enclosure.members if (rise := features.detail(index).rise)])
    }
    (unit_m, is_unit_sure), order, handed = _unit_m(placed), list(rises), 0
    tree = shapely.STRtree(as_array([enclosures[at].area for at in order]))
    starts_at_zero = any(rise.bottom == 0 for own in rises.values() for rise in own)
    for at, own in rises.items():
        # A tower may stand on a podium, and a roof on walls.
        under = [order[other] for other in tree.query(enclosures[at].area, "dwithin", TOUCHING_M)]
        bottom = min(rise.bottom for other in under for rise in rises[other])
        # Where other shapes rise from zero, one that starts higher may stand on something that is drawn flat.
        if starts_at_zero and 0 < bottom * unit_m < _HIGHEST_BASE_M:
            bottom = 0.0
        height_m = (max(rise.top for rise in own) - bottom) * unit_m
        stated = [key for key in rows[at] if _STATES_HEIGHT.fullmatch(key) or key == table.height_field]
        if height_m < _LOWEST_M or any(rows[at][key] and rows[at][key] == rows[at][key] for key in stated):
            continue
        if is_unit_sure and all(rise.is_sure for rise in own):
            rows[at]["height_m"], handed = height_m, handed + 1
        elif not table.height:
            unsure_m[at] = height_m
    if handed and not table.height:
        journal.read_as(placed.file, f"the height of {phrases.count(handed, 'building')} is that of its 3D shape.")
    return unsure_m


def _unit_m(placed: SiteFeatures) -> tuple[float, bool]:
    """Sure if the system has a vertical axis, or if the format's unit is also that of the coordinates."""
    system = systems.parse_crs(placed.crs or "")
    if len(system.axis_info) > 2:
        return system.axis_info[2].unit_conversion_factor, True
    level_m = system.axis_info[0].unit_conversion_factor if system.is_projected else 1.0
    return level_m, math.isclose(level_m, placed.features.z_unit_m, rel_tol=1e-4)
