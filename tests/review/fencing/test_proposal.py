import numpy as np
import pytest
import shapely
from fencing_kit import SITES, review
from kit import area_of, box, read_features, write_site, write_terrain

from radhaz_geo import assess, load_site


def pasted(path, out):
    path.write_text(path.read_text() + (out / "fence.toml").read_text())
    return assess(load_site(path))


@pytest.mark.parametrize("shape", ["polygon", "rectangle"])
@pytest.mark.parametrize("name", ["fixed", "arc", "gateway"])
def test_the_proposed_fence(tmp_path, name, shape):
    path = write_site(tmp_path, SITES[name][0])
    out, _ = review(path, "--shape", shape, "--margin", "2 ft")
    [(fence, _)] = read_features(out / "fence.geojson", kind="proposed_fence")
    zone = area_of(out / "zones.geojson", kind="zone", limit="public")
    assert len(fence.exterior.coords) - 1 <= (12 if shape == "polygon" else 4)
    assert fence.contains(zone | shapely.Point(0, 0).buffer(1.2))
    assert 0.6096 - 0.001 <= fence.exterior.distance(zone) <= 0.65
    shortest = zone.convex_hull.buffer(0.6096)
    assert fence.length <= 1.05 * (shortest if shape == "polygon" else shapely.oriented_envelope(shortest)).length
    assert pasted(path, out).verdict != "exceeds"


def test_a_distant_zone_gets_its_own_enclosure(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: np.maximum(n - 100, 0))
    path = write_site(tmp_path, fences=[{"name": "Compound", "offsets": box(-7, -7, 7, 7)}], terrain=terrain)
    out, found = review(path)
    assert len(found["proposed"]) == 2
    assert not found["fences"][0]["adequate"] and "The beam passes over the fence" in found["fences"][0]["message"]
    assert pasted(path, out).verdict != "exceeds"


def test_a_roof_gets_a_barrier_and_an_interior_gets_told(tmp_path):
    building = {"name": 'The "Hall"', "offsets": box(-30, 10, 30, 70), "height": 12}
    path = write_site(tmp_path, buildings=[building])
    out, found = review(path)
    assert "Lock the access" in found["advice"][0] and "A fence cannot protect" in found["advice"][1]
    assert set(pasted(path, out).zones.query("access == 'public'").surface) == {"interior"}
