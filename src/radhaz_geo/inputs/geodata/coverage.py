"""Holds the beams against the areas that were fetched for them, which may have been other beams."""

import math

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.inputs.geodata import leeway
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.zones.surfaces import Surface

# Nothing that has been built is taller.
TALLEST_BUILDING_M = 830.0
# The times its power that the site is tried at, for the remedies that raise it.
_HEADROOM = (1.0, 1.9, 5.0, 20.0)


def vet_coverage(site: Site, around: Surroundings) -> float:
    """Doubts a beam that leaves them. Gives the length of beam that they answer for."""
    checked_m = math.inf
    for what, given in (("buildings", site.building_data_extent), ("terrain", site.terrain_known)):
        if files := {name: area for (kind, name), area in around.fetched.items() if kind == what}:
            covered = shapely.union_all([*files.values(), given])
            checked_m = min(checked_m, _vet(site, what, list(files)[-1], covered, around))
    return checked_m


def _vet(site: Site, what: str, file: str, covered: Geometry, around: Surroundings) -> float:
    other = site.by_method("diffraction")
    far_m = max(own.field.reach_m(1 / _HEADROOM[-1]) for own in (site, other)) + 1
    outside = Surface(polygonal(shapely.box(-far_m, -far_m, far_m, far_m) - covered), clearance_m=TALLEST_BUILDING_M)
    left_at = [surface.gain for surface in leeway.reached(site, [outside._replace(gain=gain) for gain in _HEADROOM])]
    # The bulletin's result is compared with that of diffraction, whose beams can be longer.
    if 1 in left_at or (site.method != other.method and leeway.reached(other, [outside])):
        reach_m = max(own.field.reach_m(1.0) for own in (site, other))
        text = (
            f"a beam now leaves the area that was fetched, so the {what} under it there "
            f"{'was' if what == 'terrain' else 'were'} not checked. Run radhaz-geo fetch on the site file again. "
            f"For a what-if, add --radius {math.ceil(reach_m / 100) * 100}m."
        )
        area = polygonal(outside.region & shapely.Point(0, 0).buffer(1.01 * reach_m + 1))
        title = f"A beam reaches past the fetched {what}"
        around.journal.doubt(Doubt("beyond-fetched-area", title, file, text, area, TALLEST_BUILDING_M))
    held = [gain for gain in _HEADROOM if gain < min(left_at, default=math.inf)]
    return site.field.reach_m(1 / held[-1]) if held else float(outside.region.distance(shapely.Point(0, 0)))


def doubt_lacking(file: str, lacking: tuple[str, ...], is_whole: bool, around: Surroundings) -> None:
    text = f"{phrases.listing(lacking)} did not answer when it was fetched"
    remedy = "Run radhaz-geo fetch on the site file again."
    if not is_whole:
        text = f"{text}, so buildings may be missing or too low. {remedy}"
        around.journal.doubt(Doubt("incomplete-file", "A building file is incomplete", file, text))
    elif lacking:
        around.journal.warn(file, f"{text}, so it lacks small sheds and the parts of buildings. {remedy}")
