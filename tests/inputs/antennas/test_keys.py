import pytest
from kit import refusal, write_site
from rf_kit import PANEL, YAGI

from radhaz_geo import load_site


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (PANEL | {"feed_diameter": 0.1}, 'feed_diameter does not fit: an antenna of type "panel" has no feed'),
        (PANEL | {"length": 1}, "length does not fit"),
        (PANEL | {"height": None}, "height is missing"),
        (PANEL | {"max_scan": 90}, "max_scan"),
        (YAGI | {"diameter": 5.7}, 'diameter does not fit: an antenna of type "yagi" has no aperture'),
        (YAGI | {"efficiency": 0.6}, "efficiency does not fit"),
        (YAGI | {"mount_height": None, "rim_height": 2}, "has no rim"),
        (YAGI | {"gain": None}, "gain is missing"),
        (YAGI | {"reflection": 0.5}, "range from 1 to 4"),
        (YAGI | {"sidelobes": "25.209"}, "is a dish's envelope"),
        (YAGI | {"sidelobes": "pattern.csv"}, "azimuth and elevation are missing"),
        ({"max_scan": 60}, 'or type = "panel"'),
        ({"reflection": 2}, "reflection does not fit"),
        ({"type": "horn"}, '"offset-dish"'),
        ({"radome": "0.5 dB"}, "radome_loss"),
        ({"offset": [0, 0], "offsets": [[1, 1]]}, "offset and offsets are both given"),
        ({"offsets": [0, 0]}, "is not a pair"),
    ],
)
def test_a_key_that_does_not_fit(tmp_path, keys, cause):
    (tmp_path / "pattern.csv").write_text("Angle,Gain (dBi)\n0,18.9\n30,5\n180,0\n")
    assert cause in refusal(write_site(tmp_path, [keys]))


def test_a_type_settles_the_doubt(tmp_path):
    small = {"diameter": 1.5, "frequency": 437, "gain": 13}
    assert not load_site(write_site(tmp_path, [small | {"type": "dish"}])).doubts
    assert not load_site(write_site(tmp_path, [YAGI])).doubts
    [doubt] = load_site(write_site(tmp_path, [small | {"type": "dish"}], site={"method": "diffraction"})).doubts
    assert doubt.code == "small-aperture"


def test_a_gain_at_a_frequency(tmp_path):
    site = load_site(write_site(tmp_path, [{"gain": "41.9 dBi @ 6.1 GHz; 48.9 dBi @ 14.25 GHz", "frequency": 6.2}]))
    assert (site.antennas[0].transmitter.radio.gain_dbi, site.doubts) == (41.9, ())
    assert [doubt.code for doubt in load_site(write_site(tmp_path, [{"gain": "47.4 dBi @ 11.9 GHz"}])).doubts] == [
        "two-bands"
    ]
