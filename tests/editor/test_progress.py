"""The ticks of the five steps, by the rules that the manual states."""

import pytest
from editor_kit import Editor
from kit import box, write_site

DISH = {"gain": None, "mount_height": 16, "power": "40 W"}
TOWER = {"name": "Tower", "offsets": box(-10, 50, 10, 60), "height": 37}


def ticked(editor):
    return {name for name, is_done in editor.result()["steps"]["done"].items() if is_done}


def test_an_excess_leaves_the_access_the_findings_and_the_exhibit_open(tmp_path):
    editor = Editor(write_site(tmp_path, [DISH], [TOWER], site={"name": "Yard"}))
    assert editor.result()["verdict"] == "exceeds"
    assert ticked(editor) == {"station"}


@pytest.mark.parametrize(
    ("filing", "is_ticked"),
    [({"applicant": "Example Co.", "contact": "Engineering"}, True), ({"applicant": "Example Co."}, False)],
)
def test_the_exhibit_is_ticked_only_with_an_applicant_and_a_contact(tmp_path, filing, is_ticked):
    editor = Editor(write_site(tmp_path, [DISH | {"power": "0.01 W"}], site={"name": "Yard"}, filing=filing))
    assert editor.result()["verdict"] == "compliant"
    assert ticked(editor) == {"station", "access", "findings"} | ({"exhibit"} if is_ticked else set())
