import json
import math
import re

import pytest
from exhibit_kit import CONCLUSIONS, FENCE, exhibit
from kit import NASTY, box, mapped, run, write_site

from radhaz_geo import assess, load_site

ODD = "Müller & Søn #1 $5 <b>*é*_x_ @y"


def squeezed(text):
    return re.sub(r"\s", "", text)


def test_the_text_agrees_with_the_summary(tmp_path):
    tower = {"name": ODD, "offsets": box(-10, 50, 10, 60), "height": 40}
    filing = {"applicant": ODD, "call_sign": "E000000", "exhibit": "B", "contact": NASTY}
    filing |= {"file_number": "SES-LIC-0", "prepared_by": "Example Engineering", "date": "1 May 2026"}
    path = write_site(
        tmp_path,
        [{"name": ODD, "feed_diameter": 0.2}],
        [tower],
        [FENCE],
        {"name": ODD, "datum": "NAD83"},
        filing=filing,
    )
    summary = json.loads((mapped(path) / "summary.json").read_text())
    reader, text = exhibit(path)
    first = squeezed(reader.pages[0].extract_text())
    for part in (
        ODD,
        NASTY,
        "E000000",
        "SES-LIC-0",
        "Example Engineering",
        "1 May 2026",
        "Exhibit B",
        "(NAD83)",
        CONCLUSIONS[summary["verdict"]],
    ):
        assert squeezed(part) in first
    assert "Scale 1:" in (second := reader.pages[1].extract_text()) and "True north" in second
    [antenna] = summary["antennas"]
    for density in antenna["density_mw_cm2"].values():
        assert f" {density:,.4g} " in text
    to_limits_m = [math.ceil(10 * distance_m) / 10 for distance_m in antenna["on_axis_distance_m"].values()]
    assert f"{antenna['near_field_extent_m']:.4g} m" in text and f"{antenna['far_field_start_m']:.4g} m" in text
    for distance_m in to_limits_m:
        assert f"{distance_m:.1f} m" in text
    findings = assess(load_site(path)).findings
    assert [finding.message for finding in findings] == [finding["message"] for finding in summary["findings"]]
    parts = [part for finding in findings for part in (finding.title, finding.facts)]
    parts += [a.partition(": ")[2][1:] for a in summary["assumptions"] if not a.startswith("Input")]
    parts += ["Positions in another datum are shifted to WGS84 by NAD83", "No terrain data was given"]
    for part in (*parts, summary["inputs"][0]["sha256"], summary["version"], "(11)", "(18)", "4P/A", "Signature"):
        assert squeezed(part) in squeezed(text)
    clearance_ft = float(re.search(r"20° \(this station\) [\d.]+ m \(([\d.]+) ft", text)[1])
    assert 0 <= clearance_ft * 0.3048 - 5.094 <= 0.10  # 2.4/sin 20° − 0.7/tan 20°
    assert 5 <= len(reader.pages) <= 8


def test_pdf_a_with_embedded_fonts_and_the_same_bytes(tmp_path):
    path = write_site(tmp_path)
    reader, _ = exhibit(path)
    content = (tmp_path / "out/exhibit.pdf").read_bytes()
    assert b"<pdfaid:part>2" in content and len(content) < 2_000_000
    assert [float(side) for side in reader.pages[0].mediabox[2:]] == [612, 792]
    for page in reader.pages:
        assert not page.images
        for font in page["/Resources"]["/Font"].values():
            assert any(
                key.startswith("/FontFile") for key in font.get_object()["/DescendantFonts"][0]["/FontDescriptor"]
            )
    exhibit(path)
    assert (tmp_path / "out/exhibit.pdf").read_bytes() == content
    assert round(exhibit(path, "--paper", "A4")[0].pages[0].mediabox.height) == 842


def test_identical_antennas_share_their_pages(tmp_path):
    antennas = [
        {"offset": [12 * (n % 6), 12 * (n // 6)], "elevation": 45, "power": 50 + 50 * (n % 2)} for n in range(24)
    ]
    reader, text = exhibit(write_site(tmp_path, antennas, fences=[{"offsets": box(-9, -9, 70, 50)}]))
    assert text.count("Formula Values Result") == 2 and all(f"ES-{n} " in text for n in range(1, 25))
    assert len(reader.pages) <= 20
    assert text.count("the feed diameter is not given") == 1 and text.count("for work between the feed") == 1


@pytest.mark.parametrize("arguments", [["exhibit"], ["map", "--also", "png"]])
def test_a_character_that_the_fonts_lack(tmp_path, arguments):
    message = run(*arguments, write_site(tmp_path, [{"name": "Ω 東京"}]), "--out", tmp_path / "out", code=2).stderr
    assert "site.toml" in message and "U+6771" in message and not (tmp_path / "out").exists()
