"""Invented sites that between them give every finding, item to verify, condition, remedy and sign.

Each function writes one site into a folder, and returns the path of its site file or the loaded site.
"""

import json
import shutil
from dataclasses import replace

import numpy as np
import shapely
from geodata_kit import kml_shape, write_kml, write_shapes
from inventory_kit import workbook
from kit import NO_ANGLES, ROOT, box, write_geojson, write_raster, write_site, write_terrain
from openpyxl.styles import Font
from pattern_kit import lines

from radhaz_geo.fleet import neighbours
from radhaz_geo.fleet.members import find_members
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.sitefile.schema import InventoryTable

YARD = {"name": "Yard", "offsets": box(-7, -6, 6, 9)}
LOCKED = YARD | {"access": "none"}
TOWER = {"name": "Tower", "offsets": box(-10, 50, 11, 60)}
DECK = {"name": "Footbridge", "offsets": box(-9, 30, 10, 33), "height": 13}
CONTROLS = {"controls": ["training", "signs", "lockout"]}
SMALL = {"diameter": 1.2, "power": 2, "gain": 43, "feed_diameter": 0.05, "mount_height": 2.8}
HIGH = {"mount_height": 7, "feed_diameter": 0.15}
YAGI = {"type": "yagi", "diameter": None, "gain": 15, "frequency": "402 MHz", "power": 50}

# Sites whose whole exhibit and fence review are written out, and sites that are there for their findings.
REVIEWED, ASSESSED = [], []


def reviewed(write):
    REVIEWED.append(write)
    return write


def assessed(write):
    ASSESSED.append(write)
    return write


def site(folder, antennas=({},), keys=None, **tables):
    return write_site(folder, antennas, site={"units": "ft"} | (keys or {}), **tables)


@reviewed
def complies(folder):
    dish = {"frequency": "Ku", "satellite": "97W", "power": 40, "feed_diameter": 0.14} | NO_ANGLES
    studio = {"name": "Studio", "offsets": box(-10, -60, 14, -40), "height": "20 to 30 ft"}
    return site(folder, [dish], CONTROLS | {"datum": "NAD83"}, fences=[YARD], buildings=[studio])


@reviewed
def no_fence(folder):
    return site(folder, [{"power": 400, "efficiency": 0.4, "eirp": 80, "frequency": "14.25 GHz"}])


@reviewed
def fence_too_short(folder):
    tall = TOWER | {"height": 21}
    return site(folder, [{"elevation": 15, "mount_height": 2}], fences=[YARD], buildings=[tall], platforms=[DECK])


@reviewed
def beam_over_the_fence(folder):
    hill = write_terrain(folder, lambda east, north: 500 + (north - 60).clip(0, 90) + east / 50)
    shed = {"name": "Shed", "offsets": box(20, 0, 30, 30), "height": 4}
    return site(folder, [HIGH], fences=[YARD], buildings=[shed], terrain=hill)


@reviewed
def sweep_with_a_mask(folder):
    dish = HIGH | {"azimuth": [300, 60], "elevation": [10, 80], "no_transmit": ["40 to 60 below 30"], "gain": None}
    return site(folder, [dish], buildings=[TOWER | {"height": 30}], fences=[LOCKED | {"proposed": True}])


@reviewed
def time_limit(folder):
    roof = TOWER | {"height": 4, "roof_access": "controlled", "access": "controlled"}
    keys = {"controls": ["training", "signs", "marked-boundary"], "accept": {"reflection": "The wall is absorbent."}}
    return site(folder, [HIGH | {"elevation": 0, "power": 120}], keys, buildings=[roof], fences=[YARD])


@reviewed
def shared_roof(folder):
    return shutil.copy(ROOT / "sites/shared-roof.toml", folder)


@reviewed
def canada(folder):
    keys = {"latitude": 45.42, "longitude": -75.7, "limits": "safety-code-6", "units": "m"}
    return site(folder, [{"frequency": "5.925-6.425 GHz", "gain": 41, "power": 300}], keys, fences=[LOCKED])


@reviewed
def no_position(folder):
    terminals = [
        {"azimuth": None, "elevation": None, "exclusive": "a", "mount_height": None},
        SMALL | {"exclusive": "a"},
    ]
    return site(folder, terminals, {"latitude": None, "longitude": None})


@reviewed
def one_terminal(folder):
    terminal = {"azimuth": None, "elevation": [5, 90], "duty_cycle": 0.5, "carriers": 2, "line_loss": 1}
    return site(folder, [terminal], {"latitude": None, "longitude": None})


@reviewed
def yagi_and_panel(folder):
    panel = {"type": "panel", "diameter": None, "width": 0.5, "height": 0.3, "gain": 34, "power": 4, "max_scan": 50}
    antennas = [YAGI | NO_ANGLES | {"mount_height": 3}, panel | {"offset": [9, 1]}]
    return site(folder, antennas, {"limits": "icnirp-2020"})


@reviewed
def diffraction(folder):
    return site(
        folder, [{"power": 400, "radome": True, "radome_loss": 1}], CONTROLS | {"method": "diffraction"}, fences=[YARD]
    )


@reviewed
def needs_no_sign(folder):
    return site(folder, [SMALL | {"power": 0.001}], {"limits": "safety-code-6"})


@reviewed
def masts(folder):
    far = {"name": "Mast", "offsets": box(-1, 30, 1.5, 32), "height": 40, "lattice": True, "access": "controlled"}
    return site(folder, [HIGH], buildings=[far, TOWER | {"height": 40, "lattice": True}], fences=[YARD])


@reviewed
def needs_controls(folder):
    slope = write_terrain(folder, lambda east, north: 500.5 + east / 8)
    dishes = [
        HIGH | {"mount_height": 2.7},
        HIGH | {"offset": [3, -2], "exclusive": "a"},
        SMALL | {"offset": [3, -2], "exclusive": "a"},
    ]
    return site(folder, dishes, fences=[YARD], buildings=[TOWER | {"height": 9}], terrain=slope)


@assessed
def on_a_slope(folder):
    slope = write_terrain(folder, lambda east, north: 500.5 + east / 4)
    return site(folder, [HIGH], buildings=[TOWER | {"height": 20}], terrain=slope)


@assessed
def workers_on_structures(folder):
    closed = TOWER | {"height": 21, "access": "controlled", "roof_access": "controlled"}
    return site(
        folder, [{"power": 200}], buildings=[closed], platforms=[DECK | {"access": "controlled"}], fences=[YARD]
    )


@assessed
def unnamed_buildings(folder):
    write_geojson(folder / "b.json", [(shapely.box(-9, 50, 10, 60), {"building:levels": 7})])
    return site(folder, [HIGH], buildings=[{"file": "b.json"}, {"offsets": box(-2, 1, 9, 9)}])


@assessed
def on_a_shielded_roof(folder):
    host = {
        "name": "Office",
        "offsets": box(-9, -8, 10, 9),
        "height": 9,
        "attenuation": 10,
        "roof_access": "controlled",
    }
    return site(
        folder, [{"mounted_on": "Office", "mount_height": 1.4, "feed_diameter": 0.15}], CONTROLS, buildings=[host]
    )


@assessed
def walled_yard(folder):
    write_geojson(
        folder / "f.json", [(shapely.LineString([(-8, -9), (-8, 12), (9, 12), (9, -9)]), {"name": "Yard fence"})]
    )
    hall = {"name": "Hall", "offsets": box(-9, -20, 10, -9), "height": 9}
    antennas = [{"elevation": 50}, SMALL | {"offset": [1, -8]}]
    return site(folder, antennas, CONTROLS, fences=[{"file": "f.json"}], buildings=[hall])


@assessed
def high_ambient_level(folder):
    dish = SMALL | {
        "mount_height": 9,
        "azimuth": [90, 270],
        "no_transmit": ["170 to 190 below 30"],
        "elevation": [20, 60],
    }
    return site(folder, [dish], {"ambient": "96%", "ambient_source": "a survey"})


@assessed
def close_to_the_limit(folder):
    return site(folder, [HIGH | {"power": 15}], buildings=[TOWER | {"height": 60}])


@assessed
def another_method_is_worse(folder):
    return site(
        folder, [HIGH | {"power": 15}], buildings=[TOWER | {"height": 60, "name": "Apartments"}], fences=[LOCKED]
    )


@assessed
def perhaps_offset(folder):
    return site(folder, [SMALL])


@assessed
def abroad(folder):
    return site(folder, [HIGH | {"frequency": "2050 MHz", "gain": 32}], {"latitude": 45.42, "longitude": -75.7})


@assessed
def assumed_height(folder):
    write_geojson(folder / "b.json", [(shapely.box(-10, 50, 11, 60), {"name": "Barn"})])
    return site(folder, [HIGH], buildings=[{"file": "b.json", "default_height": 6}])


@reviewed
def accepted(folder):
    accept = {"unknown-height: Tower": "One story, seen on 2026-05-02.", "unknown-feed": "The feed is a wide horn."}
    dish = SMALL | {"power": 1, "feed_diameter": None, "mount_height": 1.5, "offset": [20, 0]}
    return site(folder, [HIGH, dish], {"accept": accept}, buildings=[TOWER])


@assessed
def unknown_feed(folder):
    return site(folder, [SMALL | {"power": 1, "feed_diameter": None, "mount_height": 1.5}])


@assessed
def uncertain_heights(folder):
    rows = [
        {"name": "Unknown"},
        {"name": "Stories", "building:levels": 5},
        {"name": "Parts", "height": 9, "has_parts": True},
        {"name": "Estimated", "est_height": 24},
        {"name": "Two fields", "height": 9, "building:levels": 12},
    ]
    features = [(shapely.box(-20, 50 + 12 * n, 21, 60 + 12 * n), row) for n, row in enumerate(rows)]
    for n, feature in enumerate(features):
        write_geojson(folder / f"{n}.json", [feature])
    return site(folder, [HIGH | {"elevation": 16}], buildings=[{"file": f"{n}.json"} for n in range(len(rows))])


@assessed
def heights_that_disagree(folder):
    write_geojson(folder / "b.json", [(shapely.box(-10, 50, 11, 60), {"name": "Old tower", "height": 40})])
    write_kml(
        folder / "b.kml",
        [("Lifted", kml_shape(shapely.box(-9, 70, 10, 80), 40, "<altitudeMode>relativeToGround</altitudeMode>"))],
    )
    tables = [{"file": "b.json"}, TOWER | {"height": 5, "overrides": True}, {"file": "b.kml", "default_height": 6}]
    return site(folder, [HIGH], buildings=tables)


@assessed
def height_above_sea(folder):
    write_geojson(folder / "b.json", [(shapely.box(-10, -60, 11, -50), {"name": "Hall", "height_asl_m": 112})])
    table = {"file": "b.json", "height_field": "height_asl_m"}
    dish = HIGH | {"mounted_on": "Hall", "offset": [0, -55], "mount_height": 4}
    return site(folder, [dish], buildings=[table, TOWER | {"height": 60}])


@assessed
def faulty_building_files(folder):
    points = [(shapely.Point(1, 60), {"name": "Chimney", "height": 50}), (shapely.Point(-90, -40), {"name": "Tank"})]
    write_geojson(folder / "b.json", [(shapely.box(30, 0, 40, 9), {"height": 4}), *points])
    cut = json.loads((folder / "b.json").read_text(encoding="utf-8")) | {"exceededTransferLimit": True}
    (folder / "b.json").write_text(json.dumps(cut), encoding="utf-8")
    write_geojson(folder / "far.json", [(shapely.box(9000, 0, 9010, 9), {"height": 4})])
    return site(folder, [HIGH], buildings=[{"file": "b.json"}, {"file": "far.json"}])


@assessed
def fetched_for_less(folder):
    stored = shutil.copytree(ROOT / "tests/releases/0.2.0", folder / "stored")
    text = (stored / "fetched.toml").read_text(encoding="utf-8")
    far = "[[antenna]]\ndiameter = 9\nfrequency = 14.25\npower = 2000\ngain = 60\nazimuth = 10\nelevation = 6\n"
    (stored / "fetched.toml").write_text(f"{text}\n{far}mount_height = 15\noffset = [30, 0]\n", encoding="utf-8")
    return stored / "fetched.toml"


@assessed
def doubtful_fences(folder):
    write_geojson(folder / "f.json", [(shapely.box(-1500, -1400, 1500, 1500), {"name": "Parcel"})])
    return site(folder, fences=[{"file": "f.json"}])


def _with_a_gap(folder, keys):
    line = shapely.LineString([(2, -8), (9, -8), (9, 12), (-8, 12), (-8, -8), (-1, -8)])
    write_geojson(folder / "f.json", [(line, {"name": "Yard fence"})])
    return site(folder, keys=CONTROLS | keys, fences=[{"file": "f.json"}])


@assessed
def open_gap(folder):
    return _with_a_gap(folder, {})


@assessed
def locked_gate(folder):
    return _with_a_gap(folder, {"accept": {"fence-gap": "The gate is kept locked."}})


@assessed
def walked_fence(folder):
    track = shapely.LineString([(-7, -6), (8, -6), (8, 11), (-7, 11), (-7, -5)])
    return site(folder, fences=[write_shapes(folder, "gpx", [track])])


@assessed
def old_datum(folder):
    keys = {"datum": "NAD27"}
    shifted = load(site(folder, [HIGH], keys))
    east_m = -(shifted.frame.longitude_deg + 100) * 85_400
    write_geojson(folder / "b.json", [(shapely.box(4 - east_m, 30, 14 - east_m, 80), {"name": "Hall", "height": 40})])
    return site(folder, [HIGH], keys, buildings=[{"file": "b.json"}])


@assessed
def small_terrain(folder):
    terrain = write_terrain(folder, lambda east, north: 100.5 + np.sin(east / 90), half=100)
    (folder / "dem.prj").write_text(
        'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS '
        '84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]',
        encoding="utf-8",
    )
    return site(folder, [HIGH | {"elevation": 6}], terrain=terrain)


@assessed
def coarse_terrain(folder):
    terrain = write_terrain(folder, lambda east, north: np.round(700 - north / 30), 450, 30) | {"unit": None}
    return site(folder, [HIGH | {"elevation": 8}], terrain=terrain)


@assessed
def surface_model(folder):
    write_terrain(folder, lambda east, north: 5700.5 + east / 100)
    (folder / "dem.tif").rename(folder / "dsm.tif")
    return site(folder, [HIGH | {"elevation": 3}], terrain={"file": "dsm.tif"})


@assessed
def not_terrain(folder):
    write_raster(folder / "hillshade.tif", np.zeros((200, 200), "float32"), -400, 400, 4)
    return site(folder, [HIGH], terrain={"file": "hillshade.tif", "unit": "m"})


@assessed
def odd_radio_values(folder):
    antennas = [
        {"gain": 40},
        {"frequency": "11.7 GHz", "gain": 47},
        {"frequency": [6000, 14500], "gain": 41},
        {"frequency": "400 MHz", "gain": 18},
        {"quantity": 3},
        {"mount_height": 90},
    ]
    return site(folder, [HIGH | keys | {"offset": [20 * n, 0]} for n, keys in enumerate(antennas)])


@assessed
def unusual_values(folder):
    dish = {"line_loss": 30, "duty_cycle": 0.1, "mount_height": 2.2, "feed_diameter": 2}
    return site(folder, [dish | {"power": 1000}], {"limits": "icnirp-2020"})


@assessed
def short_bursts(folder):
    return site(
        folder,
        [HIGH | {"duty_cycle": 0.05, "power": 200}],
        {"limits": "icnirp-2020"},
        buildings=[TOWER | {"height": 60}],
    )


@assessed
def short_person(folder):
    return site(folder, [HIGH | {"mount_height": 3.6, "elevation": 60}], {"body_height": 1})


@assessed
def misplaced_antennas(folder):
    twins = [
        {"name": "Hall", "offsets": box(40, 0, 50, 9), "height": 5},
        {"name": "Hall", "offsets": box(45, 2, 60, 20), "height": 9},
    ]
    office = {"name": "Office", "offsets": box(-9, -8, 10, 9), "height": 12}
    deck = {"name": "Hall", "offsets": box(40, 0, 50, 9), "height": 14}
    antennas = [
        SMALL,
        SMALL | {"mounted_on": "Office", "offset": [14, 0]},
        SMALL | {"mounted_on": "Hall", "offset": [47, 5]},
    ]
    return site(folder, antennas, buildings=[office, *twins], platforms=[deck])


@assessed
def beam_into_the_ground(folder):
    return site(
        folder, [HIGH | {"elevation": -30}], CONTROLS, fences=[{"name": "Field", "offsets": box(-30, -20, 31, 60)}]
    )


@assessed
def faulty_patterns(folder):
    texts = [lines("{a},{v}"), "0,15\n30,3\n90,-5\n", "Angle,Gain,Other\n0,15,3\n30,3,900\n90,-5,1\n180,-5,700\n"]
    for n, text in enumerate(texts):
        (folder / f"{n}.csv").write_text(text, encoding="utf-8")
    antennas = [HIGH | {"gain": 45}, YAGI | {"mount_height": 20}, YAGI | {"mount_height": 20}]
    return site(folder, [keys | {"sidelobes": f"{n}.csv", "offset": [20 * n, 0]} for n, keys in enumerate(antennas)])


@assessed
def faulty_list(folder):
    header = ["Name", "Lat DMS", "Lat", "Lon", "Datum", "Diameter", "Power (W)", "HPA size", "Height", "Az", "El"]
    rows = [
        ["A", "40 00 10 N", "40.00001", "-100", "NAD27", "2.4", "20", "400", "9", "180", "30"],
        ["B", "40 00 01 N", "40.00028", "-100", "", "8 ft", "20", "400", "9", "180", "30"],
    ]

    def strike(sheet):
        sheet["G3"].font = Font(strike=True)

    workbook(folder / "list.xlsx", {"List": [header, *rows, [], ["Note: ES-9, 3.8 m dish, 200 W"]]}, strike)
    return site(folder, [], inventory={"file": "list.xlsx", "frequency": "14.25 GHz", "gain": 48})


@assessed
def lost_features(folder):
    journal = Journal()
    journal.account("b.kml", "feature", 5, 3, {"points": 1})
    return replace(load(site(folder, [HIGH])), doubts=tuple(journal.doubts))


@assessed
def unreadable_neighbour(folder):
    site(folder, [HIGH], {"name": "East"})
    write_site(
        folder, [HIGH], [{"file": "missing.json"}], site={"name": "West", "longitude": -100.0003}, file="west.toml"
    )
    members = neighbours.with_neighbours(find_members([folder], InventoryTable(), Overrides(), Journal()))
    return neighbours.load_member(next(member for member in members if member.name == "East"))
