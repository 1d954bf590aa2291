"""Coordinates and gains as licences and receivers write them."""

import pytest

from radhaz_geo import InputError
from radhaz_geo.inputs.values import quantities as q
from radhaz_geo.inputs.values.coordinates import latitude_deg, longitude_deg


@pytest.mark.parametrize(
    "text",
    [
        *["385415.12N", "N385415.12", "385415,12 north", "3854.252N", "3854.2520,N", "38N5415.12", "38N54'15.12\""],
        *["38d - 54m - 15.12s North", "38° - 54' - 15.12\" N", "38 - 54 - 15.12 - N", "38.54.15.12N", "38_54_15.12_N"],
        *["38/54/15.12 N", "38, 54, 15.12 N", "38 54 15.12 (N)", "38d-54m-15.12s-N", "38 deg - 54 min - 15.12 sec N"],
    ],
)
def test_latitudes(text):
    assert latitude_deg(text) == pytest.approx(38.9042, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *[(text, -77.0365) for text in ("770211.4W", "0770211.4W", "07702.19W", "7702.19W", "W077-02-11.4")],
        ("1000001.0W", -100 - 1 / 3600),
        ("10030.0000W", -100.5),
        ("00007.5W", -0.125),
        ("0100.5W", -100.5),
    ],
)
def test_longitudes(text, expected):
    assert longitude_deg(text) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "cause"), [("10030.5W", "could be 100°30′ or 1°00′30″"), ("500000", "map grid"), ("776011W", "under 60")]
)
def test_what_cannot_be_told_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        longitude_deg(text)


@pytest.mark.parametrize(
    "text",
    [
        *["49.5 dBi @ 28 GHz", "49.5dBi at 28.0000", "49.5 @ 28000 MHz", "47.35 dBd at 28 GHz", "49.5 dBi (28 GHz)"],
        *["46 dBi at 18.3 GHz; 49.5 dBi at 28 GHz", "Tx: 49.5 dBi @ 27.5-30 GHz, Rx: 46 dBi @ 19 GHz"],
        "46.0 dBi at 18.3 49.5 dBi at 28.0",
    ],
)
def test_a_gain_at_a_frequency(text):
    assert q.GAIN(text) == pytest.approx(49.5)
