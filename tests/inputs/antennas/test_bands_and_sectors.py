"""The names of bands, and a sector that is typed the wrong way round."""

import pytest
from kit import write_site

from radhaz_geo import load_site

ALL_ROUND = {"azimuth": [0, 360], "elevation": [10, 90]}


@pytest.mark.parametrize(
    ("name", "edges_ghz"),
    [("S", (2.025, 2.11)), ("DBS band", (17.3, 18.4)), ("v", (47.2, 51.4)), ("Q/V-band", (47.2, 51.4))],
)
def test_a_named_band(tmp_path, name, edges_ghz):
    [antenna] = load_site(write_site(tmp_path, [{"frequency": name, "gain": None}])).antennas
    lowest, *_, highest = antenna.transmitter.radio.across_band
    assert (lowest.frequency_hz / 1e9, highest.frequency_hz / 1e9) == pytest.approx(edges_ghz)


@pytest.mark.parametrize(("sector", "width", "warnings"), [("105 to 75", "330°", 1), ("75 to 255", "180°", 0)])
def test_a_sector_s_width_is_stated_and_a_wide_one_is_warned_of(tmp_path, sector, width, warnings):
    site = load_site(write_site(tmp_path, [ALL_ROUND | {"no_transmit": [sector]}]))
    assert f"({width} wide)" in site.antennas[0].pointing.describe()
    assert sum('write "75 to 105"' in warning for warning in site.warnings) == len(site.warnings) == warnings
