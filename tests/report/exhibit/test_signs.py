import pytest
from fencing_kit import review
from kit import NASTY, run, write_site
from pypdf import PdfReader


def pages(out):
    return [" ".join(page.extract_text().split()) for page in PdfReader(out / "signs.pdf").pages]


def test_each_kind_of_sign_in_the_plan_has_its_five_parts(tmp_path):
    out, found = review(write_site(tmp_path, [{"feed_diameter": 0.14}], filing={"contact": f"Call {NASTY}"}))
    signs = pages(out)
    assert (
        {text.lstrip("! ").split()[0] for text in signs}
        == {sign["signal_word"] for sign in found["signs"]}
        >= {"NOTICE", "WARNING"}
    )
    assert len(set(signs)) == len(signs)
    for text in signs:
        assert "Earth station" in text and "adio" in text and f"Call {NASTY}" in text
        assert any(words in text for words in ("before entering", "personnel only"))


@pytest.mark.parametrize(("paper", "width_pt"), [("letter", 612), ("a4", 595)])
def test_signs_come_on_the_paper_asked_for(tmp_path, paper, width_pt):
    out, _ = review(write_site(tmp_path), "--paper", paper)
    assert round(min(PdfReader(out / "signs.pdf").pages[0].mediabox.upper_right)) == width_pt


def test_a_missing_contact_is_pointed_out(tmp_path):
    assert "Give contact under [filing]" in " ".join(
        run("fence", write_site(tmp_path), "--out", tmp_path).output.split()
    )


def test_a_site_that_needs_no_sign_gets_the_optional_one(tmp_path):
    out, found = review(write_site(tmp_path, [{"power": "1 mW"}]))
    assert not found["signs"] and [text.split()[0] for text in pages(out)] == ["INFORMATION"]
