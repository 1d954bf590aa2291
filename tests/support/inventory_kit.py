"""Shared by the tests of inventories."""

import openpyxl
from kit import write_site

from radhaz_geo.inputs.inventory.rows import read_inventory
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import InventoryTable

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


def as_csv(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


def site_of(folder, content, name="list.csv", **keys):
    if content is not None:
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return write_site(folder, [], inventory={"file": name} | keys)


def workbook(path, sheets, edit=None):
    """`edit` is given the last sheet, to format it."""
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(sheet)
    book.save(path)


def renamed(changes, rows=ROWS):
    return as_csv([[changes.get(name, name) for name in HEADER], *rows])


def read(folder, rows, edit=None, name=None, **keys):
    """The rows and the journal of a list: a workbook if it has an `edit`, and the file `name` if that is given."""
    if edit:
        workbook(folder / (name := "list.xlsx"), {"List": rows}, edit)
    elif name is None:
        (folder / (name := "list.csv")).write_text(as_csv(rows, "\t"), encoding="utf-8")
    journal = Journal()
    return read_inventory(InventoryTable(file=name, **keys), folder, journal), journal


def doubted(rows):
    """For each row, the codes of the doubts that its site would get."""
    return [[doubt.code for doubt in row.doubts] for row in rows]
