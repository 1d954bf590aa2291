"""Shared by the tests of the exhibit."""

from kit import box, mapped
from pypdf import PdfReader

FENCE = {"name": "Compound", "offsets": box(-7, -7, 7, 7)}


def exhibit(path, *flags):
    reader = PdfReader(mapped(path, *flags, command="exhibit") / "exhibit.pdf")
    return reader, " ".join(" ".join(page.extract_text() for page in reader.pages).replace("/\n", "/").split())


CONCLUSIONS = {
    "exceeds": "has not been demonstrated. The general population/uncontrolled MPE limit is exceeded",
    "unverified": "has not been demonstrated. No public place was found to exceed",
    "controls-needed": "Workers can be exposed above the occupational/controlled MPE limit, which requires",
    "compliant": "Conclusion: the station complies with the exposure limits of 47 CFR 1.1310",
}
