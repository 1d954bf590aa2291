"""What a program can rely on: flags, keys, output fields, and the values read from stored files.

To record a release, copy its examples to tests/releases/VERSION and run this file on that folder, with that release.
"""

import csv
import io
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

COMMANDS = ("init", "study", "map", "probe", "fence", "exhibit", "batch", "fetch", "edit")
VALUES = ("name", "diameter_m", "frequency_mhz", "power_w", "gain_dbi", "efficiency", "pointing", "mount_height_m")
# Only a site with a time limit has signs that allow a stay.
TIMED = """
[site]
latitude = 40
longitude = -100
controls = ["training", "signs", "marked-boundary"]
[[antenna]]
diameter = 2.4
frequency = 14.25
power = 100
gain = 48.9
azimuth = 0
elevation = 0
mount_height = 5
[[building]]
offsets = [[-5, 20], [5, 20], [5, 30], [-5, 30]]
height = 4
roof_access = "controlled"
"""


def flags(run):
    helps = {command: run(command, "--help") for command in COMMANDS}
    return sorted(
        {f"{command} {flag}" for command, text in helps.items() for flag in re.findall(r"(?m)^  (--[\w-]+)", text)}
    )


def paths(value, path):
    """Each field with its type, as in `summary.json/antennas/name: str`."""
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in paths(item, f"{path}/{key}")}
    if isinstance(value, list):
        return {path} | {found for item in value for found in paths(item, path)}
    return {path} | (set() if value is None else {f"{path}: {type(value).__name__.replace('int', 'float')}"})


def fields(out):
    found = set()
    for file in out.iterdir():
        found.add(file.name)
        if file.suffix == ".json":
            found |= paths(json.loads(file.read_text(encoding="utf-8")), file.name)
        elif file.suffix == ".geojson":
            for feature in json.loads(file.read_text(encoding="utf-8"))["features"]:
                found |= paths(feature["properties"], f"{file.name}/{feature['properties']['kind']}")
        elif file.suffix == ".csv":
            header = next(csv.reader(io.StringIO(file.read_text(encoding="utf-8-sig"))))
            found |= {f"{file.name}/{index}/{name}" for index, name in enumerate(header)}
    return found


def output_fields(run, folder, scratch):
    found = set()
    for name in ("teleport", "arc"):
        run("fence", folder / f"{name}.toml", "--out", scratch / name)
        found |= fields(scratch / name)
        found |= paths(json.loads(run("study", folder / f"{name}.toml", "--json")), "study")
    (scratch / "timed.toml").write_text(TIMED, encoding="utf-8")
    run("fence", scratch / "timed.toml", "--out", scratch / "timed")
    found |= fields(scratch / "timed")
    found |= paths(json.loads(run("probe", folder / "arc.toml", "--at", "5,5,2", "--json")), "probe")
    found |= paths(json.loads(run("batch", folder / "antennas.csv", "--out", scratch / "fleet", "--json")), "batch")
    return sorted(found | fields(scratch / "fleet"))


def result(run, site, scratch):
    summary = json.loads(run("map", site, "--out", scratch, "--json"))
    features = [feature["properties"] for feature in json.loads((scratch / "zones.geojson").read_text())["features"]]
    return {
        "verdict": summary["verdict"],
        "antennas": [{key: antenna[key] for key in VALUES} for antenna in summary["antennas"]],
        "buildings": [[row["name"], row["height_m"]] for row in features if row["kind"] == "building"],
        "fences": [row["name"] for row in features if row["kind"] == "fence"],
        "zones_m2": round(sum(row["area_m2"] for row in features if row["kind"] == "zone"), 2),
    }


def record(folder, keys):
    def run(*arguments):
        command = [sys.executable, "-m", "radhaz_geo", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout

    with tempfile.TemporaryDirectory() as scratch:
        sites = {site.name: result(run, site, Path(scratch) / "site") for site in sorted(folder.glob("*.toml"))}
        surface = {
            "flags": flags(run),
            "keys": keys,
            "fields": output_fields(run, folder, Path(scratch)),
            "sites": sites,
        }
    (folder / "surface.json").write_text(json.dumps(surface, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def keys(schema):
    tables = [schema.SiteFileTable]
    for table in tables:
        tables += table.__subclasses__()
    return sorted(f"{table.__name__}.{key}" for table in tables for key in table.known_keys())


if __name__ == "__main__":
    from radhaz_geo.inputs.sitefile import schema

    record(Path(sys.argv[1]), keys(schema))
