"""Times the commands against the floor, `python -c "import geopandas, folium"`, and prints a Markdown table.

Usage: python benchmarks/run.py [GROUP ...]. Needs Linux or macOS, Chromium, 4 GB of temporary disk and 20 minutes.
MANHATTAN_PBF may name an OpenStreetMap extract of lower Manhattan, to be read in place of the generated one.
"""

import compileall
import json
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import COMMAND, FLOOR, Timing, measure, tool

REPOSITORY = Path(__file__).resolve().parents[1]
LAST_RELEASE = "5a1fc15"
MANHATTAN_PBF = os.environ.get("MANHATTAN_PBF") and Path(os.environ["MANHATTAN_PBF"]).resolve()

Row = tuple[str, Timing | None, str, str]


def generate(code: str) -> str:
    """In a process of its own: a child's peak memory starts from its parent's."""
    start = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r}); from scenes import *; "
    return subprocess.run([sys.executable, "-c", start + code], check=True, stdout=subprocess.PIPE, text=True).stdout


def _judged(ratio: float, name: str, target: float) -> tuple[str, str]:
    return f"{ratio:.2f} × {name}", f"{target:g} ×" + ("" if ratio <= target else " **missed**")


def against_floor(timing: Timing, target: float) -> tuple[str, str]:
    return _judged(timing.floors, "floor", target)


def against(timing: Timing, base: Timing, name: str, target: float) -> tuple[str, str]:
    return _judged(timing.floors / base.floors, name, target)


def small() -> Iterator[Row]:
    tower = "[[building]]\\noffsets = [[40, -60], [70, -60], [70, -30], [40, -30]]\\nheight = 30\\n"
    generate(
        f"one_dish(Path('one.toml')); "
        "Path('sweep.toml').write_text(SITE + dish('GW', 2.4, 100, 'azimuth = [0, 360]\\nelevation = [10, "
        f"90]') + FENCE + '{tower}')"
    )
    for name, arguments in (("`--help`", ["--help"]), ("`study`", ["study", "one.toml"])):
        yield name, (timing := tool(*arguments, repeats=7)), *against_floor(timing, 0.5)
    for name, file in (("one dish", "one.toml"), ("one tracking dish", "sweep.toml")):
        yield f"`map`, {name}", (mapped := tool("map", file, repeats=7)), *against_floor(mapped, 1.6)
        timing = tool("map", file, "--method", "diffraction", repeats=7)
        yield f"`map`, {name}, by diffraction", timing, *against(timing, mapped, "by oet65", 1.5)
        for command, target in (("fence", 5), ("exhibit", 3)):
            yield (
                f"`{command}`, {name}",
                (timing := tool(command, file, repeats=3)),
                *against(timing, mapped, "its map", target),
            )


def rooftops() -> Iterator[Row]:
    streets = f"Path({str(MANHATTAN_PBF)!r})" if MANHATTAN_PBF else "osm_city(Path('city.osm.pbf'))"
    generate(f"from osm_city import osm_city; rooftop(Path('roof.toml'), {streets})")
    timing = tool("map", "roof.toml", repeats=7)
    city = "Manhattan" if MANHATTAN_PBF else "a generated city"
    yield f"`map`, one dish in {city}, from OSM PBF", timing, *against_floor(timing, 1.8)


def gateways() -> Iterator[Row]:
    generate("gateway(Path('forty.toml'), 40); grazing(Path('grazing.toml'))")
    timing = tool("map", "forty.toml", repeats=3)
    yield "`map`, 40 tracking dishes, 5 m apart", timing, *against_floor(timing, 5)
    for name, file in (
        ("a level beam that grazes head height", "grazing.toml"),
        ("eight tracking dishes in radomes", REPOSITORY / "sites" / "radomes.toml"),
    ):
        mapped, timing = (tool(command, file, repeats=3) for command in ("map", "fence"))
        yield f"`fence`, {name}", timing, *against(timing, mapped, "its map", 5)


def margins() -> Iterator[Row]:
    generate(
        "passing(Path('fixed.toml'), False); passing(Path('arc.toml'), True); "
        "with_ranges(Path('roof.toml'), 1); with_ranges(Path('roofs.toml'), 2)"
    )
    for name, file in (
        ("a fixed dish", "fixed.toml"),
        ("a dish on an arc", "arc.toml"),
        ("a dish on a roof, with every height a range,", "roof.toml"),
        ("two dishes on two such roofs", "roofs.toml"),
    ):
        mapped, timing = (tool(command, file, repeats=3) for command in ("map", "fence"))
        yield (
            f"`fence` with margins, {name} among hills and 2,000 buildings",
            timing,
            *against(timing, mapped, "its map", 5),
        )


def bands() -> Iterator[Row]:
    archive = subprocess.run(
        ["git", "archive", LAST_RELEASE, "src"], cwd=REPOSITORY, check=True, stdout=subprocess.PIPE
    )
    subprocess.run(["tar", "-x"], input=archive.stdout, check=True)
    compileall.compile_dir("src", quiet=1)
    generate(
        "in_a_band(one_dish(Path('band.toml'))); "
        "in_a_band(teleport(Path('bands.toml'), 24, city(Path('town.gpkg'), 13_000, 85)))"
    )
    for name, arguments, repeats in (
        ("one dish", ["band.toml"], 7),
        ("one dish, by diffraction", ["band.toml", "--method", "diffraction"], 7),
        ("the teleport's 24 dishes", ["bands.toml"], 5),
    ):
        released = measure(["env", "PYTHONPATH=src", *COMMAND, "map", *arguments], repeats)
        timing = tool("map", *arguments, repeats=repeats)
        yield f"`map` with a band, {name}", timing, *against(timing, released, "the last release", 1.25)


def edits() -> Iterator[Row]:
    times = json.loads(generate("from edits import time_edits; time_edits()"))
    for change, (median_s, slowest_s, floor_s) in times.items():
        name, target = f"`edit`, one dish among 13,000 buildings: its {change}", 0.35
        if change == "teleport":
            name, target = "`edit`, the power of one of the teleport's 24 dishes", 0.7
        seconds, other = median_s, f"the slowest is {slowest_s / floor_s:.2f} ×"
        if change == "drag":
            name, target = "`edit`, the slowest change to one dish, with terrain, over a drag of 30°", 0.4
            seconds, other = slowest_s, f"the median is {median_s / floor_s:.2f} ×"
        timing = Timing(seconds, 0, floor_s)
        yield f"{name} ({other})", timing, *against_floor(timing, target)


def teleports() -> Iterator[Row]:
    generate(
        "town = city(Path('town.gpkg'), 13_000, 85); teleport(Path('base.toml'), 24, town); "
        "teleport(Path('hills.toml'), 24, town, terrain(Path('hills.tif'), 2400, 10)); "
        "teleport(Path('harsh.toml'), 24, town, harsh=True); "
        "teleport(Path('city.toml'), 24, city(Path('city.gpkg'), 130_000, 85)); "
        "teleport(Path('many.toml'), 240, city(Path('wide.gpkg'), 13_000, 205))"
    )
    base = tool("map", "base.toml", repeats=3)
    page_mb = Path("outputs/base/map.html").stat().st_size / 1e6
    yield (
        f"`map`, 24 dishes on arcs, 13,000 buildings (map.html {page_mb:.1f} MB)",
        base,
        *against_floor(base, 4.5),
    )
    yield (
        "the same with terrain",
        (timing := tool("map", "hills.toml", repeats=3)),
        *against_floor(timing, 15),
    )
    timing = tool("map", "base.toml", "--method", "diffraction", repeats=3)
    yield "the same by diffraction", timing, *against(timing, base, "by oet65", 1.5)
    timing = tool("map", "harsh.toml", repeats=3)
    yield "the same with twice the power, and arcs down to 6°", timing, *against_floor(timing, 12)
    yield (
        "the same with 130,000 buildings",
        (timing := tool("map", "city.toml")),
        *against(timing, base, "the teleport", 2),
    )
    yield "the same with 240 dishes", (timing := tool("map", "many.toml")), *against(timing, base, "the teleport", 15)


def raster() -> Iterator[Row]:
    generate(
        "terrain(Path('huge.tif'), 20_000, 1); one_dish(Path('huge.toml'), 0, "
        '\'[terrain]\\nfile = "huge.tif"\\nunit = "m"\')'
    )
    timing = tool("map", "huge.toml")
    Path("huge.tif").unlink()
    yield "`map`, one dish on a 20,000 × 20,000 raster", timing, f"{timing.floors:.2f} × floor", "1 GB"


def fleets() -> Iterator[Row]:
    timings = []
    for count in (200, 2000):
        generate(f"Path('f{count}').mkdir(); [one_dish(Path(f'f{count}/s{{n}}.toml'), n) for n in range({count})]")
        timings.append(tool("batch", f"f{count}", "--jobs", 2, "--out", f"out{count}"))
    yield "`batch`, 200 different one-dish sites", timings[0], *against_floor(timings[0], 30)
    yield "`batch`, 2,000 sites", timings[1], f"{timings[1].megabytes / timings[0].megabytes:.2f} × the memory", "flat"
    again = tool("batch", "f200", "--jobs", 2, "--out", "out200")
    yield "`batch`, 200 unchanged sites", again, f"{again.floors:.2f} × floor", ""


def engine() -> Iterator[Row]:
    found = json.loads(generate("from grid import compare; compare()"))
    ratio = found["grid_s"] / found["engine_s"]
    name = (
        f"the zone engine ({found['engine_s']:.3f} s) against a 5 cm grid ({found['grid_s']:,.0f} s, "
        "scaled from a part)"
    )
    yield name, None, f"{ratio:,.0f} × faster", "100 ×" + ("" if ratio >= 100 else " **missed**")


def main() -> None:
    groups = {
        group.__name__: group
        for group in (small, rooftops, gateways, margins, bands, edits, teleports, raster, fleets, engine)
    }
    if unknown := set(sys.argv[1:]) - set(groups):
        sys.exit(f"unknown group {unknown.pop()}; choose from {', '.join(groups)}")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Time | Memory | Result | Target |\n|---|---|---|---|---|")
    # An installed package is compiled, like the floor's libraries. A checkout may not be.
    compileall.compile_dir(REPOSITORY / "src", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        floor = measure(FLOOR, 11)
        print(f"| the floor | {floor.seconds:.2f} s | {floor.megabytes:.0f} MB | | |")
        for name in sys.argv[1:] or groups:
            for work, timing, result, target in groups[name]():
                cost = f"{timing.seconds:.2f} s | {timing.megabytes:.0f} MB".removesuffix(" 0 MB") if timing else "|"
                print(f"| {work} | {cost} | {result} | {target} |", flush=True)
        os.chdir(Path(__file__).parent)


if __name__ == "__main__":
    main()
