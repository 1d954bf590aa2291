"""Builds a Site from a site file's tables and the files that they name."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import caps, phrases
from radhaz_geo.inputs import provenance
from radhaz_geo.inputs.antenna_list import read_site_file
from radhaz_geo.inputs.antennas.mounting import doubt_shared_positions, stand
from radhaz_geo.inputs.antennas.placing import read_antennas
from radhaz_geo.inputs.antennas.what_if import WhatIf
from radhaz_geo.inputs.buildings.decks import Land
from radhaz_geo.inputs.buildings.mounts import on_its_roofs
from radhaz_geo.inputs.buildings.reading import Mounts, bridge_ends, read_buildings
from radhaz_geo.inputs.fences.reading import read_fences
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.coverage import doubt_past_the_area
from radhaz_geo.inputs.geodata.datums import doubt_datums
from radhaz_geo.inputs.geodata.memory import remembered
from radhaz_geo.inputs.geodata.offline import environment_kept
from radhaz_geo.inputs.geodata.surroundings import Memory, Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.origin import LEAST_RADIUS_M, locate
from radhaz_geo.inputs.raster.needed_ground import Purpose, all_round, compared_reach_m, ground_choices
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.sitefile.schema import FilingTable
from radhaz_geo.inputs.sitefile.tables import SiteFile, Unsaved
from radhaz_geo.rf.limits import CLOSE_SHARE
from radhaz_geo.site.filing import Filing
from radhaz_geo.site.model import Antenna, Picture, Site, summed_field
from radhaz_geo.site.usual_values import at_usual_power
from radhaz_geo.zones.ground import Ground

if TYPE_CHECKING:
    from radhaz_geo.inputs.raster.terrain import Terrain

# A fence review also asks how much more power the site could take.
_HEADROOM_SHARE = 0.01


def load(
    source: Path | Unsaved | Mapping[str, Any],
    what_if: WhatIf | None = None,
    purpose: Purpose = "map",
    overrides: Overrides | None = None,
    memory: Memory | None = None,
) -> Site:
    """Given the same `memory` again, it reads only the geodata that a change calls for."""
    journal = Journal()
    tables = (overrides or Overrides()).apply(read_site_file(source, journal))
    if what_if and not journal.found:
        tables = what_if.apply(tables)
    return build(tables, journal, what_if.describe() if what_if else None, purpose, memory)


@environment_kept()
def build(
    tables: SiteFile,
    journal: Journal,
    what_if: str | None = None,
    purpose: Purpose = "map",
    memory: Memory | None = None,
) -> Site:
    with phrases.in_units(tables.site.units):
        return _built(tables, journal, what_if, purpose, memory)


def _built(tables: SiteFile, journal: Journal, what_if: str | None, purpose: Purpose, memory: Memory | None) -> Site:
    anywhere = purpose == "exhibit"
    around, stated_deg, datum = locate(tables, journal, anywhere)
    if memory is not None:
        around = replace(
            around, memory=memory, setting=(provenance.stamps(tables), tables.site.datum, tables.site.units)
        )
    antennas = read_antennas(tables, around, anywhere and tables.anchor is None)
    strongest, ambient = list(map(at_usual_power, antennas)), tables.site.ambient
    field = summed_field(strongest, ambient) if antennas else None
    reach_m = field.reach_m(1.0) if field else 0.0
    if reach_m > 1.2 * caps.REACH_M:
        journal.add("", f"together the beams may reach past the limit of {caps.REACH_M / 1000:g} km. Check the powers.")
    elif field:
        radius_m = min(field.reach_m(_HEADROOM_SHARE if purpose == "fence" else CLOSE_SHARE), 1.2 * caps.REACH_M)
        radius_m = max(radius_m, min(compared_reach_m(strongest, ambient), 1.2 * caps.REACH_M))
        around = replace(around, radius_m=max(radius_m, LEAST_RADIUS_M))
    operation = crs.datum_conversion(datum, *stated_deg).operation if around.frame and stated_deg else None
    site = Site(tables.name, (), around.frame, tables.site.body_height, datum, stated_deg, operation)
    site = replace(site, ambient=ambient, ambient_source=tables.site.ambient_source)
    # Without the position that the user meant to give, only faults that don't depend on it are worth listing.
    if around.frame is None and (tables.anchor or not anywhere):
        provenance.named_files(tables, journal)
        journal.check_in(tables.path)
    site = _with_geodata(site, tables, around, antennas, reach_m, purpose)
    journal.check_in(tables.path)
    doubt_datums(site, tables, around)
    files = provenance.input_files(tables)
    return replace(
        site,
        filing=_filing(tables.filing or FilingTable(), tables.path.parent),
        statements=tuple(dict.fromkeys(journal.statements)),
        made_up_names=frozenset(journal.made_up_names),
        what_if=what_if,
        doubts=tuple(dict.fromkeys(journal.doubts)),
        accepted=tables.site.accept,
        sources=tuple(dict.fromkeys(journal.sources)),
        controls=tables.site.controls,
        units=tables.site.units,
        is_standard_chosen=tables.site.limits is not None,
        accounts=tuple(journal.accounts),
        warnings=tuple(dict.fromkeys(journal.warnings)),
        readings=tuple(dict.fromkeys(journal.readings)),
        inputs=files,
        fingerprint=provenance.fingerprint(tables, files, what_if),
    )


def _filing(table: FilingTable, folder: Path) -> Filing:
    values = {key: getattr(table, key) for key in table.known_keys() if getattr(table, key)}
    return Filing(**values)._replace(
        logo=local_file(table.logo, folder) if table.logo else None,
        photographs=tuple((local_file(file, folder), caption) for file, caption in table.photographs),
    )


def read_beams(source: Path | Unsaved) -> tuple[SiteFile, Surroundings, list[Antenna]]:
    """The antennas on level ground, without opening any geodata: the roof that one is mounted on may be yet to come."""
    journal = Journal()
    tables = read_site_file(source, journal)
    around, _, _ = locate(tables, journal, False)
    antennas = read_antennas(tables, around, False)
    journal.check_in(tables.path)
    return tables, around, list(map(at_usual_power, antennas))


def _with_geodata(
    site: Site, tables: SiteFile, around: Surroundings, antennas: list[Antenna], reach_m: float, purpose: Purpose
) -> Site:
    journal = around.journal
    terrain, areas, checked_m = _terrain(site, tables, around, antennas, purpose)
    land = Land(terrain.ground, terrain.known, terrain.cell_m) if terrain else Land(Ground())
    before, raised = len(journal.found), (*tables.buildings, *tables.platforms)
    carrying = [antenna.mounted_on for antenna in antennas] + [table.mounted_on for table in tables.platforms]
    mounts = Mounts(
        frozenset(name.casefold() for name in carrying if name),
        frozenset(fence.mounted_on.casefold() for fence in tables.fences if fence.mounted_on),
    )
    key = (raised, tables.terrain, areas, mounts)
    buildings, extent = remembered(around, "buildings", key, lambda own: read_buildings(raised, own, land, mounts))
    are_whole = len(journal.found) == before and not any(table.faulty for table in raised)
    fences, standing = list(read_fences(tables.fences, around, buildings)), []
    for antenna in antennas if are_whole else ():
        with journal.at(f"antenna {phrases.quoted(antenna.name)}"):
            standing.append(stand(antenna, land.ground, buildings, around))
    if buildings or fences or land.known:
        doubt_shared_positions(standing, journal)
    for index, fence in enumerate(fences if are_whole else ()):
        with journal.at(f"fence {phrases.quoted(fence.name)}"):
            fences[index] = on_its_roofs(fence, buildings, journal)
    site = replace(
        site,
        antennas=tuple(standing),
        buildings=buildings,
        fences=tuple(fences),
        ground=land.ground,
        terrain_known=land.known,
        building_data_extent=extent,
        checked_radius_m=min(checked_m, around.radius_m if extent else math.inf),
        pictures=_pictures(tables, around, [a.foot for a in antennas] + [f.enclosure for f in fences], reach_m)
        + _site_plan(tables, around),
    )
    if terrain and tables.terrain and not journal.found:
        from radhaz_geo.inputs.raster.accuracy import state_ground_ranges

        state_ground_ranges(site, terrain, tables.terrain.bare_earth, around)
    if around.fetched and site.antennas and not journal.found:
        doubt_past_the_area(site, around)
    return site


def _terrain(
    site: Site, tables: SiteFile, around: Surroundings, antennas: list[Antenna], purpose: Purpose
) -> "tuple[Terrain | None, list[Geometry], float]":
    """With the areas that it was chosen from, and the length of beam that it answers for."""
    if (table := tables.terrain) and not table.faulty:
        from radhaz_geo.inputs.raster.terrain import is_quick_to_read, read_terrain

        with around.journal.at("[terrain]"):
            choices = ground_choices(site, list(map(at_usual_power, antennas)), around.radius_m, purpose)
            if ends := bridge_ends(tables.buildings, around, choices[-1][1]):
                choices = [(reach_m, area | ends.buffer(1.0)) for reach_m, area in choices] + choices
            # A small raster is read all the way round, so that the editor needn't read again when a beam turns.
            around_it = all_round(choices[0][1])
            if remembered(around, "cells", (table, around_it), lambda own: is_quick_to_read(table, own, around_it)):
                choices = [(choices[0][0], around_it)]
            areas = [area for _, area in choices]
            terrain = remembered(around, "terrain", (table, areas), lambda own: read_terrain(table, own, areas))
            return terrain, areas, choices[terrain.area][0]
    return None, [], math.inf


def _pictures(tables: SiteFile, around: Surroundings, station: list[Geometry], reach_m: float) -> tuple[Picture, ...]:
    if (table := tables.imagery) and not table.faulty:
        from radhaz_geo.inputs.raster.imagery import read_imagery

        with around.journal.at("[imagery]"):
            close_m = min(60 + float(np.abs(shapely.total_bounds([*station, shapely.Point(0, 0)])).max()), 500)
            wide_m = min(max(1.2 * reach_m, 3 * close_m), 3000)
            # A picture bears on no result, so one that is cut a little differently will do.
            key = (table, round(math.log2(close_m)), round(math.log2(wide_m)))
            return remembered(around, "imagery", key, lambda own: read_imagery(table, own, close_m, wide_m))
    return ()


def _site_plan(tables: SiteFile, around: Surroundings) -> tuple[Picture, ...]:
    if (table := tables.plan) and not table.faulty:
        from radhaz_geo.inputs.raster.site_plan import read_site_plan

        with around.journal.at("[plan]"):
            return (remembered(around, "plan", table, lambda own: read_site_plan(table, own)),)
    return ()
