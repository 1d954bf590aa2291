"""Fences. Leaving one out is safe, and gets a warning. Taking something else for one is not, and gets a doubt."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import located
from radhaz_geo.basics.shapes import as_array, polygonal
from radhaz_geo.inputs.fences import labels, yards
from radhaz_geo.inputs.fences.gaps import closed_at_gates
from radhaz_geo.inputs.files.paths import local_dataset
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.outlines.enclosures import (
    CLOSING_GAP_M,
    LEAST_AREA_M2,
    ClosedArea,
    enclose,
    joined_against,
    nothing_closed,
    open_path,
    without_members,
)
from radhaz_geo.inputs.outlines.site_features import ORIGIN, SiteFeatures, check_form, place, typed_area
from radhaz_geo.inputs.sitefile.schema import FenceTable
from radhaz_geo.inputs.vector.features import Properties
from radhaz_geo.inputs.vector.osm.tags import is_barrier
from radhaz_geo.site.buildings import Building, Buildings
from radhaz_geo.site.model import Fence
from radhaz_geo.site.ranges import Unfenced
from radhaz_geo.site.remarks import Doubt

# The largest teleports are under 2 km across. An air base may be fenced for several; beyond that it is a contour.
_LARGE_M, _TOO_LARGE_M = 2_000.0, 10_000.0
# Outlines nowhere farther apart than this are one fence drawn twice, or the two faces of a wall.
_DOUBLED_M = 1.0
_SIDE_M = 5.0
# What a handheld GPS is good to under an open sky.
_GPS_ERROR_M = 5.0
_SELECT_FENCES = "Use feature or layer to select the fences that keep the public out."


def read_fences(tables: Sequence[FenceTable], around: Surroundings, buildings: Buildings) -> tuple[Fence, ...]:
    fences = []
    for table in tables:
        with around.journal.at(table.place):
            if not check_form(table):
                continue
            if table.file is None:
                name = table.name or table.place.capitalize()
                area = _plausible(name, typed_area(table, around, True), table, table.place, around.journal)
                found = [Fence(name, area)]
            else:
                path = local_dataset(table.file, around.folder)
                with located(path.name):
                    found = _from_file(table, place(table, path, around, is_barrier), around, buildings)
            for fence in (fence for fence in found if not fence.enclosure.is_empty):
                is_proposed = fence.is_proposed or labels.says_proposed([{"name": fence.name}])
                own = fence._replace(access=table.access, mounted_on=table.mounted_on, table=table.place)
                fences.append(own._replace(is_proposed=is_proposed if table.proposed is None else table.proposed))
    return tuple(fences)


def _doubt(code: str, name: str, place: str, text: str, advice: str, area: Geometry, table: FenceTable) -> Doubt:
    return Doubt(code, place, text, advice, name, ranges=(Unfenced(area, table.place),))


def _across_m(area: Geometry) -> float:
    west, south, east, north = area.bounds
    return float(max(east - west, north - south))


def _plausible(name: str, area: Geometry, table: FenceTable, place: str, journal: Journal) -> Geometry:
    """Without the parts that are too large for a fence."""
    parts = shapely.get_parts(area).tolist()
    for part in parts:
        size = f"{phrases.quoted(name)} is {phrases.distance(_across_m(part))} across"
        if _across_m(part) > _TOO_LARGE_M:
            journal.warn(place, f"{size}, too large for a fence, and is not taken for one. Give the real fence.")
        elif _across_m(part) > _LARGE_M:
            text = f"{size}, which suggests a property boundary rather than a fence."
            advice = "Give the real fence as file or offsets, or use accept."
            journal.doubt(_doubt("doubtful-fence", name, place, text, advice, part, table))
    kept = [part for part in parts if _across_m(part) <= _TOO_LARGE_M]
    return area if len(kept) == len(parts) else shapely.union_all(kept)


def _closed_further(drawn: dict[int, Geometry], closed: list[ClosedArea], walls: list[Building]) -> list[ClosedArea]:
    """Return what the open lines enclose against walls, then with their gates shut, and then with both."""
    blocks, found = yards.as_closed_areas(walls), []
    if blocks:
        joined = joined_against(without_members(drawn, closed), [own.area for own in closed + blocks], False)
        found = [yard for yard in joined if not yards.is_a_courtyard(yard, blocks)]
    found += closed_at_gates(drawn, closed + found)
    if blocks and (left := without_members(drawn, closed + found)):
        found += closed_at_gates(left, closed + found + blocks)
    return found


def _from_file(table: FenceTable, placed: SiteFeatures, around: Surroundings, buildings: Buildings) -> list[Fence]:
    journal = around.journal
    enclosed = enclose(placed, journal, keep_slivers=False)
    # A walk has its own rule, and a way whose nodes are missing may not run where it seems to.
    details = {index: placed.features.detail(index) for index in enclosed.loose}
    drawn = {i: lines for i, lines in enclosed.loose.items() if not (details[i].is_walked or details[i].lacking)}
    ending = [] if table.mounted_on else list(without_members(drawn, enclosed.enclosures).values())
    walls = yards.walls_near(ending, buildings)
    enclosed.enclosures.extend(_closed_further(drawn, enclosed.enclosures, walls))
    is_cut = any(placed.features.detail(index).lacking for index in placed.near)
    if placed.near and not enclosed.enclosures and not (is_cut or placed.left_out["deleted"]):
        raise nothing_closed(placed, enclosed.loose)
    reasons = dict.fromkeys(placed.near, "enclosing nothing")
    kept: list[ClosedArea] = []
    has_larger = any(enclosure.area.area >= LEAST_AREA_M2 for enclosure in enclosed.enclosures)
    doubles = _doubles(enclosed.enclosures, [_weakness(placed, own) for own in enclosed.enclosures])
    for at, enclosure in enumerate(enclosed.enclosures):
        if has_larger and enclosure.area.area < LEAST_AREA_M2:
            reasons |= dict.fromkeys(enclosure.members, "too small for a fence")
        elif at in doubles:
            reasons |= dict.fromkeys(enclosure.members, "doubling another")
        elif (area := _plausible(_name(placed, enclosure), enclosure.area, table, placed.file, journal)).is_empty:
            reasons |= dict.fromkeys(enclosure.members, "too large for a fence")
        else:
            kept.append(enclosure._replace(area=area))
    used = {index for enclosure in kept for index in enclosure.members}
    for index in (index for index in reasons if index not in used):
        placed.leave([index], reasons[index])
    placed.account(used, journal)
    joined = enclosed.used
    # Ticks and crosses on a fence need no word. A run as long as a side does.
    runs = {i: lines for i, lines in enclosed.loose.items() if i not in joined and lines.length > _SIDE_M}
    _warn(placed, runs, around)
    kept = [_with_openings(placed, enclosure) for enclosure in kept]
    # A table's name is the fence's, whatever its pieces are called.
    if len(kept) == 1 and kept[0].cells and table.name:
        placed.names[kept[0].members[0]] = table.name
    _doubt_several(table, placed, kept, _may_hold_the_fence(placed, runs), journal)
    _doubt_weak(table, placed, kept, journal)
    _doubt_walked(table, placed, kept, journal)
    return [_fence(placed, enclosure, walls) for enclosure in kept]


def _fence(placed: SiteFeatures, enclosure: ClosedArea, walls: list[Building]) -> Fence:
    is_proposed = labels.says_proposed(_rows(placed, enclosure))
    fence = Fence(_name(placed, enclosure), enclosure.area, is_proposed=is_proposed, gaps=enclosure.gaps)
    if not (walls and enclosure.cells):
        return fence
    lines = shapely.union_all([*placed.shapes[list(enclosure.members)], *enclosure.gaps])
    return fence._replace(walls=yards.closing_walls(enclosure.area, lines, walls))


def _rows(placed: SiteFeatures, enclosure: ClosedArea) -> list[Properties]:
    return [labels.described(placed.features, index) for index in enclosure.members]


def _weakness(placed: SiteFeatures, enclosure: ClosedArea) -> str:
    """A fence is as weak as its weakest piece."""
    return next(filter(None, (labels.weakness(placed.features, index) for index in enclosure.members)), "")


def _with_openings(placed: SiteFeatures, enclosure: ClosedArea) -> ClosedArea:
    points = shapely.get_parts(placed.openings & enclosure.area.boundary.buffer(CLOSING_GAP_M))
    return enclosure._replace(gaps=(*enclosure.gaps, *(point for point in points if point)))


def _name(placed: SiteFeatures, enclosure: ClosedArea) -> str:
    return placed.names[enclosure.members[0]]


def _doubles(enclosures: list[ClosedArea], weaknesses: list[str]) -> set[int]:
    """All but the innermost of each fence that is drawn more than once. A weak one never stands for a sound one."""
    areas = as_array([enclosure.area for enclosure in enclosures])
    one, other = shapely.STRtree(areas).query(areas, "intersects")
    bounds, sizes = shapely.bounds(areas).reshape(-1, 4), shapely.area(areas)
    is_alike = (abs(bounds[one] - bounds[other]) <= _DOUBLED_M).all(axis=1)
    return {
        a
        for a, b in zip(one[is_alike].tolist(), other[is_alike].tolist(), strict=True)
        if (sizes[a], a) > (sizes[b], b)
        and (weaknesses[a] or not (weaknesses[b] or enclosures[b].gaps))
        and areas[b].buffer(_DOUBLED_M, join_style="mitre").covers(areas[a])
    }


def _warn(placed: SiteFeatures, runs: dict[int, Geometry], around: Surroundings) -> None:
    warnings = [f"{sign}. Part of the fence may be missing." for sign in placed.features.incomplete]
    if placed.lost:
        warnings.append(f"not read, and so no fence: {placed.listed(placed.lost)}.")
    if placed.extent is not None and not placed.near:
        warnings.append(f"no fence in it is within {phrases.distance(around.radius_m)} of the site. Check its crs.")
    if runs:
        warnings.append(f"{open_path(placed, runs)} Open paths keep nobody out: {placed.listed(runs)}.")
    for warning in warnings:
        around.journal.warn(placed.file, warning)


def _says_fence(placed: SiteFeatures, enclosure: ClosedArea) -> bool:
    return placed.is_picked or all(map(labels.says_fence, _rows(placed, enclosure)))


def _may_hold_the_fence(placed: SiteFeatures, runs: dict[int, Geometry]) -> bool:
    """Whether the real fence may be among what gave no enclosure, such as a path left open at its gate."""
    is_named = any(labels.says_fence(labels.described(placed.features, index)) for index in runs)
    is_bent = any(lines.convex_hull.area > _SIDE_M**2 for lines in runs.values())
    return is_named or is_bent or len(runs) > 2 or bool(placed.lost or placed.features.incomplete)


def _doubt_several(
    table: FenceTable, placed: SiteFeatures, kept: list[ClosedArea], has_rival: bool, journal: Journal
) -> None:
    """An outline is doubted only for the ground that no surer one encloses.

    Sure are those that say they are fences. If none does, it is the innermost around the site's position.
    """
    sound = [enclosure for enclosure in kept if not _weakness(placed, enclosure)]
    sure = [enclosure.area for enclosure in sound if _says_fence(placed, enclosure)]
    others = [
        (_name(placed, enclosure), part)
        for enclosure in sound
        if not _says_fence(placed, enclosure)
        for part in (enclosure.cells if len(enclosure.cells) > 1 else shapely.get_parts(enclosure.area))
        if part.area >= LEAST_AREA_M2
    ]
    if len(kept) > 1:
        listed = placed.listed(enclosure.members[0] for enclosure in kept)
        text = f"all {len(kept)} outlines in {table.file} are taken for fences that keep the public out ({listed})."
        journal.warn(table.place, f"{text} If some are not, pick with feature or layer.")
    if not others or (len(sure) + len(others) < 2 and len(kept) < 2 and not has_rival):
        return
    if not sure and not has_rival and (home := [part for _, part in others if part.intersects(ORIGIN)]):
        sure = [min(home, key=lambda part: part.area)]
    fenced = shapely.union_all(sure).buffer(0.01)
    for name, part in others:
        if not (rest := polygonal(part.difference(fenced))).is_empty:
            text = f"{phrases.quoted(name)} is one of several outlines in the file, and is not labeled as a fence."
            journal.doubt(_doubt("doubtful-fence", name, placed.file, text, _SELECT_FENCES, rest, table))


def _doubt_weak(table: FenceTable, placed: SiteFeatures, kept: list[ClosedArea], journal: Journal) -> None:
    """Each is doubted for the ground that no sound one encloses, nor a smaller one that has its own doubt."""
    weak = [own for own in kept if own.gaps or _weakness(placed, own)]
    for enclosure in weak:
        others = [own.area for own in kept if own not in weak or own.area.area < enclosure.area.area]
        area, name = polygonal(enclosure.area - shapely.union_all(others)), _name(placed, enclosure)
        if weakness := _weakness(placed, enclosure):
            text = f"{phrases.quoted(name)} {weakness}, so it may not keep the public out."
            journal.doubt(_doubt("doubtful-fence", name, placed.file, text, _SELECT_FENCES, area, table))
        for gap in enclosure.gaps:
            side = phrases.compass(*np.subtract(gap.centroid.coords[0], enclosure.area.centroid.coords[0]))
            opening = f"a gap of {phrases.length(gap.length)}" if gap.length else "an open entrance"
            text = f"{phrases.quoted(name)} has {opening} on its {side} side. The zones assume that it is closed."
            advice = "If it has a locked gate, state that under accept."
            doubt = _doubt("fence-gap", f"{name}, {side} side", placed.file, text, advice, area, table)
            journal.doubt(doubt._replace(at=gap))


def _doubt_walked(table: FenceTable, placed: SiteFeatures, kept: list[ClosedArea], journal: Journal) -> None:
    """The fence may run anywhere within the error of the track. Only the strip inside the track could hide exposure."""
    for enclosure in kept:
        if any(placed.features.detail(index).is_walked for index in enclosure.members):
            name, error = phrases.quoted(_name(placed, enclosure)), phrases.length(_GPS_ERROR_M)
            journal.state(f"Fence {name} was located with a handheld GPS, which is assumed accurate to {error}.")
            journal.read_as(placed.file, f"{name} is a GPS track. It is closed, and assumed accurate to {error}.")
            text = f"{name} is a GPS track, so ground within {error} of the track may be outside the real fence."
            advice = "Measure the fence there, and give its corners as offsets."
            strip = enclosure.area.difference(enclosure.area.buffer(-_GPS_ERROR_M))
            journal.doubt(_doubt("walked-fence", _name(placed, enclosure), placed.file, text, advice, strip, table))
