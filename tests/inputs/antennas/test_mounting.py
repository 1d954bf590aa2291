import pytest
from kit import box, doubted, write_site, write_terrain

from radhaz_geo import load_site

HOST = {"name": "Host", "offsets": box(-10, -10, 10, 10), "height": 20}
ON_IT = {"mounted_on": "Host"}


@pytest.mark.parametrize(
    ("keys", "buildings", "ground_m", "expected"),
    [
        (ON_IT, [HOST], None, []),
        (ON_IT | {"offset": [10.5, 0]}, [HOST], None, []),
        (ON_IT | {"offset": [19, 0]}, [HOST], None, ["off-its-roof"]),
        (ON_IT | {"mount_height": 22.7}, [HOST], None, ["high-mount"]),
        (ON_IT | {"mount_height": 62.7}, [HOST], 40, ["high-mount"]),
        (ON_IT | {"mount_height": 9}, [HOST], 700, []),
        ({"mount_height": 22.7}, [HOST], 20, []),  # on the roof, and measured from the ground
        ({"mount_height": 703}, [], 700, ["high-mount"]),
        ({"mount_height": 28}, [], 25, ["high-mount"]),
        ({"mount_height": 28}, [], 700, []),
        ({"mount_height": 5}, [], 4, []),
        ({"mount_height": 703}, [], None, ["high-mount"]),
        ({"mount_height": 40}, [], None, []),
    ],
)
def test_heights_and_places_that_cannot_be(tmp_path, keys, buildings, ground_m, expected):
    tables = {} if ground_m is None else {"terrain": write_terrain(tmp_path, lambda e, n: ground_m + e / 100)}
    assert doubted(load_site(write_site(tmp_path, [keys], buildings, **tables))) == expected


def test_dishes_of_different_sizes_cannot_share_a_position(tmp_path):
    def doubts(second, fences):
        return {doubt.code for doubt in load_site(write_site(tmp_path, [{}, second], fences=fences)).doubts}

    fence, larger = {"offsets": box(-9, -9, 9, 9)}, {"diameter": 3.8, "gain": 53}
    assert doubts(larger, [fence]) == {"unplaced-antennas"}
    assert doubts(larger | {"offset": [5, 0]}, [fence]) == doubts({}, [fence]) == doubts(larger, []) == set()
