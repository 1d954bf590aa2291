"""What a signer checks before filing an exhibit. Unless changed, the 2.4 m dish points north at 20°, 2.7 m up."""

import datetime
import json
import math
import re

import pytest
import shapely
from exhibit_kit import exhibit
from kit import NO_ANGLES, ROOT, box, mapped, refusal, write_geojson, write_site, write_terrain
from pypdf import PdfReader
from verdict_kit import COMPOUND, LOCKED, TOWER, assessed

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.load import load
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.document import exhibit_blocks
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import assess_site

METRES = {"units": "m"}
CONTROLS = {"controls": ["training", "signs", "lockout"]}


def content(path):
    assessment = assess_site(load(path))
    with phrases.in_units(assessment.site.units):
        return exhibit_blocks(FenceReview(assessment), datetime.date(2026, 1, 1))


def words(path):
    """All of an exhibit but its drawings."""
    return " ".join(blocks.texts([block | {"svgs": []} for block in content(path)]))


def labels(figure):
    return re.findall(r">([^<]+)</text>", "".join(figure["svgs"]))


def figures(path):
    return [block for block in content(path) if block.get("svgs")]


def signs(path):
    reader = PdfReader(mapped(path, command="fence") / "signs.pdf")
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def test_one_dish_leads_with_what_a_filed_study_leads_with(tmp_path):
    reader, _ = exhibit(write_site(tmp_path, fences=[COMPOUND], site=CONTROLS))
    first, second = (" ".join(page.extract_text().split()) for page in reader.pages[:2])
    order = ["Conclusion:", "Table 1. Parameters", "Table 2. Power density by region", "MPE limit, 1 mW/cm²"]
    places = [first.index(part) for part in (*order, "MPE limit, 5 mW/cm²")]
    assert places == sorted(places) and "Figure 1. Site plan" in second


def test_the_whole_band_is_in_the_exhibit_and_on_the_signs(tmp_path):
    path = write_site(tmp_path, [{"frequency": "14.0-14.5 GHz"}], fences=[COMPOUND], site=CONTROLS)
    assert "Transmit band 14 to 14.5 GHz" in words(path)
    assert all("transmitting at 14 GHz to 14.5 GHz" in sign for sign in signs(path))


def test_a_breach_is_placed_by_its_zone_and_not_by_its_building(tmp_path):
    """The building's centre is far to the south, and the beam strikes its wing to the north."""
    outline = [[-40, -200], [-20, -200], [-20, 50], [9, 50], [9, 60], [-40, 60]]
    text = words(write_site(tmp_path, buildings=[{"offsets": outline, "height": 40}], fences=[LOCKED], site=METRES))
    assert "in the interior of the building 50.0 m north of the antenna" in text
    assert not re.search(r"m (south|west|southwest) of", text)


def test_what_the_applicant_states_is_apart_from_what_the_study_finds(tmp_path):
    text = words(write_site(tmp_path, fences=[COMPOUND | {"offsets": box(-3, -3, 3, 3)}]))
    stated, _, rest = text.partition("Measures stated by the applicant")[2].partition("Evaluation of the fences")
    evaluation, _, required = rest.partition("Measures required by this study")
    assert "adequate" not in stated and "switched off" not in stated
    assert 'Fence "Compound" is not adequate' in evaluation and "The transmitter is switched off" in required


def test_a_beam_under_both_limits_is_not_said_to_expose_anyone(tmp_path):
    """4ηP/A is 0.11 mW/cm²."""
    text = words(write_site(tmp_path, [{"power": 2, "feed_diameter": 0.14, "mount_height": 6}]))
    assert "before anyone works between the feed and the reflector." in text and "in its beam" not in text
    assert "works in the beam" not in text


def test_a_feed_of_unknown_size_has_one_level_in_the_table_and_the_finding(tmp_path):
    """4P/A of a horn two wavelengths across is 4 × 2 W / (π × 2.104² cm²) = 575 mW/cm²."""
    text = words(write_site(tmp_path, [{"diameter": 1.2, "power": 2, "gain": 43, "mount_height": 1.5}]))
    levels = [float(level) for level in re.findall(r"up to (5\d\d(?:\.\d)?)\b", text)]
    assert len(levels) >= 2 and levels == pytest.approx([575.4] * len(levels), abs=1)
    assert "not checked" not in text.partition("Power density by region")[2].partition("Near field")[0]


def test_a_range_is_labelled_as_a_range_and_a_platform_as_a_platform(tmp_path):
    deck = {"name": "Lookout", "offsets": box(-3, 50, 3, 54), "height": 10}
    studio = {"name": "Studio", "offsets": box(-12, -4, -8, 4), "height": [4, 7]}
    path = write_site(tmp_path, buildings=[studio], platforms=[deck], fences=[LOCKED], site=METRES)
    assert "Studio, 4 to 7 m" in [label for figure in figures(path) for label in labels(figure)]
    assert '"Lookout"' in (text := words(path)) and not re.search(r'roof of "Lookout"|its roof', text)


def test_an_exact_height_on_a_slope_names_the_slope(tmp_path):
    slope = write_terrain(tmp_path, lambda east, north: 500.5 + east / 4)
    text = words(write_site(tmp_path, buildings=[TOWER | {"height": 5}], fences=[LOCKED], terrain=slope))
    assert "known only within a range" not in text and "The ground slopes under 1 building" in text


def test_a_datum_shift_is_explained(tmp_path):
    text = words(write_site(tmp_path, fences=[LOCKED], site={"datum": "NAD83"}))
    assert text.count("accurate to 4 m") == 1
    assert "does not change the distances between them" in text.partition("accurate to 4 m")[2][:250]


def test_no_clearance_is_under_the_customary_formula():
    """The formula is D/sin(el) + (h − H)/tan(el), for a head at h and a centerline at H."""
    text = words(ROOT / "sites/truck.toml").partition("Clearance distance by elevation angle")[2]
    printed_m = float(re.search(r" 50° ([\d.]+) m", text)[1])
    angle = math.radians(50)
    formula_m = 2.35 / math.sin(angle) + (2 - 4) / math.tan(angle)
    assert 0 <= printed_m - formula_m < 0.1


def test_an_extension_starts_at_corner_1_and_has_only_its_own_signs(tmp_path):
    path = write_site(tmp_path, fences=[COMPOUND | {"offsets": box(-40, -40, 40, 4)}], site=METRES)
    [corners] = [block for block in content(path) if block.get("title", "").startswith("Corners")]
    assert corners["rows"][0][0] == "1"
    [enclosure] = (review := FenceReview(assess_site(load(path)))).needed_enclosures
    on_new = [sign for sign in review.signs if sign.where == "on proposed fence 1"]
    assert 1 <= sum(len(sign.points_m) for sign in on_new) <= 2 + enclosure.new_length_m / 10


def test_the_wide_plan_does_not_repeat_the_labels_of_the_site_plan(tmp_path):
    blocks_of_flats = [(shapely.box(-9, north, 9, north + 4), {"height": 20}) for north in (12, 20, 28)]
    far = [(shapely.box(east, north, east + 9, north + 9), {"height": 3}) for east, north in ((-300, -300), (300, 300))]
    write_geojson(tmp_path / "b.json", blocks_of_flats + far)
    plans = figures(write_site(tmp_path, buildings=[{"file": "b.json"}], fences=[LOCKED]))
    [wide] = [figure for figure in plans if "whole area" in figure["title"]]
    assert "Finding 1" in labels(plans[0])
    assert "See the site plan" in labels(wide) and not any(label.startswith("Finding") for label in labels(wide))


def test_every_figure_has_its_own_caption(tmp_path):
    dish = NO_ANGLES | {"arc": ["130W", "70W"]}
    south = {"name": "Tower", "offsets": box(-10, -60, 10, -50), "height": 80}
    captions = [figure["title"] for figure in figures(write_site(tmp_path, [dish], [south], [LOCKED]))]
    assert sum(caption.startswith("Side view") for caption in captions) >= 3 and len(set(captions)) == len(captions)


def test_an_error_makes_up_no_slot_for_a_satellite(tmp_path):
    error = refusal(write_site(tmp_path, [NO_ANGLES | {"satellite": "Galaxy 19"}]))
    assert "Look up its current longitude" in error and not re.search(r"\d ?[WE]\b", error)


def test_the_rules_are_cited_in_full(tmp_path):
    text = words(write_site(tmp_path, [{"elevation": 4, "mount_height": 9}], fences=[COMPOUND]))
    assert "25.205" in text and "100.271" in text
    text = words(write_site(tmp_path, fences=[COMPOUND]))
    assert re.search(r"Category Two requires [^.]*supervision of transient individuals", text)


def test_canadian_signs_are_also_in_french_and_say_what_was_not_checked(tmp_path):
    site = CONTROLS | {"latitude": 45.42, "longitude": -75.70, "limits": "safety-code-6"}
    path = write_site(tmp_path, fences=[COMPOUND], site=site)
    assert re.search(r"not (been )?checked against[^.]*CPC-2-0-20|CPC-2-0-20[^.]*not (been )?checked", words(path))
    pages = signs(path)
    english, french = pages[::2], pages[1::2]
    assert all("Radio-frequency fields" in page for page in english)
    assert len(french) == len(english) and all("radiofréquence" in page and "14,25 GHz" in page for page in french)


def test_the_verdict_is_one_sentence_and_its_conditions_are_data(tmp_path):
    path = write_site(tmp_path, [{"no_transmit": "30 to 40", "azimuth": [0, 60]}], fences=[LOCKED | {"proposed": True}])
    summary = json.loads((mapped(path) / "summary.json").read_text())
    subjects = {condition["code"]: condition["subjects"] for condition in summary["conditions"]}
    assert list(subjects)[:3] == ["as-stated", "no-transmit", "access-control"]
    assert (subjects["no-transmit"], subjects["proposed-fence"]) == (["ES-1"], ["Compound"])
    listed = " ".join(condition["text"] for condition in summary["conditions"])
    assert re.fullmatch(r"[^.]+\. ", summary["message"].removesuffix(listed))


def test_where_only_the_terrain_is_missing_the_condition_is_about_the_ground(tmp_path):
    far = [(shapely.box(east, east, east + 9, east + 9), {"height": 3}) for east in (-300, 300)]
    write_geojson(tmp_path / "b.json", far)
    scope = assessed(tmp_path, buildings=[{"file": "b.json"}], fences=[LOCKED]).scope
    assert "Higher ground within" in scope and "Other structures" not in scope
