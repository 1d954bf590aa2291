"""Each folder here holds what users stored with a release, and what that release made of it."""

import json
import shutil
from pathlib import Path

import kit
import pytest
import surface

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


def test_unsaved_work_comes_back(tmp_path):
    folder = shutil.copytree(Path(__file__).parent / "0.2.0", tmp_path / "stored")
    draft = Draft(folder / "edited.toml")
    assert draft.content == (folder / "edited-data" / "unsaved.bak").read_bytes()
    assert b"power = 80" in draft.content and not draft.is_saved
