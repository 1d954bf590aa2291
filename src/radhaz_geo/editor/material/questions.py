"""What a reader may need to be told about a file, as choices with sample values."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.editor.forms.labels import label_of
from radhaz_geo.inputs.files.sheets import read_sheets
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.inventory.header import find_header
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.outlines.site_features import near_the_site
from radhaz_geo.inputs.vector.features import Features, Scope, UnknownLayer
from radhaz_geo.inputs.vector.formats import read_features

_UNITS = [("", "as the file says"), ("ft", "feet"), ("m", "meters")]
_COLUMN_KEYS = ("name", "diameter", "frequency", "power", "gain", "mount_height", "satellite", "azimuth", "elevation")
# Each layer is read to be counted, which only a small file is worth.
_COUNTED_BYTES = 20_000_000
_MOST_CHOICES = 200


class Question(NamedTuple):
    """Without `choices`, the answer is typed. `columns.power` is an entry of the key `columns`."""

    key: str
    label: str
    choices: list[tuple[str, str]]


def _sampled(name: str, values: Iterable[Any]) -> tuple[str, str]:
    samples = list(dict.fromkeys(str(value)[:20] for value in values if value not in (None, "")))[:3]
    return name, phrases.printable(f"{name}: {', '.join(samples) or 'empty'}")


def _features(path: Path, layers: tuple[str, ...], around: Surroundings) -> Features:
    return read_features(path, layers, Scope(lambda declared: near_the_site(declared, around), False), Journal())


def _layers(path: Path, around: Surroundings) -> list[tuple[str, str]]:
    names: list[str] = []
    try:
        _features(path, ("",), around)  # no layer has this name, so a reader that has layers lists them
    except UnknownLayer as error:
        names = error.layers[:_MOST_CHOICES]
    choices = []
    for name in names:
        words = name
        with suppress(InputError):
            if path.stat().st_size * len(names) < _COUNTED_BYTES:
                words = f"{name}: {phrases.count(len(_features(path, (name,), around).shapes), 'shape')}"
        choices.append((name, words))
    return choices


def _about_outlines(use: str, path: Path, answers: dict[str, str], around: Surroundings) -> Iterator[Question]:
    if len(layers := _layers(path, around)) > 1:
        yield Question("layer", "Layer", [("", "not chosen"), *layers])
    rows = _features(path, (answers["layer"],) if answers.get("layer") else (), around).properties[:500]
    fields = list(dict.fromkeys(field for row in rows for field in row))[:_MOST_CHOICES]
    if use == "fence":
        names = dict.fromkeys(str(row[key]) for row in rows for key in row if key.lower() == "name" and row[key])
        if len(names) > 1:
            yield Question("feature", "Which one", [("", "all of them"), *((name, name) for name in names)])
    elif fields:
        sampled = [_sampled(field, (row.get(field) for row in rows)) for field in fields]
        yield Question("height_field", label_of(use, "height_field"), [("", "found by its name"), *sampled])
        yield Question("height_unit", label_of(use, "height_unit"), _UNITS)


def _about_a_list(path: Path, answers: dict[str, str]) -> Iterator[Question]:
    sheets = read_sheets(path, Journal())
    if len(sheets) > 1:
        yield Question("sheet", "Sheet", [("", "not chosen"), *((name, name) for name in sheets)])
    if sheet := sheets.get(answers.get("sheet", "")) or next(iter(sheets.values()), None):
        first = next(index for index, row in enumerate(sheet.rows) if any(row))
        headers, start = find_header(sheet, {}) or (sheet.rows[first], first + 1)
        rows = sheet.rows[start : start + 50]
        columns = [
            _sampled(name, (row[at] for row in rows if at < len(row))) for at, name in enumerate(headers) if name
        ]
        for key in _COLUMN_KEYS:
            label = label_of("antenna", key).removeprefix("or ").removeprefix("and ").capitalize()
            yield Question(f"columns.{key}", label, [("", "found by its name"), *columns[:_MOST_CHOICES]])


def questions(use: str, path: Path, answers: dict[str, str], faults: list[str], around: Surroundings) -> list[Question]:
    """The coordinate system is asked for only where the reader's `faults` do."""
    found: list[Question] = []
    with suppress(InputError):  # the preview reports it
        if use in ("building", "fence", "platform"):
            found += _about_outlines(use, path, answers, around)
        elif use == "inventory":
            found += _about_a_list(path, answers)
    if use == "terrain":
        found.append(Question("unit", label_of(use, "unit"), _UNITS))
    if answers.get("crs") or re.search(r"\bcrs\b", " ".join(faults)):
        found.append(Question("crs", label_of("fence", "crs"), []))
    return found
