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
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.inputs.sitefile import schema
from radhaz_geo.inputs.sitefile.tables import SiteFile

_SCHEMAS: dict[str, type[schema.SiteFileTable]] = {
    "site": schema.SiteTable,
    "antenna": schema.AntennaTable,
    "fence": schema.FenceTable,
    "building": schema.BuildingTable,
    "platform": schema.PlatformTable,
    "terrain": schema.TerrainTable,
    "imagery": schema.ImageryTable,
    "inventory": schema.InventoryTable,
    "filing": schema.FilingTable,
}
# These are tables of their own.
_NO_FIELD = ("accept", "columns", "defaults")
_LENGTH = re.compile(r"(\w+_)?(diameter|height|width|length|distance)")


def fields() -> dict[str, list[dict[str, Any]]]:
    """For each kind of table, every key: the basic ones first."""

    def field(kind: str, key: str) -> dict[str, Any]:
        text, hint, is_basic, form, choices = LABELS[kind].get(key) or Label(key.replace("_", " ").capitalize())
        words = [(choice, CHOICE_WORDS.get(choice, choice)) for choice in choices]
        return {"key": key, "label": text, "hint": hint, "isBasic": is_basic, "form": form, "choices": words}

    def rank(kind: str, key: str) -> int:
        basic = [own for own, label in LABELS[kind].items() if label.is_basic]
        return basic.index(key) if key in basic else len(basic)

    return {
        kind: [field(kind, k) for k in sorted(table.known_keys(), key=lambda k: rank(kind, k)) if k not in _NO_FIELD]
        for kind, table in _SCHEMAS.items()
    }


def _each(tables: SiteFile) -> Iterator[tuple[str, int, schema.SiteFileTable]]:
    several: dict[str, Sequence[schema.SiteFileTable]] = {"antenna": tables.antennas, **tables.shapes}
    for kind, empty in _SCHEMAS.items():
        own = several[kind] if kind in several else [getattr(tables, kind) or empty(place=f"[{kind}]")]
        yield from ((kind, index, table) for index, table in enumerate(own))


def _texts(written: dict[str, Any]) -> dict[str, str]:
    reasons = written["accept"] if isinstance(written.get("accept"), dict) else {}
    texts = {key: spelling.as_text(key, value) for key, value in written.items() if not isinstance(value, dict)}
    return texts | {f"accept.{code}": str(reason) for code, reason in reasons.items()}


def _bare_lengths(texts: dict[str, str], table: schema.SiteFileTable) -> dict[str, str]:
    """Someone who thinks in feet must see that a bare number is metres."""
    reads = {
        key: "A number without a unit is meters"
        for key in ("offset", "offsets")
        if any(re.fullmatch(r"-?[\d.]*[1-9][\d.]*", part.strip()) for part in re.split("[,;\n]", texts.get(key, "")))
    }
    with phrases.in_units("both"):
        reads |= {
            key: f"Read as {phrases.length(value[0] if isinstance(value, tuple) else value)}"
            for key, text in texts.items()
            if _LENGTH.fullmatch(key) and re.fullmatch(r"[\d.,]+", text) and (value := getattr(table, key, None))
        }
        heights_m = table.height if isinstance(table, schema.BuildingTable) else None
        if heights_m and heights_m[0] < heights_m[1]:
            reads["height"] = f"Read as {phrases.length_range(*heights_m)}"
    return reads


def tables(document: SiteDocument, sketch: Sketch) -> list[dict[str, Any]]:
    found, frame = [], sketch.around.frame
    written = {kind: document.tables(kind) or [{}] for kind in _SCHEMAS}
    for kind, index, table in _each(sketch.written):
        own = written[kind][index]
        texts = _texts(own)
        form: dict[str, Any] = {"kind": kind, "index": index, "texts": texts, "reads": _bare_lengths(texts, table)}
        form["title"] = texts.get("name") or texts.get("file") or table.place.strip("[]").capitalize()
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
        fault: dict[str, Any] = {"whole": phrases.sentence(whole)}
        if own := next((own for own in places if whole.startswith(f"{own[0]}: ")), None):
            place, kind, index = own
            text = whole.removeprefix(f"{place}: ")
            unknown = re.match(r'unknown key "(.*?)"', text)
            words = (word for word in re.findall(r"\w+", text) if word in _SCHEMAS[kind].known_keys())
            key = schema.key_of(unknown[1]) if unknown else next(words, None)
            fault |= {
                "kind": kind,
                "index": index,
                "key": key,
                "text": text.removeprefix(f"{key}: ").replace(f" {key} = ", " "),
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
