"""Writes every sentence that the product can print into sentences.md, so that a change of wording shows in a diff."""

import ast
import datetime
import re
from collections import defaultdict
from pathlib import Path

import pytest
import wording_sites
from kit import ROOT
from laws.agreement import ALL_CLEAR

from radhaz_geo.basics import caps, phrases
from radhaz_geo.editor import deciding
from radhaz_geo.editor.forms import advice
from radhaz_geo.editor.sketch import sketch
from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.sitefile.tables import Unsaved
from radhaz_geo.report.exhibit import blocks, findings, signs
from radhaz_geo.report.exhibit.conclusion import conclusion
from radhaz_geo.report.exhibit.document import exhibit_blocks
from radhaz_geo.report.tables import fencing, remedies
from radhaz_geo.report.tables.margins import margin_table
from radhaz_geo.report.web import cards
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.findings.finding import VERDICTS
from radhaz_geo.review.verdict.assessment import assess_site
from radhaz_geo.site.codes import CODES
from radhaz_geo.site.model import Site

FILE = Path(__file__).with_name("sentences.md")
INTRODUCTION = """# Every sentence that the product can print

`test_sentences.py` writes this file from the invented sites of `tests/support/wording_sites.py`. Don't edit it. After a
change of wording the test writes it again and fails once: read the diff, and commit it. Sentences that differ only in
their numbers and names are listed once. The last part has the remaining messages as they stand in the source, with …
for what is filled in.
"""
PARTS = [
    "Verdicts",
    "Conditions",
    "Findings",
    "Cards",
    "Remedies and fences",
    "Signs",
    "Assumptions",
    "The rest of the exhibit",
]
NUMBER = r"[-−]?\d[\d,.]*(?<![,.])"


def without_numbers(text):
    return re.sub(NUMBER, "#", text)


class Catalogue:
    def __init__(self):
        self.entries = {part: defaultdict(dict) for part in PARTS}
        self.texts = defaultdict(list)

    def add(self, part, heading, **wordings):
        """The wordings of one thing, by reader. Readers that have the same one share a line."""
        readers = defaultdict(list)
        for reader, text in wordings.items():
            self.texts[reader].append(text)
            # A file's folder differs from run to run.
            readers[re.sub(r"\S*[/\\](?=[\w-]+\.toml)", "", " ".join(text.split()))].append(reader)
        entry = "\n  ".join(f"*{', '.join(names).capitalize()}:* {text}" for text, names in readers.items())
        pattern = re.sub(r'"[^"]*"|(north|south)?(east|west)|north|south', "", without_numbers(entry))
        self.entries[part][heading].setdefault(pattern, entry)

    def markdown(self):
        text = ""
        for part, headings in self.entries.items():
            text += f"\n## {part}\n"
            for heading in sorted(headings):
                text += f"\n### {heading}\n\n" + "".join(f"- {entry}\n" for entry in headings[heading].values())
        return text


def add_assessment(catalogue, assessment):
    site, box = assessment.site, conclusion(assessment, False)
    headline = assessment.headline
    catalogue.add(
        "Verdicts", assessment.verdict, terminal=headline, editor=headline, exhibit=f"{box['lead']} {box['text']}"
    )
    for code, text, _ in assessment.conditions:
        shared = {"exhibit": text} if text in box["conditions"] else {}
        catalogue.add("Conditions", code, terminal=text, editor=text, **shared)
    for finding in assessment.findings:
        title, text, standing = findings.worded(site, finding)
        editor = f"{finding.title}. {advice.detail(finding)}"
        catalogue.add(
            "Findings", finding.code, terminal=finding.message, editor=editor, exhibit=f"{title}. {text} ({standing})"
        )
        if finding.gist:
            catalogue.add("Cards", finding.code, editor=finding.gist)
    for chip in cards.chips(assessment):
        catalogue.add("Cards", "Chips", editor=chip.text)
    for origin, text in assessment.assumptions:
        catalogue.add("Assumptions", origin, terminal=text)


def table_lines(table):
    return [f"{table.title}: {' | '.join(table.header)}", *map(" | ".join, table.rows), *filter(None, [table.note])]


def add_review(catalogue, review, path):
    site, part = review.assessment.site, "Remedies and fences"
    for line in (*(check.in_words for check in review.checks), *filter(None, [review.other_method])):
        catalogue.add(part, "Fences", terminal=line)
    for line in (*(fencing.enclosure_in_words(site, each) for each in review.new_enclosures), *review.advice()):
        catalogue.add(part, "Fences", terminal=line)
    tables = [*remedies.remedy_tables(review), *(remedies.mask_table(review, cure) for cure in remedies.masked(review))]
    for line in (line for table in (*tables, *fencing.share_tables(review)) for line in table_lines(table)):
        catalogue.add(part, "Remedies", terminal=line)
    if site.frame:
        for group in deciding.remedies(review, review.assessment, sketch(Unsaved(path, path.read_bytes())))["groups"]:
            for line in (group["lead"], *(f"{offer['text']}. {offer['remark']}".strip() for offer in group["offers"])):
                catalogue.add(part, "Remedies", editor=line)
        for fence in deciding.proposal(review, review.assessment)["fences"]:
            catalogue.add(part, "Fences", editor=fence["text"])
    for line in table_lines(margin_table(review, review.margins)) if review.margins else ():
        catalogue.add(part, "Margins", terminal=line, editor=line, exhibit=line)
    for line in table_lines(fencing.sign_table(review)) if review.signs else ():
        catalogue.add("Signs", "The table of signs", terminal=line, exhibit=line)
    for sign in signs.sign_counts(review):
        catalogue.add("Signs", "The signs", sign=" / ".join([sign.word, sign.hazard, *sign.conduct, sign.source]))


def add_exhibit(catalogue, review):
    said = {" ".join(text.split()) for texts in catalogue.texts.values() for text in texts}
    for block in exhibit_blocks(review, datetime.date(2026, 1, 1)):
        kind = block["kind"]
        if kind == "table" and block["key"] != "files":
            texts = [f"{block['title']}: {' | '.join(block['header'])}", *map(" | ".join, block["rows"]), block["note"]]
        elif kind == "facts":
            texts = [f"{name}: {value}" for name, value in block["pairs"]]
        elif kind == "conclusion":
            texts = [*block["conditions"], block["note"]]
        else:
            keys = ("text", "title", "items", "paragraphs") if kind not in ("findings", "table") else ()
            texts = list(blocks.texts([block[key] for key in keys if key in block]))
        for text in (text for text in texts if text and " ".join(text.split()) not in said):
            catalogue.add("The rest of the exhibit", kind.capitalize(), exhibit=text)


def templates(node):
    """The texts in a module's source, without its docstrings."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "…" for part in children)
        children = [part for part in children if not isinstance(part, ast.Constant)]
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    for child in children:
        yield from templates(child)


def remaining_messages(printed):
    """The sentences in the source that none of the sites gave, by module."""
    text, printed, package = "\n## Other messages\n", printed.lower(), ROOT / "src/radhaz_geo"
    for name in sorted(file.relative_to(package).as_posix() for file in package.rglob("*.py")):
        texts = [" ".join(each.split()) for each in templates(ast.parse((package / name).read_text(encoding="utf-8")))]
        sentences = [each for each in texts if len(each.split()) > 3 and not re.search(r"\(\?|\\|\||<\w|^\.\w", each)]
        missing = [
            each for each in sentences if max(re.split(r"…|\{\w*\}", each), key=len).lower().strip() not in printed
        ]
        if missing:
            text += f"\n### {name}\n\n" + "".join(f"- {each}\n" for each in dict.fromkeys(missing))
    return text


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    catalogue = Catalogue()
    for write in (*wording_sites.REVIEWED, *wording_sites.ASSESSED):
        source = write(tmp_path_factory.mktemp(write.__name__))
        site = source if isinstance(source, Site) else load(Path(source), purpose="exhibit")
        assessment = assess_site(site)
        with phrases.in_units(site.units):
            add_assessment(catalogue, assessment)
            if write in wording_sites.REVIEWED:
                add_review(catalogue, review := FenceReview(assessment), Path(source))
                add_exhibit(catalogue, review)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(caps, "ENGINE_WORK", 0)
        patch.setattr(caps, "ENGINE_WORK_PER_ANTENNA", 3000)
        assessment = assess_site(
            load(wording_sites.site(tmp_path_factory.mktemp("cut"), fences=[wording_sites.LOCKED]))
        )
        with phrases.in_units("ft"):
            add_assessment(catalogue, assessment)
    return catalogue


def documented(section, next_section):
    rows = (ROOT / "docs/outputs.md").read_text(encoding="utf-8").partition(section)[2].partition(next_section)[0]
    return {code for row in re.findall(r"(?m)^\| (`.*?) \|", rows) for code in re.findall("`(.*?)`", row)} - {"code"}


def test_the_law_of_outputs_looks_for_words_that_are_printed():
    printed = FILE.read_text(encoding="utf-8")
    assert [words for words in ALL_CLEAR if words not in printed] == []


def test_every_sentence_is_as_it_was_committed(catalogue):
    text = INTRODUCTION + catalogue.markdown()
    text += remaining_messages(text)
    committed = FILE.read_text(encoding="utf-8") if FILE.exists() else ""
    # The last digit of an area can differ from one platform to another.
    is_same = without_numbers(text) == without_numbers(committed)
    if not is_same:
        FILE.write_text(text, encoding="utf-8", newline="\n")

    assert set(catalogue.entries["Verdicts"]) == set(VERDICTS)
    assert set(catalogue.entries["Findings"]) == set(CODES) | documented("## Findings", "## map")
    assert set(catalogue.entries["Conditions"]) == documented("## Conditions", "## Findings")
    assert set(advice.ADVICE) >= set(CODES)
    keys = r"\b(?![SRA]_(nf|ff|feed|t)\b)(?<!\")[a-z]+_[a-z_]+\b(?![\"\w])|\[\[?[a-z]+\]|--[a-z]"
    assert [text for text in catalogue.texts["editor"] + catalogue.texts["exhibit"] if re.search(keys, text)] == []
    assert is_same, f"The wording has changed. Read the diff of {FILE.name}, and commit it."
