"""Several antennas: offsets, quantity and exclusive, in site files and in inventories."""

import pytest
from kit import box, printed_json, refusal, run, write_site

from radhaz_geo import assess, load_site

PAIR = {"name": "A", "offsets": [[0, 0], ["10 ft", 0]]}
HALF = {"power": 13, "gain": None, "efficiency": 0.6, "elevation": 10, "mount_height": 5}  # 0.69 of the limit


def test_offsets_are_identical_antennas(tmp_path):
    path = write_site(tmp_path, [PAIR | {"quantity": 2}])
    site = load_site(path)
    assert [(a.name, a.east_m) for a in site.antennas] == [("A 1", 0), ("A 2", 3.048)] and not site.doubts
    text = run("study", path).stdout
    assert "A 1 and A 2: 2.4 m dish" in text and text.count("Main reflector surface") == 1
    for name, watts in (("A", [5, 5]), ("A 2", [100, 5])):
        found = printed_json("map", path, "--out", tmp_path, "--antenna", name, "--power", 5)
        assert [antenna["power_w"] for antenna in found["antennas"]] == watts
    [doubt] = load_site(write_site(tmp_path, [PAIR | {"quantity": 5}])).doubts
    assert "the quantity is 4, but only one position is given" in doubt.text


@pytest.mark.parametrize(
    ("labels", "verdict", "percent"),
    [((None, None), "exceeds", 138), ("ab", "exceeds", 138), ("aa", "compliant", 69), ("aab", "exceeds", 138)],
)
def test_an_exclusive_group_counts_for_its_largest(tmp_path, labels, verdict, percent):
    path = write_site(
        tmp_path, [HALF | {"exclusive": label} for label in labels], [{"offsets": box(-9, 30, 9, 40), "height": 30}]
    )
    assert assess(load_site(path)).verdict == verdict
    assert printed_json("probe", path, "--at", "0,30,10.3")["percent_of_limit"]["public"] == pytest.approx(
        percent, abs=0.1
    )


def test_a_remedy_keeps_an_antenna_in_its_group(tmp_path):
    antennas = [HALF | {"exclusive": "a", "power": 100}, HALF | {"exclusive": "a"}]
    path = write_site(tmp_path, antennas, [{"offsets": box(-9, 30, 9, 40), "height": 30}])
    assert printed_json("fence", path, "--out", tmp_path)["remedies"][0]["max_power_w"] == pytest.approx(
        13 / 0.69, rel=0.02
    )


def test_a_label_that_does_nothing_or_too_much_is_warned_of(tmp_path):
    assert "only one antenna has this label" in load_site(write_site(tmp_path, [{"exclusive": "a"}])).warnings[0]
    bands = [PAIR | {"name": name, "exclusive": "a"} for name in ("C", "Ku")]
    assert "only one of all these 4" in load_site(write_site(tmp_path, bands)).warnings[0]


def test_an_inventory_carries_every_type_and_key(tmp_path):
    (tmp_path / "list.csv").write_text(
        "Name,Antenna type,Diameter (m),Width (m),Aperture height (m),Boom length "
        "(m),Frequency (MHz),Power (W),ERP (W),"
        "Gain (dBi),Radome,Max scan,Reflection,Exclusive,Offsets,Quantity,Az,El,Mount height (m)\n"
        'GW,offset,1.2,,,,14250,5,,43,yes,,,,"0,0; 5,0",2,180,30,2\n'
        "Flat,panel,,0.6,0.3,,14250,8,,35,no,60,,mast,,1,180,30,2\n"
        "UHF,yagi,,,,5.7,437,,500,18.9,no,,4,mast,,1,,,3\n"
    )
    site = load_site(write_site(tmp_path, [], inventory={"file": "list.csv"}))
    _, dish, panel, yagi = (antenna.transmitter.radio for antenna in site.antennas)
    assert (site.antennas[1].name, site.antennas[1].east_m, dish.kind, dish.is_enclosed) == (
        "GW 2",
        5,
        "offset-dish",
        True,
    )
    assert (panel.area_m2, panel.max_scan_deg, yagi.length_m, yagi.reflection) == (0.18, 60, 5.7, 4)
    assert yagi.power_w * yagi.gain == pytest.approx(820, rel=1e-3)
    assert site.field.groups.tolist() == [0, 1, 2, 2] and not site.doubts


def test_a_fault_of_every_row_is_said_once(tmp_path):
    (tmp_path / "list.csv").write_text(
        "Name,Diameter,Power,Frequency,Gain,Az,El,Mount height\n" + "A,1,9,14,61,0,9,3\n" * 30
    )
    text = refusal(write_site(tmp_path, [], inventory={"file": "list.csv"}))
    assert text.count("61 dBi is more") == 1 and "rows 2, 3, 4" in text
