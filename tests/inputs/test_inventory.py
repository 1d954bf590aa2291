import openpyxl
import pytest
from kit import refusal, write_site

from radhaz_geo import load_site

HEADER = [
    "Antenna",
    "Latitude",
    "Longitude",
    "Diameter (ft)",
    "Tx Freq (MHz)",
    "Power (dBW)",
    "Gain (dBi)",
    "Az",
    "El",
    "Centerline height (m)",
]
ROWS = [
    ["Été", "40.0001", "-100.0002", "8", "14250", "20", "48.9", "180.5", "30", "2.7"],
    ["B", "40", "-100", "12.5", "6175", "23.5", "45", "200", "12.25", "3"],
]
LACKING = {"diameter": 2.4, "power": 9, "frequency": 14.25, "efficiency": 0.6, "satellite": "101W", "mount_height": 3}


def as_csv(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


def site_of(folder, content, name="list.csv", **keys):
    if content is not None:
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return write_site(folder, [], inventory={"file": name} | keys)


def test_units_come_from_the_headers(tmp_path):
    site = load_site(site_of(tmp_path, as_csv([HEADER, *ROWS])))
    first = site.antennas[0]
    radio = first.transmitter.radio
    assert (first.name, first.pointing.fixed, first.mount_height_m) == ("Été", (180.5, 30), 2.7)
    assert (radio.diameter_m, radio.power_w, radio.frequency_hz) == pytest.approx((2.4384, 100, 14.25e9))
    assert (first.east_m, first.north_m) == pytest.approx((-17.08, 11.10), abs=0.01)
    assert 'list.csv: column "Diameter (ft)" is read as diameter, in ft.' in site.readings


@pytest.mark.parametrize(
    "content",
    [
        *[as_csv([HEADER, *ROWS]).encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")],
        as_csv([HEADER, *ROWS], "\t"),
        as_csv([HEADER, *ROWS], "|"),
        as_csv([HEADER, *ROWS], ", "),
        as_csv([HEADER, *ROWS], ";").replace(".", ","),
        "sep=;\n" + as_csv([HEADER, *ROWS], ";"),
        as_csv([["Our antennas, 2026"], [], HEADER, ROWS[0], [""] * 10, ROWS[1], [], ["* Heights are surveyed"]]),
        as_csv(
            [[h.partition(" (")[0] for h in HEADER], ["", "", "", "ft", "MHz", "dBW", "dBi", "deg", "deg", "m"], *ROWS]
        ),
        as_csv([[h.upper().replace(" ", "_") for h in HEADER], *ROWS]),
        as_csv([row[::-1] for row in (HEADER, *ROWS)]),
    ],
)
def test_as_saved(tmp_path, content):
    clean = load_site(site_of(tmp_path, as_csv([HEADER, *ROWS]))).antennas
    assert load_site(site_of(tmp_path, content)).antennas == clean


def workbook(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def test_a_workbook_with_coordinates_over_eight_columns(tmp_path):
    header = [
        "Callsign",
        *(
            f"{axis} {part}"
            for axis in ("Latitude", "Longitude")
            for part in ("Degrees", "Minutes", "Seconds", "Direction")
        ),
    ]
    rows = [
        [None, "A title"],
        [*header, "Lower Frequency", "Upper Frequency"],
        ["E1", 40, 0, 3.6, "N", 100, 0, 0, "W", 5925, 6425],
    ]
    workbook(tmp_path / "list.xlsx", {"Stations": rows, "Empty": []})
    defaults = {"diameter": 9, "power": "1 kW", "efficiency": 0.6, "satellite": "101W", "mount_height": 6}
    [antenna] = load_site(site_of(tmp_path, None, "list.xlsx", **defaults)).antennas
    assert (antenna.name, antenna.north_m, antenna.transmitter.radio.frequency_hz) == (
        "E1",
        pytest.approx(111.03, abs=0.01),
        6425e6,
    )


def test_a_choice_of_sheets_is_asked_for(tmp_path):
    workbook(tmp_path / "list.xlsx", {"Old": [HEADER, ROWS[0]], "New": [HEADER, ROWS[1]]})
    assert '"Old" and "New"' in refusal(site_of(tmp_path, None, "list.xlsx"))
    assert load_site(site_of(tmp_path, None, "list.xlsx", sheet="new")).antennas[0].name == "B"


def test_a_formula_without_a_result_is_not_taken_for_empty(tmp_path):
    workbook(tmp_path / "list.xlsx", {"S": [HEADER, [*ROWS[0][:5], "=10+10", *ROWS[0][6:]]]})
    assert 'row 2: power: "a formula with no result"' in refusal(site_of(tmp_path, None, "list.xlsx", power=1))
    workbook(tmp_path / "list.xlsx", {"S": [[*HEADER, "Rent"], [*ROWS[0][:5], "#N/A", *ROWS[0][6:], "#DIV/0!"]]})
    assert refusal(site_of(tmp_path, None, "list.xlsx", power=1)).count("#") == 1  # an unused column is no fault


def renamed(changes, rows=ROWS):
    return as_csv([[changes.get(name, name) for name in HEADER], *rows])


def test_columns_for_the_rest(tmp_path):
    content = renamed({"Power (dBW)": "Klystron [dBW]"})
    assert "list.csv has no power. Name its column" in refusal(site_of(tmp_path, content))
    assert (
        load_site(site_of(tmp_path, content, columns={"power": "klystron [dBW]"})).antennas[0].transmitter.radio.power_w
        == 100
    )
    assert 'The nearest is "Klystron [dBW]"' in refusal(site_of(tmp_path, content, columns={"power": "Klystron"}))
    assert "density" in refusal(site_of(tmp_path, renamed({"Power (dBW)": "Power (dBW/4kHz)"})))


@pytest.mark.parametrize("header", ["Elevation (m)", "Site Elevation", "Ground elevation", "Elev. ft"])
def test_the_grounds_elevation_is_no_angle(tmp_path, header):
    assert "elevation is missing" in refusal(site_of(tmp_path, renamed({"El": header})))


def test_a_plain_elevation_is_an_angle_only_with_a_word(tmp_path):
    assert "taken for the pointing angle" in load_site(site_of(tmp_path, renamed({"El": "Elevation"}))).warnings[0]
    high = [[*row[:8], "306", row[9]] for row in ROWS]
    assert "could be the pointing elevation or the ground's" in refusal(
        site_of(tmp_path, renamed({"El": "Elevation"}, high))
    )


def test_an_overall_height_is_not_the_centre(tmp_path):
    site = load_site(site_of(tmp_path, renamed({HEADER[-1]: "Overall height (m)"})))
    assert site.antennas[0].mount_height_m == pytest.approx(2.7 - 1.2192) and "half a diameter" in site.warnings[0]
    assert (
        "is taken for the height of the aperture centre"
        in load_site(site_of(tmp_path, renamed({HEADER[-1]: "Height AGL"}))).warnings[0]
    )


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
