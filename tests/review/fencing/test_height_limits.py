import shapely
from fencing_kit import review
from kit import box, read_features, write_site

from radhaz_geo import assess, load_site


def test_a_building_within_the_height_limit_is_clear(tmp_path):
    locked = [{"offsets": box(-7, -7, 7, 7), "access": "none"}]
    out, _ = review(write_site(tmp_path, fences=locked))
    [limit] = [
        p["max_height_m"]
        for s, p in read_features(out / "fence.geojson", kind="height_limit")
        if s.contains(shapely.Point(0, 52))
    ]
    for height, verdict in ((limit, "compliant"), (20, "exceeds")):
        assert (
            assess(
                load_site(write_site(tmp_path, [{}], [{"offsets": box(-1, 51, 1, 53), "height": height}], locked))
            ).verdict
            == verdict
        )
