import json

import pytest
import shapely
from geodata_kit import (
    SHAPE,
    SHED,
    TOWER,
    YARD,
    buildings,
    corners,
    counted,
    doubts,
    osm_way,
    sides,
    site_with,
    write_osm,
)
from kit import unverified

from radhaz_geo import assess

TALL = {"building": "yes", "height": "60"}
LOW = osm_way(9, SHED, {"building": "shed", "height": "3"})
BOTH = pytest.mark.parametrize("name", ["b.osm", "b.pbf"])


def test_osm_parts_and_storeys(tmp_path):
    ways = [
        (SHAPE, {"building": "yes", "height": "8", "name": "Tower"}),
        (shapely.box(25, 32, 35, 38), {"building:part": "yes", "height": "574'"}),
        (shapely.box(60, 0, 70, 9), {"building": "yes", "building:levels": "3", "roof:levels": "1"}),
        (shapely.box(80, 0, 90, 9), {"building": "yes"}),
        (shapely.box(80, 0, 90, 9), {"building:part": "yes", "height": "12 m"}),
        (shapely.box(-90, 0, -80, 9), {"leisure": "park"}),
    ]
    write_osm(tmp_path / "b.osm", *(part for n, way in enumerate(ways, 1) for part in osm_way(n, *way)))
    found = [(b.name, round(b.height_m, 1)) for b in buildings(tmp_path, file="b.osm")]
    assert sorted(found) == [("OSM 3", 16), ("OSM 5", 12), ("Tower", 8), ("Tower", 175)]


def relation(members, **tags):
    listed = "".join(f'<member type="way" ref="{ref}" role="{role}"/>' for ref, role in members.items())
    return f'<relation id="7">{listed}' + "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()) + "</relation>"


def read(folder, name, *elements):
    write_osm(folder / name, *elements)
    return site_with(folder, {"file": name})


def towers(site):
    return [b.footprint.area for b in site.buildings if b.height_m == 60]


@BOTH
@pytest.mark.parametrize(
    "elements",
    [
        [*osm_way(1, TOWER, TALL), relation({1: "outer"}, type="multipolygon", tourism="museum")],
        osm_way(1, TOWER, TALL)[::-1],
        osm_way(-1, TOWER, TALL),
        osm_way(1, TOWER, {"man_made": "silo", "height": "60"}),
        [*osm_way(1, TOWER, {}), relation({1: "outline"}, type="building", height="60")],
        [*osm_way(1, TOWER, {}), relation({1: "outer", 2: "inner"}, type="multipolygon", **TALL)],
        [
            *(part for n, side in enumerate(sides(TOWER), 1) for part in osm_way(n, side, {})),
            relation(dict.fromkeys((3, 1, 4, 2), "outer"), type="multipolygon", **TALL),
        ],
    ],
    ids=["in-a-relation", "unsorted", "negative", "silo", "building-relation", "no-courtyard", "four-ways"],
)
def test_each_way_of_mapping_a_tower(tmp_path, name, elements):
    site = read(tmp_path, name, *LOW, *elements)
    assert (towers(site), doubts(site)) == ([pytest.approx(400, abs=1)], [])


@BOTH
def test_a_courtyard_is_cut_out(tmp_path, name):
    ways = [*osm_way(1, TOWER, {}), *osm_way(2, TOWER.buffer(-5), {})]
    site = read(tmp_path, name, *ways, relation({1: "outer", 2: "inner"}, type="multipolygon", **TALL))
    assert towers(site) == [pytest.approx(300, abs=1)]


@BOTH
@pytest.mark.parametrize(
    "elements",
    [
        osm_way(1, TOWER.centroid, TALL),
        osm_way(1, TOWER.centroid, {"man_made": "water_tower"}),
        [osm_way(1, TOWER, TALL)[1]],
        [part.replace('node id="102"', 'node id="5"') for part in osm_way(1, TOWER, {"building": "yes"})],
        [*osm_way(1, sides(TOWER)[0], {}), relation({1: "outer", 2: "outer"}, type="multipolygon", **TALL)],
        [relation({1: "outer"}, type="multipolygon", **TALL)],
    ],
    ids=["node", "tower-node", "no-nodes", "one-node-gone", "one-way-gone", "no-ways"],
)
def test_what_cannot_be_read_in_full_is_doubted(tmp_path, name, elements):
    assert "dropped-feature" in unverified(assess(read(tmp_path, name, *LOW, *elements)))


def test_overpass_geometry_centres_and_remarks(tmp_path):
    ring = [{"lon": x, "lat": y} for x, y in corners(TOWER)]
    inline = "".join(f'<nd ref="{n % 4}" lat="{p["lat"]}" lon="{p["lon"]}"/>' for n, p in enumerate(ring))
    site = read(tmp_path, "b.osm", f'<way id="1">{inline}<tag k="building" v="yes"/><tag k="height" v="60"/></way>')
    assert (towers(site), doubts(site)) == ([pytest.approx(400)], [])
    assert doubts(read(tmp_path, "b.osm", *LOW, "<remark>runtime error: timed out</remark>")) == ["incomplete-file"]
    ways = [{"id": 1, "geometry": ring}, {"id": 2, "nodes": [1, 2, 3], "center": ring[0]}]
    (tmp_path / "b.json").write_text(json.dumps({"elements": [{"type": "way", "tags": TALL} | way for way in ways]}))
    site = site_with(tmp_path, {"file": "b.json"})
    assert towers(site) == [pytest.approx(400)]
    assert [doubt.ranges[0].area.intersects(TOWER) for doubt in site.doubts] == [True]


def test_a_download_that_broke_off(tmp_path):
    (tmp_path / "b.osm").write_text(f"<osm>{''.join(LOW)}<way id=")
    assert doubts(site_with(tmp_path, {"file": "b.osm"})) == ["incomplete-file"]


@pytest.mark.parametrize("mark", ['action="delete"', 'visible="false"'])
def test_a_deleted_fence_is_none(tmp_path, mark):
    write_osm(tmp_path / "f.osm", *osm_way(1, YARD, {"barrier": "fence"}, mark))
    site = site_with(tmp_path, fence={"file": "f.osm"})
    assert (site.fences, counted(site)) == ((), (1, 0, {"deleted": 1}))


@BOTH
def test_anything_can_be_picked_by_name(tmp_path, name):
    write_osm(tmp_path / name, *LOW, *osm_way(1, YARD, {"landuse": "industrial", "name": "Teleport"}))
    [fence] = site_with(tmp_path, fence={"file": name, "feature": "Teleport"}).fences
    assert fence.enclosure.area == pytest.approx(1008, abs=1)
