from itertools import pairwise

import ezdxf
import pytest
import shapely
from ezdxf.acis import api as acis
from ezdxf.render import forms
from geodata_kit import GRID, SHAPE, SHED, TOWER, box_faces, corners, counted, doubts, site_with
from kit import local_crs, refusal, reproject, write_site

from radhaz_geo import load_site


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


RING = corners(TOWER, GRID)[:-1]
MIRRORED = {"extrusion": (0, 0, -1)}


def plan(folder, draw, units=6, **keys):
    drawing = ezdxf.new(units=units)
    drawing.modelspace().add_lwpolyline(corners(SHED, GRID))
    draw(drawing.modelspace())
    drawing.saveas(folder / "b.dxf")
    return site_with(folder, {"file": "b.dxf", "crs": GRID} | keys)


def nested(space, depth=12):
    space.doc.blocks.new("b0").add_lwpolyline(RING, close=True)
    for level in range(1, depth):
        space.doc.blocks.new(f"b{level}").add_blockref(f"b{level - 1}", (0, 0))
    space.add_blockref(f"b{depth - 1}", (0, 0))


def block():
    west, south, east, north = shapely.Polygon(RING).bounds
    return forms.cube().scale(20, 20, 30).translate((west + east) / 2, (south + north) / 2, 715)


def podium_and_tower(space):
    space.add_lwpolyline(corners(TOWER.buffer(9), GRID), dxfattribs={"elevation": 700, "thickness": 10})
    space.add_lwpolyline(RING, close=True, dxfattribs={"elevation": 710, "thickness": 20})


def lifted_tower(space):
    space.add_circle(RING[0], 1, dxfattribs={"thickness": 3}).translate(-50, 0, 0)
    space.add_lwpolyline(RING, close=True, dxfattribs={"elevation": 10, "thickness": 20})


DRAWN = {
    "lifted": (lifted_tower, 30),
    "hatch": (lambda s: s.add_hatch().paths.add_polyline_path(RING), None),
    "hatch-layer": (lambda s: s.add_hatch(dxfattribs={"layer": "FILL"}).paths.add_polyline_path(RING), None),
    "mirrored": (lambda s: s.add_hatch(dxfattribs=MIRRORED).paths.add_polyline_path([(-x, y) for x, y in RING]), None),
    "mpolygon": (lambda s: s.add_mpolygon().paths.add_polyline_path(RING), None),
    "solid": (lambda s: s.add_solid([RING[i] for i in (0, 1, 3, 2)]), None),
    "trace": (lambda s: s.add_trace([RING[i] for i in (0, 1, 3, 2)]), None),
    "mline": (lambda s: s.add_mline(RING, close=True, dxfattribs={"scale_factor": 0.1}), None),
    "blocks": (nested, None),
    "roof": (lambda s: s.add_3dface([(*point, 30) for point in RING]), None),
    "faces": (lambda s: [s.add_3dface(face) for face in box_faces(TOWER, 700, 730)], 30),
    "walls": (lambda s: [s.add_3dface(face) for face in box_faces(TOWER, 700, 730)[:4]], 30),
    "mesh": (lambda s: block().render_mesh(s), 30),
    "polyface": (lambda s: block().render_polyface(s), 30),
    "thickness": (lambda s: s.add_lwpolyline(RING, close=True, dxfattribs={"thickness": 30}), 30),
    "stacked": (podium_and_tower, 30),
}


@pytest.mark.parametrize("kind", DRAWN)
def test_each_way_of_drawing_a_tower(tmp_path, kind):
    site = plan(tmp_path, DRAWN[kind][0])
    [tower] = [b for b in site.buildings if b.footprint.hausdorff_distance(TOWER) < 0.3]
    assert (tower.height_m, doubts(site)) == (pytest.approx(DRAWN[kind][1]), [])


def test_a_thickness_in_another_unit_than_the_coordinates_is_no_height(tmp_path):
    assert [b.height_m for b in plan(tmp_path, DRAWN["thickness"][0], units=2).buildings] == [None, None]


def xref(space):
    space.doc.add_xref_def("other.dwg", "other")
    space.add_blockref("other", (0, 0))


@pytest.mark.parametrize(
    "draw",
    [
        lambda space: acis.export_dxf(space.add_3dsolid(), [acis.body_from_mesh(block())]),
        lambda space: acis.export_dxf(space.add_region(), [acis.body_from_mesh(block())]),
        lambda space: (space.doc.blocks.new("b").add_blockref("missing", (0, 0)), space.add_blockref("b", (0, 0))),
        lambda space: space.add_blockref("missing", (0, 0)),
        lambda space: nested(space, 70),
        lambda space: space.add_lwpolyline(RING),
        xref,
    ],
)
def test_what_is_not_read_is_doubted(tmp_path, draw):
    assert doubts(plan(tmp_path, draw)) == ["dropped-feature"]


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("AEC_WALL", ["dropped-feature"]), ("ACAD_PROXY_ENTITY", ["dropped-feature"]), ("AECC_NOTE_LABEL", [])],
)
def test_the_entities_of_other_programs(tmp_path, kind, expected):
    plan(tmp_path, lambda space: space.add_line(RING[0], RING[0]))
    owner = ezdxf.readfile(tmp_path / "b.dxf").modelspace().layout_key
    entity = f"ENTITIES\n0\n{kind}\n5\nFFF\n330\n{owner}\n100\nAcDbEntity\n8\nWALLS\n100\nAcDbProxyEntity\n"
    (tmp_path / "b.dxf").write_text((tmp_path / "b.dxf").read_text().replace("ENTITIES\n", entity, 1))
    assert doubts(site_with(tmp_path, {"file": "b.dxf", "crs": GRID})) == expected
    assert doubts(site_with(tmp_path, {"file": "b.dxf", "crs": GRID, "layer": "0"})) == []


def test_labels_and_fills_of_outlines_are_counted_and_no_doubt(tmp_path):
    def draw(space):
        space.add_text("Shed", dxfattribs={"layer": "TEXT"})
        space.add_linear_dim(RING[0], RING[1], RING[2]).render()
        space.add_hatch().paths.add_polyline_path(corners(SHED, GRID))

    site = plan(tmp_path, draw)
    assert counted(site) == (4, 1, {"labels, dimensions and other marks": 2, "filling an outline": 1})
    assert ([building.name for building in site.buildings], doubts(site)) == (["b"], [])
