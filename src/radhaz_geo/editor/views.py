"""What the page shows of a result."""

from collections import Counter
from typing import Any

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.editor import heights, progress, roofs
from radhaz_geo.editor.forms import advice
from radhaz_geo.editor.forms.wording import in_form_words
from radhaz_geo.editor.result_changes import needs_height, typed_index
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.report.data.features import nearest_buildings
from radhaz_geo.report.figures import scene, style
from radhaz_geo.report.tables.study import radio_in_words
from radhaz_geo.report.web import cards, layers
from radhaz_geo.review.exposure.probe import Probe, building_at, probe, worst_height_m
from radhaz_geo.review.exposure.side_views import side_views
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.limits import CONTROL_NOUNS
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.frame import Frame
from radhaz_geo.site.model import Picture, Site
from radhaz_geo.site.remarks import Acceptance

# The page shows it larger than this, so that its text can be read.
_SIDE_PT = (275, 125)


def _frame(site: Site) -> Frame:
    assert site.frame is not None
    return site.frame


def _as_drawn(buildings: tuple[Building, ...]) -> list[tuple[Any, ...]]:
    return [
        (b.name, b.footprint, b.height_m, b.height_from, b.is_platform, b.is_lattice, b.mounted_on) for b in buildings
    ]


class Backdrop:
    """The buildings and the pictures, which are sent only when they change. `marks` tell the page when."""

    def __init__(self) -> None:
        self._shown: tuple[tuple[Building, ...], tuple[Picture, ...], str] = ((), (), "")
        self.marks = {"buildings": 0, "pictures": 0}

    def follow(self, site: Site) -> dict[str, int]:
        buildings, pictures, setting = self._shown
        self._shown = (site.buildings, site.pictures, f"{site.frame} {site.units}")
        # The memory gives back the very same tuple, unless more terrain was read and they were set on it again.
        is_new = site.buildings is not buildings and _as_drawn(site.buildings) != _as_drawn(buildings)
        self.marks["buildings"] += is_new or setting != self._shown[2]
        self.marks["pictures"] += site.pictures != pictures or setting != self._shown[2]
        return dict(self.marks)


def buildings(site: Site) -> dict[str, Any]:
    drawn = [site.buildings[index] for index in nearest_buildings(site)]
    items = [(building, scene.building_item(building)) for building in drawn]
    return {"origin": _frame(site).lat_lon(0, 0), "groups": layers.building_groups(_frame(site), items)}


def pictures(site: Site) -> list[dict[str, Any]]:
    return layers.pictures(_frame(site), site)


def side(assessment: Assessment, index: int, view: int) -> dict[str, Any]:
    site = assessment.site
    index = index if 0 <= index < len(site.antennas) else 0
    volumes = assessment.volumes[site.antennas[index].name]
    views = side_views(site, assessment.local_zones, volumes, index, assessment.deciding_m)
    view = view if 0 <= view < len(views) else 0
    return {
        "names": list(map(layers.side_name, views)),
        "view": view,
        "figures": layers.side_figures(views[view], _SIDE_PT),
    }


def _finding(site: Site, sketch: Sketch, finding: Finding, alike: int, outdated: set[Acceptance]) -> dict[str, Any]:
    """Return what the page needs to offer a finding's actions."""
    lacks_height = finding.code in roofs.OFFERED and any(
        site.buildings[index].name == finding.building and site.buildings[index].height_m is None
        for index in site.buildings.tree.query(finding.shape).tolist()
    )
    return {key: getattr(finding, key) for key in ("code", "severity", "title", "antennas", "building")} | {
        "detail": advice.detail(finding),
        "roof": finding.code in roofs.OFFERED and {"needsHeight": lacks_height},
        "height": heights.question(site, sketch, finding),
        # The side view explains a finding that turns on how high something is.
        "isAboutHeight": bool(finding.building or finding.condition),
        "alike": alike,
        "controls": [(control, CONTROL_NOUNS[control]) for control in finding.controls],
        "subject": finding.subject,
        "acceptedAs": finding.accepted_by and finding.accepted_by.written,
        "isOutdated": finding.accepted_by in outdated,
    }


def _assumed(site: Site, sketch: Sketch) -> dict[int, dict[str, str]]:
    """Return, by the index of an antenna's table, the values that stand in for those that it leaves out."""
    antennas, assumed = {antenna.name: antenna for antenna in site.antennas}, {}
    for table, _, owner in sketch.mounts:
        if owner and (antenna := antennas.get(table.name or "")):
            radio = antenna.transmitter.radio
            with phrases.in_units("ft" if site.units == "ft" else "m"):
                height = phrases.length(antenna.mount_height_m).partition(" ")[0]
            assumed[owner[0]] = {
                "gain": f"{radio.gain_dbi:.1f}, {'assumed' if radio.gain_from == 'assumed' else 'derived'}",
                "mount_height": f"{height}, {'derived' if table.given('rim_height') else 'assumed'}",
            }
    return assumed


def result(assessment: Assessment, sketch: Sketch, outdated: set[Acceptance]) -> dict[str, Any]:
    """Return all that the page shows of a result. `outdated` are the acceptances whose findings have changed."""
    site = assessment.site
    exposed = [
        scene.assessed_building_item(assessment, i) for i in {**assessment.exposed_from_m, **assessment.deciding}
    ]
    unsure = [item._replace(layer="Heights to verify") for item in exposed if item.key != "building"]
    keys = set(map(style.building_key, site.buildings))
    alike = Counter((each.code, each.subject) for each in assessment.findings if each.severity == "unverified")
    findings = assessment.findings[: layers.MOST_FINDINGS]
    return {
        "verdict": assessment.verdict,
        "verdictHtml": cards.verdict_html(assessment),
        "chips": [progress.chip_target(chip, assessment, sketch) for chip in cards.chips(assessment)],
        "conditions": [condition.text for condition in assessment.conditions],
        "layers": layers.results(assessment, keys, more=unsure),
        "findings": [
            _finding(site, sketch, finding, alike[finding.code, finding.subject], outdated) for finding in findings
        ],
        "cards": cards.cards(findings),
        "cardsHtml": cards.cards_html(findings, advice.detail),
        "unlisted": len(assessment.findings) - len(findings),
        "warnings": [phrases.sentence(in_form_words(text)) for text in assessment.other_warnings],
        "steps": progress.steps(assessment, sketch, outdated),
        "checklist": progress.checklist(assessment, sketch, outdated),
        "assumed": _assumed(site, sketch),
        "assumptions": [in_form_words(f"{origin}: {text}") for origin, text in assessment.assumptions],
        "sources": list(map(str, site.sources)),
        "antennas": {a.name: f"{radio_in_words(a.transmitter)}; {a.pointing.describe()}" for a in site.antennas},
    }


def _level(found: Probe, where: str) -> dict[str, Any]:
    ratios = {limit.label: share for limit, share in found.shares.items()}
    shares = [
        phrases.excess(ratio, label) if ratio > 0.01 else f"under 1% of the {label}" for label, ratio in ratios.items()
    ]
    text = f"{phrases.figure(found.density_mw_cm2, 3)} mW/cm²: {', '.join(shares)}"
    return {"where": f"{where}{phrases.length(found.point_m[2])} up", "text": text, "isOver": max(ratios.values()) >= 1}


def point(site: Site, sketch: Sketch, east_m: float, north_m: float, up_m: float | None, named: str) -> dict[str, Any]:
    """The highest level wherever a person can be at that spot, and the level `up_m` above the ground."""
    building, person_m = building_at(site, east_m, north_m, named), site.body_height_m
    spans_m = {"On its ground floor" if building and building.is_solid else "On the ground": (0.0, person_m)}
    if building and building.height_m:
        roof_m = max(building.roof_m - site.ground.height_m(east_m, north_m), 0)
        if building.is_platform:
            spans_m = {"On the platform": (roof_m, roof_m + person_m), "Under it": (0.0, person_m)}
        elif building.is_lattice:
            spans_m = {"On the mast": (0.0, roof_m + person_m)}
        else:
            spans_m = {"On the roof": (roof_m, roof_m + person_m), "Inside, unshielded": (0.0, max(roof_m, person_m))}
    found = [
        (probe(site, east_m, north_m, worst_height_m(site, east_m, north_m, *span_m)), f"{name}, highest at ")
        for name, span_m in spans_m.items()
    ]
    found += [] if up_m is None else [(probe(site, east_m, north_m, up_m), "In the open, ")]
    away = f"{phrases.length(float(np.hypot(east_m, north_m)))} {phrases.compass(east_m, north_m)} of the site"
    return {
        "title": building.name if building else away,
        "levels": [_level(*own) for own in found],
        "remarks": found[0][0].remarks[1:],
        "building": building
        and {
            "name": building.name,
            "words": scene.building_item(building).lines[1],
            "kind": building.noun,
            "index": typed_index(sketch, building.noun, building.footprint),
            "needsHeight": needs_height(building),
            "access": building.access,
            "roof_access": building.roof_access,
        },
    }
