"""Runs the manual: each page's files are written and its commands run, in order."""

import re
import shlex
import shutil

import geopandas
import pytest
import shapely
import surface
from kit import ROOT, local_crs, run, to_degrees, write_terrain

from radhaz_geo.download.net.services import HOSTS
from radhaz_geo.inputs.sitefile import schema
from radhaz_geo.site.codes import CODES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"(?ms)^```(sh|toml|csv|python)\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch, mirror):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "sites", "sites")
    geopandas.GeoDataFrame({"HEIGHT": [30]}, geometry=[shapely.box(20, 20, 40, 40)], crs=local_crs()).to_file(
        "buildings.gpkg"
    )
    geopandas.GeoDataFrame(geometry=[to_degrees(shapely.box(-9, -9, 9, 9))], crs=4326).to_file(
        "fence.kml", driver="KML"
    )
    write_terrain(tmp_path, lambda east, north: 700 + east / 100)
    for language, text in blocks(page):
        if language == "sh":
            for line in text.splitlines():
                program, *arguments = shlex.split(line, comments=True)
                assert program == "radhaz-geo" and run(*arguments).stdout
        elif language == "python":
            exec(text, {})
        else:
            name, _, content = text.partition("\n")
            (tmp_path / name.removeprefix("# ")).write_text(content, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(
        r"(?:\]\(|src=\")(?!https:)([^)\"#]+)(?:#([\w-]+))?", page.read_text(encoding="utf-8")
    ):
        assert (page.parent / target).is_file(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"))
            assert anchor in {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_the_figures_of_the_worked_example(tmp_path):
    page = ROOT / "docs/worked-example.md"
    for text in (text for language, text in blocks(page) if language == "toml"):
        (tmp_path / text.partition("\n")[0].removeprefix("# ")).write_text(text, encoding="utf-8")
    said, study = page.read_text(encoding="utf-8"), run("study", tmp_path / "uplink.toml").stdout
    rows = re.findall(r"(?m)^\| [A-Z][^|]+ \| ([\d.]+) \| ([\d.]+) \|", said)
    assert len(rows) == 4
    for filed, calculated in rows:
        assert calculated in study and float(calculated) == pytest.approx(float(filed), rel=0.002)
    printed = run("map", tmp_path / "uplink.toml", "--out", tmp_path / "out").stdout
    for figure, in_the_page in (("within 5.2 m", "within 5.2 m"), ("5.4 × the limit", "5.4 times the limit")):
        assert figure in printed and in_the_page in said
    assert "Verdict: compliant" in run("map", tmp_path / "fenced.toml", "--out", tmp_path / "out").stdout


def test_every_key_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    tables = [*schema.SiteFileTable.__subclasses__(), *schema.ShapeTable.__subclasses__()]
    assert [key for table in tables for key in table.known_keys() if f"`{key}`" not in manual] == []


def test_every_key_is_used_by_a_test():
    tests = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "tests").rglob("*.py"))
    assert [
        key
        for key in (own.partition(".")[2] for own in surface.keys(schema))
        if not re.search(rf'"{key}":|\b{key} ?=', tests)
    ] == []


def test_one_page_lists_every_doubt_as_it_is_declared():
    rows = re.findall(
        r"(?m)^\| `([a-z-]+)` \| (.*?) \| .+ \| (.*?) \| (.*?) \|$",
        (ROOT / "docs/doubts.md").read_text(encoding="utf-8"),
    )
    assert rows == [(code, own.title.replace("{}", "…"), own.subject, own.settled_by) for code, own in CODES.items()]
    assert max(len(own.title_for("a very long name of a building").split()) for own in CODES.values()) <= 10


def test_the_codes_that_the_source_raises_are_those_declared():
    source = "".join(
        file.read_text(encoding="utf-8") for file in (ROOT / "src").rglob("*.py") if file.name != "codes.py"
    )
    raised = set(re.findall(r'(?:[dD]oubt|Reason|unverified)\(\s*"([a-z-]+)"', source))
    assert raised <= set(CODES) and [code for code in CODES if f'"{code}"' not in source] == []


def test_the_manual_lists_the_hosts_of_fetch():
    sources = (ROOT / "docs/getting-data.md").read_text(encoding="utf-8").split("### ")[1]
    assert set(re.findall(r"`([\w.-]+\.(?:org|com|gov))`", sources)) == HOSTS
