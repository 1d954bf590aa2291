"""What a sheet shows besides its values."""

import datetime
import zipfile

import pytest
import xlwt
from inventory_kit import doubted, read
from openpyxl.styles import Font

from radhaz_geo import InputError
from radhaz_geo.inputs.journal import Journal


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]


def formatted(folder, header, value, code):
    rows, _ = read(
        folder, [["Name", "Model", header], ["A", "X", value]], lambda s: setattr(s["C2"], "number_format", code)
    )
    return rows


@pytest.mark.parametrize(
    ("header", "value", "code", "key", "expected"),
    [
        ("Power", 26, '0.0 "dBW"', "power", 398.107),
        ("Power", -3, '0.0" dBW";[Red]-0.0" dBW"', "power", 0.501187),
        ("Power", 1.2549, '0.0 "kW max"', "power", 1254.9),
        ("Power (W)", 1500, '0.0,"kW"', "power", 1500),
        ("Power", 400, '[>=1000]0.0,"kW";0"W"', "power", 400),
        ("Power", 1400, "#,##0.00_);(#,##0.00)", "power", 1400),
        ("Mount height", 10, r"0\ \f\t", "mount_height", 3.048),
        ("Mount height", 10, "0\\'", "mount_height", 3.048),
        ("Mount height", 10, '0" ft AGL"', "mount_height", 3.048),
        ("Diameter", 96, 'General\\"', "diameter", 2.4384),
        ("Diameter", 2.4, '"Ø "0.0', "diameter", 2.4),
        ("Duty cycle", 0.005, "0%", "duty_cycle", 0.005),
        ("Duty cycle", 5, '0"%"', "duty_cycle", 0.05),
        ("Carriers", 4, '0" ea"', "carriers", 4),
        ("Longitude", 100.5, '0.000"°W"', "longitude", -100.5),
        ("Latitude", -33.5, '0.0"N";0.0"S"', "latitude", -33.5),
        ("Latitude", 403036, "00°00\\'00.0\\\"\\N", "latitude", 40.51),
        ("Latitude", 40.51 / 24, "[h]:mm:ss", "latitude", 40.51),
        ("Longitude", 100.51 / 24, '[h]"°"mm"′"ss"″ W"', "longitude", -100.51),
    ],
)
def test_number_formats(tmp_path, header, value, code, key, expected):
    [row] = formatted(tmp_path, header, value, code)
    assert getattr(row.antenna(Journal()), key) == pytest.approx(expected, rel=1e-5) and not row.doubts


@pytest.mark.parametrize(("header", "code"), [("Power (W)", '0 "dBW"'), ("Power", '0 "dBW/4kHz"'), ("Power", "0.0,")])
def test_a_format_that_contradicts_its_header(tmp_path, header, code):
    assert doubted(formatted(tmp_path, header, 26, code)) == [["unit-unclear"]]


def test_a_date_made_of_a_range_is_a_fault(tmp_path):
    journal = Journal()
    formatted(tmp_path, "El", datetime.date(2026, 5, 10), "d-mmm")[0].antenna(journal)
    assert "elevation" in journal.found[0] and "2026" in journal.found[0]


def test_cells_merged_down(tmp_path):
    cells = [["Name", "Power", "Carriers", "Remarks"], ["A", 1, 4], ["B", 2, None, "new"], [None, None, None, "leased"]]
    rows, journal = read(tmp_path, cells, merging("C2:C4", "A3:A4", "B3:B4"))
    assert [row.values["carriers"] for row in rows] == ["4", "4"]
    assert journal.accounts[0].left_out == (("merged with the row above", 1),)


def test_cells_merged_across(tmp_path):
    cells = [["Name", "Width", "Aperture height", "Power", "Line loss"], ["A", 2, None, 20], ["B", 2, 1, 20, 1]]
    rows, _ = read(tmp_path, cells, merging("B2:C2", "D2:E2"))
    assert rows[0].values == {"name": "A", "width": "2", "height": "2", "power": "20"}
    assert doubted(rows) == [["column-unclear"], []]


@pytest.mark.parametrize("merged_down", [["A2:A3"], []])
def test_headers_merged_over_others(tmp_path, merged_down):
    top, under = ("Name", None) if merged_down else (None, "Name")
    cells = [["Our list"], [top, "Receive", None, "Transmit"], [under, "Gain", "Freq", "Gain", "Freq", "Power"]]
    [row], _ = read(tmp_path, [*cells, ["A", 41, 4, 45, 6, 9]], merging("A1:F1", "B2:C2", "D2:F2", *merged_down))
    assert row.values == {"name": "A", "gain": "45", "frequency": "6", "power": "9"} and not row.doubts


def test_hidden_and_struck_out_cells_count(tmp_path):
    def edit(sheet):
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["B"].hidden = True
        sheet.sheet_state = "hidden"
        for cell in ("A3", "B3", "B4"):
            sheet[cell].font = Font(strike=True)

    rows, journal = read(tmp_path, [["Name", "Power"], ["A", 1], ["B", 2], ["C", 3]], edit)
    said = " ".join([*journal.warnings, *map(str, journal.readings)])
    for part in ("hidden, but still counted: row 2", "out, but still counted: row 3", "hidden column", "hidden sheet"):
        assert part in said
    assert doubted(rows) == [[], [], ["stale-value"]]


@pytest.mark.parametrize(("mode", "codes"), [("manual", ["stale-value"]), ("auto", [])])
def test_a_formula_that_may_be_stale(tmp_path, mode, codes):
    def edit(sheet):
        sheet.parent.calculation.calcMode, sheet.parent.calculation.fullCalcOnLoad = mode, False

    read(tmp_path, [["Name", "Power"], ["A", "=2*200"]], edit)
    with zipfile.ZipFile(tmp_path / "list.xlsx") as old, zipfile.ZipFile(tmp_path / "saved.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<v />", b"<v>100</v>").replace(b"<v></v>", b"<v>100</v>"))
    rows, _ = read(tmp_path, None, name="saved.xlsx")
    assert rows[0].values["power"] == "100" and doubted(rows) == [codes]


def test_an_ods_file(tmp_path):
    def cell(shown, value=None, more=""):
        kind = f'"float" office:value="{value}"' if value else '"string"'
        return f"<table:table-cell office:value-type={kind} {more}><text:p>{shown}</text:p></table:table-cell>"

    lines = [
        cell("Name") + cell("Power") + cell("Carriers"),
        cell("A") + cell("26.0 dBW", 26.04) + cell("4", 4, 'table:number-rows-spanned="2"'),
        cell("B") + cell("1.5 kW", 1500) + "<table:covered-table-cell/>",
    ]
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    with zipfile.ZipFile(tmp_path / "list.ods", "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        file.writestr("META-INF/manifest.xml", "<manifest/>")
        file.writestr(
            "content.xml", f'<office:document><table:table table:name="S">{body}</table:table></office:document>'
        )
    rows, _ = read(tmp_path, None, name="list.ods")
    assert [(row.values["power"], row.values["carriers"]) for row in rows] == [("26.04 dBW", "4"), ("1.5 kW", "4")]


@pytest.mark.parametrize("content", [b"\xd0\xcf\x11\xe0" + bytes(600), b"<html><table><tr><td>Name"])
def test_a_false_xls_is_named_with_what_to_save(tmp_path, content):
    (tmp_path / "list.xls").write_bytes(content)
    with pytest.raises(InputError, match=r"list\.xls: .* \.xlsx or \.csv"):
        read(tmp_path, None, name="list.xls")


def test_an_xls_with_its_formats_and_merged_cells(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("List")
    for column, header in enumerate(["Name", "Power", "Carriers"]):
        sheet.write(0, column, header)
    sheet.write(1, 0, "Été")
    sheet.write(1, 1, 26.04, xlwt.easyxf(num_format_str='0.0 "dBW"'))
    sheet.write(2, 0, "B")
    sheet.write(2, 1, "40 W", xlwt.easyxf("font: struck_out on"))
    sheet.write_merge(1, 2, 2, 2, 4)
    sheet.row(1).hidden = True
    book.save(tmp_path / "list.xls")
    rows, journal = read(tmp_path, None, name="list.xls")
    assert [list(row.values.values()) for row in rows] == [["Été", "26.04 dBW", "4"], ["B", "40 W", "4"]]
    assert doubted(rows) == [[], ["stale-value"]] and "hidden, but still counted: row 2" in journal.warnings[0]


def test_a_database_is_named(tmp_path):
    (tmp_path / "list.db").write_bytes(b"SQLite format 3\0" + bytes(200))
    with pytest.raises(InputError, match="SQLite"):
        read(tmp_path, None, name="list.db")
