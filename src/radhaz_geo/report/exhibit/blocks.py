"""The kinds of block that exhibit.typ lays out, and the numbering of its tables and figures."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from radhaz_geo.report.figures.plan import WIDTH_PT
from radhaz_geo.report.tables.table import Table

Block = dict[str, Any]
# Users' text can't hold control characters, so it never looks like a reference.
_REFERENCE = re.compile("\x02(.*?)\x03")


def reference(key: str) -> str:
    """Becomes "Table 3" or "Figure 2", once the block with this key has its number."""
    return f"\x02{key}\x03"


def references(keys: Sequence[str]) -> str:
    """To blocks that follow one another."""
    return reference(keys[0]) + (
        "" if len(keys) == 1 else f" {'and' if len(keys) == 2 else 'to'} {reference(keys[-1])}"
    )


def heading(text: str, level: int = 1) -> Block:
    return {"kind": "heading", "text": text, "level": level}


def paragraph(text: str, leads: bool = True) -> Block:
    """One that `leads` stays on the page of what follows."""
    return {"kind": "text", "text": text, "leads": leads}


def facts(pairs: Sequence[tuple[str, str]], paired: bool = True) -> Block:
    return {"kind": "facts", "pairs": pairs, "paired": paired}


def items(texts: Sequence[str], size: float = 10) -> Block:
    return {"kind": "list", "items": texts, "size": size}


def table(key: str, content: Table, widths: Sequence[float] | None = None, symbolic: Sequence[int] = ()) -> Block:
    """A width of 0 fits the column to its text. In `symbolic` columns, S_nf and the like get subscripts."""
    widths = widths or [1] * len(content.header or content.rows[0])
    return {"kind": "table", "key": key, **content._asdict(), "widths": widths, "symbolic": symbolic}


def figure(key: str, svgs: Sequence[str], caption: str, width: float = WIDTH_PT, floats: bool = False) -> Block:
    """Its drawings stand side by side. One that `floats` lets the text after it go ahead, to fill the page."""
    return {"kind": "figure", "key": key, "svgs": svgs, "title": caption, "width": width, "floats": floats}


def numbered(content: list[Block]) -> list[Block]:
    counts, labels = Counter[str](), {}
    for block in (block for block in content if "key" in block):
        counts[block["kind"]] += 1
        labels[block["key"]] = f"{block['kind'].capitalize()}\xa0{counts[block['kind']]}"
    content = [block | {"label": labels[block["key"]]} if "key" in block else block for block in content]
    return _with_each_text(content, lambda text: _REFERENCE.sub(lambda found: labels[found[1]], text))


def _with_each_text(value: Any, change: Callable[[str], str]) -> Any:
    """With every text changed, except in the drawings."""
    if isinstance(value, str):
        return change(value)
    if isinstance(value, dict):
        return {key: own if key == "svgs" else _with_each_text(own, change) for key, own in value.items()}
    return [_with_each_text(own, change) for own in value] if isinstance(value, list | tuple) else value


def texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from texts(item)
