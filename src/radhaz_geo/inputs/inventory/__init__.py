"""Spreadsheets of antennas: their headers, layout and rows."""
