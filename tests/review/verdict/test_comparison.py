import json
import zipfile

import pytest
from exhibit_kit import exhibit
from kit import ROOT, box, codes, mapped, message, printed_json, run, write_site
from verdict_kit import LOCKED, TOWER, assessed

from radhaz_geo.review.verdict import assessment

WORDS = {"exceeds": "the public limit would be exceeded", "unverified": "there would be items to verify"}


@pytest.mark.parametrize(("tower", "verdict"), [(TOWER | {"height": 60}, "exceeds"), (TOWER, "unverified")])
def test_a_note_where_only_the_bulletin_passes(tmp_path, tower, verdict):
    """4ηP/A is 0.80 mW/cm², and 6U is 1.2."""
    result = assessed(tmp_path, [{"power": 15}], [tower], [LOCKED])
    assert result.verdict == "compliant" and WORDS[verdict] in message(result, "other-method")


def test_a_site_far_from_the_limit_is_assessed_once(tmp_path, monkeypatch):
    calls, real = [], assessment._assessed
    monkeypatch.setattr(assessment, "_assessed", lambda *given: calls.append(1) or real(*given))
    assert "other-method" not in codes(assessed(tmp_path, [{"power": 5}], [TOWER | {"height": 60}], [LOCKED]))
    assert calls == [1]


def test_the_fence_review_says_what_the_rule_of_thumb_costs(tmp_path):
    text = run("fence", ROOT / "sites/transportable.toml", "--out", tmp_path).stdout
    other = json.loads((tmp_path / "fence.json").read_text())["other_method"]
    assert other["area_m2"] == pytest.approx(8.5, rel=0.03) and other["message"] in text and "compared with 25." in text
    assert (
        printed_json("fence", ROOT / "sites/truck.toml", "--out", tmp_path, "--method", "diffraction")["other_method"]
        is None
    )


def test_every_output_names_its_method(tmp_path):
    path = write_site(tmp_path, fences=[{"offsets": box(-1, -1, 1, 1)}], site={"method": "Diffraction"})
    mapped(path, command="fence")
    out = mapped(path, "--also", "kmz,gpkg,dxf")
    for file in out.iterdir():
        content = zipfile.ZipFile(file).read("doc.kml") if file.suffix == ".kmz" else file.read_bytes()
        assert b"diffraction" in content, file.name
    for arguments in (["study"], ["probe", "--at", "1,1,1"], ["map", "--out", out]):
        assert "Method: diffraction" in run(*arguments, path).stdout
    text = exhibit(path)[1]
    for part in (
        "zones by the diffraction method",
        "min(6U",
        "physical optics of whole reflectors",
        "Near-field density (13)",
        "by OET Bulletin 65 and by the diffraction",
    ):
        assert part in text
    rows = [printed_json("batch", path, "--out", tmp_path / "fleet", *flags) for flags in ([], ["--method", "oet65"])]
    assert [(found["sites"][0]["method"], found["unchanged"]) for found in rows] == [("diffraction", 0), ("oet65", 0)]
    assert '--method: method: "exact" is not known' in run("map", path, "--method", "exact", code=2).stderr
