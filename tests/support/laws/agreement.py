"""The law that outputs agree with the verdict, with the findings and with each other."""

import datetime
import re

from laws.trial import LENGTH
from radhaz_geo.basics import phrases
from radhaz_geo.editor.session import Session
from radhaz_geo.report.data.summary import summary
from radhaz_geo.report.exhibit import blocks
from radhaz_geo.report.exhibit.document import exhibit_blocks
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.review.fencing.review import FenceReview

# Each of these says that nobody, or nothing, is over the limit.
ALL_CLEAR = (
    "No public place exceeds the public limit",
    "No place examined that the public can enter exceeds",
    "Any other place up to",
    "A public place is close to the limit",
)


def outputs(trial, _random):
    """No sentence contradicts the verdict or a finding, and what an acceptance rests on is stated with the verdict."""
    result = trial.result
    with phrases.in_units(result.site.units):
        content = exhibit_blocks(FenceReview(result), datetime.date(2026, 1, 1))
    [conclusion] = [block for block in content if block["kind"] == "conclusion"]
    text = " ".join([result.message, *(finding.message for finding in result.findings), *blocks.texts(content)])
    assert ("the station complies" in text) == (result.verdict == "compliant")
    assert (summary(result)["public_peak_percent"] is not None) == (result.verdict == "exceeds")
    if result.verdict == "exceeds" or trial.findings("unknown-feed"):
        assert not [words for words in ALL_CLEAR if words in text], "It says that all is clear, against a finding"
    if trial.findings("other-source") and result.verdict != "exceeds":
        assert result.headline.startswith("Except "), "It says that all is clear, where another source exceeds"
    for finding in result.findings:
        for height in re.finditer(
            rf"(?:is|and) ((?:over|under|less than|lower than) {LENGTH})", finding.facts if finding.accepted else ""
        ):
            assert height[1] in result.message, f"The verdict's line lacks {height[1]!r}"
            assert height[1] in " ".join(blocks.texts(conclusion)), f"The exhibit's conclusion lacks {height[1]!r}"


def editor(trial, _random):
    """The editor shows what `map` gives for the same bytes, whatever it showed before."""
    session, content = Session(trial.path, Basemap()), trial.path.read_bytes()
    in_feet = content.replace(b'\nunit = "m"', b'\nunit = "ft"')
    on_the_ground = content.replace(b"\nmounted_on", b"\n# mounted_on")
    for earlier in (in_feet, on_the_ground):
        for version in (earlier, content):
            with session.editing() as draft:
                draft.put(version)
            with session.reviewing(session.draft.revision) as review:
                shown = summary(review.assessment)
        assert shown == summary(trial.result), "The editor's result differs from that of map"
