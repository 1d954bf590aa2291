"""What an exhibit must have. The 2.4 m dish points north at 20°, 2.7 m up."""

import math
import re
import shutil

import pytest
import shapely
from exhibit_kit import exhibit
from kit import ROOT, box, printed_json, refusal, run, write_site
from PIL import Image
from verdict_kit import LOCKED, TOWER, assessed

from radhaz_geo.basics import caps, phrases
from radhaz_geo.inputs.load import load
from radhaz_geo.report.figures import plan
from radhaz_geo.report.figures.canvas import Canvas
from radhaz_geo.report.figures.side import side_figure
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.margins.clearance import clearances
from radhaz_geo.review.verdict.assessment import assess_site


def pages(path):
    return [" ".join(page.extract_text().split()) for page in exhibit(path)[0].pages]


def test_the_conditions_are_complete(tmp_path):
    dish = {"azimuth": [300, 60], "no_transmit": "30 to 40"}
    fence = LOCKED | {"offsets": box(-9, -9, 9, 9), "proposed": True}
    first, *rest = pages(write_site(tmp_path, [dish], [TOWER], [fence], {"accept": {"unknown-height": "One floor."}}))
    conditions = first.partition("on these conditions:")[2]
    for part in (
        "does not transmit at azimuth 30° to 40° at any elevation",
        'The proposed fence "Compound" must be built before the station transmits',
        "must keep the clearance in Table 4",
        'Finding 1, on "Tower", rests on',
        "rests on the applicant's statement: “One floor.”",
    ):
        assert part in conditions
    assert "Table 3. Margins" in " ".join(rest) and "Table 4. Required clearance" in " ".join(rest)


def test_whatever_keeps_the_clearance_is_clear(tmp_path):
    with phrases.in_units("m"):
        rows = clearances(assess_site(load(write_site(tmp_path, fences=[LOCKED]))))
    assert [row.height_m for row in rows[:3]] == [3, 5, 10] and math.isinf(rows[-1].height_m)
    for height_m, distance_m in (rows[1], rows[4], (400, rows[-1].distance_m)):
        verdicts = [
            assessed(tmp_path, buildings=[{"offsets": box(-9, at_m, 9, at_m + 9), "height": height_m}], fences=[LOCKED])
            for at_m in (distance_m, 0.96 * distance_m - 0.2)
        ]
        assert [own.verdict for own in verdicts] == ["compliant", "exceeds"]


def test_several_antennas_are_in_one_table_up_front_and_a_long_exhibit_has_contents(tmp_path):
    sites = shutil.copytree(ROOT / "sites", tmp_path / "sites")
    long, short = pages(sites / "teleport.toml"), pages(sites / "truck.toml")
    assert len(long) > 8 >= len(short) and long[1].startswith("Contents") and "Contents" not in " ".join(short)
    table = long[1].partition("Table 1. The station's antennas")[2]
    assert all(name in table for name in ("Ku-1", "C-1", "Ku-2", "Roof VSAT"))
    number = int(re.search(r"Certification[ .]*(\d+)", long[1])[1])
    assert "I certify that" in long[number - 1]


def test_an_antenna_away_from_the_site_has_its_own_position_on_the_first_page(tmp_path):
    assert "Antenna at 40°00′03.24″ N" in pages(write_site(tmp_path, [{"offset": [0, 100]}]))[0]
    assert "Antenna at" not in pages(write_site(tmp_path))[0]


def test_the_applicants_own_material(tmp_path):
    Image.new("RGBA", (300, 100), (0, 0, 90, 128)).save(tmp_path / "logo.png")
    turned = Image.Exif()
    turned[0x0112], turned[0x010F] = 6, "Secret camera"
    Image.new("RGB", (4000, 2000), "green").save(tmp_path / "yard.jpg", exif=turned)
    filing = {
        "prepared_by": "The *preparer*",
        "introduction": "First #line\nwrapped.\n\n= Second $x$ \x02margins\x03",
        "qualifications": ["Twenty <b>years</b>."],
        "logo": "logo.png",
        "photographs": [{"file": "yard.jpg", "caption": "From the _gate_"}, "logo.png: Again"],
    }
    reader, text = exhibit(write_site(tmp_path, filing=filing))
    text = " ".join(text.split())
    for part in (
        "First #line wrapped.",
        "= Second $x$ margins",
        "Twenty <b>years</b>.",
        ". From the _gate_",
        ". Again",
    ):
        assert part in text
    assert "I, The *preparer*, certify" in text and "yard.jpg" in text
    images = [image for page in reader.pages for image in page.images]
    assert [image.image.size for image in images][:2] == [(300, 100), (800, 1600)]
    assert not any(b"Secret" in image.data for image in images)


@pytest.mark.parametrize("key", ["logo", "photographs"])
@pytest.mark.parametrize(
    ("fault", "cause"), [("cut", "is damaged"), ("text", "is no PNG or JPEG"), ("huge", "Save a smaller copy")]
)
def test_a_bad_picture(tmp_path, monkeypatch, key, fault, cause):
    Image.effect_noise((200, 200), 50).save(file := tmp_path / "p.png")
    if fault == "huge":
        monkeypatch.setattr(caps, "PICTURE_PIXELS", 10_000)
    else:
        file.write_bytes(file.read_bytes()[:900] if fault == "cut" else b"<svg/>")
    error = run("exhibit", write_site(tmp_path, filing={key: "p.png"}), "--out", tmp_path / "o", code=2).stderr
    assert f"[filing]: {key}: p.png" in error and cause in error and not (tmp_path / "o" / "exhibit.pdf").exists()


def test_faults_in_the_filing(tmp_path):
    assert 'there is no file "x.png"' in refusal(write_site(tmp_path, filing={"logo": "x.png"}))
    assert "is not a photograph" in refusal(write_site(tmp_path, filing={"photographs": [{"caption": "A"}]}))


def review_of(path):
    return FenceReview(assess_site(load(path)))


def test_the_first_plan_shows_what_fails(tmp_path):
    review = review_of(
        write_site(tmp_path, buildings=[{"offsets": box(-9, 150, 9, 160), "height": 70}], fences=[LOCKED])
    )
    first, second, *_ = plan.plan_extents(review)
    assert first.box[3] >= 160 and second.box[3] < 20


@pytest.mark.parametrize("name", ["teleport", "example", "parts"])
def test_labels_cover_neither_a_zone_nor_each_other(tmp_path, monkeypatch, name):
    parts = [{"name": "Tower", "offsets": box(-12 + 3 * n, 30, -9 + 3 * n, 50), "height": 20 + n} for n in range(9)]
    review = review_of(write_site(tmp_path, buildings=parts) if name == "parts" else ROOT / f"sites/{name}.toml")
    drawn, avoid = [], Canvas.avoid
    monkeypatch.setattr(Canvas, "avoid", lambda canvas, view, shapes: drawn.append(view) or avoid(canvas, view, shapes))
    svg = plan.plan_figure(review, plan.plan_extents(review)[0].box, "Plan", 450)
    backings = re.findall(r'd="M([\d.]+) ([\d.]+)H([\d.]+)V([\d.]+)H[\d.]+Z" fill="#ffffff" fill-opacity="0.85"', svg)
    labels = [shapely.box(*map(float, corners)).buffer(-0.02) for corners in backings]
    zones = shapely.transform(
        shapely.union_all([zone.shape for zone in review.assessment.local_zones]), drawn[0].points
    )
    assert len(labels) > 3 and not shapely.intersects(labels, zones).any()
    assert shapely.union_all(labels).area == pytest.approx(sum(shapely.area(labels)))
    assert svg.count(">Tower,") == (name == "parts") and (">Finding 1<" in svg) == (name != "example")


@pytest.mark.parametrize(
    ("units", "scales"), [("m", [100, 200, 250, 500, 1000, 2000]), ("ft", [120, 240, 240, 360, 720, 2400])]
)
def test_scales_are_a_draughtsmans(units, scales):
    with phrases.in_units(units):
        assert [plan.round_scale(least) for least in (80, 130, 230, 290, 700, 1300)] == scales


def test_a_rooftop_side_view_frames_the_beam(tmp_path):
    host = {"name": "Host", "offsets": box(-9, -9, 9, 9), "height": 250}
    [[side]] = review_of(
        write_site(tmp_path, [{"mounted_on": "Host"}], [host], site={"units": "m"})
    ).assessment.side_views
    with phrases.in_units("m"):
        svg = side_figure(side, side.spans[-1], 486, 165, True)
    assert min(map(float, re.findall(r'text-anchor="end"[^>]*>([\d.]+)<', svg))) >= 200


def test_no_figure_stands_among_the_findings(tmp_path):
    towers = [{"offsets": box(-3, 20 + 9 * n, 3, 26 + 9 * n), "height": 90, "name": f"T{n}"} for n in range(22)]
    text = " ".join(pages(write_site(tmp_path, buildings=towers)))
    count = len(printed_json("map", tmp_path / "site.toml", "--out", tmp_path / "m")["findings"])
    findings = text[text.index("the site in plan.") : text.rindex(f" {count}. ")]
    assert count > 20 and not re.search(r"Figure \d+\. ", findings)
