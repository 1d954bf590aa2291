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
from radhaz_geo.inputs.geodata.coverage import vet_coverage
from radhaz_geo.inputs.geodata.datums import doubt_datums
from radhaz_geo.inputs.geodata.offline import environment_kept
from radhaz_geo.inputs.geodata.structures.buildings import read_buildings
from radhaz_geo.inputs.geodata.structures.fences import read_fences
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.sitefile.schema import FilingTable
from radhaz_geo.inputs.sitefile.tables import SiteFile
from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.pointing import Window
from radhaz_geo.site.frame import Frame
from radhaz_geo.site.model import CLOSE_SHARE, Antenna, Site
from radhaz_geo.zones.ground import Ground

# An exhibit needs no position. A fence review reads farther along the beams, and a probe all around.
Purpose = Literal["map", "fence", "probe", "exhibit"]

_LEAST_RADIUS_M = 2500.0
# A fence review also asks how much more power the site could take.
_HEADROOM_SHARE = 0.01
_BESIDE_BEAM_M = 150.0
_ALL_ROUND = Window(0, 360, 0, 0)


def load(
    source: Path | Mapping[str, Any],
    what_if: WhatIf | None = None,
    purpose: Purpose = "map",
    overrides: Overrides | None = None,
) -> Site:
    journal = Journal()
    tables = (overrides or Overrides()).apply(read_site_file(source, journal))
    if what_if and not journal.found:
        tables = what_if.apply(tables)
    return build(tables, journal, what_if.describe() if what_if else None, purpose)


@environment_kept()
def build(tables: SiteFile, journal: Journal, what_if: str | None = None, purpose: Purpose = "map") -> Site:
    with phrases.in_units(tables.site.units):
        return _built(tables, journal, what_if, purpose)


def _built(tables: SiteFile, journal: Journal, what_if: str | None, purpose: Purpose) -> Site:
    anywhere = purpose == "exhibit"
    around, stated_deg, datum = _locate(tables, journal, anywhere)
    antennas = read_antennas(tables, around, anywhere and tables.anchor is None)
    field = Field([antenna.source for antenna in antennas]) if antennas else None
    reach_m = field.reach_m(1.0) if field else 0.0
    if reach_m > 1.2 * caps.REACH_M:
        journal.add("", f"together the beams may reach past the limit of {caps.REACH_M / 1000:g} km. Check the powers.")
    elif field:
        radius_m = min(field.reach_m(_HEADROOM_SHARE if purpose == "fence" else CLOSE_SHARE), 1.2 * caps.REACH_M)
        radius_m = max(radius_m, min(_compared_reach_m(antennas), 1.2 * caps.REACH_M))
        around = replace(around, radius_m=max(radius_m, _LEAST_RADIUS_M))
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
    around, _, _ = _locate(tables, journal, False)
    antennas = read_antennas(tables, around, False)
    journal.check_in(tables.path)
    return tables, around, antennas


def _locate(tables: SiteFile, journal: Journal, anywhere: bool) -> tuple[Surroundings, tuple[float, float] | None, str]:
    around = Surroundings(None, crs.Conversion(), _LEAST_RADIUS_M, tables.path.parent, journal)
    anchor = tables.anchor
    datum = (anchor and anchor.datum) or tables.site.datum or "WGS84"
    if anchor is None and not anywhere:
        journal.add(
            "[site]",
            "latitude and longitude are missing. Add them, such as latitude = 42.46647 and longitude = -83.23499. "
            "`study` and `exhibit` work without.",
        )
    if anchor is tables.site and len(given := anchor.given("latitude", "longitude")) == 1:
        journal.add("[site]", f"{'longitude' if given == ['latitude'] else 'latitude'} is missing. Add it.")
    if anchor is None or anchor.latitude is None or anchor.longitude is None:
        return around, None, datum
    if abs(anchor.latitude) > 89:
        journal.add(anchor.place, "latitude: within 1° of a pole, north is no use as a reference. Check the latitude.")
        return around, None, datum
    with journal.at(f"{anchor.place}: datum"):
        way = crs.datum_conversion(datum, anchor.latitude, anchor.longitude)
        longitude_deg, latitude_deg = way.forward(np.array([[anchor.longitude, anchor.latitude]]))[0].tolist()
        frame = Frame(latitude_deg, longitude_deg)
        around.note_shift(f"positions in {datum}", way)
        around = replace(
            around, frame=frame, datum=crs.datum_conversion(tables.site.datum or "WGS84", latitude_deg, longitude_deg)
        )
    return around, (anchor.latitude, anchor.longitude), datum


def _with_geodata(
    site: Site, tables: SiteFile, around: Surroundings, antennas: list[Antenna], reach_m: float, purpose: Purpose
) -> Site:
    journal, ground, known, checked_m = around.journal, Ground(), None, math.inf
    terrain = None
    if tables.terrain and not tables.terrain.faulty:
        from radhaz_geo.inputs.geodata.raster.terrain import read_terrain

        with journal.at("[terrain]"):
            choices = _terrain_areas(antennas, around.radius_m, purpose)
            terrain = read_terrain(tables.terrain, around, [area for _, area in choices])
            ground, known, checked_m = terrain.ground, terrain.known, choices[terrain.area][0]
    before = len(journal.found)
    buildings, extent = read_buildings(
        tables.buildings, around, ground, {a.mounted_on for a in antennas if a.mounted_on}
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
    if tables.imagery and not tables.imagery.faulty:
        from radhaz_geo.inputs.geodata.raster.imagery import read_imagery

        with journal.at("[imagery]"):
            near = [shapely.Point(a.east_m, a.north_m) for a in antennas] + [fence.enclosure for fence in fences]
            close_m = min(60 + float(np.abs(shapely.total_bounds([*near, shapely.Point(0, 0)])).max()), 500)
            wide_m = min(max(1.2 * reach_m, 3 * close_m), 3000)
            site = replace(site, pictures=read_imagery(tables.imagery, around, close_m, wide_m))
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
    if terrain and not journal.found:
        from radhaz_geo.inputs.geodata.raster.vetting import vet_terrain

        vet_terrain(site, terrain, journal)
    if around.fetched and site.antennas and not journal.found:
        site = replace(site, checked_radius_m=min(site.checked_radius_m, vet_coverage(site, around)))
    return site


def _terrain_areas(antennas: list[Antenna], radius_m: float, purpose: Purpose) -> list[tuple[float, Geometry]]:
    """Reaches with the ground that each needs, from all that is wanted down to what can't be done without."""
    if not antennas:
        return [(0.0, _under_beams([], 0.0))]
    field = Field([antenna.source for antenna in antennas])
    shares = (1e-6, 0.05, 0.2, CLOSE_SHARE, 1.0) if purpose == "fence" else (CLOSE_SHARE, 1.0)
    reaches_m = [
        min(max(field.reach_m(share), _compared_reach_m(antennas) * (share < 1)), radius_m) for share in shares
    ]
    choices = [(reach_m, _under_beams(antennas, reach_m)) for reach_m in reaches_m]
    return [(radius_m, shapely.Point(0, 0).buffer(radius_m))] * (purpose == "probe") + choices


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
