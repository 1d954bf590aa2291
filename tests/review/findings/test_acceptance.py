import json
import re
import sqlite3
import zipfile

import pytest
from exhibit_kit import exhibit
from kit import box, mapped, refusal, run, unverified, write_site
from verdict_kit import LOCKED, TOWER, assessed

from radhaz_geo.inputs.journal import Journal

REASON = "It is a shed under 4 m, seen on 2026-05-02."
ACCEPT = {"accept": {"unknown-height": REASON}}


SHED, OFFICE = {"name": "Shed", "offsets": box(-3, 20, 3, 26)}, TOWER | {"name": "Head Office"}


def accepting(folder, accept, antennas=({},)):
    return assessed(folder, antennas, [SHED, OFFICE], [LOCKED], {"accept": accept})


def open_subjects(result):
    return [finding.subject for finding in result.findings if finding.severity == "unverified"]


@pytest.mark.parametrize("key", ["unknown-height: Shed", "Unknown_Height:shed ", "unknown height :  SHED"])
def test_a_subject_is_answered_alone(tmp_path, key):
    result = accepting(tmp_path, {key: REASON})
    assert (open_subjects(result), result.warnings) == (["Head Office"], ())
    assert f'(unknown-height: "Shed"): "{REASON}"' in result.scope


def test_each_subject_has_its_own_reason(tmp_path):
    result = accepting(tmp_path, {"unknown-height: Head Office": "Two stories.", "unknown-height": REASON})
    reasons = {finding.subject: finding.accepted for finding in result.findings if finding.accepted}
    assert (result.verdict, reasons) == ("compliant", {"Shed": REASON, "Head Office": "Two stories."})


@pytest.mark.parametrize(
    ("subjects", "left"), [([], ["ES-1, ES-2"]), (["ES-2"], ["ES-1"]), (["ES-1", "ES-2"], []), (["ES-1, ES-2"], [])]
)
def test_antennas_are_answered_one_by_one_or_together(tmp_path, subjects, left):
    antennas = [{"gain": 40, "power": 1}, {"gain": 40, "power": 1, "offset": [3, 0]}]
    accept = {f"low-gain: {subject}": "Measured." for subject in subjects}
    result = assessed(tmp_path, antennas, fences=[LOCKED], site={"accept": accept})
    assert (open_subjects(result), result.warnings) == (left, ())


def test_a_code_alone_names_all_that_it_covers_in_every_output(tmp_path):
    sheds = [
        {"name": f"Shed {letter}", "offsets": box(-3, 12 + 3 * n, 3, 14 + 3 * n)} for n, letter in enumerate("ABCDEFGH")
    ]
    path = write_site(tmp_path, buildings=sheds, fences=[LOCKED], site=ACCEPT)
    names, out = [shed["name"] for shed in sheds], mapped(path, "--also", "kmz,dxf")
    texts = [
        json.loads((out / "summary.json").read_text())["message"],
        (out / "map.html").read_text(encoding="utf-8").partition('id="conditions"')[2].partition("</ul>")[0],
        (out / "zones.dxf").read_text(encoding="latin-1").partition("Verdict")[2],
        zipfile.ZipFile(out / "zones.kmz").read("doc.kml").decode().partition("<Folder")[0],
        run("map", path, "--out", out).stdout.partition("Verdict")[2].partition("\n\n")[0],
        " ".join(exhibit(path)[1].partition("Measures stated by the applicant")[2].split()),
    ]
    assert [[name for name in names if name not in text] for text in texts] == [[]] * len(texts)
    collection = json.loads((out / "zones.geojson").read_text())
    assert (collection["accepted"], collection["accepted_subjects"]) == (ACCEPT["accept"], {"unknown-height": names})


def test_the_terminal_and_the_summary_give_the_key_that_accept_takes(tmp_path):
    path = write_site(tmp_path, buildings=[TOWER], fences=[LOCKED])
    assert '"unknown-height: Tower"' in run("map", path, "--out", tmp_path).stdout
    assert json.loads((tmp_path / "summary.json").read_text())["findings"][0]["subject"] == "Tower"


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
    assert REASON in exhibit(path)[1].partition("Measures stated by the applicant")[2]


@pytest.mark.parametrize(
    ("code", "warning"),
    [
        ("public-ground", "cannot be accepted"),
        ("unknown-hieght", 'The nearest is "unknown-height"'),
        ("unknown-height: Towr", 'The nearest is "unknown-height: Tower"'),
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
        assert "may be stronger than calculated" in run(*arguments).stderr


@pytest.mark.parametrize(("elevation", "feet"), [(20, "53.4"), (14, "34.7")])
def test_an_accepted_height_is_stated_with_today_s_deciding_height(tmp_path, elevation, feet):
    """A person on the near edge meets the beam from 2.7 + 50·tan(el) − 2.4/cos(el) − 2 m: 53.6 ft, and 35.1 ft."""
    site = {"units": "ft", "accept": {"unknown-height: Tower": "60 ft tall, measured"}}
    path = write_site(tmp_path, [{"elevation": elevation}], [TOWER], [LOCKED], site)
    message = json.loads(run("map", path, "--out", tmp_path, "--json").stdout)["message"]
    clause = re.search(r'holds only if the height of "Tower" is under ([\d.]+) ft', message)
    assert float(clause[1]) == pytest.approx(float(feet), abs=0.4)
    assert clause[0] in exhibit(path)[1].partition("on these conditions")[2].partition("Introduction")[0]


def test_a_name_that_could_mean_two_buildings_accepts_neither(tmp_path):
    sheds = [SHED, OFFICE | {"name": "Shed"}]
    result = assessed(tmp_path, buildings=sheds, fences=[LOCKED], site={"accept": {"unknown-height: Shed": REASON}})
    assert open_subjects(result) == ["Shed at [0, 23]", "Shed at [0, 55]"]
    assert (
        'could mean 2 separate buildings, so it covers none of them. Write "unknown-height: Shed at'
        in result.warnings[0]
    )
    accept = {"accept": {"unknown-height: Shed at [0, 23]": REASON}}
    assert open_subjects(assessed(tmp_path, buildings=sheds, fences=[LOCKED], site=accept)) == ["Shed at [0, 55]"]
    assert assessed(tmp_path, buildings=[SHED], fences=[LOCKED], site=accept).verdict == "compliant"


def test_the_parts_of_one_building_are_one_subject(tmp_path):
    parts = [SHED, SHED | {"offsets": box(-3, 26, 3, 32)}]
    result = assessed(tmp_path, buildings=parts, fences=[LOCKED], site={"accept": {"unknown-height: Shed": REASON}})
    assert (result.verdict, result.message.count('the height of "Shed" is under')) == ("compliant", 2)


def test_an_accepted_feed_is_never_called_clear(tmp_path):
    vsat = {"type": "offset-dish", "diameter": 1.2, "power": 2, "gain": 43, "mount_height": 1.5}
    path = write_site(tmp_path, [vsat], site={"accept": {"unknown-feed": "The feed is covered."}})
    said = f"{run('map', path, '--out', tmp_path).stdout} {exhibit(path)[1]}"
    assert said.count("Except at the feed that the applicant's statement covers, no") >= 2
    assert "Any other place up to" not in said and "close to the limit" not in said
