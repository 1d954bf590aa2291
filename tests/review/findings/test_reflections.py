"""A beam that is over the public limit, and strikes fenced ground or a closed deck."""

import numpy as np
import pytest
from exhibit_kit import exhibit
from kit import box, unverified, write_site, write_terrain
from verdict_kit import assessed

DISH = {"mount_height": 6, "feed_diameter": 0.14}
SITE = {"controls": ["training", "signs", "lockout"]}
RANGE = {"name": "Range", "offsets": box(-15, -10, 15, 90)}
DECK = {"name": "Deck", "offsets": box(-30, 30, 30, 40), "access": "none"}


@pytest.mark.parametrize(
    ("keys", "doubts"),
    [
        ({"elevation": -10}, ["reflection"]),
        ({"elevation": -10, "power": 10}, []),
        ({"elevation": 5}, []),
        ({"elevation": 5, "mount_height": None, "rim_height": 0}, []),
    ],
)
def test_fenced_ground(tmp_path, keys, doubts):
    assert unverified(assessed(tmp_path, [DISH | keys], fences=[RANGE], site=SITE)) == doubts


def test_a_fenced_hillside(tmp_path):
    hill = write_terrain(tmp_path, lambda east, north: 100.5 + np.clip(north - 30, 0, 50) * 0.6) | {"bare_earth": True}
    result = assessed(tmp_path, [DISH | {"elevation": 10}], fences=[RANGE], site=SITE, terrain=hill)
    assert [finding.subject for finding in result.findings if finding.code == "reflection"] == ["the ground"]


def test_it_can_be_accepted_and_the_exhibit_words_it(tmp_path):
    site = SITE | {"accept": {"reflection: the ground": "It is covered with absorber."}}
    text = exhibit(write_site(tmp_path, [DISH | {"elevation": -10}], fences=[RANGE], site=site))[1]
    assert "the station complies" in text and "The beam may be reflected by the ground" in text


@pytest.mark.parametrize(
    ("height", "doubts"),
    [(15.5, []), (15.8, ["reflection"]), (21.7, ["reflection"]), (22, []), ([5, 16], ["reflection"])],
)
def test_a_closed_deck(tmp_path, height, doubts):
    """The aperture's tube is 15.64 to 21.84 m up over it: 6 + (30 or 40)·tan 20° ∓ 1.2/cos 20°."""
    assert unverified(assessed(tmp_path, [DISH], platforms=[DECK | {"height": height}], site=SITE)) == doubts


@pytest.mark.parametrize(("height", "doubts"), [(12, ["antenna-inside-building"]), (1, [])])
def test_a_dish_under_a_deck(tmp_path, height, doubts):
    deck = DECK | {"offsets": box(-2, -2, 2, 2), "height": height}
    assert unverified(assessed(tmp_path, [DISH], platforms=[deck], site=SITE)) == doubts
