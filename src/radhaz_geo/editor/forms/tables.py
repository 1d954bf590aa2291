"""The site file's tables as forms, and each fault at its field."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from radhaz_geo.basics import phrases
from radhaz_geo.editing import spelling
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.forms.labels import CHOICE_WORDS, LABELS, Label
from radhaz_geo.editor.forms.sliders import sliders
from radhaz_geo.editor.forms.wording import in_form_words
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.editor.units import field_units, in_the_other_unit, unit_beside, with_unit
from radhaz_geo.inputs.sitefile import key_values, schema
from radhaz_geo.inputs.sitefile.tables import SiteFile

_SCHEMAS: dict[str, type[schema.SiteFileTable]] = {
    "site": schema.SiteTable,
    "antenna": schema.AntennaTable,
    "fence": schema.FenceTable,
    "building": schema.BuildingTable,
    "platform": schema.PlatformTable,
    "terrain": schema.TerrainTable,
    "imagery": schema.ImageryTable,
    "plan": schema.PlanTable,
    "inventory": schema.InventoryTable,
    "filing": schema.FilingTable,
}
# These are tables of their own.
_NO_FIELD = ("accept", "columns", "defaults")
_POSITION_KEYS = ("latitude", "longitude")
_SIZES = ("diameter", "width", "height", "length")


def fields() -> dict[str, list[dict[str, Any]]]:
    """For each kind of table, every key: the basic ones first."""

    def field(kind: str, key: str) -> dict[str, Any]:
        label = LABELS[kind].get(key) or Label(key.replace("_", " ").capitalize())
        choices = [(choice, CHOICE_WORDS.get(choice, choice)) for choice in label.choices]
        spec = {"key": key, "label": label.text, "hint": label.hint, "default": label.default, "form": label.form}
        return spec | {"isBasic": label.is_basic, "choices": choices}

    def rank(kind: str, key: str) -> int:
        basic = [own for own, label in LABELS[kind].items() if label.is_basic]
        return basic.index(key) if key in basic else len(basic)

    keys = {kind: table.known_keys() for kind, table in _SCHEMAS.items()}
    keys["site"] = ["position", *(key for key in keys["site"] if key not in _POSITION_KEYS)]
    return {
        kind: [field(kind, key) for key in sorted(own, key=lambda key: rank(kind, key)) if key not in _NO_FIELD]
        for kind, own in keys.items()
    }


def _each(tables: SiteFile) -> Iterator[tuple[str, int, schema.SiteFileTable]]:
    several: dict[str, Sequence[schema.SiteFileTable]] = {"antenna": tables.antennas, **tables.shapes}
    for kind, empty in _SCHEMAS.items():
        own = several[kind] if kind in several else [getattr(tables, kind) or empty(place=f"[{kind}]")]
        yield from ((kind, index, table) for index, table in enumerate(own))


def _texts(kind: str, written: dict[str, Any]) -> dict[str, str]:
    """A bare length is shown with the unit that it is read in, which may not be that of its field."""
    written = {key: with_unit(value, "m") if unit_beside(kind, key, "m") else value for key, value in written.items()}
    reasons = written["accept"] if isinstance(written.get("accept"), dict) else {}
    texts = {key: spelling.as_text(key, value) for key, value in written.items() if not isinstance(value, dict)}
    return texts | {f"accept.{code}": str(reason) for code, reason in reasons.items()}


def _readings(table: schema.SiteFileTable, texts: dict[str, str]) -> dict[str, str]:
    """Return what is said under a field: how its value is read, or the same value in the other unit."""
    readings = {}
    if isinstance(table, schema.AntennaTable):
        for key in (*_SIZES, "power"):
            if getattr(table, key) and (key != "power" or "db" in texts[key].lower()):
                readings[key] = f"= {in_the_other_unit('antenna', key, texts[key])}"
        if table.frequency and "hz" not in texts["frequency"].lower():
            readings["frequency"] = f"= {phrases.band(table.frequency[0], table.frequency[-1])}"
        for key in ("efficiency", "duty_cycle"):
            if key in texts and key not in table.faulty and "%" not in texts[key]:
                readings[key] = f"= {100 * getattr(table, key):g}%"
    elif isinstance(table, schema.SiteTable) and table.ambient:
        readings["ambient"] = f"= {100 * table.ambient:g}% of the public limit"
    return readings


def tables(document: SiteDocument, sketch: Sketch) -> list[dict[str, Any]]:
    found, frame = [], sketch.around.frame
    written = {kind: document.tables(kind) or [{}] for kind in _SCHEMAS}
    for kind, index, table in _each(sketch.written):
        own = written[kind][index]
        site = sketch.written.site
        units = {key: beside._asdict() for key in table.known_keys() if (beside := field_units(kind, key, site.units))}
        texts = _texts(kind, own)
        if kind == "site" and (angles := [texts.pop(key) for key in _POSITION_KEYS if key in texts]):
            texts["position"] = ", ".join(angles)
        form: dict[str, Any] = {"kind": kind, "index": index, "texts": texts, "units": units}
        form["reads"] = _readings(table, texts)
        form["title"] = (
            texts.get("name") or texts.get("file", "").rpartition("/")[2] or table.place.strip("[]").capitalize()
        )
        if isinstance(table, schema.AntennaTable):
            form["sliders"] = sliders(own, table, sketch.written.site.units)
        if isinstance(table, schema.ShapeTable) and frame and (corners_m := sketch.corners_m(table)) is not None:
            form["corners"] = frame.to_lon_lat(corners_m)[:, ::-1].tolist()
        found.append(form)
    return found


def placed_faults(faults: Iterable[str], sketch: Sketch) -> list[dict[str, Any]]:
    """A fault belongs to the table that it names, and to the first of that table's keys that it mentions."""
    places = [(table.place, kind, index) for kind, index, table in _each(sketch.written)]
    places += [(f"antenna {phrases.quoted(m.table.name)}", "antenna", m.owner[0]) for m in sketch.mounts if m.owner]
    found = []
    for whole in (fault.removeprefix(f"{sketch.written.path}: ") for fault in faults):
        fault: dict[str, Any] = {"whole": phrases.sentence(in_form_words(whole))}
        if own := next((own for own in places if whole.startswith(f"{own[0]}: ")), None):
            place, kind, index = own
            text = whole.removeprefix(f"{place}: ")
            unknown = re.match(r'unknown key "(.*?)"', text)
            words = (word for word in re.findall(r"\w+", text) if word in _SCHEMAS[kind].known_keys())
            key = key_values.key_of(unknown[1]) if unknown else next(words, None)
            fault |= {
                "kind": kind,
                "index": index,
                "key": "position" if kind == "site" and key in _POSITION_KEYS else key,
                "whole": phrases.sentence(in_form_words(whole, kind)),
                "text": in_form_words(text.removeprefix(f"{key}: ").replace(f" {key} = ", " "), kind),
            }
        found.append(fault)
    return found


def antennas(sketch: Sketch) -> list[dict[str, Any]]:
    """Each by itself. A row of the inventory has no `owner`."""
    frame, found = sketch.around.frame, []
    for table, at_m, owner in sketch.mounts:
        at = frame.to_lon_lat(np.array([at_m], float))[0, ::-1].tolist() if frame and at_m else None
        found.append({"name": table.name, "at": at, "owner": owner, "place": table.place})
    return found
