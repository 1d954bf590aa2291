import csv
import json

from kit import box, run, write_site, write_terrain

VALUES = [
    part
    for pair in ("diameter=2.4m", "power=13W", "efficiency=0.6", "frequency=14.25", "mount_height=2")
    for part in ("--set", pair)
]


def fleet(out):
    return list(csv.DictReader((out / "fleet.csv").open(encoding="utf-8-sig")))


def batch(folder, *arguments, code=0):
    result = run(
        "batch",
        *arguments,
        "--out",
        folder / "out",
        "--json",
        *([] if "--jobs" in arguments else ["--jobs", 1]),
        code=code,
    )
    return json.loads(result.stdout)


def test_worst_first_and_a_bad_site_stops_nothing(tmp_path):
    write_site(tmp_path, [{"mount_height": 9}], site={"name": "Clear", "latitude": 41}, file="a.toml")
    write_site(tmp_path, [{"power": "lots"}], site={"name": "Broken", "latitude": 42}, file="b.toml")
    write_site(
        tmp_path, fences=[{"offsets": box(-9, -9, 9, 9)}], site={"name": "Fenced", "latitude": 43}, file="c.toml"
    )
    write_site(tmp_path, site={"name": "Bad", "latitude": 44}, file="d.toml")
    write_site(tmp_path, [{"power": 900}], site={"name": "Worse"}, file="e.toml")
    batch(tmp_path, tmp_path, "--jobs", 2, "--exhibit", code=2)
    rows = fleet(tmp_path / "out")
    assert [(row["site"], row["verdict"]) for row in rows] == [
        *[
            ("Worse", "exceeds"),
            ("Bad", "exceeds"),
            ("Broken", "error"),
            ("Fenced", "controls-needed"),
            ("Clear", "compliant"),
        ]
    ]
    assert "b.toml" in rows[2]["message"] and "lots" in rows[2]["message"]
    assert "No buildings were examined. The ground is assumed to be level." in rows[4]["message"]
    assert sorted(path.parent.name for path in tmp_path.glob("out/*/exhibit.pdf")) == ["a", "c", "d", "e"]


def test_only_what_changed_is_mapped_again(tmp_path, monkeypatch):
    sites = [
        write_site(tmp_path, site={"latitude": 41}, file="a.toml"),
        write_site(tmp_path, terrain=write_terrain(tmp_path, lambda e, n: 5), file="b.toml"),
    ]

    def unchanged(*flags):
        return batch(tmp_path, *sites, *flags)["unchanged"]

    assert unchanged() == 0
    first = (tmp_path / "out/fleet.csv").read_bytes()
    assert unchanged() == 2 and (tmp_path / "out/fleet.csv").read_bytes() == first
    write_terrain(tmp_path, lambda e, n: 6)
    assert unchanged() == 1
    (tmp_path / "out/a/zones.geojson").unlink()
    assert unchanged() == 1
    run("map", sites[0], "--out", tmp_path / "out/a", "--power", 1)
    assert [
        unchanged(),
        unchanged("--exhibit"),
        unchanged("--exhibit"),
        unchanged("--basemap", "none"),
        unchanged("--force"),
    ] == [1, 0, 2, 0, 0]
    monkeypatch.setattr("radhaz_geo.inputs.provenance.__version__", "99")
    assert unchanged() == 0


def test_an_interrupted_run_leaves_no_old_list_and_resumes(tmp_path, monkeypatch):
    from radhaz_geo.cli import batch as module

    for power in (100, 50):
        sites = [
            write_site(tmp_path, [{"power": power}], site={"latitude": ord(name) - 60}, file=f"{name}.toml")
            for name in "abc"
        ]
        if power == 100:
            batch(tmp_path, *sites)
    real = module.map_member

    def stop_at_c(member, how):
        if member.folder == "c":
            raise KeyboardInterrupt
        return real(member, how)

    with monkeypatch.context() as patch:
        patch.setattr(module, "map_member", stop_at_c)
        run("batch", *sites, "--out", tmp_path / "out", "--jobs", 1, code=130)
    assert not (tmp_path / "out/fleet.csv").exists()
    assert batch(tmp_path, *sites)["unchanged"] == 2


def test_names_cannot_escape_collide_or_compute(tmp_path):
    names = ["../../up", "/etc/x", "CON", "=1+1", "a/b", "A b", "東京", "大阪", "fleet.csv"]
    rows = "".join(f'"{name}",{30 + n},-100,101W\n' for n, name in enumerate(names))
    (tmp_path / "list.csv").write_text("Site,Lat,Lon,Satellite\n" + rows, encoding="utf-8")
    batch(tmp_path, tmp_path / "list.csv", *VALUES)
    folders = {row["map"].split("/")[0].lower() for row in fleet(tmp_path / "out")}
    assert len(folders) == len(names) == len(list(tmp_path.glob("out/*/map.html"))) and "con" not in folders
    assert sorted(path.name for path in tmp_path.iterdir()) == ["list.csv", "out"]
    assert "'=1+1" in {row["site"] for row in fleet(tmp_path / "out")}


def test_an_inventorys_rows_become_sites(tmp_path):
    text = "Name,Lat,Lon,Az,El\nA,40,-100,180,20\nB,40.000001,-100,180,20\nC,41,-100,180,20\nD,42,nowhere,180,20\n"
    (path := tmp_path / "list.csv").write_text(text)
    assert "--set diameter=3.8m --set power=100W" in run("batch", path, "--out", tmp_path / "out", code=2).stderr
    result = run("batch", path, *VALUES, "--out", tmp_path / "out", "--jobs", 1, code=2)
    assert 'column "Az" is read as azimuth' in result.stderr and "row 5: longitude" in result.stderr
    peaks = {row["site"]: row["peak_percent"] for row in fleet(tmp_path / "out")}
    assert float(peaks["A"]) / float(peaks["C"]) > 1.98 and peaks["D"] == "" and len(peaks) == 3  # A and B are summed
    path.write_text(text.replace("nowhere", "-100"))
    assert batch(tmp_path, path, *VALUES)["unchanged"] == 2
    assert batch(tmp_path, path, *VALUES, "--set", "power=14W", "--strict", code=1)["unchanged"] == 0


def test_an_inventory_named_like_the_output_is_safe(tmp_path):
    (path := tmp_path / "fleet.csv").write_text("Name,Lat,Lon,Az,El\nA,40,-100,180,20\n")
    assert "one of the inputs" in run("batch", path, *VALUES, "--out", tmp_path, code=2).stderr
    assert path.read_text().startswith("Name")


def test_a_site_takes_its_name_from_any_of_its_rows(tmp_path):
    (tmp_path / "list.csv").write_text("Name,Site,Latitude,Longitude\nA,,40,-100\nB,Alpha,40.0001,-100\n")
    batch(tmp_path, tmp_path / "list.csv", *VALUES, "--set", "satellite=101W")
    assert [row["site"] for row in fleet(tmp_path / "out")] == ["Alpha"]
