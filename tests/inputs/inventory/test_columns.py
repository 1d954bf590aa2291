import pytest
from inventory_kit import HEADER, ROWS, as_csv, read, renamed, site_of, workbook
from kit import refusal

from radhaz_geo import load_site
from radhaz_geo.inputs.inventory.columns import recognise
from radhaz_geo.inputs.journal import Journal


def test_units_come_from_the_headers(tmp_path):
    site = load_site(site_of(tmp_path, as_csv([HEADER, *ROWS])))
    first = site.antennas[0]
    radio = first.transmitter.radio
    assert (first.name, first.pointing.fixed, first.mount_height_m) == ("Été", (180.5, 30), 2.7)
    assert (radio.diameter_m, radio.power_w, radio.frequency_hz) == pytest.approx((2.4384, 100, 14.25e9))
    assert (first.east_m, first.north_m) == pytest.approx((-17.08, 11.10), abs=0.01)
    assert 'list.csv: column "Diameter (ft)" is read as diameter, in ft.' in map(str, site.readings)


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
    assert "read as the elevation angle" in load_site(site_of(tmp_path, renamed({"El": "Elevation"}))).warnings[0]
    high = [[*row[:8], "306", row[9]] for row in ROWS]
    assert "could be the pointing elevation or the ground's" in refusal(
        site_of(tmp_path, renamed({"El": "Elevation"}, high))
    )


def test_an_overall_height_is_not_the_centre(tmp_path):
    site = load_site(site_of(tmp_path, renamed({HEADER[-1]: "Overall height (m)"})))
    assert site.antennas[0].mount_height_m == pytest.approx(2.7 - 1.2192) and "half a diameter" in site.warnings[0]
    vague = load_site(site_of(tmp_path, renamed({HEADER[-1]: "Height AGL"})))
    assert "is read as the centerline height" in vague.doubts[0].text


@pytest.mark.parametrize(
    ("header", "key"),
    [
        *[(header, "quantity") for header in ("Quantity", "Qty", "Number of antennas", "No. of dishes", "Units")],
        *[(header, "name") for header in ("Call Sign", "E28. Antenna Id")],
        ("Lat", "latitude"),
        ("Latitude (DDMMSS)", "latitude"),
        ("Dia", "diameter"),
        ("Tx Power", "power"),
        ("Max height", "overall_height"),
        ("Antenna type", "type"),
        ("Max scan (deg)", "max_scan"),
        ("Boom length (m)", "length"),
        ("Reflection", "reflection"),
        ("ERP (W)", "erp"),
        ("Exclusive", "exclusive"),
        ("Offsets", "offsets"),
        ("E48. Maximum EIRP per Carrier (dBW)", "eirp"),
    ],
)
def test_headers(header, key):
    assert recognise(0, header).key == key


@pytest.mark.parametrize("header", ["Antenna No", "E36. Above Sea Level (meters)", "E49. Maximum EIRP Density"])
def test_headers_of_something_else(header):
    assert recognise(0, header) is None


def test_the_list_says_which_unit_was_assumed(tmp_path):
    _, journal = read(tmp_path, [["Name", "Diameter", "Power", "Gain"], ["A", "2.4", "100 W", "48.9"]])
    said = " ".join(map(str, journal.readings))
    assert "diameter, ASSUMED to be in m." in said and "power, in the unit that each cell shows." in said


@pytest.mark.parametrize("header", ["Power unit", "Units", ""])
def test_a_column_of_units(tmp_path, header):
    rows, journal = read(tmp_path, [["Name", "Power", header, "Dia"], ["A", "26", "dBW", "2"], ["B", "9", "W", "2"]])
    assert [row.values["power"] for row in rows] == ["26 dBW", "9 W"] and not journal.doubts


def test_the_list_shows_how_a_packed_position_was_split(tmp_path):
    _, journal = read(tmp_path, [["Lat", "Lon"], ["400001.0N", "-100.00001"]])
    assert [reading.text for reading in journal.readings] == [
        'column "Lat" is read as latitude, so that "400001.0N" is 40°00′01.00″ N.',
        'column "Lon" is read as longitude.',
    ]


def test_full_width_digits_take_a_unit_that_the_header_splits(tmp_path):
    [row], _ = read(tmp_path, [["Lat", "power_d_bw"], ["４０．５", "２０"]])
    table = row.antenna(Journal())
    assert (table.latitude, table.power) == (40.5, 100)
