import hashlib
import json
import re

import pytest
import shapely
from kit import ROOT, box, local_crs, mapped, read_features, run, write_site

from radhaz_geo import assess, load_site

TOWER = {"name": "Tower", "offsets": box(40, -10, 60, 10), "height": 22}


def check_rfc_7946(path):
    text = path.read_text()
    document = json.loads(text)
    assert document["type"] == "FeatureCollection" and "crs" not in document
    assert not re.search(r"\[[-\d.,e]*\.\d{9}", text)
    for feature in document["features"]:
        shape = shapely.geometry.shape(feature["geometry"])
        assert shape.is_valid and not shape.is_empty and shape.within(shapely.box(-180, -90, 180, 90).buffer(1e-9))
        assert not any(isinstance(value, list | dict) for value in feature["properties"].values())
        for part in shapely.get_parts(shape):
            assert part.bounds[2] - part.bounds[0] < 1
            assert part.geom_type != "Polygon" or (
                part.exterior.is_ccw and not any(ring.is_ccw for ring in part.interiors)
            )
    return document["features"]


@pytest.mark.parametrize("name", sorted(path.name for path in (ROOT / "sites").glob("*.toml")))
def test_every_example(tmp_path, name):
    run("fence", ROOT / "sites" / name, "--out", tmp_path)
    kinds = {f["properties"]["kind"] for f in check_rfc_7946(tmp_path / "zones.geojson")}
    # Only the dish on a wall is out of everyone's reach.
    assert {"airspace", "antenna", "beam_axis"} <= kinds and ("zone" in kinds) == (name != "wall-vsat.toml")
    on_the_ground = read_features(tmp_path / "zones.geojson", kind="zone", surface="ground")
    assert {"sign", *(["proposed_fence", "post"] if on_the_ground else [])} <= {
        f["properties"]["kind"] for f in check_rfc_7946(tmp_path / "fence.geojson")
    }


@pytest.mark.parametrize("longitude", [179.99999, -179.9995, 180])
def test_at_the_180th_meridian(tmp_path, longitude):
    antennas = [{"azimuth": 90 if longitude > 0 else 270}]
    out = mapped(
        write_site(
            tmp_path, antennas, [TOWER], [{"offsets": box(-9, -9, 9, 9)}], {"latitude": -16.8, "longitude": longitude}
        )
    )
    features = check_rfc_7946(out / "zones.geojson")
    assert any(f["geometry"]["type"] == "MultiPolygon" for f in features if f["properties"]["kind"] == "airspace")
    [(zone, _)] = read_features(out / "zones.geojson", local_crs(-16.8, longitude), surface="ground", limit="public")
    assert zone.area == pytest.approx(25.6, rel=0.02)


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    outputs = []
    for name in ("a", "b"):
        (tmp_path / name).mkdir()
        out = mapped(write_site(tmp_path / name, [{"azimuth": 90}, {"offset": [3, 0]}], [TOWER]), command="fence")
        outputs.append({file.name: file.read_bytes() for file in out.iterdir()})
    assert outputs[0] == outputs[1] and len(outputs[0]) == 8


def test_fields(tmp_path):
    path = write_site(tmp_path, [{"azimuth": 90}], [TOWER], [{"offsets": box(-3, -3, 3, 3)}])
    out = mapped(path)
    zones = [properties for _, properties in read_features(out / "zones.geojson", kind="zone")]
    seen = {(z["limit"], z["limit_mw_cm2"], z["surface"], z["access"], z["violation"], z["building"]) for z in zones}
    assert {
        ("public", 1, "ground", "controlled", False, None),
        ("occupational", 5, "ground", "controlled", True, None),
    } <= seen
    assert {("public", 1, "ground", "public", True, None), ("public", 1, "roof", "public", True, "Tower")} <= seen
    assert list(assess(load_site(path)).zones.area_m2) == [zone["area_m2"] for zone in zones]
    summary = json.loads((out / "summary.json").read_text())
    assert (summary["format"], summary["verdict"]) == (1, "exceeds")
    assert summary["inputs"] == [{"file": "site.toml", "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}]
    assert any("No terrain data was given" in text for text in summary["assumptions"])


def test_limits_that_differ_have_no_one_density(tmp_path):
    out = mapped(write_site(tmp_path, [{}, {"frequency": 900, "gain": 24}]))
    assert {properties["limit_mw_cm2"] for _, properties in read_features(out / "zones.geojson", kind="zone")} == {None}


def test_a_dish_that_points_straight_up(tmp_path):
    out = mapped(write_site(tmp_path, [{"elevation": 90}]), "--also", "png,kmz,gpkg,dxf")
    assert check_rfc_7946(out / "zones.geojson")
    [(plan, _)] = read_features(out / "zones.geojson", kind="airspace", limit="public")
    assert plan.bounds[2] == pytest.approx(2.4 * 248.5 / 164.27, abs=0.1)  # the cone's radius at its end
