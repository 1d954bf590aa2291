"""One scene, written down and assessed by the product."""

import itertools
import re
from functools import cached_property

import shapely

from laws import writing
from laws.truth import Truth
from radhaz_geo import assess, load_site
from radhaz_geo.inputs.load import load
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import assess_site

PASSING = ("compliant", "controls-needed")
LENGTH = r"([\d,.]+) (m|ft)\b(?: \([\d,.]+ ft\))?"
_folders = itertools.count()


def metres(number, unit):
    return float(number.replace(",", "")) * (writing.FOOT_M if unit == "ft" else 1)


class Trial:
    def __init__(self, scene, scratch):
        self.scene, self.scratch = scene, scratch
        self.path = writing.write(scene, scratch / str(next(_folders)))

    def of(self, scene):
        """Another trial, of a changed scene."""
        return Trial(scene, self.scratch)

    @cached_property
    def result(self):
        return assess(load_site(self.path))

    @cached_property
    def review(self):
        """As `fence` has it, which reads more of the ground."""
        return FenceReview(assess_site(load(self.path, purpose="fence")))

    @cached_property
    def truth(self):
        return Truth(self.scene)

    @property
    def verdict(self):
        return self.result.verdict

    @cached_property
    def public_zones(self):
        """In plan, all of them together."""
        zones = self.result.local_zones
        return shapely.union_all([zone.shape for zone in zones if zone.limit.name == "public" and zone.violation])

    def findings(self, *codes):
        return [finding for finding in self.result.findings if finding.code in codes]

    @property
    def is_misplaced(self):
        """Whether the product says that it can't tell what an antenna or a platform stands on."""
        return bool(self.findings("ambiguous-name", "antenna-inside-building", "off-its-roof"))

    def printed_heights(self, accepted_only=False):
        """By the number of the outline, the heights between which the findings say that it is clear."""
        allowed = {}
        for finding in self.result.findings:
            if "-height" not in finding.code or finding.subject is None or (accepted_only and not finding.accepted):
                continue
            over, under = (re.search(rf"(?:is|and) {word} {LENGTH}", finding.facts) for word in ("over", "under"))
            ends_m = metres(*over.groups()) + 0.03 if over else 0.0, metres(*under.groups()) if under else float("inf")
            if "even at its lowest" in finding.facts:
                ends_m = float("inf"), 0.0
            named = [
                own for own in self.scene.of_kind("building", "platform", "bridge") if own.name == finding.building
            ]
            outline = min(named, key=lambda own: own.shape.symmetric_difference(finding.shape).area)
            if datum := re.search(rf"which is {LENGTH} lower", finding.facts):
                # It is rounded up, by no more than 0.1 m.
                ends_m = ends_m[0] - metres(*datum.groups()) + 0.1, ends_m[1] - metres(*datum.groups())
            known_m = allowed.get(outline.number, ends_m)
            allowed[outline.number] = max(ends_m[0], known_m[0]), min(ends_m[1], known_m[1])
        return allowed

    def draws(self, count, accepted_only=True, truth=None):
        """Exact values from the ranges, within the heights that are printed as conditions.

        The ground and the positions stay as they are drawn where a finding doubts them.
        """
        truth, allowed = truth or self.truth, self.printed_heights(accepted_only)
        doubts = self.findings("coarse-terrain", "terrain-unit", "datum-shift")
        moves_ground = not any(finding.accepted or not accepted_only for finding in doubts)
        return [draw for _ in range(count) if (draw := truth.draw(allowed, moves_ground))]
