"""The kinds of block that exhibit.typ lays out."""

from collections.abc import Iterator, Sequence
from typing import Any

from radhaz_geo.report.figures.plan import WIDTH_PT
from radhaz_geo.report.tables.table import Table

Block = dict[str, Any]


def heading(text: str, level: int = 1) -> Block:
    return {"kind": "heading", "text": text, "level": level}


def paragraph(text: str) -> Block:
    return {"kind": "text", "text": text}


def facts(pairs: Sequence[tuple[str, str]], paired: bool = True) -> Block:
    return {"kind": "facts", "pairs": pairs, "paired": paired}


def items(texts: Sequence[str], size: float = 10) -> Block:
    return {"kind": "list", "items": texts, "size": size}


def table(content: Table, widths: Sequence[float] | None = None, symbolic: Sequence[int] = ()) -> Block:
    """A width of 0 fits the column to its text. In `symbolic` columns, S_nf and the like get subscripts."""
    return {"kind": "table", **content._asdict(), "widths": widths or [1] * len(content.header), "symbolic": symbolic}


def figure(svgs: Sequence[str], caption: str = "", width: float = WIDTH_PT, floats: bool = False) -> Block:
    """One that `floats` lets text go ahead of it, to fill the page."""
    return {
        "kind": "figure",
        "svgs": svgs,
        "caption": caption,
        "width": width,
        "floats": floats,
        "columns": int(WIDTH_PT // width),
    }


def texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from texts(item)
