"""An unusual value is a doubt only where the usual one would make the verdict worse."""

import pytest
import shapely
from kit import box, unverified, write_geojson
from verdict_kit import assessed

from radhaz_geo.review.fencing.review import FenceReview

DISH = {"mount_height": 6, "feed_diameter": 0.14}
FLATS = {"name": "Flats", "offsets": box(-10, 30, 10, 40), "height": 30}


@pytest.mark.parametrize(
    ("body_m", "mount_m", "doubts"), [(1.4, 3.9, ["short-person"]), (1.5, 3.9, []), (1.4, 4.5, [])]
)
def test_a_short_person(tmp_path, body_m, mount_m, doubts):
    """The zone reaches one diameter, or 2.4 m, under the center."""
    result = assessed(tmp_path, [DISH | {"mount_height": mount_m + 0.01}], site={"body_height": body_m})
    assert unverified(result) == doubts and result.verdict != "exceeds"


@pytest.mark.parametrize(("loss_db", "power_w", "doubts"), [(15, 100, ["high-line-loss"]), (10, 100, []), (15, 10, [])])
def test_a_high_line_loss(tmp_path, loss_db, power_w, doubts):
    """The beam reaches the limit at 18.7 W."""
    assert unverified(assessed(tmp_path, [DISH | {"line_loss": loss_db, "power": power_w}], [FLATS])) == doubts


def test_buildings_are_read_as_far_as_the_beam_would_reach_without_the_loss(tmp_path):
    write_geojson(
        tmp_path / "b.json",
        [(shapely.box(-20, 1500, 20, 1540), {"height": 160}), (shapely.box(50, 0, 60, 9), {"height": 3})],
    )
    dish = DISH | {"line_loss": 25, "power": 4000, "elevation": 5}
    assert unverified(assessed(tmp_path, [dish], [{"file": "b.json"}])) == ["high-line-loss"]


@pytest.mark.parametrize(
    ("limits", "power_w", "doubts"),
    [("icnirp-2020", 130, ["brief-exposure"]), ("icnirp-2020", 120, []), ("fcc", 130, [])],
)
def test_a_low_duty_cycle(tmp_path, limits, power_w, doubts):
    """At 15%, the beam reaches the limit at 125 W."""
    dish = DISH | {"duty_cycle": "1%", "power": power_w}
    assert unverified(assessed(tmp_path, [dish], [FLATS], site={"limits": limits})) == doubts


def test_two_that_matter_only_together_are_both_doubts(tmp_path):
    dish = DISH | {"line_loss": 15, "mount_height": 3.9}
    assert unverified(assessed(tmp_path, [dish], site={"body_height": 1})) == ["short-person", "high-line-loss"]


@pytest.mark.parametrize("level", [{"power": 400}, {"power": None, "eirp": "64 dBW"}])
def test_a_remedy_says_that_it_leaves_one_open(tmp_path, level):
    [cure] = FenceReview(assessed(tmp_path, [DISH | {"line_loss": 11} | level], [FLATS])).cures
    assert cure.leaves_open["max_power_w"] == ["The line loss looks too high"]
