"""A seeded sample of the laws, and the checks that the generator and the judge are fit for them."""

import pytest
import surface
from laws import running, writing
from laws.generator import generate
from laws.scene import Scene
from laws.truth import Truth

from radhaz_geo.inputs.sitefile import schema
from radhaz_geo.review.ranges.check import OpenRanges, RangeCheck

SAMPLE = range(36)
TABLES = {
    "SiteTable": "site",
    "AntennaTable": "antenna",
    "BuildingTable": "building",
    "PlatformTable": "platform",
    "FenceTable": "fence",
    "TerrainTable": "terrain",
    "InventoryTable": "inventory",
}
# Labels, pictures and the filing's own material. `ShapeTable` is only what the three tables of shapes have in common.
NO_BEARING = {"AntennaTable.operator", "AntennaTable.model", "ImageryTable", "PlanTable", "FilingTable", "ShapeTable"}


@pytest.mark.slow
@pytest.mark.parametrize("seed", SAMPLE)
def test_no_law_is_broken(seed, tmp_path):
    for breach in running.try_site(seed, running.laws_for(seed, 2)).breaches:
        pytest.fail(running.shrunk(breach, tmp_path), pytrace=False)


def test_the_sample_tries_every_law():
    assert {law for seed in SAMPLE for law in running.laws_for(seed, 2)} == set(running.LAWS)


@pytest.mark.slow
def test_every_key_is_generated_or_has_no_bearing(tmp_path):
    keys = [key for key in surface.keys(schema) if not NO_BEARING & {key, key.partition(".")[0]}]
    missing = {(TABLES.get(table, table), key) for table, _, key in (key.partition(".") for key in keys)}
    for seed in range(400):
        writer = writing.Writer(generate(seed), tmp_path)
        writer.write()
        missing -= {(table, key) for table, keys in writer.tables for key in keys}
        if not missing:
            break
    assert missing == set()


def test_the_judge_finds_a_roof_that_only_grazes_the_beam():
    """The underside of the beam is 2.7 + 50·tan 20° − 2.4/cos 20° = 18.34 m up at the near wall."""
    dish = {"diameter": 2.4, "frequency": (14250, 14250), "power": 100, "gain": 48.9, "offset": [0, 0]}
    scene = Scene({}, [dish | {"azimuth": 0, "elevation": 20, "mount_height": 2.7}])
    scene.add("fence", "Yard", [[-9, -9], [9, -9], [9, 9], [-9, 9]])
    tower = scene.add("building", "Tower", [[-5, 50], [5, 50], [5, 60], [-5, 60]])
    exposed = []
    for tower.height in (16.3, 16.4):
        judge = Truth(scene)
        exposed.append(len(judge.exposed(judge.best())) > 0)
    assert exposed == [False, True]


@pytest.mark.slow
def test_a_product_that_ignores_ranges_is_caught_and_the_site_is_shrunk(tmp_path, monkeypatch):
    monkeypatch.setattr(RangeCheck, "outcome", lambda *_: OpenRanges([], []))
    breach = next(breach for seed in SAMPLE for breach in running.try_site(seed, ["ranges"]).breaches)
    report = running.shrunk(breach, tmp_path)
    assert "is over the limit" in report and (tmp_path / "site.toml").read_text(encoding="utf-8") in report
    assert report.count("[[antenna]]") == 1 and report.count("[[building]]") + report.count("[[platform]]") <= 2
