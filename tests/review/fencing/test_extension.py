import csv
import itertools
import math

import numpy as np
import pytest
import shapely
from fencing_kit import review
from kit import ROOT, area_of, box, mapped, read_features, write_site

from radhaz_geo import assess, load_site

YARD = {"name": "Yard", "offsets": box(-20, -8, 20, 5)}
NOTCHED = {"name": "Yard", "offsets": [[-20, -8], [20, -8], [20, 30], [4, 30], [4, 5], [-4, 5], [-4, 30], [-20, 30]]}


def extended(path):
    out, found = review(path, "--shape", "extend")
    return out, found, [run for run, _ in read_features(out / "fence.geojson", kind="new_run")]


def pasted(path, out):
    """The public places on the ground that are over the limit once fence.toml is added."""
    path.write_text(path.read_text(encoding="utf-8") + (out / "fence.toml").read_text(encoding="utf-8"), "utf-8")
    return [f for f in assess(load_site(path)).findings if f.code == "public-ground"]


def shortest_m(zone, fence):
    """By trying every pair of points on the fence as the ends of a taut line around the zone."""
    outside = shapely.get_coordinates((zone.buffer(0.5) - fence).convex_hull.simplify(0.01))
    near = fence.boundary.intersection(shapely.multipoints(outside).buffer(12))
    ends = shapely.get_coordinates(shapely.segmentize(near, 1.0))
    lengths = []
    for pair in itertools.combinations(ends, 2):
        whole = fence | shapely.multipoints(np.vstack([outside, pair])).convex_hull.buffer(1e-4, join_style="mitre")
        lengths.append((whole.exterior - fence.buffer(1e-3)).length)
    return min(lengths)


@pytest.mark.parametrize(
    ("antenna", "fence"),
    [
        ({}, YARD),
        ({"azimuth": 40, "elevation": 10}, YARD),
        ({"azimuth": 70, "elevation": 10, "offset": [16, 2]}, YARD),
        ({"elevation": 12}, NOTCHED),
    ],
)
def test_the_least_is_added_and_it_clears_the_zone(tmp_path, antenna, fence):
    path = write_site(tmp_path, [{"mount_height": 2} | antenna], fences=[fence])
    out, found, runs = extended(path)
    zone, old = area_of(out / "zones.geojson", kind="zone", limit="public"), shapely.Polygon(fence["offsets"])
    [proposed], [(whole, _)] = found["proposed"], read_features(out / "fence.geojson", kind="proposed_fence")
    assert proposed["new_length_m"] == pytest.approx(sum(run.length for run in runs), abs=0.03)
    assert proposed["new_length_m"] <= 1.25 * shortest_m(zone, old)
    assert whole.is_valid and whole.buffer(0.02).contains(old | zone)
    for run in runs:
        assert run.distance(zone) >= 0.49 and len(run.coords) <= 8
        assert np.hypot(*np.diff(run.coords, axis=0).T).min() > 0.02
        assert all(old.boundary.distance(end) < 0.02 for end in run.boundary.geoms)
    assert area_of(out / "fence.geojson", kind="spare_run").within(old.boundary.buffer(0.02))
    assert not pasted(path, out)


def test_a_notch_is_closed_straight_across(tmp_path):
    _, found, _ = extended(write_site(tmp_path, [{"elevation": 12, "mount_height": 2}], fences=[NOTCHED]))
    assert found["proposed"][0]["new_length_m"] == pytest.approx(8, abs=0.3)


def test_a_run_that_meets_a_wall_ends_there(tmp_path):
    shed = {"name": "Shed", "offsets": box(1.5, 5, 12, 20), "height": 9, "access": "none", "roof_access": "none"}
    path = write_site(tmp_path, [{"mount_height": 2}], [shed], [YARD])
    out, _, [run] = extended(path)
    walls = shapely.Polygon(shed["offsets"])
    assert (run & walls.buffer(-0.02)).is_empty and min(walls.distance(end) for end in run.boundary.geoms) < 0.02
    assert 'wall of "Shed"' in (out / "map.html").read_text("utf-8").replace("&#34;", '"')
    assert not pasted(path, out)


def test_an_adequate_fence_gets_nothing_new(tmp_path):
    _, found, runs = extended(write_site(tmp_path, fences=[{"offsets": box(-20, -8, 20, 20)}]))
    assert not runs and not any(proposed["new_length_m"] for proposed in found["proposed"])


def test_the_table_sets_out_the_new_runs(tmp_path):
    out, found, _ = extended(write_site(tmp_path, [{"mount_height": 2}], fences=[YARD]))
    rows = list(csv.DictReader((out / "fence.csv").read_text(encoding="utf-8-sig").splitlines()))
    new_m = math.fsum(float(row["run_m"]) for row in rows if row["run"] == "new")
    assert {row["run"] for row in rows} == {"new", "existing"}
    assert new_m == pytest.approx(found["proposed"][0]["new_length_m"], abs=0.05)


def test_the_drawings_show_the_new_run_and_what_may_come_down(tmp_path):
    path = write_site(tmp_path, [{"mount_height": 2}], fences=[YARD])
    mapped(path, "--also", "dxf")
    out, _ = review(path)
    page, [drawing] = (out / "map.html").read_text(encoding="utf-8"), out.glob("*.dxf")
    assert "Proposed fence" in page and "Fence that may be removed" in page
    assert b"NEW_RUN" in drawing.read_bytes() and b"SPARE_RUN" in drawing.read_bytes()


@pytest.mark.parametrize("name", ["southfield", "teleport"])
def test_a_small_breach_needs_little_fence(tmp_path, name):
    for file in (ROOT / "sites").glob(f"{name}*"):
        (tmp_path / file.name).write_bytes(file.read_bytes())
    assert 0 < review(tmp_path / f"{name}.toml")[1]["proposed"][0]["new_length_m"] < 20


def test_signs_are_not_doubled_where_the_old_table_stays(tmp_path):
    path = write_site(tmp_path, [{"mount_height": 2}], fences=[YARD])
    assert not pasted(path, extended(path)[0])
    assert [sign["where"] for sign in review(path)[1]["signs"] if sign["signal_word"] == "NOTICE"] == [
        'on fence "Proposed fence 1"'
    ]
