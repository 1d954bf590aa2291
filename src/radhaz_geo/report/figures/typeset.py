"""Runs typst offline, with its own fonts only, so that the same inputs give the same bytes on any machine."""

import json
import unicodedata
from collections.abc import Iterable
from importlib.resources import files
from typing import Any

import typst

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted


def _compile(template: bytes, data: Any, **options: Any) -> bytes:
    # Values go in as JSON, never as markup, so users' text stays text.
    result = typst.compile(template, sys_inputs={"data": json.dumps(data)}, ignore_system_fonts=True, **options)
    assert isinstance(result, bytes)
    return result


def typeset(package: str, template: str, data: Any, **options: Any) -> bytes:
    return _compile((files(package) / template).read_bytes(), data, **options)


def _can_print(text: str) -> bool:
    try:
        # Only PDF/A treats a missing glyph as an error.
        _compile(
            b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#json(bytes(sys.inputs.data))",
            text,
            pdf_standards=["a-2b"],
        )
    except typst.TypstError:
        return False
    return True


def check_glyphs(file: str, texts: Iterable[str]) -> None:
    """Refuse a character that would print as an empty box."""
    unusual = {character: text for text in texts if not text.isascii() for character in text if character > "\xff"}
    if not unusual or _can_print(" ".join(unusual)):
        return
    character = next((c for c in unusual if not _can_print(f"a{c}")), next(iter(unusual)))
    text = unusual[character]
    raise InputError(
        f'{file}: the fonts of the exhibit and the plan lack "{character}" (U+{ord(character):04X}, '
        f"{unicodedata.name(character, 'unnamed').lower()}), in {quoted(text[max(text.index(character) - 40, 0) :])}. "
        "Write that name in Latin, Greek or Cyrillic letters."
    )


def query(package: str, template: str, data: Any, label: str) -> Any:
    """The values of the metadata that the template leaves under a label."""
    source = (files(package) / template).read_bytes()
    return json.loads(
        typst.query(source, label, "value", sys_inputs={"data": json.dumps(data)}, ignore_system_fonts=True)
    )
