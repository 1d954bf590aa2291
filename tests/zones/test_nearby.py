import numpy as np
import oracle
import pytest
from kit import write_site
from zones_kit import random_dish

from radhaz_geo import load_site
from radhaz_geo.zones.nearby import may_reach


@pytest.mark.parametrize("seed", range(4))
def test_of_thousands_of_blocks_few_are_left_and_none_that_is_reached_is_lost(tmp_path, seed):
    random = np.random.default_rng(700 + seed)
    keys, dishes = zip(*(random_dish(random, "ranges", (n * 9.0, 0)) for n in range(1 + seed)), strict=True)
    lows_m = random.normal(0, 1, (6000, 3)) * random.choice([15, 100, 900], (6000, 1)) * [1, 1, 0.05]
    highs_m = lows_m + random.uniform(1, 12, (6000, 3))
    field = load_site(write_site(tmp_path, keys)).field
    near = may_reach(field, np.hstack([lows_m[:, :2], highs_m[:, :2]]), lows_m[:, 2], highs_m[:, 2], 1.0)
    levels = [oracle.total(dishes, random.uniform(lows_m, highs_m)) for _ in range(12)]
    reached = np.flatnonzero(np.max(levels, axis=0) >= 1)
    assert len(reached) > 20 and set(reached) <= set(near) and len(near) < 3000
