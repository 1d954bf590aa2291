import pytest
from inventory_kit import HEADER, ROWS, as_csv, renamed, site_of
from kit import refusal

from radhaz_geo import load_site

LACKING = {"diameter": 2.4, "power": 9, "frequency": 14.25, "efficiency": 0.6, "satellite": "101W", "mount_height": 3}


def test_disagreements_are_reported(tmp_path):
    rows = [
        [*HEADER, "Latitude DMS", "Satellite", "NAD*"],
        [*ROWS[0], "N40 00' 10", "-100", "27"],
        [*ROWS[1], "", "", "n/s"],
    ]
    site = load_site(site_of(tmp_path, as_csv(rows)))
    text = " ".join(site.warnings)
    for part in (
        "row 2: its latitude columns disagree by 297",
        "disagree with 100°W",
        "NAD27 to WGS 84",
        "row 3: no datum is stated",
    ):
        assert part in text
    assert site.antennas[0].north_m == pytest.approx(308, abs=10) and site.antennas[0].east_m < -40


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ([*ROWS[1][:5], "lots", *ROWS[1][6:]], "row 3: power"),
        (["C"], "row 3"),
        (["C", "", "", *ROWS[1][3:]], "row 3: latitude and longitude are empty"),
        ([*ROWS[1][:4], "6", "175", *ROWS[1][5:]], "row 3: it has 11 cells"),
        (['"B', *ROWS[1][1:]], "row 3 opens a quote"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, cause):
    assert cause in refusal(site_of(tmp_path, as_csv([HEADER, ROWS[0], row, ["D", *ROWS[1][1:]]])))


@pytest.mark.parametrize("name", ["Total", "Big Sky Earth Station One", "#2"])
def test_a_row_with_a_position_is_no_note(tmp_path, name):
    rows = [HEADER[:3], [name, "N40 00 00", "W100 00 00"], ["B", "N40 00 01", "W100 00 00"], ["Total", "", ""]]
    site = load_site(site_of(tmp_path, as_csv(rows), **LACKING))
    assert [antenna.name for antenna in site.antennas] == [name, "B"]
    assert 'list.csv: taken for notes, not antennas: row 4 ("Total").' in site.warnings


def test_a_default_power_that_gives_way_to_an_eirp_is_warned_of(tmp_path):
    site = load_site(site_of(tmp_path, renamed({"Power (dBW)": "EIRP (dBW)"}), power=400))
    assert site.antennas[0].transmitter.radio.power_w == pytest.approx(10 ** ((20 - 48.9) / 10))
    assert "row 2: its own eirp is used, not the power given for all rows" in " ".join(site.warnings)


def test_a_point_taken_for_thousands_is_warned_of(tmp_path):
    content = as_csv([HEADER, *ROWS], ";").replace(".", ",").replace("14250", "14.250")
    site = load_site(site_of(tmp_path, content))
    assert site.antennas[0].transmitter.radio.frequency_hz == 14.25e9
    assert 'row 2: "14.250" is read as 14250' in " ".join(site.warnings)
