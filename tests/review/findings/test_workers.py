import pytest
from kit import box, codes, message, refusal, write_site
from verdict_kit import COMPOUND, LOCKED, TOWER, assessed

# 4P/A at a 14 cm feed is 2,598 mW/cm², and the half ball of 1.2 m comes down to head height.
FEED = {"feed_diameter": "14 cm", "mount_height": 2.4, "elevation": 45}
# 4ηP/A is 5.3 mW/cm² along a beam that passes over controlled ground, from a feed that nobody can reach.
BEAM = {"mount_height": 3.2, "elevation": 10}
YARD = {"offsets": box(-9, -9, 9, 60)}
BASE = ["training", "signs"]


def missing(result):
    return {control for f in result.findings if f.severity == "controls-needed" for control in f.controls}


@pytest.mark.parametrize(
    ("controls", "lacking"),
    [
        ([], {"training", "signs", "lockout"}),
        (["lockout"], {"training", "signs"}),
        (["training", "lockout"], {"signs"}),
        ([*BASE, "marked-boundary"], {"lockout"}),
        ([*BASE, "lockout"], set()),
    ],
)
def test_a_feed_in_reach_needs_lockout(tmp_path, controls, lacking):
    result = assessed(tmp_path, [FEED], fences=[COMPOUND], site={"controls": controls})
    assert (result.verdict, missing(result)) == ("controls-needed" if lacking else "compliant", lacking)
    assert all(f'"{control}"' in message(result, "occupational-ground") for control in lacking)


@pytest.mark.parametrize(
    ("controls", "verdict"),
    [(BASE, "controls-needed"), ([*BASE, "marked-boundary"], "compliant"), ([*BASE, "lockout"], "compliant")],
)
def test_a_beam_needs_a_boundary_or_lockout(tmp_path, controls, verdict):
    result = assessed(tmp_path, [BEAM], fences=[YARD], site={"controls": controls})
    [finding] = [f for f in result.findings if f.code == "occupational-ground"]
    assert (result.verdict, finding.severity) == (verdict, "note" if verdict == "compliant" else verdict)
    named = {"signs": '"marked-boundary" or "lockout"', "marked-boundary": "a marked boundary", "lockout": "lockout"}
    assert named[controls[-1]] in finding.message
    # 360 s × 5 / 5.344
    assert ("5 min 36 s" in finding.message) == ("lockout" not in controls)


def test_over_ten_times_the_limit_needs_lockout(tmp_path):
    yard = {"offsets": box(-30, -30, 30, 300)}
    result = assessed(tmp_path, [BEAM | {"power": 1000}], fences=[yard], site={"controls": [*BASE, "marked-boundary"]})
    assert (result.verdict, missing(result)) == ("controls-needed", {"lockout"})


def test_controls_do_nothing_for_the_public_or_for_the_unknown(tmp_path):
    site = {"controls": [*BASE, "lockout", "marked-boundary"]}
    assert assessed(tmp_path, [FEED], site=site).verdict == "exceeds"
    assert assessed(tmp_path, [{}], [TOWER], [COMPOUND], site=site).verdict == "unverified"


def test_a_feed_of_unknown_size_is_presumed_over(tmp_path):
    """The dish's own 4P/A is 0.44 mW/cm², but a horn two wavelengths across is at 1,440."""
    weak = FEED | {"feed_diameter": None, "power": 5}
    assert assessed(tmp_path, [weak]).verdict == "unverified"
    assert assessed(tmp_path, [weak], fences=[COMPOUND]).verdict == "controls-needed"
    assert assessed(tmp_path, [weak], fences=[LOCKED]).verdict == "compliant"
    assert assessed(tmp_path, [weak | {"power": "1 mW"}]).verdict == "compliant"


@pytest.mark.parametrize("fences", [[], [COMPOUND]])
def test_the_feed_is_a_place_of_its_own(tmp_path, fences):
    result = assessed(tmp_path, [FEED], fences=fences)
    said = " ".join([result.headline, *(finding.message for finding in result.findings)])
    assert "etween the feed and the reflector" in said and "up to 2,598 mW/cm²" in said
    assert ("lockout of the transmitter" if fences else "Switch off the transmitter before anyone works") in said
    assert "2,599 ×" not in said and "520 ×" not in said
    assert result.zones.peak_percent.max() > 50_000
    assert codes(result)[0] == ("occupational-ground" if fences else "public-ground")


def test_an_unknown_control_is_refused(tmp_path):
    assert "lockout" in refusal(write_site(tmp_path, site={"controls": ["lock out the dish"]}))
