"""Whenever a change makes the verdict better, the page says which value did it, and offers to undo it."""

import tomllib

import pytest
import shapely
from editor_kit import Editor, at
from kit import box, write_geojson, write_site

DISH = {"gain": None, "mount_height": 16, "power": "40 W"}
TOWER = {"name": "Tower", "offsets": box(-10, 50, 10, 60), "height": "120 ft"}


@pytest.fixture
def editor(tmp_path):
    editor = Editor(write_site(tmp_path, [DISH], [TOWER], site={"units": "ft"}))
    assert editor.result()["verdict"] == "exceeds"
    return editor


@pytest.fixture
def with_a_file(tmp_path):
    write_geojson(tmp_path / "town.geojson", [(shapely.box(-10, 50, 10, 60), {"height": 40})])
    editor = Editor(write_site(tmp_path, [DISH], [{"file": "town.geojson"}]))
    assert editor.result()["verdict"] == "exceeds"
    return editor


def undo(editor):
    editor.ask("undo-improvement", number=editor.result()["improvements"][-1]["number"])


@pytest.mark.parametrize(
    ("kind", "key", "text", "words"),
    [
        ("antenna", "diameter", "8", 'Diameter of "ES-1" went from 2.4 m to 8 m (26.2 ft)'),
        ("antenna", "power", "10 W", 'Maximum power of "ES-1" went from 40 W to 10 W (10.0 dBW)'),
        ("antenna", "duty_cycle", "10%", 'Duty cycle of "ES-1" went from 100% to 10%'),
        ("antenna", "azimuth", "90", 'True azimuth of "ES-1" went from 0° to 90°'),
        ("building", "height", "5", 'Height of "Tower" went from 120 ft to 5 ft (1.5 m)'),
    ],
)
def test_the_value_is_named_and_can_be_undone(editor, kind, key, text, words):
    before = editor.session.draft.content
    editor.set(key, text, kind)
    assert editor.improvements() == [f"The station now complies, because {words}."]
    undo(editor)
    assert editor.session.draft.content == before and editor.improvements() == []


def test_a_deleted_building_file_is_named_and_comes_back_after_other_edits(with_a_file):
    editor = with_a_file
    assert dict(editor.ask("recital")["groups"][-1]["values"])["Building data"] == "town.geojson"
    editor.change("remove", kind="building", index=0)
    assert editor.improvements() == ['The station now complies, because the building file "town.geojson" was removed.']
    editor.set("power", "41 W")
    undo(editor)
    assert editor.result()["verdict"] == "exceeds" and 'power = "41 W"' in editor.saved()


def test_a_file_that_another_program_changed_is_named(tmp_path, with_a_file):
    write_geojson(tmp_path / "town.geojson", [(shapely.box(-10, 50, 10, 60), {"height": 3.5})])
    with_a_file.ask("state")
    [shown] = with_a_file.result()["improvements"]
    assert shown["text"].endswith("because town.geojson was changed outside this page.") and not shown["canUndo"]


def test_it_outlasts_later_edits_and_undo_keeps_them(editor):
    editor.set("diameter", "8")
    editor.result()
    editor.set("diameter", "9")
    editor.set("name", "Main")
    editor.change("outline", kind="fence", corners=[at(*corner) for corner in box(-9, -9, 9, 9)])
    assert editor.improvements() == [
        'The station now complies, because Diameter of "Main" went from 2.4 m to 9 m (29.5 ft).'
    ]
    undo(editor)
    written = tomllib.loads(editor.saved())
    assert (written["antenna"][0]["diameter"], written["antenna"][0]["name"], len(written["fence"])) == (2.4, "Main", 1)


def test_a_fault_in_between_does_not_hide_it(editor):
    editor.set("diameter", "eight")
    assert editor.result()["faults"]
    editor.set("diameter", "8")
    assert "from 2.4 m to 8 m" in editor.improvements()[0]


def test_a_drag_counts_from_where_it_began(editor):
    for watts in (30, 20, 10, 5):
        editor.set("power", f"{watts} W", gesture="drag")
        shown = editor.improvements()
    assert len(shown) == 1 and "from 40 W to 5 W" in shown[0]


def test_a_remedy_and_a_worse_verdict_say_nothing_and_a_dismissed_one_stays_away(editor):
    editor.ask("change", change=editor.ask("remedies")["groups"][0]["offers"][0]["change"])
    assert editor.result()["verdict"] != "exceeds" and editor.improvements() == []
    editor.set("power", "50 W")
    assert editor.improvements() == []
    editor.set("power", "1 W")
    editor.ask("dismiss-improvement", number=editor.result()["improvements"][0]["number"])
    editor.set("power", "2 W")
    assert editor.improvements() == []


def test_the_checklist_repeats_the_values_in_both_units(editor):
    antenna, site = (dict(group["values"]) for group in editor.ask("recital")["groups"])
    assert (antenna["Diameter"], antenna["Maximum power"]) == ("2.40 m (7.9 ft)", "40 W (16.0 dBW)")
    assert antenna["Centerline height"] == "16.0 m (52.5 ft) above the ground" and "assumed" in antenna["Transmit gain"]
    assert (site['Height of "Tower"'], site["Building data"]) == ("36.6 m (120 ft)", "none")


def test_undo_never_removes_another_file_than_the_one_that_was_added(tmp_path):
    for name, outline in (("yard", (-9, -9, 9, 9)), ("far", (200, 0, 220, 20))):
        write_geojson(tmp_path / f"{name}.geojson", [(shapely.box(*outline), {})])
    editor = Editor(write_site(tmp_path, fences=[{"file": "far.geojson"}]))
    editor.result()
    editor.change("file", use="fence", file="yard.geojson")
    assert 'the fence file "yard.geojson" was added' in editor.improvements()[0]
    editor.change("outline", kind="fence", corners=[at(*corner) for corner in box(-9, -9, 9, 9)])
    editor.change("remove", kind="fence", index=1)
    assert editor.result()["verdict"] != "exceeds" and editor.improvements() == []
