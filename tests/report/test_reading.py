"""What makes the outputs easy to read, wherever they are shown."""

import json
import re

import pytest
from exhibit_kit import exhibit
from kit import ROOT, box, mapped, run, write_site, write_terrain
from verdict_kit import COMPOUND, TOWER, assessed

from radhaz_geo import assess, load_site
from radhaz_geo.basics import phrases

LONG_NAME = "The Very Long Name Of The Neighbouring County Office And Records Building"
SITE = ([{"mount_height": 2, "elevation": 10}], [TOWER | {"height": 30}], [COMPOUND])


@pytest.mark.parametrize(("ratio", "words"), [(1.321, "133% of"), (4.71, "4.8 ×"), (4.8, "4.8 ×"), (403.48, "404 ×")])
def test_an_excess_is_rounded_up(ratio, words):
    assert phrases.excess(ratio) == f"{words} the limit"


@pytest.mark.parametrize(("units", "own", "other"), [("ft", "ft", "m"), ("m", "m", "ft")])
def test_one_unit_everywhere(tmp_path, units, own, other):
    path = write_site(tmp_path, *SITE, site={"units": units})
    terminal = run("fence", path, "--out", tmp_path / "out").stdout
    page = re.sub(
        r"(?s)<details class=\"card fold screen\">\s*<summary>Assumptions.*?</details>",
        "",
        (tmp_path / "out/map.html").read_text("utf-8"),
    )
    first_pages = exhibit(path)[1].partition("Calculations")[0]
    for text in (terminal, page, first_pages):
        # A dish is known by its size in metres.
        text = text.replace("2.4 m dish", "").replace("D 2.4 m", "")
        assert re.search(rf"\d {own}\b", text) and not re.findall(rf".{{30}}\d {other}\b", text)


def test_units_change_no_figure_in_the_files(tmp_path):
    summaries = [
        json.loads((mapped(write_site(tmp_path, *SITE, site={"units": u})) / "summary.json").read_text("utf-8"))
        for u in ("ft", "m")
    ]
    assert summaries[0]["antennas"] == summaries[1]["antennas"]
    assert summaries[0]["public_peak_percent"] == summaries[1]["public_peak_percent"] > 100


def test_titles_are_short_whatever_the_names(tmp_path):
    buildings = [TOWER | {"name": LONG_NAME, "height": 12}, {"name": f"{LONG_NAME} 2", "offsets": box(-9, 90, 9, 99)}]
    result = assessed(
        tmp_path, [SITE[0][0] | {"name": LONG_NAME, "efficiency": 0.4}], buildings, [COMPOUND | {"name": LONG_NAME}]
    )
    findings = [*result.findings, *assess(load_site(ROOT / "sites/teleport.toml")).findings]
    assert len({finding.code for finding in findings}) >= 8
    assert all(0 < len(finding.title.split()) <= 10 for finding in findings)
    assert all(LONG_NAME in finding.message for finding in result.findings if "…" in finding.title)


def test_findings_on_one_building_are_listed_together(tmp_path):
    towers = [TOWER | {"height": 11}, {"name": "Far", "offsets": box(-9, 90, 9, 99), "height": 18}]
    names = [finding.building for finding in assessed(tmp_path, SITE[0], towers).findings if finding.building]
    assert len(names) >= 4 and names == sorted(names, key=names.index)


def test_nothing_is_said_twice(tmp_path):
    path = write_site(tmp_path, [{"efficiency": 0.4}])
    terminal = " ".join(run("map", path, "--out", tmp_path / "out").output.split())
    for text in (terminal, (tmp_path / "out/map.html").read_text("utf-8"), exhibit(path)[1]):
        assert text.count("implies an efficiency") == 1


def test_terrain_is_drawn_and_the_legend_lists_only_what_is(tmp_path):
    flat = exhibit(write_site(tmp_path))[1]
    assert not any(entry in flat for entry in ("Terrain contours", "Existing fence", "Breach of a fence"))
    path = write_site(tmp_path, terrain=write_terrain(tmp_path, lambda east, north: 100 - 0.2 * north))
    assert "Terrain contours, every" in exhibit(path)[1]
    assert "Terrain contours, every" in (mapped(path) / "map.html").read_text("utf-8")
