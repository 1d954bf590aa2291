"""A doubt about a height is answered with a number that goes on being checked."""

import pytest
import shapely
from editor_kit import Editor
from kit import box, write_geojson, write_site, write_terrain

DISH = {"mount_height": 6}
OUTLINE = (-10, 50, 10, 60)


def answer(editor, height, status=200, **more):
    asked = editor.result()["findings"][0]["height"]
    more = {"bound": asked["bounds"][0]} | more
    return editor.change("height", status=status, identity=asked["identity"], height=height, **more)


@pytest.mark.parametrize("bound", ["most", "exactly"])
@pytest.mark.parametrize("fields", [None, {}, {"building:levels": 4}])
def test_the_answer_is_checked_again_after_the_beam_is_lowered(tmp_path, fields, bound):
    """The beam clears a roof of 19.6 m at 20°, and one of 12.2 m at 12°."""
    write_geojson(tmp_path / "b.geojson", [(shapely.box(*OUTLINE), {"name": "Mill"} | (fields or {}))])
    mill = {"name": "Mill", "offsets": box(*OUTLINE)} if fields is None else {"file": "b.geojson"}
    editor = Editor(write_site(tmp_path, [DISH], [mill], site={"units": "ft"}))
    assert editor.result()["verdict"] == "unverified"
    answer(editor, "55", bound=bound)
    assert editor.result()["verdict"] == "compliant" and "55 ft" in editor.improvements()[0]
    assert "accept" not in editor.saved()
    editor.set("elevation", "12")
    assert editor.result()["verdict"] in ("unverified", "exceeds")


def test_a_bound_that_is_too_high_settles_nothing(tmp_path):
    editor = Editor(write_site(tmp_path, [DISH], [{"name": "Mill", "offsets": box(*OUTLINE)}]))
    assert "not a length" in answer(editor, "tall", 422)["faults"][0]
    answer(editor, "25 m")
    assert editor.result()["verdict"] == "unverified"


def test_the_roof_under_a_dish_is_asked_for_the_least_that_it_can_be(tmp_path):
    host = {"name": "Host", "offsets": box(-8, -8, 8, 8), "height": [4, 30]}
    tower = {"name": "Tower", "offsets": box(*OUTLINE), "height": 28}
    editor = Editor(write_site(tmp_path, [DISH | {"mounted_on": "Host"}], [host, tower]))
    assert editor.result()["findings"][0]["height"]["bounds"] == ["least", "exactly"]
    answer(editor, "12")
    assert editor.result()["verdict"] == "compliant" and 'height = ["12 m", "30 m"]' in editor.saved()


def test_an_exact_height_on_a_slope_is_settled_by_a_level_roof(tmp_path):
    slope = write_terrain(tmp_path, lambda east, north: 500.5 + east / 4)
    editor = Editor(write_site(tmp_path, [DISH], [{"offsets": box(*OUTLINE), "height": 18}], terrain=slope))
    assert editor.result()["findings"][0]["height"]["stated"] == "18.0 m"
    answer(editor, "18 m", bound="exactly", is_level=True)
    assert editor.result()["verdict"] == "compliant"


def test_a_height_that_contradicts_the_file_is_upheld_with_its_number(tmp_path):
    write_geojson(tmp_path / "b.geojson", [(shapely.box(*OUTLINE), {"name": "Mill", "building:levels": 4})])
    editor = Editor(write_site(tmp_path, [DISH], [{"file": "b.geojson"}], site={"units": "m"}))
    answer(editor, "5", bound="exactly")
    finding = editor.result()["findings"][0]
    assert finding["height"] == {"insisting": "The stated height of 5.0 m is correct, and the building data is wrong."}
    editor.set(f"accept.{finding['code']}: {finding['subject']}", finding["height"]["insisting"], "site")
    assert editor.result()["verdict"] == "compliant"


def test_where_only_a_file_is_in_conflict_the_user_is_asked_for_a_number(tmp_path):
    far = (shapely.box(200, 0, 210, 9), {"height": 5})
    write_geojson(tmp_path / "b.geojson", [(shapely.box(*OUTLINE), {"name": "Mill", "Zork": 30}), far])
    editor = Editor(write_site(tmp_path, [DISH], [{"file": "b.geojson", "default_height": 6}], site={"units": "m"}))
    finding = editor.result()["findings"][0]
    assert (finding["code"], finding["height"]["bounds"]) == ("conflicting-height", ["most", "exactly"])
    answer(editor, "15")
    assert editor.result()["verdict"] == "compliant"
