import json

import pytest
import shapely
from geodata_kit import SHAPE, SHED, doubts, site_with
from kit import refusal, unverified, write_geojson, write_site

from radhaz_geo import assess


def test_an_unknown_geojson_type_is_not_skipped(tmp_path):
    path = write_geojson(tmp_path / "b.json", [(SHAPE, {}), (shapely.box(0, 9, 5, 19), {})])
    path.write_text(path.read_text().replace('"Polygon"', '"Polygone"', 1))
    assert '"Polygone" is not a GeoJSON type' in refusal(write_site(tmp_path, buildings=[{"file": "b.json"}]))


@pytest.mark.parametrize(
    ("more", "is_cut"),
    [
        ({"exceededTransferLimit": True}, True),
        ({"properties": {"exceededTransferLimit": True}}, True),
        ({"numberMatched": 70, "numberReturned": 1}, True),
        ({"totalFeatures": 70}, True),
        ({"links": [{"rel": "next", "href": "page2"}]}, True),
        ({"error": {"message": "timed out"}}, True),
        ({"properties": {"exceededTransferLimit": False}}, False),
        ({"numberMatched": 1, "links": [{"rel": "next", "href": "page2"}]}, False),
        ({"totalFeatures": "unknown", "description": "Sheds", "links": [{"rel": "self"}]}, False),
    ],
)
def test_a_download_that_says_it_is_cut_short(tmp_path, more, is_cut):
    path = write_geojson(tmp_path / "b.json", [(SHED, {"height": 3})])
    path.write_text(json.dumps(json.loads(path.read_text()) | more))
    assert ("incomplete-file" in unverified(assess(site_with(tmp_path, {"file": "b.json"})))) == is_cut


def test_a_last_line_that_is_cut_off(tmp_path):
    line = json.dumps(json.loads(write_geojson(tmp_path / "b.json", [(SHED, {})]).read_text())["features"][0])
    (tmp_path / "b.geojsonl").write_text(f"{line}\n{line[:70]}")
    site = site_with(tmp_path, {"file": "b.geojsonl"})
    assert (len(site.buildings), doubts(site)) == (1, ["incomplete-file"])
