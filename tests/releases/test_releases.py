"""Each folder here holds what users stored with a release, and what that release made of it."""

import json
import shutil
from pathlib import Path

import kit
import pytest
import surface

from radhaz_geo import assess, load_site
from radhaz_geo.editor.draft import Draft
from radhaz_geo.inputs.sitefile import schema

RELEASES = {
    file.parent: json.loads(file.read_text(encoding="utf-8")) for file in Path(__file__).parent.glob("*/surface.json")
}
each_release = pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)


def run(*arguments):
    return kit.run(*arguments).stdout


@each_release
def test_its_flags_and_keys_are_all_there(folder):
    assert set(RELEASES[folder]["flags"]) - set(surface.flags(run)) == set()
    assert set(RELEASES[folder]["keys"]) - set(surface.keys(schema)) == set()


@each_release
def test_its_output_fields_keep_their_names_and_types(folder, tmp_path):
    assert set(RELEASES[folder]["fields"]) - set(surface.output_fields(run, folder, tmp_path)) == set()


@pytest.mark.parametrize(
    "site",
    [folder / name for folder, recorded in RELEASES.items() for name in recorded["sites"]],
    ids=lambda site: f"{site.parent.name}-{site.stem}",
)
def test_its_site_files_open_whole(site, tmp_path):
    recorded = RELEASES[site.parent]["sites"][site.name]
    assert surface.result(run, site, tmp_path) == recorded | {
        "zones_m2": pytest.approx(recorded["zones_m2"], rel=0.005)
    }


STORED = Path(__file__).parent / "0.2.0"


def test_a_fetched_file_is_read_as_ranges_without_a_new_download():
    """Its flag on "Estimated", 9 m by a model, was cleared where USA Structures gave 10 m."""
    site = load_site(STORED / "fetched.toml")
    ranges_m = [(building.low_m, building.high_m) for building in site.buildings]
    assert ranges_m[:3] == [(12, 12), (4.5, 19), (7, pytest.approx(22.4))]
    assert [source.credit.endswith("CC BY 4.0") for source in site.sources if source.what == "buildings"] == [
        False,
        True,
    ]


def test_a_file_that_was_fetched_without_bridges_says_so(tmp_path):
    run("map", STORED / "fetched.toml", "--out", tmp_path)
    summary = (tmp_path / "summary.json").read_text(encoding="utf-8")
    assert "fetched without bridges, so none was checked" in summary
    assert "fetched without towers, tanks, stadiums or cable cars" in summary


def test_a_file_that_was_fetched_without_overture_is_doubted():
    [finding] = [f for f in assess(load_site(STORED / "fetched-without-overture.toml")).findings if f.accepted]
    assert finding.code == "incomplete-file" and "Overture Maps did not answer" in finding.message


def test_unsaved_work_comes_back(tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "stored")
    draft = Draft(folder / "edited.toml")
    assert draft.content == (folder / "edited-data" / "unsaved.bak").read_bytes()
    assert b"power = 80" in draft.content and not draft.is_saved
