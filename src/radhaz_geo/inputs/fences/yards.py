"""A fence that ends on walls is closed by them."""

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.inputs.fences.gaps import WIDEST_GATE_M
from radhaz_geo.inputs.outlines.enclosures import CLOSING_GAP_M, ClosedArea
from radhaz_geo.site.buildings import Building, Buildings

# A shorter stretch is only where a fence meets a corner.
_LEAST_WALL_M = 1.0


def walls_near(lines: list[Geometry], buildings: Buildings) -> list[Building]:
    """Return the walled buildings that some lines could end on, with all those that adjoin them."""
    found: dict[int, Building] = {}
    shapes, within_m = lines, WIDEST_GATE_M + CLOSING_GAP_M
    while shapes:
        near = (buildings[each] for each in np.unique(buildings.tree.query(shapes, "dwithin", within_m)[1]).tolist())
        new = [own for own in near if own.has_walls and own.identity not in found]
        found |= {building.identity: building for building in new}
        shapes, within_m = [building.footprint for building in new], CLOSING_GAP_M
    return list(found.values())


def as_closed_areas(walls: list[Building]) -> list[ClosedArea]:
    """Return one area for each block of adjoining buildings."""
    blocks = shapely.union_all([wall.footprint.buffer(CLOSING_GAP_M / 2, join_style="mitre") for wall in walls])
    return [
        ClosedArea(block.buffer(-CLOSING_GAP_M / 2, join_style="mitre"), ())
        for block in shapely.get_parts(blocks)
        if block
    ]


def is_a_courtyard(yard: ClosedArea, blocks: list[ClosedArea]) -> bool:
    """Return whether walls alone shut it in. A line that only runs along one of them doesn't make it a fenced area."""
    walls = shapely.union_all([block.area for block in blocks]).buffer(CLOSING_GAP_M)
    return all(walls.covers(cell.boundary) for cell in yard.cells)


def closing_walls(yard: Geometry, fence_lines: Geometry, walls: list[Building]) -> tuple[str, ...]:
    """Return the names of the buildings that bound a yard where no line of its fence does."""
    unfenced = yard.boundary - fence_lines.buffer(CLOSING_GAP_M)
    touching = [wall for wall in walls if wall.footprint.dwithin(unfenced, CLOSING_GAP_M)]
    lengths_m = {wall: (unfenced & wall.footprint.buffer(CLOSING_GAP_M)).length for wall in touching}
    return tuple(sorted({wall.name for wall, length_m in lengths_m.items() if length_m > _LEAST_WALL_M}))
