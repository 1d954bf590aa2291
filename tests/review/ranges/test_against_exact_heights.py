"""Sites with ranges, held against the same sites with exact heights, which the range mechanism never sees."""

import itertools
import math

import numpy as np
import pytest
from kit import box, write_site, write_terrain

from radhaz_geo import assess, load_site

REFLECTED = {"accept": {"reflection": "Only the heights are tried here."}}
CONTROLS = {"controls": ["training", "signs", "lockout"]}
CELL_M = 30
ALLOWANCE_M = 0.3


def rise_m(away_m):
    """Of cells that are not known to be bare earth."""
    return np.clip(0.3 * (away_m - CELL_M), 0, 25)


class Scene:
    """Dishes that point north, past buildings whose ranges lie about the heights of the beams."""

    def __init__(self, seed, folder, dishes=1):
        random = np.random.default_rng(seed)
        self.folder, self.has_coarse_ground = folder, seed % 3 == 2
        self.antennas, self.buildings, self.fences = [], [], [{"offsets": box(-14, -14, 14 + 30 * dishes, 25)}]
        elevation_deg = random.uniform(15, 35) if self.has_coarse_ground else random.uniform(4, 25)
        for number in range(dishes):
            antenna = {"offset": [30 * number, 0], "azimuth": -12 * number, "power": [100, 14][number]}
            antenna |= {"elevation": elevation_deg, "mount_height": random.uniform(4.7, 7), "feed_diameter": 0.15}
            if (seed + number) % 2:
                low_m = random.uniform(4, 12)
                host = {"name": f"Host {number}", "offsets": box(30 * number - 6, -6, 30 * number + 6, 6)}
                self.buildings.append(host | {"height": [low_m, low_m + random.uniform(1, 12)], "roof": "flat"})
                antenna["mounted_on"] = host["name"]
            self.antennas.append(antenna)
        start_m = np.mean(self.buildings[0]["height"]) if seed % 2 else 0
        for number, north_m in enumerate([random.uniform(35, 70), random.uniform(125, 150)]):
            beam_m = start_m + 6 + north_m * math.tan(math.radians(elevation_deg))
            best_m = max(beam_m - random.uniform(4, 22) - self.has_coarse_ground * rise_m(north_m), 4)
            building, half_m = {"name": f"Block {number}", "roof": "flat"}, random.uniform(0.5, min(8, best_m - 2))
            if random.random() < 0.35:  # only its roof counts, which can also be over the beam
                building |= {"access": "none"} if random.random() < 0.5 else {"attenuation": 30}
                best_m = beam_m + random.uniform(-14, 18) if random.random() < 0.7 and beam_m > 26 else best_m
            west_m = random.uniform(-12, 1)
            outline = box(west_m, north_m, west_m + 12, north_m + 8)
            self.buildings.append(building | {"offsets": outline, "height": [best_m - half_m, best_m + half_m]})

    def assessed(self, buildings, terrain):
        tables = {"terrain": terrain} if terrain else {}
        return assess(
            load_site(write_site(self.folder, self.antennas, buildings, self.fences, CONTROLS | REFLECTED, **tables))
        )

    def with_ranges(self):
        terrain = self.has_coarse_ground and write_terrain(self.folder, lambda e, n: 700.5, 450, CELL_M)
        return self.assessed(self.buildings, terrain)

    def exceeds_at(self, heights_m, ground_share):
        """The ground is out by a share of what it may be, and each building by that of its farthest corner."""
        terrain, buildings = None, []
        if ground_share:
            terrain = write_terrain(self.folder, lambda e, n: 700 + ground_share * rise_m(np.hypot(e, n)), 450, 3)
        for building, height_m in zip(self.buildings, heights_m, strict=True):
            corners_m = np.array(building["offsets"])
            more_m = rise_m(np.hypot(*corners_m.T).max()) - rise_m(np.hypot(*corners_m.mean(axis=0)))
            is_host = building["name"].startswith("Host")
            buildings.append(building | {"height": height_m + (0 if is_host else ground_share * more_m)})
        return self.assessed(buildings, terrain).verdict == "exceeds"

    def samples(self, random):
        """The two extremes, and some heights between."""
        hosts_low = [b["height"][not b["name"].startswith("Host")] for b in self.buildings]
        hosts_high = [b["height"][b["name"].startswith("Host")] for b in self.buildings]
        between = [[random.uniform(*b["height"]) for b in self.buildings] for _ in range(3)]
        shares = [1, -1, *random.uniform(-1, 1, 3)] if self.has_coarse_ground else [0] * 5
        return zip([hosts_low, hosts_high, *between], shares, strict=True)

    def likely_worst(self, result):
        """Each at an end of its range, or just past the height that a finding says decides it."""
        choices = []
        for index, building in enumerate(self.buildings):
            (low_m, high_m), found = building["height"], result.deciding.get(index)
            ends_m = [low_m, high_m] if building["name"].startswith("Host") else [high_m]
            if found:
                ends_m = [found.under_m + ALLOWANCE_M] if found.under_m is not None else []
                ends_m += [found.over_m - ALLOWANCE_M] if found.over_m is not None else []
            choices.append([*ends_m, (low_m + high_m) / 2, low_m])
        shares = [1, 0, -1, *np.arange(0.1, 1, 0.1), *np.arange(-0.9, 0, 0.1)] if self.has_coarse_ground else [0]
        return itertools.product(itertools.product(*choices), shares)


def check(seed, folder):
    """Gives the verdict."""
    scene = Scene(seed, folder)
    result = scene.with_ranges()
    if result.verdict == "compliant":
        assert not any(scene.exceeds_at(*sample) for sample in scene.samples(np.random.default_rng(seed)))
    elif result.verdict == "unverified":
        assert any(scene.exceeds_at(*sample) for sample in scene.likely_worst(result))
    return result.verdict


@pytest.mark.slow
@pytest.mark.parametrize("first", [0, 12, 24])
def test_a_site_is_unverified_just_where_some_heights_would_exceed(tmp_path, first):
    verdicts = [check(seed, tmp_path) for seed in range(first, first + 12)]
    assert {"compliant", "unverified"} <= set(verdicts)


def check_several(seed, folder):
    scene = Scene(seed, folder, dishes=2)
    verdict = scene.with_ranges().verdict
    if verdict == "compliant":
        assert not any(scene.exceeds_at(*sample) for sample in scene.samples(np.random.default_rng(seed)))
    return verdict


@pytest.mark.slow
def test_dishes_on_different_roofs_never_pass_wrongly(tmp_path):
    assert {"compliant", "unverified"} <= {check_several(seed, tmp_path) for seed in range(10)}
