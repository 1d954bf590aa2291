import pytest
from exhibit_kit import exhibit
from kit import run, table, write_site
from rf_kit import PANEL, YAGI


@pytest.mark.parametrize(
    ("keys", "has", "lacks"),
    [
        (PANEL, ["0.6 × 0.3 m panel", "Panel surface", "Near field"], ["Feed or", "Rim to", "Reflector"]),
        (
            YAGI | {"length": 5.7},
            ["5.7 m Yagi", "437 MHz"],
            ["Near field", "Near-field", "Feed or", "Efficiency"],
        ),
        (YAGI | {"type": "helix", "azimuth": 9, "elevation": 9}, ["helix"], ["Reflector"]),
        (YAGI | {"type": "omni", "gain": -1}, ["omni antenna"], ["Reflector"]),
        (
            {"type": "offset-dish", "radome": True},
            ["2.4 m offset dish in a radome", "Feed or subreflector, in the"],
            ["Panel"],
        ),
    ],
)
def test_each_type_gets_pages_and_a_study_that_fit_it(tmp_path, keys, has, lacks):
    path = write_site(tmp_path, [keys])
    for text in (exhibit(path)[1], run("study", path).stdout):
        assert [part for part in has if part not in text] == [part for part in lacks if part in text] == []


def test_exclusive_terminals_with_no_position_are_judged_one_by_one(tmp_path):
    shared = {"frequency": 14.25, "efficiency": 0.6, "elevation": [20, 90], "exclusive": "terminal", "quantity": 50_000}
    terminals = [
        {"name": "Roof", "diameter": 1.2, "power": 25, "mount_height": 4},
        {"name": "Tripod", "diameter": 2.4, "power": 100, "mount_height": 2.7},
    ]
    (tmp_path / "blanket.toml").write_text("".join(table("[[antenna]]", shared | keys) for keys in terminals))
    first = " ".join(exhibit(tmp_path / "blanket.toml")[0].pages[0].extract_text().split())
    roof, tripod = first.partition("Roof: 1.2 m dish")[2].split("Tripod: 2.4 m dish")
    # Rounded up: √(PG/4πS), and D/sin(el) + (2 − 2.7)/tan(el)
    assert "62.0 m" in roof and "not exceeded Complies" in roof
    assert "247.7 m" in tripod and "5.2 m" in tripod and "The public must be kept away" in tripod


def test_a_yagis_clearance(tmp_path):
    path = write_site(tmp_path, [YAGI | {"length": 5.7}])
    assert "20.18 m (66.2 ft)" in exhibit(path)[1] and "within 20.2 m" in run("study", path).stdout


def test_peak_and_mean_power_stand_apart(tmp_path):
    path = write_site(tmp_path, [{"duty_cycle": "10%", "gain": 49}])
    text = exhibit(path)[1]
    for part in (
        "Peak power at the feed 100 W",
        "Average power at the feed, P 10 W",
        "Peak EIRP 69.00 dBW",
        "10%, the maximum in any 6 minutes",
    ):
        assert part in text
    assert "100 W peak, 10 W mean at the feed" in (study := run("study", path).stdout) and "peak EIRP 69.0" in study
