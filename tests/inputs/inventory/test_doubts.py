"""What a list leaves in doubt, and what settles it."""

import random

import pytest
from inventory_kit import HEADER, ROWS, as_csv, doubted, read, renamed, site_of, workbook
from kit import refusal, unverified

from radhaz_geo import assess, load_site
from radhaz_geo.fleet.members import find_members
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.sitefile.schema import InventoryTable


def with_column(header, *values):
    return [[*HEADER, header], *([*row, value] for row, value in zip(ROWS, values, strict=True))]


@pytest.mark.parametrize(
    ("header", "value", "settling"),
    [
        ("HPA rating (W)", "750", {"power": "Power (dBW)"}),
        ("Backup HPA", "750 W", {"power": "Power (dBW)"}),
        ("Saturated EIRP", "80", {"eirp": ""}),
        ("Active carriers", "3", {"carriers": "Active carriers"}),
        ("Installed qty", "3", {"quantity": ""}),
        ("Ku gain", "54", {"gain": "Gain (dBi)"}),
        ("Second frequency", "29", {"frequency": "Tx Freq (MHz)"}),
        ("Major dimension", "4", {"diameter": "Diameter (ft)"}),
        ("Azimuth, western limit", "250", {"azimuth": "Az"}),
        ("height_bldg_agl", "12", {"mounted_on": ""}),
        ("Survey datum", "NAD27", {"datum": ""}),
    ],
)
def test_an_unused_column_that_bears_on_exposure(tmp_path, header, value, settling):
    assert doubted(read(tmp_path, with_column(header, value, ""))[0]) == [["column-unused"]] * 2
    assert doubted(read(tmp_path, with_column(header, value, ""), columns=settling)[0]) == [[], []]


@pytest.mark.parametrize(
    "header",
    [
        "Rx gain",
        "EIRP density (dBW/4kHz)",
        "Site elevation",
        "Power supply (V)",
        "Bandwidth (MHz)",
        "City count",
        "HPA serial",
    ],
)
def test_an_ordinary_column_is_no_doubt(tmp_path, header):
    assert doubted(read(tmp_path, with_column(header, "40", "50"))[0]) == [[], []]


def test_an_unused_type_that_is_no_dish(tmp_path):
    assert doubted(read(tmp_path, with_column("Type", "Crossed Yagi", "Cassegrain"))[0]) == [["column-unused"]] * 2


def test_a_vague_height_reaches_the_verdict(tmp_path):
    content = renamed({HEADER[-1]: "Height"})
    assert unverified(assess(load_site(site_of(tmp_path, content)))).count("column-unclear") == 1
    assert not load_site(site_of(tmp_path, content, columns={"mount_height": "Height"})).doubts


def test_an_elevation_away_from_the_azimuth(tmp_path):
    cells = [["Lat", "Lon", "Elevation", "Azimuth"], ["40", "-100", "35", "180"]]
    assert doubted(read(tmp_path, cells)[0]) == [["column-unclear"]]
    assert doubted(read(tmp_path, cells, columns={"elevation": "Elevation"})[0]) == [[]]
    assert doubted(read(tmp_path, [line[::-1] for line in cells])[0]) == [[]]


def test_a_height_above_ground_on_a_roof(tmp_path):
    rows, _ = read(tmp_path, [["Mounted on", "Centerline AGL"], ["Hall", "14"], ["", "3"]])
    assert doubted(rows) == [["column-unclear"], []]


def test_positions_that_differ_by_more_than_rounding(tmp_path):
    cells = [["Name", "Lat DMS", "Lat"], ["A", "40 00 10 N", "40.00"], ["B", "40 00 10 N", "40.00001"]]
    assert doubted(read(tmp_path, cells)[0]) == [[], ["columns-disagree"]]


def test_a_missing_datum_matters_in_a_list_with_nad27(tmp_path):
    assert doubted(read(tmp_path, with_column("NAD", "27", "n/s"))[0]) == [[], ["datum-unknown"]]
    assert doubted(read(tmp_path, with_column("NAD", "83", "n/s"))[0]) == [[], []]
    rows, _ = read(tmp_path, with_column("nad_ind", "27", ""), defaults={"datum": "NAD83"})
    assert [row.values["datum"] for row in rows] == ["27", "NAD83"] and doubted(rows) == [[], []]


def test_a_bare_number_among_other_units(tmp_path):
    assert doubted(read(tmp_path, [["Name", "Power"], ["A", "26 dBW"], ["B", "26"]])[0]) == [[], ["unit-unclear"]]
    assert doubted(read(tmp_path, [["Name", "Power"], ["A", "26 W"], ["B", "26"]])[0]) == [[], []]
    assert doubted(read(tmp_path, [["Name", "Power"], ["B", "26"], ["* Powers are in dBW"]])[0]) == [["unit-unclear"]]


@pytest.mark.parametrize(
    ("note", "codes"),
    [
        (["Note: a 9 m dish with 2 kW is being added"], ["row-left-out"]),
        (["C 40.1 -100.1 8 14250 20"], ["row-left-out"]),
        (["New dish by the gate", "", "", "TBD"], ["row-left-out"]),
        (["Total", "", "", "8", "14250"], ["row-left-out"]),
        (["Total", "", "", "", "", "43.5"], []),
        (["Prepared by the engineering office, 2026"], []),
        (HEADER, []),
    ],
)
def test_rows_taken_for_notes(tmp_path, note, codes):
    assert doubted(read(tmp_path, [HEADER, ROWS[0], note])[0]) == [codes]


def test_antennas_above_the_header_or_on_another_sheet(tmp_path):
    assert doubted(read(tmp_path, [ROWS[1], [], HEADER, ROWS[0]])[0]) == [["row-left-out"]]
    workbook(tmp_path / "two.xlsx", {"List": [HEADER, ROWS[0]], "More": [ROWS[1]]})
    assert doubted(read(tmp_path, None, name="two.xlsx")[0]) == [["row-left-out"]]
    assert doubted(read(tmp_path, None, name="two.xlsx", sheet="List")[0]) == [[]]


def test_in_a_batch_a_rows_doubt_stays_with_its_site(tmp_path):
    cells = [[*HEADER, "Site", "NAD", "HPA (W)"], [*ROWS[0], "P", "27", "9"], [*ROWS[1], "Q", "", "9"]]
    (tmp_path / "list.csv").write_text(as_csv(cells), encoding="utf-8")
    members = find_members([tmp_path / "list.csv"], InventoryTable(), Overrides(), Journal())
    found = [[doubt.code for doubt in member.read()[1].doubts] for member in members]
    assert found == [["column-unused"], ["column-unused", "datum-unknown"]]


def test_a_fault_of_every_row_is_said_once(tmp_path):
    rows = [[f"A{n}", "4400000", *ROWS[0][2:]] for n in range(50)]
    said = refusal(site_of(tmp_path, as_csv([HEADER, *rows])))
    assert len(said.splitlines()) == 1 and "all 50 rows" in said


@pytest.mark.parametrize("seed", range(20))
def test_every_row_is_accounted_for(tmp_path, seed):
    kinds = [ROWS[0], ROWS[1], [], HEADER, ["-----"], ["Total", "", "", "20"], ["* Surveyed"]]
    lines = [ROWS[0], *random.Random(seed).choices(kinds, k=30)]
    rows, journal = read(tmp_path, [["A title"], HEADER, *lines], (lambda sheet: None) if seed % 2 else None)
    [account] = journal.accounts
    assert (account.given, account.missing) == (sum(map(bool, lines)), 0)
    assert account.used == len(rows) == sum(line in ROWS for line in lines)


def with_a_default_power(folder, header, value, **keys):
    cells = [["Name", "Diameter (m)", header], ["A", "2.4", value]]
    return doubted(read(folder, cells, defaults={"power": "5 W"}, **keys)[0])[0]


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Prime HPA power (W)", "750"),
        ("Prime power", "750"),
        ("HPA power incl. loss", "750"),
        ("Leistung", "750"),
        ("Amp", "0.75 kW"),
        ("Saturated EIRP", "75"),
        ("", "750"),
    ],
)
def test_a_default_never_wins_in_silence_over_a_column_that_could_hold_it(tmp_path, header, value):
    assert with_a_default_power(tmp_path, header, value) == ["column-unused"]
    assert with_a_default_power(tmp_path, header, value, columns={"power": "", "eirp": ""}) == []


@pytest.mark.parametrize(
    ("header", "value"),
    [("Town", "Boulder"), ("Street", "12 Main St"), ("Span (ft)", "40"), ("Install year", "2019"), ("Rx power", "3")],
)
def test_a_column_that_could_not_hold_the_default_is_no_doubt(tmp_path, header, value):
    assert with_a_default_power(tmp_path, header, value) == []


def test_the_height_of_the_ground_is_no_power_whatever_words_come_before_it(tmp_path):
    assert with_a_default_power(tmp_path, "Earth Station Site Elevation", "306") == []
