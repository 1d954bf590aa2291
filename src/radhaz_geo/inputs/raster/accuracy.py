"""How far the ground may differ from a terrain file. It only states ranges: the review asks whether they matter."""

from itertools import chain

import numpy as np
import shapely

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.phrases import FOOT_M
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.inputs.geodata.memory import remembered
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.raster import objects
from radhaz_geo.inputs.raster.bands import BARE_EARTH, picture_doubt
from radhaz_geo.inputs.raster.terrain import Terrain
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import GAP_RISE_M, GroundRange
from radhaz_geo.site.remarks import Doubt

# The USGS's and SRTM's cells of one second pass as fine.
_COARSE_CELL_M = 35.0
# Relief that a coarse cell may hide, for each metre of its width.
_HIDDEN_SLOPE = 0.03
_SRTM_ERROR_M = 6.0
# Around a dish, its own ground is the reference, and errors cancel.
_OWN_GROUND_M = 30.0
# How far roofs and trees may lift a dish. In cells as wide as the second, they fade out at the slope of the third.
_CANOPY_M, _BLURRED_CELL_M, _CANOPY_SLOPE = 25.0, 20.0, 0.3
# Mount Whitney, and the highest observatories.
_HIGHEST_US_M, _HIGHEST_SITE_M = 4450.0, 5700.0


def state_ground_ranges(site: Site, terrain: Terrain, is_said_bare: bool, around: Surroundings) -> None:
    """`is_said_bare` is the table's `bare_earth`."""
    if not site.antennas:
        return
    _gaps(terrain, around.journal)
    _footing(site, terrain, around.journal)
    _unit(site, terrain, around.journal)
    _model(site, terrain, is_said_bare, around)


def _gaps(terrain: Terrain, journal: Journal) -> None:
    far_m = 2 * caps.REACH_M
    error = GroundRange(by_m=GAP_RISE_M, area=polygonal(shapely.box(-far_m, -far_m, far_m, far_m) - terrain.known))
    text = (
        "the beam passes over a gap in the terrain data, or beyond its edge. The real ground there may be "
        f"{phrases.length(GAP_RISE_M, decimals=0)} higher or lower than assumed."
    )
    advice = "Give terrain data that covers the whole beam."
    journal.doubt(Doubt("terrain-gap", terrain.name, text, advice, ranges=(error,)))


def _footing(site: Site, terrain: Terrain, journal: Journal) -> None:
    """A guess under a dish, or under its building, moves its whole beam."""
    for antenna, host in zip(site.antennas, site.hosts, strict=True):
        foot = antenna.foot if host is None else site.buildings[host].footprint
        centre_m = shapely.get_coordinates(foot.centroid)
        if not terrain.void[objects.cells_at(terrain.raster, centre_m)][0]:
            continue
        radius_m = 12 + terrain.cell_m + float(shapely.minimum_bounding_radius(foot))
        around_m = objects.patch(terrain, terrain.raster, centre_m[0], radius_m)[0]
        error_m = GAP_RISE_M if np.isnan(around_m).all() else float(np.nanmax(around_m) - np.nanmin(around_m))
        if error_m > 1:
            text = (
                f"{terrain.name} has no data at this position, so the height of the ground may be in error by "
                f"{phrases.length(error_m)}."
            )
            advice = "Name terrain data that covers the antenna in file."
            journal.doubt(Doubt("terrain-void", "", text, advice, "", (antenna.name,), (GroundRange(by_m=error_m),)))


def _unit(site: Site, terrain: Terrain, journal: Journal) -> None:
    """Feet read as metres sink what lies downhill under a beam, and lift what lies uphill over one."""
    if not any(band.unit_is_guessed for band in terrain.bands) or site.frame is None:
        return
    remedy = 'Add unit = "m" or "ft".'
    in_us = 24 < site.frame.latitude_deg < 50 and -125 < site.frame.longitude_deg < -66
    if site.ground.origin_m > (_HIGHEST_US_M if in_us else _HIGHEST_SITE_M):
        text = (
            f"the heights are assumed to be in meters, which puts the site at an unlikely {site.ground.origin_m:,.0f} "
            "m."
        )
        journal.doubt(Doubt("terrain-unit", terrain.name, text, remedy))
    else:
        text = "the heights are assumed to be in meters. If they are in feet, the ground is flatter than modeled."
        journal.doubt(Doubt("terrain-unit", terrain.name, text, remedy, ranges=(GroundRange(of_relief=1 - FOOT_M),)))


def _model(site: Site, terrain: Terrain, is_said_bare: bool, around: Surroundings) -> None:
    """What kind of model it is, and how finely it is sampled."""
    main, journal = terrain.bands[0], around.journal
    labelled = next((band for band in terrain.bands if band.surface_cause), None)
    cause = labelled.surface_cause if labelled else _roofs_or_trees(site, terrain, around)
    if any(doubt.code == "not-terrain" for doubt in journal.doubts):
        return
    if is_said_bare and not labelled:
        journal.state("The applicant states that the elevation data is of bare earth.")
        if cause:
            journal.warn(terrain.name, f"it is taken for bare earth, as bare_earth says, though {cause}. Check it.")
        else:
            journal.read_as(terrain.name, "it is bare earth, as the site file says.")
        cause = None
    causes, error = _precision(terrain)
    code, remedy = "coarse-terrain", "Name a finer bare-earth model in file."
    if cause:
        code, remedy = "surface-model", BARE_EARTH
        causes = [f"{cause}, so it appears to be a surface model, which includes roofs and trees"]
        error = _with_canopy(error, (labelled or main).tile.cell_m)
    elif any(band.is_srtm for band in terrain.bands):
        code, causes = "surface-model", ["it is a radar model, whose heights lie partway up roofs and trees"]
        error = GroundRange(max(error.by_m, _SRTM_ERROR_M), _OWN_GROUND_M)
    elif terrain.cell_m >= _BLURRED_CELL_M and not main.is_bare_earth:
        causes.append("it is not labeled as bare earth, so it may include roofs and trees")
        remedy = "If it is bare earth, add bare_earth = true. If not, name a bare-earth model (DTM) in file."
        error = _with_canopy(error, terrain.cell_m)
    if causes:
        most = phrases.length(max(error.by_m, error.growing_to_m))
        text = f"{phrases.listing(causes)}. Relative to the antenna, the ground may be up to {most} higher or lower."
        journal.doubt(Doubt(code, (labelled or main).tile.name, text, remedy, ranges=(error,)))


def _with_canopy(error: GroundRange, cell_m: float) -> GroundRange:
    if cell_m < _BLURRED_CELL_M:
        return GroundRange(by_m=_CANOPY_M)
    return error._replace(per_m=_CANOPY_SLOPE, growing_from_m=cell_m, growing_to_m=_CANOPY_M)


def _precision(terrain: Terrain) -> tuple[list[str], GroundRange]:
    """What limits even a bare-earth model, in words, and the range that it makes."""
    every = 1 + len(terrain.void) // 200
    heights_m = terrain.raster.heights_m[::every][~terrain.void[::every]]
    causes, error_m = [], 0.0
    if len(heights_m) and np.ptp(heights_m) > 0 and (heights_m == np.round(heights_m)).all():
        causes, error_m = ["its heights are rounded to whole meters"], 1.0
    if terrain.cell_m > _COARSE_CELL_M:
        causes.append(f"its cells are {phrases.figure(terrain.cell_m, 2)} m wide")
        error_m += min(_HIDDEN_SLOPE * terrain.cell_m, 30)
    return causes, GroundRange(error_m, min(max(terrain.cell_m, 10), _OWN_GROUND_M))


def _roofs_or_trees(site: Site, terrain: Terrain, around: Surroundings) -> str | None:
    """In words, what shows that a terrain with no such label is a surface model."""
    if any(doubt.code == "not-terrain" for doubt in around.journal.doubts):
        return None
    raster, first_m = terrain.raster, np.array([site.antennas[0].east_m, site.antennas[0].north_m])
    if not terrain.bands[0].is_srtm and objects.is_like_shading(terrain, raster, first_m):
        cause = "its values jump from cell to cell, as in a shaded relief, a map of slopes or a forest's canopy"
        around.journal.doubt(picture_doubt(terrain.name, cause))
        return None
    standing, checked = remembered(
        around, "standing roofs", (raster, site.buildings), lambda _: objects.standing_roofs(terrain, raster, site)
    )
    # A few missed roofs only make those buildings higher, unless a dish is lifted with one.
    hosts = site.hosts
    standing = standing if len(standing) >= checked / 4 else [b for b in standing if b.identity in hosts]
    causes = [f"the roof of {phrases.quoted(building.name)} stands in it" for building in standing[:1]]
    # Dishes within a few metres of each other see the same.
    feet_m = {(a.east_m // 10, a.north_m // 10): (a.east_m, a.north_m) for a in site.antennas}
    raised = (objects.raised_things(terrain, raster, np.array(foot_m)) for foot_m in feet_m.values())
    return next(filter(None, chain(causes, raised)), None)
