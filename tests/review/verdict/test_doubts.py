import json
import sqlite3
import zipfile
from dataclasses import replace

import pytest
import shapely
from exhibit_kit import exhibit
from kit import box, codes, mapped, refusal, run, unverified, write_site
from verdict_kit import LOCKED, TOWER, assessed

from radhaz_geo import assess, load_site
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.site.remarks import Doubt

REASON = "It is a shed under 4 m, seen on 2026-05-02."
ACCEPT = {"accept": {"unknown-height": REASON}}


def with_doubts(folder, *doubts):
    return assess(replace(load_site(write_site(folder, fences=[LOCKED])), doubts=doubts))


@pytest.mark.parametrize(
    ("area", "up_to_m", "verdict"),
    [
        (None, 100, "unverified"),
        (shapely.box(-5, 50, 5, 60), 100, "unverified"),
        (shapely.box(-5, -60, 5, -50), 100, "compliant"),
        # The beam's underside is 2.7 + 50·tan 20° − 2.4/cos 20° = 18.3 m up there.
        (shapely.box(-5, 50, 5, 60), 18.5, "unverified"),
        (shapely.box(-5, 50, 5, 60), 18.1, "compliant"),
    ],
)
def test_a_doubt_counts_only_where_it_could_hide_exposure(tmp_path, area, up_to_m, verdict):
    result = with_doubts(tmp_path, Doubt("odd", "Odd", "a.dxf", "something was left out.", area, up_to_m))
    assert result.verdict == verdict and codes(result).count("odd") == 1


def test_doubts_far_from_the_beam_are_one_note(tmp_path):
    result = with_doubts(
        tmp_path, *(Doubt("odd", "Odd", "a.dxf", f"number {n}.", shapely.Point(n, -50).buffer(1)) for n in range(9))
    )
    [note] = [finding.message for finding in result.findings if finding.code == "odd"]
    assert "number 0." in note and "8 more" in note


def test_what_a_reader_loses_is_a_doubt():
    journal = Journal()
    journal.account("a.kml", "feature", 5, 3, {"points": 2, "paths": 0})
    assert not journal.doubts and str(journal.readings[0]) == "a.kml: 3 of 5 features used. Left out: 2 points."
    journal.account("b.kml", "feature", 5, 3, {"points": 1})
    assert [doubt.code for doubt in journal.doubts] == ["unaccounted"]


def test_accept_makes_notes_of_one_code_alone(tmp_path):
    result = assessed(tmp_path, buildings=[TOWER], fences=[LOCKED], site=ACCEPT)
    assert (result.verdict, result.findings[0].severity, result.findings[0].accepted) == ("compliant", "note", REASON)
    assert result.warnings == ()
    assert unverified(assessed(tmp_path, [{"quantity": 2}], [TOWER], [LOCKED], ACCEPT)) == ["unplaced-antennas"]


def test_every_output_gives_the_reason(tmp_path):
    path = write_site(tmp_path, buildings=[TOWER], fences=[LOCKED], site=ACCEPT)
    assert REASON in run("fence", path, "--out", tmp_path / "out").stdout
    out = mapped(path, "--also", "kmz,gpkg,dxf")
    for name in ("summary.json", "zones.geojson", "map.html", "fence.json", "fence.geojson", "zones.dxf"):
        assert REASON in (out / name).read_text(encoding="latin-1"), name
    assert REASON in zipfile.ZipFile(out / "zones.kmz").read("doc.kml").decode()
    with sqlite3.connect(out / "zones.gpkg") as database:
        assert REASON in database.execute("SELECT metadata FROM gpkg_metadata").fetchone()[0]
    database.close()
    assert REASON in json.loads(run("batch", path, "--out", tmp_path / "fleet", "--json").stdout)["sites"][0]["message"]
    assert REASON in exhibit(path)[1].partition("What the applicant states")[2]


@pytest.mark.parametrize(
    ("code", "warning"),
    [
        ("public-ground", "can't be accepted"),
        ("unknown-hieght", 'The nearest is "unknown-height"'),
        ("terrain-gap", "can be removed"),
    ],
)
def test_an_entry_that_does_nothing_is_warned_of(tmp_path, code, warning):
    path = write_site(tmp_path, buildings=[TOWER], site={"accept": {code: REASON}})
    result = run("map", path, "--out", tmp_path)
    assert warning in result.stderr and "Verdict: exceeds" in result.stdout


@pytest.mark.parametrize("accept", [["unknown-height"], {"unknown-height": True}, {"unknown-height": " "}])
def test_accept_needs_a_reason(tmp_path, accept):
    assert "no reason" in refusal(write_site(tmp_path, site={"accept": accept}))


def test_a_study_and_a_probe_warn_of_doubts(tmp_path):
    path = write_site(tmp_path, [{"gain": 40}], fences=[{"offsets": box(-9, -9, 9, 9)}])
    for arguments in (["study", path], ["probe", path, "--at", "0,9,2"]):
        assert "may be drawn too weak" in run(*arguments).stderr
