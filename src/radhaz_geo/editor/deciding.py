"""What the page offers once there is a result: the proposed fences, the other remedies and the margins."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.editor.forms.advice import ADVICE
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.values.quantities import DBD_DB
from radhaz_geo.report.figures import scene
from radhaz_geo.report.tables.fencing import enclosure_in_words
from radhaz_geo.report.tables.margins import margin_table
from radhaz_geo.report.tables.remedies import left_open_in_words
from radhaz_geo.report.web import layers
from radhaz_geo.report.web.cards import cards
from radhaz_geo.review.exposure.wording import structure_in_words
from radhaz_geo.review.fencing.cures import Cure, Kind
from radhaz_geo.review.fencing.proposal import Enclosure
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.findings.other_limits import is_abroad_without_a_choice, standard_used_in_words
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.radio import from_db
from radhaz_geo.rf.sectors import sectors_in_words
from radhaz_geo.site.model import Site

# The kind of a remedy, the remedy in words, and the texts that the antenna's fields then take.
_Offer = tuple[Kind, str, dict[str, str]]


def _watts(power_w: float) -> str:
    return f"{phrases.rounded(power_w, 2 - math.floor(math.log10(power_w)), math.floor):.10g} W"


def _power(cure: Cure, table: AntennaTable) -> Iterator[_Offer]:
    transmitter = cure.antenna.transmitter
    # An EIRP can call for more power at another frequency of the band than at the study's.
    now_w = transmitter.stated_power_w * max((point.power_ratio for point in transmitter.radio.band), default=1.0)
    if cure.power and cure.power.power_w < now_w:
        stated_w = {"power": table.power, "eirp": table.eirp, "erp": table.erp and table.erp / from_db(DBD_DB)}
        texts = {key: _watts(own_w * cure.power.power_w / now_w) for key, own_w in stated_w.items() if own_w}
        key, text = next(iter(texts.items()))
        yield "max_power_w", f"Lower the {key if key == 'power' else key.upper()} to {text}", texts


def _height(cure: Cure, in_feet: bool) -> Iterator[_Offer]:
    if (height_m := cure.mount_height_m) is not None:
        height, unit = (height_m / phrases.FOOT_M, "ft") if in_feet else (height_m, "m")
        text = f"{phrases.rounded(height, 2, math.ceil):g} {unit}"
        verb = "Raise" if height_m > cure.antenna.mount_height_m else "Lower"
        yield "min_mount_height_m", f"{verb} the centerline to {text}", {"mount_height": text, "rim_height": ""}


def _elevation(cure: Cure, table: AntennaTable) -> Iterator[_Offer]:
    if cure.elevations is None or table.satellite is not None:
        return
    low_deg, stated_deg = cure.elevations.low_deg, table.elevation or ()
    if table.arc and not stated_deg:
        yield "min_elevation_deg", f"Stay above {low_deg:g}° of elevation", {"min_elevation": f"{low_deg:g}"}
    elif not table.arc and len(set(stated_deg)) > 1 and low_deg < max(stated_deg):
        text = f"[{low_deg:g}, {max(stated_deg):g}]"
        yield "min_elevation_deg", f"Stay above {low_deg:g}° of elevation", {"elevation": text}
    elif not table.arc and stated_deg:
        way = "up" if low_deg > min(stated_deg) else "down"
        yield "min_elevation_deg", f"Tilt the antenna {way} to {low_deg:g}°", {"elevation": f"{low_deg:g}"}


def _direction(cure: Cure, table: AntennaTable) -> Iterator[_Offer]:
    if cure.usable_slots and table.satellite is not None and not table.arc and not table.elevation:
        now_deg, ends_deg = table.satellite, [end_deg for span in cure.usable_slots for end_deg in span]
        slot = phrases.slot(min(ends_deg, key=lambda end_deg: abs(end_deg - now_deg)))
        yield (
            "usable_slots",
            f"Use a satellite at {slot}, the nearest slot that is within the limit",
            {"satellite": slot},
        )
    if (sectors := cure.no_transmit) and set(sectors) != set(table.no_transmit):
        written = [sector.as_written() for sector in sectors]
        text = f"Never transmit at {sectors_in_words(sectors, with_widths=False)}"
        yield "no_transmit", text, {"no_transmit": "\n".join(written)}


def _card_of(listed: Assessment, is_about: Callable[[Finding], bool]) -> int | None:
    """Return the first finding of the card that a remedy belongs on: one that it is about, or else the worst."""
    excesses = [card for card in cards(listed.findings) if listed.findings[card[0]].severity == "exceeds"]
    about = [card for card in excesses if any(is_about(listed.findings[index]) for index in card)]
    return next((card[0] for card in (*about, *excesses)), None)


def _offers(cure: Cure, listed: Assessment, sketch: Sketch) -> Iterator[dict[str, Any]]:
    table, _, owner = next(mount for mount in sketch.mounts if mount.table.name == cure.antenna.name)
    in_feet = sketch.written.site.units == "ft"
    card = _card_of(listed, lambda finding: cure.antenna.name in finding.antennas)
    is_obvious = card is not None and listed.findings[card].antennas == (cure.antenna.name,)
    offers = (*_power(cure, table), *_height(cure, in_feet), *_elevation(cure, table), *_direction(cure, table))
    for kind, words, texts in offers:
        yield {
            "card": card,
            "text": words if is_obvious else f"{table.name}: {words}",
            "remark": f"That leaves {left_open_in_words(titles)}" if (titles := cure.leaves_open.get(kind)) else "",
            "change": owner and {"do": "remedy", "index": owner[0], "texts": texts},
        }


def remedies(review: FenceReview, listed: Assessment, sketch: Sketch) -> dict[str, Any]:
    """Return the changes to one antenna that clear the site. A row of the inventory has no `change`."""
    groups = {
        "Or change the antenna, in any one of these ways:": review.cures,
        "With the fence built, any one of these protects the rest:": review.cures_with_fence,
    }
    offered = [
        {"lead": lead, "offers": [offer for cure in cures for offer in _offers(cure, listed, sketch)]}
        for lead, cures in groups.items()
    ]
    return {"groups": [group for group in offered if group["offers"]]}


def _building_it(site: Site, enclosure: Enclosure) -> str:
    length = phrases.length(enclosure.new_length_m)
    if enclosure.roof:
        return f"Put {length} of barrier on {structure_in_words(site, enclosure.roof)}"
    return f"Extend the fence by {length}" if enclosure.extended else f"Build {length} of fence"


def proposal(review: FenceReview, listed: Assessment) -> dict[str, Any]:
    """Return the proposed fences, each with the card that it belongs on, and their drawing."""
    site, needed = review.assessment.site, review.needed_enclosures
    assert site.frame is not None
    return {
        "fences": [
            {
                "card": _card_of(listed, partial(_is_cured_by, enclosure)),
                "text": _building_it(site, enclosure),
                "detail": enclosure_in_words(site, enclosure),
            }
            for enclosure in needed
        ],
        "groups": layers.groups(site.frame, scene.review_items(review, needed), 8),
    }


def _is_cured_by(enclosure: Enclosure, finding: Finding) -> bool:
    roof = enclosure.roof.name if enclosure.roof else None
    return finding.building == roof and enclosure.shape.intersects(finding.shape)


def margins(review: FenceReview) -> dict[str, Any]:
    if review.margins is None:
        return {"rows": [], "note": ""}
    table = margin_table(review, review.margins)
    return {"rows": table.rows, "note": table.note}


def with_choice_of_limits(assessment: Assessment) -> Assessment:
    """For the page alone: a site abroad is asked which limits apply, even where the others are no stricter."""
    site = assessment.site
    if not is_abroad_without_a_choice(site):
        return assessment
    if any(finding.code == "other-limits" for finding in assessment.findings):
        return assessment
    facts = standard_used_in_words(site)
    question = Finding(
        "other-limits", "note", "Which limits apply here?", facts, shapely.Point(0, 0), advice=ADVICE["other-limits"]
    )
    return replace(assessment, findings=(*assessment.findings, question))
