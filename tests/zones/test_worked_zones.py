"""Zones on flat ground whose extents were worked out apart from this code."""

import math

import pytest
from kit import area_of, box, mapped, write_site

SOUTHFIELD = {"diameter": 4.6, "gain": 56.6, "efficiency": 0.55, "feed_diameter": 0.4382, "elevation": 40}
SOUTHFIELD |= {"mount_height": None, "rim_height": "7 ft"}
SIX_METRE = {"diameter": 6.1, "frequency": 14, "power": 162, "gain": 56.5, "efficiency": 0.65, "feed_diameter": 0.3464}
SIX_METRE |= {"mount_height": 4.9, "elevation": 10}
TRUCK = {
    "diameter": 2.35,
    "power": 339,
    "gain": 49,
    "efficiency": 0.65,
    "feed_diameter": 0.1778,
    "mount_height": 4,
    "elevation": 5,
}
BOTH = ("public", "occupational")


@pytest.mark.parametrize(
    ("keys", "surface", "limits", "expected"),
    [
        (SOUTHFIELD, "ground", ["public"], (1.60, 4.90, 3.87, 18.1)),
        (SOUTHFIELD, "ground", ["occupational"], None),
        ({}, "ground", ["public"], (-2.29, 5.09, 2.29, 25.6)),
        ({}, "ground", ["occupational"], (0.26, 5.09, 2.27, 16.2)),
        ({}, "roof", BOTH, (18.54, 38.06, 2.40, 79.3)),
        (SIX_METRE, "ground", ["public"], (0.52, 18.68, 5.33, 138.6)),
        (TRUCK, "ground", BOTH, (-1.23, 4.10, 1.23, 9.3)),
        (TRUCK | {"mount_height": None, "rim_height": 4}, "ground", BOTH, None),
    ],
)
def test_worked_zone(tmp_path, keys, surface, limits, expected):
    buildings = [{"offsets": box(-30, 10, 30, 70), "height": 12}] if surface == "roof" else []
    out = mapped(write_site(tmp_path, [keys], buildings)) / "zones.geojson"
    for limit in limits:
        zone = area_of(out, kind="zone", surface=surface, limit=limit)
        if expected is None:
            assert zone.is_empty
            continue
        start, end, half_width, area = expected
        west, south, east, north = zone.bounds
        # The references are rounded to a centimetre.
        for beyond in (start - south, north - end, east - half_width, -west - half_width):
            assert -0.006 <= beyond <= 0.10
        assert zone.area == pytest.approx(area, rel=0.02)


@pytest.mark.parametrize("elevation", [5, 12, 33, 50])
def test_far_end_in_closed_form(tmp_path, elevation):
    zone = area_of(
        mapped(write_site(tmp_path, [{"elevation": elevation}])) / "zones.geojson", kind="zone", limit="public"
    )
    far_end = 2.4 / math.sin(math.radians(elevation)) + (2 - 2.7) / math.tan(math.radians(elevation))
    assert 0 <= zone.bounds[3] - far_end <= 0.10


SMALL = {"diameter": 1.2, "power": 25, "gain": 43.2, "efficiency": 0.648, "feed_diameter": 0.146}


@pytest.mark.parametrize(
    ("keys", "expected", "by_the_bulletin"),
    [
        (SOUTHFIELD, None, 18.1),
        ({}, (-1.64, 1.74, 1.64, 8.5), 25.6),
        (SIX_METRE, (0.52, 1.32, 0.90, 0.98), 138.6),
        (TRUCK, (-1.24, 1.24, 1.24, 4.8), 9.3),
        (SMALL | {"mount_height": 1.6, "elevation": 10}, (-0.90, 6.28, 0.90, 8.65), 20.7),
    ],
)
def test_worked_zone_by_diffraction(tmp_path, keys, expected, by_the_bulletin):
    bulletin, zone = (
        area_of(mapped(write_site(tmp_path, [keys]), "--method", method) / "zones.geojson", kind="zone", limit="public")
        for method in ("oet65", "diffraction")
    )
    assert bulletin.area == pytest.approx(by_the_bulletin, rel=0.02)
    if expected is None:
        assert zone.is_empty
        return
    start, end, half_width, area = expected
    assert zone.bounds == pytest.approx((-half_width, start, half_width, end), abs=0.03)
    assert zone.area == pytest.approx(area, rel=0.03)
