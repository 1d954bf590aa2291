"""Nothing is lost in silence."""

import os

import pytest
from editor_kit import Editor, running
from kit import run, write_site

from radhaz_geo.editor.draft import Draft


@pytest.fixture
def path(tmp_path):
    return write_site(tmp_path)


def power(editor):
    return editor.table("antenna")["texts"]["power"]


def theirs(path, watts=7):
    path.write_text(path.read_text().replace("power = 100", f"power = {watts}"))


def test_undo_and_redo_take_a_gesture_as_one_step(path):
    editor = Editor(path)
    for text, gesture in (("90", ""), ("80", "drag"), ("70", "drag"), ("60", "another")):
        editor.set("power", text, gesture=gesture)
    seen = []
    for step in ("undo", "undo", "undo", "undo", "redo"):
        seen.append((editor.ask(step)["isSaved"], power(editor)))
    assert seen == [(False, "70"), (False, "90"), (True, "100"), (True, "100"), (False, "90")]
    assert not editor.set("power", "5")["canRedo"]


def test_nothing_is_written_until_there_is_a_change(tmp_path):
    editor = Editor(tmp_path / "new.toml")
    assert editor.state["origin"] is None and editor.result()["faults"] and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "encode", [lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"), lambda text: text.encode("utf-16")]
)
def test_a_file_from_notepad_stays_as_it_was_saved(path, encode):
    text = "# Süd\n" + path.read_text()
    path.write_bytes(encode(text))
    editor = Editor(path)
    editor.set("power", "50")
    editor.ask("save")
    assert path.read_bytes() == encode(text.replace("power = 100", "power = 50"))
    assert list(path.parent.iterdir()) == [path]


def test_unsaved_work_comes_back_after_a_crash(path):
    before = path.read_bytes()
    Editor(path).set("power", "50")
    editor = Editor(path)
    assert (power(editor), path.read_bytes()) == ("50", before) and "unsaved work" in editor.state["notice"]
    editor.ask("undo")
    assert power(Editor(path)) == "100" and list(path.parent.iterdir()) == [path]


def test_restored_work_is_not_saved_over_a_newer_file(path):
    Editor(path).set("power", "50")
    theirs(path)
    os.utime(path, (2e9 + 1e8, 2e9 + 1e8))
    editor = Editor(path)
    assert editor.state["hasConflict"] and editor.ask("save", 422) and "power = 7" in path.read_text()


def test_another_programs_change_is_followed_and_announced(path):
    editor = Editor(path)
    theirs(path)
    assert "changed outside" in editor.ask("state")["notice"] and power(editor) == "7" and editor.state["isSaved"]
    assert "is undone" in editor.ask("undo")["notice"]


@pytest.mark.parametrize(("choice", "kept", "undone"), [("keep-mine", "50", "7"), ("take-theirs", "7", "50")])
def test_of_two_versions_the_user_chooses_and_can_get_the_other_back(path, choice, kept, undone):
    editor = Editor(path)
    editor.set("power", "50")
    theirs(path)
    assert "another program" in editor.ask("save", 422)["faults"][0] and editor.ask("state")["hasConflict"]
    assert not editor.ask(choice)["hasConflict"] and power(editor) == kept and f"power = {kept}" in path.read_text()
    editor.ask("undo")
    assert power(editor) == undone


def test_a_file_that_another_program_breaks_or_deletes(path):
    editor = Editor(path)
    path.write_text("[site")
    assert editor.ask("state")["hasConflict"] and "line 1" in editor.ask("take-theirs", 422)["faults"][0]
    path.unlink()
    assert "deleted" in editor.ask("state")["notice"] and "power = 100" in editor.saved()


def test_a_failed_save_leaves_the_file_whole(path, monkeypatch):
    editor, before = Editor(path), path.read_bytes()
    editor.set("power", "50")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "Free some disk space" in editor.ask("save", 422)["faults"][0]
    assert path.read_bytes() == before and not editor.set("power", "40")["isKept"]


def test_a_page_that_is_behind_changes_nothing(path):
    editor = Editor(path)
    editor.set("power", "50")
    for route in ("undo", "save", "result", "download"):
        editor.ask(route, 409, revision=0, name="exhibit.pdf")
    assert editor.ask("state")["revision"] == 1


def test_stopping_says_where_unsaved_work_is(path):
    Editor(path).set("power", "50")
    with running(path.parent) as process:
        assert process.address.startswith("http://127.0.0.1:")
    assert process.returncode == 0 and "unsaved.bak" in process.said


@pytest.mark.parametrize(
    ("name", "words"), [("broken.toml", "line 1"), ("no/site.toml", "no folder"), ("a.csv", "a table")]
)
def test_what_cannot_be_edited_is_refused(tmp_path, name, words):
    (tmp_path / "broken.toml").write_text("[site")
    assert words in " ".join(run("edit", tmp_path / name, "--no-browser", code=2).output.split())


def test_undo_goes_back_200_steps(path):
    draft = Draft(path)
    for number in range(205):
        draft.put(f"# {number}".encode())
    while draft.can_undo:
        draft.step(-1)
    assert draft.content == b"# 4"
