import json

import pytest
from kit import box, read_features, run, write_site

from radhaz_geo.basics import caps

# Each gives 0.66 of the limit, and their beams cross 30 m from both.
HALF = {"power": 12, "gain": None, "efficiency": 0.62, "elevation": 8, "mount_height": 3.6, "feed_diameter": 0.2}
TOWER = {"name": "Tower", "offsets": box(-6, -6, 6, 6), "height": 20}
DEGREES_PER_M = 1 / 111_035


def fleet(folder, *more, code=0):
    found = json.loads(
        run("batch", *(more or [folder]), "--out", folder / "out", "--jobs", 1, "--json", code=code).stdout
    )
    return {row["site"]: row for row in found["sites"]}, found["unchanged"]


def verdicts(folder, **options):
    return {name: row["verdict"] for name, row in fleet(folder, **options)[0].items()}


def write_pair(folder, buildings=(TOWER,), north=None):
    write_site(folder, [HALF | {"azimuth": 270, "offset": [30, 0]}], buildings, site={"name": "East"}, file="east.toml")
    # In a frame of its own, and without the tower.
    place = {"name": "North", "latitude": 40 + 30 * DEGREES_PER_M}
    write_site(folder, [HALF | {"azimuth": 180} | (north or {})], site=place, file="north.toml")


def test_crossing_beams_are_summed_for_both_sites(tmp_path):
    write_pair(tmp_path)
    rows, _ = fleet(tmp_path)
    for name, other in (("East", "North"), ("North", "East")):
        assert (rows[name]["verdict"], rows[name]["peak_percent"]) == ("exceeds", pytest.approx(131.6, rel=0.015))
        assert f"{other}: ES-1" in rows[name]["message"] and "together" in rows[name]["message"]
    [(zone, properties)] = read_features(tmp_path / "out/north/zones.geojson", kind="zone")
    assert zone.bounds == pytest.approx((-2.4, -2.4, 2.4, 2.4), abs=0.15)
    assert properties["antennas"] == "ES-1, East: ES-1"
    run("batch", tmp_path, "--out", tmp_path / "out", "--jobs", 1, "--exhibit")


def test_beams_that_do_not_meet_change_nothing_and_say_so(tmp_path):
    write_pair(tmp_path, north={"azimuth": 0})
    assert verdicts(tmp_path) == {"East": "compliant", "North": "compliant"}
    assert 'the beams of \\"North\\" are added' in (tmp_path / "out/east/summary.json").read_text()


def test_a_neighbours_own_breach_is_not_this_sites(tmp_path):
    write_pair(tmp_path, north={"azimuth": 0, "power": 400, "mount_height": 2})
    assert verdicts(tmp_path) == {"East": "compliant", "North": "exceeds"}


def test_the_sum_over_a_building_of_unknown_height(tmp_path):
    write_pair(tmp_path, [TOWER | {"height": None}])
    assert verdicts(tmp_path) == {"East": "unverified", "North": "unverified"}


def test_a_change_to_a_neighbour_maps_a_site_again(tmp_path):
    write_pair(tmp_path, north={"azimuth": 0})
    write_site(tmp_path, [HALF], site={"name": "Far", "latitude": 41}, file="far.toml")
    assert [fleet(tmp_path)[1], fleet(tmp_path)[1]] == [0, 3]
    write_pair(tmp_path)
    rows, unchanged = fleet(tmp_path)
    assert (rows["East"]["verdict"], unchanged) == ("exceeds", 1)


def test_rows_of_different_sites_in_one_place(tmp_path):
    text = "Site,Lat,Lon,Diameter,Power,Frequency,Efficiency,Azimuth,Elevation angle,Mount height,Feed diameter\n"
    (tmp_path / "list.csv").write_text(
        text + "".join(f"{name},40,-100,2.4,12,14.25,0.62,90,2,3.6,0.2\n" for name in "AB")
    )
    assert {row["verdict"] for row in fleet(tmp_path, tmp_path / "list.csv")[0].values()} == {"exceeds"}


def test_neighbours_that_cannot_be_added_are_a_doubt(tmp_path, monkeypatch):
    write_pair(tmp_path, north={"power": "lots"})
    assert verdicts(tmp_path, code=2) == {"East": "unverified", "North": "error"}
    write_pair(tmp_path, north={"azimuth": 0})
    monkeypatch.setattr(caps, "NEIGHBOURS", 0)
    assert verdicts(tmp_path) == {"East": "unverified", "North": "unverified"}
