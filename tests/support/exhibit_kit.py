"""Shared by the tests of the exhibit."""

from kit import box, mapped
from pypdf import PdfReader

FENCE = {"name": "Compound", "offsets": box(-7, -7, 7, 7)}


def exhibit(path, *flags):
    reader = PdfReader(mapped(path, *flags, command="exhibit") / "exhibit.pdf")
    return reader, " ".join(" ".join(page.extract_text() for page in reader.pages).split())
