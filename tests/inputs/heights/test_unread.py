import pytest
from geodata_kit import TOWER, site_with
from kit import unverified, write_geojson

from radhaz_geo import assess


@pytest.mark.parametrize(
    ("row", "doubts"),
    [
        ({"roof_height": 30}, ["conflicting-height"]),
        ({"korkeus": "30"}, ["conflicting-height"]),
        ({"height_limit": 30}, ["conflicting-height"]),
        ({"korkeus": 6}, []),
        ({"korkeus": 30, "height": 5}, []),
        ({"OBJECTID": 30, "Shape_Area": 400, "year_built": 1930, "addr:housenumber": "30"}, []),
        ({"ground_elev": 300, "use": "office"}, []),
    ],
)
def test_default_height_never_wins_in_silence_over_a_field_that_could_hold_the_height(tmp_path, row, doubts):
    write_geojson(tmp_path / "b.json", [(TOWER, row)])
    result = assess(site_with(tmp_path, {"file": "b.json", "default_height": 5, "height_unit": "m"}))
    assert unverified(result) == doubts
    assert all(next(iter(row)) in own.detail for own in result.findings if own.severity == "unverified")
