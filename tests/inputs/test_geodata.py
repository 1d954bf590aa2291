import gzip
import json
import zipfile
from itertools import pairwise

import ezdxf
import geopandas
import numpy as np
import pytest
import rasterio
import shapely
from kit import box, local_crs, refusal, reproject, to_degrees, write_geojson, write_raster, write_site, write_terrain

from radhaz_geo import load_site

SHAPE = shapely.box(20, 30, 50, 40)
FEET = {"height_field": "HGT", "height_unit": "ft"}


def buildings(folder, **keys):
    return load_site(write_site(folder, buildings=[keys])).buildings


def frame(crs="EPSG:4326", shapes=(SHAPE,)):
    return geopandas.GeoDataFrame(
        {"HGT": [100.0] * len(shapes), "NAME": "Hôtel"}, geometry=list(shapes), crs=local_crs()
    ).to_crs(crs)


def assert_is_the_building(found):
    [building] = found
    assert building.footprint.hausdorff_distance(SHAPE) < 0.02
    assert (building.name, building.height_m) == ("Hôtel", pytest.approx(30.48))


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:26914", "EPSG:3419"])
@pytest.mark.parametrize("name", ["b.gpkg", "b.shp", "b.fgb", "b.geojson"])
def test_formats_and_systems(tmp_path, name, crs):
    frame(crs).to_file(tmp_path / name)
    assert_is_the_building(buildings(tmp_path, file=name, **FEET))


def test_packed_and_line_by_line(tmp_path):
    frame().to_file(tmp_path / "b.shp")
    zipped(
        tmp_path / "b.zip",
        {f"../deep/{f.name}": f.read_bytes() for f in tmp_path.glob("b.*")} | {"__MACOSX/._b.shp": "x"},
    )
    feature = json.dumps(json.loads(frame().to_json())["features"][0], ensure_ascii=False)
    (tmp_path / "b.geojsonl").write_text(f"\x1e{feature}\r\n\r\n", encoding="utf-16")
    (tmp_path / "b.csv.gz").write_bytes(gzip.compress(feature.encode()))  # as Microsoft names them
    for name in ("b.zip", "b.geojsonl", "b.csv.gz"):
        assert_is_the_building(buildings(tmp_path, file=name, **FEET))


def placemark(name, shape, tag="LineString"):
    points = " ".join(f"{x},{y},0" for x, y in shapely.get_coordinates(to_degrees(shape)))
    return f"<Placemark><name>{name}</name><{tag}><coordinates>{points}</coordinates></{tag}></Placemark>"


def test_kml_folders_paths_and_picking(tmp_path):
    marks = placemark("Yard", shapely.box(-9, -9, 9, 9)) + placemark("Pin", shapely.Point(0, 0), "Point")
    inner = f"<Folder><name>Inner</name>{marks}</Folder>"
    road = placemark("Road", shapely.LineString([(0, 0), (10, 0), (10, 10), (0, 3)]))
    kml = (
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{placemark("Lot", SHAPE)}<Folder>'
        f"<name>Outer</name>{inner}</Folder>%s</Document></kml>"
    )
    zipped(tmp_path / "f.kmz", {"files/any name.kml": kml % ""})
    (tmp_path / "f.kml").write_text(kml % road)

    def fences(**keys):
        return {f.name: round(f.enclosure.area) for f in load_site(write_site(tmp_path, fences=[keys])).fences}

    assert fences(file="f.kmz") == {"Lot": 300, "Yard": 324}
    assert (
        fences(file="f.kml", layer="outer")
        == fences(file="f.kml", feature="yard")
        == fences(file="f.kml", name="Yard")
        == {"Yard": 324}
    )
    assert '"Road" is open: its ends are 3.0 m' in refusal(write_site(tmp_path, fences=[{"file": "f.kml"}]))
    assert 'The names are "Lot"' in refusal(write_site(tmp_path, fences=[{"file": "f.kml", "feature": "Nope"}]))


def write_osm(path, ways):
    nodes, text = [], ""
    for number, (shape, tags) in enumerate(ways, 1):
        first, corners = len(nodes) + 1, shapely.get_coordinates(to_degrees(shape))[:-1]
        nodes += [f'<node id="{first + i}" lat="{y:.7f}" lon="{x:.7f}"/>' for i, (x, y) in enumerate(corners)]
        refs = "".join(f'<nd ref="{first + i % len(corners)}"/>' for i in range(len(corners) + 1))
        text += f'<way id="{number}">{refs}' + "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()) + "</way>"
    path.write_text(f'<?xml version="1.0"?>\n<osm version="0.6">{"".join(nodes)}{text}</osm>')


def test_osm_parts_and_storeys(tmp_path):
    ways = [
        (SHAPE, {"building": "yes", "height": "8", "name": "Tower"}),
        (shapely.box(25, 32, 35, 38), {"building:part": "yes", "height": "574'"}),
        (shapely.box(60, 0, 70, 9), {"building": "yes", "building:levels": "3", "roof:levels": "1"}),
        (shapely.box(80, 0, 90, 9), {"building": "yes"}),
        (shapely.box(80, 0, 90, 9), {"building:part": "yes", "height": "12 m"}),
        (shapely.box(-90, 0, -80, 9), {"leisure": "park"}),
    ]
    write_osm(tmp_path / "b.osm", ways)
    found = [(b.name, round(b.height_m, 1)) for b in buildings(tmp_path, file="b.osm")]
    assert sorted(found) == [("OSM 3", 16), ("OSM 5", 12), ("Tower", 8), ("Tower", 175)]


def test_dxf(tmp_path):
    drawing = ezdxf.new()
    corners = shapely.get_coordinates(reproject(SHAPE, local_crs(), "EPSG:3419")).tolist()
    for start, end in pairwise(corners):
        drawing.modelspace().add_line(start, end, dxfattribs={"layer": "FENCE"})
    drawing.modelspace().add_circle(corners[0], 5, dxfattribs={"layer": "TANK"})
    drawing.saveas(tmp_path / "f.dxf")
    assert '"FENCE" and "TANK"' in refusal(write_site(tmp_path, fences=[{"file": "f.dxf"}]))
    assert "no coordinate system" in refusal(write_site(tmp_path, fences=[{"file": "f.dxf", "layer": "FENCE"}]))
    [fence] = load_site(write_site(tmp_path, fences=[{"file": "f.dxf", "layer": "fence", "crs": "EPSG:3419"}])).fences
    assert fence.enclosure.hausdorff_distance(SHAPE) < 0.01


@pytest.mark.parametrize(
    ("properties", "height_m"),
    [
        *[
            ({"height": v}, m)
            for v, m in (("12 m", 12), ("11'4\"", 3.4544), ("89,10", 89.1), ("237;16", 237), (7.3, 7.3))
        ],
        *[({"height": v}, None) for v in (0, -1, None, "tall")],
        ({"height": -1, "num_floors": 2, "level": 9}, 8),
        ({"level": 9}, None),
        ({"roof_height_ft": 100}, 30.48),
    ],
)
def test_heights(tmp_path, properties, height_m):
    write_geojson(tmp_path / "b.json", [(SHAPE, properties)])
    assert buildings(tmp_path, file="b.json")[0].height_m == pytest.approx(height_m)


@pytest.mark.parametrize(
    ("properties", "keys", "cause"),
    [
        ({"HEIGHT": 30}, {}, "Add height_unit"),
        ({"max_hgt": 30}, {}, 'height_field = "max_hgt"'),
        ({"max_hgt": 30}, {"height_field": "max_hgt"}, "Add height_unit"),
        ({"max_hgt": 30}, {"height_field": "top"}, 'no field "top". The fields are "max_hgt"'),
        ({"height": 1450}, {}, "1,450 m"),
        ({}, {"crs": "EPSG:99999"}, '"EPSG:99999" is not known'),
    ],
)
def test_what_is_asked_for(tmp_path, properties, keys, cause):
    write_geojson(tmp_path / "b.json", [(SHAPE, properties)])
    assert cause in refusal(write_site(tmp_path, buildings=[{"file": "b.json"} | keys]))


def test_a_bow_tie_keeps_both_halves(tmp_path):
    write_geojson(tmp_path / "b.json", [(shapely.Polygon([(10, 10), (30, 30), (30, 10), (10, 30)]), {"height": 9})])
    assert buildings(tmp_path, file="b.json")[0].footprint.area == pytest.approx(200)


def test_a_typed_building_answers_an_unknown_height(tmp_path):
    write_geojson(tmp_path / "b.json", [(SHAPE, {})])
    site = load_site(
        write_site(tmp_path, buildings=[{"file": "b.json"}, {"offsets": box(20.1, 30, 50, 40), "height": 5}])
    )
    assert [building.height_m for building in site.buildings] == [5]


def test_missing_crs_choice_of_layers_and_far_away(tmp_path):
    frame("EPSG:26914").to_file(tmp_path / "b.shp")
    (tmp_path / "b.prj").unlink()
    assert 'add crs = "EPSG:32614"' in refusal(write_site(tmp_path, buildings=[{"file": "b.shp"}]))
    assert_is_the_building(buildings(tmp_path, file="b.shp", crs=26914, **FEET))
    for layer in ("plots", "buildings"):
        frame().to_file(tmp_path / "b.gpkg", layer=layer)
    assert 'layer = "buildings"' in refusal(write_site(tmp_path, buildings=[{"file": "b.gpkg"}]))
    far = refusal(write_site(tmp_path, site={"latitude": 41}, buildings=[{"file": "b.gpkg", "layer": "plots"}]))
    assert "lies 111 km" in far


def test_terrain_in_feet_and_degrees(tmp_path):
    north = 40.01 - (np.arange(200)[:, None] + 0.5) * 1e-4
    write_raster(tmp_path / "dem.tif", (1000 + 1e4 * (north - 40)) * np.ones(200), -100.01, 40.01, 1e-4, "EPSG:4326")
    ground = load_site(write_site(tmp_path, terrain={"file": "dem.tif", "unit": "ft"})).ground
    assert (ground.origin_m, ground.height_m(5, 111.035)) == pytest.approx((304.8, 3.048), abs=0.002)


def test_tiles_join_without_a_seam(tmp_path):
    whole = np.random.default_rng(0).uniform(100, 103, (200, 200)).astype("float32")
    write_raster(tmp_path / "whole.tif", whole, -400, 400, 4)
    write_raster(tmp_path / "tile1.tif", whole[:80], -400, 400, 4)
    write_raster(tmp_path / "tile2.tif", whole[80:], -400, 80, 4)
    points = np.random.default_rng(1).uniform(0, 150, (2, 500))
    sites = [
        load_site(write_site(tmp_path, terrain={"file": f, "unit": "m"}))
        for f in ("whole.tif", "tile*.tif", ["tile1.tif", "tile2.tif"])
    ]
    for site in sites[1:]:
        assert site.ground.heights_m(*points) == pytest.approx(sites[0].ground.heights_m(*points), abs=1e-4)
        assert site.terrain_known.area == pytest.approx(sites[0].terrain_known.area)


def test_a_coarse_tile_in_another_system_carries_on_past_a_fine_one(tmp_path):
    write_terrain(tmp_path, lambda e, n: 100, half=60)
    write_raster(tmp_path / "wide.tif", np.full((100, 100), 130, "int16"), -100.05, 40.05, 1e-3, "EPSG:4326")
    site = load_site(write_site(tmp_path, terrain={"file": ["wide.tif", "dem.tif"], "unit": "m"}))
    assert [site.ground.height_m(0, north) for north in (30, 200)] == pytest.approx([0, 30], abs=0.01)
    assert site.terrain_known.contains(shapely.Point(0, 240))


def test_srtm(tmp_path):
    (np.arange(1201)[:, None] * np.ones(1201)).astype(">i2").tofile(tmp_path / "N39W101.hgt")
    site = load_site(
        write_site(tmp_path, site={"latitude": 39.5, "longitude": -100.5}, terrain={"file": "N39W101.hgt"})
    )
    assert (site.ground.origin_m, site.warnings) == (pytest.approx(600, abs=0.01), ())


def test_terrain_with_a_wrong_crs_or_none(tmp_path):
    for crs, cause in (("EPSG:32110", "km"), (rasterio.CRS(), "no coordinate system")):
        with rasterio.open(
            write_raster(tmp_path / "dem.tif", np.ones((50, 50), "int16"), 414_000, 4_429_000, 30), "r+"
        ) as raster:
            raster.crs = crs
        text = refusal(write_site(tmp_path, terrain={"file": "dem.tif"}))
        assert cause in text and 'add crs = "EPSG:32614"' in text


def test_an_unknown_geojson_type_is_not_skipped(tmp_path):
    path = write_geojson(tmp_path / "b.json", [(SHAPE, {}), (shapely.box(0, 9, 5, 19), {})])
    path.write_text(path.read_text().replace('"Polygon"', '"Polygone"', 1))
    assert '"Polygone" is not a GeoJSON type' in refusal(write_site(tmp_path, buildings=[{"file": "b.json"}]))


def test_a_collar_of_zeros_is_no_cliff(tmp_path):
    site = load_site(write_site(tmp_path, terrain=write_terrain(tmp_path, lambda e, n: 1600 * (n < 60))))
    assert not site.terrain_known.contains(shapely.Point(0, 100)) and site.ground.height_m(0, 100) > -1
