"""Holds the terrain against the rest of the site, and doubts it where that could hide exposure."""

from itertools import chain

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import FOOT_M
from radhaz_geo.inputs.geodata import leeway
from radhaz_geo.inputs.geodata.raster import objects
from radhaz_geo.inputs.geodata.raster.bands import picture_doubt, surface_doubt
from radhaz_geo.inputs.geodata.raster.terrain import Terrain
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Doubt, antenna_doubt
from radhaz_geo.zones.ground import Raster

# The USGS's and SRTM's cells of one second pass as fine.
_COARSE_CELL_M = 35.0
# Relief that a coarse cell may hide, for each metre of its width.
_HIDDEN_SLOPE = 0.03
_SRTM_ERROR_M = 6.0
# Around a dish, its own ground is the reference, and errors cancel.
_OWN_GROUND_M = 30.0
# Mount Whitney, and the highest observatories.
_HIGHEST_US_M, _HIGHEST_SITE_M = 4450.0, 5700.0


def vet_terrain(site: Site, terrain: Terrain, journal: Journal) -> None:
    if not site.antennas:
        return
    raster = terrain.raster
    if not any(doubt.code in ("surface-model", "not-terrain") for doubt in journal.doubts):
        _surface(site, terrain, raster, journal)
    _footing(site, terrain, raster, journal)
    _unit(site, terrain, journal)
    _precision(site, terrain, raster, journal)


def _surface(site: Site, terrain: Terrain, raster: Raster, journal: Journal) -> None:
    first_m = np.array([site.antennas[0].east_m, site.antennas[0].north_m])
    if not terrain.bands[0].is_srtm and objects.is_like_shading(terrain, raster, first_m):
        cause = "its values jump from cell to cell, as in a shaded relief, a map of slopes or a forest's canopy"
        journal.doubt(picture_doubt(terrain.name, cause))
        return
    standing, checked = objects.standing_roofs(terrain, raster, site)
    # A few missed roofs only make those buildings higher, unless a dish is lifted with one.
    hosts = {antenna.mounted_on for antenna in site.antennas}
    standing = standing if len(standing) >= checked / 4 else [b for b in standing if b.name in hosts]
    causes = [f"the roof of {phrases.quoted(building.name)} stands in it" for building in standing[:1]]
    # Dishes within a few metres of each other see the same.
    feet_m = {(a.east_m // 10, a.north_m // 10): (a.east_m, a.north_m) for a in site.antennas}
    raised = (objects.raised_things(terrain, raster, np.array(foot_m)) for foot_m in feet_m.values())
    if found := next(filter(None, chain(causes, raised)), None):
        journal.doubt(surface_doubt(terrain.name, found))


def _footing(site: Site, terrain: Terrain, raster: Raster, journal: Journal) -> None:
    """A guess under a dish moves its whole beam."""
    for antenna in site.antennas:
        foot_m = np.array([antenna.east_m, antenna.north_m])
        if antenna.mounted_on or not terrain.void[objects.cells_at(raster, foot_m[None])][0]:
            continue
        around_m = objects.patch(terrain, raster, foot_m, 12 + terrain.cell_m)[0]
        if np.isnan(around_m).all() or np.nanmax(around_m) - np.nanmin(around_m) > 1:
            text = (
                f"it stands in a void of {terrain.name}, where the height of the ground is a guess. "
                "Name terrain that covers it in file."
            )
            journal.doubt(antenna_doubt("terrain-void", "A dish stands in a terrain void", antenna.name, text))


def _unit(site: Site, terrain: Terrain, journal: Journal) -> None:
    """Feet read as metres make hills higher, which is safe, and sink what lies downhill, which is not."""
    if not any(band.unit_is_guessed for band in terrain.bands) or site.frame is None:
        return
    title, remedy = "The terrain's unit of height is in doubt", 'Add unit = "m" or "ft".'
    in_us = 24 < site.frame.latitude_deg < 50 and -125 < site.frame.longitude_deg < -66
    if site.ground.origin_m > (_HIGHEST_US_M if in_us else _HIGHEST_SITE_M):
        text = f"metres are assumed, which puts the site at an unlikely {site.ground.origin_m:,.0f} m. {remedy}"
        journal.doubt(Doubt("terrain-unit", title, terrain.name, text))
        return
    below_m = max(site.ground.height_m(a.east_m, a.north_m) for a in site.antennas) - np.array(
        [building.base_m for building in site.buildings]
    )
    lifts_m = np.where(below_m > 1, below_m * (1 - FOOT_M), 0)
    text = f"metres are assumed. If its heights are feet, a building downhill is in the beam. {remedy}"
    leeway.doubt_where(leeway.roofs_if_higher(site, lifts_m), Doubt("terrain-unit", title, terrain.name, text), journal)


def _precision(site: Site, terrain: Terrain, raster: Raster, journal: Journal) -> None:
    sample_m = raster.heights_m[:: 1 + len(terrain.void) // 200], terrain.void[:: 1 + len(terrain.void) // 200]
    heights_m = sample_m[0][~sample_m[1]]
    causes, error_m = [], 0.0
    code, title = "coarse-terrain", "The terrain is too coarse for this beam"
    if len(heights_m) and np.ptp(heights_m) > 0 and (heights_m == np.round(heights_m)).all():
        causes, error_m = ["its heights are whole metres"], 1.0
    if terrain.cell_m > _COARSE_CELL_M:
        causes.append(f"its cells are {phrases.figure(terrain.cell_m, 2)} m wide")
        error_m += min(_HIDDEN_SLOPE * terrain.cell_m, 30)
    if any(band.is_srtm for band in terrain.bands):
        causes, error_m = ["it is a radar model, partway up roofs and trees"], max(error_m, _SRTM_ERROR_M)
        code, title = "surface-model", "The terrain may include roofs and trees"
    if error_m and not any(doubt.code == code and doubt.area is None for doubt in journal.doubts):
        text = (
            f"{phrases.listing(causes)}, and the beam clears people by less than the {phrases.length(error_m)} that "
            "it may be out. Name a finer bare-earth model in file."
        )
        feet = shapely.MultiPoint([(antenna.east_m, antenna.north_m) for antenna in site.antennas])
        own = feet.buffer(_OWN_GROUND_M if code == "surface-model" else min(max(terrain.cell_m, 10), _OWN_GROUND_M))
        places = leeway.roofs_if_higher(site, np.full(len(site.buildings), error_m))
        places += leeway.ground_if_higher(site, terrain.known.difference(own), error_m)
        leeway.doubt_where(places, Doubt(code, title, terrain.name, text), journal)
