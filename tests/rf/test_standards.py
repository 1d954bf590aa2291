"""Each standard's numbers, and that every output follows the one that is chosen."""

import json
import math
import re

import pytest
from editor_kit import Editor
from exhibit_kit import exhibit
from kit import ROOT, box, mapped, message, printed_json, refusal, run, write_site
from pypdf import PdfReader

from radhaz_geo import assess, load_site
from radhaz_geo.rf.limits import BOTH_LIMITS
from radhaz_geo.rf.standards.known import STANDARDS

OTHERS = ["icnirp-2020", "icnirp-1998", "safety-code-6"]
S_BAND = {"diameter": 3.7, "frequency": "2050 MHz", "power": 35, "gain": None, "efficiency": 0.55, "radome": True}
S_BAND |= {"elevation": 5, "mount_height": 3}
YARD = {"name": "Yard", "offsets": box(-9, -9, 9, 14)}
OTTAWA = {"latitude": 45.42, "longitude": -75.7}
OF_THE_FCC = re.compile(r"FCC(?! OET)|CFR|§|Category|[Gg]eneral population")


@pytest.mark.parametrize(
    ("key", "mhz", "w_m2"),
    [
        *((key, 435, (2.175, 10.875)) for key in OTHERS[:2]),
        *((key, mhz, (10, 50)) for key in OTHERS[:2] for mhz in (2050, 29_500)),
        ("icnirp-2020", 146, (2, 10)),
        ("safety-code-6", 36, (1.4907, 7.453)),
        ("safety-code-6", 70, (1.291, 6.455)),
        ("safety-code-6", 144, (1.291, 7.746)),
        ("safety-code-6", 435, (1.664, 13.46)),
        ("safety-code-6", 2050, (4.802, 29.23)),
        ("safety-code-6", 29_500, (10, 50)),
    ],
)
def test_the_worked_values(key, mhz, w_m2):
    assert [10 * STANDARDS[key].limit_mw_cm2(limit, mhz * 1e6) for limit in BOTH_LIMITS] == pytest.approx(w_m2, 5e-4)


@pytest.mark.parametrize(("key", "minutes"), [("fcc", 6), ("icnirp-1998", 1.95), ("safety-code-6", 2.67)])
def test_the_averaging_times(key, minutes):
    assert [STANDARDS[key].averaging_s(mhz) / 60 for mhz in (6000, 29_500)] == pytest.approx([6, minutes], abs=0.005)


def test_the_key_and_the_flag_choose_the_standard(tmp_path):
    path = write_site(tmp_path, [S_BAND])
    assert [printed_json("map", path, "--out", tmp_path / "a")[key] for key in ("limits", "verdict")] == [
        "fcc",
        "compliant",
    ]
    found = printed_json("map", path, "--out", tmp_path / "b", "--limits", "Safety Code 6")
    assert (found["limits"], found["verdict"], found["public_peak_percent"]) == (
        "safety-code-6",
        "exceeds",
        pytest.approx(149, abs=1),
    )
    study = printed_json("study", write_site(tmp_path, [S_BAND], site={"limits": "safety-code-6"}))
    assert study["antennas"][0]["limit_mw_cm2"] == pytest.approx({"public": 0.4802, "occupational": 2.923}, 5e-4)
    assert '"icnirp-2020"' in refusal(write_site(tmp_path, site={"limits": "eu"}))


def test_each_of_canadas_tiers_has_its_own_sum(tmp_path):
    low = {"frequency": "2050 MHz", "gain": None, "efficiency": 0.6, "elevation": 0}
    path = write_site(tmp_path, [low, low | {"frequency": 14}], site={"limits": "safety-code-6"})
    near_field_w_m2 = 4 * 0.6 * 100 / (math.pi * 1.2**2)
    expected = {"public": 1 / 4.802 + 1 / 10, "occupational": 1 / 29.23 + 1 / 50}
    found = printed_json("probe", path, "--at", "0,3,2.7")["percent_of_limit"]
    assert found == pytest.approx({name: 100 * near_field_w_m2 * share for name, share in expected.items()}, 5e-4)


def test_workers_under_their_own_limit_need_no_controls(tmp_path):
    """At 2.7 mW/cm², the beam is over five times Canada's public limit, but under the workers' 2.92."""
    dish = S_BAND | {"power": 132, "elevation": 12}
    mast = {"name": "Deck", "offsets": box(-2, 10, 2, 12), "height": "3 to 4 m", "access": "controlled"}
    path = write_site(
        tmp_path,
        [dish],
        fences=[YARD | {"offsets": box(-9, -9, 9, 30)}],
        site={"limits": "safety-code-6", "accept": {"reflection": "It is an open grating."}},
        platforms=[mast],
    )
    assert assess(load_site(path)).verdict == "compliant"
    assert printed_json("map", path, "--out", tmp_path / "out", "--power", "150")["verdict"] == "controls-needed"


@pytest.mark.parametrize(
    ("key", "other", "stay"),
    [
        ("fcc", None, "in any 6 minutes"),
        ("icnirp-1998", None, "in any 2 minutes"),
        ("safety-code-6", "6 GHz", "in any 6 minutes"),
        ("icnirp-2020", None, None),
    ],
)
def test_a_stay_follows_the_averaging_time(tmp_path, key, other, stay):
    dish = {"frequency": "29.5 GHz", "gain": None, "efficiency": 0.6, "radome": True, "power": 189}
    antennas = [dish, *([dish | {"frequency": other, "power": 0.001}] if other else [])]
    site = {"limits": key, "controls": ["training", "signs", "marked-boundary"]}
    result = assess(load_site(write_site(tmp_path, antennas, fences=[YARD], site=site)))
    said = message(result, "occupational-ground")
    if stay is None:
        assert result.verdict == "controls-needed" and "time limit" not in said and "lockout" in said
    else:  # The beam is at just over twice the workers' limit.
        time = {"fcc": "2 min 59 s", "icnirp-1998": "58 s", "safety-code-6": "1 min 19 s"}[key]
        assert result.verdict == "compliant" and f"{time} {stay}" in said


@pytest.mark.parametrize(
    ("key", "name", "width_pt"),
    [(OTHERS[0], "ICNIRP", 595), (OTHERS[1], "ICNIRP", 595), (OTHERS[2], "Safety Code 6", 612)],
)
def test_nothing_cites_the_fccs_rules_under_another_standard(tmp_path, key, name, width_pt):
    antennas = [{"duty_cycle": 0.9, "power": 200}, S_BAND | {"offset": [2, 0], "elevation": 4, "power": 90}]
    path = write_site(tmp_path, antennas, fences=[YARD], site={"limits": key})
    reader, text = exhibit(path)
    out = mapped(path, command="fence")
    signs = PdfReader(out / "signs.pdf")
    texts = [text, " ".join(page.extract_text() for page in signs.pages), run("study", path).output]
    texts += [run("fence", path, "--out", out).output, (out / "summary.json").read_text("utf-8")]
    for own in texts:
        assert name in " ".join(own.split()) and not OF_THE_FCC.findall(" ".join(own.split()))
    assert not re.findall(r"\b(FCC(?! OET)|CFR|Category)\b", (out / "map.html").read_text("utf-8"))
    assert round(min(reader.pages[0].mediabox[2:])) == round(min(signs.pages[0].mediabox[2:])) == width_pt
    assert {sign["category"] for sign in json.loads((out / "fence.json").read_text("utf-8"))["signs"]} == {None}


def test_a_site_abroad_is_told_of_a_stricter_standard(tmp_path):
    def note(antenna, **site):
        findings = assess(load_site(write_site(tmp_path, [antenna], site=site))).findings
        return " ".join(own.message for own in findings if own.code == "other-limits")

    assert not (note(S_BAND) or note({}, **OTTAWA) or note(S_BAND, limits="fcc", **OTTAWA))
    assert "limit at 2.05 GHz is 48% of the one used here" in (said := note(S_BAND, **OTTAWA)) and "ICNIRP" not in said
    assert "Safety Code 6" in said
    editor = Editor(tmp_path / "site.toml")
    editor.set("limits", "safety-code-6", "site")
    assert editor.result()["verdict"] == "exceeds"


def test_a_batch_adds_a_neighbour_by_each_sites_own_standard(tmp_path):
    (sites := tmp_path / "sites").mkdir()
    half = S_BAND | {"power": 14}  # 0.29 mW/cm² each
    write_site(sites, [half], site={"name": "A", "limits": "safety-code-6"}, file="a.toml")
    write_site(sites, [half | {"offset": [1, 0]}], site={"name": "B"}, file="b.toml")
    run("batch", sites, "--out", tmp_path / "out", "--jobs", 1)
    summaries = [json.loads(path.read_text("utf-8")) for path in sorted((tmp_path / "out").glob("*/summary.json"))]
    assert [(own["limits"], own["verdict"]) for own in summaries] == [
        ("safety-code-6", "exceeds"),
        ("fcc", "compliant"),
    ]


def test_no_other_code_names_a_regulator():
    for path in (ROOT / "src").rglob("*"):
        if path.suffix in (".py", ".js", ".html", ".typ") and "standards" not in path.parts:
            assert not re.findall(r"FCC(?! OET)|CFR|ICNIRP|Safety Code|Health Canada", path.read_text("utf-8")), path
