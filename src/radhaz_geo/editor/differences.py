"""How two versions of a site file differ: value by value, in words, and as a change that can be taken back."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple, get_args

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.editing import spelling
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.changes import Kind
from radhaz_geo.editor.forms.labels import CHOICE_WORDS, default_of, label_of
from radhaz_geo.editor.units import in_the_other_unit, with_its_unit
from radhaz_geo.inputs.sitefile.tables import REPEATED

Table = dict[str, Any]
_OUTLINE_KEYS = ("offsets", "coordinates", "corners")


class Difference(NamedTuple):
    """One value that changed, or with no `key` a whole table that was added or removed.

    `before` and `after` are the table in each version, or None where it is absent. `position` is its index after.
    """

    kind: str
    position: int
    key: str | None
    before: Table | None
    after: Table | None

    def _index_in(self, document: SiteDocument) -> int | None:
        """Return where the table is now, since others may have been added or removed."""
        tables = document.tables(self.kind)
        named = [index for index, table in enumerate(tables) if _title(table) == _title(self.after or {})]
        if len(named) == 1:
            return named[0]
        # It has namesakes, or it has been renamed since.
        is_in_place = self.position in named or (not named and self.key and self.position < len(tables))
        return self.position if is_in_place else None

    def as_it_stands(self, document: SiteDocument) -> "Difference | None":
        """Return the difference with the value that a later version has, or None if that version is as before."""
        if self.after is None:
            return None if self.before in document.tables(self.kind) else self
        if (index := self._index_in(document)) is None:
            return None
        now = self._replace(position=index, after=document.tables(self.kind)[index])
        return None if self.key and now.old == now.new else now

    @property
    def old(self) -> Any:
        return (self.before or {}).get(self.key or "")

    @property
    def new(self) -> Any:
        return (self.after or {}).get(self.key or "")

    def take_back(self, document: SiteDocument) -> None:
        if self.after is None:
            document.append_table(self.kind, self.before or {})
        elif self.key is None:
            document.remove_table(self.kind, self.position)
        elif self.old is None:
            document.remove(self.kind, self.key, self.position)
        else:
            document.set(self.kind, self.key, self.old, self.position)

    def in_words(self) -> str:
        """Return a clause such as `Diameter of "ES-1" went from 2.4 m to 8 m (26.2 ft)`."""
        table = self.after or self.before or {}
        if self.key is None:
            height = f", with a height of {self._shown('height', table['height'])}" if "height" in table else ""
            return f"{_named(self.kind, table)} was {f'added{height}' if self.after else 'removed'}"
        if self.key == "accept":
            return "an item was accepted on your word"
        if self.key == "controls":
            return f"these worker controls were stated: {self._shown(self.key, self.new or 'none')}"
        if self.key in _OUTLINE_KEYS:
            return f"{_named(self.kind, table)} was moved or reshaped"
        label = label_of(self.kind, self.key)
        if self.kind in REPEATED:
            label += f" of {phrases.quoted(table['name']) if 'name' in table else _named(self.kind, table)}"
        default = default_of(self.kind, self.key)
        old = default if self.old is None else self._shown(self.key, self.old, False)
        new = default if self.new is None else self._shown(self.key, self.new)
        if old and new:
            return f"{label} went from {old} to {new}"
        return f"{label} was set to {new}" if new else f"{label}, which was {old}, was cleared"

    def _shown(self, key: str, value: Any, is_echoed: bool = True) -> str:
        text = spelling.as_text(key, with_its_unit(self.kind, key, value)).replace("\n", "; ")
        text = phrases.printable(CHOICE_WORDS.get(text, text))
        with suppress(InputError):
            if is_echoed and (other := in_the_other_unit(self.kind, key, text)):
                return f"{text} ({other})"
        return text


def _title(table: Table) -> Any:
    return table.get("name", table.get("file"))


def _named(kind: str, table: Table) -> str:
    if "name" in table:
        return f"{kind} {phrases.quoted(table['name'])}"
    if "file" in table:
        return f"the {kind} file {phrases.quoted(spelling.as_text('', table['file']).rpartition('/')[2])}"
    return f"the {kind}"


def differences(before: SiteDocument, after: SiteDocument) -> list[Difference]:
    """Return all that differs, but for the filing's particulars, which bear on no result."""
    kinds = [kind for kind in get_args(Kind) if kind != "filing"]
    return [each for kind in kinds for each in _of_kind(kind, before.tables(kind), after.tables(kind))]


def _of_kind(kind: str, before: list[Table], after: list[Table]) -> Iterator[Difference]:
    gone = [table for table in before if table not in after]
    come = [(index, table) for index, table in enumerate(after) if table not in before]
    is_one_for_one = len(gone) == len(come)
    for index, table in come:
        namesakes = [old for old in gone if is_one_for_one or ("name" in old and old["name"] == table.get("name"))]
        if not namesakes:
            yield Difference(kind, index, None, None, table)
            continue
        gone.remove(old := namesakes[0])
        for key in dict.fromkeys([*old, *table]):
            if old.get(key) != table.get(key) and key != "name":
                yield Difference(kind, index, key, old, table)
    yield from (Difference(kind, 0, None, table, None) for table in gone)
