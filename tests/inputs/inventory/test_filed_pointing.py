"""The columns of the FCC's license tables, with invented values. The station is at 40° N, 100° W."""

import pytest
from inventory_kit import as_csv, site_of
from kit import doubted, refusal

from radhaz_geo import load_site

ROW = {"callsign": "E000001", "latitude": "40", "longitude": "-100", "trans_mode": "T"}
ARC = {"sat_arc_east": "72", "sat_hemi_east": "W", "sat_arc_west": "139.0", "sat_hemi_west": "W"}
# By spherical trigonometry, to a tenth of a degree.
ANGLES = {"azimuth_east": "140.4", "elevation_east": "35.5", "azimuth_west": "231.6", "elevation_west": "28.9"}
DEFAULTS = {"diameter": 2.4, "frequency": "Ku", "power": 20, "mount_height": 3}


def listed(folder, *rows, **defaults):
    header = list(dict.fromkeys(key for row in rows for key in ROW | row))
    cells = [[(ROW | row).get(key, "") for key in header] for row in rows]
    return site_of(folder, as_csv([header, *cells]), defaults=DEFAULTS | defaults)


def test_an_arc_with_its_angles(tmp_path):
    site = load_site(listed(tmp_path, ARC | ANGLES))
    [arc] = site.antennas[0].pointing.parts
    assert (site.antennas[0].name, arc.west_deg, arc.span_deg) == ("E000001", -139, 67)
    assert not doubted(site) and not site.warnings


def test_angles_that_miss_the_arc_are_covered_too(tmp_path):
    site = load_site(listed(tmp_path, ARC | ANGLES | {"elevation_west": "20"}))
    assert site.antennas[0].pointing.lowest == pytest.approx((231.6, 20)) and "miss its arc" in site.warnings[0]


def test_an_arc_goes_under_5_degrees_where_its_angles_do(tmp_path):
    low = ARC | ANGLES | {"sat_arc_west": "175", "azimuth_west": "260.2", "elevation_west": "2.8"}
    assert load_site(listed(tmp_path, low)).antennas[0].pointing.parts[0].min_elevation_deg == 2.8


def test_one_slot(tmp_path):
    site = load_site(listed(tmp_path, ARC | {"sat_arc_east": "100", "sat_arc_west": "100"}))
    assert site.antennas[0].pointing.fixed == pytest.approx((180, 43.7), abs=0.1)


@pytest.mark.parametrize(
    ("row", "window"),
    [
        (ANGLES, (140.4, 91.2, 28.9, 90)),
        (ANGLES | {"latitude": "-30", "azimuth_east": "60", "azimuth_west": "300"}, (0, 360, 28.9, 90)),
        (
            ANGLES | {"azimuth_east": "0", "azimuth_west": "0", "sat_arc_east": "0", "sat_arc_west": "0"},
            (0, 360, 28.9, 90),
        ),
    ],
)
def test_angles_without_an_arc(tmp_path, row, window):
    path = listed(tmp_path, row)
    path.write_text(path.read_text().replace("latitude = 40.0", f"latitude = {row.get('latitude', 40)}"))
    [found] = load_site(path).antennas[0].pointing.parts
    assert (found.azimuth_deg, found.span_deg, found.low_deg, found.high_deg) == pytest.approx(window)


def test_a_row_that_only_receives_is_left_out_unless_it_gives_an_eirp(tmp_path):
    rows = [ARC | {"callsign": name, "trans_mode": mode, "eirp": eirp} for name, mode, eirp in ("AT6", "BR0", "CR6")]
    site = load_site(listed(tmp_path, *(row | {"eirp": f"{row['eirp']}0 dBW"} for row in rows)))
    assert [antenna.name for antenna in site.antennas] == ["A", "C"]
    assert dict(site.accounts[0].left_out) == {"marked as only receiving": 1}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (ARC | {"sat_hemi_east": ""}, "has no hemisphere"),
        (ARC | {"sat_arc_east": "", "sat_hemi_east": ""}, "only one end"),
        (ARC | ANGLES | {"elevation_east": "low"}, "elevation_east:"),
        (ARC | {"trans_mode": "R"}, "every row is marked"),
    ],
)
def test_what_is_refused(tmp_path, row, words):
    assert words in refusal(listed(tmp_path, row))


def test_a_column_marks_third_parties(tmp_path):
    rows = [ARC | {"callsign": name, "Third party": answer} for name, answer in (("A", "no"), ("B", "Yes"), ("C", ""))]
    assert [antenna.name for antenna in load_site(listed(tmp_path, *rows)).third_parties] == ["B"]


@pytest.mark.parametrize("key", ["total_eirp", "erp", "power"])
def test_a_row_marked_as_receiving_counts_if_it_gives_any_power(tmp_path, key):
    row = ARC | {"trans_mode": "R", key: "20 dBW"}
    assert len(load_site(listed(tmp_path, row)).antennas) == 1
