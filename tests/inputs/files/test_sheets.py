import pytest
from inventory_kit import HEADER, ROWS, as_csv, site_of, workbook
from kit import refusal

from radhaz_geo import load_site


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


def test_a_formula_without_a_result_is_not_taken_for_empty(tmp_path):
    workbook(tmp_path / "list.xlsx", {"S": [HEADER, [*ROWS[0][:5], "=10+10", *ROWS[0][6:]]]})
    assert 'row 2: power: "a formula with no result"' in refusal(site_of(tmp_path, None, "list.xlsx", power=1))
    workbook(tmp_path / "list.xlsx", {"S": [[*HEADER, "Rent"], [*ROWS[0][:5], "#N/A", *ROWS[0][6:], "#DIV/0!"]]})
    assert refusal(site_of(tmp_path, None, "list.xlsx", power=1)).count("#") == 1  # an unused column is no fault
