import pytest
from kit import codes, message
from verdict_kit import COMPOUND, LOCKED, assessed

# 4P/A is 0.79 mW/cm². A horn two wavelengths across, 4.2 cm, would be at 1,438.
WEAK = {"diameter": 1.8, "power": 5, "gain": 46.6, "elevation": 30, "mount_height": 1.3}


@pytest.mark.parametrize(
    ("keys", "fences", "verdict"),
    [
        ({}, [], "unverified"),
        ({"feed_diameter": "9.1 cm"}, [], "exceeds"),
        ({}, [COMPOUND], "controls-needed"),
        ({}, [LOCKED], "compliant"),
        ({"mount_height": 2.9}, [], "compliant"),  # the feed region ends 0.9·cos 30° under the centre
        ({"mount_height": 2.7}, [], "unverified"),
        ({"power": "3.4 mW"}, [], "compliant"),  # the horn is at 0.98
        ({"power": "3.6 mW"}, [], "unverified"),
        ({"power": "17 mW"}, [COMPOUND], "compliant"),
    ],
)
def test_a_feed_of_unknown_size(tmp_path, keys, fences, verdict):
    assert assessed(tmp_path, [WEAK | keys], fences=fences).verdict == verdict


def test_it_draws_no_zone_and_is_not_said_beside_one(tmp_path):
    result = assessed(tmp_path, [WEAK])
    assert result.zones.empty and "1,438 mW/cm²" in message(result, "unknown-feed")
    assert "unknown-feed" not in codes(assessed(tmp_path, [WEAK | {"power": 50}]))
