import datetime
import json
import subprocess
import sys

import pypdf
import pytest
from fetch_kit import BLOCK, east_site, tree
from kit import mapped, printed_json, run
from mirror import ELEVATION, RELEASE, arcgis_error


def test_from_init_to_an_exhibit(tmp_path, mirror):
    mirror.centre, mirror.overture = (39 + 50 / 60, -98 - 35 / 60), [(BLOCK, {"height": 30.0})]
    run("init", path := tmp_path / "site.toml")
    path.write_bytes(typed := path.read_bytes().replace(b"\n", b"\r\n"))
    said = run("fetch", path).stdout
    assert said.index(ELEVATION) < said.index("Saved") < said.index("Next: radhaz-geo map")
    assert path.read_bytes().startswith(typed) and b"\n" not in path.read_bytes().replace(b"\r\n", b"")
    page = (mapped(path) / "map.html").read_text(encoding="utf-8")
    pdf = pypdf.PdfReader(mapped(path, command="exhibit") / "exhibit.pdf")
    text = " ".join(" ".join(leaf.extract_text() for leaf in pdf.pages).split())
    for credit in ("Overture Maps Foundation", "FEMA", "3DEP", "USDA", RELEASE, str(datetime.date.today())):
        assert credit in page and credit in text
    assert "image/jpeg" in page and any(leaf.images for leaf in pdf.pages)
    assert "Nothing to download" in run("fetch", path).stdout


def test_the_real_command(tmp_path, mirror):
    mirror.overture = [(BLOCK, {"height": 30.0})]
    (tmp_path / "own.parquet").write_bytes(mirror.parquet("building"))
    command = [sys.executable, "-m", "radhaz_geo", "fetch", east_site(tmp_path, buildings=[{"file": "own.parquet"}])]
    done = subprocess.run([*command, "--json"], capture_output=True, check=True)
    assert "1 building," in json.loads(done.stdout)["saved"][1]["text"] and b"Warning" not in done.stderr


def test_a_dry_run(tmp_path, mirror):
    before = (path := east_site(tmp_path)).read_bytes()
    assert "Overture Maps and USA Structures" in run("fetch", path, "--dry-run").stdout
    assert printed_json("fetch", path, "--dry-run", "--only", "terrain, Imagery")["hosts"][0] == ELEVATION
    assert mirror.requests == [] and tree(tmp_path) == {"site.toml": before}


def test_a_failure_exits_1(tmp_path, mirror):
    mirror.fail(ELEVATION, arcgis_error("[red]\x1b[2Jgone"))
    result = run("fetch", east_site(tmp_path), "--only", "terrain,buildings", "--radius", "2000 ft", code=1)
    assert "[red] [2Jgone" in result.stderr and "Saved buildings.gpkg" in result.stdout and "Next" not in result.stdout


def test_ctrl_c_exits_130(tmp_path, mirror, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    mirror.fail(ELEVATION, 503)
    monkeypatch.setattr("radhaz_geo.download.net.web.sleep", interrupt)
    assert "unchanged" in run("fetch", east_site(tmp_path), code=130).stdout


def test_a_roof_that_did_not_come_is_told_of(tmp_path, mirror):
    result = run("fetch", east_site(tmp_path, {"mounted_on": "Depot"}), "--only", "buildings")
    assert 'no building is named "Depot"' in result.stderr


@pytest.mark.parametrize(
    ("flags", "site", "cause"),
    [
        (["--only", "trees"], {}, '--only: "trees"'),
        (["--radius", "far"], {}, "--radius"),
        (["--radius", "90 km"], {}, "--radius"),
        ([], {"latitude": None, "longitude": None}, "latitude and longitude are missing"),
    ],
)
def test_bad_input_exits_2(tmp_path, mirror, flags, site, cause):
    assert cause in run("fetch", east_site(tmp_path, site=site), *flags, code=2).stderr and mirror.requests == []
