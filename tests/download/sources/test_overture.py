import io

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from fetch_kit import BLOCK, SHED, buildings_of, east_site, fetched, judged, missed
from kit import unverified
from mirror import BUCKET, CATALOGUE, MAPPED, MICROSOFT, RELEASE, STRUCTURES, Answer, as_json, cut_off

ABROAD = {"latitude": 48.2, "longitude": 11.5}


@pytest.fixture
def abroad(tmp_path, mirror):
    """Where Overture is the only source."""
    mirror.centre, mirror.overture = tuple(ABROAD.values()), [(BLOCK, {"height": 30.0, "name": "Tower"})]
    return east_site(tmp_path, site=ABROAD)


def manifest(**file):
    return as_json({"features": [{"properties": {"ovt_type": "building"} | file}]})


def test_only_the_needed_row_groups_are_read(abroad, mirror):
    places_m = np.random.default_rng(0).uniform(5000, 50_000, (1500, 2))
    others = [(shapely.Point(place_m).buffer(9), {"height": 5.0}) for place_m in places_m]
    mirror.overture = others[:700] + mirror.overture + others[700:]
    [tower] = buildings_of(abroad)
    assert (tower.name, tower.height_m) == ("Tower", 30) and tower.footprint.hausdorff_distance(BLOCK) < 0.01
    assert mirror.sent_bytes - len(mirror.parquet("land_use")) < len(mirror.parquet("building")) / 8
    assert all("Range" in request.headers and "00000" in request.path for request in mirror.asked(BUCKET))
    assert mirror.asked(STRUCTURES) == []


def test_parts_storeys_and_what_is_underground(abroad, mirror):
    mirror.overture = [
        (BLOCK, {"id": "a", "name": "Plaza", "height": 8.0, "has_parts": True}),
        (BLOCK.buffer(-4), {"building_id": "a", "height": 176.0, "min_height": 8.0}),
        (SHED, {"name": "Flats", "num_floors": 3, "level": 9}),
        (shapely.box(40, -5, 50, 5), {"is_underground": True}),
    ]
    assert {(b.name, b.height_m) for b in buildings_of(abroad)} == {("Plaza", 8), ("Plaza", 176), ("Flats", 12)}
    assert "Plaza" in {f.building for f in judged(abroad).findings if f.severity == "exceeds"}


@pytest.mark.parametrize(
    ("height_m", "sources", "doubts"),
    [
        (12.0, MICROSOFT, ["estimated-height"]),
        (12.0, [{"property": "", "provider": "microsoft"}], ["estimated-height"]),
        (12.0, None, ["estimated-height"]),
        (5.0, MICROSOFT, []),
        (12.0, MAPPED, []),
        (12.0, [{"property": "", "provider": "osm"}], []),
    ],
)
def test_an_estimate_is_a_doubt_within_10_m_of_the_beam(abroad, mirror, height_m, sources, doubts):
    mirror.overture = [(BLOCK, {"height": height_m, "sources": sources})]
    buildings_of(abroad)
    assert unverified(judged(abroad)) == doubts


def test_a_server_that_ignores_ranges(abroad, mirror):
    mirror.fail(BUCKET, Answer(200, mirror.parquet("building")), times=1)
    assert [building.name for building in buildings_of(abroad)] == ["Tower"]


def test_a_manifest_of_2025_has_no_bbox(abroad, mirror):
    mirror.fail(CATALOGUE, lambda right: right._replace(body=right.body.replace(b'"bbox"', b'"none"')))
    assert [building.name for building in buildings_of(abroad)] == ["Tower"]


@pytest.mark.parametrize(
    ("answer", "times"), [(404, 1), (503, 4), (as_json({"features": []}), 1), (as_json({"items": []}), 4)]
)
def test_without_the_manifest_the_client_s_index_is_read(abroad, mirror, answer, times):
    mirror.fail(CATALOGUE, answer, times=times, after=1)
    assert [building.name for building in buildings_of(abroad)] == ["Tower"]
    assert mirror.asked(CATALOGUE)[-1].path.endswith("collections.parquet")
    assert all("00000" in request.path and "place" not in request.path for request in mirror.asked(BUCKET))


def test_an_index_that_names_another_server(abroad, mirror):
    def elsewhere(right):
        rows = pq.read_table(io.BytesIO(right.body)).to_pylist()
        rows = [row | {"assets": {"aws": {"href": "s3://another-bucket/a.parquet"}}} for row in rows]
        pq.write_table(pa.Table.from_pylist(rows), content := io.BytesIO())
        return Answer(200, content.getvalue())

    mirror.fail(CATALOGUE, 404, times=1, after=1)
    mirror.fail(CATALOGUE, elsewhere, after=1)
    assert "not on its own server" in missed(fetched(abroad, "buildings")) and mirror.asked(BUCKET) == []


def scrambled(right):
    return right._replace(body=right.body[:4] + b"\xff" * 300 + right.body[304:])


@pytest.mark.parametrize(
    ("host", "answer", "after", "cause"),
    [
        (CATALOGUE, as_json({"latest": "../x"}), 0, "not a release's name"),
        (CATALOGUE, as_json({"features": []}), 1, "no files of buildings"),
        (CATALOGUE, manifest(rel_path="../other/a.parquet"), 1, "not a path on its own server"),
        (CATALOGUE, manifest(rel_path="//127.0.0.1/a.parquet"), 1, "not a path on its own server"),
        (CATALOGUE, manifest(rel_path=f"release/{RELEASE}/gone.parquet"), 1, "404"),
        (BUCKET, Answer(200, b"<Error><Message>Slow down</Message></Error>"), 0, "Slow down"),
        (BUCKET, cut_off, 0, "cut off"),
        (BUCKET, lambda right: right._replace(body=right.body[9:]), 0, "cut off"),
        (BUCKET, scrambled, 0, "damaged"),
        (BUCKET, lambda right: right._replace(body=right.body.replace(b"height", b"hoehen")), 0, "doesn't know"),
        (BUCKET, 500, 1, "500"),  # only the parts
    ],
)
def test_a_failure_is_never_no_buildings(abroad, mirror, host, answer, after, cause):
    before = abroad.read_bytes()
    mirror.fail(host, answer, after=after)
    text = missed(fetched(abroad, "buildings"))
    assert cause in text and "Overture" in text and "GIS portal" in text
    assert abroad.read_bytes() == before and list(abroad.parent.iterdir()) == [abroad]


OVERPASS = shapely.LineString([(40, -150), (40, 150)])


def test_bridges_are_fetched_and_checked(tmp_path, mirror):
    mirror.infrastructure = [
        (OVERPASS, {"subtype": "bridge", "class": "viaduct", "name": "Overpass", "level": 1}),
        (shapely.box(38, -2, 42, 2), {"subtype": "bridge", "class": "bridge_support"}),
        (shapely.LineString([(60, -50), (60, 50)]), {"subtype": "power", "class": "power_line"}),
    ]
    path = east_site(tmp_path)
    assert "0 buildings and 1 bridge," in fetched(path, "buildings").saved[0].text
    result = judged(path)
    assert [(own.name, own.is_platform) for own in result.site.buildings] == [("Overpass", True)]
    assert ("unknown-height", "Overpass") in [(own.code, own.subject) for own in result.findings]
    assert not any("without bridges" in text for _, text in result.assumptions)
    assert fetched(path, "buildings").saved == []


def test_towers_tanks_stadiums_and_cable_cars_are_fetched_and_checked(tmp_path, mirror):
    mirror.infrastructure = [
        (shapely.box(100, -4, 108, 4), {"subtype": "tower", "class": "observation", "name": "Lookout", "height": 40.0}),
        (shapely.box(0, 90, 8, 98), {"subtype": "utility", "class": "silo", "name": "Silo"}),
        (shapely.LineString([(150, -50), (150, 50)]), {"subtype": "aerialway", "class": "gondola", "name": "Lift"}),
        (shapely.Point(60, 0), {"subtype": "utility", "class": "utility_pole"}),
    ]
    mirror.land_use = [
        (shapely.box(-90, 20, -20, 90), {"subtype": "recreation", "class": "stadium", "name": "Bowl"}),
        (shapely.box(20, -20, 80, 20), {"subtype": "park", "class": "park"}),
    ]
    path = east_site(tmp_path)
    assert "0 buildings and 4 other structures," in fetched(path, "buildings").saved[0].text
    result = judged(path)
    kinds = {own.name: own.noun for own in result.site.buildings}
    assert kinds == {"Lookout": "building", "Silo": "building", "Lift": "platform", "Bowl": "platform"}
    assert {own.building for own in result.findings if own.code == "public-interior"} == {"Lookout"}
    assert not any("without towers" in text for _, text in result.assumptions)


@pytest.mark.parametrize(("point", "doubts"), [((70, 0), ["dropped-feature"]), ((0, 100), [])])
def test_a_tower_that_is_only_a_point_is_a_doubt_under_the_beam(tmp_path, mirror, point, doubts):
    mirror.infrastructure = [(shapely.Point(point), {"subtype": "utility", "class": "water_tower"})]
    fetched(path := east_site(tmp_path), "buildings")
    assert unverified(judged(path)) == doubts
