import numpy as np
import pytest
import shapely
from kit import box, write_site

from radhaz_geo import assess, load_site
from radhaz_geo.zones.outline import outlines


def test_a_notch_narrower_than_the_rounding_margins():
    """A U of the finest cells, whose arms are 1.6 mm apart and each grow by 1 mm."""
    west, south = np.array([[0, 1, 2, 0, 2, 0, 2], [0, 0, 0, 1, 1, 2, 2]])
    [area] = outlines(0 * west, west, south, 0 * west + 1, 0.0016, lambda x, y: 0 * x).values()
    cells = shapely.union_all(shapely.box(west * 0.0016, south * 0.0016, (west + 1) * 0.0016, (south + 1) * 0.0016))
    assert area.is_valid and area.covers(cells)


@pytest.mark.parametrize("seed", range(5))
def test_each_job_gets_the_union_of_its_own_cells_however_far_apart(seed):
    random = np.random.default_rng(seed)
    job = np.repeat([0, 3, 4], 90)
    column, row = np.divmod(np.concatenate([random.permutation(144)[:90] for _ in range(3)]), 12)
    size = random.choice([4, 8], len(job))
    # Two groups of each job's cells, 50 km apart.
    west, south = 8 * np.array([column, row]) + random.choice([-4_000_000, 4_000_000], len(job))
    areas = outlines(job, west, south, size, 0.00625, lambda x, y: 0 * x)
    assert sorted(areas) == [0, 3, 4]
    for own, area in areas.items():
        cells = shapely.union_all(
            shapely.box(*(np.array([west, south, west + size, south + size]) * 0.00625))[job == own]
        )
        assert area.covers(cells) and cells.buffer(0.0015).covers(area)


def test_the_sliver_under_a_small_dish_is_a_valid_shape(tmp_path):
    dish = {"diameter": 1.2, "power": 4, "gain": None, "efficiency": 0.65, "feed_diameter": 0.12, "mount_height": 1.6}
    for azimuth in range(100, 260, 20):
        aim = {"azimuth": azimuth, "elevation": 45}
        path = write_site(
            tmp_path, [dish | aim], fences=[{"offsets": box(-5, -5, 5, 5)}], site={"method": "diffraction"}
        )
        zones = assess(load_site(path)).local_zones
        assert zones and all(zone.shape.is_valid for zone in zones)
