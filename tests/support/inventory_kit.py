"""Shared by the tests of inventories."""

import openpyxl
from kit import write_site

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


def workbook(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def renamed(changes, rows=ROWS):
    return as_csv([[changes.get(name, name) for name in HEADER], *rows])
