"""The exhibit is in the words of a filing."""

import ast
import datetime
import re
from dataclasses import replace

import pytest
import shapely
from exhibit_kit import exhibit
from kit import ROOT, box, write_geojson, write_site, write_terrain
from verdict_kit import COMPOUND, LOCKED, TOWER

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.load import load
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.document import exhibit_blocks
from radhaz_geo.report.exhibit.doubts import DOUBTS
from radhaz_geo.review.exposure.kinds import KINDS
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import assess_site
from radhaz_geo.site.codes import CODES
from radhaz_geo.site.remarks import Doubt

BRITISH = r"\b(centre[sd]?|(kilo|centi)?metres?|storeys?|neighbour\w*|colours?|modelled|labelled|licence|grey)\b"
NOT_FOR_A_REVIEWER = [
    r"\b(?![SRA]_(nf|ff|feed|t)\b)[A-Za-z]+_[a-z]+",
    r"\[\[?[a-z]+\]|--[a-z]|\.json|\.toml\b",
    r"(?i)site file|this product|fetch|what-if|\bunverified\b|controls-needed|marked-boundary",
    r"(^|\. )(Give|Add|Check|Correct|Type it|Lock|Write|Run|Use|"
    r"See where|Switch off|Extend|Raise|Fence the|Close it)\b",
    r"[0-9]e-[0-9]",
    f"(?i){BRITISH}",
    *(code for code in CODES if "-" in code and code not in ("surface-model",)),
]
CONTROLS = {"controls": ["training", "signs", "lockout"]}


def read(site):
    """The codes of its findings, and all that its exhibit says but for the names of the input files."""
    assessment = assess_site(site)
    with phrases.in_units(site.units):
        content = exhibit_blocks(FenceReview(assessment), datetime.date(2026, 1, 1))
    texts = []
    for block in (block for block in content if block.get("key") != "files"):
        texts += blocks.texts({key: own for key, own in block.items() if key not in ("svgs", "key", "kind")})
        texts += [text for svg in block.get("svgs", ()) for text in re.findall(r">([^<]+)</text>", svg)]
    return {finding.code for finding in assessment.findings}, texts


def faults(texts):
    return [(found[0], text) for text in texts for own in NOT_FOR_A_REVIEWER if (found := re.search(own, text))]


def test_every_doubt_is_worded_without_what_its_reader_said(tmp_path):
    assert list(DOUBTS) == list(CODES)
    site = load(write_site(tmp_path, fences=[LOCKED]))
    doubts = tuple(
        Doubt(code, "b.gpkg", "it has no height_field.", "Use --force.", "Shed, east side") for code in CODES
    )
    codes, texts = read(replace(site, doubts=doubts))
    assert codes >= set(CODES) and faults(texts) == []


def scenes(folder):
    features = [(shapely.box(-10, 50, 10, 60), {"height_agl_m": 9, "est_height": 30}), (shapely.Point(0, 90), {})]
    write_geojson(folder / "b.json", [*features, (shapely.box(-10, 100, 10, 110), {"building:levels": 2})])
    hill = write_terrain(folder, lambda east, north: 500 + (north - 60).clip(0, 90))
    tall, deck = TOWER | {"height": 21}, {"offsets": box(-9, 30, 9, 33), "height": 13}
    closed = {"access": "controlled", "roof_access": "controlled"}
    small = {"diameter": 1.2, "power": 2, "gain": 43, "feed_diameter": 0.05, "mount_height": 2.8}
    write_geojson(folder / "f.json", [(shapely.LineString([(-8, -9), (-8, 9), (8, 9), (8, -9)]), {"name": "Fence"})])
    mast, wall = tall | {"lattice": True}, {"name": "Hall", "offsets": box(-9, -20, 9, -9), "height": 9}
    return [
        {"buildings": [mast, wall], "fences": [{"file": "f.json"}], "site": {"ambient": "96%"}},
        {
            "antennas": [{}, small | {"offset": [0, -8]}, {"offset": [40, 0], "third_party": True}],
            "buildings": [mast | {"access": "controlled"}, wall],
            "site": {"ambient": "10%", "ambient_source": "A survey"},
        },
        {"antennas": [{"power": 400, "efficiency": 0.4, "eirp": 80}], "buildings": [tall], "platforms": [deck]},
        {"buildings": [tall | closed], "platforms": [deck | {"access": "controlled"}], "fences": [COMPOUND]},
        {"buildings": [{"file": "b.json"}], "fences": [LOCKED], "terrain": hill, "site": {"units": "ft"}},
        {"antennas": [{"power": 15}], "buildings": [TOWER | {"height": 60}], "fences": [LOCKED | {"proposed": True}]},
        {"antennas": [small]},
        {"antennas": [{"frequency": "2050 MHz", "gain": 32}], "site": {"latitude": 45.42, "longitude": -75.7}},
        {"buildings": [TOWER | {"default_height": 6}], "fences": [LOCKED]},
        {"antennas": [small | {"power": 1, "feed_diameter": None, "mount_height": 1.5, "duty_cycle": 0.5}]},
        {
            "antennas": [{"mount_height": 7, "gain": None, "frequency": "Ku"}],
            "buildings": [{"file": "b.json", "default_height": 6}],
        },
        {
            "buildings": [TOWER, {"offsets": box(-3, -3, 3, 3), "height": 9}],
            "site": {"accept": {"unknown-height": "Seen."}},
        },
        {"antennas": [{"exclusive": "a"}, {"exclusive": "a", "offset": [9, 0]}], "site": {"method": "diffraction"}},
    ]


def test_so_is_every_other_finding(tmp_path):
    seen = set()
    for scene in scenes(tmp_path):
        codes, texts = read(load(write_site(tmp_path, **scene)))
        seen |= codes
        assert faults(texts) == []
    rows = (ROOT / "docs/outputs.md").read_text(encoding="utf-8").partition("## Findings")[2].partition("## map")[0]
    listed = {code for row in re.findall(r"(?m)^\| (`.*?) \|", rows) for code in re.findall("`(.*?)`", row)} - {"code"}
    assert {f"public-{kind.name}" for kind in KINDS} < listed and listed - seen == set()


def test_all_that_the_product_prints_is_in_american_spelling():
    found = []
    for file in (ROOT / "src").rglob("*.py"):
        tree = ast.parse(file.read_text(encoding="utf-8"))
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        texts = [n.value for n in ast.walk(tree) if isinstance(n, ast.Constant) and n not in docstrings]
        sentences = [text for text in texts if isinstance(text, str) and " " in text and "|" not in text]
        if file.name not in ("quantities.py", "names.py"):  # their tables read either spelling
            found += [(file.name, text) for text in sentences if re.search(BRITISH, text, re.IGNORECASE)]
    assert found == []


def test_a_building_with_no_name_is_told_by_its_address_or_its_place(tmp_path):
    address = {"addr:housenumber": "20", "addr:street": "Pine Street", "height": 40}
    write_geojson(
        tmp_path / "b.json", [(shapely.box(-9, 50, 9, 60), {"height": 30}), (shapely.box(-9, 80, 9, 90), address)]
    )
    typed = {"offsets": box(-9, 30, 9, 40), "height": 20}
    text = " ".join(read(load(write_site(tmp_path, buildings=[{"file": "b.json"}, typed], site={"units": "m"})))[1])
    for told in ("the building 30.0 m north of the antenna", "the building 50.0 m north of", '"20 Pine Street"'):
        assert f"the interior of {told}" in text
    assert not re.search(r"\bb 1\b|Building 2", text)


def test_a_fetched_building_is_not_told_by_its_mark():
    site = load(ROOT / "tests/releases/0.2.0/fetched.toml")
    assert any(re.fullmatch("Building [0-9A-F]{6}", building.name) for building in site.buildings)
    assert not re.search("Building [0-9A-F]{6}|height_agl", " ".join(read(site)[1]))


@pytest.mark.parametrize("name", ["example", "teleport", "truck"])
def test_each_table_and_figure_is_numbered_and_referred_to(name):
    site = load(ROOT / f"sites/{name}.toml")
    with phrases.in_units(site.units):
        content = exhibit_blocks(FenceReview(assess_site(site)), datetime.date(2026, 1, 1))
    prose = " ".join(block["text"] for block in content if block["kind"] == "text")
    for kind in ("Table", "Figure"):
        own = [block for block in content if block["kind"] == kind.lower()]
        assert [block["label"] for block in own] == [f"{kind}\xa0{n}" for n in range(1, len(own) + 1)]
        referred = {int(number) for number in re.findall(rf"{kind}\xa0(\d+)", prose)}
        for first, last in re.findall(rf"{kind}\xa0(\d+) to {kind}\xa0(\d+)", prose):
            referred |= set(range(int(first), int(last)))
        assert referred == set(range(1, len(own) + 1)) and all(block["title"] for block in own)


def test_the_numbers_of_each_formula_give_its_result(tmp_path):
    site = load(write_site(tmp_path, [{"feed_diameter": 0.15}], site={"units": "ft"}))
    with phrases.in_units("ft"):
        equations = site.antennas[0].transmitter.radio.equations()
    for equation in equations:
        python = re.sub(r"(\d)π", r"\1*π", equation.numbers.replace(",", ""))
        for sign, plain in (("π", "3.14159265"), ("×", "*"), ("²", "**2"), ("^", "**")):
            python = python.replace(sign, plain)
        result = float(equation.result.replace(",", "").split()[0])
        assert eval(python) == pytest.approx(result, rel=2e-3), equation
    assert "68.45 m (224.6 ft)" in [equation.result for equation in equations]


def test_both_parts_of_the_rules_are_cited(tmp_path):
    text = " ".join(exhibit(write_site(tmp_path, site=CONTROLS))[1].split())
    assert "25.115(p)" in text and "100.120(e)" in text
