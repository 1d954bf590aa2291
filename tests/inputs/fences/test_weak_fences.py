"""Fences that may not keep the public out. The dish's zone runs from 4 m behind it to 22 m east, inside YARD."""

import io

import ezdxf
import pytest
import shapely
from geodata_kit import GRID, LOW_BEAM, YARD, corners, kml_shape, osm_way, write_kml, write_osm, write_shapes
from kit import box, mapped, message, read_features, refusal, unverified, write_geojson, write_site
from pypdf import PdfReader
from shapely import LineString, Point

from radhaz_geo import assess, load_site

FENCE = {"barrier": "fence"}
RING = LineString(YARD.exterior)
AROUND = [(-12, 12), (30, 12), (30, -12), (-12, -12)]


def site(folder, fence, **more):
    keys = {"controls": ["training", "signs", "lockout"]} | more
    return write_site(folder, [LOW_BEAM | {"mount_height": 3, "feed_diameter": 0.15}], fences=[fence], site=keys)


def judged(folder, fence, **more):
    return assess(load_site(site(folder, fence, **more)))


def gated(half_m=2.0, first=(), last=()):
    return LineString([*first, (-12, half_m), *AROUND, (-12, -half_m), *last])


GATES = {
    "plain": [gated()],
    "in pieces": [LineString([(-12, 2), *AROUND[:2]]), LineString([(30, 11.997), *AROUND[2:], (-12, -2)])],
    "leaves open": [gated(2, [(-14, 2)], [(-14, -2)])],
    "leaves ajar": [gated(2, [(-13.41, 0.59)], [(-13.41, -0.59)])],
    "one leaf": [gated(2, [(-16, 2)])],
    "loose leaves": [gated(), LineString([(-12.1, 2), (-14, 2)]), LineString([(-12.1, -2), (-14, -2)])],
    "posts": [gated(), *(LineString(shapely.box(-12.1, y - 0.1, -11.9, y + 0.1).exterior) for y in (-2, 2))],
    "marks": [gated(), *(LineString([(x - 0.3, 11.7), (x + 0.3, 12.3)]) for x in range(-9, 30, 3))],
    "a kerb beside it": [gated(), LineString([(-15, 3), (-40, 3)]), LineString([(-15, -3), (-40, -3)])],
}


@pytest.mark.parametrize("suffix", ["kml", "dxf", "osm", "shp"])
@pytest.mark.parametrize("drawn", GATES)
def test_a_gate_is_closed_between_its_posts_with_a_doubt(tmp_path, suffix, drawn):
    result = judged(tmp_path, write_shapes(tmp_path, suffix, GATES[drawn], FENCE) | {"name": "Fence"})
    [fence] = [own for own in result.site.fences if own.enclosure.intersects(YARD.buffer(-1))]
    assert fence.enclosure.hausdorff_distance(YARD) < 0.15
    [finding] = [own for own in result.findings if own.severity == "unverified"]
    assert result.verdict == "unverified" and finding.code == "fence-gap" and finding.subject.endswith(", west side")
    assert finding.shape.length == pytest.approx(4, abs=0.25) and finding.shape.centroid.distance(Point(-12, 0)) < 0.15


def test_accepting_it_states_that_there_is_a_locked_gate(tmp_path):
    fence = write_shapes(tmp_path, "dxf", [gated()]) | {"name": "Yard"}
    assert "a gap of 4.0 m (13.1 ft) on its west side" in message(judged(tmp_path, fence), "fence-gap")
    path = site(tmp_path, fence, accept={"fence-gap: Yard, west side": "Padlocked."})
    pdf = PdfReader(io.BytesIO((mapped(path, command="exhibit") / "exhibit.pdf").read_bytes()))
    text = " ".join(pdf.pages[0].extract_text().split())
    assert "the station complies" in text and "has a locked gate" in text


def test_the_widest_gate(tmp_path):
    assert unverified(judged(tmp_path, write_shapes(tmp_path, "kml", [gated(4)]))) == ["fence-gap"]
    assert "ends are 8.4 m" in refusal(site(tmp_path, write_shapes(tmp_path, "kml", [gated(4.2)])))


def test_two_gates_and_one_at_a_corner(tmp_path):
    runs = [LineString([(-12, 2), (-12, 12), (27, 12)]), LineString([(30, 9), (30, -12), (-12, -12), (-12, -1)])]
    result = judged(tmp_path, write_shapes(tmp_path, "kml", runs))
    assert sorted(round(gap.length, 1) for gap in result.site.fences[0].gaps) == [3.0, 4.2]
    assert unverified(result) == ["fence-gap"] * 2


def test_a_gap_in_an_outer_fence_is_no_matter(tmp_path):
    outer = shapely.affinity.scale(gated(1), 2, 2)
    assert judged(tmp_path, write_shapes(tmp_path, "osm", [RING, outer], FENCE)).verdict == "compliant"


def test_a_bent_line_is_not_made_a_fence(tmp_path):
    bent = LineString([(3, -2), (-2, -2), (-2, 3)])
    assert "is open" in refusal(site(tmp_path, write_shapes(tmp_path, "kml", [bent])))


@pytest.mark.parametrize(
    ("properties", "doubts"),
    [
        ({"name": "Fence"}, []),
        ({"name": "Fence", "description": "Replaces the old one"}, []),
        ({"name": "Goldfield demonstration fence"}, []),
        ({"height": 2.1}, []),
        ({"height": 0.4}, ["doubtful-fence"]),
        ({"HEIGHT_FT": 3}, ["doubtful-fence"]),
        ({"name": "Fence (to be removed)"}, ["doubtful-fence"]),
        ({"status": "DEMOLISHED"}, ["doubtful-fence"]),
        ({"Layer": "C-FENC-DEMO"}, ["doubtful-fence"]),
        ({"Layer": "C-FENC-D"}, ["doubtful-fence"]),
        ({"disused": "yes"}, ["doubtful-fence"]),
        ({"access": "yes"}, ["doubtful-fence"]),
    ],
)
def test_what_its_fields_say(tmp_path, properties, doubts):
    write_geojson(tmp_path / "f.json", [(YARD, properties)])
    assert unverified(judged(tmp_path, {"file": "f.json"})) == doubts


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("<Placemark><visibility>0</visibility>", "</Placemark>"),
        ("<Folder><visibility>0</visibility><Placemark>", "</Placemark></Folder>"),
        ("<Folder><name>Demolition</name><Placemark>", "</Placemark></Folder>"),
    ],
)
def test_a_kml_fence_that_is_hidden_or_gone(tmp_path, before, after):
    write_kml(tmp_path / "f.kml", [], f"{before}<name>Fence</name>{kml_shape(YARD)}{after}")
    assert unverified(judged(tmp_path, {"file": "f.kml"})) == ["doubtful-fence"]
    write_kml(tmp_path / "f.kml", [("Fence", kml_shape(YARD))], f"{before}{kml_shape(YARD.buffer(-0.2))}{after}")
    assert judged(tmp_path, {"file": "f.kml"}).verdict == "compliant"


@pytest.mark.parametrize("how", ["off", "freeze", "invisible", "block", "thickness"])
def test_a_dxf_fence_that_is_not_shown_or_is_low(tmp_path, how):
    drawing = ezdxf.new()
    layer, space = drawing.layers.add("FENCE"), drawing.modelspace()
    if how == "block":
        space.add_blockref("YARD", (0, 0), {"layer": "XREF"})
        layer, space = drawing.layers.add("XREF"), drawing.blocks.new("YARD")
    own = {"invisible": {"invisible": 1}, "thickness": {"thickness": 0.4}}.get(how, {})
    space.add_lwpolyline(corners(RING, GRID), dxfattribs={"layer": "FENCE"} | own)
    if not own:
        layer.off() if how == "off" else layer.freeze()
    drawing.saveas(tmp_path / "f.dxf")
    assert unverified(judged(tmp_path, {"file": "f.dxf", "crs": GRID})) == ["doubtful-fence"]


@pytest.mark.parametrize("name", ["f.osm", "f.pbf"])
@pytest.mark.parametrize(
    ("tags", "doubts"),
    [
        ({"barrier": "entrance"}, ["fence-gap"]),
        ({"entrance": "yes"}, ["fence-gap"]),
        ({"barrier": "stile"}, ["fence-gap"]),
        ({"barrier": "gate", "access": "yes"}, ["fence-gap"]),
        ({"barrier": "gate", "locked": "no"}, ["fence-gap"]),
        ({"barrier": "gate"}, []),
        ({"barrier": "gate", "access": "private"}, []),
    ],
)
def test_an_opening_in_an_openstreetmap_fence(tmp_path, name, tags, doubts):
    write_osm(tmp_path / name, *osm_way(2, Point(-12, 0), tags), *osm_way(1, RING, FENCE))
    assert unverified(judged(tmp_path, {"file": name})) == doubts


@pytest.mark.parametrize(
    ("properties", "keys", "is_proposed"),
    [
        ({"name": "Fence"}, {}, False),
        ({"name": "New York compound"}, {}, False),
        ({"name": "Fence"}, {"proposed": True}, True),
        ({"name": "Proposed fence"}, {}, True),
        ({"name": "Proposed fence"}, {"proposed": False}, False),
        ({"name": "New fence"}, {"name": "Yard"}, True),
        ({"Layer": "C-FENC-N"}, {}, True),
        ({"status": "planned"}, {}, True),
    ],
)
def test_a_proposed_fence_counts_but_must_be_built(tmp_path, properties, keys, is_proposed):
    write_geojson(tmp_path / "f.json", [(YARD, properties)])
    path = site(tmp_path, {"file": "f.json"} | keys)
    result = assess(load_site(path))
    assert result.verdict == "compliant" and ("must be built" in result.message) == is_proposed
    [(_, fence)] = read_features((out := mapped(path)) / "zones.geojson", kind="fence")
    assert fence["proposed"] == is_proposed != ("Existing fence" in (out / "map.html").read_text("utf-8"))


def test_a_pasted_proposal_of_an_earlier_release_is_proposed(tmp_path):
    assert "must be built" in judged(tmp_path, {"name": "Proposed fence 1", "offsets": box(*YARD.bounds)}).message
