"""A table of text."""

from typing import NamedTuple


class Table(NamedTuple):
    """Text that the terminal, the map and the exhibit each lay out in their own way."""

    title: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""
