"""What the page offers once there is a result: remedies to apply, the margins, and what an exhibit still lacks."""

import math
from collections.abc import Iterator
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.values.quantities import DBD_DB
from radhaz_geo.report.tables.margins import margin_table
from radhaz_geo.report.tables.remedies import left_open_in_words
from radhaz_geo.review.fencing.cures import Cure, Kind
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.radio import from_db
from radhaz_geo.rf.sectors import sectors_in_words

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


def _offers(cures: list[Cure], sketch: Sketch) -> Iterator[dict[str, Any]]:
    mounts = {mount.table.name: mount for mount in sketch.mounts}
    for cure in cures:
        table, _, owner = mounts[cure.antenna.name]
        in_feet = sketch.written.site.units == "ft"
        offers = (*_power(cure, table), *_height(cure, in_feet), *_elevation(cure, table), *_direction(cure, table))
        for kind, words, texts in offers:
            change = owner and {"do": "remedy", "index": owner[0], "texts": texts}
            left_open = f". That leaves {left_open_in_words(titles)}" if (titles := cure.leaves_open.get(kind)) else ""
            yield {"antenna": table.name, "text": words + left_open, "change": change}


def remedies(review: FenceReview, sketch: Sketch) -> dict[str, Any]:
    """A row of the inventory has no `change`."""
    groups = {
        "Any one of these keeps every public place within the limit, with the existing fences.": review.cures,
        "With the proposed fence built, any one of these protects the remaining places.": review.cures_with_fence,
    }
    found = [{"lead": lead, "offers": list(_offers(cures, sketch))} for lead, cures in groups.items()]
    return {"groups": [group for group in found if group["offers"]]}


def margins(review: FenceReview) -> dict[str, Any]:
    if review.margins is None:
        return {"rows": [], "note": ""}
    table = margin_table(review, review.margins)
    return {"rows": table.rows, "note": table.note}


def checklist(assessment: Assessment, sketch: Sketch) -> list[dict[str, Any]]:
    """Each item leads to a `field`, to a `finding`, or else to the fetch."""
    site, filing = assessment.site, sketch.written.filing
    items: list[dict[str, Any]] = []
    for severity, words in (("exceeds", "Places above the public limit"), ("unverified", "Items to verify")):
        if own := [index for index, finding in enumerate(assessment.findings) if finding.severity == severity]:
            items.append({"text": f"{words}: {len(own):,}", "finding": own[0]})
    for key, text in (("applicant", "No applicant is named"), ("contact", "No contact is given")):
        if not (filing and getattr(filing, key)):
            items.append({"text": text, "field": ["filing", 0, key]})
    has = {"buildings": any(table.file for table in sketch.written.buildings), "terrain": site.terrain_known}
    if lacking := [name for name, is_there in has.items() if not is_there]:
        items.append({"text": f"There is no data file for the {' or the '.join(lacking)}"})
    for index, table in enumerate(sketch.written.antennas):
        if table.type in ("dish", "offset-dish") and table.feed_diameter is None:
            name = phrases.quoted(table.name or f"Antenna {index + 1}")
            items.append({"text": f"{name} has no feed diameter", "field": ["antenna", index, "feed_diameter"]})
    return items
