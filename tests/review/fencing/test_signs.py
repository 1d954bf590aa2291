import pytest
from fencing_kit import review
from kit import box, mapped, read_features, write_site
from pypdf import PdfReader


def test_signs(tmp_path):
    out, found = review(
        write_site(tmp_path, [{"feed_diameter": 0.2}], fences=[{"offsets": box(-8, -8, 8, 8)}]), "--sign-spacing", "5 m"
    )
    by_word = {sign["signal_word"]: sign for sign in found["signs"]}
    assert by_word["NOTICE"]["count"] == 13  # 64 m of fence
    assert by_word["CAUTION"]["max_stay_s"] is None and by_word["WARNING"]["category"] == "Four"
    assert len(read_features(out / "fence.geojson", kind="sign")) == sum(sign["count"] for sign in found["signs"])
    # A feed of unknown size is presumed small, and so far over the limit.
    signs = [
        (s["category"], s["max_stay_s"]) for s in review(write_site(tmp_path))[1]["signs"] if s["category"] != "Two"
    ]
    assert signs == [("Three", None), ("Four", None)]


TIMED = ["training", "signs", "marked-boundary"]
BEYOND_THE_FEED = {"mount_height": 5, "elevation": 0, "feed_diameter": 0.15}


@pytest.mark.parametrize(
    ("keys", "controls", "access", "allows_a_stay"),
    [
        (BEYOND_THE_FEED, TIMED, "controlled", True),
        (BEYOND_THE_FEED, [*TIMED, "lockout"], "controlled", True),
        (BEYOND_THE_FEED, ["training", "signs", "lockout"], "controlled", False),
        (BEYOND_THE_FEED, ["marked-boundary"], "controlled", False),
        (BEYOND_THE_FEED, [], "controlled", False),
        (BEYOND_THE_FEED, TIMED, "none", False),
        (BEYOND_THE_FEED, TIMED, "public", False),
        ({"power": 200, "mount_height": 1.5}, [*TIMED, "lockout"], "controlled", False),
        ({"power": 80, "mount_height": 1.5}, TIMED, "controlled", False),
    ],
)
def test_a_sign_allows_only_the_stay_that_the_findings_and_the_controls_do(
    tmp_path, keys, controls, access, allows_a_stay
):
    deck = {"offsets": box(-5, 20, 5, 30), "height": 4, "access": access}
    platforms, fence = [deck] if keys is BEYOND_THE_FEED else [], {"offsets": box(-20, -20, 20, 19)}
    out = mapped(
        write_site(tmp_path, [keys], [], [fence], {"controls": controls}, platforms=platforms), command="fence"
    )
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(out / "signs.pdf").pages).split())
    assert "CAUTION" in text and ("Stay at most 5 min 36 s" in text) == ("Stay" in text) == allows_a_stay
    assert "between the feed and the reflector may exceed 10 times" in text


def test_the_notice_on_a_locked_out_yard_lets_nobody_in(tmp_path):
    out = mapped(write_site(tmp_path, fences=[{"offsets": box(-9, -9, 9, 9), "access": "none"}]), command="fence")
    notice = PdfReader(out / "signs.pdf").pages[0]
    assert "Lock out the transmitter before entering" in " ".join(notice.extract_text().split())


def test_signs_are_set_in_a_large_sans_serif_face(tmp_path):
    sizes = {}

    def note(text, _, matrix, font, size):
        if text.strip():
            sizes[text.split()[0]] = (font["/BaseFont"], size * abs(matrix[0]))

    PdfReader(mapped(write_site(tmp_path), command="fence") / "signs.pdf").pages[0].extract_text(visitor_text=note)
    font, size_pt = sizes["Radio-frequency"]
    assert "OpenSans" in font and size_pt * 0.714 * 25.4 / 72 >= 10
