"""The searches against brute force."""

import numpy as np
import oracle
import pytest
import shapely
from kit import write_site
from zones_kit import random_dish

from radhaz_geo import load_site
from radhaz_geo.basics import caps
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.zones import search
from radhaz_geo.zones.surfaces import Surface


@pytest.mark.parametrize("seed", range(8))
def test_no_point_passes_what_a_search_finds_and_one_comes_close(tmp_path, seed):
    random = np.random.default_rng(500 + seed)
    made = [random_dish(random, ("fixed", "ranges")[(seed + n) % 2], (n * 4.0, n * -3.0)) for n in range(1 + seed % 3)]
    keys, dishes = zip(*made, strict=True)
    survey, top_m = Survey(load_site(write_site(tmp_path, keys))), random.uniform(2, 12)
    region = shapely.box(-40, -40, 40, 40) - shapely.Point(random.normal(0, 2, 2)).buffer(random.uniform(8, 14), 2)
    edge = shapely.line_interpolate_point(region.interiors[0], random.random(500), normalized=True)
    spots = np.vstack([random.uniform(-40, 40, (1500, 2)), shapely.get_coordinates(edge)])
    spots = spots[shapely.intersects_xy(region, *spots.T)]
    levels = oracle.highest(dishes, spots, oracle.flat(spots), oracle.flat(spots) + top_m, 25)

    def sampler():
        return survey.of([Surface(region, clearance_m=top_m)])

    [peak], [point_m] = search.peak(sampler(), np.array([levels.max() / 2]))
    assert peak >= levels.max() * (1 - 1e-6)
    assert oracle.total(dishes, point_m + random.uniform(-0.004, 0.004, (300, 3))).max() >= peak / 1.01
    assert search.reaches(sampler(), levels.max() * 0.9999)[0][0]
    assert not search.reaches(sampler(), peak * 1.01)[0][0]

    share = levels.max() / 3
    away_m = np.min([np.hypot(*(spots - dish.centre[:2]).T) for dish in dishes], axis=0)
    assert search.farthest_m(sampler(), share)[0] >= away_m[levels >= share].max()


def test_a_search_out_of_patience_errs_on_the_safe_side(tmp_path):
    survey = Survey(load_site(write_site(tmp_path, [{"azimuth": 0, "elevation": 0}])))

    def reaches(gap_m, **limits):
        wall = Surface(shapely.box(2.4 + gap_m, 10, 9, 14), None, 6.0)
        return search.reaches(survey.of([wall]), 1.0, **limits)[0][0]

    assert not reaches(0.004)
    assert reaches(0.004, patience=100)
    assert not reaches(0.1, patience=100)


@pytest.mark.parametrize("work", [0, 30])
def test_a_search_that_runs_out_of_work_stops_and_still_bounds_the_answer(tmp_path, monkeypatch, work):
    site = load_site(write_site(tmp_path, [{"elevation": 0, "azimuth": 90, "mount_height": 1.5}]))

    def farthest_m():
        survey = Survey(site)
        [found_m] = search.farthest_m(survey.of([Surface(shapely.box(-900, -900, 900, 900), clearance_m=2)]), 1.0)
        return found_m, survey.cut_short

    exact_m, is_cut_short = farthest_m()
    assert not is_cut_short and exact_m > 20
    monkeypatch.setattr(caps, "ENGINE_WORK", work)
    monkeypatch.setattr(caps, "ENGINE_WORK_PER_ANTENNA", 0)
    coarse_m, is_cut_short = farthest_m()
    assert is_cut_short and coarse_m > exact_m * 1.1


@pytest.mark.parametrize("width_m", [1e-5, 0.02, 8])
def test_a_surface_with_no_area_takes_no_more_work_than_any_other(tmp_path, monkeypatch, width_m):
    """It lies along the beam, whose underside is 2.7 + 60·tan 20° − 2.4/cos 20° = 21.98 m up at its near end."""
    monkeypatch.setattr(caps, "ENGINE_WORK", 60_000)
    monkeypatch.setattr(caps, "ENGINE_WORK_PER_ANTENNA", 0)
    survey, wall = Survey(load_site(write_site(tmp_path))), shapely.box(0.0003, 60, 0.0003 + width_m, 80)
    [bottom_m] = search.end_height(survey.of([Surface(wall, None, 100.0)]), 1.0, False, np.zeros(1), 0.001).value
    assert 21.92 <= bottom_m <= 21.99 and not survey.cut_short
