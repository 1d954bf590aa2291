"""Ordinary slips, none of which may pass an unsafe site."""

import re
import tomllib

import pytest
import shapely
from editor_kit import Editor, at
from kit import box, refusal, write_geojson, write_site

from radhaz_geo import load_site
from radhaz_geo.editor.forms.labels import LABELS
from radhaz_geo.editor.forms.wording import in_form_words

FOOT_M = 0.3048


def test_a_bare_height_takes_the_unit_beside_its_field(tmp_path):
    editor = Editor(write_site(tmp_path, [{"mount_height": 9}], site={"units": "ft"}))
    form = editor.table("antenna")
    assert (form["texts"]["mount_height"], form["units"]["mount_height"]) == ("9 m", "ft")
    assert [own["form"] for own in form["sliders"] if own["key"] == "mount_height"] == ["# m"]
    assert "a height with no unit is in meters" in " ".join(editor.result()["warnings"]).lower()
    editor.set("mount_height", "9")
    assert editor.result()["verdict"] == "exceeds" and "no unit" not in str(editor.result()["warnings"])
    assert 'mount_height = "9 ft"' in editor.saved()


@pytest.mark.parametrize(
    ("kind", "key", "text", "saved"),
    [
        ("antenna", "diameter", "3.8", "3.8 m"),
        ("antenna", "feed_diameter", "14", "14 cm"),
        ("antenna", "rim_height", "2 m", "2 m"),
        ("antenna", "offset", "10, -5", ["10 ft", "-5 ft"]),
        ("building", "height", "20 to 35", "20 to 35 ft"),
        ("building", "offsets", "0 m, 30 m\n9 m, 30 m\n30, 130", [[0, 30], [9, 30], ["30 ft", "130 ft"]]),
    ],
)
def test_every_length_is_saved_with_its_unit(tmp_path, kind, key, text, saved):
    editor = Editor(write_site(tmp_path, buildings=[{"offsets": box(0, 30, 9, 40)}], site={"units": "ft"}))
    editor.set(key, text, kind)
    assert tomllib.loads(editor.saved())[kind][0][key] == saved


def on_the_earth(path):
    site = load_site(path)
    shapes = [site.fences[0].enclosure, *(b.footprint for b in site.buildings), *(a.foot for a in site.antennas)]
    return [site.frame.lat_lon(*shape.centroid.coords[0]) for shape in shapes], site


@pytest.fixture
def drawn(tmp_path):
    write_geojson(tmp_path / "b.geojson", [(shapely.box(-9, 30, 9, 45), {"name": "Neighbour", "height": 5.8})])
    antennas = [{}, {"offset": [12, 0]}, {"offsets": [[20, 0], [25, 0]]}]
    path = write_site(tmp_path, antennas, [{"file": "b.geojson"}], [{"offsets": box(-6, -6, 30, 8)}], {"units": "ft"})
    editor = Editor(path)
    editor.change("override", at=at(0, 35), height="70", access="public")
    editor.saved()
    return editor, path


@pytest.mark.parametrize(
    "edits",
    [
        [("latitude", "40.0004")],
        [("position", "40.0004, -100.0003")],
        [("latitude", ""), ("latitude", "40.0004")],
        [("longitude", "100"), ("longitude", "-100.0003")],
        [("datum", "NAD27")],
    ],
)
def test_what_was_drawn_stays_when_the_position_is_corrected(drawn, edits):
    editor, path = drawn
    before, _ = on_the_earth(path)
    for key, text in edits:
        editor.set(key, text, "site")
    editor.saved()
    after, site = on_the_earth(path)
    assert [b.height_m for b in site.buildings] == [pytest.approx(70 * FOOT_M)]
    assert after.pop(2) != pytest.approx(before.pop(2), abs=1e-5)  # the antenna that is the site's position
    assert after == [pytest.approx(own, abs=1e-7) for own in before]


def test_it_can_all_be_moved_with_the_site(drawn):
    editor, path = drawn
    editor.set("latitude", "40.0001", "site")
    editor.set("longitude", "-100.0002", "site")
    editor.change("move-all", origin=editor.state["oldOrigin"])
    assert editor.state["oldOrigin"] is None
    editor.saved()
    _, site = on_the_earth(path)
    assert site.fences[0].enclosure.bounds == pytest.approx((-6, -6, 30, 8), abs=0.01)
    assert [a.east_m for a in site.antennas] == pytest.approx([0, 12, 20, 25], abs=0.01)
    assert [b.height_m for b in site.buildings] == [pytest.approx(70 * FOOT_M)]


def test_planning_a_fetch_saves_nothing(tmp_path, mirror):
    editor = Editor(path := write_site(tmp_path))
    before = path.read_bytes()
    editor.set("power", "50 W")
    assert editor.ask("fetch-plan")["lines"] and path.read_bytes() == before


@pytest.mark.parametrize("pointing", [{"satellite": "101W"}, {"arc": ["125W", "72W"]}])
def test_a_longitude_without_its_minus_is_the_fault(tmp_path, pointing):
    path = write_site(tmp_path, [{"azimuth": None, "elevation": None} | pointing], site={"longitude": 100})
    assert "[site]: longitude: 100 is east of Greenwich" in refusal(path)
    assert [(own["kind"], own["key"]) for own in Editor(path).result()["faults"]] == [("site", "longitude")]


def test_five_values_give_a_result_that_says_the_height_is_assumed(tmp_path):
    editor = Editor(tmp_path / "site.toml")
    editor.set("position", "geo:40,-100", "site")
    for key, text in {"diameter": "1.2", "frequency": "Ku", "power": "0.01", "satellite": "101W"}.items():
        editor.set(key, text)
    assert "placement-assumed" in [own["code"] for own in editor.result()["findings"] if own["severity"] != "note"]
    assert "assume_heights = true" in editor.saved()
    antenna = load_site(tmp_path / "site.toml").antennas[0]
    assert antenna.mount_height_m == pytest.approx(0.6 * 0.723, abs=0.005)  # the cosine of 43.7°
    editor.set("mount_height", "10")
    assert "placement-assumed" not in str(editor.result()["findings"])


def test_messages_name_fields_as_the_forms_do():
    text = 'antenna "feed_diameter": power: Give mount_height, or crs = "EPSG:1", under [site]. See rim_height.csv.'
    assert in_form_words(text) == (
        'antenna "feed_diameter": “Maximum power”: Give “Centerline height”, or “Coordinate system”: "EPSG:1", '
        "under the Site tab. See rim_height.csv."
    )
    assert in_form_words("Odd coordinates. Type the corners in as coordinates, or use accept.", "fence") == (
        "Odd coordinates. Type the corners in as “Corners: longitude, latitude”, or use “Accept, with a reason”."
    )
    keys = {key for labels in LABELS.values() for key in labels}
    assert not re.search("[_=]", in_form_words(" ".join(f"{key} = 1" for key in keys)))
