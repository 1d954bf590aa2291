import json

from fencing_kit import review
from kit import run, write_site


def test_what_if_is_for_one_antenna_and_is_stated(tmp_path):
    path = write_site(tmp_path, [{}, {"offset": [30, 0]}])
    out, found = review(path, "--power", "10 dBW", "--antenna", "ES-2")
    assert [a["power_w"] for a in json.loads((out / "summary.json").read_text())["antennas"]] == [100, 10]
    for name in ("fence.json", "fence.csv", "fence.geojson", "zones.geojson", "summary.json", "map.html"):
        assert "--power 10 dBW" in (out / name).read_text(encoding="utf-8"), name
    assert found["what_if"] in run("probe", path, "--at", "0,0,1", "--power", "10 dBW", "--antenna", "ES-2").stdout
    assert 'has no antenna "ES-9"' in run("map", path, "--power", 1, "--antenna", "ES-9", code=2).stderr
