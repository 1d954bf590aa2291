"""Shared by the tests of the exhibit."""

from kit import box, mapped
from pypdf import PdfReader

FENCE = {"name": "Compound", "offsets": box(-7, -7, 7, 7)}


def exhibit(path, *flags):
    reader = PdfReader(mapped(path, *flags, command="exhibit") / "exhibit.pdf")
    return reader, " ".join(" ".join(page.extract_text() for page in reader.pages).split())


CONCLUSIONS = {
    "exceeds": "not yet shown. As described, the limit for the general population is exceeded",
    "unverified": "not yet shown. No public place was found over the limit",
    "controls-needed": "Workers can be exposed above the occupational limit, and the applicant has yet to state",
    "compliant": "Conclusion: the station complies with the exposure limits of 47 CFR 1.1310",
}
