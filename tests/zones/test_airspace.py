"""The airspace of awkward pointings, against the beam's own geometry and against brute force."""

import math

import numpy as np
import oracle
import pytest
import shapely
from kit import area_of, local_crs, mapped, write_site

from radhaz_geo import assess, load_site

# Its near field is at 2.8 mW/cm² and ends at 68.5 m. The beam is over the public limit to 180 m.
DISH = {"diameter": 2.4, "frequency": "14.25 GHz", "power": 52.8, "gain": None, "efficiency": 0.6, "mount_height": 9}
REACH_M = math.sqrt(52.8 * 0.6 * (math.pi * 2.4 / 0.021038) ** 2 / (4 * math.pi * 10))


def airspace(folder, **keys):
    return assess(load_site(write_site(folder, [DISH | keys]))).airspace[0].shape


def test_an_arc_over_the_equator_is_a_strip_as_wide_as_the_beam(tmp_path):
    keys = {"diameter": 8.3, "frequency": 6000, "power": 390, "azimuth": None, "elevation": None}
    path = write_site(tmp_path, [DISH | keys | {"arc": ["127W", "66W"]}], site={"latitude": 0})
    plan = area_of(mapped(path) / "zones.geojson", crs=local_crs(0), kind="airspace", limit="public")
    _, south_m, _, north_m = shapely.clip_by_rect(plan, 20, -50, 100, 50).bounds
    assert 8.3 <= -south_m <= 8.4 and 8.3 <= north_m <= 8.4


@pytest.mark.parametrize("elevations", [[10, 90], [40, 85], [-5, 30]])
def test_a_dish_that_turns_all_round_covers_a_disc(tmp_path, elevations):
    plan = airspace(tmp_path, azimuth=[0, 360], elevation=elevations)
    # In the far field the beam is a cone, whose half angle is D / R_ff.
    lowest_rad = max(math.radians(elevations[0]) - math.asin(0.021038 / (0.6 * 2.4)), 0)
    radius_m, centre = REACH_M * math.cos(lowest_rad), shapely.Point(0, 0)
    assert not plan.interiors
    assert radius_m <= plan.exterior.distance(centre) <= plan.exterior.hausdorff_distance(centre) <= 1.001 * radius_m


def test_a_beam_straight_up_covers_its_own_width(tmp_path):
    plan, centre = airspace(tmp_path, elevation=90), shapely.Point(0, 0)
    radius_m = REACH_M * 0.021038 / (0.6 * 2.4)
    assert radius_m <= plan.exterior.distance(centre) <= plan.exterior.hausdorff_distance(centre) <= radius_m + 0.1


def test_behind_a_long_beam_at_the_zenith_the_allowance_goes_by_slant_range(tmp_path):
    # 6 m at 14.25 GHz: the far field starts at 1,027 m, and the cone's half angle is D / R_ff.
    plan = airspace(tmp_path, diameter=6, power=3000, azimuth=[340, 20], elevation=[12, 90])
    reach_m = math.sqrt(3000 * 0.6 * (math.pi * 6 / 0.021038) ** 2 / (4 * math.pi * 10))
    behind_m = reach_m * 0.021038 / (0.6 * 6)
    assert behind_m <= -plan.bounds[1] <= behind_m + 0.1 * reach_m / 100


@pytest.mark.parametrize("span_deg", [3, 40, 200])
def test_a_no_transmit_sector_is_cut_out_and_no_more(tmp_path, span_deg):
    plan = airspace(tmp_path, azimuth=[0, 360], elevation=[5, 90], no_transmit=[f"100 to {100 + span_deg}"])
    dish = oracle.Dish(2.4, 14250, 52.8, 0.6, (0, 0, 0), ranges=(100 + span_deg, 360 - span_deg, 5, 90))
    random = np.random.default_rng(span_deg)
    azimuths = random.choice([100, 100 + span_deg], 200_000) + random.normal(0, 2, 200_000)
    elevations = np.where(random.random(200_000) < 0.7, random.uniform(3, 7, 200_000), random.uniform(-90, 90, 200_000))
    across, up = np.cos(np.radians(elevations)), np.sin(np.radians(elevations))
    directions = np.column_stack([across * np.sin(np.radians(azimuths)), across * np.cos(np.radians(azimuths)), up])
    points = directions * random.uniform(0.1, 1.02 * REACH_M, (200_000, 1))
    over = points[dish.share(points) >= 1]
    assert len(over) > 10_000 and shapely.contains_xy(plan, *over[:, :2].T).all()
    middle_rad = math.radians(100 + span_deg / 2)
    assert not plan.contains(shapely.Point(150 * math.sin(middle_rad), 150 * math.cos(middle_rad)))
