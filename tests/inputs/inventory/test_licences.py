"""A licence's own columns, and those of the antennas that are no dishes."""

import pytest
from inventory_kit import as_csv, doubted, read, site_of

from radhaz_geo import InputError, load_site
from radhaz_geo.inputs.inventory.rows import check_columns
from radhaz_geo.inputs.journal import Journal

PLACED = {"frequency": 14.25, "satellite": "101W", "mount_height": 3}


def one(folder, cells, **keys):
    return read(folder, [list(cells), list(cells.values())], **keys)[0][0]


def test_schedule_b(tmp_path):
    row = one(
        tmp_path,
        {
            "E28. Antenna Id": "A",
            "E29. Quantity": "2",
            "E32. Antenna Size<meters>": "1.2",
            "E41/42. Antenna Gain Transmint and/or Recieve (____dBi at ____GHz)": "41.9 dBi at 4; 45.5 dBi at 6.2",
            "E33/34. Diameter Minor/Major (meters)": "0.0/0.0",
            "E35. Above Ground Level (meters)": "3",
            "E36. Above Sea Level (meters)": "300",
            "E37. Building Height Above Ground Level (meters)": "0.0",
            "E38. Total Input Power at antenna flange (Watts)": "100",
            "E40. Total EIRP for al carriers (dBW)": "65.5",
        },
    )
    table = row.antenna(Journal())
    assert (table.name, table.quantity, table.diameter, table.gain, table.power) == ("A", 2, 1.2, 45.5, 100)
    assert (table.mount_height, table.eirp, *table.frequency) == pytest.approx((2.4, 10**6.55, 6.2e9))
    assert not row.doubts


def test_the_columns_of_the_licence_database(tmp_path):
    cells = {"antenna_id": "A", "diameter": "2", "nad_ind": "27", "max_input_power": "50", "height_max_agl": "5"}
    table = one(tmp_path, cells).antenna(Journal())
    assert (table.datum, table.power, table.mount_height) == ("NAD27", 50, 4)


@pytest.mark.parametrize(
    ("sizes", "expected", "codes"),
    [
        (("1", "0.8", "1.2"), (None, 1.2, 0.8, "ellipse"), []),
        (("", "0.8", "1.2"), (None, 1.2, 0.8, "ellipse"), []),
        (("", "1.2", "1.2"), (1.2, None, None, None), []),
        (("1", "0", "0"), (1, None, None, None), []),
        (("1", "", ""), (1, None, None, None), []),
        (("9", "0.8", "1.2"), (9, None, None, None), ["columns-disagree"]),
    ],
)
def test_two_diameters(tmp_path, sizes, expected, codes):
    row = one(tmp_path, {"Name": "A"} | dict(zip(("diameter", "diameter_minor", "diameter_major"), sizes, strict=True)))
    table = row.antenna(Journal())
    assert (table.diameter, table.width, table.height, table.shape) == expected and doubted([row]) == [codes]


@pytest.mark.parametrize(
    ("cells", "power_w"),
    [
        ({}, 100),
        ({"carriers": "4"}, 100),
        ({"eirp": "60"}, 100),
        ({"eirp": "60", "carriers": "4"}, 100),
        ({"eirp": "68", "carriers": "4"}, 400),
        ({"eirp": "60", "max_input_power": "100"}, 100),
        ({"max_input_power": "10"}, 100),
    ],
)
def test_the_total_eirp_is_that_of_all_carriers(tmp_path, cells, power_w):
    cells = {"diameter": "2.4", "gain": "48 dBi @ 14 GHz", "max_output_eirp": "68"} | cells
    site = load_site(site_of(tmp_path, as_csv([list(cells), list(cells.values())]), **PLACED))
    assert site.antennas[0].transmitter.radio.power_w == pytest.approx(power_w, rel=1e-5) and not site.doubts


def test_the_gain_of_the_rows_band(tmp_path):
    gain = "45.5 dBi at 6.2 GHz; 53 dBi at 14.25 GHz"
    rows, _ = read(tmp_path, [["Frequency", "Gain"], ["5925-6425", gain], ["14.0", gain], ["29", gain]])
    tables = [row.antenna(Journal()) for row in rows]
    assert [(table.gain, table.other_band_hz) for table in tables] == [(45.5, None), (53, None), (53, 14.25e9)]


def test_a_signed_packed_position_under_a_header_that_says_so(tmp_path):
    table = one(tmp_path, {"Latitude (DDMMSS)": "403036", "Longitude DMS": "-1003036.0"}).antenna(Journal())
    assert (table.latitude, table.longitude) == pytest.approx((40.51, -100.51))


@pytest.mark.parametrize(
    "cells",
    [
        {"Type": "Cassegrain"},
        {"Length": "30"},
        {"Exclusive": "yes"},
        {"Units": "all"},
        {"nad_ind": "Y"},
        {"Max scan": "9"},
    ],
)
def test_a_column_that_does_not_fit_stays_unused(tmp_path, cells):
    row = one(tmp_path, {"Name": "A", "Diameter": "2"} | cells)
    assert row.values == {"name": "A", "diameter": "2"} and not row.doubts


def test_types_take_only_their_own_keys(tmp_path):
    cells = [
        ["Name", "Type", "Length", "Diameter", "Gain", "Radome"],
        ["A", "Yagi", "5.7", "", "15", "no"],
        ["B", "Offset", "30", "1.2", "43", "Yes"],
        ["C", "yagi", "", "5.7", "15", ""],
    ]
    rows, _ = read(tmp_path, cells, defaults={"efficiency": 0.6})
    assert rows[0].values == {"name": "A", "type": "yagi", "length": "5.7", "gain": "15"}
    assert (rows[1].values["type"], rows[1].values["radome"], "length" in rows[1].values) == (
        "offset-dish",
        True,
        False,
    )
    assert "type" not in rows[2].values and doubted(rows) == [[], [], ["columns-disagree"]]


def test_a_radome_with_a_number_is_a_loss(tmp_path):
    assert one(tmp_path, {"Name": "A", "Radome": "0.5"}).values["radome_loss"] == "0.5"


def test_no_aperture_needs_no_diameter_or_pointing(tmp_path):
    cells = {"Type": "omni", "ERP (W)": "500", "Gain": "3", "Freq": "437", "Lat": "40", "Mount height": "3"}
    row = one(tmp_path, cells)
    check_columns([row], placed=True)
    row.values["type"] = "dish"
    with pytest.raises(InputError, match="has no diameter or satellite"):
        check_columns([row], placed=True)
