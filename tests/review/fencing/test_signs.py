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
    stays = [sign["max_stay_s"] for sign in review(write_site(tmp_path))[1]["signs"] if sign["category"] == "Three"]
    assert stays == [pytest.approx(360 * 5 / 8.842, abs=2.5)] * 2
