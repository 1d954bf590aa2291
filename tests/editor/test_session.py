"""What is kept in memory changes no result."""

import json
import threading
from random import Random

import pytest
import shapely
from editor_kit import Editor, at
from kit import box, mapped, write_geojson, write_site, write_terrain

from radhaz_geo.basics.cancelling import checkpoint
from radhaz_geo.editor import session
from radhaz_geo.editor.downloads import OFFERED
from radhaz_geo.inputs.buildings import batches
from radhaz_geo.report.data.summary import summary

TOWN = [(shapely.box(-10, 50, 10, 60), {"height": 30}), (shapely.box(60, -5, 70, 5), {"name": "Shed"})]


@pytest.fixture
def path(tmp_path):
    write_geojson(tmp_path / "town.geojson", [*TOWN, (shapely.Point(-80, 0), {})])
    terrain = write_terrain(tmp_path, lambda east, north: 100 + east / 9, cell=10)
    return write_site(tmp_path, buildings=[{"file": "town.geojson"}], terrain=terrain)


def test_after_each_change_the_result_is_that_of_map(path, monkeypatch):
    reads, read = [], batches.read_outlines
    monkeypatch.setattr(batches, "read_outlines", lambda table, *rest: reads.append(table.file) or read(table, *rest))
    editor = Editor(path)
    editor.result()
    for change, rereads in (
        (lambda: editor.set("power", "120"), 0),
        (lambda: editor.set("azimuth", "90"), 0),
        (lambda: editor.change("outline", kind="building", corners=[at(*c) for c in box(20, -4, 30, 4)]), 0),
        (lambda: editor.set("azimuth", "270"), 0),
        (lambda: editor.change("set", kind="site", key="position", text="40.0001, -100", moves="everything"), 1),
    ):
        reads.clear()
        change()
        with editor.session.reviewing(editor.state["revision"]) as review:
            shown = json.loads(json.dumps(summary(review.assessment)))
        assert reads.count("town.geojson") == rereads
        editor.saved()
        assert shown == json.loads((mapped(path) / "summary.json").read_text("utf-8"))


@pytest.mark.parametrize("seed", [1, 2])
def test_after_random_edits_and_undos_the_page_shows_what_a_fresh_map_does(path, seed):
    random, editor = Random(seed), Editor(path)

    def corners():
        east, north = random.uniform(-20, 20), random.uniform(-20, 20)
        return [at(*corner) for corner in box(east - 8, north - 6, east + 8, north + 6)]

    edits = [
        lambda: editor.set("power", f"{random.uniform(5, 200):.0f}"),
        lambda: editor.set("azimuth", f"{random.uniform(0, 360):.0f}"),
        lambda: editor.set("elevation", f"{random.uniform(8, 50):.0f}"),
        lambda: editor.set("mount_height", f"{random.uniform(4, 9):.1f}"),
        lambda: editor.set("units", random.choice(["ft", "m"]), "site"),
        lambda: editor.change("move", index=0, at=at(random.uniform(-9, 9), random.uniform(-9, 9))),
        lambda: editor.change("antenna", like=0, at=at(random.uniform(10, 30), -20)),
        lambda: editor.change("outline", kind=random.choice(["fence", "building"]), corners=corners()),
        *[lambda: editor.ask("undo")] * 3,
        lambda: editor.ask("redo"),
    ]
    for number in range(1, 19):
        random.choice(edits)()
        result = editor.result()
        if number % 6 == 0:
            with editor.session.reviewing(editor.state["revision"]) as review:
                shown = json.loads(json.dumps(summary(review.assessment)))
            editor.saved()
            out = mapped(path)
            assert shown == json.loads((out / "summary.json").read_text("utf-8"))
            assert result["verdictHtml"] in (out / "map.html").read_text("utf-8")
            fresh = Editor(path).result()
            assert [key for key in fresh if fresh[key] != result[key] and key not in ("marks", "improvements")] == []


def test_buildings_are_sent_again_only_when_they_change(tmp_path):
    write_geojson(tmp_path / "town.geojson", TOWN)
    editor = Editor(write_site(tmp_path, buildings=[{"file": "town.geojson"}]))
    marks = editor.result()["marks"]
    editor.set("elevation", "21")
    assert (editor.result()["marks"], editor.result()["verdict"]) == (marks, "exceeds")
    write_geojson(tmp_path / "town.geojson", TOWN[1:])
    assert editor.ask("state")["revision"] == 2
    assert editor.result()["marks"] != marks and len(editor.ask("buildings")["groups"]) == 1


def test_a_small_raster_is_not_read_again_when_the_beam_turns(path):
    editor, grounds = Editor(path), []
    for azimuth in ("0", "90", "200"):
        editor.set("azimuth", azimuth)
        with editor.session.reviewing(editor.state["revision"]) as review:
            grounds.append(review.assessment.site.ground.raster)
    assert grounds[0] is grounds[1] is grounds[2]


def test_reading_more_terrain_does_not_send_the_buildings_again(path, monkeypatch):
    monkeypatch.setattr("radhaz_geo.inputs.raster.terrain._FEW_CELLS", 0)
    editor, grounds = Editor(path), []
    marks = editor.result()["marks"]
    for azimuth in ("90", "200"):
        editor.set("azimuth", azimuth)
        assert editor.result()["marks"] == marks
        with editor.session.reviewing(editor.state["revision"]) as review:
            grounds.append(review.assessment.site.ground.raster)
    assert grounds[0] is not grounds[1]


def test_a_newer_change_drops_the_work_on_an_older(tmp_path, monkeypatch):
    editor, started, answers = Editor(write_site(tmp_path)), threading.Event(), []

    def endless(_):
        started.set()
        while True:
            checkpoint()

    monkeypatch.setattr(session, "assess_site", endless)
    waiting = threading.Thread(target=lambda: answers.append(editor.post("result").status_code), daemon=True)
    waiting.start()
    started.wait()
    editor.set("power", "50")
    waiting.join(60)
    assert answers == [409]


@pytest.mark.parametrize("name", OFFERED)
def test_a_download_is_what_the_command_writes_from_the_saved_file(tmp_path, name):
    editor = Editor(path := write_site(tmp_path))
    editor.set("power", "50")
    content = editor.post("download", name=name).data
    editor.saved()
    command = {"exhibit.pdf": "exhibit", "signs.pdf": "fence", "fence.csv": "fence"}.get(name, "map")
    kind = name[-3:] if name[-3:] in ("png", "kmz", "dxf") else "gpkg"
    flags = ["--also", kind, "--basemap", "none"] if command == "map" else []
    written = (mapped(path, *flags, command=command) / name).read_bytes()
    # These two carry the time.
    assert content[:15] == written[:15] if name in ("zones.gpkg", "zones.dxf") else content == written


def test_a_fetch_that_fails_says_why_and_editing_goes_on(tmp_path, mirror):
    mirror.fail("elevation.nationalmap.gov", 503)
    editor = Editor(write_site(tmp_path))
    editor.ask("fetch-start")
    while (status := editor.ask("fetch-status"))["isRunning"]:
        threading.Event().wait(0.05)
    assert "nothing came from USGS 3DEP" in status["faults"][0]
    assert editor.ask("state")["isSaved"] and editor.set("power", "5")["canUndo"]
