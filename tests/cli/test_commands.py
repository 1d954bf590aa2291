import errno
import json
import subprocess
import sys
from pathlib import Path

import pytest
from kit import box, mapped, printed_json, run, write_geojson, write_site, write_terrain
from shapely import Polygon

import radhaz_geo


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_init_then_map(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("init")
    assert "Verdict: controls-needed" in run("map", "site.toml").stdout
    assert sorted(contents(tmp_path / "outputs/site")) == ["map.html", "summary.json", "zones.geojson"]
    assert "already exists" in run("init", code=2).stderr


def test_the_public_api_and_version():
    assert radhaz_geo.__all__ == ["InputError", "__version__", "assess", "load_site"]
    assert run("--version").stdout == f"radhaz-geo {radhaz_geo.__version__}\n"


def test_strict_and_json(tmp_path):
    result = run("map", write_site(tmp_path, [{"elevation": 3}]), "--out", tmp_path, "--strict", "--json", code=1)
    assert json.loads(result.stdout) == json.loads((tmp_path / "summary.json").read_text())
    assert "25.205" in result.stderr
    run("map", write_site(tmp_path, [{"mount_height": 9}]), "--out", tmp_path, "--strict")


def test_probe(tmp_path):
    path = write_site(tmp_path, [{"elevation": 0}], terrain=write_terrain(tmp_path, lambda e, n: 50 - 0.1 * n))
    assert printed_json("probe", path, "--at", "0,100,12.7")["density_mw_cm2"] == pytest.approx(
        5.344 * 68.45 / 100, rel=1e-3
    )
    assert printed_json("probe", path, "--at", "0,100,2.7")["density_mw_cm2"] < 0.01
    by_position = printed_json("probe", path, "--lat", "40 00 03.2422 N", "--lon", "-100", "--height", "41' 8\"")
    assert by_position["percent_of_limit"]["occupational"] == pytest.approx(73.2, abs=0.1)
    assert "Over the public limit." in run("probe", path, "--at", "-1,100,12.7").stdout
    behind = printed_json("probe", path, "--at", "0,-350,0")["antennas"][0]
    assert behind["range_m"] == pytest.approx((350**2 + (35 - 2.7) ** 2) ** 0.5, abs=0.01)
    assert "EAST,NORTH,UP" in run("probe", path, "--at", "1,2", code=2).stderr


def test_users_text_stays_text_in_the_terminal(tmp_path):
    name = "[bold red]x[/] :smile: \x1b[2J"
    for command in ("map", "study"):
        text = run(
            command, write_site(tmp_path, [{"name": name}]), *(["--out", tmp_path] if command == "map" else [])
        ).stdout
        assert "[bold red]x[/] :smile:" in text and "\x1b" not in text


def test_an_old_windows_code_page_and_lean_imports(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp437")
    path = write_site(tmp_path, [{"name": "東"}])
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "radhaz_geo", "study", path], capture_output=True, check=True
    )
    assert b"4etaP/A" in result.stdout and b"numpy" not in result.stderr


def test_bad_input_leaves_earlier_outputs_whole(tmp_path):
    before = contents(out := mapped(write_site(tmp_path)))
    assert "nothing.toml: there is no such file" in run("map", tmp_path / "nothing.toml", "--out", out, code=2).stderr
    run("map", write_site(tmp_path, [{"power": "5 MW"}]), "--out", out, code=2)
    assert "--basemap" in run("map", write_site(tmp_path), "--out", out, "--basemap", "javascript:x", code=2).stderr
    assert contents(out) == before


@pytest.mark.parametrize(
    ("method", "calls", "error", "code", "cause"),
    [
        ("write_bytes", 3, OSError(errno.ENOSPC, "No space left on device"), 2, "Free some disk space"),
        ("replace", 6, PermissionError(errno.EACCES, "In use"), 2, "Close any program"),
        ("replace", 6, KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_a_fault_at_any_step_of_writing_changes_nothing(tmp_path, monkeypatch, method, calls, error, code, cause):
    before = contents(out := mapped(write_site(tmp_path)))
    path, real = write_site(tmp_path, [{"power": 1}]), getattr(Path, method)
    for failing in range(calls):
        count = iter(range(99))

        def fail(*arguments, failing=failing, count=count):
            if next(count) == failing:
                raise error
            return real(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(Path, method, fail)
            assert cause in run("map", path, "--out", out, code=code).stderr
        assert contents(out) == before


def test_a_kill_at_any_step_leaves_no_mix(tmp_path):
    from radhaz_geo.report.output import write_all

    names = ("map.html", "zones.geojson", "summary.json")
    script = (
        "import os, sys, pathlib; from radhaz_geo.report.output import write_all\n"
        "real, count = pathlib.Path.replace, iter(range(9))\n"
        "pathlib.Path.replace = lambda *a: os._exit(9) if next(count) == int(sys.argv[2]) else real(*a)\n"
        f"write_all(pathlib.Path(sys.argv[1]), dict.fromkeys({names}, b'new'))"
    )
    for step in range(6):
        write_all(tmp_path, dict.fromkeys(names, b"old"))
        assert subprocess.run([sys.executable, "-c", script, tmp_path, str(step)]).returncode == 9
        left = {name: (tmp_path / name).read_bytes() for name in names if (tmp_path / name).exists()}
        assert len(set(left.values())) <= 1 and ("summary.json" not in left or len(left) == 3)


def test_outputs_from_other_inputs_are_pointed_out(tmp_path):
    path, out = write_site(tmp_path), tmp_path / "out"
    for arguments in (["exhibit"], ["fence"], ["map", "--also", "png,kmz,gpkg,dxf"], ["map"]):
        assert "out of date" not in run(*arguments, path, "--out", out).stderr
    warning = run("map", path, "--out", out, "--power", 5).stderr
    assert all(
        name in warning for name in ("exhibit.pdf", "fence.csv", "plan.png", "zones.kmz", "zones.gpkg", "zones.dxf")
    )


def test_an_input_is_never_overwritten(tmp_path):
    before = write_geojson(tmp_path / "zones.geojson", [(Polygon(box(-9, -9, 9, 9)), {})]).read_bytes()
    assert (
        "one of the inputs"
        in run("map", write_site(tmp_path, fences=[{"file": "zones.geojson"}]), "--out", tmp_path, code=2).stderr
    )
    assert (tmp_path / "zones.geojson").read_bytes() == before and not (tmp_path / "map.html").exists()
