import json

from kit import ROOT, contents, mapped, run, write_site


def test_init_then_map(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("init")
    assert "Verdict: controls-needed" in run("map", "site.toml").stdout
    assert sorted(contents(tmp_path / "outputs/site")) == ["map.html", "summary.json", "zones.geojson"]
    assert "already exists" in run("init", code=2).stderr


def test_strict_and_json(tmp_path):
    result = run("map", write_site(tmp_path, [{"elevation": 3}]), "--out", tmp_path, "--strict", "--json", code=1)
    assert json.loads(result.stdout) == json.loads((tmp_path / "summary.json").read_text())
    assert "25.205" in result.stderr
    run("map", write_site(tmp_path, [{"mount_height": 9}]), "--out", tmp_path, "--strict")


def test_bad_input_leaves_earlier_outputs_whole(tmp_path):
    before = contents(out := mapped(write_site(tmp_path)))
    assert "nothing.toml: there is no such file" in run("map", tmp_path / "nothing.toml", "--out", out, code=2).stderr
    run("map", write_site(tmp_path, [{"power": "5 MW"}]), "--out", out, code=2)
    assert "--basemap" in run("map", write_site(tmp_path), "--out", out, "--basemap", "javascript:x", code=2).stderr
    assert contents(out) == before


def test_outputs_from_other_inputs_are_pointed_out(tmp_path):
    path, out = write_site(tmp_path), tmp_path / "out"
    for arguments in (["exhibit"], ["fence"], ["map", "--also", "png,kmz,gpkg,dxf"], ["map"]):
        assert "out of date" not in run(*arguments, path, "--out", out).stderr
    warning = run("map", path, "--out", out, "--power", 5).stderr
    assert all(
        name in warning for name in ("exhibit.pdf", "fence.csv", "plan.png", "zones.kmz", "zones.gpkg", "zones.dxf")
    )


def test_the_review_is_printed(tmp_path):
    text = run("fence", ROOT / "sites/southfield.toml", "--out", tmp_path).stdout
    assert all(part in text for part in ("is not adequate", "Length to next", "NOTICE", "Maximum power", "[[fence]]"))
