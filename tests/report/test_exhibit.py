import json
import re

import numpy as np
import pytest
from kit import NASTY, box, mapped, run, table, write_raster, write_site
from pypdf import PdfReader

ODD = "Müller & Søn #1 $5 <b>*é*_x_ @y"
FENCE = {"name": "Compound", "offsets": box(-7, -7, 7, 7)}


def exhibit(path, *flags):
    reader = PdfReader(mapped(path, *flags, command="exhibit") / "exhibit.pdf")
    return reader, " ".join(" ".join(page.extract_text() for page in reader.pages).split())


def squeezed(text):
    return re.sub(r"\s", "", text)


def test_the_text_agrees_with_the_summary(tmp_path):
    tower = {"name": ODD, "offsets": box(-10, 50, 10, 60), "height": 40}
    filing = {"applicant": ODD, "call_sign": "E000000", "exhibit": "B", "contact": NASTY}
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
        "Exhibit B",
        "(NAD83)",
        f"Conclusion: {summary['verdict']}",
        "Scale 1:",
        "True north",
    ):
        assert squeezed(part) in first
    [antenna] = summary["antennas"]
    for density in antenna["density_mw_cm2"].values():
        assert f" {density:,.4g} " in text
    for distance_m in (
        antenna["near_field_extent_m"],
        antenna["far_field_start_m"],
        *antenna["on_axis_distance_m"].values(),
    ):
        assert f"{distance_m:.1f} m" in text
    parts = [finding["message"] for finding in summary["findings"]] + [
        a.partition(": ")[2][1:] for a in summary["assumptions"]
    ]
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


@pytest.mark.parametrize(
    ("fences", "buildings", "verdict"),
    [
        ([], [], "exceeds"),
        ([FENCE], [{"offsets": box(-9, 50, 9, 60)}], "unverified"),
        ([FENCE], [], "controls-needed"),
        ([FENCE | {"access": "none"}], [], "compliant"),
    ],
)
def test_compliance_is_claimed_only_when_shown(tmp_path, fences, buildings, verdict):
    _, text = exhibit(write_site(tmp_path, [{}], buildings, fences))
    assert f"Conclusion: {verdict}" in text
    assert ("complies" in text) == (verdict == "compliant")
    assert "listed no signs, training or lockout" in text


def test_measures_come_from_the_site_file(tmp_path):
    _, text = exhibit(write_site(tmp_path, filing={"measures": ["Staff are trained yearly."]}))
    assert "Staff are trained yearly." in text and "listed no signs" not in text


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [({"elevation": 5, "rim_height": 4}, "compliant"), ({}, "exceeds"), ({"rim_height": 9}, "unverified")],
)
def test_a_station_with_no_fixed_position(tmp_path, keys, verdict):
    (tmp_path / "truck.toml").write_text(
        table("[[antenna]]", {"diameter": 2.35, "frequency": 14.25, "power": 339, "gain": 49} | keys)
    )
    _, text = exhibit(tmp_path / "truck.toml")
    for part in (f"Conclusion: {verdict}", "Unreferenced", "each location needs its own check", "Side views"):
        assert part in text
    assert "True north" not in text


def test_identical_antennas_share_their_pages(tmp_path):
    antennas = [
        {"offset": [12 * (n % 6), 12 * (n // 6)], "elevation": 45, "power": 50 + 50 * (n % 2)} for n in range(24)
    ]
    reader, text = exhibit(write_site(tmp_path, antennas, fences=[{"offsets": box(-9, -9, 70, 50)}]))
    assert text.count("With the numbers") == 2 and all(f"ES-{n} " in text for n in range(1, 25))
    assert len(reader.pages) <= 20
    assert text.count("so the feed region is taken at") == 1 and text.count("for the feed region") == 2


@pytest.mark.parametrize("arguments", [["exhibit"], ["map", "--also", "png"]])
def test_a_character_that_the_fonts_lack(tmp_path, arguments):
    message = run(*arguments, write_site(tmp_path, [{"name": "Ω 東京"}]), "--out", tmp_path / "out", code=2).stderr
    assert "site.toml" in message and "U+6771" in message and not (tmp_path / "out").exists()


def test_imagery_is_cropped_turned_and_placed(tmp_path):
    """Four untagged bands, of which the last is not transparency. The north-east quarter is red."""
    from io import BytesIO

    from PIL import Image

    from radhaz_geo import load_site

    bands = np.zeros((4, 3000, 3000), "uint8")
    bands[0, :1500, 1500:] = 255
    write_raster(tmp_path / "air.tif", bands, -750, 750, 0.5, photometric="minisblack")
    path = write_site(tmp_path, imagery={"file": "air.tif", "credit": "Invented"})
    for picture in load_site(path).pictures:
        image = Image.open(BytesIO(picture.jpeg))
        assert max(picture.bounds_m) < 300 and len(picture.jpeg) < 100_000
        reds = [
            image.getpixel((image.width * x, image.height * y))[0] > 200
            for x, y in ((0.52, 0.48), (0.48, 0.48), (0.52, 0.52))
        ]
        assert reds == [True, False, False]
    reader, text = exhibit(path)
    assert len(reader.pages[0].images) and "Imagery: Invented" in text


def test_many_roofs_crowd_out_no_other_advice(tmp_path):
    sheds = [{"name": f"Shed {n}", "offsets": box(-1, 10 + 2 * n, 1, 11 + 2 * n), "height": 9} for n in range(32)]
    _, text = exhibit(write_site(tmp_path, [{"elevation": 0, "mount_height": 9}], sheds))
    for part in ("The same goes for 8 more roofs", "No fence can help inside", "unless the transmitter is off"):
        assert part in text
