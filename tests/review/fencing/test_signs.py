import pytest
from fencing_kit import review
from kit import box, read_features, write_site


def test_signs(tmp_path):
    out, found = review(
        write_site(tmp_path, [{"feed_diameter": 0.2}], fences=[{"offsets": box(-8, -8, 8, 8)}]), "--sign-spacing", "5 m"
    )
    by_word = {sign["signal_word"]: sign for sign in found["signs"]}
    assert by_word["NOTICE"]["count"] == 13  # 64 m of fence
    assert by_word["CAUTION"]["max_stay_s"] == 36 and by_word["WARNING"]["category"] == "Four"
    assert len(read_features(out / "fence.geojson", kind="sign")) == sum(sign["count"] for sign in found["signs"])
    # A feed of unknown size is presumed small, and so far over the limit.
    signs = [
        (s["category"], s["max_stay_s"]) for s in review(write_site(tmp_path))[1]["signs"] if s["category"] != "Two"
    ]
    assert signs == [("Three", pytest.approx(360 * 5 / 8.842, abs=2.5)), ("Four", None)]
