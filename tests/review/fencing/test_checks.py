import pytest
from fencing_kit import FENCE, review
from kit import box, read_features, write_site


def test_existing_fences(tmp_path):
    out, found = review(write_site(tmp_path, fences=[FENCE]))
    assert (found["fences"][0]["adequate"], found["fences"][0]["clearance_m"]) == (
        False,
        pytest.approx(4 - 5.094, abs=0.05),
    )
    [(breach, _)] = read_features(out / "fence.geojson", kind="breach")
    assert breach.bounds[1::2] == pytest.approx((4, 4), abs=0.01) and 2 < breach.length < 4
    _, found = review(write_site(tmp_path, fences=[FENCE | {"access": "none"}, {"offsets": box(-7, -7, 7, 7)}]))
    assert [(f["adequate"], f["clearance_m"]) for f in found["fences"]] == [(True, pytest.approx(1.9, abs=0.05))] * 2
