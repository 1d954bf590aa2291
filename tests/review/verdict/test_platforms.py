"""The 2.4 m dish points north at 20° from 6 m up. At 50 m its axis is 24.2 m up, and its beam 2.55 m to either side."""

import io
import json
import re
import zipfile

import ezdxf
import pytest
from kit import box, codes, mapped, message, metres, read_features, refusal, unverified, write_site
from pypdf import PdfReader
from verdict_kit import assessed

DISH = [{"mount_height": 6, "feed_diameter": 0.15}]
DECK = {"name": "Lookout", "offsets": box(-10, 49.9, 10, 50.1)}
# A beam that strikes a closed deck is a doubt of its own.
GRATING = {"accept": {"reflection": "It is an open grating."}}
STUDIO = {"name": "Studio", "offsets": box(-12, 48, 12, 52), "roof": "flat"}


@pytest.mark.parametrize(
    ("height_m", "verdict"), [(19.4, "compliant"), (19.8, "exceeds"), (26.6, "exceeds"), (27.0, "compliant")]
)
def test_only_the_height_of_a_person_on_it_counts(tmp_path, height_m, verdict):
    result = assessed(tmp_path, DISH, platforms=[DECK | {"height": height_m}])
    assert result.verdict == verdict and ("public-platform" in codes(result)) == (verdict == "exceeds")


def test_the_ground_under_it_is_still_checked_and_no_wall_is_met(tmp_path):
    over = {"name": "Canopy", "offsets": box(-9, -9, 9, 9), "height": 30}
    result = assessed(tmp_path, platforms=[over])
    assert "public-ground" in codes(result) and "obstructed-by-building" not in codes(result)
    assert "under the deck" in message(result, "antenna-inside-building")
    assert "No buildings were examined. The ground is assumed to be level." in result.scope


def test_access_and_controls(tmp_path):
    catwalk = DECK | {"height": 23, "access": "controlled"}
    result = assessed(tmp_path, DISH, site=GRATING, platforms=[catwalk])
    assert result.verdict == "controls-needed" and 'of the controlled platform "Lookout"' in message(
        result, "occupational-platform"
    )
    assert assessed(tmp_path, DISH, site=GRATING, platforms=[catwalk | {"access": "none"}]).verdict == "compliant"


def test_a_range_gives_the_heights_that_decide(tmp_path):
    assert "under 19.5 m" in message(
        assessed(tmp_path, DISH, platforms=[DECK | {"height": [10, 22]}]), "uncertain-height"
    )
    above = message(assessed(tmp_path, DISH, platforms=[DECK | {"height": [25, 40]}]), "uncertain-height")
    # The beam's top is 26.79 m up at the deck's far edge, and the answer is rounded to the safe side.
    assert 26.79 <= metres(above, "is over") <= 26.9
    assert assessed(tmp_path, DISH, platforms=[DECK | {"height": "28 to 40 m"}]).verdict == "compliant"


def test_on_a_roof_its_height_counts_from_there(tmp_path):
    raised = DECK | {"height": 8, "mounted_on": "studio"}
    assert codes(assessed(tmp_path, DISH, [STUDIO | {"height": 15}], platforms=[raised]))[0] == "public-platform"
    assert assessed(tmp_path, DISH, [STUDIO | {"height": 10}], platforms=[raised]).verdict == "compliant"


def test_it_rises_with_a_roof_of_unsure_height(tmp_path):
    studio = STUDIO | {"height": [6, 15]}
    assert assessed(tmp_path, DISH, [studio]).verdict == "compliant"
    result = assessed(tmp_path, DISH, [studio], platforms=[DECK | {"height": 8, "mounted_on": "Studio"}])
    assert re.search(
        r'The site complies if the height of "Studio" is under 11.5 m', message(result, "uncertain-height")
    )


@pytest.mark.parametrize(("height_m", "verdict"), [(19, "compliant"), (23, "exceeds")])
def test_a_platform_and_a_dish_on_one_unsure_roof_move_together(tmp_path, height_m, verdict):
    roof = {"name": "Studio", "offsets": box(-12, -12, 12, 60), "height": [20, 60]}
    platform = DECK | {"height": height_m, "mounted_on": "Studio"}
    result = assessed(tmp_path, [DISH[0] | {"mounted_on": "Studio"}], [roof], platforms=[platform])
    assert result.verdict == verdict and not unverified(result)


def test_a_dish_on_a_platform_moves_with_the_roof_under_both(tmp_path):
    hall = {"name": "Hall", "offsets": box(-5, -5, 5, 5), "height": [4, 16], "roof_access": "none"}
    frame = {"name": "Frame", "offsets": box(-2, -2, 2, 2), "height": 3, "mounted_on": "Hall", "access": "none"}
    dish = [DISH[0] | {"mounted_on": "Frame"}]
    result = assessed(tmp_path, dish, [hall, STUDIO | {"height": 28}], platforms=[frame])
    assert result.site.antennas[0].base_m == pytest.approx(13)
    assert [own.subject for own in result.findings if own.severity == "unverified"] == ["Hall"]
    assert "Give it one height" in refusal(write_site(tmp_path, dish, [hall], platforms=[frame | {"height": [2, 4]}]))


def test_faults(tmp_path):
    assert 'no building is named "Hall"' in refusal(write_site(tmp_path, platforms=[DECK | {"mounted_on": "Hall"}]))
    assert 'unknown key "attenuation"' in refusal(write_site(tmp_path, platforms=[DECK | {"attenuation": 3}]))


def test_the_fence_review_and_every_output(tmp_path):
    bridge = {"name": "Lookout", "offsets": box(-30, 47, 30, 53), "height": 23}
    site = write_site(tmp_path, DISH, platforms=[bridge])
    mapped(site, "--also", "kmz,dxf,gpkg,png")
    out = mapped(site, command="fence")
    [(_, platform)] = read_features(out / "zones.geojson", kind="platform")
    assert (platform["name"], platform["height_m"], platform["access"]) == ("Lookout", 23, "public")
    review = json.loads((out / "fence.json").read_text())
    assert review["advice"] == ['Close "Lookout" to the public, or build platform barrier 1.']
    assert 'on the barrier on the platform "Lookout"' in [sign["where"] for sign in review["signs"]]
    assert {"PLATFORM", "ZONE_PUBLIC_PLATFORM"} <= {own.dxf.name for own in ezdxf.readfile(out / "zones.dxf").layers}
    kml = zipfile.ZipFile(out / "zones.kmz").read("doc.kml").decode()
    assert "<extrude>" not in re.search("(?s)<name>Platforms</name>.*?</Folder>", kml)[0]

    weaker = [DISH[0] | {"power": review["remedies"][0]["max_power_w"]}]
    assert assessed(tmp_path, weaker, platforms=[bridge]).verdict == "compliant"
    site = write_site(tmp_path, DISH, site={"controls": ["training", "signs", "lockout"]} | GRATING, platforms=[bridge])
    site.write_text(site.read_text() + (out / "fence.toml").read_text())
    pdf = PdfReader(io.BytesIO((mapped(site, command="exhibit") / "exhibit.pdf").read_bytes()))
    text = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    assert "the station complies" in text and "must be built before the station transmits" in text
    assert "Platform, bridge or stand" in text and "Existing fence" not in text
