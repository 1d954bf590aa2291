"""Ordinary slips, none of which may pass an unsafe site."""

import re
import tomllib

import numpy as np
import pytest
import shapely
from editor_kit import Editor, at
from kit import box, codes, refusal, write_geojson, write_site

from radhaz_geo import assess, load_site
from radhaz_geo.editor.forms.labels import LABELS
from radhaz_geo.editor.forms.wording import in_form_words

FOOT_M = 0.3048


def test_a_bare_height_takes_the_unit_beside_its_field(tmp_path):
    editor = Editor(write_site(tmp_path, [{"mount_height": 9}], site={"units": "ft"}))
    form = editor.table("antenna")
    assert (form["texts"]["mount_height"], form["units"]["mount_height"]["usual"]) == ("9 m", "ft")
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


def correct(editor, moves, key="position", text="40.0004, -100.0003", status=200):
    return editor.change("set", status=status, kind="site", key=key, text=text, moves=moves)


def test_nothing_moves_until_the_user_says_what_should(drawn):
    editor, _ = drawn
    question = correct(editor, None, status=428)["question"]
    assert [choice for choice, _ in question["choices"]] == ["everything", "antennas", "origin"]
    assert "is 168 ft northwest of the old one" in question["text"] and editor.ask("state")["isSaved"]


@pytest.mark.parametrize("correction", [(), ("datum", "NAD27")])
@pytest.mark.parametrize(
    ("moves", "moved"),
    [("everything", [1, 0, 1, 1, 1, 1]), ("antennas", [0, 0, 1, 1, 1, 1]), ("origin", [0, 0, 1, 0, 0, 0])],
)
def test_what_was_chosen_moves_with_the_position_and_nothing_else(drawn, correction, moves, moved):
    """In order: the fence, a file's building that was given a height, and the four antennas."""
    editor, path = drawn
    before, old = on_the_earth(path)
    correct(editor, moves, *correction)
    editor.saved()
    after, new = on_the_earth(path)
    shift = np.subtract(new.frame.lat_lon(0, 0), old.frame.lat_lon(0, 0))
    assert np.abs(shift).max() > 1e-4 and [b.height_m for b in new.buildings] == [pytest.approx(70 * FOOT_M)]
    assert np.subtract(after, before) == pytest.approx(np.outer(moved, shift), abs=1e-7)


def test_what_stayed_behind_can_still_be_moved_later(drawn):
    editor, path = drawn
    correct(editor, "origin")
    editor.saved()
    before = load_site(path)
    correct(editor, "everything", text="40.002, -100")
    editor.saved()
    after = load_site(path)
    assert after.fences[0].enclosure.bounds == pytest.approx(before.fences[0].enclosure.bounds, abs=0.01)
    assert [a.east_m for a in after.antennas] == pytest.approx([a.east_m for a in before.antennas], abs=0.01)


def test_the_only_dish_goes_to_the_corrected_position_after_it_was_dragged(tmp_path):
    editor = Editor(path := write_site(tmp_path))
    correct(editor, None, text="40.0001, -100")
    editor.change("move", index=0, at=at(9, 4))
    first, _ = correct(editor, None, status=428)["question"]["choices"]
    assert first == ["antennas", "Put the antenna at the new position."]
    correct(editor, "antennas")
    editor.saved()
    site = load_site(path)
    assert site.frame.lat_lon(*site.antennas[0].foot.coords[0]) == pytest.approx((40.0004, -100.0003), abs=1e-8)


@pytest.mark.parametrize(
    "link",
    [
        "https://maps.google.com/?ll=40.002,-100.001&z=17",
        "https://www.google.com/maps?q=Main+Street&ll=40.002,-100.001",
        "https://yandex.com/maps/?ll=37.62%2C55.75&z=17",
        "geo:40.002,-100.001?q=Main+Street",
    ],
)
def test_the_center_of_a_view_is_not_taken_for_a_pin(tmp_path, link):
    assert "Right-click the antenna" in correct(Editor(write_site(tmp_path)), None, text=link, status=422)["faults"][0]


def test_a_dish_among_the_parts_of_a_building_gets_one_finding(tmp_path):
    parts = [{"name": "Works", "offsets": box(-size, -size, size, size), "height": 60 - size} for size in (9, 15, 20)]
    assert codes(assess(load_site(write_site(tmp_path, buildings=parts)))).count("antenna-inside-building") == 1


def test_a_site_abroad_is_offered_its_standard_where_that_is_no_stricter(tmp_path):
    dish = {"frequency": "6.425 GHz", "gain": 41}
    editor = Editor(write_site(tmp_path, [dish], site={"latitude": 45.42, "longitude": -75.70}))
    assert "Which limits apply here?" in editor.result()["cardsHtml"].partition("no action")[0]
    editor.set("limits", "safety-code-6", "site")
    assert "Which limits" not in editor.result()["cardsHtml"] and "Safety Code 6" in editor.result()["verdictHtml"]
    assert "Which limits" not in Editor(write_site(tmp_path, [dish], file="us.toml")).result()["cardsHtml"]


def test_planning_a_fetch_saves_nothing(tmp_path, mirror):
    editor = Editor(path := write_site(tmp_path))
    before = path.read_bytes()
    editor.set("power", "50 W")
    assert editor.ask("fetch-plan")["lines"] and path.read_bytes() == before


@pytest.mark.parametrize("pointing", [{"satellite": "101W"}, {"arc": ["125W", "72W"]}])
def test_a_longitude_without_its_minus_is_the_fault(tmp_path, pointing):
    path = write_site(tmp_path, [{"azimuth": None, "elevation": None} | pointing], site={"longitude": 100})
    assert "[site]: longitude: 100 is east of Greenwich" in refusal(path)
    assert [(own["kind"], own["key"]) for own in Editor(path).result()["faults"]] == [("site", "position")]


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
        "under the Station step. See rim_height.csv."
    )
    assert in_form_words("Odd coordinates. Type the corners in as coordinates, or use accept.", "fence") == (
        "Odd coordinates. Type the corners in as “Corners: longitude, latitude”, or use “Accept, with a reason”."
    )
    keys = {key for labels in LABELS.values() for key in labels}
    assert not re.search("[_=]", in_form_words(" ".join(f"{key} = 1" for key in keys)))
