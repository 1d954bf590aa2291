"""Builds a Site from a site file's tables and the files that they name."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import caps, phrases
from radhaz_geo.inputs import provenance
from radhaz_geo.inputs.antennas.placing import read_antennas
from radhaz_geo.inputs.antennas.standing import doubt_shared_positions, named_buildings, stand
from radhaz_geo.inputs.antennas.what_if import WhatIf
from radhaz_geo.inputs.gathering import read_site_file
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.coverage import doubt_past_the_area
from radhaz_geo.inputs.geodata.datums import doubt_datums
from radhaz_geo.inputs.geodata.memory import remembered
from radhaz_geo.inputs.geodata.offline import environment_kept
from radhaz_geo.inputs.geodata.structures.buildings import Mounts, read_buildings
from radhaz_geo.inputs.geodata.structures.fences import read_fences
from radhaz_geo.inputs.geodata.surroundings import Memory, Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.locating import LEAST_RADIUS_M, locate
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.sitefile.schema import FilingTable
from radhaz_geo.inputs.sitefile.tables import SiteFile, Unsaved
from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.pointing import Pointing, Window
from radhaz_geo.site.model import CLOSE_SHARE, Antenna, Site
from radhaz_geo.zones.ground import Ground

# An exhibit needs no position. A fence review reads farther along the beams, and a probe all around.
Purpose = Literal["map", "fence", "probe", "exhibit"]

# A fence review also asks how much more power the site could take.
_HEADROOM_SHARE = 0.01
_BESIDE_BEAM_M = 150.0
_ALL_ROUND = Window(0, 360, 0, 0)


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
    field = Field([antenna.source for antenna in antennas]) if antennas else None
    reach_m = field.reach_m(1.0) if field else 0.0
    if reach_m > 1.2 * caps.REACH_M:
        journal.add("", f"together the beams may reach past the limit of {caps.REACH_M / 1000:g} km. Check the powers.")
    elif field:
        radius_m = min(field.reach_m(_HEADROOM_SHARE if purpose == "fence" else CLOSE_SHARE), 1.2 * caps.REACH_M)
        radius_m = max(radius_m, min(_compared_reach_m(antennas), 1.2 * caps.REACH_M))
        around = replace(around, radius_m=max(radius_m, LEAST_RADIUS_M))
    operation = crs.datum_conversion(datum, *stated_deg).operation if around.frame and stated_deg else None
    site = Site(tables.name, (), around.frame, tables.site.body_height, datum, stated_deg, operation)
    # Without the position that the user meant to give, only faults that don't depend on it are worth listing.
    if around.frame is None and (tables.anchor or not anywhere):
        provenance.named_files(tables, journal)
        journal.check_in(tables.path)
    site = _with_geodata(site, tables, around, antennas, reach_m, purpose)
    journal.check_in(tables.path)
    doubt_datums(site, tables, around)
    files = provenance.input_files(tables)
    filing = tables.filing or FilingTable()
    return replace(
        site,
        filing=tuple(
            (key, getattr(filing, key)) for key in filing.known_keys() if key != "measures" and getattr(filing, key)
        ),
        measures=filing.measures,
        what_if=what_if,
        doubts=tuple(dict.fromkeys(journal.doubts)),
        accepted=tables.site.accept,
        sources=tuple(dict.fromkeys(journal.sources)),
        controls=tables.site.controls,
        units=tables.site.units,
        accounts=tuple(journal.accounts),
        warnings=tuple(dict.fromkeys(journal.warnings)),
        readings=tuple(dict.fromkeys(journal.readings)),
        inputs=files,
        fingerprint=provenance.fingerprint(tables, files, what_if),
    )


def read_beams(path: Path) -> tuple[SiteFile, Surroundings, list[Antenna]]:
    """The antennas on level ground, without opening any geodata: the roof that one is mounted on may be yet to come."""
    journal = Journal()
    tables = read_site_file(path, journal)
    around, _, _ = locate(tables, journal, False)
    antennas = read_antennas(tables, around, False)
    journal.check_in(tables.path)
    return tables, around, antennas


def _with_geodata(
    site: Site, tables: SiteFile, around: Surroundings, antennas: list[Antenna], reach_m: float, purpose: Purpose
) -> Site:
    journal, ground, known, checked_m = around.journal, Ground(), None, math.inf
    terrain = None
    if (heights := tables.terrain) and not heights.faulty:
        from radhaz_geo.inputs.geodata.raster.terrain import read_terrain

        with journal.at("[terrain]"):
            choices = _terrain_areas(antennas, around.radius_m, purpose)
            if purpose == "fence":
                choices = _review_areas(site, antennas, around.radius_m) + choices[-1:]
            areas = tuple(area for _, area in choices)
            terrain = remembered(
                around, "terrain", (heights, areas), lambda own: read_terrain(heights, own, list(areas))
            )
            ground, known, checked_m = terrain.ground, terrain.known, choices[terrain.area][0]
    before = len(journal.found)
    mounts = Mounts(
        frozenset(antenna.mounted_on.casefold() for antenna in antennas if antenna.mounted_on),
        frozenset(fence.mounted_on.casefold() for fence in tables.fences if fence.mounted_on),
    )
    buildings, extent = remembered(
        around,
        "buildings",
        (tables.buildings, terrain and (tables.terrain, areas), mounts),
        lambda own: read_buildings(tables.buildings, own, ground, terrain.cell_m if terrain else 0.0, mounts),
    )
    are_whole = len(journal.found) == before and not any(table.faulty for table in tables.buildings)
    fences, standing = list(read_fences(tables.fences, around)), []
    for antenna in antennas if are_whole else ():
        with journal.at(f"antenna {phrases.quoted(antenna.name)}"):
            standing.append(stand(antenna, ground, buildings, around))
    if buildings or fences or known:
        doubt_shared_positions(standing, journal)
    for index, fence in enumerate(fences if are_whole else ()):
        if fence.mounted_on:
            with journal.at(f"fence {phrases.quoted(fence.name)}"):
                fences[index] = fence._replace(mounted_on=named_buildings(fence.mounted_on, buildings)[0].name)
    if (imagery := tables.imagery) and not imagery.faulty:
        from radhaz_geo.inputs.geodata.raster.imagery import read_imagery

        with journal.at("[imagery]"):
            near = [shapely.Point(a.east_m, a.north_m) for a in antennas] + [fence.enclosure for fence in fences]
            close_m = min(60 + float(np.abs(shapely.total_bounds([*near, shapely.Point(0, 0)])).max()), 500)
            wide_m = min(max(1.2 * reach_m, 3 * close_m), 3000)
            # A picture bears on no result, so one that is cut a little differently will do.
            key = (imagery, round(math.log2(close_m)), round(math.log2(wide_m)))
            pictures = remembered(around, "imagery", key, lambda own: read_imagery(imagery, own, close_m, wide_m))
            site = replace(site, pictures=pictures)
    site = replace(
        site,
        antennas=tuple(standing),
        buildings=buildings,
        fences=tuple(fences),
        ground=ground,
        terrain_known=known,
        building_data_extent=extent,
        checked_radius_m=min(checked_m, around.radius_m if extent else math.inf),
    )
    if terrain and tables.terrain and not journal.found:
        from radhaz_geo.inputs.geodata.raster.accuracy import state_ground_ranges

        state_ground_ranges(site, terrain, tables.terrain.bare_earth, journal)
    if around.fetched and site.antennas and not journal.found:
        doubt_past_the_area(site, around)
    return site


def _terrain_areas(antennas: list[Antenna], radius_m: float, purpose: Purpose) -> list[tuple[float, Geometry]]:
    """Reaches with the ground that each needs, from all that is wanted down to what can't be done without."""
    if not antennas:
        return [(0.0, _under_beams([], 0.0))]
    field = Field([antenna.source for antenna in antennas])
    shares = (1e-6, 0.05, 0.2, CLOSE_SHARE, 1.0) if purpose == "fence" else (CLOSE_SHARE, 1.0)
    compared_m = _compared_reach_m(antennas)
    reaches_m = [min(max(field.reach_m(share), compared_m * (share < 1)), radius_m) for share in shares]
    choices = [(reach_m, _under_beams(antennas, reach_m)) for reach_m in reaches_m]
    return [(radius_m, shapely.Point(0, 0).buffer(radius_m))] * (purpose == "probe") + choices


def _review_areas(site: Site, antennas: list[Antenna], radius_m: float) -> list[tuple[float, Geometry]]:
    """The margins turn the beams all the way round, so that ground is read too, if it fits."""
    choices = _terrain_areas([_on_any_slot(site, antenna) for antenna in antennas], radius_m, "fence")
    if not antennas:
        return choices
    all_round = shapely.Point(0, 0).buffer(
        Field([antenna.source for antenna in antennas]).reach_m(1.0) + _BESIDE_BEAM_M
    )
    return [(reach_m, area | all_round) for reach_m, area in choices] + choices


def _on_any_slot(site: Site, antenna: Antenna) -> Antenna:
    """A fence review also asks which other satellites would do."""
    arc, parts = site.arc_of(antenna), antenna.pointing.parts
    return antenna if arc is None or arc in parts else replace(antenna, pointing=Pointing((*parts, arc)))


def _compared_reach_m(antennas: list[Antenna]) -> float:
    """The bulletin's result is compared with that of diffraction, whose beams can be longer."""
    return Field([antenna.by_method("diffraction").source for antenna in antennas]).reach_m(1.0)


def _under_beams(antennas: list[Antenna], reach_m: float) -> Geometry:
    """The ground that the beams pass over. Ground that is left out counts as a gap."""
    points_m = [np.zeros((1, 2))]
    for antenna in antennas:
        foot_m = np.array([antenna.east_m, antenna.north_m])
        for window in antenna.pointing.windows if isinstance(antenna.transmitter.radio, Aperture) else [_ALL_ROUND]:
            azimuth = np.radians(window.azimuth_deg + np.linspace(0, window.span_deg, 49))
            points_m += [foot_m[None], foot_m + reach_m * np.column_stack([np.sin(azimuth), np.cos(azimuth)])]
    return shapely.multipoints(np.vstack(points_m)).convex_hull.buffer(_BESIDE_BEAM_M + 0.03 * reach_m)
