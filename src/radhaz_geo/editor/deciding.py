"""What the page offers once there is a result: remedies to apply, the margins, and what an exhibit still lacks."""

import math
from collections.abc import Iterator
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.values.quantities import DBD_DB
from radhaz_geo.report.tables.margins import margin_table
from radhaz_geo.review.fencing.review import Cure, FenceReview
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.rf.radio import from_db

# A remedy in words, and the texts that the antenna's fields then take.
_Offer = tuple[str, dict[str, str]]


def _watts(power_w: float) -> str:
    return f"{phrases.rounded(power_w, 2 - math.floor(math.log10(power_w)), math.floor):.10g} W"


def _power(cure: Cure, table: AntennaTable) -> Iterator[_Offer]:
    power_w, now_w = cure.remedy.max_power_w, cure.remedy.antenna.transmitter.stated_power_w
    if power_w is not None and power_w < now_w:
        stated_w = {"power": table.power, "eirp": table.eirp, "erp": table.erp and table.erp / from_db(DBD_DB)}
        texts = {key: _watts(own_w * power_w / now_w) for key, own_w in stated_w.items() if own_w}
        key, text = next(iter(texts.items()))
        yield f"Lower the {key if key == 'power' else key.upper()} to {text}", texts


def _height(cure: Cure, in_feet: bool) -> Iterator[_Offer]:
    if (height_m := cure.remedy.min_mount_height_m) is not None:
        height, unit = (height_m / phrases.FOOT_M, "ft") if in_feet else (height_m, "m")
        text = f"{phrases.rounded(height, 2, math.ceil):g} {unit}"
        verb = "Raise" if height_m > cure.remedy.antenna.mount_height_m else "Lower"
        yield f"{verb} its center to {text}", {"mount_height": text, "rim_height": ""}


def _pointing(cure: Cure, table: AntennaTable) -> Iterator[_Offer]:
    lowest_deg, is_plain = cure.remedy.min_elevation_deg, table.satellite is None and not table.arc
    if lowest_deg is not None and table.arc and table.satellite is None and not table.elevation:
        yield f"Stay above {lowest_deg:g}° of elevation", {"min_elevation": f"{lowest_deg:g}"}
    elif lowest_deg is not None and is_plain and table.elevation and lowest_deg < max(table.elevation):
        text = f"[{lowest_deg:g}, {max(table.elevation):g}]"
        yield f"Stay above {lowest_deg:g}° of elevation", {"elevation": text}
    elif lowest_deg is not None and is_plain and table.elevation:
        yield f"Tilt it up to {lowest_deg:g}°", {"elevation": f"{lowest_deg:g}"}
    if cure.slots and table.satellite is not None and not table.arc and not table.elevation:
        now_deg = table.satellite
        slot = phrases.slot(min((end for span in cure.slots for end in span), key=lambda end: abs(end - now_deg)))
        yield f"Use a satellite at {slot}, the nearest slot that clears", {"satellite": slot}
    if (sectors := cure.remedy.no_transmit) and set(sectors) != set(table.no_transmit):
        written = [sector.as_written() for sector in sectors]
        yield f"Never transmit at azimuth {phrases.listing(written, 3)}", {"no_transmit": "\n".join(written)}


def _offers(cures: list[Cure], sketch: Sketch) -> Iterator[dict[str, Any]]:
    mounts = {mount.table.name: mount for mount in sketch.mounts}
    for cure in cures:
        table, _, owner = mounts[cure.remedy.antenna.name]
        in_feet = sketch.written.site.units == "ft"
        for words, texts in (*_power(cure, table), *_height(cure, in_feet), *_pointing(cure, table)):
            change = owner and {"do": "remedy", "index": owner[0], "texts": texts}
            yield {"antenna": table.name, "text": words, "change": change}


def remedies(review: FenceReview, sketch: Sketch) -> dict[str, Any]:
    """A row of the inventory has no `change`."""
    groups = {
        "Any one of these clears the public, with the fences as they are.": review.cures,
        "With the proposed fence adopted, any one of these clears the rest.": review.cures_with_fence,
    }
    found = [{"lead": lead, "offers": list(_offers(cures, sketch))} for lead, cures in groups.items()]
    return {"groups": [group for group in found if group["offers"]]}


def margins(review: FenceReview) -> dict[str, Any]:
    if review.margins is None:
        return {"rows": [], "note": ""}
    table = margin_table(review.assessment.site, review.margins)
    return {"rows": table.rows, "note": table.note}


def checklist(assessment: Assessment, sketch: Sketch) -> list[dict[str, Any]]:
    """Each item leads to a `field`, to a `finding`, or else to the fetch."""
    site, filing = assessment.site, sketch.written.filing
    items: list[dict[str, Any]] = []
    for severity, words in (("exceeds", "over the public limit"), ("unverified", "unverified")):
        if own := [index for index, finding in enumerate(assessment.findings) if finding.severity == severity]:
            items.append({"text": f"Still {words}: {phrases.count(len(own), 'finding')}", "finding": own[0]})
    for key, text in (("applicant", "No applicant is named"), ("contact", "No contact is given")):
        if not (filing and getattr(filing, key)):
            items.append({"text": text, "field": ["filing", 0, key]})
    has = {"buildings": any(table.file for table in sketch.written.buildings), "terrain": site.terrain_known}
    if lacking := [name for name, is_there in has.items() if not is_there]:
        items.append({"text": f"The surroundings have no file of {' or '.join(lacking)}"})
    for index, table in enumerate(sketch.written.antennas):
        if table.type in ("dish", "offset-dish") and table.feed_diameter is None:
            name = phrases.quoted(table.name or f"Antenna {index + 1}")
            items.append({"text": f"{name} has no feed diameter", "field": ["antenna", index, "feed_diameter"]})
    return items
