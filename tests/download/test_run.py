import errno
import os
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import shapely
from fetch_kit import BLOCK, east_site, fetched, judged, missed, tree
from kit import message, refusal, unverified, write_geojson, write_terrain
from mirror import CATALOGUE, ELEVATION, STRUCTURES

from radhaz_geo import load_site
from radhaz_geo.download.plan import plan_fetch
from radhaz_geo.download.run import fetch
from radhaz_geo.review.ranges.data_edges import checked_radius_m


def change(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def kinds(listed):
    return [own.kind for own in listed]


@pytest.fixture
def path(tmp_path, mirror):
    mirror.overture = [(BLOCK, {"height": 30.0, "name": "Tower"})]
    return east_site(tmp_path)


def test_the_verdict_is_that_of_the_same_data_in_files(path, mirror, tmp_path):
    (by_hand := tmp_path / "by-hand").mkdir()
    write_geojson(by_hand / "b.json", mirror.overture)
    given = judged(east_site(by_hand, buildings=[{"file": "b.json"}], terrain=write_terrain(by_hand, mirror.ground)))
    fetched(path)
    ours, theirs = ([f for f in own.findings if f.severity != "note"] for own in (judged(path), given))
    assert [(f.code, f.building) for f in ours] == [(f.code, f.building) for f in theirs]
    assert [f.shape.area for f in ours] == pytest.approx([f.shape.area for f in theirs], rel=0.02)
    assert "Tower" in {f.building for f in ours}


def test_a_second_run_downloads_nothing(path, mirror):
    fetched(path)
    change(path, "azimuth = 90", "azimuth = 95")
    before = tree(path.parent)
    mirror.mend()
    assert fetched(path).saved == [] and mirror.requests == [] and tree(path.parent) == before
    assert kinds(fetched(path, force=True).saved) == ["terrain", "buildings", "imagery"]
    assert path.read_bytes() == before["site.toml"]


def test_map_tells_when_the_beams_need_more(path, mirror):
    mirror.overture.append((shapely.box(-360, -10, -340, 10), {"height": 90.0, "name": "West"}))
    fetched(path, "terrain", "buildings")
    change(path, "azimuth = 90", "azimuth = 270")
    change(path, "power = 100", "power = 300")
    assessment = judged(path)
    assert unverified(assessment).count("beyond-fetched-area") == 2
    assert "radhaz-geo fetch" in message(assessment, "beyond-fetched-area")
    fetched(path, "terrain", "buildings")
    assessment = judged(path)
    assert unverified(assessment) == [] and "West" in {f.building for f in assessment.findings}
    assert "Tower" in [building.name for building in assessment.site.buildings]


def test_remedies_stay_within_the_fetched_area(path):
    fetched(path, "buildings", radius_m=600)
    assert 300 < checked_radius_m(load_site(path)) < 610


def test_a_site_that_has_moved(path, mirror):
    fetched(path)
    change(path, "latitude = 40.0", "latitude = 41.0")
    assert refusal(path).count("run radhaz-geo fetch") == 3
    mirror.centre = (41.0, -100.0)
    assert fetched(path).missed == [] and load_site(path).building_data_extent.area < 1e6


def test_a_dish_on_a_roof_that_only_the_fetch_brings(tmp_path, mirror):
    mirror.overture = [(shapely.box(-9, -9, 9, 9), {"height": 21.0, "name": "Head office"})]
    fetched(path := east_site(tmp_path, {"mounted_on": "Head office"}), "terrain", "buildings")
    assert load_site(path).antennas[0].base_m == pytest.approx(21, abs=0.01)


def test_what_came_is_kept_and_the_rest_comes_next_time(path, mirror):
    mirror.fail(ELEVATION, 503)
    outcome = fetched(path)
    assert (kinds(outcome.missed), kinds(outcome.saved)) == (["terrain"], ["buildings", "imagery"])
    assert load_site(path).not_given == ["terrain"]
    mirror.mend()
    assert kinds(fetched(path).saved) == ["terrain"] and {request.host for request in mirror.requests} == {ELEVATION}


@pytest.mark.parametrize("name", ["terrain-1m.tif", "terrain-3m.tif", "buildings.gpkg"])
@pytest.mark.parametrize("is_deleted", [True, False])
def test_a_lost_or_damaged_file_is_fetched_again(path, name, is_deleted):
    fetched(path, "terrain", "buildings")
    file, before = path.parent / "site-data" / name, path.read_bytes()
    file.unlink() if is_deleted else file.write_bytes(file.read_bytes()[:3000])
    assert len(fetched(path, "terrain", "buildings").saved) == 1
    assert path.read_bytes() == before and load_site(path).not_given == []


def test_the_user_s_work_in_the_data_folder_is_not_replaced(path):
    fetched(path, "buildings")
    with closing(sqlite3.connect(path.parent / "site-data/buildings.gpkg")) as database, database:
        for (trigger,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            database.execute(f"DROP TRIGGER {trigger}")  # they need GDAL's functions
        database.execute("UPDATE buildings SET height_agl_m = 44")
    write_terrain(path.parent, lambda east, north: 5)
    (path.parent / "dem.tif").rename(path.parent / "site-data/terrain-1m.tif")
    before = tree(path.parent)
    text = missed(fetched(path, "terrain", "buildings", radius_m=900))
    assert "has been edited" in text and "not written by fetch" in text and tree(path.parent) == before
    assert kinds(fetched(path, "terrain", "buildings", force=True).saved) == ["buildings"]


def test_edits_made_during_the_download_stay(path):
    plan = plan_fetch(path, ["terrain", "buildings"])
    write_terrain(path.parent, lambda east, north: 5)
    path.write_text(typed := path.read_text() + '[terrain]\nfile = "dem.tif"  # mine\n')
    assert "of your own" in missed(fetch(plan)) and path.read_text().startswith(typed)


@pytest.mark.parametrize("how", ["cancel", "ctrl-c"])
def test_stopping_keeps_what_is_whole(path, mirror, how):
    def progress(_):
        if how == "ctrl-c" and mirror.asked(CATALOGUE):
            raise KeyboardInterrupt

    outcome = fetch(plan_fetch(path), progress, lambda: how == "cancel" and bool(mirror.asked(CATALOGUE)))
    assert outcome.is_cancelled and load_site(path).not_given == ["buildings"] and not mirror.asked(STRUCTURES)
    assert sorted(tree(path.parent)) == ["site-data/terrain-1m.tif", "site-data/terrain-3m.tif", "site.toml"]


def test_a_full_disk_changes_nothing(path, monkeypatch):
    fetched(path, "terrain")
    before, calls = tree(path.parent), iter(range(9))

    def fsync(_):
        if next(calls):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    text = missed(fetched(path, "terrain", "buildings", radius_m=700))
    assert text.count("Free some disk space") == 2 and tree(path.parent) == before


def test_a_read_only_site_file_gets_its_table_later(path, mirror):
    path.chmod(0o444)
    assert "read-only" in missed(fetched(path, "buildings"))
    path.chmod(0o644)
    mirror.mend()
    assert kinds(fetched(path, "buildings").saved) == ["buildings"] and mirror.requests == []
    assert len(load_site(path).buildings) == 1


def test_from_a_thread_with_progress(path, mirror, capsys):
    heard = []
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(lambda: fetch(plan_fetch(path), lambda own: heard.append((threading.get_ident(), own))))
        outcome = work.result()
    assert len({thread for thread, _ in heard}) == 1 and capsys.readouterr() == ("", "")
    assert (
        list(dict.fromkeys(own.kind for _, own in heard)) == kinds(outcome.saved) == ["terrain", "buildings", "imagery"]
    )
    assert 0 < heard[-1][1].received_bytes <= outcome.received_bytes == mirror.sent_bytes


@pytest.mark.parametrize("name", ["Zürich #1 [a]; b!.toml", "it's 站.toml"])
def test_odd_names(tmp_path, mirror, name):
    mirror.overture = [(BLOCK, {"height": 30.0, "name": "a\x1b[2J\0b"})]
    assert fetched(path := east_site(tmp_path, file=name), "terrain", "buildings").missed == []
    assert (tmp_path / name.replace(".toml", "-data")).is_dir() and load_site(path).buildings[0].name == "a [2J b"
    assert fetched(path, "terrain", "buildings").saved == []
