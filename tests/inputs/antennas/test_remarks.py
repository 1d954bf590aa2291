import pytest
from kit import write_site

from radhaz_geo import load_site

BY_EFFICIENCY = {"gain": None, "efficiency": 0.6}


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, []),
        ({"frequency": "13.75-14.8 GHz", "gain": 48.6}, []),
        ({"frequency": "24.75-30 GHz", "gain": 54}, []),
        ({"frequency": "5.925-14.5 GHz", "gain": 41.7}, ["two-bands"]),
        ({"frequency": "5.925-14.5 GHz", "gain": 49}, ["two-bands"]),
        ({"frequency": "5.925-14.5 GHz"} | BY_EFFICIENCY, []),  # each frequency then has its own gain
        ({"diameter": 5.7, "frequency": 437, "gain": 18.9}, ["low-gain"]),  # a Yagi's boom
        ({"diameter": 1.5, "frequency": 437, "gain": 13}, ["small-aperture"]),
        ({"gain": 41.7, "efficiency": 0.6}, ["low-gain"]),  # the gain of another band
        ({"gain": None, "efficiency": 0.065}, ["low-gain"]),
        ({"frequency": "11.95 GHz", "gain": 47.5}, ["downlink-frequency"]),
        ({"frequency": "3700-4200 MHz", "gain": 38}, ["downlink-frequency"]),
        ({"quantity": 8}, ["unplaced-antennas"]),
    ],
)
def test_radios_that_the_model_does_not_fit(tmp_path, keys, expected):
    assert [doubt.code for doubt in load_site(write_site(tmp_path, [keys])).doubts] == expected


def test_a_small_duty_cycle_is_not_printed_as_zero(tmp_path):
    assert "duty cycle of 0.04%" in " ".join(
        map(str, load_site(write_site(tmp_path, [{"duty_cycle": "0.04%"}])).readings)
    )
