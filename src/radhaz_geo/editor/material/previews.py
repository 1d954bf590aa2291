"""What the real readers make of a file, before it is named in the site file."""

import base64
import io
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.forms.wording import in_form_words
from radhaz_geo.editor.material.naming import UseFile
from radhaz_geo.editor.material.questions import questions
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.inputs.antennas.radios import read_transmitter
from radhaz_geo.inputs.buildings.decks import Land
from radhaz_geo.inputs.buildings.reading import Mounts, read_buildings
from radhaz_geo.inputs.fences.reading import read_fences
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.geodata.offline import environment_kept
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.inventory.rows import check_columns, read_inventory
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.raster.imagery import read_imagery
from radhaz_geo.inputs.raster.site_plan import read_sheet
from radhaz_geo.inputs.raster.terrain import read_terrain
from radhaz_geo.inputs.sitefile.tables import SiteFile, Unsaved, read_tables
from radhaz_geo.report.tables.study import radio_in_words
from radhaz_geo.site.buildings import Building
from radhaz_geo.zones.ground import Ground

_MOST_DRAWN, _MOST_LISTED = 60, 4
_Shown = dict[str, Any]


def _outlines_m(shapes: list[shapely.Geometry]) -> list[list[list[float]]]:
    rings = shapely.get_exterior_ring(shapely.get_parts(shapes[:_MOST_DRAWN]))
    return [shapely.get_coordinates(ring).round(1).tolist() for ring in rings if ring]


def _height(building: Building) -> str:
    return "no height" if building.height_m is None else phrases.length(building.height_m)


def _buildings(use: str, index: int, tables: SiteFile, around: Surroundings) -> _Shown:
    own = ((tables.buildings if use == "building" else tables.platforms)[index],)
    found = list(read_buildings(own, around, Land(Ground()), Mounts())[0])
    found = [found[i] for i in np.argsort(shapely.distance([b.footprint for b in found], shapely.Point(0, 0)))]
    lacking = sum(building.height_m is None for building in found)
    lines = [f"{phrases.count(len(found), use)}, {lacking:,} without a height. The nearest:"]
    lines += [f"{building.name}: {_height(building)}" for building in found[:_MOST_LISTED]]
    outlines = _outlines_m([building.footprint for building in found])
    return {"lines": lines if found else [], "outlines": outlines, "hasHeights": lacking < len(found)}


def _fences(index: int, tables: SiteFile, around: Surroundings) -> _Shown:
    # A fence may end on the walls of a building. The faults of the buildings are not this file's.
    buildings = read_buildings(tables.buildings, replace(around, journal=Journal()), Land(Ground()), Mounts())[0]
    fences = read_fences((tables.fences[index],), around, buildings)
    lines = [f"{fence.name}: around {phrases.area(fence.enclosure.area)}" for fence in fences[:_MOST_LISTED]]
    return {"lines": lines, "outlines": _outlines_m([fence.enclosure for fence in fences])}


def _radios(use: UseFile, tables: SiteFile, around: Surroundings) -> _Shown:
    journal, lines = around.journal, []
    antennas = list(tables.antennas[use.antenna : use.antenna + 1])
    if use.use == "inventory" and tables.inventory:
        check_columns(rows := read_inventory(tables.inventory, around.folder, journal), placed=False)
        antennas, lines = [row.antenna(journal) for row in rows[:_MOST_LISTED]], [phrases.count(len(rows), "antenna")]
    for antenna in antennas:
        if not antenna.faulty and (radio := read_transmitter(antenna, tables.site, around.folder, journal)):
            lines.append(f"{antenna.name or antenna.place}: {radio_in_words(radio)}")
    return {"lines": lines + [reading.text for reading in journal.readings if use.use == "pattern"]}


def _sheet(path: Path, page: int) -> _Shown:
    image, pages = read_sheet(path, page)
    image.save(content := io.BytesIO(), "JPEG", quality=85)
    url = f"data:image/jpeg;base64,{base64.b64encode(content.getvalue()).decode()}"
    return {"picture": url, "aspect": image.height / image.width, "pages": pages}


def _shown(use: UseFile, tables: SiteFile, around: Surroundings) -> _Shown:
    index = -1 if use.updates is None else use.updates
    if use.use in ("building", "platform"):
        return _buildings(use.use, index, tables, around)
    if use.use == "fence":
        return _fences(index, tables, around)
    if use.use == "terrain" and tables.terrain:
        terrain = read_terrain(tables.terrain, around, [shapely.Point(0, 0).buffer(200)])
        return {"lines": [f"The ground at the site is {phrases.length(terrain.ground.origin_m)} above sea level."]}
    if use.use == "imagery" and tables.imagery:
        return {"picture": read_imagery(tables.imagery, around, 150, 150)[0].data_url}
    if use.use in ("inventory", "pattern"):
        return _radios(use, tables, around)
    return _sheet(local_file(use.file, around.folder), tables.plan.page if use.use == "plan" and tables.plan else 1)


@environment_kept()
def preview(use: UseFile, source: Unsaved, sketch: Sketch) -> _Shown:
    """With the questions that the file raises. Faults elsewhere in the site don't count."""
    journal, shown = Journal(), _Shown()
    around = replace(sketch.around, journal=journal, memory={}, ways={}, fetched={})
    path = local_file(use.file, around.folder)
    use.apply(document := SiteDocument(*source), sketch)
    with phrases.in_units(sketch.written.site.units):
        with journal.at():
            tables = read_tables(Unsaved(source.path, document.to_bytes()), Journal())
            shown = _shown(use, tables, around)
        asked = questions(use.use, path, use.answers, journal, around, shown.get("hasHeights", False))

    def worded(texts: list[str]) -> list[str]:
        kind = "antenna" if use.use in ("inventory", "pattern") else use.use
        return [phrases.sentence(in_form_words(text, kind)) for text in dict.fromkeys(texts)][:_MOST_LISTED]

    return shown | {"questions": asked, "faults": worded(journal.found), "warnings": worded(journal.warnings)}
