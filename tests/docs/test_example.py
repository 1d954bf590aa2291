"""The outputs in outputs/example are those of today's code, and every filed study can be brought to comply."""

import json

import pytest
import shapely
from exhibit_kit import CONCLUSIONS, exhibit
from kit import ROOT, mapped, run
from PIL import Image
from pypdf import PdfReader

EXAMPLE = ROOT / "outputs/example"
STALE = "run `make example`"
FILED = ["southfield", "six-metre", "small-dish", "transportable", "truck"]


def fills(reader):
    """How far down each page the text comes, above the footer."""
    for page in reader.pages:
        heights = []
        page.extract_text(
            visitor_text=lambda text, cm, tm, *_, own=heights: text.strip() and own.append(tm[5] * cm[3] + cm[5])
        )
        yield (740 - min(height for height in heights if height > 54)) / 684


def test_the_example_is_current(tmp_path):
    for command, flags in (("map", ["--also", "png", "--basemap", "none"]), ("exhibit", [])):
        run(command, ROOT / "sites/example.toml", "--out", tmp_path, *flags)
    assert json.loads((tmp_path / "summary.json").read_text("utf-8"))["verdict"] == "compliant"
    kept, fresh = ([page.extract_text() for page in PdfReader(f / "exhibit.pdf").pages] for f in (EXAMPLE, tmp_path))
    assert CONCLUSIONS["compliant"] in " ".join(kept[0].split())
    assert kept == fresh, STALE
    kept, fresh = (json.loads((f / "zones.geojson").read_text("utf-8"))["features"] for f in (EXAMPLE, tmp_path))
    for old, new in zip(kept, fresh, strict=True):
        for name, value in new["properties"].items():
            assert old["properties"][name] == (pytest.approx(value, 0.01) if isinstance(value, float) else value), STALE
        shapes = [shapely.geometry.shape(feature["geometry"]) for feature in (old, new)]
        assert shapely.hausdorff_distance(*shapes) < 1e-6, STALE
    with Image.open(EXAMPLE / "plan.png") as old, Image.open(tmp_path / "plan.png") as new:
        assert old.size == new.size, STALE


@pytest.mark.slow
@pytest.mark.parametrize("name", FILED)
def test_a_filed_study_complies_with_what_its_review_calls_for(tmp_path, name):
    path, text = tmp_path / "site.toml", (ROOT / f"sites/{name}.toml").read_text("utf-8")
    path.write_text(text, "utf-8")
    text += (mapped(path, command="fence") / "fence.toml").read_text("utf-8")
    path.write_text(text, "utf-8")
    findings = json.loads((mapped(path) / "summary.json").read_text("utf-8"))["findings"]
    controls = sorted({control for finding in findings for control in finding["controls"]})
    path.write_text(text.replace("[site]\n", f"[site]\ncontrols = {json.dumps(controls)}\n"), "utf-8")
    reader, said = exhibit(path)
    assert CONCLUSIONS["compliant"] in " ".join(reader.pages[0].extract_text().split())
    assert "controls-needed" not in said and min(fills(reader)) > 0.5
