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
from radhaz_geo.inputs.inventory.columns import ARC_KEYS, recognise
from radhaz_geo.inputs.inventory.header import find_header
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.outlines.site_features import near_the_site
from radhaz_geo.inputs.vector.features import Features, Scope, UnknownLayer
from radhaz_geo.inputs.vector.formats import read_features

_UNITS = [("", "as the file says"), ("ft", "feet"), ("m", "meters")]
# For each column that can be chosen, those that would do in its place. One with none is not needed.
_COLUMN_KEYS = {
    "name": (),
    "diameter": ("diameter", "width", "diameter_major"),
    "frequency": ("frequency",),
    "power": ("eirp", "erp", "total_eirp"),
    "gain": ("efficiency", "eirp"),
    "mount_height": ("rim_height", "overall_height"),
    "satellite": ("arc", "azimuth", *ARC_KEYS),
    "azimuth": ("satellite", "arc", *ARC_KEYS),
    "elevation": ("satellite", "arc", *ARC_KEYS),
}
# Each layer is read to be counted, which only a small file is worth.
_COUNTED_BYTES = 20_000_000
_MOST_CHOICES = 200


class Question(NamedTuple):
    """Without `choices`, the answer is typed. `columns.power` is an entry of the key `columns`.

    One that is not open has been answered by the file itself, and the page folds it away.
    """

    key: str
    label: str
    choices: list[tuple[str, str]]
    is_open: bool = True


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


def _about_outlines(
    use: str, path: Path, answers: dict[str, str], around: Surroundings, has_heights: bool
) -> Iterator[Question]:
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
        blank = "the one that was found" if has_heights and not answers.get("height_field") else "not chosen"
        yield Question("height_field", label_of(use, "height_field"), [("", blank), *sampled], not has_heights)
        yield Question("height_unit", label_of(use, "height_unit"), _UNITS, bool(answers.get("height_field")))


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
        known = {column.key: column for index, name in enumerate(headers) if (column := recognise(index, name))}
        for key, alternatives in _COLUMN_KEYS.items():
            column = known.get(key)
            blank = phrases.printable(f"{column.header}, as found") if column else "none"
            is_lacking = bool(alternatives) and not known.keys() & {key, *alternatives}
            is_open = is_lacking or bool(column and column.is_tentative)
            choices = [("", blank), *columns[:_MOST_CHOICES]]
            yield Question(f"columns.{key}", label_of("antenna", key), choices, is_open)


def questions(
    use: str, path: Path, answers: dict[str, str], journal: Journal, around: Surroundings, has_heights: bool
) -> list[Question]:
    """Return the questions about a file, given what its reader noted. One that has an answer stays in sight."""
    asked: list[Question] = []
    with suppress(InputError):  # the preview reports it
        if use in ("building", "fence", "platform"):
            asked += _about_outlines(use, path, answers, around, has_heights)
        elif use == "inventory":
            asked += _about_a_list(path, answers)
    if use == "terrain":
        asked.append(Question("unit", label_of(use, "unit"), _UNITS, False))
    if answers.get("crs") or re.search(r"\bcrs\b", " ".join(journal.found)):
        asked.append(Question("crs", label_of("fence", "crs"), []))
    # A reader that needs to be told something names the key in a fault, a warning or the advice for a doubt.
    said = " ".join([*journal.found, *journal.warnings, *(doubt.advice for doubt in journal.doubts)])

    def is_raised(key: str) -> bool:
        column = key.partition(".")[2]
        return bool(answers.get(key) or re.search(rf"\b{column} = " if column else rf"\b{key}\b", said))

    return [question._replace(is_open=question.is_open or is_raised(question.key)) for question in asked]
